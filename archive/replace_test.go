package archive_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
)

func tryReplace(t testing.TB, data []byte, path, content string) ([]byte, []anim.Problem, error) {
	t.Helper()
	var out bytes.Buffer
	problems, err := open(t, data).Replace(&out, path, []byte(content))
	if err != nil && out.Len() > 0 {
		t.Errorf("%d bytes were written before the refusal", out.Len())
	}
	return out.Bytes(), problems, err
}

// replace returns the changed archive, in which nothing else may differ.
func replace(t testing.TB, data []byte, path, content string) []byte {
	t.Helper()
	changed, _, err := tryReplace(t, data, path, content)
	if err != nil {
		t.Fatalf("replacing %s: %v", path, err)
	}
	before, after := open(t, data), open(t, changed)
	want := contents(t, before)
	want[path] = content
	if diff := cmp.Diff(want, contents(t, after)); diff != "" {
		t.Fatalf("after replacing %s: %.500s", path, diff)
	}
	if !slices.EqualFunc(before.Members(), after.Members(), func(a, b archive.Member) bool { return a.Path == b.Path && a.ID == b.ID }) {
		t.Fatalf("after replacing %s, the order or the IDs differ", path)
	}
	return changed
}

func checkAlignment(t testing.TB, data []byte, align int64) {
	t.Helper()
	for _, m := range open(t, data).Members() {
		if m.Size > 0 && m.Offset%align != 0 {
			t.Fatalf("%s is at %#x, not at a multiple of %d", m.Path, m.Offset, align)
		}
	}
}

var alignments = map[string]int64{"rarc": 32, "u8": 32, "narc": 4, "nds": 512, "sarc": 8, "sarc/big-endian": 8}

func TestReplaceAgainAndAgain(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{"rarc", "u8", "narc", "nds", "sarc", "sarc/big-endian"} {
		for range 10 {
			data := builders[name](sample()...)
			all := paths(open(t, data))
			for round := range 10 {
				path, size := all[rng.IntN(len(all))], []int{0, 1, 32, rng.IntN(40), rng.IntN(1200)}[rng.IntN(5)]
				if same := replace(t, data, path, contents(t, open(t, data))[path]); !bytes.Equal(same, data) {
					t.Fatalf("%s: replacing %s by itself changes the archive", name, path)
				}
				data = replace(t, data, path, strings.Repeat(string(rune('A'+round)), size))
				checkAlignment(t, data, alignments[name])
			}
		}
	}
}

// Sizes in headers and padding are checked all at once by building the result afresh.
func TestReplaceGivesWhatPackingAfreshWould(t *testing.T) {
	for _, name := range []string{"rarc", "u8", "narc"} {
		for target := range 3 {
			for _, content := range []string{"", "y", strings.Repeat("y", 64), strings.Repeat("y", 101)} {
				files := []build.File{file("a", strings.Repeat("a", 37)), file("b", "bb"), file("sub/c", "ccccc")}
				got := replace(t, builders[name](files...), files[target].Path, content)
				if files[target].Data = []byte(content); !bytes.Equal(got, builders[name](files...)) {
					t.Errorf("%s with %d bytes in member %d:\n%q\n%q", name, len(content), target, got, builders[name](files...))
				}
			}
		}
	}
}

func TestRARCFlagsFollowTheCompression(t *testing.T) {
	plain := []byte("a clip")
	states := [][]byte{plain, build.Compressed(plain, compress.Yaz0), build.Compressed(plain, compress.Yay0), plain}
	data := build.RARC(file("a", "old"))
	for _, state := range states {
		if data = replace(t, data, "a", string(state)); !bytes.Equal(data, build.RARC(build.File{Path: "a", Data: state})) {
			t.Errorf("with %.4q the archive is %q", state, data)
		}
	}
}

func TestRARCKeepsItsKindsOfMemory(t *testing.T) {
	data := build.RARC(file("main", "m"), file("audio", "a"), file("disc", "d"))
	entries := 0x20 + binary.BigEndian.Uint32(data[0x2C:])
	data[entries+20+4], data[entries+40+4] = 0x21, 0x41
	binary.BigEndian.PutUint64(data[0x14:], 32<<32|32)
	for path, want := range map[string][3]uint32{"main": {128, 64, 32}, "audio": {128, 32, 64}, "disc": {128, 32, 32}} {
		header := replace(t, data, path, strings.Repeat("x", 33))[0x10:]
		for i, size := range want {
			if got := binary.BigEndian.Uint32(header[4*i:]); got != size {
				t.Errorf("after %s grew, size %d is %d, not %d", path, i, got, size)
			}
		}
	}
}

