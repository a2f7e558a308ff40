package redguard

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"

	"github.com/animkit/animkit/internal/bin"
)

// IsModel reports whether data starts like a 3DC or 3D file.
func IsModel(data []byte) bool {
	// Text can start with a version too, but has no zero byte in the vertex count.
	return len(data) >= 4 && slices.Contains(versions, Version(data[:4])) &&
		(len(data) < headerSize || bytes.IndexByte(data[4:headerSize], 0) >= 0)
}

// DecodeModel reads a 3DC or 3D file of any version. Its errors are [*anim.DataError].
func DecodeModel(data []byte) (*Model, error) {
	d := decoder{r: bin.LittleEndian(data), m: &Model{}, found: map[blockID]int{}}
	if !IsModel(data) {
		d.r.Failf(0, "this is no Redguard model: it starts with none of %s", versions)
	}
	for _, step := range []func(){d.header, d.faces, d.frames, d.continueUVs, d.faceGroups, d.smoothing, d.noteLayout} {
		if d.r.Err() == nil {
			step()
		}
	}
	if err := d.r.Err(); err != nil {
		return nil, err
	}
	return d.m, nil
}

type decoder struct {
	r                                bin.Reader
	m                                *Model
	numVertices, numFaces, numFrames int
	facesEnd                         int
	record                           *frameRecord
	found                            map[blockID]int // the offsets of the blocks
}

func (d *decoder) header() {
	h := d.r.Sub(0, headerSize, "the header")
	if h.Err() != nil {
		return
	}
	d.m.Version = Version(h.Data()[:4])
	d.numVertices, d.numFaces, d.numFrames = h.U32(0x04), h.U32(0x08), h.U32(0x10)
	d.found[blockID{part: partFaces}] = h.U32(0x3C)
	if d.numFrames == 0 && !d.m.Version.software() {
		h.Failf(0x10, "the model has no frames: the file is damaged")
	}
	if err := checkSize(d.numVertices, d.numFaces, max(d.numFrames, 1)); err != nil {
		h.Failf(0x04, "%v", err)
	}
}

func (d *decoder) faces() {
	at, head, stride := d.found[blockID{part: partFaces}], d.m.Version.faceSize(), d.m.Version.vertexStride()
	_, count := d.r.Table(at, d.numFaces, head+3*8, "the list of faces")
	d.m.Faces = make([]Face, count)
	for i, corners := 0, 0; i < count && d.r.Err() == nil; i++ {
		if !d.r.Has(at, head) || !d.r.Has(at, head+8*d.r.U8(at)) {
			d.r.Failf(at, "face %d runs past the end of the file: the file is cut off or damaged", i)
		} else if d.r.U8(at) < 3 {
			d.r.Failf(at, "face %d has %d corners: the file is damaged", i, d.r.U8(at))
		}
		face := Face{make([]Corner, d.r.U8(at)), Material(d.r.Word(at + 2)), uint8(d.r.U8(at + 1))}
		corners += len(face.Corners)
		if err := checkCorners(corners, max(d.numFrames, 1)); err != nil {
			d.r.Failf(at, "%v", err)
		}
		if d.m.Version.software() {
			face.Material = softwareMaterial(d.r.U16(at + 2))
		}
		at += head
		var uv [2]int32
		for k := range face.Corners {
			stored := d.r.U32(at)
			if stored%stride != 0 {
				d.r.Failf(at, "face %d has a vertex offset of %d, which is no multiple of %d", i, stored, stride)
			} else if stored/stride >= d.numVertices {
				d.r.Failf(at, "face %d uses vertex %d, but there are %d vertices", i, stored/stride, d.numVertices)
			}
			uv = [2]int32{uv[0] + int32(d.r.S16(at+4)), uv[1] + int32(d.r.S16(at+6))}
			face.Corners[k] = Corner{Vertex: stored / stride, UV: uv}
			at += 8
		}
		d.m.Faces[i] = face
	}
	d.facesEnd = at
}

