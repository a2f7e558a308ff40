package j3d

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// NumJoints returns the number of joints that the clip drives.
func (c *BCK) NumJoints() int { return len(c.Joints) }

// Sample implements [anim.Motion] with the games' arithmetic, so angles are the
// very integers that they reach. Each track holds its first and last key.
func (c *BCK) Sample(frame float64, rest, out anim.Pose) {
	f, n := gameFrame(frame), min(len(c.Joints), len(out))
	for j := range n {
		joint, t := &c.Joints[j], &out[j]
		var angles [3]int16
		for axis := range 3 {
			t.Scale[axis] = valueAt(joint.Scale[axis], f, 1)
			t.Translation[axis] = valueAt(joint.Translation[axis], f, 0)
			angles[axis] = int16(rawAngleAt(joint.Rotation[axis], f) << c.Shift)
		}
		setRotation(&t.Rotation, angles[0], angles[1], angles[2])
		t.ScaleLeak = anim.Vec3{}
	}
	fillRest(out, rest, n)
}

func gameFrame(frame float64) float32 {
	if math.IsNaN(frame) {
		return 0
	}
	return float32(frame)
}

func fillRest(out, rest anim.Pose, from int) {
	for j := from; j < len(out); j++ {
		out[j] = rest.At(j)
	}
}

// valueAt evaluates a track of scale or translation.
func valueAt(t Track[float32], f, neutral float32) float64 {
	if len(t) == 1 {
		return float64(t[0].Value)
	}
	return curveAt(t, f, neutral)
}

func curveAt(t Track[float32], f, neutral float32) float64 {
	switch last := len(t) - 1; {
	case last < 0:
		return float64(neutral)
	case f < t[0].Frame:
		return float64(t[0].Value)
	case f >= t[last].Frame:
		return float64(t[last].Value)
	}
	a, b := t.around(f)
	d := float64(b.Frame) - float64(a.Frame)
	u := (float64(f) - float64(a.Frame)) / d
	rise, out, in := float64(b.Value)-float64(a.Value), d*float64(a.Out), d*float64(b.In)
	cubic := out + in - 2*rise
	return float64(a.Value) + u*(out+u*(rise-out-cubic+u*cubic))
}

// around returns the keys before and after f, which lies before the last key.
// This is the games' own search, which decides what keys out of order do.
func (t Track[T]) around(f float32) (a, b *Key[T]) {
	i := 0
	for n := len(t); n > 1; {
		if half := n >> 1; f >= float32(t[i+half].Frame) {
			i, n = i+half, n-half
		} else {
			n = half
		}
	}
	return &t[i], &t[i+1]
}

// rawAngleAt evaluates a track of rotation, before the shift.
func rawAngleAt(t Track[int16], f float32) int32 {
	if len(t) == 1 {
		return int32(t[0].Value)
	}
	return angleCurveAt(t, f)
}

func angleCurveAt(t Track[int16], f float32) int32 {
	switch last := len(t) - 1; {
	case last < 0:
		return 0
	case f < float32(t[0].Frame):
		return int32(t[0].Value)
	case f >= float32(t[last].Frame):
		return int32(t[last].Value)
	}
	var s segment
	s.set(t.around(f))
	return s.at(f)
}

// segment is a rotation between two keys. It follows the console's own steps,
// because the result is cut to an integer and so depends on each rounding. The
// conversions to float32 keep Go from fusing what the console does not fuse.
type segment struct {
	start, length, cubic float32
	value, slope, square float64 // the slope is over the whole length
}

func (s *segment) set(k0, k1 *Key[int16]) {
	v0, v1, d := int64(k0.Value), int64(k1.Value), int64(k1.Frame)-int64(k0.Frame)
	slope := d * int64(k0.Out)
	square := float32(v1 - v0 - slope)
	s.start, s.length, s.cubic = float32(k0.Frame), float32(d), float32(d*int64(k1.In)+v0)-float32(v1)-square
	s.value, s.slope, s.square = float64(v0), float64(slope), float64(square)
}

