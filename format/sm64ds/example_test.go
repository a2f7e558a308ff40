package sm64ds_test

import (
	"fmt"
	"log"

	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/example"
)

func ExampleDecodeBCA() {
	// Five frames at step 2 take samples for frames 0, 2 and 4.
	var joint sm64ds.Joint
	joint.Translation[1] = sm64ds.Curve{Step: 2, Samples: []int32{0, 3 * 4096, 0}}
	data, err := (&sm64ds.BCA{Frames: 5, Loop: true, Joints: []sm64ds.Joint{joint}}).Encode()
	if err != nil {
		log.Fatal(err)
	}

	file, err := sm64ds.DecodeBCA(data)
	if err != nil {
		log.Fatal(err)
	}
	clip := file.Clip()
	pose := clip.NewPose()
	clip.Sample(1, pose)
	fmt.Println(clip.Loop, pose[0].Translation)
	// Output: repeat [0 1.5 0]
}

func ExampleBMD_Model() {
	data := dsbuild.BMD(example.Model())

	file, err := sm64ds.DecodeBMD(data)
	if err != nil {
		log.Fatal(err)
	}
	model, _, err := file.Model()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(model.Skeleton.Joints), "joints, the first", model.Skeleton.Joints[0].Name)
	// Output: 12 joints, the first hips
}
