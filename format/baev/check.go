package baev

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

const repairHint = "; convert with --repair to mend it"

// Check reports what is odd or wrong in the file that [Archive.Encode] would
// write. Each kind of fault is reported once, with its first place and a count.
func (a *Archive) Check() []anim.Problem {
	var list problem.List
	if err := a.validate(); err != nil {
		list.Severef("%v", err)
		return list
	}
	if !a.version().known() {
		list.Warnf("version %v is not known; it is read with the records of %v and %v", a.Version, Version1, Version2)
	}
	keys := a.sortedKeys()
	if i := firstClash(keys); i > 0 {
		list.Severef("%s, so the game finds only one of them%s", clash(keys[i-1], keys[i]), repairHint)
	}
	if _, r := a.layout.apply(a); r != nil {
		if !slices.IsSorted(a.layout.keyOrder) {
			list.Warnf("the key table is not sorted by hash, so the game may not find some animations%s", repairHint)
		}
		r.checkRecords(&list)
		r.checkSpace(&list)
	}
	a.checkSets(&list)
	a.checkEvents(&list)
	return list
}

func (t tally) String() string { return fmt.Sprintf("at offset %#x%s", t.first, andMore(t.count)) }

func andMore(count int) string {
	if count > 1 {
		return fmt.Sprintf(", and %d more", count-1)
	}
	return ""
}

// breaksGame reports whether the file has a fault that is known to stop the game.
func (r *reader) breaksGame() bool { return r.wide.count > 0 || r.shared.count > 0 }

func (r *reader) checkRecords(list *problem.List) {
	if r.wide.count > 0 {
		list.Severef("a parameter list has a stride of %d, not 8 (%v), which is reported to crash the game%s",
			wideStride, r.wide, repairHint)
	}
	if r.shared.count > 0 {
		list.Severef("a record that holds pointers is shared by two parents (%v), which is reported to hang the game%s",
			r.shared, repairHint)
	} else if r.sharedValues.count > 0 {
		list.Warnf("a parameter is shared by two lists (%v), as it never is in the game's files%s", r.sharedValues, repairHint)
	}
	if r.misaligned.count > 0 {
		list.Warnf("a record is not aligned (%v)%s", r.misaligned, repairHint)
	}
}

// checkSpace looks at the bytes around the records.
func (r *reader) checkSpace(list *problem.List) {
	if size := r.U32(8); size != r.Len() {
		list.Warnf("the header gives a size of %d bytes, but there are %d%s", size, r.Len(), repairHint)
	}
	if first := r.texts[r.pool]; first != "" {
		list.Warnf("the string pool starts with %.40q, not with an empty string, which may change every hash%s", first, repairHint)
	}
	if last := slices.Max(r.found); last > r.pool {
		list.Warnf("records lie after the start of the string pool (the last at offset %#x)%s", last, repairHint)
	}
	var dead tally
	for at, b := range r.Data() {
		if b != 0 && !r.claimed[at] {
			dead.note(at)
		}
	}
	if dead.count > 0 {
		list.Warnf("a byte belongs to no record (%v)%s", dead, repairHint)
	}
}

func (a *Archive) checkSets(list *problem.List) {
	var unused, shared tally
	for i, uses := range a.uses() {
		if uses == 0 {
			unused.note(i)
		} else if uses > 1 {
			shared.note(i)
		}
	}
	if unused.count > 0 {
		list.Warnf("no animation uses set %d%s; convert with --repair to drop such sets", unused.first, andMore(unused.count))
	}
	if shared.count > 0 {
		list.Warnf("a set is used more than once (set %d of %s%s), so an edit changes every use; convert with --repair to make copies",
			shared.first, a.owner(shared.first), andMore(shared.count))
	}
}

// finding counts the cases of one fault in the events, and keeps the first.
type finding struct {
	count, set int
	event      string
	entry      Entry
}

func (f *finding) note(found bool, set int, e *Event, entry Entry) {
	if !found {
		return
	}
	if f.count++; f.count == 1 {
		f.set, f.event, f.entry = set, e.Name, entry
	}
}

