// Package diff tells in words how two clips differ.
package diff

import (
	"fmt"
	"math"
	"strings"

	"github.com/animkit/animkit/anim"
)

// Options says what counts as a difference.
type Options struct {
	// Tolerance is a share of the model's size.
	Tolerance float64
	// EventsOnly ignores all else.
	EventsOnly bool
	// Lengths asks for equal frame counts. Without it lengths are compared in
	// seconds, and may be a frame apart, as the formats count their ends differently.
	Lengths bool
}

// Clips returns one message for each difference.
func Clips(a, b *anim.Clip, opts Options) ([]string, error) {
	if opts.EventsOnly {
		return events(a, b), nil
	}
	var messages []string
	seconds := func(c *anim.Clip) float64 { return float64(c.Frames) / c.FPS }
	if opts.Lengths && a.Frames != b.Frames || math.Abs(seconds(a)-seconds(b)) > 1.01/min(a.FPS, b.FPS) {
		messages = append(messages, fmt.Sprintf("length: %d frames (%.4g s), then %d (%.4g s)", a.Frames, seconds(a), b.Frames, seconds(b)))
	}
	if a.Loop != b.Loop {
		messages = append(messages, fmt.Sprintf("loop: %v, then %v", a.Loop, b.Loop))
	}
	moved, err := motion(a, b, opts.Tolerance)
	return append(append(messages, moved...), events(a, b)...), err
}

// events lists those that only one clip has. An edited one shows as removed and added.
func events(a, b *anim.Clip) []string {
	var messages []string
	lacking := func(from, in *anim.Clip, verb string) {
		count := map[string]int{}
		for _, e := range in.Events {
			count[describe(e, a.FPS/in.FPS)]++
		}
		for _, e := range from.Events {
			text := describe(e, a.FPS/from.FPS)
			if count[text]--; count[text] < 0 {
				messages = append(messages, "event "+verb+": "+text)
			}
		}
	}
	lacking(a, b, "removed")
	lacking(b, a, "added")
	return messages
}

func describe(e anim.Event, ratio float64) string {
	frame := func(f float64) string {
		if f == -1 {
			return "the end"
		}
		return fmt.Sprint(float32(f * ratio))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s (id %d) at %s", e.Name, e.ID, frame(e.Start))
	if e.Hold {
		text.WriteString(" to " + frame(e.End))
	}
	text.WriteString([]string{"", ", forward only", ", backward only"}[min(e.Direction, anim.Backward)])
	for _, p := range e.Params {
		text.WriteString(", " + p.String())
	}
	return text.String()
}
