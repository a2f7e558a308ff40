package animkit

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

// stage is the state of one job, from its inputs to its outputs.
type stage struct {
	*Library
	ctx context.Context
	job Job

	target *codec // the format that clips are made in; nil if there is none
	// bare stops the search for models, and textured asks for their pictures.
	bare, textured bool
	// only limits the clips of the files that it names to some indexes.
	only map[string][]int

	files       []*File
	model, base *File
	cast        cast
	guard       *guard
	// chosen has the index of each chosen clip in its own file.
	chosen []int

	problems   problem.List
	failures   []error
	written    []Written
	passedOver int
}

// errNothing ends a job whose failures have all been recorded.
var errNothing = errors.New("nothing is left to do")

func (l *Library) newStage(ctx context.Context, job Job) *stage {
	return &stage{Library: l, ctx: ctx, job: job, textured: true}
}

func (s *stage) join(err error) error {
	if errors.Is(err, errNothing) {
		err = nil
	}
	return errors.Join(append(slices.Clip(s.failures), err)...)
}

func (s *stage) note(path string, problems []anim.Problem) {
	s.problems = append(s.problems, about(path, problems)...)
}

// load opens the inputs, the model and the base.
func (s *stage) load() error {
	if err := s.loadCompanions(); err != nil {
		return err
	}
	type opened struct {
		file *File
		err  error
	}
	all, err := visit(s.ctx, s.Library, s.job.Inputs, func(at found) (o opened) {
		at.base = s.base
		o.file, o.err = s.openFound(at)
		return o
	})
	if err != nil {
		return err
	}
	for _, o := range all {
		switch f := o.file; {
		case o.err != nil:
			s.failures = append(s.failures, o.err)
		case f == nil || !f.given && f.Content.isGLTF():
			// A glTF file in a game's folder is most likely an earlier output.
			s.passedOver++
		default:
			s.files = append(s.files, f)
		}
	}
	switch {
	case len(s.files) > 0:
		return nil
	case len(s.failures) > 0:
		return errNothing
	case len(s.job.Inputs) == 0:
		return usagef("no input is given")
	}
	return fileErrorf(strings.Join(s.job.Inputs, ", "), "holds no file of a format that animkit reads")
}

func (s *stage) loadCompanions() (err error) {
	if err := s.checkPaths(); err != nil {
		return err
	}
	if s.job.Model != "" {
		if s.model, err = s.openModel(s.job.Model); err != nil {
			return err
		}
		if s.model.codec.scene == nil {
			return fileErrorf(s.model.Path, "is a %s file, which holds no model", s.model.Content)
		}
	}
	if s.job.Output.Base != "" {
		s.base, err = s.Open(s.job.Output.Base)
	}
	return err
}

// openModel opens a model file, or the only one in a folder or an archive.
func (s *stage) openModel(path string) (*File, error) {
	if kind, _ := s.store.Kind(path); kind == "" {
		return s.Open(path)
	}
	catalog, err := s.Scan(s.ctx, path)
	if err != nil {
		return nil, err
	}
	var models []string
	for _, e := range catalog.Entries {
		if len(e.Skeletons) > 0 {
			models = append(models, e.Path)
		}
	}
	switch len(models) {
	case 0:
		return nil, fileErrorf(path, "holds no model")
	case 1:
		return s.Open(models[0])
	}
	return nil, fileErrorf(path, "holds %d models; name one of %s", len(models), abridge(models, 8))
}

// subject names the inputs in a message about them all.
func (s *stage) subject() string {
	for _, f := range s.files {
		if f.codec.clips != nil && len(s.job.Inputs) > 1 {
			return f.Path
		}
	}
	if len(s.job.Inputs) == 0 {
		return s.job.Output.Path
	}
	return s.job.Inputs[0]
}
