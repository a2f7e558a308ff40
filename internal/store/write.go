package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"
)

const (
	backupSuffix = ".bak"
	draftPrefix  = ".animkit-"
)

// WriteFile writes a file whole or not at all, and makes the folders that it
// needs. An existing file keeps its permissions, and a link still leads to it.
// A failure leaves everything as it was.
func WriteFile(path string, data []byte) error {
	return writeWith(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func writeWith(path string, fill func(io.Writer) error) error {
	d, err := newDraft(path)
	if err != nil {
		return err
	}
	defer d.discard()
	if err := fill(d); err != nil {
		return err
	}
	return d.commit()
}

// Backup copies a file to path.bak, unless that is there already: it keeps the
// first original. A file that does not exist needs none.
func Backup(path string) error { return backup(context.Background(), path) }

func backup(ctx context.Context, path string) error {
	if info, err := os.Stat(path + backupSuffix); err == nil && !info.IsDir() {
		return nil
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !isFile(info) {
		return nil
	} else if err != nil {
		return systemError(path, err)
	}
	original, err := os.Open(path)
	if err != nil {
		return systemError(path, err)
	}
	defer original.Close()
	d, err := newDraft(path + backupSuffix)
	if err != nil {
		return err
	}
	defer d.discard()
	d.inherit(info)
	if _, err := io.Copy(d, io.NewSectionReader(cancellable{ctx, original}, 0, info.Size())); err != nil {
		return err
	}
	return d.commit()
}

// draft is a file being written under another name, beside its target.
type draft struct {
	path   string // as given
	target string // with links followed
	file   *os.File
	size   int64
	made   []string // the folders made for it, outermost first
	// precious is set where a loss of power must not leave an empty file. New
	// outputs can be made again, and waiting for each would take most of a batch's time.
	precious bool
	// direct is set for a device or a pipe, which cannot be swapped.
	direct bool
	done   bool
}

func newDraft(path string) (*draft, error) {
	d := &draft{path: path, target: path}
	info, err := os.Stat(path)
	switch exists := err == nil; {
	case exists && info.IsDir():
		err = errors.New("a folder has that name")
	case exists && !isFile(info):
		d.direct = true
		d.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	default:
		if d.target, err = followLinks(path); err == nil {
			err = d.create()
		}
		if err == nil && exists {
			d.inherit(info)
		}
	}
	if err != nil {
		d.discard()
		return nil, writeError(path, err)
	}
	return d, nil
}

// followLinks returns the file that a path leads to, whether it exists or not.
func followLinks(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil // it is no link
		}
		if !filepath.IsAbs(next) {
			next = filepath.Join(realPath(filepath.Dir(path)), next)
		}
		path = next
	}
	return "", errors.New("it is a link that leads in a circle")
}

func (d *draft) create() error {
	folder := filepath.Dir(d.target)
	var err error
	// Another draft that fails takes away the folders that it made, which this one may have counted on.
	for range 4 {
		name := filepath.Join(folder, fmt.Sprintf("%s%016x.tmp", draftPrefix, rand.Uint64()))
		if d.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if err = d.makeFolder(folder); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return fs.ErrNotExist
}

func (d *draft) makeFolder(folder string) error {
	err := os.Mkdir(folder, 0o777)
	if parent := filepath.Dir(folder); errors.Is(err, fs.ErrNotExist) && parent != folder {
		if err = d.makeFolder(parent); err == nil {
			err = os.Mkdir(folder, 0o777)
		}
	}
	if err == nil {
		d.made = append(d.made, folder)
	} else if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}

// inherit makes the draft stand in for a file that exists.
func (d *draft) inherit(info fs.FileInfo) {
	d.precious = true
	// Some file systems, such as that of a memory card, have no permissions.
	_ = d.file.Chmod(info.Mode().Perm())
}

func (d *draft) Write(data []byte) (int, error) {
	n, err := d.file.Write(data)
	d.size += int64(n)
	return n, writeError(d.path, err)
}

func (d *draft) commit() error {
	var err error
	if d.precious {
		if err = d.file.Sync(); errors.Is(err, errors.ErrUnsupported) {
			err = nil
		}
	}
	if err == nil {
		err = d.file.Close()
	}
	if err == nil && !d.direct {
		err = rename(d.file.Name(), d.target)
	}
	d.done = err == nil
	return writeError(d.path, err)
}

// rename waits a little on Windows, where a virus scanner or a viewer that has
// either file open for a moment makes it fail.
func rename(from, to string) error {
	err := os.Rename(from, to)
	for wait := 5 * time.Millisecond; err != nil && runtime.GOOS == "windows" && wait < time.Second/2; wait *= 2 {
		time.Sleep(wait)
		err = os.Rename(from, to)
	}
	return err
}

// discard takes away all traces of a draft that was not committed.
func (d *draft) discard() {
	if d.done {
		return
	}
	if d.file != nil {
		d.file.Close()
		if !d.direct {
			os.Remove(d.file.Name())
		}
	}
	for _, folder := range slices.Backward(d.made) {
		os.Remove(folder)
	}
}
