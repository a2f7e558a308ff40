package redguard

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
)

// Encode writes the model. One that was decoded and not changed comes back byte
// for byte. After an edit of its vertices or faces, the normals, the radius,
// the face groups' spheres and all offsets are computed anew.
func (m *Model) Encode() ([]byte, error) {
	if err := m.validate(); err != nil {
		return nil, err
	}
	p := m.plan()
	if p.size > limit.FileSize {
		return nil, fmt.Errorf("the model would take %d MiB; the limit is %d", p.size>>20, limit.FileSize>>20)
	}
	out := make([]byte, p.size)
	for _, f := range p.exact.filler {
		copy(out[f.at:], f.data)
	}
	e := encoder{plan: p}
	for _, b := range p.sorted() {
		copy(out[b.at:], e.fill(b))
	}
	return out, nil
}

// encoder fills the blocks of a plan.
type encoder struct {
	*plan
	w bin.Writer
	// words holds the current block's derived words that are not as computed.
	// The reader sets original, to have them found rather than used.
	words    []word
	original []byte
}

// fill returns a block's bytes, which the next call overwrites.
func (e *encoder) fill(b block) []byte {
	e.w.Data, e.words = e.w.Data[:0], e.exact.words[b.blockID]
	switch b.part {
	case partHeader:
		e.header()
	case partRecord:
		e.frameRecord()
	case partFrameTable:
		e.frameTable()
	case partFaces:
		e.faces()
	case partExtra:
		e.w.Bytes(e.record.extra)
	case partVertices:
		e.w.Data = e.coding.appendFrame(e.w.Data, e.Frames, b.frame)
	case partFaceNormals:
		e.frameNormals(b.frame)
	case partFaceGroups:
		e.faceGroups()
	case partNormalTable:
		e.normalTable(b.size / 4)
	case partVertexNormals:
		e.vertexNormals(b.size / 12)
	}
	return e.w.Data
}

// derived writes a word that follows from the model's values, or that means
// nothing. Only such words can be set by a layout record.
func (e *encoder) derived(value uint32) {
	at := uint32(e.w.Len())
	if e.original != nil {
		if stored := binary.LittleEndian.Uint32(e.original[at:]); stored != value {
			e.words = append(e.words, word{at, stored})
		}
	} else {
		for ; len(e.words) > 0 && e.words[0].at <= at; e.words = e.words[1:] {
			if e.words[0].at == at {
				value = e.words[0].value
			}
		}
	}
	e.w.Data = binary.LittleEndian.AppendUint32(e.w.Data, value)
}

func (e *encoder) derivedInts(values ...int) {
	for _, v := range values {
		e.derived(uint32(v))
	}
}

func (e *encoder) at(kind part) int { return e.block(kind, 0).at }

func (e *encoder) header() {
	e.w.String(string(e.Version))
	e.w.U32(len(e.Frames[0]), len(e.Faces))
	e.derived(e.radius())
	switch {
	case e.record != nil:
		e.w.U32(len(e.Frames), e.at(partRecord))
		e.derivedInts(e.at(partWorkArea), 0, 0, 0, 0, 1, e.at(partVertices), e.at(partFaceNormals), 0)
	case e.Version.software():
		e.w.U32(0)
		e.derived(0)
		e.w.U32(e.at(partWorkArea))
		e.groupFields()
		e.derivedInts(0, 0, 0)
		e.w.U32(e.at(partVertices), e.at(partFaceNormals))
		e.derived(0)
	default:
		e.w.U32(len(e.Frames), e.at(partFrameTable))
		e.derivedInts(len(e.shading.slots))
		e.groupFields()
		e.derived(0)
		e.w.U32(e.at(partNormalTable), e.at(partVertexNormals), e.at(partVertices), e.at(partFaceNormals))
		e.derivedInts(len(e.shading.slots))
	}
	e.w.U32(e.at(partFaces))
}

func (e *encoder) groupFields() {
	if len(e.groups) == 0 {
		e.derived(0)
	} else {
		e.w.U32(e.at(partFaceGroups))
	}
	e.w.U32(len(e.groups))
}

