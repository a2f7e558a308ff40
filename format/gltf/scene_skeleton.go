package gltf

import (
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/unrig"
)

// readSkeleton chooses the model's joints, and how the nodes move them.
func (r *sceneReader) readSkeleton() error {
	binds, err := r.readBinds()
	if err != nil {
		return err
	}
	// This cannot fail, since readNodes has checked the tree.
	_ = r.tree.BindAtRest()
	links := r.exportedJoints(binds)
	if links == nil {
		if links, err = r.plainJoints(binds); err != nil {
			return err
		}
	}
	r.findCarriers()
	r.rig, err = newNodeRig(&r.tree, &r.model.Skeleton, links, r.unit, r.needsFolding(links))
	return err
}

// readBinds checks the skins, and returns their inverse bind matrices.
func (r *sceneReader) readBinds() ([][]anim.Matrix, error) {
	binds, total := make([][]anim.Matrix, len(r.doc.Skins)), 0
	for i, s := range r.doc.Skins {
		if total += len(s.Joints); total > limit.GLTFObjects {
			return nil, faultAt("skins", i, "the skins together list more than the limit of %d joints", limit.GLTFObjects)
		}
		var cells []float32
		var err error
		if s.InverseBindMatrices != nil {
			if cells, err = r.data.floats(*s.InverseBindMatrices, typeMat4); err != nil {
				return nil, placed("skins", i, err)
			}
			if len(cells) < 16*len(s.Joints) {
				return nil, faultAt("skins", i, "it has %d joints, but %d inverse bind matrices", len(s.Joints), len(cells)/16)
			}
		}
		for k, joint := range s.Joints {
			if err := checkIndex(r.doc.Nodes, joint, "node"); err != nil {
				return nil, placed("skins", i, err)
			}
			bind := anim.Identity()
			if cells != nil {
				bind = matrixByColumns(cells[16*k:])
			}
			if bind = anim.Affine(bind.Linear(), bind.Translation().Scale(r.unit)); !isFinite(bind[:]...) {
				return nil, faultAt("skins", i, "the inverse bind matrix of its joint %d is not finite", k)
			}
			binds[i] = append(binds[i], bind)
		}
	}
	return binds, nil
}

// exportedJoints rebuilds the skeleton that [Encode] was given. It returns nil
// unless the file is still laid out as Encode left it.
func (r *sceneReader) exportedJoints(binds [][]anim.Matrix) []unrig.Link {
	if len(r.doc.Skins) != 1 || !strings.HasPrefix(r.doc.Asset.Generator, "animkit") {
		return nil
	}
	members := r.doc.Skins[0].Joints
	rule := extrasOf[skinExtras](r, r.doc.Skins[0].Extras, "the skin")
	marks := make([]*nodeExtras, len(r.doc.Nodes))
	for _, i := range members {
		// A damaged mark is not worth a warning: the nodes say the same without it.
		if marks[i], _ = readExtras[nodeExtras](r.doc.Nodes[i].Extras); marks[i] == nil || marks[i].Joint < 0 {
			return nil
		}
	}
	links := r.markedLinks(members, marks)
	if links == nil || rule == nil {
		return nil
	}
	s := anim.Skeleton{Rule: rule.rule(), Joints: make([]anim.Joint, len(links))}
	owners := make([]int, len(members))
	for k, i := range members {
		mark := marks[i]
		joint := &s.Joints[mark.Joint]
		if owners[k] = mark.Joint; i == links[mark.Joint].Bound {
			joint.InverseBind, r.info[i].joint = binds[0][k], mark.Joint
		}
		if mark.Role != roleJoint {
			continue
		}
		joint.Name, joint.Compensate, joint.Billboard = r.doc.Nodes[i].Name, bool(mark.Compensate), bool(mark.Billboard)
		joint.Parent = -1
		for p := r.tree.Joints[i].Parent; p >= 0 && marks[p] != nil && joint.Parent < 0; p = r.tree.Joints[p].Parent {
			if marks[p].Joint != mark.Joint {
				joint.Parent = marks[p].Joint
			}
		}
	}
	r.model.Skeleton, r.skinJoints = s, [][]int{owners}
	return links
}

// markedLinks returns the nodes of each joint, or nil if the marks do not fit
// the tree, or if the other nodes are more than a still root and loose meshes.
func (r *sceneReader) markedLinks(members []int, marks []*nodeExtras) []unrig.Link {
	var links []unrig.Link
	for _, i := range members {
		if marks[i].Role == roleJoint {
			links = append(links, unrig.Link{Main: -1})
		}
	}
	for _, i := range members {
		if j := marks[i].Joint; j >= len(links) || marks[i].Role == roleJoint && links[j].Main >= 0 {
			return nil
		} else if marks[i].Role == roleJoint {
			links[j] = unrig.Link{Main: i, Bound: i, Turn: anim.Identity()}
		}
	}
	for i, mark := range marks {
		parent := r.tree.Joints[i].Parent
		switch {
		case mark == nil:
			if parent >= 0 || r.info[i].moves || r.info[i].uneven {
				return nil
			}
		case r.doc.Nodes[i].Mesh != nil:
			return nil
		case mark.Role == roleJoint:
		case mark.Role == roleScale && parent == links[mark.Joint].Bound && parent == links[mark.Joint].Main:
			links[mark.Joint].Bound = i
		case mark.Role != roleOffset || r.tree.Joints[links[mark.Joint].Main].Parent != i || len(r.doc.Nodes[i].Children) != 1:
			return nil
		}
	}
	return links
}

