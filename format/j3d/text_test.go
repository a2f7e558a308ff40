package j3d

import (
	"bytes"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/text"
)

const smallText = `format: bck
version: 1
frames: 10
loop: repeat
rotation_shift: 0
joints:
  - joint: 0
    scale: {x: 1, y: 1, z: 1}
    rotation:
      x: 0
      y:
        - {frame: 0, value: 0, slope: 0}
        - {frame: 10, value: 90, slope: 0}
      z: 0
    translation:
      x:
        - {frame: 0, value: 2, slope: 0.5}
        - {frame: 4.5, value: 7, in: 1, out: -1}
        - {frame: 10, value: 2, slope: 0}
      y: 0
      z: 0
  - joint: 1
    scale: {x: 1, y: 1, z: 1.5}
    rotation:
      x: 0
      y:
        - {frame: 0, value: 0, slope: 0}
        - {frame: 10, value: 90, slope: 0}
      z: 0
    translation: {x: 0, y: 0, z: 0}
sounds:
  - {id: 0x3800, start: 3, pitch: 1, volume: 40, pan: 64}
`

// smallLayout lays smallText out in the order of its tracks.
const smallLayout = "layout:\n  sizes: [108, 8, 14, 52, 40]\n"

func edited(old, replacement string) (animation, error) {
	return unmarshal(strings.Replace(smallText, old, replacement, 1) + smallLayout)
}

func TestTextOfANewFileHasNoLayout(t *testing.T) {
	if got := must(marshal(must(DecodeBCK(must(smallBCK().Encode()))), text.YAML)); string(got) != smallText {
		t.Errorf("got\n%s", got)
	}
}

// Stored text relies on the rule by which starts are left out, so it is pinned here.
func TestLayoutRule(t *testing.T) {
	source := smallText + "layout:\n  sizes: [108, 8, 52, 52, 40]\n  starts: [[4, 20], [13, 3], [16, 5]]\n"
	c := must(DecodeBCK(must(must(unmarshal(source)).Encode())))
	want := []uint16{0, 0, 1, 0, 20, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 1, 5, 0}
	for i, got := range c.layout.placement.starts {
		if got != want[i] {
			t.Errorf("%s starts at %d, want %d", trackName(i), got, want[i])
		}
	}
}

func TestTextEdits(t *testing.T) {
	for _, c := range []struct {
		old, replacement string
		same             func(*BCK)
	}{
		{"value: 90", "value: 45", func(c *BCK) { c.Joints[0].Rotation[1][1].Value = 8192 }},
		{"        - {frame: 10, value: 90", "        - {frame: 5, value: -90}\n        - {frame: 10, value: 90", func(c *BCK) {
			c.Joints[0].Rotation[1] = Track[int16]{{}, {5, -16384, 0, 0}, {10, 16384, 0, 0}}
		}},
		{"value: 90", "value: 720", func(c *BCK) {
			c.Shift, c.Joints[0].Rotation[1][1].Value, c.Joints[1].Rotation[1][1].Value = 3, 16384, 2048
		}},
		{"x: 0", "x: 180", func(c *BCK) {
			c.Shift, c.Joints[0].Rotation[0][0].Value = 1, 16384
			c.Joints[0].Rotation[1][1].Value, c.Joints[1].Rotation[1][1].Value = 8192, 8192
		}},
		{"x: 0", "x: -180", func(c *BCK) { c.Joints[0].Rotation[0][0].Value = -32768 }},
		{"sounds:", "  - {}\nsounds:", func(c *BCK) { c.Joints = append(c.Joints, stillJoint()) }},
		{"sounds:", "  - {joint: 1, scale: {y: [{frame: 3, value: 2}], z: []}}\nsounds:", func(c *BCK) {
			c.Joints = append(c.Joints, stillJoint())
			c.Joints[2].Scale[1], c.Joints[2].Scale[2] = constant[float32](2), nil
		}},
		{", pitch: 1, volume: 40, pan: 64", "", func(c *BCK) { c.Sounds[0].Volume = 127 }},
		{"loop: repeat", "loop: 4", func(c *BCK) { c.Loop = anim.MirrorRepeat }},
	} {
		want := smallBCK()
		c.same(want)
		if got := must(DecodeBCK(must(must(edited(c.old, c.replacement)).Encode()))); !bytes.Equal(meaning(got), meaning(want)) {
			t.Errorf("%q gives %+v, want %+v", c.replacement, got, want)
		}
	}
}

func TestTextMistakes(t *testing.T) {
	for _, c := range [][3]string{
		{"slope: 0.5", "slop: 0.5", `line 17: joints[0].translation.x[0].slop: there is no such field; did you mean "slope"?`},
		{"rotation:", "rotaton:", `did you mean "rotation"?`},
		{"frame: 10, value: 90", "frame: 9.5, value: 90", "line 13: joints[0].rotation.y[1].frame: keys of a rotation stand on whole frames"},
		{"value: 90", "value: 90000", "line 13: joints[0].rotation.y[1].value: 90000 degrees is out of range"},
		{"value: 7, ", "", `line 18: joints[0].translation.x[1]: the field "value" is missing`},
		{"in: 1", "slope: 1", "either a slope"},
		{"z: 1.5", "z: big", "line 23: joints[1].scale.z: expected a number"},
		{"frames: 10", "frames: 40000", "line 3: frames: 40000 is out of range"},
		{"loop: repeat", "loop: forever", `line 4: loop: "forever" is no loop mode`},
		{"joint: 1", "joint: 5", "line 22: joints[1].joint: joints count by their order"},
		{"volume: 40", "volume: 256", "sounds[0].volume: 256 is out of range"},
		{"pan: 64", `reserved: "00"`, "expected 5 bytes"},
	} {
		_, err := edited(c[0], c[1])
		if wantError(t, err, c[2]); !errors.As(err, new(*anim.TextError)) {
			t.Errorf("%q gives a %T", c[1], err)
		}
	}
}

func TestWrongLayoutsAreIgnored(t *testing.T) {
	want := must(smallBCK().Encode())
	for _, fields := range []string{
		"length: 200000000", "length: 3", "offsets: [0, 0, 0, 0, 0]", "offsets: [4000000000, 96, 96, 96, 96]",
		"starts: [[4, 65535]]", "tangent_modes: [[4, 1], [70000, 1]]", `filler: [{at: 36, bytes: "ffffffff"}]`,
	} {
		if got := must(must(unmarshal(smallText + smallLayout + "  " + fields)).Encode()); !bytes.Equal(got, want) {
			t.Errorf("%s changes the file", fields)
		}
	}
}

func TestEveryAngleSurvivesText(t *testing.T) {
	c := &BCA{Joints: make([]SampledJoint, 1)}
	for angle := math.MinInt16; angle < math.MaxInt16; angle++ {
		c.Joints[0].Rotation[0] = append(c.Joints[0].Rotation[0], int16(angle))
	}
	comesBack(t, must(c.Encode()), text.JSON)
}

func TestBCATextWrapsAngles(t *testing.T) {
	c := must(unmarshal("format: j3d-bca\nversion: 1\nframes: 3\njoints: [{rotation: {x: [270, -450, 180]}}]")).(*BCA)
	if got := c.Joints[0].Rotation[0]; [3]int16(got) != [3]int16{-16384, -16384, -32768} || c.Joints[0].Scale[1][0] != 1 {
		t.Errorf("got %+v", c.Joints[0])
	}
}
