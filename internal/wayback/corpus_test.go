package wayback_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/anim/retarget"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/format/nitro"
)

// throughGLTF exports clips of one model, and reads them back onto it.
func throughGLTF(t testing.TB, model *anim.Model, clips []*anim.Clip) []*anim.Clip {
	t.Helper()
	data := must(quiet(gltf.Encode(&anim.Scene{Models: []*anim.Model{model}, Clips: clips}, gltf.EncodeOptions{})))(t)
	scene := must(quiet(must(gltf.Decode(data, nil))(t).Scene(gltf.SceneOptions{})))(t)
	if len(scene.Clips) != len(clips) {
		t.Fatalf("%d clips came back, not %d", len(scene.Clips), len(clips))
	}
	mapping := must(quiet(retarget.Match(scene.Models[0], model, nil)))(t)
	for i, clip := range scene.Clips {
		scene.Clips[i] = must(quiet(mapping.Clip(clip)))(t)
	}
	return scene.Clips
}

// untextured saves the time that pictures take to export.
func untextured(model *anim.Model) *anim.Model {
	for _, mesh := range model.Meshes {
		for i := range mesh.Primitives {
			mesh.Primitives[i].Material = nil
		}
	}
	model.Images = nil
	return model
}

// tally sums up the files of one format.
type tally struct {
	files, clips, larger, missed int
	ours, theirs                 int
	worst                        float64
	where                        string
}

func (s *tally) addSize(ours, theirs int) {
	s.files, s.ours, s.theirs = s.files+1, s.ours+ours, s.theirs+theirs
	if ours > theirs {
		s.larger++
	}
}

func (s *tally) addError(share float64, where string) {
	if s.clips++; share > s.worst {
		s.worst, s.where = share, where
	}
}

func (s *tally) String() string {
	return fmt.Sprintf("%d files, %d clips; %d bytes for %d (%.1f%%), %d files larger; %d missed; worst %.4f%% (%s)",
		s.files, s.clips, s.ours, s.theirs, 100*float64(s.ours)/float64(s.theirs), s.larger, s.missed, 100*s.worst, s.where)
}

// Every real clip goes to glTF and back into its own format.
func TestWayBack(t *testing.T) {
	for _, family := range families {
		t.Run(family, func(t *testing.T) {
			t.Parallel()
			tallies := map[*writer]*tally{bck: {}, j3dBCA: {}, nsbca: {}, dsBCA: {}}
			for _, p := range readPairs(t, family) {
				wayBack(t, p, tallies[p.writer])
			}
			for _, w := range writers {
				if s := tallies[w]; s.ours > s.theirs {
					t.Errorf("%s is larger than the originals: %v", w.name, s)
				} else if s.files > 0 {
					t.Logf("%s: %v", w.name, s)
				}
			}
		})
	}
}

func wayBack(t *testing.T, p pair, s *tally) {
	clips, size := throughGLTF(t, untextured(p.model), p.clips), 0
	for i, original := range p.clips {
		r := p.writer.trip(t, clips[i], fit.Options{})
		if r.clip.Frames != original.Frames || r.clip.Loop != original.Loop || len(r.clip.Events) != len(original.Events) {
			t.Errorf("%s: %d frames, %v and %d events came back", p.name, r.clip.Frames, r.clip.Loop, len(r.clip.Events))
		}
		distance, diagonal := drift(t, r.clip, original, original.Last(), 1)
		if distance > fit.DefaultTolerance*diagonal || r.Share > r.Tolerance {
			t.Errorf("%s: a vertex is off by %.4f%%; the report is %+v", p.name, 100*distance/diagonal, r.Report)
		}
		s.addError(distance/diagonal, p.name)
		size = len(r.data)
	}
	if len(clips) > 1 {
		file, _, err := nitro.NewNSBCA(clips, nil, fit.Options{})
		size = len(must(must(file, err)(t).Encode())(t))
	}
	s.addSize(size, p.size)
}

// Every real clip goes straight into each other format, on its own model.
func TestAcrossFormats(t *testing.T) {
	for _, family := range families {
		for _, w := range writers {
			t.Run(family+"/"+w.name, func(t *testing.T) {
				t.Parallel()
				var s tally
				for _, p := range readPairs(t, family) {
					if p.writer != w {
						across(t, p, w, &s)
					}
				}
				if s.files > 0 {
					t.Logf("%s to %s: %v", family, w.name, &s)
				}
			})
		}
	}
}

func across(t *testing.T, p pair, w *writer, s *tally) {
	size := 0
	for _, original := range p.clips {
		r := w.trip(t, original, fit.Options{})
		source := must(original.Resample(w.fps, r.clip.Closed))(t)
		distance, diagonal := drift(t, r.clip, source, source.Last(), 1)
		limit := fit.DefaultTolerance
		// A format may be too coarse, but then it has to say so, and come close.
		if mentions(r.Problems, "cannot hold") {
			s.missed, limit = s.missed+1, 2*limit
		}
		if distance > limit*diagonal {
			t.Errorf("%s: a vertex is off by %.4f%%; the report is %+v", p.name, 100*distance/diagonal, r.Report)
		}
		s.addError(distance/diagonal, p.name)
		size += len(r.data)
	}
	s.addSize(size, p.size)
}

// A game that expects an NSBCA's tracks, alignment and dictionary crashes on
// anything else, though an editor shows it well.
func TestNSBCAKeepsItsShapeThroughGLTF(t *testing.T) {
	for _, p := range readPairs(t, "nitro") {
		if !strings.HasPrefix(p.name, "platinum/giratina.nsbca") {
			continue
		}
		r := nsbca.trip(t, throughGLTF(t, p.model, p.clips)[0], fit.Options{})
		problems := must(nitro.DecodeNSBCA(r.data))(t).Check()
		if r.clip.NumJoints() != 27 || r.clip.Name != p.clips[0].Name || len(problems) > 0 || len(r.data) > p.size*105/100 {
			t.Errorf("%q has %d tracks in %d bytes, not %d, and %v", r.clip.Name, r.clip.NumJoints(), len(r.data), p.size, problems)
		}
		return
	}
	t.Error("the clip is not among the pairs")
}
