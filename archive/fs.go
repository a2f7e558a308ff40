package archive

import (
	"io"
	"io/fs"
	"path"
	"time"

	"github.com/animkit/animkit/internal/store/safename"
)

// Open opens a member or a folder by its exact path, as [fs.FS] asks. A member
// is also an [io.ReaderAt] and an [io.Seeker], so an archive within this one
// can be opened in place.
func (a *Archive) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	n := a.tree[safename.Key(name)]
	switch {
	case n == nil || n.path != name:
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	case n.IsDir():
		return &openFolder{handle{n}, n.children}, nil
	}
	return openMember{handle{n}, io.NewSectionReader(a.file, a.members[n.member].Offset, n.size)}, nil
}

type handle struct{ node *node }

func (h handle) Stat() (fs.FileInfo, error) { return h.node, nil }
func (handle) Close() error                 { return nil }

type openMember struct {
	handle
	*io.SectionReader
}

type openFolder struct {
	handle
	unread []*node
}

func (f *openFolder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.node.path, Err: fs.ErrInvalid}
}

func (f *openFolder) ReadDir(count int) ([]fs.DirEntry, error) {
	if count > 0 && len(f.unread) == 0 {
		return nil, io.EOF
	}
	if count <= 0 || count > len(f.unread) {
		count = len(f.unread)
	}
	entries := make([]fs.DirEntry, count)
	for i := range entries {
		entries[i] = fs.FileInfoToDirEntry(f.unread[i])
	}
	f.unread = f.unread[count:]
	return entries, nil
}

func (n *node) Name() string       { return path.Base(n.path) }
func (n *node) Size() int64        { return n.size }
func (n *node) IsDir() bool        { return n.member < 0 }
func (n *node) ModTime() time.Time { return time.Time{} }
func (n *node) Sys() any           { return nil }

func (n *node) Mode() fs.FileMode {
	if n.IsDir() {
		return fs.ModeDir | 0o555
	}
	return 0o444
}
