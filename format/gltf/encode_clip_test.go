package gltf

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/anim"
)

func wholeFrames(times []float64, fps float64) []int {
	var frames []int
	for _, t := range times {
		frames = append(frames, int(t*fps))
	}
	return frames
}

func TestEncodeDropsKeysThatAddNothing(t *testing.T) {
	m := armModel(anim.Inherit, "a", "b", "c")
	clip := movingClip(m, 20, func(frame float64, pose anim.Pose) {
		pose[0].Translation[0] = 0.37 * min(max(frame, 4), 10)
		pose[1].Rotation = anim.EulerXYZ(anim.Vec3{0.1 * min(max(frame, 17), 20)})
		pose[2].Scale[1] = 2
		pose[2].Translation[2] = 1e-12 * math.Sin(frame)
	})
	for _, test := range []struct {
		how        Interpolation
		name, path string
		want       []int
	}{
		{Default, "a", pathTranslation, []int{0, 4, 10}},
		{Default, "b", pathRotation, []int{0, 17, 18, 19, 20}},
		{Default, "c", pathScale, []int{0}},
		{Default, "c", pathTranslation, nil},
		{Step, "a", pathTranslation, []int{0, 5, 6, 7, 8, 9, 10}},
		{Step, "b", pathRotation, []int{0, 18, 19, 20}},
	} {
		x := export(t, sceneOf(m, clip), EncodeOptions{Interpolation: test.how})
		if times, _ := x.keysOf(0, test.name, test.path); !slices.Equal(wholeFrames(times, 30), test.want) {
			t.Errorf("%+v: keys on frames %v", test, wholeFrames(times, 30))
		}
	}
}

func TestEncodeKeepsASlowCurve(t *testing.T) {
	m := armModel(anim.Inherit, "a")
	clip := movingClip(m, 500, func(frame float64, pose anim.Pose) { pose[0].Translation[0] = 2 + 1e-7*frame*frame })
	if off := export(t, sceneOf(m, clip), EncodeOptions{}).worstJoint(t, 0, 0, clip); off > 1e-6 {
		t.Errorf("dropped keys add up to an error of %g", off)
	}
}

func TestEncodeLeavesNoJointBehind(t *testing.T) {
	scene := robotScene()
	scene.Clips = append(scene.Clips, movingClip(scene.Models[0], 7, stayAtRest))
	x := export(t, scene, EncodeOptions{})
	for i, a := range x.Animations {
		if diff := cmp.Diff(x.Animations[0].Channels, a.Channels); diff != "" {
			t.Errorf("%q drives other channels than the first clip:\n%s", a.Name, diff)
		}
		if got := int(x.seconds(i) * 30); got != scene.Clips[i].Last() {
			t.Errorf("%q ends on frame %d, want %d", a.Name, got, scene.Clips[i].Last())
		}
	}
}

func TestEncodeNeverFlipsAQuaternion(t *testing.T) {
	m := armModel(anim.Inherit, "a")
	clip := movingClip(m, 40, func(frame float64, pose anim.Pose) {
		pose[0].Rotation = anim.EulerXYZ(anim.Vec3{0.3, frame / 2, frame / 5})
	})
	_, values := export(t, sceneOf(m, clip), EncodeOptions{}).keysOf(0, "a", pathRotation)
	if len(values) != 4*41 {
		t.Fatalf("got %d numbers, want a key on each frame", len(values))
	}
	for i := 4; i < len(values); i += 4 {
		if anim.Quat(values[i-4:]).Dot(anim.Quat(values[i:])) < 0 {
			t.Errorf("key %d is in the other hemisphere", i/4)
		}
	}
}

func TestKeyTimesRoundUp(t *testing.T) {
	for _, fps := range []float64{12, 24, 29.97, 30, 60} {
		for frame := range 5000 {
			at := keyTime(frame, fps)
			if float64(at)*fps < float64(frame) || frame > 0 && float64(math.Nextafter32(at, 0))*fps >= float64(frame) {
				t.Fatalf("frame %d at %v fps is at %v", frame, fps, at)
			}
		}
	}
}

