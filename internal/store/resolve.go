package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/limit"
)

// place is a file or folder that a path has led to. It keeps the outermost file
// open, so that all reads see one version of it.
type place struct {
	Entry
	disk *os.File
	info fs.FileInfo // of disk
	data io.ReaderAt // the bytes as stored; nil for a folder

	// These are set in an archive.
	in     *container
	member archive.Member
	folder string
}

// container is an open archive at a place.
type container struct {
	*opened
	at   *place
	data io.ReaderAt // with compression off
}

func (p *place) isFolder() bool { return p.data == nil }

func (p *place) close() {
	if p.disk != nil {
		p.disk.Close()
	}
}

// layers counts the archives and compression around a place.
func (p *place) layers() int {
	if p.in == nil {
		return 0
	}
	return p.in.at.layers() + len(p.in.methods) + 1
}

// held counts the bytes of the archives around a place that have to be in memory.
func (p *place) held() int {
	if p.in == nil {
		return 0
	}
	return p.in.at.held() + len(p.in.unpacked)
}

// key tells a file from all others in the cache.
func (p *place) key() string {
	if p.in == nil {
		return p.Disk
	}
	return p.in.at.key() + "\x00" + strconv.FormatInt(p.member.Offset, 16) + "+" + strconv.FormatInt(p.member.Size, 16)
}

func (c *container) place(m archive.Member, path string) *place {
	return &place{
		Entry: Entry{Path: path, Disk: c.at.Disk, Member: true, Size: m.Size},
		disk:  c.at.disk, info: c.at.info, data: io.NewSectionReader(c.data, m.Offset, m.Size), in: c, member: m,
	}
}

func (c *container) membersUnder(folder string) []Member {
	all := c.Members()
	if folder == "." {
		return all
	}
	var members []Member
	for _, m := range all {
		if rest, ok := strings.CutPrefix(m.Path, folder+"/"); ok {
			m.Path = rest
			members = append(members, m)
		}
	}
	return members
}

func isSeparator(r rune) bool { return r == '/' || r == '\\' }

