// Package unrig is the inverse of [anim.Rig.World]: it finds the local
// transforms that put a skeleton's joints where another skeleton's are.
//
// World matrices alone do not settle the answer. A scale of 0 hides a rotation,
// and two negative scales look like a half turn. So each joint starts from a
// guess, made from the other skeleton's local transforms, and the world matrix
// only corrects what the guess gets wrong.
package unrig

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// noise is the relative error that 32-bit floats pick up in an editor.
const noise = 2e-6

var one = anim.Vec3{1, 1, 1}

// solver poses a skeleton joint by joint, parents first. Its fields are those
// of [anim.Rig], with no scale leaks.
type solver struct {
	skeleton *anim.Skeleton
	world    []anim.Matrix
	frame    []anim.Matrix
	scale    []anim.Vec3
}

func newSolver(s *anim.Skeleton) solver {
	n := len(s.Joints)
	return solver{s, make([]anim.Matrix, n), make([]anim.Matrix, n), make([]anim.Vec3, n)}
}

var identity = anim.Identity()

// basis returns the matrix that a joint builds on, and what its own
// translation and scale are multiplied by first.
func (s *solver) basis(j int) (m *anim.Matrix, move, stretch anim.Vec3) {
	switch p := s.skeleton.Joints[j].Parent; {
	case p < 0:
		return &identity, one, one
	case !s.skeleton.Detached(j):
		return &s.world[p], one, one
	case s.skeleton.Rule == anim.Softimage:
		return &s.frame[p], s.scale[p], s.scale[p]
	default:
		return &s.frame[p], s.scale[p], one
	}
}

// set gives a joint its transform.
func (s *solver) set(j int, t *anim.Transform) {
	basis, move, stretch := s.basis(j)
	s.frame[j] = basis.Mul(anim.Affine(t.Rotation, t.Translation.Mul(move)))
	s.scale[j] = t.Scale.Mul(stretch)
	s.world[j] = s.frame[j].Scaled(s.scale[j])
}

// place corrects the guess t so that the joint's world matrix becomes want, or
// comes as near as it can without shear. It reports whether it got there.
func (s *solver) place(j int, want *anim.Matrix, t *anim.Transform) bool {
	if s.set(j, t); same(&s.world[j], want, noise/16) {
		return true
	}
	basis, move, stretch := s.basis(j)
	guess := anim.Affine(t.Rotation, t.Translation.Mul(move)).Scaled(t.Scale.Mul(stretch))
	local := divide(basis, want, guess)
	var scale anim.Vec3
	t.Rotation, scale = Split(local.Linear(), t.Rotation, t.Scale.Mul(stretch))
	for axis, offset := range local.Translation() {
		if move[axis] != 0 {
			t.Translation[axis] = offset / move[axis]
		}
		if stretch[axis] != 0 {
			t.Scale[axis] = scale[axis] / stretch[axis]
		}
	}
	s.set(j, t)
	return same(&s.world[j], want, 16*noise)
}

// same compares the axes and the origins of two matrices, each by its own size.
func same(a, b *anim.Matrix, share float64) bool {
	var off, size, moved, far float64
	for i := 0; i < 12; i += 4 {
		x, y, z, t := a[i]-b[i], a[i+1]-b[i+1], a[i+2]-b[i+2], a[i+3]-b[i+3]
		off += x*x + y*y + z*z
		size += b[i]*b[i] + b[i+1]*b[i+1] + b[i+2]*b[i+2]
		moved += t * t
		far += b[i+3] * b[i+3]
	}
	return off <= share*share*size && moved <= share*share*far+1e-24
}

// divide solves basis·x = want. Along the directions that basis flattens, x is
// the guess.
func divide(basis, want *anim.Matrix, guess anim.Matrix) anim.Matrix {
	if inverse, ok := basis.Inverse(); ok {
		return inverse.Mul(*want)
	}
	// A damped pseudo-inverse: Bᵀ(BBᵀ + εI)⁻¹.
	b := basis.Linear()
	square := b.Mul(b.Transpose())
	damping := 1e-6 * (square[0] + square[4] + square[8])
	square[0], square[4], square[8] = square[0]+damping, square[4]+damping, square[8]+damping
	inverse, ok := anim.Affine(square, anim.Vec3{}).Inverse()
	if !ok {
		return guess
	}
	miss := basis.Mul(guess)
	for i := range miss {
		miss[i] = want[i] - miss[i]
	}
	for i, step := range anim.Affine(b.Transpose(), anim.Vec3{}).Mul(inverse).Mul(miss) {
		guess[i] += step
	}
	return guess
}

