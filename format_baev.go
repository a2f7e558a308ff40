package animkit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/lazy"
	"github.com/animkit/animkit/internal/store"
)

func baevCodec() *codec {
	return &codec{
		format: BAEV, family: "baev", suffixes: []string{".baev"}, is: baev.IsArchive, decode: plain(baev.DecodeArchive),
		clips: func(l *Library, f *File) ([]*anim.Clip, error) {
			err := l.nameKeys(f)
			return f.Value.(*baev.Archive).Clips(), err
		},
		writer: &writer{fps: fixedFPS(baev.FPS), closed: true, many: true, build: buildBAEV, adjust: adjustBAEV},
	}
}

func buildBAEV(s *stage, clips []*anim.Clip, base Value, _ fit.Options) (Value, []fit.Report, error) {
	old, _ := base.(*baev.Archive)
	if old == nil && !slices.ContainsFunc(clips, func(c *anim.Clip) bool { return len(c.Events) > 0 }) {
		return nil, nil, fmt.Errorf("has no events to make a %s file from; editors keep them only if they export custom properties", BAEV)
	}
	if rename := s.job.Edit.Rename; rename != "" && old != nil && s.base == nil {
		old.Keys[s.chosen[0]].Name = rename
	}
	archive, problems, err := baev.NewArchive(clips, old)
	if err != nil {
		return nil, nil, err
	}
	s.note(s.subject(), problems)
	archive.Version = cmp.Or(s.job.Output.BAEVVersion, archive.Version)
	return archive, nil, nil
}

func adjustBAEV(s *stage, f *File, keep []int, base Value) error {
	archive := *f.Value.(*baev.Archive)
	archive.Keys = slices.Clone(archive.Keys)
	var chosen []baev.Key
	for _, i := range indexesOr(keep, len(archive.Keys)) {
		archive.Keys[i].Name = cmp.Or(s.job.Edit.Rename, archive.Keys[i].Name)
		chosen = append(chosen, archive.Keys[i])
	}
	if s.job.Edit.Loop != nil {
		s.problems.Warnf("%s: the format stores no loop mode", f.Path)
	}
	old, _ := base.(*baev.Archive)
	if old != nil {
		archive.Version = old.Version
	}
	archive.Version, f.Value = cmp.Or(s.job.Output.BAEVVersion, archive.Version), &archive
	if keep != nil && !s.job.KeepOthers {
		archive.Keys = chosen
		some, _, err := buildBAEV(s, archive.Clips(), cmp.Or(base, Value(&baev.Archive{Version: archive.Version})), fit.Options{})
		f.Value = some
		return err
	}
	if s.job.Output.Repair {
		archive.Repair()
	}
	return nil
}

func decodeCommunityJSON(f, base *File) (err error) {
	var old *baev.Archive
	if base != nil {
		old, _ = base.Value.(*baev.Archive)
	}
	f.Format, f.Content, f.codec = ASBJSON, BAEV, BAEV.codec()
	f.Value, err = baev.DecodeCommunityJSON(f.blob.Data, old)
	return err
}

func encodeCommunityJSON(f *File) ([]byte, []anim.Problem, error) {
	archive, ok := f.Value.(*baev.Archive)
	if !ok {
		return nil, nil, fmt.Errorf("is a %s file, but %s holds only the events of a BAEV", f.Content, ASBJSON)
	}
	return archive.EncodeCommunityJSON()
}

var hashPattern = lazy.Regexp(`^0x[0-9a-fA-F]{8}$`)

// hashName gives the name that a BAEV's clip has while its real name is unknown.
func hashName(name string) string {
	if hashPattern().MatchString(name) {
		return strings.ToLower(name)
	}
	return fmt.Sprintf("0x%08x", baev.Hash(name))
}

