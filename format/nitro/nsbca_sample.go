package nitro

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// NumJoints returns the number of joints that the clip drives.
func (a *Animation) NumJoints() int { return len(a.Joints) }

// Sample implements [anim.Motion] with the game's integer arithmetic. Frames
// count in 1/4096, and are whole unless the clip interpolates.
func (a *Animation) Sample(frame float64, rest, out anim.Pose) {
	var at moment
	at.set(a, frame)
	driven := min(len(a.Joints), len(out))
	for index := range driven {
		j, t := a.played(index), &out[index]
		for axis := range 3 {
			t.Translation[axis] = float64(translationAt(&j.Translation[axis], &at)) / one
			if c := &j.Scale[axis]; len(c.Samples) == 0 {
				t.Scale[axis], t.ScaleLeak[axis] = 1, 0
			} else {
				t.Scale[axis], t.ScaleLeak[axis] = scaleAt(c, &at).split()
			}
		}
		rotationAt(&j.Rotation, &at, &t.Rotation)
		if j.RestScale || j.RestRotation || j.RestTranslation {
			j.takeRest(t, rest, index)
		}
	}
	for index := driven; index < len(out); index++ {
		out[index] = rest.At(index)
	}
}

var neutralRest = anim.Neutral()

func (j *Joint) takeRest(t *anim.Transform, pose anim.Pose, index int) {
	rest := &neutralRest
	if index < len(pose) {
		rest = &pose[index]
	}
	if j.RestScale {
		t.Scale, t.ScaleLeak = rest.Scale, rest.ScaleLeak
	}
	if j.RestRotation {
		t.Rotation = rest.Rotation
	}
	if j.RestTranslation {
		t.Translation = rest.Translation
	}
}

// played returns the entry that drives a joint.
func (a *Animation) played(joint int) *Joint {
	j := &a.Joints[joint]
	if to := joint + j.Redirect; to != joint && to >= 0 && to < len(a.Joints) {
		return &a.Joints[to]
	}
	return j
}

// split returns the scale and its [anim.Transform.ScaleLeak].
func (s Scale) split() (scale, leak float64) {
	return float64(s.Value) / one, float64(int64(s.Value)*int64(s.Inverse)-one*one) / (one * one)
}

// Curves implements [anim.CurveMotion]. The three angles share the keys of the
// one rotation curve.
func (a *Animation) Curves(joint int) [9]anim.Curve {
	var curves [9]anim.Curve
	j := a.played(joint)
	for axis := range 3 {
		curves[axis].Keys = j.Scale[axis].keys(a.Frames)
		curves[3+axis].Keys = j.Rotation.keys(a.Frames)
		curves[6+axis].Keys = j.Translation[axis].keys(a.Frames)
	}
	return curves
}

func (c *Curve[T]) keys(frames int) []float64 { return c.rate(frames).Keys(len(c.Samples)) }

// span is a place between two samples of a curve.
type span struct {
	from, to int
	shift    uint  // the samples are 1<<shift frames apart
	past     int64 // frames since the first, in 1/4096
}

// moment is one frame, with its span in the usual curves of step 1, 2 and 4.
type moment struct {
	frames   int
	position int // in 1/4096
	wrap     bool
	spans    [3]span
}

func (m *moment) set(a *Animation, frame float64) {
	m.frames, m.wrap = max(1, min(a.Frames, math.MaxUint16)), a.Wrap
	if frame > 0 {
		m.position = int(min(frame*one, float64(m.frames*one-1)))
	}
	if !a.Interpolate {
		m.position &^= one - 1
	}
	for shift := range uint(3) {
		m.spans[shift] = m.locate(shift, 0)
	}
}

func (m *moment) locate(shift uint, skew int) span {
	whole, last := m.position>>12, (m.frames-1)>>shift<<shift+skew
	if whole < last {
		i := whole >> shift
		return span{i, i + 1, shift, int64(m.position - i<<shift*one)}
	}
	i, past := last>>shift+whole-last, int64(m.position&(one-1))
	switch {
	case whole < m.frames-1:
		return span{i, i + 1, 0, past}
	case m.wrap:
		return span{i, 0, 0, past}
	}
	return span{i, i, 0, 0}
}

// span returns the place in a curve, kept within its count samples.
func (m *moment) span(step, skew, count int) span {
	shift := min(uint(step)>>1, 2)
	s := m.spans[shift]
	if skew != 0 && shift > 0 {
		s = m.locate(shift, skew)
	}
	s.from, s.to = int(min(uint(s.from), uint(count-1))), int(min(uint(s.to), uint(count-1)))
	return s
}

// blend rounds down. The game has only 32 bits for the product; its overflow is not copied.
func (s span) blend(a, b int32) int32 {
	return int32((int64(a)<<(s.shift&3) + (int64(b)-int64(a))*s.past>>12) >> (s.shift & 3))
}

// halfway reports a whole frame midway between two samples, for which the game
// has code of its own.
func (s span) halfway() bool { return s.shift > 0 && s.past == one/2<<(s.shift&3) }

func translationAt(c *Curve[int32], at *moment) int32 {
	if len(c.Samples) == 1 {
		return c.Samples[0]
	}
	return movingTranslation(c, at)
}

func movingTranslation(c *Curve[int32], at *moment) int32 {
	if len(c.Samples) == 0 {
		return 0
	}
	s := at.span(c.Step, c.Skew, len(c.Samples))
	a, b := c.Samples[s.from], c.Samples[s.to]
	if c.Wide && s.halfway() {
		return a>>1 + b>>1
	}
	return s.blend(a, b)
}

func scaleAt(c *Curve[Scale], at *moment) Scale {
	if len(c.Samples) == 1 {
		return c.Samples[0]
	}
	s := at.span(c.Step, c.Skew, len(c.Samples))
	a, b := c.Samples[s.from], c.Samples[s.to]
	return Scale{s.blend(a.Value, b.Value), s.blend(a.Inverse, b.Inverse)}
}

func rotationAt(c *Curve[Rotation], at *moment, out *anim.Mat3) {
	if len(c.Samples) == 0 {
		*out = anim.Mat3{0: 1, 4: 1, 8: 1}
		return
	}
	if c.Step == 0 {
		c.Samples[0].store(out, false)
		return
	}
	s := at.span(c.Step, c.Skew, len(c.Samples))
	if s.past == 0 {
		c.Samples[s.from].store(out, true)
		return
	}
	if s.halfway() {
		s.shift, s.past = 1, one
	}
	// The game blends cell by cell and normalises. That is not a slerp, and the
	// axes do not stay perpendicular.
	from, to := &c.Samples[s.from], &c.Samples[s.to]
	var first, second cells
	a, b := from.axes(&first), to.axes(&second)
	x, y := s.sumAxis(a[0:3], b[0:3]).unit(), s.sumAxis(a[3:6], b[3:6]).unit()
	if from.Pivot && to.Pivot {
		setAxes(out, x, y, s.sumAxis(first[6:], second[6:]).unit())
	} else {
		setAxes(out, x, y, x.cross(y))
	}
}

func (s span) sumAxis(a, b []int16) vector {
	k, w := int64(1)<<(s.shift&3), s.past
	sum := func(a, b int16) int64 { return int64(a)*k + (int64(b)-int64(a))*w>>12 }
	return vector{sum(a[0], b[0]), sum(a[1], b[1]), sum(a[2], b[2])}
}
