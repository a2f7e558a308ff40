package anim_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
)

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("%s: got %v, want %v", what, got, want)
		}
	}
}

func randomVec(r *rand.Rand, low, high float64) (v anim.Vec3) {
	for i := range v {
		v[i] = low + r.Float64()*(high-low)
	}
	return v
}

func TestRotationForms(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 2000 {
		angles := randomVec(r, -10, 10)
		if i%4 == 0 {
			angles[1] = math.Pi/2 + math.Pi*float64(i%8/4) // gimbal lock
		}
		m := anim.EulerXYZ(angles)
		viaQuat, found := m.Quat().Mat3(), m.Euler(angles)
		viaEuler := anim.EulerXYZ(m.Euler(randomVec(r, -10, 10)))
		near(t, "through a quaternion", viaQuat[:], m[:], 1e-12)
		near(t, "through other angles", viaEuler[:], m[:], 1e-4)
		near(t, "the nearest angles", found[:], angles[:], 1e-6)
	}
}

func TestInverse(t *testing.T) {
	m := anim.Affine(anim.EulerXYZ(anim.Vec3{1, 2, 3}), anim.Vec3{4, 5, 6}).Scaled(anim.Vec3{2, -3, 1e-4})
	inverse, ok := m.Inverse()
	got, want := inverse.Mul(m), anim.Identity()
	near(t, "inverse times matrix", got[:], want[:], 1e-9)
	if _, flat := m.Scaled(anim.Vec3{1, 0, 1}).Inverse(); !ok || flat {
		t.Errorf("invertible: %v for a full matrix, %v for a flat one", ok, flat)
	}
}

// The rig avoids the games' division; this is the games' own form, with a stored inverse.
func TestScaleRules(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, rule := range []anim.ScaleRule{anim.Inherit, anim.Softimage, anim.Maya} {
		s := anim.Skeleton{Rule: rule}
		var inverses []anim.Vec3
		for j := range 5 {
			scale, inverse := randomVec(r, 0.5, 2), randomVec(r, 0.5, 2)
			s.Joints = append(s.Joints, anim.Joint{Parent: j - 1, Compensate: j != 2})
			s.Rest = append(s.Rest, anim.Transform{
				Translation: randomVec(r, -5, 5), Rotation: anim.EulerXYZ(randomVec(r, -3, 3)),
				Scale: scale, ScaleLeak: scale.Mul(inverse).Sub(anim.Vec3{1, 1, 1}),
			})
			inverses = append(inverses, inverse)
		}
		rig, err := anim.NewRig(&s)
		if err != nil {
			t.Fatal(err)
		}
		want, chain, chainInverse := anim.Identity(), anim.Vec3{1, 1, 1}, anim.Vec3{1, 1, 1}
		for j, got := range rig.World(nil) {
			rest, local := s.Rest[j], s.Rest[j].Matrix()
			if rule == anim.Softimage {
				local = anim.Affine(rest.Rotation, chain.Mul(rest.Translation)).Scaled(chain.Mul(rest.Scale))
				local = anim.Identity().Scaled(chainInverse).Mul(local)
			} else if s.Detached(j) {
				move := anim.Affine(anim.Neutral().Rotation, rest.Translation)
				local = move.Scaled(inverses[j-1]).Mul(anim.Affine(rest.Rotation, anim.Vec3{}).Scaled(rest.Scale))
			}
			want, chain, chainInverse = want.Mul(local), chain.Mul(rest.Scale), chainInverse.Mul(inverses[j])
			near(t, rule.String(), got[:], want[:], 1e-9)
		}
		if n := testing.AllocsPerRun(10, func() { rig.World(s.Rest) }); n != 0 {
			t.Errorf("World allocates %v times", n)
		}
	}
}

func TestOrder(t *testing.T) {
	skeleton := func(parents ...int) *anim.Skeleton {
		s := &anim.Skeleton{Rest: make(anim.Pose, len(parents))}
		for _, p := range parents {
			s.Joints = append(s.Joints, anim.Joint{Parent: p})
		}
		return s
	}
	if got, err := skeleton(2, 0, -1, -1).Order(); err != nil || !slices.Equal(got, []int{2, 0, 1, 3}) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, parents := range [][]int{{0}, {1, 0}, {-1, 7}} {
		if _, err := skeleton(parents...).Order(); err == nil {
			t.Errorf("parents %v are accepted", parents)
		}
	}
}

func TestFrameAt(t *testing.T) {
	times := []float64{-1, 4, 10, 13, 19, 27}
	for _, c := range []struct {
		loop    anim.Loop
		rebound bool
		want    []float64
	}{
		{anim.Once, false, []float64{0, 4, 9.999, 9.999, 9.999, 9.999}},
		{anim.OnceReset, false, []float64{0, 4, 0, 0, 0, 0}},
		{anim.Repeat, false, []float64{0, 4, 0, 3, 9, 7}},
		{anim.Mirror, false, []float64{0, 4, 9.999, 7, 1, 0}},
		{anim.Mirror, true, []float64{0, 4, 10, 7, 1, 1}},
		{anim.MirrorRepeat, false, []float64{0, 4, 9.999, 7, 1, 7}},
		{anim.MirrorRepeat, true, []float64{0, 4, 8, 5, 1, 9}},
		{9, false, []float64{0, 4, 10, 13, 19, 27}},
	} {
		clip := anim.Clip{Frames: 10, Loop: c.loop, Rebound: c.rebound}
		var got []float64
		for _, time := range times {
			got = append(got, clip.FrameAt(time))
		}
		near(t, c.loop.String(), got, c.want, 1e-9)
		if clip.Frames = 0; clip.FrameAt(5) != 0 {
			t.Errorf("%v: an empty clip leaves frame 0", c.loop)
		}
	}
}
