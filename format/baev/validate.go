package baev

import (
	"fmt"
	"strings"

	"github.com/animkit/animkit/internal/limit"
)

var (
	errTooLarge    = fmt.Errorf("the BAEV file is larger than the limit of %d MiB", limit.EventFileSize>>20)
	errTooMany     = fmt.Errorf("the events expand to more than the limit of %d records", limit.EventRecords)
	errTooMuchText = fmt.Errorf("the events' strings expand to more than the limit of %d MiB", limit.EventText>>20)
)

// withinLimits measures the archive as clips and the community's JSON spell it
// out: with a set once for each key that uses it.
func (a *Archive) withinLimits() error {
	records, text := len(a.Keys), 0
	for i, uses := range a.uses() {
		setRecords, setText := a.Sets[i].measure()
		records += uses + max(uses, 1)*setRecords
		text += max(uses, 1) * setText
		switch {
		case records > limit.EventRecords:
			return errTooMany
		case text > limit.EventText:
			return errTooMuchText
		}
	}
	if records > limit.EventRecords {
		return errTooMany
	}
	return nil
}

func (s *Set) measure() (records, text int) {
	records = 1 + len(s.Events)
	for i := range s.Events {
		text += len(s.Events[i].Name)
		for _, list := range s.Events[i].lists() {
			for _, entry := range list {
				records += 1 + len(entry.Params)
				for j := range entry.Params {
					text += len(entry.Params[j].Text) + len(entry.Params[j].Raw)
				}
			}
		}
	}
	return records, text
}

// validate reports values that no file can hold.
func (a *Archive) validate() error {
	for _, key := range a.Keys {
		for _, index := range key.Sets {
			if !a.hasSet(index) {
				return fmt.Errorf("animation %.60q names set %d, but there are %d sets", key, index, len(a.Sets))
			}
		}
	}
	if err := a.withinLimits(); err != nil {
		return err
	}
	for i, set := range a.Sets {
		for _, e := range set.Events {
			if err := e.validate(); err != nil {
				return fmt.Errorf("%s: %w", a.place(i, e.Name), err)
			}
		}
	}
	return nil
}

func (e *Event) validate() error {
	for _, list := range e.lists() {
		for _, entry := range list {
			for i := range entry.Params {
				if err := entry.Params[i].validate(); err != nil {
					return err
				}
			}
		}
	}
	return validText(e.Name)
}

func (p *Param) validate() error {
	switch size := len(p.Raw); {
	case p.Type == TextParam:
		return validText(p.Text)
	case !p.Type.known() && (size%8 != 0 || size > limit.EventParamSize):
		return fmt.Errorf("a parameter of type %d has %d bytes; it must have a multiple of 8, and at most %d",
			p.Type, size, limit.EventParamSize)
	}
	return nil
}

func validText(text string) error {
	if strings.IndexByte(text, 0) >= 0 {
		return fmt.Errorf("the text %.40q holds a zero byte, which would end it in the file", text)
	}
	return nil
}

// place names an event for a message. It searches, so it is for first cases only.
func (a *Archive) place(set int, event string) string {
	return fmt.Sprintf("%s, event %.60q", a.owner(set), event)
}

// owner names the first animation that uses a set.
func (a *Archive) owner(set int) string {
	for _, key := range a.Keys {
		for _, index := range key.Sets {
			if index == set {
				return fmt.Sprintf("animation %.60q", key)
			}
		}
	}
	return fmt.Sprintf("unused set %d", set)
}

// clash describes two keys with one hash.
func clash(first, second Key) string {
	if first.String() == second.String() {
		return fmt.Sprintf("the animation %.60q is there twice", first)
	}
	return fmt.Sprintf("the animations %.60q and %.60q have the same hash, 0x%08x", first, second, first.hash())
}
