package retarget_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
	"github.com/animkit/animkit/internal/example"
)

func TestNamesAsEditorsChangeThem(t *testing.T) {
	want := robotClip(2)
	for name, change := range map[string]func(int, string) string{
		"numbered":  func(_ int, old string) string { return old + ".001" },
		"capitals":  func(_ int, old string) string { return strings.ToUpper(old) },
		"namespace": func(_ int, old string) string { return "rig:" + old },
		"no dots":   func(_ int, old string) string { return strings.NewReplacer(".", "", "_", " ").Replace(old) },
	} {
		t.Run(name, func(t *testing.T) {
			e := editor{exported(t, want, 1)}
			e.rename(change)
			e.reverseJoints()
			got, warnings := bringBack(t, e.Clip, want.Model, nil)
			wantText(t, warnings, "")
			wantLocals(t, got, want)
		})
	}
}

func TestNamesThatAnExportHasToChange(t *testing.T) {
	for _, name := range []func(int, string) string{
		func(int, string) string { return "" },
		func(int, string) string { return "same" },
		func(_ int, old string) string { return old + strings.Repeat("é", 40) },
		func(j int, _ string) string { return []string{"a", "a.001", "a.scale"}[j%3] },
	} {
		want := robotClip(2)
		editor{want}.rename(name)
		e := editor{exported(t, want, 1)}
		e.reverseJoints()
		got, warnings := bringBack(t, e.Clip, want.Model, nil)
		wantText(t, warnings, "")
		wantLocals(t, got, want)
	}
}

func TestRenamedJointsArePairedByTheirPlaces(t *testing.T) {
	want := robotClip(2)
	for _, scale := range []float64{1, 0.01} {
		e := editor{exported(t, want, 1)}
		e.turnBones(quarterTurns(rand.New(rand.NewPCG(1, 9))))
		e.place(anim.Vec3{scale}, anim.Vec3{}, scale)
		e.reverseJoints()
		e.rename(numbered)
		got, warnings := bringBack(t, e.Clip, want.Model, nil)
		wantText(t, warnings, "paired by their places")
		wantLocals(t, got, want)
	}
}

// stretchedRobot has the robot's tree of joints, and none of its places or names.
func stretchedRobot() *anim.Clip {
	clip := robotClip(0)
	clip.Model.Meshes = nil
	for j := range clip.Model.Skeleton.Rest {
		clip.Model.Skeleton.Rest[j].Translation[0] *= 3
	}
	_ = clip.Model.Skeleton.BindAtRest()
	editor{clip}.rename(numbered)
	return clip
}

func TestLeftAndRightAreNeverGuessed(t *testing.T) {
	_, _, err := retarget.Match(stretchedRobot().Model, example.Model(), nil)
	wantText(t, err, "--map file")
	_, warnings := bringBack(t, stretchedRobot(), example.Model(), map[string]string{"Bone.004": "arm_l", "Bone.008": "thigh_l"})
	if wantText(t, warnings, "paired by their places"); strings.Contains(warnings, "rest pose:") {
		t.Errorf("one of each pair should settle the rest: %s", warnings)
	}
}

func TestAnUnrelatedSkeletonIsRefused(t *testing.T) {
	_, _, err := retarget.Match(randomClip(rand.New(rand.NewPCG(3, 3)), anim.Inherit, false).Model, example.Model(), nil)
	wantText(t, err, `has the name of one of the model's ("hips", "chest"`)
}

func TestTheMapBeatsTheNames(t *testing.T) {
	want := robotClip(1)
	e := editor{exported(t, want, 1)}
	e.rename(func(_ int, old string) string { return strings.NewReplacer("_l", "_r", "_r", "_l").Replace(old) })
	names := map[string]string{"gone": "hips"}
	for _, part := range []string{"arm", "forearm", "thigh", "shin"} {
		names[part+"_l"], names[part+"_r"] = part+"_r", strings.ToUpper(part+"_l")
	}
	got, warnings := bringBack(t, e.Clip, want.Model, names)
	wantText(t, warnings, `the map names "gone"`)
	wantLocals(t, got, want)
	for message, names := range map[string]map[string]string{"no such joint": {"hips": "pelvis"}, "keep one": {"hips": "head", "chest": "head"}} {
		_, _, err := retarget.Match(e.Model, want.Model, names)
		wantText(t, err, message)
	}
}

func TestAJointWithNoPartnerKeepsItsRestPose(t *testing.T) {
	want := robotClip(0)
	e := editor{exported(t, want, 1)}
	got, warnings := bringBack(t, e.Clip, want.Model, map[string]string{"antenna": ""})
	wantText(t, warnings, `left in the rest pose: joint "antenna"`)
	for _, pose := range want.Motion.(anim.Poses) {
		pose[antenna] = want.Model.Skeleton.Rest[antenna]
	}
	wantLocals(t, got, want)

	// A hat on the head is no antenna.
	s := e.skeleton()
	s.Joints[antenna].Name, s.Joints[antenna].InverseBind[3] = "hat", 20
	s.Joints, s.Rest = append(s.Joints, anim.Joint{Name: "feather", Parent: antenna, InverseBind: anim.Identity()}), append(s.Rest, anim.Neutral())
	_, warnings = bringBack(t, e.Clip, want.Model, nil)
	wantText(t, warnings, `not in the model, and left out: joint "hat"`)
}

func TestOneOfSeveralModelsInAFile(t *testing.T) {
	want := robotClip(0)
	e := editor{exported(t, want, 1)}
	e.rename(func(_ int, old string) string { return strings.Replace(old, "hips", "hips.001", 1) })
	s := e.skeleton()
	s.Joints, s.Rest = append(s.Joints, anim.Joint{Name: "hips", Parent: -1, InverseBind: anim.Identity()}), append(s.Rest, anim.Neutral())
	got, warnings := bringBack(t, e.Clip, want.Model, nil)
	wantText(t, warnings, "")
	wantLocals(t, got, want)
}

func TestParseMap(t *testing.T) {
	got, err := retarget.ParseMap([]byte("\ufeff# legs\r\n\r\n Left Leg=thigh_l \r\n\"a=b\" = \"c\"\nIK =\n"))
	if want := map[string]string{"Left Leg": "thigh_l", "a=b": "c", "IK": ""}; err != nil || !maps.Equal(got, want) {
		t.Error(got, err)
	}
	for text, want := range map[string]string{"a = b\nc d": "line 2: \"c d\" is not of the form", "= b": "line 1", "a=b\na=c": "already on line 1", "\xe9 = b": "save it as UTF-8"} {
		_, err := retarget.ParseMap([]byte(text))
		if wantText(t, err, want); !errors.As(err, new(*anim.TextError)) {
			t.Errorf("%v is no TextError", err)
		}
	}
}

func FuzzParseMap(f *testing.F) {
	f.Add([]byte("# arms\nhips = chest\n\"arm_l\" = arm_r\nantenna =\n"))
	m := example.Model()
	f.Fuzz(func(t *testing.T, data []byte) {
		names, err := retarget.ParseMap(data)
		if err != nil {
			return
		}
		_, _, _ = retarget.Match(m, m, names)
		for from, to := range names {
			line := fmt.Sprintf(`"%s" = "%s"`, from, to)
			if again, err := retarget.ParseMap([]byte(line)); !strings.ContainsAny(from, "\"\x00") && (err != nil || again[from] != to) {
				t.Errorf("%q gives %q, %v", line, again, err)
			}
		}
	})
}
