package baev

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/text"
)

func init() { text.Register("baev", writeArchive, readArchive) }

// textWriter puts each set under the first animation that uses it.
type textWriter struct {
	*text.Writer
	a       *Archive
	ids     *catalog
	uses    []int
	written []bool
	// numbered is set when the order of the text does not give the set table.
	numbered bool
}

func writeArchive(a *Archive, out *text.Writer) {
	keys := a.textOrder()
	w := textWriter{out, a, a.catalog(), a.uses(), make([]bool, len(a.Sets)), a.needsIndices(keys)}
	w.Key("baev_version").String(a.version().String())
	w.Key("animations").List(func() {
		for _, key := range keys {
			w.Map(func() { w.animation(key) })
		}
	})
	if slices.Contains(w.uses, 0) {
		w.Key("unused_sets").List(func() {
			for index, uses := range w.uses {
				if uses == 0 {
					w.set(index)
				}
			}
		})
	}
	if len(w.ids.order) > 0 {
		w.Key("event_ids").List(w.eventIDs)
	}
	if a.layout != nil {
		w.Key("layout").Map(func() { a.layout.write(out) })
	}
}

// textOrder sorts the keys by their first set. In the game's files that is
// roughly by name, and it is the same whether or not the names are known.
func (a *Archive) textOrder() []Key {
	keys := a.sortedKeys()
	if firstClash(keys) > 0 {
		return keys // keys with one hash are told apart by their order
	}
	first := func(key Key) int {
		if len(key.Sets) == 0 {
			return math.MaxInt
		}
		return key.Sets[0]
	}
	slices.SortStableFunc(keys, func(a, b Key) int { return cmp.Compare(first(a), first(b)) })
	return keys
}

func (a *Archive) needsIndices(keys []Key) bool {
	next := 0
	for _, key := range keys {
		for _, index := range key.Sets {
			if index != next {
				return true
			}
			next++
		}
	}
	return false
}

func (w *textWriter) animation(key Key) {
	if w.Key("name"); keyNamed(key.String()).Name == "" {
		w.Hex(key.Hash, 8)
	} else {
		w.String(key.Name)
	}
	w.Key("sets").List(func() {
		for _, index := range key.Sets {
			if !w.a.hasSet(index) || w.written[index] {
				w.InlineMap(func() { w.Key("same_as").Int(index) })
			} else {
				w.set(index)
			}
		}
	})
}

func (w *textWriter) set(index int) {
	set := &w.a.Sets[index]
	w.written[index] = true
	w.Map(func() {
		if w.numbered {
			w.Key("index").Int(index)
		}
		if w.uses[index] > 1 {
			w.Note(fmt.Sprintf("used %d times: see same_as", w.uses[index]))
		}
		w.Key("source").Hex(set.Source, 8)
		w.Key("frames").Int(int(set.Frames))
		w.Key("events").List(func() {
			for i := range set.Events {
				w.Map(func() { w.event(&set.Events[i]) })
			}
		})
	})
}

// event leaves out the kind and ID that event_ids gives, so that a renamed event gets its new ones.
func (w *textWriter) event(e *Event) {
	w.Key("name").String(e.Name)
	if kind, id, ok := w.ids.find(e.Name, e.kinds()...); !ok || kind != e.Kind || id != e.ID {
		w.kindAndID(e.Kind, e.ID)
	}
	for kind, entries := range e.lists() {
		if len(entries) > 0 {
			w.Key([...]string{"triggers", "holds"}[kind]).List(func() {
				for _, entry := range entries {
					w.InlineMap(func() { w.entry(entry, Kind(kind)) })
				}
			})
		}
	}
}

func (w *textWriter) kindAndID(kind Kind, id uint32) {
	if w.Key("kind"); kind <= Hold {
		w.String(kind.String())
	} else {
		w.Int(int(kind))
	}
	w.Key("id").Int(int(id))
}

func (w *textWriter) eventIDs() {
	for _, l := range w.ids.order {
		w.InlineMap(func() {
			w.Key("name").String(l.name)
			w.kindAndID(l.kind, w.ids.ids[l])
		})
	}
}

func (w *textWriter) entry(e Entry, kind Kind) {
	w.Key([...]string{"frame", "start"}[kind]).Float32(e.Start)
	if kind == Hold || math.Float32bits(e.End) != 0 {
		w.Key("end").Float32(e.End)
	}
	if len(e.Params) > 0 {
		w.Key("params").List(func() {
			for i := range e.Params {
				w.param(&e.Params[i])
			}
		})
	}
}

func (w *textWriter) param(p *Param) {
	switch {
	case p.Type == IntParam:
		w.Int(int(p.Int))
	case p.Type == FloatParam && finite(p.Float):
		w.PointFloat32(p.Float)
	case p.Type == FloatParam:
		// On its own, NaN would be a string.
		w.Map(func() { w.Key("float").Float32(p.Float) })
	case p.Type == VectorParam:
		w.Floats32(p.Vector[:]...)
	case p.Type == TextParam:
		w.String(p.Text)
	default:
		w.Map(func() {
			w.Key("type").Int(int(p.Type))
			w.Key("data").Bytes(p.Raw)
		})
	}
}
