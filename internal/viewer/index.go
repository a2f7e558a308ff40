package viewer

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/animkit/animkit"
)

// index is the result of one scan. A request can name only what it holds.
type index struct {
	listing listing
	files   map[string]*listedFile
	// models has the files that a clip may be put on: those under the paths, and
	// those that were found beside a clip.
	models map[string]bool
	// textures and events are the files of those kinds that were named outright.
	textures []string
	events   map[string]string // by the name of a clip
	// garbled has the paths that are not UTF-8, by what JSON makes of them.
	garbled map[string]string
}

var textureFormats = []animkit.Format{animkit.NSBTX, animkit.RedguardTextures, animkit.RedguardPalette}

type listing struct {
	Paths      []string      `json:"paths"`
	Files      []*listedFile `json:"files,omitempty"`
	PassedOver int           `json:"passedOver"`
	// Unwatched says why changes on disk may go unnoticed.
	Unwatched string `json:"unwatched,omitempty"`
}

// The kinds of file in the list.
const (
	kindModel    = "model"
	kindClip     = "clip"  // joint clips, which need a model
	kindActor    = "actor" // a model with its own clips
	kindEvents   = "events"
	kindTextures = "textures"
	kindOther    = "other"
)

type listedFile struct {
	Path     string       `json:"path"`
	Format   string       `json:"format"`
	Kind     string       `json:"kind"`
	Joints   []int        `json:"joints,omitempty"` // of each model
	Clips    []listedClip `json:"clips,omitempty"`
	Fits     []string     `json:"fits,omitempty"`
	Doubtful bool         `json:"doubtful,omitempty"`
	Error    string       `json:"error,omitempty"`
}

type listedClip struct {
	Name   string `json:"name"`
	Frames int    `json:"frames"`
	Joints int    `json:"joints"`
	Events int    `json:"events"`
	Model  string `json:"model,omitempty"`
}

// newIndex takes over from before, which may be nil, what a file held until it
// broke. So a slip in an editor does not cost the page its clip and model.
func newIndex(paths []string, catalog *animkit.Catalog, before *index) *index {
	x := &index{files: map[string]*listedFile{}, models: map[string]bool{}, events: map[string]string{}, garbled: map[string]string{}}
	x.listing = listing{Paths: paths, PassedOver: catalog.PassedOver}
	given := map[string]bool{}
	for _, path := range paths {
		given[path] = true
	}
	for _, entry := range catalog.Entries {
		f := listFile(entry)
		if entry.Err != nil {
			if before != nil && before.files[f.Path] != nil {
				*f = *before.files[f.Path]
			}
			f.Error = entry.Err.Error()
		}
		if given[f.Path] && slices.Contains(textureFormats, entry.Content) {
			x.textures = append(x.textures, f.Path)
		}
		if f.Kind == kindOther && f.Error == "" {
			x.listing.PassedOver++
			continue
		}
		x.add(f, given[f.Path])
	}
	return x
}

func (x *index) add(f *listedFile, given bool) {
	x.files[f.Path], x.listing.Files = f, append(x.listing.Files, f)
	for _, model := range f.Fits {
		x.models[model] = true
	}
	for _, path := range append([]string{f.Path}, f.Fits...) {
		if !utf8.ValidString(path) {
			x.garbled[string([]rune(path))] = path
		}
	}
	switch {
	case len(f.Joints) > 0 || f.Format == string(animkit.GLB) || f.Format == string(animkit.GLTF):
		x.models[f.Path] = true
	case f.Kind == kindEvents && given && f.Error == "":
		for _, clip := range f.Clips {
			x.events[clip.Name] = f.Path
		}
	}
}

// path returns the path that the page knows by a name.
func (x *index) path(name string) string { return cmp.Or(x.garbled[name], name) }

func listFile(e *animkit.Entry) *listedFile {
	f := &listedFile{Path: e.Path, Format: string(e.Content), Kind: kindOf(e), Joints: e.Skeletons, Fits: e.Models, Doubtful: e.Doubtful}
	if e.Content == animkit.Redguard3D {
		return f // its one clip is a still
	}
	for _, c := range e.Clips {
		f.Clips = append(f.Clips, listedClip{c.Name, c.Frames, c.Joints, c.Events, c.Model})
	}
	return f
}

func kindOf(e *animkit.Entry) string {
	switch e.Content {
	case "":
		return kindOther
	case animkit.BAEV:
		return kindEvents
	case animkit.NSBTX:
		return kindTextures
	case animkit.Redguard3DC, animkit.Redguard3D, animkit.GLB, animkit.GLTF:
		return kindActor
	}
	if len(e.Skeletons) > 0 {
		return kindModel
	} else if len(e.Clips) > 0 {
		return kindClip
	}
	return kindOther
}
