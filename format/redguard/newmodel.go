package redguard

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/problem"
)

// NewModel writes a clip as frames: frame i is the clip's model, in metres, as
// its morph targets and joints pose it at i/12 seconds. A repeating clip gets
// no closing frame, since the game goes from the last to the first.
//
// With a base, only the motion is taken. The faces, materials and order of
// vertices are base's, and the clip's mesh must have the shape of base's frame
// 0, though its vertices may be split, merged or in another order.
//
// Without one the result is a new model of version 4.0. A material that is
// named as [Model.Scene] names it keeps its image or colour. Any other becomes
// solid colours, which are right in the game only with [Palette.NewModel].
func NewModel(clip *anim.Clip, base *Model, opts fit.Options) (*Model, fit.Report, error) {
	return (*Palette)(nil).NewModel(clip, base, opts)
}

// NewModel is the function [NewModel], with solid colours chosen from p.
func (p *Palette) NewModel(clip *anim.Clip, base *Model, opts fit.Options) (*Model, fit.Report, error) {
	if err := opts.Validate(); err != nil {
		return nil, fit.Report{}, err
	}
	sampled, err := resample(clip, cmp.Or(opts.FPS, FPS))
	if err != nil {
		return nil, fit.Report{}, err
	}
	c := &capture{tolerance: cmp.Or(opts.Tolerance, fit.DefaultTolerance)}
	m, err := c.write(sampled, base, p)
	if err != nil {
		return nil, fit.Report{}, fmt.Errorf("clip %q: %w", clip.Name, err)
	}
	return m, c.report(clip, m), nil
}

func (c *capture) write(clip *anim.Clip, base *Model, palette *Palette) (m *Model, err error) {
	if err := c.record(clip); err != nil {
		return nil, err
	}
	if base != nil {
		m, err = c.onto(base)
	} else {
		m, err = c.fresh(palette)
	}
	if err == nil {
		err = m.validate()
	}
	if err != nil {
		return nil, err
	}
	coding, _ := m.chooseCoding()
	m.FrameType = coding.frameType
	return m, nil
}

func (c *capture) report(clip *anim.Clip, m *Model) fit.Report {
	r := fit.Report{Distance: c.worst / UnitsPerMetre, Share: c.worst / c.size, Tolerance: c.tolerance, Frame: c.worstFrame, Joint: -1}
	if r.Share > r.Tolerance {
		c.problems.Warnf("in frame %d a vertex is off by %.2g%% of the model's size, which is more than the tolerance of %.2g%%",
			r.Frame, 100*r.Share, 100*r.Tolerance)
	}
	if len(m.Frames) > maxListedFrames {
		c.problems.Warnf("it has %d frames, but a level can list at most %d of one file; cut it into parts", len(m.Frames), maxListedFrames)
	}
	if len(clip.Events) > 0 {
		c.problems.Warnf("its events are dropped: a 3DC has none, and sounds belong in the level's RGM file")
	}
	var named problem.List
	for _, p := range c.problems {
		named.Warnf("clip %q: %s", clip.Name, p.Message)
	}
	r.Problems = named
	return r
}

// resample returns the clip at the game's rate, with no closing pose.
func resample(clip *anim.Clip, fps float64) (*anim.Clip, error) {
	source := *clip
	if n := len(clip.Shapes); clip.Stepped && clip.Closed && clip.Motion == nil && n > 1 && n == clip.Frames+1 {
		// A closing pose that repeats the last one only gives that its time.
		last, closing := clip.Shapes[n-2], clip.Shapes[n-1]
		source.Closed = !slices.Equal(last.Weights, closing.Weights) || !slices.Equal(last.Shown, closing.Shown)
	}
	out, err := source.Resample(fps, false)
	if err != nil || clip.Stepped || clip.FPS == fps {
		return out, err
	}
	for frame := range out.Shapes {
		whole, share := math.Modf(float64(frame) * clip.FPS / fps)
		out.Shapes[frame] = blendShapes(clip.ShapeAt(whole), clip.ShapeAt(whole+1), share)
	}
	return out, nil
}

func blendShapes(a, b anim.Shape, share float64) anim.Shape {
	out := anim.Shape{Shown: a.Shown, Weights: slices.Concat(a.Weights, b.Weights)}
	if share > 1-1e-6 {
		out.Shown = b.Shown
	}
	for i := range out.Weights {
		if i < len(a.Weights) {
			out.Weights[i].Amount *= 1 - share
		} else {
			out.Weights[i].Amount *= share
		}
	}
	return out
}
