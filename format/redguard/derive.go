package redguard

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// This file computes what follows from vertices and faces, rounded as in the
// game's own files. A layout record holds only the differences from these
// results, so they must be the same on every machine and in every release.
// The float64 conversions around products keep a compiler from fusing them.

const (
	normalOne = 256        // the length of a face normal
	noNormal  = 0xFFC00000 // the NaN that the game's tools got from 0/0
)

func widen(p [3]int32) anim.Vec3 { return anim.Vec3{float64(p[0]), float64(p[1]), float64(p[2])} }

func dot(a, b anim.Vec3) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}

// cross returns a triangle's normal, at the length of twice its area.
func cross(a, b, c *[3]int32) (x, y, z float64) {
	ax, ay, az := float64(a[0]), float64(a[1]), float64(a[2])
	ux, uy, uz := float64(b[0])-ax, float64(b[1])-ay, float64(b[2])-az
	vx, vy, vz := float64(c[0])-ax, float64(c[1])-ay, float64(c[2])-az
	return float64(uy*vz) - float64(uz*vy), float64(uz*vx) - float64(ux*vz), float64(ux*vy) - float64(uy*vx)
}

// normal is that of the first triangle of the fan that has an area, or zero.
func (f *Face) normal(points [][3]int32, version Version) [3]int32 {
	for k := 2; k < len(f.Corners); k++ {
		x, y, z := cross(&points[f.Corners[0].Vertex], &points[f.Corners[k-1].Vertex], &points[f.Corners[k].Vertex])
		length := math.Sqrt(float64(x*x) + float64(y*y) + float64(z*z))
		if length == 0 {
			continue
		}
		x, y, z = normalOne*x/length, normalOne*y/length, normalOne*z/length
		if version.software() {
			x, y, z = math.Round(x), math.Round(y), math.Round(z)
		}
		return [3]int32{int32(x), int32(y), int32(z)}
	}
	return [3]int32{}
}

// faceNormals appends the normal of every face in one frame.
func (m *Model) faceNormals(out [][3]int32, frame [][3]int32) [][3]int32 {
	for i := range m.Faces {
		out = append(out, m.Faces[i].normal(frame, m.Version))
	}
	return out
}

// packNormal fills bits 0 to 29. The software edition has x on top, the other z.
func packNormal(n [3]int32, version Version) uint32 {
	if version.software() {
		n[0], n[2] = n[2], n[0]
	}
	return uint32(n[0]&0x3FF | n[1]&0x3FF<<10 | n[2]&0x3FF<<20)
}

func unpackNormal(word uint32, version Version) [3]int32 {
	n := [3]int32{int32(word<<22) >> 22, int32(word<<12) >> 22, int32(word<<2) >> 22}
	if version.software() {
		n[0], n[2] = n[2], n[0]
	}
	return n
}

// shading tells which vertex normal each corner of the model has, in face order.
type shading struct {
	slots []int32
	count int
}

// shading gives one normal to each vertex, or with hard edges one to each
// vertex and smoothing number, in the order of their first use.
func (m *Model) shading(hardEdges bool) shading {
	s := shading{slots: make([]int32, 0, m.numCorners()), count: len(m.Frames[0])}
	seen := map[[2]int]int{}
	for i := range m.Faces {
		for _, corner := range m.Faces[i].Corners {
			slot := corner.Vertex
			if hardEdges {
				slot = number(seen, [2]int{corner.Vertex, corner.Smoothing})
			}
			s.slots = append(s.slots, int32(slot))
		}
	}
	if hardEdges {
		s.count = len(seen)
	}
	return s
}

// number counts keys from 0 in the order in which they are first met.
func number[K comparable](seen map[K]int, key K) int {
	n, ok := seen[key]
	if !ok {
		n = len(seen)
		seen[key] = n
	}
	return n
}

// sums adds up the face normals around each vertex normal.
func (s shading) sums(faces []Face, normals [][3]int32) []anim.Vec3 {
	sums, slots := make([]anim.Vec3, s.count), s.slots
	for i := range faces {
		x, y, z := float64(normals[i][0]), float64(normals[i][1]), float64(normals[i][2])
		for _, slot := range slots[:len(faces[i].Corners)] {
			sum := &sums[slot]
			sum[0], sum[1], sum[2] = sum[0]+x, sum[1]+y, sum[2]+z
		}
		slots = slots[len(faces[i].Corners):]
	}
	return sums
}

// vertexNormal returns the bits of three floats.
func vertexNormal(sum anim.Vec3) [3]uint32 {
	bits := [3]uint32{noNormal, noNormal, noNormal}
	if length := float32(math.Sqrt(dot(sum, sum))); length > 0 {
		for axis, v := range sum {
			bits[axis] = math.Float32bits(float32(v) / length)
		}
	}
	return bits
}

// radius is the largest distance of a vertex from the origin in any frame.
func (m *Model) radius() uint32 {
	most := 0.0
	for _, frame := range m.Frames {
		for i := range frame {
			x, y, z := float64(frame[i][0]), float64(frame[i][1]), float64(frame[i][2])
			if square := float64(x*x) + float64(y*y) + float64(z*z); square > most {
				most = square
			}
		}
	}
	return uint32(math.Sqrt(most))
}

// sphere bounds a face group.
type sphere struct {
	centre [3]int32
	radius uint32
	extent [3]float32 // version 5.0 only
}

func (m *Model) sphere(group []int) sphere {
	var points []anim.Vec3
	for _, face := range group {
		for _, corner := range m.Faces[face].Corners {
			points = append(points, widen(m.Frames[0][corner.Vertex]))
		}
	}
	var s sphere
	low, high := anim.Bounds(points)
	for axis := range s.centre {
		s.centre[axis] = int32((low[axis] + high[axis]) / 2)
	}
	most := 0.0
	for _, p := range points {
		p = p.Sub(widen(s.centre))
		most = max(most, math.Sqrt(dot(p, p)))
	}
	s.radius = uint32(most)
	for axis := range s.extent {
		s.extent[axis] = float32(math.Sqrt(3) * max((high[axis]-low[axis])/2, 256) / max(most, 1))
	}
	return s
}

// planeUV continues the texture mapping of a face's first triangle to a later
// corner, as the software renderer does.
func (f *Face) planeUV(points [][3]int32, corner int) [2]int32 {
	edge := func(k int) anim.Vec3 {
		return widen(points[f.Corners[k].Vertex]).Sub(widen(points[f.Corners[0].Vertex]))
	}
	e1, e2, w := edge(1), edge(2), edge(corner)
	a, b, c := dot(e1, e1), dot(e1, e2), dot(e2, e2)
	uv, d := f.Corners[0].UV, float64(a*c)-float64(b*b)
	if d == 0 {
		return uv
	}
	s := (float64(dot(w, e1)*c) - float64(dot(w, e2)*b)) / d
	t := (float64(dot(w, e2)*a) - float64(dot(w, e1)*b)) / d
	for axis := range uv {
		first := float64(uv[axis])
		v := first + float64(s*(float64(f.Corners[1].UV[axis])-first)) + float64(t*(float64(f.Corners[2].UV[axis])-first))
		uv[axis] = int32(min(max(math.Round(v), math.MinInt32), math.MaxInt32))
	}
	return uv
}
