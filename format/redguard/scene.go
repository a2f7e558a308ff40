package redguard

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

// Assets finds the game's other files.
type Assets interface {
	// Find returns a file by its bare name in any letter case, such as
	// "TEXBSI.509", "ISLAND.COL" or "TOWER4.3DC".
	Find(name string) ([]byte, bool)
}

// SceneOptions hold what a model file does not say about itself. All may be
// left out.
type SceneOptions struct {
	// Name is the file's name without its extension, by which Maps know it.
	Name string
	// Assets supplies texture banks, a palette and an actor's other files.
	Assets Assets
	// Palette is the level's. If it is nil, ISLAND.COL is asked of Assets.
	Palette *Palette
	// Maps are searched for an actor that uses the model. The first of those
	// with the most groups gives the named clips and the skin.
	Maps   []*RGM
	Ranges []Range
	Entry  *Entry
}

// Range names a run of frames as a clip.
type Range struct {
	Name        string
	First, Last int // both included
	Loop        anim.Loop
}

// Entry is what a ROB archive says about drawing a model.
type Entry struct {
	// DrawFlags has bit 0 for unsmoothed texels, and bit 1 for a see-through index 0.
	DrawFlags uint8
	// Opacity is from 1 to 253. Other values mean opaque.
	Opacity uint8
}

// Scene converts the model to metres and glTF's axes. Frame 0 is the mesh, and
// frame i is its morph target i-1.
//
// The first clip, "all", plays every frame. The actor's groups follow, and
// then the ranges. A group that leads into a loop gives a second clip that ends
// in "_loop", and one with an exit a clip that ends in "_exit". The frames that
// groups take from the actor's other files become further targets, or a hidden
// mesh where the faces differ.
//
// Texture banks that Assets lacks are no problem here: see [Model.MissingTextures].
func (m *Model) Scene(opts SceneOptions) (*anim.Scene, []anim.Problem, error) {
	if err := m.validate(); err != nil {
		return nil, nil, err
	}
	s := &stage{SceneOptions: opts, model: &anim.Model{Name: opts.Name}, files: map[string]*file{}}
	own := s.addFile(opts.Name, m)
	all := s.addClip("all", anim.Once, s.poses(own, 0, len(m.Frames)-1), 1, nil)
	all.Closed, all.Shapes = false, all.Shapes[:all.Frames]
	actor := s.findActor()
	if actor != nil {
		s.addGroups(actor)
	}
	for _, r := range opts.Ranges {
		if r.First < 0 || r.Last < r.First || r.Last >= len(m.Frames) {
			return nil, nil, fmt.Errorf("the range %q is frames %d to %d, but the model has frames 0 to %d", r.Name, r.First, r.Last, len(m.Frames)-1)
		}
		s.addClip(r.Name, r.Loop, s.poses(own, r.First, r.Last), 1, nil)
	}
	if err := s.addMeshes(newSurfaces(m, opts, actor, &s.problems)); err != nil {
		return nil, nil, err
	}
	return &anim.Scene{Models: []*anim.Model{s.model}, Clips: s.clips}, s.problems, nil
}

// stage gathers a scene.
type stage struct {
	SceneOptions
	model    *anim.Model
	figures  []*figure
	files    map[string]*file // by name in upper case; nil for one that cannot be had
	clips    []*anim.Clip
	frames   int // of all clips from groups
	loaded   int // vertices times frames of all files
	problems problem.List
}

// figure is one mesh: the faces of a model, and the poses that clips show.
type figure struct {
	name  string
	model *Model
	poses [][][3]int32 // the first is the mesh, the others its targets
}

// file is one of an actor's models.
type file struct {
	model  *Model
	figure int
	poses  map[int]int // from a frame to its place in the figure
}

// pose is a place in a figure.
type pose struct{ figure, index int }

func (s *stage) addFile(name string, m *Model) *file {
	f := &file{model: m, poses: map[int]int{}}
	f.figure = slices.IndexFunc(s.figures, func(fig *figure) bool { return fig.model.sameFaces(m) })
	if f.figure < 0 {
		f.figure, f.poses[0] = len(s.figures), 0
		s.figures = append(s.figures, &figure{name, m, m.Frames[:1:1]})
	}
	s.files[strings.ToUpper(name)] = f
	s.loaded += len(m.Frames) * len(m.Frames[0])
	return f
}

func (m *Model) sameFaces(other *Model) bool {
	return len(m.Frames[0]) == len(other.Frames[0]) && slices.EqualFunc(m.Faces, other.Faces, func(a, b Face) bool {
		return a.Material == b.Material && slices.Equal(a.Corners, b.Corners)
	})
}

// poses adds the frames of a file to its figure, unless they are there already.
func (s *stage) poses(f *file, first, last int) []pose {
	var poses []pose
	for frame := first; frame <= last; frame++ {
		if _, ok := f.poses[frame]; !ok {
			fig := s.figures[f.figure]
			f.poses[frame], fig.poses = len(fig.poses), append(fig.poses, f.model.Frames[frame])
		}
		poses = append(poses, pose{f.figure, f.poses[frame]})
	}
	return poses
}