func TestEncodeNamesClipsApart(t *testing.T) {
	m := armModel(anim.Inherit, "a")
	scene := sceneOf(m)
	for _, name := range []string{"walk", "walk", "walk_2", ""} {
		clip := movingClip(m, 1, stayAtRest)
		clip.Name, scene.Clips = name, append(scene.Clips, clip)
	}
	var names []string
	for _, a := range export(t, scene, EncodeOptions{}).Animations {
		names = append(names, a.Name)
	}
	if want := []string{"walk", "walk_3", "walk_2", "clip"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

func TestEncodePutsEachClipOnItsModel(t *testing.T) {
	scene := oddScenes()["several"]
	x := export(t, scene, EncodeOptions{})
	for i, clip := range scene.Clips[:6] {
		if off := x.worstJoint(t, i/3, i, clip); off > 1e-5 {
			t.Errorf("clip %d is off by %g", i, off)
		}
	}
	bare := len(x.Animations) - 1
	if times, values := x.keysOf(bare, "joint1", pathTranslation); len(times) != 2 || values[3] != 4 {
		t.Errorf("the clip with no model has keys %v at %v", values, times)
	}
}

func TestEncodeLeavesOutEventsWithNoMotion(t *testing.T) {
	x := export(t, &anim.Scene{Clips: []*anim.Clip{{Name: "Attack", FPS: 30, Events: []anim.Event{{Name: "hit"}}}}}, EncodeOptions{})
	if x.wantWarning(t, `"Attack"`); len(x.Animations) > 0 {
		t.Error("events alone became an animation")
	}
}

func TestEncodeStepsOrBlendsVertexFrames(t *testing.T) {
	m, clip := flipbook(6)
	clip.Shapes[3], clip.Shapes[5] = clip.Shapes[2], clip.Shapes[4]
	stepped, blended := export(t, sceneOf(m, clip), EncodeOptions{}), export(t, sceneOf(m, clip), EncodeOptions{Interpolation: Linear})
	for frame := range 6 {
		now, next := m.Deform(nil, nil, clip.Shapes[frame]), m.Deform(nil, nil, clip.ShapeAt(float64(frame+1)))
		wantPoints(t, stepped.vertices(0, (float64(frame)+0.5)/12), now, 0)
		now[1] = now[1].Lerp(next[1], 0.5)
		wantPoints(t, blended.vertices(0, (float64(frame)+0.5)/12), now, 1e-5)
	}
	if got := int(stepped.seconds(0) * 12); got != 5 {
		t.Errorf("the clip ends on frame %d, want 5", got)
	}
}

func TestEncodeStoresWeightsInLinearSpace(t *testing.T) {
	small, large := export(t, sceneOf(flipbook(500)), EncodeOptions{}), export(t, sceneOf(flipbook(5000)), EncodeOptions{})
	if len(small.binary) > 500*60 || len(large.file) > 11*len(small.file) {
		t.Errorf("500 frames take %d bytes, %d of them binary, and 5000 take %d", len(small.file), len(small.binary), len(large.file))
	}
	if got := small.vertices(0, 499.5/12)[1][0]; got != 500 {
		t.Errorf("the last frame has its corner at %v, want 500", got)
	}
}

func TestEncodeSwitchesMeshes(t *testing.T) {
	x := export(t, twoPartActor(), EncodeOptions{Interpolation: Linear})
	for _, test := range []struct {
		clip  int
		frame float64
		shown string
	}{{-1, 0, "page"}, {0, 1.9, "page"}, {0, 2.1, "other"}, {0, 2.9, "other"}, {0, 3.1, "page"}, {1, 2.1, "page"}} {
		_, world := x.posed(test.clip, test.frame/12)
		for _, name := range []string{"page", "other"} {
			if got := world[x.named(name)][0]; got != float64(scaleToShow(name == test.shown)[0]) {
				t.Errorf("%+v: %q has scale %v", test, name, got)
			}
		}
	}
}
