package archive_test

import (
	"fmt"
	"io"
	"testing"

	build "github.com/animkit/animkit/internal/build/archivebuild"
)

func eachSize(b *testing.B, run func(b *testing.B, data []byte)) {
	for _, format := range []string{"rarc", "nds", "sarc"} {
		for _, count := range []int{1000, 10_000} {
			files := make([]build.File, count)
			for i := range files {
				files[i] = build.File{Path: fmt.Sprintf("actor%d/clip%d", i/50, i), Data: make([]byte, 1000)}
			}
			data := builders[format](files...)
			b.Run(fmt.Sprint(format, "/", count), func(b *testing.B) {
				b.ReportAllocs()
				run(b, data)
			})
		}
	}
}

func BenchmarkOpen(b *testing.B) {
	eachSize(b, func(b *testing.B, data []byte) {
		for b.Loop() {
			open(b, data)
		}
	})
}

func BenchmarkReplace(b *testing.B) {
	eachSize(b, func(b *testing.B, data []byte) {
		a, larger := open(b, data), make([]byte, 3000)
		for b.Loop() {
			if _, err := a.Replace(io.Discard, "actor0/clip0", larger); err != nil {
				b.Fatal(err)
			}
		}
	})
}
