package dsbuild

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
	"github.com/animkit/animkit/internal/nametree"
)

// NSBMD returns a model file. A mesh that is Hidden is drawn as not visible.
func NSBMD(m *anim.Model, options ...Options) []byte {
	o := first(options)
	models := append([]*anim.Model{m}, o.More...)
	var records []record
	for _, model := range models {
		records = append(records, record{model.Name, nitroModel(model, o)})
	}
	blocks := [][]byte{append([]byte("MDL0\x00\x00\x00\x00"), withDictionary(8, records)...)}
	if all := images(models...); !o.NoTextures && len(all) > 0 {
		blocks = append(blocks, textureBlock(all))
	}
	return nitroFile("BMD0", 2, blocks...)
}

const hardwareSlots = 31

// nitroBuilder writes one model's render commands, and collects what they draw.
type nitroBuilder struct {
	*mesher
	commands  bin.Writer
	slots     map[int]int // joint to slot; mixes take turns in the others
	materials []material
	shapes    []record
	triangles int
}

func nitroModel(m *anim.Model, o Options) []byte {
	b := &nitroBuilder{mesher: newMesher(m, true, o.Source), slots: map[int]int{}}
	b.joints()
	for _, mesh := range m.Meshes {
		for i := range mesh.Primitives {
			b.primitive(&mesh.Primitives[i], mesh.Hidden)
		}
	}
	b.commands.U8(0x01)
	b.commands.Align(4, "\x00")

	var w bin.Writer
	scale := float64(int(1) << b.shift)
	rule := slices.Index([]anim.ScaleRule{anim.Inherit, anim.Maya, anim.Softimage}, m.Skeleton.Rule)
	w.Zeros(0x14)
	w.U8(0, rule, o.MatrixMode, len(m.Skeleton.Joints), len(b.materials), len(b.shapes), hardwareSlots, 0)
	w.U32(fixed(scale), fixed(1/scale))
	w.U16(3*b.triangles, b.triangles, b.triangles, 0)
	putBox(&w, m)
	var rests []record
	for j, joint := range m.Skeleton.Joints {
		rests = append(rests, record{joint.Name, restRecord(m.Skeleton.Rest[j])})
	}
	w.Bytes(withDictionary(0, rests))
	for i, section := range [][]byte{b.commands.Data, materialSection(b.materials, o), withDictionary(0, b.shapes), inverseBinds(m)} {
		w.SetU32(4+4*i, w.Len())
		w.Bytes(section)
	}
	w.SetU32(0, w.Len())
	return w.Data
}

func putBox(w *bin.Writer, m *anim.Model) {
	low, high := anim.Bounds(m.Deform(nil, nil, anim.Shape{}))
	scale := math.Exp2(math.Ceil(math.Log2(max(low.Len()+high.Len(), 8) / 7.99)))
	for _, v := range []anim.Vec3{low, high.Sub(low)} {
		w.U16(fixed(v[0]/scale), fixed(v[1]/scale), fixed(v[2]/scale))
	}
	w.U32(fixed(scale), fixed(1/scale))
}

// joints gives a slot to each joint that a vertex or a later child needs.
func (b *nitroBuilder) joints() {
	joints := b.model.Skeleton.Joints
	needed, compensated := map[int]bool{0: true}, map[int]bool{}
	for j, joint := range joints {
		needed[joint.Parent] = needed[joint.Parent] || joint.Parent != j-1 || joints[max(j-1, 0)].Billboard
		compensated[joint.Parent] = compensated[joint.Parent] || joint.Compensate
	}
	for _, mesh := range b.model.Meshes {
		for _, p := range mesh.Primitives {
			for _, in := range p.Influences {
				needed[int(in.Joint)] = true
			}
		}
	}
	bit := map[bool]int{true: 1}
	for j, joint := range joints {
		if (joint.Parent < 0) != (j == 0) || len(b.slots)+3 > hardwareSlots {
			panic("an NSBMD needs one root, and few enough joints for its slots")
		}
		op, args := 0x06, []int{j, max(joint.Parent, 0), bit[joint.Compensate] | bit[compensated[j]]<<1}
		if needed[j] {
			slot := len(b.slots)
			b.slots[j], op, args = slot, op|0x20, append(args, slot)
		}
		if j > 0 && (joint.Parent != j-1 || joints[j-1].Billboard) {
			op, args = op|0x40, append(args, b.slots[joint.Parent])
		}
		b.commands.U8(op)
		b.commands.U8(args...)
		if joint.Billboard {
			b.commands.U8(0x07, j)
		}
	}
}

