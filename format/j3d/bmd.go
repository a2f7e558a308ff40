package j3d

import (
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
)

// BMD is a model, from a BMD or a BDL file. Its meshes, materials and textures
// are worked out by [BMD.Model].
type BMD struct {
	// Rule is the scale rule that the file names. Some games use another.
	Rule   anim.ScaleRule
	Joints []Joint

	data   []byte
	chunks map[string]span
	draws  []draw
	loose  int // joints that the hierarchy leaves out
}

// Joint is one joint of a [BMD], in its rest pose.
type Joint struct {
	Name       string // may be empty, and need not be unique
	Parent     int    // -1 for a root
	Compensate bool   // under [anim.Maya], the parent's scale does not stretch it

	Scale       [3]float32
	Rotation    [3]int16 // about X, then Y, then Z, in 65536ths of a turn
	Translation [3]float32
}

type span struct{ at, size int }

// draw is one shape with its material, which is -1 for none.
type draw struct{ shape, material int }

// A BDL's further chunk, MDL3, only repeats the materials.
var modelChunks = []string{"INF1", "VTX1", "EVP1", "DRW1", "JNT1", "SHP1", "MAT3", "MAT2", "TEX1"}

// IsBMD reports whether data starts as a J3D BMD or BDL file does.
func IsBMD(data []byte) bool {
	return (hasMagic(data, "J3D2bmd") || hasMagic(data, "J3D2bdl")) && !isLittleEndian(data)
}

// DecodeBMD reads the skeleton of a BMD or BDL file. The result refers to data,
// which must not change afterwards. Errors are of type *anim.DataError.
func DecodeBMD(data []byte) (*BMD, error) {
	r := bin.BigEndian(data)
	if !IsBMD(data) {
		refuse(r, "a J3D model")
	}
	m := &BMD{data: data, chunks: findChunks(r)}
	m.readJoints(m.chunk(r, "JNT1"))
	m.readHierarchy(m.chunk(r, "INF1"))
	if err := r.Err(); err != nil {
		return nil, err
	}
	return m, nil
}

func findChunks(r bin.Reader) map[string]span {
	chunks := map[string]span{}
	at := fileHeaderSize
	for range r.Sub(0, fileHeaderSize, "the header").U32(atChunkCount) {
		if _, last := chunks["TEX1"]; last && at == r.Len() {
			break // tools that take MDL3 out do not all count again
		}
		header := r.Sub(at, 8, "a chunk's header")
		size := header.U32(4)
		if r.Err() != nil {
			break
		}
		tag := string(header.Data()[:4])
		if size < 8 || !r.Has(at, max(size-(alignment-1), 8)) {
			r.Failf(at, "the chunk %q (%d bytes) does not fit in the file: the file is cut off or damaged", tag, size)
			break
		}
		size = min(size, r.Len()-at) // the last padding may be missing
		if _, seen := chunks[tag]; !seen && slices.Contains(modelChunks, tag) {
			chunks[tag] = span{at, size}
		}
		at += size
	}
	return chunks
}

func (m *BMD) has(tag string) bool { return m.chunks[tag].size > 0 }

// file starts a reading of its own, whose faults do not stop any other.
func (m *BMD) file() bin.Reader { return bin.BigEndian(m.data) }

func (m *BMD) chunk(r bin.Reader, tag string) bin.Reader {
	if !m.has(tag) {
		r.Failf(atChunkCount, "the model has no %s chunk: the file is damaged", tag)
	}
	return r.Sub(m.chunks[tag].at, m.chunks[tag].size, "the "+tag+" chunk")
}

// tableAt returns the rest of a chunk from the offset that a field of its header holds.
func tableAt(chunk bin.Reader, field int, what string) bin.Reader {
	at := chunk.U32(field)
	if at == 0 {
		chunk.Failf(field, "%s is missing: the file is damaged", what)
	}
	return chunk.From(at, what)
}

