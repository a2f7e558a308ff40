package baev

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

// NewArchive makes an archive of the clips' events, counted at [FPS]. A clip
// named like "0x1234abcd" stands for that hash. Events with one Source form a
// set. An event with no Source did not come from a BAEV file, so its ID is
// looked up by its name first.
//
// Base is the file being replaced, or nil. It gives its version, its order of
// sets, its events' kinds and IDs, and the keys that no clip has. A clip with
// no events is left out, unless base has its key, whose entries it then removes.
func NewArchive(clips []*anim.Clip, base *Archive) (*Archive, []anim.Problem, error) {
	b, err := newBase(base)
	if err != nil {
		return nil, nil, err
	}
	im := &importer{base: b, sources: newSources()}
	im.reserveSources(clips)
	var drafts []draft
	made := map[uint32]Key{}
	for _, clip := range clips {
		key := keyNamed(clip.Name)
		if _, replaces := b.keys[key.Hash]; len(clip.Events) == 0 && !replaces {
			continue
		}
		if first, twice := made[key.Hash]; twice {
			return nil, nil, errors.New(clash(first, key) + "; rename one")
		}
		made[key.Hash] = key
		d, err := im.draft(key, clip)
		if err != nil {
			return nil, nil, fmt.Errorf("clip %.60q: %w", clip.Name, err)
		}
		drafts = append(drafts, d)
	}
	a, err := b.assemble(append(b.otherKeys(made), drafts...))
	if err != nil {
		return nil, nil, err
	}
	return a, im.problems(len(a.Keys)), nil
}

// otherKeys returns drafts of the base's keys that are not among the made ones.
func (b *base) otherKeys(made map[uint32]Key) []draft {
	var drafts []draft
	for _, key := range b.Keys {
		if _, replaced := made[key.hash()]; !replaced {
			d := draft{key: key}
			for _, index := range key.Sets {
				d.add(b.Sets[index].clone(), index)
			}
			drafts = append(drafts, d)
		}
	}
	return drafts
}

// importer turns clips into drafts.
type importer struct {
	*base
	sources *sources
	// These name the first event that lost something of a kind.
	direction, paramName, foreignID string
}

func (im *importer) reserveSources(clips []*anim.Clip) {
	for _, set := range im.Sets {
		im.sources.taken[set.Source] = true
	}
	for _, clip := range clips {
		for _, e := range clip.Events {
			im.sources.taken[e.Source] = true
		}
	}
}

func (im *importer) problems(keys int) []anim.Problem {
	var list problem.List
	if keys == 0 {
		list.Warnf("no clip has events, so the BAEV file is empty")
	}
	if im.direction != "" {
		list.Warnf("a BAEV event has no direction, so events such as %s happen whichever way the clip plays", im.direction)
	}
	if im.paramName != "" {
		list.Warnf("BAEV parameters go by position, so their names are dropped, as in the event %s", im.paramName)
	}
	if im.foreignID != "" {
		list.Warnf("events such as %s are in no list of BAEV events; they keep their own IDs, which the game may not know", im.foreignID)
	}
	return list
}

func noteFirst(first *string, event string) {
	if *first == "" {
		*first = fmt.Sprintf("%.60q", event)
	}
}

// outline starts with the base's sets and events of a key, without their
// entries, so that they keep their order.
func (im *importer) outline(hash uint32) *keyBuilder {
	k := &keyBuilder{byRef: map[setRef]*setBuilder{}, homes: map[string]setRef{}}
	earlierSets := map[uint32]int{}
	for _, index := range im.keys[hash].Sets {
		old := im.Sets[index]
		s := k.set(setRef{old.Source, earlierSets[old.Source]})
		s.from = index
		earlierSets[old.Source]++
		for _, e := range old.Events {
			s.numberFor(e.Name, e.ID)
			s.event(eventRef{e.Name, s.counts[e.Name]})
			if _, has := k.homes[e.Name]; !has {
				k.homes[e.Name] = s.ref
			}
		}
	}
	return k
}

