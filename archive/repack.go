package archive

import (
	"cmp"
	"slices"
)

// widestAlignment is the most that any kind of member asks for.
const widestAlignment = 0x2000

// packing describes the data area of a RARC, U8, NARC or SARC: tables first,
// then the members with padding between them. A member is replaced by swapping
// its slot and moving all that follows:
//
//	| tables | a .. | old .. | c .. |
//	| tables | a .. | new ....... | c .. |
type packing struct {
	start, end int64 // of the data area; the tables lie before it
	align      int64 // of the new member
	step       int64 // later members move by a multiple of this
	padLast    bool  // the last member is padded like the others
	fill       byte
}

// repack plans the change to the data area. It calls moved for every member
// whose record must change, and returns by how much the archive grows.
func (a *Archive) repack(c *change, p packing, target int, data []byte, moved func(Member)) (int64, error) {
	old, size := a.members[target], int64(len(data))
	start, end, isLast, err := a.slot(p, target)
	if err != nil {
		return 0, err
	}
	if start == old.Offset && end > start && size == old.Size && start%p.align == 0 {
		c.splice(start, start+size, data)
		return 0, nil
	}
	at := roundUp(start, p.align)
	if start == end && old.Size > 0 {
		at = roundUp(at, min(p.step, alignment(old.Offset)))
	}
	newEnd := end + roundUp(at+size-end, p.step)
	if isLast {
		if newEnd = at + size; p.padLast {
			newEnd = roundUp(newEnd, p.step)
		}
	}
	c.splice(start, end, filler(p.fill, at-start), data, filler(p.fill, newEnd-at-size))
	for i, m := range a.members {
		switch {
		case i == target:
			m.Offset, m.Size = at, size
		case m.Offset < start || m.Offset == start && m.Size == 0 && i < target || m.Offset > a.size:
			continue
		default:
			m.Offset = max(m.Offset, end) + newEnd - end
		}
		moved(m)
	}
	return newEnd - end, nil
}

// slot returns the bytes that a member has to itself, with its padding. If it
// shares its data or has none, the slot is an empty one after the data that is
// in its place.
func (a *Archive) slot(p packing, target int) (start, end int64, isLast bool, err error) {
	old := a.members[target]
	start, used := min(max(old.Offset, p.start), a.size), p.start
	alone := old.Size > 0
	filled := a.byOffset()
	if p.start > a.size || len(filled) > 0 && a.members[filled[0]].Offset < p.start {
		return 0, 0, false, errTangled
	}
	end, isLast = 0, true
	for _, i := range filled {
		m := a.members[i]
		if i != target && m.Offset >= used && m.Offset >= start+old.Size {
			end, isLast = m.Offset, false
			break
		}
		alone = alone && (i == target || m.Offset+m.Size <= start)
		used = max(used, m.Offset+m.Size)
	}
	if isLast {
		if end = used; p.padLast {
			end = max(used, min(roundUp(used, p.step), p.end, a.size))
		}
	}
	if !alone {
		start = end
	}
	return start, end, isLast, nil
}

// byOffset returns the indices of the members that are not empty, in the order of their data.
func (a *Archive) byOffset() []int {
	var order []int
	for i, m := range a.members {
		if m.Size > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(a.members[i].Offset, a.members[j].Offset) })
	return order
}

// alignment returns the largest power of two, up to the widest alignment, that divides an offset.
func alignment(offset int64) int64 {
	offset |= widestAlignment
	return offset & -offset
}

// commonAlignment returns the alignment that all members have, counted from an
// offset. It is the format's least unless wider padding shows that more is meant.
func (a *Archive) commonAlignment(from, least int64) int64 {
	var offsets, used int64
	wide := false
	for n, i := range a.byOffset() {
		m := a.members[i]
		wide = wide || n > 0 && m.Offset-used >= least
		offsets, used = offsets|(m.Offset-from), max(used, m.Offset+m.Size)
	}
	if !wide {
		return least
	}
	return max(least, alignment(offsets))
}
