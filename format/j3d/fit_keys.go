package j3d

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/fitter"
	"github.com/animkit/animkit/internal/spline"
)

// NewBCK writes a clip with few keys, for the joints of clip.Model or, without
// one, for the clip's own. Events named "sound" become its sounds. base, the
// file being replaced, may be nil; it gives the headers' spare bytes.
//
// A clip that is past a limit of the format is refused.
func NewBCK(clip *anim.Clip, base *BCK, opts fit.Options) (*BCK, fit.Report, error) {
	job, err := fitter.New(clip, fitFormat("a BCK", true, true), opts)
	if err != nil {
		return nil, fit.Report{}, err
	}
	sounds, problems := eventSounds(job.Clip.Events, job.Clip.Frames)
	job.Problems = append(job.Problems, problems...)
	coder := &keyCoder{file: BCK{
		Loop: job.Clip.Loop, Frames: job.Clip.Frames, Shift: chooseShift(job),
		Joints: make([]KeyedJoint, job.NumJoints()), Sounds: sounds,
	}, floats: map[uint64]Track[float32]{}, angles: map[uint64]Track[int16]{}}
	if base != nil {
		coder.file.layout = base.layout.carriedOver()
	}
	file, report := fitter.Run(job, coder)
	if err := checkTables(file, clip.Name); err != nil {
		return nil, fit.Report{}, err
	}
	return file, report, nil
}

// chooseShift returns the smallest shift at which every angle's range fits. It
// stops short of one whose steps would use up the tolerance; see turnKeys.
func chooseShift(job *fitter.Job) (shift uint8) {
	coarsest := uint8(min(max(math.Log2(job.Tolerance()/2/radiansPerStep), 1), 8))
	for j := range job.NumJoints() {
		low, high := anim.Bounds(job.Angles(j))
		for axis := range 3 {
			for shift < coarsest && high[axis]-low[axis] > radiansPerStep {
				unit := math.Ldexp(radiansPerStep, int(shift))
				if _, ok := centre(low[axis]/unit, high[axis]/unit, shift); ok {
					break
				}
				shift++
			}
		}
	}
	return shift
}

// centre returns the whole turns that bring a range of stored angles nearest to
// 0, and whether it then fits in 16 bits.
func centre(low, high float64, shift uint8) (offset float64, fits bool) {
	turn := float64(int(1) << 16 >> shift)
	offset = -turn * math.Floor(((low+high)/2+0.5)/turn+0.5)
	return offset, low+offset >= math.MinInt16-0.5 && high+offset < math.MaxInt16+0.5
}

type keyCoder struct {
	file                BCK
	curves              spline.Fitter
	values, slack, sway []float64 // in stored angles
	// Tracks by a hash of what they follow. Joints that move alike have slacks
	// of their own, and would not get equal tracks, which the file stores once.
	floats map[uint64]Track[float32]
	angles map[uint64]Track[int16]
}

// hashValues gives values that are equal but for noise one hash, as a rule.
func hashValues(values []float64, coarse func(float64) uint32) (hash uint64) {
	for _, v := range values {
		hash = (hash + uint64(coarse(v)) + 1) * 0x9E3779B97F4A7C15
	}
	return hash
}

func (k *keyCoder) Motion() *BCK {
	file := k.file
	file.Joints = slices.Clone(file.Joints)
	return &file
}

func (k *keyCoder) Store(c *fitter.Channel) {
	switch joint := &k.file.Joints[c.Joint]; c.Part {
	case fitter.Scale:
		joint.Scale[c.Axis] = k.storeFloats(c)
	case fitter.Angle:
		joint.Rotation[c.Axis] = k.storeAngles(c)
	default:
		joint.Translation[c.Axis] = k.storeFloats(c)
	}
}

func (k *keyCoder) storeFloats(c *fitter.Channel) Track[float32] {
	if value, ok := c.Constant(roundFloat); ok {
		return Track[float32]{{Value: float32(value)}}
	}
	hash := hashValues(c.Want, func(v float64) uint32 { return (math.Float32bits(float32(v)) + 1<<11) >> 12 })
	track := k.floats[hash]
	if track == nil || !playFloats(c, track) {
		track = appendKeys[float32](nil, k.curves.Fit(spline.Track{Values: c.Want, Slack: c.Slack}), 0)
		playFloats(c, track)
		k.floats[hash] = track
	}
	return slices.Clone(track)
}

