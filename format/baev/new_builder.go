package baev

// setRef and eventRef tell sets and events apart, also where a source or a name repeats.
type (
	setRef struct {
		source uint32
		number int // -1 for the set of the events that have no source
	}
	eventRef struct {
		name   string
		number int
	}
)

// setBuilder gathers the entries of one set.
type setBuilder struct {
	ref     setRef
	from    int
	shorter int
	events  []*eventBuilder
	byRef   map[eventRef]*eventBuilder
	// counts holds the number of events of each name, and numbers which of them has an ID.
	counts  map[string]int
	numbers map[namedID]int
}

type namedID struct {
	name string
	id   uint32
}

// numberFor keeps apart foreign events that have one name but several IDs, as a BCK's sounds do.
func (s *setBuilder) numberFor(name string, id uint32) int {
	if _, has := s.numbers[namedID{name, id}]; !has {
		s.numbers[namedID{name, id}] = s.counts[name]
	}
	return s.numbers[namedID{name, id}]
}

type eventBuilder struct {
	Event
	number int
	// own is set when the clip's ID is a BAEV's, and hasKind when it gave a kind too.
	own, hasKind bool
	// foreign is set when the ID is another format's, for a name that the built-in list lacks.
	foreign bool
}

func (s *setBuilder) event(ref eventRef) *eventBuilder {
	if s.byRef[ref] == nil {
		s.byRef[ref] = &eventBuilder{Event: Event{Name: ref.name}, number: ref.number}
		s.events = append(s.events, s.byRef[ref])
		s.counts[ref.name]++
	}
	return s.byRef[ref]
}

// keyBuilder gathers the sets of one clip.
type keyBuilder struct {
	sets  []*setBuilder
	byRef map[setRef]*setBuilder
	// homes holds the first of the base's sets that has an event of each name.
	homes map[string]setRef
}

func (k *keyBuilder) set(ref setRef) *setBuilder {
	if k.byRef[ref] == nil {
		k.byRef[ref] = &setBuilder{
			ref: ref, from: -1, byRef: map[eventRef]*eventBuilder{}, counts: map[string]int{}, numbers: map[namedID]int{},
		}
		k.sets = append(k.sets, k.byRef[ref])
	}
	return k.byRef[ref]
}
