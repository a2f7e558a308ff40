package sm64ds

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/limit"
)

// Encode writes the clip, without compression. A decoded clip comes back byte
// for byte, and keeps its layout through every change that the layout can hold.
// Any other is packed afresh, and refused if it passes a limit of the format.
func (a *BCA) Encode() ([]byte, error) {
	if data := a.redraw(); data != nil {
		return data, nil
	}
	return a.pack()
}

// redraw returns the file in its recorded layout, or nil if that no longer fits.
func (a *BCA) redraw() []byte {
	if a.layout == nil || a.layout.Shape != a.shape() {
		return nil
	}
	data := a.draw(a.layout)
	back, _, err := parseBCA(data)
	if err != nil || back.Frames != a.Frames || back.Loop != a.Loop || !slices.EqualFunc(back.Joints, a.Joints, Joint.equal) {
		return nil
	}
	return data
}

func (a *BCA) shape() uint32 {
	shape := make(dsclip.Shape, 0, 8+9*len(a.Joints))
	shape.Add(a.Frames)
	for j := range a.Joints {
		for channel := range 9 {
			shape.Add(a.Joints[j].curve(channel).Step)
		}
	}
	return shape.Sum()
}

func (a *BCA) validate() error {
	switch most := min(maxJoints, limit.Joints); {
	case a.Frames < min(1, len(a.Joints)) || a.Frames > maxFrames:
		return fmt.Errorf("the clip has %d frames, but a BCA holds 1 to %d; trim it or lower its frame rate", a.Frames, maxFrames)
	case len(a.Joints) > most:
		return fmt.Errorf("the clip has %d joints; the limit is %d", len(a.Joints), most)
	}
	return a.checkCurves()
}

func (a *BCA) pack() ([]byte, error) {
	if err := a.validate(); err != nil {
		return nil, err
	}
	var pools [3]pool
	// With 1 first, unit scales take the game's shortcut and no other scale does.
	pools[partScale].place(neutral[:1])
	indices, total := make([]int, 0, 9*len(a.Joints)), 0
	for j := range a.Joints {
		for channel := range 9 {
			samples := a.Joints[j].curve(channel).stored(channel / 3)
			index := pools[channel/3].place(samples)
			if index > maxIndex {
				return nil, fmt.Errorf("joint %d, %s: the clip has more %s samples than the %d that a BCA can point to; "+
					"shorten or split the clip, or raise the tolerance so that curves are thinned", j, channelName(channel), partNames[channel/3], maxIndex+1)
			}
			if total += len(samples); total > limit.Records {
				return nil, fmt.Errorf("the clip has more than the limit of %d samples; shorten or split it", limit.Records)
			}
			indices = append(indices, index)
		}
	}
	layout, at := new(dsclip.Layout), bcaHeaderSize
	for part := range pools {
		layout.Add(at)
		at = bin.RoundUp(at+len(pools[part].values)*sampleSize[part], 4)
	}
	layout.Add(at)
	layout.Add(indices...)
	layout.Size = at + blockSize*len(a.Joints)
	layout.Patches = []dsclip.Patch{{At: bcaHeaderSize, Bytes: []byte{0, one >> 8, 0, 0}}}
	return a.draw(layout), nil
}

// draw writes the values at a layout's places: the offsets of the three pools
// and the descriptors, then each curve's index in its pool.
func (a *BCA) draw(layout *dsclip.Layout) []byte {
	c := layout.Canvas()
	pools := [3]int{c.Place(), c.Place(), c.Place()}
	at := c.Place()
	c.U16(0, len(a.Joints), a.Frames)
	if a.Loop {
		c.U32(4, 1)
	}
	c.U32(8, pools[0], pools[1], pools[2], at)
	for j := range a.Joints {
		for channel := range 9 {
			curve, part, index := a.Joints[j].curve(channel), channel/3, c.Place()
			at = c.U16(at, curve.Step>>1|min(curve.Step, 1)<<8, index)
			next := pools[part] + index*sampleSize[part]
			for _, v := range curve.stored(part) {
				if part == partRotation {
					next = c.U16(next, int(v))
				} else {
					next = c.U32(next, int(v))
				}
			}
		}
	}
	return c.Finish()
}
