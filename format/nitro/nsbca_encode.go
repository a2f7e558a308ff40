package nitro

import (
	"slices"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/nametree"
)

// Encode writes the file, without compression. A decoded file comes back byte
// for byte, and keeps its layout through every change that the layout can hold.
// Any other is packed as Nintendo's converter would pack it, and refused if it
// passes a limit of the format.
func (f *NSBCA) Encode() ([]byte, error) {
	if data := f.redraw(); data != nil {
		return data, nil
	}
	return f.pack()
}

// redraw returns the file in its recorded layout, or nil if that no longer fits.
func (f *NSBCA) redraw() []byte {
	if f.layout == nil || len(f.Animations) > maxEntries || f.layout.Shape != f.shape() {
		return nil
	}
	data := f.draw(f.layout)
	back, _, err := parseNSBCA(data)
	if err != nil || !slices.EqualFunc(back.Animations, f.Animations, Animation.equal) {
		return nil
	}
	return data
}

func (f *NSBCA) shape() uint32 {
	var shape dsclip.Shape
	var buffer [7]channel
	for i := range f.Animations {
		a := &f.Animations[i]
		shape.Add(len(a.Name), a.Frames, len(a.Joints))
		shape = append(shape, a.Name...)
		for j := range a.Joints {
			shape.Add(a.Joints[j].tag(j))
			for _, c := range a.Joints[j].channels(a.Frames, &buffer) {
				shape.Add(c.info())
			}
		}
	}
	return shape.Sum()
}

// draw writes the values at a layout's places. These are the offsets of the
// block and of each clip; for each clip, of its two tables; for each track, its
// own; for each curve, that of its samples; and for each rotation, its reference.
func (f *NSBCA) draw(layout *dsclip.Layout) []byte {
	d := &clipDrawer{Canvas: layout.Canvas()}
	block := d.Place()
	d.Put(0, []byte(magicNSBCA))
	d.U32(d.U16(4, 0xFEFF, 1), layout.Size)
	d.U32(d.U16(12, fileHeaderSize, 1), block)
	names, starts := make([]name, len(f.Animations)), make([]int, len(f.Animations))
	var entries bin.Writer
	for i := range names {
		names[i], starts[i] = newName(f.Animations[i].Name), d.Place()
		entries.U32(starts[i] - block)
	}
	d.Put(d.U32(d.Put(block, []byte("JNT0")), layout.Size-block), nametree.Dictionary(names, 4, entries.Data))
	for i := range f.Animations {
		d.clip(&f.Animations[i], starts[i])
	}
	return d.Finish()
}

type clipDrawer struct {
	*dsclip.Canvas
	pivots, bases int
	scratch       []byte
}

func (d *clipDrawer) clip(a *Animation, start int) {
	d.pivots, d.bases = d.Place(), d.Place()
	next := d.U16(d.Put(start, []byte("J\x00AC")), a.Frames, len(a.Joints))
	next = d.U32(next, a.flags(), d.pivots-start, d.bases-start)
	var buffer [7]channel
	for j := range a.Joints {
		at := d.Place()
		next = d.U16(next, at-start)
		at = d.U32(at, a.Joints[j].tag(j))
		for _, c := range a.Joints[j].channels(a.Frames, &buffer) {
			samples := at
			if c.Step != 0 {
				samples = d.Place()
				d.U32(at, c.info(), samples-start)
			}
			d.samples(&c, samples)
			at += c.size()
		}
	}
}

func (d *clipDrawer) samples(c *channel, at int) {
	d.scratch = c.appendNumbers(d.scratch[:0])
	d.Put(at, d.scratch)
	for i := range c.turns {
		ref := d.Place()
		at = d.U16(at, ref)
		entry, _ := entryOffset(ref, d.pivots, d.bases)
		d.scratch = c.turns[i].appendEntry(d.scratch[:0])
		d.Put(entry, d.scratch)
	}
}
