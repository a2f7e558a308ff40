package nitro

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
	"github.com/animkit/animkit/internal/problem"
)

// Models returns the file's models. Images come from its own textures, then
// from the given ones, best first. A material whose image is missing goes
// without, and no problem says so: ask [NSBMD.MissingTextures].
//
// Shapes that the game shows only when a visibility or material animation turns
// them on are kept, with alpha 0. Textures of the file that no shape uses are
// in the first model's Images.
func (f *NSBMD) Models(textures ...*NSBTX) ([]*anim.Model, []anim.Problem, error) {
	d := &drawer{file: f, others: textures, machine: dsgfx.NewMachine(), problems: slices.Clone(f.found)}
	models, err := d.all()
	if err == nil && f.textures != nil && len(models) > 0 {
		models[0].Images, err = d.pictures.Unused(f.textures.textures, f.textures.palettes, len(name{}))
	}
	if err != nil {
		return nil, nil, err
	}
	return models, d.problems, nil
}

// Check reports damage in the file, meshes and textures included.
func (f *NSBMD) Check() []anim.Problem {
	d := &drawer{file: f, machine: dsgfx.NewMachine(), problems: slices.Clone(f.found)}
	d.machine.Dry = true
	if _, err := d.all(); err != nil {
		d.problems.Severef("%v", err)
	}
	return d.problems
}

// drawer runs the render commands of a file's models.
type drawer struct {
	file     *NSBMD
	others   []*NSBTX
	machine  *dsgfx.Machine
	pictures dsgfx.Pictures
	problems problem.List

	// The rest belongs to the model being drawn.
	*model
	out       *anim.Model
	joints    []dsgfx.Matrix
	converted []*dsgfx.Material
	meshes    map[int]int // node to index in out.Meshes
	node      int
	material  int
	visible   bool
	hidden    []string
}

func (d *drawer) all() ([]*anim.Model, error) {
	var models []*anim.Model
	for _, m := range d.file.models {
		d.start(m)
		for i := range m.commands {
			if err := d.run(&m.commands[i]); err != nil {
				return nil, fmt.Errorf("model %q: %w", m.name, err)
			}
		}
		if len(d.hidden) > 0 {
			d.problems.Warnf("model %q: shapes that only a visibility or material animation shows have alpha 0: %d, the first %q",
				m.name, len(d.hidden), d.hidden[0])
		}
		models = append(models, d.out)
	}
	return models, nil
}

func (d *drawer) start(m *model) {
	d.model, d.out = m, &anim.Model{Name: m.name, Skeleton: m.copySkeleton()}
	d.converted, d.meshes = make([]*dsgfx.Material, len(m.materials)), map[int]int{}
	d.node, d.material, d.visible, d.hidden = -1, -1, true, nil
	d.joints = make([]dsgfx.Matrix, len(m.skeleton.Joints))
	for j, joint := range m.skeleton.Joints {
		toBind, _ := joint.InverseBind.Inverse()
		d.joints[j] = dsgfx.Rigid(j, toBind)
	}
	d.machine.Reset(0)
}

func (d *drawer) run(c *command) error {
	m := d.machine
	switch c.op {
	case opNode:
		d.node, d.visible = int(c.args[0]), c.args[1]&1 != 0
	case opLoad:
		m.Current = m.Slots[c.args[0]&slotMask]
	case opMaterial:
		d.material = int(c.args[0])
	case opJoint, opBillboard, opBillboardY:
		store, load := c.slots()
		if c.op == opJoint {
			m.Current = d.joints[c.args[0]]
		} else if load >= 0 {
			m.Current = m.Slots[load]
		}
		if store >= 0 {
			m.Slots[store] = m.Current
		}
	case opMix:
		var influences []anim.Influence
		for term := range slices.Chunk(c.terms(), termSize) {
			influences = append(influences, anim.Influence{Joint: uint16(term[1]), Weight: float32(term[2])})
		}
		m.Current = dsgfx.Blended(influences)
		m.Slots[c.args[0]&slotMask] = m.Current
	case opPositionScale:
		if c.options&optionStore != 0 {
			m.Current.Scale(d.inverseScale)
		} else {
			m.Current.Scale(d.positionScale)
		}
	case opShape:
		return d.draw(d.shapes[c.args[0]])
	case opList:
		return d.draw(shape{"list", c.at + int(int32(binary.LittleEndian.Uint32(c.args))), int(binary.LittleEndian.Uint32(c.args[4:]))})
	}
	return nil
}

var plainMaterial = dsgfx.Material{Name: "default", Polygon: dsgfx.PlainPolygon, Diffuse: 0x7FFF}

func (d *drawer) draw(s shape) error {
	list := bin.LittleEndian(d.file.data).Sub(s.at, s.size, "its display list")
	if list.Err() != nil {
		return fmt.Errorf("shape %q: %w", s.name, list.Err())
	}
	material, shown := &plainMaterial, d.visible
	if d.material >= 0 {
		var err error
		if material, err = d.convert(d.material); err != nil {
			return err
		}
		shown = shown && !material.Polygon.Invisible() && (material.Polygon.Alpha() > 0 || d.materials[d.material].wireframe)
	}
	// The game skips a hidden shape, so what its list does to the matrix must not last.
	before := d.machine.Current
	p, err := d.machine.Draw(list.Data(), s.at, material, !shown)
	if err != nil {
		return fmt.Errorf("shape %q: %w", s.name, err)
	}
	if !shown {
		d.machine.Current = before
	}
	if len(p.Indices) == 0 {
		return nil
	}
	if !shown {
		d.hidden = append(d.hidden, s.name)
	}
	mesh := d.mesh()
	mesh.Primitives = append(mesh.Primitives, p)
	return nil
}

// mesh returns that of the current node, which was one object to the artist.
func (d *drawer) mesh() *anim.Mesh {
	index, ok := d.meshes[d.node]
	if !ok {
		name := d.name
		if d.node >= 0 && d.node < len(d.skeleton.Joints) {
			name = d.skeleton.Joints[d.node].Name
		}
		index = len(d.out.Meshes)
		d.meshes[d.node], d.out.Meshes = index, append(d.out.Meshes, anim.Mesh{Name: name + "_mesh"})
	}
	return &d.out.Meshes[index]
}

// convert returns a material with its image.
func (d *drawer) convert(index int) (*dsgfx.Material, error) {
	if d.converted[index] != nil {
		return d.converted[index], nil
	}
	m := &d.materials[index]
	out := new(m.Material)
	if d.converted[index] = out; m.texture == nil || d.machine.Dry {
		return out, nil
	}
	found := findImage(m, d.file.textures, d.others)
	switch {
	case found.texture == nil || found.lacksPalette(m) || found.texture.Params.Format() == dsgfx.FormatNone:
		return out, nil
	case found.texture.Err != nil:
		if d.file.textures.texture(*m.texture) < 0 {
			d.problems.Severef("material %q has no image, because in its texture file %v", m.Name, found.texture.Err)
		}
		return out, nil
	case m.Params.Source() == dsgfx.SourcePosition:
		d.problems.Warnf("material %q projects its texture, which glTF cannot; it shows the colour in the middle", m.Name)
	}
	var err error
	out.Mapping = m.mapping(found)
	out.Picture, err = d.pictures.Get(found.texture, found.palette)
	return out, err
}
