package store_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/store"
)

func TestEveryRealFileCanBeRead(t *testing.T) {
	s := store.New(corpus.Path(t, "baev/files/totk"))
	for _, family := range []string{"j3d", "nitro", "sm64ds", "redguard", "baev"} {
		for entry, err := range s.Walk(corpus.Path(t, family+"/files")) {
			if err == nil {
				_, err = s.Read(entry.Path)
			}
			// This is a disc's header without the disc.
			if (err != nil) != (filepath.Base(entry.Path) == "boot.bin") {
				t.Errorf("%s: %v", entry.Path, err)
			}
		}
	}
}

func TestRealArchivesSurviveAReplacement(t *testing.T) {
	s := store.New(corpus.Path(t, "baev/files/totk"))
	for _, name := range []string{
		"j3d/files/archives/Mogu.arc", "j3d/files/archives/params.szs", "j3d/files/composed/yay0.szp",
		"nitro/files/archives/hgss_a_2_4_4.narc", "nitro/files/archives/Race.carc", "nitro/files/composed/files_only.nds",
		"baev/files/totk/Pack/Bootup.Nin_NX_NVN.pack.zs", "baev/files/totk/Pack/Actor/FldObj_OblivionValleyWall_C_03.pack.zs",
		"baev/files/composed/with-baev.pack.zs",
	} {
		path, out := corpus.Path(t, name), filepath.Join(t.TempDir(), filepath.Base(name))
		var member string
		for entry, err := range s.Walk(path) {
			must(t, err)
			member = entry.Path
		}
		old := read(t, s, member)
		_, err := s.Replace(t.Context(), member, old.Data, out)
		must(t, err)
		same, err := os.ReadFile(out)
		must(t, err)
		equal(t, string(same), string(corpus.Read(t, name)))

		grown := append(old.Data, noise(1000)...)
		_, err = s.Replace(t.Context(), member, grown, out)
		must(t, err)
		now, want := read(t, s, out, relative(path, member)), everything(t, s, path)
		want[relative(path, member)] = string(now.Stored)
		equal(t, everything(t, s, out), want)
		equal(t, string(now.Data), string(grown))
		for before, after := range map[*store.Blob]*store.Blob{old: now, read(t, s, path): read(t, s, out)} {
			equal(t, after.Methods, before.Methods)
			equal(t, after.Dictionary, before.Dictionary)
		}
	}
}
