package animkit_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/text"
)

// What users stored with any release must open, whole, in every later one. The
// files in testdata/text never change, and SHA256SUMS has the game's file that
// each stands for.
func TestStoredTextFormsStillOpen(t *testing.T) {
	lib, covered := library(t, animkit.Options{}), map[string]bool{}
	for line := range strings.Lines(string(must(os.ReadFile("testdata/text/SHA256SUMS")))) {
		fields := strings.Fields(line)
		file, out := must(lib.Open(filepath.Join("testdata/text", fields[1]))), filepath.Join(t.TempDir(), "out")
		must(lib.Write(file, animkit.Output{Path: out, Format: file.Content, Compression: new(compress.None)}))
		if got := fmt.Sprintf("%x", sha256.Sum256(must(os.ReadFile(out)))); got != fields[0] {
			t.Errorf("%s now gives other bytes", fields[1])
		}
		covered[fields[1]] = true
	}
	for _, format := range animkit.Formats() {
		for _, syntax := range []string{"json", "yaml"} {
			if name := fmt.Sprintf("v%d/%s.%s", text.Version, format, syntax); text.HasForm(string(format)) && !covered[name] {
				t.Errorf("testdata/text lacks %s", name)
			}
		}
	}
}