func (im *importer) draft(key Key, clip *anim.Clip) (draft, error) {
	d, k, rate := im.start(key), im.outline(key.Hash), 1.0
	if clip.FPS > 0 && !math.IsInf(clip.FPS, 0) {
		rate = FPS / clip.FPS
	}
	frames := math.Round(float64(clip.Frames) * rate)
	switch {
	case clip.Name == "":
		return d, errors.New("a clip needs a name, by which the game finds its events")
	case frames < 0 || frames > math.MaxUint32:
		return d, fmt.Errorf("a length of %v frames does not fit in a BAEV file", frames)
	}
	for _, e := range clip.Events {
		if err := im.addEntry(k, e, rate); err != nil {
			return d, fmt.Errorf("event %.60q: %w", e.Name, err)
		}
	}
	// The game's sets give an animation's frame count or one more, so a clip
	// within one frame of the base is as long as it was.
	sameLength := math.Abs(frames-float64(im.frames(new(im.keys[key.Hash])))) <= 1
	for _, s := range k.sets {
		set := Set{Source: s.ref.source, Frames: uint32(max(int(frames)-s.shorter, 0))}
		if s.ref.number < 0 {
			set.Source = im.sources.fresh(key)
		} else if s.from >= 0 && sameLength {
			set.Frames = im.Sets[s.from].Frames
		}
		var err error
		if set.Events, err = im.finish(s); err != nil {
			return d, err
		}
		if len(set.Events) > 0 || len(s.events) == 0 {
			d.add(set, s.from)
		}
	}
	return d, nil
}

func (im *importer) addEntry(k *keyBuilder, e anim.Event, rate float64) error {
	params, n, err := im.params(e)
	if err != nil {
		return err
	}
	ref, own := setRef{e.Source, max(n.set, 0)}, e.Source != 0 || n.set >= 0
	if home, ok := k.homes[e.Name]; ok && !own {
		ref = home
	} else if !own {
		ref.number = -1
	}
	s := k.set(ref)
	s.shorter = max(s.shorter, n.shorter)
	foreign := !own && e.ID != 0 && !isKnownEvent(e.Name)
	if foreign {
		n.event = s.numberFor(e.Name, e.ID)
	}
	event := s.event(eventRef{e.Name, n.event})
	if len(event.Triggers)+len(event.Holds) == 0 {
		event.ID, event.own, event.foreign = e.ID, own, foreign
		event.Kind, event.hasKind = Kind(n.kind), n.kind >= 0
	}
	if e.Direction != anim.BothWays {
		noteFirst(&im.direction, e.Name)
	}
	if e.Hold {
		event.Holds = append(event.Holds, Entry{retime(e.Start, rate), retime(e.End, rate), params})
	} else {
		event.Triggers = append(event.Triggers, Entry{retime(e.Start, rate), n.end, params})
	}
	return nil
}

func retime(frame, rate float64) float32 {
	if frame == -1 {
		return -1
	}
	return float32(frame * rate)
}

// finish returns a set's events with their kinds and IDs. One of the base's
// that got no entries is gone, unless it never had any.
func (im *importer) finish(s *setBuilder) ([]Event, error) {
	var events []Event
	olds := im.eventsByName(s.from)
	for _, e := range s.events {
		var old *Event
		if e.number < len(olds[e.Name]) {
			old = olds[e.Name][e.number]
		}
		if len(e.Triggers)+len(e.Holds) == 0 && len(old.Triggers)+len(old.Holds) > 0 {
			continue
		}
		if err := im.settleID(e, old); err != nil {
			return nil, err
		}
		events = append(events, e.Event)
	}
	return events, nil
}

// settleID prefers the base's ID, then one from a BAEV file, then the built-in list's.
func (im *importer) settleID(e *eventBuilder, old *Event) error {
	given := e.Event
	if !e.hasKind {
		given.Kind = e.kinds()[0]
	}
	inBase := old != nil || slices.ContainsFunc(e.kinds(), func(kind Kind) bool {
		_, ok := im.ids.ids[label{e.Name, kind}]
		return ok
	})
	switch {
	case e.foreign && old == nil:
		noteFirst(&im.foreignID, e.Name)
	case (inBase || !e.own) && im.identify(&e.Event, old):
		return nil
	case !e.own && given.ID == 0:
		return errors.New(im.ids.whyNot(e.Name, given.Kind) + "; give the event an ID, or name a file that has it with --base")
	case !e.own:
		noteFirst(&im.foreignID, e.Name)
	}
	e.Event = given
	return nil
}
