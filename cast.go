package animkit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
)

// cast is the models of a stage, and which of them take clips from other files.
type cast struct {
	models []*anim.Model
	// byPath has the models of each file that has been read for them.
	byPath map[string][]*anim.Model
	hosts  []*profile
	index  *pairer
	// lent is a glTF file among the inputs that serves only as a model.
	lent *File
}

// castModels reads the models that were given or found among the inputs.
func (s *stage) castModels() error {
	s.cast.byPath = map[string][]*anim.Model{}
	if s.model != nil && s.model.codec.family != redguardFamily {
		s.files = slices.DeleteFunc(s.files, func(f *File) bool { return f.codec.skeletons != nil && !f.given })
		if err := s.host(s.model); err != nil {
			return err
		}
	}
	for _, f := range s.files {
		if f.codec.skeletons == nil {
			continue
		}
		var err error
		if s.model == nil {
			err = s.host(f)
		} else {
			_, err = s.modelsOf(f) // it is in the scene, but the clips go to the model given
		}
		if err != nil {
			s.failures = append(s.failures, err)
		}
	}
	gltf := slices.IndexFunc(s.files, func(f *File) bool { return f.Content.isGLTF() })
	if len(s.cast.hosts) == 0 && gltf >= 0 && slices.ContainsFunc(s.files, func(f *File) bool { return f.codec.skeletal() }) {
		s.cast.lent = s.files[gltf]
		if err := s.host(s.cast.lent); err != nil {
			return err
		}
	}
	s.cast.index = newPairer(s.cast.hosts)
	return nil
}

func (s *stage) host(f *File) error {
	models, err := s.modelsOf(f)
	for i, model := range models {
		s.cast.hosts = append(s.cast.hosts, newProfile(f, i, model.Skeleton.Rest))
	}
	return err
}

// modelsOf adds a file's models to the scene, once.
func (s *stage) modelsOf(f *File) ([]*anim.Model, error) {
	if models, ok := s.cast.byPath[f.Path]; ok {
		return models, nil
	}
	scene, err := s.sceneOf(f)
	if err != nil {
		return nil, err
	}
	s.cast.byPath[f.Path] = scene.Models
	s.cast.models = append(s.cast.models, scene.Models...)
	return scene.Models, nil
}

func (s *stage) sceneOf(f *File) (*anim.Scene, error) {
	scene, err := f.codec.scene(s, f)
	if err != nil {
		return nil, inFile(f.Path, err)
	}
	for _, model := range scene.Models {
		if model.Name == "" {
			model.Name = stem(f.Path)
		}
	}
	return scene, nil
}

// ownClips returns the clips of one input. A file that is its own model adds
// that to the scene, unless its clips are to move to another.
func (s *stage) ownClips(f *File) ([]*anim.Clip, error) {
	switch {
	case f == s.cast.lent || f.codec.skeletons != nil:
		return nil, nil
	case f.codec.scene == nil:
		return s.clipsOf(f)
	case f.Content == NSBTX && slices.ContainsFunc(s.files, func(other *File) bool { return other.Content != NSBTX }),
		f.Content == NSBTX && s.model != nil:
		return nil, nil // it only lends its textures
	}
	scene, err := s.sceneOf(f)
	if err != nil {
		return nil, err
	}
	if !f.Content.isGLTF() || len(s.cast.hosts) == 0 {
		s.cast.models = append(s.cast.models, scene.Models...)
	}
	return scene.Clips, nil
}

