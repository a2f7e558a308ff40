package animkit_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/j3d"
)

// A model and a folder of clips become one GLB.
func Example() {
	scene, warnings, err := animkit.Load("examples/j3d")
	if err != nil {
		log.Fatal(err)
	}
	out := filepath.Join(os.TempDir(), "animkit-example.glb")
	defer os.Remove(out)
	if _, err := animkit.Save(out, scene); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(scene.Clips), "clips on", scene.Models[0].Name, warnings)
	// Output: 3 clips on robot []
}

// A clip plays as it does in the game: from playing time to frame, to pose, to world matrices.
func ExampleLoad() {
	scene, _, err := animkit.Load("examples/j3d/walk.bck")
	if err != nil {
		log.Fatal(err)
	}
	walk := scene.Clips[0]
	rig, err := anim.NewRig(&walk.Model.Skeleton)
	if err != nil {
		log.Fatal(err)
	}
	pose, seconds := walk.NewPose(), 2.0
	walk.Sample(walk.FrameAt(seconds*walk.FPS), pose)
	fmt.Printf("%s at height %.0f\n", walk.Model.Skeleton.Joints[2].Name, rig.World(pose)[2].Translation()[1])
	// Output: head at height 122
}

// A file is known by its content, and its compression comes off.
func ExampleOpen() {
	file, err := animkit.Open("examples/sm64ds/walk.bca")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Format, "in", file.Compression[0])
	// Output: sm64ds-bca in lz77
}

// A native value is changed and written back, with all else as it was.
func ExampleLibrary_Write() {
	lib := animkit.NewLibrary(animkit.Options{})
	defer lib.Close()
	file, err := lib.Open("examples/j3d/walk.bck")
	if err != nil {
		log.Fatal(err)
	}
	file.Value.(*j3d.BCK).Loop = anim.Mirror

	out := filepath.Join(os.TempDir(), "animkit-example.bck")
	defer os.Remove(out)
	result, err := lib.Write(file, animkit.Output{Path: out})
	fmt.Println(result.Written[0].Format, err)
	// Output: bck <nil>
}

func ExampleLibrary_Convert() {
	lib := animkit.NewLibrary(animkit.Options{})
	defer lib.Close()
	out := filepath.Join(os.TempDir(), "animkit-example.nsbca")
	defer os.Remove(out)
	result, err := lib.Convert(context.Background(), animkit.Job{
		Selection: animkit.Selection{Inputs: []string{"examples/j3d/wave.bck"}, Model: "examples/j3d/robot.bmd"},
		Edit:      animkit.Edit{Speed: 1.5},
		Output:    animkit.Output{Path: out, Tolerance: 0.002},
	})
	if err != nil {
		log.Fatal(err)
	}
	fit := result.Written[0].Fits[0]
	fmt.Println(fit.Clip, fit.Share <= 0.002)
	// Output: wave true
}

func ExampleLibrary_Scan() {
	lib := animkit.NewLibrary(animkit.Options{})
	defer lib.Close()
	catalog, err := lib.Scan(context.Background(), "examples/nitro")
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range catalog.Entries {
		for _, clip := range entry.Clips {
			fmt.Println(clip.Name, "plays on", filepath.Base(entry.Models[0]))
		}
	}
	// Output:
	// walk plays on robot.nsbmd
	// wave plays on robot.nsbmd
	// jump plays on robot.nsbmd
}
