// Package example generates the character in examples/, a small robot, which
// is also the fixture of most tests.
package example

import "github.com/animkit/animkit/anim"

// The robot's joints, in the skeleton's order.
const (
	hips = iota
	chest
	head
	antenna
	armL
	forearmL
	armR
	forearmR
	thighL
	shinL
	thighR
	shinR
)

// Model returns the robot. It stands on the origin, faces +Z and is about 170 units tall.
func Model() *anim.Model {
	m := &anim.Model{Name: "robot", Skeleton: skeleton()}
	paint := anim.Primitive{Material: &anim.Material{
		Name: "paint", Color: anim.Color{1, 1, 1, 1},
		Texture: &anim.Texture{Image: texture(), WrapU: anim.WrapClamp, WrapV: anim.WrapClamp, Nearest: true},
	}}
	steel := anim.Primitive{Material: &anim.Material{Name: "steel", Color: anim.SRGB(74, 82, 99, 255)}}

	box{anim.Vec3{0, 72, 0}, anim.Vec3{17, 7, 11}, hips, shell, shell}.add(&paint)
	box{anim.Vec3{0, 104, 0}, anim.Vec3{22, 16, 14}, chest, panel, shell}.add(&paint)
	box{anim.Vec3{0, 140, 0}, anim.Vec3{19, 16, 15}, head, face, shell}.add(&paint)
	box{anim.Vec3{0, 168, 0}, anim.Vec3{3, 3, 3}, antenna, accent, accent}.add(&paint)
	box{centre: anim.Vec3{0, 160, 0}, half: anim.Vec3{1, 5, 1}, joint: antenna}.add(&steel)
	box{centre: anim.Vec3{0, 122, 0}, half: anim.Vec3{6, 3, 6}, joint: head}.add(&steel)
	waist(&steel)
	for _, side := range []struct {
		x        float64
		arm, leg int
	}{{1, armL, thighL}, {-1, armR, thighR}} {
		box{anim.Vec3{27 * side.x, 113, 0}, anim.Vec3{6, 6, 7}, side.arm, accent, accent}.add(&paint)
		box{centre: anim.Vec3{28 * side.x, 99, 0}, half: anim.Vec3{3.5, 11, 3.5}, joint: side.arm}.add(&steel)
		box{anim.Vec3{28 * side.x, 77, 0}, anim.Vec3{5.5, 13, 5.5}, side.arm + 1, shell, shell}.add(&paint)
		box{centre: anim.Vec3{10 * side.x, 51, 0}, half: anim.Vec3{4.5, 16, 4.5}, joint: side.leg}.add(&steel)
		box{anim.Vec3{10 * side.x, 22, 0}, anim.Vec3{7, 15, 7}, side.leg + 1, shell, shell}.add(&paint)
		box{anim.Vec3{10 * side.x, 4, 4}, anim.Vec3{8, 4, 12}, side.leg + 1, accent, accent}.add(&paint)
	}
	steel.UVs = nil
	m.Meshes = []anim.Mesh{{Name: "robot", Primitives: []anim.Primitive{paint, steel}}}
	return m
}

func skeleton() anim.Skeleton {
	s := anim.Skeleton{Rule: anim.Maya}
	add := func(name string, parent int, x, y float64) {
		rest := anim.Neutral()
		rest.Translation = anim.Vec3{x, y, 0}
		// The head keeps its shape when the chest is squashed.
		s.Joints = append(s.Joints, anim.Joint{Name: name, Parent: parent, Compensate: name == "head"})
		s.Rest = append(s.Rest, rest)
	}
	add("hips", -1, 0, 72)
	add("chest", hips, 0, 16)
	add("head", chest, 0, 34)
	add("antenna", head, 0, 34)
	add("arm_l", chest, 28, 25)
	add("forearm_l", armL, 0, -24)
	add("arm_r", chest, -28, 25)
	add("forearm_r", armR, 0, -24)
	add("thigh_l", hips, 10, -6)
	add("shin_l", thighL, 0, -30)
	add("thigh_r", hips, -10, -6)
	add("shin_r", thighR, 0, -30)
	if err := s.BindAtRest(); err != nil {
		panic(err)
	}
	return s
}

// box is a cuboid that one joint moves.
type box struct {
	centre, half anim.Vec3
	joint        int
	front, sides tile
}

func (b box) add(p *anim.Primitive) {
	x, y, z := anim.Vec3{1, 0, 0}, anim.Vec3{0, 1, 0}, anim.Vec3{0, 0, 1}
	for i, side := range [][2]anim.Vec3{{z, y}, {z.Scale(-1), y}, {x, y}, {x.Scale(-1), y}, {y, z}, {y.Scale(-1), z}} {
		normal, up := side[0], side[1]
		right, picture := up.Cross(normal), b.sides
		if i == 0 {
			picture = b.front
		}
		first := uint32(len(p.Positions))
		p.Indices = append(p.Indices, first, first+1, first+2, first, first+2, first+3)
		for _, corner := range [][2]float64{{0, 1}, {1, 1}, {1, 0}, {0, 0}} {
			offset := normal.Add(right.Scale(2*corner[0] - 1)).Add(up.Scale(1 - 2*corner[1]))
			p.Positions = append(p.Positions, b.centre.Add(offset.Mul(b.half)).Point())
			p.Normals = append(p.Normals, normal.Point())
			p.UVs = append(p.UVs, picture.uv(corner[0], corner[1]))
			p.Influences = append(p.Influences, anim.Influence{Joint: uint16(b.joint), Weight: 1}, anim.Influence{})
		}
	}
}

// waist adds the one part that bends: its top follows mostly the chest, and
// its bottom mostly the hips.
func waist(p *anim.Primitive) {
	first := len(p.Positions)
	box{centre: anim.Vec3{0, 84, 0}, half: anim.Vec3{12, 7, 8}}.add(p)
	for v := first; v < len(p.Positions); v++ {
		near, far := uint16(hips), uint16(chest)
		if p.Positions[v][1] > 84 {
			near, far = far, near
		}
		copy(p.InfluencesOf(v), []anim.Influence{{Joint: near, Weight: 0.75}, {Joint: far, Weight: 0.25}})
	}
}
