package baev

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

// EncodeCommunityJSON returns the JSON that the community's tool dt-12345/asb
// writes for the archive, byte for byte, and warns of what that form drops. A
// parameter of unknown type is an error.
func (a *Archive) EncodeCommunityJSON() ([]byte, []anim.Problem, error) {
	if err := a.validate(); err != nil {
		return nil, nil, err
	}
	if sorted := a.sortedKeys(); firstClash(sorted) > 0 {
		i := firstClash(sorted)
		return nil, nil, errors.New(clash(sorted[i-1], sorted[i]) + repairHint)
	}
	w := &pythonWriter{}
	w.open('{')
	for _, key := range a.layout.arrange(a) {
		w.member(fmt.Sprintf("0x%08x", key.Hash)).open('[')
		for _, index := range key.Sets {
			if event, err := w.item().set(a.Sets[index].inJSON()); err != nil {
				return nil, nil, fmt.Errorf("%s: %w; write JSON or YAML instead", a.place(index, event), err)
			}
		}
		w.close(']')
	}
	w.close('}')
	return w.out, a.lostInJSON(), nil
}

// inJSON returns what the community's JSON keeps of a set: no end in a trigger,
// and of events with one name the last, in the place of the first.
func (s Set) inJSON() Set {
	events, places := sized[Event](len(s.Events))[:0], make(map[string]int, len(s.Events))
	for _, e := range s.Events {
		e.Triggers = slices.Clone(e.Triggers)
		for i := range e.Triggers {
			e.Triggers[i].End = 0
		}
		if at, repeated := places[e.Name]; repeated {
			events[at] = e
		} else {
			places[e.Name], events = len(events), append(events, e)
		}
	}
	s.Events = events
	return s
}

func (a *Archive) lostInJSON() []anim.Problem {
	var unused tally
	var repeated, ending, foreign finding
	builtIn := newCatalog(Version1)
	for i, uses := range a.uses() {
		if uses == 0 {
			unused.note(i)
			continue
		}
		seen := map[string]bool{}
		for j := range a.Sets[i].Events {
			e := &a.Sets[i].Events[j]
			kind, id, ok := builtIn.find(e.Name, e.kinds()...)
			foreign.note(!ok || kind != e.Kind || id != e.ID, i, e, Entry{})
			repeated.note(seen[e.Name], i, e, Entry{})
			ending.note(slices.ContainsFunc(e.Triggers, func(t Entry) bool { return t.End != 0 }), i, e, Entry{})
			seen[e.Name] = true
		}
	}
	const form, hint = "the community's JSON ", "; pass this file as --base on the way back"
	var list problem.List
	if a.version() != Version1 {
		list.Warnf(form+"does not keep the version, %v"+hint, a.Version)
	}
	if foreign.count > 0 {
		list.Warnf(form+"does not keep kinds and IDs that the built-in list lacks (%s)"+hint, foreign.place(a))
	}
	if repeated.count > 0 {
		list.Warnf(form+"keeps only the last of a set's events with one name (%s)", repeated.place(a))
	}
	if ending.count > 0 {
		list.Warnf(form+"drops a trigger's end frame (%s)", ending.place(a))
	}
	if unused.count > 0 {
		list.Warnf(form+"drops the sets that no animation uses (set %d%s)", unused.first, andMore(unused.count))
	}
	return list
}

// pythonWriter writes JSON as Python's json.dump does with an indent of 4.
type pythonWriter struct {
	out   []byte
	depth int
	empty bool // the innermost list or object has nothing in it yet
}

func (w *pythonWriter) open(bracket byte) {
	w.out, w.depth, w.empty = append(w.out, bracket), w.depth+1, true
}

func (w *pythonWriter) close(bracket byte) {
	if w.depth--; !w.empty {
		w.newLine()
	}
	w.out, w.empty = append(w.out, bracket), false
}

func (w *pythonWriter) newLine() {
	w.out = append(w.out, '\n')
	for range w.depth {
		w.out = append(w.out, "    "...)
	}
}

func (w *pythonWriter) item() *pythonWriter {
	if !w.empty {
		w.out = append(w.out, ',')
	}
	w.newLine()
	w.empty = false
	return w
}

