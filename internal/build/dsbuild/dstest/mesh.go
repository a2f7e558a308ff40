package dstest

import (
	"math"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/corpus"
)

// Primitives returns those of all of a model's meshes.
func Primitives(m *anim.Model) (all []anim.Primitive) {
	for _, mesh := range m.Meshes {
		all = append(all, mesh.Primitives...)
	}
	return all
}

// Corners returns the three corners of each triangle in a pose.
func Corners(t testing.TB, m *anim.Model, pose anim.Pose) (corners []anim.Vec3) {
	t.Helper()
	points := m.Deform(nil, Must(anim.NewRig(&m.Skeleton))(t).World(pose), anim.Shape{})
	for _, p := range Primitives(m) {
		for _, i := range p.Indices {
			corners = append(corners, points[i])
		}
		points = points[len(p.Positions):]
	}
	return corners
}

// SameShape checks that two models have the same triangles, each in its own pose.
func SameShape(t testing.TB, got, want *anim.Model, gotPose, wantPose anim.Pose, tolerance float64) {
	t.Helper()
	a, b := Corners(t, got, gotPose), Corners(t, want, wantPose)
	if len(a) != len(b) {
		t.Fatalf("%d corners, want %d", len(a), len(b))
	}
	for i := range a {
		if !(a[i].Sub(b[i]).Len() <= tolerance) {
			t.Fatalf("corner %d is at %v, want %v", i, a[i], b[i])
		}
	}
}

// Sound checks the promises that package anim makes of a model.
func Sound(t testing.TB, m *anim.Model) {
	t.Helper()
	for _, p := range Primitives(m) {
		n := len(p.Positions)
		if n == 0 || len(p.Indices)%3 != 0 || int(slices.Max(p.Indices)) >= n || len(p.Influences)%n != 0 {
			t.Fatalf("%d vertices, %d indices, %d influences", n, len(p.Indices), len(p.Influences))
		}
		for _, count := range []int{len(p.Normals), len(p.UVs), len(p.Colors)} {
			if count != 0 && count != n {
				t.Fatalf("%d attributes for %d vertices", count, n)
			}
		}
		for v := range n {
			total := 0.0
			for _, in := range p.InfluencesOf(v) {
				total += float64(in.Weight)
			}
			if len(p.Influences) > 0 && math.Abs(total-1) > 1e-4 || !finite(p.Positions[v].Vec3().Len()) {
				t.Fatalf("vertex %d at %v has weights of %v", v, p.Positions[v], total)
			}
		}
	}
	Corners(t, m, nil)
}

// Meshes checks every case of a family's meshes.json. Load returns the clip with its Model.
func Meshes(t *testing.T, family string, load func(file, model string, index int) *anim.Clip) {
	type meshes []struct {
		Model, Animation          string
		Clip, Triangles, Textures int
		Frame, Area               float64
		Min, Max, Centroid        anim.Vec3
	}
	for _, c := range corpus.JSON[meshes](t, family+"/meshes.json") {
		clip := load(c.Animation, c.Model, c.Clip)
		pose := clip.NewPose()
		clip.Sample(c.Frame, pose)
		corners := Corners(t, clip.Model, pose)
		var area float64
		var centroid anim.Vec3
		for p := range slices.Chunk(corners, 3) {
			size := p[1].Sub(p[0]).Cross(p[2].Sub(p[0])).Len() / 2
			area, centroid = area+size, centroid.Add(p[0].Add(p[1]).Add(p[2]).Scale(size/3))
		}
		low, high := anim.Bounds(corners)
		off := max(low.Sub(c.Min).Len(), high.Sub(c.Max).Len(), centroid.Scale(1/area).Sub(c.Centroid).Len()) / c.Max.Sub(c.Min).Len()
		if len(corners) != 3*c.Triangles || !(off < 0.002) || math.Abs(area/c.Area-1) > 0.005 {
			t.Errorf("%s, frame %v: %d triangles of area %v, off by %v of the size; want %d of area %v",
				c.Animation, c.Frame, len(corners)/3, area, off, c.Triangles, c.Area)
		}
		images := map[*anim.Image]bool{}
		for _, p := range Primitives(clip.Model) {
			if p.Material.Texture != nil {
				images[p.Material.Texture.Image] = true
			}
		}
		if c.Textures != 0 && len(images) != c.Textures {
			t.Errorf("%s: %d images, want %d", c.Model, len(images), c.Textures)
		}
	}
}
