package archive

import (
	"slices"
	"strconv"
	"strings"

	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/store/safename"
)

// tree holds every file and folder under the key of its path. The root is ".".
type tree map[string]*node

type node struct {
	path     string
	member   int // -1 for a folder
	size     int64
	children []*node // sorted by name
}

// folder is a folder as the archive's table has it. Several can share a node.
type folder struct {
	node   *node
	stored string // with a slash at its end, or empty for the root
	depth  int
}

// listing collects what a format's tables say, checks it against the file and
// the limits, and gives everything a safe path of its own. After a fault it
// takes nothing more.
type listing struct {
	size    int64
	root    *folder
	tree    tree
	files   []listed
	entries int
	text    int
	err     error
}

type listed struct {
	Member
	in   *folder
	name string
}

func newListing(size int64) *listing {
	root := &node{path: ".", member: -1}
	return &listing{size: size, root: &folder{node: root}, tree: tree{".": root}}
}

func (l *listing) failf(at int64, format string, args ...any) {
	if l.err == nil {
		l.err = faultf(at, format, args...)
	}
}

// count reports whether one more name is within the limits.
func (l *listing) count(in *folder, name string, at int64) bool {
	if l.entries++; l.entries > limit.Members {
		l.failf(at, "the archive has more than the limit of %d files and folders", limit.Members)
	}
	if l.text += len(in.stored) + len(name); l.text > limit.PathBytes {
		l.failf(at, "the archive's paths take more than the limit of %d MiB", limit.PathBytes>>20)
	}
	return l.err == nil
}

// addFolder returns a folder within another. Those whose names differ only in
// letter case become one, as they would on Windows.
func (l *listing) addFolder(in *folder, name string, at int64) *folder {
	if in.depth >= limit.FolderDepth {
		l.failf(at, "folders are nested deeper than the limit of %d", limit.FolderDepth)
	}
	if !l.count(in, name, at) {
		return in
	}
	switch name {
	case ".":
		return &folder{in.node, in.stored, in.depth + 1}
	case "":
		return &folder{in.node, in.stored + "/", in.depth + 1}
	}
	n, _ := l.claim(in.node, safename.Clean(name))
	return &folder{n, in.stored + name + "/", in.depth + 1}
}

// addFile takes a member whose ID, place and record are set. The name may be empty.
func (l *listing) addFile(in *folder, name string, m Member) {
	if name == "" {
		name = strconv.Itoa(m.ID)
	}
	if m.Size < 0 {
		l.failf(m.record, "member %q ends before it starts: the file is damaged", in.stored+name)
	} else if m.Size > 0 && m.Size > l.size-m.Offset {
		l.failf(m.record, "member %q (%d bytes at %#x) runs past the end of the file: it is cut off or damaged", in.stored+name, m.Size, m.Offset)
	}
	if l.count(in, name, m.record) {
		l.files = append(l.files, listed{m, in, name})
	}
}

// claim returns the node of a name in a folder, and whether it is new.
func (l *listing) claim(in *node, name string) (*node, bool) {
	full := name
	if in.path != "." {
		full = in.path + "/" + name
	}
	key := safename.Key(full)
	if n := l.tree[key]; n != nil {
		return n, false
	}
	n := &node{path: full, member: -1}
	l.tree[key], in.children = n, append(in.children, n)
	return n, true
}

// finish names the files. Harmless names are served first, so that a changed
// name never takes that of another member.
func (l *listing) finish() ([]Member, tree) {
	members := make([]Member, len(l.files))
	settle := func(i int, n *node) {
		file := l.files[i]
		n.member, n.size, file.Path = i, file.Size, n.path
		if stored := file.in.stored + file.name; stored != n.path {
			file.StoredPath = stored
		}
		members[i] = file.Member
	}
	var rest []int
	for i, file := range l.files {
		if safename.Clean(file.name) == file.name {
			if n, isNew := l.claim(file.in.node, file.name); isNew {
				settle(i, n)
				continue
			}
		}
		rest = append(rest, i)
	}
	twins := map[*node]int{}
	for _, i := range rest {
		in, name := l.files[i].in.node, safename.Clean(l.files[i].name)
		n, isNew := l.claim(in, name)
		for first := n; !isNew; {
			twins[first]++
			n, isNew = l.claim(in, safename.Numbered(name, twins[first]+1))
		}
		settle(i, n)
	}
	for _, n := range l.tree {
		slices.SortFunc(n.children, func(a, b *node) int { return strings.Compare(a.path, b.path) })
	}
	return members, l.tree
}
