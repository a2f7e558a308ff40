package compress

import (
	"fmt"
	"io"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// Detect returns the outermost compression of a whole file. A file with a
// signature counts as compressed even if it is damaged, so that [Decode] can say
// what is wrong with it. LZ10 and LZ11 have none: they are known by a game
// file's tag at the start of the stream, or else by unpacking without a fault.
func Detect(data []byte) Method {
	m := suspect(data)
	if (m == LZ10 || m == LZ11) && !showsTag(data) && !isWholeStream(data, m) {
		return None
	}
	return m
}

// suspect returns the method that the first bytes of a file allow.
func suspect(head []byte) Method {
	if len(head) < 4 {
		return None
	}
	switch string(head[:4]) {
	case "Yaz0":
		return Yaz0
	case "Yay0":
		return Yay0
	case zstdMagic:
		return Zstd
	case lzTag:
		if len(head) > 4 && head[4] == typeLZ11 {
			return LZ77LZ11
		}
		return LZ77
	}
	switch head[0] {
	case typeLZ10:
		return LZ10
	case typeLZ11:
		return LZ11
	}
	return None
}

// Decode takes the outermost compression off a file, and returns a plain file
// as it is. A zstd frame picks among the dictionaries by ID; if the one that it
// names is not there, the error is a [*DictionaryError]. Faults in the data are
// [*anim.DataError], with offsets in the compressed bytes.
func Decode(data []byte, dictionaries ...*Dictionary) ([]byte, error) {
	m := Detect(data)
	switch m {
	case None:
		return data, nil
	case Zstd:
		return decodeZstd(data, dictionaries)
	}
	s, err := readHeader(data, m)
	if err != nil {
		return nil, err
	}
	if err := s.checkSize(); err != nil {
		return nil, err
	}
	return s.unpack()
}

// Encode compresses a file. Zstd uses the first dictionary that is not nil, if
// any; the other methods have no use for one.
func Encode(data []byte, m Method, dictionaries ...*Dictionary) ([]byte, error) {
	if m != None && len(data) > limit.FileSize {
		return nil, fmt.Errorf("%d bytes are too many to compress: the limit is %d MiB", len(data), limit.FileSize>>20)
	}
	switch m {
	case None:
		return data, nil
	case Yaz0:
		return encodeYaz0(data), nil
	case Yay0:
		return encodeYay0(data), nil
	case LZ10, LZ11, LZ77, LZ77LZ11:
		return encodeLZ(data, m), nil
	case Zstd:
		return encodeZstd(data, dictionaries)
	}
	return nil, fmt.Errorf("unknown compression %v", m)
}

// Peek returns up to the first n bytes of what [Decode] would give, reading and
// unpacking little more than that. It is for telling what a file holds. It
// cannot see whether the rest of the file is sound, so what only starts like
// LZ10 or LZ11 may be taken for it.
func Peek(file io.ReaderAt, n int, dictionaries ...*Dictionary) ([]byte, Method, error) {
	n = min(max(n, 0), limit.FileSize)
	// A literal takes 9 bits, and no copy takes more for each byte.
	head, err := readUpTo(file, 0, yaz0HeaderSize+n+n/8+8)
	if err != nil {
		return nil, None, err
	}
	m := suspect(head)
	if m == Zstd {
		data, err := peekZstd(file, head, n, dictionaries)
		return data, m, err
	}
	if m != None {
		data, err := peekStream(file, head, m, n)
		if err == nil || m != LZ10 && m != LZ11 || showsTag(head) {
			return data, m, err
		}
	}
	return head[:min(n, len(head))], None, nil
}

func peekStream(file io.ReaderAt, head []byte, m Method, n int) ([]byte, error) {
	s, err := readHeader(head, m)
	if err != nil {
		return nil, err
	}
	s.size = min(s.size, n)
	if m == Yay0 {
		return peekYay0(file, s)
	}
	return s.unpack()
}

// readUpTo reads n bytes, or as many as the file has.
func readUpTo(file io.ReaderAt, at int64, n int) ([]byte, error) {
	data := make([]byte, n)
	n, err := file.ReadAt(data, at)
	if err == io.EOF {
		err = nil
	}
	return data[:n], err
}

func faultf(at int, format string, args ...any) error {
	return &anim.DataError{Offset: int64(at), Reason: fmt.Sprintf(format, args...)}
}

func tooLarge(at int) error {
	return faultf(at, "the file unpacks to more than the limit of %d MiB", limit.FileSize>>20)
}
