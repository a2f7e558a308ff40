package anim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/animkit/animkit/anim"
)

// slide is a clip whose one joint is at x = frame.
func slide(frames int, loop anim.Loop, closed bool) *anim.Clip {
	c := &anim.Clip{Frames: frames, FPS: 30, Loop: loop, Closed: closed, Stepped: !closed,
		Events: []anim.Event{{Start: 1}, {Hold: true, Start: 2, End: 4}}}
	var poses anim.Poses
	for frame := range c.Last() + 1 {
		poses = append(poses, anim.Pose{anim.Neutral()})
		poses[frame][0].Translation[0] = float64(frame)
	}
	c.Motion = poses
	return c
}

func summary(c *anim.Clip, err error) string {
	if err != nil {
		return "error"
	}
	poses, err := c.Bake()
	if err != nil {
		return "error"
	}
	var xs, frames []float64
	for _, pose := range poses {
		xs = append(xs, pose[0].Translation[0])
	}
	for _, e := range c.Events {
		if frames = append(frames, e.Start); e.Hold {
			frames = append(frames, e.End)
		}
	}
	return fmt.Sprint(c.Frames, xs, frames)
}

func TestEdits(t *testing.T) {
	for i, c := range [][2]string{
		{summary(slide(4, anim.Once, true).Resample(60, false)), "9 [0 0.5 1 1.5 2 2.5 3 3.5 4] [2 4 8]"},
		{summary(slide(4, anim.Repeat, true).Resample(30, false)), "4 [0 1 2 3] [1 2 4]"},
		{summary(slide(4, anim.Repeat, false).Resample(30, true)), "4 [0 1 2 3 0] [1 2 4]"},
		{summary(slide(3, anim.Repeat, false).Resample(60, false)), "6 [0 0.5 1 1.5 2 1] [2 4 8]"},
		{summary(slide(6, anim.Once, false).Resample(15, true)), "3 [0 2 4 5] [0.5 1 2]"},
		{summary(slide(4, anim.Once, true).Speed(2)), "2 [0 2 4] [0.5 1 2]"},
		{summary(slide(5, anim.Once, true).Reverse()), "5 [5 4 3 2 1 0] [1 3 4]"},
		{summary(slide(6, anim.Once, true).Trim(3, 5)), "2 [3 4 5] [0 1]"},
		{summary(slide(6, anim.Once, false).Trim(0, 1)), "2 [0 1] [1]"},
		{summary(slide(6, anim.Once, false).Trim(0, 6)), "error"},
		{summary(slide(6, anim.Once, false).Speed(1e-9)), "error"},
		{summary(slide(6, anim.Once, false).Speed(0)), "error"},
		{summary(slide(6, anim.Once, false).Resample(math.NaN(), true)), "error"},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %s, want %s", i, c[0], c[1])
		}
	}
}
