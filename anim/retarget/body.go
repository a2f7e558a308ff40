package retarget

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/lazy"
)

// heavy is the least weight at which a vertex counts as a joint's own.
const heavy = 0.3

// body is a model with its vertices sorted by joint.
type body struct {
	model    *anim.Model
	skeleton *anim.Skeleton
	order    []int
	// own lists each joint's vertices by their number in [anim.Model.Deform],
	// and rigid those among them that no other joint moves.
	own, rigid [][]int32
	bind       *figure
}

func newBody(m *anim.Model) (*body, error) {
	order, err := m.Skeleton.Order()
	if err != nil {
		return nil, err
	}
	b := &body{model: m, skeleton: &m.Skeleton, order: order, own: make([][]int32, len(order)), rigid: make([][]int32, len(order))}
	for first, p := range b.primitives {
		if slices.ContainsFunc(p.Indices, func(v uint32) bool { return int(v) >= len(p.Positions) }) ||
			slices.ContainsFunc(p.Influences, func(in anim.Influence) bool { return int(in.Joint) >= len(order) }) {
			return nil, fmt.Errorf("a mesh of model %q uses a vertex or a joint that the model lacks", m.Name)
		}
		for v := range p.Positions {
			for _, in := range p.InfluencesOf(v) {
				if in.Weight >= heavy {
					b.own[in.Joint] = append(b.own[in.Joint], int32(first+v))
				}
				if in.Weight > 0.9999 {
					b.rigid[in.Joint] = append(b.rigid[in.Joint], int32(first+v))
				}
			}
		}
	}
	b.bind = b.pose(b.bindPose())
	return b, nil
}

// primitives yields each with the number of its first vertex.
func (b *body) primitives(yield func(int, *anim.Primitive) bool) {
	first := 0
	for _, mesh := range b.model.Meshes {
		for i := range mesh.Primitives {
			if !yield(first, &mesh.Primitives[i]) {
				return
			}
			first += len(mesh.Primitives[i].Positions)
		}
	}
}

var numberedJoint = lazy.Regexp(`^joint\d+$`)

// isBare reports whether a model is what a clip with no model is exported on:
// numbered joints with no parents, whose transforms are the clip's local ones.
func isBare(m *anim.Model) bool {
	found := 0
	for j, joint := range m.Skeleton.Joints {
		if !numberedJoint().MatchString(joint.Name) {
			continue
		}
		if p := joint.Parent; p >= 0 && numberedJoint().MatchString(m.Skeleton.Joints[p].Name) || m.Skeleton.Rest[j].Translation != (anim.Vec3{}) {
			return false
		}
		found++
	}
	// An editor may hand back the armature as one more node.
	return len(m.Meshes) == 0 && found >= max(len(m.Skeleton.Joints)-1, 1)
}

// flattened returns the bare joints that b's clips are exported on without it.
func (b *body) flattened() *body {
	m := &anim.Model{Name: b.model.Name}
	for range b.order {
		m.Skeleton.Joints = append(m.Skeleton.Joints, anim.Joint{Parent: -1, InverseBind: anim.Identity()})
		m.Skeleton.Rest = append(m.Skeleton.Rest, anim.Neutral())
	}
	flat, _ := newBody(m) // roots alone are a forest
	return flat
}

// corners returns for each joint the box around its vertices, in its own space.
// In a model with no mesh, a joint is taken to reach a tenth of the size.
func (b *body) corners(size float64) [][]anim.Vec3 {
	boxes := make([][]anim.Vec3, len(b.own))
	var points []anim.Vec3
	for j, own := range b.own {
		points = points[:0]
		for _, v := range own {
			points = append(points, b.skeleton.Joints[j].InverseBind.Apply(b.bind.points[v]))
		}
		if len(b.bind.points) == 0 {
			points = append(points, anim.Vec3{}, anim.Vec3{size / 10, size / 10, size / 10})
		}
		low, high := anim.Bounds(points)
		for i := 0; i < 8 && len(points) > 0; i++ {
			ends := [2]anim.Vec3{low, high}
			boxes[j] = append(boxes[j], anim.Vec3{ends[i&1][0], ends[i>>1&1][1], ends[i>>2][2]})
		}
	}
	return boxes
}

// figure is a body in one pose.
type figure struct {
	world  []anim.Matrix
	points []anim.Vec3
	parts  []part
	size   float64 // never 0
	// rough says for each joint how far its axes may be from an editor's, in
	// radians. It may be nil.
	rough []float64
}

// part sums up the surface that one joint moves. Weighting by area makes it
// the same however an editor splits and orders the vertices.
type part struct {
	area, radius float64
	centre       anim.Vec3
}

func (f *figure) origin(joint int) anim.Vec3 { return f.world[joint].Translation() }

func (f *figure) origins() []anim.Vec3 {
	origins := make([]anim.Vec3, len(f.world))
	for j := range origins {
		origins[j] = f.origin(j)
	}
	return origins
}

func (b *body) pose(world []anim.Matrix) *figure {
	f := &figure{world: world, points: b.model.Deform(nil, world, anim.Shape{}), parts: make([]part, len(world))}
	for first, p := range b.primitives {
		for at := 0; at+2 < len(p.Indices); at += 3 {
			corners, points := p.Indices[at:at+3], f.points[first:]
			area := points[corners[1]].Sub(points[corners[0]]).Cross(points[corners[2]].Sub(points[corners[0]])).Len()
			for _, v := range corners {
				for _, in := range p.InfluencesOf(int(v)) {
					f.parts[in.Joint].add(points[v], area*float64(in.Weight))
				}
			}
		}
	}
	for j := range f.parts {
		f.parts[j].finish()
	}
	all := f.points
	if len(all) == 0 {
		all = f.origins()
	}
	low, high := anim.Bounds(all)
	if f.size = high.Sub(low).Len(); !(f.size > 0) {
		f.size = 1
	}
	return f
}

func (p *part) add(point anim.Vec3, weight float64) {
	p.area += weight
	p.centre = p.centre.Add(point.Scale(weight))
	p.radius += weight * point.Dot(point)
}

// finish turns the sums that add has made into means.
func (p *part) finish() {
	if p.area > 0 {
		p.centre = p.centre.Scale(1 / p.area)
		p.radius = math.Sqrt(max(p.radius/p.area-p.centre.Dot(p.centre), 0))
	}
}
