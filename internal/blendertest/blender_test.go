// Package blendertest has the tests that send clips through a real Blender.
package blendertest

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/corpus"
)

// trip is one visit to Blender, as testdata/animator.py reads it.
type trip struct {
	In, Out        string
	FPS            int
	Import, Export map[string]any // the settings of Blender's dialogs
	Edits          []string
	Bone           string
	First, Last    int
	Degrees        float64
}

// visit exports each scene, has Blender work on it, and returns what Blender wrote.
func visit(t *testing.T, scenes []*anim.Scene, trips []trip) [][]byte {
	t.Helper()
	blender, folder := corpus.Tool(t, "blender"), t.TempDir()
	for i := range trips {
		s := &trips[i]
		s.In, s.Out = filepath.Join(folder, fmt.Sprint(i, ".glb")), filepath.Join(folder, fmt.Sprint(i, "-edited.glb"))
		check(t, os.WriteFile(s.In, encode(t, scenes[i]), 0o600))
	}
	jobs, err := json.Marshal(trips)
	check(t, err)
	list := filepath.Join(folder, "jobs.json")
	check(t, os.WriteFile(list, jobs, 0o600))
	command := exec.CommandContext(t.Context(), blender, "-b", "--factory-startup", "--python-exit-code", "1", "--python", "testdata/animator.py", "--", list)
	if runtime.GOOS == "linux" {
		// A distribution's Blender takes its Python from PATH, and needs the system's.
		command.Env = append(os.Environ(), "PATH=/usr/bin:/bin")
	}
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("blender: %v\n%s", err, output[max(len(output)-3000, 0):])
	}
	files := make([][]byte, len(trips))
	for i, s := range trips {
		files[i], err = os.ReadFile(s.Out)
		check(t, err)
	}
	return files
}

func encode(t *testing.T, scene *anim.Scene) []byte {
	t.Helper()
	data, _, err := gltf.Encode(scene, gltf.EncodeOptions{})
	check(t, err)
	return data
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// bringBack returns the file's clips on a model, by name, and all warnings.
func bringBack(t *testing.T, data []byte, model *anim.Model, fps float64) (map[string]*anim.Clip, []anim.Problem) {
	t.Helper()
	file, err := gltf.Decode(data, nil)
	check(t, err)
	scene, problems, err := file.Scene(gltf.SceneOptions{FPS: fps})
	check(t, err)
	mapping, more, err := retarget.Match(scene.Models[0], model, nil)
	check(t, err)
	clips := map[string]*anim.Clip{}
	for _, clip := range scene.Clips {
		problems = append(problems, more...)
		clips[clip.Name], more, err = mapping.Clip(clip)
		check(t, err)
	}
	return clips, append(problems, more...)
}

// drift returns how far any vertex of got is from its place in want on any
// whole frame, as a share of the model's largest size in want.
func drift(t *testing.T, got, want *anim.Clip) float64 {
	t.Helper()
	if got == nil {
		t.Fatalf("clip %q did not come back", want.Name)
	}
	if got.Last() != want.Last() {
		t.Errorf("clip %q ends on frame %d, want %d", want.Name, got.Last(), want.Last())
	}
	model, pose := want.Model, want.NewPose()
	rig, err := anim.NewRig(&model.Skeleton)
	check(t, err)
	var a, b []anim.Vec3
	worst, size := 0.0, math.SmallestNonzeroFloat64
	for frame := range want.Last() + 1 {
		got.Sample(float64(frame), pose)
		a = model.Deform(a[:0], rig.World(pose), anim.Shape{})
		want.Sample(float64(frame), pose)
		b = model.Deform(b[:0], rig.World(pose), anim.Shape{})
		low, high := anim.Bounds(b)
		size = max(size, high.Sub(low).Len())
		for v := range a {
			worst = max(worst, a[v].Sub(b[v]).Len())
		}
	}
	return worst / size
}
