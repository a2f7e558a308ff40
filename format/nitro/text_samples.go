package nitro

import (
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/text"
)

// A key shows what a person would edit: a scale, or three angles. Where the
// file's exact numbers do not follow from that, they stand beside it, as
// "inverse" or "stored". They count only while they still agree with it, so
// nobody has to know of them to make an edit.

var translationForm = func() dsclip.Form[int32] {
	form := dsclip.Numbers(one, math.MinInt32, math.MaxInt32)
	form.HasWide, form.HasSkew = true, true
	return form
}()

var scaleForm = dsclip.Form[Scale]{
	HasWide: true, HasSkew: true,
	Write: func(w *text.Writer, s Scale) {
		translationForm.Write(w, s.Value)
		switch {
		case s == NewScale(s.Value):
		case s.agrees():
			w.Key("inverse").Fixed(int(s.Inverse), one)
		default:
			w.Key("fixed_inverse").Fixed(int(s.Inverse), one)
		}
	},
	Bare: func(w *text.Writer, s Scale) bool { return s == NewScale(s.Value) && translationForm.Bare(w, s.Value) },
	Read: func(n *text.Node) Scale {
		s := NewScale(translationForm.Read(n))
		if !n.IsMap() {
			return s
		}
		if inverse := n.Optional("inverse"); inverse != nil {
			if stored := (Scale{s.Value, translationForm.Read(inverse)}); stored.agrees() {
				s = stored
			}
		}
		if inverse := n.Optional("fixed_inverse"); inverse != nil {
			s.Inverse = translationForm.Read(inverse)
		}
		return s
	},
	Blend: func(a, b Scale, w float64, near bool) Scale {
		return NewScale(translationForm.Blend(a.Value, b.Value, w, near))
	},
}

// agrees reports whether both numbers can be rounded from one scale.
func (s Scale) agrees() bool {
	value, inverse := math.Abs(float64(s.Value)), math.Abs(float64(s.Inverse))
	return (s.Value < 0) == (s.Inverse < 0) && (value-1)*(inverse-1) <= one*one && (value+1)*(inverse+1) >= one*one
}

// rotationForm is for one curve, since it keeps the angles continuous from key to key.
func rotationForm() *dsclip.Form[Rotation] {
	var last anim.Vec3
	return &dsclip.Form[Rotation]{
		HasSkew: true,
		Write: func(w *text.Writer, r Rotation) {
			last = r.quat().Mat3().Euler(last)
			writeRotation(w, r, last)
		},
		Read: readRotation,
		Blend: func(a, b Rotation, w float64, _ bool) Rotation {
			return NewRotation(a.quat().Slerp(b.quat(), w).Mat3())
		},
	}
}

func (r Rotation) quat() anim.Quat { return r.Matrix().Quat() }

const (
	perDegree = math.Pi / 180
	// Angles are written in thousandths of a degree at most.
	finestDegree = 1000
	// sameRotation bounds what rounding the angles can do to a cell.
	sameRotation = 1.5 / one
)

func fromDegrees(degrees anim.Vec3) anim.Mat3 { return anim.EulerXYZ(degrees.Scale(perDegree)) }

func writeRotation(w *text.Writer, r Rotation, angles anim.Vec3) {
	round := func(steps float64) (whole [3]int, degrees anim.Vec3) {
		for axis, angle := range angles {
			whole[axis] = int(math.Round(angle / perDegree * steps))
			degrees[axis] = float64(whole[axis]) / steps
		}
		return whole, degrees
	}
	steps, exact := 100.0, false
	for try := 1.0; try <= finestDegree && !exact; try *= 10 {
		if _, degrees := round(try); roundsTo(fromDegrees(degrees), r) {
			steps, exact = try, true
		}
	}
	whole, _ := round(steps)
	w.Key("degrees").InlineList(func() {
		for _, v := range whole {
			w.Fixed(v, steps)
		}
	})
	if !exact {
		w.Key("stored").Bytes(r.appendEntry(nil))
	}
}

// roundsTo reports whether m gives r on any machine, whatever its last bits.
func roundsTo(m anim.Mat3, r Rotation) bool {
	for _, cell := range m {
		if scaled := cell * one; math.Abs(scaled-math.Round(scaled)) > 0.4999 {
			return false
		}
	}
	return NewRotation(m) == r
}

func readRotation(n *text.Node) Rotation {
	var degrees anim.Vec3
	for axis, angle := range n.Field("degrees").Tuple(3) {
		degrees[axis] = math.Mod(angle.Float(), 360)
	}
	m := fromDegrees(degrees)
	field := n.Optional("stored")
	if field == nil {
		return NewRotation(m)
	}
	entry := field.Bytes()
	if len(entry) != pivotSize && len(entry) != basisSize || len(entry) == pivotSize && entry[0]&formCell > 8 {
		field.Failf(`this is no stored rotation; delete the field, and "degrees" is used`)
		return Rotation{}
	}
	stored := decodeEntry(entry, len(entry) == pivotSize)
	for i, cell := range stored.quat().Mat3() {
		if math.Abs(cell-m[i]) > sameRotation {
			return NewRotation(m)
		}
	}
	return stored
}
