package wayback_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
)

// within writes a clip that has the writer's rate, and checks that the file
// keeps to the tolerance and that the report tells the truth.
func (w *writer) within(t *testing.T, clip *anim.Clip, opts fit.Options) result {
	t.Helper()
	r := w.trip(t, clip, opts)
	// A J3D BCA of constants does not show whether it has a closing frame.
	if r.clip.Last() != clip.Last() && (w != j3dBCA || r.clip.Frames != clip.Frames) {
		t.Fatalf("the last frame is %d, not %d", r.clip.Last(), clip.Last())
	}
	distance, size := drift(t, r.clip, clip, clip.Last(), 1)
	if distance > r.Tolerance*size || r.Share > r.Tolerance {
		t.Errorf("a vertex is off by %.4f%% (reported: %.4f%%), past %.4f%%", 100*distance/size, 100*r.Share, 100*r.Tolerance)
	}
	if math.Abs(distance-r.Distance) > 1e-7*size {
		t.Errorf("the report has a distance of %v, but it is %v", r.Distance, distance)
	}
	return r
}

func TestRandomMotionKeepsToTheTolerance(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		for seed := range 90 {
			g := newGenerator(seed)
			clip := g.clip(g.model(1+g.IntN(16), anim.ScaleRule(seed%3)), g.IntN(50), w.fps)
			opts := fit.Options{Tolerance: []float64{0, 0, 0.004, 0.02}[seed%4], QuarterRate: seed%5 == 0}
			r := w.within(t, clip, opts)
			if again := w.trip(t, clip, opts); !bytes.Equal(again.data, r.data) {
				t.Error("a second run gives other bytes")
			}
			if t.Failed() {
				t.Fatalf("seed %d", seed)
			}
		}
	})
}

func TestRandomMotionComesBackFromGLTF(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		for seed := range 12 {
			g := newGenerator(100 + seed)
			clip := g.clip(g.model(1+g.IntN(12), anim.ScaleRule(seed%3)), 1+g.IntN(30), w.fps)
			r := w.trip(t, throughGLTF(t, clip.Model, []*anim.Clip{clip})[0], fit.Options{})
			if distance, size := drift(t, r.clip, clip, clip.Last(), 1); distance > r.Tolerance*size {
				t.Errorf("seed %d: a vertex is off by %.4f%%", seed, 100*distance/size)
			}
		}
	})
}

func TestReportNamesTheWorstFrameAndJoint(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		g := newGenerator(1)
		clip := g.clip(g.model(9, anim.Maya), 30, w.fps)
		r := w.trip(t, clip, fit.Options{})
		got, want := newPoser(t, r.clip, false).at(float64(r.Frame)), newPoser(t, clip, true).at(float64(r.Frame))
		p, worst := &clip.Model.Meshes[0].Primitives[0], 0.0
		for v := range got {
			for _, in := range p.InfluencesOf(v) {
				if int(in.Joint) == r.Joint && in.Weight > 0 {
					worst = max(worst, got[v].Sub(want[v]).Len())
				}
			}
		}
		if math.Abs(worst-r.Distance) > 1e-6 || r.Tolerance != fit.DefaultTolerance {
			t.Errorf("%+v, but there the distance is %v", r.Report, worst)
		}
	})
}

func TestLooserToleranceGivesSmallerFiles(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		g := newGenerator(2)
		clip := g.clip(g.model(12, anim.Inherit), 60, w.fps)
		tight, loose := w.trip(t, clip, fit.Options{}), w.trip(t, clip, fit.Options{Tolerance: 0.2})
		if len(loose.data) >= len(tight.data) {
			t.Errorf("%d bytes, against %d at the default", len(loose.data), len(tight.data))
		}
	})
}
