package j3d

import (
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/gx"
)

// geometry is what all shapes of a model draw from.
type geometry struct {
	chunk    bin.Reader // SHP1
	arrays   [gx.NBT + 1]gx.Array
	matrices []drawMatrix
}

// arrayOrder lists the attributes as VTX1 lists their offsets.
var arrayOrder = [...]gx.Attribute{
	gx.Position, gx.Normal, gx.NBT, gx.Color0, gx.Color0 + 1,
	gx.UV0, gx.UV0 + 1, gx.UV0 + 2, gx.UV0 + 3, gx.UV0 + 4, gx.UV0 + 5, gx.UV0 + 6, gx.UV0 + 7,
}

func (m *BMD) geometry(file bin.Reader) *geometry {
	g := &geometry{chunk: m.chunk(file, "SHP1"), matrices: m.drawMatrices(file)}
	chunk := m.chunk(file, "VTX1")
	formats := arrayFormats(tableAt(chunk, 8, "the list of vertex formats"))
	for i, attribute := range arrayOrder {
		at, end := chunk.U32(0x0C+4*i), chunk.Len()
		format, described := formats[attribute]
		if !described && attribute == gx.NBT {
			format, described = formats[gx.Normal]
		}
		if at == 0 || !described {
			continue
		}
		// An array's length is not stored, and the count in INF1 can be wrong.
		for other := range arrayOrder {
			if next := chunk.U32(0x0C + 4*other); next > at {
				end = min(end, next)
			}
		}
		data := chunk.Sub(at, max(end-at, 0), "a vertex array").Data()
		array, ok := gx.NewArray(attribute, format.U32(4), format.U32(8), format.U8(12), data)
		if !ok {
			format.Failf(0, "vertex attribute %d has an unknown format: the file is damaged", attribute)
		}
		g.arrays[attribute] = array
	}
	return g
}

func arrayFormats(list bin.Reader) map[gx.Attribute]bin.Reader {
	const entrySize = 16
	formats := map[gx.Attribute]bin.Reader{}
	for at := 0; list.Err() == nil; at += entrySize {
		switch attribute := gx.Attribute(list.Word(at)); {
		case attribute == gx.NoAttribute:
			return formats
		case attribute > gx.NBT:
			list.Failf(at, "the vertex attribute %d is unknown: the file is damaged", attribute)
		default:
			formats[attribute] = list.Sub(at, entrySize, "a vertex format")
		}
	}
	return nil
}

// The kinds of shape.
const (
	shapeBillboard    = 1
	shapeYBillboard   = 2
	shapeManyMatrices = 3
)

// How a display list stores an attribute.
const (
	storedNot = iota
	storedDirectly
	storedAsByte
	storedAsShort
)

// field is where one attribute lies in each vertex of a display list.
type field struct {
	attribute gx.Attribute
	at, size  int // a size of 0 means that the shape lacks the attribute
}

func (f field) of(vertex []byte) uint16 {
	switch f.size {
	case 0:
		return 0
	case 1:
		return uint16(vertex[f.at])
	}
	return uint16(vertex[f.at])<<8 | uint16(vertex[f.at+1])
}

// shape is a record of SHP1.
type shape struct {
	*geometry
	index    int
	record   bin.Reader
	fields   [gx.NBT + 1]field
	indexed  []field // those that refer to an array
	stride   int
	unsorted bool // its attributes are not in the order that the hardware reads
}

