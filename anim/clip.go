package anim

import (
	"fmt"
	"math"

	"github.com/animkit/animkit/internal/limit"
)

// Motion moves joints. The formats' own clips are Motions, so a [Clip] plays
// with the game's arithmetic until it is written in another form.
type Motion interface {
	// NumJoints is the number of joints that the motion drives.
	NumJoints() int
	// Sample fills all of out with the pose at a frame, which may be fractional
	// and is clamped, not looped. Whatever the motion does not drive comes from
	// rest.At. Sample allocates nothing and is safe from many goroutines.
	Sample(frame float64, rest, out Pose)
}

// Clip is one animation: of joints, of vertices, of events, or of several.
type Clip struct {
	Name string
	// Model is the one that the clip plays on, or nil if that is not known.
	Model *Model
	// Frames is the count in the file's header, and the length of one loop.
	Frames int
	FPS    float64
	Loop   Loop
	// Closed is set when the clip has a pose at Frames itself, as a BCK does.
	// Otherwise its last pose is at Frames - 1.
	Closed bool
	// Stepped is set when the game shows whole frames and nothing in between.
	Stepped bool
	// Rebound selects the mirrored loops of later J3D games: [MirrorRepeat]
	// turns one frame early, and [Mirror] comes to rest on frame 1.
	Rebound bool
	// Motion is nil when the clip moves no joints.
	Motion Motion
	// Shapes has one entry for each whole frame, from 0 to [Clip.Last], or none
	// when the clip moves no vertices.
	Shapes []Shape
	Events []Event
}

// Shape is the state of a model's meshes in one frame.
type Shape struct {
	// Weights lists the morph targets whose weight is not 0.
	Weights []Weight
	// Shown lists the only meshes that show. If it is nil, all show that are
	// not [Mesh.Hidden].
	Shown []int
}

// Weight says how much of one morph target of one mesh is applied.
type Weight struct {
	Mesh, Target int
	Amount       float64
}

// Last returns the last whole frame that has a pose of its own.
func (c *Clip) Last() int {
	if c.Closed {
		return max(c.Frames, 0)
	}
	return max(c.Frames-1, 0)
}

// NumJoints returns the number of joints that the clip drives.
func (c *Clip) NumJoints() int {
	if c.Motion == nil {
		return 0
	}
	return c.Motion.NumJoints()
}

// NewPose returns a buffer for [Clip.Sample]: one transform for each joint of
// the clip's model, or of the clip itself if it has no model.
func (c *Clip) NewPose() Pose {
	if c.Model != nil {
		return make(Pose, len(c.Model.Skeleton.Joints))
	}
	return make(Pose, c.NumJoints())
}

// Sample fills out with the pose at a frame, as [Motion] describes, taking the
// rest pose from the clip's model.
func (c *Clip) Sample(frame float64, out Pose) {
	var rest Pose
	if c.Model != nil {
		rest = c.Model.Skeleton.Rest
	}
	if c.Motion != nil {
		c.Motion.Sample(frame, rest, out)
		return
	}
	for j := range out {
		out[j] = rest.At(j)
	}
}

// ShapeAt returns the shape of the whole frame at or before frame.
func (c *Clip) ShapeAt(frame float64) Shape {
	if len(c.Shapes) == 0 {
		return Shape{}
	}
	return c.Shapes[int(clamp(frame, float64(len(c.Shapes)-1)))]
}

// Validate reports a clip that cannot be sampled whole: one with no frame
// rate, or past the limits on frames and joints.
func (c *Clip) Validate() error {
	joints := c.NumJoints()
	if c.Model != nil {
		joints = max(joints, len(c.Model.Skeleton.Joints))
	}
	switch {
	case !(c.FPS > 0) || math.IsInf(c.FPS, 0):
		return fmt.Errorf("clip %q has a frame rate of %v", c.Name, c.FPS)
	case c.Frames < 0 || c.Frames > limit.Frames:
		return fmt.Errorf("clip %q has %d frames; the limit is %d", c.Name, c.Frames, limit.Frames)
	case joints > limit.Joints:
		return fmt.Errorf("clip %q has %d joints; the limit is %d", c.Name, joints, limit.Joints)
	case joints*(c.Last()+1) > limit.JointFrames:
		return fmt.Errorf("clip %q has %d frames of %d joints; the limit is %d frames times joints",
			c.Name, c.Frames, joints, limit.JointFrames)
	}
	return nil
}

// clamp keeps frame between 0 and last, and takes NaN for 0.
func clamp(frame, last float64) float64 {
	if !(frame > 0) {
		return 0
	}
	return min(frame, last)
}

// Poses is a [Motion] made of one pose for each whole frame, blended in between.
type Poses []Pose

// NumJoints returns the length of the poses.
func (p Poses) NumJoints() int {
	if len(p) == 0 {
		return 0
	}
	return len(p[0])
}

// Sample implements [Motion].
func (p Poses) Sample(frame float64, rest, out Pose) {
	done := 0
	if len(p) > 0 {
		whole, share := math.Modf(clamp(frame, float64(len(p)-1)))
		done = copy(out, p[int(whole)])
		for j := 0; share > 0 && j < done; j++ {
			out[j] = out[j].Blend(p[int(whole)+1][j], share)
		}
	}
	for j := done; j < len(out); j++ {
		out[j] = rest.At(j)
	}
}

// Bake samples every whole frame from 0 to [Clip.Last]. It fails as
// [Clip.Validate] does.
func (c *Clip) Bake() (Poses, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	poses := newPoses(c.Last()+1, len(c.NewPose()))
	for frame, pose := range poses {
		c.Sample(float64(frame), pose)
	}
	return poses, nil
}

func newPoses(frames, joints int) Poses {
	poses, all := make(Poses, frames), make(Pose, frames*joints)
	for frame := range poses {
		poses[frame] = all[frame*joints : (frame+1)*joints : (frame+1)*joints]
	}
	return poses
}
