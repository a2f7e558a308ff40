package redguard

import (
	"fmt"
	"hash/maphash"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// leastMatched is the share of a model's vertices that a clip must have.
const leastMatched = 0.75

// onto puts the captured motion on the vertices of base.
func (c *capture) onto(base *Model) (*Model, error) {
	if err := base.validate(); err != nil {
		return nil, fmt.Errorf("the model to write onto is not valid: %w", err)
	}
	if err := checkSize(len(base.Frames[0]), len(base.Faces), len(c.frames)); err != nil {
		return nil, fmt.Errorf("%w; cut it into parts", err)
	}
	b, m := newBaseMesh(base, c.tolerance), base.withFrames(len(c.frames))
	matches := c.match(b)
	known := make([]bool, len(base.Frames[0]))
	for _, match := range matches {
		for _, pair := range match.pairs {
			known[pair.vertex] = true
		}
	}
	if err := c.checkMatched(b, known); err != nil {
		return nil, err
	}
	leaders, placed := b.leaders(known), make([]bool, len(known))
	for frame, points := range m.Frames {
		clear(placed)
		for _, match := range matches {
			for _, pair := range match.pairs {
				// Of several meshes with this vertex, the first that shows has the say.
				if shown := match.mesh.shown[frame]; !placed[pair.vertex] {
					points[pair.vertex], placed[pair.vertex] = c.frames[frame][pair.source], shown
				}
			}
		}
		b.follow(points, frame, leaders)
	}
	m.coarsen(c.tolerance * c.size / 2)
	c.measure(m, matches)
	if len(m.Frames) != len(base.Frames) {
		c.problems.Warnf("it has %d frames, and the model had %d; the level's RGM and ROB files must be changed to suit", len(m.Frames), len(base.Frames))
	}
	return m, nil
}

// withFrames returns a copy of the model with other frames, all zero.
func (m *Model) withFrames(count int) *Model {
	out := &Model{Version: m.Version, FrameType: m.FrameType, Frames: newFrames(count, len(m.Frames[0])), layout: m.layout}
	for _, face := range m.Faces {
		face.Corners = slices.Clone(face.Corners)
		out.Faces = append(out.Faces, face)
	}
	switch software := m.Version.software(); {
	case count > 1 && len(m.Frames) == 1:
		// The game's animated models have neither version 5.0 nor face groups.
		if out.FrameType, out.layout = Deltas, (layout{}); !software {
			out.Version = V40
		}
		return out
	case count == 1 && len(m.Frames) > 1 && !software:
		out.FrameType = Still
	}
	for _, group := range m.FaceGroups {
		out.FaceGroups = append(out.FaceGroups, slices.Clone(group))
	}
	return out
}

// match pairs each mesh that ever shows with the base. A mesh is known by the
// pose that suits best: at rest, as stored, or as the clip starts.
func (c *capture) match(b *baseMesh) []*match {
	rig, _ := anim.NewRig(&c.model.Skeleton) // record has refused a bad skeleton
	poses := [][][3]int32{c.frames[0]}
	for _, world := range [][]anim.Matrix{nil, rig.World(nil)} {
		points := make([][3]int32, len(c.frames[0]))
		for v, p := range c.model.Deform(nil, world, anim.Shape{}) {
			points[v], _ = quantise(toFile(p))
		}
		poses = append(poses, points)
	}
	seed := maphash.MakeSeed()
	sourcePaths := paths(seed, c.frames)
	b.paths = paths(seed, b.Frames)
	var matches []*match
	strays := 0
	for i := range c.meshes {
		if mesh := &c.meshes[i]; mesh.everShown() {
			var sites []int
			most := -1
			for _, points := range slices.Backward(poses) {
				if found, count := b.locate(points[mesh.first:mesh.end]); count > most {
					sites, most = found, count
				}
			}
			matches = append(matches, newMatch(b, c, mesh, sites, sourcePaths))
			strays += matches[len(matches)-1].strays
		}
	}
	if strays > 0 {
		c.problems.Warnf("%d of its vertices are not in the model and are dropped; to change the mesh, write a new model without --model", strays)
	}
	return matches
}

func (c *capture) checkMatched(b *baseMesh, known []bool) error {
	// An editor may drop the vertices that no face with an area uses.
	needed := make([]bool, len(known))
	for i := range b.Faces {
		if b.Faces[i].normal(b.Frames[0], b.Version) != [3]int32{} {
			for _, corner := range b.Faces[i].Corners {
				needed[corner.Vertex] = true
			}
		}
	}
	count, lost := 0, 0
	for v := range needed {
		if needed[v] {
			if count++; !known[v] {
				lost++
			}
		}
	}
	if float64(count-lost) < leastMatched*float64(count) || !slices.Contains(known, true) {
		return fmt.Errorf("its mesh has only %d of the model's %d vertices in their places of frame 0; "+
			"keep the mesh's basis shape, place and scale as exported, or write a new model without --model", count-lost, count)
	}
	if lost > 0 {
		c.problems.Warnf("its mesh lacks %d of the model's %d vertices, which follow their neighbours", lost, count)
	}
	return nil
}

// leaders returns for each vertex the known one that is the fewest edges away, or -1.
func (b *baseMesh) leaders(known []bool) []int {
	leaders := slices.Repeat([]int{-1}, len(known))
	var queue []int
	for v := range known {
		if known[v] {
			leaders[v], queue = v, append(queue, v)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range b.links[queue[0]] {
			if leaders[next.to] < 0 {
				leaders[next.to], queue = leaders[queue[0]], append(queue, next.to)
			}
		}
	}
	return leaders
}

// follow places the vertices that the clip lacks. Each keeps its way to its
// leader, as in the base's frame of the same number or else its frame 0.
func (b *baseMesh) follow(points [][3]int32, frame int, leaders []int) {
	old := b.Frames[0]
	if frame < len(b.Frames) {
		old = b.Frames[frame]
	}
	for v, leader := range leaders {
		switch {
		case leader == v:
		case leader < 0 || points[leader] == old[leader]:
			points[v] = old[v]
		default:
			way := widen(b.Frames[0][v]).Sub(widen(b.Frames[0][leader]))
			if moved, ok := quantise(widen(points[leader]).Add(way)); ok {
				points[v] = moved
			} else {
				points[v] = points[leader]
			}
		}
	}
}

// coarsen rounds the frames of a packed model of the software edition to the
// steps that its shift can store, if that moves no vertex by more than slack.
func (m *Model) coarsen(slack float64) {
	if coding, _ := m.chooseCoding(); !m.Version.software() || m.FrameType != Deltas || coding.frameType == Deltas {
		return
	}
	reference, reach := m.Frames[0], 0.0
	if r := m.layout.record; r != nil && r.reference < len(m.Frames) {
		reference = m.Frames[r.reference]
	}
	for _, points := range m.Frames {
		for v, p := range points {
			d := widen(p).Sub(widen(reference[v]))
			reach = max(reach, math.Abs(d[0]), math.Abs(d[1]), math.Abs(d[2]))
		}
	}
	step := math.Exp2(max(math.Ceil(math.Log2(reach/math.MaxInt16)), 0))
	if step*math.Sqrt(3)/2 > slack {
		return
	}
	for _, points := range m.Frames {
		for v := range points {
			for axis, from := range reference[v] {
				points[v][axis] = from + int32(math.Round((float64(points[v][axis])-float64(from))/step)*step)
			}
		}
	}
}

// measure adds how far the source's vertices are from those that stand for them.
func (c *capture) measure(m *Model, matches []*match) {
	rounding := c.worst
	for frame, points := range m.Frames {
		for _, match := range matches {
			for i := 0; match.mesh.shown[frame] && i < len(match.checks); i++ {
				if pair := match.checks[i]; points[pair.vertex] != c.frames[frame][pair.source] {
					c.noteError(frame, rounding+distance(points[pair.vertex], c.frames[frame][pair.source]))
				}
			}
		}
	}
}