func (g *geometry) shape(index int) *shape {
	const recordSize = 0x28
	s := &shape{geometry: g, index: index, record: recordOf(g.chunk, index, recordSize, "shape")}
	list := tableAt(g.chunk, 0x18, "the table of attributes").From(s.record.U16(4), "a list of attributes")
	var listed [gx.NBT + 1]bool
	var last gx.Attribute
	for at := 0; list.Err() == nil && gx.Attribute(list.Word(at)) != gx.NoAttribute; at += 8 {
		attribute, storage := gx.Attribute(list.Word(at)), list.U32(at+4)
		if attribute > gx.NBT || listed[attribute] || storage > storedAsShort ||
			storage != storedNot && (storage == storedDirectly) != (attribute < gx.Position) {
			list.Failf(at, "shape %d stores attribute %d in a way that J3D does not (%d): the file is damaged", index, attribute, storage)
			break
		}
		if listed[attribute] = true; storage == storedNot {
			continue
		}
		f := field{attribute, s.stride, max(storage-1, 1)}
		s.fields[attribute], s.stride = f, s.stride+f.size
		if storage != storedDirectly {
			s.indexed = append(s.indexed, f)
		}
		if attribute == gx.NBT {
			attribute = gx.Normal
		}
		s.unsorted, last = s.unsorted || attribute < last, attribute
	}
	if s.fields[gx.Position].size == 0 {
		list.Failf(0, "shape %d has no positions: the file is damaged", index)
	}
	return s
}

// matrixSlots holds the draw matrix in each of the hardware's slots, or noMatrix.
type matrixSlots [10]uint16

const noMatrix = 0xFFFF

// walk calls visit with each command of the shape's display lists. All indices
// in its vertices are valid, and so are the slots that they use.
func (s *shape) walk(visit func(command gx.Command, vertices []byte, slots *matrixSlots)) {
	var slots matrixSlots
	for i := range slots {
		slots[i] = noMatrix
	}
	for group := 0; group < s.record.U16(2) && s.chunk.Err() == nil; group++ {
		s.loadSlots(&slots, group)
		record := tableAt(s.chunk, 0x28, "the table of display lists").Sub(8*(s.record.U16(8)+group), 8, "a display list's record")
		list := tableAt(s.chunk, 0x20, "the display lists' data").Sub(record.U32(4), record.U32(0), "a display list")
		// Any number of groups can share one list.
		if !list.Spend(0, 1+list.Len()/alignment, "the display lists") {
			return
		}
		for command, vertices := range gx.Commands(list, s.stride) {
			if vertices.Spend(0, vertices.Len()/s.stride, "the display lists") && s.valid(vertices, &slots) {
				visit(command, vertices.Data(), &slots)
			}
		}
	}
}

func (s *shape) loadSlots(slots *matrixSlots, group int) {
	record := tableAt(s.chunk, 0x24, "the table of matrix groups").Sub(8*(s.record.U16(6)+group), 8, "a matrix group")
	if s.record.U8(0) != shapeManyMatrices {
		slots[0] = uint16(record.U16(0))
		return
	}
	table := tableAt(s.chunk, 0x1C, "the matrix table")
	for slot := range min(record.U16(2), len(slots)) {
		// The other slots keep what an earlier group put there.
		if matrix := table.U16(2 * (record.U32(4) + slot)); matrix != noMatrix {
			slots[slot] = uint16(matrix)
		}
	}
}

// matrixOf returns the index of the draw matrix that moves a vertex.
func (s *shape) matrixOf(vertex []byte, slots *matrixSlots) uint16 {
	// A vertex names the first of its matrix's three rows.
	if slot := int(s.fields[gx.MatrixSlot].of(vertex)) / 3; slot < len(slots) {
		return slots[slot]
	}
	return noMatrix
}

func (s *shape) valid(vertices bin.Reader, slots *matrixSlots) bool {
	data := vertices.Data()
	for _, f := range s.indexed {
		count := s.arrays[f.attribute].Len()
		for at := 0; at < len(data); at += s.stride {
			if index := int(f.of(data[at:])); index >= count {
				vertices.Failf(at+f.at, "shape %d uses entry %d of vertex array %d, which has %d: the file is damaged", s.index, index, f.attribute, count)
				return false
			}
		}
	}
	for at := 0; at < len(data); at += s.stride {
		if matrix := int(s.matrixOf(data[at:], slots)); matrix >= len(s.matrices) || len(s.matrices[matrix].influences) == 0 {
			vertices.Failf(at, "a vertex of shape %d is bound to no joint: the file is damaged", s.index)
			return false
		}
	}
	return true
}
