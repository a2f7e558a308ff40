package gltf

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

func TestEncodeMovesVerticesAsTheModelDoes(t *testing.T) {
	heavy := heavySkin()
	bend := movingClip(heavy, 4, func(frame float64, pose anim.Pose) { pose[2].Rotation = anim.EulerXYZ(anim.Vec3{frame}) })
	for _, scene := range []*anim.Scene{robotScene(), sceneOf(heavy, bend)} {
		for _, opts := range []EncodeOptions{{Scale: 1}, {Scale: 0.01, JSON: true}} {
			x, m := export(t, scene, opts), scene.Models[0]
			rig, _ := anim.NewRig(&m.Skeleton)
			for i, clip := range scene.Clips {
				for frame, pose := 0, clip.NewPose(); frame <= clip.Last(); frame += 4 {
					clip.Sample(float64(frame), pose)
					want := m.Deform(nil, rig.World(pose), anim.Shape{})
					for v := range want {
						want[v] = want[v].Scale(opts.Scale)
					}
					wantPoints(t, x.vertices(i, float64(frame)/30), want, 2e-3*opts.Scale)
				}
			}
		}
	}
}

func TestEncodeGivesTheSameBytes(t *testing.T) {
	again := oddScenes()
	for name, scene := range oddScenes() {
		first, second := export(t, scene, EncodeOptions{}), export(t, again[name], EncodeOptions{})
		if !bytes.Equal(first.file, second.file) || !slices.Equal(first.problems, second.problems) {
			t.Errorf("%s: two exports differ", name)
		}
		if !bytes.Equal(first.binary, export(t, scene, EncodeOptions{JSON: true}).binary) {
			t.Errorf("%s: the .gltf has another buffer than the .glb", name)
		}
	}
}

func TestEncodeReplacesNumbersThatAreNotFinite(t *testing.T) {
	x := export(t, notFiniteScene(), EncodeOptions{})
	for i := range x.Accessors {
		if slices.ContainsFunc(x.numbers(i), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
			t.Errorf("accessor %d has %v", i, x.numbers(i))
		}
	}
	for _, text := range []string{"joint 0 at rest", "joint 0 on frame 0", "inverse bind", `mesh "skin"`, "leads to numbers"} {
		x.wantWarning(t, text)
	}
}

func TestEncodeMendsNormals(t *testing.T) {
	some, none := oneTriangle(), oneTriangle()
	some.Normals, none.Normals = []anim.Point{{}, {3, 0, 0}, {}}, make([]anim.Point, 3)
	x := export(t, sceneOf(&anim.Model{Meshes: []anim.Mesh{{Primitives: []anim.Primitive{some, none}}}}), EncodeOptions{})
	parts := x.Meshes[0].Primitives
	if got, want := x.numbers(parts[0].Attributes["NORMAL"]), []float64{0, 0, 1, 1, 0, 0, 0, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("normals are %v, want %v", got, want)
	}
	if _, has := parts[1].Attributes["NORMAL"]; has {
		t.Error("a primitive with only zero normals has some")
	}
}

func TestEncodePutsTheHeaviestJointsFirst(t *testing.T) {
	x := export(t, sceneOf(heavySkin()), EncodeOptions{})
	has := x.Meshes[0].Primitives[1].Attributes
	got := append(x.numbers(has["JOINTS_0"])[:4], x.numbers(has["JOINTS_1"])[:4]...)
	if want := []float64{5, 0, 1, 2, 3, 4, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("joints are %v, want %v", got, want)
	}
}

func TestEncodeMaterials(t *testing.T) {
	pixels := image.NewNRGBA(image.Rect(0, 0, 3, 2))
	pixels.SetNRGBA(1, 1, color.NRGBA{200, 100, 50, 0})
	picture := &anim.Image{Name: "leaf", Pixels: pixels}
	a, b := oneTriangle(), oneTriangle()
	a.Material = &anim.Material{
		Name: "twin", Color: anim.Color{1, 0.5, 0, 1}, Alpha: anim.Mask, Cutoff: 0.25, DoubleSided: true, Unlit: true,
		Texture: &anim.Texture{Image: picture, WrapU: anim.WrapMirror, WrapV: anim.WrapClamp, Nearest: true},
	}
	b.Material = &anim.Material{Name: "twin", Color: anim.Color{1, 1, 1, 1}, Alpha: anim.Blend, Texture: &anim.Texture{Image: picture}}
	x := export(t, sceneOf(&anim.Model{Meshes: []anim.Mesh{{Primitives: []anim.Primitive{a, b, a}}}}), EncodeOptions{})
	matte := new(float32(0))
	want := document{
		ExtensionsUsed: []string{extensionUnlit},
		Materials: []material{
			{"twin", &pbr{&[4]float32{1, 0.5, 0, 1}, &textureUse{}, matte}, alphaMask, new(float32(0.25)), true, &materialExtensions{&struct{}{}}},
			{Name: "twin", PBR: &pbr{nil, &textureUse{Index: 1}, matte}, AlphaMode: alphaBlend},
		},
		Samplers: []sampler{{filterNearest, filterNearest, wrapMirror, wrapClamp}, {filterLinear, filterTrilinear, wrapRepeat, wrapRepeat}},
	}
	if diff := cmp.Diff(want, document{ExtensionsUsed: x.ExtensionsUsed, Materials: x.Materials, Samplers: x.Samplers}); diff != "" {
		t.Error(diff)
	}
	got, err := png.Decode(bytes.NewReader(x.binary[x.BufferViews[*x.Images[0].BufferView].ByteOffset:]))
	if err != nil || len(x.Images) != 1 || got.At(1, 1) != pixels.At(1, 1) {
		t.Errorf("got %d images, the first %v, %v", len(x.Images), got, err)
	}
}