// playFloats fills c.Got, and reports whether that keeps to the slack.
func playFloats(c *fitter.Channel, track Track[float32]) bool {
	follows := true
	for f := range c.Got {
		c.Got[f] = curveAt(track, float32(f), 0)
		follows = follows && c.Follows(f, c.Got[f], 0)
	}
	return follows
}

func appendKeys[T float32 | int16](track Track[T], keys []spline.Key, start int) Track[T] {
	track = slices.Grow(track, len(keys))
	for _, key := range keys {
		track = append(track, Key[T]{T(start + key.Frame), T(key.Value), T(key.In), T(key.Out)})
	}
	return track
}

func (k *keyCoder) storeAngles(c *fitter.Channel) Track[int16] {
	unit := math.Ldexp(radiansPerStep, int(k.file.Shift))
	if value, ok := c.Constant(func(v float64) float64 { return math.Floor(v/unit+0.5) * unit }); ok {
		return Track[int16]{{Value: toSteps(value) >> k.file.Shift}}
	}
	hash := hashValues(c.Want, func(v float64) uint32 { return uint32(toSteps(v)) })
	track := k.angles[hash]
	if track != nil && k.playAngles(c, track) {
		return slices.Clone(track)
	}
	k.values, k.slack, k.sway = k.values[:0], k.slack[:0], k.sway[:0]
	for f, want := range c.Want {
		k.values, k.sway = append(k.values, want/unit), append(k.sway, c.Sway[f]/unit)
		// Truncation alone can cost most of a step between keys.
		k.slack = append(k.slack, max(c.Slack[f]/unit, 0.75))
	}
	track = k.turnKeys()
	k.playAngles(c, track)
	k.angles[hash] = track
	return track
}

// playAngles fills c.Got, and reports whether that keeps to the slack.
func (k *keyCoder) playAngles(c *fitter.Channel, track Track[int16]) bool {
	follows := true
	for f, want := range c.Want {
		steps := math.Floor(want/radiansPerStep + 0.5)
		off := int16(angleCurveAt(track, float32(f))<<k.file.Shift) - int16(int64(steps))
		c.Got[f] = (steps + float64(off)) * radiansPerStep
		follows = follows && c.Follows(f, c.Got[f], 0)
	}
	return follows
}

// turnKeys fits k.values. A joint that spins further than 16 bits reach is
// fitted in pieces. Where two meet, two keys on one frame jump back by whole
// turns, which does not show.
func (k *keyCoder) turnKeys() (track Track[int16]) {
	last := len(k.values) - 1
	for start := 0; start < last; {
		end, offset := k.piece(start)
		values, joint := k.values[start:end+1], k.values[end]
		for i := range values {
			values[i] += offset
		}
		track = appendKeys(track, k.curves.Fit(spline.Track{
			Values: values, Slack: k.slack[start : end+1], Sway: k.sway[start:], Integer: true, KeepEnds: start > 0 || end < last,
		}), start)
		start, k.values[end] = end, joint
	}
	return track
}

// piece returns the last frame of the longest run from start that fits, and
// what to add to its values.
func (k *keyCoder) piece(start int) (end int, offset float64) {
	low, high := slices.Min(k.values[start:start+2]), slices.Max(k.values[start:start+2])
	for end = start + 1; end+1 < len(k.values); end++ {
		if v := k.values[end+1]; v < low || v > high {
			// At shift 0 no two pieces can meet, and chooseShift has seen to it
			// that only a correction can go past the range, and barely.
			if _, ok := centre(min(low, v), max(high, v), k.file.Shift); !ok && k.file.Shift > 0 {
				break
			}
			low, high = min(low, v), max(high, v)
		}
	}
	offset, _ = centre(low, high, k.file.Shift)
	return end, offset
}
