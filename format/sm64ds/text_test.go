package sm64ds_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/text"
)

// Every release must read this, and mean the same by it.
const form = `format: sm64ds-bca
version: 1
frames: 5
loop: repeat
joints:
  - joint: 0
    scale: {x: 1, y: 1.5, z: 1}
    rotation:
      x: 0
      y:
        step: 2
        keys:
          - {frame: 0, value: 90}
          - {frame: 2, value: 135}
          - {frame: 4, value: -135}
      z: 0
    translation: {x: 0, y: -0.25, z: 0}
`

// edited returns the clip that the game would get from the form with texts replaced.
func edited(t *testing.T, changes ...string) *sm64ds.BCA {
	t.Helper()
	doc := dstest.Must(text.Read([]byte(strings.NewReplacer(changes...).Replace(form))))(t)
	return decode(t, dstest.Must(doc.Value.Encode())(t))
}

func TestTextForm(t *testing.T) {
	a := edited(t)
	if got := dstest.Text(t, "sm64ds-bca", a, text.YAML); string(got) != form {
		t.Errorf("got\n%s", got)
	}
	if j := a.Joints[0]; !a.Loop || j.Scale[1].Samples[0] != 6144 || !slices.Equal(j.Rotation[1].Samples, []int32{1024, 1536, -1536}) {
		t.Errorf("got %+v", a)
	}
}

func TestEditedText(t *testing.T) {
	const key = "          - {frame: 2, value: 135}\n"
	for name, c := range map[string]struct {
		changes []string
		want    []int32
	}{
		"an added key keeps the short way": {[]string{key, "          - {frame: 1, value: 0}\n" + key}, []int32{1024, 0, 1536, 2048, -1536}},
		"far keys go as written":           {[]string{key, "", "-135", "450"}, []int32{1024, 3072, 5120}},
		"more frames hold the end":         {[]string{"frames: 5", "frames: 8"}, []int32{1024, 1536, -1536, -1536, -1536}},
	} {
		if got := edited(t, c.changes...).Joints[0].Rotation[1].Samples; !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
	added := poseAt(edited(t, "-0.25, z: 0}\n", "0}\n  - translation: {x: 2}\n"), 0)[1]
	if added.Translation[0] != 2 || added.Scale[0] != 1 {
		t.Errorf("an added joint is %+v", added)
	}
}

func TestTextMistakes(t *testing.T) {
	for _, c := range [][3]string{
		{"frames: 5", "frames: 4", "line 15: joints[0].rotation.y.keys[2]: frame 4 is past the end"},
		{"frames: 5", "frames: 70000", "line 3: frames"},
		{"loop: repeat", "loop: mirror", "line 4: loop"},
		{"value: 90", "value: 9000", "line 13: joints[0].rotation.y.keys[0].value: 9000 is out of range"},
		{"frame: 2, ", "", `"frame" is missing`},
		{"step: 2", "wide: true", "no such field"},
		{"loop: repeat", "layout: {shape: 0, size: 200000000, places: []}", "line 4: layout: the layout asks for more than the limit"},
		{"y: 1.5", `y: "1,5"`, "decimal point"},
	} {
		_, err := text.Read([]byte(strings.Replace(form, c[0], c[1], 1)))
		dstest.Fails(t, err, c[2])
	}
}