// recordOf returns the record of a joint, a shape or a material. Their chunks
// all have a count, records, and a list of each item's record number.
func recordOf(chunk bin.Reader, index, size int, what string) bin.Reader {
	if count := chunk.U16(8); index >= count {
		chunk.Failf(8, "%s %d is used, but there are only %d: the file is damaged", what, index, count)
	}
	if numbers := chunk.U32(0x10); numbers != 0 {
		index = chunk.U16(numbers + 2*index)
	}
	return tableAt(chunk, 0x0C, "a table of records").Sub(index*size, size, "a record")
}

// nameOf returns an entry of the name table that a field points at, or "" if there is none.
func nameOf(chunk bin.Reader, field, index int) string {
	at := chunk.U32(field)
	if at == 0 || index >= chunk.U16(at) {
		return ""
	}
	return sjis.Decode(chunk.CString(at+chunk.U16(at+6+4*index), limit.J3DName, "a name"))
}

func (m *BMD) readJoints(chunk bin.Reader) {
	const recordSize = 0x40
	count := chunk.U16(8)
	if count > limit.Joints {
		chunk.Failf(8, "the model has %d joints; the limit is %d", count, limit.Joints)
	}
	for j := 0; j < count && chunk.Err() == nil; j++ {
		r := recordOf(chunk, j, recordSize, "joint")
		joint := Joint{Name: nameOf(chunk, 0x14, j), Parent: -1, Compensate: r.U8(2) == 1}
		for axis := range 3 {
			joint.Scale[axis] = r.F32(0x04 + 4*axis)
			joint.Rotation[axis] = int16(r.S16(0x10 + 2*axis))
			joint.Translation[axis] = r.F32(0x18 + 4*axis)
		}
		if !allFinite(joint.Scale[:]...) || !allFinite(joint.Translation[:]...) {
			r.Failf(0, "the rest pose of joint %d is NaN or infinite: the file is damaged", j)
		}
		m.Joints = append(m.Joints, joint)
	}
}

// The entries of the hierarchy.
const (
	entryEnd      = 0x00
	entryOpen     = 0x01
	entryClose    = 0x02
	entryJoint    = 0x10
	entryMaterial = 0x11
	entryShape    = 0x12
)

func (m *BMD) readHierarchy(chunk bin.Reader) {
	if m.Rule = anim.ScaleRule(chunk.U16(8) & 0xF); m.Rule > anim.Maya {
		chunk.Failf(8, "the scale rule %d is unknown: the file is damaged", m.Rule)
	}
	list := tableAt(chunk, 0x14, "the hierarchy")
	parent, current, material := -1, -1, -1
	var stack []int
	m.loose = len(m.Joints)
	placed, drawn := make([]bool, len(m.Joints)), map[int]bool{}
	for at := 0; list.Spend(at, 1, "the hierarchy's entries"); at += 4 {
		switch entry, index := list.U16(at), list.U16(at+2); {
		case entry == entryEnd:
			return
		case entry == entryOpen:
			stack, parent = append(stack, parent), current
		case entry == entryClose && len(stack) > 0:
			current, parent, stack = parent, stack[len(stack)-1], stack[:len(stack)-1]
		case entry == entryClose:
			return // the games' recursion ends here too
		case entry == entryJoint && index >= len(m.Joints):
			list.Failf(at, "the hierarchy has joint %d, but there are only %d: the file is damaged", index, len(m.Joints))
		case entry == entryJoint && placed[index]:
			list.Failf(at, "the hierarchy has joint %d twice: the file is damaged", index)
		case entry == entryJoint:
			m.Joints[index].Parent, placed[index], current = parent, true, index
			m.loose--
		case entry == entryMaterial:
			material = index
		case entry != entryShape:
			list.Failf(at, "the hierarchy has an entry of the unknown kind %#x: the file is damaged", entry)
		case !drawn[index]:
			m.draws, drawn[index] = append(m.draws, draw{index, material}), true
		}
	}
}
