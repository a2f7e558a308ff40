package gltf

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// shapeReader samples morph weights and shown meshes on every whole frame.
type shapeReader struct {
	*sceneReader
	meshOf []int // for each node, or -1
	left   int
}

func (r *sceneReader) readShapes() error {
	s := shapeReader{r, slices.Repeat([]int{-1}, len(r.info)), limit.Records}
	for mesh, instance := range r.instances {
		s.meshOf[instance.node] = mesh
	}
	for i, clip := range r.clips {
		if !s.shapeClip(clip, &r.animations[i]) {
			return faultAt("animations", i, "with clip %q, the frames pass the limit of %d morph weights and shown meshes; export fewer or shorter clips", clip.Name, limit.Records)
		}
	}
	return nil
}

func (s *shapeReader) spend(count int) bool {
	s.left -= count
	return s.left >= 0
}

// shapeClip reports whether it stayed within the limit.
func (s *shapeReader) shapeClip(clip *anim.Clip, line *timeline) bool {
	curves := slices.DeleteFunc(slices.Clone(line.weights), func(c weightCurve) bool { return s.meshOf[c.node] < 0 })
	standing := s.standingWeights(curves)
	if len(curves)+len(standing)+len(line.switches) == 0 {
		return true
	}
	// A shape itself takes the room of two weights.
	frames := clip.Last() + 1
	if !s.spend(len(standing) + frames*(2+len(standing)+len(curves)/8+len(line.switches)/8)) {
		return false
	}
	clip.Shapes = make([]anim.Shape, frames)
	for frame := range clip.Shapes {
		shape, seconds := &clip.Shapes[frame], float64(frame)/clip.FPS
		shape.Weights = slices.Clone(standing)
		for i := range curves {
			before := len(shape.Weights)
			if shape.Weights = curves[i].sample(shape.Weights, seconds, s.meshOf[curves[i].node]); !s.spend(len(shape.Weights) - before) {
				return false
			}
		}
		if len(line.switches) > 0 {
			if shape.Shown = s.shownAt(line, seconds); !s.spend(1 + len(s.instances)/2) {
				return false
			}
		}
	}
	return true
}

// standingWeights returns the default weights of the meshes that other clips
// drive and this one does not.
func (s *shapeReader) standingWeights(curves []weightCurve) []anim.Weight {
	driven := make(map[int]bool, len(curves))
	for _, c := range curves {
		driven[s.meshOf[c.node]] = true
	}
	var weights []anim.Weight
	for mesh, instance := range s.instances {
		if !driven[mesh] {
			weights = append(weights, instance.standing...)
		}
	}
	return weights
}

func (s *shapeReader) shownAt(line *timeline, seconds float64) []int {
	hidden := make([]bool, len(s.instances))
	for mesh := range hidden {
		hidden[mesh] = s.model.Meshes[mesh].Hidden
	}
	for i := range line.switches {
		var t anim.Transform
		if mesh := s.meshOf[line.switches[i].node]; mesh >= 0 {
			line.switches[i].apply(seconds, 1, &t)
			hidden[mesh] = t.Scale == anim.Vec3{}
		}
	}
	shown := []int{}
	for mesh := range hidden {
		if !hidden[mesh] {
			shown = append(shown, mesh)
		}
	}
	return shown
}

// sample appends the weights that are not 0, in the order of their targets.
func (c *weightCurve) sample(out []anim.Weight, seconds float64, mesh int) []anim.Weight {
	first := len(out)
	terms, count := c.terms(seconds)
	for _, term := range terms[:count] {
		start := term.row * c.targets
		at, _ := slices.BinarySearchFunc(c.entries, start, func(e entry, place int) int { return e.place - place })
		for ; at < len(c.entries) && c.entries[at].place < start+c.targets; at++ {
			out = append(out, anim.Weight{Mesh: mesh, Target: c.entries[at].place - start, Amount: term.weight * float64(c.entries[at].value)})
		}
	}
	slices.SortStableFunc(out[first:], func(a, b anim.Weight) int { return a.Target - b.Target })
	merged := out[:first]
	for _, w := range out[first:] {
		if last := len(merged) - 1; last >= first && merged[last].Target == w.Target {
			merged[last].Amount += w.Amount
		} else {
			merged = append(merged, w)
		}
	}
	return merged
}

// defaultWeights returns those of a node's mesh that are not 0.
func (r *sceneReader) defaultWeights(node, mesh int) ([]anim.Weight, error) {
	n := &r.doc.Nodes[node]
	amounts, targets := n.Weights, r.doc.Meshes[*n.Mesh].numTargets()
	if amounts == nil {
		amounts = r.doc.Meshes[*n.Mesh].Weights
	}
	var weights []anim.Weight
	for target, amount := range amounts[:min(len(amounts), targets)] {
		if !isFinite(amount) {
			return nil, fmt.Errorf("its morph weight %d is too large", target)
		}
		if amount != 0 {
			weights = append(weights, anim.Weight{Mesh: mesh, Target: target, Amount: amount})
		}
	}
	return weights, nil
}
