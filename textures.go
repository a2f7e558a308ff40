package animkit

import (
	"slices"

	"github.com/animkit/animkit/anim"
)

// texturePaths lists the inputs of one format, and then the files that the
// option Textures stands for.
func (s *stage) texturePaths(format Format) []string {
	given, _ := s.textures.get("", func() (paths []string, _ error) {
		for _, root := range s.opts.Textures {
			for at := range s.walk(root) {
				paths = append(paths, at.Path)
			}
		}
		return paths, nil
	})
	return append(s.inputsOf(format), given...)
}

// inputsOf lists the inputs of one format that were named one by one.
func (s *stage) inputsOf(format Format) []string {
	var paths []string
	for _, f := range s.files {
		if f.Content == format && f.given {
			paths = append(paths, f.Path)
		}
	}
	return paths
}

// checkPaths makes sure that the files which the options name are there, so
// that a mistyped one is not taken for a missing texture.
func (l *Library) checkPaths() error {
	for _, path := range slices.Concat(l.opts.Textures, l.opts.Names) {
		if _, err := l.store.Stat(path); err != nil {
			return inFile(path, err)
		}
	}
	return nil
}

func (s *stage) warnOfTextures(f *File, missing []string, searched string) {
	if len(missing) > 0 && s.textured {
		s.problems.Warnf("%s: exported without %s, which could not be found in %s; name the place with --textures",
			f.Path, abridge(missing, 8), searched)
	}
}

// noteLooks passes on what was odd in making a model, unless the model only
// serves to measure a clip on.
func (s *stage) noteLooks(f *File, problems []anim.Problem) {
	if s.textured {
		s.note(f.Path, problems)
	}
}
