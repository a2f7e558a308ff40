// Package nametree builds and searches the tree by which Nintendo's G3D library
// finds a name in a dictionary.
//
// It is a PATRICIA tree over the 128 bits of the names. A node tests one bit and
// names one entry. Links to a lower bit lead down; any other link ends the
// search, at the entry to compare.
package nametree

import (
	"math/bits"

	"github.com/animkit/animkit/internal/bin"
)

type node struct {
	bit   uint8
	links [2]uint8
	entry uint8
}

// tree has room for every link that a byte can hold. Node 0 is the head.
type tree [256]node

const (
	headBit = 127
	// trustedFrom is the number of names from which the game uses the tree.
	trustedFrom = 16
)

func bit(name [16]byte, b uint8) int { return int(name[b>>3&15] >> (b & 7) & 1) }

// Holds reports whether a tree can hold a name: the head takes the last bit for itself.
func Holds(name [16]byte) bool { return bit(name, headBit) == 0 }

// walk follows key down to the first link that does not lead to a lower bit
// above floor, and returns that link.
func (t *tree) walk(key [16]byte, floor int) *uint8 {
	parent, link := &t[0], &t[0].links[0]
	for next := &t[*link]; parent.bit > next.bit && int(next.bit) > floor; next = &t[*link] {
		parent, link = next, &next.links[bit(key, next.bit)]
	}
	return link
}

// Lost returns the first name that the game would not find with a stored tree.
func Lost[Name ~[16]byte](stored []byte, names []Name) (lost Name, ok bool) {
	if len(names) < trustedFrom {
		return lost, false
	}
	var t tree
	for i := range min(len(t), len(stored)/4) {
		t[i] = node{stored[4*i], [2]uint8(stored[4*i+1:]), stored[4*i+3]}
	}
	for _, key := range names {
		if entry := int(t[*t.walk(key, -1)].entry); entry >= len(names) || names[entry] != key {
			return key, true
		}
	}
	return lost, false
}

// Build returns the stored form of the tree for at most 255 names. A name that
// repeats is left out.
func Build[Name ~[16]byte](names []Name) []byte {
	t := tree{{bit: headBit}}
	for i, key := range names {
		var near Name
		if found := *t.walk(key, -1); found != 0 {
			near = names[t[found].entry]
		}
		for at := len(key) - 1; at >= 0; at-- {
			if differ := key[at] ^ near[at]; differ != 0 {
				highest := uint8(8*at + bits.Len8(differ) - 1)
				link := t.walk(key, int(highest))
				t[i+1] = node{highest, [2]uint8{*link, *link}, uint8(i)}
				t[i+1].links[bit(key, highest)], *link = uint8(i+1), uint8(i+1)
				break
			}
		}
	}
	return t.store(len(names) + 1)
}

// store numbers the nodes depth first, as Nintendo's converter does.
func (t *tree) store(count int) []byte {
	var order []uint8
	var number [len(t)]uint8
	var visit func(at uint8)
	visit = func(at uint8) {
		number[at], order = uint8(len(order)), append(order, at)
		for _, next := range t[at].links {
			if t[next].bit < t[at].bit {
				visit(next)
			}
		}
	}
	visit(0)
	stored := make([]byte, 4*count)
	for i, at := range order {
		copy(stored[4*i:], []byte{t[at].bit, number[t[at].links[0]], number[t[at].links[1]], t[at].entry})
	}
	return stored
}

// Dictionary returns a whole dictionary: the tree, then entries of unit bytes
// each, then the names.
func Dictionary[Name ~[16]byte](names []Name, unit int, entries []byte) []byte {
	var w bin.Writer
	w.U8(0, len(names))
	w.U16(Size(len(names), unit), 8, 12+4*len(names))
	w.Bytes(Build(names))
	w.U16(unit, 4+unit*len(names))
	w.Bytes(entries)
	for _, name := range names {
		w.Bytes(name[:])
	}
	return w.Data
}

// Size returns that of a dictionary.
func Size(count, unit int) int { return 16 + count*(20+unit) }
