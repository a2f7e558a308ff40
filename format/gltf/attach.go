package gltf

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

// AttachEvents returns a .glb or .gltf file in which each animation that has
// the name of one of the clips has that clip's events in its extras, in place
// of any that it had. Where the animation states another frame rate, the events
// keep their time in seconds. Every other byte stays as it was, apart from a
// GLB's lengths and padding.
//
// The problems name the clips whose events found no animation, and the
// animations whose events were replaced.
func AttachEvents(file []byte, clips []*anim.Clip) ([]byte, []anim.Problem, error) {
	c, err := openContainer(file)
	if err != nil {
		return nil, nil, err
	}
	// Some writers pad the JSON with zeros.
	text := bytes.TrimRight(c.json, "\x00")
	animations, err := findAnimations(text)
	if err != nil {
		return nil, nil, err
	}
	a := attacher{text: text, byName: map[string]*anim.Clip{}, used: map[*anim.Clip]bool{}}
	for _, clip := range slices.Backward(clips) {
		a.byName[clip.Name] = clip
	}
	for _, animation := range animations {
		a.attach(animation)
	}
	a.reportUnused(clips)
	switch {
	case a.done == 0:
		return bytes.Clone(file), a.problems, nil
	case c.glb:
		out := bytes.TrimRight(append(a.out, text[a.done:]...), " ")
		return append(startGLB(len(c.tail), out), c.tail...), a.problems, nil
	}
	return append(a.out, c.json[a.done:]...), a.problems, nil
}

// jsonSpan is the place of one value in a JSON text.
type jsonSpan struct {
	key        string // if the value is a field
	start, end int
}

// parts returns the fields of an object or the items of a list, whichever open
// starts, and false if s is something else. The text must be valid JSON.
func (s jsonSpan) parts(text []byte, open json.Delim) ([]jsonSpan, bool) {
	in := json.NewDecoder(bytes.NewReader(text[s.start:s.end]))
	if first, _ := in.Token(); first != open {
		return nil, false
	}
	var parts []jsonSpan
	var value json.RawMessage
	for in.More() {
		var key string
		if open == '{' {
			token, _ := in.Token()
			key, _ = token.(string)
		}
		if in.Decode(&value) != nil {
			return nil, false
		}
		end := s.start + int(in.InputOffset())
		parts = append(parts, jsonSpan{key, end - len(value), end})
	}
	return parts, true
}

// lastField finds a field as JSON readers do: of two with one name, the later counts.
func lastField(fields []jsonSpan, key string) (jsonSpan, bool) {
	for _, field := range slices.Backward(fields) {
		if field.key == key {
			return field, true
		}
	}
	return jsonSpan{}, false
}

func findAnimations(text []byte) ([]jsonSpan, error) {
	whole := jsonSpan{start: len(text) - len(bytes.TrimPrefix(text, []byte("\ufeff"))), end: len(text)}
	if err := json.Unmarshal(text[whole.start:], &struct{}{}); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line := 1 + bytes.Count(text[:min(whole.start+int(syntax.Offset), len(text))], []byte("\n"))
			return nil, &anim.TextError{Line: line, Reason: "the glTF's JSON is damaged: " + syntax.Error()}
		}
	}
	fields, _ := whole.parts(text, '{')
	if _, ok := lastField(fields, "asset"); !ok {
		return nil, &anim.TextError{Reason: `this is not a glTF file: it has no field "asset"`}
	}
	list, _ := lastField(fields, "animations")
	animations, _ := list.parts(text, '[')
	return animations, nil
}

// attacher copies a JSON text from start to end, changing it on the way.
type attacher struct {
	text, out []byte
	done      int // the bytes of text that are dealt with
	byName    map[string]*anim.Clip
	used      map[*anim.Clip]bool
	problems  problem.List
}

func (a *attacher) at(s jsonSpan) []byte { return a.text[s.start:s.end] }

func (a *attacher) replace(start, end int, with []byte) {
	a.out, a.done = append(append(a.out, a.text[a.done:start]...), with...), end
}

// setField replaces a field of an object, or adds it after the last.
func (a *attacher) setField(object jsonSpan, fields []jsonSpan, key string, value []byte) {
	if old, ok := lastField(fields, key); ok {
		a.replace(old.start, old.end, value)
	} else if len(fields) > 0 {
		end := fields[len(fields)-1].end
		a.replace(end, end, fmt.Appendf(nil, ",%q:%s", key, value))
	} else {
		a.replace(object.start+1, object.start+1, fmt.Appendf(nil, "%q:%s", key, value))
	}
}

func (a *attacher) attach(animation jsonSpan) {
	fields, _ := animation.parts(a.text, '{')
	var name string
	if field, _ := lastField(fields, "name"); json.Unmarshal(a.at(field), &name) != nil || a.byName[name] == nil {
		return
	}
	clip := a.byName[name]
	a.used[clip] = true
	extras, has := lastField(fields, "extras")
	inside, isObject := extras.parts(a.text, '{')
	if has && !isObject && string(a.at(extras)) != "null" {
		a.problems.Warnf("animation %q gets no events: its extras are not an object, so nothing can be added to them", name)
		return
	}
	ours, _ := lastField(inside, extrasKey)
	switch merged := a.withEvents(a.at(ours), clip); {
	case merged == nil:
	case isObject:
		a.setField(extras, inside, extrasKey, merged)
	default:
		a.setField(animation, fields, "extras", fmt.Appendf(nil, "{%q:%s}", extrasKey, merged))
	}
}

// withEvents returns our part of an animation's extras with the events of
// clip, or nil if it has them already. Fields that it does not know are kept.
func (a *attacher) withEvents(old []byte, clip *anim.Clip) []byte {
	fields := map[string]json.RawMessage{}
	var known map[string]json.RawMessage
	if json.Unmarshal(old, &known) == nil {
		maps.Copy(fields, known)
	}
	ratio, fps := 1.0, 0.0
	// Marshal cannot fail on events, and fails on a rate that is not finite, which is then left unsaid.
	if json.Unmarshal(fields["fps"], &fps) == nil && fps > 0 && clip.FPS > 0 {
		ratio = fps / clip.FPS
	} else if rate, err := json.Marshal(clip.FPS); err == nil && clip.FPS > 0 {
		fields["fps"] = rate
	}
	var had []eventExtras
	_ = json.Unmarshal(fields["events"], &had) // what cannot be read is replaced
	before, _ := json.Marshal(had)
	after, _ := json.Marshal(newEventExtras(clip.Events, ratio))
	if bytes.Equal(before, after) || len(had)+len(clip.Events) == 0 {
		return nil
	}
	if len(had) > 0 {
		a.problems.Warnf("animation %q had %d events, which are replaced", clip.Name, len(had))
	}
	if fields["events"] = after; len(clip.Events) == 0 {
		delete(fields, "events")
	}
	merged, _ := json.Marshal(fields)
	return merged
}

func (a *attacher) reportUnused(clips []*anim.Clip) {
	unused := slices.DeleteFunc(slices.Clone(clips), func(c *anim.Clip) bool { return a.used[c] || len(c.Events) == 0 })
	switch {
	case len(unused) == 1:
		a.problems.Warnf("the events of %q are left out: no animation has that name", unused[0].Name)
	case len(unused) > 1:
		a.problems.Warnf("the events of %d clips, such as %q, are left out: no animation has their names", len(unused), unused[0].Name)
	}
}
