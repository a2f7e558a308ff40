package baev

import (
	"slices"
	"strings"

	"github.com/animkit/animkit/internal/text"
)

// The names of the community's JSON, as the tool dt-12345/asb spells them.
const (
	jsonHash     = "Hash"
	jsonFrames   = "Unknown"
	jsonEvents   = "Event"
	jsonTriggers = "Trigger Array"
	jsonHolds    = "Hold Array"
	jsonParams   = "Parameters"
	jsonStart    = "Start Frame"
	jsonEnd      = "End Frame"
	// These are of the older form, of dt-12345/baev.
	jsonSets = "Nodes"
	jsonName = "Name"
	jsonKind = "Unknown 1"
	jsonID   = "Unknown 2"
)

// IsCommunityJSON reports, from the start of a file, whether it is the JSON of
// the community's tools: the present form, the older one, or the bare list of
// sets that [DecodeCommunityJSON] has to refuse.
func IsCommunityJSON(data []byte) bool {
	const look = 4096
	head := squeeze(string(text.Widen(data[:min(len(data), look)])))
	if first, ok := strings.CutPrefix(head, "[{"); ok {
		return startsRecord(first)
	}
	rest, ok := strings.CutPrefix(head, `{"`)
	if !ok {
		return head == "{}"
	}
	// Keys that have no sets say little, so look for the first that has some.
	for {
		name, value, _ := strings.Cut(rest, `":`)
		if strings.Contains(name, `"`) {
			return false
		}
		if first, ok := strings.CutPrefix(value, "[{"); ok {
			return startsRecord(first)
		}
		if _, isHash := parseHash(name); !isHash || !strings.HasPrefix(value, "[]") {
			return false
		}
		if rest, ok = strings.CutPrefix(value, `[],"`); !ok || len(rest) < len(`0x00000000":[]`) {
			return true
		}
	}
}

// startsRecord reports whether JSON without spaces starts with the members of a set, or of a key of the older form.
func startsRecord(members string) bool {
	starts := func(name string) bool { return strings.HasPrefix(members, `"`+name+`":`) }
	has := func(member string) bool { return strings.Contains(members, member) }
	if !slices.ContainsFunc([]string{jsonHash, jsonFrames, jsonEvents, jsonSets}, starts) {
		return false
	}
	return has(`"`+jsonTriggers+`":`) || has(`"`+jsonHolds+`":`) ||
		has(`"`+jsonHash+`":"0`) && (has(`"`+jsonSets+`":[`) || has(`"`+jsonEvents+`":`) && has(`"`+jsonFrames+`":`))
}

// squeeze takes the spaces and comments out of the start of a JSON file.
func squeeze(head string) string {
	var out strings.Builder
	for quoted := false; head != ""; {
		switch c := head[0]; {
		case !quoted && strings.HasPrefix(head, "//"):
			_, head, _ = strings.Cut(head, "\n")
		case !quoted && strings.HasPrefix(head, "/*"):
			_, head, _ = strings.Cut(head[2:], "*/")
		case !quoted && strings.IndexByte(" \t\r\n", c) >= 0:
			head = head[1:]
		case out.Len() == 0 && c != '{' && c != '[':
			return ""
		default:
			out.WriteByte(c)
			quoted, head = quoted != (c == '"'), head[1:]
		}
	}
	return out.String()
}

// DecodeCommunityJSON reads the JSON of the community's tools. Mistakes in the
// text are *anim.TextError.
//
// That form has no version, kinds, IDs or order of sets. They come from base,
// the file being replaced, so that its unchanged JSON gives the same file again,
// less any fault that would stop the game. With a nil base the version is 1.0.0,
// and an event that [KnownEvent] lacks is an error.
func DecodeCommunityJSON(data []byte, base *Archive) (*Archive, error) {
	b, err := newBase(base)
	if err != nil {
		return nil, err
	}
	root, err := text.Parse(data)
	if err != nil {
		return nil, err
	}
	r := communityReader{base: b, seen: map[uint32]bool{}}
	if root.IsList() {
		r.oldForm(root)
	} else {
		for _, field := range root.Fields() {
			r.key(field, field.Key(), field)
		}
	}
	if err := root.Finish(); err != nil {
		return nil, err
	}
	return b.assemble(r.drafts)
}

