// Package archivebuild generates archives, ROMs and disc images for tests and
// examples. It shares no code with package archive, which it serves to check.
// It does not check its input, so that tests can make hostile files with it.
package archivebuild

import (
	"strings"

	"github.com/animkit/animkit/internal/bin"
)

// File is a member to be stored. Files that have the very same slice as Data share it.
type File struct {
	// Path has slashes between its folders. It is empty for a member with no name.
	Path string
	Data []byte
	// Name, if set, is stored in place of the last element of Path, slashes and all.
	Name string
	// Opacity, DrawFlags and External are for a ROB.
	Opacity, DrawFlags uint8
	External           bool
}

type folder struct {
	name    string
	index   int // in depth-first order
	parent  *folder
	files   []File // with Name set
	folders []*folder
}

// arrange returns the folders of some files in depth-first order, the root first.
func arrange(files []File) []*folder {
	root := &folder{}
	known := map[string]*folder{"": root}
	var folderOf func(path string) *folder
	folderOf = func(path string) *folder {
		if known[path] == nil {
			above, name := split(path)
			parent := folderOf(above)
			known[path] = &folder{name: name, parent: parent}
			parent.folders = append(parent.folders, known[path])
		}
		return known[path]
	}
	for _, file := range files {
		path, name := split(file.Path)
		if file.Name == "" {
			file.Name = name
		}
		in := folderOf(path)
		in.files = append(in.files, file)
	}
	return root.flatten(nil)
}

func (f *folder) flatten(order []*folder) []*folder {
	f.index, order = len(order), append(order, f)
	for _, child := range f.folders {
		order = child.flatten(order)
	}
	return order
}

func split(path string) (folder, name string) {
	at := strings.LastIndexByte(path, '/')
	return path[:max(at, 0)], path[at+1:]
}

// heap lays out the members' data.
type heap struct {
	bin.Writer
	align  int
	fill   string
	placed map[slice]int
}

type slice struct {
	first *byte
	size  int
}

func newHeap(align int, fill string) *heap {
	return &heap{align: align, fill: fill, placed: map[slice]int{}}
}

// add returns the offset of data, which it stores unless it has already.
func (h *heap) add(data []byte) int {
	var key slice
	if len(data) > 0 {
		key = slice{&data[0], len(data)}
		if at, ok := h.placed[key]; ok {
			return at
		}
	}
	h.pad()
	h.placed[key] = h.Len()
	h.Bytes(data)
	return h.placed[key]
}

func (h *heap) pad() { h.Align(h.align, h.fill) }

// addName appends a name and its terminator, and returns its offset.
func addName(names *bin.Writer, name string) int {
	at := names.Len()
	names.String(name + "\x00")
	return at
}

func hash(name string, multiplier uint32) (h uint32) {
	for _, b := range []byte(name) {
		h = h*multiplier + uint32(b)
	}
	return h
}
