package animkit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/redguard"
)

const redguardFamily = "redguard"

// redguardCodec serves both 3DC and 3D, which have one layout.
func redguardCodec(format Format, suffix string) *codec {
	return &codec{
		format: format, family: redguardFamily, suffixes: []string{suffix}, is: redguard.IsModel,
		decode: func(f *File) (Value, error) {
			model, err := redguard.DecodeModel(f.blob.Data)
			if err == nil && !model.Animated() {
				f.Format, f.Content, f.codec = Redguard3D, Redguard3D, Redguard3D.codec()
			}
			return model, err
		},
		clips: func(l *Library, f *File) ([]*anim.Clip, error) {
			s := l.newStage(context.Background(), Job{})
			s.textured = false
			scene, err := redguardScene(s, f)
			if err != nil {
				return nil, err
			}
			return scene.Clips, nil
		},
		scene: redguardScene,
		writer: &writer{fps: fixedFPS(redguard.FPS), build: build3DC, adjust: func(s *stage, f *File, _ []int, _ Value) error {
			if s.job.Edit != (Edit{}) {
				s.problems.Warnf("%s: a Redguard model stores no names and no loop modes; the level's RGM file does", f.Path)
			}
			return nil
		}},
	}
}

func levelCodec() *codec {
	return &codec{format: RedguardLevel, family: redguardFamily, suffixes: []string{".RGM"}, is: redguard.IsRGM, decode: plain(redguard.DecodeRGM)}
}

func paletteCodec() *codec {
	return &codec{format: RedguardPalette, suffixes: []string{".COL"}, is: redguard.IsPalette, decode: plain(redguard.DecodePalette)}
}

func build3DC(s *stage, clips []*anim.Clip, base Value, opts fit.Options) (Value, []fit.Report, error) {
	palette, err := s.newAssets(&File{Path: s.job.Output.Path}).palette()
	if err != nil {
		return nil, nil, err
	}
	if scale := s.opts.Scale; scale > 0 && slices.ContainsFunc(s.files, func(f *File) bool { return f.codec.skeletal() || f.codec.skeletons != nil }) {
		clips = []*anim.Clip{inMetres(clips[0], scale)}
	}
	value, reports, err := oneClip(palette.NewModel)(s, clips, base, opts)
	if err == nil && s.target.format == Redguard3D && base == nil {
		err = value.(*redguard.Model).MakeStatic()
	}
	return value, reports, err
}

// inMetres hangs a clip's skeleton on one more joint, which scales it.
func inMetres(clip *anim.Clip, scale float64) *anim.Clip {
	scaled, model, root := *clip, *clip.Model, anim.Neutral()
	s := &model.Skeleton
	s.Joints, root.Scale = slices.Clone(s.Joints), anim.Vec3{scale, scale, scale}
	for j := range s.Joints {
		if joint := &s.Joints[j]; joint.Parent < 0 {
			joint.Parent, joint.Compensate = len(s.Joints), false
		}
	}
	s.Joints, s.Rest = append(s.Joints, anim.Joint{Parent: -1}), append(slices.Clip(s.Rest), root)
	scaled.Model = &model
	return &scaled
}

func redguardScene(s *stage, f *File) (scene *anim.Scene, err error) {
	model, assets := f.Value.(*redguard.Model), s.newAssets(f)
	opts := redguard.SceneOptions{Name: stem(f.Path), Assets: assets, Ranges: s.opts.Ranges}
	if f.blob != nil && f.blob.Archive == "rob" {
		opts.Entry = &redguard.Entry{Opacity: f.blob.Opacity, DrawFlags: f.blob.DrawFlags}
	}
	if opts.Palette, err = assets.palette(); err != nil {
		return nil, err
	}
	if model.NumFrames() > 1 {
		if opts.Maps, err = assets.levels(); err != nil {
			return nil, err
		}
		if len(s.opts.Levels) > 0 && f.given && !slices.ContainsFunc(opts.Maps, func(m *redguard.RGM) bool { return m.Uses(opts.Name) }) {
			s.problems.Warnf("%s: no actor of the levels given uses a file of this name, so it has no named clips", f.Path)
		}
	}
	scene, problems, err := model.Scene(opts)
	if err != nil {
		return nil, err
	}
	if s.target == nil || s.target.writer == nil {
		s.noteLooks(f, problems)
		s.warnOfTextures(f, model.MissingTextures(assets), "the files given, "+assets.folders[0]+" or the game's fxart and 3dart folders")
	}
	for _, clip := range scene.Clips {
		clip.FPS *= cmp.Or(s.opts.FPS, redguard.FPS) / redguard.FPS
	}
	return scene, nil
}

