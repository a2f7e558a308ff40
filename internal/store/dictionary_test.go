package store_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/store"
)

const events = "BFFH The generated dictionary that is called for here"

// romfs returns a game's folder with dictionaries, and a store that was not told of them.
func romfs(t testing.TB) (string, *store.Store) {
	t.Helper()
	dir := filepath.Join(folder(t, packed("romfs/Pack/ZsDic.pack.zs", build.DictionaryPack())), "romfs")
	s := store.New("")
	for path, data := range map[string][]byte{
		"AnimationEvent/Animation/a.anim.baev.zs": []byte(events),
		"Pack/Actor/a.pack.zs":                    build.SARC(file("AnimationEvent/b.baev", events), file("other", "other")),
		"Banc/a.bcett.byml.zs":                    []byte("YB"),
	} {
		stored, err := s.Pack(data, []compress.Method{compress.Zstd}, nil, filepath.Join(dir, path))
		must(t, err)
		must(t, store.WriteFile(filepath.Join(dir, path), stored))
	}
	return dir, s
}

func TestDictionariesAreFoundAboveTheFile(t *testing.T) {
	dir, s := romfs(t)
	for path, id := range map[string]uint32{
		"AnimationEvent/Animation/a.anim.baev.zs": 1, "Banc/a.bcett.byml.zs": 2, "Pack/Actor/a.pack.zs": 3, "Pack/ZsDic.pack.zs": 0,
	} {
		equal(t, read(t, s, dir, path).Dictionary, id)
	}
	t.Chdir(filepath.Join(dir, "Pack", "Actor"))
	equal(t, string(read(t, s, "a.pack.zs/AnimationEvent/b.baev").Data), events)
}

func TestDictionariesCanBeGiven(t *testing.T) {
	game, s := romfs(t)
	mod := folder(t, packed("a.baev.zs", read(t, s, game, "AnimationEvent/Animation/a.anim.baev.zs").Stored))
	loose := folder(t, packed("zs.zsdic", read(t, s, game, "Pack/ZsDic.pack.zs/zs.zsdic").Data), file("notes.txt", "notes"))
	for _, given := range []string{game, game + "/..", game + "/Pack", game + "/Pack/ZsDic.pack.zs", loose, loose + "/zs.zsdic"} {
		equal(t, string(read(t, store.New(given), mod, "a.baev.zs").Data), events)
	}
	for given, reason := range map[string]string{
		"": "not in the folders above", mod: "not in " + mod, loose + "/notes.txt": "holds no zstd dictionary", loose + "/typo": "typo cannot be used",
	} {
		_, err := store.New(given).Read(filepath.Join(mod, "a.baev.zs"))
		wantError(t, err, "dictionary 1", "Pack/ZsDic.pack.zs", "--dictionary", reason)
		if _, ok := errors.AsType[*compress.DictionaryError](err); !ok {
			t.Errorf("%v is no DictionaryError", err)
		}
	}
}

func TestDictionaryGoesByTheFrameAndNotTheName(t *testing.T) {
	game, s := romfs(t)
	pack := read(t, s, game, "Pack/Actor/a.pack.zs")
	mod := folder(t, packed("renamed.baev.zs", pack.Stored), packed("a.pack.zs", pack.Stored), packed("free.baev.zs", []byte(events), compress.Zstd))
	got, err := walk(s, mod, "")
	equal(t, got, []string{"a.pack.zs!", "free.baev.zs", "renamed.baev.zs"})
	wantError(t, err, "dictionary 3")
	_, err = s.Members(filepath.Join(mod, "renamed.baev.zs"))
	wantError(t, err, "dictionary 3")

	told := store.New(game)
	kind, err := told.Kind(filepath.Join(mod, "renamed.baev.zs"))
	must(t, err)
	equal(t, kind, "sarc")
	for name, id := range map[string]uint32{"renamed.baev.zs": 3, "free.baev.zs": 0} {
		like := read(t, told, mod, name)
		stored, err := told.Pack([]byte("changed"), like.Methods, like, "out.baev.zs")
		must(t, err)
		equal(t, compress.DictionaryID(stored), id)
	}
	stored, err := s.Pack([]byte("new"), []compress.Method{compress.Zstd}, nil, filepath.Join(mod, "new.baev.zs"))
	must(t, err)
	equal(t, compress.DictionaryID(stored), 0)
}

func TestAnotherGamesDictionaryIsNoticed(t *testing.T) {
	ours := build.Dictionary(1, events)
	d, err := compress.ParseDictionary(ours)
	must(t, err)
	stored, err := compress.Encode([]byte(events), compress.Zstd, d)
	must(t, err)
	theirs := strings.Replace(string(ours), events, strings.ToLower(events), 1)
	dir := folder(t, packed("a.baev.zs", stored), file("zs.zsdic", theirs))
	_, err = store.New(dir).Read(filepath.Join(dir, "a.baev.zs"))
	wantError(t, err, "another game's")
}

func TestGrownMemberWarnsOfBothEntriesAndKeepsTheDictionary(t *testing.T) {
	dir, s := romfs(t)
	member := filepath.Join(dir, "Pack/Actor/a.pack.zs/AnimationEvent/b.baev")
	problems, err := s.Replace(t.Context(), member, []byte(events+strings.Repeat("x", 100)), "")
	must(t, err)
	if len(problems) != 2 || !strings.HasPrefix(problems[0].Message, "AnimationEvent/b.baev has grown") ||
		!strings.HasPrefix(problems[1].Message, "Pack/Actor/a.pack has grown") {
		t.Errorf("got %q", problems)
	}
	equal(t, read(t, s, dir, "Pack/Actor/a.pack.zs").Dictionary, 3)
	problems, err = s.Replace(t.Context(), member, []byte(events), "")
	must(t, err)
	equal(t, problems, nil)
}

func TestSizeTableWarning(t *testing.T) {
	for _, c := range []struct {
		path          string
		before, after int
		name, value   string
	}{
		{"mod/AnimationEvent/Animation/a.anim.baev.zs", 0, 59_321, "AnimationEvent/Animation/a.anim.baev is new", "at least 59616,"},
		{"romfs/Other/a.pack.zs", 47_540, 110_256, "Other/a.pack has grown", "at least 110656 (it was 47936)"},
		{"a.BAEV", 32, 33, "a.BAEV has grown", "at least 352"},
		{"a.baev", 33, 64, "", ""},
		{"a.bck", 0, 64, "", ""},
	} {
		warning, ok := store.SizeTableWarning(c.path, c.before, c.after)
		if ok != (c.name != "") || !strings.HasPrefix(warning.Message, c.name) || !strings.Contains(warning.Message, c.value) {
			t.Errorf("%s: got %q", c.path, warning)
		}
	}
}
