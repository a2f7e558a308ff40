package gltf

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/animkit/animkit/anim"
)

// extrasKey is the one field of an object's extras that is ours.
const extrasKey = "animkit"

// ourExtras is the set of things that stand under extrasKey.
type ourExtras interface {
	assetExtras | skinExtras | nodeExtras | clipExtras
}

// writeExtras returns the extras of an object that has only ours.
func writeExtras[T ourExtras](value T) json.RawMessage {
	// Nothing in these types can fail to encode.
	raw, _ := json.Marshal(map[string]T{extrasKey: value})
	return raw
}

// readExtras returns our part of an object's extras, or nil if there is none.
// Other programs' extras may have any shape. The error is for a part of ours
// that cannot be read, which deserves a warning and no more.
func readExtras[T ourExtras](raw json.RawMessage) (*T, error) {
	var fields map[string]json.RawMessage
	if json.Unmarshal(raw, &fields) != nil || fields[extrasKey] == nil {
		return nil, nil
	}
	var value *T
	err := json.Unmarshal(fields[extrasKey], &value)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fmt.Errorf("the field %q of its extras cannot be a JSON %s", extrasKey+"."+wrong.Field, wrong.Value)
	} else if err != nil {
		return nil, err
	}
	return value, nil
}

type assetExtras struct {
	// Scale is what all lengths were multiplied by.
	Scale float64 `json:"scale,omitempty"`
}

type skinExtras struct {
	Rule string `json:"rule"`
}

// rule returns the scale rule, taking an unknown one for that of glTF.
func (x *skinExtras) rule() anim.ScaleRule {
	for _, rule := range []anim.ScaleRule{anim.Softimage, anim.Maya} {
		if x != nil && x.Rule == rule.String() {
			return rule
		}
	}
	return anim.Inherit
}

// The roles of a joint's nodes. A helper is named after its joint, a dot and its role.
const (
	roleJoint  = "joint"
	roleScale  = "scale"
	roleOffset = "offset"
)

type nodeExtras struct {
	Joint      int       `json:"joint"`
	Role       string    `json:"role"`
	Compensate looseBool `json:"compensate,omitempty"`
	Billboard  looseBool `json:"billboard,omitempty"`
}

// clipExtras has nothing but events and a rate where [AttachEvents] made it.
type clipExtras struct {
	Frames  *int          `json:"frames,omitempty"`
	FPS     float64       `json:"fps,omitempty"`
	Loop    string        `json:"loop,omitempty"`
	Closed  looseBool     `json:"closed,omitempty"`
	Stepped looseBool     `json:"stepped,omitempty"`
	Rebound looseBool     `json:"rebound,omitempty"`
	Events  []eventExtras `json:"events,omitempty"`
}

func newClipExtras(c *anim.Clip) clipExtras {
	return clipExtras{
		Frames: &c.Frames, FPS: c.FPS, Loop: c.Loop.String(),
		Closed: looseBool(c.Closed), Stepped: looseBool(c.Stepped), Rebound: looseBool(c.Rebound),
		Events: newEventExtras(c.Events, 1),
	}
}

// loop returns the loop mode, and false if none is given that can be read.
func (x *clipExtras) loop() (anim.Loop, bool) {
	if number, err := strconv.ParseUint(x.Loop, 10, 8); err == nil {
		return anim.Loop(number), true
	}
	loop, err := anim.ParseLoop(x.Loop)
	return loop, err == nil
}

// events returns the events with their frames multiplied by ratio.
func (x *clipExtras) events(ratio float64) []anim.Event {
	var events []anim.Event
	for _, e := range x.Events {
		event := anim.Event{
			Name: e.Name, Hold: bool(e.Hold), ID: e.ID, Source: e.Source,
			Start: moveEventFrame(e.Start.value, ratio), End: moveEventFrame(e.End.value, ratio),
			Direction: anim.Direction(max(slices.Index(directionNames, e.Direction), 0)),
		}
		for _, p := range e.Params {
			event.Params = append(event.Params, p.param())
		}
		events = append(events, event)
	}
	return events
}