// addClip shows each pose for hold frames. A closing pose gives the last one
// its time in a player that ends a clip at its last key.
func (s *stage) addClip(name string, loop anim.Loop, poses []pose, hold int, events []anim.Event) *anim.Clip {
	clip := &anim.Clip{
		Name: name, Model: s.model, Frames: len(poses) * hold, FPS: FPS,
		Loop: loop, Closed: true, Stepped: true, Events: events,
	}
	for _, p := range poses {
		var shape anim.Shape
		if p.index > 0 {
			shape.Weights = []anim.Weight{{Mesh: p.figure, Target: p.index - 1, Amount: 1}}
		}
		if p.figure > 0 {
			shape.Shown = []int{p.figure}
		}
		for range hold {
			clip.Shapes = append(clip.Shapes, shape)
		}
	}
	closing := clip.Shapes[clip.Frames-1]
	if loop == anim.Repeat {
		closing = clip.Shapes[0]
	}
	clip.Shapes = append(clip.Shapes, closing)
	s.clips = append(s.clips, clip)
	return clip
}

func (s *stage) findActor() *Actor {
	var best *Actor
	for _, level := range s.Maps {
		for i := range level.Actors {
			if a := &level.Actors[i]; a.uses(s.Name) && (best == nil || len(a.Groups) > len(best.Groups)) {
				best = a
			}
		}
	}
	return best
}

func (s *stage) addGroups(actor *Actor) {
	list, lacking := actor.frameList(), map[string]int{}
	for i := range actor.Groups {
		group := &actor.Groups[i]
		err := s.addGroup(actor, list, group)
		if name, ok := errors.AsType[lackingFile](err); ok {
			lacking[string(name)]++
		} else if err != nil {
			s.problems.Warnf("the group %s of actor %q is left out: %v", group.Name(), actor.Name, err)
		}
	}
	for _, f := range actor.Files {
		if count := lacking[f.Name]; count > 0 {
			s.problems.Warnf("%v, so actor %q lacks %d of its groups; put that file beside the model", lackingFile(f.Name), actor.Name, count)
		}
		delete(lacking, f.Name)
	}
}

// lackingFile names a model that cannot be had.
type lackingFile string

func (l lackingFile) Error() string {
	return fmt.Sprintf("%q is missing or unreadable", string(l)+".3DC")
}

// addGroup adds all of a group's clips, or none.
func (s *stage) addGroup(actor *Actor, list frameList, group *Group) error {
	if err := group.validate(list.count()); err != nil {
		return err
	}
	start, loop, exit := group.passages()
	all := slices.Concat(start.entries, loop.entries, exit.entries)
	for _, entry := range all {
		index, frame := list.find(entry)
		name := actor.Files[index].Name
		if f := s.load(name); f == nil {
			return lackingFile(name)
		} else if frame >= len(f.model.Frames) {
			return fmt.Errorf("it shows frame %d of %q, which has %d frames", frame, name, len(f.model.Frames))
		}
	}
	if s.frames += len(all) * group.hold(); s.frames > limit.Frames {
		return fmt.Errorf("the groups pass the limit of %d frames in all", limit.Frames)
	}
	add := func(suffix string, mode anim.Loop, p passage) {
		var poses []pose
		for _, entry := range p.entries {
			index, frame := list.find(entry)
			poses = append(poses, s.poses(s.load(actor.Files[index].Name), frame, frame)...)
		}
		if poses != nil {
			s.addClip(group.Name()+suffix, mode, poses, group.hold(), p.events)
		}
	}
	if len(loop.entries) == len(start.entries) {
		add("", anim.Repeat, start)
	} else {
		add("", anim.Once, start)
		add("_loop", anim.Repeat, loop)
	}
	add("_exit", anim.Once, exit)
	return nil
}

// load returns one of the actor's files, or nil.
func (s *stage) load(name string) *file {
	name = strings.ToUpper(name)
	f, tried := s.files[name]
	if tried {
		return f
	}
	s.files[name] = nil
	for _, extension := range []string{".3DC", ".3D"} {
		data, ok := find(s.Assets, name+extension)
		if !ok {
			continue
		}
		m, err := DecodeModel(data)
		if err == nil && s.loaded+len(m.Frames)*len(m.Frames[0]) > limit.VertexFrames {
			err = fmt.Errorf("the actor passes the limit of %d vertices over all frames", limit.VertexFrames)
		}
		if err == nil {
			return s.addFile(name, m)
		}
		s.problems.Warnf("%q cannot be used: %v", name+extension, err)
	}
	return nil
}

func find(assets Assets, name string) ([]byte, bool) {
	if assets == nil {
		return nil, false
	}
	return assets.Find(name)
}

func (s *stage) addMeshes(surfaces *surfaces) error {
	if len(s.figures) == 1 && len(s.figures[0].model.Faces) == 0 {
		for _, clip := range s.clips {
			clip.Shapes = nil
		}
		return nil
	}
	room := limit.VertexFrames
	for i, fig := range s.figures {
		if err := checkCorners(fig.model.numCorners(), len(fig.poses)); err != nil {
			return err
		}
		b := newMeshBuilder(fig.model, surfaces)
		if room -= b.numVertices * len(fig.poses); room < 0 {
			return fmt.Errorf("the mesh would have %d vertices in %d frames; the limit is %d over all frames",
				b.numVertices, len(fig.poses), limit.VertexFrames)
		}
		s.model.Meshes = append(s.model.Meshes, anim.Mesh{Name: fig.name, Primitives: b.primitives(fig.poses), Hidden: i > 0})
	}
	surfaces.report()
	return nil
}
