package baev

import (
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
)

// reader follows a file's pointers. On the way it bounds what shared records
// expand to, and notes where everything lay and what was odd about it.
type reader struct {
	bin.Reader
	// claimed marks the bytes that belong to a record.
	claimed []bool
	// found holds the offsets of the records in the order of [pack], without the strings.
	found []int
	// strings holds where each string was first met, and texts the string at each offset.
	strings  map[string]int
	texts    map[int]string
	pool     int
	unknowns []unknown

	// room is the bytes of records that may still be read.
	room, elements int

	style    style
	sawEmpty [numArrays]bool

	wide, shared, sharedValues, misaligned tally
}

// unknown is a parameter whose size is not known yet.
type unknown struct {
	param *Param
	at    int
}

// tally counts the cases of one oddity, and keeps the offset of the first.
type tally struct{ count, first int }

func (t *tally) note(at int) {
	if t.count++; t.count == 1 {
		t.first = at
	}
}

func newReader(data []byte) *reader {
	return &reader{
		Reader:  bin.LittleEndian(data),
		claimed: make([]bool, len(data)),
		found:   make([]int, 0, min(len(data)/16, limit.EventRecords)),
		strings: map[string]int{},
		texts:   map[int]string{},
		room:    limit.EventSharing * max(len(data), limit.EventSmallFile),
		style:   gameStyle,
	}
}

// pointer reads a pointer that must lead into the file, past its header.
func (r *reader) pointer(from bin.Reader, at int, what string) int {
	to := from.U64(at)
	if to < headerSize || to > uint64(r.Len()) {
		from.Failf(at, "the pointer to %s is %#x, outside the file's data: the file is cut off or damaged", what, to)
		return 0
	}
	return int(to)
}

// spend counts bytes of records, and reports whether to go on.
func (r *reader) spend(at, size int) bool {
	if r.room -= size; r.room < 0 {
		r.Failf(at, "records with several parents expand past the limit of %d times the file's size", limit.EventSharing)
	}
	return r.Err() == nil
}

// claim marks bytes as used, and reports whether any was already.
func (r *reader) claim(at, size int) (again bool) {
	span := r.claimed[at : at+size]
	for i, claimed := range span {
		again = again || claimed
		span[i] = true
	}
	return again
}

// record returns a window on one record, which is empty after a fault.
func (r *reader) record(at, size int, p part, what string) bin.Reader {
	window := r.Sub(at, size, what)
	if !r.spend(at, size) {
		return r.Sub(0, 0, what)
	}
	r.found = append(r.found, at)
	if at%p.alignment() != 0 {
		r.misaligned.note(at)
	}
	if again := r.claim(at, size); again && p == parameter {
		r.sharedValues.note(at)
	} else if again && p != indexList {
		r.shared.note(at)
	}
	return window
}

// array follows a descriptor. It returns the elements and their number, which is 0 after a fault.
func (r *reader) array(parent bin.Reader, at int, p part) (bin.Reader, int) {
	count, stride, want := parent.U32(at+8), parent.U32(at+12), arrays[p]
	switch {
	case r.Err() != nil:
		return parent, 0
	case count == 0:
		r.noteEmpty(p, parent.U64(at), stride)
		return parent, 0
	case p == paramList && stride == wideStride:
		r.style.wide = true
		r.wide.note(parent.Base() + at + 12)
	case stride != want.stride:
		parent.Failf(at+12, "%s has a stride of %d, not %d: the file is damaged", want.what, stride, want.stride)
	}
	to := r.pointer(parent, at, want.what)
	_, count = r.Table(to, count, want.stride, want.what)
	if r.elements += count; r.elements > limit.EventRecords {
		parent.Failf(at, "%v", errTooMany)
	}
	table := r.record(to, count*want.stride, p, want.what)
	return table, table.Len() / want.stride
}

// noteEmpty takes the first empty array of each part for the writer's habit.
func (r *reader) noteEmpty(p part, pointer uint64, stride int) {
	r.found = append(r.found, 0)
	switch {
	case r.sawEmpty[p]:
	case pointer != 0:
		r.style.empty[p] = nextFree
	case stride != 0:
		r.style.empty[p] = withStride
	default:
		r.style.empty[p] = allZero
	}
	r.sawEmpty[p] = true
}

// text follows a pointer to a string.
func (r *reader) text(from bin.Reader, at int, what string) string {
	return r.stringAt(r.pointer(from, at, what))
}

func (r *reader) stringAt(at int) string {
	if r.Err() != nil {
		return ""
	}
	text, ok := r.texts[at]
	if !ok {
		text = string(r.CString(at, limit.EventText, "a string"))
		if !r.spend(at, len(text)) {
			return ""
		}
		r.texts[at] = text
		r.claim(at, len(text)+1)
		if _, met := r.strings[text]; !met {
			r.strings[text] = at
		}
	}
	return text
}
