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
	"cmp"
	"fmt"
	"math"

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
	if m.Skeleton.Rule == anim.Inherit {
		return nil
	}
	needs := make([]helperNeeds, len(joints))
	scales, leaks := make([]series, len(joints)), make([]series, len(joints))
	chained := m.Skeleton.Rule == anim.Softimage
	for _, j := range m.order {
		if !m.joints[j].carries {
			continue
		}
		scales[j], leaks[j] = joints[j].scale, joints[j].leak
		if p := m.Skeleton.Joints[j].Parent; chained && p >= 0 {
			scales[j], leaks[j] = scales[j].times(scales[p]), leaks[j].times(leaks[p])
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

// nameJoints comes before all other naming, and keeps every name that it can
// before it changes any: the way back from an editor goes by these names.
func (e *encoder) nameJoints() {
	for _, rename := range []bool{false, true} {
		for _, m := range e.models {
			for j, joint := range m.Skeleton.Joints {
				room := longestName
				if m.split(j) || m.hasOffset(j) {
					room -= len("." + roleOffset)
				}
				if m.joints[j].name == "" && (rename || e.names.fits(joint.Name, room)) {
					m.joints[j].name = e.names.claim(cmp.Or(joint.Name, fmt.Sprint("joint", j)), numberLikeBlender, room)
				}
			}
		}
	}
}

// addNode makes a node with a name that is unique already.
func (e *encoder) addNode(n node) int {
	e.doc.Nodes = append(e.doc.Nodes, n)
	return len(e.doc.Nodes) - 1
}

// addSceneNode makes a node that has no parent.
func (e *encoder) addSceneNode(name string, n node) int {
	n.Name = e.names.claim(name, numberLikeBlender, longestName)
	index := e.addNode(n)
	e.doc.Scenes[0].Nodes = append(e.doc.Scenes[0].Nodes, index)
	return index
}

func (e *encoder) adopt(parent, child int) {
	e.doc.Nodes[parent].Children = append(e.doc.Nodes[parent].Children, child)
}

// addJoints makes a model's joints and its skin. Their common root, which glTF
// asks for, is the armature in Blender.
func (e *encoder) addJoints(m *outModel) {
	s := &m.Skeleton
	if len(s.Joints) == 0 {
		return
	}
	members, owners := e.addJointNodes(m)
	root := e.addSceneNode(cmp.Or(m.Name, "skeleton"), node{})
	for j, joint := range s.Joints {
		switch {
		case joint.Parent < 0:
			e.adopt(root, m.joints[j].front)
		case s.Detached(j):
			e.adopt(m.joints[joint.Parent].main, m.joints[j].front)
		default:
			e.adopt(m.joints[joint.Parent].bound, m.joints[j].front)
		}
	}
	e.poseAtRest(m)
	m.skin = len(e.doc.Skins)
	e.doc.Skins = append(e.doc.Skins, skin{
		Name: m.Name, Joints: members, InverseBindMatrices: new(e.addInverseBinds(m, owners)),
		Extras: writeExtras(skinExtras{Rule: s.Rule.String()}),
	})
}

// addJointNodes returns the nodes in the skin's order, and the joint of each.
func (e *encoder) addJointNodes(m *outModel) (members, owners []int) {
	add := func(name string, extras nodeExtras) int {
		index := e.addNode(node{Name: name, Extras: writeExtras(extras)})
		members, owners = append(members, index), append(owners, extras.Joint)
		return index
	}
	for j, joint := range m.Skeleton.Joints {
		out := &m.joints[j]
		out.main = add(out.name, nodeExtras{j, roleJoint, looseBool(joint.Compensate), looseBool(joint.Billboard)})
		out.front, out.bound, out.boundInSkin = out.main, out.main, j
	}
	for j := range m.joints {
		out := &m.joints[j]
		helper := func(role string) int {
			return add(e.names.claim(out.name+"."+role, numberLikeBlender, longestName), nodeExtras{Joint: j, Role: role})
		}
		if m.split(j) {
			out.boundInSkin = len(members)
			out.bound = helper(roleScale)
			e.adopt(out.main, out.bound)
		}
		if m.hasOffset(j) {
			out.front = helper(roleOffset)
			e.adopt(out.front, out.main)
		}
	}
	return members, owners
}

// poseAtRest gives the joints' nodes their values, and makes the slots.
func (e *encoder) poseAtRest(m *outModel) {
	m.slots = make([]outSlot, len(m.joints)*slotsPerJoint)
	for j, joint := range m.joints {
		q := m.rest[j].rotation[0]
		m.slots[j*slotsPerJoint+slotRotation] = outSlot{node: joint.main, path: pathRotation, rest: q[:]}
		if q != (quat32{3: 1}) {
			e.doc.Nodes[joint.main].Rotation = &[4]float64{float64(q[0]), float64(q[1]), float64(q[2]), float64(q[3])}
		}
	}
	var clean sanitizer
	m.nodeSeries(m.rest, e.opts.Scale, func(slot int, values series) {
		joint, part := m.joints[slot/slotsPerJoint], slot%slotsPerJoint
		index := [...]int{slotTranslation: joint.front, slotScale: joint.main, slotHelperScale: joint.bound, slotOffsetScale: joint.front}[part]
		path, neutral, field := pathScale, 1.0, &e.doc.Nodes[index].Scale
		if part == slotTranslation {
			path, neutral, field = pathTranslation, 0, &e.doc.Nodes[index].Translation
		}
		v := clean.vector(values[0], neutral).Point()
		m.slots[slot] = outSlot{node: index, path: path, rest: v[:]}
		if v.Vec3() != unitScale.Scale(neutral) {
			*field = new([3]float64(v.Vec3()))
		}
	})
	if clean.replaced {
		e.problems.Warnf("the rest pose of model %q scales to numbers that are far too large; neutral values take their place", m.Name)
	}
}

// addInverseBinds gives a helper the matrix of its joint, so that editors put both bones in one place.
func (e *encoder) addInverseBinds(m *outModel, owners []int) int {
	data, warned := make([]byte, 0, 64*len(owners)), false
	for _, j := range owners {
		var clean sanitizer
		bind := m.Skeleton.Joints[j].InverseBind
		for i := range bind {
			if i%4 == 3 {
				bind[i] *= e.opts.Scale
			}
			clean.number(bind[i], 0)
		}
		if clean.replaced {
			if bind = anim.Identity(); !warned {
				e.problems.Warnf("model %q has inverse bind matrices that are not finite or far too large, first in joint %d; the identity takes their place", m.Name, j)
			}
			warned = true
		}
		for column := range 4 {
			data = appendFloat32s(data, float32(bind[column]), float32(bind[4+column]), float32(bind[8+column]), float32(column/3))
		}
	}
	return e.buffer.accessor(layoutKeys(16).array(data))
}
