package archive_test

import (
	"bytes"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/animkit/animkit/archive"
)

func FuzzOpen(f *testing.F) {
	for _, builder := range builders {
		f.Add(builder(sample()...), uint8(2), uint16(70))
	}
	f.Add(island(f), uint8(1), uint16(0))
	f.Add(spreadNARC(), uint8(0), uint16(0))
	model := triangle(f, 2)
	f.Fuzz(func(t *testing.T, data []byte, target uint8, size uint16) {
		a, err := archive.Open(bytes.NewReader(data), int64(len(data)))
		if err != nil || len(a.Members()) == 0 {
			return
		}
		all, seen := paths(a), map[string]bool{}
		for _, path := range all {
			if key := strings.ToLower(path); seen[key] || !fs.ValidPath(path) || !filepath.IsLocal(path) {
				t.Fatalf("the path %q is unsafe or taken", path)
			}
			seen[strings.ToLower(path)] = true
		}
		path, content := all[int(target)%len(all)], strings.Repeat("x", int(size))
		if a.Format() == "rob" {
			content = model
		}
		if _, err := a.Replace(io.Discard, path, []byte(content)); err == nil {
			replace(t, data, path, content)
		}
	})
}
