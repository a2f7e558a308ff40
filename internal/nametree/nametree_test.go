package nametree

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func names(texts ...string) [][16]byte {
	all := make([][16]byte, len(texts))
	for i, text := range texts {
		copy(all[i][:], text)
	}
	return all
}

func TestBuildMatchesNintendosConverter(t *testing.T) {
	for want, list := range map[string][][16]byte{
		"7f000000":                         nil,
		"7f0100004e000100":                 names("P_MR_drive"),
		"7f0100001e020300160002011c010302": names("walk", "run", "wait"),
	} {
		if got := fmt.Sprintf("%x", Build(list)); got != want {
			t.Errorf("%q: %s, want %s", list, got, want)
		}
	}
}

func TestEveryNameIsFoundAndAWrongTreeIsNoticed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{16, 17, 100, 255} {
		var texts []string
		for _, n := range random.Perm(count) {
			texts = append(texts, fmt.Sprint([]string{"a", "walk_", "a_long_prefix"}[random.IntN(3)], n))
		}
		list := names(texts...)
		tree := Build(list)
		if lost, ok := Lost(tree, list); ok {
			t.Errorf("%d names: %q is lost", count, lost)
		}
		list[0], list[1] = list[1], list[0]
		if _, ok := Lost(tree, list); !ok {
			t.Errorf("%d names: the tree of another order passes", count)
		}
	}
	if _, ok := Lost(nil, names("a", "b")); ok {
		t.Error("the game does not use the tree for few names")
	}
}
