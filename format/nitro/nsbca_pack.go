package nitro

import (
	"encoding/binary"
	"fmt"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/nametree"
)

// The sections that follow the clips, in the order of Nintendo's converter.
// Each starts at a multiple of 4.
const (
	sectionPivots = iota
	sectionBases
	sectionRotations
	sectionNarrowScales
	sectionNarrowMoves
	sectionWideScales
	sectionWideMoves
	sections
)

// pack lays the file out afresh. Table entries and curves come in order of
// first use, and equal ones are stored once.
func (f *NSBCA) pack() ([]byte, error) {
	if err := f.validate(); err != nil {
		return nil, err
	}
	layout, err := f.plan(true)
	if err != nil && len(f.Animations) > 1 {
		layout, err = f.plan(false)
	}
	if err != nil {
		return nil, err
	}
	return f.draw(layout), nil
}

type planner struct {
	dsclip.Layout
	sizes [sections]int
	// pending lists the places that still count from the start of each section.
	pending [sections][]int
	curves  [sections]map[string]int
	// refs and entries belong to the current pair of tables.
	refs    map[Rotation]int32
	entries [2]int32
	scratch []byte
}

// plan gives all clips one pair of tables, or each clip its own.
func (f *NSBCA) plan(shareTables bool) (*dsclip.Layout, error) {
	p := &planner{refs: map[Rotation]int32{}}
	const block = fileHeaderSize + 4
	p.Add(block)
	p.Add(make([]int, len(f.Animations))...)
	at := block + 8 + nametree.Size(len(f.Animations), 4)
	var pivots, bases int
	var buffer [7]channel
	for i := range f.Animations {
		a := &f.Animations[i]
		if !shareTables {
			clear(p.refs)
			p.sizes[sectionPivots], p.sizes[sectionBases] = bin.RoundUp(p.sizes[sectionPivots], 4), bin.RoundUp(p.sizes[sectionBases], 4)
			pivots, bases, p.entries = p.sizes[sectionPivots], p.sizes[sectionBases], [2]int32{}
		}
		p.Places[1+i] = int32(at)
		p.addIn(sectionPivots, pivots)
		p.addIn(sectionBases, bases)
		at = bin.RoundUp(at+clipHeaderSize+2*len(a.Joints), 4)
		for j := range a.Joints {
			p.Add(at)
			at += 4
			for _, c := range a.Joints[j].channels(a.Frames, &buffer) {
				p.channel(&c)
				at += c.size()
			}
			if max(p.entries[0], p.entries[1]) > maxTable {
				return nil, fmt.Errorf("clip %q, joint %d: the clip has more than the %d different rotations that a table holds; "+
					"shorten or split the clip, or raise the tolerance so that curves are thinned", a.Name, j, maxTable)
			}
		}
	}
	for section, places := range p.pending {
		for _, i := range places {
			p.Places[i] += int32(at)
		}
		at = bin.RoundUp(at+p.sizes[section], 4)
	}
	p.Size = at
	return &p.Layout, nil
}

// addIn adds a place in a section, and returns its index.
func (p *planner) addIn(section, offset int) int {
	p.pending[section] = append(p.pending[section], len(p.Places))
	p.Add(offset)
	return len(p.Places) - 1
}

func (c *channel) section() int {
	switch {
	case c.turns != nil:
		return sectionRotations
	case c.scales != nil && c.wide:
		return sectionWideScales
	case c.scales != nil:
		return sectionNarrowScales
	case c.wide:
		return sectionWideMoves
	}
	return sectionNarrowMoves
}

func (p *planner) channel(c *channel) {
	section, place := c.section(), -1
	if c.Step != 0 {
		place = p.addIn(section, 0)
	}
	p.scratch = c.appendNumbers(p.scratch[:0])
	for _, r := range c.turns {
		ref := p.ref(r)
		p.Places = append(p.Places, ref)
		p.scratch = binary.LittleEndian.AppendUint16(p.scratch, uint16(ref))
	}
	if place < 0 {
		return
	}
	offset, seen := p.curves[section][string(p.scratch)]
	if !seen {
		if p.curves[section] == nil {
			p.curves[section] = map[string]int{}
		}
		offset = p.sizes[section]
		p.curves[section][string(p.scratch)] = offset
		p.sizes[section] += len(p.scratch)
	}
	p.Places[place] = int32(offset)
}

func (p *planner) ref(r Rotation) int32 {
	ref, seen := p.refs[r]
	if seen {
		return ref
	}
	section, size := sectionBases, basisSize
	if r.Pivot {
		section, size, ref = sectionPivots, pivotSize, refPivot
	}
	ref |= p.entries[section]
	p.refs[r] = ref
	p.entries[section]++
	p.sizes[section] += size
	return ref
}
