package gltf

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/lazy"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

// File is a glTF file with the buffers and images that it names.
type File struct {
	doc     document
	buffers [][]byte
	images  []resource // for the images that have a URI
}

var (
	assetField = lazy.Regexp(`^"asset"\s*:\s*\{`)
	firstField = lazy.Regexp(`^\{\s*"(accessors|bufferViews|extensionsUsed|extensionsRequired)"\s*:\s*\[`)
)

// Is reports whether data is a GLB, or JSON that looks like glTF.
func Is(data []byte) bool {
	if isGLB(data) {
		return true
	}
	if !bytes.HasPrefix(bytes.TrimSpace(text.Widen(data[:min(len(data), 256)])), []byte("{")) {
		return false
	}
	data = bytes.TrimSpace(text.Widen(data))
	for rest := data; ; rest = rest[1:] {
		at := bytes.Index(rest, []byte(`"asset"`))
		if at < 0 {
			return firstField().Match(data)
		}
		if rest = rest[at:]; assetField().Match(rest) {
			return true
		}
	}
}

// Decode reads a .glb or a .gltf. Buffers and images that lie in files of their
// own are read from folder, which may be nil, and from nowhere else. A missing
// image is no error: [File.Scene] warns of it. The result keeps data.
//
// A fault in the JSON is an [*anim.TextError], and one in the frame of a GLB an
// [*anim.DataError].
func Decode(data []byte, folder fs.FS) (*File, error) {
	if len(data) > limit.FileSize {
		return nil, &anim.DataError{Reason: fmt.Sprintf("the file is larger than the limit of %d MiB", limit.FileSize>>20)}
	}
	parts, err := openContainer(data)
	if err != nil {
		return nil, err
	}
	f := &File{}
	if err := f.doc.parse(parts); err != nil {
		return nil, err
	}
	if err := f.doc.supported(); err != nil {
		return nil, err
	}
	if err := f.load(parts.binary, folder); err != nil {
		return nil, err
	}
	return f, nil
}

// Check reads all of the file's meaning, and returns what is odd in it. If the
// file has none, because [File.Scene] fails, that is the one severe problem.
func (f *File) Check() []anim.Problem {
	_, problems, err := f.Scene(SceneOptions{})
	if err != nil {
		return []anim.Problem{{Severe: true, Message: err.Error()}}
	}
	return problems
}

// faultAt returns the error for one entry of a list, such as "nodes[3]".
func faultAt(list string, index int, format string, args ...any) error {
	return &anim.TextError{Field: fmt.Sprintf("%s[%d]", list, index), Reason: fmt.Sprintf(format, args...)}
}

// checkIndex fails for a reference past the end of a list.
func checkIndex[T any](list []T, index int, what string) error {
	if index < 0 || index >= len(list) {
		return fmt.Errorf("there is no %s %d; the file has %d", what, index, len(list))
	}
	return nil
}

// placed names the entry at which err came up, unless err already names one.
func placed(list string, index int, err error) error {
	if _, done := errors.AsType[*anim.TextError](err); done || err == nil {
		return err
	}
	return faultAt(list, index, "%v", err)
}

func (d *document) parse(parts container) error {
	// Some writers pad the chunk with zeros instead of spaces.
	source := parts.json
	if parts.glb {
		source = bytes.TrimRight(source, "\x00")
	}
	source, err := text.UTF8(source)
	if err != nil {
		return err
	}
	if err := measureJSON(source); err != nil {
		return err
	}
	err = json.Unmarshal(source, d)
	line := func(offset int64) int { return 1 + bytes.Count(source[:min(int(offset), len(source))], []byte("\n")) }
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return &anim.TextError{Line: line(wrong.Offset), Field: fmt.Sprintf("%.80s", strings.Map(printable, wrong.Field)), Reason: fmt.Sprintf("glTF does not allow a JSON %.40s here", wrong.Value)}
	} else if wrong, ok := errors.AsType[*json.SyntaxError](err); ok {
		return &anim.TextError{Line: line(wrong.Offset), Reason: "the JSON is damaged: " + wrong.Error()}
	} else if err != nil {
		return &anim.TextError{Reason: err.Error()}
	}
	return nil
}

func printable(r rune) rune {
	if r < ' ' || r > '~' {
		return '?'
	}
	return r
}

// isLightList reports whether the entries of a list within an object take little memory.
func isLightList(name []byte) bool {
	switch string(name) {
	case "channels", "samplers", "min", "max", "children", "joints", "weights", "matrix", "translation", "rotation", "scale":
		return true
	}
	return false
}

// measureJSON refuses text that would take far more memory than it has bytes.
func measureJSON(source []byte) error {
	// free is how many more entries each open list or object may have before they count as objects.
	var free [limit.TextDepth + 1]int
	var name []byte
	depth, objects, values := 0, 0, 0
	for at := 0; at < len(source); at++ {
		switch c := source[at]; c {
		case '"':
			start := at + 1
			for at++; at < len(source) && source[at] != '"'; at++ {
				if source[at] == '\\' {
					at++
				}
			}
			name = source[start:min(at, len(source))]
		case '}', ']':
			depth = max(depth-1, 0)
		case '{', '[':
			if depth++; depth == len(free) {
				return &anim.TextError{Reason: fmt.Sprintf("the JSON nests deeper than the limit of %d levels", limit.TextDepth)}
			}
			if free[depth] = 0; c == '{' {
				free[depth] = 32
			} else if depth > 2 && isLightList(name) {
				free[depth] = limit.JSONValues
			}
			fallthrough
		case ',':
			if values++; free[depth] == 0 {
				objects++
			} else {
				free[depth]--
			}
		}
	}
	switch {
	case objects > limit.GLTFObjects:
		return &anim.TextError{Reason: fmt.Sprintf("the file has %d nodes, accessors and other objects; the limit is %d", objects, limit.GLTFObjects)}
	case values > limit.JSONValues:
		return &anim.TextError{Reason: fmt.Sprintf("the JSON has %d values; the limit is %d", values, limit.JSONValues)}
	}
	return nil
}

// supported refuses other versions, and required extensions that change what
// the geometry or the motion means.
func (d *document) supported() error {
	refuse := func(field, format string, args ...any) error {
		return &anim.TextError{Field: field, Reason: fmt.Sprintf(format, args...)}
	}
	switch version := d.Asset.Version; {
	case version == "":
		return refuse("asset.version", "missing, so this is not a glTF 2.0 file")
	case version != "2" && !strings.HasPrefix(version, "2."):
		return refuse("asset.version", "this is glTF %.20q; export it again as glTF 2.0", version)
	}
	for _, name := range d.ExtensionsRequired {
		switch {
		case name == "KHR_draco_mesh_compression":
			return refuse("extensionsRequired", "the meshes are compressed with Draco; export again with Compression turned off (in Blender: Data > Compression)")
		case strings.HasSuffix(name, "_meshopt_compression"):
			return refuse("extensionsRequired", "the data is compressed with meshopt; export again without it (in Blender: turn off Use Gltfpack; with gltfpack: leave out -c)")
		case !harmlessExtension().MatchString(name):
			return refuse("extensionsRequired", "the file needs the extension %.60q, which animkit does not read; export again without it", name)
		}
	}
	return nil
}

// harmlessExtension matches what is read, or changes only how a surface looks.
var harmlessExtension = lazy.Regexp(`^(KHR_mesh_quantization|KHR_lights_punctual|KHR_materials_\w+|(KHR|EXT|MSFT)_texture_\w+)$`)
