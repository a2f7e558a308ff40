package sm64ds_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/example"
	"github.com/animkit/animkit/internal/text"
)

func TestRandomClipsComeBack(t *testing.T) {
	for seed := range 60 {
		// A small spread makes many runs equal.
		want := randomClip(uint64(seed), 1+seed%5, 1+seed%14, []int32{1, 30000}[seed%2])
		data := encode(t, want)
		got := decode(t, data)
		if !reflect.DeepEqual(got.Joints, want.Joints) || got.Loop != want.Loop || len(got.Check()) > 0 || !sm64ds.IsBCA(data) || sm64ds.IsBMD(data) {
			t.Fatalf("seed %d: got %+v", seed, got)
		}
		dstest.ComesBack(t, "sm64ds-bca", got, data, text.JSON, text.YAML)
		if bytes.Contains(dstest.Text(t, "sm64ds-bca", got, text.JSON), []byte("layout")) {
			t.Fatalf("seed %d: the usual layout is recorded", seed)
		}
	}
}

func TestRunsAreSharedWhereverTheyLie(t *testing.T) {
	a := clipOf(3, sm64ds.Joint{Rotation: axes{curve(1, 1, 2, 3), curve(2, 2, 3), curve(0, 3)}, Translation: axes{curve(0, -1)}})
	want := "01000300" + "00000000" + "18000000" + "1c000000" + "24000000" + "2c000000" + // header
		"00100000" + "0100020003000000" + "ffffffff00000000" + // pools
		"000000000000000000000000" + "000100000101010000000200" + "000000000000010000000100"
	if got := fmt.Sprintf("%x", encode(t, a)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestChannelValues(t *testing.T) {
	for name, c := range map[string]struct {
		curve sm64ds.Curve
		angle bool
		want  []float64
	}{
		"half rate with a tail": {curve(2, 0, 11, -20, 7), false, []float64{0, 5, 11, -5, -20, 7}},
		"half rate without":     {curve(2, 0, 11, -20), false, []float64{0, 5, 11, -5, -20}},
		"quarter rate":          {curve(4, 0, -9, 1, 2), false, []float64{0, -3, -5, -7, -9, 1, 2}},
		"the short way":         {curve(2, 2000, -2000), true, []float64{2000, 2048, -2000}},
		"half a turn":           {curve(2, 0, 2048), true, []float64{0, 3072, 2048}},
		"corrected only once":   {curve(2, 0, 8192), true, []float64{0, 6144, 8192}},
	} {
		joint, channel, unit := sm64ds.Joint{Translation: axes{c.curve}}, 6, 4096.0
		if c.angle {
			joint, channel, unit = sm64ds.Joint{Rotation: axes{c.curve}}, 3, 4096.0/360
		}
		got := decode(t, encode(t, clipOf(len(c.want), joint))).Curves(0)[channel]
		for frame, want := range append(c.want, c.want[len(c.want)-1]) {
			if v := math.Round(got.At(float64(frame)+0.9) * unit); v != want {
				t.Errorf("%s, frame %d: %v, want %v", name, frame, v, want)
			}
		}
	}
}

func TestSampleIsScaleThenXThenYThenZ(t *testing.T) {
	a := randomClip(4, 30, 9, 5000)
	for j, got := range poseAt(a, 5.5) {
		var v [3]anim.Vec3
		for channel, c := range a.Curves(j) {
			v[channel/3][channel%3] = c.At(5)
		}
		want := anim.Transform{Scale: v[0], Rotation: anim.EulerXYZ(v[1].Scale(math.Pi / 180)), Translation: v[2]}.Matrix()
		for i, cell := range got.Matrix() {
			if exact := float64(a.Matrix(j, 5)[i]) / 4096; math.Abs(cell-want[i]) > 1.2e-3 || math.Abs(cell-exact) > 1.0/4096 {
				t.Fatalf("joint %d, cell %d: %v, but floats give %v and the game %v", j, i, cell, want[i], exact)
			}
		}
	}
}

func TestSampleFillsTheRestAndAllocatesNothing(t *testing.T) {
	m, clip := example.Model(), randomClip(1, 3, 9, 5000).Clip()
	clip.Model = m
	pose := clip.NewPose()
	if n := testing.AllocsPerRun(10, func() { clip.Sample(4, pose) }); n != 0 || !slices.Equal(pose[3:], m.Skeleton.Rest[3:]) {
		t.Errorf("%v allocations for %v", n, pose)
	}
	if clip.Loop != anim.Repeat || !clip.Stepped || clip.FPS != 30 || clipOf(1).Clip().Loop != anim.Once {
		t.Errorf("got %+v", clip)
	}
}

func TestScaleShortcut(t *testing.T) {
	data := patched(encode(t, clipOf(1, sm64ds.Joint{}, sm64ds.Joint{Scale: axes{2: curve(0, 2048)}})), 24, 8192)
	a := decode(t, data)
	if pose := poseAt(a, 0); pose[0].Scale != (anim.Vec3{1, 1, 1}) || pose[1].Scale != (anim.Vec3{2, 2, 0.5}) {
		t.Errorf("got %v", pose)
	}
	dstest.ComesBack(t, "sm64ds-bca", a, data, text.YAML)
	for _, c := range a.Joints[0].Scale {
		c.Samples[0] = 8192
	}
	if got := poseAt(decode(t, encode(t, a)), 0)[0].Scale; got != (anim.Vec3{2, 2, 2}) {
		t.Errorf("a scale of 2 came back as %v", got)
	}
}

// otherWriters returns files that the canonical writer would not make.
func otherWriters(t testing.TB) map[string][]byte {
	data := encode(t, clipOf(3, sm64ds.Joint{Rotation: axes{curve(1, 0, 2, 3)}, Translation: axes{curve(2, 5, 6)}}))
	blocks := word(data, 20)
	return map[string][]byte{
		"padding that is not 0": patched(data, word(data, 16)-4, 3|0xABCD<<16),
		"bytes at the end":      append(slices.Clone(data), "stale"...),
		"a loop flag of 7":      patched(data, 4, 7),
		"a constant with shift": patched(data, blocks, 9),
		"animated is 2":         patched(data, blocks+12, 2<<8),
		"a pool at the end":     append(patched(data, 8, uint32(len(data))), 0, 0x10, 0, 0),
	}
}

func TestOtherWritersFilesComeBackAndTakeEdits(t *testing.T) {
	for name, data := range otherWriters(t) {
		t.Run(name, func(t *testing.T) {
			a := decode(t, data)
			dstest.ComesBack(t, "sm64ds-bca", a, data, text.JSON, text.YAML)
			for i, edit := range []func(){
				func() { a.Joints[0].Translation[0].Samples[1] = 99 },
				func() { a.Joints[0].Rotation[0].Samples[0] = 99 }, // two constants share this sample
				func() { a.Loop = !a.Loop },
				func() { a.Joints = append(a.Joints, a.Joints[0]) },
			} {
				edit()
				edited := encode(t, a)
				if got := decode(t, edited); !reflect.DeepEqual(got.Joints, a.Joints) || got.Loop != a.Loop || i == 0 && len(edited) != len(data) {
					t.Errorf("edit %d gives %+v in %d bytes", i, got, len(edited))
				}
			}
		})
	}
}

func TestAnEmptyClipComesBack(t *testing.T) {
	data := patched(encode(t, randomClip(1, 2, 3, 99)), 0, 0)
	a := decode(t, data)
	dstest.ComesBack(t, "sm64ds-bca", a, data, text.JSON, text.YAML)
	dstest.Reports(t, a.Check(), false, "empty")
	dstest.Reports(t, decode(t, patched(data, 0, 2)).Check(), true, "no frames")
}

func TestEncodeRefuses(t *testing.T) {
	for want, a := range map[string]*sm64ds.BCA{
		"1 to 65535":                      clipOf(65536),
		"has 0 frames":                    clipOf(0, sm64ds.Joint{}),
		"joint 0, scale.y: 6 frames":      clipOf(6, sm64ds.Joint{Scale: axes{1: curve(2, 1, 2, 3)}}),
		"the step is -3":                  clipOf(6, sm64ds.Joint{Scale: axes{curve(-3, 1, 2)}}),
		"does not fit in 16 bits":         clipOf(1, sm64ds.Joint{Rotation: axes{curve(0, 40000)}}),
		"than the 65536 that a BCA can p": randomClip(1, 30, 5000, 30000),
	} {
		_, err := a.Encode()
		dstest.Fails(t, err, want)
		dstest.Plays(t, a.Clip())
	}
}

func TestDamagedClips(t *testing.T) {
	data := encode(t, randomClip(2, 2, 5, 99))
	for size := range len(data) {
		_, err := sm64ds.DecodeBCA(data[:size])
		if dstest.Fails(t, err, "cut off"); sm64ds.IsBCA(data[:size]) {
			t.Errorf("the first %d bytes pass for a clip", size)
		}
	}
	_, err := sm64ds.DecodeBCA(patched(data, word(data, 20)+40, 0x0103))
	dstest.Fails(t, err, "joint 1, scale.y has a rate shift of 3")
	_, err = sm64ds.DecodeBCA(patched(data, word(data, 20)+12, 0xFFFF0100))
	dstest.Fails(t, err, "joint 0, rotation.x run past the end")
}

func TestSharedRunsCannotExpandWithoutEnd(t *testing.T) {
	run := curve(1, make([]int32, 60000)...)
	data := encode(t, clipOf(60000, sm64ds.Joint{Rotation: axes{run, run, run}}))
	data = append(patched(data, 0, 60000<<16|101), bytes.Repeat(data[len(data)-36:], 100)...)
	_, err := sm64ds.DecodeBCA(data)
	dstest.Fails(t, err, "limit")
}

func TestNothingElseIsTakenForAClipOrAModel(t *testing.T) {
	others := [][]byte{nil, make([]byte, 4096), []byte("J3D2bmd3" + string(make([]byte, 200))), dsbuild.NSBMD(example.Model()), dsbuild.NSBTX(example.Model())}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 20000 {
		// Tables of small numbers come much nearer to these headers than noise does.
		data := make([]byte, 400)
		for at := 0; at < len(data); at += []int{1, 2, 4}[i%3] {
			data[at] = byte(random.IntN([]int{4, 32, 256}[i/3%3]))
		}
		others = append(others, data)
	}
	for _, data := range others {
		if sm64ds.IsBCA(data) || sm64ds.IsBMD(data) {
			t.Fatalf("%x passes", data)
		}
	}
}