// findFrames notes where each frame's blocks lie, and returns their coding.
func (d *decoder) findFrames() coding {
	if d.numFrames == 0 {
		d.numFrames = 1
		d.found[blockID{part: partWorkArea}] = d.r.U32(0x18)
		d.findBase()
		return softwareCoding(Full, nil)
	}
	var c coding
	at := d.r.U32(0x14)
	if d.m.Version.software() {
		d.found[blockID{part: partRecord}] = at
		at = d.frameRecord(d.r.Sub(at, recordSize, "the frame record"))
		c = softwareCoding(d.m.FrameType, d.record)
	}
	table, count := d.r.Table(at, d.numFrames, c.tableStride(), "the frame table")
	d.found[blockID{part: partFrameTable}] = at
	for frame := range count {
		for i, kind := range []part{partVertices, partFaceNormals, partWorkArea} {
			d.found[blockID{kind, frame}] = table.U32(frame*c.tableStride() + 4*i)
		}
	}
	if !c.software {
		d.findBase()
		d.m.FrameType = FrameType(table.Word(12))
		if count > 1 && !d.m.FrameType.holdsFrames() {
			table.Failf(12, "the model has %d frames, which frame type %d cannot store", count, d.m.FrameType)
		}
		c = glideCoding(d.m.FrameType)
	}
	return c
}

func (d *decoder) findBase() {
	d.found[blockID{part: partVertices}], d.found[blockID{part: partFaceNormals}] = d.r.U32(0x30), d.r.U32(0x34)
}

// frameRecord returns the offset of the frame table.
func (d *decoder) frameRecord(r bin.Reader) int {
	d.record = &frameRecord{flags: r.U16(0x0C) &^ packedFlag, reference: r.U16(0x0E), shift: r.U8(0x17)}
	copy(d.record.unknown[:], r.Sub(0x10, 7, "the frame record").Data())
	if r.U16(0x0C)&packedFlag != 0 {
		if d.m.FrameType = Deltas; d.record.reference >= d.numFrames {
			r.Failf(0x0E, "the reference frame is %d, but there are %d frames", d.record.reference, d.numFrames)
		}
	}
	return r.U32(0)
}

func (d *decoder) frames() {
	c := d.findFrames()
	locate := func(id blockID, size int) []byte {
		at := d.found[id]
		if size > 0 && !d.r.Has(at, size) {
			d.r.Failf(at, "%s (%d bytes) run past the end of the file: the file is cut off or damaged", id, size)
		}
		if size == 0 || d.r.Err() != nil {
			return nil
		}
		return d.r.Data()[at : at+size]
	}
	var blocks [][]byte
	for frame := 0; frame < d.numFrames && d.r.Err() == nil; frame++ {
		blocks = append(blocks, locate(blockID{partVertices, frame}, c.vertexSize(frame)*d.numVertices))
		if normals := locate(blockID{partFaceNormals, frame}, c.normalSize(frame)*d.numFaces); c.packsNormals(frame) {
			d.spareBits(frame, normals)
		}
	}
	if d.r.Err() != nil {
		return
	}
	d.m.Frames = newFrames(d.numFrames, d.numVertices)
	c.readFrame(d.m.Frames, c.reference, blocks[c.reference])
	for frame, data := range blocks {
		c.readFrame(d.m.Frames, frame, data)
	}
	if d.record != nil {
		d.extraBlock(c)
		if d.numFrames == 1 || !reflect.DeepEqual(*d.record, usualRecord(d.m.FrameType)) {
			d.m.layout.record = d.record
		}
	}
}

func (d *decoder) spareBits(frame int, normals []byte) {
	bits := make([]byte, (d.numFaces+3)/4)
	for i := range len(normals) / 4 {
		bits[i/4] |= normals[4*i+3] >> 6 << (i % 4 * 2)
	}
	if isZero(bits) {
		return
	}
	if d.m.layout.spareBits == nil {
		d.m.layout.spareBits = make([][]byte, d.numFrames)
	}
	d.m.layout.spareBits[frame] = bits
}

