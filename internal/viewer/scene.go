package viewer

import (
	"cmp"
	"fmt"
	"net/url"

	"github.com/animkit/animkit/anim"
)

// sceneView is all that the page needs to play one choice. The types of this
// file and of clip.go have their twins in page/types.js.
type sceneView struct {
	// Key names the model or the sheet, which is left out if the page has it already.
	Key       string     `json:"key"`
	ModelPath string     `json:"modelPath"`
	Model     *modelView `json:"model,omitempty"`
	Sheet     []sheetRow `json:"sheet,omitzero"`
	Clip      *clipView  `json:"clip,omitempty"`
	Warnings  []string   `json:"warnings,omitempty"`
}

type sheetRow struct {
	Name   string      `json:"name"`
	Length int         `json:"length"`
	Events []eventView `json:"events"`
}

type modelView struct {
	Name   string      `json:"name"`
	Joints []jointView `json:"joints"`
	Rule   string      `json:"rule"`
	// InverseBinds and Rest have a matrix for each joint, Rest the world matrix.
	InverseBinds span        `json:"inverseBinds"`
	Rest         span        `json:"rest"`
	Parts        []partView  `json:"parts"`
	Images       []imageView `json:"images"`
}

type jointView struct {
	Name   string `json:"name"`
	Parent int    `json:"parent"`
}

// partView is one primitive.
type partView struct {
	Mesh      int          `json:"mesh"`
	Hidden    bool         `json:"hidden"`
	Material  materialView `json:"material"`
	Indices   span         `json:"indices"`
	Positions span         `json:"positions"`
	Normals   span         `json:"normals"`
	UVs       span         `json:"uvs"`
	Colors    span         `json:"colors"`
	// Influences has pairs of a joint and a weight, both as floats.
	Influences span `json:"influences"`
	// Targets has the positions and the normals of each morph target.
	Targets [][2]span `json:"targets"`
}

type materialView struct {
	Color       anim.Color `json:"color"`
	Alpha       int        `json:"alpha"`
	Cutoff      float32    `json:"cutoff"`
	DoubleSided bool       `json:"doubleSided"`
	Unlit       bool       `json:"unlit"`
	Image       int        `json:"image"` // -1 for none
	Wrap        [2]int     `json:"wrap"`
	Nearest     bool       `json:"nearest"`
}

type imageView struct {
	Name   string `json:"name"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Pixels span   `json:"pixels"`
}

func serveScene(u *subject, query url.Values, p *packet) (any, error) {
	view := sceneView{ModelPath: u.model, Warnings: messages(u.problems)}
	m := u.loadedModel
	if m != nil {
		view.Key = fmt.Sprintf("%d %q %q %d %d", u.disk, cmp.Or(u.model, u.file), m.Name, u.part, len(m.Skeleton.Joints))
	} else if u.sheet != nil {
		view.Key = fmt.Sprintf("%d %q", u.disk, u.file)
	}
	var err error
	switch {
	case view.Key == query.Get("have"):
	case m != nil:
		view.Model, err = newModelView(m, p)
	case u.sheet != nil:
		view.Sheet = make([]sheetRow, len(u.sheet))
		for i, clip := range u.sheet {
			view.Sheet[i] = sheetRow{clip.Name, lengthOf(clip), newEventViews(clip)}
		}
	}
	if err == nil && u.loadedClip != nil {
		view.Clip, err = newClipView(u.loadedClip, p)
	}
	return view, err
}

func newModelView(m *anim.Model, p *packet) (*modelView, error) {
	rig, err := anim.NewRig(&m.Skeleton)
	if err != nil {
		return nil, err
	}
	view := &modelView{Name: m.Name, Rule: m.Skeleton.Rule.String(), Joints: []jointView{}, Parts: []partView{}}
	view.InverseBinds = p.array(func() {
		for _, joint := range m.Skeleton.Joints {
			view.Joints = append(view.Joints, jointView{joint.Name, joint.Parent})
			p.matrix(&joint.InverseBind)
		}
	})
	view.Rest = p.array(func() {
		for _, world := range rig.World(nil) {
			p.matrix(&world)
		}
	})
	images := imageSet{p: p, index: map[*anim.Image]int{}, views: []imageView{}}
	for i, mesh := range m.Meshes {
		for k := range mesh.Primitives {
			part := newPartView(&mesh.Primitives[k], p)
			part.Mesh, part.Hidden, part.Material = i, mesh.Hidden, images.material(mesh.Primitives[k].Material)
			view.Parts = append(view.Parts, part)
		}
	}
	for _, image := range m.Images {
		images.add(image)
	}
	view.Images = images.views
	return view, nil
}

func newPartView(in *anim.Primitive, p *packet) partView {
	part := partView{Positions: p.points(in.Positions), Normals: p.points(in.Normals), Targets: [][2]span{}}
	part.Indices = p.array(func() {
		for _, index := range in.Indices {
			p.U32(int(index))
		}
	})
	part.UVs = p.array(func() {
		for _, uv := range in.UVs {
			p.F32(uv[:]...)
		}
	})
	part.Colors = p.array(func() {
		for _, color := range in.Colors {
			p.F32(color[:]...)
		}
	})
	part.Influences = p.array(func() {
		for _, influence := range in.Influences {
			p.F32(float32(influence.Joint), influence.Weight)
		}
	})
	for _, target := range in.Targets {
		part.Targets = append(part.Targets, [2]span{p.points(target.Positions), p.points(target.Normals)})
	}
	return part
}

// imageSet sends each image of a model once.
type imageSet struct {
	p     *packet
	index map[*anim.Image]int
	views []imageView
}

func (s *imageSet) add(image *anim.Image) int {
	if image == nil || image.Pixels == nil || image.Pixels.Rect.Empty() {
		return -1
	}
	if _, known := s.index[image]; !known {
		size := image.Pixels.Rect.Size()
		pixels := s.p.array(func() {
			for row := range size.Y {
				s.p.Bytes(image.Pixels.Pix[row*image.Pixels.Stride:][:4*size.X])
			}
		})
		s.index[image], s.views = len(s.views), append(s.views, imageView{image.Name, size.X, size.Y, pixels})
	}
	return s.index[image]
}

func (s *imageSet) material(m *anim.Material) materialView {
	if m == nil {
		return materialView{Color: anim.Color{1, 1, 1, 1}, Image: -1}
	}
	view := materialView{Color: m.Color, Alpha: int(m.Alpha), Cutoff: m.Cutoff, DoubleSided: m.DoubleSided, Unlit: m.Unlit, Image: -1}
	if t := m.Texture; t != nil {
		view.Image, view.Wrap, view.Nearest = s.add(t.Image), [2]int{int(t.WrapU), int(t.WrapV)}, t.Nearest
	}
	return view
}
