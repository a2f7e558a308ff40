package store

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// sizeTableExtra is what the resource size table of Tears of the Kingdom adds to a file's size.
var sizeTableExtra = map[string]int{".baev": 0x120, ".pack": 0x180}

// SizeTableWarning returns the warning for a BAEV or a pack that needs a larger
// entry in the game's resource size table. The sizes are those without
// compression, and before is 0 for a new file.
func SizeTableWarning(path string, before, after int) (anim.Problem, bool) {
	extra, listed := sizeTableExtra[filepath.Ext(plainName(path))]
	old, now := bin.RoundUp(before, 32)+extra, bin.RoundUp(after, 32)+extra
	if !listed || before > 0 && now <= old {
		return anim.Problem{}, false
	}
	state, was := "is new", ""
	if before > 0 {
		state, was = "has grown", fmt.Sprintf(" (it was %d)", old)
	}
	return anim.Problem{Message: fmt.Sprintf("%s %s: in Tears of the Kingdom its entry in the resource size table must be at least %d%s, "+
		"or the game will not load it; a mod manager such as TKMM updates the table", resourcePath(path), state, now, was)}, true
}

// resourcePath returns the name of a file in the size table: its path from the
// game's root or in its pack, without ".zs". Outside a game, that is its name.
func resourcePath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if strings.EqualFold(filepath.Ext(path), ".zs") {
		path = path[:len(path)-len(".zs")]
	}
	parts := strings.FieldsFunc(path, isSeparator)
	folders := parts[:len(parts)-1]
	for i, name := range slices.Backward(folders) {
		if isPackName(name) || strings.EqualFold(name, "romfs") {
			return strings.Join(parts[i+1:], "/")
		}
	}
	for i, name := range slices.Backward(folders) {
		if name == "AnimationEvent" || name == "Pack" {
			return strings.Join(parts[i:], "/")
		}
	}
	return parts[len(parts)-1]
}
