package redguard_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/text"
)

func TestEveryCodingComesBack(t *testing.T) {
	for name, m := range variants() {
		t.Run(name, func(t *testing.T) {
			got := exact(t, must(m.Encode()), text.JSON, text.YAML)
			if got.FrameType != m.FrameType || !sameFrames(got.Frames, m.Frames) || !reflect.DeepEqual(got.FaceGroups, m.FaceGroups) {
				t.Errorf("got %+v, want %+v", got, m)
			}
			if !reflect.DeepEqual(got.Faces, m.Faces) {
				t.Errorf("got the faces %v, want %v", got.Faces, m.Faces)
			}
			if has := strings.Contains(toText(got, text.YAML), "layout"); has != (name == "shifted 2") {
				t.Errorf("has a layout record: %v", has)
			}
			wantProblems(t, got.Check())
		})
	}
}

// The editions differ in the sign of a difference and in the order of a normal's bits.
func TestStoredBytes(t *testing.T) {
	glide, software := must(variants()["type 2"].Encode()), must(variants()["packed 2"].Encode())
	for _, c := range []struct {
		data         []byte
		record       int
		step, normal int
	}{{glide, word(glide, 0x14) + 16, -700, 256 << 20}, {software, 88 + 12, 700, 256}} {
		if got := int(int16(word(c.data, word(c.data, c.record)+8*6))); got != c.step {
			t.Errorf("the roof's step is stored as %d, want %d", got, c.step)
		}
		if got := word(c.data, word(c.data, c.record+4)); got != c.normal {
			t.Errorf("the front's normal is stored as %#x, want %#x", got, c.normal)
		}
	}
	if got := word(software, word(software, 0x3C)+16); got != 12 {
		t.Errorf("the software edition stores vertex 1 as %d, want 12", got)
	}
	if got, want := word(glide, 0x0C), int(math.Hypot(1400, 3*metre)); got != want {
		t.Errorf("the radius is %d, want %d", got, want)
	}
}

func TestMaterials(t *testing.T) {
	if got := textured(412, 24); got != 0x559C0454 || got.String() != "tex_412_024" {
		t.Errorf("got %#x, %v", uint32(got), got)
	}
	for _, want := range [][2]int{{0, 0}, {99, 999}, {2599, 5}} {
		if bank, image, ok := textured(want[0], want[1]).Texture(); !ok || [2]int{bank, image} != want {
			t.Errorf("got %d, %d, %v, want %v", bank, image, ok, want)
		}
	}
	for _, m := range []redguard.Material{0, 0x559C0454 + 6, redguard.Solid(3), math.MaxUint32} {
		if _, _, ok := m.Texture(); ok {
			t.Errorf("%#x is taken for an image", uint32(m))
		}
	}
}

func TestVerticesNeverBlend(t *testing.T) {
	m := hut(redguard.V40, redguard.Deltas, 3, 100)
	for frame, want := range map[float64]int32{-1: 0, math.NaN(): 0, 0.9: 0, 1.5: 100, math.Inf(1): 200} {
		if got := m.Vertices(frame)[8][0]; got != want {
			t.Errorf("frame %v: got %d, want %d", frame, got, want)
		}
	}
	if (&redguard.Model{}).Vertices(1) != nil || testing.AllocsPerRun(5, func() { m.Vertices(1) }) != 0 {
		t.Error("an empty model has vertices, or Vertices allocates")
	}
}

func TestFramesMoveToAWiderType(t *testing.T) {
	for _, c := range []struct {
		version    redguard.Version
		from, want redguard.FrameType
		lean       int32
	}{
		{redguard.V40, redguard.Deltas, redguard.Deltas, 32768},
		{redguard.V40, redguard.Deltas, redguard.Positions, 32769},
		{redguard.V40, redguard.Deltas, redguard.Positions, -32768},
		{redguard.V40, redguard.Still, redguard.Deltas, 1},
		{redguard.V40, redguard.ByteDeltas, redguard.Deltas, 1},
		{redguard.V40, redguard.CoarseDeltas, redguard.Positions, 70001},
		{redguard.V27, redguard.Deltas, redguard.Deltas, 70000},
		{redguard.V27, redguard.Deltas, redguard.Full, 70001},
	} {
		m := hut(c.version, c.from, 2, c.lean)
		if got := exact(t, must(m.Encode())); got.FrameType != c.want || !sameFrames(got.Frames, m.Frames) {
			t.Errorf("%+v: got type %d, frames %v", c, got.FrameType, got.Frames)
		}
	}
}

