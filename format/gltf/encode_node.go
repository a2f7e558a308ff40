package gltf

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// bindSlack is how far a bind pose may be from the rest pose and count as the
// same: in radians, and as a share of the longest bone.
const bindSlack = 2e-4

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
	m.pinUnboundSlots(e.opts.Scale)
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
		m.slots[j*slotsPerJoint+slotOffsetRotation] = outSlot{node: joint.front, path: pathRotation, rest: []float32{0, 0, 0, 1}}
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

// pinUnboundSlots marks the slots whose value at rest is not that of the bind
// pose. When Blender changes clips, it puts what has no key into the bind pose,
// at a scale of 1.
func (m *outModel) pinUnboundSlots(unit float64) {
	for j, joint := range m.Skeleton.Joints {
		slots := m.slots[j*slotsPerJoint:]
		bind, _ := joint.InverseBind.Inverse()
		if joint.Parent >= 0 {
			bind = m.Skeleton.Joints[joint.Parent].InverseBind.Mul(bind)
		}
		moved := bind.Translation().Scale(unit).Sub(anim.Point(slots[slotTranslation].rest).Vec3())
		slots[slotTranslation].pinned = !(moved.Len() <= m.reach*bindSlack)
		turned := m.hasOffset(j)
		for i, cell := range bind.Linear() {
			turned = turned || !(math.Abs(cell-m.Skeleton.Rest[j].Rotation[i]) <= bindSlack)
		}
		slots[slotRotation].pinned, slots[slotOffsetRotation].pinned = turned, m.hasOffset(j)
		for _, slot := range []int{slotScale, slotHelperScale, slotOffsetScale} {
			slots[slot].pinned = slices.ContainsFunc(slots[slot].rest, func(v float32) bool { return v != 1 })
		}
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
	return e.buffer.accessor(layoutMatrices.array(data))
}
