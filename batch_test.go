package animkit_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/animkit/animkit"
)

func TestBatchIsTheSameInAnyOrderOfWork(t *testing.T) {
	root := folder(t, map[string][]byte{
		"robot.bmd": exampleFile("j3d/robot.bmd"), "walk.bck": exampleFile("j3d/walk.bck"),
		"ROBOT.nsbmd": exampleFile("nitro/robot.nsbmd"), "moves.nsbca": exampleFile("nitro/robot.nsbca"),
		"robot_2.bin": exampleFile("sm64ds/robot.bmd"), "con.baev": exampleFile("baev/robot.anim.baev"),
	})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first map[string]string
	for _, cores := range []int{1, 8} {
		runtime.GOMAXPROCS(cores)
		out := t.TempDir()
		must(library(t, animkit.Options{}).Convert(t.Context(), job(out, root)))
		if first == nil {
			first = tree(t, out)
		} else if !maps.Equal(first, tree(t, out)) {
			t.Error("the outputs differ")
		}
	}
	got := slices.Sorted(maps.Keys(first))
	if len(got) != 4 || !slices.Contains(got, "robot_2.glb") || !slices.Contains(got, "robot_2_2.glb") || slices.Contains(got, "con.yaml") {
		t.Errorf("got the files %v", got)
	}
}

func TestCancellingLeavesOnlyWholeFiles(t *testing.T) {
	files := map[string][]byte{}
	for i := range 4 * runtime.GOMAXPROCS(0) {
		files[fmt.Sprint(i, ".bmd")] = exampleFile("j3d/robot.bmd")
	}
	ctx, cancel := context.WithCancel(t.Context())
	j, lib := job(t.TempDir(), folder(t, files)), library(t, animkit.Options{})
	j.Progress = func(int, int) { cancel() }
	result, err := lib.Convert(ctx, j)
	left := tree(t, j.Output.Path)
	if !errors.Is(err, context.Canceled) || len(left) != len(result.Written) || len(left) == len(files) {
		t.Fatalf("%v, with %d files of %d reported", err, len(left), len(result.Written))
	}
	for name := range left {
		must(lib.Open(filepath.Join(j.Output.Path, name)))
	}
}

func TestInputsAreNeverOverwritten(t *testing.T) {
	root := folder(t, map[string][]byte{"walk.bck": exampleFile("j3d/walk.bck"), "robot.bmd": exampleFile("j3d/robot.bmd")})
	walk, model, link := filepath.Join(root, "walk.bck"), filepath.Join(root, "robot.bmd"), filepath.Join(t.TempDir(), "link.bck")
	jobs := []animkit.Job{job(walk, root), job(model, walk), job(root, root)}
	jobs[1].Output.Format, jobs[2].Output.Format = animkit.GLB, animkit.BCK
	if os.Symlink(walk, link) == nil {
		jobs = append(jobs, job(link, walk))
	}
	before := tree(t, root)
	for _, j := range jobs {
		_, err := library(t, animkit.Options{}).Convert(t.Context(), j)
		wantError(t, err, "is one of the inputs")
	}
	if !maps.Equal(before, tree(t, root)) {
		t.Error("the inputs have changed")
	}
}
