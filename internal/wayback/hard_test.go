package wayback_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/example"
)

// The example's joints.
const hips, chest, head, antenna = 0, 1, 2, 3

func uniform(s float64) anim.Vec3 { return anim.Vec3{s, s, s} }

func mentions(problems []anim.Problem, text string) bool {
	return slices.ContainsFunc(problems, func(p anim.Problem) bool { return strings.Contains(p.Message, text) })
}

// chain returns joints in a row, like a tail.
func chain(joints int) *anim.Model {
	var s anim.Skeleton
	for j := range joints {
		rest := anim.Neutral()
		rest.Translation[0] = 20
		s.Joints, s.Rest = append(s.Joints, anim.Joint{Parent: j - 1}), append(s.Rest, rest)
	}
	return newGenerator(0).skin(s)
}

func ripple(pose anim.Pose, f float64) {
	for j := range pose {
		phase := f/7 + float64(j)
		pose[j].Rotation = anim.EulerXYZ(anim.Vec3{math.Sin(phase), math.Cos(phase / 2), math.Sin(phase / 3)}.Scale(0.05))
	}
}

func TestHardMotions(t *testing.T) {
	robot := example.Model()
	far := example.Model()
	far.Skeleton.Rest[hips].Translation = anim.Vec3{}
	far.Skeleton.Joints[hips].InverseBind[3] += 3000
	for j := range far.Skeleton.Rest {
		if far.Skeleton.Joints[j].Parent == hips {
			far.Skeleton.Rest[j].Translation[0] += 3000
		}
	}
	cases := []struct {
		name  string
		model *anim.Model
		move  func(anim.Pose, float64)
	}{
		{"long chain", chain(60), ripple},
		{"travels far", robot, func(p anim.Pose, f float64) { ripple(p, f); p[hips].Translation[2] = 60 * f * f }},
		{"far from its pivot", far, ripple},
		{"shrinks to nothing", chain(6), func(p anim.Pose, f float64) { ripple(p, f); p[0].Scale = uniform(max(1-f/10, 0)) }},
		{"stays tiny", chain(6), func(p anim.Pose, f float64) { ripple(p, f); p[0].Scale = uniform(0.01) }},
		{"grows huge", robot, func(p anim.Pose, f float64) { ripple(p, f); p[chest].Scale = uniform(1 + 3*f) }},
		{"is mirrored", robot, func(p anim.Pose, f float64) { ripple(p, f); p[chest].Scale[0] = math.Cos(f / 10) }},
		{"passes gimbal lock", robot, func(p anim.Pose, f float64) { p[chest].Rotation = anim.EulerXYZ(anim.Vec3{0.3, f * math.Pi / 20, 0.5}) }},
		{"stays in gimbal lock", robot, func(p anim.Pose, f float64) { p[chest].Rotation = anim.EulerXYZ(anim.Vec3{f / 5, -math.Pi / 2, 1}) }},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			eachWriter(t, func(t *testing.T, w *writer) { w.within(t, animate(c.model, 40, w.fps, c.move), fit.Options{}) })
		})
	}
}

func TestScaleZeroStaysZero(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		clip := animate(example.Model(), 40, w.fps, func(p anim.Pose, f float64) { p[antenna].Scale = uniform(max(math.Sin(f/4), 0)) })
		got, want, back := clip.NewPose(), clip.NewPose(), w.within(t, clip, fit.Options{}).clip
		for f := range 41 {
			back.Sample(float64(f), got)
			if clip.Sample(float64(f), want); want[antenna].Scale[0] == 0 && math.Abs(got[antenna].Scale[0]) > 1e-6 {
				t.Errorf("frame %d has a scale of %v", f, got[antenna].Scale)
			}
		}
	})
}

// The head compensates for the chest's scale. With the chest at 0, a J3D game
// shows the head and a DS hides it.
func TestChildrenOfAHiddenJointLookTheSame(t *testing.T) {
	for _, leak := range []float64{0, -1} {
		for _, rule := range []anim.ScaleRule{anim.Maya, anim.Softimage} {
			eachWriter(t, func(t *testing.T, w *writer) {
				model := example.Model()
				model.Skeleton.Rule, model.Skeleton.Joints[antenna].Compensate = rule, true
				r := w.within(t, animate(model, 20, w.fps, func(p anim.Pose, f float64) {
					if ripple(p, f); f > 5 && f < 12 {
						p[chest].Scale, p[chest].ScaleLeak = anim.Vec3{}, uniform(leak)
					}
				}), fit.Options{})
				if want := w == nsbca && leak == 0 && rule == anim.Maya; mentions(r.Problems, "tiny scale") != want {
					t.Errorf("leak %v under %v: %v", leak, rule, r.Problems)
				}
			})
		}
	}
}

