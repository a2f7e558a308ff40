// Package dstest holds the checks that the tests of both DS families share.
package dstest

import (
	"bytes"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/text"
)

// Must returns a function that fails the test on an error, and else passes the value on.
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// Read returns a file of the corpus, decompressed.
func Read(t testing.TB, name string) []byte {
	t.Helper()
	return Must(compress.Decode(corpus.Read(t, name)))(t)
}

// Fails checks that err holds each of the texts.
func Fails(t testing.TB, err error, texts ...string) {
	t.Helper()
	for _, want := range texts {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

// Reports checks that a problem of the given severity holds a text.
func Reports(t testing.TB, problems []anim.Problem, severe bool, want string) {
	t.Helper()
	for _, p := range problems {
		if p.Severe == severe && strings.Contains(p.Message, want) {
			return
		}
	}
	t.Errorf("got problems %v, want one with %q and Severe %v", problems, want, severe)
}

// Refused reports whether a decoder gave an error, which must be a DataError.
func Refused(t testing.TB, err error) bool {
	t.Helper()
	if _, ok := errors.AsType[*anim.DataError](err); err != nil && !ok {
		t.Fatalf("%v is no DataError", err)
	}
	return err != nil
}

// Text returns a value's text form.
func Text(t testing.TB, format string, value text.Value, syntax text.Syntax) []byte {
	t.Helper()
	return Must(text.Marshal(text.Document{Format: format, Value: value}, syntax))(t)
}

// ComesBack checks that a value encodes to want directly and through the syntaxes.
func ComesBack(t testing.TB, format string, value text.Value, want []byte, syntaxes ...text.Syntax) {
	t.Helper()
	if !bytes.Equal(Must(value.Encode())(t), want) {
		t.Error("Encode gives other bytes")
	}
	for _, syntax := range syntaxes {
		doc := Must(text.Read(Text(t, format, value, syntax)))(t)
		if !bytes.Equal(Must(doc.Value.Encode())(t), want) {
			t.Errorf("the text form (syntax %d) gives other bytes", syntax)
		}
	}
}

// Plays checks that a clip gives finite poses at any frame.
func Plays(t testing.TB, clip *anim.Clip) {
	t.Helper()
	pose := make(anim.Pose, min(clip.NumJoints()+1, 300))
	last := float64(clip.Frames)
	for _, frame := range []float64{math.NaN(), -1, 0, 1.25, 2, last / 2, last - 1.5, last - 0.5, math.Inf(1)} {
		clip.Sample(frame, pose)
		for j, transform := range pose {
			for _, cell := range transform.Matrix() {
				if !finite(cell) {
					t.Fatalf("frame %v, joint %d: %v", frame, j, transform)
				}
			}
		}
	}
	if clip.Frames < 1000 && clip.NumJoints() < 100 {
		if curves, err := clip.Curves(0); err == nil && !finite(curves[3].At(last/2)) {
			t.Fatal("a curve is not finite")
		}
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// Poses checks every case of a family's poses.json.
func Poses(t *testing.T, family string, load func(file, model string, index int) *anim.Clip) {
	type poses []struct {
		File, Model  string
		Clip, Frames int
		Tolerance    float64
		Poses        []struct {
			Frame float64
			Local [][]float64
		}
	}
	for _, c := range corpus.JSON[poses](t, family+"/poses.json") {
		clip := load(c.File, c.Model, c.Clip)
		if clip.Frames != c.Frames {
			t.Errorf("%s: %d frames, want %d", c.File, clip.Frames, c.Frames)
		}
		pose := clip.NewPose()
		for _, want := range c.Poses {
			clip.Sample(want.Frame, pose)
			for j, cells := range want.Local {
				for i, cell := range cells {
					if got := pose[j].Matrix()[i]; math.Abs(got-cell) > c.Tolerance*max(1, math.Abs(cell)) {
						t.Errorf("%s#%d, frame %v, joint %d, cell %d: %v, want %v", c.File, c.Clip, want.Frame, j, i, got, cell)
					}
				}
			}
		}
	}
}

// Sample measures whole poses of a clip, at fractional frames.
func Sample(b *testing.B, clip *anim.Clip) {
	pose, frame := clip.NewPose(), 0.0
	b.ReportAllocs()
	for b.Loop() {
		if frame += 0.37; frame >= float64(clip.Frames) {
			frame = 0
		}
		clip.Sample(frame, pose)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(pose)), "ns/joint")
}
