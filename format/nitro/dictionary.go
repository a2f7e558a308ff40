package nitro

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/nametree"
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
	case strings.ContainsRune(s, 0) || !nametree.Holds(newName(s)):
		return fmt.Errorf("the game could not look up the name %q; use ASCII letters and digits", s)
	}
	return nil
}

func (n name) String() string {
	text, _, _ := bytes.Cut(n[:], []byte{0})
	return sjis.Decode(text)
}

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

// unfindable returns the first name that the game would not find.
func (d *dictionary) unfindable() (name, bool) { return nametree.Lost(d.tree, d.names) }
