package j3dbuild

import (
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/gx"
)

// shapeTables are those of SHP1, by the field of the header that points at each.
type shapeTables map[int]*chunk

const (
	shapeRecords   = 0x0C
	attributeLists = 0x18
	matrixTable    = 0x1C
	displayLists   = 0x20
	matrixGroups   = 0x24
	listRecords    = 0x28
)

func (g *geometry) shapeChunk() *chunk {
	fields := []int{shapeRecords, attributeLists, matrixTable, displayLists, matrixGroups, listRecords}
	tables := shapeTables{}
	for _, field := range fields {
		tables[field] = &chunk{bin.Writer{Big: true}}
	}
	for i, p := range g.primitives {
		g.addShape(tables, p, g.groups[i])
	}
	c := newChunk("SHP1", len(g.primitives), 8)
	for _, field := range fields {
		c.table(field)
		if c.Bytes(tables[field].Data); field == shapeRecords {
			c.recordNumbers(len(g.primitives))
		}
	}
	return c
}

func (g *geometry) addShape(t shapeTables, p *anim.Primitive, groups []group) {
	kind, single := 3, len(groups) == 1 && len(groups[0].matrices) == 1
	if single {
		kind = flag(g.Billboard)
	}
	t[shapeRecords].U8(kind, -1)
	t[shapeRecords].U16(len(groups), t[attributeLists].Len(), t[matrixGroups].Len()/8, t[listRecords].Len()/8, -1)
	t[shapeRecords].Zeros(7 * 4) // bounds
	attributes := g.attributes(p, single)
	for _, a := range attributes {
		storage := 1
		if a >= gx.Position {
			storage = 3 - flag(g.ByteIndices)
		}
		t[attributeLists].U32(int(a), storage)
	}
	t[attributeLists].U32(int(gx.NoAttribute), 0)
	var slots []int
	for _, group := range groups {
		var loads []int
		slots, loads = loadSlots(slots, group.matrices)
		t[matrixGroups].U16(valueOrZero(slots, 0), len(loads))
		t[matrixGroups].U32(t[matrixTable].Len() / 2)
		t[matrixTable].U16(loads...)
		start := t[displayLists].Len()
		g.displayList(t[displayLists], attributes, group.corners, slots)
		t[listRecords].U32(t[displayLists].Len()-start, start)
	}
}

func (g *geometry) attributes(p *anim.Primitive, single bool) []gx.Attribute {
	var list []gx.Attribute
	add := func(a gx.Attribute, present bool) {
		if present {
			list = append(list, a)
		}
	}
	add(gx.MatrixSlot, !single)
	add(gx.MatrixSlot+1, g.TextureSlots)
	add(gx.Position, true)
	add(gx.Normal, len(p.Normals) > 0 && !g.NBT)
	add(gx.NBT, len(p.Normals) > 0 && g.NBT)
	add(gx.Color0, len(p.Colors) > 0)
	add(gx.UV0, len(p.UVs) > 0)
	add(gx.UV0+1, len(p.UVs) > 0 && g.SecondUVs)
	return list
}

// loadSlots returns the slots once they hold the matrices, and what to load
// into each. As in Nintendo's files, -1 keeps a matrix that is there already.
func loadSlots(before, matrices []int) (slots, loads []int) {
	slots, loads = slices.Clone(before), slices.Repeat([]int{-1}, len(before))
	for _, matrix := range matrices {
		if slices.Contains(slots, matrix) {
			continue
		}
		if free := slices.IndexFunc(slots, func(m int) bool { return !slices.Contains(matrices, m) }); free >= 0 {
			slots[free], loads[free] = matrix, matrix
		} else {
			slots, loads = append(slots, matrix), append(loads, matrix)
		}
	}
	return slots, loads
}

func (g *geometry) displayList(c *chunk, attributes []gx.Attribute, corners, slots []int) {
	command, length := g.Command, 3
	if command == 0 {
		command, length = gx.Triangles, max(len(corners), 1)
	}
	for run := range slices.Chunk(corners, length) {
		c.U8(int(command))
		c.U16(len(run))
		for _, v := range run {
			for _, a := range attributes {
				switch {
				case a < gx.Position:
					c.U8(3 * (slices.Index(slots, g.matrixOf[v]) + slotCount*int(a)))
				case g.ByteIndices:
					c.U8(v)
				default:
					c.U16(v)
				}
			}
		}
	}
	c.Align(32, "\x00")
}
