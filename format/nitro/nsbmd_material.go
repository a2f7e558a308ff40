package nitro

import (
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
)

type material struct {
	// Material lacks its Picture and Mapping, which depend on the texture found.
	dsgfx.Material
	texture, palette *name // nil for none
	// size is that of the texture that the coordinates were made for.
	size [2]int
	// matrix acts on u and v. It is nil if the material has none.
	matrix    *dsgfx.Mapping
	wireframe bool
}

// The flags of a material.
const (
	materialMatrix = 1 << iota
	materialNoScale
	materialNoRotation
	materialNoTranslation
	_
	materialWireframe

	materialSize = 0x2C
)

// The conventions of the texture matrix, by the program that made the model.
const (
	modeMaya = iota
	modeSoftimage3D
	mode3dsMax
	modeXSI
)

func readMaterials(section bin.Reader, mode int) []material {
	d := readDictionary(section, 4, 4, "the list of materials")
	materials := make([]material, len(d.names))
	for i, n := range d.names {
		materials[i] = readMaterial(section.From(d.word(i), "a material"), mode)
		materials[i].Name = n.String()
	}
	// Each texture or palette lists the materials that use it.
	users := func(at int, what string, use func(*material, *name)) {
		list := readDictionary(section, at, 4, what)
		for i := range list.names {
			indices := section.Sub(list.word(i)&0xFFFF, list.word(i)>>16&0xFF, what)
			for _, index := range indices.Data() {
				if int(index) < len(materials) {
					use(&materials[index], &list.names[i])
				}
			}
		}
	}
	users(section.U16(0), "the list of texture names", func(m *material, n *name) { m.texture = n })
	users(section.U16(2), "the list of palette names", func(m *material, n *name) { m.palette = n })
	return materials
}

func readMaterial(r bin.Reader, mode int) material {
	flags, mask := r.U16(0x1E), dsgfx.Polygon(r.Word(0x10))
	m := material{size: [2]int{r.U16(0x20), r.U16(0x22)}, wireframe: flags&materialWireframe != 0}
	m.Diffuse, m.Specular, m.Params = r.Word(4), r.Word(8), dsgfx.Params(r.Word(0x14))
	m.Polygon = dsgfx.Polygon(r.Word(0x0C))&mask | dsgfx.PlainPolygon&^mask
	if flags&materialMatrix == 0 || m.Params.Source() != dsgfx.SourceMatrix {
		return m
	}
	p, at := dsgfx.Placement{ScaleU: 1, ScaleV: 1, Cos: 1}, materialSize
	if flags&materialNoScale == 0 {
		p.ScaleU, p.ScaleV, at = fixed(r.S32(at)), fixed(r.S32(at+4)), at+8
	}
	if flags&materialNoRotation == 0 {
		p.Sin, p.Cos, at = fixed(r.S16(at)), fixed(r.S16(at+2)), at+4
	}
	if flags&materialNoTranslation == 0 {
		p.MoveU, p.MoveV = fixed(r.S32(at)), fixed(r.S32(at+4))
	}
	m.matrix = new(textureMatrix(p, mode))
	return m
}

func textureMatrix(p dsgfx.Placement, mode int) dsgfx.Mapping {
	// Two of the programs turn and scale about one point.
	about := func(u, v float64) dsgfx.Mapping {
		return dsgfx.Mapping{1, 0, -u - p.MoveU, 0, 1, -v + p.MoveV}.
			Then(dsgfx.Mapping{p.Cos, -p.Sin, 0, p.Sin, p.Cos, 0}).
			Then(dsgfx.Mapping{p.ScaleU, 0, u, 0, p.ScaleV, v})
	}
	switch mode {
	case modeSoftimage3D:
		return dsgfx.Mapping{1, 0, -p.MoveU, 0, 1, -p.MoveV}.Then(dsgfx.Scaling(p.ScaleU, p.ScaleV))
	case mode3dsMax:
		return about(0.5, 0.5)
	case modeXSI:
		return about(0, 1)
	}
	return p.Maya()
}

// mapping returns the map to u and v of the image as stored, which is larger
// than what the artist drew if that was not a power of two.
func (m *material) mapping(found source) dsgfx.Mapping {
	width, height := float64(found.texture.Params.Width()), float64(found.texture.Params.Height())
	switch {
	case m.Params.Source() == dsgfx.SourceNormal:
		return dsgfx.Reflection(0.5, 0.5)
	case m.Params.Source() == dsgfx.SourcePosition:
		return dsgfx.Mapping{2: 0.5, 5: 0.5}
	case m.matrix == nil:
		return dsgfx.Scaling(1/width, 1/height)
	}
	size, drawn := [2]float64{width, height}, [2]float64{width, height}
	for axis := range size {
		if m.size[axis] > 0 {
			size[axis] = float64(m.size[axis])
		}
		if found.drawn[axis] > 0 {
			drawn[axis] = float64(found.drawn[axis])
		}
	}
	return dsgfx.Scaling(1/size[0], 1/size[1]).Then(*m.matrix).Then(dsgfx.Scaling(drawn[0]/width, drawn[1]/height))
}