// odd returns generated files with the oddities of real ones, and with others.
func odd() map[string][]byte {
	v := variants()
	animated, static, old, packed := must(v["type 2"].Encode()), must(v["static 5"].Encode()), must(v["static 2"].Encode()), must(v["packed 2"].Encode())
	table := word(animated, 0x14)
	normal := word(animated, table+20)
	return map[string][]byte{
		"large radius":        withWord(animated, 0x0C, 1<<20),
		"spare bits":          withWord(animated, normal, word(animated, normal)|3<<30),
		"normal off by one":   withWord(animated, normal, word(animated, normal)+1),
		"NaN vertex normal":   withWord(static, word(static, 0x2C), 0xFFC00001),
		"tiny vertex normal":  withWord(static, word(static, 0x2C), 77),
		"low byte in colour":  withWord(static, word(static, 0x30)-40, 0xFFF0008C),
		"face left ungrouped": withWord(withWord(static, word(static, 0x1C)+30, 64), word(static, 0x1C)+34, 64<<16),
		"junk frame table":    withWord(old, 0x14, 1<<30),
		"junk at 0x24":        withWord(old, 0x24, 2924),
		"work area in use":    withWord(old, word(old, 0x18)+8, 5),
		"junk later corner":   withWord(old, word(old, 0x3C)+36, 0x12345678),
		"junk header offsets": withWord(withWord(packed, 0x30, 1<<31), 0x18, 7),
		"extra block":         append(withWord(packed, 64+8, 5), "extra"...),
		"unknown bytes":       withWord(packed, 64+16, 0x01020304),
	}
}

func TestOddFilesComeBack(t *testing.T) {
	for name, data := range odd() {
		t.Run(name, func(t *testing.T) { wantProblems(t, exact(t, data, text.JSON, text.YAML).Check()) })
	}
}

func TestFramesMayShareTheirBlocks(t *testing.T) {
	data := must(variants()["type 2"].Encode())
	table := word(data, 0x14)
	data = withWord(withWord(data, table+32, word(data, table+16)), table+36, word(data, table+20))
	m := exact(t, data, text.JSON)
	m.Frames[2][8][1]++
	if got := exact(t, must(m.Encode())); !sameFrames(got.Frames, m.Frames) || slices.Equal(got.Frames[1], got.Frames[2]) {
		t.Errorf("an edit of one frame gave %v", got.Frames)
	}
}

func TestAnEditLeavesNothingStale(t *testing.T) {
	for name, data := range odd() {
		m := must(redguard.DecodeModel(data))
		m.Faces[0].Brightness, m.Faces[0].Material = 9, textured(77, 3)
		if got := must(m.Encode()); len(got) != len(data) || differing(got, data) > 5 {
			t.Errorf("%s: a new material changed %d bytes", name, differing(got, data))
		}
		m.Frames[0][8][1] -= 9 * metre
		edited := toText(exact(t, must(fromText(t, toText(m, text.YAML)).Encode())), text.YAML)
		if strings.Contains(edited, "checksum") {
			t.Errorf("%s: derived data was kept:\n%s", name, edited[strings.Index(edited, "layout"):])
		}
		if kept := map[string]string{"spare bits": "spare_bits", "extra block": "6578747261", "unknown bytes": "04030201"}[name]; !strings.Contains(edited, kept) {
			t.Errorf("%s: %s was lost", name, kept)
		}
	}
}

func differing(a, b []byte) (count int) {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			count++
		}
	}
	return count
}

func TestFaceGroupsFollowTheFaces(t *testing.T) {
	m := variants()["static 5"]
	m.Faces = append(m.Faces, face(redguard.Solid(1), 0, 1, 8))
	if got := exact(t, must(m.Encode())).FaceGroups; len(got) != 3 || !slices.Equal(got[2], []int{9}) {
		t.Errorf("with a new face: %v", got)
	}
	m.Faces = m.Faces[:3]
	if got := exact(t, must(m.Encode())).FaceGroups; !reflect.DeepEqual(got, [][]int{{0, 2, 2}, {1}}) {
		t.Errorf("with fewer faces: %v", got)
	}
}

func TestTextureCoordinates(t *testing.T) {
	wide := hut(redguard.V50, redguard.Full, 1, 0)
	for k := range wide.Faces[0].Corners {
		wide.Faces[0].Corners[k].UV = [2]int32{30000 * int32(k+1), -30000 * int32(k)}
	}
	if got := exact(t, must(wide.Encode()), text.YAML).Faces[0].Corners[3].UV; got != [2]int32{120000, -90000} {
		t.Errorf("steps beyond 16 bits add up to %v", got)
	}
	if got := exact(t, odd()["junk later corner"]).Faces[0].Corners[3].UV; got != [2]int32{0, 0} {
		t.Errorf("the software edition's fourth corner is at %v, not in the plane of the first three", got)
	}
}

