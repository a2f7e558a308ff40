package gltf

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"strings"

	"github.com/animkit/animkit/internal/limit"
)

// resource is what a URI stands for, or why it could not be had.
type resource struct {
	data []byte
	err  error
}

// fetcher resolves URIs. It reads no file twice, and no more than one file's
// limit in all.
type fetcher struct {
	folder fs.FS
	read   map[string]resource
	left   int64
}

// load finds the bytes of all buffers and images.
func (f *File) load(chunk []byte, folder fs.FS) error {
	files := fetcher{folder, map[string]resource{}, limit.FileSize}
	f.buffers = make([][]byte, len(f.doc.Buffers))
	for i, b := range f.doc.Buffers {
		found := resource{data: chunk}
		if b.URI != "" {
			found = files.fetch(b.URI)
		} else if i > 0 || chunk == nil {
			found.data = nil // a fault only if something is read from it
		}
		if found.err != nil {
			return faultAt("buffers", i, "%v", found.err)
		}
		if b.ByteLength < 0 || found.data != nil && b.ByteLength > len(found.data) {
			return faultAt("buffers", i, "it should have %d bytes, but has %d: the file is cut off or damaged", b.ByteLength, len(found.data))
		}
		f.buffers[i] = found.data
	}
	f.images = make([]resource, len(f.doc.Images))
	for i, image := range f.doc.Images {
		if image.URI != "" {
			f.images[i] = files.fetch(image.URI)
		}
	}
	return nil
}

func (f *fetcher) fetch(uri string) resource {
	if len(uri) >= 5 && strings.EqualFold(uri[:5], "data:") {
		data, err := embedded(uri[5:])
		return resource{data, err}
	}
	// A bare percent sign is wrong in a URI, but writers leave it in.
	name, err := url.PathUnescape(uri)
	if err != nil {
		name = uri
	}
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if !fs.ValidPath(name) || strings.ContainsAny(name, ":\x00") {
		return resource{err: fmt.Errorf("%.100q is outside the file's folder, and is not read; export as .glb, which holds everything", uri)}
	}
	found, done := f.read[name]
	if !done {
		if found.data, err = f.file(name); errors.Is(err, fs.ErrNotExist) {
			found.err = fmt.Errorf("%.100q is missing; keep it beside the file, or export as .glb, which holds everything", name)
		} else if err != nil {
			if withPath, ok := errors.AsType[*fs.PathError](err); ok {
				err = withPath.Err
			}
			found.err = fmt.Errorf("%.100q cannot be read: %w", name, err)
		}
		f.read[name] = found
	}
	return found
}

func (f *fetcher) file(name string) ([]byte, error) {
	if f.folder == nil {
		return nil, fs.ErrNotExist
	}
	// Opening a pipe would wait for ever.
	info, err := fs.Stat(f.folder, name)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a plain file")
	case info.Size() > f.left:
		return nil, fmt.Errorf("with it, the outside files pass the limit of %d MiB", limit.FileSize>>20)
	}
	file, err := f.folder.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	f.left -= info.Size()
	data := make([]byte, info.Size())
	_, err = io.ReadFull(file, data)
	return data, err
}

// embedded decodes what follows "data:".
func embedded(uri string) ([]byte, error) {
	head, body, _ := strings.Cut(uri, ",")
	body, err := url.PathUnescape(body)
	if err != nil {
		return nil, errors.New("its data URI has a damaged percent escape")
	}
	if !strings.HasSuffix(strings.ToLower(head), ";base64") {
		return []byte(body), nil
	}
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(body, "=\r\n"))
	if err != nil {
		return nil, fmt.Errorf("its data URI is damaged: %w", err)
	}
	return data, nil
}
