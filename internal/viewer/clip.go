package viewer

import (
	"errors"
	"fmt"
	"math"
	"net/url"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

const (
	// finestRate is the most samples in one frame: smooth at a tenth of the speed.
	finestRate = 16
	// sampleBudget is the joints times samples past which the rate is lowered.
	sampleBudget = 1 << 17
)

type clipView struct {
	Name   string  `json:"name"`
	Frames int     `json:"frames"`
	FPS    float64 `json:"fps"`
	Loop   string  `json:"loop"`
	Joints int     `json:"joints"`
	// Length is that of the timeline, and Last the last frame that can be stepped to.
	Length  int  `json:"length"`
	Last    int  `json:"last"`
	Stepped bool `json:"stepped"`
	// Playback has the frame to show at finestRate times in each frame of play.
	// After them the clip starts again if it repeats, and else stays on the last.
	Playback     span `json:"playback"`
	PlaybackRate int  `json:"playbackRate"`
	Repeats      bool `json:"repeats"`
	// Poses has the joints' world matrices at PoseRate times in each frame.
	Poses    span        `json:"poses"`
	PoseRate int         `json:"poseRate"`
	Shapes   []shapeView `json:"shapes,omitempty"`
	Events   []eventView `json:"events"`
}

type shapeView struct {
	Weights [][3]float64 `json:"weights,omitempty"` // mesh, target, amount
	Shown   []int        `json:"shown,omitzero"`
}

type eventView struct {
	Name string `json:"name"`
	Hold bool   `json:"hold"`
	// Start and End are -1 for the end of the clip.
	Start   float64  `json:"start"`
	End     float64  `json:"end"`
	Details []string `json:"details,omitempty"`
}

// lengthOf makes room for the events of a clip that has nothing else.
func lengthOf(c *anim.Clip) int {
	length := float64(c.Frames)
	for _, e := range c.Events {
		if c.Motion == nil && len(c.Shapes) == 0 {
			length = max(length, finite(e.Start), finite(e.End))
		}
	}
	return int(math.Ceil(min(length, limit.Frames)))
}

func finite(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}
	return v
}

func newClipView(shared *anim.Clip, p *packet) (*clipView, error) {
	if err := shared.Validate(); err != nil {
		return nil, err
	}
	c := *shared
	c.Frames = lengthOf(shared)
	view := &clipView{
		Name: c.Name, Frames: shared.Frames, FPS: c.FPS, Loop: c.Loop.String(), Joints: c.NumJoints(),
		Length: c.Frames, Last: c.Last(), Stepped: c.Stepped, PlaybackRate: finestRate, Events: newEventViews(&c),
	}
	if c.Motion == nil && len(c.Shapes) == 0 {
		view.Last = c.Frames
	}
	view.Playback, view.Repeats = playback(&c, p)
	for _, shape := range c.Shapes {
		s := shapeView{Shown: shape.Shown}
		for _, w := range shape.Weights {
			s.Weights = append(s.Weights, [3]float64{float64(w.Mesh), float64(w.Target), finite(w.Amount)})
		}
		view.Shapes = append(view.Shapes, s)
	}
	if c.Model == nil || c.Motion == nil {
		return view, nil
	}
	rig, err := anim.NewRig(&c.Model.Skeleton)
	if err != nil {
		return nil, err
	}
	pose := c.NewPose()
	view.PoseRate = sampleRate(&c, len(pose))
	view.Poses = p.array(func() {
		for i := range c.Frames*view.PoseRate + 1 {
			c.Sample(float64(i)/float64(view.PoseRate), pose)
			for _, world := range rig.World(pose) {
				p.matrix(&world)
			}
		}
	})
	return view, nil
}

// sampleRate returns how many samples of each frame to send, for width values in each.
func sampleRate(c *anim.Clip, width int) int {
	if c.Stepped {
		return 1
	}
	return min(max(sampleBudget/max(c.Frames*width, 1), 1), finestRate)
}

// playback tabulates Clip.FrameAt over one whole pass.
func playback(c *anim.Clip, p *packet) (frames span, repeats bool) {
	pass := c.Frames
	switch {
	case c.Loop == anim.MirrorRepeat && c.Rebound:
		pass = 2 * max(c.Frames-1, 0)
	case c.Loop == anim.MirrorRepeat || c.Loop == anim.Mirror:
		pass = 2 * c.Frames
	}
	repeats = pass > 0 && (c.Loop == anim.Repeat || c.Loop == anim.MirrorRepeat)
	count := pass * finestRate
	if !repeats {
		count += 2 // the end itself, and where the clip comes to rest after it
	}
	return p.array(func() {
		for i := range count {
			p.F32(float32(min(c.FrameAt(float64(i)/finestRate), float64(c.Frames))))
		}
	}), repeats
}

func newEventViews(c *anim.Clip) []eventView {
	views := make([]eventView, len(c.Events))
	for i, e := range c.Events {
		view := eventView{Name: e.Name, Hold: e.Hold, Start: finite(e.Start), End: finite(e.End)}
		for _, param := range e.Params {
			view.Details = append(view.Details, param.String())
		}
		if e.ID != 0 {
			view.Details = append(view.Details, fmt.Sprintf("id=%#x", e.ID))
		}
		switch e.Direction {
		case anim.Forward:
			view.Details = append(view.Details, "forward only")
		case anim.Backward:
			view.Details = append(view.Details, "backward only")
		}
		views[i] = view
	}
	return views
}

type curvesView struct {
	Rate   int         `json:"rate"` // values in each frame
	Curves []curveView `json:"curves"`
}

type curveView struct {
	Name   string `json:"name"`
	Values span   `json:"values"`
	Keys   span   `json:"keys"` // pairs of a frame and a value
}

func serveCurves(u *subject, query url.Values, p *packet) (any, error) {
	c := u.loadedClip
	if c == nil {
		return nil, errors.New("only a clip has curves")
	}
	curves, err := c.Curves(number(query, "joint", 0))
	if err != nil {
		return nil, err
	}
	view := curvesView{Rate: sampleRate(c, len(curves))}
	for _, curve := range curves {
		values := p.array(func() {
			for i := range c.Frames*view.Rate + 1 {
				p.F32(float32(curve.At(float64(i) / float64(view.Rate))))
			}
		})
		keys := p.array(func() {
			for _, frame := range curve.Keys {
				p.F32(float32(frame), float32(curve.At(frame)))
			}
		})
		view.Curves = append(view.Curves, curveView{curve.Name, values, keys})
	}
	return view, nil
}
