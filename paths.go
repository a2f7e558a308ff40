package animkit

import (
	"cmp"
	"math"
	"path/filepath"
	"strings"
)

func isSeparator(r rune) bool { return r == '/' || r == '\\' }

// baseName is the last element of a path, which may have either kind of slash.
func baseName(path string) string { return path[strings.LastIndexFunc(path, isSeparator)+1:] }

// folderOf is the folder, the archive or the archive's folder that holds a file.
func folderOf(path string) string {
	folder := strings.TrimSuffix(path, baseName(path))
	if len(folder) > len(filepath.VolumeName(folder))+1 {
		folder = folder[:len(folder)-1]
	}
	return filepath.Clean(folder)
}

func hasSuffixFold(s, suffix string) bool {
	return len(s) >= len(suffix) && strings.EqualFold(s[len(s)-len(suffix):], suffix)
}

func trimZstd(path string) string {
	if hasSuffixFold(path, ".zs") {
		return path[:len(path)-len(".zs")]
	}
	return path
}

// stem is a file's name without the suffixes of its format and its compression.
func stem(path string) string {
	name := trimZstd(baseName(path))
	if hasSuffixFold(name, ".lz") {
		name = name[:len(name)-len(".lz")]
	}
	if short := strings.TrimSuffix(name, filepath.Ext(name)); short != "" {
		return short
	}
	return name
}

// compareNames orders names by their letters, but members that go by a number by that.
func compareNames(a, b string) int {
	digits := func(name string) int {
		if strings.Trim(name, "0123456789") != "" {
			return math.MaxInt
		}
		return len(name)
	}
	return cmp.Or(cmp.Compare(digits(a), digits(b)), cmp.Compare(a, b))
}

// elements splits a path at both kinds of slash.
func elements(path string) []string { return strings.FieldsFunc(path, isSeparator) }
