package animkit_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/animkit/animkit"
)

// FuzzConvert takes any bytes the whole way that the command line does.
func FuzzConvert(f *testing.F) {
	for _, root := range []string{"examples", "testdata/text"} {
		for _, data := range tree(f, root) {
			if len(data) < 40_000 {
				f.Add([]byte(data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		lib, root := library(t, animkit.Options{}), folder(t, map[string][]byte{"in/put": data})
		in := filepath.Join(root, "in", "put")
		must(lib.Check(t.Context(), "", in))
		for _, name := range []string{"out.glb", "out.json", "out.bck", "out.nsbca", "out.3dc"} {
			out := filepath.Join(root, name)
			result, err := lib.Convert(t.Context(), job(out, in))
			if _, missing := os.Stat(out); (missing == nil) != (len(result.Written) == 1) {
				t.Fatalf("%s: the result and the disk disagree: %v", name, err)
			} else if missing != nil {
				if err == nil || !strings.Contains(err.Error(), "put") && !strings.Contains(err.Error(), "--") {
					t.Fatalf("%s: the error does not name the file: %v", name, err)
				}
			} else if _, err := lib.Open(out); err != nil {
				t.Fatalf("what was written cannot be read: %v", err)
			}
		}
	})
}
