package nitro_test

import (
	"bytes"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/dsgfx"
	"github.com/animkit/animkit/internal/example"
)

func models(t testing.TB, data []byte, textures ...*nitro.NSBTX) ([]*anim.Model, []anim.Problem) {
	t.Helper()
	all, problems, err := dstest.Must(nitro.DecodeNSBMD(data))(t).Models(textures...)
	for _, m := range dstest.Must(all, err)(t) {
		dstest.Sound(t, m)
	}
	return all, problems
}

func painted(m *anim.Model) anim.Primitive { return dstest.Primitives(m)[0] }

func pixels(m *anim.Model) []byte { return painted(m).Material.Texture.Image.Pixels.Pix }

func TestModelsMoveAsTheyWereBuilt(t *testing.T) {
	for _, rule := range []anim.ScaleRule{anim.Inherit, anim.Maya, anim.Softimage} {
		want := example.Model()
		s := &want.Skeleton
		s.Rule, s.Joints[3].Billboard = rule, true
		// The rest pose is not the bind pose, and has every form of rotation.
		s.Rest[1].Rotation, s.Rest[1].Scale = anim.EulerXYZ(anim.Vec3{0, 0, 0.5}), anim.Vec3{1, 2, 0.5}
		s.Rest[2].Rotation, s.Rest[4].Scale = anim.EulerXYZ(anim.Vec3{0.1, 0.2, 0.3}), anim.Vec3{}
		s.Rest[4].ScaleLeak = anim.Vec3{-1, -1, -1}
		data := dsbuild.NSBMD(want)
		all, problems := models(t, data)
		got, f := all[0], dstest.Must(nitro.DecodeNSBMD(data))(t)
		if got.Name != want.Name || f.Skeletons()[0].Rule != rule || len(problems)+len(f.Check())+len(got.Images) > 0 || !bytes.Equal(pixels(got), pixels(want)) {
			t.Errorf("%v: model %q with problems %v", rule, got.Name, problems)
		}
		for j, joint := range got.Skeleton.Joints {
			if joint.InverseBind = s.Joints[j].InverseBind; joint != s.Joints[j] {
				t.Errorf("joint %+v, want %+v", joint, s.Joints[j])
			}
		}
		dstest.SameShape(t, got, want, nil, nil, 0.1)
		pose := make(anim.Pose, len(s.Joints))
		example.Clips(example.Model())[2].Sample(17, pose)
		dstest.SameShape(t, got, want, pose, pose, 0.05)
	}
}

func TestSlotsAreReusedForManyMixes(t *testing.T) {
	want := example.Model()
	p := &want.Meshes[0].Primitives[0]
	for v := range p.Positions {
		share := float32(1+v%100) / 256
		copy(p.InfluencesOf(v), []anim.Influence{{Joint: uint16(v % 5), Weight: 1 - share}, {Joint: 9, Weight: share}})
	}
	got, _ := models(t, dsbuild.NSBMD(want))
	pose := make(anim.Pose, len(want.Skeleton.Joints))
	example.Clips(want)[0].Sample(8, pose)
	dstest.SameShape(t, got[0], want, pose, pose, 0.05)
}

func TestSeveralModelsShareTheirImages(t *testing.T) {
	a := example.Model()
	b := &anim.Model{Name: "second", Skeleton: a.Skeleton, Meshes: a.Meshes}
	got, _ := models(t, dsbuild.NSBMD(a, dsbuild.Options{More: []*anim.Model{b}}))
	if len(got) != 2 || got[1].Name != "second" || painted(got[0]).Material.Texture.Image != painted(got[1]).Material.Texture.Image {
		t.Errorf("got %v", got)
	}
}

