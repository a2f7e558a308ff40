package gltf

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/animkit/animkit/anim"
)

func eventsOfEveryKind() []anim.Event {
	return []anim.Event{
		{Name: "<step>", Start: 1.5, ID: math.MaxUint32, Direction: anim.Backward},
		{Name: "hit", Hold: true, Start: 2, End: -1, Source: 7, Direction: anim.Forward, Params: []anim.Param{
			{Kind: anim.IntParam, Int: math.MinInt64},
			{Name: "pitch", Kind: anim.FloatParam, Float: 1},
			{Kind: anim.FloatParam, Float: 0.1},
			{Kind: anim.VectorParam, Vector: anim.Point{float32(math.NaN()), float32(math.Inf(-1)), 3}},
			{Kind: anim.TextParam},
		}},
	}
}

func TestClipExtrasComeBack(t *testing.T) {
	for _, loop := range []anim.Loop{anim.Once, anim.MirrorRepeat, 200} {
		clip := &anim.Clip{Frames: 0, FPS: 29.97, Loop: loop, Closed: true, Rebound: true, Events: eventsOfEveryKind()}
		x, err := readExtras[clipExtras](writeExtras(newClipExtras(clip)))
		if err != nil {
			t.Fatal(err)
		}
		got := &anim.Clip{Frames: *x.Frames, FPS: x.FPS, Closed: bool(x.Closed), Stepped: bool(x.Stepped), Rebound: bool(x.Rebound), Events: x.events(1)}
		got.Loop, _ = x.loop()
		if diff := cmp.Diff(clip, got, cmpopts.EquateNaNs()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestForeignExtrasAreNotOurs(t *testing.T) {
	for _, raw := range []string{``, `null`, `3`, `"text"`, `[1]`, `{}`, `{"frames":"x"}`, `{"animkit":null}`} {
		if x, err := readExtras[clipExtras]([]byte(raw)); x != nil || err != nil {
			t.Errorf("%s gives %v, %v", raw, x, err)
		}
	}
	for _, raw := range []string{`{"animkit":3}`, `{"animkit":{"frames":"x"}}`, `{"animkit":{"closed":[]}}`, `{"animkit":{"events":[{"start":"soon"}]}}`} {
		if x, err := readExtras[clipExtras]([]byte(raw)); x != nil || err == nil {
			t.Errorf("%s gives %v, %v", raw, x, err)
		}
	}
}

func TestExtrasReadBlendersBooleans(t *testing.T) {
	x, err := readExtras[nodeExtras]([]byte(`{"animkit":{"joint":2,"role":"joint","compensate":1,"billboard":0}}`))
	if err != nil || *x != (nodeExtras{Joint: 2, Role: roleJoint, Compensate: true}) {
		t.Errorf("got %+v, %v", x, err)
	}
}
