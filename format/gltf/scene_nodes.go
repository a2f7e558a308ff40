package gltf

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/unrig"
)

// nodeInfo is what the whole file says about one node.
type nodeInfo struct {
	present bool // it is in the scene that the file opens with
	moves   bool // some animation takes it from its rest values
	uneven  bool // its scale is ever different on different axes
	// blinks is set for a mesh whose scale does nothing but show and hide it.
	// That scale is then no part of its transform.
	blinks, hidden bool
	weighted       bool // some animation drives its morph weights
	joint          int  // in the model, or -1
	// carrier is the joint that the node is fixed to, or -1 for the world, and
	// offset its place in that joint's space.
	carrier int
	offset  anim.Matrix
}

// readNodes checks that the nodes are a forest, and reads their rest values.
func (r *sceneReader) readNodes() error {
	nodes := r.doc.Nodes
	if len(nodes) > limit.Joints {
		return &anim.TextError{Field: "nodes", Reason: fmt.Sprintf("there are %d; the limit is %d", len(nodes), limit.Joints)}
	}
	r.tree = anim.Skeleton{Joints: make([]anim.Joint, len(nodes)), Rest: make(anim.Pose, len(nodes))}
	r.info = make([]nodeInfo, len(nodes))
	for i := range nodes {
		r.tree.Joints[i] = anim.Joint{Name: nodes[i].Name, Parent: -1}
	}
	for i := range nodes {
		if err := r.readNode(i); err != nil {
			return placed("nodes", i, err)
		}
	}
	var err error
	if r.order, err = r.tree.Order(); err != nil {
		return &anim.TextError{Field: "nodes", Reason: strings.Replace(err.Error(), "joint", "node", 1)}
	}
	return r.markPresent()
}

func (r *sceneReader) readNode(i int) (err error) {
	n := &r.doc.Nodes[i]
	for _, child := range n.Children {
		if err := checkIndex(r.doc.Nodes, child, "node"); err != nil {
			return err
		}
		if other := r.tree.Joints[child].Parent; other >= 0 && other != i {
			return fmt.Errorf("its child %d is also a child of node %d", child, other)
		}
		r.tree.Joints[child].Parent = i
	}
	if n.Mesh != nil {
		err = checkIndex(r.doc.Meshes, *n.Mesh, "mesh")
	}
	if n.Skin != nil && err == nil {
		err = checkIndex(r.doc.Skins, *n.Skin, "skin")
	}
	t := n.transform()
	t.Translation = t.Translation.Scale(r.unit)
	if err == nil && (!isFinite(t.Translation[:]...) || !isFinite(t.Scale[:]...)) {
		err = errors.New("its translation or scale is too large for a 32-bit float")
	}
	r.tree.Rest[i], r.info[i] = t, nodeInfo{joint: -1, uneven: isUneven(t.Scale)}
	return err
}

func (n *node) transform() anim.Transform {
	t := anim.Neutral()
	if n.Matrix != nil {
		m := matrixByColumns(n.Matrix[:])
		t.Translation = m.Translation()
		t.Rotation, t.Scale = unrig.Split(m.Linear(), t.Rotation, t.Scale)
		return t
	}
	if n.Translation != nil {
		t.Translation = *n.Translation
	}
	if n.Rotation != nil {
		t.Rotation = anim.Quat(*n.Rotation).Unit().Mat3()
	}
	if n.Scale != nil {
		t.Scale = *n.Scale
	}
	return t
}

func matrixByColumns[T float32 | float64](cells []T) (m anim.Matrix) {
	for i := range m {
		m[i] = float64(cells[i%4*4+i/4])
	}
	return m
}

func isUneven(scale anim.Vec3) bool {
	x, y, z := math.Abs(scale[0]), math.Abs(scale[1]), math.Abs(scale[2])
	return max(x, y, z)-min(x, y, z) > 1e-5*max(x, y, z)
}