func TestTexturesFromOtherFiles(t *testing.T) {
	robot, other := example.Model(), example.Model()
	copy(pixels(other), bytes.Repeat([]byte{255, 0, 255, 255}, 100))
	name := painted(robot).Material.Texture.Image.Name
	open := func(data []byte) *nitro.NSBTX { return dstest.Must(nitro.DecodeNSBTX(data))(t) }
	right, wrong := open(dsbuild.NSBTX(robot)), open(dsbuild.NSBTX(other))
	noPalette := open(bytes.Replace(dsbuild.NSBTX(other), []byte("_pl"), []byte("_xx"), 1))
	bare := dsbuild.NSBMD(robot, dsbuild.Options{NoTextures: true})
	f := dstest.Must(nitro.DecodeNSBMD(bare))(t)

	if got, problems := models(t, bare); painted(got[0]).Material.Texture != nil || len(problems) > 0 || !slices.Equal(f.MissingTextures(), []string{name}) {
		t.Errorf("alone, it lacks %q and has problems %v", f.MissingTextures(), problems)
	}
	if got := f.MissingTextures(noPalette); !slices.Equal(got, []string{name + "_pl"}) || f.MissingTextures(nil, right) != nil {
		t.Errorf("it lacks %q", got)
	}
	for i, c := range []struct {
		data     []byte
		textures []*nitro.NSBTX
	}{{bare, []*nitro.NSBTX{right, wrong}}, {bare, []*nitro.NSBTX{noPalette, right}}, {dsbuild.NSBMD(robot), []*nitro.NSBTX{wrong}}} {
		if got, _ := models(t, c.data, c.textures...); !bytes.Equal(pixels(got[0]), pixels(robot)) {
			t.Errorf("case %d takes the wrong file's image", i)
		}
	}
}

func TestTextureMatrix(t *testing.T) {
	p := dsgfx.Placement{ScaleU: 2, ScaleV: 3, Sin: 0.5, Cos: 0.75, MoveU: 0.25, MoveV: 0.125}
	source := painted(example.Model()).UVs[0]
	u, v := float64(source[0]), float64(source[1])
	about := func(x, y, toU, toV float64) [2]float64 {
		return [2]float64{2*(p.Cos*x-p.Sin*y) + toU, 3*(p.Sin*x+p.Cos*y) + toV}
	}
	for mode, want := range [][2]float64{
		{2 * (p.Cos*u + p.Sin*v + (1-p.Sin-p.Cos)/2 - p.MoveU), 3*(p.Cos*v-p.Sin*u+(p.Sin-p.Cos-1)/2+p.MoveV) + 1},
		{2 * (u - p.MoveU), 3 * (v - p.MoveV)},
		about(u-0.5-p.MoveU, v-0.5+p.MoveV, 0.5, 0.5),
		about(u-p.MoveU, v-1+p.MoveV, 0, 1),
	} {
		all, _ := models(t, dsbuild.NSBMD(example.Model(), dsbuild.Options{Source: dsgfx.SourceMatrix, Placement: p, MatrixMode: mode}))
		if got := painted(all[0]).UVs[0]; math.Hypot(float64(got[0])-want[0], float64(got[1])-want[1]) > 1e-5 {
			t.Errorf("mode %d: %v, want %v", mode, got, want)
		}
	}
}

func TestGeneratedCoordinates(t *testing.T) {
	all, problems := models(t, dsbuild.NSBMD(example.Model(), dsbuild.Options{Source: dsgfx.SourceNormal}))
	dstest.SameShape(t, all[0], example.Model(), nil, nil, 0.05)
	p := painted(all[0])
	for v, n := range p.Normals {
		if want := [2]float32{(1 + n[0]) / 2, (1 - n[1]) / 2}; p.UVs[v] != want || len(problems) > 0 {
			t.Fatalf("normal %v gives %v, and problems %v", n, p.UVs[v], problems)
		}
	}
	all, problems = models(t, dsbuild.NSBMD(example.Model(), dsbuild.Options{Source: dsgfx.SourcePosition}))
	dstest.SameShape(t, all[0], example.Model(), nil, nil, 0.05)
	dstest.Reports(t, problems, false, "projects its texture")
}

func TestHiddenShapesAreKeptWithAlpha0(t *testing.T) {
	invisible, clearSteel := example.Model(), example.Model()
	invisible.Meshes[0].Hidden = true
	clearSteel.Meshes[0].Primitives[1].Material.Color[3] = 0
	for _, m := range []*anim.Model{invisible, clearSteel} {
		all, problems := models(t, dsbuild.NSBMD(m))
		if steel := dstest.Primitives(all[0])[1].Material; steel.Alpha != anim.Blend || steel.Color[3] != 0 {
			t.Errorf("got %+v", steel)
		}
		dstest.Reports(t, problems, false, "alpha 0")
	}
}

