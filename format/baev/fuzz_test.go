package baev_test

import (
	"errors"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/baevbuild"
	"github.com/animkit/animkit/internal/text"
)

func seedFiles(f *testing.F) [][]byte {
	files := [][]byte{encode(f, baevbuild.Example())}
	for _, data := range oddFiles(f) {
		files = append(files, data)
	}
	for seed := range 4 {
		files = append(files, encode(f, newGenerator(seed).archive()))
	}
	return files
}

// exercise does all that can be done with a file that decodes.
func exercise(t *testing.T, data []byte) {
	a := comesBack(t, data)
	a.Check()
	clips := a.Clips()
	for _, clip := range clips {
		between(clip, 0, 100)
	}
	for _, base := range []*baev.Archive{nil, a} {
		if made, _, err := baev.NewArchive(clips, base); err == nil {
			_, _ = made.Encode() // a base may have one hash twice
		}
	}
	if source, _, err := a.EncodeCommunityJSON(); err == nil {
		sameBytes(t, "the community's JSON", community(t, fresh(fromCommunity(t, source, a))), community(t, fresh(a)))
	}
	a.Repair()
	for _, p := range decode(t, encode(t, a)).Check() {
		if p.Severe {
			t.Fatalf("after a repair: %v", p)
		}
	}
}

func FuzzDecodeArchive(f *testing.F) {
	for _, data := range seedFiles(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := baev.DecodeArchive(data); err == nil {
			exercise(t, data)
		} else if _, ok := errors.AsType[*anim.DataError](err); !ok {
			t.Fatalf("the error is a %T", err)
		}
	})
}

func FuzzText(f *testing.F) {
	f.Add([]byte(typed))
	for i, data := range seedFiles(f) {
		f.Add([]byte(marshal(f, decode(f, data), syntaxes[i%2])))
	}
	f.Fuzz(func(t *testing.T, source []byte) {
		doc, err := text.Read(source)
		if a, ok := doc.Value.(*baev.Archive); ok && err == nil {
			exercise(t, encode(t, a))
		}
	})
}

func FuzzCommunityJSON(f *testing.F) {
	for _, source := range []string{looseJSON, oldJSON, setListJSON, string(community(f, baevbuild.Example()))} {
		f.Add([]byte(source))
	}
	f.Fuzz(func(t *testing.T, source []byte) {
		baev.IsCommunityJSON(source)
		for _, base := range []*baev.Archive{nil, baevbuild.Example()} {
			if a, err := baev.DecodeCommunityJSON(source, base); err == nil {
				exercise(t, encode(t, a))
			}
		}
	})
}

func fuzzNames(t *testing.T, source []byte) {
	var names baev.Names
	if first, again := names.Add(source), names.Add(source); first > len(source) || again != 0 {
		t.Fatalf("%d bytes gave %d names, and then %d more", len(source), first, again)
	}
	data := encode(t, baevbuild.Example())
	a := decode(t, data)
	a.Name(&names)
	sameBytes(t, "with names", encode(t, unmarshal(t, marshal(t, a, text.JSON))), data)
}

func FuzzBFRES(f *testing.F) {
	f.Add(baevbuild.BFRES([]string{"walk", "wave"}, "jump"))
	f.Fuzz(fuzzNames)
}

func FuzzASB(f *testing.F) {
	f.Add(baevbuild.ASB(0x417, [][16]byte{guid}, "walk"))
	f.Add(baevbuild.ASB(0x499, [][16]byte{guid}, "walk"))
	f.Fuzz(fuzzNames)
}

func FuzzWordList(f *testing.F) {
	for _, data := range saved("walk\twave\njump") {
		f.Add(data)
	}
	f.Fuzz(fuzzNames)
}
