package animkit

import (
	"context"
	"slices"

	"github.com/animkit/animkit/anim"
)

// Selection says which models and clips to take.
type Selection struct {
	// Inputs are files, folders and archives, with models, clips, events and textures.
	Inputs []string
	// Model is the file that the clips play on. Without it, that is a model
	// among the inputs, or else one found beside each clip.
	Model string
	// Clips picks clips by name, or else by index from 0. Empty means all.
	Clips []string
	// JointMap is a file with lines of the form "glTF joint = game joint".
	JointMap string
}

// Scene reads the selected files and puts each clip on its model. Events of a
// BAEV join the clips of the same name. Problems start with their file's path.
//
// If some inputs fail and others do not, Scene returns the rest together with
// an error that joins one [*FileError] for each. Otherwise an error comes with
// a nil scene.
func (l *Library) Scene(selection Selection) (*anim.Scene, []anim.Problem, error) {
	s := l.newStage(context.Background(), Job{Selection: selection})
	err := s.load()
	var scene *anim.Scene
	if err == nil {
		scene, err = s.scene()
	}
	return scene, s.problems, s.join(err)
}

// Clips is [Library.Scene] for the clips alone. It looks for no model, so a
// clip has one only if the selection names it or its own file holds it.
func (l *Library) Clips(selection Selection) ([]*anim.Clip, []anim.Problem, error) {
	s, err := l.bareStage(selection)
	if err != nil {
		return nil, nil, err
	}
	scene, err := s.scene()
	if scene == nil {
		return nil, s.problems, s.join(err)
	}
	return scene.Clips, s.problems, s.join(err)
}

func (l *Library) bareStage(selection Selection) (*stage, error) {
	s := l.newStage(context.Background(), Job{Selection: selection})
	s.bare, s.textured = true, false
	if err := s.load(); err != nil {
		return nil, s.join(err)
	}
	return s, nil
}

// take is one clip of one input.
type take struct {
	clip  *anim.Clip
	file  *File
	index int
	// moved, if set, gives the clip on the game's model.
	moved func(*anim.Clip) (*anim.Clip, []anim.Problem, error)
}

// finish returns the clip on its model, with the job's edits.
func (s *stage) finish(t take) (clip *anim.Clip, problems []anim.Problem, err error) {
	if clip = t.clip; t.moved != nil {
		clip, problems, err = t.moved(clip)
	}
	if err == nil {
		clip, err = s.edited(clip, t.file)
	}
	return clip, about(t.file.Path, problems), inFile(t.file.Path, err)
}

// scene puts the loaded files together.
func (s *stage) scene() (*anim.Scene, error) {
	takes, err := s.takes()
	if err != nil {
		return nil, err
	}
	clips, problems, errs := make([]*anim.Clip, len(takes)), make([][]anim.Problem, len(takes)), make([]error, len(takes))
	if err := inParallel(s.ctx, len(takes), func(i int) { clips[i], problems[i], errs[i] = s.finish(takes[i]) }); err != nil {
		return nil, err
	}
	scene := &anim.Scene{Models: s.cast.models}
	for i, clip := range clips {
		if s.problems = append(s.problems, problems[i]...); errs[i] != nil {
			s.failures = append(s.failures, errs[i])
		} else {
			scene.Clips = append(scene.Clips, clip)
		}
	}
	if len(scene.Clips) == 0 && len(s.failures) > 0 {
		return nil, errNothing
	}
	return scene, nil
}

// takes lists the chosen clips, each with its model.
func (s *stage) takes() ([]take, error) {
	if err := s.castModels(); err != nil {
		return nil, err
	}
	var takes, events []take
	for _, f := range s.files {
		if !f.Content.isGLTF() { // making its scene tells the same
			s.note(f.Path, f.Value.Check())
		}
		clips, err := s.ownClips(f)
		if err != nil {
			s.failures = append(s.failures, err)
		}
		for i, clip := range clips {
			if only, ok := s.only[f.Path]; ok && !slices.Contains(only, i) {
				continue
			}
			if t := (take{clip: clip, file: f, index: i}); f.Content == BAEV {
				events = append(events, t)
			} else {
				takes = append(takes, t)
			}
		}
	}
	if len(takes) == 0 {
		takes, events = events, nil
	}
	nameApart(takes)
	if err := s.attachEvents(takes, events); err != nil {
		return nil, err
	}
	takes, err := s.choose(takes)
	if err != nil {
		return nil, err
	}
	for _, t := range takes {
		s.chosen = append(s.chosen, t.index)
	}
	return s.assignModels(takes), nil
}
