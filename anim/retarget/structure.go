package retarget

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/lazy"
)

const (
	// placeShare is the part of the model's size within which two joints stand in one place.
	placeShare = 0.01
	// mostSiblings bounds the joints that are compared each with each.
	mostSiblings = 128
)

var helperName = lazy.Regexp(`\.(scale|offset)(\.\d{3,})?$`)

// tree is a skeleton without its helpers. The last entry of each slice is for
// the world, whose children are the roots.
type tree struct {
	children [][]int
	shape    []int // equal for joints whose subtrees have the same form
}

// newTree hands the children of a joint that is skipped to its parent.
func newTree(b *body, skipped []bool, shapes map[string]int) tree {
	n := len(b.order)
	t, above := tree{make([][]int, n+1), make([]int, n+1)}, make([]int, n)
	for _, j := range b.order {
		above[j] = n
		if p := b.skeleton.Joints[j].Parent; p >= 0 && skipped[p] {
			above[j] = above[p]
		} else if p >= 0 {
			above[j] = p
		}
		if !skipped[j] {
			t.children[above[j]] = append(t.children[above[j]], j)
		}
	}
	for _, j := range slices.Backward(append([]int{n}, b.order...)) {
		var below []int
		for _, child := range t.children[j] {
			below = append(below, t.shape[child])
		}
		slices.Sort(below)
		key := fmt.Sprint(below)
		if _, known := shapes[key]; !known {
			shapes[key] = len(shapes)
		}
		t.shape[j] = shapes[key]
	}
	return t
}

// search pairs joints from the roots down, by their places and the forms of their subtrees.
type search struct {
	*pairing
	from, to tree
	helpers  []bool
	// views is the ways in which the source may show the target.
	views []alignment
}

// byStructure finds the helpers, and pairs the joints that names did not.
func (p *pairing) byStructure() {
	s := &search{pairing: p, helpers: p.namedHelpers()}
	var figures []*figure
	if slices.Contains(p.partner, -1) {
		figures = append(p.target.editorFigures(), p.target.bind)
	}
	// The joints that one round pairs show how the armature is turned to the next.
	for range 2 {
		shapes := map[string]int{}
		s.from, s.to = newTree(p.source, s.helpers, shapes), newTree(p.target, make([]bool, len(p.partner)), shapes)
		s.views = s.viewsOf(figures)
		// The target's roots may lie below other nodes. Of several in one place, a root is taken.
		roots := s.to.children[len(p.partner)]
		s.pairAmong(s.unclaimed(), roots)
		s.pairAmong(s.from.children[len(p.taken)], roots)
		for _, j := range p.target.order {
			if k := p.partner[j]; k >= 0 {
				s.pairAmong(s.from.children[k], s.to.children[j])
				s.findHelper(k, j)
			}
		}
	}
}

// namedHelpers finds the nodes that an export adds to a joint.
func (p *pairing) namedHelpers() []bool {
	joints, helpers := p.source.skeleton.Joints, make([]bool, len(p.taken))
	for k, joint := range joints {
		role, parent := helperName().FindStringSubmatch(joint.Name), joint.Parent
		scales := role != nil && role[1] == "scale" || parent >= 0 && plainName(joint.Name) == plainName(joints[parent].Name)+"scale"
		switch {
		case p.taken[k]:
		case scales && parent >= 0 && p.helper[parent] < 0:
			helpers[k], p.taken[k], p.helper[parent] = true, true, k
		case role != nil && role[1] == "offset":
			helpers[k], p.taken[k] = true, true
		}
	}
	return helpers
}

// findHelper knows a scale helper that has lost its name: it lies in its
// joint's place, and has the vertices that the joint should have.
func (s *search) findHelper(k, j int) {
	likely := len(s.target.own[j]) > 0 || slices.ContainsFunc(s.to.children[j], s.target.skeleton.Detached)
	if s.helper[k] >= 0 || len(s.source.own[k]) > 0 || !likely {
		return
	}
	found := slices.DeleteFunc(slices.Clone(s.from.children[k]), func(child int) bool {
		apart := s.source.bind.origin(child).Sub(s.source.bind.origin(k)).Len() > 1e-5*s.source.bind.size
		return apart || s.taken[child] || s.source.skeleton.Joints[child].Parent != k || (len(s.source.own[child]) > 0) != (len(s.target.own[j]) > 0)
	})
	if len(found) == 1 && s.source.skeleton.Rule == anim.Inherit {
		s.helper[k], s.helpers[found[0]], s.taken[found[0]] = found[0], true, true
		s.pairAmong(s.from.children[found[0]], s.to.children[j])
	}
}

