package archive_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/archive"
	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/limit"
)

// builders make the formats that have folders. A slash parts a format from its variant.
var builders = map[string]func(...build.File) []byte{
	"rarc": build.RARC, "u8": build.U8, "gcm": build.Disc, "narc": build.NARC, "nds": build.ROM,
	"sarc": build.SARC, "sarc/big-endian": build.BigEndianSARC,
}

func file(path, content string) build.File { return build.File{Path: path, Data: []byte(content)} }

// sample has odd sizes, empty members, shared data, deep folders and a Shift-JIS name.
func sample() []build.File {
	shared := []byte("two members have these bytes")
	return []build.File{
		file("model.bdl", strings.Repeat("model", 31)), file("empty", ""), {Path: "one.bck", Data: shared},
		file("bcks/walk.bck", "walk!"), {Path: "bcks/two.bck", Data: shared}, file("bcks/deep/\x95\xE0.bck", "x"),
		file("last/run.bck", "running"), file("last/void", ""),
	}
}

func open(t testing.TB, data []byte) *archive.Archive {
	t.Helper()
	a, err := archive.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func paths(a *archive.Archive) []string {
	var all []string
	for _, m := range a.Members() {
		all = append(all, m.Path)
	}
	return all
}

func contents(t testing.TB, a *archive.Archive) map[string]string {
	t.Helper()
	all := map[string]string{}
	for _, path := range paths(a) {
		data, err := fs.ReadFile(a, path)
		if err != nil {
			t.Fatal(err)
		}
		all[path] = string(data)
	}
	return all
}

func checkFS(t testing.TB, a *archive.Archive) {
	t.Helper()
	if err := fstest.TestFS(a, paths(a)...); err != nil {
		t.Error(err)
	}
}

func wantFault(t *testing.T, data []byte, reason string) {
	t.Helper()
	_, err := archive.Open(bytes.NewReader(data), int64(len(data)))
	if fault, ok := errors.AsType[*anim.DataError](err); !ok || !strings.Contains(fault.Reason, reason) {
		t.Errorf("%.4q (%d bytes): got %.200v, want a fault that says %q", data, len(data), err, reason)
	}
}

func TestEveryFormatIsAFileSystem(t *testing.T) {
	want := map[string]string{}
	for _, f := range sample() {
		want[strings.ReplaceAll(f.Path, "\x95\xE0", "歩")] = string(f.Data)
	}
	for name, builder := range builders {
		t.Run(name, func(t *testing.T) {
			a := open(t, builder(sample()...))
			if format, _, _ := strings.Cut(name, "/"); a.Format() != format {
				t.Errorf("opened as %q", a.Format())
			}
			if diff := cmp.Diff(want, contents(t, a)); diff != "" {
				t.Error(diff)
			}
			checkFS(t, a)
			checkFS(t, open(t, builder()))
		})
	}
}

func TestMembersWithoutNamesGoByNumber(t *testing.T) {
	var files []build.File
	var want []string
	for id := range 12 {
		files, want = append(files, file("", fmt.Sprint("file ", id))), append(want, fmt.Sprint(id))
	}
	for _, name := range []string{"narc", "nds", "sarc"} {
		a := open(t, builders[name](files...))
		if !slices.Equal(paths(a), want) || contents(t, a)["10"] != "file 10" {
			t.Errorf("%s has %q", name, contents(t, a))
		}
		checkFS(t, a)
	}
}

func TestLookupIsLenientAndOpenIsNot(t *testing.T) {
	a := open(t, build.NARC(file("a", ""), file("Data/Walk.nsbca", "walk")))
	for _, path := range []string{"data/walk.NSBCA", `DATA\Walk.nsbca`, "1"} {
		if m, err := a.Lookup(path); err != nil || m.Path != "Data/Walk.nsbca" {
			t.Errorf("%q finds %q, %v", path, m.Path, err)
		}
		if _, err := a.Open(path); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("opening %q gives %v", path, err)
		}
	}
	for _, path := range []string{"data", "2", "-1", "", "walk.nsbca"} {
		if _, err := a.Lookup(path); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%q gives %v", path, err)
		}
	}
	if folder, ok := a.Folder("DATA"); !ok || folder != "Data" {
		t.Errorf("the folder is %q", folder)
	}
}

func TestHostileNamesGetSafePathsOfTheirOwn(t *testing.T) {
	names := []string{
		"../x", "/etc/passwd", `..\x`, `C:\x`, "..", ".", "NUL", "con.txt", "end.", "a\nb", "LONGFI~1.TXT",
		"twin", "TWIN", "twin", "twin_2", "folder", "0", strings.Repeat("n", 127),
	}
	files := []build.File{file("Folder/a", "a"), file("FOLDER/A", "A"), file("aux/b", "b")}
	for i, name := range names {
		files = append(files, build.File{Path: "?", Name: name, Data: []byte{byte(i)}})
	}
	for format, builder := range builders {
		a := open(t, builder(files...))
		checkFS(t, a)
		held := contents(t, a)
		folded := map[string]bool{}
		for path := range held {
			folded[strings.ToLower(path)] = true
			for name := range strings.SplitSeq(strings.ToLower(path), "/") {
				if strings.ContainsAny(name, "\\:\n~") || strings.HasSuffix(name, ".") || slices.Contains([]string{"nul", "con.txt", "aux"}, name) {
					t.Errorf("%s has the path %q", format, path)
				}
			}
		}
		if len(folded) != len(files) || len(slices.Compact(slices.Sorted(maps.Values(held)))) != len(files) {
			t.Errorf("%s: %d files became %q", format, len(files), held)
		}
		if held["twin_2"] != "\x0E" {
			t.Errorf("%s: a changed name took that of another member", format)
		}
		if m, err := a.Lookup("_NUL"); err != nil || m.StoredPath != "NUL" {
			t.Errorf("%s: the device is %+v, %v", format, m, err)
		}
	}
}

