package nitro_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/text"
)

func TestRandomFilesComeBack(t *testing.T) {
	for seed := range 40 {
		want := randomFile(uint64(seed), 1+seed%3*9, 1+seed%4, 1+seed%13)
		data := encode(t, want)
		got := decode(t, data)
		if !reflect.DeepEqual(got.Animations, want.Animations) || len(got.Check()) > 0 {
			t.Fatalf("seed %d: other values, or problems %v", seed, got.Check())
		}
		dstest.ComesBack(t, "nsbca", got, data, text.JSON, text.YAML)
		if bytes.Contains(dstest.Text(t, "nsbca", got, text.JSON), []byte("layout")) {
			t.Fatalf("seed %d: the usual layout is recorded", seed)
		}
	}
}

func TestTheBytesOfANewFile(t *testing.T) {
	quarter := turn(0, 0, 90)
	got := encode(t, file(2, nitro.Joint{}, nitro.Joint{
		Translation: [3]moves{1: {Step: 1, Samples: []int32{1, -2}}},
		Rotation:    turns{Step: 1, Samples: []nitro.Rotation{quarter, quarter}},
		RestScale:   true,
	}))
	want := "42434130" + "fffe0100" + "8c000000" + "10000100" + "14000000" + "4a4e5430" + "78000000" + // file and block
		"0001280008001000" + "7f0100001e000100" + "04000800" + "30000000" + "636c6970000000000000000000000000" + // dictionary
		"4a004143" + "02000200" + "00000000" + "38000000" + "40000000" + "18001c00" + // clip
		"7b3b0000" + "283c0001" + "00000000" + "0000022044000000" + "00000000" + "0000020040000000" + // tracks
		"410000f00000" + "0000" + "00800080" + "0100feff" // pivot, references, translations
	if hex := fmt.Sprintf("%x", got); hex != want {
		t.Errorf("got  %s\nwant %s", hex, want)
	}
}

func TestEqualCurvesAndEntriesAreStoredOnce(t *testing.T) {
	f := randomFile(3, 1, 20, 50)
	alone := len(encode(t, f))
	twin := f.Animations[0]
	twin.Name = "twin"
	f.Animations = append(f.Animations, twin)
	if grown := len(encode(t, f)) - alone; grown > 24+20+20*62 {
		t.Errorf("a copy of a clip takes %d bytes, which is more than its tracks", grown)
	}
}

// distinct returns a clip in which no two rotations are equal.
func distinct(name string, first, joints int) nitro.Animation {
	a := nitro.Animation{Name: name, Frames: 4096, Joints: make([]nitro.Joint, joints)}
	for j := range a.Joints {
		a.Joints[j].Rotation.Step = 1
		for frame := range a.Frames {
			r := nitro.Rotation{Cells: [6]int16{int16(frame), int16(first + j)}}
			a.Joints[j].Rotation.Samples = append(a.Joints[j].Rotation.Samples, r)
		}
	}
	return a
}

func TestClipsGetTheirOwnTablesWhenOneIsTooSmall(t *testing.T) {
	want := &nitro.NSBCA{Animations: []nitro.Animation{distinct("full", 0, 8), distinct("more", 8, 1)}}
	if got := decode(t, encode(t, want)); !reflect.DeepEqual(got.Animations, want.Animations) {
		t.Error("the rotations changed")
	}
	_, err := (&nitro.NSBCA{Animations: []nitro.Animation{distinct("big", 0, 9)}}).Encode()
	dstest.Fails(t, err, `"big"`, "32768", "split")
}

func TestEncodeRefuses(t *testing.T) {
	named := func(names ...string) *nitro.NSBCA {
		f := new(nitro.NSBCA)
		for _, name := range names {
			f.Animations = append(f.Animations, nitro.Animation{Name: name, Frames: 1})
		}
		return f
	}
	for want, f := range map[string]*nitro.NSBCA{
		"1 to 255":                named(),
		"is empty":                named(""),
		"the limit is 16":         named("a_name_of_17_byte"),
		"two clips":               named("a", "a"),
		"could not look up":       named("a\x00b"),
		"1 to 8191":               file(8192),
		"at most 255":             file(1, make([]nitro.Joint, 256)...),
		"translation.y: 6 frames": file(6, nitro.Joint{Translation: [3]moves{1: {Step: 2, Samples: []int32{1, 2, 3}}}}),
		"the step is 8":           file(1, nitro.Joint{Scale: [3]scales{{Step: 8}}}),
		"neither a pivot":         file(1, nitro.Joint{Rotation: turns{Samples: []nitro.Rotation{{Cells: [6]int16{4096}}}}}),
		"also takes the model's":  file(1, nitro.Joint{RestTranslation: true, Translation: [3]moves{{Samples: []int32{1}}}}),
		"plays track 1":           file(1, nitro.Joint{Redirect: 1}),
	} {
		_, err := f.Encode()
		dstest.Fails(t, err, want)
		for _, clip := range f.Clips() {
			dstest.Plays(t, clip)
		}
	}
}

// otherWriters returns files that play alike but that the canonical writer would not make.
func otherWriters(t testing.TB) map[string][]byte {
	data := encode(t, file(5,
		nitro.Joint{Rotation: turns{Step: 2, Samples: []nitro.Rotation{turn(1, 2, 3), turn(0, 0, 9), turn(4, 5, 6)}}},
		nitro.Joint{Translation: [3]moves{{Step: 1, Samples: []int32{1, 2, 3, 4, 5}}}}))
	samples := atClip + int(word(data, atTrack+8))
	moved := append(patched(data, atTrack+8, uint32(len(data)-atClip)), data[samples:samples+6]...)
	return map[string][]byte{
		"samples elsewhere, and the old ones left": moved,
		"a surplus sample":                         append(slices.Clone(moved), 0, 0),
		"unread flags":                             patched(data, atClip+8, 0xABCD0000),
		"unread bits of a tag":                     patched(data, atTrack, word(data, atTrack)&^0x3838|0x10000),
		"a start frame":                            patched(data, atTrack+4, word(data, atTrack+4)|7),
		"both step bits":                           patched(data, atTrack+4, word(data, atTrack+4)|3<<30),
		"no search tree":                           patched(data, 36, 0, 0),
		"bytes after the name":                     patched(data, atClip-4, 0x41414141),
		"a wrong size":                             patched(data, 8, 4),
	}
}

