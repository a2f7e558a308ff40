package gltf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// meshInstance is a node that shows a mesh. Each becomes one of the model's.
type meshInstance struct {
	node int
	// standing is the morph weights in the clips that do not drive them.
	standing []anim.Weight
}

// meshReader builds the model's meshes.
type meshReader struct {
	*sceneReader
	surfaces *surfaceReader
	// loose is set when the file is animated by its vertices alone. Its meshes
	// then need no joint, and only such a mesh can be hidden in glTF.
	loose   bool
	skipped int // primitives of points or lines
	// unweighted counts the vertices whose weights are all 0.
	unweighted int
}

func (r *sceneReader) readMeshes() error {
	for i, n := range r.doc.Nodes {
		if n.Mesh != nil && r.info[i].present {
			r.instances = append(r.instances, meshInstance{node: i})
		}
	}
	if err := r.measureMeshes(); err != nil {
		return err
	}
	m := meshReader{sceneReader: r, surfaces: newSurfaceReader(r)}
	m.loose = len(r.doc.Skins) == 0 && r.doc.hasMorphs() && !slices.ContainsFunc(r.info, func(n nodeInfo) bool { return n.moves })
	r.model.Meshes = make([]anim.Mesh, len(r.instances))
	for i := range r.instances {
		if err := m.readMesh(i); err != nil {
			return err
		}
	}
	if m.skipped > 0 {
		r.problems.Warnf("left out %d primitives that have no triangles, such as points and lines", m.skipped)
	}
	if m.unweighted > 0 {
		r.problems.Warnf("%d skinned vertices have no weight; each follows the first joint that it names", m.unweighted)
	}
	return m.surfaces.readSpareImages()
}

// meshSize is what one copy of a mesh expands to.
type meshSize struct{ vertices, corners, morphs int }

// measureMeshes refuses, before anything is built, what would expand past the limits.
func (r *sceneReader) measureMeshes() error {
	sizes := map[int]meshSize{}
	var total meshSize
	for _, instance := range r.instances {
		index := *r.doc.Nodes[instance.node].Mesh
		size, done := sizes[index]
		if !done {
			size = r.measureMesh(&r.doc.Meshes[index])
			sizes[index] = size
		}
		total = meshSize{total.vertices + size.vertices, total.corners + size.corners, total.morphs + size.morphs}
		switch {
		case total.vertices > limit.Vertices:
			return faultAt("nodes", instance.node, "with its mesh, the model passes the limit of %d vertices", limit.Vertices)
		case total.corners > 3*limit.Records:
			return faultAt("nodes", instance.node, "with its mesh, the model passes the limit of %d triangles", limit.Records)
		case total.morphs > limit.VertexFrames:
			return faultAt("nodes", instance.node, "with its mesh, the model passes the limit of %d vertices times morph targets and weights", limit.VertexFrames)
		}
	}
	return nil
}

func (r *sceneReader) measureMesh(m *mesh) (size meshSize) {
	count := func(index int) int {
		if index < 0 || index >= len(r.doc.Accessors) {
			return 0
		}
		return min(max(r.doc.Accessors[index].Count, 0), 4*limit.Records)
	}
	for i := range m.Primitives {
		p := &m.Primitives[i]
		vertices := count(p.Attributes["POSITION"])
		corners := vertices
		if p.Indices != nil {
			corners = count(*p.Indices)
		}
		// An empty primitive or target still takes the room of a few vertices.
		vertices = max(min(vertices, corners), 3)
		if p.Mode != nil && *p.Mode > modeTriangles {
			corners *= 3
		}
		size.vertices += vertices
		size.corners += corners
		size.morphs += vertices * (max(len(p.Targets), m.numTargets()) + 2*p.weightSets())
	}
	return size
}

// weightSets returns how many fours of weights each vertex has.
func (p *primitive) weightSets() int {
	for sets := 0; ; sets++ {
		_, joints := p.Attributes[fmt.Sprint("JOINTS_", sets)]
		if _, weights := p.Attributes[fmt.Sprint("WEIGHTS_", sets)]; !joints || !weights {
			return sets
		}
	}
}

