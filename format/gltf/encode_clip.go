package gltf

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/parallel"
	"github.com/animkit/animkit/internal/problem"
)

// channelCost is about the bytes of memory and JSON that a channel takes.
const channelCost = 300

// outClip is a clip with what is made of it.
type outClip struct {
	*anim.Clip
	model    *outModel
	joints   []jointSeries
	needs    []helperNeeds
	curves   []outCurve // in the order of their slots
	problems problem.List
}

// outSlot is one property of one node that a clip can drive.
type outSlot struct {
	node int
	path string
	rest []float32
	// pinned is set when every clip must drive the slot, moving or not.
	pinned bool
	// still is the sampler of the clips that leave the slot at rest.
	still *animationSampler
}

// outCurve is what a clip does to a slot that it does not leave at rest.
type outCurve struct {
	slot int
	outKeys
}

func (s *outSlot) restKeys() outKeys {
	width := len(s.rest)
	if s.path == pathWeights {
		width = 1
	}
	return outKeys{times: layoutTimes.array(make([]byte, 4)), values: layoutKeys(width).array(appendFloat32s(nil, s.rest...))}
}

// sampleClip records every whole frame. It runs beside other clips.
func (e *encoder) sampleClip(c *outClip) error {
	m := c.model
	count := len(m.joints)
	if c.Motion == nil || count == 0 {
		return nil
	}
	if c.NumJoints() > count {
		c.problems.Warnf("clip %q moves %d joints, but model %q has %d; the others are left out", c.Name, c.NumJoints(), m.Name, count)
	}
	r := poseRecorder{joints: make([]jointSeries, count), rest: m.rest, frames: c.Last() + 1}
	pose, before := make(anim.Pose, count), make(anim.Pose, count)
	for frame := range r.frames {
		c.Motion.Sample(float64(frame), m.Skeleton.Rest, pose)
		r.record(frame, pose, before)
		pose, before = before, pose
	}
	r.report(fmt.Sprintf("clip %q", c.Name), &c.problems)
	c.joints, c.needs = r.joints, m.helpersFor(r.joints)
	size := count * channelCost
	for j := range c.joints {
		size += c.joints[j].size()
	}
	return e.spend(size)
}

// makeCurves turns what was recorded into keys. It runs beside other clips.
func (e *encoder) makeCurves(c *outClip) error {
	m, step := c.model, e.opts.Interpolation == Step
	k := &keyMaker{fps: c.FPS}
	c.curves = make([]outCurve, 0, 2*len(c.joints))
	if c.joints != nil {
		m.nodeSeries(c.joints, e.opts.Scale, func(slot int, values series) {
			floor := 0.0
			if slot%slotsPerJoint == slotTranslation {
				floor = m.reach * keySlack / 8
			}
			if keys, moves := k.vectors(values, &m.slots[slot], floor, step); moves {
				c.curves = append(c.curves, outCurve{slot, keys})
			}
		})
	}
	for j := range c.joints {
		slot := j*slotsPerJoint + slotRotation
		if keys, moves := k.rotations(c.joints[j].rotation, &m.slots[slot], step); moves {
			c.curves = append(c.curves, outCurve{slot, keys})
		}
	}
	c.joints = nil
	if err := e.makeShapeCurves(c, k); err != nil {
		return err
	}
	if k.clean.replaced {
		c.problems.Warnf("clip %q leads to numbers that are not finite or far too large; neutral values take their place", c.Name)
	}
	slices.SortFunc(c.curves, func(a, b outCurve) int { return a.slot - b.slot })
	size := 0
	for _, curve := range c.curves {
		size += len(curve.times.data) + len(curve.values.data) + len(curve.values.places)
	}
	return e.spend(size)
}

func (e *encoder) addAnimations() error {
	e.spent.Store(0) // keys take the place of what was recorded
	if err := parallel.Each(len(e.clips), func(i int) error { return e.inTurn(e.clips[i], e.makeCurves) }); err != nil {
		return err
	}
	driven, curves := e.drivenSlots(), 0
	for _, c := range e.clips {
		curves += len(c.curves)
	}
	e.buffer.reserve(curves + len(e.clips))
	for i, name := range e.animationNames() {
		c := e.clips[i]
		if err := e.spend(len(driven[c.model]) * channelCost); err != nil {
			return err
		}
		e.problems = append(e.problems, c.problems...)
		e.addAnimation(c, name, driven[c.model])
	}
	return nil
}

// drivenSlots returns for each model the slots that any of its clips drives.
// All its clips drive them all, or switching clips would leave one behind.
func (e *encoder) drivenSlots() map[*outModel][]int {
	used := map[*outModel][]bool{}
	for _, c := range e.clips {
		if used[c.model] == nil {
			used[c.model] = make([]bool, len(c.model.slots))
		}
		flags := used[c.model]
		for _, curve := range c.curves {
			flags[curve.slot] = true
		}
	}
	driven := map[*outModel][]int{}
	for _, m := range e.models {
		flags, animated := used[m]
		for slot, flag := range flags {
			if flag || m.slots[slot].pinned {
				driven[m] = append(driven[m], slot)
			}
		}
		if animated && driven[m] == nil {
			driven[m] = []int{e.anySlot(m)}
		}
	}
	return driven
}

// anySlot returns a slot to hold still, since an animation needs a channel.
func (e *encoder) anySlot(m *outModel) int {
	if len(m.slots) == 0 {
		index := e.addSceneNode(cmp.Or(m.Name, "model"), node{})
		m.slots = []outSlot{{node: index, path: pathTranslation, rest: make([]float32, 3)}}
	}
	return 0
}

// animationNames gives later clips of one name a suffix, never one that is another's name.
func (e *encoder) animationNames() []string {
	var taken outNames
	names := make([]string, len(e.clips))
	for _, rename := range []bool{false, true} {
		for i, c := range e.clips {
			if names[i] == "" && (rename || taken.fits(c.Name, math.MaxInt)) {
				names[i] = taken.claim(cmp.Or(c.Name, "clip"), numberFromTwo, math.MaxInt)
			}
		}
	}
	return names
}

func (e *encoder) addAnimation(c *outClip, name string, slots []int) {
	m := c.model
	if !slices.ContainsFunc(c.curves, func(curve outCurve) bool { return curve.last == c.Last() }) && c.Last() > 0 {
		// A player takes a clip's length from its last key.
		if len(c.curves) == 0 {
			c.curves = []outCurve{{slots[0], m.slots[slots[0]].restKeys()}}
		}
		c.curves[0].outKeys = c.curves[0].holdUntil(c.Last(), c.FPS)
	}
	out := animation{
		Name: name, Extras: writeExtras(newClipExtras(c.Clip)),
		Channels: make([]channel, len(slots)), Samplers: make([]animationSampler, len(slots)),
	}
	for i, index := range slots {
		slot := &m.slots[index]
		out.Channels[i] = channel{Sampler: i, Target: channelTarget{&slot.node, slot.path}}
		if len(c.curves) > 0 && c.curves[0].slot == index {
			out.Samplers[i], c.curves = e.addSampler(c.curves[0].outKeys), c.curves[1:]
			continue
		}
		if slot.still == nil {
			slot.still = new(e.addSampler(slot.restKeys()))
		}
		out.Samplers[i] = *slot.still
	}
	e.doc.Animations = append(e.doc.Animations, out)
}

func (e *encoder) addSampler(keys outKeys) animationSampler {
	s := animationSampler{Input: e.buffer.accessor(keys.times), Output: e.buffer.accessor(keys.values)}
	if keys.step {
		s.Interpolation = keysStep
	}
	return s
}
