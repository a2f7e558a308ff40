package gltf_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
)

func transformAt(clip *anim.Clip, frame float64) anim.Transform {
	pose := clip.NewPose()
	clip.Sample(frame, pose)
	return pose[0]
}

func TestSamplers(t *testing.T) {
	var d draft
	late, half := []float32{1, 3}, float32(math.Sqrt(0.5))
	clips := readScene(t, d.file(`"nodes":[{}],"animations":[%s,%s,%s,%s]`,
		d.animation(0, "translation", "STEP", late, 2, 0, 0, 6, 0, 0), d.animation(0, "translation", "LINEAR", late, 2, 0, 0, 6, 0, 0),
		d.animation(0, "translation", "CUBICSPLINE", late, 9, 9, 9, 2, 0, 0, 4, 0, 0, -4, 0, 0, 6, 0, 0, 9, 9, 9),
		d.animation(0, "rotation", "LINEAR", late, 0, 0, 0, 1, 0, 0, -half, -half)), gltf.SceneOptions{FPS: 10}).Clips
	for i, want := range [][5]float64{{2, 2, 2, 2, 6}, {2, 2, 2.5, 4, 6}, {2, 2, 3.046875, 6, 6}} {
		for k, frame := range []float64{math.NaN(), 10, 12.5, 20, 1000} {
			expectPoints(t, []anim.Vec3{transformAt(clips[i], frame).Translation}, anim.Vec3{want[k]})
		}
		if c := clips[i]; c.Frames != 30 || !c.Closed || c.Name != fmt.Sprint("animation", i) {
			t.Errorf("clip %+v", c)
		}
	}
	expectPoints(t, []anim.Vec3{transformAt(clips[3], 15).Rotation.Euler(anim.Vec3{})}, anim.Vec3{0, 0, math.Pi / 8})
}

func TestAStepFallsOnItsFrameDespiteRounding(t *testing.T) {
	var d draft
	var times, values []float32
	for frame := range 200 {
		times, values = append(times, float32(frame)/30), append(values, float32(frame), 0, 0)
	}
	clip := readScene(t, d.file(`"nodes":[{}],"animations":[%s]`, d.animation(0, "translation", "STEP", times, values...)), gltf.SceneOptions{}).Clips[0]
	for frame := range 200 {
		if got := transformAt(clip, float64(frame)).Translation[0]; got != float64(frame) {
			t.Fatalf("frame %d shows key %v", frame, got)
		}
	}
}

func TestClipsKeepTheirLengthInSeconds(t *testing.T) {
	for frames24, want := range map[float32]int{0: 0, 24: 30, 32: 40, 25: 32} {
		var d draft
		file := d.file(`"nodes":[{}],"animations":[%s]`, d.animation(0, "scale", "LINEAR", []float32{frames24 / 24}, 1, 1, 1))
		if got := readScene(t, file, gltf.SceneOptions{FPS: 30}).Clips[0].Frames; got != want {
			t.Errorf("%v frames at 24 fps are %d at 30, want %d", frames24, got, want)
		}
	}
}

// armatureFile has a skin under a Z-up matrix node and an armature, with a node between its joints.
func armatureFile(armatureScale string) []byte {
	var d draft
	return d.file(`"nodes":[{"matrix":[1,0,0,0, 0,0,-1,0, 0,1,0,0, 0,0,0,1],"children":[1]},{"name":"armature","scale":%s,"children":[2]},
		{"name":"hip","translation":[0,0,1],"children":[3]},{"translation":[4,0,0],"children":[4]},{"name":"knee","rotation":[0,0,0.6,0.8]},{"mesh":0,"skin":0}],
		"skins":[{"joints":[4,2]}],"meshes":[%s],"animations":[%s]`, armatureScale, d.skinned(""), d.animation(1, "translation", "LINEAR", []float32{0, 1}, 0, 0, 0, 0, 0, 30))
}

func TestNodesOutsideTheSkinFoldIntoItsJoints(t *testing.T) {
	for scale, want := range map[string]struct {
		joints string
		point  anim.Vec3
	}{
		"[2,2,2]":  {"knee<1 hip<-1", anim.Vec3{8.56, 9.5, -1.92}},
		"[-2,2,2]": {"knee<1 hip<-1", anim.Vec3{-8.56, 9.5, -1.92}},
		"[2,5,2]":  {"knee<1 hip<2 armature<-1", anim.Vec3{8.56, 9.5, -4.8}},
	} {
		clip := readScene(t, armatureFile(scale), gltf.SceneOptions{}).Clips[0]
		var joints []string
		for _, joint := range clip.Model.Skeleton.Joints {
			joints = append(joints, fmt.Sprintf("%s<%d", joint.Name, joint.Parent))
		}
		if got := strings.Join(joints, " "); got != want.joints {
			t.Errorf("under %s the joints are %s, want %s", scale, got, want.joints)
		}
		expectPoints(t, pointsAt(t, clip, 7.5)[1:2], want.point)
	}
}

