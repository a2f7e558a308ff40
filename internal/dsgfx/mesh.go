package dsgfx

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// Blended returns the matrix that mixes joints by weight, for vertices that
// are in the bind pose already. It sorts and merges its argument in place. If
// the weights are all 0, the result is [Still].
func Blended(influences []anim.Influence) Matrix {
	slices.SortFunc(influences, func(a, b anim.Influence) int { return cmp.Compare(a.Joint, b.Joint) })
	merged, total := influences[:0], float32(0)
	for _, in := range influences {
		switch total += in.Weight; {
		case in.Weight == 0:
		case len(merged) > 0 && merged[len(merged)-1].Joint == in.Joint:
			merged[len(merged)-1].Weight += in.Weight
		default:
			merged = append(merged, in)
		}
	}
	for i := range merged {
		merged[i].Weight /= total
	}
	slices.SortStableFunc(merged, func(a, b anim.Influence) int { return cmp.Compare(b.Weight, a.Weight) })
	m := Still()
	if len(merged) > 0 {
		m.Skin = &Skin{merged}
	}
	return m
}

// vertex is in the bind pose. Of colour and normal commands, the later decides lit.
type vertex struct {
	skin             *Skin
	position, normal anim.Point
	coordinate       [2]int16
	colour           uint16
	lit              bool
}

// The kinds of primitive.
const (
	kindTriangles = iota
	kindQuads
	kindTriangleStrip
	kindQuadStrip
)

// assembler makes triangles of the vertices that a list sends.
type assembler struct {
	vertices []vertex
	indices  []uint32
	widest   int // the most influences of any vertex
	seen     map[vertex]uint32

	// previous is the last position as sent, which the short commands build on.
	previous    [3]int16
	kind, count int
	// recent has the last four vertices by count. They are numbered, from 1, only
	// once a triangle uses them.
	recent  [4]vertex
	numbers [4]uint32
}

func (a *assembler) reset() {
	*a = assembler{vertices: a.vertices[:0], indices: a.indices[:0], previous: a.previous}
}

func (a *assembler) begin(kind int) { a.kind, a.count = kind, 0 }

// move applies a vertex command to the previous position.
func (a *assembler) move(op byte, params []byte) [3]int16 {
	word := binary.LittleEndian.Uint32(params)
	low, high, p := int16(word), int16(word>>16), &a.previous
	switch ten := tenBits(word); op {
	case opVertex16:
		*p = [3]int16{low, high, int16(binary.LittleEndian.Uint16(params[4:]))}
	case opVertex10:
		*p = [3]int16{ten[0] << 6, ten[1] << 6, ten[2] << 6}
	case opVertexXY:
		p[0], p[1] = low, high
	case opVertexXZ:
		p[0], p[2] = low, high
	case opVertexYZ:
		p[1], p[2] = low, high
	case opVertexStep:
		*p = [3]int16{p[0] + ten[0], p[1] + ten[1], p[2] + ten[2]}
	}
	return *p
}

func (a *assembler) add(v *vertex) {
	n := a.count
	a.recent[n%4], a.numbers[n%4] = *v, 0
	a.count++
	switch {
	case a.kind == kindTriangles && n%3 == 2, a.kind == kindTriangleStrip && n >= 2 && n%2 == 0:
		a.corners(n-2, n-1, n)
	case a.kind == kindTriangleStrip && n >= 2:
		a.corners(n-1, n-2, n)
	case a.kind == kindQuads && n%4 == 3:
		a.corners(n-3, n-2, n-1, n-3, n-1, n)
	case a.kind == kindQuadStrip && n >= 3 && n%2 == 1:
		a.corners(n-3, n-2, n, n-3, n, n-1)
	}
}

func (a *assembler) corners(counts ...int) {
	for _, n := range counts {
		if a.numbers[n%4] == 0 {
			a.numbers[n%4] = a.number(&a.recent[n%4])
		}
		a.indices = append(a.indices, a.numbers[n%4]-1)
	}
}

func (a *assembler) number(v *vertex) uint32 {
	// Matrices from a damaged file can carry a vertex past what a float holds.
	for axis, value := range v.position {
		if !(math.Abs(float64(value)) <= 1e30) {
			v.position[axis] = 0
		}
	}
	number := a.seen[*v]
	if number == 0 {
		if a.seen == nil {
			a.seen = map[vertex]uint32{}
		}
		a.vertices = append(a.vertices, *v)
		number = uint32(len(a.vertices))
		if a.seen[*v] = number; v.skin != nil {
			a.widest = max(a.widest, len(v.skin.Influences))
		}
	}
	return number
}

// Invisible reports whether the hardware draws neither side of a polygon.
func (p Polygon) Invisible() bool { return p&(polygonBack|polygonFront) == 0 }

// primitive returns what has been assembled. Where all vertices have one
// colour, it becomes the material's.
func (m *Machine) primitive(material *Material, hidden bool) anim.Primitive {
	vertices := m.mesh.vertices
	if len(vertices) == 0 {
		return anim.Primitive{}
	}
	p := anim.Primitive{
		Indices:    slices.Clone(m.mesh.indices),
		Positions:  collect(vertices, func(v *vertex) anim.Point { return v.position }),
		Influences: m.mesh.influences(),
	}
	if material.Polygon&(polygonBack|polygonFront) == polygonBack {
		for i := 0; i < len(p.Indices); i += 3 {
			p.Indices[i+1], p.Indices[i+2] = p.Indices[i+2], p.Indices[i+1]
		}
	}
	l := look{material: material, colour: vertices[0].colour, hidden: hidden}
	if l.lit = slices.ContainsFunc(vertices, func(v vertex) bool { return v.lit }); l.lit {
		p.Normals = collect(vertices, func(v *vertex) anim.Point { return v.normal })
	}
	if slices.ContainsFunc(vertices, func(v vertex) bool { return v.colour != l.colour }) {
		p.Colors, l.colour = collect(vertices, func(v *vertex) anim.Color { return linearColour(v.colour) }), white
	}
	if material.Picture != nil {
		p.UVs = collect(vertices, material.uv)
	}
	if p.Material = m.looks[l]; p.Material == nil {
		p.Material = l.convert()
		m.looks[l] = p.Material
	}
	return p
}

func collect[T any](vertices []vertex, value func(*vertex) T) []T {
	values := make([]T, len(vertices))
	for i := range values {
		values[i] = value(&vertices[i])
	}
	return values
}

func (m *Material) uv(v *vertex) [2]float32 {
	if m.Params.Source() == SourceNormal {
		return m.Mapping.Apply(float64(v.normal[0]), float64(v.normal[1]))
	}
	return m.Mapping.Apply(float64(v.coordinate[0])/16, float64(v.coordinate[1])/16)
}

// influences gives a vertex that no joint moves to the first joint, if joints
// move others in the same primitive.
func (a *assembler) influences() []anim.Influence {
	if a.widest == 0 {
		return nil
	}
	all := make([]anim.Influence, len(a.vertices)*a.widest)
	for i, v := range a.vertices {
		if all[i*a.widest].Weight = 1; v.skin != nil {
			copy(all[i*a.widest:], v.skin.Influences)
		}
	}
	return all
}
