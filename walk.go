package animkit

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/store"
)

// found is one plain file under the paths that were given.
type found struct {
	store.Entry
	root  string // the path that it was found under
	given bool   // it is that path itself
	// base supplies what the community's JSON for BAEV leaves out.
	base *File
	// blob is the content, if the walk has read it already.
	blob *store.Blob
	err  error
}

func namedFile(path string) found { return found{Entry: store.Entry{Path: path}, given: true} }

// walk yields the files that a path stands for.
func (l *Library) walk(root string) iter.Seq[found] {
	return func(yield func(found) bool) {
		for entry, err := range l.store.Walk(root) {
			entry.Path = cmp.Or(entry.Path, root)
			if !yield(found{Entry: entry, root: root, given: entry.Path == root, err: inFile(entry.Path, err)}) {
				return
			}
		}
	}
}

// visit returns what work makes of each file under some paths, in the order of
// the walk and each file once. Work runs on all cores while the walk goes on,
// so an archive is still unpacked when its members are read.
func visit[T any](ctx context.Context, l *Library, paths []string, work func(found) T) ([]T, error) {
	type slot struct {
		at     found
		result T
	}
	var workers sync.WaitGroup
	queue, under := make(chan *slot, 256), make([][]*slot, len(paths))
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for s := range queue {
				s.result = work(s.at)
			}
		})
	}
	err := inParallel(ctx, len(paths), func(i int) {
		// Opening a file costs more than decoding a clip, so one that is named like ours is opened once.
		if at := namedFile(paths[i]); len(named(at.Path)) > 0 {
			if blob := l.store.ReadSmall(at.Path); blob != nil && recognise(blob.Data) != nil {
				under[i] = []*slot{{at, work(found{Entry: blob.Entry, given: true, blob: blob})}}
				return
			}
		}
		for at := range l.walk(paths[i]) {
			s := &slot{at: at}
			under[i] = append(under[i], s)
			if queue <- s; ctx.Err() != nil {
				return
			}
		}
	})
	close(queue)
	workers.Wait()
	var results []T
	seen := map[string]bool{}
	for _, s := range slices.Concat(under...) {
		if key := filepath.Clean(s.at.Path); !seen[key] {
			seen[key], results = true, append(results, s.result)
		}
	}
	return results, err
}

// peekFrom is the size above which a file in a folder is read only if its name
// or its start looks like one of ours. Formats with no magic number are
// smaller, and never in zstd.
const peekFrom = 8 << 20

// openFound opens a file of a walk. It returns nil and no error for one that
// is passed over: a file of another kind in a folder or an archive.
func (l *Library) openFound(at found) (*File, error) {
	if at.err != nil {
		return nil, at.err
	}
	if at.blob != nil {
		return l.decode(at, at.blob)
	}
	stranger := !at.given && len(named(at.Path)) == 0
	if stranger && (at.Size > peekFrom || hasSuffixFold(at.Path, ".zs")) {
		if head, err := l.store.Peek(at.Path, 256); err != nil || recognise(head) == nil {
			return nil, nil
		}
	}
	blob, err := l.store.Read(at.Path)
	if _, lacking := errors.AsType[*compress.DictionaryError](err); stranger && lacking {
		return nil, nil
	} else if err != nil {
		return nil, inFile(at.Path, err)
	}
	f, err := l.decode(at, blob)
	if !at.given && errors.Is(err, ErrUnknownFormat) {
		return nil, nil
	}
	return f, err
}
