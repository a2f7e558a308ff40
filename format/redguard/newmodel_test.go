package redguard_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/example"
)

func exported(t testing.TB, m *redguard.Model) *anim.Clip {
	t.Helper()
	s, _ := scene(t, m, redguard.SceneOptions{Assets: hutAssets()})
	return s.Clips[0]
}

func written(t testing.TB, clip *anim.Clip, base *redguard.Model) (*redguard.Model, fit.Report) {
	t.Helper()
	m, report, err := redguard.NewModel(clip, base, fit.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return exact(t, must(m.Encode())), report
}

// scramble does what editors do: it gives each corner a vertex of its own, turns
// and shuffles the triangles, and drops those that keep does not pick.
func scramble(r *rand.Rand, clip *anim.Clip, keep func(corners [3]anim.Point) bool) {
	parts := clip.Model.Meshes[0].Primitives
	r.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	for i, p := range parts {
		out := anim.Primitive{Material: p.Material, Targets: make([]anim.Target, len(p.Targets))}
		for _, n := range r.Perm(len(p.Indices) / 3) {
			t, turn := p.Indices[3*n:], r.IntN(3)
			if keep != nil && !keep([3]anim.Point{p.Positions[t[0]], p.Positions[t[1]], p.Positions[t[2]]}) {
				continue
			}
			for k := range 3 {
				v := t[(k+turn)%3]
				out.Indices, out.Positions = append(out.Indices, uint32(len(out.Indices))), append(out.Positions, p.Positions[v])
				if p.UVs != nil {
					out.UVs = append(out.UVs, p.UVs[v])
				}
				for j := range p.Targets {
					out.Targets[j].Positions = append(out.Targets[j].Positions, p.Targets[j].Positions[v])
				}
			}
		}
		parts[i] = out
	}
}

func TestBackUnchanged(t *testing.T) {
	files, r := odd(), rand.New(rand.NewPCG(3, 4))
	for name, m := range variants() {
		files[name] = must(m.Encode())
	}
	for name, data := range files {
		base := must(redguard.DecodeModel(data))
		clip := exported(t, base)
		scramble(r, clip, nil)
		got, report := written(t, clip, base)
		if wantProblems(t, report.Problems); !slices.Equal(must(got.Encode()), data) {
			t.Errorf("%s does not come back byte for byte", name)
		}
	}
}

func TestRandomMotion(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 40 {
		size, reach := 1+r.IntN(5), []int32{3, 900, 32767, 90000}[r.IntN(4)]
		base, want := sheet(r, size, 1+r.IntN(4), 500), sheet(r, size, 2+r.IntN(6), reach)
		clip := exported(t, want)
		scramble(r, clip, nil)
		// The clip may leave frame 0 out, and play the others in any order.
		order := r.Perm(clip.Frames)[:1+r.IntN(clip.Frames)]
		shapes, wanted := clip.Shapes, frames{}
		clip.Frames, clip.Shapes = len(order), nil
		for _, frame := range order {
			clip.Shapes, wanted = append(clip.Shapes, shapes[frame]), append(wanted, want.Frames[frame])
		}
		got, report := written(t, clip, base)
		if !sameFrames(got.Frames, wanted) || !reflect.DeepEqual(got.Faces, base.Faces) || report.Share > 1e-4 {
			t.Fatalf("frames %v: got %v, want %v; %+v", order, got.Frames, wanted, report)
		}
		fresh, _ := written(t, clip, nil)
		for frame := range wanted {
			if a, b := measure(triangles(exported(t, fresh), frame)), measure(triangles(clip, frame)); !a.near(b, 1e-5) {
				t.Fatalf("as a new model, frame %d is %+v, want %+v", frame, a, b)
			}
		}
	}
}

// book has pages that lie on each other in frame 0 and then fan out, each to
// its own depth. Page i is vertices 4i to 4i+3.
func book(pages int, depth func(page, frame int) int32, material func(page int) redguard.Material) *redguard.Model {
	m := &redguard.Model{Version: redguard.V40, FrameType: redguard.Deltas, Frames: make(frames, 3)}
	for page := range pages {
		for i := range m.Frames {
			z := depth(page, i) * int32(min(i, 1))
			m.Frames[i] = append(m.Frames[i], [][3]int32{{0, 0, z / 7}, {9000, 0, z}, {9000, -9000, z}, {0, -9000, z / 7}}...)
		}
		m.Faces = append(m.Faces, face(material(page), 4*page, 4*page+1, 4*page+2, 4*page+3))
	}
	return m
}

func TestVerticesThatPartLater(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	old := func(page, frame int) int32 { return int32(700*page + 70*frame) }
	plain := func(int) redguard.Material { return redguard.Solid(1) }
	colored := func(page int) redguard.Material { return redguard.Solid(uint8(page)) }
	nudged := func(page, frame int) int32 { return old(page, frame) + 21 }
	swapped := func(page, frame int) int32 { return old(4-page, frame) + 21 }
	// Here the pages are alike, and only their edges to a fixed point differ.
	anchored := func(m *redguard.Model) *redguard.Model {
		for page := range 5 {
			for i := range m.Frames {
				m.Frames[i] = append(m.Frames[i], [3]int32{4000, int32(2000 + 900*page), 0})
			}
			m.Faces = append(m.Faces, face(redguard.Solid(1), 4*page+1, 4*page, 20+page))
		}
		return m
	}
	for name, c := range map[string][2]*redguard.Model{
		"unchanged":     {book(50, old, plain), book(50, old, plain)},
		"by old motion": {book(5, old, plain), book(5, nudged, plain)},
		"by material":   {book(5, old, colored), book(5, swapped, colored)},
		"by edges":      {anchored(book(5, old, plain)), anchored(book(5, swapped, plain))},
	} {
		for range 10 {
			clip := exported(t, c[1])
			scramble(r, clip, nil)
			if got, _ := written(t, clip, c[0]); !sameFrames(got.Frames, c[1].Frames) {
				t.Fatalf("%s: got %v, want %v", name, got.Frames, c[1].Frames)
			}
		}
	}
	// With nothing to tell them apart, every page must still stay whole and be used once.
	clip := exported(t, book(100, func(page, _ int) int32 { return int32(-70 * (page + 1)) }, plain))
	scramble(r, clip, nil)
	got, report := written(t, clip, book(100, old, plain))
	if a, b := measure(triangles(exported(t, got), 1)), measure(triangles(clip, 1)); !a.near(b, 1e-6) || report.Share > 1e-4 {
		t.Errorf("got %+v, want %+v; %+v", a, b, report)
	}
}

func TestDroppedAndAddedVertices(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	// Vertex 9 lies on the roof's tip and vertex 10 on an edge, in faces of no area.
	build := func(lean int32) *redguard.Model {
		m := hut(redguard.V40, redguard.Deltas, 3, lean)
		for i, points := range m.Frames {
			m.Frames[i] = append(points, points[8], [3]int32{int32(i) * lean, -2 * metre, metre / 2})
		}
		m.Faces = append(m.Faces, face(redguard.Solid(200), 8, 9, 4), face(redguard.Solid(200), 4, 10, 5))
		return m
	}
	clip := exported(t, build(900))
	scramble(r, clip, func(c [3]anim.Point) bool {
		return measure([]anim.Vec3{c[0].Vec3(), c[1].Vec3(), c[2].Vec3()}).Area > 0
	})
	got, report := written(t, clip, build(100))
	if wantProblems(t, report.Problems); !sameFrames(got.Frames, build(900).Frames) {
		t.Errorf("got %v", got.Frames)
	}

	clip = exported(t, hut(redguard.V40, redguard.Deltas, 3, 900))
	scramble(r, clip, func(c [3]anim.Point) bool { return max(c[0][1], c[1][1], c[2][1]) < 2.5 })
	_, report = written(t, clip, hut(redguard.V40, redguard.Deltas, 2, 5))
	wantProblems(t, report.Problems, "lacks 1 of the model's 9 vertices", "it has 3 frames, and the model had 2")

	_, report = written(t, exported(t, build(900)), hut(redguard.V40, redguard.Deltas, 3, 5))
	wantProblems(t, report.Problems, "1 of its vertices are not in the model")

	_, _, err := redguard.NewModel(exported(t, sheet(r, 3, 2, 9)), build(1), fit.Options{})
	wantError(t, err, "only 0 of the model's 9 vertices")
}

func TestATornVertexIsReported(t *testing.T) {
	base := hut(redguard.V40, redguard.Deltas, 3, 100)
	clip := exported(t, base)
	clip.Model.Meshes[0].Primitives[1].Targets[1].Positions[0][2] += 0.5
	_, report := written(t, clip, base)
	if wantProblems(t, report.Problems, "in frame 2 a vertex is off"); math.Abs(report.Distance-0.5) > 1e-3 {
		t.Errorf("got %+v", report)
	}
}

func TestBaseKeepsItsEdition(t *testing.T) {
	moved := hut(redguard.V40, redguard.Positions, 3, 40001)
	for name, want := range map[string]redguard.Model{
		"static 5": {Version: redguard.V40, FrameType: redguard.Positions},
		"type 0":   {Version: redguard.V40, FrameType: redguard.Full},
		"static 2": {Version: redguard.V27, FrameType: redguard.Deltas},
		"packed 2": {Version: redguard.V26, FrameType: redguard.Deltas},
	} {
		got, report := written(t, exported(t, moved), variants()[name])
		off := math.Abs(float64(got.Frames[2][8][0]-80002)) / metre
		if got.Version != want.Version || got.FrameType != want.FrameType || got.FaceGroups != nil || off > report.Distance || report.Share > 1e-4 {
			t.Errorf("%s: got %s, type %d, off by %v; %+v", name, got.Version, got.FrameType, off, report)
		}
	}
}

func TestClipsOfGroupsComeBack(t *testing.T) {
	far, files := hut(redguard.V40, redguard.Positions, 4, 50000), hutAssets()
	far.Faces = far.Faces[:8]
	files["FAR.3DC"] = must(far.Encode())
	s, _ := actorScene(t, files, hutActor(program(65, 2, "s10 s1"), program(20, 1, "s2 s3 j0")))
	base := hut(redguard.V40, redguard.Deltas, 7, 1)
	for i, want := range []frames{{far.Frames[3], far.Frames[3], base.Frames[1], base.Frames[1]}, base.Frames[2:4]} {
		if got, _ := written(t, s.Clips[i+1], base); !sameFrames(got.Frames, want) {
			t.Errorf("%s: got %v, want %v", s.Clips[i+1].Name, got.Frames, want)
		}
	}
	fresh, _ := written(t, s.Clips[1], nil)
	for frame := range fresh.Frames {
		if got, want := measure(triangles(exported(t, fresh), frame)), measure(triangles(s.Clips[1], frame)); math.Abs(got.Area-want.Area) > 1e-3 {
			t.Errorf("as a new model, frame %d has an area of %v, want %v", frame, got.Area, want.Area)
		}
	}
}

func TestNewModelKeepsNamedMaterials(t *testing.T) {
	original := variants()["type 2"]
	for _, files := range []assets{hutAssets(), nil} {
		s, _ := scene(t, original, redguard.SceneOptions{Assets: files})
		for _, p := range s.Models[0].Meshes[0].Primitives {
			p.Material.Name, p.Material.Texture = p.Material.Name+".001", nil
		}
		got, report := written(t, s.Clips[0], nil)
		if wantProblems(t, report.Problems); len(must(got.Encode())) != len(must(original.Encode())) {
			t.Errorf("got %d faces and %d vertices", len(got.Faces), len(got.Frames[0]))
		}
		if !reflect.DeepEqual(got.Faces[0], renumbered(original.Faces[0], got.Faces[0])) || got.Faces[8].Material != redguard.Solid(200) {
			t.Errorf("got %v", got.Faces)
		}
	}
}

func TestFarTextureCoordinates(t *testing.T) {
	m := variants()["type 8"]
	for k := range 4 {
		m.Faces[0].Corners[k].UV = [2]int32{30000 * int32(k), 0}
	}
	clip := exported(t, m)
	roof := clip.Model.Meshes[0].Primitives[1].UVs
	for i := range roof {
		roof[i][0] += 128 * 40
	}
	got, _ := written(t, clip, nil)
	if !reflect.DeepEqual(got.Faces[0], renumbered(m.Faces[0], got.Faces[0])) || got.Faces[4].Corners[1].UV != [2]int32{32, 32} {
		t.Errorf("got %v", got.Faces)
	}
}

// renumbered returns want with the vertex numbers of got.
func renumbered(want, got redguard.Face) redguard.Face {
	want.Corners = slices.Clone(want.Corners)
	for k := range min(len(want.Corners), len(got.Corners)) {
		want.Corners[k].Vertex = got.Corners[k].Vertex
	}
	return want
}

func TestOtherMaterialsBecomeSolid(t *testing.T) {
	clip := exported(t, variants()["type 8"])
	parts := clip.Model.Meshes[0].Primitives
	parts[0].Material.Name, parts[2].Material = "Bricks", &anim.Material{Name: "Floor", Color: anim.SRGB(90, 3, 0, 255)}
	m, report, err := reds().NewModel(clip, nil, fit.Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantProblems(t, report.Problems, `"Bricks", "Floor"`)
	if first, last := m.Faces[0].Material, m.Faces[len(m.Faces)-1].Material; first != redguard.Solid(6) || last != redguard.Solid(90) || m.FrameType != redguard.Still {
		t.Errorf("got %v and %v, type %d", first, last, m.FrameType)
	}
	_, report = written(t, clip, nil)
	wantProblems(t, report.Problems, "solid colours", "no palette")
}

func TestSkinnedMesh(t *testing.T) {
	for i, count := range []int{12, 19, 17} {
		clip := example.Clips(example.Model())[i]
		m, report := written(t, clip, nil)
		if len(m.Frames) != count || report.Share > 1e-6 {
			t.Fatalf("%s: %d frames, want %d; %+v", clip.Name, len(m.Frames), count, report)
		}
		got, want := measure(triangles(exported(t, m), 4)), measure(triangles(clip, 10))
		if !got.near(want, 1e-6) || got.volume <= 0 {
			t.Errorf("%s: got %+v, want %+v", clip.Name, got, want)
		}
	}
	clip := example.Clips(example.Model())[0]
	for _, pose := range clip.Motion.(anim.Poses) {
		pose[0].Scale[0] = -1
	}
	if m, _ := written(t, clip, nil); measure(triangles(exported(t, m), 0)).volume <= 0 {
		t.Error("a mirrored mesh is inside out")
	}
}

func TestSmoothMorphsAreSampledBySeconds(t *testing.T) {
	clip := exported(t, hut(redguard.V40, redguard.Deltas, 6, 100))
	clip.FPS, clip.Stepped = 30, false
	if m, _ := written(t, clip, nil); len(m.Frames) != 3 || m.Frames[1][8][0] != 250 {
		t.Errorf("got %v", m.Frames)
	}
}

func TestNewModelRefuses(t *testing.T) {
	for phrase, spoil := range map[string]func(c *anim.Clip, p *anim.Primitive){
		"needs a mesh, and there is none": func(c *anim.Clip, _ *anim.Primitive) { c.Model = nil },
		"no triangles":                    func(c *anim.Clip, _ *anim.Primitive) { c.Model.Meshes = nil },
		"frame rate":                      func(c *anim.Clip, _ *anim.Primitive) { c.FPS = 0 },
		"a 3DC reaches 52428 m":           func(_ *anim.Clip, p *anim.Primitive) { p.Positions[0][0] = 1e6 },
		"in frame 2 a vertex is at [NaN":  func(_ *anim.Clip, p *anim.Primitive) { p.Targets[1].Positions[0][0] = float32(math.NaN()) },
		"limit of 2047 texels":            func(_ *anim.Clip, p *anim.Primitive) { p.UVs[1][0] = 1100 },
		"over all frames": func(c *anim.Clip, p *anim.Primitive) {
			c.Frames, p.Positions = 100000, make([]anim.Point, 100)
		},
	} {
		clip := exported(t, variants()["type 2"])
		spoil(clip, &clip.Model.Meshes[0].Primitives[0])
		_, _, err := redguard.NewModel(clip, nil, fit.Options{})
		wantError(t, err, phrase)
	}
}
