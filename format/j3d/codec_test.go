package j3d

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

func TestNewFileHasTheUsualHeaders(t *testing.T) {
	c := &BCK{Loop: anim.Repeat, Shift: 1, Frames: 5, Joints: []KeyedJoint{stillJoint()}}
	want := "J3D1bck1" + word(0x100) + word(1) + strings.Repeat("\xff", 16) +
		"ANK1" + word(0xE0) + "\x02\x01\x00\x05\x00\x01\x00\x01\x00\x01\x00\x01" +
		word(0x40) + word(0x80) + word(0xA0) + word(0xC0) + padding[:28] +
		strings.Repeat("\x00\x01\x00\x00\x00\x00", 9) + padding[:10] +
		"\x3f\x80\x00\x00" + padding[:28] + "\x00\x00" + padding[:30] + word(0) + padding[:28]
	if got := must(c.Encode()); string(got) != want {
		t.Errorf("got\n%q\nwant\n%q", got, want)
	}
}

func TestRandomClipsKeepEveryBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		c := randomBCK(rng)
		data := must(c.Encode())
		if !bytes.Equal(meaning(must(DecodeBCK(data))), meaning(c)) {
			t.Fatalf("values changed in %+v", c)
		}
		comesBack(t, data, text.JSON, text.YAML)
	}
}

// oddFiles are playable, but not as the writer would make them.
func oddFiles() map[string][]byte {
	plain, c := must(smallBCK().Encode()), smallBCK()
	c.Sounds = nil
	silent, sounds := must(c.Encode()), wordAt(plain, atSounds)
	scales := fileHeaderSize + wordAt(silent, atOffsets+4)
	moved := append(changed(silent, atOffsets+4, word(len(silent)+2-fileHeaderSize)), "--"+string(silent[scales:scales+8])...)
	return map[string][]byte{
		"signed header":       changed(silent, atSignature, "Some Tool v1.2.3"),
		"wrong sizes":         changed(changed(silent, atFileSize, word(99999)), atChunkSize, word(0)),
		"wrong counts":        changed(plain, atCounts, "\xff\xff\x00\x00"),
		"other padding":       changed(plain, headersSize, strings.Repeat("\x00", 28)),
		"no last padding":     plain[:sounds+soundHeaderSize+soundSize],
		"trailing bytes":      append(slices.Clone(plain), strings.Repeat("\x00\x00\x00\x00\x00\x00\x00\x00\x00x", 200)...),
		"mode on a constant":  changed(plain, 0x64, "\x00\x07"),
		"empty track":         changed(plain, 0x60, "\x00\x00\x12\x34"),
		"unused number":       changed(plain, 0x60+15*6+2, "\x00\x00"),
		"no sounds in list":   changed(plain[:sounds+alignment], sounds, "\x00\x00\x0d"),
		"table moved":         moved,
		"BCA":                 must(smallBCA().Encode()),
		"BCA, padded":         append(must(smallBCA().Encode()), padding[:20]...),
		"BCA, an empty track": changed(must(smallBCA().Encode()), 0x60, "\x00\x00"),
	}
}

func TestOddFilesComeBack(t *testing.T) {
	for name, data := range oddFiles() {
		t.Run(name, func(t *testing.T) { comesBack(t, data, text.JSON, text.YAML) })
	}
}

