// Package text reads and writes the JSON and YAML text forms. A format
// describes its form once, against [Writer] and [Node], and gets both
// syntaxes, errors with line and field, and a check for misspelt fields.
package text

import (
	"fmt"
	"strings"
)

// Value is a native value: all of one game file.
type Value interface {
	Encode() ([]byte, error)
}

type form struct {
	write func(Value, *Writer) bool
	read  func(*Node) Value
}

var forms = map[string]form{}

// Register gives a format its text form. Format packages call it from init, so
// that the text form needs no place in their exported API. Both functions deal
// with the fields of the top map; "format", "version" and "compression" are taken.
func Register[T Value](format string, write func(T, *Writer), read func(*Node) T) {
	forms[format] = form{
		write: func(v Value, w *Writer) bool {
			typed, ok := v.(T)
			if ok {
				write(typed, w)
			}
			return ok
		},
		read: func(n *Node) Value { return read(n) },
	}
}

// Version is the version of the text forms that Marshal writes.
const Version = 1

// Document is the content of one text file.
type Document struct {
	Format      string
	Compression string // of the game file; empty for none
	Value       Value
}

// HasForm reports whether a format has a text form.
func HasForm(format string) bool {
	_, ok := forms[format]
	return ok
}

// Marshal writes a document.
func Marshal(doc Document, syntax Syntax) ([]byte, error) {
	w, ok := NewWriter(syntax), HasForm(doc.Format)
	w.Map(func() {
		w.Key("format").String(doc.Format)
		w.Key("version").Int(Version)
		if doc.Compression != "" {
			w.Key("compression").String(doc.Compression)
		}
		ok = ok && forms[doc.Format].write(doc.Value, w)
	})
	if !ok {
		return nil, fmt.Errorf("%s files have no text form", doc.Format)
	}
	return w.Finish()
}

// Unmarshal reads a document from the top node of a parsed file. Compressions
// lists the names that the field "compression" may hold.
func Unmarshal(root *Node, compressions ...string) (Document, error) {
	name := root.Field("format")
	doc := Document{Format: strings.ToLower(strings.TrimSpace(name.Text()))}
	form, ok := forms[doc.Format]
	if !ok {
		name.Failf("%q is not a format that has a text form", doc.Format)
	}
	if version := root.Field("version"); version.Int(1, 1<<30) > Version {
		version.Failf("the file is from a newer animkit; this one reads text forms up to version %d", Version)
	}
	if n := root.Optional("compression"); n != nil {
		if i := n.Choice(compressions...); root.Err() == nil {
			doc.Compression = compressions[i]
		}
	}
	if err := root.Err(); err != nil {
		return Document{}, err
	}
	doc.Value = form.read(root)
	if err := root.Finish(); err != nil {
		return Document{}, err
	}
	return doc, nil
}

// Read parses and unmarshals a text file with no compression named.
func Read(data []byte) (Document, error) {
	root, err := Parse(data)
	if err != nil {
		return Document{}, err
	}
	return Unmarshal(root)
}
