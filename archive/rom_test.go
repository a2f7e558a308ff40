package archive_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/archive"
	build "github.com/animkit/animkit/internal/build/archivebuild"
)

func game() []byte {
	return build.ROM(file("", "overlay"), file("data/a", strings.Repeat("a", 100)), file("data/b", "bbb"))
}

func word(data []byte, at int) int { return int(binary.LittleEndian.Uint32(data[at:])) }

func sealed(rom []byte) []byte {
	binary.LittleEndian.PutUint16(rom[0x15E:], uint16(build.ROMChecksum(rom)))
	return rom
}

func TestROMIsKnownByItsChecksums(t *testing.T) {
	edited := func(at int, text string) []byte {
		rom := game()
		copy(rom[at:], text)
		return rom
	}
	for name, c := range map[string]struct {
		data  []byte
		isROM bool
	}{
		"a title like a signature": {sealed(edited(0, "NARC")), true},
		"no logo":                  {sealed(edited(0x15C, "\x00\x00")), true},
		"a stale checksum":         {edited(0, "HACK"), true},
		"neither checksum":         {edited(0x15C, "\x00\x00"), false},
		"one, and tables outside":  {edited(0x4B, "\x7F"), false},
	} {
		if format, _ := archive.Detect(c.data[:archive.HeadSize], int64(len(c.data))); (format == "nds") != c.isROM {
			t.Errorf("%s: detected as %q", name, format)
		}
	}
}

func TestROMFileThatFitsStaysInPlace(t *testing.T) {
	for _, size := range []int{0, 10, 512} {
		rom := game()
		m, _ := open(t, rom).Lookup("data/a")
		got := replace(t, rom, "data/a", strings.Repeat("x", size))
		copy(rom[m.Offset:], strings.Repeat("x", size)+strings.Repeat("\xFF", 512-size))
		binary.LittleEndian.PutUint32(rom[word(rom, 0x48)+8*m.ID+4:], uint32(int(m.Offset)+size))
		if !bytes.Equal(got, rom) {
			t.Errorf("with %d bytes, more changed than the file and its end", size)
		}
	}
}

func TestROMFileThatGrowsIsAppended(t *testing.T) {
	signature := "ac" + strings.Repeat("s", 0x86)
	content := strings.Repeat("x", 200_001)
	for name, tail := range map[string]string{
		"trimmed": "", "signed": signature, "padded": signature + strings.Repeat("\xFF", 1<<19), "hacked": strings.Repeat("code", 300),
	} {
		rom := append(game(), tail...)
		got := replace(t, rom, "data/a", content)
		m, _ := open(t, got).Lookup("data/a")
		used := int(m.Offset) + 200_004
		if m.Offset%512 != 0 || word(got, 0x80) != used || got[0x14] != 1 || !bytes.Equal(got, sealed(slices.Clone(got))) {
			t.Errorf("%s: the file is at %#x, the used area ends at %#x, and the chip size is %d", name, m.Offset, word(got, 0x80), got[0x14])
		}
		if strings.HasPrefix(tail, "ac") && !bytes.HasPrefix(got[used:], []byte(signature)) {
			t.Errorf("%s: the signature is not at the new end", name)
		}
		if name == "padded" && len(got) != len(rom) || name == "hacked" && int(m.Offset) < len(rom) {
			t.Errorf("%s: %d bytes became %d, with the file at %d", name, len(rom), len(got), m.Offset)
		}
		for _, field := range [][2]int{{0x14, 1}, {0x80, 4}, {0x15E, 2}, {word(rom, 0x48) + 8*m.ID, 8}} {
			copy(got[field[0]:], rom[field[0]:][:field[1]])
		}
		if old := word(rom, 0x80); !bytes.Equal(got[:old], rom[:old]) {
			t.Errorf("%s: more changed than the header's fields and the file's entry", name)
		}
	}
}

func TestROMOverlayIsRefused(t *testing.T) {
	if _, _, err := tryReplace(t, game(), "0", "other"); !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "overlay") {
		t.Errorf("got %v", err)
	}
}

func TestROMWithADSiPartDoesNotGrow(t *testing.T) {
	rom := game()
	rom[0x12] = 2
	if _, problems, err := tryReplace(t, sealed(rom), "data/a", "fits"); err != nil || len(problems) != 1 {
		t.Errorf("in place: %v, %v", problems, err)
	}
	if _, _, err := tryReplace(t, rom, "data/a", strings.Repeat("x", 513)); err == nil || !strings.Contains(err.Error(), "DSi") {
		t.Errorf("appended: %v", err)
	}
}
