package sm64ds

import "slices"

// pool collects the samples of one part, and stores no run that it already
// holds anywhere. A clip's runs have at most four lengths, one for each step,
// so hashing every window of each length keeps the search linear.
type pool struct {
	values  []int32
	windows map[int]*windows
}

// windows indexes the runs of one length.
type windows struct {
	first map[uint64]int32 // hash to index
	read  int              // values hashed so far
	hash  uint64           // of the window that ends there
	power uint64           // hashBase to the length
}

const hashBase = 0x9E3779B97F4A7C15

// place returns the index of a run, which it appends if it is new.
func (p *pool) place(run []int32) int {
	var hash uint64
	for _, v := range run {
		hash = hash*hashBase + uint64(v)
	}
	if at, ok := p.index(len(run))[hash]; ok && slices.Equal(p.values[at:][:len(run)], run) {
		return int(at)
	}
	p.values = append(p.values, run...)
	return len(p.values) - len(run)
}

// index brings the windows of one length up to date.
func (p *pool) index(length int) map[uint64]int32 {
	w := p.windows[length]
	if w == nil {
		w = &windows{first: map[uint64]int32{}, power: 1}
		for range length {
			w.power *= hashBase
		}
		if p.windows == nil {
			p.windows = map[int]*windows{}
		}
		p.windows[length] = w
	}
	for ; w.read < len(p.values); w.read++ {
		w.hash = w.hash*hashBase + uint64(p.values[w.read])
		start := w.read + 1 - length
		if start > 0 {
			w.hash -= w.power * uint64(p.values[start-1])
		}
		if _, seen := w.first[w.hash]; start >= 0 && !seen {
			w.first[w.hash] = int32(start)
		}
	}
	return w.first
}
