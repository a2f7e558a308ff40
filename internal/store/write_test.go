package store_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/animkit/animkit/internal/store"
)

func TestWriteFileMakesFoldersAndReplaces(t *testing.T) {
	dir, long := t.TempDir(), strings.Repeat("n", 250)
	for _, content := range []string{"the first", "next"} {
		must(t, store.WriteFile(filepath.Join(dir, "a", "b", long), []byte(content)))
		equal(t, onDisk(t, dir), map[string]string{"a/b/" + long: content})
	}
}

func TestFailedWriteLeavesNoTrace(t *testing.T) {
	dir := folder(t, file("folder/file", "old"))
	for _, path := range []string{"folder", "folder/file/below", "new/deeper/" + strings.Repeat("n", 300)} {
		wantError(t, store.WriteFile(filepath.Join(dir, path), []byte("new")), "cannot be written", filepath.FromSlash(path))
		equal(t, onDisk(t, dir), map[string]string{"folder/file": "old"})
	}
}

func TestWriteFileFollowsLinks(t *testing.T) {
	dir := folder(t, file("real/old", "old"))
	for link, target := range map[string]string{"a": "real/old", "b": "real/new", "loop": "loop"} {
		symlink(t, filepath.FromSlash(target), filepath.Join(dir, link))
	}
	must(t, store.WriteFile(filepath.Join(dir, "a"), []byte("A")))
	must(t, store.WriteFile(filepath.Join(dir, "b"), []byte("B")))
	wantError(t, store.WriteFile(filepath.Join(dir, "loop"), nil), "circle")
	equal(t, onDisk(t, filepath.Join(dir, "real")), map[string]string{"old": "A", "new": "B"})
}

func TestBackupKeepsTheFirstOriginal(t *testing.T) {
	dir := t.TempDir()
	for _, content := range []string{"first", "second", "third"} {
		must(t, store.Backup(filepath.Join(dir, "a")))
		must(t, store.WriteFile(filepath.Join(dir, "a"), []byte(content)))
	}
	equal(t, onDisk(t, dir), map[string]string{"a": "third", "a.bak": "first"})
}
