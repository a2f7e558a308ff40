package j3d

import (
	"bytes"
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/example"
	"github.com/animkit/animkit/internal/gx"
)

// loadModel reads a file that must give no problem.
func loadModel(t testing.TB, data []byte) *anim.Model {
	t.Helper()
	file := must(DecodeBMD(data))
	m, problems, err := file.Model(AnyGame)
	if problems = append(problems, file.Check()...); err != nil || problems != nil {
		t.Fatal(err, problems)
	}
	return m
}

// corners lists all numbers of all triangles' corners in a pose, whatever the order of the vertices.
func corners(m *anim.Model, pose anim.Pose) (numbers []float64) {
	points := m.Deform(nil, must(anim.NewRig(&m.Skeleton)).World(pose), anim.Shape{})
	for _, p := range m.Meshes[0].Primitives {
		for _, v := range p.Indices {
			normal := p.Normals[v].Vec3()
			numbers = append(append(numbers, points[v][:]...), normal[:]...)
			if p.UVs != nil {
				numbers = append(numbers, float64(p.UVs[v][0]), float64(p.UVs[v][1]))
			}
		}
		points = points[len(p.Positions):]
	}
	return numbers
}

// bentRobot has a rest pose that is turned, scaled, and not its bind pose.
func bentRobot(rule anim.ScaleRule) *anim.Model {
	m := example.Model()
	m.Skeleton.Rule, m.Skeleton.Joints[3].Name = rule, "アンテナ"
	m.Skeleton.Rest[1].Rotation, m.Skeleton.Rest[1].Scale = rotationOf(1000, -2000, 3000), anim.Vec3{1, 2, 0.5}
	m.Skeleton.Rest[3].Scale = anim.Vec3{}
	weighted := slices.Clone(m.Skeleton.Joints[:2])
	if err := m.Skeleton.BindAtRest(); err != nil {
		panic(err)
	}
	copy(m.Skeleton.Joints, weighted)
	return m
}

var storageOptions = map[string]j3dbuild.Options{
	"plain":   {},
	"BDL":     {BDL: true, Reopen: true, UnusedBindsNaN: true, Palette: true},
	"strips":  {Command: gx.Strip, NBT: true, Reflection: true},
	"fans":    {Command: gx.Fan, TextureSlots: true, SecondUVs: true},
	"flipped": {CullFront: true},
}

func TestModelMeansWhatWasBuilt(t *testing.T) {
	for name, options := range storageOptions {
		for _, rule := range []anim.ScaleRule{anim.Inherit, anim.Softimage, anim.Maya} {
			want := bentRobot(rule)
			got := loadModel(t, options.BMD(want))
			if diff := cmp.Diff(want.Skeleton, got.Skeleton, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
				t.Errorf("%s, %v: the skeleton differs:\n%s", name, rule, diff)
			}
			jump := must(example.Clips(want)[2].Bake())
			if !nearly(corners(got, jump[8]), corners(want, jump[8]), 1e-3) {
				t.Errorf("%s, %v: the posed mesh differs", name, rule)
			}
			for i, p := range got.Meshes[0].Primitives {
				if diff := cmp.Diff(want.Meshes[0].Primitives[i].Material, p.Material, cmp.Comparer(bytes.Equal)); diff != "" {
					t.Errorf("%s: material %d differs:\n%s", name, i, diff)
				}
			}
		}
	}
}

func flatImage(name string, width, height int, pixels ...byte) *anim.Image {
	out := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range out.Pix {
		out.Pix[i] = pixels[i%len(pixels)]
	}
	return &anim.Image{Name: name, Pixels: out}
}

