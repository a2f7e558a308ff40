package nitro_test

import (
	"testing"

	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/example"
)

func eachInput(b *testing.B, run func(b *testing.B, data []byte)) {
	b.Run("example", func(b *testing.B) { run(b, encode(b, robotClips(b))) })
	b.Run("100 frames", func(b *testing.B) { run(b, encode(b, randomFile(1, 1, 40, 100))) })
	b.Run("1000 frames", func(b *testing.B) { run(b, encode(b, randomFile(1, 1, 40, 1000))) })
	b.Run("real", func(b *testing.B) { run(b, realFile(b, "platinum/giratina.nsbca")) })
}

func BenchmarkDecode(b *testing.B) {
	eachInput(b, func(b *testing.B, data []byte) {
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			decode(b, data)
		}
	})
}

// BenchmarkEncode packs afresh.
func BenchmarkEncode(b *testing.B) {
	eachInput(b, func(b *testing.B, data []byte) {
		f := &nitro.NSBCA{Animations: decode(b, data).Animations}
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			encode(b, f)
		}
	})
}

func BenchmarkSample(b *testing.B) {
	eachInput(b, func(b *testing.B, data []byte) { dstest.Sample(b, decode(b, data).Clips()[0]) })
}

func BenchmarkModels(b *testing.B) {
	run := func(b *testing.B, data []byte) {
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			if _, _, err := dstest.Must(nitro.DecodeNSBMD(data))(b).Models(); err != nil {
				b.Fatal(err)
			}
		}
	}
	b.Run("example", func(b *testing.B) { run(b, dsbuild.NSBMD(example.Model())) })
	b.Run("real", func(b *testing.B) { run(b, realFile(b, "platinum/giratina.nsbmd")) })
}
