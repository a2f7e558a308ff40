package animkit

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
)

// Format names a kind of file, as the command line's --to does.
type Format string

// The formats of files that animkit reads or writes. Archives are folders to
// this package; see [Library.Members].
const (
	BCK              Format = "bck"
	J3DBCA           Format = "j3d-bca"
	J3DBMD           Format = "j3d-bmd" // BDL too
	NSBCA            Format = "nsbca"
	NSBMD            Format = "nsbmd"
	NSBTX            Format = "nsbtx"
	SM64DSBCA        Format = "sm64ds-bca"
	SM64DSBMD        Format = "sm64ds-bmd"
	Redguard3DC      Format = "3dc"
	Redguard3D       Format = "3d"
	RedguardLevel    Format = "rgm"
	RedguardPalette  Format = "col"
	RedguardTextures Format = "texbsi" // TEXTURE files too
	BAEV             Format = "baev"
	ASBJSON          Format = "asb-json" // the community's JSON for BAEV
	JSON             Format = "json"
	YAML             Format = "yaml"
	GLB              Format = "glb"
	GLTF             Format = "gltf"
	PNG              Format = "png" // only written: the textures of a model
)

// codec is one row of the table of formats. A function is nil where the format
// has no such part.
type codec struct {
	format Format
	// family is shared by the clips and the models of one game library.
	family string
	// suffixes are the usual ends of a file's name; new files get the first.
	suffixes []string
	is       func(data []byte) bool
	decode   func(f *File) (Value, error)
	// clips lists what the file holds, cheaply. Those of a format without
	// scene are whole, and only lack their model.
	clips func(l *Library, f *File) ([]*anim.Clip, error)
	// skeletons marks a model that clips of the family are paired with.
	skeletons func(l *Library, f *File) []anim.Skeleton
	// scene gives the file's models, and the clips that belong to them.
	scene func(s *stage, f *File) (*anim.Scene, error)
	// partial is set if a clip may drive fewer joints than its model has.
	partial bool
	writer  *writer
}

// writer makes and changes files of one format.
type writer struct {
	fps func(l *Library) float64
	// closed is set if clips have a pose at the end of a loop.
	closed bool
	// many is set if a file holds more than one clip.
	many bool
	// build fits clips into a new value, which replaces base if that is not nil.
	build func(s *stage, clips []*anim.Clip, base Value, opts fit.Options) (Value, []fit.Report, error)
	// adjust makes in a file those changes of a job that need no fitting.
	// keep lists the chosen clips, and is nil for all.
	adjust func(s *stage, f *File, keep []int, base Value) error
}

// codecs is the table of formats, in the order in which a file is tried. Those
// without a magic number come last.
var codecs []*codec

// The table's functions lead back to the table, so it cannot be a plain initialiser.
func init() {
	codecs = []*codec{
		bckCodec(), j3dBCACodec(), j3dBMDCodec(),
		nsbcaCodec(), nsbmdCodec(), nsbtxCodec(),
		redguardCodec(Redguard3DC, ".3DC"), redguardCodec(Redguard3D, ".3D"), levelCodec(), paletteCodec(),
		baevCodec(),
		gltfCodec(GLB), gltfCodec(GLTF),
		{format: JSON, suffixes: []string{".json"}},
		{format: YAML, suffixes: []string{".yaml", ".yml"}},
		{format: ASBJSON, suffixes: []string{".json"}},
		{format: PNG, suffixes: []string{".png"}},
		sm64dsBCACodec(), sm64dsBMDCodec(), textureBankCodec(),
	}
}

// Formats lists every format.
func Formats() []Format {
	all := make([]Format, len(codecs))
	for i, c := range codecs {
		all[i] = c.format
	}
	return all
}

func (f Format) codec() *codec {
	if i := slices.IndexFunc(codecs, func(c *codec) bool { return c.format == f }); i >= 0 {
		return codecs[i]
	}
	return nil
}

func (f Format) isGLTF() bool { return f == GLB || f == GLTF }
func (f Format) isText() bool { return f == JSON || f == YAML || f == ASBJSON }

// skeletal reports whether the format holds joint clips and no model.
func (c *codec) skeletal() bool { return c.clips != nil && c.scene == nil && c.format != BAEV }

// named lists the formats that a file's name suggests.
func named(path string) []*codec {
	suffix := filepath.Ext(trimZstd(path))
	var found []*codec
	for _, c := range codecs {
		if slices.ContainsFunc(c.suffixes, func(s string) bool { return strings.EqualFold(s, suffix) }) {
			found = append(found, c)
		}
	}
	return found
}

// plain adapts a format package's decoder to the table.
func plain[T Value](decode func([]byte) (T, error)) func(*File) (Value, error) {
	return func(f *File) (Value, error) { return decode(f.blob.Data) }
}

// oneClip adapts the writer of a format that holds a single clip to the table.
func oneClip[T Value](build func(*anim.Clip, T, fit.Options) (T, fit.Report, error)) func(*stage, []*anim.Clip, Value, fit.Options) (Value, []fit.Report, error) {
	return func(_ *stage, clips []*anim.Clip, base Value, opts fit.Options) (Value, []fit.Report, error) {
		old, _ := base.(T)
		value, report, err := build(clips[0], old, opts)
		return value, []fit.Report{report}, err
	}
}

func fixedFPS(fps float64) func(*Library) float64 { return func(*Library) float64 { return fps } }
