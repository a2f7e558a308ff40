package animkit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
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
	all, err := s.walk(s.ctx, s.job.Inputs)
	if err != nil {
		return err
	}
	for i := range all {
		all[i].base = s.base
	}
	files, errs := make([]*File, len(all)), make([]error, len(all))
	if err := inParallel(s.ctx, len(all), func(i int) { files[i], errs[i] = s.openFound(all[i]) }); err != nil {
		return err
	}
	for i, f := range files {
		switch {
		case errs[i] != nil:
			s.failures = append(s.failures, errs[i])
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
		if s.model, err = s.Open(s.job.Model); err != nil {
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
	s.attachEvents(takes, events)
	takes, err := s.choose(takes)
	if err != nil {
		return nil, err
	}
	for _, t := range takes {
		s.chosen = append(s.chosen, t.index)
	}
	return s.assignModels(takes), nil
}

// nameApart gives a suffix to every clip whose name an earlier one has.
func nameApart(takes []take) {
	names := nameSet{}
	for _, t := range takes {
		names.reserve(t.clip.Name)
	}
	first := map[string]bool{}
	for _, t := range takes {
		if first[t.clip.Name] {
			t.clip.Name = names.unique(t.clip.Name, "")
		}
		first[t.clip.Name] = true
	}
}

// choose applies the selection's Clips.
func (s *stage) choose(takes []take) ([]take, error) {
	if len(s.job.Clips) == 0 || len(takes) == 0 && len(s.failures) > 0 {
		return takes, nil
	}
	names := make([]string, len(takes))
	for i, t := range takes {
		names[i] = t.clip.Name
	}
	indexes, err := pickClips(names, s.job.Clips)
	chosen := make([]take, len(indexes))
	for i, index := range indexes {
		chosen[i] = takes[index]
	}
	return chosen, inFile(s.subject(), err)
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

func pickClips(names, wanted []string) ([]int, error) {
	var indexes []int
	for _, want := range wanted {
		index := slices.Index(names, want)
		if n, err := strconv.Atoi(want); index < 0 && err == nil && n >= 0 && n < len(names) {
			index = n
		}
		if index < 0 {
			hash := hashName(want)
			index = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, want) || hashName(name) == hash })
		}
		if index < 0 {
			return nil, fmt.Errorf("there is no clip %q; %s", want, listClips(names))
		}
		if !slices.Contains(indexes, index) {
			indexes = append(indexes, index)
		}
	}
	return indexes, nil
}

func listClips(names []string) string {
	if len(names) == 0 {
		return "there are no clips"
	}
	return "the clips are " + abridge(names, 20)
}

// abridge quotes the first names of a list.
func abridge(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// nameSet hands out names that differ in more than letter case. It maps each
// name to the last number that was tried after it.
type nameSet map[string]int

func (n nameSet) reserve(name string) {
	key := strings.ToLower(name)
	n[key] = max(n[key], 1)
}

func (n nameSet) unique(name, suffix string) string {
	key, free := strings.ToLower(name+suffix), name+suffix
	for n[strings.ToLower(free)] > 0 {
		n[key]++
		free = fmt.Sprintf("%s_%d%s", name, n[key], suffix)
	}
	n.reserve(free)
	return free
}
