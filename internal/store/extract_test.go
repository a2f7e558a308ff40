package store_test

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/store"
)

func TestExtractWritesWhatMembersLists(t *testing.T) {
	hostile := build.SARC(file("../../out", "1"), file("/abs", "2"), file("nul", "3"), file("twin", "4"), file("TWIN", "5"), file("twin/a", "6"))
	dir, s := folder(t, game(), packed("hostile", hostile)), store.New("")
	for path, warnings := range map[string]int{"game.nds": 0, "game.nds/data": 0, "game.nds/data/enemy.carc": 0, "hostile": 5} {
		path, out := filepath.Join(dir, path), t.TempDir()
		problems, err := s.Extract(t.Context(), path, filepath.Join(out, "a", "b"), false)
		must(t, err)
		members, err := s.Members(path)
		must(t, err)
		want := map[string]string{}
		for _, m := range members {
			want["a/b/"+m.Path] = string(read(t, s, path, m.Path).Stored)
		}
		equal(t, onDisk(t, out), want)
		equal(t, len(problems), warnings)
	}
}

func TestUnpackMakesFoldersOfArchives(t *testing.T) {
	dir, out, s := folder(t, game()), t.TempDir(), store.New("")
	_, err := s.Extract(t.Context(), filepath.Join(dir, "game.nds"), out, true)
	must(t, err)
	equal(t, onDisk(t, out), everything(t, s, filepath.Join(dir, "game.nds")))
}

func TestUnpackKeepsADamagedArchiveAsAFile(t *testing.T) {
	dir, out := folder(t, packed("a", build.U8(file("cut.arc", "RARC")))), t.TempDir()
	problems, err := store.New("").Extract(t.Context(), filepath.Join(dir, "a"), out, true)
	must(t, err)
	equal(t, onDisk(t, out), map[string]string{"cut.arc": "RARC"})
	if len(problems) != 1 || !strings.Contains(problems[0].Message, "cut off") {
		t.Errorf("got %q", problems)
	}
}

func TestEmptyArchiveGivesAnEmptyFolder(t *testing.T) {
	dir, out := folder(t, packed("a", build.SARC())), t.TempDir()
	_, err := store.New("").Extract(t.Context(), filepath.Join(dir, "a"), filepath.Join(out, "a"), false)
	must(t, err)
	equal(t, onDisk(t, out), map[string]string{"a/": ""})
}

func TestHugeTreeIsRefusedBeforeAnyFileIsWritten(t *testing.T) {
	shared := sharing(10_000, make([]byte, 100_000))
	for unpack, data := range map[bool][]byte{false: shared, true: build.NARC(file("a", "first"), packed("b", shared))} {
		dir := folder(t, packed("bomb", data))
		_, err := store.New("").Extract(t.Context(), filepath.Join(dir, "bomb"), filepath.Join(dir, "out"), unpack)
		wantError(t, err, "limit for a file of its size")
		equal(t, len(onDisk(t, dir)), 1)
	}
}

func TestExtractSparesTheArchive(t *testing.T) {
	dir := folder(t, packed("a.arc", build.RARC(file("first", ""), file("a.arc", "member"))))
	before := onDisk(t, dir)
	_, err := store.New("").Extract(t.Context(), filepath.Join(dir, "a.arc"), dir, false)
	wantError(t, err, "over the archive itself")
	equal(t, onDisk(t, dir), before)
}

func TestCancelledExtractLeavesOnlyWholeFiles(t *testing.T) {
	content := string(noise(600_000))
	dir := folder(t, packed("a", build.U8(file("x/a", content), file("y/b", content))))
	for asked := 0; ; asked++ {
		out := t.TempDir()
		_, err := store.New("").Extract(fuse{t.Context(), new(asked)}, filepath.Join(dir, "a"), out, false)
		for path, got := range onDisk(t, out) {
			if got != content {
				t.Fatalf("after %d, %s has %d bytes", asked, path, len(got))
			}
		}
		if err == nil && asked > 3 {
			return
		} else if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d: %v", asked, err)
		}
	}
}
