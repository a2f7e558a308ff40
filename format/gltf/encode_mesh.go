package gltf

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// outMesh says where clips find a mesh. It can be two nodes, because glTF
// wants the primitives of a node either all skinned or none.
type outMesh struct {
	targets     int
	skinned     bool
	weightSlots []int
	scaleSlot   int // of the node that is not skinned, or -1
}

func (e *encoder) addMeshes(m *outModel) error {
	m.meshes = make([]outMesh, len(m.Meshes))
	for i := range m.Meshes {
		if err := e.addMesh(m, &m.Meshes[i], &m.meshes[i]); err != nil {
			return fmt.Errorf("mesh %d: %w", i, err)
		}
	}
	return nil
}

func (e *encoder) addMesh(m *outModel, in *anim.Mesh, out *outMesh) error {
	name := cmp.Or(in.Name, m.Name, "mesh")
	w := meshWriter{encoder: e, model: m}
	var skinned, rigid []primitive
	for i := range in.Primitives {
		p := &in.Primitives[i]
		if len(p.Indices) == 0 {
			continue
		}
		if skinned == nil && rigid == nil {
			out.targets = len(p.Targets)
		}
		if err := checkPrimitive(p, out.targets, len(m.joints)); err != nil {
			return fmt.Errorf("primitive %d %w", i, err)
		}
		made := w.primitive(p)
		if len(p.Influences) > 0 && len(m.joints) > 0 {
			w.addInfluences(p, made.Attributes)
			// Players ignore the scale of a skinned node, so only its material can hide it.
			made.Material = e.surfaces.material(p.Material, in.Hidden)
			skinned = append(skinned, made)
		} else {
			made.Material = e.surfaces.material(p.Material, false)
			rigid = append(rigid, made)
		}
	}
	if w.clean.replaced {
		e.problems.Warnf("mesh %q has vertex data that is not finite or far out of range; neutral values take its place", name)
	}
	out.skinned, out.scaleSlot = skinned != nil, -1
	if skinned != nil {
		e.addMeshNode(m, out, name, skinned, node{Skin: &m.skin})
	}
	if rigid != nil {
		var n node
		if in.Hidden {
			n.Scale = &[3]float64{}
		}
		index := e.addMeshNode(m, out, name, rigid, n)
		out.scaleSlot = len(m.slots)
		m.slots = append(m.slots, outSlot{node: index, path: pathScale, rest: scaleToShow(!in.Hidden)})
	}
	return nil
}

func (e *encoder) addMeshNode(m *outModel, out *outMesh, name string, primitives []primitive, n node) int {
	n.Mesh = new(len(e.doc.Meshes))
	index := e.addSceneNode(name, n)
	e.doc.Meshes = append(e.doc.Meshes, mesh{Name: e.doc.Nodes[index].Name, Primitives: primitives})
	if out.targets > 0 {
		out.weightSlots = append(out.weightSlots, len(m.slots))
		m.slots = append(m.slots, outSlot{node: index, path: pathWeights, rest: make([]float32, out.targets)})
	}
	return index
}

// checkPrimitive holds p to the rules of [anim.Primitive].
func checkPrimitive(p *anim.Primitive, targets, joints int) error {
	n := len(p.Positions)
	if top := slices.Max(p.Indices); int64(top) >= int64(n) {
		return fmt.Errorf("uses vertex %d, but has %d", top, n)
	}
	if len(p.Indices)%3 != 0 {
		return fmt.Errorf("has %d indices, which are not whole triangles", len(p.Indices))
	}
	if len(p.Targets) != targets {
		return fmt.Errorf("has %d morph targets, but the one before has %d", len(p.Targets), targets)
	}
	lengths := []int{len(p.Normals), len(p.UVs), len(p.Colors), len(p.Influences) % n}
	for _, t := range p.Targets {
		lengths = append(lengths, len(t.Positions), len(t.Normals))
	}
	if slices.ContainsFunc(lengths, func(length int) bool { return length != 0 && length != n }) {
		return fmt.Errorf("has vertex data that does not match its %d positions", n)
	}
	for _, in := range p.Influences {
		if in.Weight != 0 && joints > 0 && int(in.Joint) >= joints {
			return fmt.Errorf("uses joint %d, but there are %d joints", in.Joint, joints)
		}
	}
	return nil
}

// meshWriter makes the accessors of one mesh.
type meshWriter struct {
	*encoder
	model *outModel
	clean sanitizer
	data  []byte
}

// flush makes an accessor of the data that was gathered.
func (w *meshWriter) flush(l outLayout) int {
	index := w.buffer.accessor(l.array(w.data))
	w.data = w.data[:0]
	return index
}

// points writes count vectors, which are zero if points is empty.
func (w *meshWriter) points(l outLayout, points []anim.Point, count int, scale float64) int {
	for _, p := range points {
		for _, v := range p {
			w.data = appendFloat32(w.data, float32(w.clean.number(float64(v)*scale, 0)))
		}
	}
	w.data = append(w.data, make([]byte, 12*(count-len(points)))...)
	return w.flush(l)
}

