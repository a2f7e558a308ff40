package animkit_test

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/example"
)

// Faults that users met in other tools, as far as they concern the front door.

func TestFilesAreKnownByContent(t *testing.T) {
	lib := library(t, animkit.Options{})
	for source, want := range map[string]animkit.Format{
		"j3d/robot.bmd": animkit.J3DBMD, "nitro/robot.nsbmd": animkit.NSBMD, "sm64ds/robot.bmd": animkit.SM64DSBMD,
		"j3d/walk.bck": animkit.BCK, "sm64ds/walk.bca": animkit.SM64DSBCA, "redguard/ROBOT.3DC": animkit.Redguard3DC,
	} {
		for _, name := range []string{"x.bmd", "x.bca", "x.json", "x"} {
			if got := must(lib.Decode(name, exampleFile(source))).Format; got != want {
				t.Errorf("%s named %s is read as %s", source, name, got)
			}
		}
	}
}

func TestOtherKindsAreRefusedByName(t *testing.T) {
	wrapped := must(compress.Encode(bytes.Repeat([]byte("texture swap "), 9), compress.LZ77))
	otherType := slices.Concat(wrapped[:4], []byte{0xF7}, wrapped[5:])
	root := folder(t, map[string][]byte{
		"a.btp": wrapped, "b.btp": otherType, "c.arc": append([]byte("CRAR"), make([]byte, 99)...),
		"d.btk": append([]byte("J3D1btk1"), make([]byte, 99)...), "e.bmd": exampleFile("j3d/robot.bmd"),
	})
	for name, want := range map[string]string{"a.btp": "not a format", "b.btp": "LZ77", "c.arc": "RARC", "d.btk": "BTK"} {
		_, _, err := animkit.Load(filepath.Join(root, name))
		wantError(t, err, name, want)
	}
	if result, _ := library(t, animkit.Options{}).Convert(t.Context(), job(t.TempDir(), root)); len(result.Written) != 1 {
		t.Errorf("a batch does not go on: %+v", result)
	}
}

func TestErrorsAreTyped(t *testing.T) {
	lib := library(t, animkit.Options{})
	_, err := lib.Decode("cut.bck", exampleFile("j3d/walk.bck")[:200])
	file, _ := errors.AsType[*animkit.FileError](err)
	if _, ok := errors.AsType[*anim.DataError](err); !ok || file.Path != "cut.bck" {
		t.Errorf("got %#v", err)
	}
	_, err = lib.Decode("x.yaml", []byte("format: bck\nversion: one"))
	if mistake, ok := errors.AsType[*anim.TextError](err); !ok || mistake.Line != 2 || mistake.Field != "version" {
		t.Errorf("got %v", err)
	}
}

func TestAScanFindsFilesWithNoMagicAndNoName(t *testing.T) {
	narc := archivebuild.NARC(archivebuild.File{Data: exampleFile("sm64ds/walk.bca")}, archivebuild.File{Data: exampleFile("sm64ds/robot.bmd")})
	path := filepath.Join(folder(t, map[string][]byte{"ar0.narc": narc}), "ar0.narc")
	entries := must(library(t, animkit.Options{}).Scan(t.Context(), path)).Entries
	if len(entries) != 2 || !slices.Equal(entries[0].Models, []string{filepath.Join(path, "1")}) {
		t.Errorf("got %+v", entries[0])
	}
}

func TestTexturesComeFromTheRightFile(t *testing.T) {
	model, other := example.Model(), example.Model()
	picture := func(m *anim.Model) []byte {
		if texture := m.Meshes[0].Primitives[0].Material.Texture; texture != nil {
			return texture.Image.Pixels.Pix
		}
		return nil
	}
	copy(picture(other), []byte{0, 0, 0, 255})
	bare, own, wrong := dsbuild.NSBMD(model, dsbuild.Options{NoTextures: true}), dsbuild.NSBTX(model), dsbuild.NSBTX(other)
	for name, c := range map[string]struct {
		files    map[string][]byte
		inputs   []string
		textures string
		want     []byte
		warning  string
	}{
		"beside":          {files: map[string][]byte{"a.nsbtx": wrong, "M.NSBTX": own, "z.nsbtx": wrong}, want: picture(model)},
		"among namesakes": {files: map[string][]byte{"a.nsbtx": wrong, "m.nsbtx": own}, inputs: []string{"a.nsbtx", "m.nsbtx"}, want: picture(model)},
		"by the option":   {files: map[string][]byte{"a.nsbtx": wrong, "far/t.bin": own}, textures: "far", want: picture(model)},
		"guessed":         {files: map[string][]byte{"other.bin": own}, want: picture(model), warning: "other.bin, which is a guess"},
		"missing":         {files: map[string][]byte{}, warning: `without "robot"`},
	} {
		c.files["m.nsbmd"] = bare
		root, opts := folder(t, c.files), animkit.Options{}
		if c.textures != "" {
			opts.Textures = []string{filepath.Join(root, c.textures)}
		}
		var inputs []string
		for _, input := range append(c.inputs, "m.nsbmd") {
			inputs = append(inputs, filepath.Join(root, input))
		}
		scene, problems, err := library(t, opts).Scene(animkit.Selection{Inputs: inputs})
		if err != nil || len(scene.Models) != 1 || !bytes.Equal(picture(scene.Models[0]), c.want) || c.warning == "" && len(problems) > 0 {
			t.Errorf("%s: the wrong picture, or %v, %v", name, problems, err)
		}
		if c.warning != "" {
			wantProblem(t, problems, c.warning, root)
		}
	}
}

