package j3d

import (
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/gx"
	"github.com/animkit/animkit/internal/limit"
)

// vertex is one distinct combination of indices. The same position can occur
// under different matrices.
type vertex struct{ matrix, position, normal, color, uv uint16 }

// meshBuilder turns shapes into primitives.
type meshBuilder struct {
	skeleton *anim.Skeleton
	binds    []anim.Matrix // from each joint's space to the model's
	vertices int
	// mended counts positions that were NaN or infinite, and skipped the runs of lines and points.
	mended, skipped int
}

func newMeshBuilder(skeleton *anim.Skeleton) *meshBuilder {
	b := &meshBuilder{skeleton: skeleton, binds: make([]anim.Matrix, len(skeleton.Joints))}
	for j := range b.binds {
		b.binds[j], _ = skeleton.Joints[j].InverseBind.Inverse()
	}
	return b
}

// uses lists the fields of a shape that its material shows.
type uses struct{ normal, color, uv field }

func (s *shape) uses(look *material) uses {
	u := uses{normal: s.fields[gx.Normal]}
	if u.normal.size == 0 {
		u.normal = s.fields[gx.NBT]
	}
	if look.vertexColor || look.vertexAlpha {
		u.color = s.fields[gx.Color0]
	}
	if look.Texture != nil {
		u.uv = s.fields[gx.UV0+gx.Attribute(look.uvSet)]
	}
	return u
}

// primitive returns one with no indices for a shape that draws nothing.
func (b *meshBuilder) primitive(s *shape, look *material) anim.Primitive {
	u := s.uses(look)
	vertices, indices := b.triangles(s, u)
	width := 0
	for _, v := range vertices {
		width = max(width, len(s.matrices[v.matrix].influences))
	}
	if b.vertices += len(vertices); b.vertices > limit.Vertices {
		s.record.Failf(0, "the model has more than the limit of %d vertices", limit.Vertices)
	}
	if len(indices) == 0 || !s.record.Spend(0, len(vertices)*(width-1), "the weights") {
		return anim.Primitive{}
	}
	// The games' front faces are clockwise.
	for i := 0; i < len(indices) && !look.cullsFront; i += 3 {
		indices[i+1], indices[i+2] = indices[i+2], indices[i+1]
	}
	p := anim.Primitive{
		Material: look.on(u), Indices: indices,
		Influences: make([]anim.Influence, width*len(vertices)),
	}
	b.place(&p, s, u.normal, vertices)
	look.paint(&p, s, u, vertices)
	return p
}

func (b *meshBuilder) triangles(s *shape, u uses) (vertices []vertex, indices []uint32) {
	numbers, position := map[vertex]uint32{}, s.fields[gx.Position]
	var corners []uint32
	s.walk(func(command gx.Command, data []byte, slots *matrixSlots) {
		if command >= gx.Lines {
			b.skipped++
			return
		}
		for corners = corners[:0]; len(data) > 0; data = data[s.stride:] {
			v := vertex{s.matrixOf(data, slots), position.of(data), u.normal.of(data), u.color.of(data), u.uv.of(data)}
			number, known := numbers[v]
			if !known {
				number = uint32(len(vertices))
				numbers[v], vertices = number, append(vertices, v)
			}
			corners = append(corners, number)
		}
		indices = command.AppendTriangles(indices, corners)
	})
	return vertices, indices
}

// place sets the positions, normals and influences, in the bind pose.
func (b *meshBuilder) place(p *anim.Primitive, s *shape, normals field, vertices []vertex) {
	p.Positions = make([]anim.Point, len(vertices))
	if normals.size > 0 {
		p.Normals = make([]anim.Point, len(vertices))
	}
	billboard := s.record.U8(0) == shapeBillboard || s.record.U8(0) == shapeYBillboard
	for i, v := range vertices {
		matrix := &s.matrices[v.matrix]
		copy(p.InfluencesOf(i), matrix.influences)
		position := anim.Point(s.arrays[gx.Position].Vector(int(v.position)))
		var normal anim.Vec3
		if p.Normals != nil {
			normal = anim.Point(s.arrays[normals.attribute].Vector(int(v.normal))).Vec3()
		}
		if j := matrix.influences[0].Joint; matrix.rigid {
			joint := &b.skeleton.Joints[j]
			position, normal = b.binds[j].Apply(position.Vec3()).Point(), joint.InverseBind.Linear().Transpose().Apply(normal)
			joint.Billboard = joint.Billboard || billboard
		}
		if allFinite(position[:]...) {
			p.Positions[i] = position
		} else {
			b.mended++
		}
		if p.Normals != nil {
			p.Normals[i] = normal.Unit().Point()
		}
	}
}

// paint sets the UVs and colours that the material needs.
func (m *material) paint(p *anim.Primitive, s *shape, u uses, vertices []vertex) {
	if m.Texture != nil {
		p.UVs = make([][2]float32, len(vertices))
	}
	if u.color.size > 0 {
		p.Colors = make([]anim.Color, len(vertices))
	}
	for i, v := range vertices {
		if u.uv.size > 0 {
			p.UVs[i] = m.uvMatrix.apply(s.arrays[u.uv.attribute].Vector(int(v.uv)))
		}
		if p.Colors != nil {
			c := s.arrays[gx.Color0].Color(int(v.color))
			if !m.vertexColor {
				c[0], c[1], c[2] = 255, 255, 255
			}
			if !m.vertexAlpha {
				c[3] = 255
			}
			p.Colors[i] = anim.SRGB(c[0], c[1], c[2], c[3])
		}
	}
}
