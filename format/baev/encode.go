package baev

import (
	"cmp"
	"errors"
	"slices"

	"github.com/animkit/animkit/internal/limit"
)

// Encode returns the uncompressed file. A decoded archive comes back byte for
// byte, faults included (see [Archive.Repair]), and a changed number changes
// only its own bytes. A new archive, or one in which anything was added,
// removed or renamed, gets the layout of the game's own files.
func (a *Archive) Encode() ([]byte, error) {
	if err := a.validate(); err != nil {
		return nil, err
	}
	if data, _ := a.layout.apply(a); data != nil {
		return data, nil
	}
	keys := a.sortedKeys()
	if i := firstClash(keys); i > 0 {
		return nil, errors.New(clash(keys[i-1], keys[i]) + "; rename or remove one")
	}
	p := a.pack(keys, gameStyle)
	offsets, size := p.place(false, func(_, next int) int { return next })
	if size > limit.EventFileSize {
		return nil, errTooLarge
	}
	return p.link(offsets, size), nil
}

// sortedKeys returns a copy of the keys in order of hash, with Hash filled in.
func (a *Archive) sortedKeys() []Key {
	keys := slices.Clone(a.Keys)
	for i := range keys {
		keys[i].Hash = keys[i].hash()
	}
	slices.SortStableFunc(keys, byHash)
	return keys
}

func byHash(a, b Key) int { return cmp.Compare(a.Hash, b.Hash) }

// firstClash returns the first of the sorted keys that has the hash of the one before, or 0.
func firstClash(keys []Key) int {
	for i := 1; i < len(keys); i++ {
		if keys[i].Hash == keys[i-1].Hash {
			return i
		}
	}
	return 0
}
