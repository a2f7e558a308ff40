package fitter

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// place is where a joint is in one frame. [anim.Rig] works out all joints of one
// frame; fitting needs all frames of one joint, before its children exist.
type place struct {
	frame anim.Matrix // the world matrix without the joint's own scale
	scale anim.Vec3   // under Softimage, that of the whole chain
	leak  anim.Vec3   // what of it reaches detached children
	both  anim.Vec3   // scale times leak
}

var origin = place{anim.Identity(), ones, ones, ones}

// tie is how a joint hangs on its parent.
type tie uint8

const (
	inherits tie = iota
	compensates
	softimage
)

func (job *Job) tie(joint int) tie {
	switch {
	case !job.skeleton.Detached(joint):
		return inherits
	case job.skeleton.Rule == anim.Softimage:
		return softimage
	}
	return compensates
}

// factors returns what the parent multiplies a joint's axes and its translation by.
func (t tie) factors(parent *place) (axes, offset *anim.Vec3) {
	switch t {
	case compensates:
		return &parent.leak, &parent.scale
	case softimage:
		return &parent.leak, &parent.both
	}
	return &parent.scale, &parent.scale
}

// link sets m to the matrix from a joint's frame to its parent's.
func (t tie) link(m *anim.Matrix, parent *place, local *anim.Transform) {
	a, o := t.factors(parent)
	r, at := &local.Rotation, &local.Translation
	m[0], m[1], m[2], m[3] = r[0]*a[0], r[1]*a[0], r[2]*a[0], at[0]*o[0]
	m[4], m[5], m[6], m[7] = r[3]*a[1], r[4]*a[1], r[5]*a[1], at[1]*o[1]
	m[8], m[9], m[10], m[11] = r[6]*a[2], r[7]*a[2], r[8]*a[2], at[2]*o[2]
}

// scales sets the scale and leak of p.
func (t tie) scales(p, parent *place, local *anim.Transform) {
	for i := range 3 {
		scale, leak := local.Scale[i], local.ScaleLeak[i]+1
		if t == softimage {
			scale, leak = scale*parent.scale[i], leak*parent.leak[i]
		}
		p.scale[i], p.leak[i], p.both[i] = scale, leak, scale*leak
	}
}

// put sets p to where local takes a joint under parent.
func (t tie) put(p, parent *place, local *anim.Transform) {
	var link anim.Matrix
	t.link(&link, parent, local)
	multiply(&p.frame, &parent.frame, &link)
	t.scales(p, parent, local)
}

// multiply and apply take pointers because they are most of the work, and the
// methods of anim.Matrix copy their operands.
func multiply(m, a, b *anim.Matrix) {
	x, y, z := a[0], a[1], a[2]
	m[0], m[1], m[2], m[3] = x*b[0]+y*b[4]+z*b[8], x*b[1]+y*b[5]+z*b[9], x*b[2]+y*b[6]+z*b[10], x*b[3]+y*b[7]+z*b[11]+a[3]
	x, y, z = a[4], a[5], a[6]
	m[4], m[5], m[6], m[7] = x*b[0]+y*b[4]+z*b[8], x*b[1]+y*b[5]+z*b[9], x*b[2]+y*b[6]+z*b[10], x*b[3]+y*b[7]+z*b[11]+a[7]
	x, y, z = a[8], a[9], a[10]
	m[8], m[9], m[10], m[11] = x*b[0]+y*b[4]+z*b[8], x*b[1]+y*b[5]+z*b[9], x*b[2]+y*b[6]+z*b[10], x*b[3]+y*b[7]+z*b[11]+a[11]
}

func apply(m *anim.Matrix, p anim.Vec3) anim.Vec3 {
	x, y, z := at(m, p[0], p[1], p[2])
	return anim.Vec3{x, y, z}
}

func at(m *anim.Matrix, x, y, z float64) (float64, float64, float64) {
	return m[0]*x + m[1]*y + m[2]*z + m[3], m[4]*x + m[5]*y + m[6]*z + m[7], m[8]*x + m[9]*y + m[10]*z + m[11]
}

func subtract(m, a, b *anim.Matrix) {
	for i := range m {
		m[i] = a[i] - b[i]
	}
}

// gain returns the length of the longest axis of m·S(scale).
func gain(m *anim.Matrix, scale *anim.Vec3) float64 {
	x := (m[0]*m[0] + m[4]*m[4] + m[8]*m[8]) * scale[0] * scale[0]
	y := (m[1]*m[1] + m[5]*m[5] + m[9]*m[9]) * scale[1] * scale[1]
	z := (m[2]*m[2] + m[6]*m[6] + m[10]*m[10]) * scale[2] * scale[2]
	return math.Sqrt(larger(x, larger(y, z)))
}
