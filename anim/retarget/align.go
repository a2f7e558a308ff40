package retarget

import (
	"cmp"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/unrig"
)

// The source's bind pose shows the target in some pose, placed somehow. If both
// are known, each joint's turn follows from its two matrices. So align tries
// the few poses that editors use with ever freer placements, and lets the
// joints' origins and surfaces vote.

// agreeShare is the part of the model's size within which two places are one.
const agreeShare = 0.002

// alignment is two figures that should look the same.
type alignment struct {
	source, target *figure
	placement      anim.Matrix
	links          []unrig.Link
	root           int // the topmost joint that has a partner
	// foreign is set when they are different characters, so that only the
	// directions of their joints can be compared.
	foreign bool
}

// votes counts what speaks against an alignment, from 0 to 1 for each thing.
type votes struct{ origins, surfaces, axes float64 }

func (v votes) total() float64 { return v.origins + v.surfaces + v.axes }

// align sets the links' turns.
func align(source, target *body, links []unrig.Link) *alignment {
	best := choosePlacement(candidates(source, target, links))
	tested, confirmed := best.chooseTurns(source, target)
	joints, _ := best.marks()
	off := best.vote().origins
	if tested > 0 && 2*confirmed < tested && off >= 1 || tested == 0 && 2*off > float64(len(joints)) {
		return alignForeign(source, target, links)
	}
	return best
}

func candidates(source, target *body, links []unrig.Link) []alignment {
	var list []alignment
	root := target.order[slices.IndexFunc(target.order, func(j int) bool { return links[j].Bound >= 0 })]
	add := func(s, t *figure) {
		list = append(list, alignment{source: s, target: t, placement: anim.Identity(), links: links, root: root})
	}
	// Only an editor changes the axes of inverse bind matrices.
	untouched := true
	for j, link := range links {
		if link.Bound >= 0 {
			s, t := source.skeleton.Joints[link.Bound].InverseBind, target.skeleton.Joints[j].InverseBind
			untouched = untouched && near(s, t, 1e-5, math.Inf(1))
		}
	}
	if untouched {
		if add(source.bind, target.bind); list[0].vote().total() == 0 {
			return list
		}
	}
	for _, f := range target.editorFigures() {
		add(source.bind, f)
	}
	add(source.bind, target.bind)
	// Two models of one character may share a rest pose and not a bind pose.
	add(source.pose(source.restPose()), target.pose(target.restPose()))
	return list
}

// choosePlacement returns the first alignment that no later one clearly beats.
func choosePlacement(list []alignment) *alignment {
	best, against := list[0], list[0].vote()
	for kind, place := range []func(*alignment){
		func(*alignment) {},
		(*alignment).placeByRoot,
		func(a *alignment) { a.fitPlacement(false) },
		func(a *alignment) { a.fitPlacement(true) },
	} {
		for _, a := range list {
			if against.total() < 0.25 {
				return &best
			}
			place(&a)
			a.tidyPlacement()
			v := a.vote()
			// A free placement can always fit a little of a mesh that was replaced.
			_, surfaces := a.marks()
			founded := kind == 0 || v.origins < against.origins-0.25 || v.surfaces <= float64(len(surfaces))/4
			if founded && v.total() < 0.9*against.total()-0.2 {
				best, against = a, v
			}
		}
	}
	return &best
}

// marks returns the origins of the paired joints, and their surfaces where both have one.
func (a *alignment) marks() (origins, surfaces []mark) {
	for j, link := range a.links {
		if link.Bound < 0 {
			continue
		}
		origins = append(origins, mark{target: a.target.origin(j), source: a.source.origin(link.Bound)})
		if t, s := a.target.parts[j], a.source.parts[link.Bound]; t.area > 0 && s.area > 0 {
			surfaces = append(surfaces, mark{t.centre, s.centre, t.radius, s.radius})
		}
	}
	return origins, surfaces
}

// distance returns how far apart the placement leaves a mark's two sides, as a
// share of the model's size.
func (a *alignment) distance(m mark) float64 {
	scale := scaleOf(a.placement)
	off := a.placement.Apply(m.target).Sub(m.source).Len() + math.Abs(scale*m.targetRadius-m.sourceRadius)
	return off / (scale * a.target.size)
}

// objection turns a share of the model's size into a vote.
func objection(share float64) float64 {
	if !(share < agreeShare) {
		return 1
	}
	return max(share/agreeShare-0.02, 0)
}

func (a *alignment) vote() (v votes) {
	origins, surfaces := a.marks()
	for _, m := range origins {
		v.origins += objection(a.distance(m))
	}
	for _, m := range surfaces {
		v.surfaces += objection(a.distance(m))
	}
	turns, size := a.turns()
	// An armature's scale is either left on its bones or applied to them.
	if size != 1 && size != 1/scaleOf(a.placement) {
		v.axes += float64(len(origins)) / 4
	}
	for j, turn := range turns {
		if a.links[j].Bound >= 0 {
			l := turn.Linear()
			lengths := anim.Vec3{l.Column(0).Len(), l.Column(1).Len(), l.Column(2).Len()}
			v.axes += objection(lengths.Scale(1/size).Sub(anim.Vec3{1, 1, 1}).Len()/10) / 2
		}
	}
	return v
}

