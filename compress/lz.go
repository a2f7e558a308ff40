package compress

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/animkit/animkit/internal/limit"
)

const (
	lzTag    = "LZ77"
	typeLZ10 = 0x10
	typeLZ11 = 0x11

	lz10Longest = 18
	lz10Growth  = lz10Longest / 2
	lz11Medium  = 0x11  // from this length on, a copy takes three bytes
	lz11Long    = 0x111 // and from this one on, four
	lz11Longest = lz11Long + 0xFFFF
	lz11Growth  = lz11Longest / 4

	// The console's decoder stores 16 bits at a time, so the byte just before
	// the one that it is writing may not be in memory yet.
	lzNearest = 2
)

func readLZHeader(data []byte, m Method) (stream, error) {
	at := 0
	if m == LZ77 || m == LZ77LZ11 {
		at = len(lzTag)
	}
	if len(data) < at+4 {
		return stream{}, faultf(len(data), "the %s header ends too early: the file is cut off", m)
	}
	s := stream{data: data, method: LZ10, start: at + 4, size: int(binary.LittleEndian.Uint32(data[at:]) >> 8)}
	switch data[at] {
	case typeLZ10:
	case typeLZ11:
		s.method = LZ11
	default:
		return stream{}, faultf(at, "compression type %#02x after the tag \"LZ77\" is not supported (only 0x10 and 0x11 are): "+
			"unpack the file with a tool for its game", data[at])
	}
	if s.size == 0 && len(data) >= s.start+4 {
		s.size = int(binary.LittleEndian.Uint32(data[s.start:]))
		s.start += 4
	}
	return s, nil
}

// readLZ11Copy reads a copy from at least two bytes. The width is 0 if it is cut off.
func readLZ11Copy(b []byte) (length, distance, width int) {
	switch kind := int(b[0] >> 4); {
	case kind > 1:
		return kind + 1, int(b[0]&15)<<8 + int(b[1]) + 1, 2
	case len(b) < 3+kind:
		return 0, 0, 0
	case kind == 0:
		return int(b[0])<<4 + int(b[1]>>4) + lz11Medium, int(b[1]&15)<<8 + int(b[2]) + 1, 3
	}
	return int(b[0]&15)<<12 + int(b[1])<<4 + int(b[2]>>4) + lz11Long, int(b[2]&15)<<8 + int(b[3]) + 1, 4
}

// measure follows an LZ10 or LZ11 stream without unpacking it, and returns where it ends.
func (s stream) measure() (int, error) {
	src, at := s.data, s.start
	var flags byte
	for item, done := 0, 0; done < s.size; item, flags = item+1, flags<<1 {
		if item&7 == 0 && at < len(src) {
			flags = src[at]
			at++
		}
		length, distance, width := 1, 0, 1
		switch {
		case flags < 0x80:
		case at+2 > len(src):
			width = 0
		case s.method == LZ10:
			length, distance, width = int(src[at]>>4)+minMatch, int(src[at]&15)<<8+int(src[at+1])+1, 2
		default:
			length, distance, width = readLZ11Copy(src[at:])
		}
		if width == 0 || at >= len(src) {
			return 0, s.endsEarly(done)
		}
		if distance > done {
			return 0, s.reachesBack(at)
		}
		at, done = at+width, done+length
	}
	return at, nil
}

// innerTags start the files that games put in LZ10 and LZ11.
var innerTags = []string{
	"NARC", "BCA0", "BMD0", "BTX0", "BTA0", "BTP0", "BMA0", "BVA0",
	"J3D1", "J3D2", "RARC", "U\xAA8-", "SARC", "BFFH", "OARC", lzTag, "Yaz0", "Yay0",
}

// showsTag reports whether a bare stream starts with four literals that spell a known tag.
func showsTag(data []byte) bool {
	return len(data) >= 9 && data[4]>>4 == 0 && slices.Contains(innerTags, string(data[5:9]))
}

// isWholeStream reports whether a file is one sound bare stream and its padding.
func isWholeStream(data []byte, m Method) bool {
	// A Super Mario 64 DS clip starts with its number of bones, which can be 16
	// or 17, then a loop flag and the offset 0x18. One that is mostly zeros also
	// passes for a stream of literals.
	if len(data) >= 12 && data[1] == 0 && data[4] <= 1 && string(data[5:12]) == "\x00\x00\x00\x18\x00\x00\x00" {
		return false
	}
	s, err := readLZHeader(data, m)
	if err != nil || s.size < 0 || s.size > limit.Unpacked {
		return false
	}
	if s.size == 0 {
		return len(data) == 8
	}
	end, err := s.measure()
	if err != nil {
		return false
	}
	rest := data[end:]
	return len(rest) < 4 || len(rest) < 32 && len(bytes.Trim(rest, "\x00\xFF")) == 0
}

// encodeLZ takes the longest match at each place. Of equal ones, the LZ10
// compressor of Super Mario 64 DS takes the nearest, and Nintendo's LZ11
// compressor the farthest.
func encodeLZ(data []byte, m Method) []byte {
	g := groups{data: make([]byte, 0, packedBound(len(data)))}
	if m == LZ77 || m == LZ77LZ11 {
		g.data = append(g.data, lzTag...)
	}
	kind, longest := uint32(typeLZ10), lz10Longest
	if m == LZ11 || m == LZ77LZ11 {
		kind, longest = typeLZ11, lz11Longest
	}
	g.data = appendLZHeader(g.data, kind, len(data))
	f := newFinder(data, lzNearest, longest)
	defer f.release()
	for at := 0; at < len(data); {
		var found match
		if kind == typeLZ10 {
			found = f.nearest(at)
		} else {
			found = f.farthest(at, minMatch)
		}
		g.flag(found.length > 0)
		if found.length == 0 {
			g.data = append(g.data, data[at])
		} else {
			g.data = appendLZCopy(g.data, kind, found)
		}
		at += max(found.length, 1)
	}
	return g.data
}

func appendLZHeader(data []byte, kind uint32, size int) []byte {
	if size > 0 && size < 1<<24 {
		return binary.LittleEndian.AppendUint32(data, kind|uint32(size)<<8)
	}
	return binary.LittleEndian.AppendUint64(data, uint64(kind)|uint64(size)<<32)
}

func appendLZCopy(data []byte, kind uint32, m match) []byte {
	code := m.distance - 1
	switch {
	case kind == typeLZ10:
		code |= (m.length - minMatch) << 12
	case m.length < lz11Medium:
		code |= (m.length - 1) << 12
	case m.length < lz11Long:
		code |= (m.length - lz11Medium) << 12
		data = append(data, byte(code>>16))
	default:
		code |= 1<<28 | (m.length-lz11Long)<<12
		data = append(data, byte(code>>24), byte(code>>16))
	}
	return append(data, byte(code>>8), byte(code))
}
