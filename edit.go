package animkit

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// Edit changes the chosen clips. Trim, Speed and Reverse apply in that order, and
// events move with their frames. The zero value changes nothing.
type Edit struct {
	Trim    *Span
	Speed   float64 // 2 plays twice as fast; 0 means 1
	Reverse bool
	Loop    *anim.Loop
	Rename  string
}

// Span is a range of frames, both included. A Last of -1 means the clip's last.
type Span struct{ First, Last int }

// moves reports whether the edit changes the motion, which must then be fitted anew.
func (e Edit) moves() bool { return e.Trim != nil || e.Speed != 0 && e.Speed != 1 || e.Reverse }

// edited returns a copy of a clip with what carries over from the base, and the job's edits.
func (s *stage) edited(original *anim.Clip, from *File) (clip *anim.Clip, err error) {
	copied, edit := *original, s.job.Edit
	clip = &copied
	if edit.Rename != "" {
		clip.Name = edit.Rename
	}
	loop, old := clip.Loop, s.replaced(clip)
	if old != nil {
		if loop = old.Loop; len(old.Events) > 0 {
			if clip.Events, err = eventsAt(old, clip.FPS); err != nil {
				return nil, err
			}
		}
	}
	if edit.Loop != nil {
		loop = *edit.Loop
	}
	if loop == anim.Repeat && clip.Loop != anim.Repeat && clip.Closed && from.Content.isGLTF() && s.opensLoop(clip, old) {
		clip.Closed, clip.Frames = false, clip.Frames+1
	}
	clip.Loop = loop
	if edit.Trim != nil {
		last := edit.Trim.Last
		if last == -1 {
			last = clip.Last()
		}
		clip, err = clip.Trim(edit.Trim.First, last)
	}
	if err == nil && edit.Speed != 0 && edit.Speed != 1 {
		clip, err = clip.Speed(edit.Speed)
	}
	if err == nil && edit.Reverse {
		clip, err = clip.Reverse()
	}
	if err != nil {
		return nil, err
	}
	return clip, clip.Validate()
}

// loopOf returns the loop mode that a file of one clip gets when it keeps its
// keys. Text says all that its author wants, so a base does not overrule it.
func (s *stage) loopOf(f *File) anim.Loop {
	if s.job.Edit.Rename != "" {
		s.problems.Warnf("%s: a %s file stores no name; its clip is named after the file", f.Path, f.Content)
	}
	if s.job.Edit.Loop != nil {
		return *s.job.Edit.Loop
	}
	if s.base != nil && !f.Format.isText() {
		f = s.base
	}
	clips, _ := s.clipsOf(f) // those of a skeletal format cannot fail
	return clips[0].Loop
}

// replaced returns the joint clip of the base that a clip takes the place of, or nil.
func (s *stage) replaced(clip *anim.Clip) *anim.Clip {
	if s.base == nil || !s.base.codec.skeletal() {
		return nil
	}
	clips, _ := s.clipsOf(s.base) // those of a skeletal format cannot fail
	for _, old := range clips {
		if old.Name == clip.Name || len(clips) == 1 {
			return old
		}
	}
	return nil
}

// eventsAt returns a clip's events at the same times, counted at another frame rate.
func eventsAt(clip *anim.Clip, fps float64) ([]anim.Event, error) {
	events, err := (&anim.Clip{Name: clip.Name, FPS: clip.FPS, Events: clip.Events}).Resample(fps, false)
	if err != nil {
		return nil, err
	}
	return events.Events, nil
}

// opensLoop reports whether the last key of a glTF clip that is to repeat is a
// frame of its own. If it only closes the loop, a format without closing poses drops it.
func (s *stage) opensLoop(clip, old *anim.Clip) bool {
	if s.target == nil || s.target.writer == nil || s.target.writer.closed {
		return false
	}
	if old != nil && old.FPS == clip.FPS && (old.Last() == clip.Last() || old.Frames == clip.Last()) {
		return old.Frames != clip.Last()
	}
	first, last := clip.NewPose(), clip.NewPose()
	clip.Sample(0, first)
	clip.Sample(float64(clip.Last()), last)
	for j := range first {
		a, b := first[j].Matrix(), last[j].Matrix()
		for i := range a {
			if math.Abs(a[i]-b[i]) > 1e-4*max(1, math.Abs(a[i])) {
				return true
			}
		}
	}
	return len(clip.Shapes) > 0
}
