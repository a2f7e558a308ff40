package retarget

import (
	"cmp"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/unrig"
)

// probes is how many of a joint's vertices are looked for in the other model.
const probes = 10

// chooseTurns sets each link's turn. It returns how many joints have vertices
// in both models, and in how many of those the vertices agree.
//
// Nothing that an editor does to the bind pose moves a vertex within its own
// joint's space. So where the figures are wrong about a joint, as after "Apply
// Pose as Rest Pose", its vertices still tell how its bone is turned.
func (a *alignment) chooseTurns(source, target *body) (tested, confirmed int) {
	turns, size := a.turns()
	for j := range a.links {
		link := &a.links[j]
		if link.Bound < 0 {
			continue
		}
		choices := a.likelyTurns(j, turns[j], size)
		link.Turn = choices[0]
		test := a.newTest(source, target, j)
		if test == nil {
			continue
		}
		tested++
		least := test.distance(link.Turn)
		if least > 1e-4*a.target.size {
			link.Turn, least = test.improve(link.Turn, least, choices[1:], size)
		}
		if least < agreeShare*a.target.size {
			confirmed++
		}
	}
	return tested, confirmed
}

// likelyTurns returns the turn that the figures imply, as it is and with its
// noise taken out, the likeliest first.
func (a *alignment) likelyTurns(j int, implied anim.Matrix, size float64) []anim.Matrix {
	slack := 2e-5
	if a.target.rough != nil {
		slack += 2 * a.target.rough[j]
	}
	axes := similarity(nearestAxes(implied.Linear()), size, anim.Vec3{})
	rotation := similarity(unrig.NearestRotation(implied.Linear(), noRotation), size, anim.Vec3{})
	reach := a.target.size / scaleOf(a.target.world[j])
	if _, ok := implied.Inverse(); !ok || near(implied, axes, slack, reach) {
		return []anim.Matrix{axes, rotation}
	}
	if near(implied, rotation, slack, reach) {
		return []anim.Matrix{rotation}
	}
	return []anim.Matrix{implied, rotation}
}

// turnTest measures how well a turn lays one joint's vertices on each other.
type turnTest struct {
	probes []anim.Vec3 // in the space of the source's joint
	world  anim.Matrix // of the target's joint
	points []anim.Vec3 // in the target's figure
	// far bounds what one probe counts for, since it may be of a part that was added.
	far float64
}

// newTest returns nil if either joint has no vertices.
func (a *alignment) newTest(source, target *body, j int) *turnTest {
	k := a.links[j].Bound
	own := source.rigid[k]
	if len(own) < 4 {
		own = source.own[k]
	}
	if len(own) == 0 || len(target.own[j]) == 0 {
		return nil
	}
	t := &turnTest{world: a.target.world[j], far: max(a.target.parts[j].radius/4, 4*agreeShare*a.target.size)}
	inverse, _ := a.source.world[k].Inverse()
	for i, count := 0, min(probes, len(own)); i < count; i++ {
		t.probes = append(t.probes, inverse.Apply(a.source.points[own[i*len(own)/count]]))
	}
	for _, v := range target.own[j] {
		t.points = append(t.points, a.target.points[v])
	}
	return t
}

// distance returns the mean from a probe to the nearest vertex.
func (t *turnTest) distance(turn anim.Matrix) float64 {
	sum, place := 0.0, t.world.Mul(turn)
	for _, probe := range t.probes {
		probe, least := place.Apply(probe), t.far*t.far
		for i := range t.points {
			p := &t.points[i]
			x, y, z := p[0]-probe[0], p[1]-probe[1], p[2]-probe[2]
			if square := x*x + y*y + z*z; square < least {
				least = square
			}
		}
		sum += math.Sqrt(least)
	}
	return sum / float64(len(t.probes))
}

// improve returns another turn only if it fits far better. Of the turns that
// fit a symmetrical part, it takes the one nearest to the first.
func (t *turnTest) improve(first anim.Matrix, least float64, others []anim.Matrix, size float64) (anim.Matrix, float64) {
	byLikeness := slices.Clone(axisTurns)
	slices.SortStableFunc(byLikeness, func(a, b anim.Mat3) int {
		return cmp.Compare(agreement(b, first.Linear()), agreement(a, first.Linear()))
	})
	for _, axes := range byLikeness {
		others = append(others, similarity(axes, size, anim.Vec3{}))
	}
	for _, turn := range others {
		if distance := t.distance(turn); distance < least/4 && least > 1e-3*t.far {
			first, least = turn, distance
		}
	}
	return first, least
}
