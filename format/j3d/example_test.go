package j3d_test

import (
	"fmt"
	"log"
	"os"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/j3d"
)

func ExampleBCK() {
	// One joint that slides 10 units along X in 20 frames, easing in and out.
	slide := &j3d.BCK{Frames: 20, Loop: anim.Repeat, Joints: make([]j3d.KeyedJoint, 1)}
	slide.Joints[0].Translation[0] = j3d.Track[float32]{{Frame: 0, Value: 0}, {Frame: 20, Value: 10}}
	data, err := slide.Encode()
	if err != nil {
		log.Fatal(err)
	}

	file, err := j3d.DecodeBCK(data)
	if err != nil {
		log.Fatal(err)
	}
	clip := file.Clip(j3d.WindWaker)
	pose := clip.NewPose()
	for _, played := range []float64{5, 10, 25} {
		clip.Sample(clip.FrameAt(played), pose)
		fmt.Println(pose[0].Translation)
	}
	// Output:
	// [1.5625 0 0]
	// [5 0 0]
	// [1.5625 0 0]
}

func ExampleBMD_Model() {
	data, err := os.ReadFile("../../examples/j3d/robot.bmd")
	if err != nil {
		log.Fatal(err)
	}
	file, err := j3d.DecodeBMD(data)
	if err != nil {
		log.Fatal(err)
	}
	model, _, err := file.Model(j3d.AnyGame)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(model.Skeleton.Joints), "joints under the rule", model.Skeleton.Rule)
	for _, p := range model.Meshes[0].Primitives {
		fmt.Println(p.Material.Name)
	}
	// Output:
	// 12 joints under the rule maya
	// paint
	// steel
}
