package nitro

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/dsclip"
)

// NSBCA is a file of joint animations.
type NSBCA struct {
	// Animations holds 1 to 255 clips. Games fetch them by index or by name.
	Animations []Animation

	layout *dsclip.Layout
	found  []anim.Problem
}

// Animation is one clip. It does not name its model or its joints.
type Animation struct {
	// Name has at most 16 bytes.
	Name string
	// Frames is the length of one loop. The last pose is at Frames - 1.
	Frames int
	// Interpolate makes the game blend between frames instead of showing whole ones.
	Interpolate bool
	// Wrap makes the last frame blend towards the first. It needs Interpolate.
	Wrap bool
	// Joints drives the model's first joints, in order. The others stay at rest.
	Joints []Joint
}

// Joint is the motion of one joint, which replaces its rest pose. A part whose
// curves are all zero values is the identity, and takes no room in the file.
type Joint struct {
	Scale       [3]Curve[Scale]
	Rotation    Curve[Rotation]
	Translation [3]Curve[int32]
	// These take a part from the model's rest pose. Its curves must be zero values.
	RestScale, RestRotation, RestTranslation bool
	// Redirect makes the joint play the entry that lies so many places further
	// on. It is 0 in the games' files.
	Redirect int
}

// Curve is one value over time. The zero value is a constant that changes nothing.
type Curve[T int32 | Scale | Rotation] struct {
	// Step is 0 for a constant, which has one sample. Otherwise it is 1, 2 or 4,
	// and there is a sample for every multiple of Step among the clip's frames,
	// then one for each frame after the last multiple.
	Step    int
	Samples []T
	// Wide stores scales or translations in 32 bits even where 16 would do.
	Wide bool
	// Skew moves the frame at which a thinned curve changes to one sample a
	// frame away from the last multiple of Step. It is 0 in the games' files.
	Skew int
}

// Scale is a scale along one axis, counting in 1/4096.
type Scale struct {
	Value int32
	// Inverse is what undoes the scale for children that do not inherit it.
	Inverse int32
}

const (
	one       = dsclip.One
	maxFrames = 1<<13 - 1
	maxJoints = 255
	// usualJoints is the library's limit unless a game raises it.
	usualJoints = 64
	// maxTable is the number of entries that a reference can reach.
	maxTable = 1 << 15
)

// NewScale returns a stored scale with its rounded inverse, which is 0 for 0.
func NewScale(value int32) Scale {
	if value == 0 {
		return Scale{}
	}
	return Scale{value, int32(math.Round(one * one / float64(value)))}
}

func (c *Curve[T]) empty() bool { return c.Step == 0 && len(c.Samples) == 0 }

func allEmpty[T int32 | Scale](c *[3]Curve[T]) bool {
	return c[0].empty() && c[1].empty() && c[2].empty()
}

func (c *Curve[T]) rate(frames int) dsclip.Rate {
	rate := dsclip.NewRate(frames, c.Step)
	if c.Step > 1 {
		rate.Last += c.Skew
	}
	return rate
}

// equal leaves out Wide, which is part of a layout's shape.
func (c *Curve[T]) equal(d *Curve[T]) bool {
	return c.Step == d.Step && c.Skew == d.Skew && slices.Equal(c.Samples, d.Samples)
}

func (j Joint) equal(k Joint) bool {
	same := j.tag(0) == k.tag(0) && j.Redirect == k.Redirect && j.Rotation.equal(&k.Rotation)
	for axis := range 3 {
		same = same && j.Scale[axis].equal(&k.Scale[axis]) && j.Translation[axis].equal(&k.Translation[axis])
	}
	return same
}

func (a Animation) equal(b Animation) bool {
	return a.Name == b.Name && a.Frames == b.Frames && a.flags() == b.flags() && slices.EqualFunc(a.Joints, b.Joints, Joint.equal)
}

// Clips returns one named clip for each animation, which plays from the file's
// own values. The caller sets their Model.
func (f *NSBCA) Clips() []*anim.Clip {
	clips := make([]*anim.Clip, len(f.Animations))
	for i := range clips {
		clips[i] = f.Animations[i].Clip()
	}
	return clips
}

// Clip returns the animation as a clip. No flag says whether a game loops it,
// but one that blends its last frame into its first is surely meant to.
func (a *Animation) Clip() *anim.Clip {
	clip := &anim.Clip{Name: a.Name, Frames: a.Frames, FPS: FPS, Stepped: !a.Interpolate, Motion: a}
	if a.Interpolate && a.Wrap {
		clip.Loop = anim.Repeat
	}
	return clip
}
