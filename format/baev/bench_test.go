package baev_test

import (
	"fmt"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/baevbuild"
	"github.com/animkit/animkit/internal/text"
)

// onFiles runs a job on generated files that differ tenfold in size, and on the game's.
func onFiles(b *testing.B, prepare func(b *testing.B, data []byte) (job func())) {
	run := func(b *testing.B, data []byte) {
		job := prepare(b, data)
		b.SetBytes(int64(len(data)))
		b.ReportAllocs()
		for b.Loop() {
			job()
		}
	}
	sets := baevbuild.Example().Sets
	for _, keys := range []int{100, 1000, 10000} {
		a := &baev.Archive{}
		for i := range keys {
			a.Keys, a.Sets = append(a.Keys, baev.Key{Name: fmt.Sprint("clip", i), Sets: []int{i}}), append(a.Sets, sets[i%len(sets)])
		}
		b.Run(fmt.Sprint(keys, "keys"), func(b *testing.B) { run(b, encode(b, a)) })
	}
	b.Run("real", func(b *testing.B) { run(b, gameFile(b, original)) })
}

func BenchmarkDecode(b *testing.B) {
	onFiles(b, func(b *testing.B, data []byte) func() { return func() { decode(b, data) } })
}

func BenchmarkEncode(b *testing.B) {
	onFiles(b, func(b *testing.B, data []byte) func() {
		a := decode(b, data)
		return func() { encode(b, a) }
	})
}

func BenchmarkText(b *testing.B) {
	onFiles(b, func(b *testing.B, data []byte) func() {
		a := decode(b, data)
		return func() { unmarshal(b, marshal(b, a, text.JSON)) }
	})
}

func BenchmarkCommunityJSON(b *testing.B) {
	onFiles(b, func(b *testing.B, data []byte) func() {
		a := decode(b, data)
		return func() { fromCommunity(b, community(b, a), a) }
	})
}

func BenchmarkClips(b *testing.B) {
	onFiles(b, func(b *testing.B, data []byte) func() {
		a := decode(b, data)
		return func() { fromClips(b, a, a.Clips()...) }
	})
}

// BenchmarkSample asks what happens in one frame of a looping clip.
func BenchmarkSample(b *testing.B) {
	clip := baevbuild.Example().Clip("walk")
	clip.Loop = anim.Repeat
	b.ReportAllocs()
	frame, met := 0.0, 0
	for b.Loop() {
		for range clip.EventsBetween(frame, frame+1) {
			met++
		}
		frame++
	}
	b.ReportMetric(float64(met)/frame, "events/op")
}
