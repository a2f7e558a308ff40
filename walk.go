package animkit

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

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
	err  error
}

func namedFile(path string) found { return found{Entry: store.Entry{Path: path}, given: true} }

// walk lists the files that paths stand for, each once.
func (l *Library) walk(ctx context.Context, paths []string) ([]found, error) {
	under := make([][]found, len(paths))
	err := inParallel(ctx, len(paths), func(i int) {
		root := paths[i]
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
