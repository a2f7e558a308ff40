package nitro_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/example"
)

// fitClip returns a clip of the example, whose chest is turned at rest.
func fitClip(name string, move func(pose anim.Pose, frame float64)) *anim.Clip {
	model := example.Model()
	model.Skeleton.Rest[1].Rotation = anim.EulerXYZ(anim.Vec3{0.1, 0.2, 0.3})
	poses := make(anim.Poses, 41)
	for f := range poses {
		poses[f] = slices.Clone(model.Skeleton.Rest)
		move(poses[f], float64(f))
	}
	return &anim.Clip{Name: name, Model: model, Frames: len(poses), FPS: nitro.FPS, Motion: poses}
}

func fitStill(name string) *anim.Clip { return fitClip(name, func(anim.Pose, float64) {}) }

// fitAll returns the file as read back from its bytes.
func fitAll(t *testing.T, base *nitro.NSBCA, clips ...*anim.Clip) (*nitro.NSBCA, []fit.Report) {
	t.Helper()
	file, reports, err := nitro.NewNSBCA(clips, base, fit.Options{})
	if err != nil {
		t.Fatal(err)
	}
	data, err := file.Encode()
	if err != nil {
		t.Fatal(err)
	}
	if file, err = nitro.DecodeNSBCA(data); err != nil || len(data)%4 != 0 || len(file.Check()) > 0 {
		t.Fatal(err, len(data), file.Check())
	}
	return file, reports
}

func TestNewNSBCAUsesTheSmallForms(t *testing.T) {
	file, _ := fitAll(t, nil, fitClip("forms", func(p anim.Pose, f float64) {
		p[2].Translation, p[2].Rotation = anim.Vec3{}, anim.EulerXYZ(anim.Vec3{0.3, 0.2, 0.1})
		p[3].Translation = anim.Vec3{f / 10, 20 + math.Mod(f, 2), 3}
		p[4].Rotation = anim.EulerXYZ(anim.Vec3{f / 100, 1e-5, 0})
		p[5].Scale[0] = 1 + math.Mod(f, 2)
	}))
	j := file.Animations[0].Joints
	for name, ok := range map[string]bool{
		"a track for each joint": len(j) == 12,
		"identity":               reflect.DeepEqual(j[0], nitro.Joint{RestTranslation: true}),
		"the model's":            reflect.DeepEqual(j[1], nitro.Joint{RestTranslation: true, RestRotation: true}),
		"zero, not the model's":  !j[2].RestTranslation && len(j[2].Translation[1].Samples) == 0,
		"a constant basis":       j[2].Rotation.Step == 0 && !j[2].Rotation.Samples[0].Pivot,
		"16 bits at step 4":      j[3].Translation[0].Step == 4 && !j[3].Translation[0].Wide,
		"32 bits at step 1":      j[3].Translation[1].Step == 1 && j[3].Translation[1].Wide,
		"a constant":             reflect.DeepEqual(j[3].Translation[2].Samples, []int32{3 * 4096}),
		"pivots at step 4":       j[4].Rotation.Step == 4 && !slices.ContainsFunc(j[4].Rotation.Samples, func(r nitro.Rotation) bool { return !r.Pivot }),
		"an inverse scale":       j[5].Scale[0].Samples[1] == nitro.Scale{Value: 8192, Inverse: 2048},
	} {
		if !ok {
			t.Errorf("missing: %s", name)
		}
	}
}

func TestNewNSBCALeavesNothingToAModelThatItLacks(t *testing.T) {
	clip := fitStill("bare")
	clip.Model = nil
	file, _ := fitAll(t, nil, clip)
	if slices.ContainsFunc(file.Animations[0].Joints, func(j nitro.Joint) bool { return j.RestScale || j.RestRotation || j.RestTranslation }) {
		t.Errorf("%+v", file.Animations[0].Joints)
	}
}

func TestNewNSBCANames(t *testing.T) {
	given := []string{"a_very_long_name_one", "a_very_long_name_two", "walk", "walk", "walk_2", "歩く", ""}
	want := []string{"a_very_long_name", "a_very_long_na_2", "walk", "walk_3", "walk_2", "__", "clip"}
	var clips []*anim.Clip
	for _, name := range given {
		clips = append(clips, fitStill(name))
	}
	file, reports := fitAll(t, nil, clips...)
	for i, a := range file.Animations {
		if changed := given[i] != want[i] && given[i] != ""; a.Name != want[i] || changed != (len(reports[i].Problems) == 1) {
			t.Errorf("%q became %q, with %v", given[i], a.Name, reports[i].Problems)
		}
	}
}

func TestNewNSBCAFlagsAndBase(t *testing.T) {
	stepped, smooth, looped := fitStill("stepped"), fitStill("smooth"), fitStill("looped")
	stepped.Stepped, looped.Loop = true, anim.Repeat
	base, _ := fitAll(t, nil, stepped, smooth, looped)
	before := slices.Clone(base.Animations)
	file, reports := fitAll(t, base, fitStill("extra"), fitClip("stepped", func(p anim.Pose, f float64) { p[0].Translation[0] = f }))
	var flags [][2]bool
	for _, a := range file.Animations {
		flags = append(flags, [2]bool{a.Interpolate, a.Wrap})
	}
	if want := [][2]bool{{false, false}, {true, false}, {true, true}, {true, false}}; !reflect.DeepEqual(flags, want) {
		t.Errorf("flags are %v", flags)
	}
	if file.Animations[0].Joints[0].Translation[0].Step == 0 || !reflect.DeepEqual(file.Animations[1:3], before[1:]) || !reflect.DeepEqual(base.Animations, before) {
		t.Error("the wrong clips changed")
	}
	if len(reports[0].Problems) != 1 || !strings.Contains(reports[0].Problems[0].Message, "added as clip 3") || len(reports[1].Problems) > 0 {
		t.Errorf("%+v", reports)
	}
}

func TestNewNSBCAWarnsOfTheGamesOverflow(t *testing.T) {
	clips := []*anim.Clip{fitClip("leap", func(p anim.Pose, f float64) { p[0].Translation[0] = 200 * f })}
	if _, reports, err := nitro.NewNSBCA(clips, nil, fit.Options{}); err != nil || len(reports[0].Problems) != 1 {
		t.Errorf("%v, %+v", err, reports)
	}
}

// Thinning would multiply the distance between samples past what the game can blend.
func TestNewNSBCADoesNotThinIntoTheGamesOverflow(t *testing.T) {
	file, _ := fitAll(t, nil, fitClip("run", func(p anim.Pose, f float64) { p[0].Translation[0] = 20 * f }))
	if step := file.Animations[0].Joints[0].Translation[0].Step; step != 2 {
		t.Errorf("the step is %d", step)
	}
}

func TestNewNSBCALimits(t *testing.T) {
	long, wide := fitStill("long"), &anim.Clip{Frames: 1, FPS: 60, Motion: anim.Poses{slices.Repeat(anim.Pose{anim.Neutral()}, 256)}}
	long.Frames = 8192
	for want, clips := range map[string][]*anim.Clip{
		"at most 8191": {long}, "at most 255; use a model": {wide}, "1 to 255": nil, "256 clips": slices.Repeat([]*anim.Clip{long}, 256),
	} {
		if _, _, err := nitro.NewNSBCA(clips, nil, fit.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