// markPresent finds the nodes of the default scene, and takes the model's name
// from it. A file with no scene shows all its nodes.
func (r *sceneReader) markPresent() error {
	roots := r.order
	if scenes := r.doc.Scenes; len(scenes) > 0 {
		index := 0
		if r.doc.Scene != nil {
			index = *r.doc.Scene
		}
		if err := checkIndex(scenes, index, "scene"); err != nil {
			return &anim.TextError{Field: "scene", Reason: err.Error()}
		}
		roots = scenes[index].Nodes
		for _, root := range roots {
			if err := checkIndex(r.doc.Nodes, root, "node"); err != nil {
				return placed("scenes", index, err)
			}
		}
	}
	for _, root := range roots {
		r.info[root].present = true
	}
	for _, i := range r.order {
		if p := r.tree.Joints[i].Parent; p >= 0 && r.info[p].present {
			r.info[i].present = true
		}
	}
	if len(r.doc.Skins) == 1 {
		r.model.Name = r.doc.Skins[0].Name
	}
	return nil
}

// hasMorphs reports whether any mesh has morph targets.
func (d *document) hasMorphs() bool {
	return slices.ContainsFunc(d.Meshes, func(m mesh) bool { return m.numTargets() > 0 })
}

func (m *mesh) numTargets() int {
	if len(m.Primitives) == 0 {
		return 0
	}
	return len(m.Primitives[0].Targets)
}

// studyCurves notes what the animations do to each node, and takes the curves
// that only show and hide a mesh out of the motion.
func (r *sceneReader) studyCurves() {
	// Among nodes that stand for joints, a scale of 0 must stay a joint's scale.
	switchable := len(r.doc.Skins) > 0 || r.doc.hasMorphs()
	smooth, vanishes := make([]bool, len(r.info)), make([]bool, len(r.info))
	for _, s := range r.doc.Skins {
		for _, i := range s.Joints {
			if i >= 0 && i < len(smooth) {
				smooth[i] = true
			}
		}
	}
	for _, a := range r.animations {
		for _, c := range a.curves {
			if c.path == pathScale {
				smooth[c.node] = smooth[c.node] || !c.facts.binary || !c.step && !c.facts.constant
				vanishes[c.node] = vanishes[c.node] || c.facts.zero
			}
		}
	}
	for i, n := range r.doc.Nodes {
		rest := &r.tree.Rest[i]
		hidden := rest.Scale == anim.Vec3{}
		if switchable && n.Mesh != nil && n.Skin == nil && len(n.Children) == 0 && !smooth[i] && (hidden || vanishes[i] && isUnit(rest.Scale)) {
			r.info[i].blinks, r.info[i].hidden, rest.Scale = true, hidden, anim.Neutral().Scale
		}
	}
	for i := range r.animations {
		r.sortCurves(&r.animations[i])
	}
}

func isUnit(scale anim.Vec3) bool { return scale.Sub(anim.Neutral().Scale).Len() < 1e-5 }

func (r *sceneReader) sortCurves(a *timeline) {
	a.curves = slices.DeleteFunc(a.curves, func(c nodeCurve) bool {
		info := &r.info[c.node]
		if c.path == pathScale && info.blinks {
			a.switches = append(a.switches, c)
			return true
		}
		info.uneven = info.uneven || c.path == pathScale && c.facts.uneven
		if !info.moves {
			posed := r.tree.Rest[c.node]
			c.apply(0, r.unit, &posed)
			info.moves = !c.facts.constant || !nearlySame(posed.Matrix(), r.tree.Rest[c.node].Matrix())
		}
		return false
	})
}

// nearlySame allows for the rounding of 32-bit floats.
func nearlySame(a, b anim.Matrix) bool {
	for column := range 4 {
		x, y := anim.Vec3{a[column], a[4+column], a[8+column]}, anim.Vec3{b[column], b[4+column], b[8+column]}
		if x.Sub(y).Len() > 1e-6*y.Len() {
			return false
		}
	}
	return true
}
