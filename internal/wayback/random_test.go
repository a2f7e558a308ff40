package wayback_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/animkit/animkit/anim"
)

// generator makes models and motions from a seed.
type generator struct{ *rand.Rand }

func newGenerator(seed int) generator { return generator{rand.New(rand.NewPCG(uint64(seed), 6))} }

func (g generator) vector(reach float64) anim.Vec3 {
	return anim.Vec3{2*g.Float64() - 1, 2*g.Float64() - 1, 2*g.Float64() - 1}.Scale(reach)
}

// model returns a tree of joints, in no order, with rigid and weighted vertices.
func (g generator) model(joints int, rule anim.ScaleRule) *anim.Model {
	s := anim.Skeleton{Rule: rule, Joints: make([]anim.Joint, joints), Rest: make(anim.Pose, joints)}
	order := g.Perm(joints)
	for i, j := range order {
		s.Joints[j] = anim.Joint{Name: fmt.Sprint("bone", j), Parent: -1, Compensate: g.IntN(2) == 0}
		if i > 0 {
			s.Joints[j].Parent = order[max(i-1-g.IntN(4), 0)]
		}
		s.Rest[j] = anim.Transform{Translation: g.vector(20), Rotation: anim.EulerXYZ(g.vector(1)), Scale: anim.Vec3{1, 1, 1}}
	}
	return g.skin(s)
}

func (g generator) skin(s anim.Skeleton) *anim.Model {
	if err := s.BindAtRest(); err != nil {
		panic(err)
	}
	var p anim.Primitive
	for j, joint := range s.Joints {
		bind, _ := joint.InverseBind.Inverse()
		for v := 0; v < 6 && j%5 != 4; v++ {
			p.Positions = append(p.Positions, bind.Apply(g.vector(12)).Point())
			other := anim.Influence{}
			if joint.Parent >= 0 && v%2 == 0 {
				other = anim.Influence{Joint: uint16(joint.Parent), Weight: 0.25}
			}
			p.Influences = append(p.Influences, anim.Influence{Joint: uint16(j), Weight: 1 - other.Weight}, other)
		}
	}
	for v := range p.Positions {
		p.Indices = append(p.Indices, uint32(v))
	}
	return &anim.Model{Skeleton: s, Meshes: []anim.Mesh{{Primitives: []anim.Primitive{p}}}}
}

// signal returns a number over time that keeps within about 1: still, smooth,
// with corners, with jumps, or noise.
func (g generator) signal() func(frame float64) float64 {
	phase, speed := 7*g.Float64(), 0.02+0.4*g.Float64()
	switch g.IntN(8) {
	case 0, 1, 2:
		return func(f float64) float64 { return math.Sin(phase+speed*f) * math.Cos(speed*f/3) }
	case 3:
		return func(f float64) float64 { return math.Abs(math.Sin(phase + speed*f)) }
	case 4:
		return func(f float64) float64 { return math.Round(math.Sin(phase + speed*f)) }
	case 5:
		return func(float64) float64 { return 0.1 * g.Float64() }
	}
	return func(float64) float64 { return 0 }
}

func (g generator) signals() func(frame float64) anim.Vec3 {
	x, y, z := g.signal(), g.signal(), g.signal()
	return func(f float64) anim.Vec3 { return anim.Vec3{x(f), y(f), z(f)} }
}

// clip turns most joints, and moves, scales or spins some.
func (g generator) clip(m *anim.Model, last int, fps float64) *anim.Clip {
	moves := make([]func(*anim.Transform, float64), len(m.Skeleton.Joints))
	for j := range moves {
		turn, move, scale := g.signals(), g.signals(), g.signals()
		swing, spin := []float64{0, 0.2, 1, 3}[g.IntN(4)], []float64{0, 0, 0, 0, 0, 0.6}[g.IntN(6)]
		travel, stretch := []float64{0, 0, 10}[g.IntN(3)], []float64{0, 0, 0, 0.3}[g.IntN(4)]
		moves[j] = func(t *anim.Transform, f float64) {
			t.Rotation = t.Rotation.Mul(anim.EulerXYZ(turn(f).Scale(swing).Add(anim.Vec3{0, spin * f, 0})))
			t.Translation = t.Translation.Add(move(f).Scale(travel))
			t.Scale = t.Scale.Add(scale(f).Scale(stretch))
		}
	}
	return animate(m, last, fps, func(pose anim.Pose, f float64) {
		for j, move := range moves {
			move(&pose[j], f)
		}
	})
}

// animate returns the clip in which move changes the rest pose on each frame up
// to last. It has the precision of a glTF file.
func animate(m *anim.Model, last int, fps float64, move func(pose anim.Pose, frame float64)) *anim.Clip {
	poses := make(anim.Poses, last+1)
	for f := range poses {
		poses[f] = slices.Clone(m.Skeleton.Rest)
		move(poses[f], float64(f))
		for j := range poses[f] {
			t := &poses[f][j]
			q := t.Rotation.Quat()
			for i := range q {
				q[i] = float64(float32(q[i]))
			}
			t.Rotation, t.Scale, t.Translation = q.Unit().Mat3(), t.Scale.Point().Vec3(), t.Translation.Point().Vec3()
		}
	}
	return &anim.Clip{Name: "test", Model: m, Frames: last, FPS: fps, Closed: true, Motion: poses}
}
