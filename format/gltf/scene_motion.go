package gltf

import (
	"math"
	"slices"
	"sync"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/unrig"
)

// keyTimes is when a curve has keys, and how it runs between them.
type keyTimes struct {
	times       []float32 // in seconds, never falling, not empty
	step, cubic bool
}

// find returns the last key at or before a time, and the share of the way to
// the next. A time that is a key's but for rounding is that key's.
func (k *keyTimes) find(seconds float64) (key int, share float64) {
	slack := 1e-5 + 3e-7*seconds
	low, high := 0, len(k.times)
	for high-low > 1 {
		if middle := (low + high) / 2; float64(k.times[middle]) <= seconds+slack {
			low = middle
		} else {
			high = middle
		}
	}
	since := seconds - float64(k.times[low])
	if k.step || since <= slack || high == len(k.times) {
		return low, 0
	}
	return low, since / k.span(low)
}

func (k *keyTimes) span(key int) float64 { return float64(k.times[key+1]) - float64(k.times[key]) }

// keyTerm is one row of a curve's values with its weight in a sample.
type keyTerm struct {
	row    int
	weight float64
}

// terms returns the rows whose weighted sum is the curve's value. A cubic key
// has three rows: the tangent in, the value and the tangent out.
func (k *keyTimes) terms(seconds float64) (terms [4]keyTerm, count int) {
	key, t := k.find(seconds)
	switch {
	case t == 0 && k.cubic:
		return [4]keyTerm{{3*key + 1, 1}}, 1
	case t == 0:
		return [4]keyTerm{{key, 1}}, 1
	case !k.cubic:
		return [4]keyTerm{{key, 1 - t}, {key + 1, t}}, 2
	}
	span, next := k.span(key), t*t*(3-2*t)
	return [4]keyTerm{
		{3*key + 1, 1 - next}, {3*key + 2, span * t * (1 - t) * (1 - t)},
		{3*key + 3, span * t * t * (t - 1)}, {3*key + 4, next},
	}, 4
}

// nodeCurve drives the translation, the rotation or the scale of one node.
type nodeCurve struct {
	keyTimes
	node   int
	path   string
	values []float32
	facts  valueFacts
}

// apply sets the part of t that the curve drives.
func (c *nodeCurve) apply(seconds, unit float64, t *anim.Transform) {
	terms, count := c.terms(seconds)
	if c.path == pathRotation {
		t.Rotation = c.rotation(terms[:count]).Mat3()
		return
	}
	var sum anim.Vec3
	for _, term := range terms[:count] {
		sum = sum.Add(anim.Point(c.values[3*term.row:]).Vec3().Scale(term.weight))
	}
	if c.path == pathScale {
		t.Scale = sum
	} else {
		t.Translation = sum.Scale(unit)
	}
}

func (c *nodeCurve) rotation(terms []keyTerm) anim.Quat {
	row := func(term keyTerm) anim.Quat {
		v := c.values[4*term.row:][:4]
		return anim.Quat{float64(v[0]), float64(v[1]), float64(v[2]), float64(v[3])}
	}
	if len(terms) == 2 {
		return row(terms[0]).Unit().Slerp(row(terms[1]).Unit(), terms[1].weight)
	}
	var sum anim.Quat
	for _, term := range terms {
		for i, v := range row(term) {
			sum[i] += v * term.weight
		}
	}
	return sum.Unit()
}

// nodeRig turns the poses of a file's nodes into those of the model's joints.
type nodeRig struct {
	nodes, rest anim.Pose
	unit        float64
	// jointOf is set where each joint has just its node's transform. Otherwise
	// the nodes are folded by the workers.
	jointOf []int
	workers sync.Pool
}

type nodeWorker struct {
	*unrig.Worker
	pose anim.Pose
}

// newNodeRig also gives the skeleton its rest pose.
func newNodeRig(tree, s *anim.Skeleton, links []unrig.Link, unit float64, fold bool) (*nodeRig, error) {
	rig := &nodeRig{nodes: tree.Rest, unit: unit}
	s.Rest = slices.Repeat(anim.Pose{anim.Neutral()}, len(links))
	if !fold {
		rig.jointOf = slices.Repeat([]int{-1}, len(tree.Joints))
		for j, link := range links {
			if link.Bound >= 0 {
				rig.jointOf[link.Bound], s.Rest[j] = j, tree.Rest[link.Bound]
			}
		}
		rig.rest = slices.Clone(s.Rest)
		return rig, nil
	}
	// The rig keeps copies, since the caller may change the model.
	own := &anim.Skeleton{Joints: slices.Clone(s.Joints), Rest: slices.Clone(s.Rest), Rule: s.Rule}
	transfer, err := unrig.NewTransfer(new(*tree), own, links, anim.Identity())
	if err != nil {
		return nil, err
	}
	transfer.NewWorker().Solve(own.Rest, s.Rest)
	for j := range s.Rest {
		unrig.Settle(&s.Rest[j], &own.Rest[j], 0)
	}
	rig.rest = slices.Clone(s.Rest)
	rig.workers.New = func() any { return &nodeWorker{transfer.NewWorker(), slices.Clone(rig.rest)} }
	return rig, nil
}

// nodeMotion is one animation as an [anim.Motion].
type nodeMotion struct {
	rig       *nodeRig
	curves    []nodeCurve
	fps, last float64
}

func (m *nodeMotion) NumJoints() int { return len(m.rig.rest) }

func (m *nodeMotion) Sample(frame float64, rest, out anim.Pose) {
	seconds := 0.0
	if frame > 0 {
		seconds = math.Min(frame, m.last) / m.fps
	}
	for j := copy(out, m.rig.rest); j < len(out); j++ {
		out[j] = rest.At(j)
	}
	if m.rig.jointOf != nil {
		for i := range m.curves {
			if j := m.rig.jointOf[m.curves[i].node]; j >= 0 && j < len(out) {
				m.curves[i].apply(seconds, m.rig.unit, &out[j])
			}
		}
		return
	}
	w := m.rig.workers.Get().(*nodeWorker)
	copy(w.Source, m.rig.nodes)
	for i := range m.curves {
		m.curves[i].apply(seconds, m.rig.unit, &w.Source[m.curves[i].node])
	}
	w.Solve(m.rig.rest, w.pose)
	for j := range copy(out, w.pose) {
		unrig.Settle(&out[j], &m.rig.rest[j], 0)
	}
	m.rig.workers.Put(w)
}
