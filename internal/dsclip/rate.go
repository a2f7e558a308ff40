// Package dsclip holds what the two DS clip formats have in common: curves
// with one sample every 1, 2 or 4 frames, their keys in text, and the record
// that brings another writer's file back byte for byte.
package dsclip

import "fmt"

// One is 1.0 in the DS's fixed point.
const One = 4096

// Rate says which frames a curve has samples for: every Step-th up to Last,
// and then each remaining one.
//
//	frames   0 1 2 3 4 5 6 7 8 9 10 11
//	step 4   x       x       x x  x  x     Last = 8
type Rate struct {
	Frames int
	Step   int // 1, 2 or 4; 0 for a constant
	Last   int
}

// NewRate returns the rate with the usual Last: the greatest multiple of step
// that is a frame.
func NewRate(frames, step int) Rate {
	if step <= 1 || frames <= 0 {
		return Rate{frames, step, 0}
	}
	return Rate{frames, step, (frames - 1) / step * step}
}

// Count returns the number of samples that playing can reach.
func (r Rate) Count() int {
	if r.Step <= 0 {
		return 1
	}
	count := 0
	if thinned := min(r.Last, r.Frames); thinned > 0 {
		count = (thinned-1)/r.Step + 2
	}
	if r.Last < r.Frames {
		count = max(count, r.Last/r.Step+r.Frames-r.Last)
	}
	return count
}

// Frame returns the frame that a sample stands for.
func (r Rate) Frame(sample int) int {
	if r.Step <= 0 {
		return 0
	}
	if thinned := r.Last / r.Step; sample > thinned {
		return r.Last + sample - thinned
	}
	return sample * r.Step
}

// Keys returns the frames of count samples, or nil for a constant.
func (r Rate) Keys(count int) []float64 {
	if r.Step <= 0 {
		return nil
	}
	keys := make([]float64, count)
	for i := range keys {
		keys[i] = float64(r.Frame(i))
	}
	return keys
}

// Check reports a step that the games lack, or the wrong number of samples.
func (r Rate) Check(count int) error {
	switch {
	case r.Step != 0 && r.Step != 1 && r.Step != 2 && r.Step != 4:
		return fmt.Errorf("the step is %d; it must be 1, 2 or 4, or 0 for a constant", r.Step)
	case r.Step == 0 && count > 1:
		return fmt.Errorf("a constant (step 0) has %d samples; give it one, or set a step", count)
	case r.Step != 0 && count != r.Count():
		return fmt.Errorf("%d frames at step %d take %d samples, but there are %d", r.Frames, r.Step, r.Count(), count)
	}
	return nil
}
