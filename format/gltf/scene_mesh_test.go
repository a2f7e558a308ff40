package gltf_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
)

func firstPrimitive(scene *anim.Scene) *anim.Primitive {
	return &scene.Models[0].Meshes[0].Primitives[0]
}

func TestStripsAndFansKeepTheirFront(t *testing.T) {
	var d draft
	five := d.floats("VEC3", make([]float32, 15)...)
	for mode, want := range map[int][]uint32{4: {0, 1, 2}, 5: {0, 1, 2, 3, 2, 1, 2, 3, 4}, 6: {0, 1, 2, 0, 2, 3, 0, 3, 4}} {
		scene := readScene(t, d.file(`"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":%d},"mode":%d}]}]`, five, mode), gltf.SceneOptions{})
		if got := firstPrimitive(scene).Indices; !slices.Equal(got, want) {
			t.Errorf("mode %d gives %v, want %v", mode, got, want)
		}
	}
	_, problems, _ := tryScene(d.file(`"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":%d},"mode":1}]}]`, five), gltf.SceneOptions{})
	expectText(t, problems, "points and lines")
}

func TestPrimitivesTakeOnlyTheirOwnOfSharedVertices(t *testing.T) {
	var d draft
	scene := readScene(t, d.file(`"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":%d},"indices":%d}]}]`,
		d.floats("VEC3", 0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0, 4, 0, 0), d.floats("SCALAR", 4, 1, 3)), gltf.SceneOptions{})
	expectPoints(t, pointsAtRest(t, scene), anim.Vec3{1}, anim.Vec3{3}, anim.Vec3{4})
	if got := firstPrimitive(scene).Indices; !slices.Equal(got, []uint32{2, 0, 1}) {
		t.Errorf("indices %v", got)
	}
}

func TestWeightsAreMergedSortedAndMadeToSumToOne(t *testing.T) {
	var d draft
	scene, problems, err := tryScene(d.file(`"nodes":[{"mesh":0,"skin":0},{},{},{},{},{}],"skins":[{"joints":[5,4,3,2,1]}],
		"meshes":[{"primitives":[{"attributes":{"POSITION":%d,"JOINTS_0":%d,"WEIGHTS_0":%d,"JOINTS_1":%d,"WEIGHTS_1":%d}}]}]`, d.triangle(),
		d.floats("VEC4", 0, 1, 2, 3, 2, 2, 99, 0, 3, 0, 0, 0), d.floats("VEC4", 1, 2, 3, 4, 0.1, 0.1, 0, 0, 0, 0, 0, 0),
		d.floats("VEC4", 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), d.floats("VEC4", 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)), gltf.SceneOptions{})
	if err != nil {
		t.Fatal(err)
	}
	expectText(t, problems, "1 skinned vertices have no weight")
	expectText(t, firstPrimitive(scene).Influences, "[{4 0.5} {3 0.2} {2 0.15} {1 0.1} {0 0.05} {2 1} {0 0} {0 0} {0 0} {0 0} {3 1} {0 0} {0 0} {0 0} {0 0}]")
}

