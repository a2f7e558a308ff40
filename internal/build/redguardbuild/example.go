package redguardbuild

import (
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/example"
)

const exampleBank = 900

// exampleGroups gives the robot's clips the numbers of walk_forward, talk1 and jump_up.
var exampleGroups = map[string]int{"walk": 20, "wave": 153, "jump": 39}

// Example returns the example character's files by name: ROBOT.3DC, which has
// a T-pose and then all clips, TEXBSI.900, ROBOT.COL and ROBOT.RGM.
func Example() map[string][]byte {
	robot := example.Model()
	poses, actor := anim.Poses{tPose(&robot.Skeleton)}, redguard.Actor{Name: "ROBOT"}
	for _, clip := range example.Clips(robot) {
		clip = must(clip.Resample(redguard.FPS, false))
		actor.Groups = append(actor.Groups, group(clip, len(poses)))
		poses = append(poses, must(clip.Bake())...)
	}
	for _, pose := range poses {
		// The robot counts in centimetres. A scale in the root's rotation reaches
		// even the joints that compensate.
		root := &pose[0]
		root.Translation = root.Translation.Scale(0.01)
		for i := range root.Rotation {
			root.Rotation[i] *= 0.01
		}
	}
	palette, picture := paint(robot)
	model, _, err := palette.NewModel(&anim.Clip{Model: robot, Frames: len(poses), FPS: redguard.FPS, Motion: poses}, nil, fit.Options{})
	model = must(model, err)
	actor.Files = []redguard.ActorFile{{Name: "ROBOT", Faces: len(model.Faces), Frames: len(poses)}}
	return map[string][]byte{
		"ROBOT.3DC":                           must(model.Encode()),
		"ROBOT.COL":                           COL(palette),
		"ROBOT.RGM":                           RGM(actor),
		fmt.Sprintf("TEXBSI.%d", exampleBank): TEXBSI(exampleBank, picture),
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tPose(s *anim.Skeleton) anim.Pose {
	pose := slices.Clone(s.Rest)
	for j, joint := range s.Joints {
		if side := map[string]float64{"arm_l": 1, "arm_r": -1}[joint.Name]; side != 0 {
			pose[j].Rotation = anim.EulerXYZ(anim.Vec3{0, 0, side * math.Pi / 2})
		}
	}
	return pose
}

// group plays a clip whose frames start at first in the actor's list.
func group(clip *anim.Clip, first int) redguard.Group {
	g := redguard.Group{Number: exampleGroups[clip.Name], Hold: 1}
	for frame := range clip.Frames {
		for _, e := range clip.Events {
			if int(math.Round(e.Start)) == frame {
				g.Commands = append(g.Commands, redguard.Command{Op: redguard.Sound, Operand: int(e.ID)})
			}
		}
		g.Commands = append(g.Commands, redguard.Command{Op: redguard.Show, Operand: first + frame})
	}
	if clip.Loop == anim.Repeat {
		g.Commands = append(g.Commands, redguard.Command{Op: redguard.Jump})
	}
	g.Commands = append(g.Commands, redguard.Command{Op: redguard.End})
	return g
}

// paint names the robot's textured material for the game, and returns its
// image with a palette: the image's colours, and cool greys for the rest.
func paint(robot *anim.Model) (*redguard.Palette, redguard.Image) {
	palette := &redguard.Palette{}
	for i := range palette.Colors {
		palette.Colors[i] = [3]uint8{uint8(i * 3 / 4), uint8(i * 5 / 6), uint8(i)}
	}
	material := robot.Meshes[0].Primitives[0].Material
	material.Name = fmt.Sprintf("tex_%d_000", exampleBank)
	pixels, indices := material.Texture.Image.Pixels, map[[3]uint8]byte{}
	im := redguard.Image{Width: pixels.Rect.Dx(), Height: pixels.Rect.Dy(), Frames: [][]byte{nil}}
	for pixel := range slices.Chunk(pixels.Pix, 4) {
		rgb := [3]uint8(pixel)
		if indices[rgb] == 0 {
			indices[rgb] = byte(len(indices) + 1)
			palette.Colors[indices[rgb]] = rgb
		}
		im.Frames[0] = append(im.Frames[0], indices[rgb])
	}
	return palette, im
}
