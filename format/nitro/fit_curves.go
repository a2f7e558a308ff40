package nitro

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/fitter"
)

// cellRounding is how far, at worst, storing a rotation moves it.
const cellRounding = 1.5 / one

type curveCoder struct {
	clip    Animation
	rest    anim.Pose // nil without a model
	moments []moment
}

// newCurveCoder takes the name and the flags from header.
func newCurveCoder(header Animation, job *fitter.Job) *curveCoder {
	k := &curveCoder{clip: header, moments: make([]moment, job.Clip.Frames)}
	k.clip.Frames, k.clip.Joints = job.Clip.Frames, make([]Joint, job.NumJoints())
	if model := job.Clip.Model; model != nil {
		k.rest = model.Skeleton.Rest
	}
	for f := range k.moments {
		k.moments[f].set(&k.clip, float64(f))
	}
	return k
}

// Motion turns constants into the flags that stand for them.
func (k *curveCoder) Motion() *Animation {
	clip := k.clip
	clip.Joints = slices.Clone(clip.Joints)
	for index := range clip.Joints {
		j, rest := &clip.Joints[index], k.rest.At(index)
		if !dropConstants(&j.Translation, anim.Vec3{}, toFixed) {
			j.RestTranslation = dropConstants(&j.Translation, rest.Translation, toFixed)
		}
		if !dropConstants(&j.Scale, anim.Vec3{1, 1, 1}, toScale) {
			j.RestScale = dropConstants(&j.Scale, rest.Scale, toScale)
		}
	}
	return &clip
}

// dropConstants empties the curves if they are constants of those values.
func dropConstants[T int32 | Scale](curves *[3]Curve[T], values anim.Vec3, store func(float64) T) bool {
	for axis, c := range curves {
		if c.Step != 0 || c.Samples[0] != store(values[axis]) {
			return false
		}
	}
	*curves = [3]Curve[T]{}
	return true
}

func roundFixed(v float64) float64 { return math.Floor(v*one+0.5) / one }

func toFixed(v float64) int32 {
	return int32(min(max(roundFixed(v)*one, -math.MaxInt32), math.MaxInt32))
}

// toScale inverts the scale as it is stored, so that the two cancel as well as they can.
func toScale(v float64) Scale { return NewScale(toFixed(v)) }

func (k *curveCoder) Store(c *fitter.Channel) {
	joint := &k.clip.Joints[c.Joint]
	if c.Part == fitter.Translation {
		joint.Translation[c.Axis] = k.storeTranslation(c)
	} else {
		joint.Scale[c.Axis] = k.storeScale(c)
	}
}

func (k *curveCoder) storeTranslation(c *fitter.Channel) Curve[int32] {
	if value, ok := c.Constant(roundFixed); ok {
		return Curve[int32]{Samples: []int32{toFixed(value)}}
	}
	samples := make([]int32, len(c.Want))
	for f, want := range c.Want {
		samples[f] = toFixed(want)
	}
	return thinnest(samples, needsWide, func(curve *Curve[int32], f int) bool {
		c.Got[f] = float64(translationAt(curve, &k.moments[f])) / one
		return c.Follows(f, c.Got[f], 1.0/one) && (f > 0 || k.blends(channel{Rate: curve.rate(len(samples)), moves: curve.Samples}))
	})
}

// blends reports whether the game gets from each sample to the next, which
// thinning puts further apart.
func (k *curveCoder) blends(c channel) bool {
	if !k.clip.Interpolate {
		return true
	}
	_, overflows := c.overflow(false)
	return !overflows
}

func (k *curveCoder) storeScale(c *fitter.Channel) Curve[Scale] {
	if value, ok := c.Constant(roundFixed); ok {
		scale := toScale(value)
		for f := range c.Leak {
			_, c.Leak[f] = scale.split()
		}
		return Curve[Scale]{Samples: []Scale{scale}}
	}
	samples := make([]Scale, len(c.Want))
	for f, want := range c.Want {
		samples[f] = toScale(want)
	}
	return thinnest(samples, Scale.needsWide, func(curve *Curve[Scale], f int) bool {
		// The game blends the inverse by itself, so between samples it is no inverse.
		c.Got[f], c.Leak[f] = scaleAt(curve, &k.moments[f]).split()
		_, rounding := samples[f].split()
		return c.Follows(f, c.Got[f], 1.0/one) && math.Abs(c.Leak[f]) <= max(c.LeakSlack[f], math.Abs(rounding)) &&
			(f > 0 || k.blends(channel{Rate: curve.rate(len(samples)), scales: curve.Samples}))
	})
}

// thinnest returns the curve with the longest step that follows on every frame,
// or else the one of step 1. follows has last seen all frames of the result.
func thinnest[T int32 | Scale | Rotation](samples []T, wide func(T) bool, follows func(curve *Curve[T], frame int) bool) Curve[T] {
	for step := 4; ; step /= 2 {
		curve := Curve[T]{Step: step, Samples: fitter.Thin(samples, step)}
		curve.Wide = slices.ContainsFunc(curve.Samples, wide)
		ok := step == 1 || len(curve.Samples) < len(samples)
		for f := 0; ok && f < len(samples); f++ {
			ok = follows(&curve, f) || step == 1
		}
		if ok {
			return curve
		}
	}
}

func (k *curveCoder) StoreRotation(r *fitter.Rotation) {
	joint := &k.clip.Joints[r.Joint]
	joint.Rotation, joint.RestRotation = Curve[Rotation]{}, false
	if r.Constant(anim.Neutral().Rotation, true, 0.5/one) {
		return
	}
	if joint.RestRotation = k.rest != nil && r.Constant(k.rest[r.Joint].Rotation, true, cellRounding); joint.RestRotation {
		return
	}
	if middle := smallestRotation(meanRotation(r.Want), slices.Min(r.Slack)/4); r.Constant(middle.Matrix(), false, cellRounding) {
		joint.Rotation.Samples = []Rotation{middle}
		return
	}
	samples := make([]Rotation, len(r.Want))
	var before anim.Mat3
	for f := range samples {
		// A sample that repeats the one before needs no entry in the tables.
		if f > 0 && fitter.Apart(&before, &r.Want[f]) <= r.Slack[f]/2 {
			samples[f] = samples[f-1]
			continue
		}
		samples[f] = smallestRotation(r.Want[f], r.Slack[f]/2)
		before = samples[f].Matrix()
	}
	joint.Rotation = thinnest(samples, func(Rotation) bool { return false }, func(curve *Curve[Rotation], f int) bool {
		rotationAt(curve, &k.moments[f], &r.Got[f])
		return r.Follows(f, &r.Got[f], cellRounding)
	})
}

// meanRotation is meant for rotations that lie close together.
func meanRotation(rotations []anim.Mat3) anim.Mat3 {
	var mean anim.Mat3
	for f := range rotations {
		for i, cell := range &rotations[f] {
			mean[i] += cell / float64(len(rotations))
		}
	}
	return mean.Quat().Mat3()
}

// smallestRotation returns a pivot if there is one within slack of m, else the
// nearest basis.
func smallestRotation(m anim.Mat3, slack float64) Rotation {
	for i, cell := range m {
		if !(1-cell*cell <= slack*slack) {
			continue
		}
		// The rest of the cell's row and column is as good as 0.
		row, column, pivot := i/3, i%3, m
		for n := range 3 {
			pivot[3*row+n], pivot[3*n+column] = 0, 0
		}
		pivot[i] = math.Copysign(1, cell)
		return NewRotation(pivot)
	}
	return NewRotation(m)
}
