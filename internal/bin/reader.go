// Package bin reads and writes binary files. It owns the rule that a count or
// an offset from a file may be a lie, so that parsers can read like the
// format's own table.
package bin

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// Reader is a bounds-checked window on a file. A read outside the window gives
// zero and records a fault. All windows on one file share the first fault, so a
// parser reads on and asks Err where a wrong value would do harm, and at its end.
type Reader struct {
	data []byte
	base int
	what string
	file *file
}

type file struct {
	big   bool
	err   error
	spent int
}

// BigEndian starts reading a big-endian file.
func BigEndian(data []byte) Reader { return Reader{data, 0, "the file", &file{big: true}} }

// LittleEndian starts reading a little-endian file.
func LittleEndian(data []byte) Reader { return Reader{data, 0, "the file", &file{}} }

// Err returns the file's first fault, an *anim.DataError, or nil.
func (r Reader) Err() error { return r.file.err }

// Failf records a fault at an offset in the window, unless there is one already.
func (r Reader) Failf(at int, format string, args ...any) {
	if r.file.err == nil {
		r.file.err = &anim.DataError{Offset: int64(r.base) + int64(at), Reason: fmt.Sprintf(format, args...)}
	}
}

// Len returns the size of the window.
func (r Reader) Len() int { return len(r.data) }

// Base returns the window's offset in the file.
func (r Reader) Base() int { return r.base }

// Data returns the window's bytes, which are the file's own and not a copy.
func (r Reader) Data() []byte { return r.data }

// Has reports whether size bytes at an offset lie in the window. It records no fault.
func (r Reader) Has(at, size int) bool {
	return at >= 0 && size >= 0 && at <= len(r.data) && size <= len(r.data)-at
}

// Sub returns a window on size bytes. What names them in errors, as in "the
// joint table". After a fault the window is empty.
func (r Reader) Sub(at, size int, what string) Reader {
	if !r.Has(at, size) {
		r.Failf(at, "%s (%d bytes) runs past the end of %s: the file is cut off or damaged", what, size, r.what)
		return Reader{nil, r.base, what, r.file}
	}
	return Reader{r.data[at : at+size : at+size], r.base + at, what, r.file}
}

// From returns the window from an offset to the end of this one.
func (r Reader) From(at int, what string) Reader {
	if !r.Has(at, 0) {
		r.Failf(at, "%s starts past the end of %s: the file is cut off or damaged", what, r.what)
		return Reader{nil, r.base, what, r.file}
	}
	return r.Sub(at, len(r.data)-at, what)
}

// Table returns a window on count records of size bytes, and the number that
// is safe to allocate and loop over: count, or 0 after any fault. The offset of
// an empty table is not looked at.
func (r Reader) Table(at, count, size int, what string) (Reader, int) {
	if count < 0 || size > 0 && count > len(r.data)/size {
		r.Failf(at, "%s (%d entries of %d bytes) does not fit in %s: the file is cut off or damaged", what, count, size, r.what)
	} else if count > 0 {
		if table := r.Sub(at, count*size, what); r.file.err == nil {
			return table, count
		}
	}
	return Reader{nil, r.base, what, r.file}, 0
}

// Spend counts records that the file is about to expand to, and reports
// whether to go on. Call it wherever many records can share one offset.
func (r Reader) Spend(at, count int, what string) bool {
	if r.file.spent += count; count < 0 || r.file.spent > limit.Records {
		r.Failf(at, "%s expand to more than the limit of %d records", what, limit.Records)
	}
	return r.file.err == nil
}

func (r Reader) short(at int) {
	r.Failf(at, "%s ends too early: the file is cut off or damaged", r.what)
}

// U8 reads a byte. Like all the integer readers up to 32 bits, it returns an
// int, ready for use as a count or an offset.
func (r Reader) U8(at int) int {
	if uint(at) >= uint(len(r.data)) {
		r.short(at)
		return 0
	}
	return int(r.data[at])
}

// U16 reads an unsigned 16-bit number.
func (r Reader) U16(at int) int {
	if !r.Has(at, 2) {
		r.short(at)
		return 0
	}
	if r.file.big {
		return int(binary.BigEndian.Uint16(r.data[at:]))
	}
	return int(binary.LittleEndian.Uint16(r.data[at:]))
}

// Word reads 32 bits, for flags, hashes and packed values.
func (r Reader) Word(at int) uint32 {
	if !r.Has(at, 4) {
		r.short(at)
		return 0
	}
	if r.file.big {
		return binary.BigEndian.Uint32(r.data[at:])
	}
	return binary.LittleEndian.Uint32(r.data[at:])
}

// U32 reads an unsigned 32-bit number.
func (r Reader) U32(at int) int { return int(r.Word(at)) }

// U64 reads an unsigned 64-bit number.
func (r Reader) U64(at int) uint64 {
	first, second := uint64(r.Word(at)), uint64(r.Word(at+4))
	if r.file.big {
		return first<<32 | second
	}
	return second<<32 | first
}

// S8 reads a signed byte.
func (r Reader) S8(at int) int { return int(int8(r.U8(at))) }

// S16 reads a signed 16-bit number.
func (r Reader) S16(at int) int { return int(int16(r.U16(at))) }

// S32 reads a signed 32-bit number.
func (r Reader) S32(at int) int { return int(int32(r.Word(at))) }

// F32 reads a float with all its bits.
func (r Reader) F32(at int) float32 { return math.Float32frombits(r.Word(at)) }

// Is reports whether a tag stands at an offset. It records no fault.
func (r Reader) Is(at int, tag string) bool {
	return r.Has(at, len(tag)) && string(r.data[at:at+len(tag)]) == tag
}

// CString reads the bytes before the next zero byte, of which there may be at most longest.
func (r Reader) CString(at, longest int, what string) []byte {
	rest := r.From(at, what).data
	end := bytes.IndexByte(rest[:min(len(rest), longest+1)], 0)
	if end < 0 {
		r.Failf(at, "%s has no end within %d bytes: the file is cut off or damaged", what, min(len(rest), longest))
		return nil
	}
	return rest[:end:end]
}