func TestSampleAllocatesNothingAndSharesNothing(t *testing.T) {
	clip := readScene(t, withoutExtras(writeScene(t, robot(), gltf.EncodeOptions{})), gltf.SceneOptions{}).Clips[0]
	pose := clip.NewPose()
	if allocations := testing.AllocsPerRun(20, func() { clip.Sample(3.5, pose) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
	folded := readScene(t, armatureFile("[2,2,2]"), gltf.SceneOptions{}).Clips[0]
	var group sync.WaitGroup
	for frame := range 8 {
		want := pointsAt(t, folded, float64(frame))
		group.Go(func() {
			for range 50 {
				if !slices.Equal(pointsAt(t, folded, float64(frame)), want) {
					t.Error("another goroutine changed the pose")
				}
			}
		})
	}
	group.Wait()
}

func TestAnExportComesBackAsItWas(t *testing.T) {
	for _, rule := range []anim.ScaleRule{anim.Inherit, anim.Softimage, anim.Maya} {
		want := robot()
		skeleton := &want.Models[0].Skeleton
		skeleton.Rule, skeleton.Joints[3].Billboard = rule, true
		want.Clips[1].Closed, want.Clips[1].Frames, want.Clips[1].Stepped = false, 46, true
		data := writeScene(t, want, gltf.EncodeOptions{Scale: 0.01})
		got, plain := readScene(t, data, gltf.SceneOptions{FPS: 60}), readScene(t, withoutExtras(data), gltf.SceneOptions{Scale: 0.01})
		roughly := cmpopts.EquateApprox(1e-5, 1e-5)
		if diff := cmp.Diff(*skeleton, got.Models[0].Skeleton, roughly) + cmp.Diff(want.Clips, got.Clips, cmpopts.IgnoreFields(anim.Clip{}, "Model", "Motion")); diff != "" {
			t.Errorf("%v: %s", rule, diff)
		}
		for i, clip := range want.Clips {
			before, _ := clip.Bake()
			after, _ := got.Clips[i].Bake()
			if diff := cmp.Diff(before[17], after[17], roughly); diff != "" {
				t.Errorf("%v, %s: %s", rule, clip.Name, diff)
			}
			expectPoints(t, pointsAt(t, plain.Clips[i], 17), pointsAt(t, clip, 17)...)
		}
	}
}

func TestExtrasThatNoLongerFitGiveWayToTheKeys(t *testing.T) {
	data := writeScene(t, robot(), gltf.EncodeOptions{JSON: true})
	walk := readScene(t, bytes.Replace(data, []byte(`"frames": 30`), []byte(`"frames": 99`), 1), gltf.SceneOptions{FPS: 60}).Clips[0]
	if walk.Frames != 60 || walk.FPS != 60 || walk.Loop != anim.Repeat || walk.Events[0].Start != 14 {
		t.Errorf("clip %+v", walk)
	}
	scene := readScene(t, bytes.Replace(data, []byte(`"joint": 3`), []byte(`"joint": 4`), 1), gltf.SceneOptions{})
	if scene.Models[0].Skeleton.Rule != anim.Inherit {
		t.Error("trusted marks that give two nodes one joint")
	}
	expectPoints(t, pointsAt(t, scene.Clips[2], 9), pointsAt(t, robot().Clips[2], 9)...)
	_, problems, _ := tryScene(bytes.Replace(data, []byte(`"frames": 30`), []byte(`"frames": "x"`), 1), gltf.SceneOptions{})
	expectText(t, problems, `the extras of animation "walk" are ignored`)
}

func TestAttachedEventsComeBack(t *testing.T) {
	events := []anim.Event{{Name: "hit", Hold: true, Start: 3, End: -1, Params: []anim.Param{{Kind: anim.TextParam, Text: "sword"}}}}
	data, _, err := gltf.AttachEvents(withoutExtras(writeScene(t, robot(), gltf.EncodeOptions{})), []*anim.Clip{{Name: "wave", FPS: 30, Events: events}})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(events, readScene(t, data, gltf.SceneOptions{}).Clips[1].Events); diff != "" {
		t.Error(diff)
	}
}

func TestBlendersClipNamesAreUndone(t *testing.T) {
	for _, c := range []struct{ generator, armature, names, want string }{
		{"Blender", "Armature", "walk_Armature Armature|run jump", "walk run jump"},
		{"Blender", "Armature", "walk_Armature walk", "walk_Armature walk"},
		{"Blender", "link", "walk_link run_link", "walk run"},
		{"Blender", "link", "wait_link", "wait_link"},
		{"Blender", "link", "wait_link run", "wait_link run"},
		{"animkit", "Armature", "walk_Armature", "walk_Armature"},
	} {
		names := `{"name":"` + strings.ReplaceAll(c.names, " ", `"},{"name":"`) + `"}`
		file := fmt.Appendf(nil, `{"asset":{"version":"2.0","generator":%q},"nodes":[{}],"skins":[{"name":%q,"joints":[0]}],"animations":[%s]}`, c.generator, c.armature, names)
		var got []string
		for _, clip := range readScene(t, file, gltf.SceneOptions{}).Clips {
			got = append(got, clip.Name)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%+v gives %q", c, got)
		}
	}
}

func BenchmarkDecode(b *testing.B) {
	scene := robot()
	scene.Clips = slices.Repeat(scene.Clips, 80)
	data := writeScene(b, scene, gltf.EncodeOptions{})
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		readScene(b, data, gltf.SceneOptions{})
	}
}

func BenchmarkSample(b *testing.B) {
	data := writeScene(b, robot(), gltf.EncodeOptions{})
	for name, data := range map[string][]byte{"nodes": withoutExtras(data), "folded": data} {
		b.Run(name, func(b *testing.B) {
			clip := readScene(b, data, gltf.SceneOptions{}).Clips[2]
			pose := clip.NewPose()
			for frame := 0; b.Loop(); frame++ {
				clip.Sample(float64(frame%clip.Frames), pose)
			}
		})
	}
}