// assignModels puts each clip on a model, and drops those that fit none.
func (s *stage) assignModels(takes []take) []take {
	var (
		kept     []take
		mappings = map[*File]*retarget.Mapping{}
		homeless []string
	)
	for _, t := range takes {
		var err error
		if t.file.codec.skeletal() {
			err = s.findModel(t)
		} else if t.file.Content.isGLTF() && len(s.cast.hosts) > 0 && t.clip.Model != nil {
			mapping, tried := mappings[t.file]
			if !tried {
				mapping, err = s.matchJoints(t)
				mappings[t.file] = mapping
			}
			if t.moved = mapping.Clip; mapping == nil && err == nil {
				continue
			}
		}
		if err != nil {
			s.failures = append(s.failures, inFile(t.file.Path, err))
			continue
		}
		if kept = append(kept, t); t.clip.Model == nil && t.file.codec.skeletal() && !s.bare {
			homeless = append(homeless, t.file.Path)
		}
	}
	outcome := "it has bare joints with no names or hierarchy"
	if s.target != nil && s.target.writer != nil {
		outcome = "its error is only estimated, and parts that it takes from the model are lost"
	}
	for _, path := range slices.Compact(homeless) {
		s.problems.Warnf("%s: no model that fits lies beside it, so %s; name one with --model", path, outcome)
	}
	return kept
}

// findModel sets the model of a game's joint clip.
func (s *stage) findModel(t take) error {
	clip, hosts := clipProfile(t.file, t.index, t.clip), s.cast.hosts
	var matches []match
	switch {
	case len(hosts) > 2*reach && s.model == nil:
		matches = clip.rank(s.cast.index.candidates(clip))
	case len(hosts) > 0:
		matches = clip.rank(hosts)
	case !s.bare:
		matches = s.matchesBeside(clip, nil)
	}
	if len(matches) == 0 {
		return mismatch(t.clip, clip, hosts)
	}
	best := matches[0].model
	if _, ok := s.cast.byPath[best.path]; !ok {
		f, err := s.Open(best.path)
		if err == nil {
			_, err = s.modelsOf(f)
		}
		if err != nil {
			return err
		}
	}
	if models := s.cast.byPath[best.path]; best.index < len(models) {
		t.clip.Model = models[best.index]
	}
	if len(hosts) != 1 && doubtful(matches) {
		s.problems.Warnf("%s: %s", t.file.Path, doubt(matches))
	}
	return nil
}

func doubt(matches []match) string {
	message := fmt.Sprintf("put on the model %s, which is a guess", matches[0].model.path)
	if len(matches) > 1 && matches[1].model.path != matches[0].model.path {
		message += fmt.Sprintf(" (%s fits too)", matches[1].model.path)
	}
	return message + "; name the right one with --model"
}

// mismatch explains why a clip fits none of the models, if there are any.
func mismatch(clip *anim.Clip, p *profile, hosts []*profile) error {
	if len(hosts) == 0 {
		return nil
	}
	nearest := slices.MaxFunc(hosts, func(a, b *profile) int { return cmp.Compare(p.nearness(a), p.nearness(b)) })
	return fmt.Errorf("clip %q has %d joints, but the model %s has %d: it was made for another model",
		clip.Name, len(p.offsets), nearest.path, len(nearest.offsets))
}

// matchJoints maps the joints of a glTF file to the model that shares most of their names.
func (s *stage) matchJoints(t take) (*retarget.Mapping, error) {
	names, err := s.jointMap()
	if err != nil {
		return nil, err
	}
	known := map[string]bool{}
	for _, joint := range t.clip.Model.Skeleton.Joints {
		known[joint.Name] = true
	}
	var best *anim.Model
	most := -1
	for _, host := range s.cast.hosts {
		model, shared := s.cast.byPath[host.path][host.index], 0
		for _, joint := range model.Skeleton.Joints {
			if known[joint.Name] {
				shared++
			}
		}
		if shared > most {
			best, most = model, shared
		}
	}
	mapping, problems, err := retarget.Match(t.clip.Model, best, names)
	s.note(t.file.Path, problems)
	return mapping, err
}

func (s *stage) jointMap() (map[string]string, error) {
	path := s.job.JointMap
	if path == "" {
		return nil, nil
	}
	blob, err := s.store.Read(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	names, err := retarget.ParseMap(blob.Data)
	return names, inFile(path, err)
}
