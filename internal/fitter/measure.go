package fitter

import (
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/limit"
)

// measure finds the vertex that motion puts furthest from the source. A joint's
// vertices are looked at only if the box around them strays further than the
// worst so far.
func (job *Job) measure(motion anim.Motion) fit.Report {
	n, report := job.NumJoints(), fit.Report{Tolerance: job.tolerance}
	// New has found the skeleton sound.
	gotRig, _ := anim.NewRig(job.skeleton)
	wantRig, _ := anim.NewRig(job.skeleton)
	pose, scratch := make(anim.Pose, n), make(anim.Pose, n)
	skin, bounds := make([]anim.Matrix, n), make([]float64, n)
	budget := limit.FitWeights
	for frame := range job.poses {
		motion.Sample(float64(frame), job.skeleton.Rest, pose)
		got, want := gotRig.World(pose), wantRig.World(job.truth(frame, scratch))
		for j := range bounds {
			var d anim.Matrix
			subtract(&d, &got[j], &want[j])
			switch p := &job.body.parts[j]; {
			case len(p.vertices) > 0:
				bounds[j] = p.box.stray(&d)
				multiply(&skin[j], &d, &job.skeleton.Joints[j].InverseBind)
			case !job.body.skinned:
				bounds[j] = p.guarded.stray(&d)
			}
		}
		for j, distance := range bounds {
			if p := &job.body.parts[j]; distance > report.Distance && job.body.skinned && p.weights <= budget {
				distance, budget = p.stray(skin), budget-p.weights
			}
			if distance > report.Distance {
				report.Distance, report.Frame, report.Joint = distance, frame, j
			}
		}
	}
	report.Share = report.Distance / job.size
	return report
}

// stray returns the furthest that d, a difference of two matrices, moves a point of b.
func (b *box) stray(d *anim.Matrix) float64 {
	square := 0.0
	for _, pz := range [2]float64{b.low[2], b.high[2]} {
		for _, py := range [2]float64{b.low[1], b.high[1]} {
			x, y, z := d[1]*py+d[2]*pz+d[3], d[5]*py+d[6]*pz+d[7], d[9]*py+d[10]*pz+d[11]
			for _, px := range [2]float64{b.low[0], b.high[0]} {
				x, y, z := x+d[0]*px, y+d[4]*px, z+d[8]*px
				square = larger(square, x*x+y*y+z*z)
			}
		}
	}
	return math.Sqrt(square)
}

// stray returns the furthest that the differences in skin move a vertex of p.
func (p *part) stray(skin []anim.Matrix) float64 {
	square := 0.0
	for i := range p.vertices {
		v := p.vertices[i].posed(skin)
		square = larger(square, v[0]*v[0]+v[1]*v[1]+v[2]*v[2])
	}
	return math.Sqrt(square)
}
