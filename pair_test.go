package animkit_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/example"
)

// character returns the robot with bones of another length, and a clip made for it.
func character(size float64) (model, clip []byte) {
	m := example.Model()
	for j := range m.Skeleton.Rest {
		m.Skeleton.Rest[j].Translation = m.Skeleton.Rest[j].Translation.Scale(size)
	}
	bck, _, err := j3d.NewBCK(example.Clips(m)[0], nil, fit.Options{})
	return j3dbuild.BMD(m), must(must(bck, err).Encode())
}

func TestPairing(t *testing.T) {
	small, smallClip := character(1)
	large, _ := character(2)
	_, stray := character(5)
	for name, c := range map[string]struct {
		files    map[string][]byte
		want     string
		doubtful bool
	}{
		"bones outweigh names and nearness": {map[string][]byte{"a/x.bck": smallClip, "a/y.bmd": large, "b/z.bmd": small}, "b/z.bmd", false},
		"nearness parts twins":              {map[string][]byte{"b/x.bck": smallClip, "a/m.bmd": small, "b/m.bmd": small}, "b/m.bmd", false},
		"names part twins":                  {map[string][]byte{"toad_x.bck": smallClip, "mario.bmd": small, "toad.bmd": small}, "toad.bmd", false},
		"a loose file comes first": {map[string][]byte{
			"x/x.bck": smallClip, "z/m.bmd": small, "a.arc": archivebuild.RARC(archivebuild.File{Path: "m.bmd", Data: small}),
		}, "z/m.bmd", false},
		"only the count fits": {map[string][]byte{"x.bck": stray, "a.bmd": small, "b.bmd": large}, "a.bmd", true},
	} {
		root := folder(t, c.files)
		for _, e := range must(library(t, animkit.Options{}).Scan(t.Context(), root)).Entries {
			if e.Format == animkit.BCK && (e.Models[0] != filepath.Join(root, c.want) || e.Doubtful != c.doubtful) {
				t.Errorf("%s: got %v, doubtful %v", name, e.Models, e.Doubtful)
			}
		}
	}
}

func TestADoubtfulModelIsReported(t *testing.T) {
	model, _ := character(1)
	_, stray := character(5)
	root := folder(t, map[string][]byte{"bck/x.bck": stray, "bdl/a.bdl": model})
	scene, problems, err := animkit.Load(filepath.Join(root, "bck/x.bck"))
	if err != nil || scene.Clips[0].Model == nil {
		t.Fatal("no model was found: ", err)
	}
	wantProblem(t, problems, "a.bdl, which is a guess")
	wantProblem(t, must(library(t, animkit.Options{}).Convert(t.Context(), job(t.TempDir(), root))).Problems, "which is a guess")
}

// Here neither names nor nearness help, and there are far more models than a clip is compared with.
func TestPairingByBonesInOneFolder(t *testing.T) {
	const count = 60
	files := map[string][]byte{}
	for i := range count {
		files[fmt.Sprintf("m%03d", i)], files[fmt.Sprintf("c%03d", count-i)] = character(1 + float64(i)/7)
	}
	root := folder(t, files)
	for i, e := range must(library(t, animkit.Options{}).Scan(t.Context(), root)).Entries[:count] {
		if want := filepath.Join(root, fmt.Sprintf("m%03d", count-1-i)); e.Models[0] != want {
			t.Errorf("%s: got %s, want %s", e.Path, e.Models[0], want)
		}
	}
}

func TestPairingOfRealFiles(t *testing.T) {
	for _, family := range []string{"j3d", "nitro", "sm64ds"} {
		lib, truth := library(t, animkit.Options{}), map[string][]string{}
		for _, row := range corpus.Rows(t, family+"/pairs.tsv") {
			clip := corpus.Path(t, family+"/files/"+row[1])
			truth[clip] = append(truth[clip], corpus.Path(t, family+"/files/"+row[0]))
		}
		right, silent := 0, 0
		for _, e := range must(lib.Scan(t.Context(), corpus.Path(t, family+"/files"))).Entries {
			switch {
			case truth[e.Path] == nil:
			case len(e.Models) > 0 && slices.Contains(truth[e.Path], e.Models[0]):
				right++
			case len(e.Models) > 0 && !e.Doubtful:
				silent++
				fallthrough
			default:
				t.Logf("%s: got %v, doubtful %v", e.Path, e.Models, e.Doubtful)
			}
		}
		if t.Logf("%s: %d of %d right, %d wrong without doubt", family, right, len(truth), silent); right*100 < len(truth)*95 {
			t.Errorf("%s: fewer than 95%% of the clips found their model", family)
		}
	}
}
