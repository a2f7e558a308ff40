package archive

import (
	"bytes"
	"errors"
	"io"
	"math"

	"github.com/animkit/animkit/anim"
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
	result, err := c.apply(a.source)
	if err == nil {
		err = a.verify(result, i, int64(len(data)))
	}
	if err == nil {
		// Hiding the writer's other methods makes the copy use this buffer.
		_, err = io.CopyBuffer(struct{ io.Writer }{w}, io.NewSectionReader(result, 0, result.size), make([]byte, min(result.size, 1<<20)))
	}
	if err != nil {
		return nil, err
	}
	return c.problems, nil
}

func (a *Archive) holds(m Member, data []byte) (bool, error) {
	if m.Size != int64(len(data)) || m.Size == 0 {
		return m.Size == int64(len(data)), nil
	}
	old, err := a.read(m.Offset, m.Size, "the member")
	return bytes.Equal(old, data), err
}

// verify opens the new file before it is written. Its members must be the old
// ones, and all but one must have the very bytes that they had.
func (a *Archive) verify(result *changed, target int, size int64) error {
	if result.size > max(a.size, math.MaxUint32) {
		return errors.New("the archive would pass 4 GiB, which its offsets cannot reach")
	}
	b, err := Open(result, result.size)
	if _, isFault := errors.AsType[*anim.DataError](err); err != nil && !isFault {
		return err
	}
	if err != nil || b.format != a.format || len(b.members) != len(a.members) {
		return errTangled
	}
	for i, old := range a.members {
		now, isIntact := b.members[i], true
		if i == target {
			old.Size = size
		} else if old.Size > 0 {
			from, ok := result.origin(now.Offset, now.Size)
			isIntact = ok && from == old.Offset
		}
		if !isIntact || now.Path != old.Path || now.ID != old.ID || now.Size != old.Size {
			return errTangled
		}
	}
	return nil
}
