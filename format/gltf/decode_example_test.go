package gltf_test

import (
	"fmt"
	"log"

	"github.com/animkit/animkit/format/gltf"
)

func ExampleDecode() {
	// One node, which moves from x = 0 to x = 2 in two seconds.
	data := []byte(`{"asset": {"version": "2.0"}, "nodes": [{"name": "box"}],
		"animations": [{"name": "slide", "samplers": [{"input": 0, "output": 1}],
			"channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
		"accessors": [{"bufferView": 0, "byteOffset": 8, "componentType": 5126, "type": "SCALAR", "count": 2},
			{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 2}],
		"bufferViews": [{"buffer": 0, "byteLength": 24}],
		"buffers": [{"byteLength": 24, "uri": "data:;base64,AAAAAAAAAAAAAAAAAAAAQAAAAAAAAAAA"}]}`)

	file, err := gltf.Decode(data, nil)
	if err != nil {
		log.Fatal(err)
	}
	scene, _, err := file.Scene(gltf.SceneOptions{FPS: 30})
	if err != nil {
		log.Fatal(err)
	}
	clip := scene.Clips[0]
	pose := clip.NewPose()
	clip.Sample(15, pose)
	fmt.Println(clip.Name, clip.Frames, pose[0].Translation)
	// Output: slide 60 [0.5 0 0]
}
