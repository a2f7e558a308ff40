package j3d

import (
	"fmt"
	"maps"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/gx"
	"github.com/animkit/animkit/internal/problem"
)

// Model returns the skeleton with one mesh, which has a primitive for each
// shape. A damaged texture or material is left out with a severe problem;
// damage to the mesh is an error. The caller names the model.
func (m *BMD) Model(game Game) (*anim.Model, []anim.Problem, error) {
	model := &anim.Model{Skeleton: m.Skeleton(game)}
	if _, err := model.Skeleton.Order(); err != nil {
		return nil, nil, err
	}
	var faults faultList
	textures, builder := m.textures(&faults), newMeshBuilder(&model.Skeleton)
	var mesh anim.Mesh
	err := m.eachShape(textures, &faults, func(s *shape, look *material) {
		if p := builder.primitive(s, look); len(p.Indices) > 0 {
			mesh.Primitives = append(mesh.Primitives, p)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	if len(mesh.Primitives) > 0 {
		model.Meshes = []anim.Mesh{mesh}
	}
	textures.decode(m.data)
	model.Images = unusedImages(textures.images, mesh.Primitives)
	problems := faults.problems()
	if builder.mended > 0 {
		problems.Warnf("%d vertices are NaN or infinite, and were moved to the origin", builder.mended)
	}
	if builder.skipped > 0 {
		problems.Warnf("%d runs of lines or points are left out", builder.skipped)
	}
	return model, problems, nil
}

// Check reports what is odd about the model, or damaged in its meshes,
// materials and textures.
func (m *BMD) Check() []anim.Problem {
	var faults faultList
	err := m.eachShape(m.textures(&faults), &faults, func(s *shape, _ *material) {
		s.walk(func(gx.Command, []byte, *matrixSlots) {})
	})
	problems := faults.problems()
	if err != nil {
		problems.Severef("%v", err)
	}
	return problems
}

// eachShape visits what the hierarchy draws, up to the first fault in the mesh.
func (m *BMD) eachShape(textures *textureSet, faults *faultList, visit func(*shape, *material)) error {
	if m.loose > 0 {
		faults.list.Severef("the hierarchy leaves out %d of the %d joints, which the game would never move", m.loose, len(m.Joints))
	}
	if len(m.draws) == 0 {
		return nil
	}
	file := m.file()
	g, materials, unsorted := m.geometry(file), m.materials(textures, faults), -1
	binds := m.storedBinds(file)
	for _, j := range slices.Sorted(maps.Keys(binds)) {
		if _, ok := binds[j].Inverse(); !ok {
			faults.list.Warnf("the bind matrix of joint %d is flat or NaN, so its rest pose stands in for it", j)
			break
		}
	}
	for _, d := range m.draws {
		s := g.shape(d.shape)
		if file.Err() != nil {
			break
		}
		if s.unsorted && unsorted < 0 {
			unsorted = d.shape
			faults.list.Warnf("shape %d lists its vertex attributes out of order, which a console would misread", unsorted)
		}
		visit(s, materials[d.material])
	}
	return file.Err()
}

func unusedImages(images []*anim.Image, primitives []anim.Primitive) []*anim.Image {
	used := map[*anim.Image]bool{}
	for _, p := range primitives {
		if p.Material != nil && p.Material.Texture != nil {
			used[p.Material.Texture.Image] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(images), func(image *anim.Image) bool { return used[image] })
}

// faultList collects the damage that a model can be shown without.
type faultList struct {
	list  problem.List
	items int
}

// add records the fault of r, if it has one, after what comes of it.
func (f *faultList) add(outcome string, r bin.Reader) {
	if err := r.Err(); err != nil {
		f.list.Severef("%s: %v", outcome, err)
	}
}

// listedItems keeps a damaged table from giving a line for each of its entries.
const listedItems = 4

func (f *faultList) addItem(what string, index int, name string, r bin.Reader) {
	if f.items++; f.items <= listedItems {
		f.add(fmt.Sprintf("%s %d (%q) is left out", what, index, name), r)
	}
}

func (f *faultList) problems() problem.List {
	if f.items > listedItems {
		f.list.Severef("%d more textures and materials are damaged and left out", f.items-listedItems)
	}
	return f.list
}
