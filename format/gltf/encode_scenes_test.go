package gltf

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/example"
)

func robotScene() *anim.Scene {
	m := example.Model()
	return &anim.Scene{Models: []*anim.Model{m}, Clips: example.Clips(m)}
}

func sceneOf(m *anim.Model, clips ...*anim.Clip) *anim.Scene {
	return &anim.Scene{Models: []*anim.Model{m}, Clips: clips}
}

func oneTriangle() anim.Primitive {
	return anim.Primitive{Indices: []uint32{0, 1, 2}, Positions: []anim.Point{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}}
}

// armModel is a chain of bent joints that compensate, with a triangle on the last.
func armModel(rule anim.ScaleRule, names ...string) *anim.Model {
	m := &anim.Model{Name: "model", Skeleton: anim.Skeleton{Rule: rule}}
	for j, name := range names {
		m.Skeleton.Joints = append(m.Skeleton.Joints, anim.Joint{Name: name, Parent: j - 1, Compensate: true})
		m.Skeleton.Rest = append(m.Skeleton.Rest,
			anim.Transform{Translation: anim.Vec3{2, 1, 0}, Rotation: anim.EulerXYZ(anim.Vec3{0.1, 0.2, 0.7}), Scale: unitScale})
	}
	if err := m.Skeleton.BindAtRest(); err != nil {
		panic(err)
	}
	p := oneTriangle()
	p.Influences = slices.Repeat([]anim.Influence{{Joint: uint16(len(names) - 1), Weight: 1}}, 3)
	m.Meshes = []anim.Mesh{{Name: "skin", Primitives: []anim.Primitive{p}}}
	return m
}

// movingClip is a closed clip at 30 fps whose poses are the rest pose as edit leaves it.
func movingClip(m *anim.Model, frames int, edit func(frame float64, pose anim.Pose)) *anim.Clip {
	poses := make(anim.Poses, frames+1)
	for frame := range poses {
		poses[frame] = slices.Clone(m.Skeleton.Rest)
		edit(float64(frame), poses[frame])
	}
	return &anim.Clip{Name: "clip", Model: m, Frames: frames, FPS: 30, Closed: true, Motion: poses}
}

func stayAtRest(float64, anim.Pose) {}

// flipbook is a model whose triangle has another shape in each frame, and the clip of all frames.
func flipbook(frames int) (*anim.Model, *anim.Clip) {
	p := oneTriangle()
	p.Normals = slices.Repeat([]anim.Point{{0, 0, 1}}, 3)
	shapes := make([]anim.Shape, frames)
	for frame := 1; frame < frames; frame++ {
		p.Targets = append(p.Targets, anim.Target{Positions: []anim.Point{{}, {float32(frame), 0, 0}, {}}})
		shapes[frame].Weights = []anim.Weight{{Target: frame - 1, Amount: 1}}
	}
	m := &anim.Model{Name: "book", Meshes: []anim.Mesh{{Name: "page", Primitives: []anim.Primitive{p}}}}
	return m, &anim.Clip{Name: "all", Model: m, Frames: frames, FPS: 12, Stepped: true, Shapes: shapes}
}

// twoPartActor changes to a second mesh on frame 2.
func twoPartActor() *anim.Scene {
	m, clip := flipbook(4)
	m.Meshes = append(m.Meshes, anim.Mesh{Name: "other", Hidden: true, Primitives: []anim.Primitive{oneTriangle()}})
	clip.Shapes[2] = anim.Shape{Shown: []int{1}}
	return sceneOf(m, clip, &anim.Clip{Name: "still", Model: m, Frames: 3, FPS: 12, Shapes: make([]anim.Shape, 3)})
}

func randomVector(r *rand.Rand, size float64) anim.Vec3 {
	return anim.Vec3{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}.Scale(size)
}

// randomScaling gives one joint's scale and leak over time, of every kind that the mapping tells apart.
func randomScaling(r *rand.Rand) func(frame float64) (scale, leak anim.Vec3) {
	kind, leaking := r.IntN(9), r.IntN(8)
	return func(frame float64) (scale, leak anim.Vec3) {
		scale = unitScale
		switch kind {
		case 0:
			scale = unitScale.Scale(1 + frame/50)
		case 1:
			scale = unitScale.Scale(float64(r.IntN(4) - 1))
		case 2:
			scale = unitScale.Add(randomVector(r, 0.4))
		case 3:
			scale = anim.Vec3{float64(r.IntN(3) - 1), float64(r.IntN(3) - 1), 1}
		}
		switch leaking {
		case 0:
			leak = unitScale.Scale(float64(r.IntN(5)-4) / 4)
		case 1:
			leak = anim.Vec3{0.1 * float64(r.IntN(3)), -0.2, 0}
		}
		return scale, leak
	}
}

