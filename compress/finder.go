package compress

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

// To give the games' own bytes, the search for a match must be exhaustive: it
// cannot give up after a few candidates, as gzip does. Two things keep it fast.
//
// The places of a block of data are sorted into buckets by the three bytes that
// start there, so the candidates for a match lie side by side, in order.
//
// And a match that beats the best so far contains every triple of that length,
// also the one that ends in the byte where the best one failed:
//
//	wanted   0 0 0 0 0 7 3
//	best     0 0 0 0 0 1
//	               0 0 7     is far rarer than 0 0 0
//
// So the search moves to that triple's bucket whenever it has fewer places left.
const (
	blockSize = 1 << 15
	hashBits  = 14
	// lookAhead is how far a block reaches past the last place searched from it.
	lookAhead = 512
)

type match struct{ length, distance int }

// finder finds matches at places that never decrease.
type finder struct {
	data            []byte
	closest         int // the least distance
	longest         int
	base, end, last int // the block's places are base to end; it serves searches before last
	shift           uint

	places [blockSize]uint16     // from base, by bucket and then in order
	rank   [blockSize]uint16     // the index of each place in places
	first  [1 << hashBits]uint16 // each bucket's first index that may still be in the window
}

var finders = sync.Pool{New: func() any { return new(finder) }}

func newFinder(data []byte, closest, longest int) *finder {
	f := finders.Get().(*finder)
	f.data, f.closest, f.longest, f.last = data, closest, longest, 0
	// A small file is not worth clearing a large table for.
	f.shift = uint(32 - min(hashBits, bits.Len(uint(len(data)))+1))
	return f
}

func (f *finder) release() {
	f.data = nil
	finders.Put(f)
}

func hashTriple(triple uint32, shift uint) uint32 {
	return triple << 8 * 0x9E3779B1 >> (shift & 31) % (1 << hashBits)
}

// index sorts the block that serves searches from a place on.
func (f *finder) index(at int) {
	f.base = max(at-window, 0)
	f.end = min(f.base+blockSize, len(f.data)-minMatch+1)
	if f.last = f.end; f.end-f.base == blockSize {
		f.last -= lookAhead
	}
	block := f.data[f.base : f.end+minMatch-1]
	ends, hashes := f.first[:1<<(32-f.shift)], f.rank[:f.end-f.base]
	clear(ends)
	triple := uint32(block[0])<<8 | uint32(block[1])
	for i, b := range block[2:][:len(hashes)] {
		triple = triple<<8 | uint32(b)
		h := hashTriple(triple, f.shift)
		hashes[i] = uint16(h)
		f.first[h]++
	}
	var sum uint16
	for h, count := range ends {
		sum += count
		ends[h] = sum
	}
	for i := len(hashes) - 1; i >= 0; i-- {
		h := hashes[i] % (1 << hashBits)
		rank := f.first[h] - 1
		f.first[h], f.places[rank%blockSize], f.rank[i] = rank, uint16(i), rank
	}
}

// bucket returns the earlier places, from oldest on, that may hold the triple
// at a place. Oldest must never decrease.
func (f *finder) bucket(at, oldest int) []uint16 {
	b := f.data[at : at+minMatch]
	h := hashTriple(uint32(b[0])<<16|uint32(b[1])<<8|uint32(b[2]), f.shift)
	first := f.first[h]
	for int(f.places[first%blockSize])+f.base < oldest {
		first++
	}
	f.first[h] = first
	return f.places[first:f.rank[(at-f.base)%blockSize]]
}

// start returns the length that a match at a place can have at most, and its
// candidates, of which there are none if that length is below least.
func (f *finder) start(at, least int) (int, []uint16) {
	longest := min(f.longest, len(f.data)-at)
	if longest < least {
		return 0, nil
	}
	if at >= f.last {
		f.index(at)
	}
	return longest, f.bucket(at, at-window)
}