type communityReader struct {
	*base
	drafts []draft
	seen   map[uint32]bool
}

func (r *communityReader) oldForm(root *text.Node) {
	for _, item := range root.Items() {
		if item.Optional(jsonSets) == nil && item.Optional(jsonEvents) != nil {
			root.Failf("this is a bare list of event sets that does not say which animations they belong to, " +
				"like the test.json that the community's tool leaves behind; convert the BAEV file itself, or its full JSON")
			return
		}
		hash := item.Field(jsonHash)
		r.key(hash, hash.Text(), item.Field(jsonSets))
	}
}

func (r *communityReader) key(at *text.Node, spelt string, sets *text.Node) {
	hash, ok := parseHash(spelt)
	switch {
	case !ok && hasHashPrefix(spelt):
		at.Failf("%.40q is not a hash of 32 bits", spelt)
	case !ok:
		at.Failf("this form has hashes, not names; that of %.60q is \"0x%08x\"", spelt, Hash(spelt))
	case r.seen[hash]:
		at.Failf("the hash 0x%08x is there twice", hash)
	}
	if at.Err() != nil {
		return
	}
	r.seen[hash] = true
	d, olds := r.start(Key{Hash: hash}), r.setsBySource(hash)
	for _, n := range sets.Items() {
		set, from := Set{Source: n.Field(jsonHash).Word(), Frames: n.Field(jsonFrames).Word()}, -1
		if same := olds[set.Source]; len(same) > 0 {
			from, olds[set.Source] = same[0], same[1:]
		}
		set.Events = r.events(n.Field(jsonEvents), r.eventsByName(from))
		if from >= 0 && sameSet(set, r.Sets[from].inJSON()) {
			set = r.Sets[from].clone()
		}
		d.add(set, from)
	}
	r.drafts = append(r.drafts, d)
}

func (r *communityReader) events(list *text.Node, olds map[string][]*Event) []Event {
	var events []Event
	if list.IsList() {
		for _, n := range list.Items() {
			e := communityEvent(n, readText(n.Field(jsonName)))
			e.Kind, e.ID = Kind(n.Field(jsonKind).Word()), n.Field(jsonID).Word()
			events = append(events, e)
		}
		return events
	}
	for _, n := range list.Fields() {
		e := communityEvent(n, n.Key())
		var old *Event
		if same := olds[e.Name]; len(same) > 0 {
			old = same[len(same)-1]
		}
		if err := validText(e.Name); err != nil {
			n.Failf("%v", err)
		} else if !r.identify(&e, old) && n.Err() == nil {
			n.Failf("%s, and this form has no IDs; name a file that has the event with --base, or give its ID in the YAML form",
				r.ids.whyNot(e.Name, e.Kind))
		}
		events = append(events, e)
	}
	return events
}

func communityEvent(n *text.Node, name string) Event {
	e := Event{Name: name}
	for _, item := range n.Optional(jsonTriggers).Items() {
		e.Triggers = append(e.Triggers, communityEntry(item, item.Optional(jsonEnd)))
	}
	for _, item := range n.Optional(jsonHolds).Items() {
		e.Holds = append(e.Holds, communityEntry(item, item.Field(jsonEnd)))
	}
	return e
}

func communityEntry(n, end *text.Node) Entry {
	entry := Entry{Start: n.Field(jsonStart).Float32(), End: end.Float32()}
	for _, item := range n.Optional(jsonParams).Items() {
		entry.Params = append(entry.Params, readPlainParam(item))
	}
	return entry
}