func TestEditsGiveValidFilesUnderAnyLayout(t *testing.T) {
	edits := map[string]func(*BCK){
		"one of two tracks that share a run": func(c *BCK) { c.Joints[1].Rotation[1][1].Value = 5 },
		"a shared constant":                  func(c *BCK) { c.Joints[1].Scale[1][0].Value = 3 },
		"a corner":                           func(c *BCK) { c.Joints[0].Rotation[1][0].Out = 9 },
		"one more key":                       func(c *BCK) { c.Joints[0].Rotation[1] = append(c.Joints[0].Rotation[1], Key[int16]{12, 1, 2, 2}) },
		"one key less":                       func(c *BCK) { c.Joints[0].Translation[0] = c.Joints[0].Translation[0][:2] },
		"one more joint":                     func(c *BCK) { c.Joints = append(c.Joints, KeyedJoint{}) },
		"no joints":                          func(c *BCK) { c.Joints = nil },
		"one more sound":                     func(c *BCK) { c.Sounds = append(c.Sounds, Sound{ID: 9, Start: 8}) },
		"the header":                         func(c *BCK) { c.Frames, c.Loop, c.Shift = 77, anim.Mirror, 3 },
	}
	for file, data := range oddFiles() {
		for name, edit := range edits {
			if !IsBCK(data) {
				continue
			}
			c := must(DecodeBCK(data))
			edit(c)
			viaText := must(unmarshal(string(must(marshal(c, text.JSON)))))
			for _, out := range []animation{c, viaText} {
				if !bytes.Equal(meaning(must(DecodeBCK(must(out.Encode())))), meaning(c)) {
					t.Errorf("%s: the values differ after changing %s", file, name)
				}
			}
		}
	}
}

func TestDecodedTracksDoNotShareMemory(t *testing.T) {
	c := must(DecodeBCK(must(smallBCK().Encode())))
	c.Joints[0].Rotation[1][1].Value = 1
	_ = append(c.Joints[0].Rotation[1], Key[int16]{Value: 2})
	if c.Joints[1].Rotation[1][1].Value != 16384 || c.Joints[0].Rotation[2][0].Value != 0 {
		t.Errorf("a change reached other tracks: %+v", c.Joints)
	}
}

func TestRunsAreShared(t *testing.T) {
	c := &BCA{Frames: 4, Joints: make([]SampledJoint, 2)}
	c.Joints[0].Rotation = [3][]int16{{7}, {5, 5, 6, 7}, {6, 7, 8, 9}}
	c.Joints[1].Rotation = [3][]int16{{5, 5, 6, 7}, {9, 9, 9, 9}, {1}}
	data := must(c.Encode())
	if n := wordAt(data, atCounts) & 0xFFFF; n != 10 {
		t.Errorf("the rotation table has %d numbers, want those of 5 5 6 7 8 9 9 9 9 1", n)
	}
}

func TestOverlapIsTheLongest(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	numbers := func() (out []byte) {
		for range 2 * rng.IntN(9) {
			out = append(out, byte(rng.IntN(5)/4))
		}
		return out
	}
	for range 3000 {
		table, data := numbers(), numbers()
		want := len(data)
		for !bytes.HasSuffix(table, data[:want]) {
			want -= 2
		}
		if got := overlap(table, data, 2, new([]int32)); got != want {
			t.Fatalf("overlap(%v, %v) = %d, want %d", table, data, got, want)
		}
	}
}

func TestEncodeNamesTheLimit(t *testing.T) {
	ramp := func(n int) *BCA {
		c := &BCA{Frames: 1, Joints: make([]SampledJoint, 1)}
		for i := range n {
			c.Joints[0].Translation[0] = append(c.Joints[0].Translation[0], float32(i))
		}
		return c
	}
	comesBack(t, must(ramp(maxTable).Encode()))
	for want, c := range map[string]animation{
		"translation tracks need 65536 numbers, and a BCA holds at most 65535: write a BCK": ramp(maxTable + 1),
		"and a BCK holds at most 65535: use fewer keys":                                     characterBCK(2000),
		"32768 frames, and a BCK holds at most 32767":                                       &BCK{Frames: 32768},
		"-1 frames":    &BCA{Frames: -1},
		"8193 joints":  &BCK{Joints: make([]KeyedJoint, limit.Joints+1)},
		"65536 sounds": &BCK{Sounds: make([]Sound, maxSounds+1)},
	} {
		_, err := c.Encode()
		wantError(t, err, want)
	}
}

