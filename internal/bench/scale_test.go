package bench

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/example"
)

// game writes a disc image with one compressed archive for each character: a
// model with bones of its own, and 20 clips.
func game(b *testing.B, clips int) string {
	var archives []archivebuild.File
	for character := range clips / 20 {
		model := example.Model()
		for j := range model.Skeleton.Rest {
			model.Skeleton.Rest[j].Translation[1] *= 1 + float64(character)/200
		}
		files := []archivebuild.File{{Path: "bdl/model.bmd", Data: j3dbuild.BMD(model)}}
		var encoded [][]byte
		for _, clip := range example.Clips(model) {
			bck, _, err := j3d.NewBCK(clip, nil, fit.Options{})
			check(err)
			encoded = append(encoded, must(bck.Encode()))
		}
		for i := range 20 {
			files = append(files, archivebuild.File{Path: fmt.Sprintf("bck/clip%d.bck", i), Data: bytes.Clone(encoded[i%len(encoded)])})
		}
		archives = append(archives, archivebuild.File{
			Path: fmt.Sprintf("actors/actor%d.arc", character), Data: archivebuild.Compressed(archivebuild.RARC(files...), compress.Yaz0),
		})
	}
	path := filepath.Join(b.TempDir(), "game.iso")
	check(os.WriteFile(path, archivebuild.Disc(archives...), 0o666))
	return path
}

// BenchmarkGame compares a generated game of 10,000 clips with one of 1,000, and two cores with one.
func BenchmarkGame(b *testing.B) {
	small, large := game(b, 1000), game(b, 10_000)
	for _, command := range []string{"convert -o OUT/", "info", "check", "ls", "extract --unpack -o OUT"} {
		words := strings.Fields(command)
		b.Run(words[0], func(b *testing.B) {
			compare(b, measure(b, "", append(words, small)...), measure(b, "", append(words, large)...))
		})
	}
	b.Run("cores", func(b *testing.B) {
		one, two := measure(b, cores(1), "convert", large, "-o", "OUT/"), measure(b, cores(2), "convert", large, "-o", "OUT/")
		b.ReportMetric(one.seconds/two.seconds, "x-one-core")
	})
}

// sway is a clip in which every joint keeps turning, so its keys grow with its
// frames. The robot gets extra joints as needed.
func sway(frames, joints, events int) *anim.Scene {
	model := example.Model()
	for s := &model.Skeleton; len(s.Joints) < joints; {
		s.Joints = append(s.Joints, anim.Joint{Name: fmt.Sprint("extra", len(s.Joints)), Parent: len(s.Joints) % 12})
		s.Rest = append(s.Rest, s.Rest[2])
	}
	check(model.Skeleton.BindAtRest())
	clip := &anim.Clip{Name: "sway", Model: model, Frames: frames, FPS: 30, Closed: true}
	poses := make(anim.Poses, frames+1)
	for frame := range poses {
		poses[frame] = slices.Clone(model.Skeleton.Rest)
		for j := range poses[frame] {
			poses[frame][j].Rotation = anim.EulerXYZ(anim.Vec3{math.Sin(float64(frame)/(9+float64(j)/7)) / 2})
		}
	}
	clip.Motion = poses
	scene := &anim.Scene{Models: []*anim.Model{model}, Clips: []*anim.Clip{clip}}
	if events > 0 {
		scene.Clips = nil
	}
	for i := range events / 10 {
		key := &anim.Clip{Name: fmt.Sprint("clip", i), Frames: frames, FPS: 30}
		for e := range 10 {
			key.Events = append(key.Events, anim.Event{Name: "Jump", Start: float64(e)})
		}
		scene.Clips = append(scene.Clips, key)
	}
	return scene
}

// BenchmarkScale compares each command on one file with the same on ten times its frames and keys, joints, or events.
func BenchmarkScale(b *testing.B) {
	motion := []string{
		"check IN", "sample IN --frame 3.5", "convert IN -o OUT/a.yaml", "convert TEXT -o OUT/aSUFFIX", "convert IN MODEL -o OUT/a.glb",
		"convert GLB MODEL -o OUT/aSUFFIX", "edit IN MODEL --reverse -o OUT/aSUFFIX", "diff IN TEXT MODEL",
	}
	events := []string{"info IN", "check IN", "events IN", "convert IN -o OUT/a.yaml", "convert TEXT -o OUT/aSUFFIX", "diff IN TEXT"}
	for _, c := range []struct {
		name         string
		small, large *anim.Scene
		formats      []animkit.Format
		commands     []string
	}{
		{"frames", sway(200, 12, 0), sway(2000, 12, 0), []animkit.Format{animkit.BCK, animkit.NSBCA, animkit.SM64DSBCA, animkit.Redguard3DC}, motion},
		{"joints", sway(100, 24, 0), sway(100, 240, 0), []animkit.Format{animkit.BCK, animkit.NSBCA, animkit.SM64DSBCA}, motion},
		{"events", sway(30, 12, 5000), sway(30, 12, 50_000), []animkit.Format{animkit.BAEV}, events},
	} {
		for _, format := range c.formats {
			small, large := prepare(b, c.small, format), prepare(b, c.large, format)
			for _, command := range c.commands {
				b.Run(fmt.Sprintf("%s/%s/%s", c.name, format, strings.ReplaceAll(command, "OUT/", "")), func(b *testing.B) {
					compare(b, measure(b, "", strings.Fields(small.Replace(command))...), measure(b, "", strings.Fields(large.Replace(command))...))
				})
			}
		}
	}
}

// prepare writes a scene's files, and returns what stands for them in a command.
func prepare(b *testing.B, scene *anim.Scene, format animkit.Format) *strings.Replacer {
	lib := animkit.NewLibrary(animkit.Options{})
	defer lib.Close()
	folder := b.TempDir()
	in, text, glb, model := filepath.Join(folder, "in"), filepath.Join(folder, "in.yaml"), filepath.Join(folder, "in.glb"), filepath.Join(folder, "model")
	must(lib.Save(scene, animkit.Output{Path: in, Format: format}))
	must(lib.Write(must(lib.Open(in)), animkit.Output{Path: text}))
	check(os.WriteFile(model, j3dbuild.BMD(scene.Models[0]), 0o666))
	if model = "--model " + model; format == animkit.Redguard3DC {
		model = ""
		scene, _, _ = animkit.Load(in)
	}
	must(animkit.Save(glb, scene))
	return strings.NewReplacer("IN", in, "TEXT", text, "GLB", glb, "MODEL", model, "SUFFIX", " --to "+string(format))
}
