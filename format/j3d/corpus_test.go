package j3d

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"math"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/text"
)

func realFile(t testing.TB, name string) []byte {
	return must(compress.Decode(corpus.Read(t, "j3d/files/"+name)))
}

// realFiles returns the files that is accepts, by name, with those in archives.
func realFiles(t testing.TB, is func([]byte) bool) map[string][]byte {
	files := map[string][]byte{}
	for _, name := range corpus.Files(t, "j3d/files") {
		name = strings.TrimPrefix(name, "j3d/files/")
		data := realFile(t, name)
		if is(data) {
			files[name] = data
		}
		if !hasMagic(data, "RARC") {
			continue
		}
		a := must(archive.Open(bytes.NewReader(data), int64(len(data))))
		for _, member := range a.Members() {
			if data := must(compress.Decode(must(fs.ReadFile(a, member.Path)))); is(data) {
				files[name+"/"+member.Path] = data
			}
		}
	}
	if len(files) == 0 {
		t.Fatal("the corpus has no such files")
	}
	return files
}

func isAnimation(data []byte) bool { return IsBCK(data) || IsBCA(data) }

func TestRealClipsComeBack(t *testing.T) {
	for name, data := range realFiles(t, isAnimation) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if strings.Contains(name, ".arc/") {
				comesBack(t, data)
			} else {
				comesBack(t, data, text.JSON, text.YAML)
			}
		})
	}
}

func TestRealClipsAreSoundAndPackNoLarger(t *testing.T) {
	before, after, count := 0, 0, 0
	for name, data := range realFiles(t, isAnimation) {
		c := must(decodeAnimation(data))
		if problems := c.Check(); problems != nil && !strings.HasPrefix(name, "composed/") {
			t.Errorf("%s: %v", name, problems)
		}
		samePoses(t, c, 0, 1, 2.5, 7.3, 19.99, 30)
		var kept layout
		if bck, ok := c.(*BCK); ok {
			kept = bck.layout.carriedOver()
		}
		fresh := must(encode(c.(clipFile), &kept))
		if len(fresh) > len(data) || !bytes.Equal(meaning(must(decodeAnimation(fresh))), meaning(c)) {
			t.Errorf("%s: packed afresh it has %d bytes for %d, or other values", name, len(fresh), len(data))
		}
		before, after, count = before+len(data), after+len(fresh), count+1
	}
	t.Logf("%d clips of %d bytes pack into %d", count, before, after)
}

type realPoses struct {
	File           string
	Frames, Joints int
	Loop           anim.Loop
	Tolerance      float64
	Poses          []struct {
		Frame         float64
		Values, Local [][]float64
	}
}

func TestRealTracks(t *testing.T) {
	for _, c := range corpus.JSON[[]realPoses](t, "j3d/tracks.json") {
		clip := must(decodeAnimation(realFile(t, c.File))).Clip(AnyGame)
		if clip.Frames != c.Frames || clip.NumJoints() != c.Joints || clip.Loop != c.Loop {
			t.Fatalf("%s: got %+v", c.File, clip)
		}
		for _, want := range c.Poses {
			for j, got := range poseAt(clip.Motion, want.Frame) {
				v := want.Values[j]
				// One step of an angle is 1e-4, so this asks for the very same integers.
				rotation := rotationOf(int16(v[3]), int16(v[4]), int16(v[5]))
				if !nearly(got.Rotation[:], rotation[:], 1e-12) || !nearly(got.Scale[:], v[:3], 1e-5) || !nearly(got.Translation[:], v[6:], 1e-5) {
					t.Errorf("%s, frame %v, joint %d: got %+v, want %v", c.File, want.Frame, j, got, v)
				}
			}
		}
	}
}

func TestRealPoses(t *testing.T) {
	for _, c := range corpus.JSON[[]realPoses](t, "j3d/poses.json") {
		clip := must(decodeAnimation(realFile(t, c.File))).Clip(AnyGame)
		for _, want := range c.Poses {
			for j, joint := range poseAt(clip.Motion, want.Frame) {
				if got := joint.Matrix(); !nearly(got[:], want.Local[j], c.Tolerance) {
					t.Errorf("%s, frame %v, joint %d: got %v, want %v", c.File, want.Frame, j, got, want.Local[j])
				}
			}
		}
	}
}

func TestRealTextures(t *testing.T) {
	for _, c := range corpus.JSON[[]struct {
		Model, SHA256  string
		Texture, Width int
	}](t, "j3d/textures.json") {
		m := must(DecodeBMD(realFile(t, c.Model)))
		set := m.textures(new(faultList))
		set.decode(m.data)
		if got := set.textures[c.Texture].Image.Pixels; got.Rect.Dx() != c.Width || fmt.Sprintf("%x", sha256.Sum256(got.Pix)) != c.SHA256 {
			t.Errorf("%s: texture %d differs", c.Model, c.Texture)
		}
	}
}

func TestRealMeshes(t *testing.T) {
	for _, c := range corpus.JSON[[]struct {
		Model, Animation   string
		Frame, Area        float64
		Triangles          int
		Min, Max, Centroid anim.Vec3
	}](t, "j3d/meshes.json") {
		m, clip := loadModel(t, realFile(t, c.Model)), must(decodeAnimation(realFile(t, c.Animation))).Clip(AnyGame)
		points := m.Deform(nil, must(anim.NewRig(&m.Skeleton)).World(poseAt(clip.Motion, c.Frame)), anim.Shape{})
		var used []anim.Vec3
		for _, p := range m.Meshes[0].Primitives {
			for _, v := range p.Indices {
				used = append(used, points[v])
			}
			points = points[len(p.Positions):]
		}
		area, centroid := 0.0, anim.Vec3{}
		for v := used; len(v) > 0; v = v[3:] {
			a := v[1].Sub(v[0]).Cross(v[2].Sub(v[0])).Len() / 2
			area, centroid = area+a, centroid.Add(v[0].Add(v[1]).Add(v[2]).Scale(a/3))
		}
		low, high := anim.Bounds(used)
		off := max(low.Sub(c.Min).Len(), high.Sub(c.Max).Len(), centroid.Scale(1/area).Sub(c.Centroid).Len()) / c.Max.Sub(c.Min).Len()
		if len(used) != 3*c.Triangles || !(off < 3e-4) || math.Abs(area/c.Area-1) > 3e-4 {
			t.Errorf("%s with %s: %d triangles of area %v, off by %v; want %d of %v", c.Model, c.Animation, len(used)/3, area, off, c.Triangles, c.Area)
		}
	}
}

func TestRealModelsAreSound(t *testing.T) {
	for name, data := range realFiles(t, IsBMD) {
		m, problems, err := must(DecodeBMD(data)).Model(AnyGame)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if name == "models/model_normalstest.bmd" {
			wantProblem(t, problems, false, "out of order")
		} else if problems != nil {
			t.Errorf("%s: %v", name, problems)
		}
		if err := checkModel(m); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