func TestCutFilesAreRefused(t *testing.T) {
	bck, bca := must(smallBCK().Encode()), must(smallBCA().Encode())
	for _, data := range [][]byte{bck[:wordAt(bck, atSounds)+soundHeaderSize+soundSize], bca} {
		for n := range len(data) {
			if _, err := decodeAnimation(data[:n]); !errors.As(err, new(*anim.DataError)) {
				t.Fatalf("%d of %d bytes give %v", n, len(data), err)
			}
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	data := must(smallBCK().Encode())
	for want, damaged := range map[string][]byte{
		"joint 1, rotation.y runs past the end of the file": changed(data, 0x60+13*6, "\x40\x00"),
		"the chunk ANK1 is missing":                         changed(data, atTag, "TTK1"),
		"the duration is -1":                                changed(data, atFrames, "\xff\xff"),
		"the table of tracks":                               changed(data, atJoints, "\x01\x00"),
		"65535 joints":                                      changed(data, atJoints, "\xff\xff"),
	} {
		_, err := DecodeBCK(damaged)
		wantError(t, err, want, "at offset")
	}
}

func TestSharedRunsCannotMultiplyMemory(t *testing.T) {
	data := must((&BCA{Joints: make([]SampledJoint, 100)}).Encode())
	data = append(changed(data, 0x60, strings.Repeat("\xff\xff\x00\x00", 900)), make([]byte, 4*maxTable)...)
	_, err := DecodeBCA(data)
	wantError(t, err, "more than the limit")
}

func TestOtherFilesAreRefusedByName(t *testing.T) {
	for start, want := range map[string]string{
		"J3D1btk1": "a J3D texture matrix animation (BTK)",
		"J3D2bmt3": "a J3D material table (BMT)",
		"J3D1zzz1": `a J3D file of the unknown kind "J3D1zzz1"`,
		"1D3J1kcb": littleEndian,
		"J3D1bck1\x00\x01\x00\x00\x01\x00\x00\x00": littleEndian,
	} {
		if got := Describe([]byte(start)); got != want {
			t.Errorf("Describe(%q) = %q, want %q", start, got, want)
		}
		_, err := DecodeBCK([]byte(start))
		wantError(t, err, want)
	}
	for start, want := range map[string]string{"BMD0\xff\xfe": "not J3D", "": "not J3D", "Yaz0": "Yaz0", "J3D1bck1": "a BCK", "J3D1bca1": "BCA"} {
		if got := Describe([]byte(start)); got != "" {
			t.Errorf("Describe(%q) = %q", start, got)
		}
		_, err := DecodeBMD([]byte(start))
		wantError(t, err, "expected a J3D model", want)
	}
}

func TestCheck(t *testing.T) {
	for _, c := range []animation{smallBCK(), smallBCA(), &BCA{Joints: make([]SampledJoint, 1)}} {
		if problems := c.Check(); problems != nil {
			t.Errorf("a sound clip gives %v", problems)
		}
	}
	bck, nan := smallBCK(), float32(math.NaN())
	bck.Shift, bck.Loop, bck.Sounds = 16, 9, append(bck.Sounds, Sound{Start: 1})
	bck.Joints[1].Scale[2][0].Value, bck.Joints[0].Rotation[1][0].Frame, bck.Joints[1].Rotation[1][0].Frame = nan, 11, 11
	wantProblem(t, bck.Check(), true, "shift is 16")
	wantProblem(t, bck.Check(), true, "joint 1, scale.z: a number is NaN")
	wantProblem(t, bck.Check(), false, "loop mode 9")
	wantProblem(t, bck.Check(), false, "joint 0, rotation.y (and 1 more): the keys are out of order")
	wantProblem(t, bck.Check(), false, "sound 1 starts before")
	bca := smallBCA()
	bca.Frames, bca.Joints[0].Scale[0][0] = 5, nan
	wantProblem(t, bca.Check(), false, "fewer values than the clip's 5 frames")
	wantProblem(t, bca.Check(), true, "joint 0, scale.x: a number is NaN")

	check := func(data []byte) []anim.Problem { return must(decodeAnimation(data)).Check() }
	odd := oddFiles()
	wantProblem(t, check(odd["signed header"]), false, "in place of the offset of the sounds")
	wantProblem(t, check(odd["wrong sizes"]), false, "a size of 99999")
	wantProblem(t, check(odd["BCA, an empty track"]), true, "joint 0, scale.x: there are no values")
	wantProblem(t, check(changed(odd["BCA"], atChunkCount, word(0))), true, "no chunks")
}
