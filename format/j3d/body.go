package j3d

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
)

// BCK and BCA files are built alike:
//
//	headers | nine records a joint | scales | rotations | translations | sounds
//
// A record points at a run of numbers in one of the three tables. Runs may be
// shared and may overlap. A body is what a file says, with every run taken out
// of its table; a placement is where the file had put it all.

// kind holds what differs between BCK and BCA.
type kind struct {
	name, magic, tag string
	recordSize       int
	keyed            bool
	wayOut           string // from a table that overflows
}

var (
	bckKind = &kind{"BCK", "J3D1bck1", "ANK1", 6, true, "use fewer keys (a larger tolerance or a lower frame rate), or split the clip"}
	bcaKind = &kind{"BCA", "J3D1bca1", "ANF1", 4, false, "write a BCK, lower the frame rate, or split the clip"}
)

// The fields of an animation's two headers, from the start of the file.
const (
	atFileSize   = 0x08
	atChunkCount = 0x0C
	atSignature  = 0x10
	atSounds     = 0x1C
	atTag        = 0x20
	atChunkSize  = 0x24
	atLoop       = 0x28
	atShift      = 0x29
	atFrames     = 0x2A
	atJoints     = 0x2C
	atCounts     = 0x2E
	atOffsets    = 0x34
	headersSize  = 0x44
)

// The parts of a joint's transform, each with a table of its own.
const (
	scalePart = iota
	rotationPart
	translationPart
)

var parts = [3]struct {
	name    string
	width   int // bytes in a number
	neutral []byte
}{
	{"scale", 4, appendFloat(nil, 1)},
	{"rotation", 2, appendAngle(nil, 0)},
	{"translation", 4, appendFloat(nil, 0)},
}

// Tracks are numbered as their records lie: by joint, then axis, then part.
const tracksPerJoint = 9

func partOf(track int) int { return track % 3 }
func axisOf(track int) int { return track / 3 % 3 }

func trackName(track int) string {
	return fmt.Sprintf("joint %d, %s.%c", track/tracksPerJoint, parts[partOf(track)].name, "xyz"[axisOf(track)])
}

type body struct {
	kind   *kind
	loop   anim.Loop
	shift  uint8
	frames int
	runs   []run
	sounds []byte // with their header; nil for none
}

// run is one track as a file stores it.
type run struct {
	data  []byte
	count int32  // of keys or values
	mode  uint16 // 0 for one tangent a key, else two
}

// keySize returns the numbers in one key of a track that has several.
func keySize(mode uint16) int { return 3 + int(min(mode, 1)) }

// runPool hands out room for runs in few allocations.
type runPool []byte

func (p *runPool) room(size int) []byte {
	if len(*p) < size {
		*p = make([]byte, max(size, 8<<10))
	}
	return take((*[]byte)(p), size)[:0]
}

func (b *body) joints() int { return len(b.runs) / tracksPerJoint }

// counts returns the keys or values in all tracks of floats, and of angles.
func (b *body) counts() (floats, angles int) {
	for i := 0; i < len(b.runs); i += 3 {
		floats += int(b.runs[i+scalePart].count + b.runs[i+translationPart].count)
		angles += int(b.runs[i+rotationPart].count)
	}
	return floats, angles
}

func (b *body) equal(o *body) bool {
	return b.loop == o.loop && b.shift == o.shift && b.frames == o.frames && bytes.Equal(b.sounds, o.sounds) &&
		slices.EqualFunc(b.runs, o.runs, func(x, y run) bool {
			return x.count == y.count && x.mode == y.mode && bytes.Equal(x.data, y.data)
		})
}

// decodeBody reads an animation, and works out the layout that gives its bytes back.
func decodeBody(k *kind, data []byte) (*body, layout, error) {
	b, p, err := parseBody(k, data)
	if err != nil {
		return nil, layout{}, err
	}
	var l layout
	if signature := string(data[atSignature:atSounds]); signature != usualSignature {
		l.signature = signature
	}
	if b.sounds != nil {
		l.emptySounds = len(b.sounds) == soundHeaderSize
		if mark := string(b.sounds[2:soundHeaderSize]); mark != usualSoundMark {
			l.soundMark = mark
		}
	}
	if written := p.write(b, &l, len(data)); written != nil {
		p.patches, l.placement = differences(written, data), p
	}
	return b, l, nil
}

// parseBody reads an animation. The runs are windows on data.
func parseBody(k *kind, data []byte) (*body, *placement, error) {
	r := bin.BigEndian(data)
	if !r.Is(0, k.magic) || isLittleEndian(data) {
		refuse(r, "a "+k.name+" animation")
	}
	if r.Sub(0, headersSize, "the header"); !r.Is(atTag, k.tag) {
		r.Failf(atTag, "the chunk %s is missing: the file is damaged", k.tag)
	}
	b := &body{kind: k, loop: anim.Loop(r.U8(atLoop)), frames: r.S16(atFrames)}
	if k.keyed {
		b.shift = uint8(r.U8(atShift))
	}
	if b.frames < 0 {
		r.Failf(atFrames, "the duration is %d frames: the file is damaged, or longer than the %d that a %s holds", b.frames, maxFrames, k.name)
	}
	if joints := r.U16(atJoints); joints > limit.Joints {
		r.Failf(atJoints, "the clip has %d joints; the limit is %d", joints, limit.Joints)
	}
	p := &placement{length: len(data)}
	for i := range soundSection {
		p.offsets[i] = fileHeaderSize + r.U32(atOffsets+4*i)
	}
	b.parseRuns(r, p)
	if k.keyed {
		p.offsets[soundSection], b.sounds = findSounds(r)
	}
	p.sizes = b.sizes(p.starts)
	return b, p, r.Err()
}

func (b *body) parseRuns(r bin.Reader, p *placement) {
	size, data := b.kind.recordSize, r.Data()
	records, n := r.Table(p.offsets[recordSection], tracksPerJoint*r.U16(atJoints), size, "the table of tracks")
	b.runs, p.starts = make([]run, n), make([]uint16, n)
	total := 0
	for i := range b.runs {
		record, run := records.Data()[i*size:], &b.runs[i]
		numbers := int(binary.BigEndian.Uint16(record))
		run.count, p.starts[i] = int32(numbers), binary.BigEndian.Uint16(record[2:])
		total += numbers
		if b.kind.keyed {
			if run.mode = binary.BigEndian.Uint16(record[4:]); numbers > 1 {
				numbers *= keySize(run.mode)
			}
			if run.mode != 0 {
				p.setMode(i, run.mode)
			}
		}
		if numbers == 0 {
			continue
		}
		width := parts[partOf(i)].width
		at := p.offsets[tableSection+partOf(i)] + width*int(p.starts[i])
		if !r.Has(at, width*numbers) {
			records.Failf(i*size, "%s runs past the end of the file: the file is cut off or damaged", trackName(i))
			return
		}
		run.data = data[at : at+width*numbers]
	}
	records.Spend(0, total, "the tracks")
}
