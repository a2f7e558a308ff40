package redguard

import (
	"cmp"
	"fmt"
	"slices"
)

// A model file is a row of blocks that find each other by offsets. The writer
// plans their sizes and places before it fills them. The reader makes the same
// plan from the values it has read, and notes where the file departs from it.

// part is a kind of block.
type part uint8

const (
	partHeader part = iota
	partRecord
	partFrameTable
	partFaces
	partExtra
	partVertices
	partFaceNormals
	partWorkArea
	partFaceGroups
	partNormalTable
	partVertexNormals
)

const (
	headerSize = 64
	recordSize = 24
)

var partNames = []string{
	"header", "frame record", "frame table", "faces", "extra block", "vertices",
	"face normals", "work area", "face groups", "normal index table", "vertex normals",
}

type blockID struct {
	part  part
	frame int
}

func (id blockID) String() string {
	if id.part >= partVertices && id.part <= partWorkArea {
		return fmt.Sprintf("the %s of frame %d", partNames[id.part], id.frame)
	}
	return "the " + partNames[id.part]
}

type block struct {
	blockID
	at, size int
}

type plan struct {
	*Model
	coding  coding
	record  *frameRecord // only for animated models of the software edition
	groups  [][]int
	tables  int // copies of the normal index table
	shading shading
	exact   exactLayout // empty unless it fits
	blocks  []block
	index   map[blockID]int
	size    int
}

// plan lays out a valid model, as its layout record says while that fits.
func (m *Model) plan() *plan {
	if exact := m.layout.exact; !exact.empty() && exact.checksum == m.checksum() {
		if p := m.pack(exact); p.place() {
			return p
		}
	}
	return m.pack(exactLayout{})
}

// pack lays the blocks out in the usual order, without gaps.
func (m *Model) pack(exact exactLayout) *plan {
	p := &plan{Model: m, exact: exact, index: map[blockID]int{}}
	p.coding, p.record = m.chooseCoding()
	if p.record == nil {
		p.groups = m.completeGroups()
	}
	p.add(partHeader, 0, headerSize)
	switch {
	case p.record != nil:
		p.packSoftwareFrames()
	case m.Version.software():
		p.add(partVertices, 0, 12*len(m.Frames[0]))
		p.addFaces()
		p.add(partFaceNormals, 0, 12*len(m.Faces))
		p.add(partWorkArea, 0, 24*len(m.Faces))
		p.addGroups()
	default:
		p.packGlide()
	}
	return p
}

func (p *plan) packGlide() {
	p.addFaces()
	for frame := range p.Frames {
		if p.addFrame(frame); frame == 0 {
			p.add(partFrameTable, 0, p.coding.tableStride()*len(p.Frames))
		}
	}
	p.addGroups()
	p.tables = p.numNormalTables()
	p.shading = p.Model.shading(p.tables > 0)
	if p.tables > 0 {
		p.add(partNormalTable, 0, 4*len(p.shading.slots)*p.tables)
	}
	normals := p.shading.count
	if p.junkNormals() {
		normals = len(p.Frames[0])
	}
	p.add(partVertexNormals, 0, 12*max(normals-p.exact.missingNormals, 0))
}

func (p *plan) packSoftwareFrames() {
	p.add(partRecord, 0, recordSize)
	p.add(partFrameTable, 0, p.coding.tableStride()*len(p.Frames))
	p.addFaces()
	extra := len(p.record.extra)
	if extra > 0 && !p.record.extraLast {
		p.add(partExtra, 0, extra)
	}
	for frame := range p.Frames {
		p.addFrame(frame)
		p.add(partWorkArea, frame, p.coding.workSize()*len(p.Faces))
	}
	if extra > 0 && p.record.extraLast {
		p.add(partExtra, 0, extra)
	}
}

func (p *plan) add(kind part, frame, size int) {
	p.index[blockID{kind, frame}] = len(p.blocks)
	p.blocks = append(p.blocks, block{blockID{kind, frame}, p.size, size})
	p.size += size
}

func (p *plan) addFaces() {
	p.add(partFaces, 0, p.Version.faceSize()*len(p.Faces)+8*p.numCorners())
}

