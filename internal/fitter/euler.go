package fitter

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// nearLock is the cosine of Y below which X and Z turn about nearly one axis.
const nearLock = 0.02

// Angles returns a joint's Euler angles on each frame. They start near the rest
// pose's, and are continuous through whole turns and gimbal lock.
func (job *Job) Angles(joint int) []anim.Vec3 {
	if job.angles == nil {
		job.angles = make([][]anim.Vec3, job.NumJoints())
	}
	if job.angles[joint] != nil {
		return job.angles[joint]
	}
	lever := 0.0
	for f := range job.reaches[joint] {
		lever = larger(lever, float64(job.reaches[joint][f].radius))
	}
	// Noise in a matrix at gimbal lock would throw X and Z about. An error this
	// small is worth keeping them still.
	give := min(0.1*job.tolerance*job.size/(lever*job.body.parts[joint].gain), 5e-4)
	near := job.skeleton.Rest[joint].Rotation.Euler(anim.Vec3{})
	if first := &job.poses[0][joint].Rotation; locked(first) {
		for _, pose := range job.poses {
			if m := &pose[joint].Rotation; math.Hypot(m[0], m[3]) > give {
				near = m.Euler(near)
				break
			}
		}
	}
	angles := make([]anim.Vec3, len(job.poses))
	for f, pose := range job.poses {
		if m := &pose[joint].Rotation; f == 0 || *m != job.poses[f-1][joint].Rotation {
			near = euler(m, near, give)
		}
		angles[f] = near
	}
	job.angles[joint] = angles
	return angles
}

func locked(m *anim.Mat3) bool { return m[0]*m[0]+m[3]*m[3] < nearLock*nearLock }

// euler is [anim.Mat3.Euler], but near gimbal lock it keeps the Z of near if
// that turns the joint no more than give off m.
func euler(m *anim.Mat3, near anim.Vec3, give float64) anim.Vec3 {
	if locked(m) {
		if sin, cos := math.Sincos(near[2]); math.Abs(m[3]*cos-m[0]*sin) <= give {
			x, y := math.Atan2(m[2]*sin-m[5]*cos, m[4]*cos-m[1]*sin), math.Atan2(-m[6], m[0]*cos+m[3]*sin)
			return anim.Vec3{nearest(x, near[0]), nearest(y, near[1]), near[2]}
		}
	}
	return m.Euler(near)
}

// nearest returns angle, give or take whole turns, as near to near as it can be.
func nearest(angle, near float64) float64 {
	return angle + 2*math.Pi*math.Round((near-angle)/(2*math.Pi))
}

// sway returns how far the angles may leave the straight line from a to b. Near
// gimbal lock X and Z take long steps that all but cancel, and they do so
// between frames only if both keep to the line.
func sway(a, b anim.Vec3, from, to *anim.Mat3) float64 {
	turn := Apart(from, to)
	if longest(b.Sub(a)) > 3*turn {
		return turn / 4
	}
	return math.Inf(1)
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
