package dsclip

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

// Layout says where the parts of a file lie. A format draws its values at the
// places of a layout, whether it planned them itself or found them in a file.
//
// A layout from a file fits for as long as the values have the same Shape and
// the drawing reads back as those values. It stops doing so when, for example,
// one of two curves that shared their bytes is changed.
type Layout struct {
	// Shape is a checksum of all that decides the number and size of the parts.
	Shape uint32
	Size  int
	// Places has the offsets and table indices, in the order of drawing.
	Places []int32
	// Patches has the bytes that no value accounts for: padding, unused
	// samples, and bits that the game does not read.
	Patches []Patch
}

// Patch is a run of bytes to put over a drawing.
type Patch struct {
	At    int
	Bytes []byte
}

// Add appends places.
func (l *Layout) Add(places ...int) {
	for _, at := range places {
		l.Places = append(l.Places, int32(at))
	}
}

// Match sets the patches that turn drawn into file, which is equally long.
func (l *Layout) Match(drawn, file []byte) {
	const bridge = 8 // equal bytes between two differences that do not split a patch
	if slices.Equal(drawn, file) {
		return
	}
	for at := 0; at < len(file); at++ {
		if drawn[at] == file[at] {
			continue
		}
		end := at + 1
		for i := end; i < min(len(file), end+bridge); i++ {
			if drawn[i] != file[i] {
				end = i + 1
			}
		}
		l.Patches = append(l.Patches, Patch{at, slices.Clone(file[at:end])})
		at = end
	}
}

// Shape collects the numbers and names of [Layout.Shape].
type Shape []byte

// Add appends numbers.
func (s *Shape) Add(values ...int) {
	for _, v := range values {
		*s = binary.AppendVarint(*s, int64(v))
	}
}

// Sum returns the checksum.
func (s Shape) Sum() uint32 { return crc32.ChecksumIEEE(s) }

// Canvas is a file being drawn. Whatever falls outside it is dropped, since a
// layout from a text file can hold anything.
type Canvas struct {
	data   []byte
	layout *Layout
	next   int
}

// Canvas starts a drawing, filled with zeros.
func (l *Layout) Canvas() *Canvas { return &Canvas{data: make([]byte, l.Size), layout: l} }

// Place returns the layout's next place.
func (c *Canvas) Place() int {
	if c.next++; c.next > len(c.layout.Places) {
		return 0
	}
	return int(c.layout.Places[c.next-1])
}

// Put draws bytes and returns the offset after them.
func (c *Canvas) Put(at int, data []byte) int {
	if at >= 0 && at < len(c.data) {
		copy(c.data[at:], data)
	}
	return at + len(data)
}

// U16 draws 16-bit numbers and returns the offset after them.
func (c *Canvas) U16(at int, values ...int) int {
	for _, v := range values {
		if at >= 0 && at+2 <= len(c.data) {
			binary.LittleEndian.PutUint16(c.data[at:], uint16(v))
		}
		at += 2
	}
	return at
}

// U32 draws 32-bit numbers and returns the offset after them.
func (c *Canvas) U32(at int, values ...int) int {
	for _, v := range values {
		if at >= 0 && at+4 <= len(c.data) {
			binary.LittleEndian.PutUint32(c.data[at:], uint32(v))
		}
		at += 4
	}
	return at
}

// Finish applies the patches and returns the file.
func (c *Canvas) Finish() []byte {
	for _, p := range c.layout.Patches {
		c.Put(p.At, p.Bytes)
	}
	return c.data
}

// Write writes the layout as the field "layout".
func (l *Layout) Write(w *text.Writer) {
	w.Key("layout")
	w.Note("only for getting the original bytes back; safe to delete")
	w.Map(func() {
		w.Key("shape").Hex(l.Shape, 8)
		w.Key("size").Int(l.Size)
		w.Key("places").List(func() {
			for row := range slices.Chunk(l.Places, 18) {
				w.InlineList(func() {
					for _, at := range row {
						w.Int(int(at))
					}
				})
			}
		})
		if len(l.Patches) == 0 {
			return
		}
		w.Key("patches").List(func() {
			for _, p := range l.Patches {
				w.Map(func() {
					w.Key("at").Int(p.At)
					w.Key("bytes").Bytes(p.Bytes)
				})
			}
		})
	})
}

// ReadLayout reads the field "layout" of a map, or returns nil if there is none.
// Call it after the curves, which say how large the file can be.
func (r *Reader) ReadLayout(parent *text.Node) *Layout {
	n := parent.Optional("layout")
	if n == nil {
		return nil
	}
	l := &Layout{Shape: n.Field("shape").Word(), Size: n.Field("size").Int(0, limit.FileSize)}
	for _, row := range n.Field("places").Items() {
		for _, at := range row.Items() {
			l.Add(at.Int(math.MinInt32, math.MaxInt32))
		}
	}
	// No sample takes more than 12 bytes, and no place stands for more than 24.
	room := limit.DSPadding + 12*r.samples + 24*len(l.Places)
	for _, p := range n.Optional("patches").Items() {
		patch := Patch{p.Field("at").Int(0, limit.FileSize), p.Field("bytes").Bytes()}
		l.Patches, room = append(l.Patches, patch), room+len(patch.Bytes)
	}
	if l.Size > room {
		n.Failf("the layout asks for more than the limit of %d bytes of empty space; delete it", limit.DSPadding)
		return nil
	}
	return l
}
