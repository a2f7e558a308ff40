package animkit

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/store"
	"github.com/animkit/animkit/internal/text"
)

// Value is everything in one file as typed fields: a *j3d.BCK, a *nitro.NSBCA,
// a *baev.Archive, a *gltf.File, or another type of the format packages.
type Value interface {
	// Check lists what is odd, or would break in the game.
	Check() []anim.Problem
}

// File is one opened file.
type File struct {
	Path string
	// Format is what the file is on disk, such as YAML.
	Format Format
	// Content is what it holds, such as BCK. It differs from Format in text forms only.
	Content Format
	// Compression lists the layers around the game's file, outermost first.
	Compression []compress.Method
	Value       Value

	blob  *store.Blob
	codec *codec
	// given is set for a file that was named, and not found in a folder or an archive.
	given bool
}

// Open reads one file, which it knows by its content. The path may lead
// through archives, and compression is taken off. Errors are of type [*FileError].
func (l *Library) Open(path string) (*File, error) {
	blob, err := l.store.Read(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	f, err := l.decode(namedFile(path), blob)
	if errors.Is(err, ErrUnknownFormat) {
		if kind, _ := l.store.Kind(path); kind != "" {
			err = fileErrorf(path, "is a %s archive, where one file is needed; add the path of a member, which \"animkit ls\" lists", kind)
		}
	}
	return f, err
}

// Decode is [Library.Open] for bytes at hand. The name serves for errors and
// as the name of a clip that stores none.
func (l *Library) Decode(name string, data []byte) (*File, error) {
	blob, err := l.store.Unwrap(data)
	if err != nil {
		return nil, inFile(name, err)
	}
	return l.decode(namedFile(name), blob)
}

func (l *Library) decode(at found, blob *store.Blob) (*File, error) {
	f := &File{Path: at.Path, Compression: blob.Methods, blob: blob, given: at.given}
	var err error
	if f.codec = recognise(blob.Data); f.codec != nil {
		f.Format, f.Content = f.codec.format, f.codec.format
		f.Value, err = f.codec.decode(f)
	} else {
		err = decodeText(f, at.base)
	}
	if err != nil {
		return nil, inFile(at.Path, err)
	}
	return f, nil
}

func recognise(data []byte) *codec {
	for _, c := range codecs {
		if c.is != nil && c.is(data) {
			return c
		}
	}
	return nil
}

func decodeText(f, base *File) error {
	data := f.blob.Data
	ours := namesTextForm(data)
	if !ours && baev.IsCommunityJSON(data) {
		return decodeCommunityJSON(f, base)
	}
	suggested := named(f.Path)
	if !ours && (!f.given || len(suggested) == 0 || !suggested[0].format.isText()) {
		return refuse(f, suggested)
	}
	root, err := text.Parse(data)
	if err != nil {
		return err
	}
	var methods []string
	for _, m := range compress.Methods() {
		methods = append(methods, m.String())
	}
	doc, err := text.Unmarshal(root, methods...)
	if err != nil {
		return err
	}
	f.Format, f.Content, f.Compression = YAML, Format(doc.Format), nil
	if bytes.HasPrefix(bytes.TrimSpace(text.Widen(data[:min(len(data), 1024)])), []byte("{")) {
		f.Format = JSON
	}
	if method, err := compress.ParseMethod(doc.Compression); err == nil && method != compress.None {
		f.Compression = []compress.Method{method}
	}
	f.codec = f.Content.codec()
	f.Value = doc.Value.(Value)
	return nil
}

// namesTextForm reports whether data is text with a field "format" that names one of ours.
func namesTextForm(data []byte) bool {
	if bytes.ContainsFunc(text.Widen(data[:min(len(data), 64)&^1]), func(r rune) bool { return r < '\t' }) {
		return false
	}
	for rest, found := text.Widen(data), true; found; {
		_, rest, found = bytes.Cut(rest, []byte("format"))
		words := bytes.FieldsFunc(rest[:min(len(rest), 40)], func(r rune) bool { return strings.ContainsRune("\"': \t\r\n,}", r) })
		if len(words) > 0 && bytes.ContainsRune(rest[:min(len(rest), 4)], ':') && text.HasForm(string(words[0])) {
			return true
		}
	}
	return false
}

// refuse explains a file of no known format. One whose name is that of a game
// file counts as damaged, so that a batch reports it and does not pass it over.
func refuse(f *File, suggested []*codec) error {
	data := f.blob.Data
	if kind := j3d.Describe(data) + nitro.Describe(data); kind != "" {
		return fmt.Errorf("%w: %s", ErrUnknownFormat, kind)
	}
	suggested = slices.DeleteFunc(suggested, func(c *codec) bool { return c.family == "" && !f.given || c.decode == nil })
	switch {
	case len(suggested) == 0:
		return ErrUnknownFormat
	case len(data) == 0:
		return errors.New("the file is empty")
	}
	// The last is the one without a magic number, if the suffix has two meanings.
	c := suggested[len(suggested)-1]
	reason := fmt.Sprintf("named like a %s file, but it starts with %q", c.format, data[:min(len(data), 8)])
	if _, err := c.decode(f); err != nil {
		return fmt.Errorf("%s, and as one: %w", reason, err)
	}
	return &anim.DataError{Reason: reason + ": it is damaged or of another kind"}
}

// encode returns the file in a text form, or else in its own format, uncompressed.
func (f *File) encode(to Format, compression []compress.Method) ([]byte, []anim.Problem, error) {
	value, writable := f.Value.(text.Value)
	switch {
	case to == ASBJSON:
		return encodeCommunityJSON(f)
	case to.isText() && writable:
		doc, syntax := text.Document{Format: string(f.Content), Value: value}, text.JSON
		if to == YAML {
			syntax = text.YAML
		}
		if len(compression) > 0 {
			doc.Compression = compression[0].String()
		}
		data, err := text.Marshal(doc, syntax)
		return data, nil, err
	case to.isText():
		return nil, nil, fmt.Errorf("%s files have no text form; convert it to glb", f.Content)
	case writable:
		data, err := value.Encode()
		return data, nil, err
	case f.blob == nil:
		return nil, nil, fmt.Errorf("%s files cannot be written", f.Content)
	}
	return f.blob.Data, nil, nil // a model, of which only the compression can change
}