// plainJoints makes a joint of every node that has to be one.
func (r *sceneReader) plainJoints(binds [][]anim.Matrix) ([]unrig.Link, error) {
	s := &r.model.Skeleton
	var links []unrig.Link
	add := func(i int, bind anim.Matrix) int {
		s.Joints = append(s.Joints, anim.Joint{Name: r.doc.Nodes[i].Name, Parent: r.info[i].joint, InverseBind: bind})
		links = append(links, unrig.Link{Main: i, Bound: i, Turn: anim.Identity()})
		if r.info[i].joint < 0 {
			r.info[i].joint = len(links) - 1
		}
		return len(links) - 1
	}
	type binding struct {
		node int
		bind anim.Matrix
	}
	var again []binding
	known := map[binding]int{}
	for index, skin := range r.doc.Skins {
		for k, i := range skin.Joints {
			b := binding{i, binds[index][k]}
			if _, done := known[b]; done {
				continue
			}
			if known[b] = r.info[i].joint; known[b] < 0 {
				known[b] = add(i, b.bind)
			} else if !nearlySame(b.bind, s.Joints[known[b]].InverseBind) {
				again = append(again, b)
			}
		}
	}
	for _, i := range r.furtherJoints() {
		add(i, r.tree.Joints[i].InverseBind)
	}
	r.findParents()
	// A node that two skins bind differently gets a child in the same place.
	for _, b := range again {
		known[b] = add(b.node, b.bind)
		s.Joints[known[b]].Name = fmt.Sprintf("%s.bind%d", r.doc.Nodes[b.node].Name, known[b])
		links[known[b]].Bound = -1
	}
	if len(links) > limit.Joints {
		return nil, &anim.TextError{Field: "skins", Reason: fmt.Sprintf("they have %d joints; the limit is %d", len(links), limit.Joints)}
	}
	r.skinJoints = make([][]int, len(r.doc.Skins))
	for index, skin := range r.doc.Skins {
		for k, i := range skin.Joints {
			r.skinJoints[index] = append(r.skinJoints[index], known[binding{i, binds[index][k]}])
		}
	}
	return links, nil
}

// furtherJoints lists the nodes outside the skins that must be joints too: a
// rigid mesh that moves by itself, and a node whose uneven scale would shear
// the joints below it.
func (r *sceneReader) furtherJoints() []int {
	n := len(r.info)
	needed, loose, above := make([]bool, n), make([]bool, n), make([]bool, n)
	for _, i := range r.order {
		info, node, p := &r.info[i], &r.doc.Nodes[i], r.tree.Joints[i].Parent
		loose[i] = info.joint < 0 && (info.moves || p >= 0 && loose[p])
		if len(r.doc.Skins) == 0 || loose[i] && info.present && node.Mesh != nil && !r.isSkinned(i) {
			needed[i], loose[i] = true, false
		}
	}
	for _, i := range slices.Backward(r.order) {
		needed[i] = needed[i] || above[i] && r.info[i].joint < 0 && r.info[i].uneven
		if p := r.tree.Joints[i].Parent; p >= 0 {
			above[p] = above[p] || above[i] || needed[i] || r.info[i].joint >= 0
		}
	}
	var nodes []int
	for i := range needed {
		if needed[i] {
			nodes = append(nodes, i)
		}
	}
	return nodes
}

// isSkinned reports whether a node's mesh follows a skin, and not the node.
func (r *sceneReader) isSkinned(i int) bool {
	n := &r.doc.Nodes[i]
	primitives := r.doc.Meshes[*n.Mesh].Primitives
	return n.Skin != nil && len(primitives) > 0 && primitives[0].hasWeights()
}

func (p *primitive) hasWeights() bool {
	_, joints := p.Attributes["JOINTS_0"]
	_, weights := p.Attributes["WEIGHTS_0"]
	return joints && weights
}

func (r *sceneReader) findParents() {
	nearest := make([]int, len(r.info))
	for _, i := range r.order {
		nearest[i] = -1
		if p := r.tree.Joints[i].Parent; p >= 0 {
			nearest[i] = nearest[p]
		}
		if j := r.info[i].joint; j >= 0 {
			r.model.Skeleton.Joints[j].Parent, nearest[i] = nearest[i], j
		}
	}
}

func (r *sceneReader) findCarriers() {
	for _, i := range r.order {
		info := &r.info[i]
		switch p := r.tree.Joints[i].Parent; {
		case info.joint >= 0:
			info.carrier, info.offset = info.joint, anim.Identity()
		case p < 0:
			info.carrier, info.offset = -1, r.tree.Rest[i].Matrix()
		default:
			info.carrier, info.offset = r.info[p].carrier, r.info[p].offset.Mul(r.tree.Rest[i].Matrix())
		}
	}
}

// needsFolding reports whether any joint's transform is more than its node's.
func (r *sceneReader) needsFolding(links []unrig.Link) bool {
	if r.model.Skeleton.Rule != anim.Inherit {
		return true
	}
	folds := make([]bool, len(r.info))
	for _, i := range r.order {
		p := r.tree.Joints[i].Parent
		folds[i] = p >= 0 && r.info[p].joint < 0 && (folds[p] || r.info[p].moves || r.tree.Rest[p] != anim.Neutral())
	}
	return slices.ContainsFunc(links, func(l unrig.Link) bool { return l.Bound >= 0 && (l.Main != l.Bound || folds[l.Main]) })
}
