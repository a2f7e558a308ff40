// Package safename turns names from files into names that any disk can hold.
package safename

import (
	"path"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// longest leaves room in a file system's 255 bytes for a number and an extension.
const longest = 200

// Clean returns one path element that is harmless on Windows, macOS and Linux.
// A name that is harmless already stays as it is.
func Clean(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == utf8.RuneError || strings.ContainsRune(`<>:"/\|?*`, r) ||
			r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return '_'
		}
		return r
	}, name)
	if len(name) > longest {
		extension := path.Ext(name)
		if len(extension) > 16 {
			extension = ""
		}
		name = strings.ToValidUTF8(name[:longest-len(extension)], "") + extension
	}
	// Windows drops dots and spaces at the end. This also deals with "." and "..".
	kept := strings.TrimRight(name, ". ")
	name = kept + strings.Repeat("_", len(name)-len(kept))
	stem, _, _ := strings.Cut(name, ".")
	switch {
	case name == "" || isDevice(stem):
		return "_" + name
	case isShortAlias(stem):
		return strings.ReplaceAll(stem, "~", "_") + name[len(stem):]
	}
	return name
}

func isDevice(stem string) bool {
	if stem = strings.TrimRight(stem, " "); len(stem) < 3 || len(stem) > len("CONOUT$") {
		return false
	}
	switch stem = strings.ToUpper(stem); stem {
	case "CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$":
		return true
	}
	digit, size := utf8.DecodeLastRuneInString(stem)
	port := stem[:len(stem)-size]
	return (port == "COM" || port == "LPT") && strings.ContainsRune("0123456789¹²³", digit)
}

// isShortAlias reports a name such as LONGFI~1, by which Windows also knows a file with a longer name.
func isShortAlias(stem string) bool {
	rest := strings.TrimRight(stem, "0123456789")
	return len(stem) <= 8 && len(rest) < len(stem) && strings.HasSuffix(rest, "~")
}

// Key returns the same text for all names that some disk takes for one: Windows
// and macOS ignore letter case, and macOS how an accent is encoded.
func Key(name string) string {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return strings.ToLower(strings.ToUpper(norm.NFD.String(name)))
		}
	}
	return strings.ToLower(name)
}

// Numbered returns a name with a number before its extensions, as in "walk_2.baev.zs".
func Numbered(name string, n int) string {
	at := strings.IndexByte(name, '.')
	if at < 0 {
		at = len(name)
	}
	return name[:at] + "_" + strconv.Itoa(n) + name[at:]
}
