package baev

// Clips and the community's JSON give each animation its own sets and say
// nothing of the set table. What they lack is taken from a base: the file that
// is being replaced.

// draft is a key whose sets have no place in a table yet.
type draft struct {
	key  Key
	sets []Set
	// from holds for each set the index of the base's set that it replaces, or -1.
	from []int
}

func (d *draft) add(set Set, from int) { d.sets, d.from = append(d.sets, set), append(d.from, from) }

// base is an archive made ready for look-ups. With no base it is an empty one.
type base struct {
	*Archive
	keys map[uint32]Key
	ids  *catalog
}

func newBase(a *Archive) (*base, error) {
	if a == nil {
		a = &Archive{}
	}
	if err := a.validate(); err != nil {
		return nil, err
	}
	b := &base{a, make(map[uint32]Key, len(a.Keys)), a.catalog()}
	for _, key := range a.Keys {
		if _, had := b.keys[key.hash()]; !had {
			b.keys[key.hash()] = key
		}
	}
	return b, nil
}

// start begins the draft of a key, with the name that the base has for it.
func (b *base) start(key Key) draft {
	if key.Name == "" {
		key.Name = b.keys[key.Hash].Name
	}
	return draft{key: key}
}

// setsBySource returns the indices of a key's sets by their source hash.
func (b *base) setsBySource(hash uint32) map[uint32][]int {
	sets := map[uint32][]int{}
	for _, index := range b.keys[hash].Sets {
		source := b.Sets[index].Source
		sets[source] = append(sets[source], index)
	}
	return sets
}

// eventsByName returns the events of a set, which may be -1 for none.
func (b *base) eventsByName(set int) map[string][]*Event {
	if set < 0 {
		return nil
	}
	events := map[string][]*Event{}
	for i := range b.Sets[set].Events {
		e := &b.Sets[set].Events[i]
		events[e.Name] = append(events[e.Name], e)
	}
	return events
}

// identify gives an event the kind and ID of the one that it replaces, which
// may be nil, or else those known for its name. It reports whether it found any.
func (b *base) identify(e, old *Event) (ok bool) {
	if old != nil && (len(e.Triggers) > 0) == (len(old.Triggers) > 0) && (len(e.Holds) > 0) == (len(old.Holds) > 0) {
		e.Kind, e.ID = old.Kind, old.ID
		return true
	}
	e.Kind, e.ID, ok = b.ids.find(e.Name, e.kinds()...)
	return ok
}

// assemble makes the archive. A set takes the place of the one that it
// replaces, sets that were shared and are still equal stay shared, the base's
// unused sets stay, and new sets come last.
func (b *base) assemble(drafts []draft) (*Archive, error) {
	slots := make([]*Set, len(b.Sets))
	for i, uses := range b.uses() {
		if uses == 0 {
			slots[i] = new(b.Sets[i].clone())
		}
	}
	a := &Archive{Version: b.version()}
	for _, d := range drafts {
		d.key.Sets = nil
		for i, slot := range d.from {
			switch {
			case slot >= 0 && slots[slot] == nil:
				slots[slot] = &d.sets[i]
			case slot < 0 || !sameSet(*slots[slot], d.sets[i]):
				slot, slots = len(slots), append(slots, &d.sets[i])
			}
			d.key.Sets = append(d.key.Sets, slot)
		}
		a.Keys = append(a.Keys, d.key)
	}
	a.fill(slots)
	if err := a.validate(); err != nil {
		return nil, err
	}
	if _, r := b.layout.apply(a); r != nil && !r.breaksGame() {
		a.layout = b.layout
	}
	a.Keys = a.layout.arrange(a)
	return a, nil
}

// fill makes the set table of the slots that are not nil. The keys' indices
// count slots before, and sets after.
func (a *Archive) fill(slots []*Set) {
	moved := make([]int, len(slots))
	for i, set := range slots {
		if moved[i] = len(a.Sets); set != nil {
			a.Sets = append(a.Sets, *set)
		}
	}
	for _, key := range a.Keys {
		for i, slot := range key.Sets {
			key.Sets[i] = moved[slot]
		}
	}
}