// at makes each of the console's multiply-adds in 64 bits, where the product is
// exact, and rounds it once.
func (s *segment) at(f float32) int32 {
	u := (f - s.start) / s.length
	w := float32(u * u)
	b := float32(w * s.cubic)
	linear := float32(float64(float32(s.slope+float64(b)))*float64(u) + s.value)
	return int32(float32(s.square*float64(w)+float64(linear)) - b)
}

// Curves implements [anim.CurveMotion]. Rotations run on through whole turns.
func (c *BCK) Curves(joint int) (curves [9]anim.Curve) {
	j, degrees := &c.Joints[joint], math.Ldexp(1/stepsPerDegree, int(c.Shift))
	for axis := range 3 {
		scale, rotation, translation := j.Scale[axis], j.Rotation[axis], j.Translation[axis]
		curves[axis] = scale.curve(func(f float64) float64 { return valueAt(scale, gameFrame(f), 1) })
		curves[3+axis] = rotation.curve(func(f float64) float64 { return degrees * float64(rawAngleAt(rotation, gameFrame(f))) })
		curves[6+axis] = translation.curve(func(f float64) float64 { return valueAt(translation, gameFrame(f), 0) })
	}
	return curves
}

func (t Track[T]) curve(at func(float64) float64) anim.Curve {
	curve := anim.Curve{At: at}
	for _, k := range t {
		if len(t) > 1 && isFinite(float32(k.Frame)) {
			curve.Keys = append(curve.Keys, float64(k.Frame))
		}
	}
	return curve
}

// NumJoints returns the number of joints that the clip drives.
func (c *BCA) NumJoints() int { return len(c.Joints) }

// Sample implements [anim.Motion]. It shows the nearest whole frame, as Pikmin 2
// and later games do.
func (c *BCA) Sample(frame float64, rest, out anim.Pose) {
	index, n := nearestFrame(frame), min(len(c.Joints), len(out))
	for j := range n {
		joint, t := &c.Joints[j], &out[j]
		for axis := range 3 {
			t.Scale[axis] = float64(held(joint.Scale[axis], index, 1))
			t.Translation[axis] = float64(held(joint.Translation[axis], index, 0))
		}
		r := &joint.Rotation
		setRotation(&t.Rotation, held(r[0], index, 0), held(r[1], index, 0), held(r[2], index, 0))
		t.ScaleLeak = anim.Vec3{}
	}
	fillRest(out, rest, n)
}

func nearestFrame(frame float64) int {
	if !(frame > 0) {
		return 0
	}
	return int(min(frame+0.5, math.MaxInt32))
}

func held[T float32 | int16](values []T, index int, neutral T) T {
	if len(values) == 0 {
		return neutral
	}
	return values[min(index, len(values)-1)]
}

// Curves implements [anim.CurveMotion]. Rotations run on through whole turns.
func (c *BCA) Curves(joint int) (curves [9]anim.Curve) {
	j := &c.Joints[joint]
	for axis := range 3 {
		degrees, steps := make([]float32, len(j.Rotation[axis])), 0
		for i, angle := range j.Rotation[axis] {
			steps += int(angle - int16(steps))
			degrees[i] = float32(float64(steps) / stepsPerDegree)
		}
		curves[axis] = steppedCurve(j.Scale[axis], 1)
		curves[3+axis] = steppedCurve(degrees, 0)
		curves[6+axis] = steppedCurve(j.Translation[axis], 0)
	}
	return curves
}

func steppedCurve(values []float32, neutral float32) anim.Curve {
	curve := anim.Curve{At: func(f float64) float64 { return float64(held(values, nearestFrame(f), neutral)) }}
	for i := 0; len(values) > 1 && i < len(values); i++ {
		curve.Keys = append(curve.Keys, float64(i))
	}
	return curve
}
