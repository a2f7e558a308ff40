package baev_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/baevbuild"
	"github.com/animkit/animkit/internal/text"
)

const typed = `format: baev
version: 1
animations:
  - name: Walk
    frames: 20
    events:
      - name: FloorContact
        holds:
          - {start: 0, end: 9.5, params: [1, 1.0, "1", NaN, {float: NaN}, [0, 1, 0], -1, 4294967295, 1e2]}
      - name: Guard
  - name: 0xBEEF
    sets:
      - events:
          - name: Jump
            triggers:
              - {frame: 4}
      - events:
          - {name: Mine, id: 200, triggers: [{frame: -1}]}
`

func TestTypedText(t *testing.T) {
	a := decode(t, encode(t, unmarshal(t, typed)))
	wantProblems(t, a.Check())
	wantKeys := []baev.Key{{Hash: 0xBEEF, Sets: []int{1, 2}}, {Hash: baev.Hash("Walk"), Sets: []int{0}}}
	if diff := cmp.Diff(wantKeys, a.Keys); diff != "" {
		t.Error(diff)
	}
	var got []string
	sources := map[uint32]bool{}
	for _, set := range a.Sets {
		sources[set.Source] = true
		for _, e := range set.Events {
			got = append(got, fmt.Sprintf("%s %v %d in %d", e.Name, e.Kind, e.ID, set.Frames))
		}
	}
	want := []string{"FloorContact hold 54 in 20", "Guard hold 5 in 20", "Jump trigger 7 in 5", "Mine trigger 200 in 1"}
	if !slices.Equal(got, want) || len(sources) != 3 || sources[0] {
		t.Errorf("got %q with the sources %v", got, sources)
	}
	if got, want := fmt.Sprint(a.Clip("Walk").Events[0].Params), `[1 1.0 "1" "NaN" NaN (0, 1, 0) -1 -1 100.0]`; got != want {
		t.Errorf("the parameters are %s, want %s", got, want)
	}
}

func TestMistakesInText(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{"0xBEEF", "Walk", `line 11: animations[1].name: the animation "Walk" is there twice`},
		{"0xBEEF", fmt.Sprintf("0x%08x", baev.Hash("Walk")), `line 11: animations[1].name: the animations "Walk" and "0x`},
		{"0xBEEF", "0x123456789", "not a hash of 32 bits"},
		{"0xBEEF", `""`, "needs a name"},
		{"id: 200, ", "", `line 18: animations[1].sets[1].events[0].name: the ID of the event "Mine" is not known`},
		{"Jump", "jump", `did you mean "Jump"?`},
		{"Jump", "Guard", `"Guard" is known as a hold, not as a trigger`},
		{"version: 1", "version: 1\nbaev_version: 2.1.0", "for version 1.0.0 only"},
		{"version: 1", "version: 1\nbaev_version: 2", "line 3: baev_version"},
		{"holds:", "hold:", `did you mean "holds"?`},
		{"end: 9.5, ", "", `line 9: animations[0].events[0].holds[0]: the field "end" is missing`},
		{"4294967295", "4294967296", "out of range"},
		{"4294967295", "true", "write 1 and 0"},
		{"4294967295", `"a\0"`, "zero byte"},
		{"4294967295", "{type: 1, data: 00}", "type 1 is a known one"},
		{"4294967295", "{type: 2, data: 00}", "multiple of 8"},
		{"[0, 1, 0]", "[0, 1]", "expected 3 values"},
		{"    sets:\n", "    sets:\n      - same_as: 4\n", "line 13: animations[1].sets[0].same_as: no set has the index 4"},
	} {
		_, err := text.Read([]byte(replace(t, typed, c.old, c.with)))
		wantError(t, err, c.want)
	}
	_, err := text.Read([]byte(replace(t, replace(t, typed, "Walk", "costarring"), "0xBEEF", "liquid")))
	wantError(t, err, `line 11: animations[1].name: the animations "costarring" and "liquid" have the same hash`)
}

