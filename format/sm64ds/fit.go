package sm64ds

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/fitter"
	"github.com/animkit/animkit/internal/limit"
)

const radiansPerStep = 2 * math.Pi / fullTurn

var fitFormat = fitter.Format{
	Name: "a Super Mario 64 DS BCA", FPS: FPS, Frames: maxFrames, Joints: min(maxJoints, limit.Joints), Range: math.MaxInt32 / one,
	Compose: func(m *anim.Mat3, angles anim.Vec3) {
		setRotation(m, toAngle(angles[0]), toAngle(angles[1]), toAngle(angles[2]))
	},
}

// NewBCA writes a clip for the bones of clip.Model or, without one, for the
// clip's own. Curves become constants or keep every second frame where the
// tolerance allows. base, the file being replaced, may be nil; where two
// sets of angles give one rotation, the new clip takes the set nearer to its.
//
// A clip that is past a limit of the format is refused.
func NewBCA(clip *anim.Clip, base *BCA, opts fit.Options) (*BCA, fit.Report, error) {
	job, err := fitter.New(clip, fitFormat, opts)
	if err != nil {
		return nil, fit.Report{}, err
	}
	coder := &curveCoder{
		file:  BCA{Frames: job.Clip.Frames, Loop: job.Clip.Loop == anim.Repeat, Joints: make([]Joint, job.NumJoints())},
		steps: []int{2, 1},
	}
	if opts.QuarterRate {
		coder.steps = []int{4, 2, 1}
	}
	for f := range coder.file.Frames {
		coder.moments = append(coder.moments, coder.file.moment(float64(f)))
	}
	for j := range job.NumJoints() {
		chooseAngles(job.Angles(j), base, j)
	}
	job.KeepLoop(coder.file.Clip().Loop)
	file, report := fitter.Run(job, coder)
	if _, err := file.pack(); err != nil {
		return nil, fit.Report{}, fmt.Errorf("clip %q: %w", clip.Name, err)
	}
	return file, report, nil
}

// chooseAngles may change (x, y, z) to (x+180°, 180°-y, z+180°) throughout. The
// game rounds midpoints down, so motion that was once stored at half rate fits
// that rate again only in the form that it had.
func chooseAngles(angles []anim.Vec3, base *BCA, joint int) {
	other := func(a anim.Vec3) anim.Vec3 { return anim.Vec3{a[0] + math.Pi, math.Pi - a[1], a[2] + math.Pi} }
	up, down := 0, 0
	for f := 1; f+1 < len(angles); f += 2 {
		switch wrapAngle(int64(2*toAngle(angles[f][1]) - toAngle(angles[f-1][1]) - toAngle(angles[f+1][1]))) {
		case 1:
			up++
		case -1:
			down++
		}
	}
	change := up > 4*down+1
	if base != nil && joint < len(base.Joints) {
		var first moment
		distance := func(a anim.Vec3) (sum float64) {
			for axis, angle := range a {
				sum += math.Abs(float64(wrapAngle(int64(toAngle(angle)) - int64(base.Joints[joint].Rotation[axis].value(&first, partRotation)))))
			}
			return sum
		}
		change = distance(other(angles[0])) < distance(angles[0])
	}
	for f := 0; change && f < len(angles); f++ {
		angles[f] = other(angles[f])
	}
}

// toAngle returns a stored angle from -2048 to 2047.
func toAngle(radians float64) int32 {
	return wrapAngle(int64(math.Floor(radians/radiansPerStep + 0.5)))
}

func wrapAngle(angle int64) int32 { return int32((angle+fullTurn/2)&(fullTurn-1)) - fullTurn/2 }

type curveCoder struct {
	file    BCA
	steps   []int // to try, in order
	moments []moment
	samples []int32
}

func (k *curveCoder) Motion() *BCA {
	file := k.file
	file.Joints = slices.Clone(file.Joints)
	return &file
}

func (k *curveCoder) Store(c *fitter.Channel) {
	part, unit, store := int(c.Part), 1.0/one, func(v float64) int32 { return int32(math.Floor(v*one + 0.5)) }
	if c.Part == fitter.Angle {
		unit, store = radiansPerStep, toAngle
	}
	curve := &k.file.Joints[c.Joint].part(part)[c.Axis]
	if value, ok := c.Constant(func(v float64) float64 { return math.Floor(v/unit+0.5) * unit }); ok {
		*curve = Curve{Samples: []int32{store(value)}}
		return
	}
	k.samples = k.samples[:0]
	for _, want := range c.Want {
		k.samples = append(k.samples, store(want))
	}
	for _, step := range k.steps {
		*curve = Curve{Step: step, Samples: fitter.Thin(k.samples, step)}
		if (step == 1 || len(curve.Samples) < len(k.samples)) && k.follows(c, curve, unit) {
			return
		}
	}
}

// follows plays curve into c.Got for as long as it keeps to the slack.
func (k *curveCoder) follows(c *fitter.Channel, curve *Curve, unit float64) bool {
	for f, want := range c.Want {
		off := int64(curve.moving(&k.moments[f], int(c.Part))) - int64(k.samples[f])
		if c.Part == fitter.Angle {
			off = int64(wrapAngle(off))
		}
		if c.Got[f] = (math.Floor(want/unit+0.5) + float64(off)) * unit; off != 0 && !c.Follows(f, c.Got[f], unit) {
			return false
		}
	}
	return true
}
