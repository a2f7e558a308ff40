package baev

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
)

// IsArchive reports whether uncompressed data starts as a BAEV file does. Other
// files in the same general container pass too, and [DecodeArchive] names their class.
func IsArchive(data []byte) bool { return bytes.HasPrefix(data, []byte(magic)) }

// DecodeArchive reads an uncompressed BAEV file. Its errors are *anim.DataError.
// The keys have no names until [Archive.Name] gives them some.
func DecodeArchive(data []byte) (*Archive, error) {
	a, r, err := parse(data)
	if err != nil {
		return nil, err
	}
	a.layout = r.layoutOf(a)
	return a, nil
}

// parse reads the values, and leaves in the reader where it found them.
func parse(data []byte) (*Archive, *reader, error) {
	if len(data) > limit.EventFileSize {
		return nil, nil, &anim.DataError{Reason: errTooLarge.Error()}
	}
	r := newReader(data)
	a := r.archive()
	r.sizeUnknowns()
	if err := r.Err(); err != nil {
		return nil, nil, err
	}
	if err := a.withinLimits(); err != nil {
		return nil, nil, &anim.DataError{Offset: int64(r.found[rootRecord]), Reason: err.Error()}
	}
	return a, r, nil
}

func (r *reader) archive() *Archive {
	root := r.header()
	a := &Archive{Version: Version(root.Word(8))}
	if a.Version == 0 {
		root.Failf(8, "the version is 0.0.0: the file is damaged")
	}
	r.pool = r.pointer(root, 0x10, "the string pool")
	r.stringAt(r.pool)
	r.strings[""] = r.pool

	keys, count := r.array(root, 0x18, keyTable)
	a.Keys = sized[Key](count)
	for i := range a.Keys {
		a.Keys[i] = Key{Hash: keys.Word(i * 24), Sets: r.indices(keys, i*24+8, root.U32(0x30))}
	}
	sets, count := r.array(root, 0x28, setTable)
	a.Sets = sized[Set](count)
	for i := range a.Sets {
		a.Sets[i] = Set{Events: r.events(sets, i*24), Source: sets.Word(i*24 + 16), Frames: sets.Word(i*24 + 20)}
	}
	return a
}

// sized is make, but gives nil for no elements.
func sized[T any](count int) []T {
	if count == 0 {
		return nil
	}
	return make([]T, count)
}

// header checks the container and returns the root record.
func (r *reader) header() bin.Reader {
	if !r.Is(0, magic) {
		r.Failf(0, "not a BAEV file: it does not start with %q", magic)
	}
	head := r.record(0, headerSize, fixedPart, "the header")
	if r.Err() != nil {
		return head
	}
	if class, _, _ := bytes.Cut(head.Data()[classAt:], []byte{0}); string(class) != className {
		r.Failf(classAt, "not a BAEV file: this %s container holds the class %q", magic, class)
	}
	if size := head.U32(8); size > r.Len() {
		r.Failf(8, "the header gives a size of %d bytes, but there are %d: the file is cut off or damaged", size, r.Len())
	}
	if count, stride := head.U32(0x18), head.U32(0x1C); count != 2 || stride != sectionSize {
		r.Failf(0x18, "the header lists %d sections of %d bytes, not 2 of %d: the file is damaged", count, stride, sectionSize)
	}
	sections := r.record(r.pointer(head, 0x10, "the section table"), 2*sectionSize, fixedPart, "the section table")
	for at := 0; at < sections.Len(); at += sectionSize {
		if !sections.Is(at, sectionMagic) {
			sections.Failf(at, "a section does not start with %q: the file is damaged", sectionMagic)
		}
		r.Sub(sections.U32(at+4), sections.U32(at+8), "a section")
		r.pointer(sections, at+0x10, "a section")
	}
	return r.record(r.pointer(head, 0x20, "the root record"), rootSize, fixedPart, "the root record")
}

func (r *reader) indices(parent bin.Reader, at, sets int) []int {
	list, count := r.array(parent, at, indexList)
	indices := sized[int](count)
	for i := range indices {
		if indices[i] = list.U32(i * 4); indices[i] >= sets {
			list.Failf(i*4, "a key names set %d, but there are %d sets: the file is damaged", indices[i], sets)
		}
	}
	return indices
}

func (r *reader) events(parent bin.Reader, at int) []Event {
	table, count := r.array(parent, at, eventTable)
	events := sized[Event](count)
	for i := range events {
		at := i * 48
		events[i] = Event{
			Name:     r.text(table, at, "an event's name"),
			Triggers: r.entries(table, at+8, triggerTable),
			Holds:    r.entries(table, at+0x18, holdTable),
			Kind:     Kind(table.Word(at + 0x28)),
			ID:       table.Word(at + 0x2C),
		}
	}
	return events
}

func (r *reader) entries(parent bin.Reader, at int, p part) []Entry {
	table, count := r.array(parent, at, p)
	entries := sized[Entry](count)
	for i := range entries {
		at := i * 24
		entries[i] = Entry{Params: r.params(table, at), Start: table.F32(at + 16), End: table.F32(at + 20)}
	}
	return entries
}

func (r *reader) params(parent bin.Reader, at int) []Param {
	list, count := r.array(parent, at, paramList)
	params := sized[Param](count)
	for i := 0; i < count && r.Err() == nil; i++ {
		r.param(&params[i], r.pointer(list, i*8, "a parameter"))
	}
	return params
}

func (r *reader) param(p *Param, at int) {
	p.Type = ParamType(r.Word(at))
	if p.Type == TextParam && r.Has(at, paramHead+8) && r.claimed[at+paramHead] {
		r.shared.note(at)
	}
	record := r.record(at, p.size(), parameter, "a parameter")
	switch p.Type {
	case IntParam:
		p.Int = int32(record.Word(8))
	case FloatParam:
		p.Float = record.F32(8)
	case VectorParam:
		p.Vector = [3]float32{record.F32(8), record.F32(12), record.F32(16)}
	case TextParam:
		p.Text = r.text(record, 8, "a parameter's text")
	default:
		r.unknowns = append(r.unknowns, unknown{p, at})
	}
}

// size returns the size of the parameter's record.
func (p *Param) size() int {
	switch {
	case p.Type == VectorParam:
		return paramHead + 16
	case p.Type.known():
		return paramHead + 8
	}
	return paramHead + len(p.Raw)
}

// sizeUnknowns takes the value of each parameter of unknown type to reach up
// to the next record. That is known only once all others have been read.
func (r *reader) sizeUnknowns() {
	for _, u := range r.unknowns {
		if r.Err() != nil {
			return
		}
		start := u.at + paramHead
		size := slices.Index(r.claimed[start:min(start+limit.EventParamSize+1, r.Len())], true)
		if size < 0 || size%8 != 0 {
			r.Failf(u.at, "a parameter has the unknown type %d, and its size cannot be told%s", u.param.Type, sizeHint(size))
		} else if size > 0 && r.spend(u.at, size) {
			u.param.Raw = slices.Clone(r.Data()[start : start+size])
		}
	}
	for _, u := range r.unknowns {
		r.claim(u.at+paramHead, len(u.param.Raw))
	}
}

func sizeHint(size int) string {
	if size < 0 {
		return fmt.Sprintf(": no record follows within %d bytes", limit.EventParamSize)
	}
	return fmt.Sprintf(": the next record follows after %d bytes, which is no multiple of 8", size)
}