// viewsOf places each figure as it is, and so that it covers the source.
func (s *search) viewsOf(figures []*figure) []alignment {
	var views []alignment
	for _, f := range figures {
		var marks []mark
		for j, k := range s.partner {
			if k >= 0 {
				marks = append(marks, mark{target: f.origin(j), source: s.source.bind.origin(k)})
			}
		}
		placements := []anim.Matrix{anim.Identity(), cover(f.origins(), s.source.bind.origins())}
		if len(f.points) > 0 && len(s.source.bind.points) > 0 {
			placements = append(placements, cover(f.points, s.source.bind.points))
		}
		if len(marks) >= 2 {
			placements = append(placements, fitSimilarity(marks, true))
		}
		for _, placement := range placements {
			views = append(views, alignment{source: s.source.bind, target: f, placement: placement})
		}
	}
	return views
}

// cover returns the move and the scale that take the box around one set of points to that around another.
func cover(target, source []anim.Vec3) anim.Matrix {
	a, b := anim.Bounds(target)
	c, d := anim.Bounds(source)
	return fitSimilarity([]mark{{a.Lerp(b, 0.5), c.Lerp(d, 0.5), b.Sub(a).Len(), d.Sub(c).Len()}}, false)
}

// unclaimed lists the source's joints that have no partner above them, from the top down.
func (s *search) unclaimed() []int {
	list := slices.Clone(s.from.children[len(s.taken)])
	for i := 0; i < len(list) && len(list) < mostSiblings; i++ {
		if !s.taken[list[i]] && len(list)+len(s.from.children[list[i]]) <= mostSiblings {
			list = append(list, s.from.children[list[i]]...)
		}
	}
	return list
}

// The things that two joints can have in common.
const (
	samePlace = 1 << iota
	sameForm
	sameSurface
)

func (s *search) compare(k, j int) (common int) {
	if s.from.shape[k] == s.to.shape[j] {
		common |= sameForm
	}
	surface := s.source.bind.parts[k]
	if s.helper[k] >= 0 {
		surface = s.source.bind.parts[s.helper[k]]
	}
	for i := range s.views {
		view := &s.views[i]
		if view.distance(mark{target: view.target.origin(j), source: view.source.origin(k)}) < placeShare {
			own := view.target.parts[j]
			if common |= samePlace; own.area == 0 && surface.area == 0 || own.area > 0 && surface.area > 0 &&
				view.distance(mark{own.centre, surface.centre, own.radius, surface.radius}) < placeShare/10 {
				return common | sameSurface
			}
		}
	}
	return common
}

// pairAmong pairs free joints that have something in common with each other and
// with no third, asking for less and less.
func (s *search) pairAmong(sources, targets []int) {
	sources = slices.DeleteFunc(slices.Clone(sources), func(k int) bool { return s.taken[k] })
	targets = slices.DeleteFunc(slices.Clone(targets), func(j int) bool { return s.partner[j] >= 0 })
	if len(sources) > mostSiblings || len(targets) > mostSiblings {
		return
	}
	common := make([]int, 0, len(sources)*len(targets))
	for _, k := range sources {
		for _, j := range targets {
			common = append(common, s.compare(k, j))
		}
	}
	demands := []int{samePlace | sameForm | sameSurface, samePlace | sameForm, samePlace | sameSurface, samePlace}
	// Form alone would take a hat for the hair, unless the whole skeletons are alike.
	if s.from.shape[len(s.taken)] == s.to.shape[len(s.partner)] {
		demands = append(demands, sameForm)
	}
	for _, demand := range demands {
		var fits []int
		rows, columns := make([]int, len(sources)), make([]int, len(targets))
		for at, has := range common {
			if row, column := at/len(targets), at%len(targets); has&demand == demand && !s.taken[sources[row]] && s.partner[targets[column]] < 0 {
				rows[row], columns[column], fits = rows[row]+1, columns[column]+1, append(fits, at)
			}
		}
		for _, at := range fits {
			if row, column := at/len(targets), at%len(targets); rows[row] == 1 && columns[column] == 1 {
				s.join(sources[row], targets[column])
			}
		}
	}
}
