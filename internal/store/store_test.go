package store_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/store"
)

func file(path, content string) build.File { return build.File{Path: path, Data: []byte(content)} }

func packed(path string, data []byte, methods ...compress.Method) build.File {
	return build.File{Path: path, Data: build.Compressed(data, methods...)}
}

// folder returns a new folder with files in it.
func folder(t testing.TB, files ...build.File) string {
	t.Helper()
	dir := t.TempDir()
	for _, f := range files {
		must(t, store.WriteFile(filepath.Join(dir, f.Path), f.Data))
	}
	return dir
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line that says %q", err, part)
		}
	}
}

func read(t testing.TB, s *store.Store, elements ...string) *store.Blob {
	t.Helper()
	b, err := s.Read(filepath.Join(elements...))
	must(t, err)
	return b
}

// onDisk returns the files under a folder with their content, and its empty folders.
func onDisk(t testing.TB, dir string) map[string]string {
	t.Helper()
	all, root := map[string]string{}, os.DirFS(dir)
	must(t, fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var data []byte
			data, err = fs.ReadFile(root, path)
			all[path] = string(data)
		} else if within, _ := fs.ReadDir(root, path); len(within) == 0 && path != "." {
			all[path+"/"] = ""
		}
		return err
	}))
	return all
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%.2000s", diff)
	}
}

func relative(dir, path string) string {
	return filepath.ToSlash(strings.TrimPrefix(path, dir+string(filepath.Separator)))
}

// game is a ROM with archives and compression in every order.
func game() build.File {
	inner := build.NARC(file("", "zero"), packed("", []byte("BCA0 one"), compress.LZ11))
	outer := build.NARC(packed("sub/Walk.nsbca", []byte("BCA0 walk"), compress.LZ77, compress.LZ10), packed("inner.narc", inner))
	return packed("game.nds", build.ROM(file("", "overlay"), packed("data/enemy.carc", outer, compress.LZ10), file("data/z/last", "last")))
}

func TestPathsLeadThroughEveryLayer(t *testing.T) {
	dir, s := folder(t, game()), store.New("")
	for _, path := range []string{
		"/game.nds/data/enemy.carc/sub/Walk.nsbca", `\game.nds\data\enemy.carc\sub\Walk.nsbca`,
		"/game.nds/DATA/Enemy.carc/sub/walk.NSBCA", "/game.nds//./data/z/../enemy.carc/1",
	} {
		b, err := s.Read(dir + path)
		must(t, err)
		equal(t, b.Entry, store.Entry{Path: dir + path, Disk: b.Disk, Member: true, Size: int64(len(b.Stored))})
		equal(t, relative(dir, filepath.Clean(b.Disk)), "game.nds")
		equal(t, string(b.Data)+" in "+b.Archive, "BCA0 walk in narc")
		equal(t, b.Methods, []compress.Method{compress.LZ77, compress.LZ10})
		head, err := s.Peek(dir+path, 4)
		must(t, err)
		equal(t, string(head), "BCA0")
	}
	equal(t, string(read(t, s, dir, "game.nds/data/enemy.carc/inner.narc/1").Data), "BCA0 one")
}

func TestKind(t *testing.T) {
	dir := folder(t, game(), packed("twice", build.U8(), compress.Yay0, compress.Zstd), file("empty", ""), file("game.rvz", "RVZ\x01"))
	s := store.New("")
	for path, want := range map[string]string{
		"": "folder", "game.nds": "nds", "game.nds/": "nds", "game.nds/data": "folder", "game.nds/data/enemy.carc": "narc",
		"game.nds/0": "", "twice": "u8", "empty": "",
	} {
		if got, err := s.Kind(dir + "/" + path); got != want || err != nil {
			t.Errorf("%q is %q, %v", path, got, err)
		}
	}
	_, err := s.Kind(filepath.Join(dir, "game.rvz"))
	wantError(t, err, "RVZ", "Dolphin")
}

func TestWrongPaths(t *testing.T) {
	dir, s := folder(t, game(), file("plain", "plain")), store.New("")
	for path, reason := range map[string]string{
		"nothing/at/all":                "nothing",
		"game.nds/data/nothing":         `in "game.nds": the archive has no member "data/nothing"`,
		"game.nds/data/enemy.carc/walk": `in "enemy.carc": the archive has no member "walk"`,
		"plain/member":                  `"plain" is not an archive`,
	} {
		_, err := s.Read(filepath.Join(dir, path))
		if wantError(t, err, reason); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: %v is not ErrNotExist", path, err)
		}
	}
	for _, path := range []string{"", "game.nds/data"} {
		_, err := s.Read(filepath.Join(dir, path))
		wantError(t, err, "is a folder")
	}
	for path, reason := range map[string]string{"": "is a folder", "plain": "not an archive"} {
		_, err := s.Members(filepath.Join(dir, path))
		wantError(t, err, reason)
	}
}