// skinned returns a mesh of one triangle that follows the skin's first joint.
func (d *draft) skinned(fields string) string {
	return fmt.Sprintf(`{"primitives":[{"attributes":{"POSITION":%d,"JOINTS_0":%d,"WEIGHTS_0":%d}%s}]}`, d.triangle(),
		d.floats("VEC4", make([]float32, 12)...), d.floats("VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0), fields)
}

func (d *draft) shiftAlongX(by float32) int {
	return d.floats("MAT4", 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, by, 0, 0, 1)
}

func TestSkinsMayBindOneJointDifferently(t *testing.T) {
	var d draft
	scene := readScene(t, d.file(`"nodes":[{"mesh":0,"skin":0,"translation":[9,9,9]},{"mesh":0,"skin":1},{"mesh":0,"skin":2},{"name":"hip"}],"meshes":[%s],
		"skins":[{"joints":[3],"inverseBindMatrices":%d},{"joints":[3],"inverseBindMatrices":%d},{"joints":[3],"inverseBindMatrices":%[2]d}],"animations":[%[4]s]`,
		d.skinned(""), d.shiftAlongX(10), d.shiftAlongX(20), d.animation(3, "translation", "LINEAR", []float32{0}, 0, 0, 5)), gltf.SceneOptions{})
	got := pointsAt(t, scene.Clips[0], 0)
	expectPoints(t, []anim.Vec3{got[0], got[3], got[6]}, anim.Vec3{10, 0, 5}, anim.Vec3{20, 0, 5}, anim.Vec3{10, 0, 5})
	if joints := len(scene.Models[0].Skeleton.Joints); joints != 2 {
		t.Errorf("%d joints, want 2", joints)
	}
}

func TestRigidMeshesFollowTheirNodes(t *testing.T) {
	var d draft
	scene := readScene(t, d.file(`"nodes":[{"name":"hand","children":[1,2]},{"mesh":0,"translation":[0,3,0]},{"name":"top","mesh":0},{"mesh":0,"scale":[-1,1,1]},{"mesh":0}],
		"scenes":[{"nodes":[0,3]}],"meshes":[{"primitives":[{"attributes":{"POSITION":%d}}]}],"skins":[{"joints":[0],"inverseBindMatrices":%d}],"animations":[%s,%s]`,
		d.triangle(), d.shiftAlongX(7), d.animation(0, "translation", "STEP", []float32{0}, 0, 0, 5), d.animation(2, "scale", "STEP", []float32{0}, 2, 2, 2)), gltf.SceneOptions{})
	seconds := func(clip int) []anim.Vec3 {
		all := pointsAt(t, scene.Clips[clip], 0)
		return []anim.Vec3{all[1], all[4], all[7]}
	}
	expectPoints(t, seconds(0), anim.Vec3{1, 3, 5}, anim.Vec3{1, 0, 5}, anim.Vec3{-1})
	expectPoints(t, seconds(1), anim.Vec3{1, 3, 0}, anim.Vec3{2}, anim.Vec3{-1})
	m := scene.Models[0]
	if len(m.Skeleton.Joints) != 2 || m.Skeleton.Joints[1].Name != "top" || len(m.Meshes) != 3 {
		t.Errorf("joints %v, %d meshes", m.Skeleton.Joints, len(m.Meshes))
	}
	if got := m.Meshes[2].Primitives[0].Indices; !slices.Equal(got, []uint32{0, 2, 1}) {
		t.Errorf("the mirrored triangle is %v", got)
	}
}

func TestMorphsActBeforeTheSkin(t *testing.T) {
	var d draft
	mesh := d.skinned(fmt.Sprintf(`,"targets":[{"POSITION":%d},{}]`, d.floats("VEC3", 0, 0, 4, 0, 0, 0, 0, 0, 0)))
	const layout = `"nodes":[{"mesh":0,"skin":0,"weights":[0.25,0]},{"scale":[3,3,3]}],"skins":[{"joints":[1]}],"meshes":[%s],"animations":[%s]`
	other := d.animation(1, "translation", "STEP", []float32{0}, 0, 0, 0)
	scene := readScene(t, d.file(layout, mesh, other+","+d.animation(0, "weights", "LINEAR", []float32{0, 1}, 0, 1, 1, 0)), gltf.SceneOptions{FPS: 10})
	expectPoints(t, pointsAt(t, scene.Clips[1], 5)[:1], anim.Vec3{0, 0, 6})
	// A clip that does not drive the weights shows the node's own.
	expectPoints(t, pointsAt(t, scene.Clips[0], 0)[:1], anim.Vec3{0, 0, 3})
	expectPoints(t, pointsAtRest(t, readScene(t, d.file(layout, mesh, other), gltf.SceneOptions{}))[:1], anim.Vec3{0, 0, 3})
}

// flipbookScene shows one morph target a frame, and changes meshes half way.
func flipbookScene(frames int) *anim.Scene {
	m := &anim.Model{Meshes: []anim.Mesh{{Name: "first"}, {Name: "second", Hidden: true}}}
	clip := &anim.Clip{Name: "all", Model: m, Frames: frames, FPS: 12, Stepped: true}
	p := anim.Primitive{Indices: []uint32{0, 1, 2}, Positions: []anim.Point{{}, {1}, {0, 1}}}
	m.Meshes[1].Primitives = []anim.Primitive{p}
	for frame := range frames {
		p.Targets = append(p.Targets, anim.Target{Positions: []anim.Point{{0, 0, float32(frame)}, {}, {}}})
		clip.Shapes = append(clip.Shapes, anim.Shape{Weights: []anim.Weight{{Target: frame, Amount: 1}}, Shown: []int{2 * frame / frames}})
	}
	m.Meshes[0].Primitives = []anim.Primitive{p}
	return &anim.Scene{Models: []*anim.Model{m}, Clips: []*anim.Clip{clip}}
}

// The weights of 8000 frames of 8000 targets are more numbers than the limit allows.
func TestVertexFramesComeBackWithoutTheirZeros(t *testing.T) {
	want := flipbookScene(8000)
	got := readScene(t, withoutExtras(writeScene(t, want, gltf.EncodeOptions{})), gltf.SceneOptions{FPS: 12})
	clip := got.Clips[0]
	if diff := cmp.Diff(want.Clips[0].Shapes[3990:4010], clip.Shapes[3990:4010]); diff != "" || len(clip.Shapes) != 8000 {
		t.Error(len(clip.Shapes), diff)
	}
	if second := clip.Model.Meshes[1]; !clip.Stepped || clip.Motion != nil || !second.Hidden || second.Primitives[0].Positions[1] != (anim.Point{1}) {
		t.Errorf("stepped %v, motion %v, second mesh %+v", clip.Stepped, clip.Motion, second)
	}
}

func TestMaterialsComeBack(t *testing.T) {
	want := robot()
	paint := firstPrimitive(want).Material
	paint.Alpha, paint.Cutoff, paint.DoubleSided, paint.Unlit, paint.Texture.WrapV = anim.Mask, 0.25, true, true, anim.WrapMirror
	want.Models[0].Images = []*anim.Image{{Name: "spare", Pixels: image.NewNRGBA(image.Rect(0, 0, 2, 2))}}
	for _, asJSON := range []bool{false, true} {
		got := readScene(t, writeScene(t, want, gltf.EncodeOptions{JSON: asJSON}), gltf.SceneOptions{})
		if diff := cmp.Diff(paint, firstPrimitive(got).Material) + cmp.Diff(want.Models[0].Images, got.Models[0].Images) +
			cmp.Diff(firstPrimitive(want).UVs, firstPrimitive(got).UVs); diff != "" {
			t.Error(diff)
		}
	}
}

// pngHeader returns the start of a PNG, with no pixels after it.
func pngHeader(width, height uint32) []byte {
	chunk, _ := binary.Append([]byte("IHDR"), binary.BigEndian, []uint32{width, height})
	chunk = append(chunk, 8, 6, 0, 0, 0)
	return binary.BigEndian.AppendUint32(append([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\x0d"), chunk...), crc32.ChecksumIEEE(chunk))
}

func TestImagesBesideTheFile(t *testing.T) {
	var photo bytes.Buffer
	if err := jpeg.Encode(&photo, image.NewGray(image.Rect(0, 0, 8, 8)), nil); err != nil {
		t.Fatal(err)
	}
	folder := fstest.MapFS{"skin.jpg": {Data: photo.Bytes()}, "cut.png": {Data: pngHeader(4, 4)}, "big.png": {Data: pngHeader(8000, 8000)}, "a.webp": {Data: []byte("RIFF")}}
	var d draft
	triangle, uvs := d.triangle(), d.floats("VEC2", 0, 0, 1, 0, 0, 1)
	for uri, warning := range map[string]string{"skin.jpg": "[]", "gone.png": `"gone.png" is missing`, "cut.png": "damaged", "big.png": "limit", "a.webp": "neither", "../skin.jpg": "outside"} {
		file, err := gltf.Decode(d.file(`"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":%d,"TEXCOORD_1":%d},"material":0}]}],"textures":[{"source":0}],"images":[{"uri":%q}],
			"materials":[{"pbrMetallicRoughness":{"baseColorTexture":{"index":0,"texCoord":1,"extensions":{"KHR_texture_transform":{"offset":[10,20],"scale":[2,3],"rotation":%v}}}}}]`,
			triangle, uvs, uri, math.Pi/2), folder)
		if err != nil {
			t.Fatal(err)
		}
		scene, problems, err := file.Scene(gltf.SceneOptions{})
		if err != nil {
			t.Fatal(err)
		}
		p := firstPrimitive(scene)
		expectText(t, problems, warning)
		expectText(t, p.UVs, "[[10 20] [10 18] [13 20]]")
		if texture := p.Material.Texture; (texture != nil) != (uri == "skin.jpg") ||
			texture != nil && (texture.Image.Name != "skin" || texture.Image.Pixels.NRGBAAt(7, 7) != color.NRGBA{A: 255}) {
			t.Errorf("%s gives the texture %v", uri, texture)
		}
	}
}
