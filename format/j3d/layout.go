package j3d

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"strings"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
)

// layout is what an animation's bytes hold beyond its meaning. The zero value
// stands for a new file. Nothing changes a layout in place, so copies may share it.
type layout struct {
	signature   string // header bytes that nothing reads; "" for the usual ones
	soundMark   string // likewise in the header of the sounds
	emptySounds bool   // the header of the sounds is there even with no sound
	placement   *placement
}

var usualSignature = strings.Repeat("\xff", atSounds-atSignature)

// carriedOver returns what a new clip takes from the file that it replaces.
func (l *layout) carriedOver() layout {
	return layout{signature: l.signature, soundMark: l.soundMark, emptySounds: l.emptySounds}
}

// The sections of an animation, after its headers.
const (
	recordSection = 0
	tableSection  = 1 // and the two after it, by part
	soundSection  = 4
	sectionCount  = 5
)

// placement says where everything lies in a file.
type placement struct {
	starts  []uint16          // of each track in its table
	modes   map[int]uint16    // tangent modes other than 0, by track
	sizes   [sectionCount]int // in bytes; a table ends with the last number that a track uses
	offsets [sectionCount]int // from the start of the file
	length  int
	// patches mend the bytes that no value accounts for: odd padding, unused
	// numbers, wrong sizes. Values are written over them.
	patches []patch
}

type patch struct {
	at   int
	data []byte
}

func (p *placement) mode(track int) uint16 {
	if p == nil || len(p.modes) == 0 {
		return 0
	}
	return p.modes[track]
}

func (p *placement) setMode(track int, mode uint16) {
	if p.modes == nil {
		p.modes = map[int]uint16{}
	}
	p.modes[track] = mode
}

// sizes returns those of the sections, when the runs lie at starts.
func (b *body) sizes(starts []uint16) (sizes [sectionCount]int) {
	sizes[recordSection], sizes[soundSection] = len(b.runs)*b.kind.recordSize, len(b.sounds)
	for part := range parts {
		for i := part; i < len(b.runs); i += 3 {
			if n := len(b.runs[i].data); n > 0 {
				sizes[tableSection+part] = max(sizes[tableSection+part], int(starts[i])*parts[part].width+n)
			}
		}
	}
	return sizes
}

// inOrder lays sections out one after another, as all known writers do.
func (k *kind) inOrder(sizes [sectionCount]int) (offsets [sectionCount]int, length int) {
	length = bin.RoundUp(headersSize, alignment)
	for i, size := range sizes {
		offsets[i], length = length, bin.RoundUp(length+size, alignment)
	}
	if sizes[soundSection] == 0 {
		offsets[soundSection] = 0
	}
	// Nintendo's BCA files lack the last padding, though their size fields count it.
	if last := tableSection + translationPart; !k.keyed {
		length = offsets[last] + sizes[last]
	}
	return offsets, length
}

// reuse returns the file in its old layout, or nil if b no longer fits that.
func (p *placement) reuse(b *body, l *layout) []byte {
	if len(p.starts) != len(b.runs) || p.sizes != b.sizes(p.starts) {
		return nil
	}
	room := limit.J3DPadding
	for _, size := range p.sizes {
		room += size
	}
	for _, patch := range p.patches {
		room += len(patch.data)
	}
	// Tracks that shared a run may differ now, and a layout from text may say
	// anything. Reading the result back finds every such conflict.
	data := p.write(b, l, room)
	if back, _, err := parseBody(b.kind, data); err != nil || !b.equal(back) {
		return nil
	}
	return data
}

// write returns the file, or nil if it is longer than room or a section lies outside it.
func (p *placement) write(b *body, l *layout, room int) []byte {
	if p.length < headersSize || p.length > room {
		return nil
	}
	for i, size := range p.sizes {
		if size > 0 && p.offsets[i]+size > p.length {
			return nil
		}
	}
	w := &bin.Writer{Big: true, Data: make([]byte, p.length)}
	p.writeFiller(w)
	p.applyPatches(w.Data)
	p.writeHeaders(w, b, l)
	p.writeRuns(w.Data, b)
	if len(b.sounds) > 0 {
		w.SetU32(atSounds, p.offsets[soundSection])
		copy(w.Data[p.offsets[soundSection]:], b.sounds)
	}
	return w.Data
}

// writeFiller writes the bytes that the games do not depend on, or that only follow from the rest.
func (p *placement) writeFiller(w *bin.Writer) {
	pad := func(from int) int {
		to := bin.RoundUp(from, alignment)
		copy(w.Data[from:min(to, p.length)], padding)
		return to
	}
	chunkEnd := pad(headersSize)
	for i, size := range p.sizes[:soundSection] {
		if size > 0 {
			chunkEnd = max(chunkEnd, pad(p.offsets[i]+size))
		}
	}
	w.SetU32(atFileSize, bin.RoundUp(p.length, alignment))
	w.SetU32(atChunkCount, 1)
	w.SetU32(atSounds, noSounds)
	w.SetU32(atChunkSize, chunkEnd-fileHeaderSize)
	w.Data[atShift] = 0xFF
	for part := range parts {
		w.SetU16(atCounts+2*part, p.sizes[tableSection+part]/parts[part].width)
	}
}

func (p *placement) applyPatches(out []byte) {
	for _, patch := range p.patches {
		copy(out[min(patch.at, len(out)):], patch.data)
	}
}

func (p *placement) writeHeaders(w *bin.Writer, b *body, l *layout) {
	copy(w.Data, b.kind.magic)
	copy(w.Data[atSignature:atSounds], cmp.Or(l.signature, usualSignature))
	copy(w.Data[atTag:], b.kind.tag)
	w.Data[atLoop] = byte(b.loop)
	if b.kind.keyed {
		w.Data[atShift] = b.shift
	}
	w.SetU16(atFrames, b.frames)
	w.SetU16(atJoints, b.joints())
	for i, offset := range p.offsets[:soundSection] {
		w.SetU32(atOffsets+4*i, offset-fileHeaderSize)
	}
}

func (p *placement) writeRuns(out []byte, b *body) {
	for i := range b.runs {
		r, record := &b.runs[i], out[p.offsets[recordSection]+i*b.kind.recordSize:]
		binary.BigEndian.PutUint16(record, uint16(r.count))
		binary.BigEndian.PutUint16(record[2:], p.starts[i])
		if b.kind.keyed {
			binary.BigEndian.PutUint16(record[4:], r.mode)
		}
		if part := partOf(i); len(r.data) > 0 {
			copy(out[p.offsets[tableSection+part]+parts[part].width*int(p.starts[i]):], r.data)
		}
	}
}

// differences returns patches that turn got into want, which is as long. Near
// ones are joined, and so are all after the first few, to bound their number.
func differences(got, want []byte) []patch {
	const near, few = 8, 64
	if bytes.Equal(got, want) {
		return nil
	}
	var patches []patch
	for at := 0; at < len(want); at++ {
		if got[at] == want[at] {
			continue
		}
		end := at + 1
		for i := end; i < len(want) && (i < end+near || len(patches) == few); i++ {
			if got[i] != want[i] {
				end = i + 1
			}
		}
		patches, at = append(patches, patch{at, bytes.Clone(want[at:end])}), end
	}
	return patches
}
