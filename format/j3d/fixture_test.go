package j3d

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/text"
)

// animation is what the tests do with either kind of clip.
type animation interface {
	Encode() ([]byte, error)
	Check() []anim.Problem
	Clip(Game) *anim.Clip
}

func decodeAnimation(data []byte) (animation, error) {
	if IsBCA(data) {
		return DecodeBCA(data)
	}
	return DecodeBCK(data)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func marshal(c animation, syntax text.Syntax) ([]byte, error) {
	format := "j3d-bca"
	if _, keyed := c.(*BCK); keyed {
		format = "bck"
	}
	return text.Marshal(text.Document{Format: format, Value: c}, syntax)
}

func unmarshal(source string) (animation, error) {
	doc, err := text.Read([]byte(source))
	if err != nil {
		return nil, err
	}
	return doc.Value.(animation), nil
}

// comesBack checks that a file is written back as it is, directly and through text.
func comesBack(t *testing.T, data []byte, syntaxes ...text.Syntax) {
	t.Helper()
	c, err := decodeAnimation(data)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(must(c.Encode()), data) {
		t.Error("Encode gives other bytes")
	}
	for _, syntax := range syntaxes {
		back, err := unmarshal(string(must(marshal(c, syntax))))
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(must(back.Encode()), data) {
			t.Errorf("text of syntax %d gives other bytes", syntax)
		}
	}
}

// meaning returns a clip's values as bytes, which tell 0 from -0 and keep NaN.
func meaning(c animation) []byte {
	b := c.(clipFile).body(nil)
	out := fmt.Appendln(nil, b.loop, b.shift, b.frames, b.sounds)
	for _, r := range b.runs {
		out = append(fmt.Appendln(out, r.count, r.mode), r.data...)
	}
	return out
}

func constant[T float32 | int16](v T) Track[T] { return Track[T]{{Value: v}} }

func stillJoint() (j KeyedJoint) {
	for axis := range 3 {
		j.Scale[axis], j.Rotation[axis], j.Translation[axis] = constant[float32](1), constant[int16](0), constant[float32](0)
	}
	return j
}

// smallBCK has two joints, of which the second repeats a track of the first.
func smallBCK() *BCK {
	c := &BCK{Loop: anim.Repeat, Frames: 10, Joints: []KeyedJoint{stillJoint(), stillJoint()}}
	for j := range c.Joints {
		c.Joints[j].Rotation[1] = Track[int16]{{0, 0, 0, 0}, {10, 16384, 0, 0}}
	}
	c.Joints[0].Translation[0] = Track[float32]{{0, 2, 0.5, 0.5}, {4.5, 7, 1, -1}, {10, 2, 0, 0}}
	c.Joints[1].Scale[2] = constant[float32](1.5)
	c.Sounds = []Sound{{ID: 0x3800, Start: 3, Pitch: 1, Volume: 40, Pan: 64}}
	return c
}

func smallBCA() *BCA {
	c := &BCA{Frames: 3, Joints: make([]SampledJoint, 1)}
	c.Joints[0].Translation[0], c.Joints[0].Rotation[2] = []float32{0, 10, 20}, []int16{30000, -32768, -30000}
	return must(DecodeBCA(must(c.Encode())))
}

// randomTrack draws from few values, so that runs often repeat and overlap.
func randomTrack[T float32 | int16](rng *rand.Rand, values []T) Track[T] {
	pick := func() T { return values[rng.IntN(len(values))] }
	t, corners := make(Track[T], rng.IntN(5)), rng.IntN(2) == 0
	for i := range t {
		if t[i] = (Key[T]{pick(), pick(), pick(), pick()}); !corners {
			t[i].Out = t[i].In
		}
	}
	return t
}

func randomBCK(rng *rand.Rand) *BCK {
	floats := []float32{0, 1, float32(math.Copysign(0, -1)), math.Float32frombits(0xFFC01234), 1e-42, -3e38, 0.1}[:1+rng.IntN(7)]
	angles := []int16{0, 1, -32768, 32767, 12345}[:1+rng.IntN(5)]
	c := &BCK{Loop: anim.Loop(rng.IntN(7)), Frames: rng.IntN(maxFrames + 1), Shift: uint8(rng.IntN(16) * rng.IntN(16))}
	c.Joints = make([]KeyedJoint, rng.IntN(5))
	for j := range c.Joints {
		for axis := range 3 {
			joint := &c.Joints[j]
			joint.Scale[axis], joint.Rotation[axis], joint.Translation[axis] = randomTrack(rng, floats), randomTrack(rng, angles), randomTrack(rng, floats)
		}
	}
	for range rng.IntN(3) {
		raw := make([]byte, soundHeaderSize+soundSize)
		for i := range raw {
			raw[i] = byte(rng.Uint32())
		}
		c.Sounds = append(c.Sounds, decodeSounds(raw)...)
	}
	return c
}

// characterBCK resembles a game's clip: a fifth of the tracks move, mostly rotations.
func characterBCK(joints int) *BCK {
	rng := rand.New(rand.NewPCG(1, 2))
	c := &BCK{Frames: 42, Shift: 1}
	for j := range joints {
		joint := stillJoint()
		joint.Translation[0] = constant(rng.Float32())
		for axis := 0; axis < 3 && j%5 < 3; axis++ {
			joint.Rotation[axis] = nil
			for frame := int16(0); frame <= 42; frame += 7 {
				slope := int16(rng.IntN(200) - 100)
				joint.Rotation[axis] = append(joint.Rotation[axis], Key[int16]{frame, int16(rng.IntN(8000)), slope, slope})
			}
		}
		c.Joints = append(c.Joints, joint)
	}
	return c
}

// changed returns a copy of data with other bytes at an offset.
func changed(data []byte, at int, with string) []byte {
	out := bytes.Clone(data)
	copy(out[at:], with)
	return out
}

func word(v int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(v))) }

func wordAt(data []byte, at int) int { return int(binary.BigEndian.Uint32(data[at:])) }

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func wantProblem(t *testing.T, problems []anim.Problem, severe bool, part string) {
	t.Helper()
	if !slices.ContainsFunc(problems, func(p anim.Problem) bool { return p.Severe == severe && strings.Contains(p.Message, part) }) {
		t.Errorf("got %+v, want a problem with %q and Severe = %v", problems, part, severe)
	}
}