func (w *pythonWriter) member(name string) *pythonWriter {
	w.item().text(name)
	w.out = append(w.out, ": "...)
	return w
}

func (w *pythonWriter) text(s string) {
	const special, letters = "\"\\\n\r\t\b\f", `"\nrtbf`
	w.out = append(w.out, '"')
	for _, c := range []byte(s) {
		if c >= 0x20 && c != '"' && c != '\\' {
			w.out = append(w.out, c)
		} else if i := bytes.IndexByte([]byte(special), c); i >= 0 {
			w.out = append(w.out, '\\', letters[i])
		} else {
			w.out = fmt.Appendf(w.out, `\u%04x`, c)
		}
	}
	w.out = append(w.out, '"')
}

func (w *pythonWriter) unsigned(v uint32) { w.out = strconv.AppendUint(w.out, uint64(v), 10) }

// float writes the value widened to 64 bits, as Python holds it.
func (w *pythonWriter) float(v32 float32) {
	switch v := float64(v32); {
	case math.IsNaN(v):
		w.out = append(w.out, "NaN"...)
	case math.IsInf(v, 1):
		w.out = append(w.out, "Infinity"...)
	case math.IsInf(v, -1):
		w.out = append(w.out, "-Infinity"...)
	case v != 0 && (math.Abs(v) < 1e-4 || math.Abs(v) >= 1e16):
		w.out = strconv.AppendFloat(w.out, v, 'e', -1, 64)
	default:
		if w.out = strconv.AppendFloat(w.out, v, 'f', -1, 64); v == math.Trunc(v) {
			w.out = append(w.out, ".0"...)
		}
	}
}

// set returns with an error the name of the event at fault.
func (w *pythonWriter) set(s Set) (string, error) {
	w.open('{')
	w.member(jsonHash).text(fmt.Sprintf("0x%08x", s.Source))
	w.member(jsonFrames).unsigned(s.Frames)
	w.member(jsonEvents).open('{')
	for _, e := range s.Events {
		if err := w.event(&e); err != nil {
			return e.Name, err
		}
	}
	w.close('}')
	w.close('}')
	return "", nil
}

var errNotUTF8 = errors.New("the community's JSON cannot hold text that is not UTF-8")

func (w *pythonWriter) event(e *Event) error {
	if !utf8.ValidString(e.Name) {
		return errNotUTF8
	}
	w.member(e.Name).open('{')
	for kind, entries := range e.lists() {
		if len(entries) == 0 {
			continue
		}
		w.member([...]string{jsonTriggers, jsonHolds}[kind]).open('[')
		for _, entry := range entries {
			if err := w.item().entry(entry, Kind(kind)); err != nil {
				return err
			}
		}
		w.close(']')
	}
	w.close('}')
	return nil
}

func (w *pythonWriter) entry(e Entry, kind Kind) error {
	w.open('{')
	w.member(jsonParams).open('[')
	for i := range e.Params {
		if err := w.item().param(&e.Params[i]); err != nil {
			return err
		}
	}
	w.close(']')
	w.member(jsonStart).float(e.Start)
	if kind == Hold {
		w.member(jsonEnd).float(e.End)
	}
	w.close('}')
	return w.withinLimit()
}

func (w *pythonWriter) param(p *Param) error {
	switch p.Type {
	case IntParam:
		w.unsigned(uint32(p.Int))
	case FloatParam:
		w.float(p.Float)
	case VectorParam:
		w.open('[')
		for _, v := range p.Vector {
			w.item().float(v)
		}
		w.close(']')
	case TextParam:
		if !utf8.ValidString(p.Text) {
			return errNotUTF8
		}
		w.text(p.Text)
	default:
		return fmt.Errorf("the community's JSON cannot hold a parameter of the unknown type %d", p.Type)
	}
	return w.withinLimit()
}

func (w *pythonWriter) withinLimit() error {
	if len(w.out) > limit.TextSize {
		return fmt.Errorf("the community's JSON would pass the limit of %d MiB", limit.TextSize>>20)
	}
	return nil
}
