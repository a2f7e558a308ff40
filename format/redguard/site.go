package redguard

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// mostTried bounds the choices that are weighed for one vertex, so that a mesh
// heaped on one spot costs no quadratic time.
const mostTried = 32

// baseMesh is a model prepared for finding its vertices by their place in
// frame 0. A site is such a place; several vertices can share one.
type baseMesh struct {
	*Model
	siteOf   []int   // by vertex
	vertices [][]int // by site
	sites    map[[3]int32]int
	// cells holds the sites in cubes that are reach wide.
	cells map[[3]int32][]int
	reach float64
	links [][]link   // by vertex
	looks [][]marker // by vertex, one for each triangle at it
	paths []uint64
}

// link is an edge of a triangle, seen from one of its ends.
type link struct {
	to      int
	forward bool
}

// marker is what a corner shows: a material and a place in its image.
type marker struct {
	material Material
	uv       [2]int32
}

func newBaseMesh(m *Model, tolerance float64) *baseMesh {
	points := m.Frames[0]
	b := &baseMesh{
		Model: m, sites: map[[3]int32]int{}, cells: map[[3]int32][]int{},
		links: make([][]link, len(points)), looks: make([][]marker, len(points)),
	}
	wide := make([]anim.Vec3, len(points))
	for v, p := range points {
		wide[v] = widen(p)
	}
	low, high := anim.Bounds(wide)
	b.reach = max(tolerance*high.Sub(low).Len(), 2)
	for v, p := range points {
		site := number(b.sites, p)
		if site == len(b.vertices) {
			b.vertices = append(b.vertices, nil)
			if cell := b.cell(p); len(b.cells[cell]) < mostTried {
				b.cells[cell] = append(b.cells[cell], site)
			}
		}
		b.siteOf, b.vertices[site] = append(b.siteOf, site), append(b.vertices[site], v)
	}
	for _, face := range m.Faces {
		for k := 2; k < len(face.Corners); k++ {
			corners := [3]Corner{face.Corners[0], face.Corners[k-1], face.Corners[k]}
			for i, c := range corners {
				b.links[c.Vertex] = append(b.links[c.Vertex], link{corners[(i+1)%3].Vertex, true}, link{corners[(i+2)%3].Vertex, false})
				b.looks[c.Vertex] = append(b.looks[c.Vertex], newMarker(face.Material, c.UV))
			}
		}
	}
	return b
}

func newMarker(material Material, uv [2]int32) marker {
	if _, _, textured := material.Texture(); !textured {
		uv = [2]int32{}
	}
	return marker{material, uv}
}

func (b *baseMesh) cell(p [3]int32) (cell [3]int32) {
	for axis, v := range p {
		cell[axis] = int32(math.Floor(float64(v) / b.reach))
	}
	return cell
}

// locate returns the site of each point, or -1, and how well they suit: each
// site that is met counts, and twice if it is met exactly.
func (b *baseMesh) locate(points [][3]int32) (sites []int, score int) {
	met := map[int]int{}
	for _, p := range points {
		site, exact := b.sites[p]
		worth := 2
		if !exact {
			site, worth = b.nearest(p), 1
		}
		if sites = append(sites, site); site >= 0 && worth > met[site] {
			score, met[site] = score+worth-met[site], worth
		}
	}
	return sites, score
}

func (b *baseMesh) nearest(p [3]int32) int {
	best, least, middle := -1, b.reach, b.cell(p)
	for i := range int32(27) {
		for _, site := range b.cells[[3]int32{middle[0] + i%3 - 1, middle[1] + i/3%3 - 1, middle[2] + i/9 - 1}] {
			if d := distance(p, b.Frames[0][b.vertices[site][0]]); d <= least {
				best, least = site, d
			}
		}
	}
	return best
}
