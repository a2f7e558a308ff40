package compress_test

import (
	"bytes"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/corpus"
)

type realFile struct {
	name          string
	packed, plain []byte
}

// realFiles returns the files under a folder of the corpus that a method has compressed.
func realFiles(t testing.TB, folder string, m compress.Method) []realFile {
	t.Helper()
	var files []realFile
	for _, name := range corpus.Files(t, folder) {
		if packed := corpus.Read(t, name); compress.Detect(packed) == m {
			files = append(files, realFile{name, packed, decode(t, packed)})
		}
	}
	if len(files) == 0 {
		t.Fatalf("%s has no %v file", folder, m)
	}
	return files
}

func TestGamesOwnBytesComeBack(t *testing.T) {
	for folder, m := range map[string]compress.Method{
		"j3d/files/windwaker/link": compress.Yaz0,
		"sm64ds/files/game":        compress.LZ77,
		"sm64ds/files/other":       compress.LZ77,
		"nitro/files":              compress.LZ11,
	} {
		for _, file := range realFiles(t, folder, m) {
			if got := encode(t, file.plain, m); !bytes.Equal(got, file.packed) {
				t.Errorf("%s: %d other bytes for the game's %d", file.name, len(got), len(file.packed))
			}
		}
	}
}

func TestNoLargerThanTheGamesOwn(t *testing.T) {
	for _, m := range []compress.Method{compress.LZ10, compress.LZ77} {
		for _, file := range realFiles(t, "nitro/files", m) {
			if got := encode(t, file.plain, m); len(got) > len(file.packed) {
				t.Errorf("%s: %d bytes, the game's has %d", file.name, len(got), len(file.packed))
			}
		}
	}
}

func TestRealFilesAreNotTakenForBareLZ(t *testing.T) {
	for _, family := range []string{"j3d", "nitro", "sm64ds", "redguard", "baev"} {
		for _, name := range corpus.Files(t, family+"/files") {
			m := compress.Detect(corpus.Read(t, name))
			got, want := strings.HasPrefix(m.String(), "lz1"), slices.Contains([]string{".carc", ".lz"}, path.Ext(name))
			if got != want {
				t.Errorf("%s is taken for %v", name, m)
			}
		}
	}
}

func TestRealYay0(t *testing.T) {
	got := decode(t, corpus.Read(t, "j3d/files/composed/yay0.bck"))
	if !bytes.Equal(got, decode(t, corpus.Read(t, "j3d/files/windwaker/link/walk.bck"))) {
		t.Error("the Yay0 copy of a clip differs from the Yaz0 original")
	}
}
