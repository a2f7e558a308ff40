package anim

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
)

// Event is something that happens at a frame (a trigger) or lasts over a range
// of frames (a hold): a sound, an effect, a hit box.
type Event struct {
	Name string
	Hold bool
	// Start and End are frames, both included. End counts only in a hold. A
	// trigger's Start or a hold's End of -1 means the end of the clip.
	Start, End float64
	// ID is the game's number for the event: a sound, or an index in its list of events.
	ID uint32
	// Source tells which set of a BAEV file the event is from. It is 0 elsewhere.
	Source    uint32
	Direction Direction
	Params    []Param
}

// Direction limits an event to one way of playing.
type Direction uint8

// The directions.
const (
	BothWays Direction = iota
	Forward
	Backward
)

// Param is one typed parameter of an event. Only the field that Kind names counts.
type Param struct {
	Name   string // empty where parameters go by position
	Kind   ParamKind
	Int    int64
	Float  float32
	Vector Point
	Text   string
}

// ParamKind is the type of a [Param].
type ParamKind uint8

// The kinds of parameter.
const (
	IntParam ParamKind = iota
	FloatParam
	VectorParam
	TextParam
)

// String shows the parameter so that its type can be told: 1, 1.0, (0, 1, 0) or "text".
func (p Param) String() string {
	var value string
	switch p.Kind {
	case IntParam:
		value = strconv.FormatInt(p.Int, 10)
	case FloatParam:
		value = fmt.Sprint(p.Float)
		if _, err := strconv.Atoi(value); err == nil {
			value += ".0"
		}
	case VectorParam:
		value = fmt.Sprintf("(%v, %v, %v)", p.Vector[0], p.Vector[1], p.Vector[2])
	default:
		value = strconv.Quote(p.Text)
	}
	if p.Name != "" {
		return p.Name + "=" + value
	}
	return value
}

// Phase says what an event does in a stretch of playing time.
type Phase uint8

// The phases.
const (
	Fires  Phase = iota // a trigger fires
	Begins              // a hold begins
	Lasts               // a hold is on throughout
	Ends                // a hold ends
)

// String gives "fires", "begins", "lasts" or "ends".
func (p Phase) String() string { return enumName(p, "fires", "begins", "lasts", "ends") }

// Occurrence is an event met while playing.
type Occurrence struct {
	Event *Event
	Phase Phase
	Time  float64 // in frames of play, which go on counting past a loop's end
}

// EventsBetween yields what happens from one playing time up to, but not
// including, another. Times count frames since play began, so consecutive
// calls lose no event and double none, also across a loop's end. Occurrences
// come pass by pass, and within a pass in order of time.
func (c *Clip) EventsBetween(from, to float64) iter.Seq[Occurrence] {
	return func(yield func(Occurrence) bool) {
		if len(c.Events) == 0 || !(from < to) {
			return
		}
		length, first, last := c.turn(), 0.0, 0.0
		switch {
		case length > 0 && (c.Loop == Repeat || c.Loop == MirrorRepeat):
			// Past 2^52 passes, adding one no longer changes a float.
			first, last = max(math.Floor(from/length)-1, 0), min(math.Floor(to/length), 1<<52)
		case length > 0 && c.Loop == Mirror:
			last = 1
		}
		var found []Occurrence
		for pass := first; pass <= last; pass++ {
			found = found[:0]
			for i := range c.Events {
				found = c.meet(found, &c.Events[i], pass, from, to)
			}
			slices.SortStableFunc(found, func(a, b Occurrence) int { return cmp.Compare(a.Time, b.Time) })
			for _, o := range found {
				if !yield(o) {
					return
				}
			}
		}
	}
}

// span returns an event's frames with -1 resolved.
func (c *Clip) span(e *Event) (start, end float64) {
	start, end = e.Start, e.End
	if !e.Hold {
		if start == -1 {
			start = float64(c.Frames)
		}
		return start, start
	}
	if end == -1 {
		end = float64(c.Frames)
	}
	return start, max(start, end)
}

// meet appends what one event does between from and to in one pass over the clip.
func (c *Clip) meet(found []Occurrence, e *Event, pass, from, to float64) []Occurrence {
	length := c.turn()
	mirrored := c.Loop == Mirror || c.Loop == MirrorRepeat
	backward := mirrored && math.Mod(pass, 2) == 1
	if backward && e.Direction == Forward || !backward && e.Direction == Backward {
		return found
	}
	start, end := c.span(e)
	if length > 0 && (mirrored || c.Loop == Repeat) {
		start, end = min(start, length), min(end, length)
	}
	start, end = max(start, 0), max(end, 0)
	if backward {
		start, end = length-end, length-start
	}
	if mirrored && !e.Hold && e.Direction == BothWays && pass > 0 && start == 0 {
		return found // the pass before ended on this frame
	}
	start, end = start+pass*length, end+pass*length
	within := func(t float64) bool { return from <= t && t < to }
	switch {
	case !e.Hold && within(start):
		return append(found, Occurrence{e, Fires, start})
	case !e.Hold:
		return found
	case start < from && end >= to:
		return append(found, Occurrence{e, Lasts, from})
	}
	if within(start) {
		found = append(found, Occurrence{e, Begins, start})
	}
	if within(end) {
		found = append(found, Occurrence{e, Ends, end})
	}
	return found
}
