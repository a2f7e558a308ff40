// Package baevbuild makes BAEV archives, and the BFRES and ASB files that name
// their keys, for tests and examples.
package baevbuild

import "github.com/animkit/animkit/format/baev"

// Example returns events for the example character's clips walk, wave and jump.
// It has triggers, holds and every known type of parameter, and uses Tears of
// the Kingdom's event names.
func Example() *baev.Archive {
	a := &baev.Archive{Version: baev.Version1}
	add := func(name, source string, frames uint32, events ...baev.Event) {
		if a.Find(name) == nil {
			a.Keys = append(a.Keys, baev.Key{Name: name, Hash: baev.Hash(name)})
		}
		key := a.Find(name)
		key.Sets = append(key.Sets, len(a.Sets))
		a.Sets = append(a.Sets, baev.Set{Source: baev.Hash(name + source), Frames: frames, Events: events})
	}
	add("walk", ".feet", 30,
		event("FloorContact", foot("shin_l", 7, 21), foot("shin_r", 22, 30)),
		event("AtSound", entry(7, 0, text("step_left")), entry(22, 0, text("step_right"))))
	add("wave", ".face", 45,
		event("Voice", entry(12, 0, text("hello"))),
		event("EyeBlink", entry(30, 0)),
		event("AnmSeqCancel", entry(36, -1)))
	add("jump", ".feet", 40,
		event("FloorContact", foot("shin_l", 0, 10), foot("shin_r", 0, 10), foot("shin_l", 30, -1), foot("shin_r", 30, -1)),
		event("Jump", entry(10.5, 0, baev.Param{Type: baev.FloatParam, Float: 1})))
	add("jump", ".attack", 40,
		event("AtCollision", entry(26, 31, baev.Param{Int: 0}, baev.Param{Int: 1})))
	return a
}

// event puts the entries in the list that the name's kind calls for.
func event(name string, entries ...baev.Entry) baev.Event {
	kind, id, _ := baev.KnownEvent(name)
	if kind == baev.Hold {
		return baev.Event{Name: name, Kind: kind, ID: id, Holds: entries}
	}
	return baev.Event{Name: name, Kind: kind, ID: id, Triggers: entries}
}

func entry(start, end float32, params ...baev.Param) baev.Entry {
	return baev.Entry{Start: start, End: end, Params: params}
}

func text(s string) baev.Param { return baev.Param{Type: baev.TextParam, Text: s} }

func foot(joint string, start, end float32) baev.Entry {
	return entry(start, end, text(joint), baev.Param{Type: baev.VectorParam}, text(""))
}
