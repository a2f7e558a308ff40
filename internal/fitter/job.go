// Package fitter finds, for the writers of all skeletal formats, how far each
// stored number may be off so that no vertex of the posed model strays further
// than a tolerance.
//
// A shoulder's error shows at the finger, and adds to the elbow's:
//
//	shoulder ---- elbow ---- hand :: vertices
//	|<--------------- lever --------------->|
//
// So joints are written from the root down. Each finds how far the points below
// it are already off, takes a share of what is left, and divides that by its
// levers to get a slack for each channel and frame. The format's [Coder] stores
// the channels within that slack and says what the game will read back. If the
// points then stray too far, the slack is cut on those frames. Last, the whole
// result is played by the format's own sampler and measured on every vertex; if
// it misses, another pass has children make up for their parents' rounding.
package fitter

import (
	"cmp"
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

// Format is what fitting must know of a file format.
type Format struct {
	Name   string // as messages use it, such as "a BCK"
	FPS    float64
	Closed bool
	// Frames and Joints are the most that the format holds, and Range is the
	// largest scale or translation.
	Frames, Joints int
	Range          float64
	// LeastScale is set if the format undoes a parent's scale with a stored
	// inverse. It is the smallest scale that has one.
	LeastScale float64
	// Compose sets m to the matrix that the game makes of Euler angles. It is nil
	// if the format stores matrices.
	Compose func(m *anim.Mat3, angles anim.Vec3)
	// Events is set if the format's writer deals with events.
	Events bool
}

// Job is one clip on its way into one format.
type Job struct {
	// Clip is the source at the rate of the file.
	Clip *anim.Clip
	// Problems go into the report.
	Problems problem.List

	format    Format
	tolerance float64 // a share of size
	size      float64
	skeleton  *anim.Skeleton
	order     []int
	poses     anim.Poses // the source, free of what no format can say
	leaky     bool       // whether poses differ from the source in scale
	body      body
	reaches   [][]reach     // by joint and frame
	angles    [][]anim.Vec3 // by joint and frame, once asked for
}

// New samples clip at the file's rate, and refuses it if it is past a limit of
// the format or holds a value that is not a number.
func New(clip *anim.Clip, format Format, opts fit.Options) (*Job, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	job := &Job{format: format, tolerance: cmp.Or(opts.Tolerance, fit.DefaultTolerance)}
	if err := job.resample(clip, cmp.Or(opts.FPS, format.FPS)); err != nil {
		return nil, err
	}
	for _, step := range []func() error{job.findSkeleton, job.bake, job.findBody} {
		if err := step(); err != nil {
			return nil, fmt.Errorf("clip %q: %w", clip.Name, err)
		}
	}
	job.findReaches()
	job.noteDropped(clip)
	return job, nil
}

func (job *Job) resample(clip *anim.Clip, fps float64) error {
	if err := clip.Validate(); err != nil {
		return err
	}
	if clip.Model != nil {
		if _, err := clip.Model.Skeleton.Order(); err != nil {
			return fmt.Errorf("clip %q: %w", clip.Name, err)
		}
	}
	resampled, err := clip.Resample(fps, job.format.Closed)
	if err != nil {
		return err
	}
	own := *resampled
	if !own.Closed {
		own.Frames = max(own.Frames, 1)
	}
	if own.Frames > job.format.Frames {
		return fmt.Errorf("clip %q has %d frames at %v a second, and %s holds at most %d; cut it into parts or lower the frame rate",
			clip.Name, own.Frames, fps, job.format.Name, job.format.Frames)
	}
	job.Clip = &own
	return nil
}

// findSkeleton takes the joints of a clip without a model for so many roots.
func (job *Job) findSkeleton() (err error) {
	if model := job.Clip.Model; model != nil {
		job.skeleton = &model.Skeleton
	} else {
		job.skeleton = &anim.Skeleton{}
		for range job.Clip.NumJoints() {
			job.skeleton.Joints = append(job.skeleton.Joints, anim.Joint{Parent: -1, InverseBind: anim.Identity()})
			job.skeleton.Rest = append(job.skeleton.Rest, anim.Neutral())
		}
	}
	switch n := job.NumJoints(); {
	case n == 0:
		return fmt.Errorf("there are no joints to move, and %s holds nothing else", job.format.Name)
	case n > job.format.Joints:
		return fmt.Errorf("there are %d joints, and %s holds at most %d; use a model with fewer", n, job.format.Name, job.format.Joints)
	case n*(job.Clip.Last()+1) > limit.FitJointFrames:
		return fmt.Errorf("there are %d frames of %d joints, and the limit for fitting is %d frames times joints; cut the clip into parts",
			job.Clip.Last()+1, n, limit.FitJointFrames)
	}
	job.order, err = job.skeleton.Order()
	return err
}

func (job *Job) noteDropped(source *anim.Clip) {
	name, format := source.Name, job.format.Name
	if n := source.NumJoints(); n > job.NumJoints() {
		job.Problems.Warnf("clip %q has %d joints and the model only %d; the rest are dropped", name, n, job.NumJoints())
	}
	if len(source.Shapes) > 0 {
		job.Problems.Warnf("clip %q: %s moves only joints, so the motion of morph targets is dropped", name, format)
	}
	if n := len(source.Events); n > 0 && !job.format.Events {
		job.Problems.Warnf("clip %q: %s has no events, so the clip's %d are dropped", name, format, n)
	}
}

// KeepLoop takes the loop mode that the file will have, and notes the loss of another.
func (job *Job) KeepLoop(kept anim.Loop) {
	if loop := job.Clip.Loop; loop != anim.Once && loop != kept {
		job.Problems.Warnf("clip %q: the loop mode %q is dropped; the game's code decides how %s plays", job.Clip.Name, loop, job.format.Name)
	}
}

// NumJoints returns the number of joints to write.
func (job *Job) NumJoints() int { return len(job.skeleton.Joints) }

// Tolerance returns the share of the model's size that a vertex may be off by.
func (job *Job) Tolerance() float64 { return job.tolerance }

func (job *Job) jointName(joint int) string {
	if name := job.skeleton.Joints[joint].Name; name != "" {
		return fmt.Sprintf("joint %d (%q)", joint, name)
	}
	return fmt.Sprintf("joint %d", joint)
}

// Coder stores channels in one format. A channel may be stored several times,
// and the last time counts.
type Coder[M anim.Motion] interface {
	channelCoder
	// Motion returns what is stored, as a value that later calls leave alone.
	Motion() M
}

type channelCoder interface {
	// Store keeps to c.Slack as far as rounding allows, and fills c.Got.
	Store(c *Channel)
}

// MatrixCoder is what a [Coder] is too if it stores rotations as matrices. It
// then gets no channels of angles.
type MatrixCoder interface {
	// StoreRotation keeps to r.Slack as far as rounding allows, and fills r.Got.
	StoreRotation(r *Rotation)
}

// Run writes the clip with coder. Where the tolerance cannot be met, it returns
// the closest result, and the report has a problem that says so.
func Run[M anim.Motion](job *Job, coder Coder[M]) (M, fit.Report) {
	var best M
	var report fit.Report
	s := newSolver(job, coder)
	for i, pass := range passes {
		s.run(pass)
		motion := coder.Motion()
		// A later pass makes a larger file, so it has to be clearly better.
		if r := job.measure(motion); i == 0 || r.Share <= job.tolerance || r.Share < 0.95*report.Share {
			best, report = motion, r
		}
		if report.Share <= job.tolerance {
			break
		}
	}
	report.Problems = append(report.Problems, job.Problems...)
	if report.Share > job.tolerance {
		report.Problems = append(report.Problems, job.miss(report))
	}
	return best, report
}

func (job *Job) miss(r fit.Report) anim.Problem {
	return anim.Problem{Message: fmt.Sprintf(
		"clip %q: %s cannot hold the motion within %.3g%% of the model's size; at frame %d, %s is off by %.3g%% (%.3g units)",
		job.Clip.Name, job.format.Name, 100*r.Tolerance, r.Frame, job.jointName(r.Joint), 100*r.Share, r.Distance)}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
