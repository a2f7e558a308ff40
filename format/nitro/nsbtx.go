package nitro

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
	"github.com/animkit/animkit/internal/problem"
)

// NSBTX is a set of named textures and palettes. It refers to the bytes that it
// was decoded from, which must not change.
type NSBTX struct {
	textures []dsgfx.Texture
	palettes []dsgfx.Palette
	// These run parallel to the two above.
	textureNames, paletteNames []name
	// drawn has the width and height of each texture as its artist drew it, before
	// it was padded to powers of two.
	drawn [][2]int
	found []anim.Problem
}

// DecodeNSBTX reads the directory of a decompressed texture file. Damage in
// the texels is left to [NSBTX.Check] and [NSBTX.Images].
func DecodeNSBTX(data []byte) (*NSBTX, error) {
	f := openFile(data, magicNSBTX, "NSBTX")
	t := readTextures(f.block("TEX0"))
	if f.Err() != nil {
		return nil, f.Err()
	}
	t.found = append(f.found, t.found...)
	return t, nil
}

func readTextures(block bin.Reader) *NSBTX {
	header := block.Sub(0, 0x3C, "the header of the textures")
	textures := readDictionary(block, header.U16(0x0E), 8, "the list of textures")
	palettes := readDictionary(block, header.U16(0x34), 4, "the list of palettes")
	t := &NSBTX{textureNames: textures.names, paletteNames: palettes.names}
	var found problem.List
	for i, n := range textures.names {
		texture := dsgfx.Texture{Name: n.String(), Params: dsgfx.Params(textures.word(i))}
		part := func(area, at, size int) []byte {
			if at += header.U32(area); !block.Has(at, size) {
				texture.Err = &anim.DataError{Offset: int64(block.Base() + at),
					Reason: fmt.Sprintf("texture %q runs past the end of the file: it is cut off or damaged", texture.Name)}
				return nil
			}
			return block.Data()[at : at+size]
		}
		at, size := int(texture.Params&0xFFFF)*8, texture.Params.Size()
		if texture.Params.Format() == dsgfx.FormatBlocks {
			texture.Texels, texture.Blocks = part(0x24, at, size), part(0x28, at/2, size/2)
		} else {
			texture.Texels = part(0x14, at, size)
		}
		if texture.Err != nil {
			found.Severef("%v", texture.Err)
		}
		drawn := textures.entries.U32(i*textures.unit + 4)
		t.textures, t.drawn = append(t.textures, texture), append(t.drawn, [2]int{drawn & 0x7FF, drawn >> 11 & 0x7FF})
	}
	start, size := header.U32(0x38), header.U16(0x30)*8
	if len(palettes.names) > 0 && !block.Has(start, size) {
		found.Severef("the palettes run past the end of the file: it is cut off or damaged (at offset %#x)", block.Base()+start)
	}
	colours := block.Data()[min(start, block.Len()):min(start+size, block.Len())]
	for i, n := range palettes.names {
		at := palettes.word(i) & 0xFFFF * 8
		t.palettes = append(t.palettes, dsgfx.Palette{Name: n.String(), Colours: colours[min(at, len(colours)):]})
	}
	for _, d := range []*dictionary{&textures, &palettes} {
		if lost, ok := d.unfindable(); ok {
			found.Severef("a search tree is wrong, so the game cannot find the texture or palette %q", lost.String())
		}
	}
	t.found = found
	return t
}

// Check reports damage in the textures and palettes.
func (t *NSBTX) Check() []anim.Problem { return slices.Clone(t.found) }

// Images decodes every texture. Only a model says which palette goes with
// which, so each takes the one named after it, else the one at its own index.
func (t *NSBTX) Images() ([]*anim.Image, error) {
	for i := range t.textures {
		if err := t.textures[i].Err; err != nil {
			return nil, err
		}
	}
	return new(dsgfx.Pictures).Unused(t.textures, t.palettes, len(name{}))
}

func (t *NSBTX) texture(n name) int {
	if t == nil {
		return -1
	}
	return slices.Index(t.textureNames, n)
}

func (t *NSBTX) palette(n name) *dsgfx.Palette {
	if t != nil {
		if i := slices.Index(t.paletteNames, n); i >= 0 {
			return &t.palettes[i]
		}
	}
	return nil
}

// source is what a material's two names lead to. Either may be nil.
type source struct {
	texture *dsgfx.Texture
	palette *dsgfx.Palette
	drawn   [2]int
}

// findImage looks in a model's own textures, and for what they lack in others.
// Names repeat from file to file, so one that has both names comes first.
func findImage(m *material, own *NSBTX, others []*NSBTX) (found source) {
	take := func(t *NSBTX) {
		if i := t.texture(*m.texture); found.texture == nil && i >= 0 {
			found.texture, found.drawn = &t.textures[i], t.drawn[i]
		}
		if found.palette == nil && m.palette != nil {
			found.palette = t.palette(*m.palette)
		}
	}
	complete := func() bool { return found.texture != nil && (found.palette != nil || m.palette == nil) }
	take(own)
	for i := 0; i < len(others) && m.palette != nil && !complete(); i++ {
		if others[i].texture(*m.texture) >= 0 && others[i].palette(*m.palette) != nil {
			take(others[i])
		}
	}
	for i := 0; i < len(others) && !complete(); i++ {
		take(others[i])
	}
	return found
}

// lacksPalette reports a palette that is named, needed and not found.
func (i source) lacksPalette(m *material) bool {
	return i.texture != nil && i.texture.Params.HasPalette() && m.palette != nil && i.palette == nil
}
