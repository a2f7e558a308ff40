package nitro

import (
	"bytes"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/text"
)

func init() { text.Register("nsbca", writeNSBCA, readNSBCA) }

// The words for a part that has no curves.
const (
	wordIdentity = "identity"
	wordRest     = "rest"
)

func writeNSBCA(f *NSBCA, w *text.Writer) {
	w.Key("clips").List(func() {
		for i := range f.Animations {
			w.Map(func() { f.Animations[i].write(w) })
		}
	})
	if recorded := f.redraw(); recorded != nil {
		if packed, _ := f.pack(); !bytes.Equal(packed, recorded) {
			f.layout.Write(w)
		}
	}
}

func (a *Animation) write(w *text.Writer) {
	w.Key("name").String(a.Name)
	w.Key("frames").Int(a.Frames)
	w.Key("interpolate").Bool(a.Interpolate)
	w.Key("wrap").Bool(a.Wrap)
	w.Key("joints").List(func() {
		for j := range a.Joints {
			w.Map(func() { a.Joints[j].write(w, j, a.Frames) })
		}
	})
}

func (j *Joint) write(w *text.Writer, index, frames int) {
	w.Key("joint").Int(index)
	if !writeWord(w.Key("scale"), j.RestScale, allEmpty(&j.Scale)) {
		scaleForm.WriteAxes(w, textAxes(&j.Scale, noScale, Scale.needsWide), frames)
	}
	if c := &j.Rotation; !writeWord(w.Key("rotation"), j.RestRotation, c.empty()) {
		rotationForm().WriteCurve(w, dsclip.Curve[Rotation]{Step: c.Step, Samples: c.Samples, Skew: c.Skew}, frames)
	}
	if !writeWord(w.Key("translation"), j.RestTranslation, allEmpty(&j.Translation)) {
		translationForm.WriteAxes(w, textAxes(&j.Translation, noMove, needsWide), frames)
	}
	if j.Redirect != 0 {
		w.Key("plays").Int(index + j.Redirect)
	}
}

func writeWord(w *text.Writer, rest, empty bool) bool {
	if rest {
		w.String(wordRest)
	} else if empty {
		w.String(wordIdentity)
	}
	return rest || empty
}

// textAxes keeps Wide only where the samples do not ask for it themselves.
func textAxes[T int32 | Scale](curves *[3]Curve[T], identity []T, wide func(T) bool) (out [3]dsclip.Curve[T]) {
	for axis, c := range curves {
		out[axis] = dsclip.Curve[T]{Step: c.Step, Samples: c.or(identity), Skew: c.Skew, Wide: c.Wide && !slices.ContainsFunc(c.Samples, wide)}
	}
	return out
}

func nativeAxes[T int32 | Scale](curves [3]dsclip.Curve[T], wide func(T) bool) (out [3]Curve[T]) {
	for axis, c := range curves {
		out[axis] = Curve[T](c)
		out[axis].Wide = c.Wide || c.Step != 0 && slices.ContainsFunc(c.Samples, wide)
	}
	return out
}

type textReader struct {
	dsclip.Reader
	names map[string]bool
	// refusal records the first thing that no new file may hold. A file that
	// had it still comes back, for as long as its layout fits.
	refusal func()
}

func (r *textReader) refuse(n *text.Node, format string, args ...any) {
	if r.refusal == nil {
		r.refusal = func() { n.Failf(format, args...) }
	}
}

func readNSBCA(n *text.Node) *NSBCA {
	list, r := n.Field("clips"), &textReader{names: map[string]bool{}}
	f := new(NSBCA)
	if count := len(list.Items()); count > maxEntries {
		list.Failf("there are %d clips, but an NSBCA holds at most %d", count, maxEntries)
		return f
	} else if count == 0 {
		r.refuse(list, "an NSBCA needs at least one clip")
	}
	for _, item := range list.Items() {
		f.Animations = append(f.Animations, r.animation(item))
	}
	f.layout = r.ReadLayout(n)
	if n.Err() == nil && r.refusal != nil && f.redraw() == nil {
		r.refusal()
	}
	return f
}

func (r *textReader) animation(n *text.Node) Animation {
	name, frames, list := n.Field("name"), n.Field("frames"), n.Field("joints")
	a := Animation{
		Name: name.Text(), Frames: frames.Int(0, math.MaxInt32),
		Interpolate: n.Optional("interpolate").Bool(), Wrap: n.Optional("wrap").Bool(),
	}
	if err := checkName(a.Name); err != nil {
		r.refuse(name, "%v", err)
	} else if r.names[a.Name] {
		r.refuse(name, "an earlier clip is named %q too; rename one", a.Name)
	}
	r.names[a.Name], r.Frames = true, a.Frames
	if a.Frames < 1 || a.Frames > maxFrames {
		report := r.refuse
		if a.Frames > math.MaxUint16 {
			report = (*text.Node).Failf
		}
		report(frames, "%d is out of range: a clip has 1 to %d frames", a.Frames, maxFrames)
	}
	items := dsclip.Joints(list, maxJoints)
	a.Joints = make([]Joint, len(items))
	for index, item := range items {
		a.Joints[index] = r.joint(item)
		if plays := item.Optional("plays"); plays != nil {
			to := plays.Int(0, math.MaxUint8)
			if a.Joints[index].Redirect = to - index; to >= len(items) {
				r.refuse(plays, "there is no joint %d", to)
			}
		}
	}
	return a
}

func (r *textReader) joint(n *text.Node) (j Joint) {
	if part := readPart(n, "scale", &j.RestScale); part != nil {
		j.Scale = nativeAxes(scaleForm.ReadAxes(&r.Reader, part, noScale[0]), Scale.needsWide)
	}
	if part := readPart(n, "rotation", &j.RestRotation); part != nil {
		j.Rotation = Curve[Rotation](rotationForm().ReadCurve(&r.Reader, part))
	}
	if part := readPart(n, "translation", &j.RestTranslation); part != nil {
		j.Translation = nativeAxes(translationForm.ReadAxes(&r.Reader, part, 0), needsWide)
	}
	return j
}

// readPart returns a part that has curves. One that is left out stays at rest.
func readPart(joint *text.Node, name string, rest *bool) *text.Node {
	n := joint.Optional(name)
	if n != nil && !n.IsString() {
		return n
	}
	*rest = n == nil || n.Choice(wordIdentity, wordRest) == 1
	return nil
}