func (m *meshReader) readMesh(index int) error {
	instance, out := &m.instances[index], &m.model.Meshes[index]
	n, info := &m.doc.Nodes[instance.node], &m.info[instance.node]
	in := &m.doc.Meshes[*n.Mesh]
	out.Name, out.Hidden = cmp.Or(n.Name, in.Name), info.hidden
	weights, err := m.defaultWeights(instance.node, index)
	if err != nil {
		return placed("nodes", instance.node, err)
	}
	if info.weighted {
		instance.standing, weights = weights, nil
	}
	for k := range in.Primitives {
		p, err := m.readPrimitive(instance.node, &in.Primitives[k], in.numTargets())
		if err == nil && p != nil {
			// A model has no weights of its own, so those that never change become its shape.
			bakeWeights(p, weights)
			err = m.bind(instance.node, p)
			out.Primitives = append(out.Primitives, *p)
		}
		if err != nil {
			return placed(fmt.Sprintf("meshes[%d].primitives", *n.Mesh), k, err)
		}
	}
	return nil
}

func bakeWeights(p *anim.Primitive, weights []anim.Weight) {
	for _, w := range weights {
		for v, offset := range p.Targets[w.Target].Positions {
			p.Positions[v] = p.Positions[v].Vec3().Add(offset.Vec3().Scale(w.Amount)).Point()
		}
	}
}

// bind takes a primitive into the model's bind pose and units, and ties a rigid
// one to the joint that carries its node.
func (m *meshReader) bind(node int, p *anim.Primitive) error {
	place := anim.Identity()
	if info := &m.info[node]; p.Influences == nil {
		if place = info.offset; info.carrier >= 0 {
			toBind, ok := m.model.Skeleton.Joints[info.carrier].InverseBind.Inverse()
			if !ok {
				return fmt.Errorf("it hangs from joint %q, whose inverse bind matrix cannot be undone", m.model.Skeleton.Joints[info.carrier].Name)
			}
			place = toBind.Mul(place)
		}
		if info.carrier >= 0 && !m.loose {
			p.Influences = slices.Repeat([]anim.Influence{{Joint: uint16(info.carrier), Weight: 1}}, len(p.Positions))
		}
	}
	if place = place.Scaled(anim.Vec3{m.unit, m.unit, m.unit}); place != anim.Identity() {
		movePrimitive(p, place)
	}
	finite := arePointsFinite(p.Positions)
	for _, target := range p.Targets {
		finite = finite && arePointsFinite(target.Positions) && arePointsFinite(target.Normals)
	}
	if !finite {
		return errors.New("it has a vertex whose place is not finite")
	}
	return nil
}

func arePointsFinite(points []anim.Point) bool {
	return !slices.ContainsFunc(points, func(p anim.Point) bool { return !isFinite(p[:]...) })
}

func movePrimitive(p *anim.Primitive, place anim.Matrix) {
	inverse, _ := place.Inverse()
	linear, forNormals := place.Linear(), inverse.Linear().Transpose()
	// Scaled so that a target's normals keep their weight beside the unit normals.
	forNormals = anim.Affine(forNormals, anim.Vec3{}).Scaled(anim.Neutral().Scale.Scale(1 / forNormals.Column(0).Len())).Linear()
	for v := range p.Positions {
		p.Positions[v] = place.Apply(p.Positions[v].Vec3()).Point()
	}
	for v := range p.Normals {
		p.Normals[v] = forNormals.Apply(p.Normals[v].Vec3()).Unit().Point()
	}
	for _, target := range p.Targets {
		for v := range target.Positions {
			target.Positions[v] = linear.Apply(target.Positions[v].Vec3()).Point()
		}
		for v := range target.Normals {
			target.Normals[v] = forNormals.Apply(target.Normals[v].Vec3()).Point()
		}
	}
	for at := 0; linear.Det() < 0 && at < len(p.Indices); at += 3 {
		p.Indices[at+1], p.Indices[at+2] = p.Indices[at+2], p.Indices[at+1]
	}
}
