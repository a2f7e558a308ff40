package gltf

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/animkit/animkit/internal/corpus"
)

func saveExport(t *testing.T, dir, name string, x *exported) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, x.file, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEncodePassesTheKhronosValidator(t *testing.T) {
	install, dir := exec.Command(corpus.Tool(t, "npm"), "install", "--silent", "--no-audit", "--no-fund", "--prefer-offline"), t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/validator")); err != nil {
		t.Fatal(err)
	}
	install.Dir = dir
	if out, err := install.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	args := []string{filepath.Join(dir, "validate.js")}
	for name, scene := range oddScenes() {
		args = append(args,
			saveExport(t, dir, name+".glb", export(t, scene, EncodeOptions{})),
			saveExport(t, dir, name+".gltf", export(t, scene, EncodeOptions{JSON: true, Scale: 1e30, Interpolation: Step})))
	}
	if out, err := exec.Command(corpus.Tool(t, "node"), args...).CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestEncodeOpensInBlender(t *testing.T) {
	blender, dir := corpus.Tool(t, "blender"), t.TempDir()
	type found struct {
		Bones []string
		Ends  map[string]int
	}
	scene := robotScene()
	x, want := export(t, scene, EncodeOptions{}), found{Ends: map[string]int{}}
	for _, index := range x.Skins[0].Joints {
		want.Bones = append(want.Bones, x.Nodes[index].Name)
	}
	slices.Sort(want.Bones)
	for _, clip := range scene.Clips {
		want.Ends[clip.Name] = clip.Last()
	}
	report := filepath.Join(dir, "found.json")
	run := exec.Command(blender, "-b", "--factory-startup", "--python", "testdata/blender_import.py", "--", saveExport(t, dir, "robot.glb", x), report)
	// Debian's Blender takes its Python from the PATH, and needs the system's.
	run.Env = append(os.Environ(), "PATH="+filepath.Dir(blender))
	out, _ := run.CombinedOutput()
	var got found
	if data, err := os.ReadFile(report); err != nil || json.Unmarshal(data, &got) != nil {
		t.Fatalf("Blender did not import the file:\n%s", out)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
