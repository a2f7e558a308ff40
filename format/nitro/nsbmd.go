package nitro

import (
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
)

// NSBMD is a file of models, most often one, and perhaps their textures. It
// refers to the bytes that it was decoded from, which must not change.
type NSBMD struct {
	models   []*model
	textures *NSBTX // nil if they are in another file
	data     []byte
	found    []anim.Problem
}

// model is all of one model but its display lists and pixels.
type model struct {
	name      string
	skeleton  anim.Skeleton
	commands  []command
	materials []material
	shapes    []shape
	// Vertices have 16 bits, so large models are stored shrunk by this factor.
	positionScale, inverseScale float64
}

// shape is the place of a display list in the file. It is checked when drawn.
type shape struct {
	name     string
	at, size int
}

const (
	modelHeaderSize = 0x40
	inverseBindSize = 84
)

var scaleRules = []anim.ScaleRule{anim.Inherit, anim.Maya, anim.Softimage}

// DecodeNSBMD reads the skeletons and materials of a decompressed model file.
// Damage in meshes and texels is left to [NSBMD.Check] and [NSBMD.Models].
func DecodeNSBMD(data []byte) (*NSBMD, error) {
	f := openFile(data, magicNSBMD, "NSBMD")
	block, out := f.block("MDL0"), &NSBMD{data: data}
	d := readDictionary(block, 8, 4, "the list of models")
	for i := 0; i < len(d.names) && f.Err() == nil; i++ {
		out.models = append(out.models, readModel(block.From(d.word(i), "the file"), d.names[i].String()))
	}
	out.found = f.found
	if _, ok := f.blocks["TEX0"]; ok {
		out.textures = readTextures(f.block("TEX0"))
		out.found = append(out.found, out.textures.found...)
	}
	if f.Err() != nil {
		return nil, f.Err()
	}
	return out, nil
}

func readModel(r bin.Reader, name string) *model {
	header := r.Sub(0, modelHeaderSize, "a model's header")
	m := &model{name: name, positionScale: fixed(header.S32(0x1C)), inverseScale: fixed(header.S32(0x20))}
	if rule := header.U8(0x15); rule < len(scaleRules) {
		m.skeleton.Rule = scaleRules[rule]
	} else {
		header.Failf(0x15, "model %q has scale rule %d, but there are only 0 to 2: the file is damaged", name, rule)
	}
	joints := readDictionary(r, modelHeaderSize, 4, "the list of joints")
	m.skeleton.Joints, m.skeleton.Rest = make([]anim.Joint, len(joints.names)), make(anim.Pose, len(joints.names))
	for j, n := range joints.names {
		m.skeleton.Joints[j] = anim.Joint{Name: n.String(), Parent: -1}
		m.skeleton.Rest[j] = readRest(r.From(modelHeaderSize+joints.word(j), "a joint"))
	}
	m.materials = readMaterials(r.From(header.U32(8), "the file"), header.U8(0x16))
	section := r.From(header.U32(0x0C), "the file")
	shapes := readDictionary(section, 0, 4, "the list of shapes")
	for i, n := range shapes.names {
		s := section.Sub(shapes.word(i), 16, "a shape")
		m.shapes = append(m.shapes, shape{n.String(), s.Base() + s.U32(8), s.U32(12)})
	}
	m.readCommands(r.From(header.U32(4), "the list of render commands"))
	// A joint stands for some 30 bytes of the file, and takes ten times that.
	if r.Spend(0, 16*(len(joints.names)+len(m.materials)), "the models") {
		m.link()
		m.bind(r, header.U32(0x10))
	}
	return m
}

func fixed(v int) float64 { return float64(v) / one }

// The flags of a joint's rest values.
const (
	restNoTranslation = 1 << iota
	restNoRotation
	restNoScale
	restPivot
)

func readRest(r bin.Reader) anim.Transform {
	t, flags, at := anim.Neutral(), r.U16(0), 4
	if flags&restNoTranslation == 0 {
		for axis := range 3 {
			t.Translation[axis] = fixed(r.S32(at + 4*axis))
		}
		at += 12
	}
	switch {
	case flags&restNoRotation != 0:
	case flags&restPivot != 0:
		pivot := Rotation{Pivot: true, Form: uint8(flags >> 4 & 0x7F), Cells: [6]int16{int16(r.S16(at)), int16(r.S16(at + 2))}}
		if !pivot.valid() {
			r.Failf(0, "a joint has pivot %d, but there are only 0 to 8: the file is damaged", pivot.Form&formCell)
		}
		t.Rotation, at = pivot.Matrix(), at+4
	default:
		c := cells{int16(r.S16(2))}
		for i := range 8 {
			c[1+i] = int16(r.S16(at + 2*i))
		}
		setAxes(&t.Rotation, toVector(c[0:]), toVector(c[3:]), toVector(c[6:]))
		at += 16
	}
	for axis := 0; axis < 3 && flags&restNoScale == 0; axis++ {
		t.Scale[axis], t.ScaleLeak[axis] = Scale{int32(r.S32(at + 4*axis)), int32(r.S32(at + 12 + 4*axis))}.split()
	}
	return t
}

// bind sets the inverse bind matrices. The file has a table of them, but only
// those of joints that a mix names mean anything.
func (m *model) bind(r bin.Reader, table int) {
	if err := m.skeleton.BindAtRest(); err != nil {
		r.Failf(0, "%v", err)
	}
	done := make([]bool, len(m.skeleton.Joints))
	for _, c := range m.commands {
		for term := range slices.Chunk(c.terms(), termSize) {
			if joint := int(term[1]); !done[joint] {
				done[joint] = true
				data := r.Sub(table+joint*inverseBindSize, 48, "an inverse bind matrix").Data()
				if r.Err() != nil {
					return
				}
				stored := dsgfx.ReadMatrix(data)
				if _, ok := stored.Inverse(); ok {
					m.skeleton.Joints[joint].InverseBind = stored
				}
			}
		}
	}
}

// Skeletons returns the skeleton of each model.
func (f *NSBMD) Skeletons() []anim.Skeleton {
	skeletons := make([]anim.Skeleton, len(f.models))
	for i, m := range f.models {
		skeletons[i] = m.copySkeleton()
	}
	return skeletons
}

func (m *model) copySkeleton() anim.Skeleton {
	return anim.Skeleton{Joints: slices.Clone(m.skeleton.Joints), Rest: slices.Clone(m.skeleton.Rest), Rule: m.skeleton.Rule}
}

// MissingTextures lists the textures and palettes that materials name and that
// neither the file nor the given ones have. The palette of a missing texture is
// not listed.
func (f *NSBMD) MissingTextures(textures ...*NSBTX) []string {
	var missing []string
	seen := map[name]bool{}
	for _, m := range f.models {
		for i := range m.materials {
			material := &m.materials[i]
			if material.texture == nil {
				continue
			}
			n := material.texture
			if found := findImage(material, f.textures, textures); found.lacksPalette(material) {
				n = material.palette
			} else if found.texture != nil {
				continue
			}
			if !seen[*n] {
				seen[*n], missing = true, append(missing, n.String())
			}
		}
	}
	return missing
}
