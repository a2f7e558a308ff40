package animkit

import (
	"context"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/text"
)

// Job is one conversion.
type Job struct {
	Selection
	Edit   Edit
	Output Output
	// KeepOthers keeps the clips that are not chosen, as they are, when a file
	// of several is written in its own format.
	KeepOthers bool
	// Progress, if set, is told how many of a folder's outputs are done. Calls do not overlap.
	Progress func(done, total int)
}

// Output says where and how to write.
type Output struct {
	// Path is a file, a member of an archive (with InPlace), or a folder: one
	// that exists, or a path that ends in a slash.
	Path string
	// Format is taken from the name of Path if it is empty. A folder then gets
	// one GLB for each model, and YAML for what glTF cannot hold.
	Format Format
	// Base is the game file being replaced. Its loop mode, flags, sound events,
	// other clips and compression carry over. For a member, it is that member.
	Base string
	// InPlace lets Path be one of the inputs, or a member of an archive. The
	// first original is kept with the suffix .bak.
	InPlace bool
	// Compression replaces that of the input or the base.
	Compression *compress.Method
	// Tolerance and QuarterRate are those of [fit.Options].
	Tolerance   float64
	QuarterRate bool
	// Interpolation is for glTF.
	Interpolation gltf.Interpolation
	// Repair mends what would break a BAEV in the game.
	Repair bool
	// BAEVVersion, if not zero, replaces the version of a BAEV.
	BAEVVersion baev.Version
}

// Result tells what a job did, also when some of it failed.
type Result struct {
	Written []Written
	// Problems are what was odd, dropped or approximated. Each starts with its file's path.
	Problems []anim.Problem
	// PassedOver counts the files in folders and archives that the job had no use for.
	PassedOver int
}

// Written is one file that a job made.
type Written struct {
	Path   string
	Format Format
	Size   int // in bytes
	Clips  int
	// Fits has an entry for each clip whose keys were made anew.
	Fits []Fit
}

// Fit tells how closely a new clip follows its source.
type Fit struct {
	Clip string
	// JointName is that of the report's joint, if the clip has a model.
	JointName string
	fit.Report
}

// Convert does a job. Every output is written whole or not at all. A bad input
// among many does not stop the rest: the error then joins one [*FileError] for
// each, and the result, which is never nil, tells what was done.
func (l *Library) Convert(ctx context.Context, job Job) (*Result, error) {
	s := l.newStage(ctx, job)
	return s.result(s.convert())
}

// Save writes a scene: whole as glTF, or its clips fitted to a game's format.
func (l *Library) Save(scene *anim.Scene, out Output) (*Result, error) {
	s := l.newStage(context.Background(), Job{Output: out})
	to, err := s.prepare(s.loadCompanions)
	switch {
	case err != nil:
	case to.isGLTF():
		err = s.writeGLTF(scene, out.Path, to)
	default:
		if s.target, err = s.content(to); err == nil {
			err = s.writeClips(scene.Clips, out.Path, out.Path, to, nil)
		}
	}
	return s.result(err)
}

// Write saves a file's native value, in its own format or a text form. Nothing
// is fitted: an unchanged value gives the same bytes.
func (l *Library) Write(f *File, out Output) (*Result, error) {
	s := l.newStage(context.Background(), Job{Output: out})
	own := *f
	if own.codec = f.Content.codec(); own.codec == nil || own.Value == nil {
		return s.result(usagef("the file has no content"))
	}
	s.files = []*File{&own}
	to, err := s.prepare(s.loadCompanions)
	if err == nil && to != f.Content && !to.isText() {
		err = usagef("%s is a %s file; to make it %s, use Convert or Save", f.Path, f.Content, to)
	}
	if err == nil {
		err = s.transcode(&own, out.Path, to)
	}
	return s.result(err)
}

func (s *stage) result(err error) (*Result, error) {
	return &Result{Written: s.written, Problems: s.problems, PassedOver: s.passedOver}, s.join(err)
}

func (s *stage) convert() error {
	out := s.job.Output
	if isFolder(out.Path) {
		return s.batch()
	}
	to, err := s.prepare(s.load)
	switch {
	case err != nil:
		return err
	case to == PNG:
		return usagef("textures go into a folder: end -o with a slash")
	case to.isGLTF():
		return s.export(out.Path, to)
	}
	return s.toGame(to)
}

