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
	for _, p := range primitives {
		m := p.Material
		if m == nil {
			m = &anim.Material{Color: anim.Color{1, 1, 1, 1}}
		}
		record := &chunk{bin.Writer{Big: true, Data: bytes.Repeat([]byte{0xFF}, 0x14C)}}
		o.surface(record, s, m, len(p.Colors) > 0)
		o.stages(record, s, m, t)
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
	colorOfTexture, colorOfChannel, colorOne, colorZero = 8, 10, 12, 15
	alphaOfTexture, alphaOfChannel, alphaZero           = 4, 5, 7
)

func (o Options) stages(record *chunk, s settings, m *anim.Material, t *textures) {
	const fromNormal, fromUV, noMatrix, firstMatrix, litChannel = 1, 4, 60, 30, 4
	stages, generators := 0, 0
	stage := func(generator, slot, color, alpha int) {
		lit := alphaOfChannel
		if o.MaskPass {
			alpha, lit = alphaZero, alphaZero
		}
		alphas := []int{alphaZero, alpha, lit, alphaZero}
		if alpha == alphaOfChannel {
			alphas = []int{alphaZero, alphaZero, alphaZero, alpha}
		}
		record.SetU16(0xBC+2*stages, s.bytes(0x4C, generator, slot, litChannel, -1))
		record.SetU16(0xE4+2*stages, s.bytes(0x5C, slices.Concat(
			[]int{-1, colorZero, color, colorOfChannel, colorZero, 0, 0, 0, 1, 0}, alphas, []int{0, 0, 0, 1, 0, -1})...))
		stages++
	}
	textured := func(source, matrix int) {
		record.SetU16(0x28+2*generators, s.bytes(0x38, 1, source, matrix, -1))
		stage(generators, 0, colorOfTexture, alphaOfTexture)
		generators++
	}
	if m.Texture == nil {
		stage(-1, -1, colorOne, alphaOfChannel)
	} else {
		record.SetU16(0x84, s.index(0x48, func(c *chunk) { c.U16(slices.Index(t.list, m.Texture)) }))
		if o.Reflection {
			textured(fromNormal, noMatrix)
		}
		matrix := noMatrix
		if o.UVMatrix != nil {
			matrix = firstMatrix
			record.SetU16(0x48, s.index(0x40, o.UVMatrix.write))
		}
		textured(fromUV+flag(o.SecondUVs), matrix)
	}
	record.Data[3], record.Data[4] = byte(s.bytes(0x34, generators)), byte(s.bytes(0x58, stages))
}

func (m *UVMatrix) write(c *chunk) {
	c.U8(1, 0x80*flag(m.Maya), -1, -1)
	c.F32(m.Centre[0], m.Centre[1], 0.5, m.Scale[0], m.Scale[1])
	c.U16(int(m.Angle), -1)
	c.F32(m.Translation[:]...)
	c.F32(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)
}
