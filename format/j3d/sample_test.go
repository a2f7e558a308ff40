package j3d

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
)

func poseAt(m anim.Motion, frame float64) anim.Pose {
	pose := make(anim.Pose, m.NumJoints())
	m.Sample(frame, nil, pose)
	return pose
}

func rotationOf(x, y, z int16) anim.Mat3 {
	return anim.EulerXYZ(anim.Vec3{float64(x), float64(y), float64(z)}.Scale(math.Pi / 32768))
}

func nearly(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) })
}

func TestFloatTracks(t *testing.T) {
	for name, c := range map[string]struct {
		track Track[float32]
		want  map[float64]float64
	}{
		"no keys":            {nil, map[float64]float64{3: 0}},
		"constant":           {Track[float32]{{9, 4, 1, 1}}, map[float64]float64{0: 4, 20: 4}},
		"held at both ends":  {Track[float32]{{2, 1, 5, 5}, {4, 3, 5, 5}}, map[float64]float64{0: 1, 2: 1, 4: 3, 99: 3}},
		"slopes are a frame": {Track[float32]{{0, 0, 9, 2}, {8, 0, -1, 9}}, map[float64]float64{4: 3, 2: 2.625}},
		"a jump":             {Track[float32]{{0, 0, 0, 0}, {5, 0, 0, 0}, {5, 7, 0, 0}, {9, 7, 0, 0}}, map[float64]float64{4.99: 0, 5: 7}},
		"out of order":       {Track[float32]{{0, 0, 0, 0}, {8, 100, 0, 0}, {4, 10, 0, 0}, {12, 20, 0, 0}}, map[float64]float64{8: 15, 2: 15.625}},
	} {
		clip := &BCK{Joints: []KeyedJoint{{Translation: [3]Track[float32]{c.track}}}}
		for frame, want := range c.want {
			if got := poseAt(clip, frame)[0]; got.Translation[0] != want || got.Scale != (anim.Vec3{1, 1, 1}) {
				t.Errorf("%s, frame %v: got %+v, want x = %v", name, frame, got, want)
			}
		}
	}
}

func TestAnglesAreCutThenShiftedThenWrapped(t *testing.T) {
	for _, c := range []struct {
		from, to int16
		shift    uint8
		want     int16
	}{
		{0, 7, 2, 12}, {0, -7, 2, -12},
		{0, 24576, 2, -16384},     // three quarters of a turn
		{30000, -30000, 0, 0},     // never the short way
		{16384, 16384, 1, -32768}, // a half turn
		{5, 5, 200, 0},
	} {
		clip := &BCK{Shift: c.shift, Joints: []KeyedJoint{{Rotation: [3]Track[int16]{1: {{0, c.from, 0, 0}, {2, c.to, 0, 0}}}}}}
		if got, want := poseAt(clip, 1)[0].Rotation, rotationOf(0, c.want, 0); !nearly(got[:], want[:], 1e-12) {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

func TestRotationsAreExact(t *testing.T) {
	var got anim.Mat3
	for i := range 1 << 16 {
		x, y, z := int16(i), int16(i*7), int16(i*-31)
		setRotation(&got, x, y, z)
		if want := rotationOf(x, y, z); !nearly(got[:], want[:], 1e-14) {
			t.Fatalf("angles %d, %d, %d give %v, want %v", x, y, z, got, want)
		}
	}
	if setRotation(&got, 0, 0, 16384); got != (anim.Mat3{0, -1, 0, 1, 0, 0, 0, 0, 1}) {
		t.Errorf("a right angle gives %v", got)
	}
}

func TestSampleFillsTheWholePoseAndAllocatesNothing(t *testing.T) {
	rest := anim.Pose{2: {Scale: anim.Vec3{4, 5, 6}}}
	for _, m := range []anim.Motion{smallBCK(), smallBCA(), smallBCK().Clip(AnyGame).Motion, smallBCA().Clip(Sunshine).Motion} {
		out := slices.Repeat(anim.Pose{{ScaleLeak: anim.Vec3{1, 1, 1}}}, 4)
		if n := testing.AllocsPerRun(10, func() { m.Sample(1.5, rest, out) }); n != 0 {
			t.Errorf("%T allocates %v times", m, n)
		}
		if out[0] != poseAt(m, 1.5)[0] || out[2] != rest[2] || out[3] != anim.Neutral() {
			t.Errorf("%T gives %+v", m, out)
		}
		m.Sample(1, nil, nil)
	}
}

func TestSampleTakesAnyValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 200 {
		for _, m := range []anim.Motion{randomBCK(rng), smallBCA()} {
			for _, frame := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), -1, 0, 0.5, 1e300} {
				for _, joint := range poseAt(m, frame) {
					if det := joint.Rotation.Det(); !(math.Abs(det-1) < 1e-9) {
						t.Fatalf("frame %v of %+v has a rotation with determinant %v", frame, m, det)
					}
				}
			}
		}
	}
}

func TestCurvesRunThroughWholeTurns(t *testing.T) {
	bck := smallBCK()
	bck.Shift = 3
	if c := bck.Curves(0); c[4].At(10) != 720 || !slices.Equal(c[6].Keys, []float64{0, 4.5, 10}) || c[0].Keys != nil || c[0].At(3) != 1 {
		t.Errorf("the BCK's curves are %+v, and end at %v degrees", c, c[4].At(10))
	}
	if c := smallBCA().Curves(0); math.Abs(c[5].At(2)-195.2) > 0.01 || len(c[6].Keys) != 3 {
		t.Errorf("the BCA's curves are %+v, and end at %v degrees", c, c[5].At(2))
	}
}

