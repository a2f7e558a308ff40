package baev

import (
	"cmp"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/text"
)

// textReader gathers the sets in the order of the text. Until sortSets, the
// keys' indices count in that order.
type textReader struct {
	a    *Archive
	ids  *catalog
	sets []textSet
	// byIndex finds the first set that has each index. A later one is a copy, and so a new set.
	byIndex map[int]int
	sameAs  []setUse
}

type textSet struct {
	Set
	index int // math.MaxInt for a new set
	// newFor is the key of a set that still needs a source hash.
	newFor *Key
}

// setUse is a place in a key's list that names a set by its index.
type setUse struct {
	node     *text.Node
	key, nth int
}

func readArchive(root *text.Node) *Archive {
	a := &Archive{Version: readVersion(root.Optional("baev_version"))}
	r := textReader{a: a, ids: newCatalog(a.Version), byIndex: map[int]int{}}
	for _, n := range root.Optional("event_ids").Items() {
		l := label{readText(n.Field("name")), readKind(n.Field("kind"))}
		if !r.ids.add(l, n.Field("id").Word()) {
			n.Failf("the %v %.60q is listed twice", l.kind, l.name)
		}
	}
	a.layout = readLayout(root.Optional("layout"))
	animations := root.Field("animations").Items()
	for _, n := range animations {
		r.animation(n)
	}
	for _, n := range root.Optional("unused_sets").Items() {
		r.set(n, Key{})
	}
	r.resolveUses()
	if root.Err() != nil {
		return a
	}
	r.sortSets()
	if err := a.validate(); err != nil {
		root.Failf("%v", err)
		return a
	}
	r.refuseClashes(animations)
	a.Keys = a.layout.arrange(a)
	return a
}

func readVersion(n *text.Node) Version {
	if n == nil {
		return Version1
	}
	version := scanVersion(n.Text())
	if version == 0 {
		_, err := ParseVersion(n.Text())
		n.Failf("%v", err)
	}
	return version
}

func readKind(n *text.Node) Kind {
	if n.IsNumber() {
		return Kind(n.Word())
	}
	return Kind(n.Choice(Trigger.String(), Hold.String()))
}

func readText(n *text.Node) string {
	s := n.Text()
	if err := validText(s); err != nil {
		n.Failf("%v", err)
	}
	return s
}

func (r *textReader) animation(n *text.Node) {
	name := n.Field("name")
	key := keyNamed(name.Text())
	if name.Text() == "" {
		name.Failf("an animation needs a name, or a hash such as 0x1234abcd")
	} else if hasHashPrefix(key.Name) {
		name.Failf("%.40q is not a hash of 32 bits", key.Name)
	}
	sets := n.Optional("sets")
	if sets == nil && n.Optional("events") != nil {
		key.Sets = []int{r.set(n, key)}
	}
	for i, item := range sets.Items() {
		if use := item.Optional("same_as"); use != nil {
			r.sameAs, key.Sets = append(r.sameAs, setUse{use, len(r.a.Keys), i}), append(key.Sets, 0)
		} else {
			key.Sets = append(key.Sets, r.set(item, key))
		}
	}
	r.a.Keys = append(r.a.Keys, key)
}

// set reads a set, and returns its place in the text.
func (r *textReader) set(n *text.Node, key Key) int {
	s := textSet{index: math.MaxInt}
	if field := n.Optional("index"); field != nil {
		index := field.Int(0, math.MaxInt32)
		if _, copied := r.byIndex[index]; !copied {
			s.index, r.byIndex[index] = index, len(r.sets)
		}
	}
	if source := n.Optional("source"); source != nil {
		s.Source = source.Word()
	} else {
		s.newFor = new(key)
	}
	for _, item := range n.Optional("events").Items() {
		s.Events = append(s.Events, r.event(item))
	}
	if frames := n.Optional("frames"); frames != nil {
		s.Frames = frames.Word()
	} else {
		s.Frames = s.lastFrame() + 1
	}
	r.sets = append(r.sets, s)
	return len(r.sets) - 1
}

// lastFrame returns the last whole frame that an entry reaches.
func (s *Set) lastFrame() uint32 {
	var last float32
	for i := range s.Events {
		for _, entries := range s.Events[i].lists() {
			for _, entry := range entries {
				if finite(entry.Start) && finite(entry.End) {
					last = max(last, entry.Start, entry.End)
				}
			}
		}
	}
	return uint32(min(math.Ceil(float64(last)), math.MaxInt32))
}

