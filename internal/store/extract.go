package store

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

const mostWarnings = 20

// Extract writes the members of an archive, or of a folder in one, into dir: as
// they are stored, under the paths that Members gives. With unpack, an archive
// among them becomes a folder of its name, so every file lies where its path
// through the archives says. Each file is written whole or not at all, and an
// archive past the limits is refused before the first.
func (s *Store) Extract(ctx context.Context, path, dir string, unpack bool) ([]anim.Problem, error) {
	p, err := s.resolve(path)
	if err != nil {
		return nil, err
	}
	defer p.close()
	c, folder, err := s.inside(p)
	if err != nil {
		return nil, err
	}
	// Places are named by their outputs from here on.
	each := func(visit func(*place, error) error) error {
		d := s.newDescent(p, visit)
		d.shallow = !unpack
		return d.members(c, folder, dir)
	}
	var problems problem.List
	err = each(func(at *place, openErr error) error {
		if info, err := os.Stat(at.Path); err == nil && os.SameFile(info, p.info) {
			return fmt.Errorf("member %q would be written over the archive itself: choose another folder", at.member.Path)
		}
		if openErr != nil {
			problems.Warnf("%s is written as it is stored, because it cannot be opened: %v", at.Path, openErr)
		}
		if at.member.StoredPath != "" {
			problems.Warnf("member %q is written as %s, because its own name is unsafe or taken", at.member.StoredPath, at.Path)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	if len(problems) > mostWarnings {
		more := len(problems) - mostWarnings
		problems = problems[:mostWarnings]
		problems.Warnf("%d more members have a changed name or cannot be opened", more)
	}
	buffer := make([]byte, 256<<10)
	err = each(func(at *place, _ error) error {
		return writeWith(at.Path, func(w io.Writer) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			n, err := io.CopyBuffer(w, io.NewSectionReader(cancellable{ctx, at.data}, 0, at.Size), buffer)
			if err == nil && n < at.Size {
				return errShrank
			}
			return err
		})
	})
	if err != nil {
		return problems, err
	}
	// An empty archive gives an empty folder.
	return problems, writeError(dir, os.MkdirAll(filepath.Clean(dir), 0o777))
}
