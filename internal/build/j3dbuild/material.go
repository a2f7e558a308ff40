package j3dbuild

import (
	"bytes"
	"maps"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// UVMatrix is a material's transform of its UVs.
type UVMatrix struct {
	Maya                       bool
	Centre, Scale, Translation [2]float32
	Angle                      int16 // in 65536ths of a turn
}

// settings collects the entries that materials' records index, by the field of
// the header that points at their table.
type settings map[int][][]byte

func (s settings) index(table int, write func(*chunk)) int {
	c := &chunk{bin.Writer{Big: true}}
	write(c)
	i := slices.IndexFunc(s[table], func(entry []byte) bool { return bytes.Equal(entry, c.Data) })
	if i < 0 {
		i, s[table] = len(s[table]), append(s[table], c.Data)
	}
	return i
}

func (s settings) bytes(table int, values ...int) int {
	return s.index(table, func(c *chunk) { c.U8(values...) })
}

// materials gives each primitive a material of its own.
func (o Options) materials(primitives []*anim.Primitive, t *textures) *chunk {
	c, s := newChunk("MAT3", len(primitives), 30), settings{}
	c.table(0x0C)
	var names []string
	for i, p := range primitives {
		m := p.Material
		if m == nil {
			m = &anim.Material{Color: anim.Color{1, 1, 1, 1}}
		}
		record := &chunk{bin.Writer{Big: true, Data: bytes.Repeat([]byte{0xFF}, 0x14C)}}
		o.surface(record, s, m, len(p.Colors) > 0)
		each := o
		if each.Pupil = o.Pupil && i%2 == 0; each.Pupil {
			record.SetU16(0x148, s.bytes(0x70, 1, 6, 7, 3))
		}
		each.stages(record, s, m, t)
		c.Bytes(record.Data)
		names = append(names, m.Name)
	}
	c.recordNumbers(len(primitives))
	c.names(0x14, names)
	for _, table := range slices.Sorted(maps.Keys(s)) {
		c.table(table)
		c.Bytes(slices.Concat(s[table]...))
	}
	return c
}

func (o Options) surface(record *chunk, s settings, m *anim.Material, colored bool) {
	const greaterOrEqual, always = 6, 7
	blend, cull, comparison := flag(m.Alpha == anim.Blend), 2-flag(o.CullFront), always
	if m.DoubleSided {
		cull = 0
	}
	if m.Alpha == anim.Mask {
		comparison = greaterOrEqual
	}
	record.Data[0] = byte(1 + 3*blend)
	record.Data[1] = byte(s.bytes(0x1C, 0, 0, 0, cull))
	record.Data[2] = byte(s.bytes(0x24, 1))                 // colour channels
	record.Data[6] = byte(s.bytes(0x74, 1, 3, 1-blend, -1)) // depth
	record.SetU16(0x08, s.index(0x20, func(c *chunk) { c.color(m.Color) }))
	channel := s.bytes(0x28, flag(!m.Unlit), flag(colored), 1, 2, 1, 0, -1, -1)
	record.SetU16(0x0C, channel)
	record.SetU16(0x0E, channel)
	record.SetU16(0x146, s.bytes(0x6C, comparison, int(math.Round(255*float64(m.Cutoff))), 0, always, 0, -1, -1, -1))
	record.SetU16(0x148, s.bytes(0x70, blend, 4, 5, 3))
}

// The inputs of a stage.
const (
	previous, register0, register1, colorOfTexture, colorOfChannel, colorZero = 0, 2, 4, 8, 10, 15
	alphaOfTexture, alphaOfChannel, alphaZero                                 = 4, 5, 7
)

// shader writes the stages of one material. Each has a UV generator of its own.
type shader struct {
	record   *chunk
	settings settings
	stages   int
}

func (s *shader) add(slot, source, matrix int, colors, alphas [4]int) {
	const litChannel = 4
	add := []int{0, 0, 0, 1, 0}
	s.record.SetU16(0x28+2*s.stages, s.settings.bytes(0x38, 1, source, matrix, -1))
	s.record.SetU16(0xBC+2*s.stages, s.settings.bytes(0x4C, s.stages, slot, litChannel, -1))
	s.record.SetU16(0xE4+2*s.stages, s.settings.bytes(0x5C, slices.Concat([]int{-1}, colors[:], add, alphas[:], add, []int{-1})...))
	s.stages++
	s.record.Data[3], s.record.Data[4] = byte(s.settings.bytes(0x34, s.stages)), byte(s.settings.bytes(0x58, s.stages))
}

func (o Options) stages(record *chunk, s settings, m *anim.Material, t *textures) {
	const fromPosition, fromNormal, fromUV, firstMatrix, noMatrix = 0, 1, 4, 30, 60
	sh, noAlpha := shader{record: record, settings: s}, [4]int{alphaZero, alphaZero, alphaZero, alphaZero}
	if m.Texture == nil {
		sh.add(-1, fromPosition, noMatrix, [4]int{colorOfChannel, colorZero, colorZero, colorZero}, [4]int{alphaOfChannel, alphaZero, alphaZero, alphaZero})
		return
	}
	record.SetU16(0x84, s.index(0x48, func(c *chunk) { c.U16(slices.Index(t.list, m.Texture)) }))
	colors, alphas := [4]int{colorZero, colorOfTexture, colorOfChannel, colorZero}, [4]int{alphaZero, alphaOfTexture, alphaOfChannel, alphaZero}
	source, matrix := fromUV+flag(o.SecondUVs), noMatrix
	if o.UVMatrix != nil {
		matrix = firstMatrix
		record.SetU16(0x48, s.index(0x40, o.UVMatrix.write))
	}
	if o.Reflection {
		sh.add(0, fromNormal, noMatrix, colors, alphas)
	}
	if o.Pupil {
		record.SetU16(0x86, s.index(0x48, func(c *chunk) { c.U16(t.firstSpare) }))
		sh.add(1, source, matrix, [4]int{colorOfTexture, colorZero, colorZero, colorZero}, noAlpha)
		colors[2], matrix = previous, noMatrix
	}
	if o.Tint != nil {
		for i, tint := range o.Tint {
			record.SetU16(0xDC+2*i, s.index(0x50, func(c *chunk) { c.U16(int(tint[0]), int(tint[1]), int(tint[2]), int(tint[3])) }))
		}
		colors = [4]int{register0, register1, colorOfTexture, colorZero}
	}
	if o.MaskPass {
		alphas = noAlpha
	}
	sh.add(0, source, matrix, colors, alphas)
}

func (m *UVMatrix) write(c *chunk) {
	c.U8(1, 0x80*flag(m.Maya), -1, -1)
	c.F32(m.Centre[0], m.Centre[1], 0.5, m.Scale[0], m.Scale[1])
	c.U16(int(m.Angle), -1)
	c.F32(m.Translation[:]...)
	c.F32(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)
}
