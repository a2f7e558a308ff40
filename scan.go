package animkit

import (
	"context"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
)

// Catalog lists what some paths hold.
type Catalog struct {
	// Entries has the files of known formats, and those that could not be read.
	Entries []*Entry
	// PassedOver counts the files of other kinds in folders and archives.
	PassedOver int

	others []string // the files on disk that are or hold those
}

// Entry is one file of a [Catalog].
type Entry struct {
	Path string // as given, or joined to the folder or archive given
	Disk string // the file on disk that is or holds it
	// Format, Content and Compression are those of [File].
	Format, Content Format
	Compression     []compress.Method
	Clips           []ClipInfo
	// Skeletons has the number of joints of each model in the file.
	Skeletons []int
	// Images names the textures of a file that holds nothing else.
	Images []string
	// Models lists the models that fit the file's clips, best first.
	Models []string
	// Doubtful is set when the first of Models may well be the wrong one.
	Doubtful bool
	// Err is a [*FileError] if the file could not be read. Only the paths are set then.
	Err error

	at       found
	file     *File // kept where reading it again would be slow
	profiles []*profile
	matches  [][]match // for each clip
}

// ClipInfo describes a clip without its motion.
type ClipInfo struct {
	Name   string
	Frames int
	FPS    float64
	Joints int
	Loop   anim.Loop
	Events int
	// Model is the path of the model that fits this clip best, or "".
	Model string
}

func describe(c *anim.Clip) ClipInfo {
	return ClipInfo{Name: c.Name, Frames: c.Frames, FPS: c.FPS, Joints: c.NumJoints(), Loop: c.Loop, Events: len(c.Events)}
}

// Scan lists the files under some paths, at any depth and through archives,
// and finds the models that fit each clip: among those files, or else beside
// the clip. It keeps only a summary of each. It fails only if ctx ends.
func (l *Library) Scan(ctx context.Context, paths ...string) (*Catalog, error) {
	return l.scan(ctx, paths, func(found) bool { return false }, true)
}

// scan is Scan without the files that ignore picks, and with pairing only on request.
func (l *Library) scan(ctx context.Context, paths []string, ignore func(found) bool, pair bool) (*Catalog, error) {
	entries, err := visit(ctx, l, paths, func(at found) *Entry {
		if ignore(at) {
			return nil
		}
		return l.summarise(at)
	})
	if err != nil {
		return nil, err
	}
	catalog := &Catalog{}
	entries = slices.DeleteFunc(entries, func(e *Entry) bool {
		if e != nil && e.Format == "" && e.Err == nil {
			catalog.PassedOver++
			catalog.others = append(catalog.others, e.Disk)
			return true
		}
		return e == nil
	})
	catalog.Entries = entries
	if !pair {
		return catalog, nil
	}
	var models []*profile
	for _, e := range entries {
		if len(e.Skeletons) > 0 {
			models = append(models, e.profiles...)
		}
	}
	index := newPairer(models)
	return catalog, inParallel(ctx, len(entries), func(i int) { l.pair(entries[i], index) })
}

func (l *Library) summarise(at found) *Entry {
	e := &Entry{Path: at.Path, Disk: at.Disk, at: at}
	f, err := l.openFound(at)
	if e.at.blob = nil; f == nil && err == nil {
		return e // with no format and no error, it is passed over
	}
	var clips []*anim.Clip
	if err == nil {
		clips, err = l.clipsOf(f)
	}
	if err != nil {
		e.Err = err
		return e
	}
	e.Format, e.Content, e.Compression = f.Format, f.Content, f.Compression
	e.Images, e.profiles = imageNames(f), l.modelProfiles(f)
	for _, model := range e.profiles {
		e.Skeletons = append(e.Skeletons, len(model.offsets))
	}
	for i, clip := range clips {
		e.Clips = append(e.Clips, describe(clip))
		if f.codec.skeletal() {
			e.profiles = append(e.profiles, clipProfile(f, i, clip))
		}
	}
	if at.given && f.Content.isGLTF() {
		e.file = f
	}
	return e
}

// clipsOf lists a file's clips, named, at the rate that the options ask for.
func (l *Library) clipsOf(f *File) ([]*anim.Clip, error) {
	if f.codec.clips == nil {
		return nil, nil
	}
	clips, err := f.codec.clips(l, f)
	for _, clip := range clips {
		if clip.Name == "" {
			clip.Name = stem(f.Path)
		}
		if l.opts.FPS > 0 && f.codec.scene == nil {
			clip.FPS = l.opts.FPS
		}
	}
	return clips, inFile(f.Path, err)
}

func (l *Library) pair(e *Entry, index *pairer) {
	if e.Err != nil || !e.Content.codec().skeletal() {
		return
	}
	for i, clip := range e.profiles {
		candidates := index.candidates(clip)
		matches := clip.rank(candidates)
		if e.at.given || len(matches) == 0 && folderOf(e.Path) == folderOf(e.at.root+"/_") {
			matches = l.matchesBeside(clip, candidates)
		}
		if len(matches) > 0 {
			e.Clips[i].Model = matches[0].model.path
		}
		e.Doubtful = e.Doubtful || doubtful(matches)
		e.matches = append(e.matches, slices.Clone(matches[:min(len(matches), reach)]))
	}
	for place := range reach {
		for _, matches := range e.matches {
			if place < len(matches) && !slices.Contains(e.Models, matches[place].model.path) {
				e.Models = append(e.Models, matches[place].model.path)
			}
		}
	}
}
