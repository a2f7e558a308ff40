package gltf

// A glTF node passes its whole scale on and cannot shear, but a detached joint
// is only moved by its parent's scale. So a joint is up to three nodes:
//
//	arm.offset       translation, and the scale that leaks from the parent
//	  arm            rotation
//	    arm.scale    scale; has the vertices and the children that inherit
//	    hand         a detached child, its translation scaled by arm's scale
//
// A scale that is the same on all axes passes through any rotation, so it needs
// no helper: the child's own scale takes it on, or undoes it.

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

// outModel is a model with what is made of it.
type outModel struct {
	*anim.Model
	order  []int
	rest   []jointSeries
	joints []outJoint
	reach  float64 // the longest translation at rest
	skin   int
	meshes []outMesh
	// slots has slotsPerJoint entries for each joint, then those of the meshes.
	slots []outSlot
}

type outJoint struct {
	name    string
	carries bool // it has a detached child
	needs   helperNeeds
	// front is the node that is the parent's child, and bound the one that has
	// the vertices. Both are main where there is no helper.
	front, main, bound int
	boundInSkin        int
}

// helperNeeds says which helpers the scale of a joint calls for.
type helperNeeds uint8

const (
	needsScaleNode helperNeeds = 1 << iota
	needsChildOffsets
)

// The things that can move in a joint's nodes.
const (
	slotTranslation = iota
	slotRotation
	slotScale
	slotHelperScale
	slotOffsetScale
	slotOffsetRotation
	slotsPerJoint
)

func (m *outModel) split(joint int) bool { return m.joints[joint].needs&needsScaleNode != 0 }

func (m *outModel) hasOffset(joint int) bool {
	return m.Skeleton.Detached(joint) && m.joints[m.Skeleton.Joints[joint].Parent].needs&needsChildOffsets != 0
}

func (m *outModel) require(needs []helperNeeds) {
	for j, need := range needs {
		m.joints[j].needs |= need
	}
}

func (e *encoder) prepareRig(m *outModel) (err error) {
	s := &m.Skeleton
	if m.order, err = s.Order(); err != nil {
		return err
	}
	m.joints = make([]outJoint, len(s.Joints))
	for j, joint := range s.Joints {
		if s.Detached(j) {
			m.joints[joint.Parent].carries = true
		}
	}
	r := poseRecorder{joints: make([]jointSeries, len(s.Joints)), frames: 1}
	r.record(0, s.Rest, s.Rest)
	r.report(fmt.Sprintf("model %q", m.Name), &e.problems)
	m.rest = r.joints
	for _, joint := range m.rest {
		m.reach = max(m.reach, joint.translation[0].Len()*e.opts.Scale)
	}
	m.require(m.helpersFor(m.rest))
	return nil
}

func (r *poseRecorder) report(owner string, problems *problem.List) {
	place := func(at *[2]int) string {
		if r.rest == nil {
			return fmt.Sprintf("joint %d at rest", at[0])
		}
		return fmt.Sprintf("joint %d on frame %d", at[0], at[1])
	}
	if r.replaced != nil {
		problems.Warnf("%s has numbers that are not finite or far too large, first in %s; neutral values take their place", owner, place(r.replaced))
	}
	if r.sheared != nil {
		problems.Warnf("%s has rotation matrices with shear, which glTF cannot hold, first in %s; they are straightened", owner, place(r.sheared))
	}
}

// helpersFor returns what each joint needs to show a clip or the rest pose.
func (m *outModel) helpersFor(joints []jointSeries) []helperNeeds {
	needs := make([]helperNeeds, len(joints))
	scales, leaks := make([]series, len(joints)), make([]series, len(joints))
	chained := m.Skeleton.Rule == anim.Softimage
	for _, j := range m.order {
		scales[j], leaks[j] = joints[j].scale, joints[j].leak
		if p := m.Skeleton.Joints[j].Parent; chained && p >= 0 {
			scales[j], leaks[j] = scales[j].times(scales[p]), leaks[j].times(leaks[p])
		}
		// Blender takes each bone's matrix apart on export, and a flat one has lost its rotation.
		if slices.ContainsFunc(scales[j], flattens) {
			needs[j] |= needsScaleNode
		}
		if !m.joints[j].carries {
			continue
		}
		if !scales[j].uniform(scaleSlack) || !chained && !undoable(scales[j], m.rest[j].scale[0][0]) {
			needs[j] |= needsScaleNode
		}
		if !leaks[j].uniform(2 * leakSlack) {
			needs[j] |= needsChildOffsets
		}
	}
	return needs
}

func flattens(scale anim.Vec3) bool { return scale != anim.Vec3{} && slices.Contains(scale[:], 0) }

// undoable reports whether a child can undo a uniform scale with its inverse.
// Players blend the two separately, between keys and between clips, so the
// scale must change slowly and stay near that at rest.
func undoable(scale series, rest float64) bool {
	within := func(v, factor float64) bool { return v >= 1/factor && v <= factor }
	for frame, v := range scale {
		if !within(v[0]/rest, 2) || frame > 0 && !within(v[0]/scale[frame-1][0], 1.05) {
			return false
		}
	}
	return within(math.Abs(rest), 1e3)
}

// nodeSeries gives emit the translation and the scales of each joint's nodes, by slot.
func (m *outModel) nodeSeries(joints []jointSeries, unit float64, emit func(slot int, values series)) {
	// pending is the scale that a joint's main node has not applied before its own.
	pending, leaks := make([]series, len(joints)), make([]series, len(joints))
	units := series{{unit, unit, unit}}
	for _, j := range m.order {
		translation, carried := joints[j].translation.times(units), unitSeries
		pending[j], leaks[j] = joints[j].scale, joints[j].leak
		if m.Skeleton.Detached(j) {
			p := m.Skeleton.Joints[j].Parent
			carried = leaks[p]
			if m.split(p) {
				translation = translation.times(pending[p])
			}
			if m.Skeleton.Rule == anim.Softimage {
				translation, leaks[j] = translation.times(leaks[p]), leaks[j].times(leaks[p])
				if m.split(p) {
					pending[j] = pending[j].times(pending[p])
				}
			} else if !m.split(p) {
				carried = carried.times(pending[p].each(reciprocal))
			}
		}
		slot := j * slotsPerJoint
		emit(slot+slotTranslation, translation)
		if m.hasOffset(j) {
			emit(slot+slotOffsetScale, carried)
			carried = unitSeries
		}
		scale := carried.each(evenOut).times(joints[j].stretch)
		if m.split(j) {
			emit(slot+slotHelperScale, pending[j])
		} else {
			scale = scale.times(pending[j])
		}
		emit(slot+slotScale, scale)
	}
}

func reciprocal(v anim.Vec3) anim.Vec3 { return anim.Vec3{1 / v[0], 1 / v[1], 1 / v[2]} }

func evenOut(v anim.Vec3) anim.Vec3 {
	return unitScale.Scale((max(v[0], v[1], v[2]) + min(v[0], v[1], v[2])) / 2)
}
