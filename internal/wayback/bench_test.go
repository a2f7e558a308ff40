package wayback_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
)

// BenchmarkFit shows how time grows with joints and with frames.
func BenchmarkFit(b *testing.B) {
	for _, w := range writers {
		for _, size := range [][2]int{{20, 40}, {200, 40}, {20, 400}, {4, 400}, {4, 4000}} {
			joints, frames := size[0], size[1]
			b.Run(fmt.Sprintf("%s/%d joints/%d frames", w.name, joints, frames), func(b *testing.B) {
				model := chain(joints)
				for j := range model.Skeleton.Joints {
					model.Skeleton.Joints[j].Parent = (j+2)/3 - 1
				}
				benchmarkClips(b, w, []*anim.Clip{animate(newGenerator(0).skin(model.Skeleton), frames, w.fps, ripple)})
			})
		}
	}
}

func benchmarkClips(b *testing.B, w *writer, clips []*anim.Clip) {
	jointFrames := 0
	for _, clip := range clips {
		jointFrames += len(clip.NewPose()) * (clip.Last() + 1)
	}
	b.ReportAllocs()
	for b.Loop() {
		for _, clip := range clips {
			if _, _, err := w.write(clip, fit.Options{}); err != nil {
				b.Fatal(err)
			}
		}
	}
	each := float64(b.Elapsed().Nanoseconds()) / float64(b.N)
	b.ReportMetric(each/float64(jointFrames), "ns/joint-frame")
	b.ReportMetric(each/1e6/float64(len(clips)), "ms/clip")
}

// BenchmarkFitLink writes the 233 clips of The Wind Waker's hero.
func BenchmarkFitLink(b *testing.B) {
	var clips []*anim.Clip
	for _, p := range readPairs(b, "j3d") {
		if strings.HasPrefix(p.name, "windwaker/link/") && strings.HasSuffix(p.name, " on cl.bdl") {
			clips = append(clips, p.clips...)
		}
	}
	benchmarkClips(b, bck, clips)
}
