package j3d_test

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/internal/example"
)

// fitJoint is the example's chest.
const fitJoint = 1

// turning returns a clip in which one joint has Euler angles in degrees. They
// pass through a quaternion of 32-bit floats, as they would in a glTF file.
func turning(frames int, degrees func(frame float64) anim.Vec3) *anim.Clip {
	model := example.Model()
	poses := make(anim.Poses, frames+1)
	for f := range poses {
		q := anim.EulerXYZ(degrees(float64(f)).Scale(math.Pi / 180)).Quat()
		for i := range q {
			q[i] = float64(float32(q[i]))
		}
		poses[f] = append(anim.Pose{}, model.Skeleton.Rest...)
		poses[f][fitJoint].Rotation = q.Unit().Mat3()
	}
	return &anim.Clip{Model: model, Frames: frames, FPS: 30, Closed: true, Motion: poses}
}

func fitted(t *testing.T, clip *anim.Clip) *j3d.BCK {
	t.Helper()
	file, report, err := j3d.NewBCK(clip, nil, fit.Options{})
	if err != nil || len(report.Problems) > 0 || len(file.Check()) > 0 {
		t.Fatal(err, report.Problems, file.Check())
	}
	return file
}

// furthestTurn returns, in degrees, how far the file leaves the clip's path on
// every eighth of a frame.
func furthestTurn(file *j3d.BCK, clip *anim.Clip) (degrees float64) {
	got, want := clip.NewPose(), clip.NewPose()
	for frame := 0.0; frame <= float64(clip.Frames); frame += 0.125 {
		file.Sample(frame, nil, got)
		clip.Sample(frame, want)
		cos := math.Abs(got[fitJoint].Rotation.Quat().Dot(want[fitJoint].Rotation.Quat()))
		degrees = max(degrees, 2*math.Acos(min(cos, 1))*180/math.Pi)
	}
	return degrees
}

func TestNewBCKStaysOnThePathBetweenFrames(t *testing.T) {
	cases := []struct {
		name    string
		frames  int
		degrees func(f float64) anim.Vec3
		shift   uint8
		keys    int     // the most in a track
		off     float64 // degrees
	}{
		{"within half a turn", 10, func(f float64) anim.Vec3 { return anim.Vec3{-170 + 34*f, 0, 0} }, 0, 2, 0.1},
		{"from -180", 10, func(f float64) anim.Vec3 { return anim.Vec3{0, 0, -180 + f} }, 0, 2, 0.1},
		{"170 to 190 about X", 10, func(f float64) anim.Vec3 { return anim.Vec3{170 + 2*f, 0, 0} }, 1, 2, 0.1},
		{"170 to 190 about Y", 10, func(f float64) anim.Vec3 { return anim.Vec3{0, 170 + 2*f, 0} }, 1, 2, 0.1},
		{"720 about Y", 10, func(f float64) anim.Vec3 { return anim.Vec3{0, 72 * f, 0} }, 2, 2, 0.1},
		{"720 through gimbal lock", 16, func(f float64) anim.Vec3 { return anim.Vec3{20, 45 * f, 30} }, 2, 2, 0.1},
		{"in gimbal lock", 30, func(f float64) anim.Vec3 { return anim.Vec3{3 * f, 90, 40} }, 0, 2, 0.1},
		{"two hundred turns", 3600, func(f float64) anim.Vec3 { return anim.Vec3{0, 0, 20 * f} }, 2, 140, 0.2},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			clip := turning(c.frames, c.degrees)
			file := fitted(t, clip)
			if off := furthestTurn(file, clip); off > c.off || file.Shift != c.shift {
				t.Errorf("off by %.3f degrees, at shift %d", off, file.Shift)
			}
			for _, track := range file.Joints[fitJoint].Rotation {
				if len(track) > c.keys {
					t.Errorf("%d keys: %v", len(track), track)
				}
			}
		})
	}
}

