package gltf

import (
	"fmt"
	"strings"
	"unicode"
)

// longestName is the bytes of a name that Blender keeps.
const longestName = 63

// outNames hands out names that differ from each other.
type outNames struct {
	// next holds each name that is taken, with the last number tried after it.
	next map[string]int
}

// fits reports whether claim would give name unchanged.
func (n *outNames) fits(name string, room int) bool {
	_, taken := n.next[name]
	return name != "" && !taken && tidyName(name, room) == name
}

// claim returns name in at most room bytes, with a numbered suffix if it is taken.
func (n *outNames) claim(name string, suffix func(repeat int) string, room int) string {
	if n.next == nil {
		n.next = map[string]int{}
	}
	base := tidyName(name, room)
	for name = base; !n.fits(name, room); {
		n.next[base]++
		end := suffix(n.next[base])
		name = tidyName(base, room-len(end)) + end
	}
	n.next[name] = 0
	return name
}

// tidyName returns name as valid UTF-8 with no control characters, cut to room bytes.
func tidyName(name string, room int) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '_'
		}
		return r
	}, name)
	return strings.ToValidUTF8(name[:min(len(name), room)], "")
}

// numberLikeBlender is the suffix of a node. It is not "_1", which three.js
// gives to the primitives of a mesh without a look at the other names.
func numberLikeBlender(repeat int) string { return fmt.Sprintf(".%03d", repeat) }

func numberFromTwo(repeat int) string { return fmt.Sprint("_", repeat+1) }
