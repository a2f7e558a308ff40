package animkit

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/store"
)

// export writes the stage's files as glTF.
func (s *stage) export(path string, to Format) error {
	if done, err := s.annotate(path, to); done {
		return err
	}
	scene, err := s.scene()
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(scene.Clips, func(c *anim.Clip) bool { return c.Motion != nil || len(c.Shapes) > 0 }) && len(scene.Models) == 0 {
		return fileErrorf(s.subject(), "holds no model and no motion for glTF; convert events to .yaml, or give the character's GLB as well to attach them")
	}
	return s.writeGLTF(scene, path, to)
}

func (s *stage) writeGLTF(scene *anim.Scene, path string, to Format) error {
	subject := s.subject()
	opts := gltf.EncodeOptions{JSON: to == GLTF, Scale: s.opts.Scale, Interpolation: s.job.Output.Interpolation}
	data, problems, err := gltf.Encode(scene, opts)
	if err != nil {
		return inFile(subject, err)
	}
	s.note(subject, problems)
	return s.emit(Written{Path: path, Format: to, Clips: len(scene.Clips)}, data, nil)
}

// transcode writes a file with its own keys, in its own format or a text form.
func (s *stage) transcode(f *File, path string, to Format) error {
	clips, err := s.clipsOf(f)
	if err != nil {
		return err
	}
	written := Written{Path: path, Format: to, Clips: len(clips)}
	if w := f.codec.writer; w != nil {
		names := make([]string, len(clips))
		for i, clip := range clips {
			names[i] = clip.Name
		}
		keep, err := pickClips(names, s.job.Clips)
		if keep != nil && !s.job.KeepOthers {
			written.Clips = len(keep)
		}
		if err == nil && s.job.Edit.Rename != "" && len(keep) != 1 && len(clips) > 1 {
			err = fmt.Errorf("--rename needs one clip, chosen with --clip; %s", listClips(names))
		}
		var base Value
		if err == nil {
			base, err = s.baseValue(f.codec)
		}
		if err == nil {
			err = w.adjust(s, f, keep, base)
		}
		if err != nil {
			return inFile(f.Path, err)
		}
	}
	s.note(f.Path, f.Value.Check())
	return s.writeValue(f, written)
}

// indexesOr returns some indexes, or all below count if there are none.
func indexesOr(some []int, count int) []int {
	if some != nil {
		return some
	}
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}

// baseValue returns the value of the base, which must be of the output's format.
func (s *stage) baseValue(target *codec) (Value, error) {
	switch {
	case s.model != nil && target.family == redguardFamily && s.model.codec.family == redguardFamily:
		return s.model.Value, nil
	case s.base == nil:
		return nil, nil
	case !sameKind(s.base.codec, target):
		return nil, fileErrorf(s.base.Path, "is a %s file, so it cannot be the base of a %s file", s.base.Content, target.format)
	}
	return s.base.Value, nil
}

// writeClips fits clips into one new file. Own is the input, if that is of the
// same format; it then stands in for a missing base.
func (s *stage) writeClips(clips []*anim.Clip, subject, path string, to Format, own *File) error {
	w := s.target.writer
	if w == nil {
		return usagef("animkit reads %s files, but cannot make new ones", s.target.format)
	}
	base, err := s.baseValue(s.target)
	if err != nil {
		return err
	}
	made := &File{Path: subject, Content: s.target.format, codec: s.target}
	if own != nil {
		made.Format, made.Compression, made.blob = own.Format, own.Compression, own.blob
		if base == nil && (!w.many || s.job.KeepOthers) {
			base = own.Value
		}
	}
	if clips, err = s.fitting(clips); err != nil {
		return inFile(subject, err)
	}
	out := s.job.Output
	opts := fit.Options{Tolerance: out.Tolerance, QuarterRate: out.QuarterRate, FPS: s.rate(clips[0], subject)}
	var reports []fit.Report
	if made.Value, reports, err = w.build(s, clips, base, opts); err != nil {
		return inFile(subject, err)
	}
	written := Written{Path: path, Format: to, Clips: len(clips)}
	for i, report := range reports {
		s.note(subject, report.Problems)
		f := Fit{Clip: clips[i].Name, Report: report}
		if m := clips[i].Model; m != nil && report.Joint >= 0 && report.Joint < len(m.Skeleton.Joints) {
			f.JointName = m.Skeleton.Joints[report.Joint].Name
		}
		written.Fits = append(written.Fits, f)
	}
	return s.writeValue(made, written)
}

