package anim

import "math"

// SRGB converts a display colour of 8 bits a channel to a linear [Color].
func SRGB(r, g, b, a uint8) Color {
	return Color{linear(r), linear(g), linear(b), float32(a) / 255}
}

func linear(channel uint8) float32 {
	v := float64(channel) / 255
	if v <= 0.04045 {
		return float32(v / 12.92)
	}
	return float32(math.Pow((v+0.055)/1.055, 2.4))
}

// Deform appends to out the posed place of every vertex of the model, mesh by
// mesh and primitive by primitive. The shape's morph targets act first, then
// the joints' world matrices, which come from [Rig.World]. With no matrices
// the vertices stay in the bind pose. Hidden meshes are included.
func (m *Model) Deform(out []Vec3, world []Matrix, shape Shape) []Vec3 {
	skin := make([]Matrix, len(world))
	for j := range skin {
		skin[j].product(&world[j], &m.Skeleton.Joints[j].InverseBind)
	}
	for index, mesh := range m.Meshes {
		for i := range mesh.Primitives {
			p := &mesh.Primitives[i]
			first := len(out)
			for _, position := range p.Positions {
				out = append(out, position.Vec3())
			}
			p.morph(out[first:], index, shape.Weights)
			if len(skin) > 0 && len(p.Influences) > 0 {
				p.skin(out[first:], skin)
			}
		}
	}
	return out
}

func (p *Primitive) morph(points []Vec3, mesh int, weights []Weight) {
	for _, w := range weights {
		if w.Mesh != mesh || w.Target >= len(p.Targets) {
			continue
		}
		for v, offset := range p.Targets[w.Target].Positions {
			points[v] = points[v].Add(offset.Vec3().Scale(w.Amount))
		}
	}
}

func (p *Primitive) skin(points []Vec3, skin []Matrix) {
	for v, point := range points {
		var sum Vec3
		for _, in := range p.InfluencesOf(v) {
			if in.Weight != 0 {
				sum = sum.Add(skin[in.Joint].Apply(point).Scale(float64(in.Weight)))
			}
		}
		points[v] = sum
	}
}

// Bounds returns the corners of the box around points, or zeros for none.
func Bounds(points []Vec3) (low, high Vec3) {
	if len(points) > 0 {
		low, high = points[0], points[0]
	}
	for _, p := range points {
		for axis, v := range p {
			low[axis], high[axis] = min(low[axis], v), max(high[axis], v)
		}
	}
	return low, high
}
