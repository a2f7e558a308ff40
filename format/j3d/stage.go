package j3d

import (
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/gx"
)

// The inputs of a stage.
const (
	colorOfPrevious = 0
	colorOfTexture  = 8
	colorZero       = 15

	alphaOfTexture = 4
	alphaZero      = 7
)

// stage is one step of a material's shader.
type stage struct {
	texture         *texture // nil unless it is laid on by a set of UVs
	uvSet, uvMatrix int
	readsAlpha      bool // of its texture
	invisible       bool // its alpha is always 0
	// inputs are a, b, c and d of the colour a + c·(b - a) + d. That is all
	// that the stage does if it is plain.
	inputs [4]byte
	plain  bool
	target int // 0 for the next stage, else 1 + a colour register
}

func (r materialRecord) stages(textures *textureSet) []stage {
	count, ok := r.get(stageCounts, 0)
	if !ok {
		return nil
	}
	stages := make([]stage, min(count.U8(0), stageSetting.count))
	for i := range stages {
		s := &stages[i]
		if mix, ok := r.get(stageSetting, i); ok {
			s.inputs, s.plain, s.target = [4]byte(mix.Data()[1:]), mix.Is(5, "\x00\x00\x00"), mix.U8(9)
			s.invisible = true
			for _, input := range mix.Data()[10:14] {
				s.readsAlpha, s.invisible = s.readsAlpha || input == alphaOfTexture, s.invisible && input == alphaZero
			}
		}
		if inputs, ok := r.get(inputSetting, i); ok {
			r.findTexture(s, inputs, textures)
		}
	}
	return stages
}

// findTexture passes over toon ramps and reflections, which no UVs can hold.
func (r materialRecord) findTexture(s *stage, inputs bin.Reader, textures *textureSet) {
	const lastMatrixType, firstUVSource, firstMatrix = 1, 4, 30
	generator, hasGenerator := r.get(generatorSetting, inputs.U8(0))
	slot, hasTexture := r.get(textureSetting, inputs.U8(1))
	if !hasGenerator || !hasTexture || generator.U8(0) > lastMatrixType {
		return
	}
	index, set := slot.U16(0), generator.U8(1)-firstUVSource
	if set < 0 || set >= gx.UVSets || index >= len(textures.textures) || textures.textures[index].Image == nil {
		return
	}
	s.texture, s.uvSet, s.uvMatrix = &textures.textures[index], set, generator.U8(2)/3-firstMatrix/3
}

// baseStage returns the index of the stage whose texture carries the look,
// which is often not the first, or -1.
func baseStage(stages []stage, translucent bool) int {
	best, most := -1, -1
	for i := range stages {
		s, merit := &stages[i], 0
		if s.texture == nil {
			continue
		}
		for _, good := range [...]bool{translucent && s.readsAlpha, !s.texture.format.Grey(), s.uvSet == 0} {
			if merit *= 2; good {
				merit++
			}
		}
		if merit > most {
			best, most = i, merit
		}
	}
	return best
}

// uvMatrix gives u and then v, each from u, v and 1.
type uvMatrix [2][3]float64

var sameUVs = uvMatrix{{1, 0, 0}, {0, 1, 0}}

func (r materialRecord) uvMatrix(slot int) uvMatrix {
	const mayaForm = 0x80
	e, ok := r.get(uvMatrixSetting, slot)
	if !ok {
		return sameUVs
	}
	pair := func(at int) (u, v float64) { return float64(e.F32(at)), float64(e.F32(at + 4)) }
	cu, cv := pair(0x04)
	su, sv := pair(0x10)
	tu, tv := pair(0x1C)
	s, c := sincos(int16(e.S16(0x18)))
	if e.U8(1)&mayaForm != 0 {
		return uvMatrix{{su * c, su * s, su * ((1-c-s)/2 - tu)}, {-sv * s, sv * c, sv*((s-c-1)/2+tv) + 1}}
	}
	return uvMatrix{{su * c, -su * s, su*(s*cv-c*cu) + cu + tu}, {sv * s, sv * c, -sv*(s*cu+c*cv) + cv + tv}}
}

func (m *uvMatrix) apply(in [3]float32) (out [2]float32) {
	for i, row := range m {
		out[i] = finiteOrZero(float32(row[0]*float64(in[0]) + row[1]*float64(in[1]) + row[2]))
	}
	return out
}
