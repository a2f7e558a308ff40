package j3d

import (
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/gx"
	"github.com/animkit/animkit/internal/limit"
)

// texture is a header of TEX1. Its Image is nil if the header is damaged.
type texture struct {
	anim.Texture
	format gx.Format
	pixels int
}

// picture says where an image's bytes lie. Several headers often share one.
type picture struct {
	format, paletteFormat gx.Format
	width, height         int
	pixels, palette       span
}

// textureSet holds a model's textures, with their pixels not yet decoded.
type textureSet struct {
	textures []texture
	images   []*anim.Image
	pictures []picture // one for each image
	mixes    map[recipe]*anim.Texture
	pixels   int // in all images and mixes
}

func (m *BMD) textures(faults *faultList) *textureSet {
	const headerSize = 32
	set, file := &textureSet{mixes: map[recipe]*anim.Texture{}}, m.file()
	chunk := m.chunk(file, "TEX1")
	headers, count := chunk.Table(chunk.U32(0x0C), chunk.U16(8), headerSize, "the table of textures")
	faults.add("the textures are left out", file)
	images := map[picture]*anim.Image{}
	set.textures = make([]texture, count)
	for i := range set.textures {
		// The offsets in a header count from the header.
		r := m.file().From(headers.Base()+i*headerSize, "the file")
		p, name := readPicture(r), nameOf(m.chunk(m.file(), "TEX1"), 0x10, i)
		if images[p] == nil && set.pixels+p.width*p.height > limit.Pixels {
			r.Failf(0, "the textures have more than the limit of %d pixels", limit.Pixels)
		}
		if r.Err() != nil {
			faults.addItem("texture", i, name, r)
			continue
		}
		if images[p] == nil {
			images[p], set.pixels = &anim.Image{Name: name}, set.pixels+p.width*p.height
			set.images, set.pictures = append(set.images, images[p]), append(set.pictures, p)
		}
		sampler := anim.Texture{Image: images[p], WrapU: wrapMode(r.U8(6)), WrapV: wrapMode(r.U8(7)), Nearest: r.U8(0x15) == 0}
		set.textures[i] = texture{sampler, p.format, p.width * p.height}
	}
	return set
}

func readPicture(r bin.Reader) picture {
	p := picture{format: gx.Format(r.U8(0)), width: r.U16(2), height: r.U16(4)}
	size := p.format.Size(p.width, p.height)
	if size == 0 {
		r.Failf(0, "there is no image of format %d with %dx%d pixels: the file is damaged", p.format, p.width, p.height)
	}
	// Offsets are signed, since a shared image may lie before its header.
	locate := func(field, size int, what string) span {
		at := r.Base() + r.S32(field)
		if at < 0 || size > r.Base()+r.Len()-at {
			r.Failf(field, "%s (%d bytes) lies outside the file: the file is cut off or damaged", what, size)
		}
		return span{at, size}
	}
	p.pixels = locate(0x1C, size, "the image")
	if p.format.Indexed() {
		if p.paletteFormat = gx.IA8 + gx.Format(r.U8(9)); r.U8(9) > 2 {
			r.Failf(9, "the palette format %d is unknown: the file is damaged", r.U8(9))
		}
		p.palette = locate(0x0C, 2*r.U16(0x0A), "the palette")
	}
	return p
}

func wrapMode(code int) anim.Wrap {
	switch code {
	case 0:
		return anim.WrapClamp
	case 2:
		return anim.WrapMirror
	}
	return anim.WrapRepeat
}

func (set *textureSet) decode(data []byte) {
	for i, p := range set.pictures {
		palette := gx.Palette{Format: p.paletteFormat, Data: data[p.palette.at:][:p.palette.size]}
		set.images[i].Pixels = p.format.Decode(p.width, p.height, data[p.pixels.at:], palette)
	}
	for r, mix := range set.mixes {
		mix.Image.Pixels = r.bake()
	}
}
