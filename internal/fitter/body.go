package fitter

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

const (
	// Every joint is held to the tolerance at least this share of the model's
	// size away, whatever it moves.
	leastReach = 0.1
	// A joint without vertices may be where the game hangs a sword.
	bareReach = 0.25
	// sizeFrames is how many frames the model's size is taken from.
	sizeFrames = 9
)

// body is the model as fitting sees it.
type body struct {
	parts   []part // by joint
	skinned bool   // whether any joint moves a vertex
	still   []anim.Vec3
}

// part is what one joint moves directly.
type part struct {
	vertices []vertex
	weights  int     // of all those vertices
	box      box     // around the vertices, in the joint's space
	outer    [6]int  // those that touch the box
	guarded  box     // box, grown to the least reach
	gain     float64 // the largest scale that the clip gives the joint's space
}

type box struct{ low, high anim.Vec3 }

type vertex struct {
	position   *anim.Point
	influences []anim.Influence
}

// posed returns the weighted sum of where the joints' matrices take v.
func (v *vertex) posed(skin []anim.Matrix) anim.Vec3 {
	var x, y, z float64
	px, py, pz := float64(v.position[0]), float64(v.position[1]), float64(v.position[2])
	for _, in := range v.influences {
		m, w := &skin[in.Joint], float64(in.Weight)
		x += w * (m[0]*px + m[1]*py + m[2]*pz + m[3])
		y += w * (m[4]*px + m[5]*py + m[6]*pz + m[7])
		z += w * (m[8]*px + m[9]*py + m[10]*pz + m[11])
	}
	return anim.Vec3{x, y, z}
}

func (job *Job) findBody() error {
	b := &job.body
	b.parts = make([]part, job.NumJoints())
	if model := job.Clip.Model; model != nil {
		b.reserve(model)
		for _, mesh := range model.Meshes {
			for i := range mesh.Primitives {
				if err := b.add(&mesh.Primitives[i], job.skeleton.Joints); err != nil {
					return fmt.Errorf("mesh %q: %w", mesh.Name, err)
				}
			}
		}
	}
	if err := job.findSize(); err != nil {
		return err
	}
	for j := range b.parts {
		b.parts[j].guard(job.size)
	}
	return nil
}

// reserve makes room for each joint's vertices.
func (b *body) reserve(model *anim.Model) {
	counts, total := make([]int, len(b.parts)), 0
	for _, mesh := range model.Meshes {
		for i := range mesh.Primitives {
			for _, in := range mesh.Primitives[i].Influences {
				if in.Weight != 0 && int(in.Joint) < len(counts) {
					counts[in.Joint]++
					total++
				}
			}
		}
	}
	room := make([]vertex, total)
	for j, n := range counts {
		b.parts[j].vertices, room = room[:0:n], room[n:]
	}
}

func (b *body) add(p *anim.Primitive, joints []anim.Joint) error {
	if len(p.Influences) == 0 {
		for _, position := range p.Positions {
			if v := position.Vec3(); finite(v[0] + v[1] + v[2]) {
				low, high := anim.Bounds(append(b.still, v))
				b.still = append(b.still[:0], low, high)
			}
		}
		return nil
	}
	for i := range p.Positions {
		v := vertex{&p.Positions[i], p.InfluencesOf(i)}
		for n := len(v.influences); n > 0 && v.influences[n-1].Weight == 0; n-- {
			v.influences = v.influences[:n-1]
		}
		px, py, pz := float64(v.position[0]), float64(v.position[1]), float64(v.position[2])
		for _, in := range v.influences {
			if int(in.Joint) >= len(joints) {
				return fmt.Errorf("vertex %d follows joint %d, but there are %d joints", i, in.Joint, len(joints))
			}
			if x, y, z := at(&joints[in.Joint].InverseBind, px, py, pz); finite(x + y + z) {
				b.parts[in.Joint].add(v, x, y, z)
				b.skinned = true
			}
		}
	}
	return nil
}

