package nitro_test

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/text"
)

// Every release must read this, and mean the same by it.
const form = `format: nsbca
version: 1
clips:
  - name: nod
    frames: 6
    interpolate: true
    wrap: false
    joints:
      - joint: 0
        scale: identity
        rotation: rest
        translation:
          x: 0.5
          y:
            step: 2
            wide: true
            keys:
              - {frame: 0, value: 0}
              - {frame: 2, value: 1}
              - {frame: 4, value: 2}
              - {frame: 5, value: 3}
          z: 0
      - joint: 1
        scale: {x: 2, y: {value: 0.1, inverse: 10}, z: {value: 1, fixed_inverse: 3}}
        rotation: {degrees: [-7.14, -0.01, 97.14], stored: "1ff0007f0000fb8139f0"}
        translation: identity
`

// edited returns the clip that the game would get from the form with texts replaced.
func edited(t *testing.T, changes ...string) *nitro.Animation {
	t.Helper()
	doc := dstest.Must(text.Read([]byte(strings.NewReplacer(changes...).Replace(form))))(t)
	f := decode(t, dstest.Must(doc.Value.Encode())(t))
	if problems := f.Check(); problems != nil {
		t.Error(problems)
	}
	return &f.Animations[0]
}

func TestTextForm(t *testing.T) {
	a := edited(t)
	if got := dstest.Text(t, "nsbca", &nitro.NSBCA{Animations: []nitro.Animation{*a}}, text.YAML); string(got) != form {
		t.Errorf("got\n%s", got)
	}
	j := a.Joints[1]
	if j.Scale[0].Samples[0] != (nitro.Scale{Value: 8192, Inverse: 2048}) || j.Scale[1].Samples[0] != (nitro.Scale{Value: 410, Inverse: 40960}) ||
		j.Rotation.Samples[0].Cells[0] != -509 || !a.Joints[0].RestRotation || !a.Joints[0].Translation[1].Wide {
		t.Errorf("got %+v", a)
	}
}

func TestEditsOutrankTheExactNumbersBesideThem(t *testing.T) {
	j := edited(t, "97.14", "97.2", "value: 0.1", "value: 0.5", "value: 1, fixed", "value: 2, fixed").Joints[1]
	if j.Rotation.Samples[0] != turn(-7.14, -0.01, 97.2) || j.Scale[1].Samples[0] != nitro.NewScale(2048) || j.Scale[2].Samples[0].Inverse != 3*4096 {
		t.Errorf("got %+v", j)
	}
}

func TestKeysAreFilledIn(t *testing.T) {
	const key = "              - {frame: 2, value: 1}\n"
	for name, c := range map[string]struct {
		changes []string
		step    int
		want    []float64
	}{
		"a key removed": {[]string{key, ""}, 2, []float64{0, 0.5, 1, 1.5, 2, 3}},
		"a key added":   {[]string{key, key + "              - {frame: 3, value: 9}\n"}, 1, []float64{0, 0.5, 1, 9, 2, 3}},
		"more frames":   {[]string{"frames: 6", "frames: 8"}, 1, []float64{0, 0.5, 1, 1.5, 2, 3, 3, 3}},
		"a late start":  {[]string{"              - {frame: 0, value: 0}\n", ""}, 2, []float64{1, 1, 1, 1.5, 2, 3}},
	} {
		a := edited(t, c.changes...)
		for frame, want := range c.want {
			if got := poseAt(a, float64(frame))[0].Translation[1]; got != want || a.Joints[0].Translation[1].Step != c.step {
				t.Errorf("%s, frame %d: %v at step %d, want %v", name, frame, got, a.Joints[0].Translation[1].Step, want)
			}
		}
	}
}

func TestAJointTypedByAPerson(t *testing.T) {
	a := edited(t, "translation: identity\n", `translation: identity
      - rotation:
          - {frame: 0, degrees: [0, 0, 0]}
          - {frame: 4, degrees: [0, 80, 0]}
`)
	j := a.Joints[2]
	if got := poseAt(a, 1)[2].Rotation; apart(got, anim.EulerXYZ(anim.Vec3{0, math.Pi / 9})) > 1e-3 || !j.RestScale || !j.RestTranslation {
		t.Errorf("got %v from %+v", got, j)
	}
}

func TestTextMistakes(t *testing.T) {
	for _, c := range [][3]string{
		{"frames: 6", "frames: 5", "line 21: clips[0].joints[0].translation.y.keys[3]: frame 5 is past the end"},
		{"frames: 6", "frames: 9000", "line 5: clips[0].frames: 9000 is out of range"},
		{"frame: 4", "frame: 1", "line 20: clips[0].joints[0].translation.y.keys[2]: frame 1 comes after frame 2"},
		{"name: nod", "name: a_name_of_17_byte", "line 4: clips[0].name: the name"},
		{"step: 2", "step: 3", "line 15: clips[0].joints[0].translation.y.step"},
		{"joint: 1", "joint: 4", "line 23: clips[0].joints[1].joint: this is joint 1"},
		{"joint: 1", "plays: 4", "there is no joint 4"},
		{"rotation: rest", "rotation: none", "line 11: clips[0].joints[0].rotation"},
		{"rotation: rest", "rotation: []", "needs at least one key"},
		{"rotation: rest", "rotaton: rest", `did you mean "rotation"`},
		{"x: 0.5", "x: 1e9", "line 13: clips[0].joints[0].translation.x: 1e9 is out of range"},
		{"-0.01, ", "", "expected 3 values"},
		{"39f0", "", "no stored rotation"},
	} {
		_, err := text.Read([]byte(strings.Replace(form, c[0], c[1], 1)))
		dstest.Fails(t, err, c[2])
	}
}

func TestFewKeysCannotExpandWithoutEnd(t *testing.T) {
	joint := "{translation: {x: [{frame: 0, value: 0}], y: [{frame: 0, value: 0}], z: [{frame: 0, value: 0}]}},"
	_, err := text.Read([]byte("format: nsbca\nversion: 1\nclips: [{name: a, frames: 8191, joints: [" + strings.Repeat(joint, 200) + "]}]"))
	dstest.Fails(t, err, "limit")
}

func TestOddValuesComeBackThroughText(t *testing.T) {
	skewed := encode(t, file(8, nitro.Joint{Translation: [3]moves{{Step: 4, Skew: 4, Samples: []int32{1, 2, 3}}}}, nitro.Joint{Redirect: -1}))
	for _, data := range [][]byte{
		skewed,
		patched(skewed, atClip+4, 2<<16),
		bytes.Replace(skewed, []byte("clip"), []byte("\xff\x81\x00\x07"), 1),
		bytes.Replace(skewed, []byte("clip"), make([]byte, 4), 1),
	} {
		dstest.ComesBack(t, "nsbca", decode(t, data), data, text.JSON, text.YAML)
	}
}
