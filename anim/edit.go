package anim

import (
	"fmt"
	"math"

	"github.com/animkit/animkit/internal/limit"
)

// Resample returns the same motion in seconds at another frame rate, with or
// without a closing pose. A repeating clip keeps the length of its loop; any
// other keeps the time from its first pose to its last. Events move with their
// frames. If nothing needs to change, the result is c itself.
func (c *Clip) Resample(fps float64, closed bool) (*Clip, error) {
	if fps == c.FPS && closed == c.Closed {
		return c, c.Validate()
	}
	return c.stretch(fps/c.FPS, fps, closed)
}

// Speed returns the clip played factor times as fast, at the same frame rate.
// The length is rounded to whole frames.
func (c *Clip) Speed(factor float64) (*Clip, error) {
	if !(factor > 0) || math.IsInf(factor, 0) {
		return nil, fmt.Errorf("the speed must be above 0, not %v", factor)
	}
	if c.eventsOnly() {
		// With no frames to fill, the events can move exactly.
		out := *c
		out.Frames = int(min(math.Ceil(float64(c.Frames)/factor), limit.Frames+1))
		out.Events = c.moveEvents(func(frame float64) float64 { return frame / factor })
		return &out, out.Validate()
	}
	span := float64(c.Last())
	if c.Loop == Repeat {
		span = float64(c.Frames)
	}
	if span == 0 {
		return c, c.Validate()
	}
	return c.stretch(max(math.Round(span/factor), 1)/span, c.FPS, c.Closed)
}

// stretch gives each frame of c the length of ratio frames.
func (c *Clip) stretch(ratio, fps float64, closed bool) (*Clip, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	// Rounding up keeps the last pose where the rates do not divide.
	frames := math.Ceil(float64(c.Last())*ratio - 1e-3)
	if c.Loop == Repeat && c.Frames > 0 {
		frames = max(math.Round(float64(c.Frames)*ratio), 1)
	} else if !closed {
		frames++
	}
	if !(frames <= limit.Frames) {
		return nil, fmt.Errorf("clip %q would have %.0f frames; the limit is %d", c.Name, frames, limit.Frames)
	}
	out := *c
	out.Frames, out.FPS, out.Closed = int(frames), fps, closed
	out.Events = c.moveEvents(func(frame float64) float64 { return frame * ratio })
	return c.remap(&out, func(frame float64) float64 { return frame / ratio })
}

// Trim returns the frames from first to last, both included. Triggers outside
// them are dropped, and holds are cut to them.
func (c *Clip) Trim(first, last int) (*Clip, error) {
	if first < 0 || last < first || last > c.Last() {
		return nil, fmt.Errorf("cannot trim clip %q to frames %d to %d: it has frames 0 to %d", c.Name, first, last, c.Last())
	}
	out := *c
	out.Frames, out.Events = c.Frames-first-(c.Last()-last), nil
	low, high := float64(first), float64(first+out.Frames)
	for _, e := range c.Events {
		start, end := c.span(&e)
		// Without a closing pose, the frame at high belongs to what was cut off.
		if end < low || start > high || start == high && !c.Closed && last < c.Last() {
			continue
		}
		if e.Hold || e.Start != -1 {
			e.Start = max(start, low) - low
		}
		if e.Hold && e.End != -1 {
			e.End = min(end, high) - low
		}
		out.Events = append(out.Events, e)
	}
	return c.remap(&out, func(frame float64) float64 { return frame + low })
}

// Reverse returns the clip played backwards. Events move with their frames.
func (c *Clip) Reverse() (*Clip, error) {
	out, last := *c, float64(c.Last())
	for _, e := range c.Events {
		if c.eventsOnly() && max(e.Start, e.End) == float64(c.Frames) {
			last = float64(c.Frames) // such files count their length in both ways
		}
	}
	out.Events = make([]Event, len(c.Events))
	for i, e := range c.Events {
		start, end := c.span(&e)
		if e.Start = max(last-end, 0); e.Hold {
			e.End = max(last-start, 0)
		}
		out.Events[len(c.Events)-1-i] = e
	}
	return c.remap(&out, func(frame float64) float64 { return last - frame })
}

func (c *Clip) eventsOnly() bool { return c.Motion == nil && len(c.Shapes) == 0 }

func (c *Clip) moveEvents(move func(frame float64) float64) []Event {
	var events []Event
	for _, e := range c.Events {
		if e.Start != -1 {
			e.Start = move(e.Start)
		}
		if e.End != -1 {
			e.End = move(e.End)
		}
		events = append(events, e)
	}
	return events
}

// remap fills out's poses and shapes from c. For each whole frame of out,
// source gives the frame of c.
func (c *Clip) remap(out *Clip, source func(frame float64) float64) (*Clip, error) {
	if err := out.Validate(); err != nil {
		return nil, err
	}
	at := func(frame int) float64 {
		f := source(float64(frame))
		if whole := math.Round(f); math.Abs(f-whole) < 1e-6 {
			return whole
		}
		return f
	}
	if c.Motion != nil {
		poses, next := newPoses(out.Last()+1, len(c.NewPose())), c.NewPose()
		for frame, pose := range poses {
			c.sampleSmoothly(at(frame), pose, next)
		}
		out.Motion = poses
	}
	if len(c.Shapes) > 0 {
		out.Shapes = make([]Shape, out.Last()+1)
		for frame := range out.Shapes {
			out.Shapes[frame] = c.ShapeAt(c.wrap(at(frame)))
		}
	}
	return out, nil
}

// wrap sends the end of a loop that has no closing pose to its start.
func (c *Clip) wrap(frame float64) float64 {
	if c.Loop == Repeat && !c.Closed && frame >= float64(c.Frames) {
		return 0
	}
	return min(frame, float64(c.Last()))
}

// sampleSmoothly blends between whole frames where the game would not, so that
// a slower or finer clip does not stutter.
func (c *Clip) sampleSmoothly(frame float64, out, scratch Pose) {
	whole, share := math.Modf(frame)
	if share == 0 || !c.Stepped && frame < float64(c.Last()) {
		c.Sample(c.wrap(frame), out)
		return
	}
	c.Sample(c.wrap(whole), out)
	c.Sample(c.wrap(whole+1), scratch)
	for j := range out {
		out[j] = out[j].Blend(scratch[j], share)
	}
}
