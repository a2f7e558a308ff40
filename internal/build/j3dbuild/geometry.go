package j3dbuild

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/gx"
)

// geometry holds all vertices in one run, so that one index serves for every attribute.
type geometry struct {
	Options
	skeleton           *anim.Skeleton
	primitives         []*anim.Primitive
	groups             [][]group // of each primitive
	positions, normals []anim.Point
	uvs                [][2]float32
	colors             []anim.Color
	matrixOf           []int              // each vertex's draw matrix
	matrices           [][]anim.Influence // the rigid ones, by joint, then the envelopes
}

// group is a run of triangles that need no more matrices than the hardware has slots.
type group struct {
	matrices []int
	corners  []int
}

const slotCount = 10

func newGeometry(m *anim.Model, o Options) *geometry {
	g := &geometry{Options: o, skeleton: &m.Skeleton}
	known := map[string]int{}
	for j := range m.Skeleton.Joints {
		g.matrices = append(g.matrices, []anim.Influence{{Joint: uint16(j), Weight: 1}})
	}
	for _, mesh := range m.Meshes {
		for i := range mesh.Primitives {
			p, first := &mesh.Primitives[i], len(g.positions)
			for v := range p.Positions {
				g.addVertex(p, v, known)
			}
			g.primitives, g.groups = append(g.primitives, p), append(g.groups, g.split(p.Indices, first))
		}
	}
	return g
}

func valueOrZero[T any](values []T, i int) (v T) {
	if i < len(values) {
		return values[i]
	}
	return v
}

func (g *geometry) addVertex(p *anim.Primitive, v int, known map[string]int) {
	position, normal := p.Positions[v].Vec3(), valueOrZero(p.Normals, v).Vec3()
	influences := slices.DeleteFunc(slices.Clone(p.InfluencesOf(v)), func(in anim.Influence) bool { return in.Weight == 0 })
	matrix := int(valueOrZero(influences, 0).Joint)
	if len(influences) > 1 {
		key := fmt.Sprint(influences)
		if _, ok := known[key]; !ok {
			known[key], g.matrices = len(g.matrices), append(g.matrices, influences)
		}
		matrix = known[key]
	} else {
		toJoint := g.skeleton.Joints[matrix].InverseBind
		toModel, _ := toJoint.Inverse()
		position, normal = toJoint.Apply(position), toModel.Linear().Transpose().Apply(normal).Unit()
	}
	g.positions, g.normals = append(g.positions, position.Point()), append(g.normals, normal.Point())
	g.uvs, g.colors = append(g.uvs, valueOrZero(p.UVs, v)), append(g.colors, valueOrZero(p.Colors, v))
	g.matrixOf = append(g.matrixOf, matrix)
}

func (g *geometry) split(indices []uint32, first int) []group {
	const mostCorners = math.MaxUint16 - 3
	groups := []group{{}}
	for t := range slices.Chunk(indices, 3) {
		corners := []int{first + int(t[0]), first + int(t[2]), first + int(t[1])}
		if g.CullFront {
			corners[1], corners[2] = corners[2], corners[1]
		}
		if last := groups[len(groups)-1]; len(last.matrices) > slotCount-3 || len(last.corners) > mostCorners {
			groups = append(groups, group{})
		}
		last := &groups[len(groups)-1]
		for _, v := range corners {
			if last.corners = append(last.corners, v); !slices.Contains(last.matrices, g.matrixOf[v]) {
				last.matrices = append(last.matrices, g.matrixOf[v])
			}
		}
	}
	return groups
}

func (g *geometry) groupCount() int { return len(slices.Concat(g.groups...)) }

func (g *geometry) vertexArrays() *chunk {
	const normalBits = 14
	c := newChunk("VTX1", 0, 13)
	c.table(8)
	for _, f := range [][4]int{
		{int(gx.Position), 1, gx.F32}, {int(gx.Normal), 0, gx.S16, normalBits}, {int(gx.Color0), 1, gx.ColorRGBA8},
		{int(gx.UV0), 1, gx.F32}, {int(gx.UV0) + 1, 1, gx.F32}, {int(gx.NoAttribute), 1},
	} {
		c.U32(f[:3]...)
		c.U8(f[3], -1, -1, -1)
	}
	c.table(0x0C)
	for _, p := range g.positions {
		c.point(p)
	}
	c.table(0x10 + 4*flag(g.NBT))
	for _, n := range g.normals {
		for _, v := range n {
			c.U16(int(math.Round(float64(v) * (1 << normalBits))))
		}
		c.Zeros(12 * flag(g.NBT))
	}
	c.table(0x18)
	for _, color := range g.colors {
		c.color(color)
	}
	if c.table(0x20); g.SecondUVs {
		c.Zeros(8 * len(g.uvs))
		c.table(0x24)
	}
	for _, uv := range g.uvs {
		c.F32(uv[:]...)
	}
	return c
}

// color writes a linear colour as sRGB.
func (c *chunk) color(linear anim.Color) {
	for _, want := range linear[:3] {
		level := uint8(0)
		for level < 255 && anim.SRGB(level, 0, 0, 0)[0] < want {
			level++
		}
		c.U8(int(level))
	}
	c.U8(int(math.Round(255 * float64(linear[3]))))
}

func (g *geometry) envelopes() *chunk {
	envelopes := g.matrices[len(g.skeleton.Joints):]
	c := newChunk("EVP1", len(envelopes), 4)
	if len(envelopes) == 0 {
		return c
	}
	c.table(0x0C)
	for _, e := range envelopes {
		c.U8(len(e))
	}
	all, used := slices.Concat(envelopes...), map[int]bool{}
	c.table(0x10)
	for _, in := range all {
		c.U16(int(in.Joint))
		used[int(in.Joint)] = true
	}
	c.table(0x14)
	for _, in := range all {
		c.F32(in.Weight)
	}
	c.table(0x18)
	for j, joint := range g.skeleton.Joints {
		for _, cell := range joint.InverseBind {
			if g.UnusedBindsNaN && !used[j] {
				cell = math.NaN()
			}
			c.F32(float32(cell))
		}
	}
	return c
}

func (g *geometry) drawMatrices() *chunk {
	c, rigid := newChunk("DRW1", len(g.matrices), 2), len(g.skeleton.Joints)
	c.table(0x0C)
	for i := range g.matrices {
		c.U8(flag(i >= rigid))
	}
	c.table(0x10)
	for i := range g.matrices {
		c.U16(i - rigid*flag(i >= rigid))
	}
	return c
}