func TestDamage(t *testing.T) {
	data, static := must(variants()["type 2"].Encode()), must(variants()["static 5"].Encode())
	old, table := must(variants()["packed 2"].Encode()), word(data, 0x14)
	for phrase, bad := range map[string][]byte{
		"no Redguard model":                  []byte("v3.0"),
		"no frames":                          withWord(data, 0x10, 0),
		"the limit is":                       withWord(data, 0x04, 1<<30),
		"list of faces":                      withWord(data, 0x08, 1<<16),
		"face 0 uses vertex 9":               withWord(data, 64+10, 9),
		"face 0 has 0 corners":               withWord(data, 64, 0),
		"vertices of frame 2 (54 bytes) run": withWord(data, table+32, len(data)-4),
		"frame 1 overlap":                    withWord(data, table+16, 4),
		"frame type 3 cannot":                withWord(data, table+12, 3),
		"frame type 8 cannot":                withWord(data, table+12, 8),
		"face group 0 lists face 100":        withWord(static, word(static, 0x1C)+34, 400),
		"no multiple of 12":                  withWord(old, word(old, 0x3C)+8, 1),
		"reference frame is 3":               withWord(old, 64+14, 3),
	} {
		_, err := redguard.DecodeModel(bad)
		wantError(t, err, phrase)
		if _, ok := errors.AsType[*anim.DataError](err); !ok {
			t.Errorf("%s: the error is a %T", phrase, err)
		}
	}
}

func TestSharedFramesCannotMultiplyTheWork(t *testing.T) {
	m := hut(redguard.V40, redguard.Deltas, 2, 1)
	m.Faces = slices.Repeat([]redguard.Face{face(redguard.Solid(1), make([]int, 255)...)}, 200)
	data := must(m.Encode())
	table := data[word(data, 0x14):]
	data = slices.Concat(withWord(withWord(data, 0x14, len(data)), 0x10, 10001), table[:16], slices.Repeat(table[16:32], 10000))
	_, err := redguard.DecodeModel(data)
	wantError(t, err, "corners in 10001 frames; the limit is")
}

func TestNoCutGoesUnnoticed(t *testing.T) {
	for name, m := range variants() {
		data := must(m.Encode())
		for size := range len(data) {
			got, err := redguard.DecodeModel(data[:size])
			if err == nil && !slices.ContainsFunc(got.Check(), func(p anim.Problem) bool { return p.Severe }) {
				t.Fatalf("%s: %d of %d bytes pass", name, size, len(data))
			}
		}
	}
}

func TestWhateverDecodesComesBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"type 0", "type 2", "type 8", "static 5", "static 2", "full 2", "packed 2"} {
		data := must(variants()[name].Encode())
		for range 400 {
			at := r.IntN([]int{128, len(data) - 4}[r.IntN(2)]) &^ 1
			bad := withWord(data, at, []int{0, 1, -1, r.IntN(len(data)), word(data, at) + 12}[r.IntN(5)])
			// A shift above 16 loses a difference's high bits, in the game too.
			if m, err := redguard.DecodeModel(bad); err == nil && (name != "packed 2" || bad[64+23]&31 <= 16) {
				if m.Check(); !slices.Equal(must(m.Encode()), bad) {
					t.Fatalf("%s with %#x at %#x does not come back", name, word(bad, at), at)
				}
			}
		}
	}
}

func TestCheck(t *testing.T) {
	data, static := must(variants()["type 2"].Encode()), must(variants()["static 5"].Encode())
	table := word(data, 0x14)
	for _, c := range []struct {
		data   []byte
		phrase string
		severe bool
	}{
		{withWord(data, 0x0C, 5), "radius is 5", false},
		{withWord(data, 0x18, 5), "counts 5 and 32 corners", true},
		{withWord(data, table, 0), "disagree", true},
		{withWord(data, word(data, table+20), 256), "frame 1 the stored normal of face 0", false},
		{withWord(data, 66, 0), "face 0 has a material", false},
		{append(slices.Clone(data), 1, 2, 3), "the 3 bytes at", false},
		{withWord(data, 0x2C, 0)[:word(data, 0x2C)], "no vertex normals", false},
		{withWord(static, word(static, 0x1C)+30, 1), "face group 0 has face 8", true},
		{must(hut(redguard.V40, redguard.Deltas, 256, 1).Encode()), "at most 255", false},
	} {
		problems := exact(t, c.data).Check()
		if wantProblems(t, problems, c.phrase); len(problems) == 1 && problems[0].Severe != c.severe {
			t.Errorf("%s: severe is %v", c.phrase, !c.severe)
		}
	}
}

