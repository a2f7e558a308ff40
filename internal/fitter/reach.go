package fitter

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// reach sums up all that hangs on a joint in one frame, in the space of the
// joint's frame. Its size is fixed, so that deep skeletons cost no more a joint.
type reach struct {
	// corners are the points that lie furthest along the eight diagonals.
	corners [8]anim.Point
	radius  float32 // of the corners around the joint
	girth   float32 // of the corners around the joint's X axis
	stretch float32 // how far a point moves for each unit of the joint's scale
	held    float32 // the radius of what detached children move
}

// gather is a reach in the making.
type gather struct {
	corners       [8]anim.Point
	along         [8]float64
	stretch, held float64
}

// start sets g to a box at a scale.
func (g *gather) start(b *box, scale *anim.Vec3) {
	var ends [3][2]float64
	square := 0.0
	for axis, s := range scale {
		low, high := b.low[axis], b.high[axis]
		square += larger(low*low, high*high)
		if s < 0 {
			low, high = high, low
		}
		ends[axis] = [2]float64{low * s, high * s}
	}
	for i := range g.corners {
		x, y, z := ends[0][i&1], ends[1][i>>1&1], ends[2][i>>2&1]
		c := &g.corners[i]
		c[0], c[1], c[2] = float32(x), float32(y), float32(z)
		// The box holds the joint, so each coordinate has its diagonal's sign.
		g.along[i] = math.Abs(x) + math.Abs(y) + math.Abs(z)
	}
	g.stretch, g.held = math.Sqrt(square), 0
}

func (g *gather) add(x, y, z float64) {
	px, py, pz := float32(x), float32(y), float32(z)
	try := func(i int, along float64) {
		if along < 0 {
			i, along = 7-i, -along
		}
		if along > g.along[i] {
			c := &g.corners[i]
			g.along[i], c[0], c[1], c[2] = along, px, py, pz
		}
	}
	try(0, -x-y-z)
	try(1, x-y-z)
	try(2, y-x-z)
	try(3, x+y-z)
}

func (g *gather) finish(r *reach) {
	var radius, girth float64
	for i := range g.corners {
		c := &g.corners[i]
		x, y, z := float64(c[0]), float64(c[1]), float64(c[2])
		girth, radius = larger(girth, y*y+z*z), larger(radius, x*x+y*y+z*z)
	}
	r.corners, r.stretch, r.held = g.corners, float32(g.stretch), float32(g.held)
	r.radius, r.girth = float32(math.Sqrt(radius)), float32(math.Sqrt(girth))
}

// adopt adds the reach of a child to that of its parent.
func (g *gather) adopt(r *reach, t tie, parent *place, local *anim.Transform) {
	var link anim.Matrix
	t.link(&link, parent, local)
	for i := range r.corners {
		c := &r.corners[i]
		g.add(at(&link, float64(c[0]), float64(c[1]), float64(c[2])))
	}
	stretch := local.Translation.Len()
	switch t {
	case inherits:
		stretch += float64(r.radius)
	case compensates:
		g.held = larger(g.held, float64(r.radius))
	case softimage:
		stretch += float64(r.stretch) * longest(local.Scale)
		g.held = larger(g.held, float64(r.radius)+link.Translation().Len())
	}
	g.stretch = larger(g.stretch, stretch)
}

func (job *Job) findReaches() {
	n, frames := job.NumJoints(), len(job.poses)
	all := make([]reach, n*frames)
	job.reaches = make([][]reach, n)
	ties, places, gathers := make([]tie, n), make([]place, n), make([]gather, n)
	for j := range n {
		job.reaches[j], ties[j] = all[j*frames:(j+1)*frames], job.tie(j)
	}
	for frame, pose := range job.poses {
		for _, j := range job.order {
			parent := &origin
			if p := job.skeleton.Joints[j].Parent; p >= 0 {
				parent = &places[p]
			}
			ties[j].scales(&places[j], parent, &pose[j])
			gathers[j].start(&job.body.parts[j].guarded, &places[j].scale)
		}
		for i := n - 1; i >= 0; i-- {
			j := job.order[i]
			r := &job.reaches[j][frame]
			gathers[j].finish(r)
			if p := job.skeleton.Joints[j].Parent; p >= 0 {
				gathers[p].adopt(r, ties[j], &places[p], &pose[j])
			}
		}
	}
}

// stray returns how far the points of r are off with the joint at got rather than want.
func (r *reach) stray(got, want *place) float64 {
	var d anim.Matrix
	subtract(&d, &got.frame, &want.frame)
	square := 0.0
	for i := range r.corners {
		c := &r.corners[i]
		x, y, z := at(&d, float64(c[0]), float64(c[1]), float64(c[2]))
		square = larger(square, x*x+y*y+z*z)
	}
	if got.scale == want.scale && got.leak == want.leak {
		return math.Sqrt(square)
	}
	scaled := longest(got.scale.Sub(want.scale))*float64(r.stretch) + longest(got.leak.Sub(want.leak))*float64(r.held)
	return math.Sqrt(square) + scaled*gain(&want.frame, &ones)
}