func TestListFoldersAndMembers(t *testing.T) {
	dir, s := folder(t, game(), file("sub/a", "a"), file("game.nds.bak", "")), store.New("")
	for path, want := range map[string][]string{
		"":                         {"game.nds", "sub/"},
		"game.nds":                 {"game.nds/0", "game.nds/data/"},
		"game.nds/data":            {"game.nds/data/enemy.carc", "game.nds/data/z/"},
		"game.nds/data/enemy.carc": {"game.nds/data/enemy.carc/inner.narc", "game.nds/data/enemy.carc/sub/"},
	} {
		files, err := s.List(filepath.Join(dir, path))
		must(t, err)
		folders, err := s.Folders(filepath.Join(dir, path))
		must(t, err)
		var got []string
		for _, entry := range files {
			stat, err := s.Stat(entry.Path)
			must(t, err)
			equal(t, entry, stat)
			got = append(got, relative(dir, entry.Path))
		}
		for _, path := range folders {
			got = append(got, relative(dir, path)+"/")
		}
		equal(t, got, want)
	}
	members, err := s.Members(filepath.Join(dir, "game.nds", "Data"))
	if err != nil || len(members) != 2 || members[0].Path != "enemy.carc" || members[1].Path != "z/last" {
		t.Errorf("got %+v, %v", members, err)
	}
}

func TestBlobHasTheFlagsOfAROBSegment(t *testing.T) {
	dir := folder(t, packed("ISLAND.ROB", build.ROB(build.File{Path: "WATER.3D", Data: []byte("v5.0"), Opacity: 200, DrawFlags: 2})))
	if b := read(t, store.New(""), dir, "ISLAND.ROB", "water.3d"); b.Archive != "rob" || b.Opacity != 200 || b.DrawFlags != 2 {
		t.Errorf("got %+v", b)
	}
}

func TestROMWhoseTitleLooksLikeCompression(t *testing.T) {
	for _, title := range []string{"Yaz0", "LZ77", "\x10\x40\x00\x00\x00NARC"} {
		rom := build.ROM(file("a", "member"))
		copy(rom, title)
		dir, s := folder(t, packed("game.nds", rom)), store.New("")
		equal(t, string(read(t, s, dir, "game.nds/a").Data), "member")
		equal(t, read(t, s, dir, "game.nds").Methods, nil)
	}
}

func TestPlainFileThatStartsLikeLZ(t *testing.T) {
	content := "\x10\x08\x00\x00\x00literals, and then much more than padding"
	dir, s := folder(t, file("clip", content)), store.New("")
	head, err := s.Peek(filepath.Join(dir, "clip"), 6)
	must(t, err)
	equal(t, string(head), content[:6])
	equal(t, string(read(t, s, dir, "clip").Data), content)
}

func TestChangedArchiveIsReadAgain(t *testing.T) {
	dir, s := t.TempDir(), store.New("")
	for _, content := range []string{"one", "two", "three"} {
		must(t, store.WriteFile(filepath.Join(dir, "a.arc"), build.Compressed(build.RARC(file("a", content)), compress.Yaz0)))
		equal(t, string(read(t, s, dir, "a.arc/a").Data), content)
	}
}

func TestNestingIsLimited(t *testing.T) {
	data, path := []byte("core"), "deep"
	for range limit.Nesting {
		data, path = build.NARC(packed("a", data)), path+"/a"
	}
	s := store.New("")
	equal(t, string(read(t, s, folder(t, packed("deep", data)), path).Data), "core")
	_, err := s.Read(filepath.Join(folder(t, packed("deep", data, compress.Yaz0)), path))
	wantError(t, err, "limit of 16 layers")
	_, err = s.Unwrap(build.Compressed([]byte("core"), slices.Repeat([]compress.Method{compress.Yaz0}, limit.Nesting+1)...))
	wantError(t, err, "limit of 16 layers")
}

func TestPackReusesWhatHasNotChanged(t *testing.T) {
	// Another compressor's bytes: all literals, with an alignment in the header.
	stored := []byte("Yaz0\x00\x00\x00\x08\x00\x00\x00\x80\x00\x00\x00\x00\xFFaaaaaaaa")
	s := store.New("")
	like, err := s.Unwrap(stored)
	must(t, err)
	same, err := s.Pack([]byte("aaaaaaaa"), like.Methods, like, "a.szs")
	must(t, err)
	equal(t, same, stored)
	changed, err := s.Pack([]byte("bbbbbbbb"), like.Methods, like, "a.szs")
	must(t, err)
	equal(t, string(changed), string(stored[:16])+"\x80b\x50\x00")
	plain, err := s.Pack(like.Data, nil, like, "a")
	must(t, err)
	equal(t, plain, like.Data)
}

func TestManyGoroutines(t *testing.T) {
	var files []build.File
	for i := range 8 {
		files = append(files, file(fmt.Sprint(i), "old"))
	}
	dir, s := folder(t, packed("a.arc", build.RARC(files...), compress.Yaz0)), store.New("")
	var group sync.WaitGroup
	for _, f := range files {
		group.Go(func() {
			path, content := filepath.Join(dir, "a.arc", f.Path), bytes.Repeat([]byte(f.Path), 50)
			_, err := s.Replace(t.Context(), path, content, "")
			for range 10 {
				if b, readErr := s.Read(path); err != nil || readErr != nil || !bytes.Equal(b.Data, content) {
					t.Errorf("member %s is not what was put there: %v, %v", f.Path, err, readErr)
				}
			}
		})
	}
	group.Wait()
}