func TestTexturesThatNoMaterialNames(t *testing.T) {
	m := example.Model()
	photo := &anim.Image{Name: "photo", Pixels: image.NewNRGBA(image.Rect(0, 0, 32, 16))}
	for i := range 32 * 16 {
		red, green := byte(i%32), byte(i/32)
		copy(photo.Pixels.Pix[4*i:], []byte{red<<3 | red>>2, green<<3 | green>>2, 0, 255})
	}
	m.Images = []*anim.Image{photo}
	all, _ := models(t, dsbuild.NSBMD(m))
	if got := all[0].Images; len(got) != 1 || got[0].Name != "photo" || !bytes.Equal(got[0].Pixels.Pix, photo.Pixels.Pix) {
		t.Errorf("the model has the spare images %v", got)
	}
	got := dstest.Must(dstest.Must(nitro.DecodeNSBTX(dsbuild.NSBTX(m)))(t).Images())(t)
	if len(got) != 2 || !bytes.Equal(got[0].Pixels.Pix, pixels(m)) || !bytes.Equal(got[1].Pixels.Pix, photo.Pixels.Pix) {
		t.Errorf("the texture file has %v", got)
	}
}

func TestDamagedTextures(t *testing.T) {
	data := dsbuild.NSBMD(example.Model())
	block := int(word(data, 20))
	const firstEntry = 0x3C + 20
	for _, damaged := range [][]byte{data[:len(data)-300], patched(data, block+firstEntry, word(data, block+firstEntry)|0xFFFF)} {
		dstest.Reports(t, dstest.Must(nitro.DecodeNSBMD(damaged))(t).Check(), true, "runs past the end")
		all, problems := models(t, damaged)
		if dstest.Reports(t, problems, true, "runs past the end"); painted(all[0]).Material.Texture != nil {
			t.Error("the damaged texture is used")
		}
	}
	textures := dsbuild.NSBTX(example.Model())
	cut := dstest.Must(nitro.DecodeNSBTX(textures[:len(textures)-300]))(t)
	_, err := cut.Images()
	dstest.Fails(t, err, "runs past the end")
	dstest.Reports(t, cut.Check(), true, "cut off")
	_, problems := models(t, dsbuild.NSBMD(example.Model(), dsbuild.Options{NoTextures: true}), cut)
	dstest.Reports(t, problems, true, "in its texture file")
}

// modelStart and commandStart are for a file of one model and its textures.
const modelStart = 24 + 8 + 40

func commandStart(data []byte) int { return modelStart + int(word(data, modelStart+4)) }

func TestDamagedModels(t *testing.T) {
	data := dsbuild.NSBMD(example.Model())
	for want, damaged := range map[string][]byte{
		"unknown render command 0x1f": patched(data, commandStart(data), 0x1F),
		"joint 200, but has only 12":  patched(data, commandStart(data), 200<<8|0x06),
		"shape 9":                     patched(data, commandStart(data), 9<<8|0x05),
		"scale rule 7":                patched(data, modelStart+0x14, 7<<8),
		"inverse bind matrix":         patched(data, modelStart+0x10, 1<<30),
	} {
		_, err := nitro.DecodeNSBMD(damaged)
		dstest.Fails(t, err, want)
	}
	shape := bytes.Index(data, []byte("\x00\x00\x10\x00\x0f\x00\x00\x00"))
	for want, damaged := range map[string][]byte{"unknown command": patched(data, shape+16, 0xEE), "runs past the end": patched(data, shape+12, 1<<30)} {
		f := dstest.Must(nitro.DecodeNSBMD(damaged))(t)
		_, _, err := f.Models()
		dstest.Fails(t, err, want, `shape "polygon0"`)
		dstest.Reports(t, f.Check(), true, want)
	}
}

func TestAListCalledFromTheRenderCommands(t *testing.T) {
	var list dsbuild.List
	list.Add(0x40, 0)
	for _, v := range []anim.Vec3{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} {
		list.Vertex(v)
	}
	data := dsbuild.NSBMD(example.Model())
	call := commandStart(data) + 7
	data = patched(data, call-7, 0x06, 0x0A<<24, uint32(len(data)-call), uint32(len(list.Bytes())), 0x01)
	all, _ := models(t, append(data, list.Bytes()...))
	if got, want := dstest.Corners(t, all[0], nil), []anim.Vec3{{1, 72, 0}, {0, 73, 0}, {0, 72, 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
