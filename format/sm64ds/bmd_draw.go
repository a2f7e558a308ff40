package sm64ds

import (
	"fmt"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsgfx"
	"github.com/animkit/animkit/internal/problem"
)

// Model returns the model, with one mesh for each bone that lists draws. The
// file has no name for it. Textures that no draw uses are in its Images.
func (m *BMD) Model() (*anim.Model, []anim.Problem, error) {
	d := m.newDrawer(false)
	model, err := d.all()
	if err == nil {
		model.Images, err = d.pictures.Unused(d.textures, d.palettes, 0)
	}
	if err != nil {
		return nil, nil, err
	}
	return model, d.problems, nil
}

// Check reports damage in the model, meshes and textures included, and what the
// hardware could not draw.
func (m *BMD) Check() []anim.Problem {
	d := m.newDrawer(true)
	if _, err := d.all(); err != nil {
		d.problems.Severef("%v", err)
	}
	return d.problems
}

// drawer runs a model's draws. The bone that lists a draw does not move it:
// each part of a display list loads bones into the hardware's slots, and its
// commands choose among those, vertex by vertex.
//
//	slot n  ->  part's slots[n]  ->  matrix map  ->  bone
type drawer struct {
	*BMD
	bin.Reader
	machine  *dsgfx.Machine
	pictures dsgfx.Pictures
	problems problem.List

	textures  []dsgfx.Texture
	palettes  []dsgfx.Palette
	materials [256]*dsgfx.Material
	// matrices is by the values of the matrix map.
	matrices map[int]dsgfx.Matrix
	tooMany  bool
}

const (
	partSize = 16
	// keepSlot leaves a slot as the part before had it.
	keepSlot = 0xFF
	// usableSlots is what the hardware has. Some fan tools write more.
	usableSlots = 31
)

func (m *BMD) newDrawer(dry bool) *drawer {
	d := &drawer{BMD: m, Reader: bin.LittleEndian(m.data), machine: dsgfx.NewMachine(), matrices: map[int]dsgfx.Matrix{}}
	d.machine.Dry = dry
	d.readTextures()
	d.readPalettes()
	return d
}

func (d *drawer) all() (*anim.Model, error) {
	model := &anim.Model{Skeleton: d.Skeleton()}
	bones, _ := boneTable.open(d.Reader)
	for id, record := range d.records {
		mesh, name := anim.Mesh{}, d.skeleton.Joints[id].Name
		if err := d.bone(boneTable.record(bones, record), &mesh); err != nil {
			return nil, fmt.Errorf("bone %q: %w", name, err)
		}
		if mesh.Name = name + "_mesh"; len(mesh.Primitives) > 0 {
			model.Meshes = append(model.Meshes, mesh)
		}
	}
	return model, nil
}

func (d *drawer) bone(r bin.Reader, mesh *anim.Mesh) error {
	materials, _ := d.Table(r.U32(0x34), r.U16(0x30), 1, "its list of materials")
	numbers, draws := d.Table(r.U32(0x38), r.U16(0x30), 1, "its list of display lists")
	lists, count := listTable.open(d.Reader)
	d.Spend(r.Base(), draws, "the draws")
	for i := range draws {
		if have := d.U32(materialTable.at); materials.U8(i) >= have {
			materials.Failf(i, "a draw uses material %d, but there are %d: the file is damaged", materials.U8(i), have)
		} else if numbers.U8(i) >= count {
			numbers.Failf(i, "a draw uses display list %d, but there are %d: the file is damaged", numbers.U8(i), count)
		}
		if d.Err() != nil {
			break
		}
		material, err := d.material(materials.U8(i))
		if err != nil {
			return err
		}
		list := listTable.record(lists, numbers.U8(i))
		parts, count := d.Table(list.U32(4), list.U32(0), partSize, "a display list's parts")
		for p := range count {
			if err := d.part(parts.Sub(p*partSize, partSize, "a part"), material, mesh); err != nil {
				return err
			}
		}
	}
	return d.Err()
}

func (d *drawer) part(r bin.Reader, material *dsgfx.Material, mesh *anim.Mesh) error {
	if r.U32(0) > keepSlot {
		r.Failf(0, "a display list has %d matrix slots: the file is damaged", r.U32(0))
	}
	slots, count := d.Table(r.U32(4), r.U32(0), 1, "a display list's slots")
	if count > usableSlots && !d.tooMany {
		d.problems.Warnf("a display list has %d matrix slots, but the hardware has %d; the game may move its vertices with the wrong bones", count, usableSlots)
		d.tooMany = true
	}
	m := d.machine
	for len(m.Slots) < count {
		m.Slots = append(m.Slots, dsgfx.Still())
	}
	for slot, position := range slots.Data() {
		if position != keepSlot {
			m.Slots[slot] = d.matrix(d.U32(atMatrixMap) + 2*int(position))
			m.Current = m.Slots[slot]
		}
	}
	commands, _ := d.Table(r.U32(12), r.U32(8), 1, "a display list")
	if !d.Spend(r.Base(), count, "the matrix slots") {
		return d.Err()
	}
	p, err := m.Draw(commands.Data(), commands.Base(), material, material.Polygon.Invisible())
	if len(p.Indices) > 0 {
		mesh.Primitives = append(mesh.Primitives, p)
	}
	return err
}

// matrix returns the one that the entry of the matrix map at an offset names.
func (d *drawer) matrix(at int) dsgfx.Matrix {
	id := d.Sub(at, 2, "the matrix map").U16(0)
	m, ok := d.matrices[id]
	if ok {
		return m
	}
	if joints := d.skeleton.Joints; id < len(joints) {
		toBind, _ := joints[id].InverseBind.Inverse()
		m = dsgfx.Rigid(id, toBind)
	} else {
		m = d.blend(at, id-len(joints))
	}
	m.Scale(float64(int(1) << d.U32(0)))
	d.matrices[id] = m
	return m
}

// blend returns a weighted matrix. The header's fields for these can hold
// anything in a model that has none, so they are read only on demand.
func (d *drawer) blend(at, index int) dsgfx.Matrix {
	bones := len(d.skeleton.Joints)
	if index >= d.U32(atBlends) {
		d.Failf(at, "the matrix map names bone %d, but there are %d: the file is damaged", bones+index, bones)
		return dsgfx.Still()
	}
	offsets := d.Sub(d.U32(atBlends+4), 12, "the blended matrices")
	span := d.Sub(offsets.U32(8)+4*index, 4, "a blended matrix")
	weights, _ := d.Table(offsets.U32(0)+span.U16(2), span.U16(0), 1, "a blended matrix's weights")
	ids, count := d.Table(offsets.U32(4)+2*span.U16(2), span.U16(0), 2, "a blended matrix's bones")
	if !d.Spend(at, count, "the blended matrices") {
		return dsgfx.Still()
	}
	influences := make([]anim.Influence, count)
	for i := range influences {
		if influences[i] = (anim.Influence{Joint: uint16(ids.U16(2 * i)), Weight: float32(weights.U8(i))}); ids.U16(2*i) >= bones {
			ids.Failf(2*i, "a blended matrix names bone %d, but there are %d: the file is damaged", ids.U16(2*i), bones)
		}
	}
	return dsgfx.Blended(influences)
}
