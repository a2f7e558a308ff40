package animkit

import (
	"context"
	"sync"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/parallel"
	"github.com/animkit/animkit/internal/store"
)

// Options says what files do not say themselves. The zero value suits most files.
type Options struct {
	// Game picks the frame rate, scale rule and loop details of J3D files.
	Game j3d.Game
	// FPS replaces the usual frame rate of game clips, read or written.
	FPS float64
	// Scale is the length in glTF of one of the game's units. 0 means 1.
	Scale float64
	// Dictionary is a ZsDic.pack.zs, a .zsdic or a game's folder, for zstd
	// files that lie outside their game's folders.
	Dictionary string
	// Textures lists files or folders with NSBTX, TEXBSI and COL files.
	Textures []string
	// Names lists files or folders that name a BAEV's animations: BFRES, ASB or word lists.
	Names []string
	// Palette is the COL file for Redguard's textures.
	Palette string
	// Levels lists the RGM files that name the clips of Redguard's actors.
	Levels []string
	// Ranges names further clips of a Redguard model.
	Ranges []redguard.Range
}

// Library opens and converts files with one set of options. It remembers the
// archives and folders that it has looked into, so make a new one after other
// programs have changed them. It is safe from many goroutines.
type Library struct {
	opts     Options
	store    *store.Store
	listing  memo[*listing]
	models   memo[*pairer]
	names    memo[*baev.Names]
	shared   memo[*File]
	textures memo[[]string]
}

// NewLibrary returns a library, which should be closed after use.
func NewLibrary(opts Options) *Library {
	return &Library{opts: opts, store: store.New(opts.Dictionary)}
}

// Close releases the archives that the library holds open.
func (l *Library) Close() { l.store.Close() }

// Open reads one file with the default options. See [Library.Open].
func Open(path string) (*File, error) {
	l := NewLibrary(Options{})
	defer l.Close()
	return l.Open(path)
}

// Load reads models and clips into one scene with the default options. See [Library.Scene].
func Load(paths ...string) (*anim.Scene, []anim.Problem, error) {
	l := NewLibrary(Options{})
	defer l.Close()
	return l.Scene(Selection{Inputs: paths})
}

// Save writes a scene in the format that the path's suffix names, with the
// default options. See [Library.Save].
func Save(path string, scene *anim.Scene) ([]anim.Problem, error) {
	l := NewLibrary(Options{})
	defer l.Close()
	result, err := l.Save(scene, Output{Path: path})
	return result.Problems, err
}

// memo computes each key's value once.
type memo[T any] struct {
	mu     sync.Mutex
	values map[string]func() (T, error)
}

func (m *memo[T]) get(key string, compute func() (T, error)) (T, error) {
	m.mu.Lock()
	once := m.values[key]
	if once == nil {
		if m.values == nil {
			m.values = map[string]func() (T, error){}
		}
		once = sync.OnceValues(compute)
		m.values[key] = once
	}
	m.mu.Unlock()
	return once()
}

// inParallel calls work for 0 to count-1 on all cores, until ctx ends.
func inParallel(ctx context.Context, count int, work func(i int)) error {
	return parallel.Each(count, func(i int) error {
		if ctx.Err() == nil {
			work(i)
		}
		return ctx.Err()
	})
}
