package store_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/store"
)

// FuzzWalk checks that what a walk yields can be found again by its path, and replaced.
func FuzzWalk(f *testing.F) {
	narc := build.NARC(file("", "zero"), packed("a/b", []byte("BCA0"), compress.LZ11))
	f.Add(build.RARC(packed("x/inner", narc, compress.LZ10), packed("u8", build.U8(file("c", "c")), compress.Yay0)))
	f.Add(build.Compressed(build.SARC(packed("a.narc", narc), file("../b", "b")), compress.Yaz0))
	f.Fuzz(func(t *testing.T, data []byte) {
		dir, s := folder(t, packed("in", data)), store.New("")
		var last store.Entry
		for entry, err := range s.Walk(filepath.Join(dir, "in")) {
			if err != nil {
				continue
			}
			if found, err := s.Stat(entry.Path); found != entry {
				t.Fatalf("%+v is found as %+v, %v", entry, found, err)
			}
			last = entry
		}
		content, out := []byte("the new content"), filepath.Join(dir, "out")
		if _, err := s.Replace(t.Context(), last.Path, content, out); err == nil {
			if got := read(t, s, out, relative(last.Disk, last.Path)).Data; !bytes.Equal(got, content) {
				t.Fatalf("%s holds %q", last.Path, got)
			}
		}
	})
}
