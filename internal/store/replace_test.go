package store_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/store"
)

// everything describes each file within one, with its compression.
func everything(t testing.TB, s *store.Store, path string) map[string]string {
	t.Helper()
	all := map[string]string{}
	for entry, err := range s.Walk(path) {
		must(t, err)
		all[relative(path, entry.Path)] = string(read(t, s, entry.Path).Stored)
	}
	return all
}

func TestReplaceThroughEveryLayer(t *testing.T) {
	const member = "data/enemy.carc/inner.narc/1"
	content := append([]byte("BCA0"), noise(3000)...)
	for _, given := range [][]byte{content, build.Compressed(content, compress.Yaz0)} {
		dir, s := folder(t, game()), store.New("")
		original, out := filepath.Join(dir, "game.nds"), filepath.Join(dir, "mod", "new.nds")
		_, err := s.Replace(t.Context(), filepath.Join(original, member), given, out)
		must(t, err)
		want := everything(t, s, original)
		want[member] = string(build.Compressed(content, compress.LZ11))
		equal(t, everything(t, s, out), want)
		equal(t, read(t, s, out, "data/enemy.carc").Methods, []compress.Method{compress.LZ10})
		equal(t, read(t, s, out, "data/enemy.carc/inner.narc").Methods, nil)
		equal(t, onDisk(t, dir)["game.nds"], string(game().Data))
		equal(t, len(onDisk(t, dir)), 2)
	}
}

func TestReplaceByItselfKeepsAnotherCompressorsBytes(t *testing.T) {
	inner := append(build.Compressed([]byte("clip"), compress.Yaz0), "padding"...)
	outer := string(build.Compressed(build.RARC(packed("a", inner)), compress.Yaz0)) + "padding"
	dir, s := folder(t, file("a.arc", outer)), store.New("")
	for _, out := range []string{"", filepath.Join(dir, "b.arc")} {
		_, err := s.Replace(t.Context(), filepath.Join(dir, "a.arc/a"), []byte("clip"), out)
		must(t, err)
	}
	equal(t, onDisk(t, dir), map[string]string{"a.arc": outer, "b.arc": outer})
}

func TestReplaceInPlaceKeepsTheFirstOriginal(t *testing.T) {
	arc := func(content string) string {
		return string(build.Compressed(build.RARC(file("a", content)), compress.Yay0))
	}
	dir, s := folder(t, file("a.arc", arc("first"))), store.New("")
	for _, content := range []string{"second", "third"} {
		_, err := s.Replace(t.Context(), filepath.Join(dir, "a.arc/a"), []byte(content), "")
		must(t, err)
		equal(t, onDisk(t, dir), map[string]string{"a.arc": arc(content), "a.arc.bak": arc("first")})
	}
}

func TestDamagedMemberCanBeReplaced(t *testing.T) {
	dir, s := folder(t, packed("a.arc", build.RARC(file("a", "Yaz0 cut")))), store.New("")
	_, err := s.Replace(t.Context(), filepath.Join(dir, "a.arc/a"), []byte("whole"), "")
	must(t, err)
	equal(t, read(t, s, dir, "a.arc/a").Stored, build.Compressed([]byte("whole"), compress.Yaz0))
}

func TestFailedReplaceChangesNothing(t *testing.T) {
	dir := folder(t, game(), file("plain", ""), packed("disc.iso", build.Disc(packed("a.arc", build.RARC(file("a", "a"))))))
	before := onDisk(t, dir)
	for _, c := range []struct{ member, content, out, reason string }{
		{"disc.iso/a.arc/a", "new", "", "Extract Entire Disc"},
		{"game.nds/0", "new", "deep/er/new.nds", "overlay"},
		{"game.nds/none", "new", "", "no member"},
		{"game.nds/data", "new", "", "is a folder"},
		{"plain", "new", "", "ARCHIVE/MEMBER"},
		{"game.nds/data/z/last", "Yaz0 cut", "", "the new file"},
		{"game.nds/data/z/last", "new", "game.nds", "--in-place"},
		{"game.nds/data/z/last", "new", "plain/new.nds", "cannot be written"},
	} {
		if c.out != "" {
			c.out = filepath.Join(dir, c.out)
		}
		_, err := store.New("").Replace(t.Context(), filepath.Join(dir, c.member), []byte(c.content), c.out)
		wantError(t, err, c.reason)
		equal(t, onDisk(t, dir), before)
	}
}

// fuse is a context that ends after it has been asked some times.
type fuse struct {
	context.Context
	left *int
}

func (f fuse) Err() error {
	if *f.left--; *f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledReplaceLeavesNothingBehind(t *testing.T) {
	dir := folder(t, game())
	before := onDisk(t, dir)
	for asked := 0; ; asked++ {
		_, err := store.New("").Replace(fuse{t.Context(), new(asked)}, filepath.Join(dir, "game.nds/data/enemy.carc/1"), noise(900), "")
		if err == nil && asked > 3 {
			return
		} else if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d: %v", asked, err)
		}
		equal(t, onDisk(t, dir), before)
	}
}

func TestReplaceStreamsAROM(t *testing.T) {
	dir := folder(t, game())
	rom := filepath.Join(dir, "game.nds")
	must(t, os.Truncate(rom, 32<<20))
	used := allocated(func() {
		_, err := store.New("").Replace(t.Context(), filepath.Join(rom, "data/z/last"), []byte(strings.Repeat("x", 999)), "")
		must(t, err)
	})
	if info, err := os.Stat(rom); err != nil || info.Size() != 32<<20 || used > 4<<20 {
		t.Errorf("it took %d bytes: %v", used, err)
	}
}
