package dsclip

import (
	"math"

	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

// Curve is a curve as the text forms have it. It is written as a bare value if
// it is a constant, as a list of keys if it has one for each frame, and
// otherwise as a map with the list under "keys".
type Curve[T any] struct {
	Step    int
	Samples []T
	// Wide and Skew are those of an NSBCA's curves.
	Wide bool
	Skew int
}

// Form says how one kind of sample is written, read and blended.
type Form[T any] struct {
	// Write writes the fields of a key, other than its frame.
	Write func(*text.Writer, T)
	// Bare, if set, may write a constant as one number, and reports whether it did.
	Bare func(*text.Writer, T) bool
	// Read reads a map with those fields, or what Bare wrote.
	Read func(*text.Node) T
	// Blend returns the sample that lies the share w of the way from a to b.
	// Near is set when the two were neighbours in a thinned curve.
	Blend func(a, b T, w float64, near bool) T
	// HasWide and HasSkew allow the fields "wide" and "skew".
	HasWide, HasSkew bool
}

// Numbers returns the form of samples that are one number, from low to high,
// of which steps make one unit of the text.
func Numbers(steps float64, low, high int) Form[int32] {
	return Form[int32]{
		Write: func(w *text.Writer, v int32) { w.Key("value").Fixed(int(v), steps) },
		Bare: func(w *text.Writer, v int32) bool {
			w.Fixed(int(v), steps)
			return true
		},
		Read: func(n *text.Node) int32 {
			if n.IsMap() {
				n = n.Field("value")
			}
			return int32(n.Fixed(steps, low, high))
		},
		Blend: func(a, b int32, w float64, _ bool) int32 {
			return int32(math.Round(float64(a) + (float64(b)-float64(a))*w))
		},
	}
}

func (c *Curve[T]) rate(frames int) Rate {
	rate := NewRate(frames, c.Step)
	if c.Step > 1 {
		rate.Last += c.Skew
	}
	return rate
}

func (c *Curve[T]) constant() bool { return c.Step == 0 && len(c.Samples) == 1 }

// WriteCurve writes a curve of a clip with so many frames.
func (f *Form[T]) WriteCurve(w *text.Writer, c Curve[T], frames int) {
	if c.constant() {
		if f.Bare == nil || !f.Bare(w, c.Samples[0]) {
			w.InlineMap(func() { f.Write(w, c.Samples[0]) })
		}
		return
	}
	rate := c.rate(frames)
	keys := func() {
		for i, sample := range c.Samples {
			w.InlineMap(func() {
				w.Key("frame").Int(rate.Frame(i))
				f.Write(w, sample)
			})
		}
	}
	if c.Step <= 1 && !c.Wide {
		w.List(keys)
		return
	}
	w.Map(func() {
		w.Key("step").Int(max(c.Step, 1))
		if c.Wide {
			w.Key("wide").Bool(true)
		}
		if c.Step > 1 && c.Skew != 0 {
			w.Key("skew").Int(c.Skew)
		}
		w.Key("keys").List(keys)
	})
}

var axes = [3]string{"x", "y", "z"}

// WriteAxes writes three curves as the map of x, y and z, on one line if all are constant.
func (f *Form[T]) WriteAxes(w *text.Writer, curves [3]Curve[T], frames int) {
	write := w.Map
	if curves[0].constant() && curves[1].constant() && curves[2].constant() {
		write = w.InlineMap
	}
	write(func() {
		for axis, c := range curves {
			f.WriteCurve(w.Key(axes[axis]), c, frames)
		}
	})
}

// Reader holds what the curves of one text file share.
type Reader struct {
	// Frames is that of the clip being read.
	Frames int
	// samples counts what the file has expanded to: two keys can ask for 65535.
	samples int
}

// Joints returns the items of a list of at most so many joints. Each may give
// its index as "joint". A lower number comes of pasting a copy and is passed
// over; a higher one would drive another joint than it names.
func Joints(list *text.Node, most int) []*text.Node {
	items := list.Items()
	if len(items) > most {
		list.Failf("there are %d joints; the limit is %d", len(items), most)
		return nil
	}
	for j, item := range items {
		if label := item.Optional("joint"); label.Int(0, math.MaxUint16) > j {
			label.Failf("this is joint %d, since joints count by their order; add those that are missing before it, or change the number", j)
		}
	}
	return items
}

// ReadAxes reads what WriteAxes wrote. An axis that is absent is the constant fallback.
func (f *Form[T]) ReadAxes(r *Reader, n *text.Node, fallback T) (curves [3]Curve[T]) {
	for axis := range curves {
		if field := n.Optional(axes[axis]); field != nil {
			curves[axis] = f.ReadCurve(r, field)
		} else {
			curves[axis].Samples = []T{fallback}
		}
	}
	return curves
}

// ReadCurve reads what WriteCurve wrote, or what a person made of it: keys may
// stand at any frames, and the samples between and around them are filled in.
func (f *Form[T]) ReadCurve(r *Reader, n *text.Node) Curve[T] {
	c, list := Curve[T]{Step: 1}, n
	if n.IsMap() {
		list = n.Optional("keys")
	}
	if list == nil || list == n && !n.IsList() {
		r.samples++
		return Curve[T]{Samples: []T{f.Read(n)}}
	}
	if list != n {
		f.readOptions(n, &c, r.Frames)
	}
	keys := list.Items()
	frames := make([]int, len(keys))
	c.Samples = make([]T, len(keys))
	rate := c.rate(r.Frames)
	complete := len(keys) == rate.Count()
	for i, key := range keys {
		frames[i], c.Samples[i] = key.Field("frame").Int(0, math.MaxInt32), f.Read(key)
		complete = complete && frames[i] == rate.Frame(i)
	}
	if !complete && r.checkFrames(list, frames) {
		f.fill(&c, frames, r.Frames)
	}
	if r.samples += len(c.Samples); r.samples > limit.Records {
		n.Failf("the curves expand to more than the limit of %d samples", limit.Records)
	}
	return c
}

func (f *Form[T]) readOptions(n *text.Node, c *Curve[T], frames int) {
	if step := n.Optional("step"); step != nil {
		if c.Step = max(step.Int(1, 4), 1); c.Step == 3 {
			step.Failf("the step must be 1, 2 or 4")
		}
	}
	if f.HasWide {
		c.Wide = n.Optional("wide").Bool()
	}
	if f.HasSkew && c.Step > 1 {
		usual := NewRate(frames, c.Step).Last
		c.Skew = n.Optional("skew").Int(-usual, 1<<13-1-usual)
	}
}

// checkFrames reports whether the keys can be filled in.
func (r *Reader) checkFrames(list *text.Node, frames []int) bool {
	if len(frames) == 0 {
		list.Failf("a curve needs at least one key")
	}
	for i, key := range list.Items() {
		switch {
		case frames[i] >= r.Frames:
			key.Failf(`frame %d is past the end of a clip of %d frames, which count from 0; delete the key or raise "frames"`, frames[i], r.Frames)
		case i > 0 && frames[i] <= frames[i-1]:
			key.Failf("frame %d comes after frame %d; keys must be in order, one for a frame", frames[i], frames[i-1])
		}
	}
	return list.Err() == nil
}

// fill turns samples at the given frames into all that the curve's step needs.
// A key that the step has no place for makes it a curve of step 1.
func (f *Form[T]) fill(c *Curve[T], frames []int, count int) {
	c.Skew = 0
	rate, was := c.rate(count), c.Step
	for _, frame := range frames {
		if frame < rate.Last && frame%c.Step != 0 {
			c.Step = 1
		}
	}
	rate = c.rate(count)
	keys, k := c.Samples, 0
	c.Samples = make([]T, rate.Count())
	for i := range c.Samples {
		frame := rate.Frame(i)
		for k+1 < len(frames) && frames[k+1] <= frame {
			k++
		}
		if c.Samples[i] = keys[k]; frame > frames[k] && k+1 < len(frames) {
			gap := frames[k+1] - frames[k]
			c.Samples[i] = f.Blend(keys[k], keys[k+1], float64(frame-frames[k])/float64(gap), gap <= was)
		}
	}
}
