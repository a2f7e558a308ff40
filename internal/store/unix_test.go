//go:build linux || darwin

package store_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/store"
)

func TestPermissionsAreKept(t *testing.T) {
	path := filepath.Join(folder(t, file("a", "old")), "a")
	must(t, os.Chmod(path, 0o640))
	must(t, store.Backup(path))
	must(t, store.WriteFile(path, []byte("new")))
	for _, path := range []string{path, path + ".bak"} {
		info, err := os.Stat(path)
		must(t, err)
		equal(t, info.Mode().Perm(), 0o640)
	}
}

func TestReadOnlyFolderLosesNothing(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("no folder is read-only to root")
	}
	dir := folder(t, file("a", "old"))
	must(t, os.Chmod(dir, 0o555))
	defer func() { must(t, os.Chmod(dir, 0o755)) }()
	wantError(t, store.WriteFile(filepath.Join(dir, "a"), []byte("new")), "read-only")
	equal(t, onDisk(t, dir), map[string]string{"a": "old"})
}

// inChild runs the calling test again in a process of its own, and returns that.
// In the child it returns nil, and the folder that the parent gave.
func inChild(t *testing.T, files ...build.File) (*exec.Cmd, string) {
	const variable = "ANIMKIT_TEST_FOLDER"
	if dir := os.Getenv(variable); dir != "" {
		return nil, dir
	}
	dir, child := folder(t, files...), exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+dir)
	return child, dir
}

// A limit on the size of files fails a write half-way, as a full disk does.
func TestFullDiskLosesNothing(t *testing.T) {
	child, dir := inChild(t, game(), file("a", "old"))
	if child != nil {
		before := onDisk(t, dir)
		if output, err := child.CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, output)
		}
		equal(t, onDisk(t, dir), before)
		return
	}
	var old syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: old.Max}))
	defer func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old)) }()
	_, err := store.New("").Replace(t.Context(), filepath.Join(dir, "game.nds/data/z/last"), nil, "")
	for _, err := range []error{
		err, store.Backup(filepath.Join(dir, "game.nds")),
		store.WriteFile(filepath.Join(dir, "a"), noise(2000)), store.WriteFile(filepath.Join(dir, "new/b"), noise(2000)),
	} {
		wantError(t, err, "cannot be written")
	}
}

// deadly is a context that ends the process, with no cleaning up, once a draft has bytes in it.
type deadly struct {
	context.Context
	dir string
}

func (d deadly) Err() error {
	drafts, _ := filepath.Glob(filepath.Join(d.dir, ".animkit-*"))
	for _, draft := range drafts {
		if info, err := os.Stat(draft); err == nil && info.Size() > 0 {
			os.Exit(9)
		}
	}
	return nil
}

func TestDeathInMidWriteLosesNothing(t *testing.T) {
	rom := packed("game.nds", append(game().Data, make([]byte, 4<<20)...))
	child, dir := inChild(t, rom)
	s := store.New("")
	if child == nil {
		_, err := s.Replace(deadly{t.Context(), dir}, filepath.Join(dir, "game.nds/data/z/last"), nil, "")
		t.Fatal("the process lives: ", err)
	}
	before, _ := walk(s, dir, "")
	if output, _ := child.CombinedOutput(); child.ProcessState.ExitCode() != 9 {
		t.Fatalf("%s", output)
	}
	after, _ := walk(s, dir, "")
	equal(t, after, before)
	equal(t, onDisk(t, dir)["game.nds"], string(rom.Data))
}

func TestPipesAreNotReadOrSwapped(t *testing.T) {
	dir, s := folder(t, file("a", "")), store.New("")
	pipe := filepath.Join(dir, "pipe")
	must(t, syscall.Mkfifo(pipe, 0o666))
	got, _ := walk(s, dir, "")
	equal(t, got, []string{"a"})
	_, err := s.Read(pipe)
	wantError(t, err, "pipe")

	received := make(chan string)
	go func() {
		data, _ := os.ReadFile(pipe)
		received <- string(data)
	}()
	must(t, store.WriteFile(pipe, []byte("through")))
	equal(t, <-received, "through")
}
