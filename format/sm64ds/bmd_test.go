package sm64ds_test

import (
	"bytes"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/dsgfx"
	"github.com/animkit/animkit/internal/example"
)

// robot returns the example with this game's scale rule.
func robot() *anim.Model {
	m := example.Model()
	m.Skeleton.Rule = anim.Inherit
	for j := range m.Skeleton.Joints {
		m.Skeleton.Joints[j].Compensate = false
	}
	return m
}

func jumping() anim.Pose {
	clip := example.Clips(robot())[2]
	pose := clip.NewPose()
	clip.Sample(17, pose)
	return pose
}

func TestModelMovesAsItWasBuilt(t *testing.T) {
	want := robot()
	s := &want.Skeleton
	s.Joints[3].Billboard, s.Joints[10].Parent = true, -1
	s.Rest[2].Rotation, s.Rest[2].Scale = anim.EulerXYZ(anim.Vec3{1, 2, 3}.Scale(math.Pi/16)), anim.Vec3{1, 2, 0.5}
	data := dsbuild.BMD(want, dsbuild.Options{Blend: true})
	got, problems := model(t, data)
	f := dstest.Must(sm64ds.DecodeBMD(data))(t)
	if len(problems)+len(f.Check()) > 0 || !sm64ds.IsBMD(data) || sm64ds.IsBCA(data) || word(data, 0) == 0 {
		t.Errorf("problems %v with scale shift %d", problems, word(data, 0))
	}
	for j, joint := range f.Skeleton().Joints {
		if joint.InverseBind = s.Joints[j].InverseBind; joint != s.Joints[j] || got.Skeleton.Rest[j].Translation != s.Rest[j].Translation {
			t.Errorf("joint %+v, want %+v", joint, s.Joints[j])
		}
	}
	dstest.SameShape(t, got, want, nil, nil, 0.1)
	dstest.SameShape(t, got, want, jumping(), jumping(), 0.05)
	picture := func(m *anim.Model) []byte { return dstest.Primitives(m)[0].Material.Texture.Image.Pixels.Pix }
	if !bytes.Equal(picture(got), picture(want)) {
		t.Error("the texture changed")
	}
}

func TestBonesWithoutVerticesStillMoveTheirChildren(t *testing.T) {
	want := robot()
	for _, p := range dstest.Primitives(want) {
		for v := range p.Positions {
			copy(p.InfluencesOf(v), []anim.Influence{{Joint: []uint16{11, 5}[v%2], Weight: 1}, {}})
		}
	}
	got, _ := model(t, dsbuild.BMD(want))
	dstest.SameShape(t, got, want, jumping(), jumping(), 0.05)
}

func TestBonesGoByTheirIDs(t *testing.T) {
	data := dsbuild.BMD(robot())
	a, b := word(data, 8)+4*64, word(data, 8)+9*64
	swapped := slices.Clone(data)
	copy(swapped[a:], data[b:b+64])
	copy(swapped[b:], data[a:a+64])
	got, _ := model(t, swapped)
	want, _ := model(t, data)
	if !slices.Equal(got.Skeleton.Joints, want.Skeleton.Joints) {
		t.Errorf("got %v", got.Skeleton.Joints)
	}
}

func TestNoNormalsAndNoCoordinates(t *testing.T) {
	m := robot()
	m.Meshes[0].Primitives = m.Meshes[0].Primitives[1:]
	m.Meshes[0].Primitives[0].Normals = nil
	got, _ := model(t, dsbuild.BMD(m))
	if p := dstest.Primitives(got)[0]; p.Normals != nil || p.UVs != nil || p.Material.Texture != nil || !p.Material.Unlit {
		t.Errorf("got %+v", p.Material)
	}
}

func TestMaterialsOfOneNameStayApart(t *testing.T) {
	m := robot()
	m.Meshes[0].Primitives[1].Material.Name = "paint"
	m.Images = []*anim.Image{{Name: "blink", Pixels: image.NewNRGBA(image.Rect(0, 0, 8, 8))}}
	got, _ := model(t, dsbuild.BMD(m))
	a, b := dstest.Primitives(got)[0].Material, dstest.Primitives(got)[1].Material
	if a.Name != b.Name || a.Texture == nil || b.Texture != nil || len(got.Images) != 1 || got.Images[0].Name != "blink" {
		t.Errorf("got %+v and %+v, and the spare images %v", a, b, got.Images)
	}
}