// Split returns the rotation and scale whose product is nearest to m. The
// scale keeps the signs of like where it can, and what m leaves open comes from
// the rotation near.
func Split(m anim.Mat3, near anim.Mat3, like anim.Vec3) (anim.Mat3, anim.Vec3) {
	var axes [3]anim.Vec3
	var length, along anim.Vec3
	for i := range axes {
		axes[i] = m.Column(i)
		length[i], along[i] = axes[i].Len(), axes[i].Dot(near.Column(i))
	}
	longest := max(length[0], length[1], length[2])
	turned, flipped, worst := false, 0, 0
	for i := range axes {
		if length[i] <= 16*noise*longest {
			axes[i] = anim.Vec3{}
			continue
		}
		turned = turned || axes[i].Sub(near.Column(i).Scale(along[i])).Len() > noise*length[i]
		if axes[i] = axes[i].Scale(math.Copysign(1/length[i], like[i])); along[i]*like[i] < 0 {
			flipped++
		}
	}
	if !turned && flipped < 2 {
		return near, along
	}
	for i := range axes {
		if axes[i].Dot(near.Column(i)) < axes[worst].Dot(near.Column(worst)) {
			worst = i
		}
	}
	if axes[0].Dot(axes[1].Cross(axes[2])) < 0 {
		axes[worst] = axes[worst].Scale(-1)
	}
	rotation := anim.Columns(axes[0], axes[1], axes[2])
	if rotation.Det() > 1-1e-10 {
		rotation = rotation.Quat().Mat3()
	} else {
		rotation = NearestRotation(anim.Affine(rotation, anim.Vec3{}).Scaled(length).Linear(), near)
	}
	for i := range along {
		along[i] = m.Column(i).Dot(rotation.Column(i))
	}
	return rotation, along
}

// NearestRotation returns the rotation that is most like m. Where several are,
// as when m has one direction only, it takes the one nearest to near.
func NearestRotation(m, near anim.Mat3) anim.Mat3 {
	size := 0.0
	for _, cell := range m {
		size += cell * cell
	}
	if size = math.Sqrt(size); !(size > 0) || math.IsInf(size, 0) {
		return near
	}
	for i := range m {
		m[i] = m[i]/size + 1e-7*near[i]
	}
	// The best quaternion is this matrix's leading eigenvector (Horn, 1987).
	// The 2 makes all eigenvalues positive, so that squaring finds it.
	k := [4]anim.Quat{
		{2 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6], m[7] - m[5]},
		{m[1] + m[3], 2 + m[4] - m[0] - m[8], m[5] + m[7], m[2] - m[6]},
		{m[2] + m[6], m[5] + m[7], 2 + m[8] - m[0] - m[4], m[3] - m[1]},
		{m[7] - m[5], m[2] - m[6], m[3] - m[1], 2 + m[0] + m[4] + m[8]},
	}
	for range 34 {
		trace := k[0][0] + k[1][1] + k[2][2] + k[3][3]
		var square [4]anim.Quat
		for i := range 16 {
			square[i/4][i%4] = k[i/4].Dot(k[i%4]) / (trace * trace)
		}
		if k = square; k[0][0]+k[1][1]+k[2][2]+k[3][3] > 1-1e-12 {
			break
		}
	}
	best := 0
	for i := range k {
		if k[i][i] > k[best][best] {
			best = i
		}
	}
	return k[best].Unit().Mat3()
}

// Settle gives t those values of like that it has already but for the noise of
// 32-bit floats. That of a translation grows with reach, the model's size.
func Settle(t, like *anim.Transform, reach float64) {
	slack := noise * max(reach, math.Abs(like.Translation[0]), math.Abs(like.Translation[1]), math.Abs(like.Translation[2]))
	for axis := range 3 {
		if math.Abs(t.Translation[axis]-like.Translation[axis]) <= slack {
			t.Translation[axis] = like.Translation[axis]
		}
		if math.Abs(t.Scale[axis]-like.Scale[axis]) <= 4*noise*math.Abs(like.Scale[axis]) {
			t.Scale[axis] = like.Scale[axis]
		}
	}
	for i, cell := range &t.Rotation {
		if math.Abs(cell-like.Rotation[i]) > 4*noise {
			return
		}
	}
	t.Rotation = like.Rotation
}
