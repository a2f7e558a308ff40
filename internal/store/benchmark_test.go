package store_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/store"
)

// eachGame runs a benchmark on generated ROMs with 50 files of 4 KB in each compressed archive.
func eachGame(b *testing.B, run func(b *testing.B, rom string)) {
	var clips []build.File
	for i := range 50 {
		clips = append(clips, packed(fmt.Sprint("clip", i), noise(4096)))
	}
	actor := build.Compressed(build.NARC(clips...), compress.LZ10)
	for _, count := range []int{1000, 10_000} {
		var actors []build.File
		for i := range count / len(clips) {
			actors = append(actors, packed(fmt.Sprint("data/actor", i), slices.Clone(actor)))
		}
		rom := filepath.Join(folder(b, packed("game.nds", build.ROM(actors...))), "game.nds")
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			b.ReportAllocs()
			run(b, rom)
		})
	}
}

func BenchmarkWalkAndRead(b *testing.B) {
	eachGame(b, func(b *testing.B, rom string) {
		for b.Loop() {
			s := store.New("")
			for entry, err := range s.Walk(rom) {
				must(b, err)
				read(b, s, entry.Path)
			}
		}
	})
}

func BenchmarkExtract(b *testing.B) {
	eachGame(b, func(b *testing.B, rom string) {
		for b.Loop() {
			_, err := store.New("").Extract(b.Context(), rom, b.TempDir(), true)
			must(b, err)
		}
	})
}