func TestOtherWritersFilesComeBackAndTakeEdits(t *testing.T) {
	for name, data := range otherWriters(t) {
		t.Run(name, func(t *testing.T) {
			f := decode(t, data)
			dstest.ComesBack(t, "nsbca", f, data, text.JSON, text.YAML)
			a := &f.Animations[0]
			a.Joints[1].Translation[0].Samples[2] = 77
			if edited := encode(t, f); len(edited) != len(data) || !reflect.DeepEqual(decode(t, edited).Animations, f.Animations) {
				t.Error("changing one key lost the key or the layout")
			}
			for _, edit := range []func(){
				func() { a.Joints[0].Rotation.Samples[1] = turn(7, 8, 9) },
				func() { a.Name, a.Interpolate = "renamed", true },
				func() { a.Joints = a.Joints[:1] },
			} {
				edit()
				if got := decode(t, encode(t, f)); !reflect.DeepEqual(got.Animations, f.Animations) || len(got.Check()) > 0 {
					t.Errorf("an edit gives other values, or problems %v", got.Check())
				}
			}
		})
	}
}

func TestChangingASharedCurveLeavesItsTwin(t *testing.T) {
	c := moves{Step: 1, Samples: []int32{1, 2}}
	f := decode(t, encode(t, file(2, nitro.Joint{Translation: [3]moves{c, c, c}})))
	f.Animations[0].Joints[0].Translation[1].Samples[1] = 4096
	if got := poseAt(&decode(t, encode(t, f)).Animations[0], 1)[0].Translation; got[0] != 2.0/4096 || got[1] != 1 || got[2] != got[0] {
		t.Errorf("got %v", got)
	}
}

func TestEveryCutIsRefusedOrReported(t *testing.T) {
	data := encode(t, randomFile(5, 2, 3, 6))
	for size := range len(data) - 3 {
		if f, err := nitro.DecodeNSBCA(data[:size]); !dstest.Refused(t, err) {
			dstest.Reports(t, f.Check(), true, "cut off")
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	data := encode(t, file(2, nitro.Joint{Rotation: turns{Step: 1, Samples: []nitro.Rotation{turn(0, 0, 1), turn(0, 0, 2)}}}))
	for want, damaged := range map[string][]byte{
		"not an NSBCA":                  patched(data, 0, 0),
		"no JNT0 block":                 patched(data, 20, 0),
		"65535 tracks":                  patched(data, atClip+4, 0xFFFF0002),
		"joint 0: the samples of rotat": patched(data, atTrack+8, 0xFFFFFF),
		"a rotation lies past the end":  patched(data, len(data)-4, 0x7000),
		"pivot 15":                      patched(data, atClip+int(word(data, atClip+12)), 15),
	} {
		_, err := nitro.DecodeNSBCA(damaged)
		dstest.Fails(t, err, want)
	}
}

func TestSharedSamplesCannotExpandWithoutEnd(t *testing.T) {
	c := moves{Step: 1, Samples: make([]int32, 8191)}
	f := file(8191, slices.Repeat([]nitro.Joint{{Translation: [3]moves{c, c, c}}}, 100)...)
	f.Animations = append(f.Animations, nitro.Animation{Name: "b", Frames: 1})
	data := encode(t, f)
	const entries = 20 + 8 + 24
	_, err := nitro.DecodeNSBCA(patched(data, entries+4, word(data, entries)))
	dstest.Fails(t, err, "limit")
}

func TestCheck(t *testing.T) {
	many := encode(t, randomFile(1, 16, 1, 1))
	dstest.Reports(t, decode(t, patched(many, 36, 0)).Check(), true, "search tree")

	data := encode(t, file(2, nitro.Joint{Translation: [3]moves{{Step: 1, Wide: true, Samples: []int32{1, 2}}}}))
	dstest.Reports(t, decode(t, patched(data, atTrack+8, word(data, atTrack+8)-2)).Check(), true, "not aligned")
	dstest.Reports(t, decode(t, patched(data, atClip+4, 1<<16)).Check(), true, "no frames")
	dstest.Reports(t, decode(t, patched(data, atTrack, word(data, atTrack)|9<<24)).Check(), true, "plays track 9")
	dstest.Reports(t, file(1, make([]nitro.Joint, 65)...).Check(), false, "limit of 64")

	jump := file(2, nitro.Joint{Translation: [3]moves{{Step: 1, Samples: []int32{0, 128 << 12}}}})
	if problems := jump.Check(); problems != nil {
		t.Errorf("whole frames cannot overflow: %v", problems)
	}
	jump.Animations[0].Interpolate = true
	dstest.Reports(t, jump.Check(), false, "overflows")
}

func TestDescribe(t *testing.T) {
	for data, known := range map[string]bool{"BTA0\xff\xfe": true, "BTP0\xff\xfe..": true, "BMA0\xff\xfe": true, "BVA0\xff\xfe": true, "BVA0 text": false, "BCA0\xff\xfe": false, "": false} {
		if got := nitro.Describe([]byte(data)); (got != "") != known {
			t.Errorf("%q: %q", data, got)
		}
	}
}
