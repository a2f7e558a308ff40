package viewer

import (
	"bytes"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/corpus"
)

func loadScene(t testing.TB, paths ...string) *anim.Scene {
	t.Helper()
	scene, _, err := animkit.Load(paths...)
	if err != nil {
		t.Fatal(err)
	}
	return scene
}

func TestPosesAndCurvesAreTheLibrarys(t *testing.T) {
	dir := examples(t)
	s, c := start(t, dir), choice{file: filepath.Join(dir, "j3d", "jump.bck")}
	a, clip := askScene(t, s, c), loadScene(t, c.file).Clips[0]
	rig, pose := must(anim.NewRig(&clip.Model.Skeleton)), clip.NewPose()
	poses, rate := a.floats(a.value.Clip.Poses), a.value.Clip.PoseRate
	for _, frame := range []float64{0, 7.25, float64(clip.Frames)} {
		clip.Sample(frame, pose)
		got := poses[int(frame*float64(rate))*12*len(pose):]
		for j, world := range rig.World(pose) {
			if !slices.EqualFunc(got[12*j:][:12], world[:], func(a, b float64) bool { return float32(a) == float32(b) }) {
				t.Fatalf("frame %v, joint %d: got %v, want %v", frame, j, got[12*j:][:12], world)
			}
		}
	}

	curves, keys := ask[curvesView](t, s, "curves?joint=1&"+c.query()), 0
	for i, want := range must(clip.Curves(1)) {
		got := curves.value.Curves[i]
		value := curves.floats(got.Values)[curves.value.Rate*29/4]
		if keys += len(want.Keys); got.Name != want.Name || float32(value) != float32(want.At(7.25)) || len(curves.floats(got.Keys)) != 2*len(want.Keys) {
			t.Errorf("%s is %v on frame 7.25, with keys %v", got.Name, value, curves.floats(got.Keys))
		}
	}
	if keys == 0 {
		t.Error("the example has no keys to compare")
	}
}

func TestPlaybackFollowsEveryLoopMode(t *testing.T) {
	for loop := range anim.MirrorRepeat + 1 {
		for _, clip := range []*anim.Clip{{Frames: 5, Loop: loop}, {Frames: 5, Loop: loop, Rebound: true}, {Frames: 1, Loop: loop, Rebound: true}, {Loop: loop}} {
			var p packet
			table, repeats := playback(clip, &p)
			frames := answer[any]{arrays: bin.LittleEndian(p.Data)}.floats(table)
			for tick := range 30 * finestRate {
				at := min(tick, len(frames)-1)
				if repeats {
					at = tick % len(frames)
				}
				if want := clip.FrameAt(float64(tick) / finestRate); math.Abs(frames[at]-want) > 1e-5 {
					t.Fatalf("%+v at tick %d shows frame %v, want %v", clip, tick, frames[at], want)
				}
			}
		}
	}
}

func TestLongClipsAreSampledMoreCoarsely(t *testing.T) {
	if got := sampleRate(&anim.Clip{Frames: 30000}, 60); got != 1 {
		t.Errorf("got %d samples in each frame, want 1", got)
	}
}

func TestClipPlaysOnAnotherModel(t *testing.T) {
	dir := examples(t)
	s, c := start(t, dir), choice{file: filepath.Join(dir, "j3d", "walk.bck")}
	own := askScene(t, s, c).value
	if want := filepath.Join(dir, "j3d", "robot.bmd"); own.ModelPath != want || own.Model == nil {
		t.Errorf("the clip is on %q, want %q", own.ModelPath, want)
	}
	if again := ask[sceneView](t, s, "scene?"+c.query()+"&have="+url.QueryEscape(own.Key)).value; again.Model != nil || again.Clip == nil {
		t.Error("a model that the page has is sent again")
	}
	c.model = filepath.Join(dir, "nitro", "robot.nsbmd")
	if other := askScene(t, s, c).value; other.ModelPath != c.model || other.Key == own.Key {
		t.Errorf("the clip is on %q, with the key %q", other.ModelPath, other.Key)
	}
}

