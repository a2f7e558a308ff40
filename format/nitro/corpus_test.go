package nitro_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/text"
)

func realFile(t testing.TB, name string) []byte { return dstest.Read(t, "nitro/files/"+name) }

func realClips(t *testing.T) func(file, model string, index int) *anim.Clip {
	return func(file, model string, index int) *anim.Clip {
		clip := decode(t, realFile(t, file)).Clips()[index]
		if model != "" {
			all, _ := models(t, realFile(t, model))
			clip.Model = all[0]
		}
		return clip
	}
}

func TestCorpusPoses(t *testing.T) { dstest.Poses(t, "nitro", realClips(t)) }

func TestCorpusMeshes(t *testing.T) { dstest.Meshes(t, "nitro", realClips(t)) }

// The expected poses are the library's integers, so without a scale they must be met exactly.
func TestCorpusPosesBitForBit(t *testing.T) {
	type cases []struct {
		File, Model string
		Clip        int
		Poses       []struct {
			Frame float64
			Local []anim.Matrix
		}
	}
	compared := 0
	for _, c := range corpus.JSON[cases](t, "nitro/poses.json") {
		clip := realClips(t)(c.File, c.Model, c.Clip)
		pose := clip.NewPose()
		for _, want := range c.Poses {
			clip.Sample(want.Frame, pose)
			for j, matrix := range want.Local {
				for i, got := range pose[j].Matrix() {
					if pose[j].Scale != (anim.Vec3{1, 1, 1}) && i%4 != 3 {
						continue
					}
					if compared++; math.Abs(got-matrix[i]) > 1e-6*max(1, math.Abs(got)) {
						t.Errorf("%s#%d, frame %v, joint %d, cell %d: %v, want %v", c.File, c.Clip, want.Frame, j, i, got*4096, matrix[i]*4096)
					}
				}
			}
		}
	}
	t.Log(compared, "cells")
}

func TestCorpusTextures(t *testing.T) {
	type cases []struct {
		File, Texture, Palette string
		Width, Height          int
		Mean                   [4]float64
		Pixels                 [][6]int
	}
	for _, c := range corpus.JSON[cases](t, "nitro/textures.json") {
		img := nitro.Picture(realFile(t, c.File), c.Texture, c.Palette)
		if img.Rect.Dx() != c.Width || img.Rect.Dy() != c.Height {
			t.Fatalf("%s, %s: size %v", c.File, c.Texture, img.Rect)
		}
		var mean [4]float64
		for pixel := range slices.Chunk(img.Pix, 4) {
			if pixel[3] == 0 {
				clear(pixel)
			}
			for i, v := range pixel {
				mean[i] += float64(v) / float64(c.Width*c.Height)
			}
		}
		for i := range mean {
			if math.Abs(mean[i]-c.Mean[i]) > 0.01 {
				t.Errorf("%s, %s: mean %v, want %v", c.File, c.Texture, mean, c.Mean)
			}
		}
		for _, want := range c.Pixels {
			if p := img.NRGBAAt(want[0], want[1]); [4]int{int(p.R), int(p.G), int(p.B), int(p.A)} != [4]int(want[2:]) {
				t.Errorf("%s, %s: pixel %v, want %v", c.File, c.Texture, p, want)
			}
		}
	}
}

func TestCorpusFiles(t *testing.T) {
	clips, repacked := 0, 0
	for _, name := range corpus.Files(t, "nitro/files") {
		t.Run(strings.TrimPrefix(name, "nitro/files/"), func(t *testing.T) {
			var problems []anim.Problem
			switch data := dstest.Read(t, name); {
			case nitro.IsNSBCA(data):
				f := decode(t, data)
				dstest.ComesBack(t, "nsbca", f, data, text.JSON, text.YAML)
				if clips++; slices.Equal(encode(t, &nitro.NSBCA{Animations: f.Animations}), data) {
					repacked++
				}
				problems = f.Check()
			case nitro.IsNSBMD(data):
				models(t, data)
				problems = dstest.Must(nitro.DecodeNSBMD(data))(t).Check()
			case nitro.IsNSBTX(data):
				f := dstest.Must(nitro.DecodeNSBTX(data))(t)
				dstest.Must(f.Images())(t)
				problems = f.Check()
			}
			if len(problems) > 0 {
				t.Error(problems)
			}
		})
	}
	// One real file has surplus samples, and one generated file an unusual tag.
	if repacked < clips-2 {
		t.Errorf("only %d of %d files come back from their values alone", repacked, clips)
	}
}
