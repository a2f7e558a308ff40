package store

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
)

const dictionaryPack = "ZsDic.pack.zs"

// dictionaries finds zstd dictionaries and keeps those that it has read.
type dictionaries struct {
	given string

	mu     sync.Mutex
	byFile map[string]dictionaryFile
}

type dictionaryFile struct {
	stamp fs.FileInfo
	held  []*compress.Dictionary
	err   error
}

// missingDictionary adds what to do to a [compress.DictionaryError].
type missingDictionary struct {
	cause *compress.DictionaryError
	// detail says what was wrong with the files that were tried.
	detail string
}

func (m *missingDictionary) Unwrap() error { return m.cause }

func (m *missingDictionary) Error() string {
	return fmt.Sprintf("%v from the game's Pack/%s, %s: give that file, or the game's folder, with --dictionary", m.cause, dictionaryPack, m.detail)
}

// find returns the dictionary of an ID, from where the store was told to look
// or else from the game that a file lies in. The ID 0 needs none.
func (d *dictionaries) find(id uint32, near string) (*compress.Dictionary, error) {
	if id == 0 {
		return nil, nil
	}
	detail := ""
	for _, path := range d.candidates(near) {
		info, err := os.Stat(path)
		if err != nil && path != d.given || err == nil && !isFile(info) {
			continue
		}
		file := dictionaryFile{err: cause(err)}
		if err == nil {
			file = d.read(path, info)
		}
		if i := slices.IndexFunc(file.held, func(held *compress.Dictionary) bool { return held.ID() == id }); i >= 0 {
			return file.held[i], nil
		}
		if detail == "" && file.err != nil {
			detail = fmt.Sprintf("and %s cannot be used (%v)", path, file.err)
		} else if detail == "" {
			detail = fmt.Sprintf("and %s does not have it", path)
		}
	}
	if detail == "" && d.given != "" {
		detail = fmt.Sprintf("which is not in %s", d.given)
	} else if detail == "" {
		detail = "which is not in the folders above it"
	}
	return nil, &missingDictionary{&compress.DictionaryError{ID: id}, detail}
}

// candidates lists the files that may hold dictionaries, best first.
func (d *dictionaries) candidates(near string) []string {
	var paths []string
	if d.given != "" {
		paths = append(paths, d.given)
		for _, folder := range []string{"", "Pack", "romfs/Pack"} {
			paths = append(paths, filepath.Join(d.given, folder, dictionaryPack))
		}
		for _, name := range []string{"zs.zsdic", "bcett.byml.zsdic", "pack.zsdic"} {
			paths = append(paths, filepath.Join(d.given, name))
		}
	}
	path, err := filepath.Abs(near)
	if near == "" || err != nil {
		return paths
	}
	for folder := filepath.Dir(path); folder != path; path, folder = folder, filepath.Dir(folder) {
		paths = append(paths, filepath.Join(folder, "Pack", dictionaryPack), filepath.Join(folder, dictionaryPack))
	}
	return paths
}

func (d *dictionaries) read(path string, info fs.FileInfo) dictionaryFile {
	d.mu.Lock()
	defer d.mu.Unlock()
	file, ok := d.byFile[path]
	if !ok || !sameVersion(file.stamp, info) {
		file.stamp = info
		file.held, file.err = readDictionaries(path, info)
		if d.byFile == nil {
			d.byFile = map[string]dictionaryFile{}
		}
		d.byFile[path] = file
	}
	return file
}

// readDictionaries reads a bare dictionary or a pack of them.
func readDictionaries(path string, info fs.FileInfo) ([]*compress.Dictionary, error) {
	p, err := openDisk(path, info)
	if err != nil {
		return nil, cause(err)
	}
	defer p.close()
	data, err := p.stored(p.Size)
	if err == nil {
		data, err = compress.Decode(data)
	}
	if _, lacks := errors.AsType[*compress.DictionaryError](err); lacks {
		return nil, errNoDictionaries
	} else if err != nil {
		return nil, cause(err)
	}
	files := [][]byte{data}
	if pack, err := archive.Open(bytes.NewReader(data), int64(len(data))); err == nil {
		for _, m := range pack.Members() {
			if m.Size > 0 {
				files = append(files, data[m.Offset:][:m.Size])
			}
		}
	}
	var held []*compress.Dictionary
	for _, file := range files {
		if dictionary, err := compress.ParseDictionary(file); err == nil {
			held = append(held, dictionary)
		}
	}
	if len(held) == 0 {
		return nil, errNoDictionaries
	}
	return held, nil
}

var errNoDictionaries = errors.New("it holds no zstd dictionary")

// dictionaryFor returns the dictionary to write a file with, or nil for none.
func (s *Store) dictionaryFor(like *Blob, target string) (*compress.Dictionary, error) {
	if slices.Contains(like.Methods, compress.Zstd) {
		return s.dictionaries.find(like.Dictionary, like.Disk)
	}
	for _, near := range []string{target, like.Disk} {
		if dictionary, err := s.dictionaries.find(usualDictionary(target), near); err == nil {
			return dictionary, nil
		}
	}
	return nil, nil
}

// usualDictionary returns the ID that Tears of the Kingdom uses for a file's name.
func usualDictionary(path string) uint32 {
	switch name := plainName(path); {
	case name == "zsdic.pack" || strings.HasSuffix(name, ".rsizetable"):
		return 0
	case strings.HasSuffix(name, ".bcett.byml"):
		return 2
	case strings.HasSuffix(name, ".pack"):
		return 3
	}
	return 1
}

// plainName returns a file's name in lower case and without ".zs".
func plainName(path string) string {
	return strings.TrimSuffix(strings.ToLower(path[strings.LastIndexFunc(path, isSeparator)+1:]), ".zs")
}

func isPackName(path string) bool {
	name := plainName(path)
	return strings.HasSuffix(name, ".pack") || strings.HasSuffix(name, ".sarc")
}

// checkDictionary catches a dictionary of another game with the same ID. The
// frames have no checksum, so it gives garbage and no error.
func checkDictionary(b *Blob) error {
	if b.Dictionary == 0 || !isPackName(b.Path) && !strings.HasSuffix(plainName(b.Path), ".baev") {
		return nil
	}
	for _, magic := range []string{"SARC", "BFFH", "FRES", "ASB "} {
		if bytes.HasPrefix(b.Data, []byte(magic)) {
			return nil
		}
	}
	return fmt.Errorf("the file unpacks to neither a pack nor a BAEV: it is damaged, or zstd dictionary %d is another game's; "+
		"give this game's %s with --dictionary", b.Dictionary, dictionaryPack)
}
