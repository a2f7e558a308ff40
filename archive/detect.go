package archive

import (
	"errors"

	"github.com/animkit/animkit/internal/bin"
)

// HeadSize is how many of a file's first bytes [Detect] looks at.
const HeadSize = 0x200

const (
	u8Magic       = "\x55\xAA\x38\x2D"
	gameCubeMagic = "\xC2\x33\x9F\x3D"
	wiiMagic      = "\x5D\x1C\x9E\xA3"

	extractWithDolphin = "in Dolphin, right-click the game, choose Properties, Filesystem and Extract Entire Disc, and give that folder"
	packedDisc         = " disc image, which cannot be read: " + extractWithDolphin
)

// signatures have either a format or the reason why the file is refused.
var signatures = []struct {
	at                     int
	magic, format, refusal string
}{
	{0, "RVZ\x01", "", "this is a packed RVZ" + packedDisc},
	{0, "WIA\x01", "", "this is a packed WIA" + packedDisc},
	{0, "WBFS", "", "this is a packed WBFS" + packedDisc},
	{0, "CISO", "", "this is a packed CISO" + packedDisc},
	{0, "\x01\xC0\x0B\xB1", "", "this is a packed GCZ" + packedDisc},
	{0x18, wiiMagic, "", "this is an encrypted Wii" + packedDisc},
	{0x1C, gameCubeMagic, "gcm", ""},
	{0, "CRAR", "", "this is a CRAR, the little-endian RARC of the Switch release of Galaxy, which cannot be read: use the Wii game's files"},
	{0, "RARC", "rarc", ""},
	{0, u8Magic, "u8", ""},
	{0, "NARC", "narc", ""},
	{0, "SARC", "sarc", ""},
	{0, "OARC", "rob", ""},
}

// Detect returns the format of a file, as [Archive.Format] names it, from its
// size and its first [HeadSize] bytes, or "" if it is no archive. The error is
// for a container that is known but not read, such as an RVZ disc image. It
// says what to do, and matches [errors.ErrUnsupported].
func Detect(head []byte, size int64) (string, error) {
	// A ROM starts with its title, which can spell any signature.
	if isROM(head, size) {
		return "nds", nil
	}
	r := bin.BigEndian(head)
	for _, s := range signatures {
		if !r.Is(s.at, s.magic) {
			continue
		}
		if s.refusal != "" {
			return "", unsupported(s.refusal)
		}
		return s.format, nil
	}
	return "", nil
}

type unsupported string

func (u unsupported) Error() string { return string(u) }
func (unsupported) Unwrap() error   { return errors.ErrUnsupported }
