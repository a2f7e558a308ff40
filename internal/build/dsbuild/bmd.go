package dsbuild

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// BMD returns a model of Super Mario 64 DS, without compression. The format has
// no scale rules, and unless Options.Blend is set each vertex follows only its
// heaviest bone.
func BMD(m *anim.Model, options ...Options) []byte {
	o := first(options)
	b := &bmdBuilder{mesher: newMesher(m, o.Blend, o.Source), images: images(m)}
	b.Zeros(0x3C)
	b.SetU32(0, b.shift)
	var primitives []*anim.Primitive
	for _, mesh := range m.Meshes {
		for i := range mesh.Primitives {
			primitives = append(primitives, &mesh.Primitives[i])
		}
	}
	b.lists(primitives)
	b.bones(len(primitives))
	b.matrixMap()
	b.materials(primitives, o)
	b.textures()
	return b.Data
}

type bmdBuilder struct {
	bin.Writer
	*mesher
	images []*anim.Image
	// skins is the matrix map, in order of first use.
	skins []skin
}

// table makes room for records, and notes them in the header.
func (b *bmdBuilder) table(field, count, size int) int {
	at := b.put(make([]byte, count*size))
	b.SetU32(field, count)
	b.SetU32(field+4, at)
	return at
}

// put appends data and padding, and returns its offset.
func (b *bmdBuilder) put(data []byte) int {
	at := b.Len()
	b.Bytes(data)
	b.Align(4, "\x00")
	return at
}

func (b *bmdBuilder) name(name string) int { return b.put(append([]byte(name), 0)) }

func (b *bmdBuilder) set(at int, words ...int) {
	for i, word := range words {
		b.SetU32(at+4*i, word)
	}
}

func (b *bmdBuilder) lists(primitives []*anim.Primitive) {
	entries := b.table(0x0C, len(primitives), 8)
	for i, p := range primitives {
		batches := b.batches(p, hardwareSlots, func(skin) bool { return true })
		parts := b.put(make([]byte, 16*len(batches)))
		b.set(entries+8*i, len(batches), parts)
		for k, batch := range batches {
			var slots []byte
			for _, s := range batch.skins {
				if !slices.Contains(b.skins, s) {
					b.skins = append(b.skins, s)
				}
				slots = append(slots, byte(slices.Index(b.skins, s)))
			}
			list := b.list(p, batch.indices, func(l *List, s skin) { l.Add(0x14, slices.Index(batch.skins, s)) })
			b.set(parts+16*k, len(slots), b.put(slots), len(list), b.put(list))
		}
	}
}

func angle(radians float64) int { return int(math.Round(radians/(2*math.Pi)*4096)) & 0xFFFF }

// bones lists all draws on the first bone, as the game's characters do on one.
func (b *bmdBuilder) bones(draws int) {
	joints := b.model.Skeleton.Joints
	records := b.table(0x04, len(joints), 64)
	for j, joint := range joints {
		at, t := records+64*j, b.model.Skeleton.Rest[j]
		next := func(parent int) int {
			return 1 + slices.IndexFunc(joints[j+1:], func(other anim.Joint) bool { return other.Parent == parent })
		}
		b.set(at, j, b.name(joint.Name), next(j)<<16, next(joint.Parent))
		if joint.Parent >= 0 {
			b.SetU16(at+8, joint.Parent-j)
		}
		e := t.Rotation.Euler(anim.Vec3{})
		b.set(at+0x10, fixed(t.Scale[0]), fixed(t.Scale[1]), fixed(t.Scale[2]), angle(e[0])|angle(e[1])<<16, angle(e[2]),
			fixed(t.Translation[0]), fixed(t.Translation[1]), fixed(t.Translation[2]))
		if joint.Billboard {
			b.set(at+0x3C, 1)
		}
	}
	numbers := make([]byte, draws)
	for i := range numbers {
		numbers[i] = byte(i)
	}
	at := b.put(numbers)
	b.set(records+0x30, draws, at, at)
}

func (b *bmdBuilder) matrixMap() {
	var ids, weights, joints, spans bin.Writer
	bones := len(b.model.Skeleton.Joints)
	for _, s := range b.skins {
		if s.rigid() {
			ids.U16(s[0].joint)
			continue
		}
		ids.U16(bones + spans.Len()/4)
		spans.U16(len(s), weights.Len())
		for _, term := range s {
			weights.U8(term.weight)
			joints.U16(term.joint)
		}
	}
	ids.U16(0)
	b.set(0x2C, b.put(ids.Data))
	if spans.Len() > 0 {
		offsets := b.put(make([]byte, 16))
		b.set(offsets, b.put(weights.Data), b.put(joints.Data), b.put(spans.Data), b.put(make([]byte, 48*bones)))
		b.set(0x30, spans.Len()/4, offsets)
	}
}

func (b *bmdBuilder) materials(primitives []*anim.Primitive, o Options) {
	records := b.table(0x24, len(primitives), 48)
	for i, primitive := range primitives {
		m, p := newMaterial(primitive, o.Source), o.Placement
		index := slices.Index(b.images, m.image)
		b.set(records+48*i, b.name(m.name), index, index, fixed(p.ScaleU), fixed(p.ScaleV), angle(math.Atan2(p.Sin, p.Cos)),
			fixed(p.MoveU), fixed(p.MoveV), m.params, m.polygon, m.diffuse, 0)
	}
}

// textures comes last, since the game frees texels and colours from the end of the file.
func (b *bmdBuilder) textures() {
	textures, palettes := b.table(0x14, len(b.images), 20), b.table(0x1C, len(b.images), 16)
	for i, image := range b.images {
		b.set(textures+20*i, b.name(image.Name))
		b.set(palettes+16*i, b.name(image.Name+"_pl"))
	}
	b.set(0x38, b.Len())
	for i, image := range b.images {
		params, texels, colours := encodeImage(image)
		size := image.Pixels.Rect.Size()
		b.set(textures+20*i+4, b.put(texels), len(texels), size.X|size.Y<<16, params)
		b.set(palettes+16*i+4, b.put(colours), len(colours), -1)
	}
}
