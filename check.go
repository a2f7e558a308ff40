package animkit

import (
	"context"
	"slices"

	"github.com/animkit/animkit/anim"
)

// Verdict is what [Library.Check] found in one file.
type Verdict struct {
	Path     string
	Problems []anim.Problem
	// Err is a [*FileError] if the file could not be read.
	Err error
}

// Failed reports whether the file is damaged or would break in the game.
func (v Verdict) Failed() bool {
	return v.Err != nil || slices.ContainsFunc(v.Problems, func(p anim.Problem) bool { return p.Severe })
}

// Check reads every file under some paths and says what is damaged, or would
// break in the game. If model is not empty, clips must also fit that model.
func (l *Library) Check(ctx context.Context, model string, paths ...string) ([]Verdict, error) {
	s := l.newStage(ctx, Job{Selection: Selection{Model: model}})
	s.textured = false
	err := s.loadCompanions()
	if err == nil {
		err = s.castModels()
	}
	if err != nil {
		return nil, err
	}
	verdicts, err := visit(ctx, l, paths, func(at found) Verdict {
		f, err := l.openFound(at)
		if err != nil {
			return Verdict{Path: at.Path, Err: err}
		} else if f == nil {
			return Verdict{}
		}
		return Verdict{Path: f.Path, Problems: append(f.Value.Check(), l.checkFit(f, s.cast.hosts)...)}
	})
	return slices.DeleteFunc(verdicts, func(v Verdict) bool { return v.Path == "" && v.Err == nil }), err
}

func (l *Library) checkFit(f *File, models []*profile) []anim.Problem {
	if len(models) == 0 || !f.codec.skeletal() {
		return nil
	}
	var problems []anim.Problem
	clips, _ := l.clipsOf(f) // those of a skeletal format cannot fail
	for i, clip := range clips {
		if p := clipProfile(f, i, clip); len(p.rank(models)) == 0 {
			problems = append(problems, anim.Problem{Severe: true, Message: mismatch(clip, p, models).Error()})
		}
	}
	return problems
}
