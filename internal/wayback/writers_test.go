package wayback_test

import (
	"math"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/format/sm64ds"
)

// file is what all native clips can do.
type file interface {
	Encode() ([]byte, error)
	Check() []anim.Problem
}

type writer struct {
	name  string
	fps   float64
	write func(*anim.Clip, fit.Options) (file, fit.Report, error)
	read  func([]byte) ([]*anim.Clip, error)
}

func single[T any](decode func([]byte) (T, error), clip func(T) *anim.Clip) func([]byte) ([]*anim.Clip, error) {
	return func(data []byte) ([]*anim.Clip, error) {
		value, err := decode(data)
		if err != nil {
			return nil, err
		}
		return []*anim.Clip{clip(value)}, nil
	}
}

var (
	bck = &writer{"bck", 30,
		func(c *anim.Clip, o fit.Options) (file, fit.Report, error) { return j3d.NewBCK(c, nil, o) },
		single(j3d.DecodeBCK, func(f *j3d.BCK) *anim.Clip { return f.Clip(j3d.AnyGame) })}
	j3dBCA = &writer{"j3d-bca", 30,
		func(c *anim.Clip, o fit.Options) (file, fit.Report, error) { return j3d.NewBCA(c, nil, o) },
		single(j3d.DecodeBCA, func(f *j3d.BCA) *anim.Clip { return f.Clip(j3d.AnyGame) })}
	dsBCA = &writer{"sm64ds-bca", sm64ds.FPS,
		func(c *anim.Clip, o fit.Options) (file, fit.Report, error) { return sm64ds.NewBCA(c, nil, o) },
		single(sm64ds.DecodeBCA, (*sm64ds.BCA).Clip)}
	nsbca = &writer{"nsbca", nitro.FPS,
		func(c *anim.Clip, o fit.Options) (file, fit.Report, error) {
			f, reports, err := nitro.NewNSBCA([]*anim.Clip{c}, nil, o)
			if err != nil {
				return nil, fit.Report{}, err
			}
			return f, reports[0], nil
		},
		func(data []byte) ([]*anim.Clip, error) {
			f, err := nitro.DecodeNSBCA(data)
			if err != nil {
				return nil, err
			}
			return f.Clips(), nil
		}}
	writers = []*writer{bck, j3dBCA, nsbca, dsBCA}
)

// result is a clip that was written and read again.
type result struct {
	fit.Report
	data []byte
	clip *anim.Clip
}

func (w *writer) trip(t testing.TB, clip *anim.Clip, opts fit.Options) result {
	t.Helper()
	f, report, err := w.write(clip, opts)
	if err != nil {
		t.Fatalf("%s: %v", w.name, err)
	}
	return w.reread(t, f, report, clip.Model)
}

func (w *writer) reread(t testing.TB, f file, report fit.Report, model *anim.Model) result {
	t.Helper()
	for _, p := range f.Check() {
		if p.Severe {
			t.Errorf("%s: %v", w.name, p)
		}
	}
	data, err := f.Encode()
	if err != nil {
		t.Fatalf("%s: %v", w.name, err)
	}
	clips, err := w.read(data)
	if err != nil {
		t.Fatalf("%s: %v", w.name, err)
	}
	clips[0].Model = model
	return result{report, data, clips[0]}
}

func eachWriter(t *testing.T, test func(t *testing.T, w *writer)) {
	for _, w := range writers {
		t.Run(w.name, func(t *testing.T) { test(t, w) })
	}
}

// poser puts a model's vertices where a clip has them.
type poser struct {
	clip   *anim.Clip
	rig    *anim.Rig
	pose   anim.Pose
	points []anim.Vec3
	// square makes true rotations of the DS's rounded matrices, as glTF does.
	square bool
}

func newPoser(t testing.TB, clip *anim.Clip, square bool) *poser {
	rig, err := anim.NewRig(&clip.Model.Skeleton)
	if err != nil {
		t.Fatal(err)
	}
	return &poser{clip: clip, rig: rig, pose: clip.NewPose(), square: square}
}

func (p *poser) at(frame float64) []anim.Vec3 {
	p.clip.Sample(frame, p.pose)
	for j := 0; p.square && j < len(p.pose); j++ {
		p.pose[j].Rotation = p.pose[j].Rotation.Quat().Mat3()
	}
	p.points = p.clip.Model.Deform(p.points[:0], p.rig.World(p.pose), anim.Shape{})
	return p.points
}

// drift returns the furthest that got has a vertex from where want has it, on
// the frames from 0 to last by step, and the diagonal of want's largest box.
func drift(t testing.TB, got, want *anim.Clip, last int, step float64) (distance, size float64) {
	t.Helper()
	a, b := newPoser(t, got, false), newPoser(t, want, true)
	for frame := 0.0; frame <= float64(last); frame += step {
		points, wanted := a.at(frame), b.at(frame)
		low, high := anim.Bounds(wanted)
		size = max(size, high.Sub(low).Len())
		for i, p := range points {
			distance = max(distance, p.Sub(wanted[i]).Len())
		}
	}
	if math.IsNaN(distance) {
		t.Fatal("a vertex is not a number")
	}
	return distance, size
}
