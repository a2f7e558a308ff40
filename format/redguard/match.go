package redguard

import (
	"math"
	"slices"
)

// An editor splits vertices at seams, merges others and changes their order,
// so a model's vertices are found by their place in frame 0. That is not enough
// where several lie on one spot and part later, like the pages of a closed book:
//
//	frame 0:  a,b =====  spine        frame 5:  a ---__
//	                                            b -------  spine
//
// The source's vertices are therefore joined into tracks, each with one site
// and one path. Where a site has several tracks, a vertex takes the one that is
// most like it: by the edges to vertices already settled, then by its other
// edges, its materials and texture coordinates, and last by its old motion.

// track is the source's vertices that start at one site and take one path.
type track struct {
	source int // one of them
	site   int
	links  []link // to tracks
	// room counts its corners that no vertex of the base accounts for yet.
	room  int
	owner int // a vertex that follows it, or -1
}

// pair is a vertex of the base and one of the source.
type pair struct{ vertex, source int }

// match pairs one mesh of the source with the base.
type match struct {
	base    *baseMesh
	capture *capture
	mesh    *capturedMesh
	// pairs has a source for each vertex found, and checks a vertex for each track.
	pairs, checks []pair
	strays        int // places in the source that the base lacks

	tracks []track
	byKey  map[trackKey]int
	atSite map[int][]int
	spent  map[int]int // by site, how many of its first tracks have no room
	chosen map[int]int // from a vertex to its track
	// What each track has: an edge to a track, an edge to a site, and a look.
	joins, borders map[trackLink]bool
	shows          map[trackMarker]bool
}

type trackKey struct {
	site int
	path uint64
}

type trackLink struct {
	track int
	link
}

type trackMarker struct {
	track int
	marker
}

// newMatch takes the site of each of the mesh's vertices.
func newMatch(b *baseMesh, c *capture, mesh *capturedMesh, sites []int, paths []uint64) *match {
	m := &match{
		base: b, capture: c, mesh: mesh,
		byKey: map[trackKey]int{}, atSite: map[int][]int{}, spent: map[int]int{}, chosen: map[int]int{},
		joins: map[trackLink]bool{}, borders: map[trackLink]bool{}, shows: map[trackMarker]bool{},
	}
	trackOf, order := make([]int, len(sites)), []int{}
	for i, site := range sites {
		key := trackKey{site, paths[mesh.first+i]}
		if trackOf[i] = number(m.byKey, key); trackOf[i] < len(m.tracks) {
			continue
		}
		m.tracks = append(m.tracks, track{source: mesh.first + i, site: site, owner: -1})
		if site < 0 {
			m.strays++
		} else if m.atSite[site] = append(m.atSite[site], trackOf[i]); len(m.atSite[site]) == 1 {
			order = append(order, site)
		}
	}
	m.describe(trackOf)
	m.settle(order)
	for _, t := range m.tracks {
		if t.owner >= 0 {
			m.checks = append(m.checks, pair{t.owner, t.source})
		} else if t.site >= 0 {
			m.checks = append(m.checks, pair{b.vertices[t.site][0], t.source})
		}
	}
	return m
}

// describe notes the edges and looks of the tracks that share their site.
func (m *match) describe(trackOf []int) {
	p := newPainter(&Palette{})
	for i := range m.mesh.triangles {
		t := &m.mesh.triangles[i]
		for k := range 3 {
			at := func(step int) int { return trackOf[t.vertex((k+step)%3)-m.mesh.first] }
			id, own := at(0), &m.tracks[at(0)]
			links := []link{{at(1), true}, {at(2), false}}
			own.room, own.links = own.room+1, append(own.links, links...)
			if len(m.atSite[own.site]) < 2 {
				continue
			}
			for _, l := range links {
				m.joins[trackLink{id, l}] = true
				m.borders[trackLink{id, link{m.tracks[l.to].site, l.forward}}] = true
			}
			if p.look(t.primitive.Material).known {
				face, _ := p.face(t)
				m.shows[trackMarker{id, newMarker(face.Material, face.Corners[k].UV)}] = true
			}
		}
	}
}

