package animkit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/store"
)

const nitroFamily = "nitro"

func nsbcaCodec() *codec {
	return &codec{
		format: NSBCA, family: nitroFamily, suffixes: []string{".nsbca"}, is: nitro.IsNSBCA, decode: plain(nitro.DecodeNSBCA),
		clips:   func(_ *Library, f *File) ([]*anim.Clip, error) { return f.Value.(*nitro.NSBCA).Clips(), nil },
		partial: true,
		writer:  &writer{fps: fixedFPS(nitro.FPS), many: true, build: buildNSBCA, adjust: adjustNSBCA},
	}
}

func buildNSBCA(s *stage, clips []*anim.Clip, base Value, opts fit.Options) (Value, []fit.Report, error) {
	old, _ := base.(*nitro.NSBCA)
	switch rename := s.job.Edit.Rename; {
	case old == nil || len(clips) != 1:
	case rename != "" && s.base == nil:
		// The base is the input itself, in which the clip still has its old name.
		renamed := *old
		renamed.Animations = slices.Clone(old.Animations)
		renamed.Animations[s.chosen[0]].Name, old = rename, &renamed
	case rename == "" && len(old.Animations) == 1:
		// Games fetch a clip by its name, so the only clip's replacement takes that.
		clip := *clips[0]
		clip.Name, clips = old.Animations[0].Name, []*anim.Clip{&clip}
	}
	return nitro.NewNSBCA(clips, old, opts)
}

func adjustNSBCA(s *stage, f *File, keep []int, base Value) error {
	file, edit := *f.Value.(*nitro.NSBCA), s.job.Edit
	file.Animations = slices.Clone(file.Animations)
	var chosen []nitro.Animation
	for _, i := range indexesOr(keep, len(file.Animations)) {
		a := &file.Animations[i]
		if a.Name = cmp.Or(edit.Rename, a.Name); edit.Loop != nil {
			a.Wrap = a.Interpolate && *edit.Loop == anim.Repeat
			if !a.Wrap && *edit.Loop != anim.Once {
				s.problems.Warnf("%s: the format stores no loop mode; the game's code decides whether clip %q loops", f.Path, a.Name)
			}
		}
		chosen = append(chosen, *a)
	}
	if old, ok := base.(*nitro.NSBCA); ok {
		file = *old
		file.Animations = mergeAnimations(old.Animations, chosen, edit.Rename == "", !f.Format.isText() && edit.Loop == nil)
	} else if !s.job.KeepOthers {
		file.Animations = chosen
	}
	f.Value = &file
	return nil
}

// mergeAnimations puts each new clip in the place of the old one of its name.
func mergeAnimations(old, changed []nitro.Animation, keepName, keepFlags bool) []nitro.Animation {
	merged := slices.Clone(old)
	for _, a := range changed {
		if keepName && len(old) == 1 && len(changed) == 1 {
			a.Name = old[0].Name
		}
		i := slices.IndexFunc(old, func(o nitro.Animation) bool { return o.Name == a.Name })
		if i < 0 {
			merged = append(merged, a)
			continue
		}
		if keepFlags {
			a.Interpolate, a.Wrap = old[i].Interpolate, old[i].Wrap
		}
		merged[i] = a
	}
	return merged
}

func nsbmdCodec() *codec {
	return &codec{
		format: NSBMD, family: nitroFamily, suffixes: []string{".nsbmd"}, is: nitro.IsNSBMD, decode: plain(nitro.DecodeNSBMD),
		skeletons: func(_ *Library, f *File) []anim.Skeleton { return f.Value.(*nitro.NSBMD).Skeletons() },
		scene: func(s *stage, f *File) (*anim.Scene, error) {
			var textures []*nitro.NSBTX
			if s.textured {
				textures = s.findTextures(f)
			}
			models, problems, err := f.Value.(*nitro.NSBMD).Models(textures...)
			s.noteLooks(f, problems)
			return &anim.Scene{Models: models}, err
		},
	}
}

func nsbtxCodec() *codec {
	return &codec{
		format: NSBTX, family: nitroFamily, suffixes: []string{".nsbtx"}, is: nitro.IsNSBTX, decode: plain(nitro.DecodeNSBTX),
		scene: func(_ *stage, f *File) (*anim.Scene, error) {
			images, err := f.Value.(*nitro.NSBTX).Images()
			return &anim.Scene{Models: []*anim.Model{{Images: images}}}, err
		},
	}
}

func imageNames(f *File) []string {
	textures, ok := f.Value.(*nitro.NSBTX)
	if !ok {
		return nil
	}
	images, _ := textures.Images() // Check tells what is wrong with them
	names := make([]string, len(images))
	for i, image := range images {
		names[i] = image.Name
	}
	return names
}

// neighbours bounds the files around a model that are searched for its textures.
const neighbours = 48

// findTextures returns the NSBTX files that a model needs, best first. Names
// repeat between files, so one with the model's own name comes before all others.
func (s *stage) findTextures(f *File) []*nitro.NSBTX {
	model := f.Value.(*nitro.NSBMD)
	missing := model.MissingTextures()
	if len(missing) == 0 {
		return nil
	}
	paths := s.texturePaths(NSBTX)
	given := len(paths)
	paths = append(paths, s.nearest(f.Path)...)
	guessed := map[string]bool{}
	for _, path := range paths[given:] {
		guessed[path] = !strings.EqualFold(stem(path), stem(f.Path)) && !slices.Contains(paths[:given], path)
	}
	slices.SortStableFunc(paths, func(a, b string) int {
		return compareBool(!strings.EqualFold(stem(a), stem(f.Path)), !strings.EqualFold(stem(b), stem(f.Path)))
	})
	var found []*nitro.NSBTX
	for _, path := range paths {
		if head, _ := s.store.Peek(path, 16); len(missing) == 0 || !nitro.IsNSBTX(head) {
			continue
		}
		file, err := s.Open(path)
		if err != nil {
			s.problems.Warnf("%v", err)
			continue
		}
		with := append(found, file.Value.(*nitro.NSBTX))
		if still := model.MissingTextures(with...); len(still) < len(missing) {
			if found, missing = with, still; guessed[path] {
				s.problems.Warnf("%s: textures are taken from %s, which is a guess; name the right file with --textures", f.Path, path)
			}
		}
	}
	s.warnOfTextures(f, missing, "the model, the files given and "+folderOf(f.Path))
	return found
}

// nearest lists the files around a path that could hold textures: the one
// named like it, and those next to it in order.
func (l *Library) nearest(path string) []string {
	list := l.list(folderOf(path))
	var paths []string
	if twin := list.byName[strings.ToLower(stem(path))+".nsbtx"]; twin != "" {
		paths = append(paths, twin)
	}
	at, _ := slices.BinarySearchFunc(list.files, baseName(path), func(e store.Entry, name string) int {
		return compareNames(baseName(e.Path), name)
	})
	for step := 1; step <= 2*len(list.files) && len(paths) < neighbours; step++ {
		// The order is 1, -1, 2, -2: a texture file most often follows its model.
		i := at + (step+1)/2*(step%2*2-1)
		if i < 0 || i >= len(list.files) {
			continue
		}
		if as := named(list.files[i].Path); len(as) == 0 || as[0].format == NSBTX {
			paths = append(paths, list.files[i].Path)
		}
	}
	return paths
}
