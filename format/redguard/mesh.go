package redguard

import (
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// toScene turns a direction of the file to glTF's axes. That is a half turn
// and no mirror, so corners keep their order.
func toScene(v anim.Vec3) anim.Vec3 { return anim.Vec3{0 - v[0], 0 - v[1], v[2]} }

// meshBuilder splits a model's vertices where corners differ in material,
// texture coordinates or normal, which glTF keeps with the vertex.
type meshBuilder struct {
	model       *Model
	shading     shading
	stored      []anim.Vec3 // the file's vertex normals, where they are not as computed
	pieces      []*piece
	numVertices int
}

// piece is the faces of one material.
type piece struct {
	surface *surface
	indices []uint32
	corners []splitCorner
	seen    map[splitCorner]int
}

type splitCorner struct {
	vertex int
	uv     [2]int32
	slot   int // of its vertex normal, or -1 if it has that of its face
	face   int
}

func newMeshBuilder(m *Model, surfaces *surfaces) *meshBuilder {
	b := &meshBuilder{model: m, shading: m.shading(m.numNormalTables() > 0), stored: m.storedNormals()}
	sums := b.shading.sums(m.Faces, m.faceNormals(nil, m.Frames[0]))
	pieces, slots := map[Material]int{}, b.shading.slots
	for i := range m.Faces {
		face := &m.Faces[i]
		index := number(pieces, face.Material)
		if index == len(b.pieces) {
			b.pieces = append(b.pieces, &piece{surface: surfaces.get(face.Material), seen: map[splitCorner]int{}})
		}
		p, first, previous := b.pieces[index], uint32(0), uint32(0)
		for k, corner := range face.Corners {
			split := splitCorner{vertex: corner.Vertex, slot: int(slots[k]), face: i}
			// The normals of a two-sided surface add up to nothing.
			if m.Version.software() || sums[split.slot] == (anim.Vec3{}) {
				split.slot = -1
			}
			if p.surface.width > 0 {
				if split.uv = corner.UV; m.Version.software() && k >= 3 {
					split.uv = face.planeUV(m.Frames[0], k)
				}
			}
			next := p.add(split)
			if k == 0 {
				first = next
			} else if k >= 2 {
				p.indices = append(p.indices, first, previous, next)
			}
			previous = next
		}
		slots = slots[len(face.Corners):]
	}
	for _, p := range b.pieces {
		b.numVertices += len(p.corners)
	}
	return b
}

func (p *piece) add(corner splitCorner) uint32 {
	key := corner
	if key.slot >= 0 {
		key.face = 0
	}
	index := number(p.seen, key)
	if index == len(p.corners) {
		p.corners = append(p.corners, corner)
	}
	return uint32(index)
}

// storedNormals returns the vertex normals of a file that has its own, with
// zero for those that are of no use.
func (m *Model) storedNormals() []anim.Vec3 {
	if m.layout.exact.words[blockID{part: partVertexNormals}] == nil {
		return nil
	}
	e := encoder{plan: m.plan()}
	if _, renumbered := e.unusual(partNormalTable, 0); renumbered {
		return nil
	}
	r := bin.LittleEndian(e.fill(e.block(partVertexNormals, 0)))
	normals := make([]anim.Vec3, r.Len()/12)
	for i := range normals {
		if n := (anim.Point{r.F32(12 * i), r.F32(12*i + 4), r.F32(12*i + 8)}).Vec3(); math.Abs(n.Len()-1) < 0.1 {
			normals[i] = n
		}
	}
	return normals
}

// primitives makes the mesh from the first pose, and a target from each other.
func (b *meshBuilder) primitives(poses [][][3]int32) []anim.Primitive {
	out := make([]anim.Primitive, len(b.pieces))
	var faceNormals [][3]int32
	for frame, points := range poses {
		faceNormals = b.model.faceNormals(faceNormals[:0], points)
		normals := b.shading.sums(b.model.Faces, faceNormals)
		for slot := 0; frame == 0 && slot < min(len(b.stored), len(normals)); slot++ {
			if b.stored[slot] != (anim.Vec3{}) {
				normals[slot] = b.stored[slot]
			}
		}
		for i, p := range b.pieces {
			if frame == 0 {
				out[i] = p.primitive(points, normals, faceNormals)
			} else {
				out[i].Targets = append(out[i].Targets, p.target(&out[i], poses[0], points, normals, faceNormals))
			}
		}
	}
	return out
}

func (p *piece) primitive(points [][3]int32, normals []anim.Vec3, faceNormals [][3]int32) anim.Primitive {
	out := anim.Primitive{Material: p.surface.material, Indices: p.indices}
	for _, c := range p.corners {
		out.Positions = append(out.Positions, toScene(widen(points[c.vertex])).Scale(1.0/UnitsPerMetre).Point())
		out.Normals = append(out.Normals, c.normal(normals, faceNormals, anim.Point{0, 1, 0}))
		if s := p.surface; s.width > 0 {
			u, v := float64(c.uv[0])/float64(texelSteps*s.width), float64(c.uv[1])/float64(texelSteps*s.height)
			out.UVs = append(out.UVs, [2]float32{float32(u), float32(v)})
		}
	}
	return out
}

func (p *piece) target(mesh *anim.Primitive, base, points [][3]int32, normals []anim.Vec3, faceNormals [][3]int32) anim.Target {
	out := anim.Target{Positions: make([]anim.Point, len(p.corners)), Normals: make([]anim.Point, len(p.corners))}
	for i, c := range p.corners {
		out.Positions[i] = toScene(widen(points[c.vertex]).Sub(widen(base[c.vertex]))).Scale(1.0 / UnitsPerMetre).Point()
		out.Normals[i] = c.normal(normals, faceNormals, mesh.Normals[i]).Vec3().Sub(mesh.Normals[i].Vec3()).Point()
	}
	return out
}

// normal falls back on that of the face, and for a face with no area on another.
func (c splitCorner) normal(normals []anim.Vec3, faceNormals [][3]int32, otherwise anim.Point) anim.Point {
	n := widen(faceNormals[c.face])
	if c.slot >= 0 && normals[c.slot] != (anim.Vec3{}) {
		n = normals[c.slot]
	}
	if n == (anim.Vec3{}) {
		return otherwise
	}
	return toScene(n.Unit()).Point()
}
