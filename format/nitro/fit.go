package nitro

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/internal/fitter"
)

var fitFormat = fitter.Format{
	Name: "an NSBCA", FPS: FPS, Frames: maxFrames, Joints: maxJoints, Range: math.MaxInt32 / one, LeastScale: 1.0 / one,
}

// NewNSBCA writes clips, each for the joints of its Model or, without one, for
// its own, and returns a report for each. Parts that stay at the model's rest
// pose are left to the model, and curves become constants or keep every second
// or fourth frame where the tolerance allows. Names are cut to 16 ASCII
// characters and kept distinct.
//
// base, the file being replaced, may be nil. A clip takes the place and the
// flags of base's clip of the same name. Base's other clips stay, and share
// their samples with the result.
//
// A clip that is past a limit of the format is refused.
func NewNSBCA(clips []*anim.Clip, base *NSBCA, opts fit.Options) (*NSBCA, []fit.Report, error) {
	file := new(NSBCA)
	if base != nil {
		file.Animations = slices.Clone(base.Animations)
	}
	if len(clips) > maxEntries {
		return nil, nil, fmt.Errorf("there are %d clips, but an NSBCA holds at most %d; spread them over several files", len(clips), maxEntries)
	}
	reports := make([]fit.Report, len(clips))
	for i, stored := range storedNames(clips, file.Animations) {
		job, err := fitter.New(clips[i], fitFormat, opts)
		if err != nil {
			return nil, nil, err
		}
		if name := clips[i].Name; stored != name && name != "" {
			job.Problems.Warnf("clip %q is stored as %q, since the names in an NSBCA are distinct and have at most 16 ASCII characters", name, stored)
		}
		at := file.placeFor(stored, job, base != nil)
		job.KeepLoop(file.Animations[at].Clip().Loop)
		fitted, report := fitter.Run(job, newCurveCoder(file.Animations[at], job))
		job.Problems = report.Problems
		fitted.check(&job.Problems)
		report.Problems = job.Problems
		file.Animations[at], reports[i] = *fitted, report
	}
	if _, err := file.pack(); err != nil {
		return nil, nil, err
	}
	return file, reports, nil
}

// placeFor returns the index of the clip with a name, which it adds if need be.
func (f *NSBCA) placeFor(name string, job *fitter.Job, hasBase bool) int {
	at := slices.IndexFunc(f.Animations, func(a Animation) bool { return a.Name == name })
	if at >= 0 {
		return at
	}
	clip := job.Clip
	if hasBase {
		job.Problems.Warnf("clip %q replaces nothing, since the base has none of that name; it is added as clip %d", clip.Name, len(f.Animations))
	}
	f.Animations = append(f.Animations, Animation{Name: name, Interpolate: !clip.Stepped, Wrap: !clip.Stepped && clip.Loop == anim.Repeat})
	return len(f.Animations) - 1
}

// storedNames returns a distinct name for each clip. Names that need no change
// come first, and one that needs a number never lands on a clip of the base.
func storedNames(clips []*anim.Clip, base []Animation) []string {
	names, taken, inBase := make([]string, len(clips)), map[string]bool{}, map[string]bool{}
	for i := range base {
		inBase[base[i].Name] = true
	}
	for i, clip := range clips {
		if name := clip.Name; !taken[name] && (inBase[name] || name == plainName(name, "")) {
			names[i], taken[name] = name, true
		}
	}
	for i, clip := range clips {
		for n := 1; names[i] == ""; n++ {
			suffix := ""
			if n > 1 {
				suffix = "_" + strconv.Itoa(n)
			}
			if name := plainName(clip.Name, suffix); !taken[name] && (n == 1 || !inBase[name]) {
				names[i], taken[name] = name, true
			}
		}
	}
	return names
}

// plainName returns s in printable ASCII, cut so that it fits with the suffix.
func plainName(s, suffix string) string {
	s = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '_'
		}
		return r
	}, cmp.Or(s, "clip"))
	return s[:min(len(s), len(name{})-len(suffix))] + suffix
}
