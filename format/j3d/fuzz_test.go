package j3d

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/gx"
	"github.com/animkit/animkit/internal/text"
)

func play(c animation) {
	c.Check()
	clip := c.Clip(AnyGame)
	for _, frame := range []float64{0, 0.5, 3, float64(clip.Frames)} {
		poseAt(clip.Motion, frame)
	}
	if clip.NumJoints() > 0 {
		clip.Motion.(anim.CurveMotion).Curves(0)[4].At(1)
	}
}

func FuzzAnimation(f *testing.F) {
	f.Add(must(smallBCK().Encode()))
	for _, data := range oddFiles() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		Describe(data)
		c, err := decodeAnimation(data)
		if err != nil {
			if !errors.As(err, new(*anim.DataError)) {
				t.Fatalf("the error is a %T", err)
			}
			return
		}
		play(c)
		if _, err := marshal(c, text.JSON); err != nil {
			comesBack(t, data)
		} else {
			comesBack(t, data, text.JSON)
		}
	})
}

func FuzzText(f *testing.F) {
	f.Add(smallText + smallLayout)
	for _, data := range oddFiles() {
		for _, syntax := range []text.Syntax{text.JSON, text.YAML} {
			f.Add(string(must(marshal(must(decodeAnimation(data)), syntax))))
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		c, err := unmarshal(source)
		if err != nil {
			return
		}
		play(c)
		data, err := c.Encode()
		if err != nil {
			return
		}
		if !bytes.Equal(meaning(must(decodeAnimation(data))), meaning(c)) {
			t.Error("the file means something else than its text")
		}
	})
}

func FuzzModel(f *testing.F) {
	texture := &anim.Texture{Image: flatImage("a", 4, 4, 8, 255), WrapU: anim.WrapClamp, WrapV: anim.WrapClamp}
	m := triangles(&anim.Material{Texture: texture, Alpha: anim.Blend}, nil)
	m.Images = []*anim.Image{flatImage("b", 2, 2, 0)}
	p := &m.Meshes[0].Primitives[0]
	p.Normals, p.Colors, p.Influences = p.Positions, make([]anim.Color, 3), make([]anim.Influence, 6)
	for i := range p.Influences {
		p.Influences[i] = anim.Influence{Joint: uint16(i), Weight: 0.5}
	}
	for _, options := range storageOptions {
		f.Add(options.BMD(m))
	}
	f.Add(j3dbuild.Options{Pupil: true, UVMatrix: &j3dbuild.UVMatrix{}}.BMD(m))
	f.Add(j3dbuild.Options{Tint: &[2]gx.RGBA{{1}, {2}}, ByteIndices: true}.BMD(m))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := DecodeBMD(data)
		if err != nil {
			return
		}
		problems := file.Check()
		m, _, err := file.Model(AnyGame)
		if err != nil {
			wantProblem(t, problems, true, "")
			return
		}
		if err := checkModel(m); err != nil {
			t.Fatal(err)
		}
		m.Deform(nil, must(anim.NewRig(&m.Skeleton)).World(nil), anim.Shape{})
	})
}

// checkModel checks what package anim promises of a model's vertices.
func checkModel(m *anim.Model) error {
	for _, mesh := range m.Meshes {
		for i, p := range mesh.Primitives {
			if p.Material != nil && p.Material.Texture != nil && (p.Material.Texture.Image.Pixels == nil || len(p.UVs) != len(p.Positions)) {
				return fmt.Errorf("primitive %d lacks pixels or UVs", i)
			}
			for _, v := range p.Indices {
				influences, sum := p.InfluencesOf(int(v)), 0.0
				for k, in := range influences {
					if sum += float64(in.Weight); k > 0 && in.Weight > influences[k-1].Weight {
						return fmt.Errorf("primitive %d has weights out of order: %v", i, influences)
					}
				}
				if !(math.Abs(sum-1) < 1e-4) || !allFinite(p.Positions[v][:]...) {
					return fmt.Errorf("primitive %d has a vertex at %v with %v", i, p.Positions[v], influences)
				}
			}
		}
	}
	return nil
}
