package fitter

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// Corrections make up for rounding. A larger one comes from a parent that is
// scaled to almost nothing, and would only magnify noise.
const (
	largestTurn   = 0.05
	largestOffset = 0.05 // a share of the model's size
)

// correctAxes changes the joint's rotation, and if the pass allows its scale, so
// that under the parent as it is stored, its axes are those of the source. It
// reports whether that changed anything.
func (s *solver) correctAxes() (changed bool) {
	for f := range s.local {
		t, parent, want := &s.local[f], &s.parent.got[f], &s.own.want[f]
		factors, _ := s.hang.factors(parent)
		undo, ok := parent.frame.Scaled(*factors).Inverse()
		if !ok || *parent == s.parent.want[f] {
			continue
		}
		axes := undo.Mul(want.frame).Linear()
		x, y, z := axes.Column(0), axes.Column(1), axes.Column(2)
		rotation := anim.Columns(x.Unit(), y.Unit(), z.Unit()).Quat().Mat3()
		if !(Apart(&rotation, &t.Rotation) < largestTurn) {
			continue
		}
		if t.Rotation, changed = rotation, true; s.matrices == nil {
			s.euler[f] = euler(&rotation, s.euler[f], false, 1e-5)
		}
		if s.move && s.off[f] > s.target {
			s.correctScale(t, anim.Vec3{x.Len(), y.Len(), z.Len()}, parent, &s.parent.want[f])
		}
	}
	return changed
}

func (s *solver) correctScale(t *anim.Transform, lengths anim.Vec3, got, want *place) {
	for axis, factor := range lengths {
		if s.hang == softimage {
			factor *= want.scale[axis] / got.scale[axis]
		}
		if scale := t.Scale[axis] * factor; factor > 0.25 && factor < 4 && math.Abs(scale) <= s.format.Range {
			t.Scale[axis] = scale
		}
	}
}

// correctOffsets moves the joint, as it is stored, so that the middle of its own
// vertices is where the source has it.
func (s *solver) correctOffsets() {
	part := &s.body.parts[s.joint]
	middle := part.box.low.Lerp(part.box.high, 0.5)
	for f := range s.local {
		got, want, parent := &s.own.got[f], &s.own.want[f], &s.parent.got[f]
		_, factors := s.hang.factors(parent)
		undo, ok := parent.frame.Scaled(*factors).Inverse()
		move := undo.Linear().Apply(apply(&want.frame, middle.Mul(want.scale)).Sub(apply(&got.frame, middle.Mul(got.scale))))
		offset := s.stored[f].Translation.Add(move)
		if !ok || !(move.Len()*part.gain < largestOffset*s.size) || longest(offset) > s.format.Range {
			continue
		}
		for axis, v := range offset {
			s.channels[Translation][axis].Want[f] = v
		}
	}
	// Tightening has used up the slack in vain, so it is set anew.
	longestLever := s.findLevers()[offsetLever]
	for f, lever := range s.slacks[offsetLever] {
		s.slacks[offsetLever][f] = sane(s.target / 8 / larger(longestLever/8, lever))
	}
	for axis := range 3 {
		s.coder.Store(&s.channels[Translation][axis])
	}
	s.settle()
}