// assets finds the files that go with a Redguard model: among those given,
// beside the model, and in the game's usual folders.
type assets struct {
	*stage
	model   string
	given   []string
	folders []string
}

func (s *stage) newAssets(f *File) *assets {
	folder := folderOf(f.Path)
	if f.blob != nil && f.blob.Member {
		folder = folderOf(f.blob.Disk)
	}
	a := &assets{stage: s, model: f.Path, given: s.texturePaths(RedguardTextures), folders: []string{folder}}
	a.given = slices.Concat(s.inputsOf(RedguardPalette), s.inputsOf(Redguard3DC), a.given)
	for _, name := range []string{"fxart", "3dart", "maps"} {
		for _, path := range []string{s.find(folder, name), s.find(folder, "..", name)} {
			if path != "" && !slices.Contains(a.folders, path) {
				a.folders = append(a.folders, path)
			}
		}
	}
	return a
}

// path returns the place of a game file, or "".
func (a *assets) path(name string) string {
	if i := slices.IndexFunc(a.given, func(path string) bool { return strings.EqualFold(baseName(path), name) }); i >= 0 {
		return a.given[i]
	}
	for _, folder := range a.folders {
		if path := a.list(folder).byName[strings.ToLower(name)]; path != "" {
			return path
		}
	}
	return ""
}

// Find implements [redguard.Assets].
func (a *assets) Find(name string) ([]byte, bool) {
	path := a.path(name)
	if path == "" {
		return nil, false
	}
	blob, err := a.store.Read(path)
	if err != nil {
		return nil, false
	}
	return blob.Data, true
}

// withSuffix lists the files at hand whose names end so.
func (a *assets) withSuffix(suffix string) []string {
	paths := slices.DeleteFunc(slices.Clone(a.given), func(path string) bool { return suffixOf(path) != suffix })
	for _, folder := range a.folders {
		paths = append(paths, a.list(folder).bySuffix[suffix]...)
	}
	return paths
}

// palette picks the colours of the textures. They belong to the level, so
// without a choice it is that of the model's ROB, the island's, or any.
func (a *assets) palette() (*redguard.Palette, error) {
	chosen := append(a.inputsOf(RedguardPalette), "")[0]
	if i := slices.IndexFunc(a.opts.Textures, func(path string) bool { return suffixOf(path) == ".col" }); i >= 0 {
		chosen = a.opts.Textures[i]
	}
	chosen = cmp.Or(a.opts.Palette, chosen)
	path := cmp.Or(chosen, a.path(stem(folderOf(a.model))+".COL"), a.path("ISLAND.COL"), append(a.withSuffix(".col"), "")[0])
	if path == "" {
		return nil, nil
	}
	file, err := a.companion(path, RedguardPalette)
	if err != nil && chosen == "" {
		a.problems.Warnf("%v", err)
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return file.Value.(*redguard.Palette), nil
}

// levels returns the RGM files that were given, or else those at hand.
func (a *assets) levels() ([]*redguard.RGM, error) {
	paths := slices.Concat(a.opts.Levels, a.inputsOf(RedguardLevel))
	given := len(paths) > 0
	if !given {
		paths = a.withSuffix(".rgm")
	}
	var levels []*redguard.RGM
	for _, path := range paths {
		switch file, err := a.companion(path, RedguardLevel); {
		case err == nil:
			levels = append(levels, file.Value.(*redguard.RGM))
		case given:
			return nil, err
		default:
			a.problems.Warnf("%v", err)
		}
	}
	return levels, nil
}

// companion opens a file that many models share, once.
func (l *Library) companion(path string, format Format) (*File, error) {
	f, err := l.shared.get(path, func() (*File, error) {
		f, err := l.Open(path)
		if err == nil {
			f.blob.Data, f.blob.Stored = nil, nil
		}
		return f, err
	})
	if err == nil && f.Content != format {
		err = fileErrorf(path, "is a %s file, not a %s file", f.Content, format)
	}
	return f, err
}

func textureBankCodec() *codec {
	return &codec{format: RedguardTextures, is: redguard.IsTextureBank, decode: plain(redguard.DecodeTextureBank)}
}
