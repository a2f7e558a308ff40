package gltf

import (
	"math"

	"github.com/animkit/animkit/anim"
)

const (
	// largestNumber is far above any real length or scale, and its square fits 32 bits.
	largestNumber = 1e18
	// scaleSlack is the share by which two scales may differ and count as equal.
	scaleSlack = 1e-5
	// leakSlack is the largest leak that is ignored. The DS's rounding of a
	// stored inverse stays below it at scales up to about 4.
	leakSlack = 5e-4
	// stretchSlack is how far the squared length of a rotation's axis may be
	// from 1 and count as rounding.
	stretchSlack = 1e-2
)

var unitScale = anim.Vec3{1, 1, 1}

// sanitizer replaces the numbers that glTF cannot hold, and notes that it did.
type sanitizer struct{ replaced bool }

func (s *sanitizer) number(v, instead float64) float64 {
	if math.Abs(v) <= largestNumber {
		return v
	}
	s.replaced = true
	return instead
}

func (s *sanitizer) vector(v anim.Vec3, instead float64) anim.Vec3 {
	return anim.Vec3{s.number(v[0], instead), s.number(v[1], instead), s.number(v[2], instead)}
}

// factor is vector for scales. Those within slack of 1 become 1.
func (s *sanitizer) factor(v anim.Vec3, slack float64) anim.Vec3 {
	for axis := range v {
		if v[axis] = s.number(v[axis], 1); math.Abs(v[axis]-1) <= slack {
			v[axis] = 1
		}
	}
	return v
}

// series is a vector on each whole frame. It may end early: its last value holds.
type series []anim.Vec3

var unitSeries = series{unitScale}

func (s series) at(frame int) anim.Vec3 { return s[min(frame, len(s)-1)] }

func (s series) isUnit() bool { return len(s) == 1 && s[0] == unitScale }

// times returns the product, which may share memory with a factor.
func (s series) times(t series) series {
	if t.isUnit() {
		return s
	} else if s.isUnit() {
		return t
	}
	out := make(series, max(len(s), len(t)))
	for frame := range out {
		out[frame] = s.at(frame).Mul(t.at(frame))
	}
	return out
}

// each returns f of every value. f must leave the unit scale as it is.
func (s series) each(f func(anim.Vec3) anim.Vec3) series {
	if s.isUnit() {
		return s
	}
	out := make(series, len(s))
	for frame, v := range s {
		out[frame] = f(v)
	}
	return out
}

// uniform reports whether the three axes always agree within the share slack.
func (s series) uniform(slack float64) bool {
	for _, v := range s {
		if !(max(v[0], v[1], v[2])-min(v[0], v[1], v[2]) <= slack*math.Abs(v[0])) {
			return false
		}
	}
	return true
}

// setFrame gives values the value v from frame on. Frames come in order, and
// those that are passed over keep the value before.
func setFrame[S ~[]T, T comparable](values S, frame, frames int, v T) S {
	if len(values) == 0 {
		return S{v}
	}
	last := values[len(values)-1]
	if v == last {
		return values
	}
	if len(values) == 1 {
		values = append(make(S, 0, frames), last)
	}
	for len(values) < frame {
		values = append(values, last)
	}
	return append(values, v)
}

// quat32 is a rotation as glTF stores it.
type quat32 [4]float32

// jointSeries is one joint's transform on every whole frame of a clip.
type jointSeries struct {
	translation, scale series
	leak               series // scale times stored inverse: 1 where nothing leaks
	stretch            series // the scale that a rotation matrix has in it
	rotation           []quat32
}

func (j *jointSeries) size() int {
	return 24*(cap(j.translation)+cap(j.scale)+cap(j.leak)+cap(j.stretch)) + 16*cap(j.rotation)
}

// poseRecorder turns poses, frame by frame, into series.
type poseRecorder struct {
	joints []jointSeries
	rest   []jointSeries // nil while the rest pose itself is recorded
	frames int
	clean  sanitizer
	// replaced and sheared are the first joint and frame with such a fault, or nil.
	replaced, sheared *[2]int
}

