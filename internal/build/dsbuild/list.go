package dsbuild

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
)

// List is a display list being written.
type List struct {
	w      bin.Writer
	packet int
	used   int // commands in the packet
}

// Add appends a command with its parameters.
func (l *List) Add(op int, words ...int) {
	if l.used%4 == 0 {
		l.packet = l.w.Len()
		l.w.Zeros(4)
	}
	l.w.Data[l.packet+l.used%4] = byte(op)
	l.used++
	l.w.U32(words...)
}

// Vertex appends the 16-bit vertex command.
func (l *List) Vertex(v anim.Vec3) {
	l.Add(0x23, fixed(v[0])&0xFFFF|fixed(v[1])<<16, fixed(v[2])&0xFFFF)
}

// Bytes returns the packed commands.
func (l *List) Bytes() []byte { return l.w.Data }

// skin is the joints that move a vertex, with weights in 1/256.
type skin [4]struct{ joint, weight int }

func (s skin) rigid() bool { return s[1].weight == 0 }

// mesher turns a model's primitives into display lists.
type mesher struct {
	model  *anim.Model
	blend  bool
	source int
	// Positions are stored divided by 1 << shift.
	shift int
}

func newMesher(model *anim.Model, blend bool, source int) *mesher {
	m := &mesher{model: model, blend: blend, source: source}
	for _, mesh := range model.Meshes {
		for i := range mesh.Primitives {
			p := &mesh.Primitives[i]
			for v, position := range p.Positions {
				for _, value := range m.space(m.skin(p, v)).Apply(position.Vec3()) {
					for math.Abs(value) > 7.99*float64(int(1)<<m.shift) {
						m.shift++
					}
				}
			}
		}
	}
	return m
}

func (m *mesher) skin(p *anim.Primitive, vertex int) (s skin) {
	s[0].weight = 256
	for i := 0; len(p.Influences) > 0 && i < min(len(s), len(p.InfluencesOf(vertex))); i++ {
		switch in := p.InfluencesOf(vertex)[i]; {
		case i == 0:
			s[0].joint = int(in.Joint)
		case m.blend && in.Weight > 0:
			s[i].joint, s[i].weight = int(in.Joint), int(math.Round(float64(in.Weight)*256))
			s[0].weight -= s[i].weight
		}
	}
	return s
}

// space takes the bind pose to where a vertex is stored: a rigid one is in its joint's space.
func (m *mesher) space(s skin) anim.Matrix {
	if s.rigid() {
		return m.model.Skeleton.Joints[s[0].joint].InverseBind
	}
	return anim.Identity()
}

// batch is triangles whose skins fit in the hardware's slots together.
type batch struct {
	indices []uint32
	skins   []skin
}

// batches splits a primitive so that at most room skins in each need a slot.
func (m *mesher) batches(p *anim.Primitive, room int, needsSlot func(skin) bool) []batch {
	all := []batch{{}}
	for triangle := range slices.Chunk(p.Indices, 3) {
		if len(all[len(all)-1].skins)+3 > room {
			all = append(all, batch{})
		}
		b := &all[len(all)-1]
		b.indices = append(b.indices, triangle...)
		for _, v := range triangle {
			if s := m.skin(p, int(v)); needsSlot(s) && !slices.Contains(b.skins, s) {
				b.skins = append(b.skins, s)
			}
		}
	}
	return all
}

// list writes triangles. Load appends the commands that select a skin's matrix.
func (m *mesher) list(p *anim.Primitive, indices []uint32, load func(*List, skin)) []byte {
	var l List
	var current skin
	l.Add(0x40, 0)
	material := newMaterial(p, m.source)
	for _, v := range indices {
		if s := m.skin(p, int(v)); s != current {
			load(&l, s)
			current = s
		}
		space := m.space(current)
		if material.image != nil && len(p.UVs) > 0 && m.source <= dsgfx.SourceMatrix {
			size := material.image.Pixels.Rect.Size()
			l.Add(0x22, int(math.Round(float64(p.UVs[v][0])*16*float64(size.X)))&0xFFFF|int(math.Round(float64(p.UVs[v][1])*16*float64(size.Y)))<<16)
		}
		if material.polygon&1 != 0 {
			word := 0
			for axis, n := range space.Linear().Apply(p.Normals[v].Vec3()).Unit() {
				word |= min(int(math.Round(n*512)), 511) & 0x3FF << (10 * axis)
			}
			l.Add(0x21, word)
		} else if len(p.Colors) > 0 {
			l.Add(0x20, colour(p.Colors[v]))
		}
		l.Vertex(space.Apply(p.Positions[v].Vec3()).Scale(1 / float64(int(1)<<m.shift)))
	}
	l.Add(0x41)
	return l.Bytes()
}
