package redguard

import (
	"errors"
	"fmt"
	"hash/maphash"
	"slices"

	"github.com/animkit/animkit/anim"
)

const (
	// maxJoinedCorners bounds a polygon made of triangles. It is the most
	// that the game's own models are known to have.
	maxJoinedCorners = 19
	// leastFlatness is the cosine of the largest fold within such a polygon.
	// The game has one normal for all of it.
	leastFlatness = 0.985
	// implausibleSize, in metres, suggests a model that counts in other units.
	implausibleSize = 100
)

// fresh makes a new model. Vertices that take the same path become one.
func (c *capture) fresh(palette *Palette) (*Model, error) {
	m := &Model{Version: V40, FrameType: Still}
	hashes, seen := paths(maphash.MakeSeed(), c.frames), map[uint64]int{}
	var sources []int
	p := newPainter(palette)
	for _, mesh := range c.meshes {
		for i := range mesh.triangles {
			t := &mesh.triangles[i]
			if !c.hasArea(t) {
				continue
			}
			face, err := p.face(t)
			if err != nil {
				return nil, err
			}
			for k := range face.Corners {
				if face.Corners[k].Vertex = number(seen, hashes[t.vertex(k)]); len(seen) > len(sources) {
					sources = append(sources, t.vertex(k))
				}
			}
			m.Faces = append(m.Faces, face)
		}
	}
	if len(m.Faces) == 0 {
		return nil, errors.New("a 3DC needs a mesh, and no triangle has an area")
	}
	if err := checkSize(len(sources), len(m.Faces)/2, len(c.frames)); err != nil {
		return nil, fmt.Errorf("%w; cut it into parts", err)
	}
	m.Frames = newFrames(len(c.frames), len(sources))
	for frame, points := range m.Frames {
		for v, source := range sources {
			points[v] = c.frames[frame][source]
		}
	}
	m.joinTriangles()
	for i := range m.Faces {
		if err := p.fit(&m.Faces[i]); err != nil {
			return nil, err
		}
	}
	p.report(&c.problems)
	if metres := c.size / UnitsPerMetre; metres > implausibleSize {
		c.problems.Warnf("the model measures %.0f m, and the game's hero is 1.6 m tall; if that is not meant, use --scale", metres)
	}
	return m, nil
}

func (c *capture) hasArea(t *triangle) bool {
	return slices.ContainsFunc(c.frames, func(points [][3]int32) bool {
		x, y, z := cross(&points[t.vertex(0)], &points[t.vertex(1)], &points[t.vertex(2)])
		return x != 0 || y != 0 || z != 0
	})
}

// joiner makes fans of triangles that stay in one plane, since each face costs
// a normal in every frame. A fan draws the very triangles that it was made of.
type joiner struct {
	*Model
	edges map[edge]int // to a triangle that has the edge
	used  []bool
}

type edge struct {
	from, to Corner
	material Material
}

func (m *Model) joinTriangles() {
	j := joiner{m, map[edge]int{}, make([]bool, len(m.Faces))}
	for i, t := range slices.Backward(m.Faces) {
		for k, corner := range t.Corners {
			j.edges[edge{corner, t.Corners[(k+1)%3], t.Material}] = i
		}
	}
	// The triangles of a polygon mostly follow each other, so those come first.
	fans := slices.Clone(m.Faces)
	for _, inOrder := range []bool{true, false} {
		for i := range fans {
			for turn := 0; turn < 3 && !j.used[i]; turn++ {
				if fan := j.grow(i, turn, inOrder); len(fan.Corners) > 3 {
					fans[i], j.used[i] = fan, true
				}
			}
		}
	}
	var faces []Face
	for i, fan := range fans {
		if !j.used[i] || len(fan.Corners) > 3 {
			faces = append(faces, fan)
		}
	}
	m.Faces = faces
}

// grow starts a fan at one corner of a triangle and adds to it what fits.
func (j *joiner) grow(first, turn int, inOrder bool) Face {
	t := j.Faces[first]
	fan := Face{Corners: slices.Concat(t.Corners[turn:], t.Corners[:turn]), Material: t.Material}
	for previous := first; len(fan.Corners) < maxJoinedCorners; {
		hub, rim := fan.Corners[0], fan.Corners[len(fan.Corners)-1]
		next, ok := j.edges[edge{hub, rim, fan.Material}]
		if inOrder {
			next, ok = previous+1, previous+1 < len(j.Faces)
		}
		if !ok || next == first || j.used[next] || j.Faces[next].Material != fan.Material {
			break
		}
		corners := j.Faces[next].Corners
		at := slices.Index(corners, hub)
		if at < 0 || corners[(at+1)%3] != rim {
			break
		}
		larger := Face{Corners: append(slices.Clone(fan.Corners), corners[(at+2)%3]), Material: fan.Material}
		if !larger.stepsFit() || !j.flat(&larger) {
			break
		}
		fan, j.used[next], previous = larger, true, next
	}
	return fan
}

// flat reports whether a fan's last triangle faces as its first in every frame.
func (j *joiner) flat(fan *Face) bool {
	c, n := fan.Corners, len(fan.Corners)
	normal := func(points [][3]int32, a, b Corner) anim.Vec3 {
		x, y, z := cross(&points[c[0].Vertex], &points[a.Vertex], &points[b.Vertex])
		return anim.Vec3{x, y, z}.Unit()
	}
	return !slices.ContainsFunc(j.Frames, func(points [][3]int32) bool {
		first, last := normal(points, c[1], c[2]), normal(points, c[n-2], c[n-1])
		return first != last && first.Dot(last) < leastFlatness
	})
}
