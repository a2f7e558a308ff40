package retarget_test

import (
	"fmt"
	"log"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
)

// The editor's skeleton is in metres, lists its joints backwards, and has
// renamed one. The game's is in centimetres.
func ExampleMatch() {
	leg := func(unit float64, joints ...anim.Joint) *anim.Model {
		m := &anim.Model{Skeleton: anim.Skeleton{Joints: joints, Rest: anim.Pose{anim.Neutral(), anim.Neutral()}}}
		m.Skeleton.Rest[0].Translation[1], m.Skeleton.Rest[1].Translation[1] = 50*unit, 50*unit
		if err := m.Skeleton.BindAtRest(); err != nil {
			log.Fatal(err)
		}
		return m
	}
	game := leg(1, anim.Joint{Name: "knee", Parent: -1}, anim.Joint{Name: "hip", Parent: 0})
	editor := leg(0.01, anim.Joint{Name: "Pelvis", Parent: 1}, anim.Joint{Name: "knee", Parent: -1})
	lifted := anim.Pose{editor.Skeleton.Rest[0], editor.Skeleton.Rest[1]}
	lifted[1].Translation[1] += 0.2

	mapping, _, err := retarget.Match(editor, game, map[string]string{"Pelvis": "hip"})
	if err != nil {
		log.Fatal(err)
	}
	clip, _, err := mapping.Clip(&anim.Clip{Frames: 1, FPS: 30, Motion: anim.Poses{lifted}})
	if err != nil {
		log.Fatal(err)
	}
	pose := clip.NewPose()
	clip.Sample(0, pose)
	fmt.Printf("knee %.0f, hip %.0f\n", pose[0].Translation[1], pose[1].Translation[1])
	// Output: knee 70, hip 50
}
