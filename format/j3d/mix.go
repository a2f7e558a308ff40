package j3d

import (
	"image"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// Two common kinds of stage need no light, and leave a character plainly wrong
// when they are dropped, so they are baked into a copy of the base texture:
//
//   - a grey texture that mixes two stored colours, as Toad's cap does;
//   - a texture that multiplies another, as the white of an eye does its pupil
//     in The Wind Waker.

// recipe says how to make a material's texture. With only a base it is that as it is.
type recipe struct {
	base        *texture
	dark, light [3]byte // what black and white become, if they differ
	under       *texture
	underUVs    uvMatrix
}

// recipe looks at the stages up to the base stage.
func (r materialRecord) recipe(stages []stage) recipe {
	before, base := stages[:len(stages)-1], &stages[len(stages)-1]
	out := recipe{base: base.texture}
	if !base.plain {
		return out
	}
	dark, hasDark := r.register(base.inputs[0], before)
	light, hasLight := r.register(base.inputs[1], before)
	untinted := dark == light || dark == [3]byte{} && light == [3]byte{255, 255, 255}
	if hasDark && hasLight && !untinted && base.inputs[2] == colorOfTexture && base.texture.format.Grey() {
		out.dark, out.light = dark, light
	}
	if len(before) == 0 || !base.multipliesPrevious() || r.uvMatrix(base.uvMatrix) != sameUVs {
		return out
	}
	// Two textures that both repeat would need another copy for each repeat.
	under := &before[len(before)-1]
	if uvs := r.uvMatrix(under.uvMatrix); under.passesTexture() && under.uvSet == base.uvSet && uvs.finite() &&
		(base.texture.showsOnce() || under.texture.showsOnce()) {
		out.under, out.underUVs = under.texture, uvs
	}
	return out
}

func (t *texture) showsOnce() bool { return t.WrapU == anim.WrapClamp && t.WrapV == anim.WrapClamp }

func (s *stage) multipliesPrevious() bool {
	return s.inputs == [4]byte{colorZero, colorOfTexture, colorOfPrevious, colorZero} ||
		s.inputs == [4]byte{colorZero, colorOfPrevious, colorOfTexture, colorZero}
}

func (s *stage) passesTexture() bool {
	return s.texture != nil && s.plain && s.target == 0 &&
		(s.inputs == [4]byte{colorOfTexture, colorZero, colorZero, colorZero} || s.inputs == [4]byte{colorZero, colorZero, colorZero, colorOfTexture})
}

func (m uvMatrix) finite() bool {
	return allFinite(float32(m[0][0]+m[0][1]+m[0][2]), float32(m[1][0]+m[1][1]+m[1][2]))
}

// register returns the colour of an input, if that is a register which still
// holds what the material stores for it.
func (r materialRecord) register(input byte, before []stage) (color [3]byte, ok bool) {
	target := int(input) / 2
	entry, ok := r.get(registerSetting, target-1)
	if !ok || input%2 != 0 || slices.ContainsFunc(before, func(s stage) bool { return s.target == target }) {
		return color, false
	}
	for i := range color {
		color[i] = byte(min(max(entry.S16(2*i), 0), 255))
	}
	return color, true
}

// mixed returns the texture of a recipe. Its pixels come with all the others.
func (set *textureSet) mixed(r recipe) *anim.Texture {
	if mix := set.mixes[r]; mix != nil {
		return mix
	}
	if r == (recipe{base: r.base}) || set.pixels+r.base.pixels > limit.Pixels {
		return &r.base.Texture
	}
	mix, with := r.base.Texture, "tint"
	if r.under != nil {
		with = r.under.Image.Name
	}
	mix.Image = &anim.Image{Name: mix.Image.Name + "+" + with}
	set.mixes[r], set.pixels = &mix, set.pixels+r.base.pixels
	return &mix
}

func (r recipe) bake() *image.NRGBA {
	out := *r.base.Image.Pixels
	out.Pix = slices.Clone(out.Pix)
	size := out.Rect.Size()
	for y := range size.Y {
		for x := range size.X {
			pixel, dark, light := out.Pix[out.PixOffset(x, y):][:3], r.dark, r.light
			if r.under != nil {
				light = r.under.at(r.underUVs.apply([3]float32{(float32(x) + 0.5) / float32(size.X), (float32(y) + 0.5) / float32(size.Y)}))
			}
			for i, share := range pixel {
				pixel[i] = byte((int(dark[i])*int(255-share) + int(light[i])*int(share) + 127) / 255)
			}
		}
	}
	return &out
}

// at returns the colour of the nearest texel.
func (t *texture) at(uv [2]float32) [3]byte {
	pixels := t.Image.Pixels
	return [3]byte(pixels.Pix[pixels.PixOffset(texel(uv[0], t.WrapU, pixels.Rect.Dx()), texel(uv[1], t.WrapV, pixels.Rect.Dy())):])
}

func texel(coordinate float32, wrap anim.Wrap, size int) int {
	v := float64(coordinate)
	switch wrap {
	case anim.WrapRepeat:
		v -= math.Floor(v)
	case anim.WrapMirror:
		v = math.Abs(math.Remainder(v, 2))
	}
	return int(min(max(v*float64(size), 0), float64(size-1)))
}