// triangles returns a model on the robot's skeleton with one triangle for each material.
func triangles(materials ...*anim.Material) *anim.Model {
	m := &anim.Model{Skeleton: example.Model().Skeleton, Meshes: make([]anim.Mesh, 1)}
	for _, material := range materials {
		m.Meshes[0].Primitives = append(m.Meshes[0].Primitives, anim.Primitive{
			Material: material, Indices: []uint32{0, 1, 2},
			Positions: []anim.Point{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, UVs: [][2]float32{{0.75, 0.5}, {1, 0}, {0, 1}},
		})
	}
	return m
}

func firstPrimitive(t *testing.T, options j3dbuild.Options, m *anim.Model) *anim.Primitive {
	t.Helper()
	return &loadModel(t, options.BMD(m)).Meshes[0].Primitives[0]
}

func TestMaterials(t *testing.T) {
	white := anim.Color{1, 1, 1, 1}
	texture := &anim.Texture{Image: flatImage("odd size", 5, 3, 1, 2, 3, 4, 5, 6, 7), WrapU: anim.WrapMirror}
	for _, want := range []*anim.Material{
		{Name: "cut out", Color: white, Texture: texture, Alpha: anim.Mask, Cutoff: 128.0 / 255, DoubleSided: true},
		{Name: "glass", Color: white, Texture: texture, Alpha: anim.Blend},
		{Name: "sky", Color: anim.SRGB(10, 128, 250, 255), Unlit: true},
	} {
		if diff := cmp.Diff(want, firstPrimitive(t, j3dbuild.Options{ByteIndices: true}, triangles(want)).Material); diff != "" {
			t.Error(diff)
		}
	}
	mask := triangles(&anim.Material{Texture: texture, Alpha: anim.Blend})
	if got := firstPrimitive(t, j3dbuild.Options{MaskPass: true}, mask).Material; got.Color[3] != 0 {
		t.Errorf("a pass with no alpha shows: %+v", got)
	}
}

func TestVertexColorsReplaceTheMaterials(t *testing.T) {
	for mode, alpha := range map[anim.AlphaMode]uint8{anim.Opaque: 255, anim.Blend: 51} {
		m := triangles(&anim.Material{Color: anim.SRGB(9, 9, 9, 255), Alpha: mode})
		m.Meshes[0].Primitives[0].Colors = slices.Repeat([]anim.Color{anim.SRGB(200, 100, 0, 51)}, 3)
		if p := firstPrimitive(t, j3dbuild.Options{}, m); p.Colors[0] != anim.SRGB(200, 100, 0, alpha) || p.Material.Color != (anim.Color{1, 1, 1, 1}) {
			t.Errorf("alpha mode %d gives %v on %v", mode, p.Colors, p.Material.Color)
		}
	}
}

func TestUVMatrices(t *testing.T) {
	m := triangles(&anim.Material{Texture: &anim.Texture{Image: flatImage("", 1, 1, 255)}})
	for maya, want := range map[bool][2]float32{false: {0.625, 1.5}, true: {0.75, -0.5}} {
		matrix := &j3dbuild.UVMatrix{Maya: maya, Centre: [2]float32{0.5, 0.5}, Scale: [2]float32{2, 3}, Translation: [2]float32{0.125, 0.25}, Angle: 16384}
		if got := firstPrimitive(t, j3dbuild.Options{UVMatrix: matrix}, m).UVs[0]; got != want {
			t.Errorf("with Maya = %v, got %v, want %v", maya, got, want)
		}
	}
}

func TestGreyTexturesTakeTheirTint(t *testing.T) {
	m := triangles(&anim.Material{Texture: &anim.Texture{Image: flatImage("cap", 2, 1, 0, 0, 0, 0, 255, 0, 0, 0)}})
	got := firstPrimitive(t, j3dbuild.Options{Tint: &[2]gx.RGBA{{230, 0, 0}, {10, 20, 30}}}, m).Material.Texture.Image
	if want := []byte{230, 0, 0, 0, 10, 20, 30, 255}; !bytes.Equal(got.Pixels.Pix, want) {
		t.Errorf("got %v, want %v", got.Pixels.Pix, want)
	}
}

func TestEyesGetTheirPupils(t *testing.T) {
	eye := &anim.Material{Alpha: anim.Blend, Texture: &anim.Texture{
		Image: flatImage("eye", 2, 1, 255, 255, 51, 99), WrapU: anim.WrapClamp, WrapV: anim.WrapClamp,
	}}
	m := triangles(eye, eye)
	m.Images = []*anim.Image{flatImage("pupil", 2, 1, 255, 255, 255, 255, 0, 80, 100, 255)}
	shifted := &j3dbuild.UVMatrix{Scale: [2]float32{1, 1}, Translation: [2]float32{0.5, 0}}
	got := loadModel(t, j3dbuild.Options{Pupil: true, UVMatrix: shifted}.BMD(m)).Meshes[0].Primitives
	if pixels, want := got[0].Material.Texture.Image.Pixels.Pix, []byte{0, 80, 20, 99, 255, 255, 51, 99}; !bytes.Equal(pixels, want) {
		t.Errorf("got %v, want %v", pixels, want)
	}
	if got[0].Material.Color[3] != 1 || got[1].Material.Color[3] != 0 {
		t.Errorf("the eye has alpha %v and its mask %v", got[0].Material.Color[3], got[1].Material.Color[3])
	}
}

func TestImagesAreSharedAndSpareOnesKept(t *testing.T) {
	shared := flatImage("skin", 4, 4, 9)
	m := triangles(&anim.Material{Texture: &anim.Texture{Image: shared}}, &anim.Material{Texture: &anim.Texture{Image: shared, Nearest: true}})
	m.Images = []*anim.Image{flatImage("blink", 4, 4, 7)}
	got := loadModel(t, j3dbuild.BMD(m))
	a, b := got.Meshes[0].Primitives[0].Material.Texture, got.Meshes[0].Primitives[1].Material.Texture
	if a.Image != b.Image || a.Nearest == b.Nearest || !cmp.Equal(got.Images, m.Images) {
		t.Errorf("got %+v and %+v, and spare images %v", a, b, got.Images)
	}
}

func TestWeightsAreMergedAndSorted(t *testing.T) {
	m := triangles(nil)
	var stored []anim.Influence
	for i, joint := range []uint16{0, 1, 2, 3, 4, 5, 1} {
		stored = append(stored, anim.Influence{Joint: joint, Weight: float32(i + 1)})
	}
	m.Meshes[0].Primitives[0].Influences = slices.Repeat(stored, 3)
	var want []anim.Influence
	for _, in := range [][2]float32{{1, 9}, {5, 6}, {4, 5}, {3, 4}, {2, 3}, {0, 1}} {
		want = append(want, anim.Influence{Joint: uint16(in[0]), Weight: in[1] / 28})
	}
	if got := firstPrimitive(t, j3dbuild.Options{}, m).InfluencesOf(0); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBillboardsMarkTheirJoint(t *testing.T) {
	if joints := loadModel(t, j3dbuild.Options{Billboard: true}.BMD(triangles(nil))).Skeleton.Joints; !joints[0].Billboard || joints[1].Billboard {
		t.Errorf("got %+v", joints[:2])
	}
}

// inTable returns the offset of a table, by its chunk and the field that points at it.
func inTable(data []byte, tag string, field int) int {
	chunk := must(DecodeBMD(data)).chunks[tag].at
	return chunk + wordAt(data, chunk+field)
}

func TestDamagedSkeletonsAreRefused(t *testing.T) {
	data := j3dbuild.BMD(example.Model())
	hierarchy := inTable(data, "INF1", 0x14)
	for want, damaged := range map[string][]byte{
		"does not fit in the file": data[:len(data)/2],
		"no JNT1 chunk":            bytes.Replace(data, []byte("JNT1"), []byte("JUNK"), 1),
		"has joint 99":             changed(data, hierarchy, word(entryJoint<<16|99)),
		"joint 0 twice":            changed(data, hierarchy+8, word(entryJoint<<16)),
		"unknown kind 0x77":        changed(data, hierarchy+4, word(0x77<<16)),
		"scale rule 7":             changed(data, fileHeaderSize+9, "\x07"),
		"joint 0 is NaN":           changed(data, inTable(data, "JNT1", 0x0C)+4, word(-1)),
	} {
		_, err := DecodeBMD(damaged)
		if wantError(t, err, want); !errors.As(err, new(*anim.DataError)) {
			t.Errorf("%s: got a %T", want, err)
		}
	}
}

func TestDamagedMeshesFailModelAndCheck(t *testing.T) {
	data := j3dbuild.BMD(example.Model())
	list := inTable(data, "SHP1", 0x20)
	for want, damaged := range map[string][]byte{
		"unknown command 0x61":         changed(data, list, "\x61"),
		"a run of vertices":            changed(data, list+1, "\xff\xff"),
		"bound to no joint":            changed(data, list+3, "\xf0"),
		"entry 65535 of vertex array":  changed(data, list+4, "\xff\xff"),
		"a weight belongs to joint 99": changed(data, inTable(data, "EVP1", 0x10), "\x00\x63"),
		"stores attribute 0":           changed(data, inTable(data, "SHP1", 0x18)+4, word(3)),
		"unknown format":               changed(data, inTable(data, "VTX1", 8)+8, word(9)),
	} {
		file := must(DecodeBMD(damaged))
		_, _, err := file.Model(AnyGame)
		wantError(t, err, want, "at offset")
		wantProblem(t, file.Check(), true, want)
	}
}

func TestLesserDamageLeavesAModel(t *testing.T) {
	data := j3dbuild.BMD(example.Model())
	texture, nan := inTable(data, "TEX1", 0x0C), word(int(math.Float32bits(float32(math.NaN()))))
	for _, c := range []struct {
		want   string
		severe bool
		data   []byte
	}{
		{`texture 0 ("robot") is left out: there is no image of format 7`, true, changed(data, texture, "\x07")},
		{"lies outside the file", true, changed(data, texture+2, "\x04\x00\x04\x00")},
		{`material 0 ("paint") is left out`, true, changed(data, inTable(data, "MAT3", 0x0C)+0xE4, "\x70\x00")},
		{"no MAT3 chunk", true, bytes.Replace(data, []byte("MAT3"), []byte("JUNK"), 1)},
		{"MAT2", false, bytes.Replace(data, []byte("MAT3"), []byte("MAT2"), 1)},
		{"bind matrix of joint 0", false, changed(data, inTable(data, "EVP1", 0x18), nan)},
		{"moved to the origin", false, changed(data, inTable(data, "VTX1", 0x0C), nan)},
		{"lines or points", false, changed(data, inTable(data, "SHP1", 0x20), "\xa8")},
		{"leaves out 11 of the 12 joints", true, changed(data, inTable(data, "INF1", 0x14)+10*4, word(entryEnd))},
	} {
		file := must(DecodeBMD(c.data))
		m, problems, err := file.Model(AnyGame)
		if err != nil || len(m.Meshes[0].Primitives) != 2 {
			t.Fatalf("%s: %v", c.want, err)
		}
		if wantProblem(t, problems, c.severe, c.want); c.severe {
			wantProblem(t, file.Check(), true, c.want)
		}
	}
}

func TestSharedDisplayListsCannotMultiplyTime(t *testing.T) {
	const groups, listSize = 4000, 1 << 16
	data := j3dbuild.BMD(triangles(nil))
	shapes := must(DecodeBMD(data)).chunks["SHP1"]
	extra := string(make([]byte, listSize)) + strings.Repeat(word(listSize)+word(0), groups)
	data = changed(data, inTable(data, "SHP1", 0x0C)+2, word(groups<<16))
	data = changed(data, shapes.at+4, word(shapes.size+len(extra)))
	data = changed(data, shapes.at+0x20, word(shapes.size)+word(shapes.size)+word(shapes.size+listSize))
	data = slices.Insert(data, shapes.at+shapes.size, []byte(extra)...)
	wantProblem(t, must(DecodeBMD(data)).Check(), true, "more than the limit")
}