func TestMirrorInARotationMovesToTheScale(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		clip := animate(example.Model(), 10, w.fps, ripple)
		for _, pose := range clip.Motion.(anim.Poses) {
			pose[chest].Rotation = pose[chest].Rotation.Mul(anim.Mat3{0: 1, 4: -1, 8: 1})
		}
		// The head compensates and is turned, so it could not follow exactly.
		clip.Model.Skeleton.Joints[head].Compensate = false
		got, want := newPoser(t, w.trip(t, clip, fit.Options{}).clip, false).at(5), newPoser(t, clip, false).at(5)
		for v := range got {
			if d := got[v].Sub(want[v]).Len(); d > 0.2 {
				t.Fatalf("vertex %d is off by %v", v, d)
			}
		}
	})
}

func TestJointsWithoutVerticesStayAccurate(t *testing.T) {
	bare := example.Model()
	bare.Meshes = nil
	for name, model := range map[string]*anim.Model{"one joint without vertices": chain(5), "no mesh": bare, "no model": nil} {
		t.Run(name, func(t *testing.T) {
			eachWriter(t, func(t *testing.T, w *writer) {
				clip := animate(chain(5), 40, w.fps, ripple)
				if model != nil {
					clip = animate(model, 40, w.fps, ripple)
				}
				clip.Model = model
				r := w.trip(t, clip, fit.Options{})
				if len(r.Problems) > 0 || r.Distance == 0 {
					t.Errorf("%+v", r.Report)
				}
				got, want := clip.NewPose(), clip.NewPose()
				for f := range 41 {
					r.clip.Sample(float64(f), got)
					clip.Sample(float64(f), want)
					cos := math.Abs(got[4].Rotation.Quat().Dot(want[4].Rotation.Quat()))
					if degrees := 2 * math.Acos(min(cos, 1)) * 180 / math.Pi; degrees > 0.4 {
						t.Fatalf("frame %d is off by %.2f degrees", f, degrees)
					}
				}
			})
		})
	}
}

func TestMissedToleranceIsReported(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		clip := animate(example.Model(), 20, w.fps, ripple)
		r := w.trip(t, clip, fit.Options{Tolerance: 1e-9})
		distance, size := drift(t, r.clip, clip, 20, 1)
		if !mentions(r.Problems, "cannot hold the motion within 1e-07%") || math.Abs(distance-r.Distance) > 1e-6 || distance > 0.0005*size {
			t.Errorf("off by %v of %v: %+v", distance, size, r.Report)
		}
	})
}

func TestAnotherRateKeepsTheSeconds(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		clip := animate(example.Model(), 48, 24, ripple)
		for _, fps := range []float64{0, 12} {
			rate := w.fps
			if fps > 0 {
				rate = fps
			}
			back := w.trip(t, clip, fit.Options{FPS: fps}).clip
			if back.Last() != int(2*rate) {
				t.Fatalf("two seconds at %v end on frame %d", rate, back.Last())
			}
			got, want := newPoser(t, back, false).at(rate), newPoser(t, clip, false).at(24)
			for v := range got {
				if d := got[v].Sub(want[v]).Len(); d > 0.2 {
					t.Fatalf("after a second, vertex %d is off by %v", v, d)
				}
			}
		}
	})
}

func TestWhatIsDroppedIsSaid(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		clip := animate(chain(6), 10, w.fps, ripple)
		if r := w.trip(t, clip, fit.Options{}); len(r.Problems) > 0 {
			t.Errorf("a plain clip gives %v", r.Problems)
		}
		clip.Model, clip.Loop, clip.Shapes = chain(4), anim.Mirror, make([]anim.Shape, 11)
		clip.Events = []anim.Event{{Name: "spark", Start: 3}}
		r := w.trip(t, clip, fit.Options{})
		for _, text := range []string{"6 joints and the model only 4", "morph targets", "events"} {
			if !mentions(r.Problems, text) {
				t.Errorf("nothing about %q in %v", text, r.Problems)
			}
		}
		if mentions(r.Problems, `"mirror" is dropped`) == (r.clip.Loop == anim.Mirror) || r.clip.NumJoints() != 4 {
			t.Errorf("%d joints, loop %v, and %v", r.clip.NumJoints(), r.clip.Loop, r.Problems)
		}
	})
}