// spreadNARC returns an archive as some tools write it: aligned to 16 with zeros, and with a tail.
func spreadNARC() []byte {
	data := build.NARC(file("", "one"+strings.Repeat("\x00", 13)), file("", "two"+strings.Repeat("\x00", 13)))
	binary.LittleEndian.PutUint32(data[0x20:], 3)
	binary.LittleEndian.PutUint32(data[0x28:], 19)
	return append(data, "tail"...)
}

func TestNARCKeepsAnotherToolsLayout(t *testing.T) {
	changed := replace(t, spreadNARC(), "0", strings.Repeat("x", 17))
	if want := strings.Repeat("x", 17) + strings.Repeat("\x00", 15) + "two" + strings.Repeat("\x00", 13) + "tail"; !bytes.HasSuffix(changed, []byte(want)) {
		t.Errorf("got %q", changed)
	}
}

func TestSARCMembersKeepTheirAlignmentAndTheTailStays(t *testing.T) {
	const dataAt = 104
	data := build.SARC(file("a", strings.Repeat("a", 256-dataAt)), file("b", "b"), file("c", "c"))
	// Some tools leave bytes after the last member and do not count them all.
	data = append(data, 0, 0, 0, 0, 0)
	if m, _ := open(t, data).Lookup("b"); m.Offset != 256 {
		t.Fatalf("the fixture has b at %d", m.Offset)
	}
	changed := replace(t, data, "a", strings.Repeat("x", 200))
	if m, _ := open(t, changed).Lookup("b"); m.Offset != 512 {
		t.Errorf("b moved to %d", m.Offset)
	}
	if size := int(binary.LittleEndian.Uint32(changed[8:])); size != len(changed)-5 || !bytes.HasSuffix(changed, []byte("c\x00\x00\x00\x00\x00")) {
		t.Errorf("the size field is %d for %d bytes", size, len(changed))
	}
	if same := replace(t, data, "b", "B"); len(same) != len(data) || same[256] != 'B' {
		t.Error("a member of the same length is not patched in place")
	}
}

func TestBAEVInASARCIsAlignedToEight(t *testing.T) {
	data := build.SARC(file("a", "aaaaBFFH"), file("b", "...."), file("c", "c"))
	binary.LittleEndian.PutUint32(data[0x2C:], 4)
	binary.LittleEndian.PutUint64(data[0x38:], 8<<32|4)
	if m, _ := open(t, replace(t, data, "b", "BFFH and more")).Lookup("b"); m.Offset%8 != 0 {
		t.Errorf("the BAEV is at %d", m.Offset)
	}
}

func TestEmptySARC(t *testing.T) {
	data := build.SARC()
	if len(data) != 40 || data[8] != 40 || data[12] != 40 || len(open(t, data).Members()) != 0 {
		t.Errorf("got %q", data)
	}
}

func TestDiscIsRefusedWithAdvice(t *testing.T) {
	_, _, err := tryReplace(t, build.Disc(file("a", "a")), "a", "b")
	if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "Extract Entire Disc") {
		t.Errorf("got %v", err)
	}
}

func TestDataOverTablesIsNotChanged(t *testing.T) {
	data := build.U8(file("a", "aaaa"), file("b", "bbbb"))
	binary.BigEndian.PutUint32(data[0x20+12+4:], 0x20)
	// In this ROM, a starts at 0 and so holds the file table.
	rom := build.ROM(file("a", "aaaa"), file("b", "bbbb"))
	binary.LittleEndian.PutUint32(rom[word(rom, 0x48):], 0)
	for _, data := range [][]byte{data, rom} {
		if _, _, err := tryReplace(t, data, "b", "longer than it was"); err == nil || !strings.Contains(err.Error(), "overlap") {
			t.Errorf("got %v", err)
		}
	}
}

func TestWriteErrorIsReturned(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if _, err := open(t, build.RARC(file("a", "a"))).Replace(w, "a", nil); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
