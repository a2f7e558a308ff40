package baev

import (
	"bytes"
	"encoding/hex"
	"unicode"
	"unicode/utf8"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

// Names holds candidates for the names of keys, which a file stores only as
// hashes. Of two names with one hash, the first added counts. The zero value
// is empty. Once filled, it may serve many goroutines.
type Names struct {
	byHash map[uint32]string
}

const (
	bfresMagic = "FRES    "
	asbMagic   = "ASB "
)

// IsNameSource reports whether uncompressed data is a Switch BFRES or an ASB file.
func IsNameSource(data []byte) bool {
	return bytes.HasPrefix(data, []byte(bfresMagic)) || isASB(data)
}

// isASB also wants the zero upper half of the version, which a word list that starts with "ASB " lacks.
func isASB(data []byte) bool {
	return len(data) >= 8 && bytes.HasPrefix(data, []byte(asbMagic)) && le.Uint16(data[6:]) == 0
}

// Add collects the names in an uncompressed file, and returns how many were
// new. A BFRES gives its strings, and an ASB its strings and its nodes' GUIDs.
// Anything else is a word list in UTF-8 or UTF-16, with one name a line or
// several separated by tabs. A damaged file gives what can be found in it.
func (n *Names) Add(data []byte) int {
	before := len(n.byHash)
	switch r := bin.LittleEndian(data); {
	case r.Is(0, bfresMagic):
		n.addAnimations(r)
		n.addStringTables(data)
	case isASB(data):
		if !n.addGraph(r) {
			n.addGuesses(data)
		}
	default:
		for word := range bytes.FieldsFuncSeq(text.Widen(data), endsWord) {
			n.add(bytes.TrimSpace(word))
		}
	}
	return len(n.byHash) - before
}

func endsWord(r rune) bool {
	return unicode.IsControl(r) || r == '\ufeff' || r == '\u2028' || r == '\u2029'
}

// Name gives each key that has no name the one with its hash, if names has it.
// It returns the number of keys that have a name afterwards.
func (a *Archive) Name(names *Names) int {
	named := 0
	for i := range a.Keys {
		key := &a.Keys[i]
		if key.Name == "" && names != nil {
			key.Name = names.byHash[key.Hash]
		}
		if key.Name != "" {
			named++
		}
	}
	return named
}

func (n *Names) full() bool { return len(n.byHash) >= limit.Names }

func (n *Names) add(word []byte) {
	if len(word) == 0 || len(word) > limit.NameLength || n.full() || !utf8.Valid(word) || bytes.ContainsFunc(word, unicode.IsControl) {
		return
	}
	key := keyNamed(string(word))
	if _, had := n.byHash[key.Hash]; had || key.Name == "" {
		return
	}
	if n.byHash == nil {
		n.byHash = map[uint32]string{}
	}
	n.byHash[key.Hash] = key.Name
}

// addAnimations takes the names of a version 10 BFRES's skeletal animations.
// The string table has them too, but they should win where two hashes are equal.
func (n *Names) addAnimations(r bin.Reader) {
	const size = 0x50
	if r.U16(0x0A) != 10 {
		return
	}
	table, count := r.Table(int(r.U64(0x58)), r.U16(0xE2), size, "the animations")
	for i := 0; i < count && table.Is(i*size, "FSKA"); i++ {
		at := int(table.U64(i*size + 8))
		n.add(r.Sub(at+2, r.U16(at), "a name").Data())
	}
}

// addStringTables searches for a BFRES's string table, because the header's
// offset of it is cut to 16 bits. The tag can also occur by chance in other data.
func (n *Names) addStringTables(data []byte) {
	const firstString = 0x14
	for {
		_, rest, found := bytes.Cut(data, []byte("_STR"))
		if !found || len(rest) < firstString {
			return
		}
		count, strings := le.Uint32(rest[0x10-4:]), rest[firstString-4:]
		if data = rest; le.Uint32(strings) != 0 {
			continue // a table starts with the empty string
		}
		for strings = strings[4:]; count > 0 && len(strings) >= 2; count-- {
			end := 2 + int(le.Uint16(strings))
			if end >= len(strings) || strings[end] != 0 || end > 2 && bytes.IndexByte(strings[2:end], 0) >= 0 {
				break
			}
			n.add(strings[2:end])
			strings = strings[min(bin.RoundUp(end+1, 2), len(strings)):]
			data = strings
		}
	}
}

// addGraph reads an ASB of a version whose layout has been checked, and reports whether it is one.
func (n *Names) addGraph(r bin.Reader) bool {
	const nodeSize, guidAt = 0x24, 0x14
	if version := r.U32(4); version != 0x417 && version != 0x418 {
		return false
	}
	start := 0x6C + 0x30*r.U32(0x0C)
	nodes, count := r.Table(start, r.U32(0x10), nodeSize, "the nodes")
	pool := r.Sub(r.U32(0x24), r.U32(0x50), "the string pool")
	if r.U32(0x30) != start+count*nodeSize || r.Err() != nil {
		return false
	}
	for i := range count {
		n.addGUID(nodes.Data()[i*nodeSize+guidAt:])
	}
	for word := range bytes.SplitSeq(pool.Data(), []byte{0}) {
		n.add(word)
	}
	return true
}

// addGuesses takes from any other ASB all that could be a string or a GUID.
func (n *Names) addGuesses(data []byte) {
	for word := range bytes.FieldsFuncSeq(data, func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) }) {
		n.add(word)
	}
	for at := 0; at+16 <= len(data) && !n.full(); at += 4 {
		n.addGUID(data[at:])
	}
}

// addGUID spells 16 bytes as Windows does, with the first three groups little-endian.
func (n *Names) addGUID(b []byte) {
	ordered := [16]byte{b[3], b[2], b[1], b[0], b[5], b[4], b[7], b[6]}
	copy(ordered[8:], b[8:16])
	word, rest := make([]byte, 0, 37), ordered[:]
	for _, size := range [...]int{4, 2, 2, 2, 6} {
		word, rest = append(hex.AppendEncode(word, rest[:size]), '-'), rest[size:]
	}
	n.add(word[:36])
}
