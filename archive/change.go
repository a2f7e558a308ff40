package archive

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"sort"

	"github.com/animkit/animkit/internal/problem"
)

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
	at         int64 // of data in the new file
}

// splice puts parts, one after another, in place of the bytes from start to end.
func (c *change) splice(start, end int64, parts ...[]byte) {
	for _, part := range parts {
		c.splices = append(c.splices, splice{start: start, end: start, data: part})
	}
	c.splices = append(c.splices, splice{start: start, end: end})
}

func (c *change) overwrite(at int64, data ...byte) {
	c.splices = append(c.splices, splice{start: at, end: at + int64(len(data)), data: data})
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

// changed is a file with a change applied. It is made up as it is read.
type changed struct {
	old  source
	size int64
	// splices are in order. The first and last are empty and mark the file's ends.
	splices []splice
}

func (c *change) apply(old source) (*changed, error) {
	slices.SortStableFunc(c.splices, func(a, b splice) int { return cmp.Compare(a.start, b.start) })
	splices := slices.Concat([]splice{{}}, c.splices, []splice{{start: old.size, end: old.size}})
	for i := 1; i < len(splices); i++ {
		before, s := splices[i-1], &splices[i]
		if s.start < before.end {
			return nil, errTangled
		}
		s.at = before.at + int64(len(before.data)) + s.start - before.end
	}
	return &changed{old, splices[len(splices)-1].at, splices}, nil
}

// find returns the index of the splice that an offset of the new file lies in or after.
func (c *changed) find(at int64) int {
	return sort.Search(len(c.splices), func(i int) bool { return c.splices[i].at > at }) - 1
}

// origin returns where a range of the new file was in the old, unless a splice touches it.
func (c *changed) origin(at, size int64) (int64, bool) {
	if at+size > c.size {
		return 0, false
	}
	i := c.find(at)
	past := at - c.splices[i].at - int64(len(c.splices[i].data))
	return c.splices[i].end + past, past >= 0 && at+size <= c.splices[i+1].at
}

func (c *changed) ReadAt(data []byte, at int64) (done int, err error) {
	for done < len(data) {
		here := at + int64(done)
		if here >= c.size {
			return done, io.EOF
		}
		i := c.find(here)
		if s := c.splices[i]; here < s.at+int64(len(s.data)) {
			done += copy(data[done:], s.data[here-s.at:])
			continue
		}
		part := data[done:][:min(int64(len(data)-done), c.splices[i+1].at-here)]
		from, _ := c.origin(here, 1)
		if err := c.old.fill(part, from); err != nil {
			return done, err
		}
		done += len(part)
	}
	return done, nil
}

func filler(value byte, size int64) []byte { return bytes.Repeat([]byte{value}, int(size)) }

// roundUp returns the least multiple of a power of two that is at least v, which may be negative.
func roundUp(v, power int64) int64 { return (v + power - 1) &^ (power - 1) }
