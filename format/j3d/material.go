package j3d

import (
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// A J3D material is a small shader: up to 16 stages, each of which mixes a
// texture, a lit colour and what the stages before it gave. Game code supplies
// the lights, so there is no exact conversion. What is kept is the one texture
// that carries the look, and the plain settings around it.

// material is an anim.Material with what it asks of the vertices.
type material struct {
	anim.Material
	uvSet                    int
	uvMatrix                 uvMatrix
	vertexColor, vertexAlpha bool
	lit, cullsFront          bool
	// source is the base texture's image before any mixing. masked is set when
	// the material blends by an alpha that another pass has drawn.
	source   *anim.Image
	masked   bool
	variants map[variant]*anim.Material
}

type variant struct{ colored, unlit bool }

// on returns the material for a shape. Its colour gives way to that of the vertices.
func (m *material) on(u uses) *anim.Material {
	v := variant{colored: m.vertexColor && u.color.size > 0, unlit: !m.lit && u.normal.size == 0}
	if m.variants != nil && m.variants[v] == nil {
		out := m.Material
		if out.Unlit = v.unlit; v.colored {
			out.Color = anim.Color{1, 1, 1, out.Color[3]}
		}
		m.variants[v] = &out
	}
	return m.variants[v]
}

// materials returns, by index, one for each draw. One that cannot be read is blank.
func (m *BMD) materials(textures *textureSet, faults *faultList) map[int]*material {
	const recordSize = 0x14C
	if file := m.file(); m.has("MAT2") && !m.has("MAT3") {
		faults.list.Warnf("the materials are of the early kind MAT2, which is not read, so the model is left blank")
	} else {
		m.chunk(file, "MAT3")
		faults.add("the materials are left out", file)
	}
	materials := map[int]*material{}
	for _, d := range m.draws {
		if materials[d.material] != nil {
			continue
		}
		if materials[d.material] = new(material); d.material < 0 || !m.has("MAT3") {
			continue
		}
		chunk, name := m.chunk(m.file(), "MAT3"), nameOf(m.chunk(m.file(), "MAT3"), 0x14, d.material)
		look := materialRecord{chunk, recordOf(chunk, d.material, recordSize, "material")}.read(textures)
		if look.Name = name; chunk.Err() != nil {
			faults.addItem("material", d.material, name, chunk)
		} else {
			materials[d.material] = look
		}
	}
	hideMasks(materials)
	return materials
}

// hideMasks hides the passes that draw the alpha which another blends by. The
// Wind Waker shows eyes through hair that way, and switches off the mask's
// colour from code; left on, it would cover the pupils.
func hideMasks(materials map[int]*material) {
	masks := map[*anim.Image]bool{}
	for _, m := range materials {
		if m.masked && m.source != nil {
			masks[m.source] = true
		}
	}
	for _, m := range materials {
		if masks[m.source] && !m.masked && m.Alpha == anim.Blend {
			m.Color[3] = 0
		}
	}
}

// setting describes a field of a material's record, which holds indices into a table.
type setting struct {
	name             string
	at, width, count int // of the indices in the record
	table, size      int // the chunk's field with the table's offset; the bytes in an entry
}

var (
	cullSetting      = setting{"cull mode", 0x01, 1, 1, 0x1C, 4}
	stageCounts      = setting{"count of stages", 0x04, 1, 1, 0x58, 1}
	colorSetting     = setting{"colour", 0x08, 2, 2, 0x20, 4}
	channelSetting   = setting{"channel", 0x0C, 2, 4, 0x28, 8}
	generatorSetting = setting{"UV generator", 0x28, 2, 8, 0x38, 4}
	uvMatrixSetting  = setting{"UV matrix", 0x48, 2, 10, 0x40, 0x64}
	textureSetting   = setting{"texture", 0x84, 2, 8, 0x48, 2}
	inputSetting     = setting{"stage's input", 0xBC, 2, 16, 0x4C, 4}
	registerSetting  = setting{"colour register", 0xDC, 2, 3, 0x50, 8}
	stageSetting     = setting{"stage", 0xE4, 2, 16, 0x5C, 20}
	alphaTestSetting = setting{"alpha test", 0x146, 2, 1, 0x6C, 8}
	blendSetting     = setting{"blend mode", 0x148, 2, 1, 0x70, 4}
)

type materialRecord struct{ chunk, record bin.Reader }

// get returns the entry in one slot of a setting, or false if the slot is empty.
func (r materialRecord) get(s setting, slot int) (bin.Reader, bool) {
	if slot < 0 || slot >= s.count || r.chunk.U32(s.table) == 0 {
		return bin.Reader{}, false
	}
	index, none := r.record.U8(s.at), 0xFF
	if s.width == 2 {
		index, none = r.record.U16(s.at+2*slot), 0xFFFF
	}
	if index == none {
		return bin.Reader{}, false
	}
	entry := r.chunk.Sub(r.chunk.U32(s.table)+index*s.size, s.size, "a "+s.name)
	return entry, r.chunk.Err() == nil
}

// The values of the settings.
const (
	passTranslucent = 4

	cullNone  = 0
	cullFront = 1
	cullBack  = 2
	cullAll   = 3

	sourceVertex = 1

	blendByFactors      = 1
	factorOfStoredAlpha = 6
)

func (r materialRecord) read(textures *textureSet) *material {
	m := &material{variants: map[variant]*anim.Material{}}
	m.Color = anim.Color{1, 1, 1, 1}
	if channel, ok := r.get(channelSetting, 0); ok {
		m.lit, m.vertexColor = channel.U8(0) != 0, channel.U8(1) == sourceVertex
	}
	stages, translucent := r.stages(textures), r.record.U8(0)&passTranslucent != 0
	base := baseStage(stages, translucent)
	if base >= 0 {
		s := &stages[base]
		m.Texture, m.source = textures.mixed(r.recipe(stages[:base+1])), s.texture.Image
		m.uvSet, m.uvMatrix = s.uvSet, r.uvMatrix(s.uvMatrix)
	} else if color, ok := r.get(colorSetting, 0); ok {
		c := color.Data()
		m.Color = anim.SRGB(c[0], c[1], c[2], 255)
	}
	switch cutoff := r.cutoff(); {
	case translucent:
		m.Alpha = anim.Blend
		if channel, ok := r.get(channelSetting, 1); ok {
			m.vertexAlpha = channel.U8(1) == sourceVertex
		}
		if blend, ok := r.get(blendSetting, 0); ok {
			m.masked = blend.U8(0) == blendByFactors && blend.U8(1) == factorOfStoredAlpha
		}
		// Such a pass only writes a mask, and would show as a black box.
		if len(stages) > 0 && stages[len(stages)-1].invisible {
			m.Color[3] = 0
		}
	case cutoff > 0 && base >= 0 && stages[base].readsAlpha:
		m.Alpha, m.Cutoff = anim.Mask, float32(cutoff)/255
	}
	cull := cullBack
	if mode, ok := r.get(cullSetting, 0); ok {
		cull = mode.U32(0)
	}
	if m.DoubleSided, m.cullsFront = cull == cullNone, cull == cullFront; cull == cullAll {
		m.Alpha, m.Color[3] = anim.Blend, 0
	}
	return m
}

// cutoff returns the least alpha that passes the alpha test, or 0 if none does.
func (r materialRecord) cutoff() int {
	test, ok := r.get(alphaTestSetting, 0)
	if !ok {
		return 0
	}
	// A comparison's bits stand for less, equal and greater.
	passes := func(at, alpha int) bool {
		comparison, reference := test.U8(at), test.U8(at+1)
		return alpha < reference && comparison&1 != 0 || alpha == reference && comparison&2 != 0 || alpha > reference && comparison&4 != 0
	}
	for alpha := range 256 {
		a, b := passes(0, alpha), passes(3, alpha)
		if [...]bool{a && b, a || b, a != b, a == b}[test.U8(2)&3] {
			return alpha
		}
	}
	return 0
}
