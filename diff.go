package animkit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/diff"
)

// Difference is one way in which two clips differ in meaning.
type Difference struct {
	Clip    string
	Message string
}

// Without a tolerance, files of one format must agree to rounding, and others
// to what a conversion may cost.
const (
	sameFormatTolerance  = 1e-5
	otherFormatTolerance = 0.002
)

// Diff tells how the clips or events of two selections differ, in whatever
// formats they are. Clips are paired by name, unless each side has just one.
// Motion is compared in seconds, and counts as the same within the tolerance, a
// share of the model's size; 0 picks one that suits the formats.
func (l *Library) Diff(a, b Selection, tolerance float64) ([]Difference, error) {
	left, err := l.bareStage(a)
	if err != nil {
		return nil, err
	}
	right, err := l.bareStage(b)
	if err != nil {
		return nil, err
	}
	formats := []*codec{left.sources()[0].codec, right.sources()[0].codec}
	if formats[0] == formats[1] {
		tolerance = cmp.Or(tolerance, sameFormatTolerance)
	}
	// A glTF file is best counted in the frames of the file that it is compared with.
	left.target, right.target = formats[1], formats[0]
	var sides [2][]*anim.Clip
	for i, s := range []*stage{left, right} {
		scene, err := s.scene()
		if err := s.join(err); err != nil {
			return nil, err
		}
		if sides[i] = scene.Clips; len(scene.Clips) == 0 && s.sources()[0].Content != BAEV {
			return nil, fileErrorf(s.subject(), "holds no clip to compare")
		}
	}
	opts := diff.Options{
		Tolerance:  cmp.Or(tolerance, otherFormatTolerance),
		EventsOnly: slices.Contains(formats, BAEV.codec()) && formats[0] != formats[1],
		Lengths:    formats[0] == formats[1],
	}
	return compareSides(sides, [2]string{left.subject(), right.subject()}, opts, slices.Contains(formats, BAEV.codec()))
}

func compareSides(sides [2][]*anim.Clip, paths [2]string, opts diff.Options, byName bool) ([]Difference, error) {
	key := func(c *anim.Clip) string {
		if len(sides[0]) == 1 && len(sides[1]) == 1 && !byName {
			return ""
		}
		return hashName(c.Name)
	}
	others := map[string]*anim.Clip{}
	for _, clip := range sides[1] {
		others[key(clip)] = clip
	}
	var differences []Difference
	only := func(clip *anim.Clip, side int) {
		if !opts.EventsOnly || len(clip.Events) > 0 {
			differences = append(differences, Difference{clip.Name, fmt.Sprintf("only in %s", paths[side])})
		}
	}
	for _, clip := range sides[0] {
		other := others[key(clip)]
		if delete(others, key(clip)); other == nil {
			only(clip, 0)
			continue
		}
		messages, err := diff.Clips(clip, other, opts)
		if err != nil {
			return nil, inFile(paths[0], err)
		}
		name := clip.Name
		if name == hashName(other.Name) {
			name = other.Name
		}
		for _, message := range messages {
			differences = append(differences, Difference{name, message})
		}
	}
	for _, clip := range sides[1] {
		if others[key(clip)] != nil {
			only(clip, 1)
		}
	}
	return differences, nil
}