func (p *part) add(v vertex, x, y, z float64) {
	index := len(p.vertices)
	p.vertices, p.weights = append(p.vertices, v), p.weights+len(v.influences)
	grow := func(axis int, to float64) {
		if index == 0 || to < p.box.low[axis] {
			p.box.low[axis], p.outer[axis] = to, index
		}
		if index == 0 || to > p.box.high[axis] {
			p.box.high[axis], p.outer[3+axis] = to, index
		}
	}
	grow(0, x)
	grow(1, y)
	grow(2, z)
}

func (p *part) guard(size float64) {
	reach := leastReach
	if len(p.vertices) == 0 {
		reach = bareReach
	}
	half := reach * size / p.gain / math.Sqrt(3)
	for axis := range 3 {
		p.guarded.low[axis], p.guarded.high[axis] = min(p.box.low[axis], -half), max(p.box.high[axis], half)
	}
}

// findSize sets the size to the diagonal of the box around the posed model. Of
// several frames it takes the upper quartile, which neither a burst nor a
// vanishing act moves, and it does not count how far the model travels.
func (job *Job) findSize() error {
	rig, err := anim.NewRig(job.skeleton)
	if err != nil {
		return err
	}
	var points []anim.Vec3
	skin, last := make([]anim.Matrix, job.NumJoints()), len(job.poses)-1
	diagonal := func(pose anim.Pose) float64 {
		points = job.outline(points[:0], rig.World(pose), skin)
		low, high := anim.Bounds(points)
		return high.Sub(low).Len()
	}
	sizes := make([]float64, min(last+1, sizeFrames))
	for i := range sizes {
		sizes[i] = diagonal(job.poses[i*last/max(len(sizes)-1, 1)])
	}
	slices.Sort(sizes)
	job.size = max(sizes[3*len(sizes)/4], sizes[len(sizes)-1]/4)
	if job.size == 0 {
		job.size = diagonal(job.skeleton.Rest)
	}
	if job.size == 0 || job.Clip.Model == nil {
		job.size = job.guessSize()
	}
	if !finite(job.size) {
		return errors.New("the posed model has no finite size; check the scales of its joints")
	}
	for j := range job.body.parts {
		if p := &job.body.parts[j]; !(p.gain > 0) || !finite(p.gain) {
			p.gain = 1
		}
	}
	return nil
}

// outline appends the outermost vertices of each joint, or else the joints
// themselves, and notes the joints' gains.
func (job *Job) outline(points []anim.Vec3, world, skin []anim.Matrix) []anim.Vec3 {
	b := &job.body
	for j := range b.parts {
		b.parts[j].gain = larger(b.parts[j].gain, gain(&world[j], &ones))
		multiply(&skin[j], &world[j], &job.skeleton.Joints[j].InverseBind)
		if !b.skinned {
			points = append(points, world[j].Translation())
		}
	}
	for j := range b.parts {
		for i := 0; len(b.parts[j].vertices) > 0 && i < 6; i++ {
			if at := b.parts[j].vertices[b.parts[j].outer[i]].posed(skin); !math.IsNaN(at[0] + at[1] + at[2]) {
				points = append(points, at)
			}
		}
	}
	return append(points, b.still...)
}

// guessSize stands in where nothing has an extent: it is how far the joints'
// usual offset leads in as many steps as there are joints, each in any direction.
func (job *Job) guessSize() float64 {
	var offsets []float64
	for j := range job.NumJoints() {
		furthest := 0.0
		for _, pose := range job.poses {
			furthest = max(furthest, pose[j].Translation.Len())
		}
		if furthest > 1e-4 {
			offsets = append(offsets, furthest)
		}
	}
	if len(offsets) == 0 {
		return 1
	}
	slices.Sort(offsets)
	return offsets[(len(offsets)-1)/2] * math.Sqrt(float64(len(offsets)))
}
