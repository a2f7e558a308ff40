package unrig

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/animkit/animkit/anim"
)

func randomRotation(r *rand.Rand) anim.Mat3 {
	return anim.Quat{r.NormFloat64(), r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}.Unit().Mat3()
}

func TestSplitUndoesRotationAndScale(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, scale := range []anim.Vec3{{1, 2, 3}, {-1, 2, 3}, {1, -2, -3}, {-1, -1, -1}, {2, 0, 3}, {2, 1e-9, -3}} {
		for range 50 {
			want := randomRotation(r)
			rotation, got := Split(anim.Transform{Rotation: want, Scale: scale}.Matrix().Linear(), randomRotation(r), scale)
			if likeness(rotation, want) < 3-1e-9 || got.Sub(scale).Len() > 1e-5 {
				t.Fatalf("scale %v came back as %v, with a likeness of %v", scale, got, likeness(rotation, want))
			}
		}
	}
}

func TestSplitTakesAHalfTurnForARotation(t *testing.T) {
	half := anim.Mat3{0: 1, 4: -1, 8: -1}
	if rotation, scale := Split(half, anim.Neutral().Rotation, one); rotation != half || scale != one {
		t.Errorf("rotation %v, scale %v", rotation, scale)
	}
}

func TestNearestRotationTurnsNoFurtherThanItMust(t *testing.T) {
	// All that the matrix says is that X goes to Y.
	got := NearestRotation(anim.Mat3{3: 5}, anim.Neutral().Rotation)
	if want := anim.EulerXYZ(anim.Vec3{0, 0, math.Pi / 2}); likeness(got, want) < 3-1e-9 {
		t.Errorf("got %.3f, want %.3f", got, want)
	}
}

func TestSolveInvertsTheRigUnderEveryRule(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, rule := range []anim.ScaleRule{anim.Inherit, anim.Softimage, anim.Maya} {
		s := &anim.Skeleton{Rule: rule}
		var want anim.Pose
		for j := range 6 {
			s.Joints, s.Rest = append(s.Joints, anim.Joint{Parent: j - 1, Compensate: j%2 == 0}), append(s.Rest, anim.Neutral())
			want = append(want, anim.Transform{Translation: anim.Vec3{1, 2, 3}, Rotation: randomRotation(r), Scale: anim.Vec3{0.5 + r.Float64(), 1, 2}})
		}
		rig, _ := anim.NewRig(s)
		solver := newSolver(s)
		for j, world := range rig.World(want) {
			got := anim.Neutral()
			if !solver.place(j, &world, &got) || !same(new(got.Matrix()), new(want[j].Matrix()), 1e-9) {
				t.Errorf("%v: joint %d is %v, want %v", rule, j, got, want[j])
			}
		}
	}
}
