package gltf

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
)

// vertexReader reads the attributes of one primitive. After an error it reads nothing more.
type vertexReader struct {
	data  *accessorReader
	count int
	// picked lists the vertices that are kept, and is nil when all are.
	picked []uint32
	err    error
}

// readPrimitive returns nil for one that has no triangles.
func (m *meshReader) readPrimitive(node int, in *primitive, targets int) (*anim.Primitive, error) {
	position, ok := in.Attributes["POSITION"]
	if !ok || in.Mode != nil && *in.Mode < modeTriangles {
		m.skipped++
		return nil, nil
	}
	if len(in.Targets) != targets {
		return nil, fmt.Errorf("it has %d morph targets, but the mesh's first primitive has %d", len(in.Targets), targets)
	}
	positions, err := m.data.floats(position, typeVec3)
	if err != nil {
		return nil, err
	}
	v, p := vertexReader{data: m.data, count: len(positions) / 3}, &anim.Primitive{}
	if p.Indices, err = v.triangles(in); err != nil {
		return nil, err
	} else if len(p.Indices) == 0 {
		m.skipped++
		return nil, nil
	}
	look, err := m.surfaces.material(in.Material)
	if err != nil {
		return nil, err
	}
	p.Material, p.UVs = look.material, v.uvs(in.Attributes, look)
	p.Positions, p.Normals, p.Colors = v.points(in.Attributes, "POSITION"), v.points(in.Attributes, "NORMAL"), v.colors(in.Attributes)
	for i, normal := range p.Normals {
		if length := normal.Vec3().Len(); !(length > 0.9999 && length < 1.0001) {
			p.Normals[i] = normal.Vec3().Unit().Point()
		}
	}
	for _, target := range in.Targets {
		t := anim.Target{Positions: v.points(target, "POSITION"), Normals: v.points(target, "NORMAL")}
		if t.Positions == nil {
			t.Positions = make([]anim.Point, len(p.Positions))
		}
		p.Targets = append(p.Targets, t)
	}
	if skin := m.doc.Nodes[node].Skin; skin != nil && in.hasWeights() && v.err == nil {
		p.Influences = m.influences(&v, in, m.skinJoints[*skin])
	}
	return p, v.err
}

// triangles returns the corners as a list of triangles, and picks the vertices.
func (v *vertexReader) triangles(in *primitive) ([]uint32, error) {
	var corners []uint32
	if in.Indices == nil {
		for i := range v.count {
			corners = append(corners, uint32(i))
		}
	} else {
		indices, err := v.data.floats(*in.Indices, typeScalar)
		if err != nil {
			return nil, err
		}
		corners = make([]uint32, len(indices))
		for i, index := range indices {
			if corners[i] = uint32(index); !(index >= 0 && index < float32(v.count)) {
				return nil, fmt.Errorf("its corner %d is vertex %.0f, but it has %d", i, index, v.count)
			}
		}
	}
	if len(corners) < v.count {
		// Primitives that share one list of vertices would each copy all of it.
		v.picked = slices.Compact(slices.Sorted(slices.Values(corners)))
		for i, corner := range corners {
			at, _ := slices.BinarySearch(v.picked, corner)
			corners[i] = uint32(at)
		}
	}
	if in.Mode == nil || *in.Mode == modeTriangles {
		return corners[:len(corners)/3*3], nil
	}
	var list []uint32
	for i := range len(corners) - 2 {
		switch {
		case *in.Mode == modeFan:
			list = append(list, corners[0], corners[i+1], corners[i+2])
		case *in.Mode != modeStrip:
			return nil, fmt.Errorf("%d is no mode of glTF", *in.Mode)
		case i%2 == 0:
			list = append(list, corners[i], corners[i+1], corners[i+2])
		default:
			list = append(list, corners[i+2], corners[i+1], corners[i])
		}
	}
	return list, nil
}

// attribute returns the numbers of one attribute and how many each vertex has,
// or nil if there is none.
func (v *vertexReader) attribute(all attributes, name string, types ...string) ([]float32, int) {
	index, ok := all[name]
	if !ok || v.err != nil {
		return nil, 0
	}
	values, err := v.data.floats(index, types...)
	if v.err = err; err != nil {
		return nil, 0
	}
	width := widthOfType(v.data.file.doc.Accessors[index].Type)
	if len(values) != width*v.count {
		v.err = fmt.Errorf("it has %d vertices, but %d values of %s", v.count, len(values)/width, name)
		return nil, 0
	}
	return values, width
}

