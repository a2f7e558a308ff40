package fitter

import (
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
)

var ones = anim.Vec3{1, 1, 1}

// bake samples the source and brings it to plain scales, rotations and translations.
func (job *Job) bake() (err error) {
	if job.poses, err = job.Clip.Bake(); err != nil {
		return err
	}
	factors := make([]anim.Vec3, job.NumJoints())
	for frame, pose := range job.poses {
		leaks := false
		for j := range pose {
			t := &pose[j]
			if err := job.check(t, j, frame); err != nil {
				return err
			}
			tidy(t)
			leaks = leaks || t.ScaleLeak != anim.Vec3{}
		}
		if leaks {
			job.leaky = true
			job.foldLeaks(pose, factors)
		}
	}
	return nil
}

func (job *Job) check(t *anim.Transform, joint, frame int) error {
	sum, largest := 0.0, 0.0
	for i := range 3 {
		sum += t.Rotation[3*i] + t.Rotation[3*i+1] + t.Rotation[3*i+2] + t.ScaleLeak[i] + t.Scale[i] + t.Translation[i]
		largest = larger(largest, larger(math.Abs(t.Scale[i]), math.Abs(t.Translation[i])))
	}
	if !finite(sum) {
		return fmt.Errorf("%s has a value that is not a finite number at frame %d", job.jointName(joint), frame)
	}
	if largest > job.format.Range {
		what := "scale"
		if longest(t.Translation) == largest {
			what = "translation"
		}
		return fmt.Errorf("%s has a %s of %.6g at frame %d, and %s holds at most %.6g; scale the model and its motion down",
			job.jointName(joint), what, largest, frame, job.format.Name, job.format.Range)
	}
	return nil
}

// tidy makes t's rotation a true one, with any mirroring in the scale, and
// makes a scale that is uniform but for noise exactly so.
func tidy(t *anim.Transform) {
	m := &t.Rotation
	// The third column of a rotation is the cross product of the other two.
	off := math.Abs(m[3]*m[7]-m[6]*m[4]-m[2]) + math.Abs(m[6]*m[1]-m[0]*m[7]-m[5]) + math.Abs(m[0]*m[4]-m[3]*m[1]-m[8]) +
		math.Abs(m[0]*m[0]+m[3]*m[3]+m[6]*m[6]-1) + math.Abs(m[1]*m[1]+m[4]*m[4]+m[7]*m[7]-1) + math.Abs(m[0]*m[1]+m[3]*m[4]+m[6]*m[7])
	if off > 1e-6 {
		if m.Det() < 0 {
			m[0], m[3], m[6] = -m[0], -m[3], -m[6]
			t.Scale[0], t.ScaleLeak[0] = -t.Scale[0], -2-t.ScaleLeak[0]
		}
		*m = m.Quat().Mat3()
	}
	if s := &t.Scale; math.Abs(s[1]-s[0])+math.Abs(s[2]-s[0]) < 4e-6*math.Abs(s[0]) {
		s[1], s[2] = s[0], s[0]
	}
}

// foldLeaks moves what a stored inverse scale fails to undo into the scales of
// the children. So those that a DS hides with their parent stay hidden in any
// format. It is exact unless a parent's leak differs by axis and the child is
// turned off those axes.
func (job *Job) foldLeaks(pose anim.Pose, factors []anim.Vec3) {
	for _, j := range job.order {
		t := &pose[j]
		factors[j], t.ScaleLeak = t.ScaleLeak.Add(ones), anim.Vec3{}
		if !job.skeleton.Detached(j) {
			continue
		}
		above := factors[job.skeleton.Joints[j].Parent]
		var own anim.Vec3
		for axis := range own {
			column := t.Rotation.Column(axis)
			own[axis] = math.Copysign(column.Mul(above).Len(), column.Mul(above).Dot(column))
		}
		if above[0] == above[1] && above[0] == above[2] {
			own = above
		}
		t.Scale = t.Scale.Mul(own)
		if job.skeleton.Rule == anim.Softimage {
			t.Translation, own = t.Translation.Mul(above), above
		}
		factors[j] = factors[j].Mul(own)
	}
}

// truth returns the pose that the result is measured against.
func (job *Job) truth(frame int, scratch anim.Pose) anim.Pose {
	if !job.leaky {
		return job.poses[frame]
	}
	job.Clip.Sample(float64(frame), scratch)
	for j := range scratch {
		tidy(&scratch[j])
	}
	return scratch
}

// larger is max without its care for NaN and signed zeros, which costs time.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

func longest(v anim.Vec3) float64 {
	return larger(math.Abs(v[0]), larger(math.Abs(v[1]), math.Abs(v[2])))
}