func TestManyTwinsAreNumberedInOrder(t *testing.T) {
	all := paths(open(t, build.U8(slices.Repeat([]build.File{file("a.bck", "")}, 20_000)...)))
	if all[0] != "a.bck" || all[1] != "a_2.bck" || all[len(all)-1] != "a_20000.bck" {
		t.Errorf("got %q to %q", all[:2], all[len(all)-1])
	}
}

func TestDotFolderOfU8IsLeftOut(t *testing.T) {
	if got := paths(open(t, build.U8(file("./course/model", "m")))); !slices.Equal(got, []string{"course/model"}) {
		t.Errorf("got %q", got)
	}
}

func TestNARCWithTheHeaderOfAModelIsRead(t *testing.T) {
	data := build.NARC(file("a", "old"))
	copy(data[4:], "\xFF\xFE\x01\x00")
	if changed := replace(t, data, "a", "newer"); !bytes.Equal(changed[:8], data[:8]) {
		t.Errorf("the header became %q", changed[:8])
	}
}

func TestCutArchivesAreRefused(t *testing.T) {
	for name, builder := range builders {
		data := builder(sample()...)
		var end int64
		for _, m := range open(t, data).Members() {
			if m.Size > 0 {
				end = max(end, m.Offset+m.Size)
			}
		}
		first := map[string]int64{"gcm": 0x20, "nds": 0x160}[name]
		for size := max(first, 0x20); size < end; size += 1 + end/500 {
			wantFault(t, data[:size], "cut off")
		}
	}
}

func TestFolderCyclesAreRefused(t *testing.T) {
	rarc := build.RARC(file("sub/a", "a"))
	entries := 0x20 + binary.BigEndian.Uint32(rarc[0x2C:])
	binary.BigEndian.PutUint32(rarc[entries+8:], 0)
	wantFault(t, rarc, "contains itself")

	narc := build.NARC(file("sub/a", "a"))
	wantFault(t, bytes.Replace(narc, []byte("sub\x01\xF0"), []byte("sub\x00\xF0"), 1), "contains itself")

	u8 := build.U8(file("sub/a", "a"))
	binary.BigEndian.PutUint32(u8[0x20+12+8:], 1)
	wantFault(t, u8, "ends outside")
}

func TestLimits(t *testing.T) {
	for name, builder := range builders {
		open(t, builder(file(strings.Repeat("d/", limit.FolderDepth)+"a", "a")))
		wantFault(t, builder(file(strings.Repeat("d/", limit.FolderDepth+1)+"a", "a")), "deeper than the limit")
		if name != "narc" && name != "nds" {
			wantFault(t, builder(file(strings.Repeat("n", limit.MemberName+1), "a")), "no end within")
		}
	}
	deep := strings.Repeat(strings.Repeat("d", 1000)+"/", 60)
	wantFault(t, build.U8(slices.Repeat([]build.File{file(deep+"a", "")}, 600)...), "paths take more")

	u8 := build.U8(file("a", "a"))
	binary.BigEndian.PutUint32(u8[0x28:], 0xFFFFFFFF)
	wantFault(t, u8, "does not fit")
}

func TestKnownContainersAreRefusedByName(t *testing.T) {
	for head, name := range map[string]string{
		"RVZ\x01": "RVZ", "WIA\x01": "WIA", "WBFS": "WBFS", "CISO": "CISO", "\x01\xC0\x0B\xB1": "GCZ", "CRAR": "CRAR",
		strings.Repeat("\x00", 0x18) + "\x5D\x1C\x9E\xA3": "encrypted Wii",
	} {
		_, err := archive.Open(strings.NewReader(head), int64(len(head)))
		if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", name, err)
		}
	}
	wantFault(t, make([]byte, 0x8000), "not an archive")
	wantFault(t, nil, "not an archive")
}

// sparse is a file of any size that has data only at some offsets, and counts what is read.
type sparse struct {
	parts map[int64][]byte
	read  int
}

func (s *sparse) ReadAt(data []byte, at int64) (int, error) {
	clear(data)
	for start, part := range s.parts {
		if start >= at && start < at+int64(len(data)) {
			copy(data[start-at:], part)
		} else if start < at && at < start+int64(len(part)) {
			copy(data, part[at-start:])
		}
	}
	s.read += len(data)
	return len(data), nil
}

func TestOpeningReadsOnlyTheTables(t *testing.T) {
	for name, builder := range builders {
		image := &sparse{parts: map[int64][]byte{0: builder(file("big", strings.Repeat("x", 100_000)))}}
		if _, err := archive.Open(image, 1<<30); err != nil || image.read > 4096 {
			t.Errorf("%s: read %d bytes, %v", name, image.read, err)
		}
	}
}

func TestArchiveWithinAnArchiveOpensInPlace(t *testing.T) {
	inner := build.NARC(file("walk", "walking"))
	member, err := open(t, build.ROM(build.File{Path: "enemy.narc", Data: inner})).Open("enemy.narc")
	if err != nil {
		t.Fatal(err)
	}
	a, err := archive.Open(member.(io.ReaderAt), int64(len(inner)))
	if err != nil || contents(t, a)["walk"] != "walking" {
		t.Error(err)
	}
}