// settle chooses a track for every vertex at the given sites.
func (m *match) settle(sites []int) {
	var open []int
	for _, site := range sites {
		for _, v := range m.base.vertices[site] {
			if id, unchanged := m.byKey[trackKey{site, m.base.paths[v]}]; unchanged {
				m.choose(v, id)
			} else if len(m.atSite[site]) == 1 {
				m.choose(v, m.atSite[site][0])
			} else {
				open = append(open, v)
			}
		}
	}
	// Spreading along edges keeps each piece on one track's piece.
	slices.Sort(open)
	for _, first := range open {
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			if _, done := m.chosen[v]; done || m.atSite[m.base.siteOf[v]] == nil {
				continue
			}
			m.choose(v, m.best(v))
			for _, l := range m.base.links[v] {
				queue = append(queue, l.to)
			}
		}
	}
}

func (m *match) choose(vertex, id int) {
	t := &m.tracks[id]
	t.owner, t.room = vertex, t.room-len(m.base.looks[vertex])
	m.chosen[vertex], m.pairs = id, append(m.pairs, pair{vertex, t.source})
}

func (m *match) best(vertex int) int {
	var best []int
	var most []float64
	for _, id := range m.candidates(vertex) {
		score := m.score(vertex, id)
		if order := slices.Compare(score, most); order > 0 {
			best, most = []int{id}, score
		} else if order == 0 {
			best = append(best, id)
		}
	}
	choice, least := best[0], math.Inf(1)
	for i := 0; len(best) > 1 && i < len(best); i++ {
		if d := m.strangeness(vertex, best[i]); d < least {
			choice, least = best[i], d
		}
	}
	return choice
}

// candidates returns the tracks at a vertex's site, or where there are many,
// some that have room and those beside its settled neighbours.
func (m *match) candidates(vertex int) []int {
	site := m.base.siteOf[vertex]
	all := m.atSite[site]
	if len(all) <= mostTried {
		return all
	}
	for m.spent[site] < len(all)-1 && m.tracks[all[m.spent[site]]].room <= 0 {
		m.spent[site]++
	}
	all = all[m.spent[site]:]
	found := slices.Clone(all[:min(len(all), mostTried)])
	for _, l := range m.base.links[vertex] {
		id, settled := m.chosen[l.to]
		for i := 0; settled && i < min(len(m.tracks[id].links), mostTried) && len(found) < 2*mostTried; i++ {
			if next := m.tracks[id].links[i].to; m.tracks[next].site == site && !slices.Contains(found, next) {
				found = append(found, next)
			}
		}
	}
	return found
}

// score tells how alike a vertex and a track are, weightiest first.
func (m *match) score(vertex, id int) []float64 {
	var joins, borders, shows, room float64
	for _, l := range m.base.links[vertex] {
		if other, settled := m.chosen[l.to]; settled && m.joins[trackLink{id, link{other, l.forward}}] {
			joins++
		}
		if m.borders[trackLink{id, link{m.base.siteOf[l.to], l.forward}}] {
			borders++
		}
	}
	for _, look := range m.base.looks[vertex] {
		if m.shows[trackMarker{id, look}] {
			shows++
		}
	}
	if m.tracks[id].room > 0 {
		room = 1
	}
	return []float64{joins, borders, shows, room}
}

// strangeness is how far a track strays from all the places where a vertex has
// been, in a few frames. The clip may play those in any order.
func (m *match) strangeness(vertex, id int) float64 {
	const samples, mostFrames = 8, 256
	frames, old, sum := m.capture.frames, m.base.Frames, 0.0
	for i := range samples {
		p, least := frames[i*(len(frames)-1)/(samples-1)][m.tracks[id].source], math.Inf(1)
		for frame := 0; frame < len(old); frame += len(old)/mostFrames + 1 {
			least = min(least, distance(p, old[frame][vertex]))
		}
		sum += least
	}
	return sum
}
