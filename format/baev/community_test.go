package baev_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/baevbuild"
	"github.com/animkit/animkit/internal/text"
)

const (
	looseJSON = `{"0xF0000001": [], "0xbeef": [{"Event": {"Break": {}, "Jump": {"Trigger Array":
		[{"Start Frame": 3, "Parameters": [1, 1.0, -1, NaN, "NaN", [0, 1, 0]]}]}}, "Unknown": 6, "Hash": "0xAB"}]}`
	oldJSON = `[{"Hash": "0xbeef", "Nodes": [{"Hash": "0xab", "Unknown": 6, "Event": [{"Name": "Mine",
		"Trigger Array": [], "Hold Array": [{"Parameters": [], "Start Frame": 0.0, "End Frame": -1.0}], "Unknown 1": 1, "Unknown 2": 200}]}]}]`
	setListJSON = `[{"Hash": "0x1", "Unknown": 24, "Event": {}}]`
)

// saved returns a text as editors save it.
func saved(source string) [][]byte {
	forms := [][]byte{[]byte(source), []byte("\ufeff" + strings.ReplaceAll(source, "\n", "\r\n"))}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		wide, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().Bytes([]byte(source))
		forms = append(forms, wide)
	}
	return forms
}

func TestCommunityJSONIsSpeltAsPythonDoes(t *testing.T) {
	a := &baev.Archive{Keys: []baev.Key{{Hash: 0xBEEF, Sets: []int{0}}, {Hash: 1}}, Sets: []baev.Set{{Source: 2, Frames: 3, Events: []baev.Event{
		{Name: "Break", ID: 8},
		{Name: "Jump", ID: 7, Triggers: []baev.Entry{{Start: 0.1, Params: []baev.Param{
			{Int: -1}, {Type: baev.FloatParam, Float: float32(math.Inf(-1))}, {Type: baev.TextParam, Text: "<é>\"\\\t\x01"},
			{Type: baev.VectorParam, Vector: [3]float32{1e-5, 1e16, math.Float32frombits(1 << 31)}},
		}}}},
	}}}}
	const want = `{
    "0x00000001": [],
    "0x0000beef": [
        {
            "Hash": "0x00000002",
            "Unknown": 3,
            "Event": {
                "Break": {},
                "Jump": {
                    "Trigger Array": [
                        {
                            "Parameters": [
                                4294967295,
                                -Infinity,
                                "<é>\"\\\t\u0001",
                                [
                                    9.999999747378752e-06,
                                    1.0000000272564224e+16,
                                    -0.0
                                ]
                            ],
                            "Start Frame": 0.10000000149011612
                        }
                    ]
                }
            }
        }
    ]
}`
	got, problems, err := a.EncodeCommunityJSON()
	if diff := cmp.Diff(want, string(got)); diff != "" || err != nil {
		t.Fatal(diff, err)
	}
	wantProblems(t, problems)
	sameBytes(t, "read back", encode(t, fromCommunity(t, got, nil)), encode(t, a))
}

func TestIsCommunityJSON(t *testing.T) {
	var manyEmpty string
	for i := range 500 {
		manyEmpty += fmt.Sprintf(`"0x%08x": [],`, i)
	}
	ours := baevbuild.Example()
	for want, sources := range map[bool][]string{
		true: {"{}", " { }\n", looseJSON, oldJSON, setListJSON, string(community(t, ours)), "// mine\n" + looseJSON,
			"{" + manyEmpty + "}", `{"Walk": ` + setListJSON + "}"},
		false: {"", "[]", "{", "[1]", "[{}]", "text", marshal(t, ours, text.JSON), marshal(t, ours, text.YAML),
			`{"asset": {"version": "2.0"}, "nodes": []}`, `{"accessors": [{"count": 1}]}`, `{"files": []}`, `{"0x10": 4}`,
			`{"0x10": [{"name": "a"}]}`, `[{"Hash": "0x10", "Path": "a"}]`, `{"Info": {}, "Nodes": ` + setListJSON + "}"},
	} {
		for _, source := range sources {
			for _, data := range saved(source) {
				if baev.IsCommunityJSON(data) != want {
					t.Errorf("%.60q is not %v", data, want)
				}
			}
		}
	}
}

