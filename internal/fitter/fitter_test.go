package fitter

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/example"
)

// The writers' own tests, and those of internal/wayback, cover the rest.

func randomVector(r *rand.Rand) anim.Vec3 {
	return anim.Vec3{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
}

func TestPlacesAgreeWithTheRig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, rule := range []anim.ScaleRule{anim.Inherit, anim.Softimage, anim.Maya} {
		job := Job{skeleton: &example.Model().Skeleton}
		job.skeleton.Rule = rule
		pose := make(anim.Pose, job.NumJoints())
		for j := range pose {
			pose[j] = anim.Transform{Translation: randomVector(r), Rotation: anim.EulerXYZ(randomVector(r)), Scale: randomVector(r), ScaleLeak: randomVector(r)}
		}
		rig, err := anim.NewRig(job.skeleton)
		if err != nil {
			t.Fatal(err)
		}
		places := append(make([]place, 0, len(pose)+1), origin)[:len(pose)+1]
		for j, want := range rig.World(pose) {
			p := &places[j+1]
			job.tie(j).put(p, &places[job.skeleton.Joints[j].Parent+1], &pose[j])
			for i, cell := range p.frame.Scaled(p.scale) {
				if math.Abs(cell-want[i]) > 1e-9 {
					t.Fatalf("%v: joint %d is at %v, not %v", rule, j, p.frame.Scaled(p.scale), want)
				}
			}
		}
	}
}

func TestAnglesNearGimbalLockGiveTheRotation(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 2000 {
		angles := randomVector(r)
		angles[1] = math.Copysign(math.Pi/2, angles[1]) + r.NormFloat64()*math.Pow(10, -7*r.Float64())
		m, near, keepX := anim.EulerXYZ(angles), randomVector(r), i%2 == 0
		got := euler(&m, near, keepX, 1e-4)
		if back := anim.EulerXYZ(got); Apart(&back, &m) > 1.01e-4 {
			t.Fatalf("%v became %v", angles, got)
		}
		if kept := got[0] == near[0] && keepX || got[2] == near[2] && !keepX; !kept && math.Abs(math.Cos(angles[1])) < 1e-4 {
			t.Fatalf("%v became %v, which is far from %v", angles, got, near)
		}
	}
}

func TestSizeIsThatOfTheUsualPose(t *testing.T) {
	sizeOf := func(change func(root *anim.Transform, frame int)) float64 {
		model := example.Model()
		model.Skeleton.Rule = anim.Inherit
		poses := make(anim.Poses, 9)
		for f := range poses {
			poses[f] = slices.Clone(model.Skeleton.Rest)
			change(&poses[f][0], f)
		}
		clip := &anim.Clip{Model: model, Frames: 9, FPS: 30, Motion: poses}
		job, err := New(clip, Format{FPS: 30, Frames: 9, Joints: 99, Range: 1e9}, fit.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return job.size
	}
	low, high := anim.Bounds(example.Model().Deform(nil, nil, anim.Shape{}))
	for name, change := range map[string]func(*anim.Transform, int){
		"still":         func(*anim.Transform, int) {},
		"travels":       func(root *anim.Transform, f int) { root.Translation[0] = 1e4 * float64(f) },
		"vanishes":      func(root *anim.Transform, f int) { root.Scale = ones.Scale(float64(1 - f/5)) },
		"bursts":        func(root *anim.Transform, f int) { root.Scale = ones.Scale(float64(1 + f/8*2)) },
		"is never seen": func(root *anim.Transform, _ int) { root.Scale = anim.Vec3{} },
	} {
		if got, want := sizeOf(change), high.Sub(low).Len(); math.Abs(got-want) > 1e-3 {
			t.Errorf("a model that %s has size %v, not %v", name, got, want)
		}
	}
}

func TestThin(t *testing.T) {
	frames := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
	if got := Thin(frames, 4); !slices.Equal(got, []int{0, 4, 8, 9, 10, 11}) {
		t.Errorf("got %v", got)
	}
	if got := Thin(frames[:5], 2); !slices.Equal(got, []int{0, 2, 4}) {
		t.Errorf("got %v", got)
	}
}
