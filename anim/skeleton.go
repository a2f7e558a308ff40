package anim

import (
	"fmt"

	"github.com/animkit/animkit/internal/limit"
)

// ScaleRule says what a joint's scale does to its children.
type ScaleRule uint8

// The scale rules of the games' model formats.
const (
	// Inherit passes scale on in full, as glTF does. It can shear.
	Inherit ScaleRule = iota
	// Softimage passes scale on axis by axis, so nothing shears.
	Softimage
	// Maya moves a joint that compensates by its parent's scale, but does not
	// stretch it. Other joints inherit.
	Maya
)

// String gives "inherit", "softimage" or "maya".
func (r ScaleRule) String() string { return enumName(r, "inherit", "softimage", "maya") }

func enumName[T ~uint8](value T, names ...string) string {
	if int(value) < len(names) {
		return names[value]
	}
	return fmt.Sprint(uint8(value))
}

// Joint is one node of a skeleton.
type Joint struct {
	Name string
	// Parent is the index of the parent joint, or -1 for a root. It may be
	// higher than the joint's own index.
	Parent int
	// Compensate matters under the [Maya] rule only.
	Compensate bool
	// InverseBind takes a mesh's vertices into this joint's space. It need not
	// be the inverse of the rest pose.
	InverseBind Matrix
	// Billboard marks a joint that the game turns to face the camera.
	Billboard bool
}

// Skeleton is a tree, or several, of joints.
type Skeleton struct {
	Joints []Joint
	Rest   Pose // one transform for each joint
	Rule   ScaleRule
}

// Detached reports whether a joint is moved by its parent's scale without
// being stretched by it.
func (s *Skeleton) Detached(joint int) bool {
	j := &s.Joints[joint]
	return j.Parent >= 0 && (s.Rule == Softimage || s.Rule == Maya && j.Compensate)
}

// Order lists the joints with every parent before its children, in index
// order where that already holds. It fails if the joints are not a forest.
func (s *Skeleton) Order() ([]int, error) {
	n := len(s.Joints)
	if n > limit.Joints {
		return nil, fmt.Errorf("the skeleton has %d joints; the limit is %d", n, limit.Joints)
	}
	if len(s.Rest) != n {
		return nil, fmt.Errorf("the skeleton has %d joints, but a rest pose of %d", n, len(s.Rest))
	}
	order, placed := make([]int, 0, n), make([]bool, n)
	var chain []int
	for first := range n {
		for j := first; j >= 0 && !placed[j]; j = s.Joints[j].Parent {
			if s.Joints[j].Parent >= n {
				return nil, fmt.Errorf("joint %d has parent %d, but there are %d joints", j, s.Joints[j].Parent, n)
			}
			if chain = append(chain, j); len(chain) > n {
				return nil, fmt.Errorf("joint %d is its own ancestor", j)
			}
		}
		for ; len(chain) > 0; chain = chain[:len(chain)-1] {
			j := chain[len(chain)-1]
			order, placed[j] = append(order, j), true
		}
	}
	return order, nil
}

// Rig turns poses into world matrices under a skeleton's scale rule. It holds
// the working space for that, so each goroutine needs its own.
//
// A joint's world matrix is its frame times its scale. A child that inherits
// builds on that product. A detached child builds on the frame alone, and only
// its translation is scaled. That equals the games' S(1/parent) without the
// division, so a scale of 0 needs no special case.
type Rig struct {
	skeleton *Skeleton
	order    []int
	world    []Matrix
	frame    []Matrix
	scale    []Vec3 // the joint's own, or under Softimage that of its whole chain
	leak     []Vec3 // scale times stored inverse, likewise
}

// NewRig prepares to pose s. It fails as [Skeleton.Order] does.
func NewRig(s *Skeleton) (*Rig, error) {
	order, err := s.Order()
	if err != nil {
		return nil, err
	}
	n := len(order)
	return &Rig{s, order, make([]Matrix, n), make([]Matrix, n), make([]Vec3, n), make([]Vec3, n)}, nil
}

// World returns each joint's world matrix. Joints that pose lacks stay at
// rest. The result is overwritten by the next call, and nothing is allocated.
func (r *Rig) World(pose Pose) []Matrix {
	s, one := r.skeleton, Vec3{1, 1, 1}
	for _, j := range r.order {
		t := &s.Rest[j]
		if j < len(pose) {
			t = &pose[j]
		}
		local := Affine(t.Rotation, t.Translation)
		r.scale[j], r.leak[j] = t.Scale, t.ScaleLeak.Add(one)
		switch p := s.Joints[j].Parent; {
		case p < 0:
			r.frame[j] = local
		case !s.Detached(j):
			r.frame[j].product(&r.world[p], &local)
		default:
			for axis, leak := range r.leak[p] {
				row := local[4*axis : 4*axis+4]
				row[0], row[1], row[2], row[3] = row[0]*leak, row[1]*leak, row[2]*leak, row[3]*r.scale[p][axis]
				if s.Rule == Softimage {
					row[3] *= leak
				}
			}
			if s.Rule == Softimage {
				r.scale[j], r.leak[j] = r.scale[j].Mul(r.scale[p]), r.leak[j].Mul(r.leak[p])
			}
			r.frame[j].product(&r.frame[p], &local)
		}
		r.world[j] = r.frame[j]
		r.world[j].scale(r.scale[j])
	}
	return r.world
}

// BindAtRest sets every joint's InverseBind to the inverse of its world matrix
// at rest. Rest scales of 0, which hide a part until a clip shows it, count as 1.
func (s *Skeleton) BindAtRest() error {
	rig, err := NewRig(s)
	if err != nil {
		return err
	}
	pose := make(Pose, len(s.Rest))
	for j, t := range s.Rest {
		for axis, scale := range t.Scale {
			if scale == 0 {
				t.Scale[axis], t.ScaleLeak[axis] = 1, 0
			}
		}
		pose[j] = t
	}
	for j, world := range rig.World(pose) {
		s.Joints[j].InverseBind, _ = world.Inverse()
	}
	return nil
}