func (f *finding) place(a *Archive) string { return a.place(f.set, f.event) + andMore(f.count) }

func (a *Archive) checkEvents(list *problem.List) {
	var backward, ending, endless, wrongKind, unknown finding
	for i, set := range a.Sets {
		for j := range set.Events {
			e := &set.Events[j]
			wrongKind.note(!slices.Contains(e.kinds(), e.Kind), i, e, Entry{})
			for kind, entries := range e.lists() {
				for _, entry := range entries {
					backward.note(Kind(kind) == Hold && entry.backward(), i, e, entry)
					ending.note(Kind(kind) == Trigger && entry.End != 0, i, e, entry)
					endless.note(!finite(entry.Start) || !finite(entry.End), i, e, entry)
					unknown.note(entry.unknownParam() != nil, i, e, entry)
				}
			}
		}
	}
	if f := backward; f.count > 0 {
		list.Warnf("a hold ends before it starts, from frame %v to %v (%s)%s", f.entry.Start, f.entry.End, f.place(a), repairHint)
	}
	if f := ending; f.count > 0 {
		list.Warnf("a trigger has the end frame %v, where the game's files have 0 (%s)%s", f.entry.End, f.place(a), repairHint)
	}
	if f := endless; f.count > 0 {
		list.Warnf("a frame is not a finite number (%s)", f.place(a))
	}
	if f := wrongKind; f.count > 0 {
		list.Warnf("an event's kind does not match its entries (%s)", f.place(a))
	}
	if f := unknown; f.count > 0 {
		list.Warnf("a parameter has the unknown type %d (%s); its bytes are kept, but a pointer among them would not follow an edit",
			f.entry.unknownParam().Type, f.place(a))
	}
}

func (e Entry) backward() bool { return e.End < e.Start && e.End != -1 }

func (e Entry) unknownParam() *Param {
	for i := range e.Params {
		if !e.Params[i].Type.known() {
			return &e.Params[i]
		}
	}
	return nil
}

// Repair mends what [Archive.Check] reports, as far as the right value can be
// told. The file gets the game's layout. Keys with one hash become one key,
// each use of a set gets its own copy, and unused sets are dropped. A hold that
// ends before it starts has its frames swapped, or lasts to the end of the
// animation if its end is negative. A trigger loses its end frame.
func (a *Archive) Repair() {
	a.layout = nil
	a.mergeKeys()
	a.separateSets()
	for _, set := range a.Sets {
		for _, e := range set.Events {
			for i := range e.Triggers {
				e.Triggers[i].End = 0
			}
			for i, hold := range e.Holds {
				if hold.backward() && hold.End < 0 {
					e.Holds[i].End = -1
				} else if hold.backward() {
					e.Holds[i].Start, e.Holds[i].End = hold.End, hold.Start
				}
			}
		}
	}
}

func (a *Archive) mergeKeys() {
	var merged []Key
	for _, key := range a.sortedKeys() {
		sets := key.Sets
		if len(merged) == 0 || merged[len(merged)-1].Hash != key.Hash {
			key.Sets = nil
			merged = append(merged, key)
		}
		last := &merged[len(merged)-1]
		for _, index := range sets {
			if a.hasSet(index) {
				last.Sets = append(last.Sets, index)
			}
		}
	}
	a.Keys = merged
}

// separateSets keeps the used sets in their order, and appends the copies.
func (a *Archive) separateSets() {
	var sets []Set
	moved := make([]int, len(a.Sets))
	for i, uses := range a.uses() {
		if moved[i] = len(sets); uses > 0 {
			sets = append(sets, a.Sets[i])
		}
	}
	taken := make([]bool, len(a.Sets))
	for _, key := range a.Keys {
		for i, index := range key.Sets {
			if key.Sets[i] = moved[index]; taken[index] {
				key.Sets[i], sets = len(sets), append(sets, a.Sets[index].clone())
			}
			taken[index] = true
		}
	}
	a.Sets = sets
}
