package anim

import "math"

// Vec3 is a point, a direction, or one number for each axis.
type Vec3 [3]float64

// Add returns v + w.
func (v Vec3) Add(w Vec3) Vec3 { return Vec3{v[0] + w[0], v[1] + w[1], v[2] + w[2]} }

// Sub returns v - w.
func (v Vec3) Sub(w Vec3) Vec3 { return Vec3{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }

// Mul returns the product of v and w, axis by axis.
func (v Vec3) Mul(w Vec3) Vec3 { return Vec3{v[0] * w[0], v[1] * w[1], v[2] * w[2]} }

// Scale returns v times s.
func (v Vec3) Scale(s float64) Vec3 { return Vec3{v[0] * s, v[1] * s, v[2] * s} }

// Dot returns the dot product.
func (v Vec3) Dot(w Vec3) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// Cross returns the cross product.
func (v Vec3) Cross(w Vec3) Vec3 {
	return Vec3{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// Len returns the length.
func (v Vec3) Len() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v at length 1, or zero if v has no finite direction.
func (v Vec3) Unit() Vec3 {
	n := v.Len()
	if !(n > 0) || math.IsInf(n, 0) {
		return Vec3{}
	}
	return v.Scale(1 / n)
}

// Lerp returns the point that lies the share t of the way from v to w.
func (v Vec3) Lerp(w Vec3, t float64) Vec3 { return v.Add(w.Sub(v).Scale(t)) }

// Point narrows v to the precision of a mesh.
func (v Vec3) Point() Point { return Point{float32(v[0]), float32(v[1]), float32(v[2])} }

// Point is a [Vec3] as meshes store it.
type Point [3]float32

// Vec3 widens p for calculation.
func (p Point) Vec3() Vec3 { return Vec3{float64(p[0]), float64(p[1]), float64(p[2])} }