// fitting checks that clips can go into one file of the target format.
func (s *stage) fitting(clips []*anim.Clip) ([]*anim.Clip, error) {
	w := s.target.writer
	if len(clips) == 0 && s.target.family == redguardFamily && len(s.cast.models) > 0 {
		return []*anim.Clip{{Name: "all", Model: s.cast.models[0], Frames: 1, FPS: w.fps(s.Library)}}, nil
	}
	names := make([]string, len(clips))
	for i, clip := range clips {
		names[i] = clip.Name
	}
	switch {
	case len(clips) == 0:
		return nil, fmt.Errorf("holds no clip to make a %s file from", s.target.format)
	case s.target.skeletal() && !slices.ContainsFunc(clips, func(c *anim.Clip) bool { return c.Motion != nil }):
		return nil, fmt.Errorf("moves no joints, so it cannot become a %s file", s.target.format)
	case len(clips) > 1 && s.target.family == redguardFamily && names[0] == "all" && len(s.job.Clips) == 0:
		return clips[:1], nil // the named clips of a 3DC only repeat its frames
	case len(clips) > 1 && (!w.many || s.job.Edit.Rename != ""):
		return nil, fmt.Errorf("pick one clip with --clip, or end -o with a slash for one file each; %s", listClips(names))
	}
	for _, clip := range clips {
		switch old := s.replaced(clip); {
		case s.target.family == redguardFamily && clip.Model == nil:
			return nil, fmt.Errorf("clip %q needs its model to become a %s file; name it with --model", clip.Name, s.target.format)
		case old != nil && !s.target.partial && old.NumJoints() != len(clip.NewPose()):
			return nil, fmt.Errorf("clip %q has %d joints, but the base %s has %d; name the game's model with --model",
				clip.Name, len(clip.NewPose()), s.base.Path, old.NumJoints())
		}
	}
	return clips, nil
}

// rate returns the frame rate to write a clip at.
func (s *stage) rate(clip *anim.Clip, subject string) float64 {
	usual := s.targetFPS()
	if s.opts.FPS > 0 || s.opts.Game != 0 || clip.FPS == usual || clip.Closed != s.target.writer.closed {
		return usual
	}
	// A glTF clip has another rate only if its extras say that it was exported at that.
	if slices.ContainsFunc(s.sources(), func(f *File) bool { return f.Content.isGLTF() }) &&
		slices.ContainsFunc(s.witnesses(), func(f *File) bool { return f.codec.family == s.target.family }) {
		s.problems.Warnf("%s: written at %v frames a second, as it was exported; --fps sets another rate", subject, clip.FPS)
		return clip.FPS
	}
	return usual
}

// targetFPS is the rate of the format being written, or 0 if that is not a game's.
func (s *stage) targetFPS() float64 {
	if s.opts.FPS > 0 || s.target == nil || s.target.writer == nil {
		return s.opts.FPS
	}
	return s.target.writer.fps(s.Library)
}

// writeValue encodes a native value with the compression that it should have.
func (s *stage) writeValue(f *File, written Written) error {
	like := f
	if s.base != nil {
		like = s.base
	}
	methods := s.compression(like.Compression, written)
	data, problems, err := f.encode(written.Format, methods)
	if err != nil {
		return inFile(f.Path, err)
	}
	s.note(f.Path, problems)
	if written.Format.isText() {
		return s.emit(written, data, nil)
	}
	if written.Format == BAEV && archiveOf(written.Path) == "" {
		s.warnOfSize(written.Path, like, len(data))
	}
	if s.base != nil && s.base.codec.skeletal() && !s.base.Format.isText() && len(data) > 2*len(s.base.blob.Data) && len(data) > 4096 {
		s.problems.Warnf("%s: has %d bytes, and the file that it replaces %d; games load clips into buffers of a fixed size, and a larger --tolerance makes it smaller",
			written.Path, len(data), len(s.base.blob.Data))
	}
	var blob *store.Blob
	if !like.Format.isText() {
		blob = like.blob
	}
	return s.emit(written, data, &packing{methods, blob})
}

func (s *stage) compression(own []compress.Method, written Written) []compress.Method {
	switch chosen := s.job.Output.Compression; {
	case chosen != nil && *chosen == compress.None:
		return nil
	case chosen != nil:
		return []compress.Method{*chosen}
	case written.Format.isText():
		return own
	case hasSuffixFold(written.Path, ".zs"):
		return []compress.Method{compress.Zstd}
	}
	return slices.DeleteFunc(slices.Clone(own), func(m compress.Method) bool { return m == compress.Zstd })
}
