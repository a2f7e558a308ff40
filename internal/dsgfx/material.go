package dsgfx

import "github.com/animkit/animkit/anim"

// Polygon is the hardware's polygon attribute word.
type Polygon uint32

const (
	polygonLights = 15
	polygonBack   = 1 << 6
	polygonFront  = 1 << 7

	// PlainPolygon is solid, unlit and seen from the front.
	PlainPolygon Polygon = solid<<16 | polygonFront
)

// Alpha returns the opacity, from 1 to 31. To the hardware, 0 means wireframe.
func (p Polygon) Alpha() int { return int(p >> 16 & 31) }

// Material is what a model sets before it runs a display list.
type Material struct {
	Name    string
	Polygon Polygon
	// Diffuse has the ambient colour in its high half, and Specular the emission.
	Diffuse, Specular uint32
	// Params gives the wrap modes and the source of coordinates.
	Params  Params
	Picture *Picture // may be nil
	// Mapping gives u and v: from s and t in texels, or for SourceNormal from the
	// normal's x and y.
	Mapping Mapping
}

// Mapping is an affine map of the plane, as two rows of three.
type Mapping [6]float64

// Scaling returns the map that scales each axis.
func Scaling(x, y float64) Mapping { return Mapping{x, 0, 0, 0, y, 0} }

// Then returns the map that applies m and then n.
func (m Mapping) Then(n Mapping) Mapping {
	return Mapping{
		n[0]*m[0] + n[1]*m[3], n[0]*m[1] + n[1]*m[4], n[0]*m[2] + n[1]*m[5] + n[2],
		n[3]*m[0] + n[4]*m[3], n[3]*m[1] + n[4]*m[4], n[3]*m[2] + n[4]*m[5] + n[5],
	}
}

// Apply returns where m takes a point.
func (m Mapping) Apply(x, y float64) [2]float32 {
	return [2]float32{float32(m[0]*x + m[1]*y + m[2]), float32(m[3]*x + m[4]*y + m[5])}
}

// Placement is a texture's scale, rotation and translation as an artist set them.
type Placement struct {
	ScaleU, ScaleV, Sin, Cos, MoveU, MoveV float64
}

// Maya returns the map of u and v by Maya's convention, which turns about the
// middle and scales about the bottom left corner.
func (p Placement) Maya() Mapping {
	turn := Mapping{p.Cos, p.Sin, (1-p.Sin-p.Cos)/2 - p.MoveU, -p.Sin, p.Cos, (p.Sin-p.Cos-1)/2 + p.MoveV}
	return turn.Then(Mapping{p.ScaleU, 0, 0, 0, p.ScaleV, 1})
}

// Reflection returns the map from a normal to u and v, with (u, v) in the
// middle. It stands in for a reflection map, seen from the front.
func Reflection(u, v float64) Mapping { return Mapping{0.5, 0, u, 0, -0.5, v} }

var linear = func() (table [32]float32) {
	for v := range table {
		table[v] = anim.SRGB(widen(uint16(v)), 0, 0, 0)[0]
	}
	return table
}()

func linearColour(c uint16) anim.Color {
	return anim.Color{linear[c&31], linear[c>>5&31], linear[c>>10&31], 1}
}

const white = 0x7FFF

// litColour stands in for lighting, since the lights are in no model file: it is
// the diffuse colour, or the ambient one if that is black, and no darker than the
// material's glow.
func litColour(diffuse, specular uint32) (colour uint16) {
	if diffuse&white == 0 {
		diffuse >>= 16
	}
	for shift := 0; shift < 15; shift += 5 {
		colour |= uint16(max(diffuse>>shift&31, specular>>16>>shift&31)) << shift
	}
	return colour
}

// look is one way in which a material is drawn. A display list decides whether
// it is lit and with what colour, so one material can have several.
type look struct {
	material    *Material
	colour      uint16
	lit, hidden bool
}

func (l look) convert() *anim.Material {
	m := l.material
	out := &anim.Material{
		Name: m.Name, Color: linearColour(l.colour), Unlit: !l.lit, Cutoff: 0.5,
		DoubleSided: m.Polygon&polygonBack != 0 && m.Polygon&polygonFront != 0,
	}
	if m.Picture != nil {
		out.Texture = &anim.Texture{Image: m.Picture.Image, WrapU: wrap(m.Params >> 16), WrapV: wrap(m.Params >> 17), Nearest: true}
		out.Alpha = m.Picture.Alpha
	}
	if alpha := m.Polygon.Alpha(); l.hidden {
		out.Alpha, out.Color[3] = anim.Blend, 0
	} else if alpha > 0 && alpha < solid {
		out.Alpha, out.Color[3] = anim.Blend, float32(alpha)/solid
	}
	return out
}

// wrap takes the parameters shifted so that an axis's repeat bit is the lowest.
func wrap(bits Params) anim.Wrap {
	switch {
	case bits&1 == 0:
		return anim.WrapClamp
	case bits&4 != 0:
		return anim.WrapMirror
	}
	return anim.WrapRepeat
}