func (b *nitroBuilder) primitive(p *anim.Primitive, hidden bool) {
	b.commands.U8(0x02, 0, map[bool]int{false: 1}[hidden], 0x04, len(b.materials))
	if b.source >= dsgfx.SourceNormal {
		b.commands.U8(0x0C+b.source-dsgfx.SourceNormal, len(b.materials), 0)
	}
	b.materials = append(b.materials, newMaterial(p, b.source))
	b.triangles += len(p.Indices) / 3
	free, scale := len(b.slots), fixed(float64(int(1)<<b.shift))
	for _, batch := range b.batches(p, hardwareSlots-free, func(s skin) bool { return !s.rigid() }) {
		for i, s := range batch.skins {
			terms := slices.DeleteFunc(s[:], func(t struct{ joint, weight int }) bool { return t.weight == 0 })
			b.commands.U8(0x09, free+i, len(terms))
			for _, term := range terms {
				b.commands.U8(b.slots[term.joint], term.joint, term.weight)
			}
		}
		// The first matrix comes from the render commands, and the others from the list.
		started := false
		list := b.list(p, batch.indices, func(l *List, s skin) {
			slot := b.slots[s[0].joint]
			if !s.rigid() {
				slot = free + slices.Index(batch.skins, s)
			}
			if !started {
				b.commands.U8(0x03, slot, 0x0B)
				started = true
				return
			}
			l.Add(0x14, slot)
			l.Add(0x1B, scale, scale, scale)
		})
		b.commands.U8(0x05, len(b.shapes), 0x2B)
		var shape bin.Writer
		shape.U32(16<<16, 0xF, 16, len(list))
		b.shapes = append(b.shapes, record{fmt.Sprint("polygon", len(b.shapes)), append(shape.Data, list...)})
	}
}

func restRecord(t anim.Transform) []byte {
	var w bin.Writer
	flags, r := 0xF800, t.Rotation
	w.U16(0, fixed(r[0]))
	if t.Translation == (anim.Vec3{}) {
		flags |= 1
	} else {
		putVector(&w, t.Translation)
	}
	switch {
	case r == anim.Neutral().Rotation:
		flags |= 2
	case r[8] == 1:
		flags |= 8 | 8<<4 | 1<<9
		w.U16(fixed(r[0]), fixed(r[3]))
	default:
		for i := 1; i < 9; i++ {
			w.U16(fixed(r[i%3*3+i/3]))
		}
	}
	if t.Scale == (anim.Vec3{1, 1, 1}) {
		flags |= 4
	} else {
		var inverse anim.Vec3
		for axis, s := range t.Scale {
			if s != 0 {
				inverse[axis] = 1 / s
			}
		}
		putVector(&w, t.Scale)
		putVector(&w, inverse)
	}
	w.SetU16(0, flags)
	return w.Data
}

func inverseBinds(m *anim.Model) []byte {
	var w bin.Writer
	for _, joint := range m.Skeleton.Joints {
		l := joint.InverseBind.Linear()
		for _, v := range []anim.Vec3{l.Column(0), l.Column(1), l.Column(2), joint.InverseBind.Translation(), l.Column(0), l.Column(1), l.Column(2)} {
			putVector(&w, v)
		}
	}
	return w.Data
}

func materialSection(materials []material, o Options) []byte {
	var records []record
	var used []*anim.Image
	users := map[*anim.Image][]int{}
	for i, m := range materials {
		records = append(records, record{m.name, materialRecord(m, o)})
		if m.image != nil {
			if users[m.image] = append(users[m.image], i); len(users[m.image]) == 1 {
				used = append(used, m.image)
			}
		}
	}
	var w bin.Writer
	w.Zeros(4)
	w.Bytes(withDictionary(4, records))
	start := w.Len() + 2*nametree.Size(len(used), 4)
	var textures, palettes dictionary
	var indices bin.Writer
	for _, image := range used {
		entry := start + indices.Len() | len(users[image])<<16
		textures.add(image.Name, entry)
		palettes.add(image.Name+"_pl", entry)
		indices.U8(users[image]...)
	}
	w.SetU16(0, w.Len())
	w.Bytes(textures.bytes(1))
	w.SetU16(2, w.Len())
	w.Bytes(palettes.bytes(1))
	w.Bytes(indices.Data)
	w.Align(4, "\x00")
	return w.Data
}

func materialRecord(m material, o Options) []byte {
	var w bin.Writer
	flags, width, height := 0x1FCE, 0, 0
	if m.image != nil {
		width, height = m.image.Pixels.Rect.Dx(), m.image.Pixels.Rect.Dy()
	}
	w.U32(0, m.diffuse, 0, m.polygon, 0x3F1FF8FF, m.params, -1)
	w.U16(0, 0, width, height)
	w.U32(fixed(1), fixed(1))
	if p := o.Placement; o.Source == dsgfx.SourceMatrix {
		flags ^= 0xF
		w.U32(fixed(p.ScaleU), fixed(p.ScaleV))
		w.U16(fixed(p.Sin), fixed(p.Cos))
		w.U32(fixed(p.MoveU), fixed(p.MoveV))
	}
	w.SetU16(2, w.Len())
	w.SetU16(0x1E, flags)
	return w.Data
}
