package nitro_test

import (
	"fmt"
	"log"

	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/example"
)

func ExampleDecodeNSBCA() {
	// Five frames at step 2 take samples for frames 0, 2 and 4.
	var joint nitro.Joint
	joint.Translation[1] = nitro.Curve[int32]{Step: 2, Samples: []int32{0, 3 * 4096, 0}}
	made := &nitro.NSBCA{Animations: []nitro.Animation{{Name: "hop", Frames: 5, Joints: []nitro.Joint{joint}}}}
	data, err := made.Encode()
	if err != nil {
		log.Fatal(err)
	}

	file, err := nitro.DecodeNSBCA(data)
	if err != nil {
		log.Fatal(err)
	}
	clip := file.Clips()[0]
	pose := clip.NewPose()
	clip.Sample(1, pose)
	fmt.Println(clip.Name, pose[0].Translation)
	// Output: hop [0 1.5 0]
}

func ExampleNSBMD_Models() {
	modelData := dsbuild.NSBMD(example.Model(), dsbuild.Options{NoTextures: true})
	textureData := dsbuild.NSBTX(example.Model())

	file, err := nitro.DecodeNSBMD(modelData)
	if err != nil {
		log.Fatal(err)
	}
	textures, err := nitro.DecodeNSBTX(textureData)
	if err != nil {
		log.Fatal(err)
	}
	models, _, err := file.Models(textures)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(models[0].Name, "has", len(models[0].Skeleton.Joints), "joints and lacks", len(file.MissingTextures(textures)), "textures")
	// Output: robot has 12 joints and lacks 0 textures
}