// farthest returns the longest match of at least a length, and of equal ones the farthest.
func (f *finder) farthest(at, least int) match {
	longest, candidates := f.start(at, least)
	var best match
	// The candidates are places of the triple at+offset, and matches before next are done with.
	offset, tried, next := 0, 0, max(at-window, 0)
	for len(candidates) > 0 {
		if tail := least - minMatch; tail > tried && len(candidates) > 4 && at+tail < f.end {
			tried = tail
			other := f.bucket(at+tail, at-window)
			if other = other[f.before(other, next+tail):]; len(other) < len(candidates) {
				candidates, offset = other, tail
			}
		}
		i := f.scanUp(candidates, at, offset, least)
		if i < 0 {
			break
		}
		from := f.base + int(candidates[i]) - offset
		if at-from < f.closest {
			break
		}
		if length := commonLength(f.data[from:], f.data[at:at+longest]); length >= least {
			if best, least = (match{length, at - from}), length+1; length == longest {
				break
			}
		}
		candidates, next = candidates[i+1:], from+1
	}
	return best
}

// nearest returns the longest match, and of equal ones the nearest.
func (f *finder) nearest(at int) match {
	longest, candidates := f.start(at, minMatch)
	var best match
	offset, least := 0, minMatch
	for len(candidates) > 0 {
		i := f.scanDown(candidates, at, offset, least)
		if i < 0 {
			break
		}
		from := f.base + int(candidates[i]) - offset
		candidates = candidates[:i]
		length := commonLength(f.data[from:], f.data[at:at+longest])
		if length < least || at-from < f.closest {
			continue
		}
		if best, least = (match{length, at - from}), length+1; length == longest {
			break
		}
		if tail := least - minMatch; len(candidates) > 4 {
			other := f.bucket(at+tail, at-window)
			other = other[:f.before(other, from+tail)]
			if other = other[f.before(other, max(at-window, 0)+tail):]; len(other) < len(candidates) {
				candidates, offset = other, tail
			}
		}
	}
	return best
}

// before counts the places that lie before one.
func (f *finder) before(places []uint16, place int) int {
	low, high := 0, len(places)
	if high == 0 || f.base+int(places[0]) >= place {
		return 0
	}
	for low < high {
		if middle := (low + high) >> 1; f.base+int(places[middle]) < place {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// scanUp returns the first candidate that agrees in the last bytes of a match
// of the least length, or -1. Any candidate will do for three bytes.
func (f *finder) scanUp(candidates []uint16, at, offset, least int) int {
	if least == minMatch {
		return 0
	}
	data, shift := f.data, f.base-offset+least
	if least >= 8 {
		want := binary.LittleEndian.Uint64(data[at+least-8:])
		for i, place := range candidates {
			if end := int(place) + shift; binary.LittleEndian.Uint64(data[end-8:end]) == want {
				return i
			}
		}
		return -1
	}
	want := binary.LittleEndian.Uint32(data[at+least-4:])
	for i, place := range candidates {
		if end := int(place) + shift; binary.LittleEndian.Uint32(data[end-4:end]) == want {
			return i
		}
	}
	return -1
}

// scanDown is scanUp from the other end, for the short matches of LZ10.
func (f *finder) scanDown(candidates []uint16, at, offset, least int) int {
	if least == minMatch {
		return len(candidates) - 1
	}
	data, shift := f.data, f.base-offset+least-4
	want := binary.LittleEndian.Uint32(data[at+least-4:])
	for i := len(candidates) - 1; i >= 0; i-- {
		if from := int(candidates[i]) + shift; binary.LittleEndian.Uint32(data[from:from+4]) == want {
			return i
		}
	}
	return -1
}

// commonLength counts the bytes at the start of wanted that earlier, which is longer, has too.
func commonLength(earlier, wanted []byte) int {
	n := 0
	for ; n+8 <= len(wanted); n += 8 {
		if diff := binary.LittleEndian.Uint64(earlier[n:]) ^ binary.LittleEndian.Uint64(wanted[n:]); diff != 0 {
			return n + bits.TrailingZeros64(diff)/8
		}
	}
	for n < len(wanted) && earlier[n] == wanted[n] {
		n++
	}
	return n
}
