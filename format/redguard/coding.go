package redguard

import (
	"encoding/binary"
	"slices"
)

// coding is the way in which one file stores its frames. Differences are from
// one reference frame, never from the frame before. The Glide edition
// subtracts them, and the software edition adds them.
type coding struct {
	frameType FrameType
	software  bool
	reference int
	shift     int
	width     int // bytes of a difference, or 0 for whole positions
}

// maxShift lets 16-bit differences span all 32-bit positions.
const maxShift = 16

func glideCoding(t FrameType) coding {
	switch t {
	case ByteDeltas:
		return coding{frameType: t, width: 1, shift: 8}
	case Deltas:
		return coding{frameType: t, width: 2}
	case CoarseDeltas:
		return coding{frameType: t, width: 2, shift: 8}
	}
	return coding{frameType: t}
}

func softwareCoding(t FrameType, record *frameRecord) coding {
	if t == Deltas && record != nil {
		return coding{frameType: t, software: true, reference: record.reference, shift: record.shift & 31, width: 2}
	}
	return coding{software: true}
}

// chooseCoding keeps the model's frame type where its frames fit it. The
// record is nil unless the file needs one.
func (m *Model) chooseCoding() (coding, *frameRecord) {
	if m.Version.software() {
		return m.chooseSoftwareCoding()
	}
	for _, t := range []FrameType{m.FrameType, Deltas} {
		if c := glideCoding(t); len(m.Frames) == 1 || t != Still && c.fits(m.Frames) {
			return c, nil
		}
	}
	return glideCoding(Positions), nil
}

func (m *Model) chooseSoftwareCoding() (coding, *frameRecord) {
	record := usualRecord(m.FrameType)
	if m.layout.record != nil {
		record = *m.layout.record
	} else if len(m.Frames) == 1 {
		return softwareCoding(Full, nil), nil
	}
	if m.FrameType == Deltas && record.reference >= len(m.Frames) {
		record.reference = 0
	}
	for next := range maxShift + 2 {
		if c := softwareCoding(m.FrameType, &record); c.fits(m.Frames) {
			if record.flags == packedFlags || record.flags == fullFlags {
				record.flags = usualRecord(m.FrameType).flags
			}
			return c, &record
		}
		record.shift = next
	}
	record.flags, record.shift = fullFlags, 0
	return softwareCoding(Full, nil), &record
}

func usualRecord(t FrameType) frameRecord {
	if t == Deltas {
		return frameRecord{flags: packedFlags}
	}
	return frameRecord{flags: fullFlags}
}

func (c coding) whole(frame int) bool { return c.width == 0 || frame == c.reference }

func (c coding) vertexSize(frame int) int {
	if c.whole(frame) {
		return 12
	}
	return 3 * c.width
}

func (c coding) packsNormals(frame int) bool {
	return c.frameType != Full && (c.software || frame > 0)
}

func (c coding) normalSize(frame int) int {
	if c.packsNormals(frame) {
		return 4
	}
	return 12
}

func (c coding) workSize() int {
	if c.frameType == Deltas {
		return 12
	}
	return 24
}

func (c coding) tableStride() int {
	if c.software && c.frameType == Deltas {
		return 12
	}
	return 16
}

// step is what a stored difference of 1 adds to the reference.
func (c coding) step() int32 {
	if c.software {
		return 1 << c.shift
	}
	return -1 << c.shift
}

// difference returns what is stored for a position, cut to its width.
func (c coding) difference(position, reference int32) int32 {
	d := reference - position
	if c.software {
		d = -d
	}
	if d >>= c.shift; c.width == 1 {
		return int32(int8(d))
	}
	return int32(int16(d))
}

func (c coding) fits(frames [][][3]int32) bool {
	if c.width == 0 {
		return true
	}
	reference, step := frames[c.reference], c.step()
	return !slices.ContainsFunc(frames, func(frame [][3]int32) bool {
		for i := range frame {
			for axis, from := range &reference[i] {
				if from+step*c.difference(frame[i][axis], from) != frame[i][axis] {
					return true
				}
			}
		}
		return false
	})
}

// readFrame fills one of frames from its block. The reference must be read first.
func (c coding) readFrame(frames [][][3]int32, frame int, data []byte) {
	points, reference, step := frames[frame], frames[c.reference], c.step()
	for i := range points {
		for axis := range 3 {
			switch at := 3*i + axis; {
			case c.whole(frame):
				points[i][axis] = int32(binary.LittleEndian.Uint32(data[4*at:]))
			case c.width == 1:
				points[i][axis] = reference[i][axis] + step*int32(int8(data[at]))
			default:
				points[i][axis] = reference[i][axis] + step*int32(int16(binary.LittleEndian.Uint16(data[2*at:])))
			}
		}
	}
}

func (c coding) appendFrame(out []byte, frames [][][3]int32, frame int) []byte {
	points, reference := frames[frame], frames[c.reference]
	for i := range points {
		for axis, v := range &points[i] {
			switch {
			case c.whole(frame):
				out = binary.LittleEndian.AppendUint32(out, uint32(v))
			case c.width == 1:
				out = append(out, byte(c.difference(v, reference[i][axis])))
			default:
				out = binary.LittleEndian.AppendUint16(out, uint16(c.difference(v, reference[i][axis])))
			}
		}
	}
	return out
}

// newFrames makes count frames in one allocation.
func newFrames(count, vertices int) [][][3]int32 {
	frames, all := make([][][3]int32, count), make([][3]int32, count*vertices)
	for i := range frames {
		frames[i] = all[i*vertices : (i+1)*vertices : (i+1)*vertices]
	}
	return frames
}