func TestEncodeHidesASkinnedMeshByItsMaterial(t *testing.T) {
	m := armModel(anim.Maya, "a")
	m.Meshes[0].Hidden = true
	show := &anim.Clip{Model: m, FPS: 30, Frames: 1, Shapes: []anim.Shape{{Shown: []int{0}}}}
	x := export(t, sceneOf(m, show), EncodeOptions{})
	if x.wantWarning(t, "skinned mesh"); x.Materials[0].AlphaMode != alphaMask || x.Materials[0].PBR.BaseColorFactor[3] != 0 {
		t.Errorf("the material is %+v", x.Materials[0])
	}
}

func TestEncodeRefuses(t *testing.T) {
	for want, spoil := range map[string]func(*anim.Model, *anim.Clip, *EncodeOptions){
		"scale must be above 0": func(_ *anim.Model, _ *anim.Clip, o *EncodeOptions) { o.Scale = math.NaN() },
		"its own ancestor":      func(m *anim.Model, _ *anim.Clip, _ *EncodeOptions) { m.Skeleton.Joints[0].Parent = 1 },
		"uses vertex 3":         func(m *anim.Model, _ *anim.Clip, _ *EncodeOptions) { m.Meshes[0].Primitives[0].Indices[0] = 3 },
		"uses joint 9":          func(m *anim.Model, _ *anim.Clip, _ *EncodeOptions) { m.Meshes[0].Primitives[0].Influences[0].Joint = 9 },
		"does not match":        func(m *anim.Model, _ *anim.Clip, _ *EncodeOptions) { m.Meshes[0].Primitives[0].UVs = [][2]float32{{}} },
		"frame rate of 0":       func(_ *anim.Model, c *anim.Clip, _ *EncodeOptions) { c.FPS = 0 },
		"key times cannot hold": func(_ *anim.Model, c *anim.Clip, _ *EncodeOptions) { c.FPS = 1e300 },
		"the limit is":          func(_ *anim.Model, c *anim.Clip, _ *EncodeOptions) { c.Frames = limit.Frames + 1 },
		"shows mesh 4":          func(_ *anim.Model, c *anim.Clip, _ *EncodeOptions) { c.Shapes = []anim.Shape{{Shown: []int{4}}} },
		"morph target 0": func(_ *anim.Model, c *anim.Clip, _ *EncodeOptions) {
			c.Shapes = []anim.Shape{{Weights: []anim.Weight{{}}}}
		},
	} {
		m, opts := armModel(anim.Maya, "a", "b"), EncodeOptions{}
		clip := movingClip(m, 2, stayAtRest)
		spoil(m, clip, &opts)
		if file, _, err := Encode(sceneOf(m, clip), opts); err == nil || file != nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestEncodeBoundsAllClipsTogether(t *testing.T) {
	m := bareJoints(limit.Joints)
	scene := sceneOf(m, slices.Repeat([]*anim.Clip{movingClip(m, 0, stayAtRest)}, 5000)...)
	if _, _, err := Encode(scene, EncodeOptions{}); err == nil || !strings.Contains(err.Error(), "export fewer") {
		t.Errorf("got %v", err)
	}
}

// heroScene has the size of a game's main character: 233 clips of 42 joints, and 36 images.
func heroScene() *anim.Scene {
	r := rand.New(rand.NewPCG(3, 4))
	m := armModel(anim.Maya, make([]string, 42)...)
	for range 36 {
		pixels := image.NewNRGBA(image.Rect(0, 0, 64, 64))
		for i := range pixels.Pix {
			pixels.Pix[i] = uint8(i/37 + r.IntN(2))
		}
		m.Images = append(m.Images, &anim.Image{Pixels: pixels})
	}
	scene := sceneOf(m)
	for range 233 {
		phase := r.Float64()
		scene.Clips = append(scene.Clips, movingClip(m, 10+r.IntN(60), func(frame float64, pose anim.Pose) {
			pose[0].Translation[1] = math.Sin(frame/5 + phase)
			for j := range 30 {
				pose[j].Rotation = anim.EulerXYZ(anim.Vec3{math.Sin(frame/7 + phase), float64(j), phase})
			}
		}))
	}
	return scene
}

func BenchmarkEncode(b *testing.B) {
	for name, scene := range map[string]*anim.Scene{"example": robotScene(), "233 clips": heroScene(), "500 vertex frames": sceneOf(flipbook(500))} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				file, _, err := Encode(scene, EncodeOptions{})
				if err != nil {
					b.Fatal(err)
				}
				b.SetBytes(int64(len(file)))
			}
		})
	}
}
