package anim

import "math"

// Curve is one number of one joint over time, as people edit it.
type Curve struct {
	// Name is "scale", "rotation" or "translation", a dot, and "x", "y" or "z".
	Name string
	// Keys are the frames at which the file stores a value. A constant has none.
	Keys []float64
	// At gives the value at a frame. Rotations are in degrees.
	At func(frame float64) float64
}

// CurveMotion is a [Motion] that can show its stored keys.
type CurveMotion interface {
	Motion
	// Curves returns the nine curves of a joint below NumJoints: scale,
	// rotation and translation, each for X, Y and Z. It leaves Name empty, and
	// may leave At nil to have it worked out from the poses.
	Curves(joint int) [9]Curve
}

// Curves returns the nine curves of a joint: scale, rotation and translation,
// each for X, Y and Z. It fails as [Clip.Validate] does.
func (c *Clip) Curves(joint int) ([9]Curve, error) {
	var curves [9]Curve
	if err := c.Validate(); err != nil {
		return curves, err
	}
	if m, ok := c.Motion.(CurveMotion); ok && joint >= 0 && joint < m.NumJoints() {
		curves = m.Curves(joint)
	}
	var values [][3]Vec3
	for i := range curves {
		part, axis := i/3, i%3
		curves[i].Name = [...]string{"scale", "rotation", "translation"}[part] + "." + "xyz"[axis:axis+1]
		if curves[i].At != nil {
			continue
		}
		if values == nil {
			values = c.jointValues(joint)
		}
		curves[i].At = func(frame float64) float64 {
			whole, share := math.Modf(clamp(frame, float64(len(values)-1)))
			next := min(int(whole)+1, len(values)-1)
			return values[int(whole)][part].Lerp(values[next][part], share)[axis]
		}
	}
	return curves, nil
}

func (c *Clip) jointValues(joint int) [][3]Vec3 {
	values, pose := make([][3]Vec3, c.Last()+1), c.NewPose()
	var angles Vec3
	for frame := range values {
		t := Neutral()
		if c.Sample(float64(frame), pose); joint >= 0 {
			t = pose.At(joint)
		}
		angles = t.Rotation.Euler(angles)
		values[frame] = [3]Vec3{t.Scale, angles.Scale(180 / math.Pi), t.Translation}
	}
	return values
}