func TestEncodeRefuses(t *testing.T) {
	for phrase, spoil := range map[string]func(*redguard.Model){
		"no model version":         func(m *redguard.Model) { m.Version = "" },
		"no frames":                func(m *redguard.Model) { m.Frames = nil },
		"frame 1 has 2 vertices":   func(m *redguard.Model) { m.Frames[1] = m.Frames[1][:2] },
		"frame type 7":             func(m *redguard.Model) { m.FrameType = 7 },
		"face 2: it uses vertex":   func(m *redguard.Model) { m.Faces[2].Corners[0].Vertex = -1 },
		"from 3 to 255":            func(m *redguard.Model) { m.Faces[0].Corners = make([]redguard.Corner, 256) },
		"the limit is 2047 texels": func(m *redguard.Model) { m.Faces[0].Corners[1].UV[0] = 32768 },
		"banks 2 to 511":           func(m *redguard.Model) { m.Version, m.Faces[0].Material = redguard.V27, textured(600, 0) },
	} {
		m := variants()["type 2"]
		spoil(m)
		_, err := m.Encode()
		wantError(t, err, phrase)
		_, _, err = m.Scene(redguard.SceneOptions{})
		wantError(t, err, phrase)
		wantProblems(t, m.Check(), phrase)
	}
}

const typed = `format: 3dc
version: 1
model_version: v4.0
frame_type: 2
faces:
  - {vertices: [0, 1, 2], bank: 412, image: 24, uv: [[0, 0], [31.5, 0], [0, 32]]}
  - {vertices: [2, 1, 0], color: 174, brightness: 8}
frames:
  - vertices: [[0, 0, 0], [100, 0, 0], [0, 100, 0]]
  - vertices: [[0, 0, 0], [100, 0, 0], [0, 100, 40000]]
`

func TestTypedText(t *testing.T) {
	m := exact(t, must(fromText(t, typed).Encode()))
	if m.FrameType != redguard.Positions || m.Faces[0].Corners[1].UV != [2]int32{504, 0} || m.Faces[1].Material != redguard.Solid(174) {
		t.Errorf("got %+v", m)
	}
	for _, c := range [][3]string{
		{"[2, 1, 0]", "[2, 1, 3]", "line 7: faces[1]: it uses vertex 3"},
		{"color", "colour", `did you mean "color"`},
		{"bank", "bnk", `did you mean "bank"`},
		{"bank: 412", "bank: 412, color: 1", `line 6: faces[0]: a face has either`},
		{", [0, 32]]", "]", "faces[0].uv: expected 3 values"},
		{", [0, 100, 40000]", "", "line 10: frames[1]: this frame has 2 vertices"},
		{"40000", "0.5", "whole number"},
		{"frame_type: 2", "frame_type: 3", "line 4: frame_type"},
		{"v4.0", "v4.02", "not one of"},
	} {
		_, err := text.Read([]byte(strings.Replace(typed, c[0], c[1], 1)))
		wantError(t, err, c[2])
	}
}

// Users keep text files for ever, so the checksum and what counts as derived must not drift.
func TestStoredLayoutStillApplies(t *testing.T) {
	typed := strings.Replace(typed, "frame_type: 2", "frame_type: 4", 1)
	layout := "layout: {checksum: 0x3f7dfe2d, words: [{block: header, at: 12, values: [99999]}]"
	if got := word(must(fromText(t, typed+layout+"}").Encode()), 0x0C); got != 99999 {
		t.Errorf("the radius is %d", got)
	}
	for _, unsound := range []string{"size: 99", "size: 200000000", "offsets: [0, 0]", "offsets: [0, 1, 2, 3, 4, 5, 6, 7]", "filler: [{at: 9999, bytes: ff}]"} {
		if got := must(fromText(t, typed+layout+", "+unsound+"}").Encode()); !slices.Equal(got, must(fromText(t, typed).Encode())) {
			t.Errorf("a layout with %s is used", unsound)
		}
	}
}

func TestMakeStatic(t *testing.T) {
	m := variants()["type 8"]
	if err := m.MakeStatic(); err != nil {
		t.Fatal(err)
	}
	m = exact(t, must(m.Encode()))
	wall, roof, floor := m.Faces[0].Corners, m.Faces[1].Corners, m.Faces[8].Corners
	if m.Animated() || len(m.FaceGroups[0]) != 9 || wall[3].Smoothing != roof[0].Smoothing || wall[0].Smoothing == floor[3].Smoothing {
		t.Errorf("got %+v", m)
	}
	wantError(t, variants()["type 2"].MakeStatic(), "holds one frame")
}
