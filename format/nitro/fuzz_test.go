package nitro_test

import (
	"errors"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/dsgfx"
	"github.com/animkit/animkit/internal/example"
	"github.com/animkit/animkit/internal/text"
)

// worthText keeps fuzzing quick: a changed frame count makes a small file a long text.
func worthText(f *nitro.NSBCA) (syntaxes []text.Syntax) {
	for _, a := range f.Animations {
		if a.Frames*len(a.Joints) > 5000 {
			return nil
		}
	}
	return []text.Syntax{text.JSON}
}

func FuzzDecodeNSBCA(f *testing.F) {
	for seed := range 3 {
		f.Add(encode(f, randomFile(uint64(seed), 1+seed, 2, 3+seed)))
	}
	for _, data := range otherWriters(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := nitro.DecodeNSBCA(data)
		if dstest.Refused(t, err) {
			return
		}
		got.Check()
		for _, clip := range got.Clips() {
			dstest.Plays(t, clip)
		}
		dstest.ComesBack(t, "nsbca", got, data, worthText(got)...)
	})
}

func FuzzText(f *testing.F) {
	f.Add([]byte(form))
	f.Add(dstest.Text(f, "nsbca", decode(f, otherWriters(f)["a surplus sample"]), text.JSON))
	f.Fuzz(func(t *testing.T, source []byte) {
		doc, err := text.Read(source)
		if err != nil || doc.Format != "nsbca" {
			return
		}
		if data, err := doc.Value.Encode(); err == nil {
			got := decode(t, data)
			dstest.ComesBack(t, "nsbca", got, data, worthText(got)...)
		}
	})
}

func FuzzDecodeNSBMD(f *testing.F) {
	small := example.Model()
	for i := range small.Meshes[0].Primitives {
		p := &small.Meshes[0].Primitives[i]
		p.Indices = p.Indices[78:84]
	}
	f.Add(dsbuild.NSBMD(small))
	f.Add(dsbuild.NSBMD(small, dsbuild.Options{NoTextures: true, Source: dsgfx.SourceMatrix}))
	textures := dstest.Must(nitro.DecodeNSBTX(dsbuild.NSBTX(small)))(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := nitro.DecodeNSBMD(data)
		if dstest.Refused(t, err) {
			return
		}
		got.Check()
		got.MissingTextures(textures)
		all, _, _ := got.Models(textures)
		for _, m := range all {
			dstest.Sound(t, m)
		}
	})
}

func FuzzDecodeNSBTX(f *testing.F) {
	f.Add(dsbuild.NSBTX(example.Model()))
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := nitro.DecodeNSBTX(data); !dstest.Refused(t, err) {
			if _, err := got.Images(); errors.As(err, new(*anim.DataError)) && len(got.Check()) == 0 {
				t.Errorf("Check misses %v", err)
			}
		}
	})
}
