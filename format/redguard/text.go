package redguard

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

func init() {
	text.Register("3dc", writeModel, readModel)
	text.Register("3d", writeModel, readModel)
}

func writeModel(m *Model, w *text.Writer) {
	w.Key("model_version").String(string(m.Version))
	w.Key("frame_type").Int(int(m.FrameType))
	w.Key("faces").List(func() {
		for i := range m.Faces {
			w.InlineMap(func() { writeFace(&m.Faces[i], w) })
			w.Note(fmt.Sprint(i))
		}
	})
	if len(m.FaceGroups) > 0 {
		w.Key("face_groups").List(func() {
			for _, group := range m.FaceGroups {
				w.Ints(group...)
			}
		})
	}
	w.Key("frames").List(func() {
		for i, frame := range m.Frames {
			w.Map(func() {
				w.Key("vertices").Note(fmt.Sprintf("frame %d", i))
				w.List(func() {
					for _, p := range frame {
						w.Ints(int(p[0]), int(p[1]), int(p[2]))
					}
				})
			})
		}
	})
	if !m.layout.empty() {
		w.Key("layout").Map(func() { writeLayout(&m.layout, w) })
	}
}

func writeFace(f *Face, w *text.Writer) {
	corners := func(name string, write func(Corner)) {
		w.Key(name).InlineList(func() {
			for _, corner := range f.Corners {
				write(corner)
			}
		})
	}
	corners("vertices", func(c Corner) { w.Int(c.Vertex) })
	if color, _ := f.Material.Color(); f.Material == Solid(color) {
		w.Key("color").Int(int(color))
	} else if bank, image, ok := f.Material.Texture(); ok {
		w.Key("bank").Int(bank)
		w.Key("image").Int(image)
	} else {
		w.Key("material").Hex(uint32(f.Material), 8)
	}
	if slices.ContainsFunc(f.Corners, func(c Corner) bool { return c.UV != [2]int32{} }) {
		corners("uv", func(c Corner) {
			w.InlineList(func() {
				w.Fixed(int(c.UV[0]), texelSteps)
				w.Fixed(int(c.UV[1]), texelSteps)
			})
		})
	}
	if f.Brightness != 0 {
		w.Key("brightness").Int(int(f.Brightness))
	}
	if slices.ContainsFunc(f.Corners, func(c Corner) bool { return c.Smoothing != 0 }) {
		corners("smoothing", func(c Corner) { w.Int(c.Smoothing) })
	}
}

func readModel(n *text.Node) *Model {
	names := make([]string, len(versions))
	for i, v := range versions {
		names[i] = string(v)
	}
	m := &Model{Version: versions[n.Field("model_version").Choice(names...)]}
	frameType := n.Field("frame_type")
	m.FrameType = FrameType(frameType.Word())
	m.Frames = readFrames(n.Field("frames"))
	if err := m.validateFrameType(); err != nil {
		frameType.Failf("%v", err)
	}
	m.Faces = []Face{}
	for _, item := range n.Field("faces").Items() {
		face := readFace(item)
		if err := face.validate(m.Version, len(m.Vertices(0))); err != nil {
			item.Failf("%v", err)
		}
		m.Faces = append(m.Faces, face)
	}
	for _, group := range n.Optional("face_groups").Items() {
		m.FaceGroups = append(m.FaceGroups, readInts(group, maxGroupedFaces-1))
	}
	m.layout = readLayout(n.Optional("layout"))
	if err := m.validate(); err != nil {
		n.Failf("%v", err)
	}
	return m
}

func readInts(n *text.Node, most int) []int {
	values := make([]int, len(n.Items()))
	for i, item := range n.Items() {
		values[i] = item.Int(0, most)
	}
	return values
}

func readFrames(n *text.Node) [][][3]int32 {
	var frames [][][3]int32
	for _, item := range n.Items() {
		vertices := item.Field("vertices").Items()
		if len(frames) > 0 && len(vertices) != len(frames[0]) {
			item.Failf("this frame has %d vertices, but frame 0 has %d", len(vertices), len(frames[0]))
		}
		frame := make([][3]int32, len(vertices))
		for i, vertex := range vertices {
			for axis, v := range vertex.Tuple(3) {
				frame[i][axis] = int32(v.Int(math.MinInt32, math.MaxInt32))
			}
		}
		frames = append(frames, frame)
	}
	if len(frames) == 0 {
		n.Failf("a model needs at least one frame")
	}
	return frames
}

func readFace(n *text.Node) Face {
	vertices := readInts(n.Field("vertices"), limit.Vertices)
	face := Face{make([]Corner, len(vertices)), readMaterial(n), uint8(n.Optional("brightness").Int(0, math.MaxUint8))}
	uvs, smoothing := n.Optional("uv").Tuple(len(vertices)), n.Optional("smoothing").Tuple(len(vertices))
	for k, vertex := range vertices {
		face.Corners[k] = Corner{Vertex: vertex, Smoothing: smoothing[k].Int(0, math.MaxInt32)}
		for axis, v := range uvs[k].Tuple(2) {
			face.Corners[k].UV[axis] = int32(v.Fixed(texelSteps, math.MinInt32, math.MaxInt32))
		}
	}
	return face
}

func readMaterial(n *text.Node) Material {
	switch color, bank, word := n.Optional("color"), n.Optional("bank"), n.Optional("material"); {
	case color != nil && bank == nil && word == nil:
		return Solid(uint8(color.Int(0, math.MaxUint8)))
	case bank != nil && color == nil && word == nil:
		material, _ := Textured(bank.Int(0, maxBank), n.Field("image").Int(0, maxImage))
		return material
	case word != nil && color == nil && bank == nil:
		return Material(word.Word())
	case color == nil && bank == nil && word == nil:
		// Asking for a missing field gets a misspelt one named.
		n.Field("color")
	}
	n.Failf(`a face has either "color", or "bank" and "image"`)
	return 0
}
