package gltf_test

import (
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
	"github.com/animkit/animkit/format/gltf"
)

func FuzzDecode(f *testing.F) {
	small := robot()
	small.Clips = small.Clips[2:]
	for _, scene := range []*anim.Scene{small, flipbookScene(4)} {
		f.Add(writeScene(f, scene, gltf.EncodeOptions{}))
		f.Add(writeScene(f, scene, gltf.EncodeOptions{JSON: true}))
	}
	f.Add(armatureFile("[2,2,2]"))
	f.Add(armatureFile("[2,0,-1]"))
	for _, data := range faultyFiles() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		gltf.Is(data)
		scene, _, err := tryScene(data, gltf.SceneOptions{})
		if err != nil || tooBigToFuzz(scene) {
			return
		}
		mapping, _, _ := retarget.Match(scene.Models[0], small.Models[0], nil)
		for _, clip := range scene.Clips {
			pointsAt(t, clip, float64(clip.Frames)/3)
			if mapping != nil {
				if _, _, err := mapping.Clip(clip); err != nil {
					t.Fatal(err)
				}
			}
		}
		if written, _, err := gltf.Encode(scene, gltf.EncodeOptions{}); err == nil {
			expectSameOutline(t, written, scene)
		}
	})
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
		t.Fatalf("our own file is refused: %v", err)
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
			t.Fatalf("clip %+v did not come back", clip)
		}
		clips = clips[1:]
	}
}
