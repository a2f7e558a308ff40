package j3d

import (
	"math"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/example"
)

func realClips(b *testing.B, folder, suffix string) (files [][]byte) {
	for _, name := range corpus.Files(b, "j3d/files/"+folder) {
		if strings.HasSuffix(name, suffix) {
			files = append(files, realFile(b, strings.TrimPrefix(name, "j3d/files/")))
		}
	}
	return files
}

// eachInput runs a benchmark on generated clips of two sizes, and on two real characters.
func eachInput(b *testing.B, run func(b *testing.B, files [][]byte, clips []animation)) {
	generated := func(joints int) func(*testing.B) [][]byte {
		return func(*testing.B) [][]byte { return [][]byte{must(characterBCK(joints).Encode())} }
	}
	for _, input := range []struct {
		name  string
		files func(*testing.B) [][]byte
	}{
		{"40-joints", generated(40)},
		{"400-joints", generated(400)},
		{"real-bck", func(b *testing.B) [][]byte { return realClips(b, "windwaker/link", ".bck") }},
		{"real-bca", func(b *testing.B) [][]byte { return realClips(b, "pikmin2/chappy", ".bca") }},
	} {
		b.Run(input.name, func(b *testing.B) {
			var clips []animation
			files := input.files(b)
			for _, data := range files {
				clips = append(clips, must(decodeAnimation(data)))
			}
			b.ReportAllocs()
			run(b, files, clips)
		})
	}
}

func setBytes(b *testing.B, files [][]byte) {
	total := 0
	for _, data := range files {
		total += len(data)
	}
	b.SetBytes(int64(total))
}

func BenchmarkDecode(b *testing.B) {
	eachInput(b, func(b *testing.B, files [][]byte, _ []animation) {
		for setBytes(b, files); b.Loop(); {
			for _, data := range files {
				must(decodeAnimation(data))
			}
		}
	})
}

func BenchmarkEncode(b *testing.B) {
	eachInput(b, func(b *testing.B, files [][]byte, clips []animation) {
		for setBytes(b, files); b.Loop(); {
			for _, c := range clips {
				must(c.Encode())
			}
		}
	})
}

func BenchmarkEncodeAfresh(b *testing.B) {
	eachInput(b, func(b *testing.B, files [][]byte, clips []animation) {
		for setBytes(b, files); b.Loop(); {
			for _, c := range clips {
				must(encode(c.(clipFile), &layout{}))
			}
		}
	})
}

// BenchmarkSample plays each clip in turn, in steps of half a frame. One
// operation is one whole pose.
func BenchmarkSample(b *testing.B) {
	eachInput(b, func(b *testing.B, _ [][]byte, files []animation) {
		var clips []*anim.Clip
		for _, c := range files {
			clips = append(clips, c.Clip(AnyGame))
		}
		pose, frame, playing := clips[0].NewPose(), 0.0, 0
		for b.Loop() {
			clips[playing].Sample(frame, pose)
			if frame += 0.5; frame > float64(clips[playing].Frames) {
				frame, playing = 0, (playing+1)%len(clips)
			}
		}
		b.ReportMetric(math.Round(float64(b.Elapsed())/float64(b.N*len(pose))), "ns/joint")
	})
}

func BenchmarkModel(b *testing.B) {
	run := func(b *testing.B, data []byte) {
		for b.SetBytes(int64(len(data))); b.Loop(); {
			if _, _, err := must(DecodeBMD(data)).Model(AnyGame); err != nil {
				b.Fatal(err)
			}
		}
	}
	b.Run("generated", func(b *testing.B) { run(b, j3dbuild.BMD(example.Model())) })
	b.Run("real", func(b *testing.B) { run(b, realFile(b, "windwaker/link/cl.bdl")) })
}

func BenchmarkClip(b *testing.B) {
	eachInput(b, func(b *testing.B, _ [][]byte, clips []animation) {
		for b.Loop() {
			for _, c := range clips {
				c.Clip(AnyGame)
			}
		}
	})
}
