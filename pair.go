package animkit

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/animkit/animkit/anim"
)

// Nothing in a clip names its model. But joints rarely move along their
// parents, so most of a clip's translations are those of the model's rest
// pose: the same bone lengths. That agreement is the main evidence; nearness
// and names decide between models that share a skeleton.
//
// A clip is compared with a bounded number of models, found in three indexes:
// those next to it by path, those next to it by name, and those that share one
// of its bones.

// profile is what pairing keeps of a clip or of a model.
type profile struct {
	path    string
	key     string // the path in lower case with forward slashes
	name    string // in lower case
	family  string
	member  bool
	partial bool
	index   int // among the clips or models of the file
	offsets []anim.Point
}

func newProfile(f *File, index int, pose anim.Pose) *profile {
	p := &profile{
		path: f.Path, key: strings.ToLower(strings.Join(elements(f.Path), "/")), name: strings.ToLower(stem(f.Path)),
		family: f.codec.family, member: f.blob.Member, partial: f.codec.partial, index: index,
		offsets: make([]anim.Point, len(pose)),
	}
	for j, t := range pose {
		p.offsets[j] = t.Translation.Point()
	}
	return p
}

func clipProfile(f *File, index int, clip *anim.Clip) *profile {
	pose := make(anim.Pose, clip.NumJoints())
	clip.Sample(0, pose)
	return newProfile(f, index, pose)
}

// fits reports whether a clip can play on a model at all.
func (p *profile) fits(model *profile) bool {
	return len(p.offsets) == len(model.offsets) || p.partial && len(p.offsets) < len(model.offsets)
}

// agreement returns the share and the number of bones, the root aside, that are
// as long in p as in the model. The share is a half where there is no bone to compare.
func (p *profile) agreement(model *profile) (share, same float64) {
	bones := 0.0
	for j := 1; j < min(len(p.offsets), len(model.offsets)); j++ {
		a, b := p.offsets[j].Vec3(), model.offsets[j].Vec3()
		if size := max(a.Len(), b.Len()); size > 0.002 {
			bones++
			if off := a.Sub(b).Len(); off <= 0.002+0.002*size {
				same++
			} else if off <= 0.2*size {
				same += 0.5
			}
		}
	}
	if bones == 0 {
		return 0.5, 0
	}
	return same / bones, same
}

// nearness is 1 in the same folder, and less with each step between the two.
func (p *profile) nearness(model *profile) float64 {
	shared := strings.LastIndexByte(p.key[:commonPrefix(p.key, model.key)], '/') + 1
	steps := strings.Count(p.key[shared:], "/") + strings.Count(model.key[shared:], "/")
	return 1 / float64(1+steps)
}

// likeness is 1 for the same name, and less for a shared start.
func (p *profile) likeness(model *profile) float64 {
	switch shared := commonPrefix(p.name, model.name); {
	case p.name == model.name:
		return 1
	case shared == len(model.name):
		return 0.9 - 0.2/float64(shared+1)
	case shared >= 3:
		return 0.6 * float64(shared) / float64(len(model.name))
	}
	return 0
}

func commonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// match is a model that a clip fits.
type match struct {
	model            *profile
	agreement, bones float64
	// hints is what nearness and names add to the score.
	hints, score float64
}

func (p *profile) match(model *profile) match {
	m := match{model: model, hints: 2*p.nearness(model) + 1.5*p.likeness(model)}
	if len(p.offsets) != len(model.offsets) {
		m.hints -= 2
	}
	m.agreement, m.bones = p.agreement(model)
	m.score = 3*m.agreement + m.hints
	return m
}

// kindred is the agreement from which two skeletons count as variants of one,
// as those of a character and its costumes are.
const kindred = 0.6

// asGoodAs reports whether a clip belongs to this model no less than to the best one.
func (m match) asGoodAs(best match) bool {
	return m.hints > best.hints-0.01 && m.agreement >= max(best.agreement-0.15, kindred)
}

// rank returns the models that a clip fits, best first.
func (p *profile) rank(models []*profile) []match {
	var matches []match
	for _, model := range models {
		if p.fits(model) {
			matches = append(matches, p.match(model))
		}
	}
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(b.score, a.score), compareBool(a.model.member, b.model.member),
			cmp.Compare(a.model.path, b.model.path), cmp.Compare(a.model.index, b.model.index))
	})
	return slices.CompactFunc(matches, func(a, b match) bool { return a.model == b.model })
}

func compareBool(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// doubtful reports whether the best match rests on little, or has a close
// rival with another skeleton.
func doubtful(matches []match) bool {
	if len(matches) == 0 {
		return false
	}
	best := matches[0]
	if best.score < 3.25 && (best.agreement < kindred || best.bones < 4) {
		return true
	}
	return slices.ContainsFunc(matches[1:], func(m match) bool {
		if best.score-m.score >= 0.25 {
			return false
		}
		alike, _ := m.model.agreement(best.model)
		return alike < kindred
	})
}

// reach is how many models one look into an index gives, to either side.
const reach = 8

type shelf struct {
	family string
	joints int // -1 holds every model of the family
}

type bone struct {
	shelf
	joint  int
	offset [3]int32
}

// pairer finds the models that are worth comparing with a clip.
type pairer struct {
	byPath, byName map[shelf][]*profile
	byBone         map[bone][]*profile
}

func newPairer(models []*profile) *pairer {
	p := &pairer{map[shelf][]*profile{}, map[shelf][]*profile{}, map[bone][]*profile{}}
	for _, model := range models {
		for _, joints := range []int{len(model.offsets), -1} {
			s := shelf{model.family, joints}
			p.byPath[s] = append(p.byPath[s], model)
		}
		for _, b := range model.bones() {
			if len(p.byBone[b]) < reach {
				p.byBone[b] = append(p.byBone[b], model)
			}
		}
	}
	for s, models := range p.byPath {
		slices.SortStableFunc(models, func(a, b *profile) int { return cmp.Compare(a.key, b.key) })
		p.byName[s] = slices.SortedStableFunc(slices.Values(models), func(a, b *profile) int { return cmp.Compare(a.name, b.name) })
	}
	return p
}

// bones lists the profile's translations that are not zero, coarsely enough
// for a clip's and a model's rounding to agree.
func (p *profile) bones() []bone {
	var bones []bone
	for j, offset := range p.offsets {
		b := bone{shelf: shelf{p.family, len(p.offsets)}, joint: j}
		for axis, v := range offset {
			b.offset[axis] = int32(math.Round(float64(v) * 64))
		}
		if b.offset != [3]int32{} {
			bones = append(bones, b)
		}
	}
	return bones
}

// candidates returns models of the clip's family, some perhaps twice.
func (p *pairer) candidates(clip *profile) []*profile {
	var found []*profile
	around := func(models []*profile, after func(*profile) bool) {
		at := sort.Search(len(models), func(i int) bool { return after(models[i]) })
		found = append(found, models[max(at-reach, 0):min(at+reach, len(models))]...)
	}
	own := shelf{clip.family, len(clip.offsets)}
	around(p.byPath[own], func(m *profile) bool { return m.key >= clip.key })
	around(p.byName[own], func(m *profile) bool { return m.name >= clip.name })
	if clip.partial {
		around(p.byPath[shelf{clip.family, -1}], func(m *profile) bool { return m.key >= clip.key })
	}
	bones := clip.bones()
	for i := 0; i < len(bones); i += len(bones)/reach + 1 {
		for _, model := range p.byBone[bones[i]] {
			if !slices.Contains(found, model) {
				found = append(found, model)
			}
		}
	}
	return found
}
