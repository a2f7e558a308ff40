// Package corpus gives tests the real game files and the outside programs that
// judge animkit. Neither is part of the project, so a test that lacks one is
// skipped, or fails where ANIMKIT_REQUIRE is set, as it is in CI.
package corpus

import (
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func unavailable(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("ANIMKIT_REQUIRE") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Path returns the place of a file or folder of the corpus, such as
// "j3d/files/walk.bck". The corpus is the folder that ANIMKIT_CORPUS names.
func Path(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("ANIMKIT_CORPUS")
	if root == "" {
		unavailable(t, "needs real game files: set ANIMKIT_CORPUS to the corpus folder")
	}
	return filepath.Join(root, filepath.FromSlash(name))
}

// Read returns a file of the corpus as it is stored.
func Read(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// JSON returns the content of one of the corpus's files of expected values.
func JSON[T any](t testing.TB, name string) T {
	t.Helper()
	var value T
	if err := json.Unmarshal(Read(t, name), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// Rows returns the rows of a table of the corpus, without its heading.
func Rows(t testing.TB, name string) [][]string {
	t.Helper()
	var rows [][]string
	for line := range strings.Lines(string(Read(t, name))) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}

// Files lists the files under a folder of the corpus, by names that [Read] takes.
func Files(t testing.TB, folder string) []string {
	t.Helper()
	var names []string
	err := fs.WalkDir(os.DirFS(Path(t, "")), folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

// Tool returns the path of an outside program, such as "blender". Such tests
// are slow, so they run only where ANIMKIT_TOOLS is set.
func Tool(t testing.TB, name string) string {
	t.Helper()
	if os.Getenv("ANIMKIT_TOOLS") == "" {
		unavailable(t, "needs "+name+": install it and set ANIMKIT_TOOLS=1")
	}
	path, err := exec.LookPath(name)
	if err != nil {
		unavailable(t, "needs "+name+" on the PATH")
	}
	return path
}
