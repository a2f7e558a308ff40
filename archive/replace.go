package archive

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

// replacer plans the change that gives a member, by its index, other bytes.
type replacer func(c *change, member int, data []byte) error

// Replace writes a copy of the archive in which one member has other bytes. The
// path is as for [Archive.Lookup], and data is stored as it is given. Order,
// names, IDs, flags and alignment stay; sizes and checksums follow. If data is
// what the member holds already, the copy is exact.
//
// A disc cannot be changed, nor a ROM's program overlays, and a ROB takes only
// whole models. A refusal comes before anything is written.
func (a *Archive) Replace(w io.Writer, path string, data []byte) ([]anim.Problem, error) {
	i, err := a.lookup(path)
	if err != nil {
		return nil, err
	}
	var c change
	if same, err := a.holds(a.members[i], data); err != nil {
		return nil, err
	} else if !same {
		if err := a.replace(&c, i, data); err != nil {
			return nil, err
		}
	}
	if err := c.check(a.size); err != nil {
		return nil, err
	}
	return c.problems, c.write(w, a.source)
}

func (a *Archive) holds(m Member, data []byte) (bool, error) {
	if m.Size != int64(len(data)) || m.Size == 0 {
		return m.Size == int64(len(data)), nil
	}
	old, err := a.read(m.Offset, m.Size, "the member")
	return bytes.Equal(old, data), err
}

// change is a list of edits to a file. All that it does not name is copied, so
// whatever is odd about an archive survives.
type change struct {
	splices  []splice
	problems problem.List
}

// splice puts data in place of the bytes from start to end.
type splice struct {
	start, end int64
	data       []byte
}

// splice puts parts, one after another, in place of the bytes from start to end.
func (c *change) splice(start, end int64, parts ...[]byte) {
	for _, part := range parts {
		c.splices = append(c.splices, splice{start, start, part})
	}
	c.splices = append(c.splices, splice{start, end, nil})
}

func (c *change) overwrite(at int64, data ...byte) {
	c.splices = append(c.splices, splice{at, at + int64(len(data)), data})
}

// setWords overwrites 32-bit numbers.
func (c *change) setWords(order binary.AppendByteOrder, at int64, values ...int64) {
	var data []byte
	for _, v := range values {
		data = order.AppendUint32(data, uint32(v))
	}
	c.overwrite(at, data...)
}

var errTangled = errors.New("the archive's tables and data overlap, so it cannot be changed safely: extract it and pack it anew")

// check puts the splices in order and sees that they make a file.
func (c *change) check(size int64) error {
	slices.SortStableFunc(c.splices, func(a, b splice) int { return cmp.Compare(a.start, b.start) })
	at, newSize := int64(0), size
	for _, s := range c.splices {
		if s.start < at || s.end > size {
			return errTangled
		}
		at, newSize = s.end, newSize+int64(len(s.data))-(s.end-s.start)
	}
	if newSize > size && newSize > math.MaxUint32 {
		return errors.New("the archive would pass 4 GiB, which its offsets cannot reach")
	}
	return nil
}

func (c *change) write(w io.Writer, from source) error {
	// Most splices are a few bytes of a table, so the file is read and written in large pieces.
	const piece = 1 << 20
	in := bufio.NewReaderSize(io.NewSectionReader(from.file, 0, from.size), int(min(piece, from.size)))
	out := bufio.NewWriterSize(struct{ io.Writer }{w}, in.Size())
	at := int64(0)
	for _, s := range append(c.splices, splice{start: from.size, end: from.size}) {
		_, err := io.CopyN(out, in, s.start-at)
		if err == nil {
			_, err = out.Write(s.data)
		}
		if err == nil {
			_, err = in.Discard(int(s.end - s.start))
		}
		if err == io.EOF {
			return shrank(at)
		} else if err != nil {
			return err
		}
		at = s.end
	}
	return out.Flush()
}

func filler(value byte, size int64) []byte { return bytes.Repeat([]byte{value}, int(size)) }

// roundUp returns the least multiple of a power of two that is at least v, which may be negative.
func roundUp(v, power int64) int64 { return (v + power - 1) &^ (power - 1) }
