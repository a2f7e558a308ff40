package sm64ds

import (
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
)

func (d *drawer) readTextures() {
	records, count := textureTable.open(d.Reader)
	d.textures = make([]dsgfx.Texture, count)
	damaged := false
	for i := range d.textures {
		r, t := textureTable.record(records, i), &d.textures[i]
		t.Name, t.Params = d.name(r.U32(0), "texture", i), dsgfx.Params(r.Word(0x10))
		part := func(at, size int) []byte {
			if !d.Has(at, size) {
				t.Err = &anim.DataError{Offset: int64(at), Reason: fmt.Sprintf("texture %q runs past the end of the file: it is cut off or damaged", t.Name)}
				return nil
			}
			return d.data[at : at+size]
		}
		if t.Texels = part(r.U32(4), t.Params.Size()); t.Params.Format() == dsgfx.FormatBlocks {
			t.Blocks = part(r.U32(4)+r.U32(8), t.Params.Size()/2)
		}
		if t.Err != nil && !damaged {
			d.problems.Severef("%v", t.Err)
			damaged = true
		}
	}
}

func (d *drawer) readPalettes() {
	records, count := paletteTable.open(d.Reader)
	d.palettes = make([]dsgfx.Palette, count)
	damaged := false
	for i := range d.palettes {
		r, p := paletteTable.record(records, i), &d.palettes[i]
		at, size := r.U32(4), r.U32(8)
		p.Name, p.Colours = d.name(r.U32(0), "palette", i), d.data[min(at, d.Len()):min(at+size, d.Len())]
		if len(p.Colours) < size && !damaged {
			d.problems.Severef("palette %q runs past the end of the file: it is cut off or damaged (at offset %#x)", p.Name, at)
			damaged = true
		}
	}
}

// material returns one with its image. A damaged texture leaves it without.
func (d *drawer) material(index int) (*dsgfx.Material, error) {
	if d.materials[index] != nil {
		return d.materials[index], nil
	}
	records, _ := materialTable.open(d.Reader)
	r := materialTable.record(records, index)
	m := &dsgfx.Material{
		Name: d.name(r.U32(0), "material", index), Params: dsgfx.Params(r.Word(0x20)),
		Polygon: dsgfx.Polygon(r.Word(0x24)), Diffuse: r.Word(0x28), Specular: r.Word(0x2C),
	}
	d.materials[index] = m
	textureIndex, paletteIndex := r.S32(4), r.S32(8)
	if textureIndex < 0 {
		return m, nil
	}
	if textureIndex >= len(d.textures) || paletteIndex >= len(d.palettes) && d.textures[textureIndex].Params.HasPalette() {
		d.problems.Severef("material %q uses texture %d and palette %d, but there are %d and %d",
			m.Name, textureIndex, paletteIndex, len(d.textures), len(d.palettes))
		return m, nil
	}
	texture := &d.textures[textureIndex]
	if d.machine.Dry || texture.Err != nil || texture.Params.Format() == dsgfx.FormatNone {
		return m, nil
	}
	var palette *dsgfx.Palette
	if paletteIndex >= 0 && paletteIndex < len(d.palettes) {
		palette = &d.palettes[paletteIndex]
	}
	m.Params |= texture.Params
	m.Mapping = mapping(r, m.Params.Source(), float64(texture.Params.Width()), float64(texture.Params.Height()))
	var err error
	m.Picture, err = d.pictures.Get(texture, palette)
	return m, err
}

func mapping(material bin.Reader, source int, width, height float64) dsgfx.Mapping {
	p := dsgfx.Placement{
		ScaleU: fixed(material.S32(0x0C)), ScaleV: fixed(material.S32(0x10)),
		MoveU: fixed(material.S32(0x18)), MoveV: fixed(material.S32(0x1C)),
	}
	p.Sin, p.Cos = math.Sincos(2 * math.Pi * float64(material.S16(0x14)) / fullTurn)
	switch source {
	case dsgfx.SourceMatrix:
		return dsgfx.Scaling(1/width, 1/height).Then(p.Maya())
	case dsgfx.SourceNormal:
		return dsgfx.Reflection(p.MoveU/width, p.MoveV/height)
	}
	return dsgfx.Scaling(1/width, 1/height)
}
