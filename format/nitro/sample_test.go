package nitro_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/nitro"
)

func TestTranslationAtEveryRate(t *testing.T) {
	quarter := moves{Step: 4, Samples: []int32{0, 401, -801, 7, 9, 12}} // frames 0 4 8 9 10 11
	for _, c := range []struct {
		name              string
		curve             moves
		interpolate, wrap bool
		frame             float64
		want              int32
	}{
		{"a quarter on", quarter, false, false, 1, 100},
		{"rounds down", quarter, false, false, 7, -501},
		{"whole frames only", quarter, false, false, 1.9, 100},
		{"fractional", quarter, true, false, 1.5, 150},
		{"last thinned frame", quarter, false, false, 8, -801},
		{"tail", quarter, false, false, 10, 9},
		{"fractional tail", quarter, true, false, 8.5, -397},
		{"the end is held", quarter, true, false, 11.5, 12},
		{"the end wraps", quarter, true, true, 11.5, 6},
		{"wrap needs interpolation", quarter, false, true, 11.5, 12},
		{"past the end", quarter, false, false, 99, 12},
		{"before the start", quarter, true, true, -3, 0},
		{"halfway in 16 bits", moves{Step: 2, Samples: []int32{1, 3, 0, 0, 0, 0, 0}}, false, false, 1, 2},
		{"halfway in 32 bits", moves{Step: 2, Wide: true, Samples: []int32{1, 3, 0, 0, 0, 0, 0}}, false, false, 1, 1},
		{"no overflow", moves{Step: 4, Wide: true, Samples: []int32{0, 1 << 30, 0, 0, 0, 0}}, true, false, 0.5, 1 << 27},
		{"thinned past the end", moves{Step: 4, Skew: 4, Samples: []int32{0, 0, 40, 80}}, false, false, 11, 70},
	} {
		f := file(12, nitro.Joint{Translation: [3]moves{c.curve}})
		f.Animations[0].Interpolate, f.Animations[0].Wrap = c.interpolate, c.wrap
		if got := poseAt(&decode(t, encode(t, f)).Animations[0], c.frame)[0].Translation[0] * 4096; got != float64(c.want) {
			t.Errorf("%s: %v, want %d", c.name, got, c.want)
		}
	}
}

func TestInverseScaleIsAChannelOfItsOwn(t *testing.T) {
	f := file(3, nitro.Joint{Scale: [3]scales{
		{Step: 2, Samples: []nitro.Scale{nitro.NewScale(4096), nitro.NewScale(4 * 4096)}},
		{Samples: []nitro.Scale{nitro.NewScale(0)}},
	}})
	got := poseAt(&f.Animations[0], 1)[0]
	if got.Scale != (anim.Vec3{2.5, 0, 1}) || got.ScaleLeak != (anim.Vec3{2.5*0.625 - 1, -1, 0}) {
		t.Errorf("got %+v", got)
	}
}

func apart(a, b anim.Mat3) (most float64) {
	for i := range a {
		most = max(most, math.Abs(a[i]-b[i]))
	}
	return most
}

func TestNewRotation(t *testing.T) {
	random, forms := rand.New(rand.NewPCG(1, 1)), map[uint8]bool{}
	right := func() anim.Mat3 {
		return anim.EulerXYZ(anim.Vec3{float64(random.IntN(4)), float64(random.IntN(4)), float64(random.IntN(4))}.Scale(math.Pi / 2))
	}
	for range 2000 {
		pivot := right().Mul(anim.EulerXYZ(anim.Vec3{0, 0, random.Float64() * 7})).Mul(right())
		r := nitro.NewRotation(pivot)
		if forms[r.Form&0x1F] = true; !r.Pivot || apart(r.Matrix(), pivot) > 0.51/4096 {
			t.Fatalf("%v became %+v", pivot, r)
		}
		free := anim.EulerXYZ(anim.Vec3{random.Float64(), random.Float64(), random.Float64()}.Scale(7))
		if r := nitro.NewRotation(free); apart(r.Matrix(), free) > 3.0/4096 {
			t.Fatalf("%v became %+v", free, r)
		}
	}
	if len(forms) != 18 {
		t.Errorf("%d of the 18 pivots were made", len(forms))
	}
}

func TestRotationsBlendCellByCell(t *testing.T) {
	f := file(5,
		nitro.Joint{Rotation: turns{Step: 4, Samples: []nitro.Rotation{turn(0, 0, 0), turn(0, 0, 90)}}},
		nitro.Joint{Rotation: turns{Step: 4, Samples: []nitro.Rotation{turn(0, 0, 0), turn(90, 0, 90)}}})
	// A slerp would be at 22.5 degrees.
	if got := poseAt(&f.Animations[0], 1)[0].Rotation; apart(got, anim.EulerXYZ(anim.Vec3{0, 0, math.Atan(1.0 / 3)})) > 1.0/4096 {
		t.Errorf("got %v", got)
	}
	got := poseAt(&f.Animations[0], 2)[1].Rotation
	if x, y := got.Column(0), got.Column(1); math.Abs(x.Len()-1) > 1e-3 || math.Abs(x.Dot(y)-0.5) > 1e-3 {
		t.Errorf("the axes should be of length 1 and not perpendicular: %v", got)
	}
}

func TestIdentityIsNotTheRestPose(t *testing.T) {
	bent := anim.Transform{Translation: anim.Vec3{1, 2, 3}, Rotation: turn(10, 20, 30).Matrix(), Scale: anim.Vec3{2, 2, 2}, ScaleLeak: anim.Vec3{0.5}}
	f := file(1, nitro.Joint{}, nitro.Joint{RestScale: true, RestRotation: true, RestTranslation: true}, nitro.Joint{RestRotation: true}, nitro.Joint{Redirect: -2})
	got, turned := make(anim.Pose, 6), anim.Neutral()
	turned.Rotation = bent.Rotation
	decode(t, encode(t, f)).Animations[0].Sample(0, slices.Repeat(anim.Pose{bent}, 5), got)
	if want := (anim.Pose{anim.Neutral(), bent, turned, bent, bent, anim.Neutral()}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestClips(t *testing.T) {
	f := file(6, nitro.Joint{Rotation: turns{Step: 2, Samples: []nitro.Rotation{turn(0, 0, 0), turn(0, 0, 20), turn(0, 0, 40), turn(0, 0, 50)}}})
	for flags, loop := range []anim.Loop{anim.Once, anim.Once, anim.Once, anim.Repeat} {
		f.Animations[0].Interpolate, f.Animations[0].Wrap = flags&1 != 0, flags&2 != 0
		if c := f.Clips()[0]; c.Name != "clip" || c.FPS != 60 || c.Loop != loop || c.Stepped != (flags&1 == 0) || c.Closed {
			t.Errorf("flags %d: %+v", flags, c)
		}
	}
	curves, err := f.Clips()[0].Curves(0)
	if z := curves[5]; err != nil || !slices.Equal(z.Keys, []float64{0, 2, 4, 5}) || math.Abs(z.At(3)-30) > 0.05 || curves[0].Keys != nil {
		t.Errorf("got %v, %v", curves, err)
	}
}

func TestSampleAllocatesNothing(t *testing.T) {
	clip := randomFile(2, 1, 40, 30).Clips()[0]
	pose := clip.NewPose()
	if n := testing.AllocsPerRun(10, func() { clip.Sample(7.5, pose) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
