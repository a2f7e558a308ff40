package retarget

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/unrig"
)

// The poses in which an editor may have bound the game's model.

var noRotation = anim.Neutral().Rotation

func (b *body) bindPose() []anim.Matrix {
	world := make([]anim.Matrix, len(b.order))
	for j := range world {
		world[j], _ = b.skeleton.Joints[j].InverseBind.Inverse()
	}
	return world
}

// restPose takes scales of 0 for 1, as [anim.Skeleton.BindAtRest] does.
func (b *body) restPose() []anim.Matrix {
	s := *b.skeleton
	s.Joints = slices.Clone(s.Joints)
	_ = s.BindAtRest() // newBody has checked the skeleton
	return (&body{skeleton: &s, order: b.order}).bindPose()
}

// unscaled returns what Blender makes of a pose. It keeps the translation and
// the rotation of each joint relative to its parent, and drops the scale. The
// roots are placed by root.
func (b *body) unscaled(pose []anim.Matrix, root func(joint int) anim.Matrix) (world []anim.Matrix, rough []float64) {
	world, rough = make([]anim.Matrix, len(pose)), make([]float64, len(pose))
	for _, j := range b.order {
		above, local := anim.Identity(), anim.Matrix{}
		if p := b.skeleton.Joints[j].Parent; p >= 0 {
			inverse, _ := pose[p].Inverse()
			above, local, rough[j] = world[p], inverse.Mul(pose[j]), rough[p]
		} else {
			local = root(j)
		}
		m, sign := local.Linear(), math.Copysign(1, local.Linear().Det())
		x, y, z := m.Column(0).Unit().Scale(sign), m.Column(1).Unit().Scale(sign), m.Column(2).Unit().Scale(sign)
		rough[j] += max(math.Abs(x.Dot(y)), math.Abs(y.Dot(z)), math.Abs(z.Dot(x)))
		world[j] = above.Mul(anim.Affine(anim.Columns(x, y, z).Quat().Mat3(), local.Translation()))
	}
	return world, rough
}

// unscaledInPlace is like unscaled, but a detached joint keeps its offset from its parent.
func (b *body) unscaledInPlace(pose []anim.Matrix) []anim.Matrix {
	s, world := b.skeleton, make([]anim.Matrix, len(pose))
	for _, j := range b.order {
		world[j] = anim.Affine(s.Rest[j].Rotation, s.Rest[j].Translation)
		p := s.Joints[j].Parent
		if p < 0 {
			continue
		}
		if s.Detached(j) {
			scale := s.Rest[p].Scale
			if m := pose[p].Linear(); s.Rule == anim.Softimage {
				scale = anim.Vec3{m.Column(0).Len(), m.Column(1).Len(), m.Column(2).Len()}
			}
			world[j] = anim.Affine(s.Rest[j].Rotation, s.Rest[j].Translation.Mul(scale))
		}
		world[j] = world[p].Mul(world[j])
	}
	return world
}

// editorFigures returns the body as Blender binds it, likeliest first. Blender
// takes a root from the rest pose unless the skin names a skeleton, and takes
// all joints from there if it is told not to guess the bind pose.
func (b *body) editorFigures() []*figure {
	bind, rest := b.bind.world, b.restPose()
	atRest := func(j int) anim.Matrix { return b.skeleton.Rest[j].Matrix() }
	if slices.ContainsFunc(b.order, func(j int) bool { return b.skeleton.Joints[j].Parent < 0 && atRest(j).Linear().Det() == 0 }) {
		atRest = func(j int) anim.Matrix { return rest[j] }
	}
	asBound := func(j int) anim.Matrix { return bind[j] }
	// In a glTF model, a node above the skin may have turned Z-up vertices upright.
	upright := func(j int) anim.Matrix {
		return anim.Affine(nearestAxes(rest[j].Mul(b.skeleton.Joints[j].InverseBind).Linear()), anim.Vec3{}).Mul(bind[j])
	}
	var figures []*figure
	add := func(world []anim.Matrix, rough []float64) {
		for _, known := range figures {
			if samePose(known.world, world, b.bind.size) {
				return
			}
		}
		f := *b.bind
		if !samePose(bind, world, b.bind.size) {
			f = *b.pose(world)
		}
		f.rough, figures = rough, append(figures, &f)
	}
	add(b.unscaled(bind, atRest))
	add(b.unscaled(bind, asBound))
	add(b.unscaled(bind, upright))
	add(b.unscaled(rest, atRest))
	if b.skeleton.Rule != anim.Inherit {
		// Below a scale helper, the scale is part of the translation and stays.
		add(b.unscaledInPlace(rest), nil)
	}
	return figures
}

func samePose(a, b []anim.Matrix, size float64) bool {
	return slices.EqualFunc(a, b, func(x, y anim.Matrix) bool { return near(x, y, 1e-7, size) })
}

// near reports whether the axes of a and b differ by at most a share of their
// length, and the origins by that share of size.
func near(a, b anim.Matrix, share, size float64) bool {
	for axis := range 3 {
		if x, y := a.Linear().Column(axis), b.Linear().Column(axis); !(x.Sub(y).Len() <= share*y.Len()) {
			return false
		}
	}
	return a.Translation().Sub(b.Translation()).Len() <= share*size
}

// axisTurns is the 24 rotations that take axes to axes, the identity first.
var axisTurns = func() (turns []anim.Mat3) {
	axes := []anim.Vec3{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}
	for _, x := range axes {
		for _, y := range axes {
			if x.Dot(y) == 0 {
				turns = append(turns, anim.Columns(x, y, x.Cross(y)))
			}
		}
	}
	return turns
}()

func agreement(a, b anim.Mat3) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// nearestAxes returns the one of axisTurns that is most like m.
func nearestAxes(m anim.Mat3) anim.Mat3 {
	best := noRotation
	for _, turn := range axisTurns {
		if agreement(turn, m) > agreement(best, m) {
			best = turn
		}
	}
	return best
}

func similarity(rotation anim.Mat3, scale float64, move anim.Vec3) anim.Matrix {
	return anim.Affine(rotation, move).Scaled(anim.Vec3{scale, scale, scale})
}

func scaleOf(m anim.Matrix) float64 { return math.Cbrt(math.Abs(m.Linear().Det())) }

// mark is one place in the target and in the source, with the radius of what lies there.
type mark struct {
	target, source             anim.Vec3
	targetRadius, sourceRadius float64
}

// fitSimilarity returns the move, the one scale and, if asked, the rotation that
// take the marks' places in the target nearest to those in the source.
func fitSimilarity(marks []mark, turn bool) anim.Matrix {
	var target, source anim.Vec3
	for _, m := range marks {
		target, source = target.Add(m.target.Scale(1/float64(len(marks)))), source.Add(m.source.Scale(1/float64(len(marks))))
	}
	var both anim.Mat3
	var targetSpread, sourceSpread float64
	for _, m := range marks {
		t, s := m.target.Sub(target), m.source.Sub(source)
		targetSpread += t.Dot(t) + m.targetRadius*m.targetRadius
		sourceSpread += s.Dot(s) + m.sourceRadius*m.sourceRadius
		for i := range both {
			both[i] += s[i/3] * t[i%3]
		}
	}
	scale, rotation := 1.0, noRotation
	if targetSpread > 1e-10*target.Dot(target) && sourceSpread > 1e-10*source.Dot(source) {
		scale = math.Sqrt(sourceSpread / targetSpread)
		if turn {
			rotation = unrig.NearestRotation(both, noRotation)
		}
	}
	return similarity(rotation, scale, source.Sub(rotation.Apply(target).Scale(scale)))
}
