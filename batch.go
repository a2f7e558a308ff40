package animkit

import (
	"bytes"
	"cmp"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/store"
)

// batch converts into a folder. It first reads every file for a summary, then
// plans all outputs and their names, and only then writes on all cores. So the
// result does not depend on the order of work, and memory holds no more than
// one character for each core.
func (s *stage) batch() error {
	out := s.job.Output
	if err := out.validate(); err != nil {
		return err
	}
	if out.Base != "" || s.job.Edit.Rename != "" {
		return usagef("--base and --rename are for one file, but %s is a folder", out.Path)
	}
	if file := archiveOf(filepath.Join(out.Path, "_")); file != "" {
		return fileErrorf(file, "is a file, so %s cannot be a folder", out.Path)
	}
	catalog, err := s.scan(s.ctx, s.job.Inputs, earlierOutput(s.job.Inputs, out.Path), s.job.Model == "" && !out.Format.isText())
	if err == nil {
		err = s.loadCompanions()
	}
	if err != nil {
		return err
	}
	disks := catalog.others
	for _, e := range catalog.Entries {
		disks = append(disks, e.Disk)
	}
	s.guard = s.newGuard(disks)
	s.guard.byStamp() // before any output can be taken for an input
	tasks, err := s.plan(catalog)
	if err != nil {
		return err
	}
	return s.run(tasks)
}

// earlierOutput picks the files in the output folder, where that lies within an input folder.
func earlierOutput(roots []string, folder string) func(found) bool {
	const separator = string(os.PathSeparator)
	working, _ := os.Getwd() // without it, relative paths still match each other
	absolute := func(path string) string {
		if !filepath.IsAbs(path) {
			path = filepath.Join(working, path)
		}
		return filepath.Clean(path) + separator
	}
	out, inside := absolute(folder), map[string]string{}
	for _, root := range roots {
		if rest, within := strings.CutPrefix(out, absolute(root)); within && rest != "" {
			inside[root] = filepath.Join(root, rest) + separator
		}
	}
	return func(at found) bool {
		below, ok := inside[at.root]
		return ok && strings.HasPrefix(filepath.Clean(at.Path), below)
	}
}

// task is one piece of a batch. It works on a stage of its own.
type task func(*stage) error

// child returns a stage for part of the same job.
func (s *stage) child() *stage {
	c := s.newStage(s.ctx, s.job)
	c.job.Clips, c.target, c.model, c.guard = nil, s.target, s.model, s.guard
	return c
}

// run does tasks on all cores, and takes over their results in the tasks' order.
func (s *stage) run(tasks []task) error {
	var mu sync.Mutex
	results, errs, done := make([]*Result, len(tasks)), make([][]error, len(tasks)), 0
	err := inParallel(s.ctx, len(tasks), func(i int) {
		c := s.child()
		c.job.Progress = nil
		var err error
		if results[i], err = c.result(tasks[i](c)); err != nil && s.ctx.Err() == nil {
			errs[i] = err.(interface{ Unwrap() []error }).Unwrap() //nolint:errorlint // stage.join made it
		}
		mu.Lock()
		defer mu.Unlock()
		if done++; s.job.Progress != nil {
			s.job.Progress(done, len(tasks))
		}
	})
	for i, result := range results {
		if result != nil {
			s.written, s.problems = append(s.written, result.Written...), append(s.problems, result.Problems...)
			s.failures, s.passedOver = append(s.failures, errs[i]...), s.passedOver+result.PassedOver
		}
	}
	return err
}

// reopen loads the files of a catalog's entries into the stage.
func (s *stage) reopen(entries ...*Entry) error {
	files, errs := make([]*File, len(entries)), make([]error, len(entries))
	if err := inParallel(s.ctx, len(entries), func(i int) {
		if files[i] = entries[i].file; files[i] == nil {
			files[i], errs[i] = s.Open(entries[i].Path)
		}
	}); err != nil {
		return err
	}
	s.job.Inputs = nil
	for i, f := range files {
		if errs[i] != nil {
			s.failures = append(s.failures, errs[i])
			continue
		}
		s.files, s.job.Inputs = append(s.files, f), append(s.job.Inputs, f.Path)
	}
	if len(s.files) == 0 {
		return errNothing
	}
	return nil
}

// writeEach fits every clip of the stage into a file of its own.
func (s *stage) writeEach(paths map[clipKey]string) error {
	s.textured = s.target.scene != nil
	takes, err := s.takes()
	if err != nil {
		return err
	}
	var tasks []task
	for _, t := range takes {
		path, planned := paths[clipKey{t.file.Path, t.index}]
		if !planned {
			continue
		}
		tasks = append(tasks, func(c *stage) error {
			clip, problems, err := c.finish(t)
			if c.problems = append(c.problems, problems...); err != nil {
				return err
			}
			var own *File
			if sameKind(t.file.codec, s.target) && !s.target.writer.many {
				own = t.file
			}
			c.files = s.files
			return c.writeClips([]*anim.Clip{clip}, t.file.Path, path, s.target.format, own)
		})
	}
	return s.run(tasks)
}

// writeImages saves every picture of the stage's models in a folder.
func (s *stage) writeImages(folder string) error {
	scene, err := s.scene()
	if err != nil {
		return err
	}
	names, seen := nameSet{}, map[*anim.Image]bool{}
	for _, model := range scene.Models {
		images := slices.Clone(model.Images)
		for _, mesh := range model.Meshes {
			for _, p := range mesh.Primitives {
				if p.Material != nil && p.Material.Texture != nil {
					images = append(images, p.Material.Texture.Image)
				}
			}
		}
		for _, image := range images {
			if image == nil || seen[image] {
				continue
			}
			seen[image] = true
			var data bytes.Buffer
			path := filepath.Join(folder, names.unique(store.SafeName(cmp.Or(image.Name, "image")), ".png"))
			if err := png.Encode(&data, image.Pixels); err != nil {
				return inFile(path, err)
			}
			if err := s.emit(Written{Path: path, Format: PNG}, data.Bytes(), nil); err != nil {
				return err
			}
		}
	}
	return nil
}
