package sm64ds_test

import (
	"testing"

	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/text"
)

func checkClip(t *testing.T, a *sm64ds.BCA, data []byte) {
	a.Check()
	dstest.Plays(t, a.Clip())
	// A changed frame count can make a small file a long text.
	if a.Frames*len(a.Joints) < 5000 {
		dstest.ComesBack(t, "sm64ds-bca", a, data, text.JSON)
	} else {
		dstest.ComesBack(t, "sm64ds-bca", a, data)
	}
}

func FuzzDecodeBCA(f *testing.F) {
	f.Add(encode(f, randomClip(1, 2, 7, 3000)))
	for _, data := range otherWriters(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		sm64ds.IsBCA(data)
		if a, err := sm64ds.DecodeBCA(data); !dstest.Refused(t, err) {
			checkClip(t, a, data)
		}
	})
}

func FuzzText(f *testing.F) {
	f.Add([]byte(form))
	f.Add(dstest.Text(f, "sm64ds-bca", decode(f, otherWriters(f)["bytes at the end"]), text.JSON))
	f.Fuzz(func(t *testing.T, source []byte) {
		if doc, err := text.Read(source); err == nil && doc.Format == "sm64ds-bca" {
			if data, err := doc.Value.Encode(); err == nil {
				checkClip(t, decode(t, data), data)
			}
		}
	})
}

func FuzzDecodeBMD(f *testing.F) {
	small := robot()
	for i := range small.Meshes[0].Primitives {
		p := &small.Meshes[0].Primitives[i]
		p.Indices = p.Indices[78:84]
	}
	f.Add(dsbuild.BMD(small))
	f.Add(dsbuild.BMD(small, dsbuild.Options{Blend: true}))
	f.Fuzz(func(t *testing.T, data []byte) {
		sm64ds.IsBMD(data)
		if file, err := sm64ds.DecodeBMD(data); !dstest.Refused(t, err) {
			file.Check()
			if m, _, err := file.Model(); err == nil {
				dstest.Sound(t, m)
			}
		}
	})
}
