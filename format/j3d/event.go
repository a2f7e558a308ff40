package j3d

import (
	"cmp"
	"encoding/hex"
	"math"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

// soundEventName is what tells a sound from other events.
const soundEventName = "sound"

// soundEvents returns sounds as events. What an event has no field for becomes
// a parameter, so that eventSounds gives the same sounds back.
func soundEvents(sounds []Sound) []anim.Event {
	var events []anim.Event
	for i := range sounds {
		events = append(events, sounds[i].event())
	}
	return events
}

func (s *Sound) event() anim.Event {
	e := anim.Event{Name: soundEventName, ID: s.ID, Start: float64(finiteOrZero(s.Start))}
	flags, end := s.Flags, finiteOrZero(s.End)
	switch flags & (soundForward | soundBackward) {
	case soundForward:
		e.Direction, flags = anim.Forward, flags&^soundForward
	case soundBackward:
		e.Direction, flags = anim.Backward, flags&^soundBackward
	}
	e.Params = append(make([]anim.Param, 0, 4), anim.Param{Name: "pitch", Kind: anim.FloatParam, Float: finiteOrZero(s.Pitch)})
	for _, l := range soundLevels {
		if v := l.get(s); l.always || v != l.usual {
			e.Params = append(e.Params, anim.Param{Name: l.name, Int: int64(v)})
		}
	}
	if flags != 0 {
		e.Params = append(e.Params, anim.Param{Name: "flags", Int: int64(flags)})
	}
	if e.Hold = flags&(soundStopAtEnd|soundInRange) != 0; e.Hold {
		e.End = float64(end)
	} else if end != 0 {
		e.Params = append(e.Params, anim.Param{Name: "unused_end", Kind: anim.FloatParam, Float: end})
	}
	if s.Reserved != [5]byte{} {
		e.Params = append(e.Params, anim.Param{Name: "reserved", Kind: anim.TextParam, Text: hex.EncodeToString(s.Reserved[:])})
	}
	return e
}

func isFinite(v float32) bool { return v-v == 0 }

func finiteOrZero(v float32) float32 {
	if isFinite(v) {
		return v
	}
	return 0
}

// eventSounds returns the sounds among the events of a clip of so many frames,
// in the order that the games need, and says what it left out.
func eventSounds(events []anim.Event, frames int) ([]Sound, []anim.Problem) {
	var sounds []Sound
	var problems problem.List
	var others, unfit []string
	for i := range events {
		if e := &events[i]; strings.EqualFold(e.Name, soundEventName) {
			sounds = append(sounds, eventSound(e, frames, &unfit))
		} else {
			others = append(others, e.Name)
		}
	}
	if len(others) > 0 {
		problems.Warnf("a BCK holds only events named %q; %d left out, the first being %q", soundEventName, len(others), others[0])
	}
	if len(unfit) > 0 {
		problems.Warnf("a BCK has no place for some parameters of sounds; %d left out, the first being %q", len(unfit), unfit[0])
	}
	slices.SortStableFunc(sounds, func(a, b Sound) int { return cmp.Compare(a.Start, b.Start) })
	return sounds, problems
}

func eventSound(e *anim.Event, frames int, unfit *[]string) Sound {
	s := usualSound()
	for _, p := range e.Params {
		if !s.setParam(p) {
			*unfit = append(*unfit, p.String())
		}
	}
	frame := func(f float64) float32 {
		if f == -1 {
			return float32(frames)
		}
		return float32(f)
	}
	s.ID, s.Start = e.ID, frame(e.Start)
	if !e.Hold {
		s.Flags &^= soundStopAtEnd | soundInRange
	} else if s.Start, s.End = float32(e.Start), frame(e.End); s.Flags&soundInRange == 0 {
		s.Flags |= soundStopAtEnd
	}
	switch e.Direction {
	case anim.Forward:
		s.Flags = s.Flags&^soundBackward | soundForward
	case anim.Backward:
		s.Flags = s.Flags&^soundForward | soundBackward
	}
	return s
}

// setParam reports whether the sound has a field that holds p.
func (s *Sound) setParam(p anim.Param) bool {
	v := float64(p.Int)
	switch p.Kind {
	case anim.FloatParam:
		v = float64(p.Float)
	case anim.TextParam:
		raw, err := hex.DecodeString(p.Text)
		return p.Name == "reserved" && err == nil && len(raw) == len(s.Reserved) && copy(s.Reserved[:], raw) > 0
	case anim.VectorParam:
		return false
	}
	within := func(low, high int) bool { return v == math.Trunc(v) && v >= float64(low) && v <= float64(high) }
	i := slices.IndexFunc(soundLevels, func(l soundLevel) bool { return l.name == p.Name })
	switch {
	case p.Name == "pitch":
		s.Pitch = float32(v)
	case p.Name == "unused_end":
		s.End = float32(v)
	case p.Name == "flags" && within(0, math.MaxUint32):
		s.Flags = uint32(v)
	case i >= 0 && within(soundLevels[i].low, soundLevels[i].high):
		soundLevels[i].set(s, int(v))
	default:
		return false
	}
	return true
}
