package redguard_test

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/build/redguardbuild"
	"github.com/animkit/animkit/internal/text"
)

type frames = [][][3]int32

// assets is a folder of game files.
type assets map[string][]byte

func (a assets) Find(name string) ([]byte, bool) {
	data, ok := a[strings.ToUpper(name)]
	return data, ok
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func textured(bank, image int) redguard.Material {
	material, _ := redguard.Textured(bank, image)
	return material
}

func face(material redguard.Material, vertices ...int) redguard.Face {
	f := redguard.Face{Material: material}
	for _, v := range vertices {
		f.Corners = append(f.Corners, redguard.Corner{Vertex: v})
	}
	return f
}

const metre = redguard.UnitsPerMetre

// hut is a generated box, 1 m wide and 2 m tall, with a pointed roof. Its front
// is face 0, and shows image 12 of bank 509 once. In frame i its upper vertices
// have moved by i times lean along the file's x.
func hut(version redguard.Version, frameType redguard.FrameType, count int, lean int32) *redguard.Model {
	m := &redguard.Model{Version: version, FrameType: frameType}
	const half = metre / 2
	for i := range int32(count) {
		var points [][3]int32
		for level := range int32(2) {
			x, y := level*i*lean, -2*metre*level
			points = append(points, [][3]int32{{x + half, y, half}, {x - half, y, half}, {x - half, y, -half}, {x + half, y, -half}}...)
		}
		m.Frames = append(m.Frames, append(points, [3]int32{i * lean, -3 * metre, 0}))
	}
	for side := range 4 {
		next := (side + 1) % 4
		wall, roof := face(textured(509, 12), side, next, next+4, side+4), face(textured(509, 1), side+4, next+4, 8)
		for k, uv := range [][2]int32{{0, 64}, {32, 64}, {32, 0}, {0, 0}} {
			wall.Corners[k].UV = uv
		}
		roof.Corners[0].UV, roof.Corners[1].UV, roof.Corners[2].UV = [2]int32{0, 32}, [2]int32{32, 32}, [2]int32{16, 0}
		m.Faces = append(m.Faces, wall, roof)
	}
	m.Faces = append(m.Faces, face(redguard.Solid(200), 3, 2, 1, 0))
	m.Faces[1].Brightness = 20
	return m
}

// sheet is a generated grid of size by size quads that ripples at random.
func sheet(r *rand.Rand, size, count int, reach int32) *redguard.Model {
	m := &redguard.Model{Version: redguard.V40, FrameType: redguard.Deltas, Frames: make(frames, count)}
	for v := range (size + 1) * (size + 1) {
		x, y := v%(size+1), v/(size+1)
		for i := range m.Frames {
			p := [3]int32{int32(x) * 2000, int32(y) * -2000, 0}
			for axis := 0; i > 0 && axis < 3; axis++ {
				p[axis] += r.Int32N(2*reach+1) - reach
			}
			m.Frames[i] = append(m.Frames[i], p)
		}
		if x < size && y < size {
			m.Faces = append(m.Faces, face(redguard.Solid(uint8(1+y%3)), v, v+1, v+size+2, v+size+1))
		}
	}
	return m
}

// variants has a model in every way of storing one.
func variants() map[string]*redguard.Model {
	all := map[string]*redguard.Model{
		"type 0":     hut(redguard.V40, redguard.Full, 3, 700),
		"type 1":     hut(redguard.V40, redguard.ByteDeltas, 3, 512),
		"type 2":     hut(redguard.V40, redguard.Deltas, 3, 700),
		"type 4":     hut(redguard.V40, redguard.Positions, 3, 70001),
		"type 8":     hut(redguard.V40, redguard.Still, 1, 0),
		"type 18":    hut(redguard.V40, redguard.CoarseDeltas, 3, 256000),
		"static 4":   hut(redguard.V40, redguard.Full, 1, 0),
		"static 5":   hut(redguard.V50, redguard.Full, 1, 0),
		"static 2":   hut(redguard.V27, redguard.Full, 1, 0),
		"full 2":     hut(redguard.V27, redguard.Full, 3, 70001),
		"packed 2":   hut(redguard.V26, redguard.Deltas, 3, 700),
		"shifted 2":  hut(redguard.V26, redguard.Deltas, 3, 40000),
		"hard edges": hut(redguard.V50, redguard.Full, 1, 0),
	}
	for _, name := range []string{"static 4", "static 5", "static 2"} {
		all[name].FaceGroups = [][]int{{8, 0, 2, 2}, {1, 3, 4, 5, 6, 7}}
	}
	for k := range 4 {
		all["hard edges"].Faces[8].Corners[k].Smoothing = 1
	}
	return all
}

func pictures() []redguard.Image {
	return []redguard.Image{
		{Number: 12, Width: 2, Height: 4, Frames: [][]byte{{1, 2, 3, 4, 5, 6, 7, 8}}},
		{Number: 1, Width: 2, Height: 2, Frames: [][]byte{{0, 9, 9, 9}, {9, 0, 0, 7}}, Transparent: true},
		{Number: 5, Width: 10, Height: 2, Frames: [][]byte{[]byte("abcdefghijklmnopqrst")}},
	}
}

// reds is a palette whose red is the index.
func reds() *redguard.Palette {
	p := &redguard.Palette{}
	for i := range p.Colors {
		p.Colors[i] = [3]uint8{uint8(i), 0, 0}
	}
	return p
}

func hutAssets() assets {
	return assets{"TEXBSI.509": redguardbuild.TEXBSI(509, pictures()...), "ISLAND.COL": redguardbuild.COL(reds())}
}

func word(data []byte, at int) int { return int(binary.LittleEndian.Uint32(data[at:])) }

func withWord(data []byte, at, value int) []byte {
	data = slices.Clone(data)
	binary.LittleEndian.PutUint32(data[at:], uint32(value))
	return data
}

func sameFrames(a, b frames) bool { return slices.EqualFunc(a, b, slices.Equal) }

func toText(m *redguard.Model, syntax text.Syntax) string {
	return string(must(text.Marshal(text.Document{Format: "3dc", Value: m}, syntax)))
}

func fromText(t testing.TB, source string) *redguard.Model {
	t.Helper()
	doc, err := text.Read([]byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return doc.Value.(*redguard.Model)
}

// exact decodes a file, and wants it back as it is, also through the syntaxes given.
func exact(t testing.TB, data []byte, syntaxes ...text.Syntax) *redguard.Model {
	t.Helper()
	m, err := redguard.DecodeModel(data)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(must(m.Encode()), data) {
		t.Error("the file does not come back byte for byte")
	}
	for _, syntax := range syntaxes {
		if !slices.Equal(must(fromText(t, toText(m, syntax)).Encode()), data) {
			t.Errorf("the file does not come back through syntax %d", syntax)
		}
	}
	return m
}

func scene(t testing.TB, m *redguard.Model, opts redguard.SceneOptions) (*anim.Scene, []anim.Problem) {
	t.Helper()
	s, problems, err := m.Scene(opts)
	if err != nil {
		t.Fatal(err)
	}
	return s, problems
}

// wantProblems wants one problem for each of the phrases, in order.
func wantProblems(t testing.TB, problems []anim.Problem, phrases ...string) {
	t.Helper()
	if !slices.EqualFunc(problems, phrases, func(p anim.Problem, phrase string) bool { return strings.Contains(p.Message, phrase) }) {
		t.Errorf("got the problems %q, want %q", problems, phrases)
	}
}

func wantError(t testing.TB, err error, phrase string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("got the error %v, want one with %q", err, phrase)
	}
}

// triangles returns the corners of all triangles that a clip shows in a frame.
func triangles(clip *anim.Clip, frame int) (corners []anim.Vec3) {
	shape, pose := clip.ShapeAt(float64(frame)), clip.NewPose()
	clip.Sample(float64(frame), pose)
	points := clip.Model.Deform(nil, must(anim.NewRig(&clip.Model.Skeleton)).World(pose), shape)
	for i, mesh := range clip.Model.Meshes {
		for _, p := range mesh.Primitives {
			for _, index := range p.Indices {
				if shape.Shown == nil && !mesh.Hidden || slices.Contains(shape.Shown, i) {
					corners = append(corners, points[index])
				}
			}
			points = points[len(p.Positions):]
		}
	}
	return corners
}

// shape sums up a run of triangles.
type shape struct {
	Min, Max, Centroid anim.Vec3
	Area, volume       float64
}

func measure(corners []anim.Vec3) (s shape) {
	s.Min, s.Max = anim.Bounds(corners)
	for t := range slices.Chunk(corners, 3) {
		area := t[1].Sub(t[0]).Cross(t[2].Sub(t[0])).Len() / 2
		s.Centroid, s.Area = s.Centroid.Add(t[0].Add(t[1]).Add(t[2]).Scale(area/3)), s.Area+area
		s.volume += t[0].Dot(t[1].Cross(t[2])) / 6
	}
	s.Centroid = s.Centroid.Scale(1 / s.Area)
	return s
}

func (s shape) near(want shape, share float64) bool {
	off := max(s.Min.Sub(want.Min).Len(), s.Max.Sub(want.Max).Len(), s.Centroid.Sub(want.Centroid).Len())
	return off <= share*want.Max.Sub(want.Min).Len() && math.Abs(s.Area-want.Area) <= 10*share*want.Area
}
