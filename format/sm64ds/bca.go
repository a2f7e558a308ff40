package sm64ds

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/problem"
)

// BCA is one clip. It has no name and does not name its model.
type BCA struct {
	// Frames is the length of one loop. The last pose is at Frames - 1.
	Frames int
	// Loop records that the clip was made to loop. The game's code decides
	// whether it does.
	Loop bool
	// Joints has one entry for each bone of the model, in the model's order.
	Joints []Joint

	layout *dsclip.Layout
}

// Joint is the motion of one bone, which replaces the bone's rest pose. Each
// part has a curve for X, Y and Z. The bone turns about X, then Y, then Z.
type Joint struct {
	Scale, Rotation, Translation [3]Curve
}

// Curve is one number over time. The zero value is a constant that changes
// nothing: 4096 for a scale, else 0.
type Curve struct {
	// Step is 0 for a constant, which has one sample. Otherwise it is 1, 2 or 4,
	// and there is a sample for every multiple of Step among the clip's frames,
	// then one for each frame after the last multiple.
	Step int
	// Samples count in 1/4096, of a turn for angles. Angles must fit in 16 bits.
	Samples []int32
}

// The parts of a joint, in the order of the file's pools and descriptors.
const (
	partScale = iota
	partRotation
	partTranslation
)

const (
	one       = dsclip.One
	fullTurn  = 4096
	maxFrames = math.MaxUint16
	maxJoints = math.MaxUint16
	maxIndex  = math.MaxUint16

	bcaHeaderSize = 24
	blockSize     = 9 * 4
)

var (
	partNames  = [3]string{"scale", "rotation", "translation"}
	sampleSize = [3]int{4, 2, 4}
	neutral    = [3]int32{one, 0, 0}
)

func (j *Joint) part(part int) *[3]Curve {
	return [...]*[3]Curve{&j.Scale, &j.Rotation, &j.Translation}[part]
}

// curve returns one of the nine channels: scale, rotation and translation,
// each for X, Y and Z.
func (j *Joint) curve(channel int) *Curve { return &j.part(channel / 3)[channel%3] }

func channelName(channel int) string { return partNames[channel/3] + "." + "xyz"[channel%3:][:1] }

// stored returns the samples that the file holds for a curve of a part.
func (c *Curve) stored(part int) []int32 {
	if c.Step == 0 && len(c.Samples) == 0 {
		return neutral[part : part+1]
	}
	return c.Samples
}

func (j Joint) equal(other Joint) bool {
	for channel := range 9 {
		a, b := j.curve(channel), other.curve(channel)
		if a.Step != b.Step || !slices.Equal(a.stored(channel/3), b.stored(channel/3)) {
			return false
		}
	}
	return true
}

// Clip returns the clip, which plays from a's own values. The caller sets its
// Name and Model.
func (a *BCA) Clip() *anim.Clip {
	clip := &anim.Clip{Frames: a.Frames, FPS: FPS, Stepped: true, Motion: a}
	if a.Loop {
		clip.Loop = anim.Repeat
	}
	return clip
}

// Check reports what is odd in the clip or would break in the game.
func (a *BCA) Check() []anim.Problem {
	var problems problem.List
	switch {
	case a.Frames == 0 && len(a.Joints) > 0:
		problems.Severef("the clip has no frames, so the game cannot play it")
	case len(a.Joints) == 0:
		problems.Warnf("the clip is empty: it has no joints")
	}
	if err := a.checkCurves(); err != nil {
		problems.Severef("%v", err)
	}
	return problems
}

func (a *BCA) checkCurves() error {
	for j := range a.Joints {
		for channel := range 9 {
			c := a.Joints[j].curve(channel)
			err := dsclip.NewRate(a.Frames, c.Step).Check(len(c.Samples))
			if err == nil && channel/3 == partRotation {
				if i := slices.IndexFunc(c.Samples, func(v int32) bool { return v != int32(int16(v)) }); i >= 0 {
					err = fmt.Errorf("the angle %d does not fit in 16 bits; take whole turns of %d off it", c.Samples[i], fullTurn)
				}
			}
			if err != nil {
				return fmt.Errorf("joint %d, %s: %w", j, channelName(channel), err)
			}
		}
	}
	return nil
}
