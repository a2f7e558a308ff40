package animkit

import (
	"context"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
	"github.com/animkit/animkit/internal/store"
)

// Member is one file of an archive.
type Member struct {
	Path string // within the archive, with forward slashes
	Size int64  // as stored
}

// Members lists the files of an archive, a ROM or a disc, in its own order.
// The path may lead through other archives.
func (l *Library) Members(archive string) ([]Member, error) {
	stored, err := l.store.Members(archive)
	members := make([]Member, len(stored))
	for i, m := range stored {
		members[i] = Member{m.Path, m.Size}
	}
	return members, inFile(archive, err)
}

// Extract writes the members of an archive into a folder, as they are stored.
// With unpack, each archive among them becomes a folder.
func (l *Library) Extract(ctx context.Context, archive, folder string, unpack bool) ([]anim.Problem, error) {
	problems, err := l.store.Extract(ctx, archive, folder, unpack)
	return about(archive, problems), inFile(archive, err)
}

// Replace puts a file in the place of an archive's member, through any layers
// of archives and compression, and keeps all else. The changed archive is
// written to output. If that is empty it is changed in place, and the first
// original is kept with the suffix .bak. A failure leaves every file as it was.
func (l *Library) Replace(ctx context.Context, member, file, output string) ([]anim.Problem, error) {
	archive := archiveOf(member)
	if archive == "" {
		return nil, fileErrorf(member, "is not a member of an archive; give a path such as Link.arc/bcks/walk.bck")
	}
	blob, err := l.store.Read(file)
	if err != nil {
		return nil, inFile(file, err)
	}
	if l.newStage(ctx, Job{}).newGuard([]string{archive, blob.Disk}).isInput(output) {
		return nil, fileErrorf(output, "is one of the inputs; choose another output, or use --in-place to change the archive")
	}
	doubts, err := l.misfit(member, file, blob)
	if err != nil {
		return nil, err
	}
	problems, err := l.store.Replace(ctx, member, blob.Stored, output)
	return about(member, append(doubts, problems...)), inFile(member, err)
}

// misfit looks for signs that a file cannot stand in for a member. Putting a
// text form or glTF in the place of a game's file is surely a mistake.
func (l *Library) misfit(member, file string, blob *store.Blob) ([]anim.Problem, error) {
	var doubts problem.List
	old, _ := l.Open(member)
	next, _ := l.decode(namedFile(file), blob)
	switch {
	case old == nil || next == nil: // any bytes may replace any others
	case old.Format != next.Format && (next.Format.isText() || next.Format.isGLTF()):
		return nil, fileErrorf(file, "is a %s file, which the game cannot read; use: animkit convert %s -o %s --in-place", next.Format, file, member)
	case !sameKind(old.codec, next.codec):
		doubts.Warnf("was a %s file, and is now a %s file", old.Format, next.Format)
	case old.codec.skeletal():
		before, _ := l.clipsOf(old)
		after, _ := l.clipsOf(next)
		if len(before) > 0 && len(after) > 0 && before[0].NumJoints() != after[0].NumJoints() {
			doubts.Warnf("had %d joints, and now has %d", before[0].NumJoints(), after[0].NumJoints())
		}
	}
	return doubts, nil
}
