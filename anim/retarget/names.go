package retarget

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/lazy"
	"github.com/animkit/animkit/internal/problem"
	"github.com/animkit/animkit/internal/unrig"
)

// pairing is the search for each of the target's joints in the source.
type pairing struct {
	source, target *body
	partner        []int // for each joint of the target, or -1
	helper         []int // for each joint of the source its scale helper, or -1
	// taken marks the source's joints that are partners, helpers or left out.
	taken []bool
	// aliases is the target's names as an export writes them.
	aliases []string
}

// pair returns a link, with no turn yet, for each joint of the target.
func pair(source, target *body, names map[string]string, problems *problem.List) ([]unrig.Link, error) {
	p := &pairing{
		source: source, target: target, taken: make([]bool, len(source.order)), aliases: exportedNames(target.skeleton),
		partner: slices.Repeat([]int{-1}, len(target.order)), helper: slices.Repeat([]int{-1}, len(source.order)),
	}
	if err := p.byMap(names, problems); err != nil {
		return nil, err
	}
	p.byTree()
	p.byName(func(name string) string { return name })
	p.byName(plainName)
	p.byName(func(name string) string { return plainName(stem(name)) })
	named := slices.Clone(p.partner)
	p.byStructure()
	var guessed, missing []string
	links := make([]unrig.Link, len(p.partner))
	for j, k := range p.partner {
		links[j] = unrig.Link{Main: k, Bound: k, Turn: anim.Identity()}
		switch {
		case k < 0:
			missing = append(missing, label(target.skeleton, j))
			continue
		case named[j] < 0:
			guessed = append(guessed, label(source.skeleton, k)+" = "+label(target.skeleton, j))
		}
		if p.helper[k] >= 0 {
			links[j].Bound = p.helper[k]
		}
	}
	// Any two skeletons have a few joints in the same places.
	if len(guessed)+len(missing) == len(links) && len(guessed) <= len(missing) {
		return nil, fmt.Errorf("none of the animation's joints (%s) has the name of one of the model's (%s), and their places do not settle it; "+
			"check that this is the right model, or pair them in a --map file, with lines of \"glTF joint = game joint\"", someJoints(source.skeleton), someJoints(target.skeleton))
	}
	p.report(guessed, missing, problems)
	return links, nil
}

func (p *pairing) report(guessed, missing []string, problems *problem.List) {
	if len(guessed) > 0 {
		problems.Warnf("paired by their places, since the names differ: %s; a --map file overrides that", some(guessed))
	}
	if len(missing) > 0 {
		problems.Warnf("not in the animation, and left in the rest pose: joint %s; if renamed, pair it in a --map file", some(missing))
	}
	var extra []string
	for k, taken := range p.taken {
		if !taken && len(p.source.own[k]) > 0 {
			extra = append(extra, label(p.source.skeleton, k))
		}
	}
	if len(extra) > 0 {
		problems.Warnf("not in the model, and left out: joint %s", some(extra))
	}
}

// some lists the first few items.
func some(items []string) string {
	const shown = 4
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}

func someJoints(s *anim.Skeleton) string {
	labels := make([]string, len(s.Joints))
	for j := range labels {
		labels[j] = label(s, j)
	}
	return some(labels)
}

func (p *pairing) join(k, j int) { p.partner[j], p.taken[k] = k, true }

// exportedNames numbers the joints that have no name or a repeated one.
func exportedNames(s *anim.Skeleton) []string {
	names, repeats := make([]string, len(s.Joints)), map[string]int{}
	for j, joint := range s.Joints {
		if _, taken := repeats[joint.Name]; !taken && joint.Name != "" {
			names[j], repeats[joint.Name] = joint.Name, 0
		}
	}
	for j, joint := range s.Joints {
		base := joint.Name
		if base == "" {
			base = fmt.Sprint("joint", j)
		}
		for name := base; names[j] == ""; name = fmt.Sprintf("%s.%03d", base, repeats[base]) {
			if _, taken := repeats[name]; taken {
				repeats[base]++
			} else {
				names[j], repeats[name] = name, 0
			}
		}
	}
	return names
}

var editorNumber = lazy.Regexp(`\.\d{3,}$`)

// shortestCut is the fewest bytes that an export or Blender cuts a name to.
const shortestCut = 52

