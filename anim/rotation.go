package anim

import "math"

// Mat3 is a 3x3 matrix, row by row. Rotations are kept as matrices because
// those of the DS are not quite orthonormal, and the games use them as they are.
type Mat3 [9]float64

// EulerXYZ returns the rotation about X, then Y, then Z: Rz·Ry·Rx.
func EulerXYZ(angles Vec3) Mat3 {
	sx, cx := math.Sincos(angles[0])
	sy, cy := math.Sincos(angles[1])
	sz, cz := math.Sincos(angles[2])
	return Mat3{
		cy * cz, sx*sy*cz - cx*sz, cx*sy*cz + sx*sz,
		cy * sz, sx*sy*sz + cx*cz, cx*sy*sz - sx*cz,
		-sy, sx * cy, cx * cy,
	}
}

// Columns returns the matrix that takes the three axes to x, y and z.
func Columns(x, y, z Vec3) Mat3 {
	return Mat3{x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]}
}

// Column returns the image of an axis: 0 for X, 1 for Y, 2 for Z.
func (m Mat3) Column(axis int) Vec3 { return Vec3{m[axis], m[3+axis], m[6+axis]} }

// Apply returns m·v.
func (m Mat3) Apply(v Vec3) Vec3 {
	return Vec3{
		m[0]*v[0] + m[1]*v[1] + m[2]*v[2],
		m[3]*v[0] + m[4]*v[1] + m[5]*v[2],
		m[6]*v[0] + m[7]*v[1] + m[8]*v[2],
	}
}

// Mul returns m·n.
func (m Mat3) Mul(n Mat3) Mat3 {
	return Columns(m.Apply(n.Column(0)), m.Apply(n.Column(1)), m.Apply(n.Column(2)))
}

// Transpose returns m with rows and columns swapped, which undoes a rotation.
func (m Mat3) Transpose() Mat3 { return Mat3{m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]} }

// Det returns the determinant.
func (m Mat3) Det() float64 { return m.Column(0).Dot(m.Column(1).Cross(m.Column(2))) }

// Euler returns angles for [EulerXYZ] that give the rotation m. Of the many
// triples that do, it picks the one closest to near, so that passing each
// frame's result to the next keeps curves continuous through whole turns and
// gimbal lock.
func (m Mat3) Euler(near Vec3) Vec3 {
	flat := math.Sqrt(m[0]*m[0] + m[3]*m[3])
	y := math.Atan2(-m[6], flat)
	if flat < 1e-5 {
		// Only the sum or the difference of x and z is fixed here.
		x := near[2] + math.Atan2(m[1], m[4])
		if y < 0 {
			x = math.Atan2(-m[1], m[4]) - near[2]
		}
		return unwrap(Vec3{x, y, near[2]}, near)
	}
	x, z := math.Atan2(m[7], m[8]), math.Atan2(m[3], m[0])
	a, b := unwrap(Vec3{x, y, z}, near), unwrap(Vec3{x + math.Pi, math.Pi - y, z + math.Pi}, near)
	if da, db := a.Sub(near), b.Sub(near); db.Dot(db) < da.Dot(da) {
		return b
	}
	return a
}

func unwrap(angles, near Vec3) Vec3 {
	for i := range angles {
		angles[i] += 2 * math.Pi * math.Round((near[i]-angles[i])/(2*math.Pi))
	}
	return angles
}

// Quat returns the rotation m as a unit quaternion.
func (m Mat3) Quat() Quat {
	var q Quat
	switch trace := m[0] + m[4] + m[8]; {
	case trace > 0:
		q = Quat{m[7] - m[5], m[2] - m[6], m[3] - m[1], 1 + trace}
	case m[0] >= m[4] && m[0] >= m[8]:
		q = Quat{1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6], m[7] - m[5]}
	case m[4] >= m[8]:
		q = Quat{m[1] + m[3], 1 + m[4] - m[0] - m[8], m[5] + m[7], m[2] - m[6]}
	default:
		q = Quat{m[2] + m[6], m[5] + m[7], 1 + m[8] - m[0] - m[4], m[3] - m[1]}
	}
	return q.Unit()
}

// Quat is a rotation as x, y, z, w.
type Quat [4]float64

// Dot returns the dot product, which is negative when q and p lie in opposite hemispheres.
func (q Quat) Dot(p Quat) float64 { return q[0]*p[0] + q[1]*p[1] + q[2]*p[2] + q[3]*p[3] }

// Unit returns q at length 1, or no rotation if q has no finite direction.
func (q Quat) Unit() Quat {
	n := math.Sqrt(q.Dot(q))
	if !(n > 0) || math.IsInf(n, 0) {
		return Quat{0, 0, 0, 1}
	}
	n = 1 / n
	return Quat{q[0] * n, q[1] * n, q[2] * n, q[3] * n}
}

// Slerp turns from q towards p by the share t, the short way round.
func (q Quat) Slerp(p Quat, t float64) Quat {
	a, b, cos := 1-t, t, q.Dot(p)
	if abs := math.Abs(cos); abs < 0.99999 {
		angle, sin := math.Acos(abs), math.Sqrt(1-abs*abs)
		a, b = math.Sin(a*angle)/sin, math.Sin(b*angle)/sin
	}
	if cos < 0 {
		b = -b
	}
	return Quat{a*q[0] + b*p[0], a*q[1] + b*p[1], a*q[2] + b*p[2], a*q[3] + b*p[3]}.Unit()
}

// Mat3 returns the rotation matrix of a unit quaternion.
func (q Quat) Mat3() Mat3 {
	x, y, z, w := q[0], q[1], q[2], q[3]
	return Mat3{
		1 - 2*(y*y+z*z), 2 * (x*y - z*w), 2 * (x*z + y*w),
		2 * (x*y + z*w), 1 - 2*(x*x+z*z), 2 * (y*z - x*w),
		2 * (x*z - y*w), 2 * (y*z + x*w), 1 - 2*(x*x+y*y),
	}
}
