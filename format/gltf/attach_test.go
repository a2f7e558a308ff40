package gltf

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/animkit/animkit/anim"
)

func stepEvents() []*anim.Clip {
	return []*anim.Clip{{Name: "walk", FPS: 30, Events: []anim.Event{{Name: "step", Hold: true, Start: 3, End: -1}}}}
}

func withAnimation(text string) string {
	return "\ufeff{ \"z\": 1.50e0,\r\n \"asset\": {},\r\n \"animations\" : [ {\"name\": \"run\"} ,\r\n\t" + text + " ] }\r\n"
}

func TestAttachEventsChangesNothingElse(t *testing.T) {
	const events = `"events":[{"name":"step","hold":true,"start":3,"end":-1}]`
	const ours = `"animkit":{` + events + `,"fps":30}`
	for _, test := range []struct{ before, after, warning string }{
		{`{ "name": "w\u0061lk" }`, `{ "name": "w\u0061lk","extras":{` + ours + `} }`, ""},
		{`{"extras": null, "name": "walk"}`, `{"extras": {` + ours + `}, "name": "walk"}`, ""},
		{`{"name": "walk", "extras": { }}`, `{"name": "walk", "extras": {` + ours + ` }}`, ""},
		{`{"name": "walk", "extras": {"mine": [1.0, 2]}}`, `{"name": "walk", "extras": {"mine": [1.0, 2],` + ours + `}}`, ""},
		{`{"name": "walk", "extras": {"animkit":7, "mine": 1}}`, `{"name": "walk", "extras": {` + ours + `, "mine": 1}}`, ""},
		{
			`{"name": "walk", "extras": {"animkit":{"fps":60,"later":1,"events":[{"name":"old"}]}}}`,
			`{"name": "walk", "extras": {"animkit":{` + strings.Replace(events, "3", "6", 1) + `,"fps":60,"later":1}}}`, "had 1 events",
		},
		{`{"name": "walk", "extras": "mine"}`, `{"name": "walk", "extras": "mine"}`, "not an object"},
		{`{"name": "Walk"}, 5`, `{"name": "Walk"}, 5`, `"walk" are left out`},
	} {
		before, after, tail := withAnimation(test.before), withAnimation(test.after), someBinaryChunk+someForeignChunk
		for file, want := range map[string]string{before: after, string(glbOf(before, tail)): string(glbOf(after, tail))} {
			got, problems, err := AttachEvents([]byte(file), stepEvents())
			if err != nil || string(got) != want {
				t.Errorf("got %q, %v\nwant %q", got, err, want)
			}
			if test.warning != "" {
				(&exported{problems: problems}).wantWarning(t, test.warning)
			} else if len(problems) > 0 {
				t.Errorf("%s: %v", test.before, problems)
			}
		}
	}
}

func TestAttachEventsToAnExport(t *testing.T) {
	clips := []*anim.Clip{{Name: "wave", FPS: 30, Events: eventsOfEveryKind()}}
	for _, opts := range []EncodeOptions{{}, {JSON: true}} {
		before := export(t, robotScene(), opts)
		file, problems, err := AttachEvents(before.file, clips)
		if err != nil || len(problems) > 0 {
			t.Fatal(problems, err)
		}
		after := reopen(t, file)
		extras, _ := readExtras[clipExtras](after.Animations[1].Extras)
		if diff := cmp.Diff(clips[0].Events, extras.events(1), cmpopts.EquateNaNs()); diff != "" || extras.Frames == nil {
			t.Errorf("frames are %v; events:\n%s", extras.Frames, diff)
		}
		after.Animations[1].Extras = before.Animations[1].Extras
		if diff := cmp.Diff(before.document, after.document); diff != "" || !bytes.Equal(before.binary, after.binary) {
			t.Errorf("more has changed:\n%s", diff)
		}
		if again, problems, _ := AttachEvents(file, clips); !bytes.Equal(again, file) || len(problems) > 0 {
			t.Errorf("attaching again changes the file, or warns: %v", problems)
		}
	}
}

func TestAttachEventsRefusesOtherFiles(t *testing.T) {
	for file, want := range map[string]string{"": "damaged", "{\n\"asset\": }": "line 2", "[]": "not a glTF", "glTF\x01\x00\x00\x00": "version 1"} {
		if _, _, err := AttachEvents([]byte(file), stepEvents()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", file, err, want)
		}
	}
}

func FuzzAttachEvents(f *testing.F) {
	text := withAnimation(`{"name": "walk", "extras": {"animkit": {"fps": 60, "events": [{"start": "NaN"}]}}}`)
	f.Add([]byte(text))
	f.Add(glbOf(text, someBinaryChunk))
	f.Fuzz(func(t *testing.T, file []byte) {
		once, _, err := AttachEvents(file, stepEvents())
		if err != nil {
			return
		}
		if twice, _, err := AttachEvents(once, stepEvents()); err != nil || !bytes.Equal(once, twice) {
			t.Errorf("%q became %q, %v", once, twice, err)
		}
	})
}
