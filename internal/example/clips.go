package example

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// Clips returns the robot's clips: walk, which repeats and has footsteps, wave, and jump, which scales joints.
func Clips(m *anim.Model) []*anim.Clip {
	walk := clip(m, "walk", 30, anim.Repeat, walkPose)
	walk.Events = []anim.Event{{Name: "sound", Start: 7, ID: 1}, {Name: "sound", Start: 22, ID: 2}}
	return []*anim.Clip{walk, clip(m, "wave", 45, anim.Once, wavePose), clip(m, "jump", 40, anim.Once, jumpPose)}
}

// clip samples move, which is given the rest pose and how far the clip has got, from 0 to 1.
func clip(m *anim.Model, name string, frames int, loop anim.Loop, move func(anim.Pose, float64)) *anim.Clip {
	poses := make(anim.Poses, frames+1)
	for frame := range poses {
		poses[frame] = slices.Clone(m.Skeleton.Rest)
		move(poses[frame], float64(frame)/float64(frames))
	}
	if loop == anim.Repeat {
		poses[frames] = slices.Clone(poses[0])
	}
	return &anim.Clip{Name: name, Model: m, Frames: frames, FPS: 30, Loop: loop, Closed: true, Motion: poses}
}

func degrees(x, y, z float64) anim.Mat3 {
	return anim.EulerXYZ(anim.Vec3{x, y, z}.Scale(math.Pi / 180))
}

// hump rises smoothly from 0 at from to 1 and is back at 0 at to.
func hump(t, from, to float64) float64 {
	return (1 - math.Cos(2*math.Pi*min(max((t-from)/(to-from), 0), 1))) / 2
}

func walkPose(p anim.Pose, t float64) {
	swing, lift := math.Sincos(2 * math.Pi * t)
	p[hips].Translation[1] -= 5 * swing * swing
	p[hips].Rotation = degrees(0, -6*swing, 0)
	p[chest].Rotation = degrees(4, 12*swing, 0)
	p[head].Rotation = degrees(-3, -6*swing, 0)
	p[antenna].Rotation = degrees(24*swing*lift, 0, 8*lift)
	for _, side := range []struct {
		sign     float64
		arm, leg int
	}{{1, armL, thighL}, {-1, armR, thighR}} {
		knee := (1 + side.sign*lift) / 2
		p[side.arm].Rotation = degrees(32*side.sign*swing, 0, 6*side.sign)
		p[side.arm+1].Rotation = degrees(-28+14*side.sign*swing, 0, 0)
		p[side.leg].Rotation = degrees(-28*side.sign*swing-12*knee, 0, 0)
		p[side.leg+1].Rotation = degrees(50*knee*knee, 0, 0)
	}
}

func wavePose(p anim.Pose, t float64) {
	raised, wag := 1-math.Pow(1-hump(t, 0, 1), 3), math.Sin(6*math.Pi*t)
	p[chest].Rotation = degrees(0, 0, -5*raised)
	p[head].Rotation = degrees(0, -10*raised, -7*raised)
	p[antenna].Rotation = degrees(0, 0, 14*raised*wag)
	p[armL].Rotation = degrees(0, 0, 12*raised)
	p[armR].Rotation = degrees(0, 0, -115*raised)
	p[forearmR].Rotation = degrees(0, 0, (-40+28*wag)*raised)
}

func jumpPose(p anim.Pose, t float64) {
	crouch, air := hump(t, 0, 0.35)+hump(t, 0.65, 1), hump(t, 0.2, 0.8)
	p[hips].Translation[1] += 55*air - 14*crouch
	stretch := 1 + 0.2*air - 0.2*crouch
	p[chest].Scale = anim.Vec3{1 / math.Sqrt(stretch), stretch, 1 / math.Sqrt(stretch)}
	p[chest].Rotation = degrees(18*crouch, 0, 0)
	p[head].Rotation = degrees(-14*crouch-10*air, 0, 0)
	p[antenna].Rotation = degrees(30*crouch-20*air, 0, 0)
	p[armL].Rotation = degrees(35*crouch, 0, 130*air)
	p[armR].Rotation = degrees(35*crouch, 0, -130*air)
	for _, leg := range []int{thighL, thighR} {
		p[leg].Rotation = degrees(-38*crouch, 0, 0)
		p[leg+1].Rotation = degrees(72*crouch+25*air, 0, 0)
	}
}
