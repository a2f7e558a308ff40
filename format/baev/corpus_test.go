package baev_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/store"
	"github.com/animkit/animkit/internal/text"
)

const original = "plain/Enemy_Bokoblin_Animation.anim.baev"

// gameFile returns a file of the corpus with its compression off.
func gameFile(t testing.TB, name string) []byte {
	t.Helper()
	files := store.New(corpus.Path(t, "baev/files/totk/Pack/ZsDic.pack.zs"))
	defer files.Close()
	blob, err := files.Read(corpus.Path(t, "baev/files/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return blob.Data
}

func severe(p anim.Problem) bool { return p.Severe }

func TestCorpusComesBack(t *testing.T) {
	for _, path := range corpus.Files(t, "baev/files") {
		if !strings.Contains(path, ".baev") {
			continue
		}
		name := strings.TrimPrefix(path, "baev/files/")
		t.Run(name, func(t *testing.T) {
			data := gameFile(t, name)
			a := comesBack(t, data)
			_, layout, _ := strings.Cut(marshal(t, a, text.YAML), "\nlayout:")
			if canonical := bytes.Equal(encode(t, fresh(a)), data); canonical != (layout == "") || len(layout) > 800 {
				t.Errorf("the layout record is %q", layout)
			}
			if !slices.ContainsFunc(a.Check(), severe) {
				based, _ := fromClips(t, a, a.Clips()...)
				sameBytes(t, "through clips", encode(t, based), data)
			}
			alone, _ := fromClips(t, nil, a.Clips()...)
			sameBytes(t, "through clips alone", encode(t, spelt(t, alone)), encode(t, spelt(t, a)))
			a.Repair()
			for _, p := range decode(t, encode(t, a)).Check() {
				if !strings.Contains(p.Message, "unknown type") {
					t.Errorf("after a repair: %v", p)
				}
			}
		})
	}
}

func TestCorpusOriginal(t *testing.T) {
	data := gameFile(t, original)
	a := decode(t, data)
	wantProblems(t, a.Check())
	sameBytes(t, "from the values alone", encode(t, fresh(a)), data)

	wide := decode(t, gameFile(t, "peer/bokoblin.2024-11.baev"))
	sameBytes(t, "the events at stride 16", community(t, wide), community(t, a))

	var names baev.Names
	names.Add([]byte("Angry"))
	a.Name(&names)
	typed := unmarshal(t, "{\"format\": \"baev\", \"version\": 1, \"animations\": [{\"name\": \"Angry\", \"events\": []}]}")
	if got, want := typed.Sets[0].Source, a.Sets[a.Find("Angry").Sets[0]].Source; got != want {
		t.Errorf("a new set has the source %#x, the game's %#x", got, want)
	}
}

func TestCorpusCounts(t *testing.T) {
	type counts struct {
		File, Version                             string
		Size, Keys, Sets, Events, Triggers, Holds int
	}
	for _, want := range corpus.JSON[[]counts](t, "baev/counts.json") {
		data := gameFile(t, want.File)
		a := decode(t, data)
		got := counts{File: want.File, Version: a.Version.String(), Size: len(data), Keys: len(a.Keys), Sets: len(a.Sets)}
		for _, set := range a.Sets {
			for _, e := range set.Events {
				got.Events, got.Triggers, got.Holds = got.Events+1, got.Triggers+len(e.Triggers), got.Holds+len(e.Holds)
			}
		}
		if got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestCorpusVerdicts(t *testing.T) {
	for _, row := range corpus.Rows(t, "baev/verdicts.tsv") {
		if problems := decode(t, gameFile(t, row[0])).Check(); slices.ContainsFunc(problems, severe) != (row[1] == "1") {
			t.Errorf("%s: %v", row[0], problems)
		}
	}
	wantProblems(t, decode(t, gameFile(t, "peer/loose.2026.baev")).Check(), "not sorted")
	wantProblems(t, decode(t, gameFile(t, "peer/twins.2026.baev")).Check(), "no animation uses", "more than once")
	wantProblems(t, decode(t, gameFile(t, "composed/appended.baev")).Check(), "string pool", "no record", "more than once")
}

func TestCorpusCommunityJSON(t *testing.T) {
	for _, c := range corpus.JSON[[]struct{ File, JSON string }](t, "baev/events.json") {
		data, want := gameFile(t, c.File), corpus.Read(t, "baev/"+c.JSON)
		a := decode(t, data)
		sameBytes(t, c.File, community(t, a), want)
		if slices.ContainsFunc(a.Check(), severe) {
			data = encode(t, fresh(a))
		}
		sameBytes(t, c.File+" with its base", encode(t, fromCommunity(t, want, a)), data)
	}
}

func TestCorpusWritten(t *testing.T) {
	for _, row := range corpus.Rows(t, "baev/written.tsv") {
		ours, theirs := fromCommunity(t, corpus.Read(t, "baev/"+row[0]), nil), decode(t, gameFile(t, row[1]))
		wantProblems(t, ours.Check())
		sameBytes(t, row[1], community(t, ours), community(t, fresh(theirs)))
		sameBytes(t, row[1]+" with IDs", encode(t, spelt(t, ours)), encode(t, spelt(t, theirs)))
	}
}

func TestCorpusInputs(t *testing.T) {
	refused := map[string]string{"baev/inputs/unknown-event.json": `"NotInTheTable"`, "baev/inputs/set-list.json": "bare list"}
	for _, name := range corpus.Files(t, "baev/inputs") {
		data := corpus.Read(t, name)
		if _, err := baev.DecodeCommunityJSON(data, nil); refused[name] != "" {
			wantError(t, err, refused[name])
		} else if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if !baev.IsCommunityJSON(data) {
			t.Errorf("%s is not recognised", name)
		}
	}
	old := fromCommunity(t, corpus.Read(t, "baev/inputs/old-form.json"), nil)
	sameBytes(t, "the old form", encode(t, spelt(t, old)), encode(t, spelt(t, decode(t, gameFile(t, "peer/real-sets.2026.baev")))))
}

func TestCorpusNames(t *testing.T) {
	const asNode = "peer/AnimationEvent/AsNode/Sample.root.baev"
	known := map[string]string{}
	for _, row := range corpus.Rows(t, "baev/names.tsv") {
		known[row[0]] = row[1]
	}
	graph := gameFile(t, "peer/AS/Sample.root.asb")
	bfres := gameFile(t, "totk/Model/Enemy_Bokoblin_Animation.anim.bfres.zs")
	for _, c := range []struct {
		file   string
		source []byte
	}{
		{original, bfres}, {original, withWords(bfres, 8, 0x90000)}, {original, corpus.Read(t, "baev/names.tsv")},
		{asNode, graph}, {asNode, withWords(graph, 4, 0x499)},
	} {
		var names baev.Names
		names.Add(c.source)
		a := decode(t, gameFile(t, c.file))
		a.Name(&names)
		for _, key := range a.Keys {
			if hash := (baev.Key{Hash: key.Hash}).String(); key.Name == "" || key.Name != known[hash] {
				t.Errorf("%.12q names %s %q, not %q", c.source, hash, key.Name, known[hash])
			}
		}
	}
}

func TestCorpusASBOfAnotherGame(t *testing.T) {
	files := store.New("")
	defer files.Close()
	found := 0
	for entry, err := range files.Walk(corpus.Path(t, "baev/files/wonder/Pack/Actor/RetryPoint.pack.zs")) {
		if blob, _ := files.Read(entry.Path); err == nil && baev.IsNameSource(blob.Data) {
			found += new(baev.Names).Add(blob.Data)
		}
	}
	if found == 0 || found > 100 {
		t.Errorf("found %d names", found)
	}
}
