package sm64ds_test

import (
	"testing"

	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/example"
)

func eachInput(b *testing.B, run func(b *testing.B, data []byte)) {
	b.Run("example", func(b *testing.B) {
		a, _, err := sm64ds.NewBCA(example.Clips(robot())[0], nil, fit.Options{})
		run(b, encode(b, dstest.Must(a, err)(b)))
	})
	b.Run("100 frames", func(b *testing.B) { run(b, encode(b, randomClip(1, 40, 100, 30000))) })
	b.Run("1000 frames", func(b *testing.B) { run(b, encode(b, randomClip(1, 40, 1000, 30000))) })
	b.Run("real", func(b *testing.B) { run(b, realFile(b, "game/koopa/koopa_walk.bca")) })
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
		decoded := decode(b, data)
		a := clipOf(decoded.Frames, decoded.Joints...)
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			encode(b, a)
		}
	})
}

func BenchmarkSample(b *testing.B) {
	eachInput(b, func(b *testing.B, data []byte) { dstest.Sample(b, decode(b, data).Clip()) })
}

func BenchmarkModel(b *testing.B) {
	run := func(b *testing.B, data []byte) {
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			if _, _, err := dstest.Must(sm64ds.DecodeBMD(data))(b).Model(); err != nil {
				b.Fatal(err)
			}
		}
	}
	b.Run("example", func(b *testing.B) { run(b, dsbuild.BMD(robot())) })
	b.Run("real", func(b *testing.B) { run(b, realFile(b, "game/koopa/koopa_model.bmd")) })
}
