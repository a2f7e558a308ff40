package nitro

import (
	"encoding/binary"
	"slices"

	"github.com/animkit/animkit/internal/dsclip"
)

// A track is the stored form of a [Joint]: a tag, then a constant or a curve's
// header for each channel of the parts that have data.
//
// In the tag, each part has a bit for "identity", the next for "the model's",
// and then one for each channel that is constant.
const (
	tagIdentity    = 1
	tagTranslation = 1 << 1
	tagRotation    = 1 << 6
	tagScale       = 1 << 9
	tagNumberShift = 24
)

// The fields of a curve's first word.
const (
	infoLastShift = 16
	infoNarrow    = 1 << 29
	infoStep2     = 1 << 30
	infoStep4     = 1 << 31
)

const (
	flagInterpolate = 1
	flagWrap        = 2

	clipHeaderSize = 20
	// refPivot marks a reference into the pivot table.
	refPivot = 1 << 15
)

func (a *Animation) flags() (flags int) {
	if a.Interpolate {
		flags |= flagInterpolate
	}
	if a.Wrap {
		flags |= flagWrap
	}
	return flags
}

// tag returns the tag of the joint at an index, with the bits that mean nothing
// set as Nintendo's converter sets them.
func (j *Joint) tag(index int) int {
	part := func(first int, rest, empty bool, steps ...int) (tag int) {
		if rest {
			tag = first << 1
		} else if empty {
			tag = first
		}
		for i, step := range steps {
			if step == 0 {
				tag |= first << (2 + i)
			}
		}
		return tag
	}
	t, s := &j.Translation, &j.Scale
	tag := part(tagTranslation, j.RestTranslation, allEmpty(t), t[0].Step, t[1].Step, t[2].Step) |
		part(tagRotation, j.RestRotation, j.Rotation.empty(), j.Rotation.Step) |
		part(tagScale, j.RestScale, allEmpty(s), s[0].Step, s[1].Step, s[2].Step)
	if all := tagTranslation | tagRotation | tagScale; tag&all == all {
		tag |= tagIdentity
	}
	return tag | (index+j.Redirect)&0xFF<<tagNumberShift
}

// channel is a stored curve of any of the three kinds.
type channel struct {
	name string
	dsclip.Rate
	wide bool
	// One of these holds the samples.
	moves  []int32
	turns  []Rotation
	scales []Scale
}

var (
	translationNames = [3]string{"translation.x", "translation.y", "translation.z"}
	scaleNames       = [3]string{"scale.x", "scale.y", "scale.z"}
	noMove           = []int32{0}
	noScale          = []Scale{{one, one}}
)

const rotationName = "rotation"

// channels returns the curves that the track stores, in order, using buffer.
func (j *Joint) channels(frames int, buffer *[7]channel) []channel {
	list := buffer[:0]
	for axis := 0; axis < 3 && !allEmpty(&j.Translation); axis++ {
		c := &j.Translation[axis]
		wide := c.Wide || c.Step == 0 || slices.ContainsFunc(c.Samples, needsWide)
		list = append(list, channel{name: translationNames[axis], Rate: c.rate(frames), wide: wide, moves: c.or(noMove)})
	}
	if c := &j.Rotation; !c.empty() {
		list = append(list, channel{name: rotationName, Rate: c.rate(frames), wide: true, turns: c.Samples})
	}
	for axis := 0; axis < 3 && !allEmpty(&j.Scale); axis++ {
		c := &j.Scale[axis]
		wide := c.Wide || c.Step == 0 || slices.ContainsFunc(c.Samples, Scale.needsWide)
		list = append(list, channel{name: scaleNames[axis], Rate: c.rate(frames), wide: wide, scales: c.or(noScale)})
	}
	return list
}

func (c *Curve[T]) or(identity []T) []T {
	if c.empty() {
		return identity
	}
	return c.Samples
}

func needsWide(v int32) bool { return v != int32(int16(v)) }

func (s Scale) needsWide() bool { return needsWide(s.Value) || needsWide(s.Inverse) }

func (c *channel) count() int { return len(c.moves) + len(c.turns) + len(c.scales) }

// size returns the room that the channel takes in its track.
func (c *channel) size() int {
	if c.Step == 0 && c.scales == nil {
		return 4
	}
	return 8
}

// info returns the first word of a curve's header.
func (c *channel) info() int {
	info := c.Last & maxFrames << infoLastShift
	switch c.Step {
	case 2:
		info |= infoStep2
	case 4:
		info |= infoStep4
	default:
		info = c.Frames & maxFrames << infoLastShift
	}
	if !c.wide {
		info |= infoNarrow
	}
	return info
}

// appendNumbers appends the samples of a translation or a scale as stored.
func (c *channel) appendNumbers(data []byte) []byte {
	put := func(v int32) {
		if c.wide {
			data = binary.LittleEndian.AppendUint32(data, uint32(v))
		} else {
			data = binary.LittleEndian.AppendUint16(data, uint16(v))
		}
	}
	for _, v := range c.moves {
		put(v)
	}
	for _, s := range c.scales {
		put(s.Value)
		put(s.Inverse)
	}
	return data
}
