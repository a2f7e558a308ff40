package viewer

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"sync"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
)

// choice is what the page asks to see.
type choice struct {
	file  string
	clip  int    // -1 for none
	part  int    // which of the file's models, where there is no clip
	model string // the file that a joint clip plays on; "" for the best
	disk  int    // the version of the disk
}

// subject is a choice, loaded.
type subject struct {
	choice
	loadedModel *anim.Model  // may be nil
	loadedClip  *anim.Clip   // may be nil
	sheet       []*anim.Clip // all clips of a file of events
	problems    []anim.Problem
}

// recent keeps the last subject, which curves and downloads ask for again. It
// also makes loads take turns, which bounds their memory.
type recent struct {
	sync.Mutex
	subject *subject
}

// failure is the answer for a file that cannot be shown. It has status 200,
// since the request was fine, and browsers log any other status as an error.
type failure struct {
	Error string `json:"error"`
}

func (s *Server) withSubject(serve func(*subject, url.Values, *packet) (any, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		now, ok := s.state.scanned(r.Context())
		if !ok {
			return
		}
		query := r.URL.Query()
		c := choice{
			file: now.index.path(query.Get("file")), model: now.index.path(query.Get("model")),
			clip: number(query, "clip", -1), part: number(query, "part", 0), disk: now.disk,
		}
		if now.index.files[c.file] == nil || c.model != "" && !now.index.models[c.model] {
			http.Error(w, "That file is not among those that the viewer was given.", http.StatusNotFound)
			return
		}
		var (
			p      packet
			answer any
		)
		found, err := s.subjectFor(r, now.index, c)
		if err == nil {
			answer, err = serve(found, query, &p)
		}
		if err != nil {
			p, answer = packet{}, failure{err.Error()}
		}
		p.send(w, answer)
	}
}

func number(query url.Values, name string, otherwise int) int {
	if n, err := strconv.Atoi(query.Get(name)); err == nil && n >= 0 {
		return n
	}
	return otherwise
}

func (s *Server) subjectFor(r *http.Request, x *index, c choice) (*subject, error) {
	f := x.files[c.file]
	if f.Kind != kindClip {
		c.model = ""
	} else if c.clip >= 0 && c.clip < len(f.Clips) {
		c.model = cmp.Or(c.model, f.Clips[c.clip].Model)
	}
	s.recent.Lock()
	defer s.recent.Unlock()
	if last := s.recent.subject; last != nil && last.choice == c {
		return last, nil
	}
	if err := r.Context().Err(); err != nil {
		return nil, err // the page has moved on
	}
	// A library of its own holds no archive open, which on Windows would keep others from saving it.
	opts := s.opts
	opts.Textures = slices.Concat(opts.Textures, x.textures)
	library := animkit.NewLibrary(opts)
	defer library.Close()
	loaded, err := load(library, x, c)
	s.recent.subject = loaded
	return loaded, err
}

func load(library *animkit.Library, x *index, c choice) (*subject, error) {
	f, out := x.files[c.file], &subject{choice: c}
	selection := animkit.Selection{Inputs: []string{c.file}, Model: c.model}
	picked := c.clip >= 0 && f.Kind != kindEvents
	if picked && c.clip < len(f.Clips) {
		if events := x.events[f.Clips[c.clip].Name]; events != "" {
			selection.Inputs = append(selection.Inputs, events)
		}
	}
	if picked {
		selection.Clips = []string{strconv.Itoa(c.clip)}
		// A name counts before an index, and a clip may be named like a number.
		for _, clip := range f.Clips {
			if clip.Name == selection.Clips[0] {
				selection.Clips[0] = "0" + selection.Clips[0]
			}
		}
	}
	var (
		scene *anim.Scene
		err   error
	)
	if f.Kind == kindClip && c.model == "" {
		scene = &anim.Scene{}
		scene.Clips, out.problems, err = library.Clips(selection)
	} else {
		scene, out.problems, err = library.Scene(selection)
	}
	if err != nil {
		return nil, err
	}
	switch {
	case f.Kind == kindEvents:
		if out.sheet = append([]*anim.Clip{}, scene.Clips...); c.clip >= 0 && c.clip < len(out.sheet) {
			out.loadedClip = out.sheet[c.clip]
		}
	case picked && len(scene.Clips) > 0:
		out.loadedClip, out.loadedModel = scene.Clips[0], scene.Clips[0].Model
	case c.part < len(scene.Models):
		out.loadedModel = scene.Models[c.part]
	}
	return out, nil
}

// download is the answer that holds a GLB.
type download struct {
	File     span     `json:"file"`
	Warnings []string `json:"warnings,omitempty"`
}

func (s *Server) serveGLB(u *subject, _ url.Values, p *packet) (any, error) {
	var scene anim.Scene
	if u.loadedModel != nil {
		scene.Models = append(scene.Models, u.loadedModel)
	}
	if u.loadedClip != nil && u.sheet == nil {
		scene.Clips = append(scene.Clips, u.loadedClip)
	}
	if scene.Models == nil && scene.Clips == nil {
		return nil, errors.New("glTF has no place for events alone")
	}
	file, problems, err := gltf.Encode(&scene, gltf.EncodeOptions{Scale: s.opts.Scale})
	return download{p.bytes(file), messages(problems)}, err
}

func messages(problems []anim.Problem) []string {
	var out []string
	for _, p := range problems {
		out = append(out, p.Message)
	}
	return out
}