func TestJointsThatTheClipLacksStayAtRest(t *testing.T) {
	eachWriter(t, func(t *testing.T, w *writer) {
		clip := animate(chain(3), 10, w.fps, ripple)
		clip.Model = chain(6)
		w.within(t, clip, fit.Options{})
		clip.Motion = nil
		w.within(t, clip, fit.Options{})
	})
}

func TestBadInputIsRefused(t *testing.T) {
	pose := func(c *anim.Clip) *anim.Transform { return &c.Motion.(anim.Poses)[3][head] }
	cases := map[string]func(*anim.Clip, *fit.Options){
		`joint 2 ("head") has a value that is not a finite number at frame 3`: func(c *anim.Clip, _ *fit.Options) { pose(c).Rotation[4] = math.NaN() },
		"not a finite number":          func(c *anim.Clip, _ *fit.Options) { pose(c).Scale[1] = math.Inf(-1) },
		"has a translation of 1e+35":   func(c *anim.Clip, _ *fit.Options) { pose(c).Translation[1] = 1e35 },
		"has a scale of 1e+35":         func(c *anim.Clip, _ *fit.Options) { pose(c).Scale[1] = 1e35 },
		"cut it into parts":            func(c *anim.Clip, _ *fit.Options) { c.Frames = 70000 },
		"frames times joints":          func(c *anim.Clip, _ *fit.Options) { c.Model, c.Frames, c.Motion = chain(250), 5000, nil },
		"no joints":                    func(c *anim.Clip, _ *fit.Options) { c.Model, c.Motion = nil, nil },
		"its own ancestor":             func(c *anim.Clip, _ *fit.Options) { c.Model.Skeleton.Joints[0].Parent = head },
		"follows joint 99":             func(c *anim.Clip, _ *fit.Options) { c.Model.Meshes[0].Primitives[0].Influences[0].Joint = 99 },
		"has a frame rate of 0":        func(c *anim.Clip, _ *fit.Options) { c.FPS = 0 },
		"the tolerance must be":        func(_ *anim.Clip, o *fit.Options) { o.Tolerance = math.NaN() },
		"the frame rate must be above": func(_ *anim.Clip, o *fit.Options) { o.FPS = -1 },
	}
	eachWriter(t, func(t *testing.T, w *writer) {
		for want, spoil := range cases {
			clip, opts := animate(example.Model(), 5, w.fps, ripple), fit.Options{}
			spoil(clip, &opts)
			if _, _, err := w.write(clip, opts); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	})
}

func TestFullTablesAreRefused(t *testing.T) {
	g := newGenerator(3)
	clip := animate(chain(20), 1800, 30, func(p anim.Pose, _ float64) {
		for j := range p {
			p[j].Rotation = anim.EulerXYZ(g.vector(0.5))
		}
	})
	eachWriter(t, func(t *testing.T, w *writer) {
		_, _, err := w.write(clip, fit.Options{FPS: 30, Tolerance: 0.005})
		if err == nil || !strings.Contains(err.Error(), "split") || !strings.Contains(err.Error(), "6553") && !strings.Contains(err.Error(), "32768") {
			t.Errorf("got %v", err)
		}
	})
}

// FuzzWriters gives every writer numbers of any size, which must be written
// with an honest report or refused.
func FuzzWriters(f *testing.F) {
	f.Add(1, 1.0, 0.0, 0.0)
	f.Add(2, 0.0, 1e5, 1e-5)
	f.Add(3, -1e-9, 1e-300, 50.0)
	f.Add(4, 1e29, 1e29, 1e-300)
	f.Fuzz(func(t *testing.T, seed int, scale, offset, tolerance float64) {
		g := newGenerator(seed)
		clip := g.clip(g.model(1+g.IntN(12), anim.ScaleRule(g.IntN(3))), g.IntN(12), 30)
		for _, pose := range clip.Motion.(anim.Poses) {
			for range g.IntN(2 * len(pose)) {
				at := &pose[g.IntN(len(pose))]
				at.Scale[g.IntN(3)], at.Translation[g.IntN(3)] = scale, offset
			}
		}
		for _, w := range writers {
			file, report, err := w.write(clip, fit.Options{Tolerance: tolerance})
			if err != nil {
				continue
			}
			w.reread(t, file, report, clip.Model)
			if !(report.Share <= report.Tolerance) && !mentions(report.Problems, "cannot hold") {
				t.Errorf("%s: %+v", w.name, report)
			}
		}
	})
}
