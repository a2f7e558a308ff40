package redguard_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/text"
)

// eachActor runs a benchmark on generated models, the second with ten times the
// frames, and on the game's hero.
func eachActor(b *testing.B, run func(b *testing.B, data []byte, m *redguard.Model)) {
	start := func(b *testing.B, data []byte) {
		b.SetBytes(int64(len(data)))
		b.ReportAllocs()
		run(b, data, must(redguard.DecodeModel(data)))
	}
	for _, count := range []int{20, 200} {
		b.Run(fmt.Sprint("frames=", count), func(b *testing.B) {
			start(b, must(sheet(rand.New(rand.NewPCG(1, 1)), 20, count, 900).Encode()))
		})
	}
	b.Run("real", func(b *testing.B) { start(b, realFile(b, "fxart/CYRSA001.3DC")) })
}

func BenchmarkDecode(b *testing.B) {
	eachActor(b, func(b *testing.B, data []byte, _ *redguard.Model) {
		for b.Loop() {
			must(redguard.DecodeModel(data))
		}
	})
}

func BenchmarkEncode(b *testing.B) {
	eachActor(b, func(b *testing.B, _ []byte, m *redguard.Model) {
		for b.Loop() {
			must(m.Encode())
		}
	})
}

func BenchmarkSample(b *testing.B) {
	m := sheet(rand.New(rand.NewPCG(1, 1)), 20, 20, 900)
	for i := 0; b.Loop(); i++ {
		m.Vertices(float64(i%40) / 2)
	}
}

func BenchmarkScene(b *testing.B) {
	eachActor(b, func(b *testing.B, _ []byte, m *redguard.Model) {
		for b.Loop() {
			scene(b, m, redguard.SceneOptions{})
		}
	})
}

func BenchmarkNewModel(b *testing.B) {
	eachActor(b, func(b *testing.B, _ []byte, m *redguard.Model) {
		clip := exported(b, m)
		for b.Loop() {
			if _, _, err := redguard.NewModel(clip, m, fit.Options{}); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkYAML(b *testing.B) {
	eachActor(b, func(b *testing.B, _ []byte, m *redguard.Model) {
		for b.Loop() {
			fromText(b, toText(m, text.YAML))
		}
	})
}
