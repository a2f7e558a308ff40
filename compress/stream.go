package compress

import (
	"encoding/binary"
	"math/bits"

	"github.com/animkit/animkit/internal/limit"
)

// Yaz0, Yay0, LZ10 and LZ11 are one idea. The output is a run of items, and a
// flag bit tells the kind of each: a literal byte, or a copy of earlier output.
//
//	abcabcabcx  ->  a  b  c  (6 bytes from 3 back)  x
//
// They differ in how a copy is spelt and in where the flags stand.
const (
	window   = 4096 // the farthest that a copy reaches back
	minMatch = 3
	// slack is spare room after the output, so that it can be written a word at a time.
	slack = 16
)

// stream is a compressed file whose header has been read.
type stream struct {
	data   []byte
	method Method // Yaz0, Yay0, LZ10 or LZ11
	start  int    // of the first flags
	size   int    // unpacked
}

func readHeader(data []byte, m Method) (stream, error) {
	if m != Yaz0 && m != Yay0 {
		return readLZHeader(data, m)
	}
	if len(data) < yaz0HeaderSize {
		return stream{}, faultf(len(data), "the %s header ends too early: the file is cut off", m)
	}
	return stream{data, m, yaz0HeaderSize, int(binary.BigEndian.Uint32(data[4:]))}, nil
}

// checkSize refuses an unpacked size that a file of its length cannot fill.
func (s stream) checkSize(length int64) error {
	if s.size < 0 || s.size > limit.Unpacked {
		return tooLarge(s.start)
	}
	growth := yaz0Growth
	switch s.method {
	case LZ10:
		growth = lz10Growth
	case LZ11:
		growth = lz11Growth
	}
	if packed := length - int64(s.start); int64(s.size/growth) > packed {
		return faultf(int(length), "%d bytes of %s data cannot unpack to the %d that the header gives: the file is cut off or damaged",
			packed, s.method, s.size)
	}
	return nil
}

func (s stream) endsEarly(done int) error {
	return faultf(len(s.data), "the %s data ends after %d of %d bytes: the file is cut off or damaged", s.method, done, s.size)
}

func (s stream) reachesBack(at int) error {
	return faultf(at, "the %s data copies from before its start: the file is damaged", s.method)
}

// unpack decodes the stream. It is one function because a call for each item
// would halve its speed.
func (s stream) unpack() ([]byte, error) {
	if s.method == Yay0 {
		return s.unpackYay0()
	}
	src, dst := s.data, make([]byte, s.size+slack)
	at, done := s.start, 0
	var invert byte // makes a set bit mean a copy
	if s.method == Yaz0 {
		invert = 0xFF
	}
	for done < s.size {
		if at >= len(src) {
			return nil, s.endsEarly(done)
		}
		// The bit after the eight flags marks the end of the group.
		flags := uint32(src[at]^invert)<<24 | 1<<23
		at++
		for {
			run := bits.LeadingZeros32(flags)
			if at+8 <= len(src) {
				*(*[8]byte)(dst[done:]) = *(*[8]byte)(src[at:])
			} else if n := copy(dst[done:], src[at:]); n < min(run, s.size-done) {
				return nil, s.endsEarly(done + n)
			}
			at, done = at+run, done+run
			if flags <<= uint(run+1) & 31; flags == 0 || done >= s.size {
				break
			}
			if at+2 > len(src) {
				return nil, s.endsEarly(done)
			}
			length, distance, width := int(src[at]>>4), int(src[at]&15)<<8+int(src[at+1])+1, 2
			switch {
			case s.method == LZ10:
				length += minMatch
			case s.method == LZ11:
				length, distance, width = readLZ11Copy(src[at:])
			case length > 0:
				length += 2
			case at+2 < len(src):
				length, width = int(src[at+2])+yaz0Long, 3
			default:
				width = 0
			}
			if width == 0 {
				return nil, s.endsEarly(done)
			}
			if distance > done {
				return nil, s.reachesBack(at)
			}
			at += width
			if length <= 16 && distance >= 8 {
				from, to := dst[done-distance:][:16], dst[done:][:16]
				*(*[8]byte)(to) = *(*[8]byte)(from)
				*(*[8]byte)(to[8:]) = *(*[8]byte)(from[8:])
			} else {
				repeat(dst[:min(done+length, s.size)], done, distance)
			}
			if done += length; done >= s.size {
				break
			}
		}
	}
	return dst[:s.size:s.size], nil
}

// repeat fills dst from an offset to its end with what stands distance bytes earlier.
func repeat(dst []byte, at, distance int) {
	if len(dst)-at <= 8 {
		for ; at < len(dst); at++ {
			dst[at] = dst[at-distance]
		}
		return
	}
	for from := at - distance; at < len(dst); {
		at += copy(dst[at:], dst[from:at])
	}
}

// packedBound is the most that size bytes take with their flags and any header.
func packedBound(size int) int { return yaz0HeaderSize + size + size/8 + 1 }

// groups writes items in groups of eight, each group after its flag byte.
type groups struct {
	data    []byte
	flagsAt int
	bit     byte // of the next item; 0 when the group is full
}

// flag starts an item.
func (g *groups) flag(set bool) {
	if g.bit == 0 {
		g.flagsAt, g.bit = len(g.data), 0x80
		g.data = append(g.data, 0)
	}
	if set {
		g.data[g.flagsAt] |= g.bit
	}
	g.bit >>= 1
}
