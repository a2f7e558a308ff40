package gltf_test

import (
	"fmt"
	"log"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
)

func ExampleAttachEvents() {
	file := []byte(`{"asset": {"version": "2.0"}, "animations": [{"name": "walk"}]}`)
	clips := []*anim.Clip{{Name: "walk", FPS: 30, Events: []anim.Event{{Name: "step", Start: 7}}}}

	file, _, err := gltf.AttachEvents(file, clips)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", file)
	// Output: {"asset": {"version": "2.0"}, "animations": [{"name": "walk","extras":{"animkit":{"events":[{"name":"step","start":7}],"fps":30}}}]}
}

func ExampleEncode() {
	down, up := anim.Neutral(), anim.Neutral()
	up.Translation[1] = 10
	hop := &anim.Clip{Name: "hop", Frames: 2, FPS: 30, Closed: true, Motion: anim.Poses{{down}, {up}, {down}}}

	file, problems, err := gltf.Encode(&anim.Scene{Clips: []*anim.Clip{hop}}, gltf.EncodeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s with %d problems\n", file[:4], len(problems))
	// Output: glTF with 0 problems
}
