package viewer

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/animkit/animkit"
)

// settle is how long to wait after a change for the rest of it: an editor
// saves in several steps.
const settle = 80 * time.Millisecond

// follow scans the paths, and again after each change, until ctx ends. The page
// hears of a change before the scan, which can take seconds for a whole game.
func (s *Server) follow(ctx context.Context) {
	w := newWatcher()
	stale := make(chan struct{}, 1)
	s.tasks.Go(func() {
		w.run(ctx, func() {
			s.state.update(func(now *snapshot) { now.disk++ })
			select {
			case stale <- struct{}{}:
			default:
			}
		})
	})
	for s.scan(ctx, w) {
		select {
		case <-stale:
		case <-ctx.Done():
			return
		}
	}
}

// scan returns false when ctx has ended.
func (s *Server) scan(ctx context.Context, w *watcher) bool {
	for _, path := range s.paths {
		w.add(ctx, path)
	}
	library := animkit.NewLibrary(s.opts)
	defer library.Close()
	catalog, err := library.Scan(ctx, s.paths...)
	if err != nil {
		return false
	}
	before, _ := s.state.get()
	x := newIndex(s.paths, catalog, before.index)
	for model := range x.models {
		if x.files[model] == nil {
			w.add(ctx, model)
		}
	}
	if w.err != nil {
		x.listing.Unwatched = w.err.Error()
	}
	s.state.update(func(now *snapshot) { now.list, now.index = now.list+1, x })
	return true
}

// watcher reports changes to some files and in some folders. It watches a file
// through its folder, since editors save by putting a new file in its place.
type watcher struct {
	system *fsnotify.Watcher
	err    error // the first failure to watch
	// wanted has the files, and the folders all of whose files count.
	wanted sync.Map
}

func newWatcher() *watcher {
	system, err := fsnotify.NewWatcher()
	return &watcher{system: system, err: err}
}

// add watches the folder at path to any depth, or the file that is or holds it.
func (w *watcher) add(ctx context.Context, path string) {
	path, err := filepath.Abs(path)
	if err != nil || w.system == nil {
		return
	}
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if info, err := os.Stat(filepath.Dir(path)); err == nil && info.IsDir() {
			break
		}
	}
	places := []string{path}
	if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
		places = append(places, target)
	}
	for _, place := range places {
		w.wanted.Store(place, true)
		if info, err := os.Stat(place); err != nil || !info.IsDir() {
			w.err = cmp.Or(w.err, w.system.Add(filepath.Dir(place)))
		}
	}
	// The scan reports the folders that cannot be read.
	_ = filepath.WalkDir(places[len(places)-1], func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			w.wanted.Store(name, true)
			w.err = cmp.Or(w.err, w.system.Add(name))
		}
		return ctx.Err()
	})
}

func (w *watcher) concerns(event fsnotify.Event) bool {
	_, itself := w.wanted.Load(event.Name)
	_, inside := w.wanted.Load(filepath.Dir(event.Name))
	return event.Op != fsnotify.Chmod && (itself || inside)
}

// run calls changed after each burst of changes, until ctx ends.
func (w *watcher) run(ctx context.Context, changed func()) {
	if w.system == nil {
		return
	}
	defer w.system.Close()
	var due <-chan time.Time
	for {
		var happened bool
		select {
		case event := <-w.system.Events:
			happened = w.concerns(event)
		case err := <-w.system.Errors:
			happened = errors.Is(err, fsnotify.ErrEventOverflow)
		case <-due:
			due = nil
			changed()
		case <-ctx.Done():
			return
		}
		if happened && due == nil {
			due = time.After(settle)
		}
	}
}
