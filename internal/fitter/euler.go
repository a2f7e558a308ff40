package fitter

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// nearLock is the cosine of Y below which X and Z turn about nearly one axis.
const nearLock = 0.02

// Angles returns a joint's Euler angles on each frame. They start near the rest
// pose's, and are continuous through whole turns and gimbal lock. Before [Run],
// a writer may change them to others that give the same rotations.
func (job *Job) Angles(joint int) []anim.Vec3 {
	if job.angles == nil {
		job.angles = make([][]anim.Vec3, job.NumJoints())
	}
	if job.angles[joint] != nil {
		return job.angles[joint]
	}
	angles, locks := make([]anim.Vec3, len(job.poses)), false
	near := job.skeleton.Rest[joint].Rotation.Euler(anim.Vec3{})
	for f, pose := range job.poses {
		switch m := &pose[joint].Rotation; {
		case locked(m):
			locks = true
		case f == 0 || *m != job.poses[f-1][joint].Rotation:
			near = m.Euler(near)
		}
		angles[f] = near
	}
	if locks {
		job.passLocks(joint, angles)
	}
	job.angles[joint] = angles
	return angles
}

func locked(m *anim.Mat3) bool { return m[0]*m[0]+m[3]*m[3] < nearLock*nearLock }

// passLocks works out angles anew, of which those near gimbal lock are missing.
// There the least noise would throw X and Z about, so the one that moves less
// elsewhere is kept still, and the other does the turning.
func (job *Job) passLocks(joint int, angles []anim.Vec3) {
	var travel anim.Vec3
	near, free, lever := angles[0], false, 0.0
	for f, pose := range job.poses {
		lever = larger(lever, float64(job.reaches[joint][f].radius))
		if free {
			step := angles[f].Sub(angles[f-1])
			travel = travel.Add(step.Mul(step))
		} else if free = !locked(&pose[joint].Rotation); free {
			near = angles[f]
		}
	}
	give := min(0.2*job.tolerance*job.size/(lever*job.body.parts[joint].gain), 5e-4)
	for f, pose := range job.poses {
		near = euler(&pose[joint].Rotation, near, travel[0] < travel[2], give)
		angles[f] = near
	}
}

// euler is [anim.Mat3.Euler], but near gimbal lock it keeps the X or the Z of
// near if that turns the joint no more than give off m.
func euler(m *anim.Mat3, near anim.Vec3, keepX bool, give float64) anim.Vec3 {
	if !locked(m) {
		return m.Euler(near)
	}
	angles, off := near, 0.0
	if keepX {
		sin, cos := math.Sincos(near[0])
		angles[1], angles[2] = math.Atan2(-m[6], m[7]*sin+m[8]*cos), math.Atan2(m[2]*sin-m[1]*cos, m[4]*cos-m[5]*sin)
		off = m[7]*cos - m[8]*sin
	} else {
		sin, cos := math.Sincos(near[2])
		angles[0], angles[1] = math.Atan2(m[2]*sin-m[5]*cos, m[4]*cos-m[1]*sin), math.Atan2(-m[6], m[0]*cos+m[3]*sin)
		off = m[3]*cos - m[0]*sin
	}
	if math.Abs(off) > give {
		return m.Euler(near)
	}
	return anim.Vec3{nearest(angles[0], near[0]), nearest(angles[1], near[1]), nearest(angles[2], near[2])}
}

// nearest returns angle, give or take whole turns, as near to near as it can be.
func nearest(angle, near float64) float64 {
	return angle + 2*math.Pi*math.Round((near-angle)/(2*math.Pi))
}

// sway returns how far the angles may leave the straight line from a to b. Near
// gimbal lock X and Z take long steps that all but cancel, and they do so
// between frames only if both keep to the line.
func sway(a, b *anim.Vec3, from, to *anim.Mat3) float64 {
	// Further from the lock, no angle moves three times as fast as the joint.
	if math.Abs(from[6]) > 0.9 || math.Abs(to[6]) > 0.9 {
		if turn := Apart(from, to); longest(b.Sub(*a)) > 3*turn {
			return turn / 4
		}
	}
	return math.MaxFloat32
}

// Apart returns about the angle between two rotations. For any two matrices it
// is about the furthest that they put a point at distance 1 apart.
func Apart(a, b *anim.Mat3) float64 {
	square := 0.0
	for i := range a {
		square += (a[i] - b[i]) * (a[i] - b[i])
	}
	return math.Sqrt(square / 2)
}
