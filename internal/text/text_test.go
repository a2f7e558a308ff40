package text

import (
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/animkit/animkit/internal/limit"
)

func write(t testing.TB, syntax Syntax, fields func(w *Writer)) []byte {
	t.Helper()
	w := NewWriter(syntax)
	w.Map(func() { fields(w) })
	data, err := w.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func sample(w *Writer) {
	w.Key("name").String("歩く")
	w.Key("joints").List(func() {
		w.Map(func() {
			w.Key("id").Hex(255, 4)
			w.Note("first")
			w.Key("keys").List(func() { w.InlineMap(func() { w.Key("at").Ints(1, 2) }) })
		})
	})
	w.Key("none").List(func() {})
}

func TestLayout(t *testing.T) {
	for syntax, want := range map[Syntax]string{
		YAML: "name: \"歩く\"\njoints:\n  - id: 0x00ff  # first\n    keys:\n      - {at: [1, 2]}\nnone: []\n",
		JSON: "{\n  \"name\": \"歩く\",\n  \"joints\": [\n    {\n      \"id\": \"0x00ff\",\n      \"keys\": [\n" +
			"        {\"at\": [1, 2]}\n      ]\n    }\n  ],\n  \"none\": []\n}\n",
	} {
		if got := string(write(t, syntax, sample)); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestValuesSurvive(t *testing.T) {
	floats := []uint32{0, 1 << 31, 1, 0x3DCCCCCD, 0x7F7FFFFF, 0x7F800000, 0xFF800000, usualNaN, 0xFFC00000, 0x7F800001, 0x60AD78EC}
	names := []string{"", "null", "True", "12", "1e3", "a: b", "a\"\\\n\x00\u0085\u2028\ufeff", "\xff\xfe", "😀", "NaN"}
	for _, syntax := range []Syntax{JSON, YAML} {
		root, err := Parse(write(t, syntax, func(w *Writer) {
			w.Key("values").List(func() {
				for _, bits := range floats {
					w.Float32(math.Float32frombits(bits))
				}
				for _, name := range names {
					w.String(name)
				}
				w.Bytes(slices.Repeat([]byte{0x12}, 70))
				w.PointFloat32(2)
				for raw := -32768; raw < 32768; raw += 37 {
					w.Fixed(raw, 65536.0/360)
				}
			})
		}))
		if err != nil {
			t.Fatal(err)
		}
		items := root.Field("values").Items()
		next := func() (n *Node) { n, items = items[0], items[1:]; return n }
		for _, bits := range floats {
			if got := math.Float32bits(next().Float32()); got != bits {
				t.Errorf("%#x came back as %#x", bits, got)
			}
		}
		for _, name := range names {
			if got := next().Text(); got != name {
				t.Errorf("%q came back as %q", name, got)
			}
		}
		if got := next().Bytes(); string(got) != strings.Repeat("\x12", 70) || next().IsWhole() {
			t.Errorf("bytes came back as % x, or 2.0 as a whole number", got)
		}
		for raw := -32768; raw < 32768; raw += 37 {
			if got := next().Fixed(65536.0/360, -32768, 32767); got != raw {
				t.Fatalf("angle %d came back as %d", raw, got)
			}
		}
		if err := root.Finish(); err != nil {
			t.Error(err)
		}
	}
}

func TestHoweverSaved(t *testing.T) {
	for _, syntax := range []Syntax{JSON, YAML} {
		text := strings.ReplaceAll(string(write(t, syntax, sample)), "\n", "\r\n")
		files := [][]byte{[]byte("\ufeff" + text)}
		for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
			for _, bom := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
				wide, _ := unicode.UTF16(order, bom).NewEncoder().Bytes([]byte(text))
				files = append(files, wide)
			}
		}
		for _, file := range files {
			if root, err := Parse(file); err != nil || root.Field("name").Text() != "歩く" {
				t.Errorf("% x: %v", file[:8], err)
			}
		}
	}
}

func TestMistakes(t *testing.T) {
	bomb := "a: &a [1,1,1,1,1,1,1,1,1]\n"
	for c := 'b'; c < 'm'; c++ {
		bomb += string(c) + ": &" + string(c) + " [" + strings.Repeat("*"+string(c-1)+",", 9) + "]\n"
	}
	for text, want := range map[string]string{
		"frames: 3\nkeys: [1, 2]":                   "",
		"{\"frames\": 3, // typed\n\"keys\": [1,]}": "",
		"fames: 3":                      `line 1: fames: there is no such field; did you mean "frames"?`,
		"frames: 3\nkyes: []":           `line 2: kyes: there is no such field; did you mean "keys"?`,
		"keys: []":                      `line 1: the field "frames" is missing or empty`,
		"frames: 300":                   "line 1: frames: 300 is out of range: it must be from 0 to 99",
		"frames: 1.5":                   "expected a whole number",
		"frames: 3\nkeys:\n- 1\n- 1,5":  `line 4: keys[1]: expected a number, found the text "1,5"; write a decimal point`,
		"{\"frames\":\n\"3\"}":          "line 2: frames: expected a number, found the text \"3\"; write it without quotes",
		"frames: 3\nframes: 4":          "line 2: frames: this field is already on line 1",
		"{\"frames\": 3\n\"keys\": []}": "line 2: not valid JSON: expected a comma or }",
		"{\"frames\": 3":                "it is cut off",
		"frames: 3\nkeys:\n\t- 1":       "indent with spaces",
		"```yaml\nframes: 3\n```":       "remove the lines of",
		"frames:\u00a03\nkeys: []":      "no-break spaces",
		"frames: 3\n---\nframes: 4":     "a second YAML document",
		"frames: 3\n# caf\xe9":          "line 2: the text is neither UTF-8 nor UTF-16",
		"":                              "the file is empty",
		"a: &a [*a]":                    "nests deeper",
		strings.Repeat("[", 9999):       "nests deeper",
		bomb:                            "more than the limit",
	} {
		root, err := Parse([]byte(text))
		if err == nil {
			root.Field("frames").Int(0, 99)
			for _, key := range root.Optional("keys").Items() {
				key.Float32()
			}
			err = root.Finish()
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestTextPastTheLimitIsNotKept(t *testing.T) {
	w := NewWriter(JSON)
	w.values = limit.JSONValues - 100
	w.List(func() {
		for range 100_000 {
			w.Ints(1, 2, 3)
		}
	})
	if _, err := w.Finish(); err == nil || cap(w.out) > 4096 {
		t.Errorf("%v, after holding %d bytes", err, cap(w.out))
	}
}

func FuzzParse(f *testing.F) {
	f.Add(write(f, JSON, sample))
	f.Add(write(f, YAML, sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		root, err := Parse(data)
		if err != nil {
			return
		}
		if root.Optional("name").Float32(); root.IsMap() && len(root.items) > 1 && root.Finish() == nil {
			t.Error("a field that nothing read is not reported")
		}
	})
}
