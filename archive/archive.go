package archive

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/store/safename"
)

// Archive is an open archive, ROM or disc image. It is safe to use from many goroutines.
type Archive struct {
	source
	format  string
	members []Member
	tree    tree
	replace replacer
	// external holds the keys of the names that a ROB lists without data.
	external map[string]bool
}

// Member is a file in an archive.
type Member struct {
	// Path has slashes and leaves out a RARC's root folder. A member with no
	// name goes by its ID. A name that could do harm on a disk (such as "../x"
	// or "NUL") is changed, and of two that differ only in letter case or not at
	// all, the later gets a number. So every path can be written as it is.
	Path string
	// StoredPath is the path that the archive gives, if Path differs from it.
	StoredPath string
	// ID is the file ID in a RARC, NARC or ROM, and else the index of its record.
	ID int
	// Offset and Size say where the bytes are, compressed or not.
	Offset, Size int64
	// Opacity and DrawFlags are those of a ROB's segment.
	Opacity, DrawFlags uint8

	record int64 // where the archive keeps the offset and size
}

// Open reads the tables of an archive that is not compressed. The file must
// stay open and unchanged while the archive is in use. Faults in it are
// [*anim.DataError].
func Open(file io.ReaderAt, size int64) (*Archive, error) {
	a := &Archive{source: source{file, size}}
	head, err := a.read(0, min(size, HeadSize), "the header")
	if err != nil {
		return nil, err
	}
	if a.format, err = Detect(head, size); err != nil {
		return nil, err
	}
	read := readers[a.format]
	if read == nil {
		return nil, faultf(0, "not an archive of a known kind (RARC, U8, NARC, SARC, ROB, DS ROM or GameCube disc)")
	}
	list := newListing(size)
	if a.replace, err = read(a, head, list); err != nil {
		return nil, err
	}
	if list.err != nil {
		return nil, list.err
	}
	a.members, a.tree = list.finish()
	return a, nil
}

// readers fill a listing and return the format's way to replace a member.
var readers = map[string]func(a *Archive, head []byte, list *listing) (replacer, error){
	"rarc": readRARC, "u8": readU8, "gcm": readDisc, "narc": readNARC, "nds": readROM, "sarc": readSARC, "rob": readROB,
}

// Format returns "rarc", "u8", "gcm", "narc", "nds", "sarc" or "rob".
func (a *Archive) Format() string { return a.format }

// Members returns the files in the archive's order: by ID in a NARC or ROM, and
// else as its tables list them. A ROB's external segments, which have no data,
// are left out.
func (a *Archive) Members() []Member { return slices.Clone(a.members) }

// Lookup finds a member as a person would name it: in any letter case, with
// slashes or backslashes, and in a NARC or ROM also by its ID. If there is none,
// the error matches [fs.ErrNotExist].
func (a *Archive) Lookup(path string) (Member, error) {
	i, err := a.lookup(path)
	if err != nil {
		return Member{}, err
	}
	return a.members[i], nil
}

func (a *Archive) lookup(path string) (int, error) {
	key := safename.Key(strings.ReplaceAll(path, `\`, "/"))
	switch n := a.tree[key]; {
	case n != nil && n.member >= 0:
		return n.member, nil
	case n != nil:
		return 0, missing(fmt.Sprintf("%q is a folder of the archive, not a file", path))
	case a.external[key]:
		return 0, missing(fmt.Sprintf("the ROB only refers to %q: use the file of that name in the ROB's folder", path))
	}
	if id, err := strconv.Atoi(key); err == nil && id >= 0 && id < len(a.members) && (a.format == "narc" || a.format == "nds") {
		return id, nil
	}
	return 0, missing(fmt.Sprintf("the archive has no member %q", path))
}

// Folder finds a folder in any letter case, and returns its path as members have it.
func (a *Archive) Folder(path string) (string, bool) {
	n := a.tree[safename.Key(strings.ReplaceAll(path, `\`, "/"))]
	if n == nil || n.member >= 0 {
		return "", false
	}
	return n.path, true
}

type missing string

func (m missing) Error() string { return string(m) }
func (missing) Unwrap() error   { return fs.ErrNotExist }

// source is the file of an archive.
type source struct {
	file io.ReaderAt
	size int64
}

// read returns a part of the file. What names it in errors.
func (s source) read(at, size int64, what string) ([]byte, error) {
	if at < 0 || size < 0 || size > s.size-at {
		return nil, faultf(min(at, s.size), "%s (%d bytes) runs past the end of the file: it is cut off or damaged", what, size)
	}
	if size > limit.FileSize {
		return nil, faultf(at, "%s has %d bytes, more than the limit of %d MiB", what, size, limit.FileSize>>20)
	}
	data := make([]byte, size)
	return data, s.fill(data, at)
}

func (s source) fill(data []byte, at int64) error {
	n, err := s.file.ReadAt(data, at)
	switch {
	case n == len(data):
		return nil
	case errors.Is(err, io.EOF):
		return faultf(at+int64(n), "the file became shorter while it was being read")
	}
	return err
}

func faultf(at int64, format string, args ...any) error {
	return &anim.DataError{Offset: at, Reason: fmt.Sprintf(format, args...)}
}

// shifted moves a fault that was found in a part of the file by the part's offset.
func shifted(err error, by int64) error {
	if fault, ok := errors.AsType[*anim.DataError](err); ok {
		return &anim.DataError{Offset: fault.Offset + by, Reason: fault.Reason}
	}
	return err
}
