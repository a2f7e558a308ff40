package animkit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// nameApart gives a suffix to every clip whose name an earlier one has.
func nameApart(takes []take) {
	names := nameSet{}
	for _, t := range takes {
		names.reserve(t.clip.Name)
	}
	first := map[string]bool{}
	for _, t := range takes {
		if first[t.clip.Name] {
			t.clip.Name = names.unique(t.clip.Name, "")
		}
		first[t.clip.Name] = true
	}
}

// choose applies the selection's Clips.
func (s *stage) choose(takes []take) ([]take, error) {
	if len(s.job.Clips) == 0 || len(takes) == 0 && len(s.failures) > 0 {
		return takes, nil
	}
	names := make([]string, len(takes))
	for i, t := range takes {
		names[i] = t.clip.Name
	}
	indexes, err := pickClips(names, s.job.Clips)
	chosen := make([]take, len(indexes))
	for i, index := range indexes {
		chosen[i] = takes[index]
	}
	return chosen, inFile(s.subject(), err)
}

func pickClips(names, wanted []string) ([]int, error) {
	var indexes []int
	for _, want := range wanted {
		index := slices.Index(names, want)
		if n, err := strconv.Atoi(want); index < 0 && err == nil && n >= 0 && n < len(names) {
			index = n
		}
		if index < 0 {
			hash := hashName(want)
			index = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, want) || hashName(name) == hash })
		}
		if index < 0 {
			return nil, fmt.Errorf("there is no clip %q; %s", want, listClips(names))
		}
		if !slices.Contains(indexes, index) {
			indexes = append(indexes, index)
		}
	}
	return indexes, nil
}

func listClips(names []string) string {
	if len(names) == 0 {
		return "there are no clips"
	}
	return "the clips are " + abridge(names, 20)
}

// abridge quotes the first names of a list.
func abridge(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// nameSet hands out names that differ in more than letter case. It maps each
// name to the last number that was tried after it.
type nameSet map[string]int

func (n nameSet) reserve(name string) {
	key := strings.ToLower(name)
	n[key] = max(n[key], 1)
}

func (n nameSet) unique(name, suffix string) string {
	key, free := strings.ToLower(name+suffix), name+suffix
	for n[strings.ToLower(free)] > 0 {
		n[key]++
		free = fmt.Sprintf("%s_%d%s", name, n[key], suffix)
	}
	n.reserve(free)
	return free
}
