package redguard_test

import (
	"fmt"
	"log"

	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/build/redguardbuild"
)

func ExampleModel_Scene() {
	files := assets(redguardbuild.Example()) // anything with a Find method
	model, err := redguard.DecodeModel(files["ROBOT.3DC"])
	if err != nil {
		log.Fatal(err)
	}
	level, err := redguard.DecodeRGM(files["ROBOT.RGM"])
	if err != nil {
		log.Fatal(err)
	}
	palette, err := redguard.DecodePalette(files["ROBOT.COL"])
	if err != nil {
		log.Fatal(err)
	}
	scene, problems, err := model.Scene(redguard.SceneOptions{Name: "ROBOT", Assets: files, Palette: palette, Maps: []*redguard.RGM{level}})
	if err != nil {
		log.Fatal(err)
	}
	for _, clip := range scene.Clips {
		fmt.Println(clip.Name, clip.Frames, clip.Loop, len(clip.Events))
	}
	fmt.Println(problems)
	// Output:
	// all 49 once 0
	// walk_forward 12 repeat 2
	// talk1 19 once 0
	// jump_up 17 once 0
	// []
}

func ExampleModel_Encode() {
	model, err := redguard.DecodeModel(redguardbuild.Example()["ROBOT.3DC"])
	if err != nil {
		log.Fatal(err)
	}
	for i := range model.Frames[5] {
		model.Frames[5][i][1] -= 3 * redguard.UnitsPerMetre // y points down
	}
	data, err := model.Encode()
	if err != nil {
		log.Fatal(err)
	}
	edited, err := redguard.DecodeModel(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("frame type", model.FrameType, "became", edited.FrameType)
	// Output: frame type 2 became 4
}

func ExampleNewModel() {
	base, err := redguard.DecodeModel(redguardbuild.Example()["ROBOT.3DC"])
	if err != nil {
		log.Fatal(err)
	}
	scene, _, err := base.Scene(redguard.SceneOptions{})
	if err != nil {
		log.Fatal(err)
	}
	short, err := scene.Clips[0].Trim(0, 12)
	if err != nil {
		log.Fatal(err)
	}
	model, report, err := redguard.NewModel(short, base, fit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.NumFrames(), "frames, within tolerance:", report.Share <= report.Tolerance)
	// Output: 13 frames, within tolerance: true
}
