package compress

import (
	"math/rand/v2"
	"testing"
)

// plainSearch tries every distance, from the nearest on.
func plainSearch(data []byte, at, closest, longest int) (nearest, farthest match) {
	for distance := closest; distance <= min(at, window); distance++ {
		length := 0
		for length < longest && at+length < len(data) && data[at+length] == data[at+length-distance] {
			length++
		}
		if length > max(nearest.length, minMatch-1) {
			nearest = match{length, distance}
		}
		if length >= max(farthest.length, minMatch) {
			farthest = match{length, distance}
		}
	}
	return nearest, farthest
}

func TestFinderAgreesWithAPlainSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 24 {
		data := make([]byte, []int{50, 5000, 2*blockSize + 77}[round%3])
		kinds, back := 2+rng.IntN(round+1), 0
		for i := range data {
			if rng.IntN(4+round*round) == 0 {
				back = []int{0, 0, 1, 6, window, window + 1, rng.IntN(window)}[rng.IntN(7)]
			}
			if data[i] = byte(rng.IntN(kinds)); back > 0 && back <= i {
				data[i] = data[i-back]
			}
		}
		closest, longest := 1+round%2, []int{lz10Longest, yaz0Longest, lz11Longest, lz10Longest}[round%4]
		f := newFinder(data, closest, longest)
		for at := 0; at < len(data); at += 1 + rng.IntN(1+min(at, len(data)-at, 500)) {
			nearest, farthest := plainSearch(data, at, closest, longest)
			if got := f.farthest(at, minMatch); got != farthest {
				t.Fatalf("round %d, at %d: the farthest is %v, not %v", round, at, farthest, got)
			}
			if got := f.farthest(at, max(minMatch, farthest.length)); got != farthest {
				t.Fatalf("round %d, at %d: with its length known, the farthest is %v, not %v", round, at, farthest, got)
			}
			if longest == lz10Longest && f.nearest(at) != nearest {
				t.Fatalf("round %d, at %d: the nearest is %v, not %v", round, at, nearest, f.nearest(at))
			}
		}
		f.release()
	}
}
