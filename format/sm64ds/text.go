package sm64ds

import (
	"bytes"
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

func init() { text.Register("sm64ds-bca", writeBCA, readBCA) }

var forms = [3]dsclip.Form[int32]{
	partScale:       dsclip.Numbers(one, math.MinInt32, math.MaxInt32),
	partRotation:    angleForm(),
	partTranslation: dsclip.Numbers(one, math.MinInt32, math.MaxInt32),
}

// angleForm blends keys that a person set far apart as they are written, so
// that 0 to 360 is a whole turn, and a thinned curve's neighbours as the game does.
func angleForm() dsclip.Form[int32] {
	form := dsclip.Numbers(fullTurn/360.0, math.MinInt16, math.MaxInt16)
	straight := form.Blend
	form.Blend = func(a, b int32, w float64, near bool) int32 {
		if near {
			from, to := shortWay(int64(a), int64(b))
			a, b = int32(from), int32(to)
		}
		return int32(int16(straight(a, b, w, near)))
	}
	return form
}

func writeBCA(a *BCA, w *text.Writer) {
	w.Key("frames").Int(a.Frames)
	w.Key("loop").String(a.Clip().Loop.String())
	w.Key("joints").List(func() {
		for j := range a.Joints {
			w.Map(func() { a.writeJoint(w, j) })
		}
	})
	if recorded := a.redraw(); recorded != nil {
		if packed, _ := a.pack(); !bytes.Equal(packed, recorded) {
			a.layout.Write(w)
		}
	}
}

func (a *BCA) writeJoint(w *text.Writer, j int) {
	w.Key("joint").Int(j)
	for part, name := range partNames {
		var curves [3]dsclip.Curve[int32]
		for axis, c := range a.Joints[j].part(part) {
			curves[axis] = dsclip.Curve[int32]{Step: c.Step, Samples: c.stored(part)}
		}
		forms[part].WriteAxes(w.Key(name), curves, a.Frames)
	}
}

func readBCA(n *text.Node) *BCA {
	frames, list := n.Field("frames"), n.Field("joints")
	a := &BCA{Frames: frames.Int(0, maxFrames)}
	if loop := n.Optional("loop"); loop != nil {
		a.Loop = loop.Choice(anim.Once.String(), anim.Repeat.String()) == 1
	}
	r, items := &dsclip.Reader{Frames: a.Frames}, dsclip.Joints(list, limit.Joints)
	a.Joints = make([]Joint, len(items))
	for j, item := range items {
		for part, name := range partNames {
			for axis, c := range forms[part].ReadAxes(r, item.Optional(name), neutral[part]) {
				a.Joints[j].part(part)[axis] = Curve{c.Step, c.Samples}
			}
		}
	}
	a.layout = r.ReadLayout(n)
	if a.Frames == 0 && len(a.Joints) > 0 && a.redraw() == nil {
		frames.Failf("a clip needs at least one frame")
	}
	return a
}
