// Package spline turns one number a frame into few Hermite keys.
//
// Keys are laid from left to right, each as far from the last as it can be. A
// segment is fitted by least squares, rounded as the file will store it, and
// then checked on every frame and between frames. A key costs three numbers if
// all keys of its curve have one tangent, and four otherwise, so both kinds of
// curve are made and the smaller is kept.
package spline

import (
	"math"
	"slices"
)

// Key is a point of a curve. Its tangents are in units a frame.
type Key struct {
	Frame          int
	Value, In, Out float64
}

// Track is what a curve has to follow.
type Track struct {
	// Values has an entry for each of at least two frames, and Slack says how
	// far the curve may be from it. Slack that rounding uses up is widened.
	Values, Slack []float64
	// Sway, if not nil, bounds how much further the curve may leave the straight
	// line from each frame to the next.
	Sway []float64
	// Integer makes values and tangents signed 16-bit integers, and truncates
	// what is interpolated. Otherwise they are 32-bit floats.
	Integer bool
	// KeepEnds asks for keys on the first and last frames even where the track
	// stands still there.
	KeepEnds bool
}

// Fitter holds working space. Its zero value is ready for use.
type Fitter struct {
	values, slack, sway []float64
	integer             bool
	weight              []float64
	lanes               []lane
	sums, spare         moments
	corners, smooth     []Key
}

// Fit returns at least two keys, which are valid until the next call. The first
// and the last have the track's own first and last values, rounded.
func (f *Fitter) Fit(t Track) []Key {
	first, last := 0, len(t.Values)-1
	if !t.KeepEnds {
		first, last = t.moving()
	}
	f.load(t, first, last)
	keys := f.fitCorners()
	if len(keys) > 2 {
		if smooth, ok := f.fitSmooth(keys); ok {
			keys = smooth
		}
	}
	for i := range keys {
		keys[i].Frame += first
	}
	return keys
}

// moving returns the frames outside which the track stands still, as a curve
// does before its first key and after its last.
func (t *Track) moving() (first, last int) {
	end := len(t.Values) - 1
	near := func(frame, to int) bool { return math.Abs(t.Values[frame]-t.Values[to]) <= t.Slack[frame]/4 }
	for last = end; last > 1 && near(last-1, end); {
		last--
	}
	for first+1 < last && near(first+1, 0) {
		first++
	}
	return first, last
}

func (f *Fitter) load(t Track, first, last int) {
	f.integer, f.sway = t.Integer, nil
	f.values = append(f.values[:0], t.Values[first:last+1]...)
	f.values[0], f.values[last-first] = t.Values[0], t.Values[len(t.Values)-1]
	f.slack = append(f.slack[:0], t.Slack[first:last+1]...)
	if t.Sway != nil {
		f.sway = t.Sway[first:]
	}
	least := math.Inf(1)
	for i, v := range f.values {
		f.slack[i] = max(f.slack[i], math.Abs(f.round(v)-v)*1.001, 1e-30)
		least = min(least, f.slack[i])
	}
	f.weight = f.weight[:0]
	for _, slack := range f.slack {
		// Weights further apart would leave the equations ill-conditioned.
		share := max(least/slack, 0.01)
		f.weight = append(f.weight, share*share)
	}
	f.layLanes()
}

// round returns the nearest number that the file can store.
func (f *Fitter) round(v float64) float64 {
	switch {
	case !f.integer:
		// Adding 0 turns -0 into 0, which files tell apart.
		return float64(float32(v)) + 0
	case v < math.MinInt16:
		return math.MinInt16
	case v > math.MaxInt16:
		return math.MaxInt16
	}
	return math.Floor(v + 0.5)
}

// furthest looks for the highest frame past reached, up to end, that try
// accepts. The last frame accepted is the result. Nearly always, try accepts
// all frames up to some frame and none after it.
func furthest(reached, stride, end int, try func(frame int) bool) int {
	failed := end + 1
	for reached+1 < failed {
		frame := min(reached+stride, end)
		if failed <= end {
			frame = (reached + failed) / 2
		}
		if try(frame) {
			reached, stride = frame, 2*stride
		} else {
			failed = frame
		}
	}
	return reached
}

