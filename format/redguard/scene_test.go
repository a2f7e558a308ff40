package redguard_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/build/redguardbuild"
)

func TestSceneStandsUprightAndRightSideOut(t *testing.T) {
	for name, m := range variants() {
		s, problems := scene(t, m, redguard.SceneOptions{Assets: hutAssets()})
		wantProblems(t, problems)
		all := s.Clips[0]
		if all.Name != "all" || all.Frames != len(m.Frames) || len(all.Shapes) != all.Frames || all.Closed || !all.Stepped || all.FPS != 12 {
			t.Errorf("%s: the first clip is %+v", name, all)
		}
		for frame, points := range m.Frames {
			lean, got := float64(points[8][0])/metre, measure(triangles(all, frame))
			if got.Min.Sub(anim.Vec3{-0.5 - lean, 0, -0.5}).Len()+got.Max.Sub(anim.Vec3{0.5, 3, 0.5}).Len() > 1e-5 || math.Abs(got.volume-7.0/3) > 1e-4 {
				t.Errorf("%s, frame %d: %+v", name, frame, got)
			}
		}
	}
}

func TestNormals(t *testing.T) {
	for name, want := range map[string]anim.Vec3{"static 5": anim.Vec3{-1, -1, 1}.Unit(), "hard edges": anim.Vec3{-1, 0, 1}.Unit(), "static 2": {0, 0, 1}} {
		s, _ := scene(t, variants()[name], redguard.SceneOptions{})
		if got := s.Models[0].Meshes[0].Primitives[0].Normals[0].Vec3(); got.Sub(want).Len() > 1e-6 {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
	// A two-sided card that turns from +Z to +X.
	card := &redguard.Model{
		Version: redguard.V40, FrameType: redguard.Deltas,
		Faces:  []redguard.Face{face(redguard.Solid(1), 0, 1, 2), face(redguard.Solid(1), 2, 1, 0)},
		Frames: frames{{{0, 0, 0}, {-99, 0, 0}, {0, -99, 0}}, {{0, 0, 0}, {0, 0, -99}, {0, -99, 0}}},
	}
	s, _ := scene(t, card, redguard.SceneOptions{})
	p := s.Models[0].Meshes[0].Primitives[0]
	if p.Normals[0] != (anim.Point{0, 0, 1}) || p.Normals[3] != (anim.Point{0, 0, -1}) || p.Targets[0].Normals[0] != (anim.Point{1, 0, -1}) {
		t.Errorf("got the normals %v and the target's %v", p.Normals, p.Targets[0].Normals)
	}
	data := must(variants()["static 5"].Encode())
	at := word(data, 0x2C)
	for bits, want := range map[int]anim.Vec3{0x3F800000: {-1, 0, 0}, 0xFFC00000: anim.Vec3{-1, -1, 1}.Unit(), 77: anim.Vec3{-1, -1, 1}.Unit()} {
		s, _ = scene(t, exact(t, withWord(withWord(withWord(data, at, bits), at+4, 0), at+8, 0)), redguard.SceneOptions{})
		if got := s.Models[0].Meshes[0].Primitives[0].Normals[0].Vec3(); got.Sub(want).Len() > 1e-6 {
			t.Errorf("a stored normal of %#x gives %v, want %v", bits, got, want)
		}
	}
}

// Images go by number, with no flip and no sprite scale, from either edition's bank.
func TestTextures(t *testing.T) {
	for name, bank := range (assets{"TEXBSI.509": hutAssets()["TEXBSI.509"], "TEXTURE.509": redguardbuild.TEXTURE(pictures()...)}) {
		m, files := variants()["type 2"], assets{name: bank}
		s, problems := scene(t, m, redguard.SceneOptions{Assets: files, Palette: reds()})
		wantProblems(t, problems)
		parts := s.Models[0].Meshes[0].Primitives
		wall, roof, floor := parts[0], parts[1], parts[2]
		topLeft := slices.Index(wall.Positions, anim.Point{-0.5, 2, 0.5})
		if pixels := wall.Material.Texture.Image.Pixels; wall.UVs[topLeft] != [2]float32{0, 0} || pixels.NRGBAAt(0, 0).R != 1 || pixels.NRGBAAt(1, 3).R != 8 {
			t.Errorf("%s: the wall's top left corner is at %v of %v", name, wall.UVs[topLeft], pixels)
		}
		if !slices.Equal(roof.UVs[:3], [][2]float32{{0, 1}, {1, 1}, {0.5, 0}}) {
			t.Errorf("%s: the roof has %v", name, roof.UVs)
		}
		if wall.Material.Alpha != anim.Opaque || roof.Material.Alpha != anim.Mask || roof.Material.Texture.Image.Pixels.Pix[3] != 0 {
			t.Errorf("%s: index 0 is not masked, or more is", name)
		}
		if floor.Material.Color != anim.SRGB(200, 0, 0, 255) || floor.Material.Name != "color_200" || wall.Material.Name != "tex_509_012_2x4" {
			t.Errorf("%s: got %+v and %+v", name, floor.Material, wall.Material)
		}
		if missing := m.MissingTextures(files); missing != nil {
			t.Errorf("%s: misses %v", name, missing)
		}
	}
}

func TestEntry(t *testing.T) {
	for entry, want := range map[redguard.Entry]string{
		{}: "0 1 255 false", {DrawFlags: 3, Opacity: 254}: "1 1 0 true", {Opacity: 51}: "2 0.2 255 false",
	} {
		s, _ := scene(t, variants()["type 8"], redguard.SceneOptions{Assets: hutAssets(), Entry: &entry})
		roof := s.Models[0].Meshes[0].Primitives[1].Material
		if got := fmt.Sprint(roof.Alpha, roof.Color[3], roof.Texture.Image.Pixels.Pix[3], roof.Texture.Nearest); got != want {
			t.Errorf("%+v: got %s, want %s", entry, got, want)
		}
	}
}

func TestWithoutTextures(t *testing.T) {
	m := variants()["type 8"]
	if got := slices.Concat(m.MissingTextures(nil), variants()["static 2"].MissingTextures(assets{})); !slices.Equal(got, []string{"TEXBSI.509", "TEXTURE.509"}) {
		t.Errorf("missing: %v", got)
	}
	own := pictures()[0]
	own.Palette = &redguard.Palette{Colors: [256][3]uint8{1: {40, 0, 0}}}
	for _, c := range []struct {
		bank     []byte
		red      uint8
		problems []string
	}{
		{nil, 0, []string{"TEXBSI.509 cannot be used", "no palette"}},
		{hutAssets()["TEXBSI.509"], 0, []string{"no palette"}},
		{redguardbuild.TEXBSI(509, own), 40, []string{"no palette", "1 of TEXBSI.509"}},
	} {
		s, problems := scene(t, m, redguard.SceneOptions{Assets: assets{"TEXBSI.509": c.bank}})
		wantProblems(t, problems, c.problems...)
		wall := s.Models[0].Meshes[0].Primitives[0].Material
		if !strings.HasPrefix(wall.Name, "tex_509_012") || (wall.Texture == nil) != (c.red == 0) || c.red > 0 && wall.Texture.Image.Pixels.Pix[0] != c.red {
			t.Errorf("got %+v", wall)
		}
	}
}

func TestTextureBanks(t *testing.T) {
	for name, data := range (assets{"TEXBSI": redguardbuild.TEXBSI(509, pictures()...), "TEXTURE": redguardbuild.TEXTURE(pictures()...)}) {
		bank := must(redguard.DecodeTextureBank(data))
		for _, want := range pictures() {
			got := *bank.Image(want.Number)
			if got.Name = ""; !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %+v, want %+v", name, got, want)
			}
		}
		wantProblems(t, bank.Check())
		if cut, err := redguard.DecodeTextureBank(data[:len(data)-250]); err == nil && (len(cut.Check()) == 0 || !cut.Check()[0].Severe) {
			t.Errorf("%s: a cut file passes", name)
		}
	}
	// The first image claims 65535 by 65535 pixels.
	bank := must(redguard.DecodeTextureBank(withWord(hutAssets()["TEXBSI.509"], 13+8+8+4, -1)))
	if wantProblems(t, bank.Check(), `image "F09012": the images pass the limit`); len(bank.Images) != 2 {
		t.Errorf("%d images are left", len(bank.Images))
	}
	for name, data := range redguardbuild.Example() {
		got := [4]bool{redguard.IsModel(data), redguard.IsPalette(data), redguard.IsRGM(data), redguard.IsTextureBank(data)}
		var want [4]bool
		if want[slices.Index([]string{"3DC", "COL", "RGM", "900"}, name[len(name)-3:])] = true; got != want {
			t.Errorf("%s is taken for %v", name, got)
		}
	}
}

// program reads commands such as "s1" (show), "j0" (jump), "l4" (leave), "n7" (sound) and "e0" (end).
func program(number, hold int, source string) redguard.Group {
	g := redguard.Group{Number: number, Hold: hold}
	for _, field := range strings.Fields(source) {
		c := redguard.Command{Op: redguard.Op(strings.IndexByte("sejlnm.....x", field[0])), Operand: must(strconv.Atoi(field[1:]))}
		g.Commands = append(g.Commands, c)
	}
	return g
}

// hutActor has entries 0 to 6 in HUT, where the roof's x is the entry, and 7 to 10 in FAR.
func hutActor(groups ...redguard.Group) redguard.Actor {
	return redguard.Actor{Name: "HUT", Files: []redguard.ActorFile{{Name: "HUT", Faces: 9, Frames: 7}, {Name: "FAR", Faces: 9, Frames: 4}}, Groups: groups}
}

func actorScene(t *testing.T, files assets, actors ...redguard.Actor) (*anim.Scene, []anim.Problem) {
	t.Helper()
	level := must(redguard.DecodeRGM(redguardbuild.RGM(actors...)))
	if !reflect.DeepEqual(level.Actors, actors) {
		t.Fatalf("got %+v, want %+v", level.Actors, actors)
	}
	return scene(t, hut(redguard.V40, redguard.Deltas, 7, 1), redguard.SceneOptions{Name: "hut", Assets: files, Maps: []*redguard.RGM{level}})
}

// summary gives each clip after the first with the roof's x in every frame.
func summary(s *anim.Scene) (lines []string) {
	for _, clip := range s.Clips[1:] {
		var xs []int
		for frame := range clip.Frames {
			corners := triangles(clip, frame)
			xs = append(xs, int(math.Round(-metre*corners[slices.IndexFunc(corners, func(p anim.Vec3) bool { return p[1] > 2.5 })][0])))
		}
		line := fmt.Sprint(clip.Name, " ", clip.Loop, " ", xs)
		for _, e := range clip.Events {
			line += fmt.Sprint(" ", e.Name, e.ID, "@", e.Start, e.Params)
		}
		lines = append(lines, line)
	}
	return lines
}

// Control commands take no time, jumps count commands, and no group shows frame 0 unasked.
func TestGroups(t *testing.T) {
	s, problems := actorScene(t, hutAssets(), redguard.Actor{Name: "OTHER"}, hutActor(program(1, 1, "s6")), hutActor(
		program(0, 1, "s1 l3 j0 e0"),
		program(1, 2, "s1 x5 s2 e0 s3"),
		program(20, 1, "s1 s2 n1046535 s3 l8 s4 s5 j1 m0 s6 e0"),
		program(170, 0, "s4 j1"),
		program(171, 1, "j0"),
	))
	want := []string{
		"panic repeat [1]",
		"idle1 once [1 1 2 2] effect0@2 [mask=5]",
		"walk_forward once [1 2 3 4 5] sound7@2 [hertz_offset=-128]",
		"walk_forward_loop repeat [2 3 4 5] sound7@1 [hertz_offset=-128]",
		"walk_forward_exit once [6]",
		"group170 once [4]",
	}
	if wantProblems(t, problems); !slices.Equal(summary(s), want) {
		t.Errorf("got %q, want %q", summary(s), want)
	}
	if name := (&redguard.Group{Number: 168}).Name(); name != "misc17" {
		t.Errorf("the last name is %s", name)
	}
}

func TestGroupsAcrossFiles(t *testing.T) {
	for meshes := 1; meshes <= 2; meshes++ {
		far, files := hut(redguard.V40, redguard.Positions, 4, 50000), hutAssets()
		far.Faces = far.Faces[:10-meshes]
		files["FAR.3DC"] = must(far.Encode())
		s, problems := actorScene(t, files, hutActor(program(65, 1, "s10 s8 s1 s7")))
		if wantProblems(t, problems); len(s.Models[0].Meshes) != meshes || summary(s)[0] != "land once [150000 50000 1 0]" {
			t.Errorf("got %d meshes, want %d, and %q", len(s.Models[0].Meshes), meshes, summary(s))
		}
		if first, land := triangles(s.Clips[0], 0), triangles(s.Clips[1], 0); len(first) != 3*14 || len(land) != 3*(16-2*meshes) {
			t.Errorf("%d and %d corners show", len(first), len(land))
		}
	}
}

func TestGroupsThatCannotPlay(t *testing.T) {
	actor := hutActor(program(1, 1, "s11"), program(2, 1, "s1 j2"), program(3, 1, "s8"), program(4, 1, "s1"))
	s, problems := actorScene(t, hutAssets(), actor)
	wantProblems(t, problems, "idle1 of actor \"HUT\" is left out: command 0 shows frame 11", "jumps to command 2", `"FAR.3DC" is missing`)
	if !slices.Equal(summary(s), []string{"idle_hurt once [1]"}) {
		t.Errorf("got %q", summary(s))
	}
	wantProblems(t, (&redguard.RGM{Actors: []redguard.Actor{actor}}).Check(), "idle1", "idle2")
	files := hutAssets()
	files["FAR.3DC"] = must(variants()["type 8"].Encode())
	_, problems = actorScene(t, files, hutActor(program(3, 1, "s8"), program(4, 255, strings.Repeat("s1 ", 600))))
	wantProblems(t, problems, `frame 1 of "FAR", which has 1 frames`, "the limit of")
	data := redguardbuild.RGM(actor)
	for size := range len(data) {
		if _, err := redguard.DecodeRGM(data[:size]); err == nil {
			t.Fatalf("%d of %d bytes pass", size, len(data))
		}
	}
}

func TestSkin(t *testing.T) {
	actor, files := hutActor(), hutAssets()
	actor.Skin = 77
	s, problems := actorScene(t, files, actor)
	if wantProblems(t, problems, "TEXBSI.077"); s.Models[0].Meshes[0].Primitives[0].Material.Texture == nil {
		t.Error("the model has lost its own texture")
	}
	files["TEXBSI.077"] = redguardbuild.TEXBSI(77, pictures()...)
	s, problems = actorScene(t, files, actor)
	parts := s.Models[0].Meshes[0].Primitives
	if wantProblems(t, problems); parts[0].Material.Name != "tex_077_012_2x4" || parts[2].Material.Name != "color_200" {
		t.Errorf("got %s and %s", parts[0].Material.Name, parts[2].Material.Name)
	}
}

func TestRanges(t *testing.T) {
	m := hut(redguard.V40, redguard.Deltas, 7, 1)
	s, _ := scene(t, m, redguard.SceneOptions{Ranges: []redguard.Range{{Name: "sway", First: 2, Last: 4, Loop: anim.Repeat}}})
	if got := summary(s); !slices.Equal(got, []string{"sway repeat [2 3 4]"}) {
		t.Errorf("got %q", got)
	}
	_, _, err := m.Scene(redguard.SceneOptions{Ranges: []redguard.Range{{Name: "sway", Last: 7}}})
	wantError(t, err, "has frames 0 to 6")
}
