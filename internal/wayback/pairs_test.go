package wayback_test

import (
	"path"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/corpus"
)

var families = []string{"j3d", "nitro", "sm64ds"}

// pair is a real file of clips on its model.
type pair struct {
	name   string
	writer *writer
	size   int // without compression
	model  *anim.Model
	clips  []*anim.Clip
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// quiet leaves out the problems of a step that is not under test.
func quiet[T any](value T, _ []anim.Problem, err error) (T, error) { return value, err }

func readPairs(t testing.TB, family string) []pair {
	read := func(name string) []byte {
		return must(compress.Decode(corpus.Read(t, path.Join(family, "files", name))))(t)
	}
	var pairs []pair
	models := map[string]*anim.Model{}
	for _, row := range corpus.Rows(t, family+"/pairs.tsv") {
		if models[row[0]] == nil {
			models[row[0]] = readModel(t, read(row[0]))
		}
		data := read(row[1])
		p := pair{name: row[1] + " on " + path.Base(row[0]), writer: writerOf(data), size: len(data), model: models[row[0]]}
		p.clips = must(p.writer.read(data))(t)
		for _, clip := range p.clips {
			if clip.Model = p.model; clip.Name == "" {
				clip.Name = path.Base(row[1])
			}
		}
		pairs = append(pairs, p)
	}
	return pairs
}

func readModel(t testing.TB, data []byte) *anim.Model {
	switch {
	case j3d.IsBMD(data):
		return must(quiet(must(j3d.DecodeBMD(data))(t).Model(j3d.AnyGame)))(t)
	case nitro.IsNSBMD(data):
		return must(quiet(must(nitro.DecodeNSBMD(data))(t).Models()))(t)[0]
	}
	return must(quiet(must(sm64ds.DecodeBMD(data))(t).Model()))(t)
}

func writerOf(data []byte) *writer {
	switch {
	case j3d.IsBCK(data):
		return bck
	case j3d.IsBCA(data):
		return j3dBCA
	case nitro.IsNSBCA(data):
		return nsbca
	}
	return dsBCA
}