// stem takes off what editors add to a name: a namespace in front, a number
// behind. It also cuts the name where they might. A helper has no stem, since
// that could be its joint's.
func stem(name string) string {
	if helperName().MatchString(name) {
		return ""
	}
	name = editorNumber().ReplaceAllString(name[strings.LastIndexAny(name, ":|")+1:], "")
	return name[:min(len(name), shortestCut)]
}

// plainName keeps only the letters and digits, in lower case.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// index maps the keys of the names that count to their joint, or to -1 if several share one.
func index(count int, name func(int) (string, bool), key func(string) string) map[string]int {
	found := map[string]int{}
	for i := range count {
		text, counts := name(i)
		if text = key(text); !counts || text == "" {
			continue
		}
		if _, repeated := found[text]; repeated {
			i = -1
		}
		found[text] = i
	}
	return found
}

func (p *pairing) freeSource(k int) (string, bool) {
	return p.source.skeleton.Joints[k].Name, !p.taken[k]
}

func (p *pairing) freeTarget(j int) (string, bool) { return p.aliases[j], p.partner[j] < 0 }

// byName pairs the free joints whose names give a key that no other has.
func (p *pairing) byName(key func(string) string) {
	sources := index(len(p.taken), p.freeSource, key)
	for name, j := range index(len(p.partner), p.freeTarget, key) {
		if k, found := sources[name]; found && k >= 0 && j >= 0 {
			p.join(k, j)
		}
	}
}

// byTree settles names that several models of one file share, of which all but
// the first have a number. It takes them from the tree that is most like the target.
func (p *pairing) byTree() {
	targets := index(len(p.partner), p.freeTarget, stem)
	joints := p.source.skeleton.Joints
	root, score := make([]int, len(joints)), make([]int, len(joints))
	best := -1
	for _, k := range p.source.order {
		if root[k] = k; joints[k].Parent >= 0 {
			root[k] = root[joints[k].Parent]
		}
		if _, found := targets[stem(joints[k].Name)]; found {
			score[root[k]] += 2
		} else if !helperName().MatchString(joints[k].Name) {
			score[root[k]]--
		}
	}
	for k := range joints {
		if root[k] == k && (best < 0 || score[k] > score[best]) {
			best = k
		}
	}
	everywhere := index(len(joints), p.freeSource, stem)
	for name, k := range index(len(joints), func(k int) (string, bool) { return joints[k].Name, !p.taken[k] && root[k] == best }, stem) {
		if j, found := targets[name]; found && j >= 0 && k >= 0 && everywhere[name] < 0 {
			p.join(k, j)
		}
	}
}

func (p *pairing) byMap(names map[string]string, problems *problem.List) error {
	exact := func(name string) string { return name }
	finder := func(count int, name func(int) (string, bool)) func(string) (int, bool) {
		strict, loose := index(count, name, exact), index(count, name, plainName)
		return func(name string) (int, bool) {
			i, found := strict[name]
			if !found {
				i, found = loose[plainName(name)]
			}
			return i, found && i >= 0
		}
	}
	findSource, findTarget := finder(len(p.taken), p.freeSource), finder(len(p.partner), p.freeTarget)
	var unknown []string
	for _, name := range slices.Sorted(maps.Keys(names)) {
		k, known := findSource(name)
		j, found := findTarget(names[name])
		switch {
		case names[name] != "" && !found:
			return fmt.Errorf("the map pairs %.70q with %.70q, but the model has no such joint; it has %s", name, names[name], someJoints(p.target.skeleton))
		case !known:
			unknown = append(unknown, fmt.Sprintf("%.70q", name))
		case p.taken[k]:
			return fmt.Errorf("the map names joint %s twice", label(p.source.skeleton, k))
		case names[name] == "":
			p.taken[k] = true
		case p.partner[j] >= 0:
			return fmt.Errorf("the map pairs both %s and %.70q with %.70q; keep one", label(p.source.skeleton, p.partner[j]), name, names[name])
		default:
			p.join(k, j)
		}
	}
	if len(unknown) > 0 {
		problems.Warnf("the map names %s, but the animation has no single joint of that name; its joints stand on the left of the =", some(unknown))
	}
	return nil
}