func TestAnNSBTXGivesItsPictures(t *testing.T) {
	out, root := t.TempDir(), folder(t, map[string][]byte{"t.nsbtx": dsbuild.NSBTX(example.Model())})
	must(library(t, animkit.Options{}).Convert(t.Context(), job(out, filepath.Join(root, "t.nsbtx"))))
	if got := tree(t, out)["t/robot.png"]; len(got) < 8 || got[1:4] != "PNG" {
		t.Errorf("got %v", slices.Collect(maps.Keys(tree(t, out))))
	}
}

func TestRedguardAssetsAreFoundInTheGamesFolders(t *testing.T) {
	files := map[string][]byte{}
	for name, data := range tree(t, "examples/redguard") {
		place := map[string]string{".3DC": "mod", ".RGM": "MAPS", ".COL": "3DArt"}[filepath.Ext(name)]
		files[filepath.Join(cmp.Or(place, "FXART"), strings.ToLower(name))] = []byte(data)
	}
	scene, problems, err := animkit.Load(filepath.Join(folder(t, files), "mod", "robot.3dc"))
	if err != nil || len(problems) > 0 || len(scene.Clips) < 4 {
		t.Fatalf("%v, %v", problems, err)
	}
	_, problems, _ = animkit.Load(filepath.Join(folder(t, map[string][]byte{"a.3dc": exampleFile("redguard/ROBOT.3DC")}), "a.3dc"))
	wantProblem(t, problems, "TEXBSI", "--textures")
}

func TestOnlyTheOutputIsWritten(t *testing.T) {
	input, work, out := must(filepath.Abs("examples/baev/robot.anim.baev")), t.TempDir(), t.TempDir()
	t.Chdir(work)
	must(library(t, animkit.Options{}).Convert(t.Context(), job(filepath.Join(out, "x.yaml"), input)))
	if len(tree(t, work)) != 0 || len(tree(t, out)) != 1 {
		t.Error("there are stray files")
	}
}

func TestRealEventFiles(t *testing.T) {
	lib := library(t, animkit.Options{})
	named := 0
	for _, path := range []string{"totk/AnimationEvent/Animation/Enemy_Bokoblin_Animation.anim.baev.zs", "peer/AnimationEvent/AsNode/Sample.root.baev"} {
		known := map[string]bool{}
		for _, row := range corpus.Rows(t, "baev/names.tsv") {
			for _, cell := range row {
				known[cell] = true
			}
		}
		clips, _, err := lib.Clips(animkit.Selection{Inputs: []string{corpus.Path(t, "baev/files/"+path)}})
		for _, clip := range must(clips, err) {
			if known[clip.Name] && clip.Name[:2] != "0x" {
				named++
			}
		}
	}
	if named != 131+3 {
		t.Errorf("%d names were recovered", named)
	}

	original := corpus.Path(t, "baev/files/totk/AnimationEvent/Animation/Enemy_Bokoblin_Animation.anim.baev.zs")
	alone := filepath.Join(folder(t, map[string][]byte{"x.baev.zs": must(os.ReadFile(original))}), "x.baev.zs")
	_, err := lib.Open(alone)
	wantError(t, err, "dictionary 1", "ZsDic.pack.zs", "--dictionary")

	file := must(lib.Open(original))
	event := &file.Value.(*baev.Archive).Sets[0].Events[0]
	event.Holds = append(event.Holds, event.Holds[0])
	out := filepath.Join(t.TempDir(), "AnimationEvent/Animation/Enemy_Bokoblin_Animation.anim.baev.zs")
	wantProblem(t, must(lib.Write(file, animkit.Output{Path: out})).Problems, "AnimationEvent/Animation/Enemy_Bokoblin_Animation.anim.baev", "59616")
	if id := compress.DictionaryID(must(os.ReadFile(out))); id != 1 {
		t.Errorf("the new file has dictionary %d", id)
	}
}
