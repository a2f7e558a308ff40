package gltf

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/animkit/animkit/anim"
)

func TestEncodeGivesTheRigsMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for i := range 600 {
		scene := randomRig(r, anim.ScaleRule(i%3))
		x := export(t, scene, EncodeOptions{Interpolation: Interpolation(i / 3 % 3)})
		for index, clip := range append([]*anim.Clip{{Model: scene.Models[0], FPS: 30}}, scene.Clips...) {
			if off := x.worstJoint(t, 0, index-1, clip); !(off < 1e-5) {
				t.Fatalf("scene %d under %v, clip %d: off by %g", i, scene.Models[0].Skeleton.Rule, index-1, off)
			}
		}
		if len(x.problems) > 0 {
			t.Fatalf("scene %d: %v", i, x.problems)
		}
	}
}

func TestEncodeAddsOnlyTheHelpersThatItNeeds(t *testing.T) {
	scale := func(joint int, x, y, z float64) func(float64, anim.Pose) {
		return func(_ float64, pose anim.Pose) { pose[joint].Scale = anim.Vec3{x, y, z} }
	}
	leak := func(x, y, z float64) func(float64, anim.Pose) {
		return func(_ float64, pose anim.Pose) { pose[0].ScaleLeak = anim.Vec3{x, y, z} }
	}
	for name, test := range map[string]struct {
		rule anim.ScaleRule
		edit func(float64, anim.Pose)
		want []string
	}{
		"inherited scale":      {anim.Inherit, scale(0, 1, 2, 3), nil},
		"a leaf's scale":       {anim.Maya, scale(2, 1, 2, 3), nil},
		"a parent's scale":     {anim.Maya, scale(1, 1, 2, 3), []string{"b.scale"}},
		"a rounded 1":          {anim.Maya, scale(1, 1, 0.9999999, 1), nil},
		"uniform and steady":   {anim.Maya, scale(0, 1.5, 1.5, 1.5), nil},
		"uniform but zero":     {anim.Maya, scale(0, 0, 0, 0), []string{"a.scale"}},
		"uniform but sudden":   {anim.Maya, func(f float64, p anim.Pose) { p[0].Scale = unitScale.Scale(1 + f/4) }, []string{"a.scale"}},
		"uniform down a chain": {anim.Softimage, func(f float64, p anim.Pose) { p[0].Scale = unitScale.Scale(f) }, nil},
		"down a chain":         {anim.Softimage, scale(0, 1, 2, 3), []string{"a.scale", "b.scale"}},
		"flat":                 {anim.Inherit, scale(2, 1, 0, 1), []string{"c.scale"}},
		"a leak of rounding":   {anim.Maya, leak(1e-4, 0, -1e-4), nil},
		"a uniform leak":       {anim.Maya, leak(-0.5, -0.5, -0.5), nil},
		"an uneven leak":       {anim.Maya, leak(-1, 0, 0), []string{"b.offset"}},
		"a mirror in a matrix": {anim.Maya, func(_ float64, p anim.Pose) { p[1].Rotation = p[1].Rotation.Mul(anim.Mat3{0: -1, 4: 2, 8: 1}) }, nil},
		"a flat matrix":        {anim.Maya, func(_ float64, p anim.Pose) { p[1].Rotation = p[1].Rotation.Mul(anim.Mat3{0: 2, 8: 1}) }, nil},
	} {
		t.Run(name, func(t *testing.T) {
			m := armModel(test.rule, "a", "b", "c")
			clip := movingClip(m, 3, test.edit)
			x := export(t, sceneOf(m, clip), EncodeOptions{})
			if got := x.helpers(); !slices.Equal(got, test.want) || len(x.problems) > 0 {
				t.Errorf("helpers are %q, want %q; problems: %v", got, test.want, x.problems)
			}
			if off := x.worstJoint(t, 0, 0, clip); !(off < 2e-4) {
				t.Errorf("off by %g", off)
			}
			var members []string
			for _, index := range x.Skins[0].Joints {
				members = append(members, x.Nodes[index].Name)
			}
			if want := append([]string{"a", "b", "c"}, test.want...); !slices.Equal(members, want) {
				t.Errorf("the skin lists %q, want %q", members, want)
			}
		})
	}
}

func TestEncodeWarnsOfShear(t *testing.T) {
	m := armModel(anim.Inherit, "a", "b")
	clip := movingClip(m, 2, func(frame float64, pose anim.Pose) { pose[1].Rotation[1] += frame })
	export(t, sceneOf(m, clip), EncodeOptions{}).wantWarning(t, "shear, which glTF cannot hold, first in joint 1 on frame 1")
}

func TestEncodeNamesJointsApart(t *testing.T) {
	long := strings.Repeat("あ", 30)
	m := armModel(anim.Maya, "arm", "arm", "arm.001", "", "model", "bad\x00\xff", long, long, "end")
	m.Skeleton.Rest[6].Scale[0] = 2
	x := export(t, sceneOf(m), EncodeOptions{})
	seen := map[string]bool{}
	var names []string
	for _, n := range x.Nodes {
		if seen[n.Name] || len(n.Name) > 63 || !utf8.ValidString(n.Name) {
			t.Errorf("Blender would change the name %q", n.Name)
		}
		seen[n.Name], names = true, append(names, n.Name)
	}
	if want := []string{"arm", "arm.002", "arm.001", "joint3", "model", "bad_\ufffd"}; !slices.Equal(names[:6], want) {
		t.Errorf("names are %q, want %q", names[:6], want)
	}
	if !seen[names[6]+".scale"] {
		t.Errorf("no helper is named after %q among %q", names[6], names)
	}
}

func TestEncodeKeysWhatBlenderWouldReset(t *testing.T) {
	m := armModel(anim.Inherit, "a", "b", "c")
	m.Skeleton.Rest[2] = anim.Transform{Translation: anim.Vec3{9, 9, 9}, Rotation: anim.Neutral().Rotation, Scale: anim.Vec3{2, 2, 2}}
	x := export(t, sceneOf(m, movingClip(m, 0, stayAtRest)), EncodeOptions{})
	for _, path := range []string{pathTranslation, pathRotation, pathScale} {
		if times, _ := x.keysOf(0, "c", path); len(times) != 1 {
			t.Errorf("the %s of a joint that rests outside its bind pose has %d keys, want 1", path, len(times))
		}
	}
	if got := len(x.Animations[0].Channels); got != 3 {
		t.Errorf("got %d channels, want those 3", got)
	}
}
