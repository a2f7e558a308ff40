package j3d

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/fitter"
	"github.com/animkit/animkit/internal/limit"
)

// radiansPerStep is the unit of stored angles.
const radiansPerStep = math.Pi / 32768

func fitFormat(name string, closed, events bool) fitter.Format {
	return fitter.Format{
		Name: name, FPS: AnyGame.FPS(), Closed: closed, Frames: maxFrames, Joints: limit.Joints, Events: events,
		// Tangents can be several times the largest value, and must be floats too.
		Range: 1e30,
		Compose: func(m *anim.Mat3, angles anim.Vec3) {
			setRotation(m, toSteps(angles[0]), toSteps(angles[1]), toSteps(angles[2]))
		},
	}
}

// toSteps drops whole turns.
func toSteps(radians float64) int16 { return int16(int64(math.Floor(radians/radiansPerStep + 0.5))) }

// roundFloat also turns -0 into 0, so that the two share a place in the table.
func roundFloat(v float64) float64 { return float64(float32(v)) + 0 }

// checkTables refuses a new clip that does not fit its file.
func checkTables(c clipFile, name string) error {
	b := c.body(nil)
	err := b.checkLimits()
	var bytes [len(parts)]int
	for i := range b.runs {
		bytes[partOf(i)] += len(b.runs[i].data)
	}
	for part, n := range bytes {
		// Only packing tells how much of that is shared.
		if err == nil && n > maxTable*parts[part].width {
			_, err = b.pack()
			break
		}
	}
	if err != nil {
		return fmt.Errorf("clip %q: %w", name, err)
	}
	return nil
}

// NewBCA writes a clip with one value a frame, for the joints of clip.Model or,
// without one, for the clip's own. Tracks that stay within the tolerance become
// constants. base, the file being replaced, may be nil; it gives the header's
// spare bytes, and says whether tracks end with a value for the closing frame.
//
// A clip that is past a limit of the format is refused.
func NewBCA(clip *anim.Clip, base *BCA, opts fit.Options) (*BCA, fit.Report, error) {
	closed, coder := clip.Closed, new(sampleCoder)
	if base != nil {
		coder.file.layout = base.layout.carriedOver()
		// A base of constants does not tell.
		if base.longest() > 1 {
			closed = base.Clip(AnyGame).Closed
		}
	}
	job, err := fitter.New(clip, fitFormat("a J3D BCA", closed, false), opts)
	if err != nil {
		return nil, fit.Report{}, err
	}
	coder.file.Loop, coder.file.Frames = job.Clip.Loop, job.Clip.Frames
	coder.file.Joints = make([]SampledJoint, job.NumJoints())
	file, report := fitter.Run(job, coder)
	if err := checkTables(file, clip.Name); err != nil {
		return nil, fit.Report{}, err
	}
	return file, report, nil
}

type sampleCoder struct{ file BCA }

func (s *sampleCoder) Motion() *BCA {
	file := s.file
	file.Joints = slices.Clone(file.Joints)
	return &file
}

func (s *sampleCoder) Store(c *fitter.Channel) {
	switch joint := &s.file.Joints[c.Joint]; c.Part {
	case fitter.Scale:
		joint.Scale[c.Axis] = storeSamples(c, roundFloat, toFloat)
	case fitter.Angle:
		round := func(v float64) float64 { return math.Floor(v/radiansPerStep+0.5) * radiansPerStep }
		joint.Rotation[c.Axis] = storeSamples(c, round, toSteps)
	default:
		joint.Translation[c.Axis] = storeSamples(c, roundFloat, toFloat)
	}
}

func toFloat(v float64) float32 { return float32(v) }

func storeSamples[T float32 | int16](c *fitter.Channel, round func(float64) float64, store func(float64) T) []T {
	if value, ok := c.Constant(round); ok {
		return []T{store(value)}
	}
	values := make([]T, len(c.Want))
	for f, want := range c.Want {
		c.Got[f] = round(want)
		values[f] = store(c.Got[f])
	}
	return values
}
