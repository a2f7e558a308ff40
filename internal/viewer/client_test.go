package viewer

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/internal/bin"
)

// patience bounds every wait. It is long, because nothing here tests speed.
const patience = 2 * time.Minute

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// examples returns a copy of the example files, which a test may change.
func examples(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	return dir
}

// save writes a file as editors do: beside its place, and then into it.
func save(t testing.TB, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path+"~", data, 0o666); err != nil {
		t.Fatal(err)
	}
	// Windows refuses while the server reads the old file.
	for start := time.Now(); os.Rename(path+"~", path) != nil; time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatal("cannot replace", path)
		}
	}
}

// walkAsYAML writes the text form of the example's walk beside it.
func walkAsYAML(t testing.TB, dir string) (path, text string) {
	t.Helper()
	path = filepath.Join(dir, "j3d", "walk.yaml")
	library := animkit.NewLibrary(animkit.Options{})
	defer library.Close()
	must(library.Convert(t.Context(), animkit.Job{
		Selection: animkit.Selection{Inputs: []string{filepath.Join(dir, "j3d", "walk.bck")}},
		Output:    animkit.Output{Path: path},
	}))
	return path, string(must(os.ReadFile(path)))
}

func start(t testing.TB, paths ...string) *Server {
	t.Helper()
	s, err := Start(paths, animkit.Options{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func (c choice) query() string {
	return url.Values{"file": {c.file}, "clip": {strconv.Itoa(c.clip)}, "part": {strconv.Itoa(c.part)}, "model": {c.model}}.Encode()
}

// answer is a packet as the page reads it.
type answer[T any] struct {
	value   T
	failure string
	arrays  bin.Reader
}

func ask[T any](t testing.TB, s *Server, address string) answer[T] {
	t.Helper()
	response := must(http.Get(s.URL() + "api/" + address))
	defer response.Body.Close()
	body := must(io.ReadAll(response.Body))
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%s: %s: %s", address, response.Status, body)
	}
	r := bin.LittleEndian(body)
	text := r.Sub(4, r.U32(0), "the JSON")
	a, failed := answer[T]{arrays: r.From(bin.RoundUp(4+text.Len(), 4), "the arrays")}, failure{}
	if json.Unmarshal(text.Data(), &a.value) != nil || json.Unmarshal(text.Data(), &failed) != nil {
		t.Fatalf("%s: %q", address, text.Data())
	}
	a.failure = failed.Error
	return a
}

func askScene(t testing.TB, s *Server, c choice) answer[sceneView] {
	t.Helper()
	a := ask[sceneView](t, s, "scene?"+c.query())
	if a.failure != "" {
		t.Fatal(a.failure)
	}
	return a
}

func (a answer[T]) floats(s span) []float64 {
	values := make([]float64, s[1]/4)
	for i := range values {
		values[i] = float64(a.arrays.F32(s[0] + 4*i))
	}
	return values
}

// listen returns a function that waits for the server's news until done says that it has come.
func listen(t *testing.T, s *Server) func(what string, done func() bool) {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	response := must(http.DefaultClient.Do(must(http.NewRequestWithContext(ctx, http.MethodGet, s.URL()+"api/changes", nil))))
	t.Cleanup(func() { response.Body.Close() })
	lines := bufio.NewScanner(response.Body)
	return func(what string, done func() bool) {
		t.Helper()
		for lines.Scan() {
			if strings.HasPrefix(lines.Text(), "data:") && done() {
				return
			}
		}
		t.Fatalf("no news of %s: %v", what, lines.Err())
	}
}