func TestCoordinates(t *testing.T) {
	source := dstest.Primitives(robot())[0].UVs[0]
	u, v := source[0], source[1]
	for _, c := range []struct {
		source int
		p      dsgfx.Placement
		want   [2]float32
	}{
		{dsgfx.SourcePlain, dsgfx.Placement{ScaleU: 2, ScaleV: 2, Cos: 1}, source},
		{dsgfx.SourceMatrix, dsgfx.Placement{ScaleU: 2, ScaleV: 2, Cos: 1, MoveU: 0.25, MoveV: 0.5}, [2]float32{2 * (u - 0.25), 2*(v-1+0.5) + 1}},
		{dsgfx.SourceMatrix, dsgfx.Placement{ScaleU: 1, ScaleV: 1, Sin: 1}, [2]float32{v, 1 - u}},
		// The first vertex faces the front.
		{dsgfx.SourceNormal, dsgfx.Placement{MoveU: 16, MoveV: 8}, [2]float32{0.5, 0.25}},
	} {
		m, _ := model(t, dsbuild.BMD(robot(), dsbuild.Options{Source: c.source, Placement: c.p}))
		p := dstest.Primitives(m)[0]
		if got := p.UVs[0]; math.Hypot(float64(got[0]-c.want[0]), float64(got[1]-c.want[1])) > 1e-5 || p.UVs[0] == p.UVs[len(p.UVs)-1] {
			t.Errorf("source %d with %+v: %v, want %v", c.source, c.p, got, c.want)
		}
	}
}

func firstPart(data []byte) int { return word(data, word(data, 0x10)+4) }

func TestOtherExportersModels(t *testing.T) {
	data := dsbuild.BMD(robot())
	part := firstPart(data)
	slots := bytes.Repeat([]byte{0xFF}, 53)
	copy(slots, data[word(data, part+4):][:word(data, part)])
	for name, c := range map[string]struct {
		data                 []byte
		primitives, problems int
	}{
		"no slots and no commands": {patched(data, part, 0, 1<<30, 0, 1<<30), 1, 0},
		"too many slots":           {append(patched(data, part, 53, uint32(len(data))), slots...), 2, 1},
		"noise for blends":         {patched(data, 0x30, 0xDEAD, 0xBEEF), 2, 0},
		"no names":                 {patched(data, word(data, 8)+4, 0), 2, 0},
	} {
		if got, problems := model(t, c.data); len(dstest.Primitives(got)) != c.primitives || len(problems) != c.problems || !sm64ds.IsBMD(c.data) {
			t.Errorf("%s: %d primitives, problems %v", name, len(dstest.Primitives(got)), problems)
		}
	}
}

func TestDamagedModels(t *testing.T) {
	data := dsbuild.BMD(robot())
	bones := word(data, 8)
	for want, damaged := range map[string][]byte{
		"the table of bones": data[:bones+100],
		"has the id 0":       patched(data, bones+64, 0),
		"has parent 100":     patched(data, bones+8, 100),
		"its own ancestor":   patched(data, bones+8, 1),
	} {
		_, err := sm64ds.DecodeBMD(damaged)
		dstest.Fails(t, err, want)
	}
	for want, damaged := range map[string][]byte{
		"names bone 99":   patched(data, word(data, 0x2C), 99),
		"uses material 7": patched(data, word(data, bones+0x34), 7),
		"unknown command": patched(data, word(data, firstPart(data)+12), 0xEE),
	} {
		f := dstest.Must(sm64ds.DecodeBMD(damaged))(t)
		_, _, err := f.Model()
		dstest.Fails(t, err, want)
		dstest.Reports(t, f.Check(), true, want)
	}
	for want, damaged := range map[string][]byte{"runs past the end": data[:len(data)-100], "uses texture 5": patched(data, word(data, 0x28)+4, 5)} {
		got, problems := model(t, damaged)
		if dstest.Reports(t, problems, true, want); dstest.Primitives(got)[0].Material.Texture != nil {
			t.Error("the damaged texture is used")
		}
		dstest.Reports(t, dstest.Must(sm64ds.DecodeBMD(damaged))(t).Check(), true, want)
	}
}
