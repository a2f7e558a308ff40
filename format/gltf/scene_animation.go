package gltf

import (
	"errors"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
)

// timeline is one animation with its keys read and checked.
type timeline struct {
	seconds  float64
	curves   []nodeCurve
	switches []nodeCurve // the scales that show and hide meshes
	weights  []weightCurve
}

// weightCurve drives the morph weights of one node. Its values are rows of one
// weight for each target, of which only those that are not 0 are kept.
type weightCurve struct {
	keyTimes
	node, targets int
	entries       []entry
}

// valueFacts sums up a curve's values. All but constant are for scales.
type valueFacts struct {
	constant bool
	uneven   bool
	binary   bool // each is 0 or 1, on all axes
	zero     bool // one is 0
}

// curveReader looks through each accessor once, however many channels share it.
type curveReader struct {
	*sceneReader
	timesChecked []bool
	facts        []*valueFacts
	entries      map[int][]entry
	// driven holds, for each node and path, the last animation to drive it, plus 1.
	driven [][4]int
}

var channelPaths = []string{pathTranslation, pathRotation, pathScale, pathWeights}

func (r *sceneReader) readAnimations() error {
	n := len(r.doc.Accessors)
	c := curveReader{r, make([]bool, n), make([]*valueFacts, n), map[int][]entry{}, make([][4]int, len(r.info))}
	r.animations = make([]timeline, len(r.doc.Animations))
	for i := range r.animations {
		a, skipped := &r.doc.Animations[i], 0
		r.animations[i].curves = make([]nodeCurve, 0, min(len(a.Channels), 3*len(r.info)))
		for k := range a.Channels {
			used, err := c.readChannel(i, &a.Channels[k])
			if _, named := errors.AsType[*anim.TextError](err); named {
				return err
			} else if err != nil {
				return faultAt(fmt.Sprintf("animations[%d].channels", i), k, "%v", err)
			}
			if !used {
				skipped++
			}
		}
		if skipped > 0 {
			r.problems.Warnf("left out %d channels of animation %q that repeat another, or drive something other than a node's place or morph weights", skipped, a.Name)
		}
	}
	r.studyCurves()
	return nil
}

func (c *curveReader) readChannel(index int, ch *channel) (used bool, err error) {
	a, line := &c.doc.Animations[index], &c.animations[index]
	if ch.Sampler < 0 || ch.Sampler >= len(a.Samplers) {
		return false, fmt.Errorf("there is no sampler %d; the animation has %d", ch.Sampler, len(a.Samplers))
	}
	path := slices.Index(channelPaths, ch.Target.Path)
	if ch.Target.Node == nil || path < 0 {
		return false, nil
	}
	node, s := *ch.Target.Node, &a.Samplers[ch.Sampler]
	if err := checkIndex(c.doc.Nodes, node, "node"); err != nil || c.driven[node][path] == index+1 {
		return false, err
	}
	c.driven[node][path] = index + 1
	keys, err := c.readTimes(s)
	if err != nil {
		return false, err
	}
	line.seconds = max(line.seconds, float64(keys.times[len(keys.times)-1]))
	if ch.Target.Path == pathWeights {
		return c.readWeights(line, weightCurve{keyTimes: keys, node: node}, s.Output)
	}
	curve := nodeCurve{keyTimes: keys, node: node, path: channelPaths[path]}
	err = c.readValues(&curve, s.Output)
	line.curves = append(line.curves, curve)
	return true, err
}

func (c *curveReader) readTimes(s *animationSampler) (keys keyTimes, err error) {
	keys.step, keys.cubic = s.Interpolation == keysStep, s.Interpolation == keysCubic
	if !keys.step && !keys.cubic && s.Interpolation != "" && s.Interpolation != keysLinear {
		return keys, fmt.Errorf("%.20q is no interpolation of glTF", s.Interpolation)
	}
	if keys.times, err = c.data.floats(s.Input, typeScalar); err != nil || c.timesChecked[s.Input] {
		return keys, err
	}
	c.timesChecked[s.Input] = true
	switch {
	case len(keys.times) == 0:
		err = errors.New("it has no keys")
	case !isFinite(keys.times...):
		err = errNotFinite
	case !slices.IsSorted(keys.times):
		err = errors.New("its key times are not in order")
	}
	return keys, placed("accessors", s.Input, err)
}

func (k *keyTimes) rows() int {
	if k.cubic {
		return 3 * len(k.times)
	}
	return len(k.times)
}

func (c *curveReader) readValues(curve *nodeCurve, index int) (err error) {
	kind := typeVec3
	if curve.path == pathRotation {
		kind = typeVec4
	}
	if curve.values, err = c.data.floats(index, kind); err != nil {
		return err
	}
	width := widthOfType(kind)
	if len(curve.values) != width*curve.rows() {
		return fmt.Errorf("its %d keys need %d values, but it has %d", len(curve.times), curve.rows(), len(curve.values)/width)
	}
	if c.facts[index] == nil {
		if !isFinite(curve.values...) {
			return placed("accessors", index, errNotFinite)
		}
		c.facts[index] = factsOf(curve.values, width)
	}
	// The tangents of a cubic curve are among its values.
	curve.facts = *c.facts[index]
	curve.facts.constant = curve.facts.constant && !curve.cubic
	return nil
}

func factsOf(values []float32, width int) *valueFacts {
	facts := &valueFacts{constant: slices.Equal(values[width:], values[:len(values)-width]), binary: true}
	for at := 0; width == 3 && at < len(values) && !facts.uneven; at += 3 {
		scale := anim.Point(values[at:]).Vec3()
		zero := scale == anim.Vec3{}
		facts.uneven, facts.zero = isUneven(scale), facts.zero || zero
		facts.binary = facts.binary && (zero || isUnit(scale))
	}
	return facts
}

func (c *curveReader) readWeights(line *timeline, curve weightCurve, index int) (used bool, err error) {
	if mesh := c.doc.Nodes[curve.node].Mesh; mesh != nil {
		curve.targets = c.doc.Meshes[*mesh].numTargets()
	}
	if curve.targets == 0 {
		return false, nil
	}
	var done bool
	if curve.entries, done = c.entries[index]; !done {
		if curve.entries, err = c.data.nonzero(index); err != nil {
			return false, err
		}
		c.entries[index] = curve.entries
	}
	if count := c.doc.Accessors[index].Count; count != curve.rows()*curve.targets {
		return false, fmt.Errorf("its %d keys of %d morph targets need %d weights, but it has %d", len(curve.times), curve.targets, curve.rows()*curve.targets, count)
	}
	c.info[curve.node].weighted = true
	line.weights = append(line.weights, curve)
	return true, nil
}
