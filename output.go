package animkit

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/store"
)

// packing is the compression of an output, and the file whose compressed bytes
// can be used again if nothing has changed.
type packing struct {
	methods []compress.Method
	like    *store.Blob
}

// emit writes one output, whole or not at all.
func (s *stage) emit(written Written, data []byte, pack *packing) (err error) {
	path := written.Path
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if archiveOf(path) != "" {
		problems, err := s.store.Replace(s.ctx, path, data, "")
		s.note(path, problems)
		if written.Size = len(data); err == nil {
			s.written = append(s.written, written)
		}
		return inFile(path, err)
	}
	if pack != nil {
		if data, err = s.store.Pack(data, pack.methods, pack.like, path); err != nil {
			return inFile(path, err)
		}
	}
	if s.guard == nil {
		s.guard = s.newGuard(nil)
	}
	if s.guard.isInput(path) {
		if !s.job.Output.InPlace {
			return fileErrorf(path, "is one of the inputs; choose another output, or add --in-place to change it")
		}
		if err := store.Backup(path); err != nil {
			return inFile(path, err)
		}
	}
	if err := store.WriteFile(path, data); err != nil {
		return inFile(path, err)
	}
	written.Size = len(data)
	s.written = append(s.written, written)
	return nil
}

// guard knows a job's inputs under any name: through links, and in another letter case.
type guard struct {
	byStamp func() map[int64][]os.FileInfo
}

// newGuard covers the stage's files and the further paths. It looks at them
// only once an output turns out to exist.
func (s *stage) newGuard(paths []string) *guard {
	o := s.opts
	paths = slices.Concat(paths, s.job.Inputs, o.Textures, o.Names, o.Levels, []string{s.job.JointMap, o.Palette, o.Dictionary})
	for _, f := range s.witnesses() {
		if f.blob != nil {
			paths = append(paths, f.blob.Disk)
		}
	}
	for path := range s.cast.byPath {
		paths = append(paths, path)
	}
	return &guard{sync.OnceValue(func() map[int64][]os.FileInfo {
		byStamp := map[int64][]os.FileInfo{}
		for _, path := range slices.Compact(paths) {
			if info, err := os.Stat(path); err == nil {
				key := info.Size() ^ info.ModTime().UnixNano()
				byStamp[key] = append(byStamp[key], info)
			}
		}
		return byStamp
	})}
}

func (g *guard) isInput(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(g.byStamp()[info.Size()^info.ModTime().UnixNano()],
		func(input os.FileInfo) bool { return os.SameFile(input, info) })
}

func isFolder(path string) bool {
	if strings.LastIndexFunc(path, isSeparator) == len(path)-1 {
		return path != ""
	}
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// archiveOf returns the file on disk that a path leads through, or "" if it
// leads through folders only.
func archiveOf(path string) string {
	for folder := folderOf(path); folder != path; path, folder = folder, folderOf(folder) {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			break
		} else if err == nil {
			return folder
		}
	}
	return ""
}

func suffixOf(path string) string { return strings.ToLower(filepath.Ext(baseName(path))) }
