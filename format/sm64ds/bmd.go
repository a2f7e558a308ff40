package sm64ds

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
)

// BMD is one model with its skeleton, materials and textures. It refers to the
// bytes that it was decoded from, which must not change.
type BMD struct {
	data     []byte
	skeleton anim.Skeleton
	// records has each joint's place in the table of bones.
	records []int
}

// table is a count and an offset in the header.
type table struct {
	at, size int
	what     string
}

var (
	boneTable     = table{0x04, 64, "the table of bones"}
	listTable     = table{0x0C, 8, "the table of display lists"}
	textureTable  = table{0x14, 20, "the table of textures"}
	paletteTable  = table{0x1C, 16, "the table of palettes"}
	materialTable = table{0x24, 48, "the table of materials"}
	tables        = []table{boneTable, listTable, textureTable, paletteTable, materialTable}
)

// The header's other fields.
const (
	atMatrixMap   = 0x2C
	atBlends      = 0x30
	atVideoData   = 0x38
	bmdHeaderSize = 0x3C

	maxScaleShift = 18
	maxBones      = 1<<15 - 1
)

func (t table) open(r bin.Reader) (bin.Reader, int) {
	return r.Table(r.U32(t.at+4), r.U32(t.at), t.size, t.what)
}

func (t table) record(records bin.Reader, i int) bin.Reader {
	return records.Sub(i*t.size, t.size, t.what)
}

// IsBMD reports whether decompressed data has the structure of a model. The
// format has no magic number, so a file that is cut off can fail the test too;
// [DecodeBMD] says what is wrong with such a file.
func IsBMD(data []byte) bool {
	r := bin.LittleEndian(data)
	if len(data) < bmdHeaderSize || r.U32(0) > maxScaleShift || r.U32(atVideoData) > len(data) {
		return false
	}
	inside := func(at, size int) bool { return at >= bmdHeaderSize && r.Has(at, size) }
	for _, t := range tables {
		if count := r.U32(t.at); count != 0 && !inside(r.U32(t.at+4), count*t.size) {
			return false
		}
	}
	bones := r.U32(boneTable.at)
	return bones >= 1 && bones <= maxBones && inside(r.U32(atMatrixMap), 2) && r.U16(r.U32(boneTable.at+4)+8) == 0
}

// DecodeBMD reads the skeleton of a decompressed model. It takes more than
// [IsBMD] does. Damage in meshes and textures is left to [BMD.Check] and [BMD.Model].
func DecodeBMD(data []byte) (*BMD, error) {
	r := bin.LittleEndian(data)
	if shift := r.Sub(0, bmdHeaderSize, "the header").U32(0); shift > maxScaleShift {
		r.Failf(0, "the scale factor is 2 to the power of %d, and the most is %d: the file is damaged or no model", shift, maxScaleShift)
	}
	for _, t := range tables {
		_, count := t.open(r)
		r.Spend(t.at, count*t.size, "the tables")
	}
	bones, count := boneTable.open(r)
	if count < 1 || count > limit.Joints {
		r.Failf(boneTable.at, "the model has %d bones, but must have 1 to %d", count, limit.Joints)
		return nil, r.Err()
	}
	m := &BMD{data: data, records: slices.Repeat([]int{-1}, count)}
	m.skeleton.Joints, m.skeleton.Rest = make([]anim.Joint, count), make(anim.Pose, count)
	for i := 0; i < count && r.Err() == nil; i++ {
		m.readBone(boneTable.record(bones, i), i)
	}
	if r.Err() == nil {
		if err := m.skeleton.BindAtRest(); err != nil {
			bones.Failf(0, "%v: the file is damaged", err)
		}
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	return m, nil
}

// readBone puts a bone where its id says, since clips and matrices go by that.
func (m *BMD) readBone(r bin.Reader, record int) {
	id, parent := r.U32(0), -1
	if id >= len(m.records) || m.records[id] >= 0 {
		r.Failf(0, "bone %d has the id %d, which is taken or past the %d bones: the file is damaged", record, id, len(m.records))
		return
	}
	if r.S16(8) != 0 {
		if parent = id + r.S16(8); parent < 0 || parent >= len(m.records) {
			r.Failf(8, "bone %d has parent %d, but there are %d bones: the file is damaged", id, parent, len(m.records))
		}
	}
	m.records[id] = record
	m.skeleton.Joints[id] = anim.Joint{Name: m.name(r.U32(4), "bone", id), Parent: parent, Billboard: r.U8(0x3C)&1 != 0}
	t := &m.skeleton.Rest[id]
	for axis := range 3 {
		t.Scale[axis], t.Translation[axis] = fixed(r.S32(0x10+4*axis)), fixed(r.S32(0x24+4*axis))
	}
	setRotation(&t.Rotation, int32(r.S16(0x1C)), int32(r.S16(0x1E)), int32(r.S16(0x20)))
}

func fixed(v int) float64 { return float64(v) / one }

// name reads the name at an offset. The game draws without names, so one that
// cannot be read is made up of a kind and an index.
func (m *BMD) name(at int, kind string, index int) string {
	const longest = 128
	if at >= bmdHeaderSize && at < len(m.data) {
		if raw, _, ended := bytes.Cut(m.data[at:min(at+longest, len(m.data))], []byte{0}); ended && len(raw) > 0 {
			return sjis.Decode(raw)
		}
	}
	return fmt.Sprint(kind, index)
}

// Skeleton returns the model's skeleton. It can have several roots: each room
// of a stage is one.
func (m *BMD) Skeleton() anim.Skeleton {
	return anim.Skeleton{Joints: slices.Clone(m.skeleton.Joints), Rest: slices.Clone(m.skeleton.Rest)}
}
