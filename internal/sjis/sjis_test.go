package sjis

import (
	"testing"
	"unicode/utf8"
)

func TestEveryNameComesBack(t *testing.T) {
	for i := range 1 << 16 {
		raw := []byte{'a', byte(i >> 8), byte(i)}
		name := Decode(raw)
		if back, err := Encode(name); err != nil || string(back) != string(raw) || !utf8.ValidString(name) {
			t.Fatalf("% x became %q and then % x, %v", raw, name, back, err)
		}
	}
	if got := Decode([]byte("\x95\xe0\x82\xad")); got != "歩く" {
		t.Errorf("got %q", got)
	}
	if _, err := Encode("ü"); err == nil {
		t.Error("a letter outside Shift-JIS is accepted")
	}
}
