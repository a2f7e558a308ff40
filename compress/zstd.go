package compress

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/animkit/animkit/internal/limit"
)

const (
	zstdMagic       = "\x28\xB5\x2F\xFD"
	dictionaryMagic = "\x37\xA4\x30\xEC"
	zstdBlockSize   = 128 << 10
)

// Dictionary is a zstd dictionary, such as a member of ZsDic.pack.zs in Tears
// of the Kingdom.
type Dictionary struct {
	id      uint32
	decoder func() (*zstd.Decoder, error)
	encoder func() (*zstd.Encoder, error)
}

// DictionaryError says that a zstd frame needs a dictionary that was not given.
type DictionaryError struct {
	ID uint32
}

// Error names the dictionary.
func (e *DictionaryError) Error() string {
	return fmt.Sprintf("the file needs zstd dictionary %d", e.ID)
}

var noDictionary = newDictionary(0, nil, nil)

func newDictionary(id uint32, decode []zstd.DOption, encode []zstd.EOption) *Dictionary {
	return &Dictionary{
		id: id,
		decoder: sync.OnceValues(func() (*zstd.Decoder, error) {
			return zstd.NewReader(nil, append(decode, zstd.WithDecoderMaxMemory(limit.FileSize))...)
		}),
		encoder: sync.OnceValues(func() (*zstd.Encoder, error) {
			// The games' frames are one segment, with their size and without a checksum.
			return zstd.NewWriter(nil, append(encode, zstd.WithEncoderLevel(zstd.SpeedBetterCompression),
				zstd.WithSingleSegment(true), zstd.WithEncoderCRC(false), zstd.WithZeroFrames(true),
				zstd.WithEncoderConcurrency(2))...)
		}),
	}
}

// ParseDictionary reads a .zsdic file. It keeps data, which must not change afterwards.
func ParseDictionary(data []byte) (*Dictionary, error) {
	if len(data) < 8 || string(data[:4]) != dictionaryMagic {
		return nil, faultf(0, "not a zstd dictionary")
	}
	info, err := zstd.InspectDictionary(data)
	if err != nil {
		return nil, faultf(8, "the zstd dictionary is damaged: %v", err)
	}
	return newDictionary(info.ID(), []zstd.DOption{zstd.WithDecoderDicts(data)}, []zstd.EOption{zstd.WithEncoderDict(data)}), nil
}

// ID returns the number by which frames name the dictionary.
func (d *Dictionary) ID() uint32 { return d.id }

// DictionaryID returns the ID of the dictionary that a zstd frame needs, from
// its first bytes. It is 0 for a frame that needs none, and for other data.
func DictionaryID(data []byte) uint32 {
	var header zstd.Header
	if header.Decode(data) != nil {
		return 0
	}
	return header.DictionaryID
}

// openFrame reads a frame's header and returns the decoder that it needs.
func openFrame(data []byte, dictionaries []*Dictionary) (zstd.Header, *zstd.Decoder, error) {
	var header zstd.Header
	if err := header.Decode(data); err != nil {
		return header, nil, faultf(len(zstdMagic), "the zstd header is cut off or damaged")
	}
	if header.DictionaryID == 0 {
		decoder, err := noDictionary.decoder()
		return header, decoder, err
	}
	for _, d := range dictionaries {
		if d != nil && d.id == header.DictionaryID {
			decoder, err := d.decoder()
			return header, decoder, err
		}
	}
	return header, nil, &DictionaryError{header.DictionaryID}
}

func decodeZstd(data []byte, dictionaries []*Dictionary) ([]byte, error) {
	header, decoder, err := openFrame(data, dictionaries)
	if err != nil {
		return nil, err
	}
	if header.FrameContentSize > limit.FileSize {
		return nil, tooLarge(len(zstdMagic))
	}
	// A block takes at least four bytes.
	if header.FrameContentSize/zstdBlockSize > uint64(len(data)/4) {
		return nil, zstdFault(header, len(data), io.ErrUnexpectedEOF)
	}
	plain, err := decoder.DecodeAll(data, nil)
	if err != nil {
		return nil, zstdFault(header, len(data), err)
	}
	return plain, nil
}

func zstdFault(header zstd.Header, size int, err error) error {
	switch {
	case errors.Is(err, zstd.ErrDecoderSizeExceeded), errors.Is(err, zstd.ErrWindowSizeExceeded):
		return tooLarge(len(zstdMagic))
	case errors.Is(err, io.ErrUnexpectedEOF):
		return faultf(size, "the zstd data ends too early: the file is cut off or damaged")
	case header.DictionaryID != 0:
		return faultf(header.HeaderSize, "the zstd data is damaged, or dictionary %d is another game's: %v", header.DictionaryID, err)
	}
	return faultf(header.HeaderSize, "the zstd data is damaged: %v", err)
}

func encodeZstd(data []byte, dictionaries []*Dictionary) ([]byte, error) {
	chosen := noDictionary
	for _, d := range dictionaries {
		if d != nil && d.id != 0 {
			chosen = d
			break
		}
	}
	encoder, err := chosen.encoder()
	if err != nil {
		return nil, err
	}
	return encoder.EncodeAll(data, nil), nil
}

// peekZstd decodes the first blocks as a frame of their own. A streaming
// decoder would take memory for the whole window, which is the whole file.
func peekZstd(file io.ReaderAt, head []byte, n int, dictionaries []*Dictionary) ([]byte, error) {
	header, decoder, err := openFrame(head, dictionaries)
	if err != nil {
		return nil, err
	}
	// No size, no checksum, a window of 8 MiB and a dictionary ID of four bytes.
	frame := binary.LittleEndian.AppendUint32([]byte(zstdMagic+"\x03\x68"), header.DictionaryID)
	at := int64(header.HeaderSize)
	for count := 1; ; count *= 2 {
		var lastAt int
		for i := 0; i < count && (i == 0 || frame[lastAt]&1 == 0); i++ {
			block, err := readZstdBlock(file, at)
			if err != nil {
				return nil, zstdFault(header, int(at), err)
			}
			lastAt, frame, at = len(frame), append(frame, block...), at+int64(len(block))
		}
		flags := frame[lastAt]
		frame[lastAt] |= 1
		plain, err := decoder.DecodeAll(frame, nil)
		if err != nil {
			return nil, zstdFault(header, int(at), err)
		}
		if len(plain) >= n || flags&1 != 0 {
			return plain[:min(n, len(plain))], nil
		}
		frame[lastAt] = flags
	}
}

// readZstdBlock returns a block with its three bytes of header, whose lowest bit marks the last block.
func readZstdBlock(file io.ReaderAt, at int64) ([]byte, error) {
	block, err := readUpTo(file, at, 3)
	size := 0
	if len(block) == 3 {
		const runOfOneByte = 1
		if size = (int(block[0]) | int(block[1])<<8 | int(block[2])<<16) >> 3; block[0]>>1&3 == runOfOneByte {
			size = 1
		}
		block, err = readUpTo(file, at, 3+size)
	}
	if err == nil && len(block) < 3+size {
		err = io.ErrUnexpectedEOF
	}
	return block, err
}
