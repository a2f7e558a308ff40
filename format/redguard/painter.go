package redguard

import (
	"fmt"
	"math"
	"strconv"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/lazy"
	"github.com/animkit/animkit/internal/problem"
)

// materialName matches the names that a scene gives, also with the suffix that
// Blender adds to a copy.
var materialName = lazy.Regexp(`^(?i:color_(\d{1,3})|material_([0-9a-f]{8})|tex_(\d{1,4})_(\d{1,3})(?:_([1-9]\d{0,4})x([1-9]\d{0,4}))?)(?:\.\d+)*$`)

// look is what a scene's material means to the game.
type look struct {
	known         bool
	material      Material
	width, height int // of the image, or 0
}

func lookOf(material *anim.Material) look {
	if material == nil {
		return look{}
	}
	parts := materialName().FindStringSubmatch(material.Name)
	field := func(i, base int) int {
		v, _ := strconv.ParseUint(parts[i], base, 32)
		return int(v)
	}
	switch {
	case parts == nil:
		return look{}
	case parts[1] != "":
		return look{known: field(1, 10) <= math.MaxUint8, material: Solid(uint8(field(1, 10)))}
	case parts[2] != "":
		return look{known: true, material: Material(field(2, 16))}
	}
	l := look{width: assumedSize, height: assumedSize}
	if l.material, l.known = Textured(field(3, 10), field(4, 10)); parts[5] != "" {
		l.width, l.height = field(5, 10), field(6, 10)
	} else if im := imageOf(material); im != nil {
		l.width, l.height = im.Pixels.Rect.Dx(), im.Pixels.Rect.Dy()
	}
	return l
}

func imageOf(material *anim.Material) *anim.Image {
	if material == nil || material.Texture == nil {
		return nil
	}
	if im := material.Texture.Image; im != nil && im.Pixels != nil && !im.Pixels.Rect.Empty() {
		return im
	}
	return nil
}

// painter gives the faces of a new model their materials.
type painter struct {
	palette *Palette
	standIn bool
	looks   map[*anim.Material]look
	colors  map[[3]uint8]uint8
	sizes   map[Material][2]int
	// The names of the materials that lose something.
	flattened, twoSided []string
}

func newPainter(palette *Palette) *painter {
	p := &painter{palette: palette, looks: map[*anim.Material]look{}, colors: map[[3]uint8]uint8{}, sizes: map[Material][2]int{}}
	if palette == nil {
		p.palette, p.standIn = standInPalette(), true
	}
	return p
}

func (p *painter) look(material *anim.Material) look {
	l, ok := p.looks[material]
	if ok {
		return l
	}
	l, name := lookOf(material), "the default material"
	if material != nil {
		if name = fmt.Sprintf("%.40q", material.Name); material.DoubleSided {
			p.twoSided = append(p.twoSided, name)
		}
	}
	if p.looks[material] = l; !l.known {
		p.flattened = append(p.flattened, name)
	}
	return l
}

// face returns a triangle's face without its vertices.
func (p *painter) face(t *triangle) (Face, error) {
	l := p.look(t.primitive.Material)
	face := Face{Corners: make([]Corner, 3), Material: l.material}
	if !l.known {
		rgb := t.color()
		if _, ok := p.colors[rgb]; !ok {
			p.colors[rgb] = p.palette.nearest(rgb)
		}
		face.Material = Solid(p.colors[rgb])
	}
	if !l.known || l.width == 0 || len(t.primitive.UVs) == 0 {
		return face, nil
	}
	p.sizes[l.material] = [2]int{l.width, l.height}
	for k := range face.Corners {
		for axis, texels := range p.sizes[l.material] {
			v := math.Round(float64(t.primitive.UVs[t.local[k]][axis]) * float64(texelSteps*texels))
			if !(math.Abs(v) < farthest) {
				return face, fmt.Errorf("material %q has a texture coordinate of %g, which is out of range", t.primitive.Material.Name, t.primitive.UVs[t.local[k]][axis])
			}
			face.Corners[k].UV[axis] = int32(v)
		}
	}
	return face, nil
}