// fitCorners gives each key two tangents and the track's own value, so that
// segments do not depend on each other. It cannot fail, since a straight line
// leads from any frame to the next.
func (f *Fitter) fitCorners() []Key {
	end := len(f.values) - 1
	keys := append(f.corners[:0], Key{Value: f.round(f.values[0])})
	for from := 0; from < end; {
		a := keys[len(keys)-1]
		b := Key{Frame: from + 1, Value: f.round(f.values[from+1])}
		a.Out = f.round(b.Value - a.Value)
		b.In = a.Out
		f.sums.restart(from)
		from = furthest(from+1, 2, end, func(frame int) bool {
			start, stop := f.solveCorners(frame)
			if !f.follows(&start, &stop) {
				return false
			}
			a.Out, b = start.Out, stop
			return true
		})
		keys = append(keys[:len(keys)-1], a, b)
	}
	keys[0].In, keys[len(keys)-1].Out = keys[0].Out, keys[len(keys)-1].In
	f.corners = keys
	return keys
}

// step is the end of a smooth curve in the making: a key that is settled, and
// the next, of which only the frame is.
type step struct {
	settled, open Key
	pull          pull // what the segment between them asks of the open key
}

// fitSmooth gives each key one tangent, and gives up once it will be no smaller
// than corners. A key is settled only when the segments on both its sides are
// known. A key as far out as it can be is often past the place where the motion
// changes, and cramps the next segment, so a few earlier frames are tried too.
func (f *Fitter) fitSmooth(corners []Key) ([]Key, bool) {
	end, keys, most := len(f.values)-1, f.smooth[:0], (4*len(corners)-1)/3
	choices := append(make([]step, 0, 8), step{pull: pull{vv: pinned}})
	for {
		var best, parent step
		reached := choices[0].open.Frame
		for i := range choices {
			from := &choices[i]
			f.sums.restart(from.open.Frame)
			stride := 1
			if reached == from.open.Frame {
				stride = 3
			}
			before := reached
			reached = furthest(reached, stride, end, func(frame int) bool { return f.extend(from, frame, &best) })
			if reached > before {
				parent, f.sums, f.spare = *from, f.spare, f.sums
			}
		}
		if parent.open.Frame > 0 {
			keys = append(keys, parent.settled)
		}
		// What is left hardly takes fewer smooth keys than it took corners.
		for len(corners) > 0 && corners[0].Frame <= reached {
			corners = corners[1:]
		}
		if reached == choices[0].open.Frame || len(keys)+2+max(len(corners)-1, 0) > most {
			return nil, false
		}
		if f.smooth = keys; reached == end {
			return append(keys, best.settled, best.open), true
		}
		f.sums, f.spare = f.spare, f.sums
		choices = f.retreat(append(choices[:0], best), &parent)
	}
}

// retreat adds to choices some steps from parent that end before choices[0].
func (f *Fitter) retreat(choices []step, parent *step) []step {
	from, far := parent.open.Frame, choices[0].open.Frame
	back := [...]int{1, 2, max((far-from)/4, 3), max((far-from)/2, 4)}
	for _, by := range slices.Compact(back[:]) {
		var s step
		if far-by > from && f.extend(parent, far-by, &s) {
			choices = append(choices, s)
		}
	}
	return choices
}

// extend settles from's open key, with the next key at frame. If the curve then
// follows the track, it sets to.
func (f *Fitter) extend(from *step, frame int, to *step) bool {
	next := f.solveSmooth(from.pull, frame)
	if !f.follows(&next.settled, &next.open) || next.settled.Frame > 0 && !f.follows(&from.settled, &next.settled) {
		return false
	}
	*to = next
	return true
}