// X and Z swing through half a turn within a frame or two as a joint passes
// close by gimbal lock.
func TestNewBCKPassesByGimbalLock(t *testing.T) {
	for _, miss := range []float64{0.001, 0.05, 0.5, 2, 5} {
		clip := turning(20, func(f float64) anim.Vec3 {
			tilt := anim.EulerXYZ(anim.Vec3{miss, 0, 0}.Scale(math.Pi / 180))
			path := anim.EulerXYZ(anim.Vec3{0, 59 + 3*f, 0}.Scale(math.Pi / 180))
			return anim.EulerXYZ(anim.Vec3{0, 0, 0.4}).Mul(tilt).Mul(path).Euler(anim.Vec3{}).Scale(180 / math.Pi)
		})
		if off := furthestTurn(fitted(t, clip), clip); off > 1.5 {
			t.Errorf("passing at %v degrees, the path is off by %.2f", miss, off)
		}
	}
}

func TestNewBCKCollapsesNoiseAndClosesLoops(t *testing.T) {
	clip := turning(30, func(f float64) anim.Vec3 { return anim.Vec3{40 * math.Sin(1+f*math.Pi/15), 1e-3 * math.Sin(f), 0} })
	for f, pose := range clip.Motion.(anim.Poses) {
		noise := 1e-5 * math.Sin(float64(f))
		pose[fitJoint].Scale[0] += noise
		pose[fitJoint].Translation = pose[fitJoint].Translation.Add(anim.Vec3{noise, noise, noise + math.Cos(float64(f)*math.Pi/15)})
	}
	joint := fitted(t, clip).Joints[fitJoint]
	got := []j3d.Track[float32]{joint.Scale[0], joint.Translation[0], joint.Translation[1]}
	if want := []j3d.Track[float32]{{{Value: 1}}, {{Value: 0}}, {{Value: 16}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if y := joint.Rotation[1]; len(y) != 1 || y[0].Value != 0 {
		t.Errorf("rotation Y is %v", y)
	}
	turn, move := joint.Rotation[0], joint.Translation[2]
	if turn[0].Value != turn[len(turn)-1].Value || move[0].Value != move[len(move)-1].Value || len(turn) > 7 {
		t.Errorf("rotation X is %v, translation Z %v", turn, move)
	}
}

func TestNewBCKTakesSoundsFromTheClipAndSpareBytesFromTheBase(t *testing.T) {
	walk := example.Clips(example.Model())[0]
	data, err := fitted(t, walk).Encode()
	if err != nil {
		t.Fatal(err)
	}
	copy(data[0x10:], "another tool")
	base, err := j3d.DecodeBCK(data)
	if err != nil {
		t.Fatal(err)
	}
	file, _, err := j3d.NewBCK(walk, base, fit.Options{FPS: 60})
	if err != nil {
		t.Fatal(err)
	}
	if file.Frames != 60 || file.Loop != anim.Repeat || len(file.Sounds) != 2 || file.Sounds[1].Start != 44 {
		t.Errorf("%d frames, %v, sounds %v", file.Frames, file.Loop, file.Sounds)
	}
	if data, err = file.Encode(); err != nil || !bytes.HasPrefix(data[0x10:], []byte("another tool")) {
		t.Errorf("the header is %q (%v)", data[:0x20], err)
	}
}

func TestNewBCAEndsTracksAsItsBaseDoes(t *testing.T) {
	walk := example.Clips(example.Model())[0]
	for _, closing := range []int{0, 1} {
		base := &j3d.BCA{Frames: 4, Joints: []j3d.SampledJoint{{Rotation: [3][]int16{make([]int16, 4+closing)}}}}
		file, _, err := j3d.NewBCA(walk, base, fit.Options{})
		if err != nil {
			t.Fatal(err)
		}
		joint := file.Joints[fitJoint]
		if file.Frames != 30 || len(joint.Rotation[1]) != 30+closing || len(joint.Rotation[0]) != 1 || len(joint.Scale[0]) != 1 {
			t.Errorf("%d frames, and %v", file.Frames, joint)
		}
	}
}

func ExampleNewBCK() {
	clip := example.Clips(example.Model())[0] // any clip, from any format
	file, report, err := j3d.NewBCK(clip, nil, fit.Options{FPS: j3d.Galaxy.FPS()})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(file.Frames, file.Loop, report.Share <= report.Tolerance)
	// Output: 60 repeat true
}
