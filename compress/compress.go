package compress

import (
	"fmt"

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
	if err := s.checkSize(int64(len(data))); err != nil {
		return nil, err
	}
	// LZ11 can grow so much that a sound size proves little, so see that the data is there.
	if s.method == LZ11 && s.size/yaz0Growth > len(data) {
		if _, err := s.measure(); err != nil {
			return nil, err
		}
	}
	return s.unpack()
}

// Encode compresses a file. Zstd uses the first dictionary that is not nil, if
// any; the other methods have no use for one.
func Encode(data []byte, m Method, dictionaries ...*Dictionary) ([]byte, error) {
	if m != None && len(data) > limit.Unpacked {
		return nil, fmt.Errorf("%d bytes are too many to compress: the limit is %d MiB", len(data), limit.Unpacked>>20)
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

func faultf(at int, format string, args ...any) error {
	return &anim.DataError{Offset: int64(at), Reason: fmt.Sprintf(format, args...)}
}

func tooLarge(at int) error {
	return faultf(at, "the file unpacks to more than the limit of %d MiB", limit.Unpacked>>20)
}