func isZero(data []byte) bool { return len(bytes.TrimLeft(data, "\x00")) == 0 }

// extraBlock looks for the block that has a size but no offset: after the
// faces, or else at the end of the file.
func (d *decoder) extraBlock(c coding) {
	size, next, end := d.r.U32(d.found[blockID{part: partRecord}]+8), d.r.Len(), d.facesEnd
	for id, at := range d.found {
		if at >= d.facesEnd {
			next = min(next, at)
		}
		if id.part == partFaceNormals {
			end = max(end, at+c.normalSize(id.frame)*d.numFaces)
		}
	}
	at := d.facesEnd
	if size > next-at {
		at = d.r.Len() - size
	}
	if size > 0 && (at == d.facesEnd || at >= end) && d.r.Has(at, size) {
		d.found[blockID{part: partExtra}] = at
		d.record.extra, d.record.extraLast = slices.Clone(d.r.Data()[at:at+size]), at != d.facesEnd
	}
}

// continueUVs replaces the texture coordinates that the software renderer
// ignores by those that it uses.
func (d *decoder) continueUVs() {
	for i := 0; d.m.Version.software() && i < len(d.m.Faces); i++ {
		face := &d.m.Faces[i]
		for k := 3; k < len(face.Corners); k++ {
			face.Corners[k].UV = face.planeUV(d.m.Frames[0], k)
		}
	}
}

func (d *decoder) faceGroups() {
	at, head := d.r.U32(0x1C), d.m.Version.groupSize()
	if d.record != nil || d.r.U32(0x20) == 0 {
		return
	}
	if d.numFaces > maxGroupedFaces {
		d.r.Failf(0x20, "the model has %d faces; with face groups the limit is %d", d.numFaces, maxGroupedFaces)
	}
	d.found[blockID{part: partFaceGroups}] = at
	_, count := d.r.Table(at, d.r.U32(0x20), head, "the list of face groups")
	for i := 0; i < count && d.r.Err() == nil; i++ {
		what := fmt.Sprintf("face group %d", i)
		list, faces := d.r.Table(at+head, d.r.Sub(at, head, what).U16(16), 6, what)
		group := make([]int, faces)
		for k := range group {
			stored := list.U16(6*k + 4)
			if group[k] = stored / 4; stored%4 != 0 || group[k] >= d.numFaces {
				list.Failf(6*k+4, "%s lists face %v, but there are %d faces", what, float64(stored)/4, d.numFaces)
				return
			}
		}
		d.r.Spend(at, d.m.groupRecords(group), "the face groups")
		d.m.FaceGroups = append(d.m.FaceGroups, group)
		at += head + 6*faces
	}
	if len(d.m.completeGroups()) > len(d.m.FaceGroups) {
		d.m.layout.partlyGrouped = d.numFaces
	}
}

// smoothing numbers the different normals that the corners at each vertex have.
func (d *decoder) smoothing() {
	if d.m.Version.software() {
		return
	}
	at, normals, corners := d.r.U32(0x28), d.r.U32(0x2C), d.m.numCorners()
	d.found[blockID{part: partNormalTable}], d.found[blockID{part: partVertexNormals}] = at, normals
	copies := 0
	if at != 0 {
		copies = min(max((normals-at)/max(4*corners, 1), 1), d.numFrames)
	}
	if copies != d.m.numNormalTables() {
		d.m.layout.normalTables = &copies
	}
	if copies == 0 {
		return
	}
	table, count := d.r.Table(at, corners, 4, "the normal index table")
	seen, counts, next := map[[2]int]int{}, make([]int, d.numVertices), 0
	for i := 0; next < count; i++ {
		for k := range d.m.Faces[i].Corners {
			corner := &d.m.Faces[i].Corners[k]
			key := [2]int{corner.Vertex, table.U32(4 * next)}
			if _, ok := seen[key]; !ok {
				seen[key] = counts[corner.Vertex]
				counts[corner.Vertex]++
			}
			corner.Smoothing = seen[key]
			next++
		}
	}
}