// fit brings a face's texture coordinates within 16-bit steps: by whole repeats
// of its image, and for a triangle by starting at another corner.
func (p *painter) fit(face *Face) error {
	for turn := 0; turn < 2 && len(face.Corners) == 3 && !face.stepsFit(); turn++ {
		face.Corners = append(face.Corners[1:], face.Corners[0])
	}
	for axis, texels := range p.sizes[face.Material] {
		first := float64(face.Corners[0].UV[axis])
		if first >= math.MinInt16 && first <= math.MaxInt16 {
			continue
		}
		// The size may be an assumed one. All powers of two repeat after 256 texels.
		if 256%texels == 0 {
			texels = 256
		}
		period := float64(texelSteps * texels)
		for k := range face.Corners {
			face.Corners[k].UV[axis] -= int32(math.Round(first/period) * period)
		}
	}
	if _, ok := face.step(0); !ok || !face.stepsFit() {
		return fmt.Errorf("a triangle of the material %s spans more than the limit of 2047 texels; subdivide it or repeat the image less often", face.Material)
	}
	return nil
}

// stepsFit reports whether each corner is within reach of the one before.
func (f *Face) stepsFit() bool {
	for k := 1; k < len(f.Corners); k++ {
		if _, ok := f.step(k); !ok {
			return false
		}
	}
	return true
}

// color returns what the middle of a triangle looks like, in sRGB.
func (t *triangle) color() (rgb [3]uint8) {
	p := t.primitive
	base, texel, tint := anim.Color{1, 1, 1}, anim.Color{1, 1, 1}, anim.Color{1, 1, 1}
	if p.Material != nil {
		base = p.Material.Color
	}
	if im := imageOf(p.Material); im != nil && len(p.UVs) > 0 {
		a, b, c, box := p.UVs[t.local[0]], p.UVs[t.local[1]], p.UVs[t.local[2]], im.Pixels.Rect
		x := texelAt(float64(a[0]+b[0]+c[0])/3, box.Dx(), p.Material.Texture.WrapU)
		y := texelAt(float64(a[1]+b[1]+c[1])/3, box.Dy(), p.Material.Texture.WrapV)
		pixel := im.Pixels.NRGBAAt(box.Min.X+x, box.Min.Y+y)
		texel = anim.SRGB(pixel.R, pixel.G, pixel.B, pixel.A)
	}
	for i := range rgb {
		if len(p.Colors) > 0 {
			tint[i] = (p.Colors[t.local[0]][i] + p.Colors[t.local[1]][i] + p.Colors[t.local[2]][i]) / 3
		}
		v := float64(base[i] * texel[i] * tint[i])
		if v > 0.0031308 {
			rgb[i] = uint8(math.Round(255 * (1.055*math.Pow(min(v, 1), 1/2.4) - 0.055)))
		} else if v > 0 {
			rgb[i] = uint8(math.Round(255 * 12.92 * v))
		}
	}
	return rgb
}

func texelAt(v float64, size int, wrap anim.Wrap) int {
	switch wrap {
	case anim.WrapRepeat:
		v -= math.Floor(v)
	case anim.WrapMirror:
		v = math.Abs(math.Remainder(v, 2))
	}
	if !(v > 0) {
		return 0
	}
	return min(int(min(v, 1)*float64(size)), size-1)
}

func (p *painter) report(problems *problem.List) {
	if p.flattened != nil {
		problems.Warnf(`these materials become solid colours: %s; name one like "tex_412_024" to show image 24 of TEXBSI.412`, some(p.flattened))
		if p.standIn {
			problems.Warnf("no palette was given, so the solid colours will be wrong in the game; give the level's COL file with --palette")
		}
	}
	if p.twoSided != nil {
		problems.Warnf("the game draws only the front of a face, also with these two-sided materials: %s", some(p.twoSided))
	}
}