func (p *plan) addFrame(frame int) {
	p.add(partVertices, frame, p.coding.vertexSize(frame)*len(p.Frames[0]))
	p.add(partFaceNormals, frame, p.coding.normalSize(frame)*len(p.Faces))
}

func (p *plan) addGroups() {
	size := 0
	for _, group := range p.groups {
		size += p.Version.groupSize() + 6*len(group)
	}
	if size > 0 {
		p.add(partFaceGroups, 0, size)
	}
}

// faceSize is that of a face without its corners.
func (v Version) faceSize() int {
	if v.software() {
		return 8
	}
	return 10
}

// groupSize is that of a face group without its list.
func (v Version) groupSize() int {
	if v == V50 {
		return 30
	}
	return 18
}

// numNormalTables counts the copies of the normal index table. Models of type
// Full have one for each frame, and the others none.
func (m *Model) numNormalTables() int {
	if m.layout.normalTables != nil {
		return min(*m.layout.normalTables, len(m.Frames))
	}
	if m.FrameType == Full {
		return len(m.Frames)
	}
	return 0
}

// junkNormals reports a quirk of all the game's animated models of type Full:
// in place of vertex normals they repeat the start of the index table.
func (p *plan) junkNormals() bool { return p.tables > 1 }

// completeGroups returns face groups that suit the faces as they are now.
func (m *Model) completeGroups() [][]int {
	if len(m.FaceGroups) == 0 {
		return nil
	}
	groups, listed := make([][]int, 0, len(m.FaceGroups)), make([]bool, len(m.Faces))
	for _, group := range m.FaceGroups {
		kept := slices.DeleteFunc(slices.Clone(group), func(face int) bool { return face < 0 || face >= len(listed) })
		for _, face := range kept {
			listed[face] = true
		}
		if len(kept) > 0 || len(group) == 0 {
			groups = append(groups, kept)
		}
	}
	var rest []int
	for face, ok := range listed {
		if !ok && m.layout.partlyGrouped != len(listed) {
			rest = append(rest, face)
		}
	}
	if rest != nil {
		groups = append(groups, rest)
	}
	return groups
}

// block returns a block, or one of no size at offset 0 if the file lacks it.
func (p *plan) block(kind part, frame int) block {
	if i, ok := p.index[blockID{kind, frame}]; ok {
		return p.blocks[i]
	}
	return block{blockID: blockID{kind, frame}}
}

// place moves the blocks to where the exact layout has them, and reports
// whether that gives a sound file.
func (p *plan) place() bool {
	room := p.size
	if p.exact.size != 0 {
		p.size = p.exact.size
	}
	for _, f := range p.exact.filler {
		if room += len(f.data); f.at+len(f.data) > p.size {
			return false
		}
	}
	if p.exact.offsets != nil && len(p.exact.offsets) != len(p.blocks) {
		return false
	}
	for i, at := range p.exact.offsets {
		p.blocks[i].at = at
	}
	_, err := p.clash(p.sorted())
	return err == nil && p.size <= room && p.blocks[0].at == 0
}

// sorted returns the blocks that hold data, by offset. Work areas are the
// game's scratch space, so whatever lies in them counts as filler.
func (p *plan) sorted() []block {
	blocks := slices.DeleteFunc(slices.Clone(p.blocks), func(b block) bool { return b.size == 0 || b.part == partWorkArea })
	slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Compare(a.at, b.at) })
	return blocks
}

// clash finds a block that leaves the file or overlaps another. Frames may
// share their vertices or their normals.
func (p *plan) clash(sorted []block) (at int, err error) {
	for i, b := range sorted {
		if b.at+b.size > p.size {
			return b.at, fmt.Errorf("the file ends within %s: it is cut off or damaged", b)
		}
		if i == 0 || sorted[i-1].at+sorted[i-1].size <= b.at {
			continue
		}
		a := sorted[i-1]
		shared := a.part == b.part && a.at == b.at && a.size == b.size
		if !shared || a.part == partVertices && !slices.Equal(p.Frames[a.frame], p.Frames[b.frame]) {
			return b.at, fmt.Errorf("%s and %s overlap: the file is damaged", a, b)
		}
	}
	return 0, nil
}
