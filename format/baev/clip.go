package baev

import (
	"encoding/hex"
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
)

// A BAEV's own parameters have no names. What an [anim.Event] has no field for
// follows them as named parameters, and only where it is not the usual.
const (
	// shorterNote is on a set's first event: by how many frames the set is shorter than the clip.
	shorterNote = "set_shorter_by"
	// setNote counts the key's earlier sets with the same source. It also marks a source that really is 0.
	setNote = "set_number"
	// eventNote counts the set's earlier events with the same name.
	eventNote = "event_number"
	// kindNote is a kind that the entries do not suggest.
	kindNote = "event_kind"
	// endNote is a trigger's end frame.
	endNote = "trigger_end"
	// rawName, followed by the type's number, names a parameter of unknown
	// type. Its bytes are text in hexadecimal.
	rawName = "unknown_type_"
)

// Clips returns one clip for each key, in the order of Keys and named by
// [Key.String]. A clip has events only: those of all the key's sets, with the
// longest set's length. A file does not say which animations loop, so set
// Loop before asking [anim.Clip.EventsBetween] about a loop's end.
//
// Rare details that [anim.Event] has no field for follow an event's own
// parameters as named ones, which [NewArchive] reads.
func (a *Archive) Clips() []*anim.Clip {
	clips := make([]*anim.Clip, len(a.Keys))
	for i := range a.Keys {
		clips[i] = a.clip(&a.Keys[i])
	}
	return clips
}

// Clip returns the one of [Archive.Clips] that [Archive.Find] would find, or nil.
func (a *Archive) Clip(name string) *anim.Clip {
	if key := a.Find(name); key != nil {
		return a.clip(key)
	}
	return nil
}

func (a *Archive) clip(key *Key) *anim.Clip {
	clip := &anim.Clip{Name: key.String(), FPS: FPS, Frames: a.frames(key)}
	earlier := map[uint32]int{}
	for _, index := range key.Sets {
		if !a.hasSet(index) {
			continue
		}
		set, first := &a.Sets[index], len(clip.Events)
		var notes []anim.Param
		if number := earlier[set.Source]; number > 0 || set.Source == 0 {
			notes = append(notes, note(setNote, number))
		}
		earlier[set.Source]++
		clip.Events = set.appendEvents(clip.Events, notes)
		if shorter := clip.Frames - int(set.Frames); shorter > 0 && first < len(clip.Events) {
			clip.Events[first].Params = append(clip.Events[first].Params, note(shorterNote, shorter))
		}
	}
	return clip
}

// frames returns the length of a key's longest set.
func (a *Archive) frames(key *Key) int {
	frames := 0
	for _, index := range key.Sets {
		if a.hasSet(index) {
			frames = max(frames, int(a.Sets[index].Frames))
		}
	}
	return frames
}

func note(name string, value int) anim.Param { return anim.Param{Name: name, Int: int64(value)} }

func (s *Set) appendEvents(events []anim.Event, setNotes []anim.Param) []anim.Event {
	earlier := map[string]int{}
	for i := range s.Events {
		e, notes := &s.Events[i], setNotes[:len(setNotes):len(setNotes)]
		if number := earlier[e.Name]; number > 0 {
			notes = append(notes, note(eventNote, number))
		}
		earlier[e.Name]++
		if e.Kind != e.kinds()[0] {
			notes = append(notes, note(kindNote, int(e.Kind)))
		}
		for kind, entries := range e.lists() {
			for _, entry := range entries {
				event := entry.event(Kind(kind), notes)
				event.Name, event.ID, event.Source = e.Name, e.ID, s.Source
				events = append(events, event)
			}
		}
	}
	return events
}

func (e Entry) event(kind Kind, notes []anim.Param) anim.Event {
	event := anim.Event{Hold: kind == Hold, Start: float64(e.Start), Params: sized[anim.Param](len(e.Params))}
	for i := range e.Params {
		event.Params[i] = e.Params[i].general()
	}
	event.Params = append(event.Params, notes...)
	if event.Hold {
		event.End = float64(e.End)
	} else if math.Float32bits(e.End) != 0 {
		event.Params = append(event.Params, anim.Param{Name: endNote, Kind: anim.FloatParam, Float: e.End})
	}
	return event
}

func (p *Param) general() anim.Param {
	switch p.Type {
	case IntParam:
		return anim.Param{Kind: anim.IntParam, Int: int64(p.Int)}
	case FloatParam:
		return anim.Param{Kind: anim.FloatParam, Float: p.Float}
	case VectorParam:
		return anim.Param{Kind: anim.VectorParam, Vector: p.Vector}
	case TextParam:
		return anim.Param{Kind: anim.TextParam, Text: p.Text}
	}
	return anim.Param{Name: fmt.Sprint(rawName, uint32(p.Type)), Kind: anim.TextParam, Text: hex.EncodeToString(p.Raw)}
}
