package sm64ds_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/example"
)

// fitClip returns a clip of the example in which move changes the first joint.
func fitClip(frames int, move func(t *anim.Transform, frame float64)) *anim.Clip {
	model := example.Model()
	poses := make(anim.Poses, frames)
	for f := range poses {
		poses[f] = append(anim.Pose{}, model.Skeleton.Rest...)
		move(&poses[f][0], float64(f))
	}
	return &anim.Clip{Model: model, Frames: frames, FPS: sm64ds.FPS, Loop: anim.Repeat, Motion: poses}
}

func TestNewBCAThinsWhatItCan(t *testing.T) {
	clip := fitClip(32, func(t *anim.Transform, f float64) {
		t.Rotation = anim.EulerXYZ(anim.Vec3{0, f * math.Pi / 16, 0})
		t.Translation[0] = 5 * math.Mod(f, 2)
	})
	for quarter, step := range map[bool]int{false: 2, true: 4} {
		file, report, err := sm64ds.NewBCA(clip, nil, fit.Options{QuarterRate: quarter})
		if err != nil || len(report.Problems) > 0 {
			t.Fatal(err, report.Problems)
		}
		j := file.Joints[0]
		got := []int{j.Rotation[0].Step, j.Rotation[1].Step, j.Rotation[2].Step, j.Translation[0].Step, j.Translation[1].Step, j.Scale[0].Step}
		if want := []int{0, step, 0, 1, 0, 0}; !reflect.DeepEqual(got, want) || !file.Loop || file.Frames != 32 {
			t.Errorf("steps are %v, not %v; loop %v, %d frames", got, want, file.Loop, file.Frames)
		}
		for _, angle := range j.Rotation[1].Samples {
			if angle < -2048 || angle > 2047 || angle%128 != 0 {
				t.Fatalf("rotation Y is %v", j.Rotation[1].Samples)
			}
		}
	}
}

func TestNewBCADropsTheClosingFrameOfALoop(t *testing.T) {
	clips := example.Clips(example.Model())
	for i, want := range []int{30, 46} {
		if file, _, err := sm64ds.NewBCA(clips[i], nil, fit.Options{}); err != nil || file.Frames != want {
			t.Errorf("%s: %v, want %d frames", clips[i].Name, err, want)
		}
	}
}

func TestNewBCARefusesWhatFixedPointCannotHold(t *testing.T) {
	_, _, err := sm64ds.NewBCA(fitClip(3, func(t *anim.Transform, f float64) { t.Translation[2] = -3e5 * f }), nil, fit.Options{})
	if err == nil || !strings.Contains(err.Error(), "at frame 2") || !strings.Contains(err.Error(), "at most 524287") {
		t.Errorf("got %v", err)
	}
}
