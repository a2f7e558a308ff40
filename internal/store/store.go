// Package store follows paths through folders, archives and compression, as in
// "game.nds/data/enemy.carc/walk.nsbca", and writes files so that a failure
// loses nothing.
//
// Its errors do not name the path that was asked for. One about another file,
// such as an output, is an [*io/fs.PathError].
package store

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"sync"

	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/store/safename"
)

// Store reads and changes files by such paths. It is safe to use from many
// goroutines. It remembers the archives that it opened last, notices when they
// change on disk, and keeps no file open between calls.
type Store struct {
	archives     cache
	dictionaries dictionaries
	// replacing keeps two changes to one archive from undoing each other.
	replacing sync.Mutex
	// unpacking lets only one large archive be unpacked at a time.
	unpacking sync.Mutex
}

// New returns a store. Dictionary is where to look for zstd dictionaries before
// the folders above each file: a ZsDic.pack.zs, a .zsdic, a game's folder, or "".
func New(dictionary string) *Store {
	return &Store{dictionaries: dictionaries{given: dictionary}}
}

// Close frees the memory of the archives that the store remembers.
func (s *Store) Close() { s.archives.clear() }

// Entry is a file on disk or in an archive.
type Entry struct {
	Path   string // as given, or joined to the folder or archive given
	Disk   string // the outermost file
	Member bool
	Size   int64 // as stored
}

// Blob is a file with its content.
type Blob struct {
	Entry
	Data       []byte // with all compression off
	Stored     []byte
	Methods    []compress.Method // outermost first
	Dictionary uint32            // the ID that its zstd frame names
	// Archive is the format of the archive that holds the file, or "".
	Archive string
	// Opacity and DrawFlags are set where Archive is "rob".
	Opacity, DrawFlags uint8
}

// Member is a file in an archive, with its path from there.
type Member = archive.Member

// Folder is the kind of a folder, on disk or in an archive.
const Folder = "folder"

// SafeName returns one path element that is harmless on Windows, macOS and Linux.
func SafeName(name string) string { return safename.Clean(name) }

// Kind returns [Folder], an archive's format name, or "" for a plain file. A
// container that is known but cannot be read, such as an RVZ, is an error.
func (s *Store) Kind(path string) (string, error) {
	p, err := s.resolve(path)
	if err != nil {
		return "", err
	}
	defer p.close()
	if p.isFolder() {
		return Folder, nil
	}
	c, _, err := s.probe(p)
	if c == nil {
		return "", err
	}
	return c.Format(), nil
}

// Stat describes a file without reading it. A folder has no size.
func (s *Store) Stat(path string) (Entry, error) {
	p, err := s.resolve(path)
	if err != nil {
		return Entry{}, err
	}
	p.close()
	return p.Entry, nil
}

var errFolder = errors.New("is a folder, where a file is needed")

// resolveFile is resolve for what must be a file.
func (s *Store) resolveFile(path string) (*place, error) {
	p, err := s.resolve(path)
	if err == nil && p.isFolder() {
		p.close()
		return nil, errFolder
	}
	return p, err
}

// Read returns a file. Its slices are the caller's to keep.
func (s *Store) Read(path string) (*Blob, error) {
	p, err := s.resolveFile(path)
	if err != nil {
		return nil, err
	}
	defer p.close()
	b, err := s.read(p)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// ReadSmall is Read for a path that may well be a small file. For a folder, a
// large file or any fault it returns nil, and leaves the explaining to Walk and Read.
func (s *Store) ReadSmall(path string) *Blob {
	const small = 1 << 20
	p, err := s.resolve(path)
	if err != nil {
		return nil
	}
	defer p.close()
	if p.isFolder() || p.Size > small {
		return nil
	}
	b, err := s.read(p)
	if err != nil {
		return nil
	}
	return b
}

// Unwrap is Read for bytes that come from no path.
func (s *Store) Unwrap(data []byte) (*Blob, error) {
	b := &Blob{Entry: Entry{Size: int64(len(data))}, Stored: data}
	if err := s.unpack(b, 0); err != nil {
		return nil, err
	}
	return b, nil
}

// Peek returns up to the first n bytes of what Read would give, at little cost.
func (s *Store) Peek(path string, n int) ([]byte, error) {
	p, err := s.resolveFile(path)
	if err != nil {
		return nil, err
	}
	defer p.close()
	head, err := s.peek(p, max(n, archive.HeadSize))
	if err != nil {
		return nil, err
	}
	// Only the whole file can tell whether it is bare LZ or just starts like it.
	if bare := head.Method == compress.LZ10 || head.Method == compress.LZ11; bare && mayBeBareLZ(p) || isWrappedTwice(head) {
		b, err := s.read(p)
		if err != nil {
			return nil, err
		}
		head.Data = append([]byte(nil), b.Data[:min(n, len(b.Data))]...)
	}
	return head.Data[:min(n, len(head.Data))], nil
}

// List returns the files directly in a folder, an archive or an archive's
// folder, by name. Archives among them are not entered.
func (s *Store) List(path string) ([]Entry, error) {
	files, _, err := s.children(path)
	return files, err
}

// Folders returns the paths of the folders that List leaves out.
func (s *Store) Folders(path string) ([]string, error) {
	_, folders, err := s.children(path)
	return folders, err
}

func (s *Store) children(path string) (files []Entry, folders []string, err error) {
	p, err := s.resolve(path)
	if err != nil {
		return nil, nil, err
	}
	defer p.close()
	if p.isFolder() && !p.Member {
		items, err := readFolder(p.Disk)
		for _, item := range items {
			if joined := filepath.Join(p.Disk, item.name); item.info.IsDir() {
				folders = append(folders, joined)
			} else {
				files = append(files, Entry{Path: joined, Disk: joined, Size: item.info.Size()})
			}
		}
		return files, folders, err
	}
	c, folder, err := s.inside(p)
	if err != nil {
		return nil, nil, err
	}
	items, err := fs.ReadDir(c.Archive, folder)
	for _, item := range items {
		if joined := filepath.Join(path, item.Name()); item.IsDir() {
			folders = append(folders, joined)
		} else if info, err := item.Info(); err == nil {
			files = append(files, Entry{Path: joined, Disk: p.Disk, Member: true, Size: info.Size()})
		}
	}
	return files, folders, err
}

// Members returns all files of an archive, or of a folder in one, in the
// archive's order and with their paths from there.
func (s *Store) Members(path string) ([]Member, error) {
	p, err := s.resolve(path)
	if err != nil {
		return nil, err
	}
	defer p.close()
	c, folder, err := s.inside(p)
	if err != nil {
		return nil, err
	}
	return c.membersUnder(folder), nil
}

// inside returns the archive that a place is, or the one that it is a folder of.
func (s *Store) inside(p *place) (c *container, folder string, err error) {
	switch {
	case !p.isFolder():
		c, err = s.enter(p)
		if c == nil && err == nil {
			err = fmt.Errorf("not an archive of a known kind (%s)", archiveKinds)
		}
		return c, ".", err
	case p.Member:
		return p.in, p.folder, nil
	}
	return nil, "", errors.New("is a folder, not an archive")
}

const archiveKinds = "RARC, U8, NARC, SARC, ROB, DS ROM or GameCube disc"
