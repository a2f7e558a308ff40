package redguard_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/text"
)

func realFile(t testing.TB, name string) []byte { return corpus.Read(t, "redguard/files/"+name) }

func realModel(t testing.TB, name string) *redguard.Model {
	return must(redguard.DecodeModel(realFile(t, name)))
}

// realModels returns the loose models and those in archives.
func realModels(t *testing.T) map[string][]byte {
	models := map[string][]byte{}
	for _, name := range corpus.Files(t, "redguard/files") {
		data := corpus.Read(t, name)
		if redguard.IsModel(data) {
			models[name] = data
		} else if path.Ext(name) == ".ROB" {
			rob := must(archive.Open(bytes.NewReader(data), int64(len(data))))
			for _, member := range rob.Members() {
				models[name+"/"+member.Path] = must(fs.ReadFile(rob, member.Path))
			}
		}
	}
	if len(models) < 600 {
		t.Fatalf("only %d models", len(models))
	}
	return models
}

func TestCorpusComesBack(t *testing.T) {
	for name, data := range realModels(t) {
		t.Run(name, func(t *testing.T) {
			syntaxes := []text.Syntax{text.JSON, text.YAML}
			if strings.Contains(name, ".ROB") {
				syntaxes = syntaxes[:1]
			}
			wantProblems(t, exact(t, data, syntaxes...).Check())
		})
	}
}

func TestCorpusWayBack(t *testing.T) {
	r, ours, theirs := rand.New(rand.NewPCG(1, 1)), 0, 0
	for name, data := range realModels(t) {
		base := must(redguard.DecodeModel(data))
		clip := exported(t, base)
		if fresh, _ := written(t, clip, nil); base.Animated() {
			ours, theirs = ours+len(must(fresh.Encode())), theirs+len(data)
			t.Logf("%s: %d bytes as a new model, %d at first", name, len(must(fresh.Encode())), len(data))
		}
		scramble(r, clip, nil)
		if got, report := written(t, clip, base); !slices.Equal(must(got.Encode()), data) || report.Problems != nil {
			t.Errorf("%s does not come back byte for byte: %+v", name, report)
		}
	}
	if ours > theirs {
		t.Errorf("as new models they take %d bytes, and at first %d", ours, theirs)
	}
}

func TestCorpusFrames(t *testing.T) {
	for _, c := range corpus.JSON[[]struct {
		File                    string
		Frames, Vertices, Faces int
		Poses                   []struct {
			Frame    float64
			Min, Max anim.Vec3
			First    [][3]int32
		}
	}](t, "redguard/frames.json") {
		m := realModel(t, c.File)
		if m.NumFrames() != c.Frames || len(m.Faces) != c.Faces {
			t.Errorf("%s: %d frames and %d faces", c.File, m.NumFrames(), len(m.Faces))
		}
		for _, want := range c.Poses {
			var points []anim.Vec3
			for _, p := range m.Vertices(want.Frame) {
				points = append(points, anim.Vec3{float64(p[0]), float64(p[1]), float64(p[2])})
			}
			low, high := anim.Bounds(points)
			if len(points) != c.Vertices || low != want.Min || high != want.Max || !slices.Equal(m.Vertices(want.Frame)[:len(want.First)], want.First) {
				t.Errorf("%s, frame %v: from %v to %v, want %+v", c.File, want.Frame, low, high, want)
			}
		}
	}
}

func TestCorpusFaces(t *testing.T) {
	for _, c := range corpus.JSON[[]struct {
		File              string
		Face, Bank, Image int
		Color             *uint8
		Vertices          []int
		UV                [][2]float64
	}](t, "redguard/faces.json") {
		got, material := realModel(t, c.File).Faces[c.Face], textured(c.Bank, c.Image)
		if c.Color != nil {
			material = redguard.Solid(*c.Color)
		}
		if got.Material != material || !slices.EqualFunc(got.Corners, c.Vertices, func(c redguard.Corner, v int) bool { return c.Vertex == v }) {
			t.Fatalf("%s: got %v, want %+v", c.File, got, c)
		}
		for k, want := range c.UV {
			if uv := got.Corners[k].UV; math.Abs(float64(uv[0])-want[0]) > 0.5 || math.Abs(float64(uv[1])-want[1]) > 0.5 {
				t.Errorf("%s, face %d, corner %d: got %v, want %v", c.File, c.Face, k, uv, want)
			}
		}
	}
}

