package animkit_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func library(t testing.TB, opts animkit.Options) *animkit.Library {
	lib := animkit.NewLibrary(opts)
	t.Cleanup(lib.Close)
	return lib
}

func exampleFile(name string) []byte { return must(os.ReadFile(filepath.Join("examples", name))) }

// folder writes files into a new folder, two levels down so that nothing else lies beside them.
func folder(t testing.TB, files map[string][]byte) string {
	root := filepath.Join(t.TempDir(), "game")
	for name, data := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

// tree reads every file below a folder.
func tree(t testing.TB, root string) map[string]string {
	files := map[string]string{}
	err := filepath.WalkDir(root, func(path string, entry os.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[filepath.ToSlash(must(filepath.Rel(root, path)))] = string(must(os.ReadFile(path)))
		}
		return err
	})
	if err != nil && !os.IsNotExist(err) {
		t.Fatal(err)
	}
	return files
}

func job(output string, inputs ...string) animkit.Job {
	return animkit.Job{Selection: animkit.Selection{Inputs: inputs}, Output: animkit.Output{Path: output}}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func wantProblem(t *testing.T, problems []anim.Problem, parts ...string) {
	t.Helper()
	var text string
	for _, p := range problems {
		text += p.Message + "\n"
	}
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("got the problems %q, want one with %q", text, part)
		}
	}
}
