package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/limit"
)

const yaz0HeaderSize = 16

var errShrank = errors.New("the file became shorter while it was being read")

// stored returns the first size bytes at a place.
func (p *place) stored(size int64) ([]byte, error) {
	if size > limit.FileSize {
		return nil, fmt.Errorf("the file has %d bytes, more than the limit of %d MiB", size, limit.FileSize>>20)
	}
	data := make([]byte, size)
	if n, err := p.data.ReadAt(data, 0); n < len(data) {
		if errors.Is(err, io.EOF) {
			return nil, errShrank
		}
		return nil, systemError(p.Disk, err)
	}
	return data, nil
}

// read returns the file at a place. If only its compression is at fault, the
// blob comes with the error and has the methods that were found.
func (s *Store) read(p *place) (*Blob, error) {
	stored, err := p.stored(p.Size)
	if err != nil {
		return nil, err
	}
	b := &Blob{Entry: p.Entry, Stored: stored, Opacity: p.member.Opacity, DrawFlags: p.member.DrawFlags}
	if p.in != nil {
		b.Archive = p.in.Format()
	}
	return b, s.unpack(b, p.layers())
}

// unpack takes all compression off a blob that lies within some layers already.
func (s *Store) unpack(b *Blob, layers int) error {
	for data := b.Stored; ; {
		method := compress.Detect(data)
		if method == compress.None || isContainer(data, int64(len(data))) {
			b.Data = data
			return checkDictionary(b)
		}
		if b.Methods = append(b.Methods, method); layers+len(b.Methods) > limit.Nesting {
			return errNesting
		}
		id := compress.DictionaryID(data)
		if id != 0 {
			b.Dictionary = id
		}
		dictionary, err := s.dictionaries.find(id, b.Disk)
		if err != nil {
			return err
		}
		if data, err = compress.Decode(data, dictionary); err != nil {
			return err
		}
	}
}

// isContainer is asked before compression is taken off, because a ROM or a disc
// starts with its title, which can look like any.
func isContainer(head []byte, size int64) bool {
	format, err := archive.Detect(head[:min(len(head), archive.HeadSize)], size)
	return format != "" || err != nil
}

// peek returns the first n bytes at a place with one layer of compression off.
func (s *Store) peek(p *place, n int) (compress.Head, error) {
	// One read serves for the file's own head and for the start of a stream.
	start, err := p.stored(min(p.Size, int64(n)+int64(n)/4, limit.FileSize))
	if err != nil {
		return compress.Head{}, err
	}
	if isContainer(start, p.Size) {
		return compress.Head{Data: start, Size: p.Size}, nil
	}
	dictionary, err := s.dictionaries.find(compress.DictionaryID(start), p.Disk)
	if err != nil {
		return compress.Head{}, err
	}
	return compress.Peek(withStart{start, p.data}, p.Size, n, dictionary)
}

// withStart is a file whose first bytes are at hand.
type withStart struct {
	start []byte
	file  io.ReaderAt
}

func (w withStart) ReadAt(data []byte, at int64) (int, error) {
	if at+int64(len(data)) <= int64(len(w.start)) {
		return copy(data, w.start[at:]), nil
	}
	return w.file.ReadAt(data, at)
}

// isWrappedTwice reports whether what a compressed file holds may be compressed too.
func isWrappedTwice(head compress.Head) bool {
	if head.Method == compress.None {
		return false
	}
	const enough = 64
	inner, _ := compress.Peek(bytes.NewReader(head.Data), head.Size, enough)
	return inner.Method != compress.None
}

// mayBeBareLZ reports whether a file is small enough for the size field of LZ10 and LZ11.
func mayBeBareLZ(p *place) bool { return p.Size < 1<<24 }

// Pack compresses data for the file target, with methods from the outermost in.
// Like is the file that the data came from, or nil: its bytes are used again if
// nothing has changed, since not every compressor can be matched. Zstd takes
// like's dictionary, or else the usual one for target's name if it is at hand.
func (s *Store) Pack(data []byte, methods []compress.Method, like *Blob, target string) ([]byte, error) {
	if like == nil {
		like = &Blob{}
	}
	if like.Stored != nil && like.Data != nil && slices.Equal(methods, like.Methods) && bytes.Equal(data, like.Data) {
		return like.Stored, nil
	}
	for _, method := range slices.Backward(methods) {
		var dictionary *compress.Dictionary
		var err error
		if method == compress.Zstd {
			if dictionary, err = s.dictionaryFor(like, target); err != nil {
				return nil, err
			}
		}
		if data, err = compress.Encode(data, method, dictionary); err != nil {
			return nil, err
		}
	}
	// Later games keep the alignment that the data needs in the rest of a Yaz0 header.
	if len(methods) > 0 && methods[0] == compress.Yaz0 && len(like.Stored) >= yaz0HeaderSize && bytes.HasPrefix(like.Stored, []byte("Yaz0")) {
		copy(data[8:yaz0HeaderSize], like.Stored[8:])
	}
	return data, nil
}
