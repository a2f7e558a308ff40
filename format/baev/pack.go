package baev

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/bin"
)

// Writing has three steps, like a linker's. First pack turns the values into
// records whose pointers are still open. Then place gives each record an
// offset. Last, link copies the records there and fills in the pointers. The
// game's layout and another tool's differ mainly in the second step.

// packed is an archive as records: depth first, and then the strings.
type packed struct {
	style   style
	records []record
	bodies  []byte
	links   []link
	// pool holds the strings in the order of their records.
	pool []string
	// While packing, numbers counts the strings by first use, and textLinks point at those numbers.
	numbers   map[string]int
	textLinks []link
}

type record struct {
	body, size int32
	part       part
}

// link is a pointer, at an offset in one record, to another.
type link struct{ from, at, to int32 }

// The records that every file starts with.
const (
	headerRecord = iota
	sectionsRecord
	rootRecord
)

var le = binary.LittleEndian

// pack takes the keys in the order of the table. The archive must be valid.
func (a *Archive) pack(keys []Key, s style) *packed {
	records := 8 + 2*len(keys)
	for i := range a.Sets {
		count, _ := a.Sets[i].measure()
		records += count + len(a.Sets[i].Events)
	}
	p := &packed{
		style: s, numbers: map[string]int{},
		records: make([]record, 0, records), links: make([]link, 0, records), bodies: make([]byte, 0, 32*records),
	}
	p.header(a.version())
	table := p.array(rootRecord, 0x18, keyTable, len(keys))
	for i, key := range keys {
		p.put(table, i*24, key.Hash)
		list := p.array(table, i*24+8, indexList, len(key.Sets))
		for j, index := range key.Sets {
			p.put(list, j*4, uint32(index))
		}
	}
	table = p.array(rootRecord, 0x28, setTable, len(a.Sets))
	for i, set := range a.Sets {
		p.put(table, i*24+16, set.Source, set.Frames)
		p.events(table, i*24, set.Events)
	}
	p.strings(a.version().sortsStrings())
	return p
}

func (p *packed) add(kind part, size int) int {
	p.records = append(p.records, record{int32(len(p.bodies)), int32(size), kind})
	p.bodies = append(p.bodies, make([]byte, size)...)
	return len(p.records) - 1
}

func (p *packed) body(index int) []byte {
	r := p.records[index]
	return p.bodies[r.body : r.body+r.size]
}

func (p *packed) put(index, at int, words ...uint32) { putWords(p.body(index)[at:], words...) }

func putWords(to []byte, words ...uint32) {
	for i, word := range words {
		le.PutUint32(to[4*i:], word)
	}
}

func (p *packed) point(from, at, to int) {
	p.links = append(p.links, link{int32(from), int32(at), int32(to)})
}

func (p *packed) pointAtText(from, at int, text string) {
	number, ok := p.numbers[text]
	if !ok {
		number = len(p.pool)
		p.numbers[text], p.pool = number, append(p.pool, text)
	}
	p.textLinks = append(p.textLinks, link{int32(from), int32(at), int32(number)})
}

func (p *packed) header(version Version) {
	head := p.body(p.add(fixedPart, headerSize))
	copy(head, magic)
	copy(head[classAt:], className)
	p.put(headerRecord, 0x0C, 8)
	p.put(headerRecord, 0x18, 2, sectionSize)
	p.point(headerRecord, 0x10, sectionsRecord)
	p.point(headerRecord, 0x20, rootRecord)

	sections := p.body(p.add(fixedPart, 2*sectionSize))
	for i, name := range []string{"Default", "StringPool"} {
		copy(sections[i*sectionSize:], sectionMagic)
		copy(sections[i*sectionSize+0x18:], name)
	}
	p.put(sectionsRecord, 0x0C, 8)
	p.put(sectionsRecord, sectionSize+0x0C, 1)
	p.point(sectionsRecord, 0x10, rootRecord)
	p.pointAtText(sectionsRecord, sectionSize+0x10, "")

	p.put(p.add(fixedPart, rootSize), 8, uint32(version))
	p.pointAtText(rootRecord, 0x10, "")
}

// array adds the record of an array's elements, and fills in its descriptor.
func (p *packed) array(parent, at int, kind part, count int) int {
	stride, form := arrays[kind].stride, p.style.empty[kind]
	index := p.add(kind, count*stride)
	if count > 0 || form != allZero {
		p.put(parent, at+8, uint32(count), uint32(stride))
	}
	if count > 0 || form == nextFree {
		p.point(parent, at, index)
	}
	return index
}

