package nitro

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"strings"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/sjis"
)

// name is what the game compares: all 16 bytes, padding included.
type name [16]byte

const maxEntries = 255

// newName cuts s to fit. See checkName.
func newName(s string) (n name) {
	raw, _ := sjis.Encode(s)
	copy(n[:], raw)
	return n
}

// checkName reports a name that a dictionary cannot hold.
func checkName(s string) error {
	raw, err := sjis.Encode(s)
	switch {
	case err != nil:
		return err
	case len(raw) == 0:
		return errors.New("the name is empty")
	case len(raw) > len(name{}):
		return fmt.Errorf("the name %q has %d bytes, but the limit is %d; shorten it", s, len(raw), len(name{}))
	case strings.ContainsRune(s, 0) || newName(s).bit(headBit) != 0:
		return fmt.Errorf("the game could not look up the name %q; use ASCII letters and digits", s)
	}
	return nil
}

func (n name) String() string {
	text, _, _ := bytes.Cut(n[:], []byte{0})
	return sjis.Decode(text)
}

func (n name) bit(b uint8) int { return int(n[b>>3&15] >> (b & 7) & 1) }

// dictionary is a list of named entries of one size.
type dictionary struct {
	names   []name
	entries bin.Reader
	unit    int
	tree    []byte
}

// readDictionary reads one whose entries have at least so many bytes.
func readDictionary(r bin.Reader, at, least int, what string) dictionary {
	header := r.Sub(at, 8, what)
	count, body := header.U8(1), at+header.U16(6)
	if count == 0 {
		return dictionary{}
	}
	sizes := r.Sub(body, 4, what)
	d := dictionary{unit: sizes.U16(0)}
	if d.unit < least {
		sizes.Failf(0, "%s has entries of %d bytes, not %d: the file is damaged", what, d.unit, least)
	}
	d.entries, _ = r.Table(body+4, count, d.unit, what)
	names, count := r.Table(body+sizes.U16(2), count, len(name{}), what)
	d.names = make([]name, count)
	for i := range d.names {
		d.names[i] = name(names.Data()[i*len(name{}):])
	}
	if count > 0 {
		d.tree = r.Data()[at+8:]
	}
	return d
}

// word returns the first 32 bits of an entry, which most often are an offset.
func (d *dictionary) word(i int) int { return d.entries.U32(i * d.unit) }

// The search tree is a PATRICIA tree over the 128 bits of the names. A node
// tests one bit and names one entry. Links to a lower bit lead down; any other
// link ends the search, at the entry to compare.
type node struct {
	bit   uint8
	links [2]uint8
	entry uint8
}

const (
	headBit = 127
	// treeFrom is the number of names from which the game trusts the tree.
	treeFrom = 16
)

// walk follows key down to the first link that does not lead to a lower bit
// above floor, and returns that link.
func walk(nodes *[256]node, key name, floor int) *uint8 {
	parent, link := &nodes[0], &nodes[0].links[0]
	for next := &nodes[*link]; parent.bit > next.bit && int(next.bit) > floor; next = &nodes[*link] {
		parent, link = next, &next.links[key.bit(next.bit)]
	}
	return link
}

// unfindable returns the first name that the game would not find.
func (d *dictionary) unfindable() (name, bool) {
	if len(d.names) < treeFrom {
		return name{}, false
	}
	var nodes [256]node
	for i := range min(len(nodes), len(d.tree)/4) {
		nodes[i] = node{d.tree[4*i], [2]uint8(d.tree[4*i+1:]), d.tree[4*i+3]}
	}
	for _, key := range d.names {
		if entry := int(nodes[*walk(&nodes, key, -1)].entry); entry >= len(d.names) || d.names[entry] != key {
			return key, true
		}
	}
	return name{}, false
}

// buildTree returns the stored form of the tree for at most 255 names. A name
// that repeats is left out.
func buildTree(names []name) []byte {
	nodes := [256]node{{bit: headBit}}
	for i, key := range names {
		var near name
		if found := *walk(&nodes, key, -1); found != 0 {
			near = names[nodes[found].entry]
		}
		for at := len(key) - 1; at >= 0; at-- {
			if differ := key[at] ^ near[at]; differ != 0 {
				bit := 8*at + bits.Len8(differ) - 1
				link := walk(&nodes, key, bit)
				nodes[i+1] = node{uint8(bit), [2]uint8{*link, *link}, uint8(i)}
				nodes[i+1].links[key.bit(uint8(bit))], *link = uint8(i+1), uint8(i+1)
				break
			}
		}
	}
	var order []uint8
	var number [256]uint8
	var visit func(at uint8)
	visit = func(at uint8) {
		number[at], order = uint8(len(order)), append(order, at)
		for _, next := range nodes[at].links {
			if nodes[next].bit < nodes[at].bit {
				visit(next)
			}
		}
	}
	visit(0)
	tree := make([]byte, 4*(len(names)+1))
	for i, at := range order {
		n := nodes[at]
		copy(tree[4*i:], []byte{n.bit, number[n.links[0]], number[n.links[1]], n.entry})
	}
	return tree
}

// dictionarySize is that of a dictionary of count offsets.
func dictionarySize(count int) int { return 16 + count*(4+4+len(name{})) }

// encodeDictionary returns a dictionary whose entries are 32-bit offsets.
func encodeDictionary(names []name, offsets []int) []byte {
	var w bin.Writer
	w.U8(0, len(names))
	w.U16(dictionarySize(len(names)), 8, 12+4*len(names))
	w.Bytes(buildTree(names))
	w.U16(4, 4+4*len(names))
	w.U32(offsets...)
	for _, n := range names {
		w.Bytes(n[:])
	}
	return w.Data
}
