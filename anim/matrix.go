package anim

import "math"

// Matrix is an affine transform: three rows of four, with the translation in
// the last column.
type Matrix [12]float64

// Identity returns the matrix that changes nothing.
func Identity() Matrix { return Matrix{0: 1, 5: 1, 10: 1} }

// Affine returns the matrix that applies m and then moves by t.
func Affine(m Mat3, t Vec3) Matrix {
	return Matrix{m[0], m[1], m[2], t[0], m[3], m[4], m[5], t[1], m[6], m[7], m[8], t[2]}
}

// Linear returns m without its translation.
func (m Matrix) Linear() Mat3 { return Mat3{m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]} }

// Translation returns where m takes the origin.
func (m Matrix) Translation() Vec3 { return Vec3{m[3], m[7], m[11]} }

// Apply returns where m takes the point p.
func (m Matrix) Apply(p Vec3) Vec3 {
	return Vec3{
		m[0]*p[0] + m[1]*p[1] + m[2]*p[2] + m[3],
		m[4]*p[0] + m[5]*p[1] + m[6]*p[2] + m[7],
		m[8]*p[0] + m[9]*p[1] + m[10]*p[2] + m[11],
	}
}

// Mul returns m·n, in which n acts first.
func (m Matrix) Mul(n Matrix) Matrix {
	var out Matrix
	out.product(&m, &n)
	return out
}

// product sets m to a·b. m may be a, but not b.
func (m *Matrix) product(a, b *Matrix) {
	for i := 0; i < 12; i += 4 {
		x, y, z := a[i], a[i+1], a[i+2]
		m[i] = x*b[0] + y*b[4] + z*b[8]
		m[i+1] = x*b[1] + y*b[5] + z*b[9]
		m[i+2] = x*b[2] + y*b[6] + z*b[10]
		m[i+3] = x*b[3] + y*b[7] + z*b[11] + a[i+3]
	}
}

// Scaled returns m·S(s), in which the scale acts first.
func (m Matrix) Scaled(s Vec3) Matrix {
	m.scale(s)
	return m
}

func (m *Matrix) scale(s Vec3) {
	for i := 0; i < 12; i += 4 {
		m[i] *= s[0]
		m[i+1] *= s[1]
		m[i+2] *= s[2]
	}
}

// Inverse returns the matrix that undoes m. If m flattens space or is not
// finite, it returns the identity and false.
func (m Matrix) Inverse() (Matrix, bool) {
	l := m.Linear()
	x, y, z := l.Column(0), l.Column(1), l.Column(2)
	det := l.Det()
	if !(math.Abs(det) > 1e-12*x.Len()*y.Len()*z.Len()) {
		return Identity(), false
	}
	inv := Columns(y.Cross(z).Scale(1/det), z.Cross(x).Scale(1/det), x.Cross(y).Scale(1/det)).Transpose()
	out := Affine(inv, inv.Apply(m.Translation()).Scale(-1))
	for _, cell := range out {
		if math.IsNaN(cell) || math.IsInf(cell, 0) {
			return Identity(), false
		}
	}
	return out, true
}