// turns returns the turn that the two figures imply for each link, and their
// usual scale, which is not 1 where the units differ.
func (a *alignment) turns() (turns []anim.Matrix, size float64) {
	turns = make([]anim.Matrix, len(a.links))
	var sizes []float64
	for j, link := range a.links {
		if link.Bound >= 0 {
			inverse, _ := a.placement.Mul(a.target.world[j]).Inverse()
			turns[j] = inverse.Mul(a.source.world[link.Bound])
			sizes = append(sizes, scaleOf(turns[j]))
		}
	}
	slices.Sort(sizes)
	switch size = sizes[len(sizes)/2]; {
	case math.Abs(size-1) < 1e-4 || !(size > 0) || math.IsInf(size, 0):
		size = 1
	case math.Abs(size*scaleOf(a.placement)-1) < 1e-4:
		size = 1 / scaleOf(a.placement)
	}
	return turns, size
}

// fitPlacement fits all marks, and then again those that fit best, in case
// some bones or parts were edited.
func (a *alignment) fitPlacement(turn bool) {
	origins, surfaces := a.marks()
	marks := append(origins, surfaces...)
	a.placement = fitSimilarity(marks, turn)
	for range 3 {
		slices.SortStableFunc(marks, func(x, y mark) int { return cmp.Compare(a.distance(x), a.distance(y)) })
		if len(marks) < 6 || a.distance(marks[len(marks)-1]) < 1e-5 {
			return
		}
		marks = marks[:len(marks)*3/4]
		a.placement = fitSimilarity(marks, turn)
	}
}

// placeByRoot reads the placement off the topmost paired joint, for each way in
// which its bone may be turned. That also finds a mirrored or stretched armature.
func (a *alignment) placeByRoot() {
	j := a.root
	inverse, _ := a.target.world[j].Inverse()
	if m := inverse.Linear(); !near(anim.Affine(m.Mul(m.Transpose()), anim.Vec3{}), anim.Identity(), 0.01, 1) {
		return // the joint's own scale would pass for the armature's
	}
	best, least := a.placement, math.Inf(1)
	for _, turn := range axisTurns {
		a.placement = a.source.world[a.links[j].Bound].Mul(anim.Affine(turn, anim.Vec3{})).Mul(inverse)
		// Where the model is symmetrical, the armature is likelier to stand upright.
		upright := agreement(a.placement.Linear(), noRotation) / scaleOf(a.placement)
		if against := a.vote().total() - upright/20; against < least {
			best, least = a.placement, against
		}
	}
	a.placement = best
}

// tidyPlacement takes the noise of fitting out of the placement.
func (a *alignment) tidyPlacement() {
	if _, ok := a.placement.Inverse(); !ok {
		a.placement = anim.Identity()
	}
	scale, move := scaleOf(a.placement), a.placement.Translation()
	if move.Len() < 1e-5*scale*a.target.size {
		move = anim.Vec3{}
	}
	// People type scales such as 0.01 and 2.5.
	digit := math.Pow(10, math.Floor(math.Log10(scale))-2)
	if round := math.Round(scale/digit) * digit; math.Abs(round/scale-1) < 1e-5 {
		scale = round
	}
	if tidy := similarity(nearestAxes(a.placement.Linear()), scale, move); near(a.placement, tidy, 1e-4, scale*a.target.size) {
		a.placement = tidy
	}
}

// isIdentity reports whether each joint is the source's of the same number, as it is.
func (a *alignment) isIdentity() bool {
	for j, link := range a.links {
		if link != (unrig.Link{Main: j, Bound: j, Turn: anim.Identity()}) {
			return false
		}
	}
	return a.placement == anim.Identity() && !a.foreign
}

// alignForeign takes the two rest poses for the same stance, and points each
// bone that has one child the same way in both.
func alignForeign(source, target *body, links []unrig.Link) *alignment {
	a := &alignment{source: source.pose(source.restPose()), target: target.pose(target.restPose()), links: links, foreign: true}
	origins, _ := a.marks()
	fitted := fitSimilarity(origins, true)
	a.placement = similarity(nearestAxes(fitted.Linear()), scaleOf(fitted), anim.Vec3{})
	a.tidyPlacement()
	turns, size := a.turns()
	children, only := make([]int, len(links)), make([]int, len(links))
	for j, joint := range target.skeleton.Joints {
		if p := joint.Parent; p >= 0 && links[j].Bound >= 0 {
			children[p], only[p] = children[p]+1, j
		}
	}
	for j, link := range links {
		if link.Bound < 0 {
			continue
		}
		rotation := unrig.NearestRotation(turns[j].Linear(), noRotation)
		if children[j] == 1 {
			t, s := a.target.direction(j, only[j]), a.source.direction(link.Bound, links[only[j]].Bound)
			rotation = unrig.NearestRotation(anim.Columns(t.Scale(s[0]), t.Scale(s[1]), t.Scale(s[2])), rotation)
		}
		if axes := nearestAxes(rotation); agreement(axes, rotation) > 3-1e-4 {
			rotation = axes
		}
		links[j].Turn = similarity(rotation, size, anim.Vec3{})
	}
	return a
}

// direction returns the way from a joint to another in the first one's space,
// or zero if they are in one place.
func (f *figure) direction(from, to int) anim.Vec3 {
	if f.origin(to).Sub(f.origin(from)).Len() < agreeShare*f.size {
		return anim.Vec3{}
	}
	inverse, _ := f.world[from].Inverse()
	return inverse.Apply(f.origin(to)).Unit()
}
