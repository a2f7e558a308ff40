package baev

import (
	"bytes"
	"hash/crc32"
	"slices"

	"github.com/animkit/animkit/internal/limit"
)

// layout holds where a file departs from the game's way of writing. It is
// never changed once made, so archives may share one.
type layout struct {
	// shape is a checksum of the structure that the layout is for.
	shape uint32
	style style
	// keyOrder holds the hashes of a key table that is unsorted or repeats one.
	keyOrder []uint32
	// moves holds the offset of each record that does not follow the one before it.
	moves map[int]int
	// size is that of a file that goes on after its last record.
	size int
	// patches hold the bytes that no value accounts for: dead records,
	// reserved fields, and descriptors that break the writer's habit.
	patches []patch
}

type patch struct {
	at   int
	data []byte
}

// layoutOf returns what it takes to write the reader's file from the archive,
// or nil if the values are enough.
func (r *reader) layoutOf(a *Archive) *layout {
	l := &layout{style: r.style}
	if !slices.IsSortedFunc(a.Keys, byHash) || firstClash(a.Keys) > 0 {
		for _, key := range a.Keys {
			l.keyOrder = append(l.keyOrder, key.Hash)
		}
	}
	p := a.pack(a.Keys, l.style)
	for _, text := range p.pool {
		r.found = append(r.found, r.strings[text])
	}
	if l.moves = r.moves(p, false); len(l.moves) > 0 {
		if moves := r.moves(p, true); len(moves) < len(l.moves) {
			l.moves, l.style.grouped = moves, true
		}
	}
	offsets, size := l.place(p)
	if size < r.Len() {
		l.size = r.Len()
	}
	l.patches = r.differences(p.link(offsets, max(size, r.Len()))[:r.Len()])
	if l.style == gameStyle && l.keyOrder == nil && !l.pinned() {
		return nil
	}
	l.shape = l.shapeOf(a.version(), a.Keys, p)
	return l
}

// pinned reports whether the layout names offsets, so that nothing may change its size.
func (l *layout) pinned() bool { return len(l.moves) > 0 || len(l.patches) > 0 || l.size > 0 }

func (r *reader) moves(p *packed, grouped bool) map[int]int {
	moves := map[int]int{}
	p.place(grouped, func(index, next int) int {
		if p.records[index].size == 0 {
			// Rounding up must not take an empty array past the end of the file.
			if next <= r.Len() {
				return next
			}
			moves[index] = r.Len()
			return r.Len()
		}
		if r.found[index] != next {
			moves[index] = r.found[index]
		}
		return r.found[index]
	})
	return moves
}

// patchGap is the most unused bytes that one patch spans although they are right already.
const patchGap = 64

// differences returns the patches that turn written into the reader's file.
func (r *reader) differences(written []byte) []patch {
	var patches []patch
	data := r.Data()
	if bytes.Equal(data, written) {
		return nil
	}
	for start := 0; start < len(data); start++ {
		if data[start] == written[start] {
			continue
		}
		end := start + 1
		for at := end; at < min(len(data), end+patchGap); at++ {
			if data[at] != written[at] {
				end = at + 1
			} else if r.claimed[at] {
				break
			}
		}
		patches = append(patches, patch{start, slices.Clone(data[start:end])})
		start = end
	}
	return patches
}

func (l *layout) place(p *packed) (offsets []int, size int) {
	return p.place(l.style.grouped, func(index, next int) int {
		if at, moved := l.moves[index]; moved {
			return at
		}
		return next
	})
}

// shapeOf sums up what an edit must leave alone for the layout to hold: the
// version, the keys, and the kind and size of each record. Text forms store
// the result, so it must never change.
func (l *layout) shapeOf(version Version, keys []Key, p *packed) uint32 {
	records := p.records
	if !l.pinned() {
		records = records[:p.firstString()]
	}
	words := le.AppendUint32(make([]byte, 0, 4*(1+len(keys)+len(records))), uint32(version))
	for _, key := range keys {
		words = le.AppendUint32(words, key.Hash)
	}
	for _, r := range records {
		words = le.AppendUint32(words, uint32(r.size)<<4|uint32(r.part))
	}
	return crc32.ChecksumIEEE(words)
}

// arrange returns the keys in the order of the file's table, or sorted if they are no longer the same keys.
func (l *layout) arrange(a *Archive) []Key {
	sorted := a.sortedKeys()
	if l == nil || len(l.keyOrder) != len(sorted) {
		return sorted
	}
	next := make(map[uint32]int, len(sorted))
	for i, key := range slices.Backward(sorted) {
		next[key.Hash] = i
	}
	keys := make([]Key, len(sorted))
	for i, hash := range l.keyOrder {
		at, ok := next[hash]
		if !ok || at == len(sorted) || sorted[at].Hash != hash {
			return sorted
		}
		keys[i], next[hash] = sorted[at], at+1
	}
	return keys
}

// apply writes a valid archive by the layout, and returns the file with the
// reader that went over it. It returns nil if the layout does not fit.
func (l *layout) apply(a *Archive) ([]byte, *reader) {
	if l == nil {
		return nil, nil
	}
	keys := l.arrange(a)
	p := a.pack(keys, l.style)
	if l.shapeOf(a.version(), keys, p) != l.shape {
		return nil, nil
	}
	offsets, size := l.place(p)
	if size = max(size, l.size); size > limit.EventFileSize {
		return nil, nil
	}
	data := p.link(offsets, size)
	for _, patch := range l.patches {
		if patch.at+len(patch.data) > size {
			return nil, nil
		}
		copy(data[patch.at:], patch.data)
	}
	// Records that lie on top of each other cannot hold different values, and a
	// layout from a text file may be anything. Reading back catches both.
	back, r, err := parse(data)
	sameKey := func(a, b Key) bool { return a.Hash == b.Hash && slices.Equal(a.Sets, b.Sets) }
	if err != nil || back.Version != a.version() ||
		!slices.EqualFunc(back.Keys, keys, sameKey) || !slices.EqualFunc(back.Sets, a.Sets, sameSet) {
		return nil, nil
	}
	return data, r
}
