package archive_test

import (
	"bytes"
	"io"
	"io/fs"
	"math/rand/v2"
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
		survive(t, data, int(target), int(size), model)
	})
}

// survive checks that an archive is refused or has safe paths, and that a
// replacement is refused or changes nothing else.
func survive(t *testing.T, data []byte, target, size int, model string) {
	a, err := archive.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil || len(a.Members()) == 0 {
		return
	}
	all, seen := paths(a), map[string]bool{}
	for _, path := range all {
		if seen[strings.ToLower(path)] || !fs.ValidPath(path) || !filepath.IsLocal(path) {
			t.Fatalf("the path %q is unsafe or taken", path)
		}
		seen[strings.ToLower(path)] = true
	}
	path, content := all[target%len(all)], strings.Repeat("x", size)
	if a.Format() == "rob" {
		content = model
	}
	if _, err := a.Replace(io.Discard, path, []byte(content)); err == nil {
		replace(t, data, path, content)
	}
}

func TestAnyWrongByteIsSurvived(t *testing.T) {
	model := triangle(t, 2)
	whole := map[string][]byte{"rob": island(t)}
	for name, builder := range builders {
		whole[name] = builder(sample()...)
	}
	for name, data := range whole {
		rng := rand.New(rand.NewPCG(1, 1))
		t.Run(name, func(t *testing.T) {
			for at, old := range data {
				// Most of a ROM or a disc is padding.
				if len(data) > 2000 && at > 0x88 && bytes.Count(data[at:min(at+8, len(data))], []byte{old}) == 8 {
					continue
				}
				data[at] = []byte{0xFF, byte(rng.Uint32()), old + 1, old - 4}[rng.IntN(4)]
				survive(t, data, rng.IntN(8), []int{0, 5, 70, 600}[rng.IntN(4)], model)
				data[at] = old
			}
		})
	}
}
