package sm64ds_test

import (
	"math"
	"path"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/text"
)

func realFile(t testing.TB, name string) []byte { return dstest.Read(t, "sm64ds/files/"+name) }

func realClips(t *testing.T) func(file, bmd string, index int) *anim.Clip {
	return func(file, bmd string, _ int) *anim.Clip {
		clip := decode(t, realFile(t, file)).Clip()
		if bmd != "" {
			clip.Model, _ = model(t, realFile(t, bmd))
		}
		return clip
	}
}

func TestCorpusPoses(t *testing.T) { dstest.Poses(t, "sm64ds", realClips(t)) }

func TestCorpusMeshes(t *testing.T) { dstest.Meshes(t, "sm64ds", realClips(t)) }

func TestCorpusIntegers(t *testing.T) {
	type cases []struct {
		File  string
		Loop  int
		Poses []struct {
			Frame  int
			SRT    [][9]int
			Matrix [][12]int32
		}
	}
	for _, c := range corpus.JSON[cases](t, "sm64ds/exact.json") {
		a := decode(t, realFile(t, c.File))
		for _, want := range c.Poses {
			for j := range want.SRT {
				var srt [9]int
				for channel, curve := range a.Curves(j) {
					v := curve.At(float64(want.Frame)) * 4096
					if srt[channel] = int(v); channel/3 == 1 {
						srt[channel] = int(math.Round(v/360)) & 0xFFF
					}
				}
				if got := a.Matrix(j, want.Frame); srt != want.SRT[j] || got != want.Matrix[j] || a.Loop != (c.Loop == 1) {
					t.Errorf("%s, frame %d, joint %d: %v and %v, want %v and %v", c.File, want.Frame, j, srt, got, want.SRT[j], want.Matrix[j])
				}
			}
		}
	}
}

func TestCorpusFiles(t *testing.T) {
	before, after := 0, 0
	for _, name := range corpus.Files(t, "sm64ds/files") {
		t.Run(strings.TrimPrefix(name, "sm64ds/files/"), func(t *testing.T) {
			data, own := dstest.Read(t, name), strings.Contains(name, "/game/")
			if sm64ds.IsBCA(data) != (path.Ext(name) == ".bca") || sm64ds.IsBMD(data) != (path.Ext(name) == ".bmd") {
				t.Fatal("taken for another format")
			}
			var problems []anim.Problem
			if sm64ds.IsBCA(data) {
				a := decode(t, data)
				dstest.ComesBack(t, "sm64ds-bca", a, data, text.JSON, text.YAML)
				if problems = a.Check(); own {
					before, after = before+len(data), after+len(encode(t, clipOf(a.Frames, a.Joints...)))
				}
			} else if sm64ds.IsBMD(data) {
				model(t, data)
				problems = dstest.Must(sm64ds.DecodeBMD(data))(t).Check()
			}
			for _, p := range problems {
				if p.Severe || own {
					t.Error(p)
				}
			}
		})
	}
	if t.Logf("packed afresh, the game's clips take %d bytes of %d", after, before); after > before {
		t.Error("that is larger")
	}
}

func TestCorpusOfOtherFamiliesIsNotTaken(t *testing.T) {
	for _, name := range corpus.Files(t, ".") {
		data, err := compress.Decode(corpus.Read(t, name))
		if err == nil && !strings.HasPrefix(name, "sm64ds/") && (sm64ds.IsBCA(data) || sm64ds.IsBMD(data)) {
			t.Error(name)
		}
	}
}
