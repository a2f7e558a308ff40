package j3d

import (
	"fmt"

	"github.com/animkit/animkit/internal/bin"
)

const (
	fileHeaderSize = 0x20
	alignment      = 32
	padding        = "This is padding data to alignment."
)

func hasMagic(data []byte, magic string) bool {
	return len(data) >= len(magic) && string(data[:len(magic)]) == magic
}

var otherKinds = map[string]string{
	"btk": "texture matrix animation (BTK)",
	"brk": "colour register animation (BRK)",
	"btp": "texture swap animation (BTP)",
	"bpk": "material colour animation (BPK)",
	"bpa": "material colour animation (BPA)",
	"bva": "visibility animation (BVA)",
	"blk": "morph animation (BLK)",
	"bla": "morph animation (BLA)",
	"bxk": "vertex colour animation (BXK)",
	"bxa": "vertex colour animation (BXA)",
	"bmt": "material table (BMT)",
}

// Describe names a J3D file that this package does not read, as in "a J3D
// texture swap animation (BTP)". For any other data it returns "".
func Describe(data []byte) string {
	switch {
	case len(data) < 8 || IsBCK(data) || IsBCA(data) || IsBMD(data):
		return ""
	case hasMagic(data, "1D3J") || hasMagic(data, "2D3J") || string(data[4:8]) == "1D3J" || string(data[4:8]) == "2D3J":
		return littleEndian
	case !hasMagic(data, "J3D1") && !hasMagic(data, "J3D2"):
		return ""
	case isLittleEndian(data):
		return littleEndian
	}
	if name, ok := otherKinds[string(data[4:7])]; ok {
		return "a J3D " + name
	}
	return fmt.Sprintf("a J3D file of the unknown kind %q", data[:8])
}

const littleEndian = "a little-endian J3D file, as in the Switch release of Super Mario Galaxy"

// isLittleEndian knows a file that keeps its magic in order by its count of chunks.
func isLittleEndian(data []byte) bool {
	return len(data) >= 16 && data[12] > 0 && data[12] < 16 && string(data[13:16]) == "\x00\x00\x00"
}

// refuse records why a file is not of the kind wanted.
func refuse(r bin.Reader, wanted string) {
	data, found := r.Data(), Describe(r.Data())
	switch {
	case IsBCK(data):
		found = "a BCK animation"
	case IsBCA(data):
		found = "a J3D BCA animation"
	case IsBMD(data):
		found = "a J3D model"
	case hasMagic(data, "Yaz0") || hasMagic(data, "Yay0"):
		found = "compressed with " + string(data[:4])
	case found == "":
		found = fmt.Sprintf("not J3D at all: it starts with %q", data[:min(len(data), 8)])
	}
	r.Failf(0, "expected %s, but the file is %s", wanted, found)
}