func (e *encoder) frameRecord() {
	e.w.U32(e.at(partFrameTable))
	e.derivedInts(e.block(partFaces, 0).size, len(e.record.extra))
	flags := e.record.flags &^ packedFlag
	if e.coding.frameType == Deltas {
		flags |= packedFlag
	}
	e.w.U16(flags, e.record.reference)
	e.w.Bytes(e.record.unknown[:])
	e.w.U8(e.record.shift)
}

func (e *encoder) frameTable() {
	for frame := range e.Frames {
		vertices, normals := e.block(partVertices, frame).at, e.block(partFaceNormals, frame).at
		switch {
		case e.record != nil:
			e.w.U32(vertices, normals, e.block(partWorkArea, frame).at)
			if e.coding.frameType == Full {
				e.derived(0)
			}
		case frame == 0:
			e.derivedInts(vertices, normals, 0)
			e.w.U32(int(e.coding.frameType))
		default:
			e.w.U32(vertices, normals)
			e.derivedInts(0, 0)
		}
	}
}

func (e *encoder) faces() {
	software, stride := e.Version.software(), e.Version.vertexStride()
	for i := range e.Faces {
		face := &e.Faces[i]
		e.w.U8(len(face.Corners), int(face.Brightness))
		if software {
			material, _ := face.Material.softwareWord()
			e.w.U16(material)
		} else {
			e.w.U32(int(face.Material))
		}
		e.derived(0)
		for k, corner := range face.Corners {
			e.w.U32(corner.Vertex * stride)
			if step, _ := face.step(k); software && k >= 3 {
				e.derived(step)
			} else {
				e.w.U32(int(step))
			}
		}
	}
}

// vertexStride is what a corner stores for vertex 1.
func (v Version) vertexStride() int {
	if v.software() {
		return 12
	}
	return 1
}

func (e *encoder) frameNormals(frame int) {
	var spare []byte
	if bits := e.layout.spareBits; frame < len(bits) && len(bits[frame]) == (len(e.Faces)+3)/4 {
		spare = bits[frame]
	}
	packed := e.coding.packsNormals(frame)
	for i := range e.Faces {
		switch n := e.Faces[i].normal(e.Frames[frame], e.Version); {
		case !packed:
			e.derivedInts(int(n[0]), int(n[1]), int(n[2]))
		case spare == nil:
			e.derived(packNormal(n, e.Version))
		default:
			e.derived(packNormal(n, e.Version) | uint32(spare[i/4]>>(i%4*2))<<30)
		}
	}
}

// faceOffsets returns where each face lies in the file.
func (p *plan) faceOffsets() []int {
	offsets, at := make([]int, len(p.Faces)), p.block(partFaces, 0).at
	for i := range p.Faces {
		offsets[i] = at
		at += p.Version.faceSize() + 8*len(p.Faces[i].Corners)
	}
	return offsets
}

func (e *encoder) faceGroups() {
	offsets := e.faceOffsets()
	for _, group := range e.groups {
		s := e.sphere(group)
		e.derivedInts(int(s.centre[0]), int(s.centre[1]), int(s.centre[2]), int(s.radius))
		if e.w.U16(len(group)); e.Version == V50 {
			for _, v := range s.extent {
				e.derived(math.Float32bits(v))
			}
		}
		for _, face := range group {
			e.derivedInts(offsets[face])
			e.w.U16(4 * face)
		}
	}
}

func (e *encoder) normalTable(entries int) {
	normals, slots := e.at(partVertexNormals), e.shading.slots
	for i := range entries {
		offset := normals
		if len(slots) > 0 {
			offset += 12 * int(slots[i%len(slots)])
		}
		e.derived(uint32(offset))
	}
}

func (e *encoder) vertexNormals(count int) {
	if e.junkNormals() {
		e.normalTable(3 * count)
		return
	}
	for _, sum := range e.shading.sums(e.Faces, e.faceNormals(nil, e.Frames[0]))[:count] {
		for _, bits := range vertexNormal(sum) {
			e.derived(bits)
		}
	}
}
