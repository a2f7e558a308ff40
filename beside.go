package animkit

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/animkit/animkit/internal/store"
)

// listing is the content of one folder, on disk or in an archive.
type listing struct {
	files   []store.Entry
	folders []string
	// byName finds files and folders by their names in lower case.
	byName map[string]string
	// bySuffix finds files by their suffixes in lower case.
	bySuffix map[string][]string
}

// list returns a folder's content. One that cannot be read is empty, since
// looking beside a file is only an offer.
func (l *Library) list(folder string) *listing {
	list, _ := l.listing.get(folder, func() (*listing, error) {
		list := &listing{byName: map[string]string{}, bySuffix: map[string][]string{}}
		list.files, _ = l.store.List(folder)
		list.folders, _ = l.store.Folders(folder)
		slices.SortFunc(list.files, func(a, b store.Entry) int { return compareNames(baseName(a.Path), baseName(b.Path)) })
		for _, path := range list.folders {
			list.byName[strings.ToLower(baseName(path))] = path
		}
		for _, entry := range list.files {
			list.byName[strings.ToLower(baseName(entry.Path))] = entry.Path
			list.bySuffix[suffixOf(entry.Path)] = append(list.bySuffix[suffixOf(entry.Path)], entry.Path)
		}
		return list, nil
	})
	return list
}

// find follows names from a folder, in any letter case, and returns "" if one is not there.
func (l *Library) find(folder string, names ...string) string {
	for _, name := range names {
		if name == ".." {
			folder = filepath.Join(folder, name)
		} else if folder = l.list(folder).byName[strings.ToLower(name)]; folder == "" {
			break
		}
	}
	return folder
}

// modelFolders are the names under which games keep models apart from clips.
var modelFolders = []string{"bdl", "bdlm", "bdlc", "bdli", "bdll", "bmd", "bmdm", "bmdr", "bmde", "bmdv", "bmdc", "model", "models"}

// surroundings lists where to look for a file's companions, nearest first: its
// own folder; then the one above, and the usual folders for models in that.
func (l *Library) surroundings(path string) [][]string {
	folder := folderOf(path)
	above := filepath.Join(folder, "..")
	wider := []string{above}
	for _, name := range modelFolders {
		for _, parent := range []string{folder, above} {
			if sibling := l.find(parent, name); sibling != "" && sibling != folder {
				wider = append(wider, sibling)
			}
		}
	}
	return [][]string{{folder}, wider}
}

// modelsIn indexes the models that lie directly in a folder.
func (l *Library) modelsIn(folder string) *pairer {
	models, _ := l.models.get(folder, func() (*pairer, error) {
		files := l.list(folder).files
		profiles := make([][]*profile, len(files))
		_ = inParallel(context.Background(), len(files), func(i int) { // the context never ends
			// A file that is named like another of our formats is not worth reading.
			if as := named(files[i].Path); len(as) > 0 && as[0].skeletons == nil {
				return
			}
			if f, _ := l.openFound(found{Entry: files[i]}); f != nil {
				profiles[i] = l.modelProfiles(f)
			}
		})
		return newPairer(slices.Concat(profiles...)), nil
	})
	return models
}

func (l *Library) modelProfiles(f *File) []*profile {
	if f.codec.skeletons == nil {
		return nil
	}
	var profiles []*profile
	for i, skeleton := range f.codec.skeletons(l, f) {
		profiles = append(profiles, newProfile(f, i, skeleton.Rest))
	}
	return profiles
}

// matchesBeside ranks the models around a clip together with those known
// already. It looks no further once it has one beyond doubt.
func (l *Library) matchesBeside(clip *profile, known []*profile) []match {
	var matches []match
	for _, folders := range l.surroundings(clip.path) {
		for _, folder := range folders {
			for _, model := range l.modelsIn(folder).candidates(clip) {
				if !slices.ContainsFunc(known, model.same) {
					known = append(known, model)
				}
			}
		}
		if matches = clip.rank(known); len(matches) > 0 && !doubtful(matches) {
			break
		}
	}
	return matches
}

func (p *profile) same(other *profile) bool {
	return p.index == other.index && filepath.Clean(p.path) == filepath.Clean(other.path)
}