func TestGames(t *testing.T) {
	type traits struct {
		fps, bcaValue  float64
		rebound        bool
		ofMaya, ofSoft anim.ScaleRule
	}
	for name, want := range map[string]traits{
		"":                  {30, 10, false, anim.Maya, anim.Softimage},
		"sms":               {60, 0, false, anim.Inherit, anim.Softimage},
		"Wind Waker":        {30, 0, false, anim.Maya, anim.Maya},
		"doubledash":        {60, 10, false, anim.Maya, anim.Softimage},
		"pikmin-2":          {30, 10, true, anim.Maya, anim.Softimage},
		"twilight_princess": {30, 10, true, anim.Maya, anim.Maya},
		"GALAXY":            {60, 10, true, anim.Maya, anim.Softimage},
	} {
		g := must(ParseGame(name))
		rule := func(stored anim.ScaleRule) anim.ScaleRule { return (&BMD{Rule: stored}).Skeleton(g).Rule }
		bck, bca := smallBCK().Clip(g), smallBCA().Clip(g)
		got := traits{bck.FPS, poseAt(bca.Motion, 0.6)[0].Translation[0], bck.Rebound, rule(anim.Maya), rule(anim.Softimage)}
		if got != want || must(ParseGame(g.String())) != g || must(bca.Curves(0))[6].At(0.6) != want.bcaValue {
			t.Errorf("%q is %v with %+v, want %+v", name, g, got, want)
		}
	}
	_, err := ParseGame("pong")
	wantError(t, err, `"pong"`, "wind-waker")
}

func TestBCAIsClosedByAnExtraValue(t *testing.T) {
	c := smallBCA()
	if clip := c.Clip(AnyGame); clip.Last() != 2 || !clip.Stepped {
		t.Errorf("three values in three frames give %+v", clip)
	}
	c.Frames = 2
	if clip := c.Clip(AnyGame); clip.Last() != 2 {
		t.Errorf("three values in two frames give %+v", clip)
	}
}

func TestSoundsSurviveAsEvents(t *testing.T) {
	for flags := range uint32(256) {
		want := []Sound{{
			ID: 1 << 31, Start: 2.5, End: 7, Pitch: 0.5, Flags: flags | flags<<24, Volume: 200, Pan: 1,
			PitchBySpeed: -3, VolumeBySpeed: 4, Pass: 5, Interval: 6, Surface: 7, Reserved: [5]byte{4: 8},
		}}
		events := (&BCK{Sounds: want}).Clip(AnyGame).Events
		if e := events[0]; e.Hold != (flags&0x50 != 0) || e.Direction != anim.Direction(flags&3%3) || e.ID != 1<<31 {
			t.Fatalf("flags %#x give %+v", flags, e)
		}
		if got, problems := eventSounds(events, 10); !reflect.DeepEqual(got, want) || problems != nil {
			t.Fatalf("got %+v and %v, want %+v", got, problems, want)
		}
	}
}

func TestOtherEventsBecomeSoundsOrAreReported(t *testing.T) {
	got, problems := eventSounds([]anim.Event{
		{Name: "sound", ID: 1, Start: -1, Params: []anim.Param{{Name: "volume", Int: 300}, {Name: "pitch", Int: 2}}},
		{Name: "hitbox"},
		{Name: "Sound", ID: 2, Hold: true, Start: 1, End: -1, Direction: anim.Backward},
	}, 10)
	want := []Sound{{ID: 2, Start: 1, End: 10, Pitch: 1, Flags: 0x12, Volume: 127, Pan: 64}, {ID: 1, Start: 10, Pitch: 2, Volume: 127, Pan: 64}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	wantProblem(t, problems, false, `"hitbox"`)
	wantProblem(t, problems, false, "volume=300")
}

func samePoses(t *testing.T, c animation, frames ...float64) {
	t.Helper()
	clip := c.Clip(AnyGame)
	for _, frame := range frames {
		if got, want := poseAt(clip.Motion, frame), poseAt(c.(anim.Motion), frame); !slices.Equal(got, want) {
			t.Fatalf("frame %v of %+v: got %+v, want %+v", frame, c, got, want)
		}
	}
}

func TestClipPlaysAsTheFileDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 60 {
		c := characterBCK(1 + rng.IntN(70))
		c.Frames, c.Shift = rng.IntN(60), uint8(rng.IntN(17))
		c.Joints[0].Scale[1] = Track[float32]{{0.5, 1, 0, 0}, {20.25, 3, 1, 1}}
		for j := range c.Joints {
			track := randomTrack(rng, []int16{-32768, -3, 0, 7, 30, 32767})
			slices.SortFunc(track, func(a, b Key[int16]) int { return int(a.Frame) - int(b.Frame) })
			c.Joints[j].Rotation[rng.IntN(3)] = track
		}
		samePoses(t, c, -0.5, 0, 6.999, 7, 30, 60*rng.Float64(), float64(c.Frames), math.NaN())
	}
	samePoses(t, smallBCA(), -1, 0, 0.5, 2, 9, math.NaN())
}