// toGame writes the stage's files as one file of a game's format, or as its text.
func (s *stage) toGame(to Format) (err error) {
	out := s.job.Output
	if s.target, err = s.content(to); err != nil {
		return err
	}
	sources := s.sources()
	if len(sources) == 1 && s.base != nil && s.base.Path == sources[0].Path {
		s.base, s.job.KeepOthers = nil, true // the file replaces itself
	}
	if len(sources) == 1 && s.keeps(sources[0].Content) {
		return s.transcode(sources[0], out.Path, to)
	}
	s.textured = s.target.scene != nil
	scene, err := s.scene()
	if err != nil {
		return err
	}
	var own *File
	if len(sources) == 1 && sameKind(sources[0].codec, s.target) {
		own = sources[0]
	}
	return s.writeClips(scene.Clips, s.subject(), out.Path, to, own)
}

// prepare loads the job's files and settles the format of its one output.
func (s *stage) prepare(load func() error) (Format, error) {
	out := &s.job.Output
	if err := out.validate(); err != nil {
		return "", err
	}
	if archive := archiveOf(out.Path); archive != "" {
		if !out.InPlace {
			return "", usagef("%s is inside %s; add --in-place to change that archive", out.Path, archive)
		}
		if out.Base == "" {
			out.Base = out.Path
		}
	}
	if err := load(); err != nil {
		return "", err
	}
	return s.outputFormat()
}

func (out *Output) validate() error {
	switch {
	case out.Path == "":
		return usagef("no output is given; name one with -o")
	case out.Format != "" && out.Format.codec() == nil:
		var names []string
		for _, c := range codecs {
			if c.writer != nil || c.family == "" {
				names = append(names, string(c.format))
			}
		}
		return usagef("%q is not a format that can be written; use one of %s", out.Format, strings.Join(names, ", "))
	}
	return nil
}

func (s *stage) outputFormat() (Format, error) {
	out := s.job.Output
	suggested := named(out.Path)
	switch {
	case out.Format != "":
		return out.Format, nil
	case s.base != nil && out.Base == out.Path:
		return s.base.Format, nil
	case len(suggested) == 1 || len(suggested) > 1 && suggested[0].format.isText():
		return suggested[0].format, nil
	}
	for _, f := range s.witnesses() {
		for _, c := range suggested {
			if c.family == f.codec.family {
				return c.format, nil
			}
		}
	}
	if len(suggested) > 1 {
		return "", usagef("%s could be %s or %s; say which with --to", out.Path, suggested[0].format, suggested[1].format)
	}
	if sources := s.sources(); len(sources) == 1 && len(named(sources[0].Path)) == 0 && suffixOf(sources[0].Path) == suffixOf(out.Path) {
		return sources[0].Format, nil
	}
	return "", usagef("the name %s tells no format; use a suffix such as .glb, .yaml or .bck, give --to, or end it with a slash for a folder", out.Path)
}

// witnesses lists the files that can imply the output's family, the most telling first.
func (s *stage) witnesses() []*File {
	all := slices.Concat([]*File{s.base, s.model}, s.files)
	return slices.DeleteFunc(all, func(f *File) bool { return f == nil })
}

// sources lists the inputs that have clips, or all of them if none has.
func (s *stage) sources() []*File {
	if with := slices.DeleteFunc(slices.Clone(s.files), func(f *File) bool { return f.codec.clips == nil }); len(with) > 0 {
		return with
	}
	return s.files
}

// content returns the game format that an output is, or that its text holds.
func (s *stage) content(to Format) (*codec, error) {
	switch {
	case to == ASBJSON:
		return BAEV.codec(), nil
	case !to.isText():
		return to.codec(), nil
	}
	for _, f := range s.sources() {
		if !f.Content.isGLTF() {
			return f.codec, nil
		}
	}
	for _, f := range s.witnesses() {
		for _, c := range slices.Concat([]*codec{f.codec}, codecs) {
			if c.family == f.codec.family && text.HasForm(string(c.format)) {
				return c, nil
			}
		}
	}
	return nil, usagef("a text form holds a game's file, and nothing says which; give --model or --base, or convert to the game's format first")
}

// keeps reports whether a file of this content reaches the target with its own keys.
func (s *stage) keeps(content Format) bool {
	onto := s.model != nil && s.model.codec.family == redguardFamily
	return sameKind(content.codec(), s.target) && !s.job.Edit.moves() && !onto
}

// sameKind reports whether two formats have one native type, as 3DC and 3D do.
func sameKind(a, b *codec) bool {
	return a == b || a.family == redguardFamily && b.family == redguardFamily && a.writer != nil && b.writer != nil
}
