package j3d

import (
	"bytes"
	"fmt"
	"math"

	"github.com/animkit/animkit/internal/limit"
)

// The limits of both animation formats.
const (
	maxFrames = math.MaxInt16
	maxTable  = math.MaxUint16 // numbers in one table
	maxSounds = math.MaxUint16
)

// clipFile is a BCK or a BCA.
type clipFile interface {
	// body returns the clip as it is stored under p, or in a new file if p is nil.
	body(p *placement) *body
}

func encode(c clipFile, l *layout) ([]byte, error) {
	if p := l.placement; p != nil {
		if data := p.reuse(c.body(p), l); data != nil {
			return data, nil
		}
	}
	b := c.body(nil)
	p, err := b.pack()
	if err != nil {
		return nil, err
	}
	return p.write(b, l, p.length), nil
}

func (b *body) checkLimits() error {
	total, sounds := 0, len(b.sounds)/soundSize
	for i := range b.runs {
		total += int(b.runs[i].count)
	}
	switch {
	case b.frames < 0:
		return fmt.Errorf("the clip has %d frames; it must have from 0 to %d", b.frames, maxFrames)
	case b.frames > maxFrames:
		return fmt.Errorf("the clip has %d frames, and a %s holds at most %d: lower the frame rate or split the clip", b.frames, b.kind.name, maxFrames)
	case b.joints() > limit.Joints:
		return fmt.Errorf("the clip has %d joints; the limit is %d", b.joints(), limit.Joints)
	case total > limit.Records:
		return fmt.Errorf("the clip has %d keys; the limit is %d: %s", total, limit.Records, b.kind.wayOut)
	case sounds > maxSounds:
		return fmt.Errorf("the clip has %d sounds, and a BCK holds at most %d: remove some", sounds, maxSounds)
	}
	return nil
}

// pack places the runs of a new file.
func (b *body) pack() (*placement, error) {
	if err := b.checkLimits(); err != nil {
		return nil, err
	}
	p := &placement{starts: make([]uint16, len(b.runs))}
	for part := range parts {
		if n := b.packTable(part, p.starts); n > maxTable {
			return nil, fmt.Errorf("the %s tracks need %d numbers, and a %s holds at most %d: %s",
				parts[part].name, n, b.kind.name, maxTable, b.kind.wayOut)
		}
	}
	p.sizes = b.sizes(p.starts)
	p.offsets, p.length = b.kind.inOrder(p.sizes)
	return p, nil
}

// packTable sets the starts of one part's tracks and returns the numbers in
// their table. Equal runs are stored once, a run begins inside the one before
// where their ends agree, and a constant points at any equal number.
func (b *body) packTable(part int, starts []uint16) int {
	width := parts[part].width
	var table []byte
	var scratch []int32
	known := map[string]int{}
	for i := part; i < len(b.runs); i += 3 {
		data := b.runs[i].data
		if len(data) <= width {
			continue
		}
		at, ok := known[string(data)]
		if !ok {
			shared := overlap(table, data, width, &scratch)
			at, table = len(table)-shared, append(table, data[shared:]...)
			known[string(data)] = at
		}
		starts[i] = uint16(at / width)
	}
	return b.packConstants(part, table, starts)
}

func (b *body) packConstants(part int, table []byte, starts []uint16) int {
	const unplaced = -1
	width := parts[part].width
	places := map[uint32]int{}
	for i := part; i < len(b.runs); i += 3 {
		if data := b.runs[i].data; len(data) == width {
			places[bitsOf(data)] = unplaced
		}
	}
	n := len(table) / width
	for i := range n {
		if number := bitsOf(table[i*width:][:width]); places[number] == unplaced {
			places[number] = i
		}
	}
	for i := part; i < len(b.runs); i += 3 {
		if data := b.runs[i].data; len(data) == width {
			number := bitsOf(data)
			if places[number] == unplaced {
				places[number], n = n, n+1
			}
			starts[i] = uint16(places[number])
		}
	}
	return n
}

func bitsOf(number []byte) (bits uint32) {
	for _, b := range number {
		bits = bits<<8 | uint32(b)
	}
	return bits
}

// overlap returns the bytes in the longest run of whole numbers that both ends
// table and starts data. Knuth, Morris and Pratt's search keeps that linear
// where one number repeats throughout.
func overlap(table, data []byte, width int, scratch *[]int32) int {
	table = table[max(len(table)-len(data), 0):]
	// step returns how many of data's numbers match after one more is read.
	borders := append((*scratch)[:0], 0, 0)
	step := func(matched int32, number []byte) int32 {
		for !bytes.Equal(data[int(matched)*width:][:width], number) {
			if matched == 0 {
				return 0
			}
			matched = borders[matched]
		}
		return matched + 1
	}
	for at := width; at < len(table); at += width {
		borders = append(borders, step(borders[len(borders)-1], data[at:at+width]))
	}
	var matched int32
	for at := 0; at < len(table); at += width {
		matched = step(matched, table[at:at+width])
	}
	*scratch = borders
	return int(matched) * width
}