// kept returns how many vertices are kept.
func (v *vertexReader) kept() int {
	if v.picked != nil {
		return len(v.picked)
	}
	return v.count
}

// source returns the file's number for a kept vertex.
func (v *vertexReader) source(vertex int) int {
	if v.picked != nil {
		return int(v.picked[vertex])
	}
	return vertex
}

// gatherAttribute converts one attribute of the kept vertices.
func gatherAttribute[T any](v *vertexReader, all attributes, name string, convert func([]float32) T, types ...string) []T {
	values, width := v.attribute(all, name, types...)
	if values == nil {
		return nil
	}
	out := make([]T, v.kept())
	for i := range out {
		out[i] = convert(values[width*v.source(i):][:width])
	}
	return out
}

func (v *vertexReader) points(all attributes, name string) []anim.Point {
	return gatherAttribute(v, all, name, func(p []float32) anim.Point { return anim.Point(p) }, typeVec3)
}

func (v *vertexReader) colors(all attributes) []anim.Color {
	return gatherAttribute(v, all, "COLOR_0", func(channels []float32) anim.Color {
		color := anim.Color{3: 1}
		copy(color[:], channels)
		return clampColor(color)
	}, typeVec4, typeVec3)
}

func (v *vertexReader) uvs(all attributes, look *surface) [][2]float32 {
	return gatherAttribute(v, all, fmt.Sprint("TEXCOORD_", look.uvSet), func(uv []float32) [2]float32 {
		if p := look.uvPlace.Apply(anim.Vec3{float64(uv[0]), float64(uv[1])}); isFinite(p[0], p[1]) {
			return [2]float32{float32(p[0]), float32(p[1])}
		}
		return [2]float32{}
	}, typeVec2)
}

// influences reads all sets of weights, and makes each vertex's sum to 1.
func (m *meshReader) influences(v *vertexReader, in *primitive, skin []int) []anim.Influence {
	width, most := 4*in.weightSets(), 1
	all := make([]anim.Influence, v.kept()*width)
	for set := range width / 4 {
		joints, _ := v.attribute(in.Attributes, fmt.Sprint("JOINTS_", set), typeVec4)
		weights, _ := v.attribute(in.Attributes, fmt.Sprint("WEIGHTS_", set), typeVec4)
		for i := 0; v.err == nil && i < 4*v.kept(); i++ {
			vertex := v.source(i / 4)
			joint, weight := joints[4*vertex+i%4], weights[4*vertex+i%4]
			switch known := joint >= 0 && joint < float32(len(skin)); {
			case !isFinite(weight):
				v.err = fmt.Errorf("its vertex %d has a weight that is not finite", vertex)
			case known:
				all[i/4*width+4*set+i%4] = anim.Influence{Joint: uint16(skin[int(joint)]), Weight: max(weight, 0)}
			case weight != 0 || len(skin) == 0:
				v.err = fmt.Errorf("its vertex %d follows joint %.0f, but the skin has %d", vertex, joint, len(skin))
			}
		}
	}
	for row := range slices.Chunk(all, width) {
		count := tidyInfluences(row)
		if most = max(most, count); count == 0 {
			m.unweighted++
		}
	}
	out := make([]anim.Influence, 0, v.kept()*most)
	for row := range slices.Chunk(all, width) {
		out = append(out, row[:most]...)
	}
	return out
}

// tidyInfluences merges, sorts and normalises one vertex's entries, and returns
// how many have weight. If none has, the first gets all.
func tidyInfluences(row []anim.Influence) int {
	first, total := row[0].Joint, 0.0
	for _, in := range row {
		total += float64(in.Weight)
	}
	slices.SortFunc(row, func(a, b anim.Influence) int { return cmp.Compare(a.Joint, b.Joint) })
	merged := row[:0]
	for _, in := range row {
		in.Weight = float32(float64(in.Weight) / total)
		if last := len(merged) - 1; last >= 0 && merged[last].Joint == in.Joint {
			merged[last].Weight += in.Weight
		} else if in.Weight > 0 {
			merged = append(merged, in)
		}
	}
	slices.SortStableFunc(merged, func(a, b anim.Influence) int { return cmp.Compare(b.Weight, a.Weight) })
	if clear(row[len(merged):]); len(merged) == 0 {
		row[0] = anim.Influence{Joint: first, Weight: 1}
	}
	return len(merged)
}