func (w *meshWriter) primitive(p *anim.Primitive) primitive {
	n, layoutNormals := len(p.Positions), layoutVertices(componentFloat32, 3)
	out := primitive{Indices: new(w.indices(p))}
	out.Attributes = attributes{"POSITION": w.points(layoutPositions, p.Positions, n, w.opts.Scale)}
	normals := usableNormals(p)
	if normals != nil {
		out.Attributes["NORMAL"] = w.points(layoutNormals, normals, n, 1)
	}
	if len(p.UVs) > 0 || p.Material != nil && p.Material.Texture != nil {
		out.Attributes["TEXCOORD_0"] = w.uvs(p)
	}
	if len(p.Colors) > 0 {
		for _, color := range p.Colors {
			color = w.clean.color(color)
			w.data = appendFloat32s(w.data, color[:]...)
		}
		out.Attributes["COLOR_0"] = w.flush(layoutVertices(componentFloat32, 4))
	}
	turning := normals != nil && slices.ContainsFunc(p.Targets, func(t anim.Target) bool { return len(t.Normals) > 0 })
	for _, t := range p.Targets {
		target := attributes{"POSITION": w.points(layoutPositions, t.Positions, n, w.opts.Scale)}
		if turning {
			target["NORMAL"] = w.points(layoutNormals, t.Normals, n, 1)
		}
		out.Targets = append(out.Targets, target)
	}
	return out
}

func (w *meshWriter) indices(p *anim.Primitive) int {
	l := outLayout{component: componentUint16, width: 1, target: targetIndices}
	// The highest number of a type is no index: it restarts a strip.
	if len(p.Positions) > math.MaxUint16 {
		l.component = componentUint32
	}
	for _, index := range p.Indices {
		w.appendIndex(l, index)
	}
	return w.flush(l)
}

func (w *meshWriter) appendIndex(l outLayout, index uint32) {
	w.data = binary.LittleEndian.AppendUint32(w.data, index)[:len(w.data)+l.size()/l.width]
}

// uvs gives zeros for a primitive that has none, since a texture needs some.
func (w *meshWriter) uvs(p *anim.Primitive) int {
	for _, uv := range p.UVs {
		w.data = appendFloat32s(w.data, float32(w.clean.number(float64(uv[0]), 0)), float32(w.clean.number(float64(uv[1]), 0)))
	}
	w.data = append(w.data, make([]byte, 8*(len(p.Positions)-len(p.UVs)))...)
	return w.flush(layoutVertices(componentFloat32, 2))
}

func (s *sanitizer) color(c anim.Color) anim.Color {
	for i, v := range c {
		c[i] = float32(min(max(s.number(float64(v), 1), 0), 1))
	}
	return c
}

// usableNormals returns normals of length 1, as glTF demands, taking those
// that are missing from the faces. It returns nil if all are missing.
func usableNormals(p *anim.Primitive) []anim.Point {
	normals, missing := make([]anim.Point, len(p.Normals)), 0
	for v, normal := range p.Normals {
		if normals[v] = normal.Vec3().Unit().Point(); normals[v] == (anim.Point{}) {
			missing++
		}
	}
	if missing == len(normals) {
		return nil
	} else if missing == 0 {
		return normals
	}
	sums := make([]anim.Vec3, len(normals))
	for corners := range slices.Chunk(p.Indices, 3) {
		a, b, c := p.Positions[corners[0]].Vec3(), p.Positions[corners[1]].Vec3(), p.Positions[corners[2]].Vec3()
		for _, v := range corners {
			sums[v] = sums[v].Add(b.Sub(a).Cross(c.Sub(a)))
		}
	}
	for v, sum := range sums {
		normals[v] = cmp.Or(normals[v], sum.Unit().Point(), anim.Point{0, 1, 0})
	}
	return normals
}

// addInfluences writes as many sets of four joints and weights as p needs.
func (w *meshWriter) addInfluences(p *anim.Primitive, out attributes) {
	all, most := make([][]anim.Influence, len(p.Positions)), 0
	room := slices.Clone(p.Influences)
	for v := range all {
		each := len(room) / len(all)
		all[v] = w.tidyInfluences(room[v*each : (v+1)*each])
		most = max(most, len(all[v]))
	}
	joints := layoutVertices(componentUint16, 4)
	if len(w.doc.Skins[w.model.skin].Joints) <= math.MaxUint8+1 {
		joints.component = componentUint8
	}
	for set := 0; 4*set < most; set++ {
		var weights []byte
		for _, influences := range all {
			for i := 4 * set; i < 4*set+4; i++ {
				joint, weight := 0, float32(0)
				if i < len(influences) {
					joint, weight = w.model.joints[influences[i].Joint].boundInSkin, influences[i].Weight
				}
				w.appendIndex(joints, uint32(joint))
				weights = appendFloat32(weights, weight)
			}
		}
		out[fmt.Sprint("JOINTS_", set)] = w.flush(joints)
		out[fmt.Sprint("WEIGHTS_", set)] = w.buffer.accessor(layoutVertices(componentFloat32, 4).array(weights))
	}
}

// tidyInfluences rewrites one vertex's entries as glTF demands: each joint once,
// weights above 0 that sum to 1. The heaviest come first, since many players read only four.
func (w *meshWriter) tidyInfluences(entries []anim.Influence) []anim.Influence {
	slices.SortStableFunc(entries, func(a, b anim.Influence) int { return cmp.Compare(a.Joint, b.Joint) })
	out, sum := entries[:0], 0.0
	for _, in := range entries {
		if !(in.Weight > 0 && in.Weight <= largestNumber) {
			w.clean.replaced = w.clean.replaced || in.Weight != 0
			continue
		}
		if sum += float64(in.Weight); len(out) > 0 && out[len(out)-1].Joint == in.Joint {
			out[len(out)-1].Weight += in.Weight
		} else {
			out = append(out, in)
		}
	}
	if len(out) == 0 {
		w.clean.replaced = true
		return append(out, anim.Influence{Weight: 1})
	}
	slices.SortStableFunc(out, func(a, b anim.Influence) int { return cmp.Compare(b.Weight, a.Weight) })
	for i := range out {
		if out[i].Weight = float32(float64(out[i].Weight) / sum); out[i].Weight == 0 {
			return out[:i]
		}
	}
	return out
}
