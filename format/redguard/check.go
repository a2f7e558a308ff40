package redguard

import (
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/problem"
)

const (
	maxBrightness = 63
	// leastAgreement is the cosine past which a stored normal is not its face's.
	leastAgreement = 0.9
)

// Check reports what is odd about the model, and as severe what would break in
// the game or keep it from being written.
func (m *Model) Check() []anim.Problem {
	var found problem.List
	if err := m.validate(); err != nil {
		found.Severef("%v", err)
		return found
	}
	if len(m.Faces) == 0 {
		found.Warnf("the model has no faces")
	}
	if len(m.Frames) > maxListedFrames {
		found.Warnf("the model has %d frames, but a level can list at most %d of one file", len(m.Frames), maxListedFrames)
	}
	m.checkFaces(&found)
	if !m.layout.exact.empty() {
		e := encoder{plan: m.plan()}
		for _, check := range []func(*problem.List){e.checkHeader, e.checkFaceNormals, e.checkGroups, e.checkVertexNormals, e.checkRoom} {
			check(&found)
		}
	}
	return found
}

// tally counts the faces that have one fault, so that it takes one line.
type tally struct{ first, count int }

func (t *tally) add(face int, faulty bool) {
	if faulty {
		if t.count++; t.count == 1 {
			t.first = face
		}
	}
}

func (t tally) report(add func(format string, args ...any), fault string) {
	if t.count == 1 {
		add("face %d %s", t.first, fault)
	} else if t.count > 1 {
		add("face %d %s (%d faces in all)", t.first, fault, t.count)
	}
}

func (m *Model) checkFaces(found *problem.List) {
	var unnamed, bright, bent tally
	for i := range m.Faces {
		face := &m.Faces[i]
		_, solid := face.Material.Color()
		_, _, textured := face.Material.Texture()
		unnamed.add(i, !solid && !textured)
		bright.add(i, face.Brightness > maxBrightness)
		bent.add(i, textured && m.Version.software() && !face.planarUVs(m.Frames[0]))
	}
	unnamed.report(found.Warnf, "has a material that is neither a colour nor an image's name")
	bright.report(found.Warnf, "has a brightness above 63")
	bent.report(found.Warnf, "has texture coordinates past its third corner that this version cannot store")
}

func (f *Face) planarUVs(points [][3]int32) bool {
	for k := 3; k < len(f.Corners); k++ {
		for axis, want := range f.planeUV(points, k) {
			if off := int(f.Corners[k].UV[axis]) - int(want); off < -texelSteps || off > texelSteps {
				return false
			}
		}
	}
	return true
}

// unusual returns a block as it is stored, if it has words that are not as computed.
func (e *encoder) unusual(kind part, frame int) (stored bin.Reader, ok bool) {
	b := e.block(kind, frame)
	if b.size == 0 || e.exact.words[b.blockID] == nil {
		return stored, false
	}
	return bin.LittleEndian(e.fill(b)), true
}

func (e *encoder) checkHeader(found *problem.List) {
	if h, ok := e.unusual(partHeader, 0); ok {
		if radius := int(e.radius()); h.U32(0x0C) < radius-1 {
			found.Warnf("the radius is %d, but vertices reach %d, so the game may hide the model while it is in view", h.U32(0x0C), radius)
		}
		if corners := e.numCorners(); !e.Version.software() && (h.U32(0x18) != corners || h.U32(0x38) != corners) {
			found.Severef("the header counts %d and %d corners, but the faces have %d", h.U32(0x18), h.U32(0x38), corners)
		}
	}
	if table, ok := e.unusual(partFrameTable, 0); ok && !e.Version.software() {
		if table.U32(0) != e.at(partVertices) || table.U32(4) != e.at(partFaceNormals) {
			found.Severef("the header and the frame table disagree on where frame 0 lies")
		}
	}
}

func (e *encoder) checkFaceNormals(found *problem.List) {
	for frame, points := range e.Frames {
		stored, ok := e.unusual(partFaceNormals, frame)
		var wrong tally
		for i := 0; ok && i < len(e.Faces); i++ {
			got := unpackNormal(stored.Word(4*i), e.Version)
			if !e.coding.packsNormals(frame) {
				got = [3]int32{int32(stored.Word(12 * i)), int32(stored.Word(12*i + 4)), int32(stored.Word(12*i + 8))}
			}
			want := e.Faces[i].normal(points, e.Version)
			wrong.add(i, want != [3]int32{} && widen(got).Unit().Dot(widen(want).Unit()) < leastAgreement)
		}
		if wrong.count > 0 {
			found.Warnf("in frame %d the stored normal of face %d does not suit its vertices, so the game may light or hide it wrongly", frame, wrong.first)
			return
		}
	}
}

func (e *encoder) checkGroups(found *problem.List) {
	stored, ok := e.unusual(partFaceGroups, 0)
	if !ok {
		return
	}
	offsets, at := e.faceOffsets(), 0
	for i, group := range e.groups {
		at += e.Version.groupSize()
		for _, face := range group {
			if stored.U32(at) != offsets[face] {
				found.Severef("face group %d has face %d at offset %#x, but it lies at %#x", i, face, stored.U32(at), offsets[face])
				return
			}
			at += 6
		}
	}
}

func (e *encoder) checkVertexNormals(found *problem.List) {
	normals := e.at(partVertexNormals)
	if e.exact.missingNormals > 0 && normals == 0 {
		found.Warnf("the model has no vertex normals")
	}
	table, ok := e.unusual(partNormalTable, 0)
	for i := 0; ok && i < table.Len()/4; i++ {
		if at := table.U32(4 * i); at < normals || (at-normals)%12 != 0 || at+12 > e.size && !e.junkNormals() {
			found.Severef("entry %d of the normal index table points to offset %#x, where no normal lies", i, at)
			return
		}
	}
}

func (e *encoder) checkRoom(found *problem.List) {
	for _, b := range e.blocks {
		if b.part == partWorkArea && b.size > 0 && b.at+b.size > e.size {
			found.Severef("%s runs past the end of the file: the file is cut off or damaged", b)
			return
		}
	}
	if !e.Version.software() && len(e.exact.filler) > 0 {
		first := e.exact.filler[0]
		found.Warnf("the %d bytes at offset %#x belong to no part of the model", len(first.data), first.at)
	}
}