func (r *textReader) event(n *text.Node) Event {
	name := n.Field("name")
	e := Event{Name: readText(name)}
	for _, item := range n.Optional("triggers").Items() {
		e.Triggers = append(e.Triggers, readEntry(item, item.Field("frame"), item.Optional("end")))
	}
	for _, item := range n.Optional("holds").Items() {
		e.Holds = append(e.Holds, readEntry(item, item.Field("start"), item.Field("end")))
	}
	kinds := e.kinds()
	if kind := n.Optional("kind"); kind != nil {
		kinds = []Kind{readKind(kind)}
	}
	var known bool
	e.Kind, e.ID, known = r.ids.find(e.Name, kinds...)
	if id := n.Optional("id"); id != nil {
		e.ID = id.Word()
	} else if !known && n.Err() == nil {
		name.Failf("%s; add its number in the game's list as the field \"id\"", r.ids.whyNot(e.Name, e.Kind))
	}
	return e
}

func readEntry(n, start, end *text.Node) Entry {
	entry := Entry{Start: start.Float32(), End: end.Float32()}
	for _, item := range n.Optional("params").Items() {
		entry.Params = append(entry.Params, readParam(item))
	}
	return entry
}

func readParam(n *text.Node) Param {
	if !n.IsMap() {
		return readPlainParam(n)
	}
	if float := n.Optional("float"); float != nil {
		return Param{Type: FloatParam, Float: float.Float32()}
	}
	if n.Optional("bytes") != nil {
		return Param{Type: TextParam, Text: readText(n)}
	}
	p := Param{Type: ParamType(n.Field("type").Word()), Raw: n.Field("data").Bytes()}
	if len(p.Raw) == 0 {
		p.Raw = nil
	}
	if p.Type.known() {
		n.Failf("type %d is a known one: write its value as 1, 1.0, [0, 1, 0] or \"text\"", p.Type)
	} else if err := p.validate(); err != nil {
		n.Failf("%v", err)
	}
	return p
}

// readPlainParam tells a parameter's type from its spelling.
func readPlainParam(n *text.Node) Param {
	switch {
	case n.IsWhole():
		return Param{Type: IntParam, Int: int32(n.Int(math.MinInt32, math.MaxUint32))}
	case n.IsNumber():
		return Param{Type: FloatParam, Float: n.Float32()}
	case n.IsString():
		return Param{Type: TextParam, Text: readText(n)}
	case n.IsList():
		v := n.Tuple(3)
		return Param{Type: VectorParam, Vector: [3]float32{v[0].Float32(), v[1].Float32(), v[2].Float32()}}
	}
	n.Failf("a parameter is an integer (1), a float (1.0), a vector ([0, 1, 0]) or \"text\"; for true and false write 1 and 0")
	return Param{}
}

func (r *textReader) resolveUses() {
	for _, use := range r.sameAs {
		index := use.node.Int(0, math.MaxInt32)
		set, ok := r.byIndex[index]
		if !ok {
			use.node.Failf("no set has the index %d", index)
		}
		r.a.Keys[use.key].Sets[use.nth] = set
	}
}

// sortSets makes the set table: the sets that have an index in its order, and then the new ones.
func (r *textReader) sortSets() {
	order, sources := make([]int, len(r.sets)), newSources()
	for i, s := range r.sets {
		order[i], sources.taken[s.Source] = i, true
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.sets[a].index, r.sets[b].index) })
	moved := make([]int, len(order))
	for index, i := range order {
		s := r.sets[i]
		if s.newFor != nil {
			s.Source = sources.fresh(*s.newFor)
		}
		moved[i], r.a.Sets = index, append(r.a.Sets, s.Set)
	}
	for _, key := range r.a.Keys {
		for i, set := range key.Sets {
			key.Sets[i] = moved[set]
		}
	}
}

// refuseClashes lets two keys have one hash only in the unchanged text of a file that had them.
func (r *textReader) refuseClashes(animations []*text.Node) {
	seen := make(map[uint32]Key, len(r.a.Keys))
	for i, key := range r.a.Keys {
		if first, twice := seen[key.Hash]; twice {
			if data, _ := r.a.layout.apply(r.a); data == nil {
				animations[i].Field("name").Failf("%s; rename or remove one", clash(first, key))
			}
			return
		}
		seen[key.Hash] = key
	}
}
