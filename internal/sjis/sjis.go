// Package sjis converts the names in Nintendo's files, which are Shift-JIS and
// nearly always plain ASCII.
package sjis

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/japanese"
)

// A byte that is not Shift-JIS text becomes this private-use rune plus its value.
const escape = 0xF700

// Decode returns a name as valid UTF-8. Encode gives the same bytes back, also
// for a name that is not text.
func Decode(raw []byte) string {
	if isASCII(string(raw)) {
		return string(raw)
	}
	if name, err := japanese.ShiftJIS.NewDecoder().Bytes(raw); err == nil {
		if back, err := Encode(string(name)); err == nil && string(back) == string(raw) {
			return string(name)
		}
	}
	var name strings.Builder
	for _, b := range raw {
		if b < utf8.RuneSelf {
			name.WriteByte(b)
		} else {
			name.WriteRune(escape + rune(b))
		}
	}
	return name.String()
}

// Encode returns the bytes of a name, or an error for a letter that Shift-JIS lacks.
func Encode(name string) ([]byte, error) {
	if isASCII(name) {
		return []byte(name), nil
	}
	var raw []byte
	encoder := japanese.ShiftJIS.NewEncoder()
	for _, r := range name {
		if r >= escape+utf8.RuneSelf && r <= escape+0xFF {
			raw = append(raw, byte(r-escape))
			continue
		}
		letter, err := encoder.String(string(r))
		if err != nil {
			return nil, fmt.Errorf("the name %q has the letter %q, which Shift-JIS lacks", name, r)
		}
		raw = append(raw, letter...)
	}
	return raw, nil
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}
