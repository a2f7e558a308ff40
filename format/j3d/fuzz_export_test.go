package j3d_test

import (
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/example"
)

// FuzzExport takes a model and a clip to glTF. That may be refused, but what is
// written must be readable.
func FuzzExport(f *testing.F) {
	robot := example.Model()
	bck, _, err := j3d.NewBCK(example.Clips(robot)[2], nil, fit.Options{})
	if err != nil {
		f.Fatal(err)
	}
	jump, err := bck.Encode()
	if err != nil {
		f.Fatal(err)
	}
	f.Add(j3dbuild.Options{Palette: true}.BMD(robot), jump)
	f.Fuzz(func(t *testing.T, modelData, clipData []byte) {
		var scene anim.Scene
		var model *anim.Model
		if file, err := j3d.DecodeBMD(modelData); err == nil {
			if model, _, err = file.Model(j3d.AnyGame); err == nil {
				scene.Models = append(scene.Models, model)
			}
		}
		if file, err := j3d.DecodeBCK(clipData); err == nil && file.Frames < 200 {
			scene.Clips = append(scene.Clips, file.Clip(j3d.AnyGame))
			scene.Clips[0].Model = model
		}
		if glb, _, err := gltf.Encode(&scene, gltf.EncodeOptions{}); err == nil {
			if _, err := gltf.Decode(glb, nil); err != nil {
				t.Error(err)
			}
		}
	})
}
