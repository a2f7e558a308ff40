package fitter

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// Part is one of the three parts of a transform.
type Part int

// The parts, in the order of [anim.CurveMotion].
const (
	Scale Part = iota
	Angle
	Translation
)

// Channel is one number of one joint on every frame. Angles are in radians.
type Channel struct {
	Joint int
	Part  Part
	Axis  int
	// Rest is the model's value, or the neutral one if there is no model.
	Rest float64
	// Want holds the values, and Slack how far each may be off.
	Want, Slack []float64
	// Sway, for angles, is as in spline.Track.
	Sway []float64
	// LeakSlack, for scales, is how far from 0 each Leak may be.
	LeakSlack []float64

	// Got is what the game reads back, and Leak is as in [anim.Transform]. Only
	// a format with stored inverse scales fills Leak.
	Got, Leak []float64
}

// Rotation is the rotation of one joint on every frame.
type Rotation struct {
	Joint int
	Want  []anim.Mat3
	// Slack is how far [Apart] each may be from Got.
	Slack []float64
	Got   []anim.Mat3
}

// Follows reports whether got is close enough on a frame: within the slack, or
// no worse than rounding.
func (r *Rotation) Follows(frame int, got *anim.Mat3, rounding float64) bool {
	return Apart(got, &r.Want[frame]) <= larger(r.Slack[frame], rounding)
}

// Constant reports whether m does for all frames, and if so fills Got with it.
// A round matrix, which is tried for its own sake, has to be closer.
func (r *Rotation) Constant(m anim.Mat3, round bool, rounding float64) bool {
	share := 1.0
	if round {
		share = snapShare
	}
	for f, slack := range r.Slack {
		if !(Apart(&m, &r.Want[f]) <= larger(share*slack, rounding)) {
			return false
		}
	}
	for f := range r.Got {
		r.Got[f] = m
	}
	return true
}

func (r *Rotation) past() bool {
	for f := range r.Got {
		if !r.Follows(f, &r.Got[f], 0) {
			return true
		}
	}
	return false
}

// snapShare is the part of the slack that may go on making a constant a round one.
const snapShare = 0.25

// Constant looks for one value that does for all frames, and fills Got with it.
// round gives the nearest value that the format stores. The rest value and the
// neutral one come first, since formats store those in no space or share them.
func (c *Channel) Constant(round func(float64) float64) (value float64, ok bool) {
	least, most := c.Want[0], c.Want[0]
	for _, v := range c.Want {
		least, most = -larger(-least, -v), larger(most, v)
	}
	value = round((least + most) / 2)
	if !c.near(value, 1) && round(least) != round(most) {
		return 0, false
	}
	neutral, rest := 0.0, round(c.Rest)
	switch c.Part {
	case Scale:
		neutral = 1
	case Angle:
		neutral, rest = round(nearest(0, value)), round(nearest(c.Rest, value))
	}
	switch {
	case c.near(neutral, snapShare/64):
		value = neutral
	// A scale of 0 hides, which no small scale may be rounded into.
	case (rest != 0 || c.Part != Scale) && c.near(rest, snapShare):
		value = rest
	case c.near(neutral, snapShare):
		value = neutral
	}
	for f := range c.Got {
		c.Got[f] = value
	}
	return value, true
}

func (c *Channel) near(value, share float64) bool {
	for f, want := range c.Want {
		if math.Abs(value-want) > share*c.Slack[f] {
			return false
		}
	}
	return true
}

// Follows reports whether got is close enough on a frame: within the slack, or
// no worse than the nearest multiple of unit.
func (c *Channel) Follows(frame int, got, unit float64) bool {
	return math.Abs(got-c.Want[frame]) <= larger(c.Slack[frame], 0.501*unit)
}

// Thin returns the samples that both DS formats keep of one a frame: every
// step-th, and all that come after the last of those.
func Thin[T any](samples []T, step int) []T {
	last := (len(samples) - 1) / step * step
	out := make([]T, 0, last/step+len(samples)-last)
	for f := 0; f < last; f += step {
		out = append(out, samples[f])
	}
	return append(out, samples[last:]...)
}
