package compress

import (
	"encoding/binary"
	"iter"
)

const (
	yaz0HeaderSize = 16
	yaz0Long       = 18 // from this length on, a copy takes a third byte
	yaz0Longest    = yaz0Long + 0xFF
	yaz0Growth     = yaz0Longest / 3
)

// yaz0Items yields the items that Nintendo's compressor chooses, each with its
// place in the data. A literal has the length 0.
func yaz0Items(data []byte) iter.Seq2[int, match] {
	return func(yield func(int, match) bool) {
		f := newFinder(data, 1, yaz0Longest)
		defer f.release()
		for at := 0; at < len(data); {
			m := f.farthest(at, minMatch)
			if m.length > 0 {
				if next := f.farthest(at+1, m.length+2); next.length > 0 {
					if !yield(at, match{}) {
						return
					}
					at, m = at+1, next
				}
			}
			if !yield(at, m) {
				return
			}
			at += max(m.length, 1)
		}
	}
}

// appendYaz0Copy appends the two bytes that every copy has.
func appendYaz0Copy(data []byte, m match) []byte {
	code := m.distance - 1
	if m.length < yaz0Long {
		code |= (m.length - 2) << 12
	}
	return append(data, byte(code>>8), byte(code))
}

func encodeYaz0(data []byte) []byte {
	g := groups{data: make([]byte, yaz0HeaderSize, packedBound(len(data)))}
	copy(g.data, "Yaz0")
	binary.BigEndian.PutUint32(g.data[4:], uint32(len(data)))
	for at, m := range yaz0Items(data) {
		g.flag(m.length == 0)
		if m.length == 0 {
			g.data = append(g.data, data[at])
			continue
		}
		g.data = appendYaz0Copy(g.data, m)
		if m.length >= yaz0Long {
			g.data = append(g.data, byte(m.length-yaz0Long))
		}
	}
	// Nintendo's compressor opens the next group as soon as one is full.
	if g.bit == 0 {
		g.data = append(g.data, 0)
	}
	return g.data
}

func encodeYay0(data []byte) []byte {
	var flags groups
	var copies, literals []byte
	for at, m := range yaz0Items(data) {
		flags.flag(m.length == 0)
		if m.length == 0 {
			literals = append(literals, data[at])
			continue
		}
		copies = appendYaz0Copy(copies, m)
		if m.length >= yaz0Long {
			literals = append(literals, byte(m.length-yaz0Long))
		}
	}
	return joinYay0(len(data), flags.data, copies, literals)
}

func joinYay0(size int, flags, copies, literals []byte) []byte {
	copiesAt := yaz0HeaderSize + (len(flags)+3)&^3
	literalsAt := copiesAt + len(copies)
	file := make([]byte, literalsAt+len(literals))
	copy(file, "Yay0")
	binary.BigEndian.PutUint32(file[4:], uint32(size))
	binary.BigEndian.PutUint32(file[8:], uint32(copiesAt))
	binary.BigEndian.PutUint32(file[12:], uint32(literalsAt))
	copy(file[yaz0HeaderSize:], flags)
	copy(file[copiesAt:], copies)
	copy(file[literalsAt:], literals)
	return file
}

func (s stream) unpackYay0() ([]byte, error) {
	src, dst := s.data, make([]byte, s.size)
	copies, literals := uint64(binary.BigEndian.Uint32(src[8:])), uint64(binary.BigEndian.Uint32(src[12:]))
	end := uint64(len(src))
	for item, done := 0, 0; done < len(dst); item++ {
		flagsAt := s.start + item>>3
		if flagsAt >= len(src) {
			return nil, s.endsEarly(done)
		}
		if src[flagsAt]<<(item&7) >= 0x80 {
			if literals >= end {
				return nil, s.endsEarly(done)
			}
			dst[done] = src[literals]
			done, literals = done+1, literals+1
			continue
		}
		if copies+2 > end {
			return nil, s.endsEarly(done)
		}
		code := int(binary.BigEndian.Uint16(src[copies:]))
		length, distance := code>>12+2, code&0xFFF+1
		if code>>12 == 0 {
			if literals >= end {
				return nil, s.endsEarly(done)
			}
			length = int(src[literals]) + yaz0Long
			literals++
		}
		if distance > done {
			return nil, s.reachesBack(int(copies))
		}
		repeat(dst[:min(done+length, len(dst))], done, distance)
		done, copies = done+length, copies+2
	}
	return dst, nil
}