func (p *packed) events(parent, at int, events []Event) {
	table := p.array(parent, at, eventTable, len(events))
	for i, e := range events {
		p.pointAtText(table, i*48, e.Name)
		p.entries(table, i*48+8, triggerTable, e.Triggers)
		p.entries(table, i*48+0x18, holdTable, e.Holds)
		p.put(table, i*48+0x28, uint32(e.Kind), e.ID)
	}
}

func (p *packed) entries(parent, at int, kind part, entries []Entry) {
	table := p.array(parent, at, kind, len(entries))
	for i, entry := range entries {
		p.put(table, i*24+16, math.Float32bits(entry.Start), math.Float32bits(entry.End))
		list := p.array(table, i*24, paramList, len(entry.Params))
		for j := range entry.Params {
			p.point(list, j*8, p.param(&entry.Params[j]))
			if p.style.wide && entry.Params[j].Type == VectorParam {
				p.put(table, i*24+12, wideStride)
			}
		}
	}
}

func (p *packed) param(param *Param) int {
	index := p.add(parameter, param.size())
	p.put(index, 0, uint32(param.Type))
	switch param.Type {
	case IntParam:
		p.put(index, paramHead, uint32(param.Int))
	case FloatParam:
		p.put(index, paramHead, math.Float32bits(param.Float))
	case VectorParam:
		for i, v := range param.Vector {
			p.put(index, paramHead+4*i, math.Float32bits(v))
		}
	case TextParam:
		p.pointAtText(index, paramHead, param.Text)
	default:
		copy(p.body(index)[paramHead:], param.Raw)
	}
	return index
}

// strings adds the pool. The empty string is first in either order.
func (p *packed) strings(sorted bool) {
	if sorted {
		p.pool = slices.Sorted(maps.Keys(p.numbers))
	}
	records := make([]int32, len(p.pool))
	for _, text := range p.pool {
		index := p.add(poolString, len(text)+1)
		copy(p.body(index), text)
		records[p.numbers[text]] = int32(index)
	}
	for i := range p.textLinks {
		p.textLinks[i].to = records[p.textLinks[i].to]
	}
}

func (p *packed) firstString() int { return len(p.records) - len(p.pool) }

// order returns the records in the order in which they follow each other.
func (p *packed) order(grouped bool) []int {
	order := make([]int, len(p.records))
	for i := range order {
		order[i] = i
	}
	// Trigger and hold tables are one group.
	group := func(index int) part { return max(p.records[index].part, holdTable) }
	for start := 0; grouped && start < len(order); start++ {
		if p.records[start].part != eventTable {
			continue
		}
		end := start + 1
		for p.records[end].part > eventTable && p.records[end].part <= parameter {
			end++
		}
		slices.SortStableFunc(order[start+1:end], func(a, b int) int { return cmp.Compare(group(a), group(b)) })
	}
	return order
}

// place returns the records' offsets and the end of the last. Each record
// follows the one before, unless choose returns another offset than that.
func (p *packed) place(grouped bool, choose func(index, next int) int) (offsets []int, size int) {
	offsets = make([]int, len(p.records))
	next := 0
	for _, index := range p.order(grouped) {
		r := p.records[index]
		offsets[index] = choose(index, bin.RoundUp(next, r.part.alignment()))
		next = offsets[index] + int(r.size)
		size = max(size, next)
	}
	return offsets, size
}

// link returns the file. Size must cover all records.
func (p *packed) link(offsets []int, size int) []byte {
	out := make([]byte, size)
	poolEnd := 0
	for index, at := range offsets {
		if n := copy(out[at:], p.body(index)); index >= p.firstString() {
			poolEnd = max(poolEnd, at+n)
		}
	}
	for _, links := range [][]link{p.links, p.textLinks} {
		for _, l := range links {
			le.PutUint64(out[offsets[l.from]+int(l.at):], uint64(offsets[l.to]))
		}
	}
	sections, root, pool := out[offsets[sectionsRecord]:], offsets[rootRecord], offsets[p.firstString()]
	putWords(out[8:], uint32(size))
	putWords(sections[4:], uint32(root), uint32(pool-root))
	putWords(sections[sectionSize+4:], uint32(pool), uint32(poolEnd-pool))
	return out
}
