package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

// Replace gives a member of an archive other content, and writes the outermost
// file to out. If out is "", that file itself is changed, and its first original
// is kept as .bak. Data may be compressed or not: the member and every archive
// around it get the compression that they had. After an error, no file has changed.
func (s *Store) Replace(ctx context.Context, member string, data []byte, out string) ([]anim.Problem, error) {
	s.replacing.Lock()
	defer s.replacing.Unlock()
	p, err := s.resolveFile(member)
	if err != nil {
		return nil, err
	}
	defer p.close()
	if !p.Member {
		return nil, errors.New("names no member of an archive: write it as ARCHIVE/MEMBER")
	}
	if info, err := os.Stat(out); err == nil && os.SameFile(info, p.info) {
		return nil, errors.New("the output is the archive itself: choose another, or use --in-place")
	}
	r := replacement{store: s, ctx: ctx}
	stored, err := r.packMember(p, data)
	for ; err == nil && p.in.at.Member; p = p.in.at {
		stored, err = r.rebuild(p, stored)
	}
	if err == nil {
		err = r.writeOutermost(p, stored, out)
	}
	if err != nil {
		return nil, err
	}
	return r.problems, nil
}

// replacement works from a member outwards.
type replacement struct {
	store    *Store
	ctx      context.Context
	changed  bool
	problems problem.List
}

// packMember returns the bytes to store for a member's new content.
func (r *replacement) packMember(p *place, data []byte) ([]byte, error) {
	old, err := r.store.read(p)
	if old != nil && bytes.Equal(data, old.Stored) {
		return data, nil
	}
	// A damaged member can be replaced: its methods are known all the same.
	if _, damaged := errors.AsType[*anim.DataError](err); err != nil && !damaged {
		return nil, err
	}
	fresh := &Blob{Entry: Entry{Disk: p.Disk}, Stored: data}
	if err := r.store.unpack(fresh, 0); err != nil {
		return nil, fmt.Errorf("the new file: %w", err)
	}
	stored, err := r.pack(fresh.Data, old, len(old.Data))
	r.changed = !bytes.Equal(stored, old.Stored)
	return stored, err
}

func (r *replacement) pack(data []byte, old *Blob, oldSize int) ([]byte, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	r.warnOfSize(old.Path, oldSize, len(data))
	return r.store.Pack(data, old.Methods, old, old.Path)
}

func (r *replacement) warnOfSize(path string, before, after int) {
	if warning, ok := SizeTableWarning(path, before, after); ok {
		r.problems = append(r.problems, warning)
	}
}

// rebuild returns the bytes to store for the archive around a place that gets other bytes.
func (r *replacement) rebuild(p *place, stored []byte) ([]byte, error) {
	c := p.in
	if !r.changed {
		return c.at.stored(c.at.Size)
	}
	if c.size+int64(len(stored))-p.Size > limit.Unpacked {
		return nil, within(c.at, fmt.Errorf("an archive that is compressed or within another can be changed only up to the limit of %d MiB", limit.Unpacked>>20))
	}
	collectBefore(c.size)
	plain := bytes.NewBuffer(make([]byte, 0, c.size+max(0, int64(len(stored))-p.Size)+16<<10))
	if err := r.splice(plain, p, stored); err != nil {
		return nil, err
	}
	// Of an archive that has changed, only the header of its compression is of use.
	header, err := c.at.stored(min(c.at.Size, yaz0HeaderSize))
	if err != nil {
		return nil, err
	}
	return r.pack(plain.Bytes(), &Blob{Entry: c.at.Entry, Stored: header, Methods: c.methods, Dictionary: c.dictionary}, int(c.size))
}

// splice writes the archive around a place, uncompressed, with other bytes for that place.
func (r *replacement) splice(w io.Writer, p *place, stored []byte) error {
	a, err := archive.Open(cancellable{r.ctx, p.in.data}, p.in.size)
	if err != nil {
		return err
	}
	problems, err := a.Replace(w, p.member.Path, stored)
	r.problems = append(r.problems, problems...)
	return err
}

// writeOutermost writes the file on disk. One that is not compressed is streamed, since it may be a ROM.
func (r *replacement) writeOutermost(p *place, stored []byte, out string) error {
	inPlace := out == ""
	if inPlace && !r.changed {
		return nil
	} else if inPlace {
		out = p.Disk
	}
	d, err := newDraft(out)
	if err != nil {
		return err
	}
	defer d.discard()
	if len(p.in.methods) == 0 {
		err = r.splice(d, p, stored)
		r.warnOfSize(p.Disk, int(p.in.size), int(d.size))
	} else if stored, err = r.rebuild(p, stored); err == nil {
		_, err = d.Write(stored)
	}
	if err != nil {
		return err
	}
	// Windows does not swap a file that is open.
	p.close()
	if err := r.ctx.Err(); err != nil {
		return err
	}
	if inPlace {
		if err := backup(r.ctx, out); err != nil {
			return err
		}
	}
	defer r.store.archives.clear()
	return d.commit()
}

// cancellable is a file that stops being readable when its context ends.
type cancellable struct {
	ctx context.Context
	io.ReaderAt
}

func (c cancellable) ReadAt(data []byte, at int64) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.ReaderAt.ReadAt(data, at)
}