func TestEventsJoinAClipOrStandAlone(t *testing.T) {
	dir := examples(t)
	clip, events := filepath.Join(dir, "j3d", "wave.bck"), filepath.Join(dir, "baev", "robot.anim.baev")
	s := start(t, clip, events)
	sheet := askScene(t, s, choice{file: events, clip: -1}).value.Sheet
	wave := slices.IndexFunc(sheet, func(row sheetRow) bool { return row.Name == "wave" })
	if wave < 0 || len(sheet[wave].Events) == 0 {
		t.Fatalf("the sheet is %+v", sheet)
	}
	own := len(loadScene(t, clip).Clips[0].Events)
	if got := askScene(t, s, choice{file: clip}).value.Clip.Events; len(got) != own+len(sheet[wave].Events) {
		t.Errorf("the clip has the events %+v", got)
	}
	if ask[download](t, s, "glb?"+choice{file: events}.query()).failure == "" {
		t.Error("events alone can be downloaded")
	}
}

func TestDownloadIsTheExport(t *testing.T) {
	path := filepath.Join(examples(t), "sm64ds", "walk.bca")
	a := ask[download](t, start(t, path), "glb?"+choice{file: path}.query())
	want, _, err := gltf.Encode(loadScene(t, path), gltf.EncodeOptions{})
	if got := a.arrays.Sub(a.value.File[0], a.value.File[1], "the file").Data(); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %d bytes, want %d (%v, %q)", len(got), len(want), err, a.failure)
	}
}

// showAll asks for the last clip, or else the model, of two sound files of each format in each folder.
func showAll(t *testing.T, dir string) {
	s := start(t, dir)
	files := ask[listing](t, s, "list").value.Files
	seen := map[[2]string]int{}
	for _, f := range files {
		kind := [2]string{filepath.Dir(f.Path), f.Format}
		if seen[kind]++; f.Error != "" || seen[kind] > 2 {
			continue
		}
		c := choice{file: f.Path, clip: len(f.Clips) - 1}
		a := ask[sceneView](t, s, "scene?"+c.query())
		switch view := a.value; {
		case a.failure != "":
			t.Error(a.failure)
		case c.clip >= 0 && (view.Clip == nil || view.Clip.Name != f.Clips[c.clip].Name):
			t.Errorf("%s: asked for %q, got %+v", f.Path, f.Clips[c.clip].Name, view.Clip)
		case view.Model == nil && view.Sheet == nil && (f.Kind != kindClip || f.Clips[c.clip].Model != ""):
			t.Errorf("%s: nothing to show", f.Path)
		}
	}
	if len(files) == 0 {
		t.Error("no file is listed")
	}
}

func TestShowsTheExamples(t *testing.T) {
	dir := examples(t)
	data, _, err := gltf.Encode(loadScene(t, filepath.Join(dir, "j3d")), gltf.EncodeOptions{})
	if err != nil || os.WriteFile(filepath.Join(dir, "robot.glb"), data, 0o666) != nil {
		t.Fatal("cannot write a GLB:", err)
	}
	showAll(t, dir)
}

func TestShowsRealFiles(t *testing.T) {
	for _, family := range []string{"j3d", "nitro", "sm64ds", "redguard", "baev", "khronos"} {
		t.Run(family, func(t *testing.T) { showAll(t, corpus.Path(t, family+"/files")) })
	}
}

func TestClipPlaysOnAGLB(t *testing.T) {
	dir := filepath.Join(examples(t), "j3d")
	c := choice{file: filepath.Join(dir, "walk.bck"), model: filepath.Join(dir, "edited.glb")}
	data, _, err := gltf.Encode(loadScene(t, c.file), gltf.EncodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	save(t, c.model, data)
	if view := askScene(t, start(t, dir), c).value; view.ModelPath != c.model || view.Model == nil || view.Clip.Poses[1] == 0 {
		t.Errorf("the clip is on %q", view.ModelPath)
	}
}
