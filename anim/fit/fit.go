// Package fit holds the terms on which a clip is written in a game's format:
// how closely the file must follow the motion, and how closely it does.
//
// The tolerance is a distance on the posed model, given as a share of the
// model's size. It is measured on the finished file, with the game's own
// arithmetic, down the whole chain of joints and on every whole frame. The
// writers themselves are in the format packages, such as j3d.NewBCK.
package fit

import (
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
)

// DefaultTolerance is the share of the model's size that a vertex may be off
// by when [Options.Tolerance] is 0.
const DefaultTolerance = 0.001

// Options say how a clip is to be written. The zero value suits most clips.
type Options struct {
	// Tolerance is how far a vertex may stray, as a share of the model's size.
	// 0 means [DefaultTolerance].
	Tolerance float64
	// FPS is the rate at which the game will play the file. 0 means the
	// format's usual rate.
	FPS float64
	// QuarterRate lets a Super Mario 64 DS clip store every fourth frame. The
	// game has code for that, but none of its own files use it.
	QuarterRate bool
}

// Validate reports a tolerance or a frame rate that is negative or not finite.
func (o Options) Validate() error {
	switch {
	case !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 0):
		return fmt.Errorf("the tolerance must be a share of the model's size, such as %v, not %v", DefaultTolerance, o.Tolerance)
	case !(o.FPS >= 0) || math.IsInf(o.FPS, 0):
		return fmt.Errorf("the frame rate must be above 0, not %v", o.FPS)
	}
	return nil
}

// Report says how closely a written clip follows its source.
type Report struct {
	// Distance is the largest error, in the model's units.
	Distance float64
	// Share is Distance divided by the model's size.
	Share float64
	// Tolerance is the share that was aimed at. If Share is larger, the format
	// could do no better, and Problems says so.
	Tolerance float64
	// Frame and Joint tell where the largest error is. Frame counts in the
	// written clip. Joint is -1 where the error belongs to no joint.
	Frame, Joint int
	// Problems lists what was dropped, changed or missed.
	Problems []anim.Problem
}
