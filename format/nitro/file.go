package nitro

import (
	"bytes"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/problem"
)

const (
	magicNSBCA = "BCA0"
	magicNSBMD = "BMD0"
	magicNSBTX = "BTX0"

	fileHeaderSize = 16
)

// IsNSBCA reports whether decompressed data starts as a joint animation file does.
func IsNSBCA(data []byte) bool { return bytes.HasPrefix(data, []byte(magicNSBCA)) }

// IsNSBMD reports whether decompressed data starts as a model file does.
func IsNSBMD(data []byte) bool { return bytes.HasPrefix(data, []byte(magicNSBMD)) }

// IsNSBTX reports whether decompressed data starts as a texture file does.
func IsNSBTX(data []byte) bool { return bytes.HasPrefix(data, []byte(magicNSBTX)) }

// Describe names a file of one of the library's other animation formats, which
// this package does not read, as in "an NSBVA visibility animation". For any
// other data it returns "".
func Describe(data []byte) string {
	switch string(data[:min(len(data), 6)]) {
	case "BTA0\xff\xfe":
		return "an NSBTA texture movement animation"
	case "BTP0\xff\xfe":
		return "an NSBTP texture swap animation"
	case "BMA0\xff\xfe":
		return "an NSBMA material colour animation"
	case "BVA0\xff\xfe":
		return "an NSBVA visibility animation"
	}
	return ""
}

// file is the frame that all formats share: a header and tagged blocks. The
// library reads none of the stored sizes, and fan tools get them wrong, so
// only the real end of the data bounds a read.
type file struct {
	bin.Reader
	blocks map[string]int // tag to offset
	// found holds what is wrong with the bytes but does not stop the reading.
	found problem.List
}

func openFile(data []byte, magic, name string) *file {
	f := &file{Reader: bin.LittleEndian(data), blocks: map[string]int{}}
	if !f.Is(0, magic) {
		f.Failf(0, "not an %s file: it does not start with %q", name, magic)
	}
	header := f.Sub(0, fileHeaderSize, "the header")
	if size := header.U32(8); size > bin.RoundUp(len(data), 4) {
		f.found.Severef("the header gives a size of %d bytes, but the file has %d: it is cut off or damaged", size, len(data))
	}
	offsets, count := f.Table(header.U16(12), header.U16(14), 4, "the table of blocks")
	for i := count - 1; i >= 0; i-- {
		at := offsets.U32(4 * i)
		if tag := f.Sub(at, 8, "a block's header"); f.Err() == nil {
			f.blocks[string(tag.Data()[:4])] = at
		}
	}
	return f
}

// block returns the file from the start of a block that it must have.
func (f *file) block(tag string) bin.Reader {
	at, ok := f.blocks[tag]
	if !ok {
		f.Failf(fileHeaderSize, "the file has no %s block: it is damaged", tag)
	}
	return f.From(at, "the file")
}
