package anim

// Transform is one joint's place relative to its parent: scale first, then
// rotation, then translation.
type Transform struct {
	Translation Vec3
	Rotation    Mat3
	Scale       Vec3
	// ScaleLeak is zero in most formats. The DS undoes a parent's scale with a
	// stored inverse, which is rounded, and is 0 for a scale of 0. This is
	// scale·inverse - 1: what still reaches children that compensate.
	ScaleLeak Vec3
}

// Neutral returns the transform that changes nothing.
func Neutral() Transform {
	return Transform{Rotation: Mat3{0: 1, 4: 1, 8: 1}, Scale: Vec3{1, 1, 1}}
}

// Matrix returns T·R·S, with no scale rule applied.
func (t Transform) Matrix() Matrix { return Affine(t.Rotation, t.Translation).Scaled(t.Scale) }

// Blend returns the transform that lies the share w of the way from t to u.
func (t Transform) Blend(u Transform, w float64) Transform {
	out := Transform{
		Translation: t.Translation.Lerp(u.Translation, w),
		Rotation:    t.Rotation,
		Scale:       t.Scale.Lerp(u.Scale, w),
		ScaleLeak:   t.ScaleLeak.Lerp(u.ScaleLeak, w),
	}
	if t.Rotation != u.Rotation {
		out.Rotation = t.Rotation.Quat().Slerp(u.Rotation.Quat(), w).Mat3()
	}
	return out
}

// Pose is one transform for each joint, in the skeleton's order.
type Pose []Transform

// At returns a joint's transform, or the neutral one for a joint that p lacks.
func (p Pose) At(joint int) Transform {
	if joint < len(p) {
		return p[joint]
	}
	return Neutral()
}
