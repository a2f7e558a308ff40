// Package dsbuild writes the DS model and texture files that animkit only
// reads, for tests and examples. It takes small models whose parents come
// before their children, and panics on one that a format cannot hold.
package dsbuild

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
)

// Options asks for what ordinary files lack.
type Options struct {
	// NoTextures leaves an NSBMD's textures to an NSBTX.
	NoTextures bool
	// Source is the source of texture coordinates, such as dsgfx.SourceNormal.
	// Lists have no coordinates unless it is plain or the matrix.
	Source int
	// Placement is the texture matrix for dsgfx.SourceMatrix, and MatrixMode its
	// convention in an NSBMD.
	Placement  dsgfx.Placement
	MatrixMode int
	// More holds further models for an NSBMD.
	More []*anim.Model
	// Blend gives a BMD blended matrices, instead of each vertex's heaviest bone.
	Blend bool
}

func first(options []Options) Options {
	if len(options) == 0 {
		return Options{}
	}
	return options[0]
}

func fixed(v float64) int { return int(math.Round(v * 4096)) }

func putVector(w *bin.Writer, v anim.Vec3) { w.U32(fixed(v[0]), fixed(v[1]), fixed(v[2])) }

// colour returns the nearest 15-bit colour.
func colour(c anim.Color) (packed int) {
	for channel := range 3 {
		distance := func(v int) float32 {
			d := anim.SRGB(uint8(v<<3|v>>2), 0, 0, 0)[0] - c[channel]
			return max(d, -d)
		}
		best := 0
		for v := range 32 {
			if distance(v) < distance(best) {
				best = v
			}
		}
		packed |= best << (5 * channel)
	}
	return packed
}

// material holds the hardware's words for one primitive.
type material struct {
	name                     string
	image                    *anim.Image // may be nil
	diffuse, polygon, params int
}

func newMaterial(p *anim.Primitive, source int) material {
	m := anim.Material{Name: "plain", Color: anim.Color{1, 1, 1, 1}}
	if p.Material != nil {
		m = *p.Material
	}
	out := material{name: m.Name, diffuse: colour(m.Color) | 1<<15, polygon: int(math.Round(float64(m.Color[3])*31))<<16 | 1<<7}
	if m.DoubleSided {
		out.polygon |= 1 << 6
	}
	if !m.Unlit && len(p.Normals) > 0 {
		out.polygon |= 1
	}
	if t := m.Texture; t != nil {
		bits := map[anim.Wrap]int{anim.WrapRepeat: 1, anim.WrapMirror: 5}
		out.image, out.params = t.Image, bits[t.WrapU]<<16|bits[t.WrapV]<<17|source<<30
	}
	return out
}

// images lists all pictures of the models, each once.
func images(models ...*anim.Model) (all []*anim.Image) {
	add := func(image *anim.Image) {
		if !slices.Contains(all, image) {
			all = append(all, image)
		}
	}
	for _, m := range models {
		for _, mesh := range m.Meshes {
			for _, p := range mesh.Primitives {
				if p.Material != nil && p.Material.Texture != nil {
					add(p.Material.Texture.Image)
				}
			}
		}
		for _, image := range m.Images {
			add(image)
		}
	}
	return all
}

// encodeImage uses 16 colours where they do, 256 where they do, and else none.
// Palette colour 0 is the clear one, if the picture has clear pixels.
func encodeImage(image *anim.Image) (params int, texels, palette []byte) {
	size, pixels := image.Pixels.Rect.Size(), image.Pixels.Pix
	params = int(math.Log2(float64(size.X/8)))<<20 | int(math.Log2(float64(size.Y/8)))<<23
	if p := dsgfx.Params(params); p.Width() != size.X || p.Height() != size.Y {
		panic("a texture's sides must be powers of two from 8 to 1024")
	}
	var direct, colours []int
	for p := range slices.Chunk(pixels, 4) {
		c := (int(p[0]>>3) | int(p[1]>>3)<<5 | int(p[2]>>3)<<10 | 1<<15) * int(p[3]>>7)
		if direct = append(direct, c); len(colours) <= 256 && !slices.Contains(colours, c) {
			colours = append(colours, c)
		}
	}
	var t, p bin.Writer
	if len(colours) > 256 {
		t.U16(direct...)
		return params | dsgfx.FormatDirect<<26, t.Data, nil
	}
	if slices.Sort(colours); colours[0] == 0 {
		params |= 1 << 29
	}
	for _, c := range colours {
		p.U16(c & 0x7FFF)
	}
	p.Align(16, "\x00")
	for pair := range slices.Chunk(direct, 2) {
		if a, b := slices.Index(colours, pair[0]), slices.Index(colours, pair[1]); len(colours) > 16 {
			t.U8(a, b)
		} else {
			t.U8(a | b<<4)
		}
	}
	if len(colours) > 16 {
		return params | dsgfx.Format256Colours<<26, t.Data, p.Data
	}
	return params | dsgfx.Format16Colours<<26, t.Data, p.Data
}
