package anim

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Loop says what a player does at the end of a clip. The values are those of J3D.
type Loop uint8

// The loop modes.
const (
	Once         Loop = iota // stop at the end
	OnceReset                // stop, and show frame 0
	Repeat                   // start again
	Mirror                   // play back to the start, and stop
	MirrorRepeat             // play there and back without end
)

var loopNames = []string{"once", "once-reset", "repeat", "mirror", "mirror-repeat"}

// String gives the name that [ParseLoop] reads, or the number of an unknown mode.
func (l Loop) String() string { return enumName(l, loopNames...) }

// ParseLoop reads "once", "once-reset", "repeat", "mirror" or "mirror-repeat".
func ParseLoop(name string) (Loop, error) {
	if i := slices.Index(loopNames, strings.ToLower(name)); i >= 0 {
		return Loop(i), nil
	}
	return Once, fmt.Errorf("%q is no loop mode; use one of %s", name, strings.Join(loopNames, ", "))
}

// shortOfEnd is how far before the end J3D's players stop or turn.
const shortOfEnd = 0.001

// FrameAt returns the frame to show after t frames of play, by the clip's loop
// mode. Under an unknown mode the frame runs on, as in the games.
func (c *Clip) FrameAt(t float64) float64 {
	end := float64(c.Frames)
	if end <= 0 || !(t > 0) {
		return 0
	}
	switch c.Loop {
	case Once:
		return min(t, end-shortOfEnd)
	case OnceReset:
		if t >= end {
			return 0
		}
	case Repeat:
		return math.Mod(t, end)
	case Mirror:
		if t > 2*end && c.Rebound {
			return min(1, end)
		}
		return c.mirrored(min(t, 2*end))
	case MirrorRepeat:
		if c.turn() == 0 {
			return 0
		}
		return c.mirrored(math.Mod(t, 2*c.turn()))
	}
	return t
}

// turn returns the frame at which playing starts again, turns round or stops.
func (c *Clip) turn() float64 {
	if c.Loop == MirrorRepeat && c.Rebound {
		return float64(max(c.Frames-1, 0))
	}
	return float64(c.Frames)
}

func (c *Clip) mirrored(t float64) float64 {
	frame := c.turn() - math.Abs(t-c.turn())
	if c.Rebound {
		return frame
	}
	return min(frame, c.turn()-shortOfEnd)
}
