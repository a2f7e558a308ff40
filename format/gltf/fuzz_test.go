package gltf_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
	"github.com/animkit/animkit/format/gltf"
)

// seedFiles returns small files that use most of what the reader knows.
func seedFiles(t testing.TB, asJSON bool) [][]byte {
	jump := robot()
	jump.Clips = jump.Clips[2:]
	var d draft
	mesh := d.skinned(fmt.Sprintf(`,"mode":5,"indices":%d,"targets":[{"POSITION":0,"NORMAL":0}]`, d.floats("SCALAR", 0, 1, 2, 1)))
	return [][]byte{
		writeScene(t, jump, gltf.EncodeOptions{JSON: asJSON}), writeScene(t, flipbookScene(9), gltf.EncodeOptions{JSON: asJSON}),
		armatureFile("[2,2,2]"), armatureFile("[2,0,-1]"),
		d.file(`"nodes":[{"mesh":0,"skin":0,"weights":[1]},{"name":"hips","children":[2,3]},{"name":"chest","scale":[1,1,1]},{"mesh":0,"scale":[0,0,0]}],"meshes":[%s],
			"skins":[{"joints":[1,2]},{"joints":[2],"inverseBindMatrices":%d}],"animations":[%s,%s]`, mesh, d.shiftAlongX(1),
			d.animation(0, "weights", "CUBICSPLINE", []float32{0, 1}, 0, 1, 2, 3, 0, 0), d.animation(3, "scale", "STEP", []float32{0, 1}, 0, 0, 0, 1, 1, 1)),
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range slices.Concat(seedFiles(f, true), seedFiles(f, false)[:2], slices.Collect(maps.Values(faultyFiles()))) {
		f.Add(data)
	}
	f.Fuzz(expectNoHarm)
}

// Changing bytes at random mostly breaks the JSON, so this changes its numbers.
func TestOddNumbersDoNoHarm(t *testing.T) {
	odd := strings.Fields("0 0 1 1 2 3 4 5 7 12 -1 0.5 1e-30 1e-320 1e17 3e38 -3e38 4294967296 9223372036854775807 null")
	number, r := regexp.MustCompile(`[ :,\[](-?\d[\d.e-]*)`), rand.New(rand.NewPCG(1, 1))
	for _, seed := range seedFiles(t, true) {
		places := number.FindAllSubmatchIndex(seed, -1)
		for range 30 {
			data := slices.Clone(seed)
			for at := len(places) - 1 - r.IntN(len(places)); at >= 0; at -= 1 + r.IntN(2*len(places)/3) {
				data = slices.Replace(data, places[at][2], places[at][3], []byte(odd[r.IntN(len(odd))])...)
			}
			if expectNoHarm(t, data); t.Failed() {
				t.Fatalf("%.3000s", data)
			}
		}
	}
}

// expectNoHarm uses whatever decodes in every way that the product does.
func expectNoHarm(t *testing.T, data []byte) {
	gltf.Is(data)
	scene, _, err := tryScene(data, gltf.SceneOptions{})
	if err != nil || tooBigToFuzz(scene) {
		return
	}
	other := robot()
	for _, way := range [][2]*anim.Scene{{scene, other}, {other, scene}} {
		if mapping, _, err := retarget.Match(way[0].Models[0], way[1].Models[0], nil); err == nil && len(way[0].Clips) > 0 {
			if _, _, err := mapping.Clip(way[0].Clips[0]); err != nil {
				t.Error(err)
			}
		}
	}
	for _, clip := range scene.Clips {
		pointsAt(t, clip, float64(clip.Frames)/3)
	}
	if written, _, err := gltf.Encode(scene, gltf.EncodeOptions{}); err == nil {
		expectSameOutline(t, written, scene)
	}
}

func tooBigToFuzz(scene *anim.Scene) bool {
	size := 0
	for _, clip := range scene.Clips {
		size += clip.Frames
	}
	return size > 2000 || countCorners(scene) > 30_000
}

func countCorners(scene *anim.Scene) (count int) {
	for _, mesh := range scene.Models[0].Meshes {
		for _, p := range mesh.Primitives {
			count += len(p.Indices)
		}
	}
	return count
}

// expectSameOutline leaves the numbers alone, since Encode replaces absurd ones.
func expectSameOutline(t *testing.T, written []byte, want *anim.Scene) {
	got, _, err := tryScene(written, gltf.SceneOptions{})
	if err != nil {
		t.Errorf("our own file is refused: %v", err)
		return
	}
	if a, b := countCorners(got), countCorners(want); a != b {
		t.Errorf("%d corners came back as %d", b, a)
	}
	if a, b := len(got.Models[0].Skeleton.Joints), len(want.Models[0].Skeleton.Joints); a != b && b > 0 {
		t.Errorf("%d joints came back as %d", b, a)
	}
	clips := got.Clips
	for _, clip := range want.Clips {
		if clip.Motion == nil && clip.Shapes == nil {
			continue
		}
		if len(clips) == 0 || clips[0].Frames != clip.Frames || clips[0].Loop != clip.Loop {
			t.Errorf("clip %+v did not come back", clip)
			return
		}
		clips = clips[1:]
	}
}
