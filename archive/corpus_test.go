package archive_test

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/corpus"
)

// realArchive returns a file of the corpus with its compression off.
func realArchive(t testing.TB, name string) []byte {
	t.Helper()
	var dictionaries []*compress.Dictionary
	stored := corpus.Read(t, name)
	if compress.DictionaryID(stored) != 0 {
		for _, data := range contents(t, open(t, realArchive(t, "baev/files/totk/Pack/ZsDic.pack.zs"))) {
			d, err := compress.ParseDictionary([]byte(data))
			if err != nil {
				t.Fatal(err)
			}
			dictionaries = append(dictionaries, d)
		}
	}
	data, err := compress.Decode(stored, dictionaries...)
	if err != nil {
		t.Fatal(name, err)
	}
	return data
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func TestRealArchivesHoldWhatOtherToolsFind(t *testing.T) {
	type listing struct {
		File, SHA256 string
		Members      []struct {
			ID                 int
			Path, Name, SHA256 string
		}
	}
	for family, name := range map[string]string{"j3d": "archives.json", "nitro": "containers.json", "baev": "containers.json"} {
		for _, want := range corpus.JSON[[]listing](t, family+"/"+name) {
			data := realArchive(t, family+"/files/"+want.File)
			if want.SHA256 != "" && digest(data) != want.SHA256 {
				t.Errorf("%s unpacks to other bytes", want.File)
			}
			if want.Members == nil {
				continue
			}
			a := open(t, data)
			var order []string
			held := contents(t, a)
			for _, m := range want.Members {
				path := cmp.Or(m.Path, m.Name, fmt.Sprint(m.ID))
				if order = append(order, path); digest([]byte(held[path])) != m.SHA256 {
					t.Errorf("%s/%s has other bytes", want.File, path)
				}
			}
			if !slices.Equal(paths(a), order) {
				t.Errorf("%s lists %.300s, not %.300s", want.File, fmt.Sprint(paths(a)), fmt.Sprint(order))
			}
		}
	}
}

func TestRealArchivesTakeOtherMembers(t *testing.T) {
	for _, family := range []string{"j3d", "nitro", "baev"} {
		for _, name := range corpus.Files(t, family+"/files") {
			data := realArchive(t, name)
			format, _ := archive.Detect(data, int64(len(data)))
			if format == "" || format == "gcm" {
				continue
			}
			members := open(t, data).Members()
			if len(members) < 100 {
				checkFS(t, open(t, data))
			}
			for i := len(members) - 1; i >= 0; i -= 1 + len(members)/3 {
				m := members[i]
				changed := replace(t, data, m.Path, strings.Repeat("x", int(m.Size)+101))
				for j, now := range open(t, changed).Members() {
					if old := members[j].Offset; now.Size > 0 && now.Offset%min(old&-old, leastKept[format]) != 0 {
						t.Errorf("%s: %s moved from %#x to %#x", name, now.Path, old, now.Offset)
					}
				}
			}
		}
	}
}

var leastKept = map[string]int64{"rarc": 32, "u8": 32, "narc": 4, "nds": 512, "sarc": 0x2000}

// A model that is put back over another must get the header that the game's tools gave it.
func TestRealROBHeadersAreReproduced(t *testing.T) {
	type listing struct {
		File     string
		Segments []struct{ Size int }
	}
	for _, want := range corpus.JSON[[]listing](t, "redguard/rob.json") {
		data := corpus.Read(t, "redguard/files/"+want.File)
		members := open(t, data).Members()
		embedded := slices.DeleteFunc(want.Segments, func(s struct{ Size int }) bool { return s.Size == 0 })
		if len(members) != len(embedded) {
			t.Fatalf("%s has %d members, not %d", want.File, len(members), len(embedded))
		}
		for i := 0; i < len(members); i += 1 + len(members)/8 {
			m := members[i]
			other := replace(t, data, m.Path, triangle(t, 1))
			if back := replace(t, other, m.Path, string(data[m.Offset:][:embedded[i].Size])); !bytes.Equal(back, data) {
				t.Errorf("%s: %s gets the header\n% x, not\n% x", want.File, m.Path, back[m.Offset-80:m.Offset], data[m.Offset-80:m.Offset])
			}
		}
	}
}

func TestRealDiscTables(t *testing.T) {
	header := corpus.Read(t, "j3d/files/disc/boot.bin")
	tableAt := int64(binary.BigEndian.Uint32(header[0x424:]))
	a, err := archive.Open(&sparse{parts: map[int64][]byte{0: header, tableAt: corpus.Read(t, "j3d/files/disc/fst.bin")}}, 1_459_978_240)
	if err != nil {
		t.Fatal(err)
	}
	if m := a.Members()[0]; m.Path != "CARDATA.DAT" || m.Offset != 0x246504 || m.Size != 19_949_568 {
		t.Errorf("the first file is %+v", m)
	}
}