func TestEditsInText(t *testing.T) {
	original := baevbuild.Example()
	original.Keys[0].Sets, original.Keys[2].Sets = []int{0, 3}, []int{2}
	data, source := encode(t, original), marshal(t, original, text.YAML)
	edit := func(old, with string) *baev.Archive { return unmarshal(t, replace(t, source, old, with)) }

	if at := changes(encode(t, edit("start: 7, end: 21", "start: 7, end: 22")), data); len(at) != 1 {
		t.Errorf("a new end frame changed the bytes at %#x", at)
	}
	if e := edit("name: EyeBlink\n", "name: Flap\n").Sets[1].Events[1]; e.ID != 28 {
		t.Errorf("a renamed event has the ID %d", e.ID)
	}
	if a := edit("baev_version: \"1.0.0\"", "baev_version: 2.1.0"); a.Version != baev.Version2 || a.Sets[0].Events[0].ID != 54 {
		t.Errorf("version %v has %v", a.Version, a.Sets[0].Events[0])
	}

	wave := source[strings.Index(source, "  - name: wave"):strings.Index(source, "  - name: jump")]
	if a := edit(wave, ""); len(a.Sets) != 3 || !slices.Equal(a.Find("walk").Sets, []int{0, 2}) {
		t.Errorf("without wave the keys are %v", a.Keys)
	}
	a := edit(wave, wave+replace(t, wave, "wave", "copy"))
	if !slices.Equal(a.Find("copy").Sets, []int{4}) || !slices.Equal(a.Find("wave").Sets, []int{1}) {
		t.Errorf("the copy has the sets %v", a.Find("copy").Sets)
	}
	wantProblems(t, decode(t, encode(t, a)).Check())
}

func TestNaNKeepsItsBits(t *testing.T) {
	a, nan := twoWalks(), math.Float32frombits(0xFF800001)
	a.Sets[0].Events[0].Holds[0] = baev.Entry{Start: nan, Params: []baev.Param{{Type: baev.FloatParam, Float: nan}}}
	wantProblems(t, comesBack(t, encode(t, a)).Check(), "not a finite number")
}

func TestSpoiltLayoutGivesTheGames(t *testing.T) {
	a := decode(t, oddFiles(t)["grouped"])
	source := marshal(t, a, text.YAML)
	for _, more := range []string{"moves: [[3, 0]]", "patches: [{at: 304, data: ffff}]", "patches: [{at: 99999, data: ff}]"} {
		sameBytes(t, more, encode(t, unmarshal(t, source+"  "+more+"\n")), encode(t, fresh(a)))
	}
}

// Users keep text files for ever, so this one, with its checksum, must go on giving the same file.
const stored = `format: baev
version: 1
baev_version: "1.0.0"
animations:
  - name: 0xa0262210
    sets:
      - source: 0xb3059612
        frames: 30
        events:
          - name: FloorContact
            holds:
              - {start: 7, end: 21, params: [shin_l, [0, 0, 0], ""]}
              - {start: 22, end: 30, params: [shin_r, [0, 0, 0], ""]}
          - name: AtSound
            triggers:
              - {frame: 7, params: [step_left]}
              - {frame: 22, params: [step_right]}
event_ids:
  - {name: FloorContact, kind: hold, id: 54}
  - {name: AtSound, kind: trigger, id: 0}
layout:
  shape: 0x61163009  # another tool's layout; delete it all to get the game's
  grouped: true
  stride_16: true
  empty: {triggers: stride, holds: stride}
`

func TestStoredTextWithLayout(t *testing.T) {
	a := baevbuild.Example()
	a.Keys, a.Sets = a.Keys[:1], a.Sets[:1]
	want := toolFile(t, a, 16)
	sameBytes(t, "the stored text", encode(t, unmarshal(t, stored)), want)
	if diff := cmp.Diff(stored, marshal(t, decode(t, want), text.YAML)); diff != "" {
		t.Error(diff)
	}
}
