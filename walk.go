package animkit

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"sync/atomic"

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

// heldBytes is about the most content that a walk keeps for its caller.
const heldBytes = 16 << 20

// walk lists the files that paths stand for, each once.
func (l *Library) walk(ctx context.Context, paths []string) ([]found, error) {
	under := make([][]found, len(paths))
	var held atomic.Int64
	err := inParallel(ctx, len(paths), func(i int) {
		root := paths[i]
		// Opening a file costs more than decoding a clip, so one that is named like ours is opened once.
		if len(named(root)) > 0 && held.Load() < heldBytes {
			if blob := l.store.ReadSmall(root); blob != nil && recognise(blob.Data) != nil {
				held.Add(int64(len(blob.Data) + len(blob.Stored)))
				under[i] = []found{{Entry: blob.Entry, root: root, given: true, blob: blob}}
				return
			}
		}
		for entry, err := range l.store.Walk(root) {
			if entry.Path = cmp.Or(entry.Path, root); ctx.Err() != nil {
				return
			}
			under[i] = append(under[i], found{Entry: entry, root: root, given: entry.Path == root, err: inFile(entry.Path, err)})
		}
	})
	seen := make(map[string]bool, len(paths))
	return slices.DeleteFunc(slices.Concat(under...), func(at found) bool {
		key := filepath.Clean(at.Path)
		twice := seen[key]
		seen[key] = true
		return twice
	}), err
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
