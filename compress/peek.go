package compress

import (
	"encoding/binary"
	"io"

	"github.com/animkit/animkit/internal/limit"
)

// Head is the start of what a file holds.
type Head struct {
	Data   []byte
	Method Method
	// Size is the most that the whole file can unpack to.
	Size int64
}

// Peek returns up to the first n bytes of what [Decode] would give, reading and
// unpacking little more than that. It is for telling what a file holds. It
// cannot see whether the rest of the file is sound, so what only starts like
// LZ10 or LZ11 may be taken for it. The method is set also after an error.
func Peek(file io.ReaderAt, size int64, n int, dictionaries ...*Dictionary) (Head, error) {
	n = min(max(n, 0), limit.Unpacked)
	// The last copy may reach past the n bytes.
	start, err := readUpTo(file, 0, packedBound(n)+8)
	if err != nil {
		return Head{}, err
	}
	head := Head{Method: suspect(start)}
	switch head.Method {
	case None:
	case Zstd:
		return head, head.peekZstd(file, start, n, dictionaries)
	case LZ10, LZ11:
		if err := head.peekStream(file, size, start, n); err == nil || showsTag(start) {
			return head, err
		}
	default:
		return head, head.peekStream(file, size, start, n)
	}
	return Head{start[:min(n, len(start))], None, size}, nil
}

func (h *Head) peekStream(file io.ReaderAt, size int64, start []byte, n int) error {
	s, err := readHeader(start, h.Method)
	if err != nil {
		return err
	}
	if err := s.checkSize(size); err != nil {
		return err
	}
	h.Size, s.size = int64(s.size), min(s.size, n)
	if s.method == Yay0 {
		if s.data, err = startOfYay0(file, s); err != nil {
			return err
		}
	}
	h.Data, err = s.unpack()
	return err
}

// startOfYay0 makes a file of the starts of the three streams.
func startOfYay0(file io.ReaderAt, s stream) ([]byte, error) {
	copies, err := readUpTo(file, int64(binary.BigEndian.Uint32(s.data[8:])), s.size+2)
	if err != nil {
		return nil, err
	}
	literals, err := readUpTo(file, int64(binary.BigEndian.Uint32(s.data[12:])), s.size)
	return joinYay0(s.size, s.data[s.start:], copies, literals), err
}

// peekZstd decodes the first blocks as a frame of their own. A streaming
// decoder would take memory for the whole window, which is the whole file.
func (h *Head) peekZstd(file io.ReaderAt, start []byte, n int, dictionaries []*Dictionary) error {
	header, decoder, err := openFrame(start, dictionaries)
	if err != nil {
		return err
	}
	at := int64(header.HeaderSize)
	if h.Size = int64(header.FrameContentSize); !header.HasFCS {
		frame := measureFrame(file, at, limit.Unpacked/zstdBlockSize)
		if h.Size = frame.most; !frame.last {
			h.Size = limit.Unpacked
		}
	}
	// No size, no checksum, a window of 8 MiB and a dictionary ID of four bytes.
	frame := binary.LittleEndian.AppendUint32([]byte(zstdMagic+"\x03\x68"), header.DictionaryID)
	for blocks := 1; ; blocks++ {
		next := blockAt(file, at)
		size, last := int(next.end-at), next.last
		block, err := readUpTo(file, at, size)
		if err != nil {
			return err
		}
		if len(block) < size {
			return zstdFault(header, int(at), io.ErrUnexpectedEOF)
		}
		frame, at = append(frame, block...), at+int64(size)
		// One block is nearly always enough. Trying at every power of two keeps many tiny ones cheap.
		if !last && blocks&(blocks-1) != 0 {
			continue
		}
		frame[len(frame)-size] |= lastBlock
		plain, err := decoder.DecodeAll(frame, nil)
		if err != nil {
			return zstdFault(header, int(at), err)
		}
		// Only a frame that is made to waste time has more blocks than bytes.
		if blocks > len(plain)+16 && !last {
			return faultf(int(at), "the zstd frame starts with %d blocks that hold next to nothing: the file is damaged", blocks)
		}
		if len(plain) >= n || last {
			h.Data = plain[:min(n, len(plain))]
			return nil
		}
		frame[len(frame)-size] &^= lastBlock
	}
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