func TestCorpusMeshes(t *testing.T) {
	type pose struct {
		Model            string
		Frame, Triangles int
		shape
	}
	for _, c := range slices.Concat(corpus.JSON[[]pose](t, "redguard/meshes.json"), corpus.JSON[[]pose](t, "redguard/static.json")) {
		corners := triangles(exported(t, realModel(t, c.Model)), c.Frame)
		if got := measure(corners); len(corners) != 3*c.Triangles || !got.near(c.shape, 1e-4) {
			t.Errorf("got %d triangles and %+v, want %+v", len(corners)/3, got, c)
		}
	}
}

func TestCorpusTextures(t *testing.T) {
	for _, c := range corpus.JSON[[]struct {
		File, Name           string
		Image, Width, Height int
		Transparent          bool
		SHA256               []string
	}](t, "redguard/textures.json") {
		im := must(redguard.DecodeTextureBank(realFile(t, c.File))).Image(c.Image)
		same := slices.EqualFunc(im.Frames, c.SHA256, func(pixels []byte, want string) bool { return fmt.Sprintf("%x", sha256.Sum256(pixels)) == want })
		if !same || im.Name != c.Name || im.Width != c.Width || im.Height != c.Height || im.Transparent != c.Transparent {
			t.Errorf("got %+v, want %+v", im, c)
		}
	}
}

func TestCorpusGroups(t *testing.T) {
	type entry [2]any // a model's name and a frame
	for _, c := range corpus.JSON[[]struct {
		File, Actor string
		Models      []string
		Groups      []struct {
			Group, Hold, Type int
			Name              string
			Frames, Exit      []entry
			LoopFrom          *int `json:"loop_from"`
			Seconds           float64
		}
	}](t, "redguard/groups.json") {
		level, files := must(redguard.DecodeRGM(realFile(t, c.File))), assets{}
		wantProblems(t, level.Check())
		actor := level.Actors[slices.IndexFunc(level.Actors, func(a redguard.Actor) bool { return a.Name == c.Actor })]
		if len(actor.Groups) != len(c.Groups) || !slices.EqualFunc(actor.Files, c.Models, func(f redguard.ActorFile, name string) bool { return f.Name == name }) {
			t.Fatalf("got %+v, want %+v", actor, c)
		}
		for _, name := range c.Models {
			files[name+".3DC"] = realFile(t, path.Dir(c.File)+"/"+name+".3DC")
		}
		for _, name := range c.Models {
			s, _ := scene(t, exact(t, files[name+".3DC"]), redguard.SceneOptions{Name: name, Assets: files, Maps: []*redguard.RGM{level}})
			clips := s.Clips[1:]
			next := func(name string, loop bool, hold int, entries []entry) {
				clip := clips[0]
				if clips = clips[1:]; clip.Name != name || clip.Frames != hold*len(entries) || (clip.Loop == anim.Repeat) != loop {
					t.Fatalf("got %+v, want %s with %v", clip, name, entries)
				}
				for frame := range clip.Frames {
					e := entries[frame/hold]
					want := triangles(exported(t, exact(t, files[e[0].(string)+".3DC"])), int(e[1].(float64)))
					if !measure(triangles(clip, frame)).near(measure(want), 1e-6) {
						t.Errorf("frame %d of %s is not %v", frame, name, e)
					}
				}
			}
			for i, g := range c.Groups {
				if got := actor.Groups[i]; got.Number != g.Group || got.Type != g.Type || math.Abs(float64(clips[0].Last())/clips[0].FPS-g.Seconds) > 1e-6 {
					t.Errorf("got %+v, want %+v", got, g)
				}
				if next(g.Name, g.LoopFrom != nil && *g.LoopFrom == 0, g.Hold, g.Frames); g.LoopFrom != nil && *g.LoopFrom > 0 {
					next(g.Name+"_loop", true, g.Hold, g.Frames[*g.LoopFrom:])
				}
				if len(g.Exit) > 0 {
					next(g.Name+"_exit", false, g.Hold, g.Exit)
				}
			}
		}
	}
}