// nameKeys names a BAEV's keys from the options' files, from the BFRES and ASB
// that the game pairs it with, and from those beside it.
func (l *Library) nameKeys(f *File) error {
	archive := f.Value.(*baev.Archive)
	folder := folderOf(f.Path)
	owner, _, _ := strings.Cut(baseName(f.Path), ".")
	paths := slices.Clone(l.opts.Names)
	for _, name := range []string{"Model/" + owner + ".anim.bfres", "AS/" + owner + ".root.asb"} {
		for _, path := range []string{"../../" + name + ".zs", "../../" + name} {
			paths = append(paths, l.find(folder, elements(path)...))
		}
	}
	for i, path := range append(paths, folder) {
		if path == "" {
			continue
		}
		given := i < len(l.opts.Names)
		names, err := l.names.get(fmt.Sprint(given, path), func() (*baev.Names, error) { return l.readNames(path, given) })
		if err != nil && given {
			return err
		}
		if archive.Name(names) == len(archive.Keys) {
			break
		}
	}
	return nil
}

// readNames collects the names in a file or a folder. A folder that was given
// is searched at any depth, and any other only for the files that lie in it.
func (l *Library) readNames(path string, given bool) (*baev.Names, error) {
	names, all := &baev.Names{}, []found{namedFile(path)}
	if given {
		all = slices.Collect(l.walk(path))
	} else if files := l.list(path).files; len(files) > 0 {
		all = nil
		for _, entry := range files {
			all = append(all, found{Entry: entry})
		}
	}
	for _, at := range all {
		if suffix := suffixOf(trimZstd(at.Path)); !at.given && suffix != ".bfres" && suffix != ".asb" {
			continue
		}
		// Only a file that was named may be a word list.
		if blob, err := l.store.Read(at.Path); err == nil && (at.given || baev.IsNameSource(blob.Data)) {
			names.Add(blob.Data)
		} else if at.given {
			return names, inFile(at.Path, err)
		}
	}
	return names, nil
}

// attachEvents gives clips the events of the BAEV keys that have their names.
func (s *stage) attachEvents(takes, events []take) error {
	if len(events) == 0 {
		return nil
	}
	byHash, used := map[string][]*anim.Clip{}, false
	for _, e := range events {
		byHash[hashName(e.clip.Name)] = append(byHash[hashName(e.clip.Name)], e.clip)
	}
	for _, t := range takes {
		for _, e := range byHash[hashName(t.clip.Name)] {
			moved, err := eventsAt(e, t.clip.FPS)
			if err != nil {
				return inFile(t.file.Path, err)
			}
			t.clip.Events, used = append(t.clip.Events, moved...), true
		}
	}
	if !used {
		s.problems.Warnf("%s: none of its animations has the name of a clip, so its events are left out", events[0].file.Path)
	}
	return nil
}

// annotate serves the one job that leaves a glTF file as it is: attaching events to it.
func (s *stage) annotate(path string, to Format) (done bool, err error) {
	others := slices.DeleteFunc(slices.Clone(s.files), func(f *File) bool { return f.Content == BAEV })
	if len(others) != 1 || len(s.files) == 1 || others[0].Format != to || s.model != nil || s.job.Edit != (Edit{}) {
		return false, nil
	}
	character := others[0]
	animations, err := s.clipsOf(character)
	if err != nil {
		return true, err
	}
	names := map[string]string{}
	for _, clip := range animations {
		names[hashName(clip.Name)] = clip.Name
	}
	s.files = slices.DeleteFunc(s.files, func(f *File) bool { return f == character })
	s.guard = s.newGuard([]string{character.blob.Disk})
	scene, err := s.scene()
	if err != nil {
		return true, err
	}
	for _, clip := range scene.Clips {
		clip.Name = cmp.Or(names[hashName(clip.Name)], clip.Name)
	}
	data, problems, err := gltf.AttachEvents(character.blob.Data, scene.Clips)
	if err != nil {
		return true, inFile(character.Path, err)
	}
	s.note(character.Path, problems)
	return true, s.emit(Written{Path: path, Format: to, Clips: len(animations)}, data, nil)
}

// warnOfSize tells when a BAEV may have outgrown its entry in the game's size
// table. It is measured against the base or the source, or else the file at its path.
func (s *stage) warnOfSize(path string, like *File, size int) {
	before := 0
	if like.Format == BAEV && like.blob != nil {
		before = len(like.blob.Data)
	} else if old, err := s.store.Read(path); err == nil && baev.IsArchive(old.Data) {
		before = len(old.Data)
	}
	if warning, ok := store.SizeTableWarning(path, before, size); ok {
		s.note(path, []anim.Problem{warning})
	}
}
