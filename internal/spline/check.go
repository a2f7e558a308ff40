package spline

import "math"

// lane is where a curve may run from one frame to the next. Games play
// fractional frames, and a curve can meet every whole one and still swing wide.
type lane struct {
	below, above float64 // from the straight line
	low, high    float64 // the least and greatest values
	// narrow is set where following the whole frames around does not already
	// keep a long segment in the lane.
	narrow bool
}

// A segment this long has more frames to follow than numbers to do it with.
const longSegment = 4

// layLanes lets the curve bend as far as the frames around suggest, and only that
// way. It may pass beyond two frames' values only where the track curves the
// same way at both.
func (f *Fitter) layLanes() {
	// A parabola leaves its chord by an eighth of the second difference.
	const bulge = 1.1 / 8
	y, before := f.values, 0.0
	f.lanes = f.lanes[:0]
	for i := range len(y) - 1 {
		after := 0.0
		if i+2 < len(y) {
			after = (y[i] - 2*y[i+1] + y[i+2]) * bulge
		}
		slack := max(f.slack[i], f.slack[i+1])
		below, above := max(before, after, 0), -min(before, after, 0)
		if f.sway != nil {
			below, above = min(below, f.sway[i]), min(above, f.sway[i])
		}
		l := lane{below + slack, above + slack, min(y[i], y[i+1]) - slack, max(y[i], y[i+1]) + slack, math.Abs(before)+math.Abs(after) > slack}
		if before > 0 && after > 0 {
			l.low -= min(before, after)
		} else if before < 0 && after < 0 {
			l.high -= max(before, after)
		}
		f.lanes, before = append(f.lanes, l), after
	}
}

// cubic is a segment as a polynomial in the frames since its start.
type cubic struct{ c0, c1, c2, c3 float64 }

func segment(a, b *Key) cubic {
	r := 1 / float64(b.Frame-a.Frame)
	slope := (b.Value - a.Value) * r
	return cubic{a.Value, a.Out, (3*slope - 2*a.Out - b.In) * r, (a.Out + b.In - 2*slope) * r * r}
}

func (c cubic) at(t float64) float64 { return c.c0 + t*(c.c1+t*(c.c2+t*c.c3)) }

// follows reports whether the segment from a to b stays on the track.
func (f *Fitter) follows(a, b *Key) bool {
	y := f.values[a.Frame : b.Frame+1]
	slack, last := f.slack[a.Frame:][:len(y)], len(y)-1
	if !(math.Abs(a.Value-y[0]) <= slack[0] && math.Abs(b.Value-y[last]) <= slack[last]) {
		return false
	}
	c := segment(a, b)
	for i := last - 1; i > 0; i-- {
		v := c.at(float64(i))
		if f.integer {
			v = math.Trunc(v)
		}
		if !(math.Abs(v-y[i]) <= slack[i]) {
			return false
		}
	}
	for i := range last {
		l := &f.lanes[a.Frame+i]
		if !l.narrow && last >= longSegment {
			continue
		}
		for t := 0.25; t < 1; t += 0.25 {
			v := c.at(float64(i) + t)
			if off := v - y[i] - t*(y[i+1]-y[i]); !(v >= l.low && v <= l.high && off >= -l.below && off <= l.above) {
				return false
			}
		}
	}
	return true
}
