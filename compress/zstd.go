package compress

import (
	"bytes"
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
			return zstd.NewReader(nil, append(decode, zstd.WithDecoderMaxMemory(limit.Unpacked))...)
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
	if header.FrameContentSize > limit.Unpacked {
		return header, nil, tooLarge(len(zstdMagic))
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
	frame := measureFrame(bytes.NewReader(data), int64(header.HeaderSize), len(data))
	if header.HasCheckSum {
		frame.end += 4
	}
	switch size := int64(header.FrameContentSize); {
	case frame.least > limit.Unpacked:
		return nil, tooLarge(len(zstdMagic))
	case frame.end > int64(len(data)) || size > frame.most:
		return nil, zstdFault(header, len(data), io.ErrUnexpectedEOF)
	case len(bytes.TrimLeft(data[frame.end:], "\x00")) > 0:
		return nil, faultf(int(frame.end), "more data follows the zstd frame, and games read only one: the file is damaged")
	}
	// Growing the output as it comes would take several times its size.
	var plain []byte
	if !header.HasFCS {
		plain = make([]byte, 0, min(frame.most, limit.Unpacked)+2*zstdBlockSize)
	}
	if plain, err = decoder.DecodeAll(data[:frame.end], plain); err != nil {
		return nil, zstdFault(header, len(data), err)
	}
	if !header.HasFCS && len(plain) < cap(plain)/2 {
		plain = bytes.Clone(plain)
	}
	return plain, nil
}

// blocks describes one zstd block or a run of them, from their headers alone.
type blocks struct {
	end         int64
	least, most int64 // of the unpacked size
	last        bool
}

const lastBlock = 1

// blockAt reads a block's header. One that is cut off counts as the last.
func blockAt(file io.ReaderAt, at int64) blocks {
	const headerSize, stored, runOfOneByte = 3, 0, 1
	var header [4]byte
	n, _ := file.ReadAt(header[:headerSize], at)
	size := int64(binary.LittleEndian.Uint32(header[:]) >> 3)
	b := blocks{at + headerSize + size, size, size, header[0]&lastBlock != 0 || n < headerSize}
	switch header[0] >> 1 & 3 {
	case stored:
	case runOfOneByte:
		b.end = at + headerSize + 1
	default:
		b.least, b.most = 0, zstdBlockSize
	}
	return b
}

// measureFrame follows a frame to its last block, or for a count of them.
func measureFrame(file io.ReaderAt, at int64, count int) blocks {
	all := blocks{end: at}
	for ; !all.last && count > 0; count-- {
		b := blockAt(file, all.end)
		all = blocks{b.end, all.least + b.least, all.most + b.most, b.last}
	}
	return all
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
	return encoder.EncodeAll(data, make([]byte, 0, encoder.MaxEncodedSize(len(data)))), nil
}
