package redguard_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/build/redguardbuild"
	"github.com/animkit/animkit/internal/text"
)

func seeds() (files [][]byte) {
	for _, m := range variants() {
		files = append(files, must(m.Encode()))
	}
	for _, data := range odd() {
		files = append(files, data)
	}
	return files
}

// exercise puts a model through all that can be done with one, and returns it as written and read again.
func exercise(t *testing.T, m *redguard.Model) *redguard.Model {
	m.Check()
	m.Vertices(1.5)
	again, err := redguard.DecodeModel(must(m.Encode()))
	if err != nil || !sameFrames(again.Frames, m.Frames) {
		t.Fatalf("the frames changed: %v", err)
	}
	if s, _, err := m.Scene(redguard.SceneOptions{Assets: hutAssets()}); err == nil {
		for _, base := range []*redguard.Model{m, nil} {
			if back, _, err := redguard.NewModel(s.Clips[0], base, fit.Options{}); err == nil {
				exact(t, must(back.Encode()))
			}
		}
	}
	return again
}

func FuzzDecodeModel(f *testing.F) {
	for _, data := range seeds() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := redguard.DecodeModel(data)
		if err != nil {
			return
		}
		if again := exercise(t, m); !reflect.DeepEqual(again.Faces, m.Faces) || !reflect.DeepEqual(again.FaceGroups, m.FaceGroups) {
			t.Fatal("the faces changed")
		}
		if !slices.Equal(must(fromText(t, toText(m, text.JSON)).Encode()), must(m.Encode())) {
			t.Fatal("the text form gives other bytes")
		}
	})
}

func FuzzText(f *testing.F) {
	f.Add(typed)
	for i, data := range seeds() {
		f.Add(toText(must(redguard.DecodeModel(data)), text.Syntax(i%2)))
	}
	f.Fuzz(func(t *testing.T, source string) {
		if doc, err := text.Read([]byte(source)); err == nil {
			if m, ok := doc.Value.(*redguard.Model); ok {
				exercise(t, m)
			}
		}
	})
}

func FuzzTextures(f *testing.F) {
	own := pictures()[1]
	own.Palette = reds()
	for _, bank := range [][]byte{redguardbuild.TEXBSI(509, pictures()...), redguardbuild.TEXBSI(509, own), redguardbuild.TEXTURE(pictures()...)} {
		f.Add(bank, redguardbuild.COL(reds()))
	}
	f.Fuzz(func(t *testing.T, bank, palette []byte) {
		if b, err := redguard.DecodeTextureBank(bank); err == nil {
			for _, im := range b.Images {
				if slices.ContainsFunc(im.Frames, func(pixels []byte) bool { return len(pixels) != im.Width*im.Height }) {
					t.Fatalf("image %d has frames of the wrong size", im.Number)
				}
			}
		}
		scene(t, hut(redguard.V40, redguard.Still, 1, 0), redguard.SceneOptions{Assets: assets{"TEXBSI.509": bank, "ISLAND.COL": palette}})
	})
}

func FuzzDecodeRGM(f *testing.F) {
	f.Add(redguardbuild.RGM(redguard.Actor{Name: "OTHER"}, hutActor(program(20, 2, "s1 s2 n7 s9 l7 s4 j1 x3 s6 e0"))))
	files := assets{"FAR.3DC": must(hut(redguard.V27, redguard.Full, 4, 9).Encode())}
	f.Fuzz(func(t *testing.T, data []byte) {
		level, err := redguard.DecodeRGM(data)
		if err != nil {
			return
		}
		level.Check()
		s, _ := scene(t, hut(redguard.V40, redguard.Deltas, 7, 1), redguard.SceneOptions{Name: "HUT", Assets: files, Maps: []*redguard.RGM{level}})
		for _, clip := range s.Clips {
			if clip.Validate() != nil || len(clip.Shapes) != clip.Last()+1 || len(triangles(clip, clip.Last())) != 3*14 {
				t.Fatalf("the clip %s cannot be played", clip.Name)
			}
		}
	})
}