func TestDecodeCommunityJSON(t *testing.T) {
	for _, data := range saved(looseJSON) {
		a := fromCommunity(t, data, nil)
		events := a.Sets[0].Events
		if a.Version != baev.Version1 || a.Keys[0].Hash != 0xBEEF || events[0].ID != 8 || events[0].Kind != baev.Trigger || events[1].ID != 7 {
			t.Errorf("got %+v", a)
		}
		if got, want := fmt.Sprint(a.Clips()[0].Events[0].Params), `[1 1.0 -1 NaN "NaN" (0, 1, 0)]`; got != want {
			t.Errorf("the parameters are %s, want %s", got, want)
		}
	}
	if e := fromCommunity(t, []byte(oldJSON), nil).Sets[0].Events[0]; e.Name != "Mine" || e.Kind != baev.Hold || e.ID != 200 {
		t.Errorf("the old form gives %+v", e)
	}
}

func TestMistakesInCommunityJSON(t *testing.T) {
	for want, source := range map[string]string{
		"bare list of event sets": setListJSON,
		`line 1: 0xbeef[0].Event.Mine: the ID of the event "Mine" is not known`: replace(t, looseJSON, "Jump", "Mine"),
		"0x0000beef is there twice":       replace(t, looseJSON, "0xF0000001", "0x0BEEF"),
		`that of "Angry" is "0x41796b9e"`: replace(t, looseJSON, "0xF0000001", "Angry"),
		"line 2: ":                        replace(t, looseJSON, "-1", "null"),
		`did you mean "Start Frame"?`:     replace(t, looseJSON, "Start Frame", "StartFrame"),
	} {
		_, err := baev.DecodeCommunityJSON([]byte(source), nil)
		wantError(t, err, want)
	}
}

func TestCommunityJSONWarnsOfLosses(t *testing.T) {
	a := baevbuild.Example()
	a.Version, a.Keys[2].Sets = baev.Version2, []int{2}
	a.Sets[1].Events[1].Name, a.Sets[1].Events[1].Triggers[0].End = "Voice", 3
	data, problems, _ := a.EncodeCommunityJSON()
	wantProblems(t, problems, "version", "kinds and IDs", "only the last", "end frame", "no animation uses")
	if e := fromCommunity(t, data, nil).Clip("wave").Events[0]; e.Name != "Voice" || e.Start != 30 {
		t.Errorf("of the repeated name, %v is left", e)
	}
}

func TestUnchangedCommunityJSONGivesItsBase(t *testing.T) {
	for seed := range 200 {
		g := newGenerator(seed)
		g.plain = true
		base := g.archive()
		sameBytes(t, fmt.Sprint("seed ", seed), encode(t, fromCommunity(t, community(t, base), base)), encode(t, base))
	}
}

func TestCommunityJSONKeepsASoundLayoutOnly(t *testing.T) {
	files := oddFiles(t)
	base := decode(t, files["grouped"])
	edited := replace(t, string(community(t, base)), `"End Frame": 21.0`, `"End Frame": 22.0`)
	if at := changes(encode(t, fromCommunity(t, []byte(edited), base)), files["grouped"]); len(at) != 1 {
		t.Errorf("a new end frame changed the bytes at %#x", at)
	}
	for _, name := range []string{"grouped, wide", "shared events"} {
		base = decode(t, files[name])
		sameBytes(t, name, encode(t, fromCommunity(t, community(t, base), base)), encode(t, fresh(base)))
	}
}

func TestCommunityJSONEditsOneUseOfASharedSet(t *testing.T) {
	base := twoWalks()
	base.Keys[1].Sets, base.Sets = []int{0}, base.Sets[:1]
	edited := replace(t, string(community(t, base)), `"End Frame": 21.0`, `"End Frame": 22.0`)
	clips := fromCommunity(t, []byte(edited), base).Clips()
	if first, second := clips[0].Events[0].End, clips[1].Events[0].End; first != 22 || second != 21 {
		t.Errorf("the holds end at %v and %v", first, second)
	}
}
