package baev

import (
	"strconv"
	"strings"
)

// Hash returns the hash that stands for a name in a file: 32-bit FNV-1a over
// its bytes. Letter case counts.
func Hash(name string) uint32 { return hashOn(0x811C9DC5, name) }

// hashOn continues a hash, which hash/fnv cannot start from a given state.
func hashOn(hash uint32, text string) uint32 {
	for i := range len(text) {
		hash = (hash ^ uint32(text[i])) * 0x01000193
	}
	return hash
}

// parseHash reads 0x and hexadecimal digits, in either case.
func parseHash(text string) (uint32, bool) {
	if !hasHashPrefix(text) {
		return 0, false
	}
	hash, err := strconv.ParseUint(text[2:], 16, 32)
	return uint32(hash), err == nil
}

func hasHashPrefix(text string) bool {
	return strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0X")
}

// sourceFolder is the hash of the unknown path that comes before an
// animation's file name in the source hashes of Nintendo's converter.
const sourceFolder = 0xA5BD2D3D

// sources hands out source hashes that no set of a file has yet.
type sources struct {
	taken map[uint32]bool
	// last holds each key's latest hash, so that its next does not search from the start.
	last map[uint32]uint32
}

func newSources() *sources { return &sources{map[uint32]bool{}, map[uint32]uint32{}} }

// fresh gives a key's first set the hash that Nintendo's converter would.
func (s *sources) fresh(key Key) uint32 {
	hash, ok := s.last[key.Hash]
	if !ok {
		hash = hashOn(sourceFolder, key.String()+".fskb")
	}
	for hash == 0 || s.taken[hash] {
		hash++
	}
	s.taken[hash], s.last[key.Hash] = true, hash
	return hash
}
