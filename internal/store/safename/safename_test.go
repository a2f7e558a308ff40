package safename_test

import (
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/animkit/animkit/internal/store/safename"
)

var cleaned = map[string]string{
	"walk.bck": "walk.bck", "歩く.bck": "歩く.bck", "a b.c.d": "a b.c.d", ".hidden": ".hidden", "console": "console", "com10": "com10",
	"": "_", ".": "_", "..": "__", "../x": ".._x", `C:\x`: "C__x", "a:stream": "a_stream", `<>"|?*`: "______",
	"dot.": "dot_", "space ": "space_", "a\x00\n\x1B\u202Eb": "a____b", "\xFF": "_",
	"NUL": "_NUL", "con.txt": "_con.txt", "Aux .a.b": "_Aux .a.b", "COM1": "_COM1", "lpt³.x": "_lpt³.x", "conout$": "_conout$",
	"LONGFI~1.BCK":                   "LONGFI_1.BCK",
	strings.Repeat("歩", 99) + ".bck": strings.Repeat("歩", 65) + ".bck",
}

func TestClean(t *testing.T) {
	for name, want := range cleaned {
		if got := safename.Clean(name); got != want {
			t.Errorf("%q becomes %q, not %q", name, got, want)
		}
	}
}

func TestKeyJoinsWhatDisksJoin(t *testing.T) {
	for a, b := range map[string]string{"Walk": "wALK", "\u00E9": "E\u0301", "ς": "Σ"} {
		if safename.Key(a) != safename.Key(b) {
			t.Errorf("%q and %q have different keys", a, b)
		}
	}
	if safename.Key("e") == safename.Key("é") {
		t.Error("an accent is ignored")
	}
}

func TestNumberedKeepsAllExtensions(t *testing.T) {
	if got := safename.Numbered("walk.anim.baev", 2) + safename.Numbered(" run", 3); got != "walk_2.anim.baev run_3" {
		t.Errorf("got %q", got)
	}
}

func FuzzClean(f *testing.F) {
	for name := range cleaned {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		got := safename.Clean(name)
		if !filepath.IsLocal(got) || filepath.Base(got) != got || got == "." || len(got) > 230 || !utf8.ValidString(got) {
			t.Errorf("%q becomes %q", name, got)
		}
	})
}