// moveEventFrame keeps -1, which means the end of the clip at any rate.
func moveEventFrame(frame, ratio float64) float64 {
	if frame == -1 {
		return frame
	}
	return frame * ratio
}

var directionNames = []string{anim.BothWays: "", anim.Forward: "forward", anim.Backward: "backward"}

type eventExtras struct {
	Name      string              `json:"name"`
	Hold      looseBool           `json:"hold,omitempty"`
	Start     looseFloat[float64] `json:"start"`
	End       looseFloat[float64] `json:"end,omitzero"`
	ID        uint32              `json:"id,omitempty"`
	Source    uint32              `json:"source,omitempty"`
	Direction string              `json:"direction,omitempty"`
	Params    []paramExtras       `json:"params,omitempty"`
}

// newEventExtras multiplies the events' frames by ratio.
func newEventExtras(events []anim.Event, ratio float64) []eventExtras {
	var out []eventExtras
	for _, e := range events {
		x := eventExtras{Name: e.Name, Hold: looseBool(e.Hold), ID: e.ID, Source: e.Source}
		x.Start.value, x.End.value = moveEventFrame(e.Start, ratio), moveEventFrame(e.End, ratio)
		if int(e.Direction) < len(directionNames) {
			x.Direction = directionNames[e.Direction]
		}
		for _, p := range e.Params {
			x.Params = append(x.Params, newParamExtras(p))
		}
		out = append(out, x)
	}
	return out
}

// paramExtras tells the type by the field, since JSON has 1 and 1.0 alike.
type paramExtras struct {
	Name   string                  `json:"name,omitempty"`
	Int    *int64                  `json:"int,omitempty"`
	Float  *looseFloat[float32]    `json:"float,omitempty"`
	Vector *[3]looseFloat[float32] `json:"vector,omitempty"`
	Text   *string                 `json:"text,omitempty"`
}

func newParamExtras(p anim.Param) paramExtras {
	x := paramExtras{Name: p.Name}
	switch p.Kind {
	case anim.IntParam:
		x.Int = &p.Int
	case anim.FloatParam:
		x.Float = &looseFloat[float32]{p.Float}
	case anim.VectorParam:
		x.Vector = &[3]looseFloat[float32]{{p.Vector[0]}, {p.Vector[1]}, {p.Vector[2]}}
	default:
		x.Text = &p.Text
	}
	return x
}

func (x paramExtras) param() anim.Param {
	p := anim.Param{Name: x.Name}
	switch {
	case x.Int != nil:
		p.Int = *x.Int
	case x.Float != nil:
		p.Kind, p.Float = anim.FloatParam, x.Float.value
	case x.Vector != nil:
		p.Kind, p.Vector = anim.VectorParam, anim.Point{x.Vector[0].value, x.Vector[1].value, x.Vector[2].value}
	case x.Text != nil:
		p.Kind, p.Text = anim.TextParam, *x.Text
	}
	return p
}

// looseBool also reads 0 and 1, which Blender makes of false and true.
type looseBool bool

func (b *looseBool) UnmarshalJSON(data []byte) error {
	value, err := strconv.ParseBool(string(data))
	if err != nil && string(data) != "null" {
		return fmt.Errorf("its extras have %.40q where true or false belongs", data)
	}
	*b = looseBool(value)
	return nil
}

// looseFloat stands in quotes where JSON has no number for it: "NaN", "+Inf", "-Inf".
type looseFloat[T float32 | float64] struct{ value T }

func (f looseFloat[T]) MarshalJSON() ([]byte, error) {
	if v := float64(f.value); math.IsNaN(v) || math.IsInf(v, 0) {
		return json.Marshal(fmt.Sprint(v))
	}
	return json.Marshal(f.value)
}

func (f *looseFloat[T]) UnmarshalJSON(data []byte) error {
	var quoted string
	if json.Unmarshal(data, &quoted) == nil {
		if v, err := strconv.ParseFloat(quoted, 64); err == nil {
			f.value = T(v)
			return nil
		}
	}
	return json.Unmarshal(data, &f.value)
}
