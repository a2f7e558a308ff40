package store

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/animkit/animkit/internal/limit"
)

// Walk yields every plain file under a path, at any depth and through archives:
// those of a folder by name, those of an archive in its own order. A plain file
// yields itself. What cannot be opened is yielded with its error, and the walk
// goes on. In folders, it passes over backups, pipes and devices.
func (s *Store) Walk(path string) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		p, err := s.resolve(path)
		if err != nil {
			yield(Entry{Path: path}, err)
			return
		}
		defer p.close()
		if p.isFolder() && !p.Member {
			root := realPath(p.Disk)
			w := folderWalk{store: s, yield: yield, root: root, seen: map[string]bool{}}
			w.folder(p.Disk, root, p.info)
			return
		}
		s.walkFile(p, yield)
	}
}

// walkFile walks a file on disk or a place in one, and reports whether to go on.
func (s *Store) walkFile(p *place, yield func(Entry, error) bool) bool {
	err := s.newDescent(p, func(at *place, err error) error {
		if !yield(at.Entry, err) {
			return errStopped
		}
		return nil
	}).start(p)
	return err == nil || !errors.Is(err, errStopped) && yield(p.Entry, err)
}

var errStopped = errors.New("stopped")

// descent visits the plain files within one file on disk. Members can share
// data and archives can nest, so a few kilobytes can describe more files than a
// disk holds: a descent has a budget, which grows with the size of that file.
type descent struct {
	store *Store
	// visit gets a plain file, or an archive that cannot be opened and why. Its error ends the descent.
	visit func(*place, error) error
	// shallow takes the archives within the first for plain files.
	shallow bool

	files, maxFiles int64
	bytes, maxBytes int64
}

func (s *Store) newDescent(p *place, visit func(*place, error) error) *descent {
	size := p.info.Size()
	return &descent{
		store: s, visit: visit,
		maxFiles: limit.ExpandedFiles + size/limit.BytesPerExpandedFile,
		maxBytes: limit.ExpandedBytes + size*limit.ExpandedBytesPerByte,
	}
}

func (d *descent) start(p *place) error {
	if p.isFolder() {
		return d.members(p.in, p.folder, p.Path)
	}
	return d.file(p)
}

func (d *descent) spend(files int, bytes int64) error {
	if d.files += int64(files); d.files > d.maxFiles {
		return fmt.Errorf("the archive and those in it hold more than %d files, the limit for a file of its size", d.maxFiles)
	}
	if d.bytes += bytes; d.bytes > d.maxBytes {
		return fmt.Errorf("the archive's members come to more than %d MiB, the limit for a file of its size", d.maxBytes>>20)
	}
	return nil
}

func (d *descent) file(p *place) error {
	c, size, openErr := d.store.probe(p)
	// The stored size is paid for with the list of members.
	if err := d.spend(0, max(0, size-p.Size)); err != nil {
		return err
	}
	if c == nil {
		return d.visit(p, openErr)
	}
	return d.members(c, ".", p.Path)
}

func (d *descent) members(c *container, folder, path string) error {
	members := c.membersUnder(folder)
	var files int
	var bytes int64
	for _, m := range members {
		// Callers keep the paths, so a very long one counts as several files.
		const usualPath = 512
		files, bytes = files+1+(len(path)+len(m.Path))/usualPath, bytes+m.Size
	}
	if err := d.spend(files, bytes); err != nil {
		return err
	}
	next := d.file
	if d.shallow {
		next = func(p *place) error { return d.visit(p, nil) }
	}
	for _, m := range members {
		if err := next(c.place(m, filepath.Join(path, m.Path))); err != nil {
			return err
		}
	}
	return nil
}

// folderWalk walks folders on disk. It follows links, but enters no folder twice.
type folderWalk struct {
	store *Store
	yield func(Entry, error) bool
	root  string          // with links resolved
	seen  map[string]bool // the folders outside root
	above []fs.FileInfo
}

func (w *folderWalk) folder(path, resolved string, info fs.FileInfo) bool {
	// A Windows junction is not resolved like a link, so its cycles are caught here.
	if slices.ContainsFunc(w.above, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
		return true
	}
	w.above = append(w.above, info)
	defer func() { w.above = w.above[:len(w.above)-1] }()
	items, err := readFolder(path)
	if err != nil && !w.yield(Entry{Path: path, Disk: path}, err) {
		return false
	}
	for _, item := range items {
		joined := filepath.Join(path, item.name)
		if !item.info.IsDir() {
			if !w.file(joined, item.info) {
				return false
			}
		} else if next, ok := w.admit(filepath.Join(resolved, item.name), item.isLink); ok && !w.folder(joined, next, item.info) {
			return false
		}
	}
	return true
}

// admit resolves a folder and reports whether to enter it. A link into the root
// leads to what is walked under its own name, and one to above the root is a cycle.
func (w *folderWalk) admit(path string, isLink bool) (string, bool) {
	if isLink {
		if path = realPath(path); contains(w.root, path) || contains(path, w.root) {
			return path, false
		}
	}
	if contains(w.root, path) {
		return path, true
	}
	isNew := !w.seen[path]
	w.seen[path] = true
	return path, isNew
}

func (w *folderWalk) file(path string, info fs.FileInfo) bool {
	p, err := openDisk(path, info)
	if err != nil {
		return w.yield(Entry{Path: path, Disk: path, Size: info.Size()}, err)
	}
	defer p.close()
	return w.store.walkFile(p, w.yield)
}

func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func contains(folder, path string) bool {
	const separator = string(filepath.Separator)
	return strings.HasPrefix(path+separator, strings.TrimSuffix(folder, separator)+separator)
}

type folderItem struct {
	name   string
	info   fs.FileInfo // of what a link leads to
	isLink bool
}

// readFolder returns the files and folders of a folder by name, without this package's own.
func readFolder(path string) ([]folderItem, error) {
	entries, err := os.ReadDir(path)
	var items []folderItem
	for _, entry := range entries {
		name := entry.Name()
		info, err := os.Stat(filepath.Join(path, name))
		if err == nil && (info.IsDir() || isFile(info) && !strings.HasSuffix(name, backupSuffix) && !strings.HasPrefix(name, draftPrefix)) {
			items = append(items, folderItem{name, info, entry.Type()&fs.ModeSymlink != 0})
		}
	}
	return items, systemError(path, err)
}