// record takes a frame's pose. Before is that of the frame before, if there is one.
func (r *poseRecorder) record(frame int, pose, before anim.Pose) {
	first := frame == 0
	for j := range pose {
		now, was, out := &pose[j], &before[j], &r.joints[j]
		if first || now.Translation != was.Translation {
			out.translation = setFrame(out.translation, frame, r.frames, r.clean.vector(now.Translation, 0))
		}
		if first || now.Scale != was.Scale {
			out.scale = r.setFactor(out.scale, frame, r.clean.factor(now.Scale, scaleSlack))
		}
		if first || now.ScaleLeak != was.ScaleLeak {
			out.leak = r.setFactor(out.leak, frame, r.clean.factor(now.ScaleLeak.Add(unitScale), leakSlack))
		}
		if first || now.Rotation != was.Rotation {
			r.recordRotation(j, frame, &now.Rotation)
		}
		if r.clean.replaced && r.replaced == nil {
			r.replaced = &[2]int{j, frame}
		}
	}
}

// setFactor allocates nothing for the many scales that stay 1.
func (r *poseRecorder) setFactor(s series, frame int, v anim.Vec3) series {
	if frame == 0 && v == unitScale {
		return unitSeries
	}
	return setFrame(s, frame, r.frames, v)
}

func (r *poseRecorder) recordRotation(joint, frame int, m *anim.Mat3) {
	out, stretch := &r.joints[joint], unitScale
	if !isRotation(m) {
		var turn anim.Mat3
		for i, cell := range m {
			turn[i] = r.clean.number(cell, anim.Neutral().Rotation[i])
		}
		var exact bool
		if turn, stretch, exact = splitStretch(turn); !exact && r.sheared == nil {
			r.sheared = &[2]int{joint, frame}
		}
		m = &turn
	}
	out.stretch = r.setFactor(out.stretch, frame, stretch)

	// Staying in the hemisphere of the key before keeps players from turning the long way.
	near := quat32{3: 1}
	if frame > 0 {
		near = out.rotation[len(out.rotation)-1]
	} else if r.rest != nil {
		near = r.rest[joint].rotation[0]
	}
	exact := m.Quat()
	q := quat32{float32(exact[0]), float32(exact[1]), float32(exact[2]), float32(exact[3])}
	if q[0]*near[0]+q[1]*near[1]+q[2]*near[2]+q[3]*near[3] < 0 {
		q = quat32{0 - q[0], 0 - q[1], 0 - q[2], 0 - q[3]}
	}
	out.rotation = setFrame(out.rotation, frame, r.frames, q)
}

// isRotation allows for the rounding of the DS's matrices.
func isRotation(m *anim.Mat3) bool {
	xx := m[0]*m[0] + m[3]*m[3] + m[6]*m[6]
	yy := m[1]*m[1] + m[4]*m[4] + m[7]*m[7]
	xy := m[0]*m[1] + m[3]*m[4] + m[6]*m[7]
	dx, dy, dz := m[3]*m[7]-m[6]*m[4]-m[2], m[6]*m[1]-m[0]*m[7]-m[5], m[0]*m[4]-m[3]*m[1]-m[8]
	return math.Abs(xx-1) <= stretchSlack && math.Abs(yy-1) <= stretchSlack && math.Abs(xy) <= stretchSlack &&
		dx*dx+dy*dy+dz*dz <= stretchSlack*stretchSlack
}

// splitStretch takes m apart into a rotation and a scale that acts before it.
// That is exact unless m has shear.
func splitStretch(m anim.Mat3) (rotation anim.Mat3, stretch anim.Vec3, exact bool) {
	a := 0
	for axis := range 3 {
		if m.Column(axis).Len() > m.Column(a).Len() {
			a = axis
		}
	}
	b, c := (a+1)%3, (a+2)%3
	var axes [3]anim.Vec3
	if axes[a] = m.Column(a).Unit(); axes[a] == (anim.Vec3{}) {
		return anim.Neutral().Rotation, anim.Vec3{}, true
	}
	// Where m is flat, its other axes say which way the rotation faces, or any way will do.
	for _, hint := range []anim.Vec3{m.Column(b), m.Column(c).Cross(axes[a]), {1, 0, 0}, {0, 1, 0}} {
		if axes[c] = axes[a].Cross(hint.Unit()); axes[c].Len() > 1e-3 {
			break
		}
	}
	axes[c] = axes[c].Unit()
	axes[b] = axes[c].Cross(axes[a])
	exact = true
	for axis, direction := range axes {
		stretch[axis] = direction.Dot(m.Column(axis))
		exact = exact && m.Column(axis).Sub(direction.Scale(stretch[axis])).Len() <= 2*stretchSlack*m.Column(a).Len()
	}
	return anim.Columns(axes[0], axes[1], axes[2]), stretch, exact
}