// randomRig has several roots and parents that follow their children.
func randomRig(r *rand.Rand, rule anim.ScaleRule) *anim.Scene {
	n := 1 + r.IntN(8)
	m := &anim.Model{Skeleton: anim.Skeleton{Rule: rule, Joints: make([]anim.Joint, n), Rest: make(anim.Pose, n)}}
	order := r.Perm(n)
	for i, j := range order {
		m.Skeleton.Joints[j] = anim.Joint{Parent: -1, Compensate: r.IntN(4) > 0, InverseBind: anim.Identity()}
		if i > 0 && r.IntN(8) > 0 {
			m.Skeleton.Joints[j].Parent = order[max(i-1-r.IntN(2), 0)]
		}
		rest := &m.Skeleton.Rest[j]
		rest.Translation, rest.Rotation = randomVector(r, 2), anim.EulerXYZ(randomVector(r, 2))
		if rest.Scale = unitScale; r.IntN(4) == 0 {
			rest.Scale, rest.ScaleLeak = randomScaling(r)(3)
		}
	}
	scene := sceneOf(m)
	for range 1 + r.IntN(2) {
		scalings := make([]func(float64) (anim.Vec3, anim.Vec3), n)
		for j := range scalings {
			scalings[j] = randomScaling(r)
		}
		scene.Clips = append(scene.Clips, movingClip(m, r.IntN(6), func(frame float64, pose anim.Pose) {
			for j := range pose {
				pose[j].Scale, pose[j].ScaleLeak = scalings[j](frame)
				if r.IntN(3) == 0 {
					pose[j].Translation, pose[j].Rotation = randomVector(r, 2), anim.EulerXYZ(randomVector(r, 2))
				}
			}
		}))
	}
	return scene
}

func notFiniteScene() *anim.Scene {
	nan, inf := math.NaN(), math.Inf(1)
	m := armModel(anim.Softimage, "a", "b", "c")
	m.Skeleton.Rest[0].Translation[0], m.Skeleton.Joints[1].InverseBind[3] = nan, inf
	p := &m.Meshes[0].Primitives[0]
	p.Positions[0][0], p.Influences[1].Weight = float32(inf), float32(nan)
	p.Normals, p.UVs = []anim.Point{{float32(nan)}, {0, 0, 5}, {}}, [][2]float32{{float32(nan)}, {}, {}}
	p.Colors = []anim.Color{{float32(nan), 2, -1, 1}, {}, {}}
	p.Material = &anim.Material{Color: anim.Color{3, float32(nan), -1, 1}, Alpha: anim.Mask, Cutoff: float32(nan)}
	clip := movingClip(m, 3, func(frame float64, pose anim.Pose) {
		pose[0].Scale, pose[1].Scale, pose[2].Scale = anim.Vec3{1e17, 1, 1}, anim.Vec3{1e17, nan, 1e300}, anim.Vec3{1e17, 1, frame}
		pose[1].Rotation[4], pose[2].Rotation, pose[0].ScaleLeak[1] = nan, anim.Mat3{}, inf
	})
	clip.Events = []anim.Event{{Name: "\xff", Start: nan, Params: []anim.Param{{Kind: anim.FloatParam, Float: float32(inf)}}}}
	return sceneOf(m, clip)
}

// heavySkin has one primitive with 7 entries for each vertex, one with 1, and one with none.
func heavySkin() *anim.Model {
	m := armModel(anim.Inherit, "a", "b", "c", "d", "e", "f")
	p := oneTriangle()
	for range p.Positions {
		for _, joint := range []uint16{0, 1, 2, 3, 4, 5, 5} {
			p.Influences = append(p.Influences, anim.Influence{Joint: joint, Weight: 1.0 / 7})
		}
	}
	m.Meshes[0].Primitives = append(m.Meshes[0].Primitives, p, anim.Primitive{}, oneTriangle())
	return m
}

// oddScenes holds what files from games and from accidents can mean.
func oddScenes() map[string]*anim.Scene {
	arm, empty := armModel(anim.Maya, "a", "b"), &anim.Model{Meshes: []anim.Mesh{{Primitives: []anim.Primitive{{}}}}}
	loose := movingClip(arm, 4, func(frame float64, pose anim.Pose) { pose[1].Translation[0] = frame })
	loose.Model = nil
	picture := &anim.Image{Name: "odd", Pixels: image.NewNRGBA(image.Rect(0, 0, 3, 5))}
	textured := armModel(anim.Maya, "a")
	textured.Meshes[0].Hidden = true
	textured.Meshes[0].Primitives[0].Normals = make([]anim.Point, 3)
	textured.Meshes[0].Primitives[0].Material = &anim.Material{Unlit: true, Texture: &anim.Texture{Image: picture, WrapU: anim.WrapMirror}}
	large := oneTriangle()
	large.Positions, large.Indices = make([]anim.Point, 1<<16), []uint32{0, 0, 1<<16 - 1}
	several := robotScene()
	several.Clips = slices.Concat(several.Clips, robotScene().Clips, twoPartActor().Clips, []*anim.Clip{loose})
	scenes := map[string]*anim.Scene{
		"nothing":     {},
		"robot":       robotScene(),
		"several":     several,
		"not finite":  notFiniteScene(),
		"two parts":   twoPartActor(),
		"flipbook":    sceneOf(flipbook(20)),
		"one frame":   sceneOf(flipbook(1)),
		"heavy skin":  sceneOf(heavySkin()),
		"no uvs":      sceneOf(textured),
		"images only": sceneOf(&anim.Model{Images: []*anim.Image{picture, {Name: "same", Pixels: picture.Pixels}, {Name: "none"}}}),
		"large":       sceneOf(&anim.Model{Meshes: []anim.Mesh{{Primitives: []anim.Primitive{large}}}}),
		"no joints":   sceneOf(empty, movingClip(empty, 5, stayAtRest)),
		"no model":    {Clips: []*anim.Clip{loose}},
		"no length":   sceneOf(arm, movingClip(arm, 0, stayAtRest)),
		"no motion":   sceneOf(arm, movingClip(arm, 9, stayAtRest), &anim.Clip{Model: arm, FPS: 30, Frames: 3}),
	}
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 12 {
		scenes[fmt.Sprint("random ", i)] = randomRig(r, anim.ScaleRule(i%3))
	}
	return scenes
}
