package redguard

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// layout holds what a file has beyond its values, where that departs from what
// the writer would do by itself.
type layout struct {
	// spareBits has bits 30 and 31 of each frame's packed normals, four faces
	// a byte. The game ignores them, and they follow no known rule.
	spareBits [][]byte
	// normalTables counts the copies of the normal index table, if not as usual.
	normalTables *int
	// partlyGrouped is the number of faces of a model whose groups leave some out.
	partlyGrouped int
	record        *frameRecord
	exact         exactLayout
}

// frameRecord describes the frames of an animated model of version 2.6 or 2.7.
type frameRecord struct {
	flags     int // bit 0, for packed frames, is not kept here
	reference int // the frame that packed frames add to
	shift     int
	unknown   [7]byte
	extra     []byte // a block of unknown meaning
	extraLast bool   // it ends the file, and does not follow the faces
}

const (
	packedFlag  = 1
	packedFlags = 0x2010
	fullFlags   = 0x4012
)

// exactLayout is the part of a layout that an edit of the geometry would leave
// stale. It counts only while the checksum is right.
type exactLayout struct {
	checksum uint32
	// words holds the derived words that are not as computed, sorted by offset.
	words          map[blockID][]word
	missingNormals int
	offsets        []int // of all blocks, in the writer's order
	size           int
	filler         []filler
}

// word is 32 bits at an offset in a block.
type word struct{ at, value uint32 }

// filler is a run of bytes that no value accounts for.
type filler struct {
	at   int
	data []byte
}

func (l *exactLayout) empty() bool {
	return len(l.words) == 0 && l.missingNormals == 0 && l.offsets == nil && l.size == 0 && l.filler == nil
}

func (l *layout) empty() bool {
	return l.spareBits == nil && l.normalTables == nil && l.partlyGrouped == 0 && l.record == nil && l.exact.empty()
}

// checksum covers all values that derived words and offsets depend on.
func (m *Model) checksum() uint32 {
	sum, buffer := uint32(0), []byte(m.Version)
	add := func(values ...int) {
		for _, v := range values {
			buffer = binary.LittleEndian.AppendUint32(buffer, uint32(v))
		}
	}
	add(int(m.FrameType), len(m.Faces), len(m.Frames), len(m.FaceGroups))
	for i := range m.Faces {
		add(len(m.Faces[i].Corners))
		for _, corner := range m.Faces[i].Corners {
			add(corner.Vertex, corner.Smoothing)
		}
	}
	for _, group := range m.FaceGroups {
		add(len(group))
		add(group...)
	}
	for _, frame := range m.Frames {
		for i := range frame {
			add(int(frame[i][0]), int(frame[i][1]), int(frame[i][2]))
		}
		sum, buffer = crc32.Update(sum, crc32.IEEETable, buffer), buffer[:0]
	}
	return sum
}

// noteLayout compares the file with what the writer would make of its values.
func (d *decoder) noteLayout() {
	var exact exactLayout
	p := d.m.pack(exact)
	normals := p.block(partVertexNormals, 0)
	normals.at = d.found[normals.blockID]
	if room := max(d.r.Len()-normals.at, 0); normals.size > 0 && (normals.at == 0 || room < normals.size) {
		if exact.missingNormals = normals.size / 12; normals.at != 0 {
			exact.missingNormals -= room / 12
		}
		p = d.m.pack(exact)
	}
	offsets, moved := make([]int, len(p.blocks)), false
	for i := range p.blocks {
		offsets[i] = d.found[p.blocks[i].blockID]
		moved = moved || offsets[i] != p.blocks[i].at
		p.blocks[i].at = offsets[i]
	}
	if moved {
		exact.offsets = offsets
	}
	if p.size != d.r.Len() {
		p.size, exact.size = d.r.Len(), d.r.Len()
	}
	sorted := p.sorted()
	if at, err := p.clash(sorted); err != nil {
		d.r.Failf(at, "%v", err)
		return
	}
	exact.words, exact.filler = p.differences(sorted, d.r.Data()), p.gaps(sorted, d.r.Data())
	// Only a table that shares normals between vertices can do with fewer.
	if exact.missingNormals > 0 && normals.at != 0 && exact.words[blockID{part: partNormalTable}] == nil {
		d.r.Failf(normals.at, "the vertex normals (%d bytes) run past the end of the file: the file is cut off or damaged", normals.size)
	}
	if !exact.empty() {
		exact.checksum = d.m.checksum()
		d.m.layout.exact = exact
	}
}

// differences finds the derived words of a file that are not as computed.
func (p *plan) differences(sorted []block, file []byte) map[blockID][]word {
	var words map[blockID][]word
	e := encoder{plan: p}
	for _, b := range sorted {
		if b.part == partVertices {
			continue
		}
		e.original = file[b.at:]
		if e.fill(b); e.words == nil {
			continue
		}
		if words == nil {
			words = map[blockID][]word{}
		}
		words[b.blockID] = e.words
	}
	return words
}

// gaps returns the bytes between the blocks, except for blank work areas.
func (p *plan) gaps(sorted []block, file []byte) []filler {
	workAreas := map[int]int{}
	for _, b := range p.blocks {
		if b.part == partWorkArea {
			workAreas[b.at] = b.size
		}
	}
	var gaps []filler
	end := 0
	for _, b := range append(sorted, block{at: len(file)}) {
		if b.at > end && (workAreas[end] != b.at-end || !isZero(file[end:b.at])) {
			gaps = append(gaps, filler{end, slices.Clone(file[end:b.at])})
		}
		end = b.at + b.size
	}
	return gaps
}
