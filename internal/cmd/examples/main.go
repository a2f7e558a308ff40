// Command examples generates the game files in examples/. Run it in the project's root.
package main

import (
	"errors"
	"log"
	"path/filepath"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/baevbuild"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/build/redguardbuild"
	"github.com/animkit/animkit/internal/example"
	"github.com/animkit/animkit/internal/store"
	"github.com/animkit/animkit/internal/text"
)

func main() {
	files, err := generate()
	for name, data := range files {
		err = errors.Join(err, store.WriteFile(filepath.Join("examples", name), data))
	}
	if err != nil {
		log.Fatal(err)
	}
}

// generate returns the files by their paths below examples/.
func generate() (map[string][]byte, error) {
	model := example.Model()
	files := map[string][]byte{
		"j3d/robot.bmd":         j3dbuild.BMD(model),
		"nitro/robot.nsbmd":     dsbuild.NSBMD(model),
		"sm64ds/robot.bmd":      dsbuild.BMD(model),
		"baev/robot.anim.bfres": baevbuild.BFRES([]string{"walk", "wave", "jump"}),
	}
	for name, data := range redguardbuild.Example() {
		files["redguard/"+name] = data
	}
	var failures error
	add := func(name string, method compress.Method, value text.Value, err error) {
		if err == nil {
			files[name], err = value.Encode()
		}
		if err == nil {
			files[name], err = compress.Encode(files[name], method)
		}
		failures = errors.Join(failures, err)
	}
	add("baev/robot.anim.baev", compress.None, baevbuild.Example(), nil)
	for _, clip := range example.Clips(model) {
		bck, _, err := j3d.NewBCK(clip, nil, fit.Options{})
		add("j3d/"+clip.Name+".bck", compress.None, bck, err)
	}
	nsbca, _, err := nitro.NewNSBCA(example.Clips(model), nil, fit.Options{})
	add("nitro/robot.nsbca", compress.None, nsbca, err)
	model.Skeleton.Rule = anim.Inherit // this game has no other
	for _, clip := range example.Clips(model) {
		bca, _, err := sm64ds.NewBCA(clip, nil, fit.Options{})
		add("sm64ds/"+clip.Name+".bca", compress.LZ77, bca, err)
	}
	return files, failures
}
