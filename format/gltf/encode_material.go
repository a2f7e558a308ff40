package gltf

import (
	"fmt"
	"image/png"
	"strings"
	"sync"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

// filterTrilinear blends between the smaller copies of a texture.
const filterTrilinear = 9987

// outSurfaces gathers the materials, textures and images, each once.
type outSurfaces struct {
	doc       *document
	images    []*outImage
	sources   map[*anim.Image]int // -1 for an image with no pixels
	materials map[outMaterial]int
	textures  map[anim.Texture]int
	samplers  map[sampler]int
}

type outMaterial struct {
	*anim.Material
	hidden bool
}

type outImage struct {
	*anim.Image
	png string
}

// collect lists a model's images, so that they can be compressed beside other work.
func (s *outSurfaces) collect(m *anim.Model, problems *problem.List) {
	if s.sources == nil {
		s.sources, s.materials = map[*anim.Image]int{nil: -1}, map[outMaterial]int{}
		s.textures, s.samplers = map[anim.Texture]int{}, map[sampler]int{}
	}
	add := func(image *anim.Image) {
		if _, known := s.sources[image]; known {
			return
		}
		if image.Pixels == nil || image.Pixels.Rect.Empty() {
			problems.Warnf("image %q has no pixels, and is left out", image.Name)
			s.sources[image] = -1
			return
		}
		s.sources[image], s.images = len(s.images), append(s.images, &outImage{Image: image})
	}
	for _, mesh := range m.Meshes {
		for i := range mesh.Primitives {
			if material := mesh.Primitives[i].Material; material != nil && material.Texture != nil {
				add(material.Texture.Image)
			}
		}
	}
	for _, image := range m.Images {
		add(image)
	}
}

// pngSpace keeps the compressors, which are far larger than a game's textures.
type pngSpace struct{ sync.Pool }

func (p *pngSpace) Get() *png.EncoderBuffer {
	space, _ := p.Pool.Get().(*png.EncoderBuffer)
	return space
}

func (p *pngSpace) Put(space *png.EncoderBuffer) { p.Pool.Put(space) }

var pngEncoder = png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: &pngSpace{}}

func (i *outImage) compress() error {
	var out strings.Builder
	if err := pngEncoder.Encode(&out, i.Pixels); err != nil {
		return fmt.Errorf("image %q: %w", i.Name, err)
	}
	i.png = out.String()
	return nil
}

func (s *outSurfaces) addImages(b *outBuffer) {
	views := map[string]int{}
	for _, image := range s.images {
		view, known := views[image.png]
		if !known {
			view = b.view(bufferView{})
			b.put(view, image.png)
			views[image.png] = view
		}
		s.doc.Images = append(s.doc.Images, imageFile{Name: image.Name, MimeType: "image/png", BufferView: &view})
	}
}

// indexOnce returns the place of key's item in list, and makes it the first time.
func indexOnce[K comparable, T any](known map[K]int, key K, list *[]T, item func() T) *int {
	index, ok := known[key]
	if !ok {
		made := item()
		index, *list = len(*list), append(*list, made)
		known[key] = index
	}
	return &index
}

// plainMaterial stands in for none, since glTF's default material is metal.
var plainMaterial = &anim.Material{Name: "plain", Color: anim.Color{1, 1, 1, 1}}

func (s *outSurfaces) material(m *anim.Material, hidden bool) *int {
	if m == nil {
		m = plainMaterial
	}
	return indexOnce(s.materials, outMaterial{m, hidden}, &s.doc.Materials, func() material {
		shown := *m
		if hidden {
			shown.Alpha, shown.Cutoff, shown.Color[3] = anim.Mask, 0.5, 0
		}
		return s.newMaterial(&shown)
	})
}

func (s *outSurfaces) newMaterial(m *anim.Material) material {
	var clean sanitizer
	out := material{Name: m.Name, DoubleSided: m.DoubleSided, PBR: &pbr{MetallicFactor: new(float32(0))}}
	if color := clean.color(m.Color); color != plainMaterial.Color {
		out.PBR.BaseColorFactor = new([4]float32(color))
	}
	if m.Texture != nil && s.sources[m.Texture.Image] >= 0 {
		out.PBR.BaseColorTexture = &textureUse{Index: *s.texture(*m.Texture)}
	}
	switch m.Alpha {
	case anim.Mask:
		out.AlphaMode, out.AlphaCutoff = alphaMask, new(float32(max(clean.number(float64(m.Cutoff), 0.5), 0)))
	case anim.Blend:
		out.AlphaMode = alphaBlend
	}
	if m.Unlit {
		out.Extensions = &materialExtensions{Unlit: &struct{}{}}
		s.doc.ExtensionsUsed = []string{extensionUnlit}
	}
	return out
}

func (s *outSurfaces) texture(t anim.Texture) *int {
	return indexOnce(s.textures, t, &s.doc.Textures, func() texture {
		how := sampler{filterLinear, filterTrilinear, wrapCode(t.WrapU), wrapCode(t.WrapV)}
		if t.Nearest {
			how.MagFilter, how.MinFilter = filterNearest, filterNearest
		}
		index := indexOnce(s.samplers, how, &s.doc.Samplers, func() sampler { return how })
		return texture{Sampler: index, Source: new(s.sources[t.Image])}
	})
}

func wrapCode(w anim.Wrap) int {
	switch w {
	case anim.WrapClamp:
		return wrapClamp
	case anim.WrapMirror:
		return wrapMirror
	}
	return wrapRepeat
}
