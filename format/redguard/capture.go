package redguard

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

// farthest keeps the radius within 31 bits. It is about 52 km.
const farthest = 1 << 30

// capture is a clip's mesh in every frame, in the file's units and axes. Its
// vertices are counted through all meshes and primitives, as by
// [anim.Model.Deform].
type capture struct {
	model  *anim.Model
	frames [][][3]int32
	meshes []capturedMesh
	// size is the diagonal of the largest frame's box.
	size, tolerance float64
	// worst is the largest error so far.
	worst      float64
	worstFrame int
	problems   problem.List
}

type capturedMesh struct {
	first, end int    // its vertices
	shown      []bool // by frame
	triangles  []triangle
}

// triangle has its corners counter-clockwise from the front.
type triangle struct {
	primitive *anim.Primitive
	local     [3]int // the corners in the primitive
	first     int    // the primitive's first vertex in the capture
}

func (t *triangle) vertex(corner int) int { return t.first + t.local[corner] }

// toFile converts a place in metres. The half turn is its own inverse.
func toFile(p anim.Vec3) anim.Vec3 { return toScene(p).Scale(UnitsPerMetre) }

func quantise(p anim.Vec3) (point [3]int32, ok bool) {
	for axis, v := range p {
		if !(math.Abs(v) <= farthest) {
			return point, false
		}
		point[axis] = int32(math.Round(v))
	}
	return point, true
}

func distance(a, b [3]int32) float64 { return widen(a).Sub(widen(b)).Len() }

func (c *capture) noteError(frame int, distance float64) {
	if distance > c.worst {
		c.worst, c.worstFrame = distance, frame
	}
}

func (c *capture) record(clip *anim.Clip) error {
	if c.model = clip.Model; c.model == nil {
		return errors.New("a 3DC needs a mesh, and there is none; give the model that the clip plays on")
	}
	rig, err := anim.NewRig(&c.model.Skeleton)
	if err != nil {
		return err
	}
	pose, count := clip.NewPose(), clip.Last()+1
	if err := checkCorners(numCorners(c.model), count); err != nil {
		return fmt.Errorf("%w; use a simpler mesh or a shorter clip", err)
	}
	clip.Sample(0, pose)
	vertices := c.listMeshes(rig.World(pose))
	if (vertices+len(c.meshes))*count > limit.VertexFrames {
		return fmt.Errorf("it has %d vertices in %d frames; the limit is %d over all frames, so cut it into parts", vertices, count, limit.VertexFrames)
	}
	c.frames = newFrames(count, vertices)
	var points []anim.Vec3
	for frame := range c.frames {
		clip.Sample(float64(frame), pose)
		shape := clip.ShapeAt(float64(frame))
		points = c.model.Deform(points[:0], rig.World(pose), shape)
		if err := c.keep(frame, points, shape); err != nil {
			return err
		}
	}
	if c.size == 0 {
		return fmt.Errorf("a 3DC needs a mesh, and there are no triangles to see, or all are smaller than 1/%d m", UnitsPerMetre)
	}
	return nil
}

func numCorners(model *anim.Model) (count int) {
	for _, mesh := range model.Meshes {
		for i := range mesh.Primitives {
			count += len(mesh.Primitives[i].Indices)
		}
	}
	return count
}

// listMeshes returns the number of vertices.
func (c *capture) listMeshes(world []anim.Matrix) int {
	first := 0
	for _, mesh := range c.model.Meshes {
		out := capturedMesh{first: first}
		for i := range mesh.Primitives {
			p := &mesh.Primitives[i]
			for at := 0; at+2 < len(p.Indices); at += 3 {
				t := triangle{p, [3]int{int(p.Indices[at]), int(p.Indices[at+1]), int(p.Indices[at+2])}, first}
				if c.mirrored(&t, world) {
					t.local[1], t.local[2] = t.local[2], t.local[1]
				}
				out.triangles = append(out.triangles, t)
			}
			first += len(p.Positions)
		}
		out.end = first
		c.meshes = append(c.meshes, out)
	}
	return first
}

// mirrored reports whether a negative scale turns a triangle inside out.
func (c *capture) mirrored(t *triangle, world []anim.Matrix) bool {
	if len(t.primitive.Influences) == 0 || len(world) == 0 {
		return false
	}
	joint := t.primitive.InfluencesOf(t.local[0])[0].Joint
	return world[joint].Linear().Det()*c.model.Skeleton.Joints[joint].InverseBind.Linear().Det() < 0
}

// keep stores a frame. A mesh that does not show is left at the origin, where
// its faces have no area.
func (c *capture) keep(frame int, points []anim.Vec3, shape anim.Shape) error {
	listed := make([]bool, len(c.meshes))
	for _, i := range shape.Shown {
		if i >= 0 && i < len(listed) {
			listed[i] = true
		}
	}
	var corners []anim.Vec3
	for i := range c.meshes {
		mesh := &c.meshes[i]
		shown := len(mesh.triangles) > 0 && (listed[i] || shape.Shown == nil && !c.model.Meshes[i].Hidden)
		for v := mesh.first; shown && v < mesh.end; v++ {
			exact := toFile(points[v])
			point, ok := quantise(exact)
			if !ok {
				return fmt.Errorf("in frame %d a vertex is at %.6g m, and a 3DC reaches %d m; scale the model down", frame, points[v], farthest/UnitsPerMetre)
			}
			c.frames[frame][v], points[v] = point, widen(point)
			c.noteError(frame, exact.Sub(points[v]).Len())
		}
		// Editors hide a mesh by a scale of 0.
		low, high := anim.Bounds(points[mesh.first:mesh.end])
		if mesh.shown = append(mesh.shown, shown && low != high); shown && low != high {
			corners = append(corners, low, high)
		}
	}
	low, high := anim.Bounds(corners)
	c.size = max(c.size, high.Sub(low).Len())
	return nil
}

// paths returns for each vertex a hash of its places in all frames. It has 64
// bits, so equal hashes are taken for equal paths.
func paths(seed maphash.Seed, frames [][][3]int32) []uint64 {
	type step struct {
		before uint64
		place  [4]int32
	}
	hashes := make([]uint64, len(frames[0]))
	for _, frame := range frames {
		for v, p := range frame {
			hashes[v] = maphash.Comparable(seed, step{hashes[v], [4]int32{p[0], p[1], p[2]}})
		}
	}
	return hashes
}

func (m *capturedMesh) everShown() bool { return slices.Contains(m.shown, true) }