// splitDisk finds the longest start of a path that is on disk, and returns the elements after it.
func splitDisk(path string) (disk string, info fs.FileInfo, rest []string, err error) {
	info, err = os.Stat(path)
	if err == nil {
		return path, info, nil, nil
	}
	for _, spelling := range slices.Compact([]string{path, strings.ReplaceAll(path, `\`, string(filepath.Separator))}) {
		for end := len(spelling); end > 0; end = strings.LastIndexFunc(spelling[:end], isSeparator) {
			info, statErr := os.Stat(spelling[:end])
			if statErr != nil {
				continue
			}
			if info.IsDir() && end < len(spelling) {
				break
			}
			return spelling[:end], info, strings.FieldsFunc(spelling[end:], isSeparator), nil
		}
	}
	return "", nil, nil, systemError(path, err)
}

// openDisk opens a file or stands for a folder on disk.
func openDisk(path string, info fs.FileInfo) (*place, error) {
	p := &place{Entry: Entry{Path: path, Disk: path}, info: info}
	if info.IsDir() {
		return p, nil
	}
	// Opening a pipe would wait for ever.
	if !isFile(info) {
		return nil, errors.New("is a device or a pipe, not a file")
	}
	// The flag means nothing to a file, but spares Go four system calls that would set and clear it.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, systemError(path, err)
	}
	if p.info, err = file.Stat(); err != nil {
		file.Close()
		return nil, systemError(path, err)
	}
	p.disk, p.data, p.Size = file, file, p.info.Size()
	return p, nil
}

// isFile counts in what Windows calls irregular, such as a file in OneDrive.
func isFile(info fs.FileInfo) bool { return info.Mode().Type()&^fs.ModeIrregular == 0 }

// resolve follows a path. The caller closes the place.
func (s *Store) resolve(path string) (*place, error) {
	disk, info, rest, err := splitDisk(path)
	if err == nil && slices.Contains(rest, "..") {
		disk, info, rest, err = splitDisk(filepath.Join(disk, filepath.Join(rest...)))
	}
	if err != nil {
		return nil, err
	}
	outer, err := openDisk(disk, info)
	if err != nil {
		return nil, err
	}
	p := outer
	for rest = slices.DeleteFunc(rest, func(name string) bool { return name == "." }); len(rest) > 0; {
		if p, rest, err = s.step(p, rest); err != nil {
			outer.close()
			return nil, err
		}
	}
	p.Path = path
	return p, nil
}

// step goes into the archive at a place, as far as the next member.
func (s *Store) step(p *place, rest []string) (*place, []string, error) {
	c, err := s.enter(p)
	if err != nil {
		return nil, nil, within(p, err)
	} else if c == nil {
		return nil, nil, notArchive(filepath.Base(p.Path))
	}
	name := ""
	for i, element := range rest {
		name = strings.TrimPrefix(name+"/"+element, "/")
		if _, ok := c.Folder(name); ok {
			continue
		}
		m, err := c.Lookup(name)
		if err != nil {
			return nil, nil, within(p, err)
		}
		return c.place(m, filepath.Join(p.Path, m.Path)), rest[i+1:], nil
	}
	folder, _ := c.Folder(name)
	return &place{Entry: Entry{Disk: p.Disk, Member: true}, disk: p.disk, info: p.info, in: c, folder: folder}, nil, nil
}

// within says which of the archives on a path an error is about.
func within(p *place, err error) error { return fmt.Errorf("in %q: %w", filepath.Base(p.Path), err) }

type notArchive string

func (n notArchive) Error() string {
	return fmt.Sprintf("%q is not an archive, so the path cannot lead through it", string(n))
}
func (notArchive) Unwrap() error { return fs.ErrNotExist }

// enter opens the archive at a place, and returns nil for a plain file. Unlike
// probe, it is for a file that has to be an archive, so it hides no error.
func (s *Store) enter(p *place) (*container, error) {
	c, _, err := s.probe(p)
	if c == nil && err == nil {
		_, err = s.peek(p, archive.HeadSize)
	}
	return c, err
}

// probe opens the archive at a place, and returns nil for a plain file, which it
// only peeks at. The size is the most that reading the file can unpack.
func (s *Store) probe(p *place) (c *container, size int64, err error) {
	o := s.archives.get(p)
	if o == nil {
		head, err := s.peek(p, archive.HeadSize)
		if err != nil {
			if !isPackName(p.Path) {
				err = nil // whoever reads the file will learn of it
			}
			return nil, p.Size, err
		}
		format, err := archive.Detect(head.Data, head.Size)
		if format == "" && !isWrappedTwice(head) {
			return nil, head.Size, err
		}
		if o, err = s.archives.load(p, func() (*opened, error) { return s.open(p, head) }); err != nil {
			return nil, head.Size, err
		}
	}
	if o.Archive == nil {
		return nil, o.size, nil
	}
	if p.layers()+len(o.methods) >= limit.Nesting {
		return nil, o.size, errNesting
	}
	if p.held()+len(o.unpacked) > limit.Unpacked {
		return nil, o.size, fmt.Errorf("the compressed archives within each other unpack to more than the limit of %d MiB", limit.Unpacked>>20)
	}
	c = &container{o, p, p.data}
	if len(o.methods) > 0 {
		c.data = bytes.NewReader(o.unpacked)
	}
	return c, o.size, nil
}

var errNesting = fmt.Errorf("archives and compression are nested deeper than the limit of %d layers", limit.Nesting)

// open reads an archive's tables. The result has no Archive if the file turns out to be plain.
func (s *Store) open(p *place, head compress.Head) (*opened, error) {
	o := &opened{size: p.Size}
	// The cache outlives the open file and must not keep an outer archive's
	// memory in use, so the archive gets a reader that is taken away again.
	lent := &struct{ io.ReaderAt }{p.data}
	defer func() { lent.ReaderAt = nil }()
	if head.Method != compress.None {
		if size := max(p.Size, head.Size); size >= largeBytes {
			s.unpacking.Lock()
			defer s.unpacking.Unlock()
			collectBefore(size)
		}
		b, err := s.read(p)
		if err != nil {
			return nil, err
		}
		o.size = int64(len(b.Data))
		if format, err := archive.Detect(b.Data[:min(len(b.Data), archive.HeadSize)], o.size); format == "" {
			return o, err
		}
		if o.methods, o.dictionary = b.Methods, b.Dictionary; len(b.Methods) > 0 {
			o.unpacked, lent.ReaderAt = b.Data, bytes.NewReader(b.Data)
		}
	}
	var err error
	o.Archive, err = archive.Open(lent, o.size)
	return o, err
}
