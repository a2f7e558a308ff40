package j3d

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// Most tracks of a clip are constant. A player starts each pose from a copy of
// frame 0 and visits only what moves. It gives the same bits as the clip's own
// Sample, which it falls back on for anything out of the ordinary.

// slider is a track of scale or translation that moves.
type slider[T any] struct {
	track       T
	joint, axis int
	scale       bool
}

func appendSliders[T ~[]E, E any](sliders []slider[T], joint int, scale, translation *[3]T) []slider[T] {
	for axis := range 3 {
		if len(scale[axis]) > 1 {
			sliders = append(sliders, slider[T]{scale[axis], joint, axis, true})
		}
		if len(translation[axis]) > 1 {
			sliders = append(sliders, slider[T]{translation[axis], joint, axis, false})
		}
	}
	return sliders
}

func (s *slider[T]) set(pose anim.Pose, value float64) {
	if s.scale {
		pose[s.joint].Scale[s.axis] = value
	} else {
		pose[s.joint].Translation[s.axis] = value
	}
}

func moves[T ~[]E, E any](tracks *[3]T) bool {
	return len(tracks[0]) > 1 || len(tracks[1]) > 1 || len(tracks[2]) > 1
}

// keyPlayer plays a BCK. Rotation keys stand on whole frames, so one table
// gives the segment of each track at each frame, with no search.
type keyPlayer struct {
	*BCK
	first    anim.Pose
	sliders  []slider[Track[float32]]
	turning  []int // the joints whose rotation moves
	last     float32
	segments []segment
	table    []uint16 // a row for each frame, with three entries for each turning joint
}

// cellsPerKey keeps the table in proportion to the file.
const cellsPerKey = 64

func newKeyPlayer(c *BCK) anim.Motion {
	p, segments := &keyPlayer{BCK: c, last: float32(c.Frames)}, 0
	for j := range c.Joints {
		joint := &c.Joints[j]
		if p.sliders = appendSliders(p.sliders, j, &joint.Scale, &joint.Translation); !moves(&joint.Rotation) {
			continue
		}
		p.turning = append(p.turning, j)
		for _, t := range joint.Rotation {
			if segments += len(t) + 1; !t.inOrder() {
				return c
			}
		}
	}
	width := 3 * len(p.turning)
	if c.Frames < 0 || c.Frames > maxFrames || c.Shift > 15 || segments > math.MaxUint16 || width*(c.Frames+1) > cellsPerKey*segments {
		return c
	}
	p.first, p.segments, p.table = make(anim.Pose, len(c.Joints)), make([]segment, 0, segments), make([]uint16, width*(c.Frames+1))
	c.Sample(0, nil, p.first)
	for column := range width {
		p.addTrack(c.Joints[p.turning[column/3]].Rotation[column%3], column, width)
	}
	return p
}

// addTrack fills one column of the table. Its first and last segments hold a value.
func (p *keyPlayer) addTrack(t Track[int16], cell, width int) {
	table := p.table
	for i := 0; i <= len(t); i++ {
		end := len(table)
		if i < len(t) {
			end = min(end, int(t[i].Frame)*width)
		}
		if cell >= end {
			continue
		}
		index := len(p.segments)
		for ; cell < end; cell += width {
			table[cell] = uint16(index)
		}
		p.segments = append(p.segments, segment{length: 1})
		if i > 0 && i < len(t) {
			p.segments[index].set(&t[i-1], &t[i])
		} else if len(t) > 0 {
			p.segments[index].value = float64(t[min(i, len(t)-1)].Value)
		}
	}
}

func (p *keyPlayer) Sample(frame float64, rest, out anim.Pose) {
	f := float32(frame)
	if !(f >= 0 && f <= p.last) || len(out) < len(p.first) {
		p.BCK.Sample(frame, rest, out)
		return
	}
	fillRest(out, rest, copy(out, p.first))
	for i := range p.sliders {
		s := &p.sliders[i]
		s.set(out, curveAt(s.track, f, 0))
	}
	// Many angles are worked out before any is used, so that the processor can
	// overlap their long chains of rounding steps.
	var angles [3 * 32]int16
	row, segments, shift := p.table[int(f)*3*len(p.turning):], p.segments, p.Shift&15
	for joints := p.turning; len(joints) > 0; {
		n := min(len(joints), len(angles)/3)
		for i, s := range row[:3*n] {
			angles[i] = int16(segments[s].at(f)) << shift
		}
		for i, j := range joints[:n] {
			setRotation(&out[j].Rotation, angles[3*i], angles[3*i+1], angles[3*i+2])
		}
		joints, row = joints[n:], row[3*n:]
	}
}

// framePlayer plays a BCA.
type framePlayer struct {
	*BCA
	floors  bool // see gameTraits
	first   anim.Pose
	sliders []slider[[]float32]
	turning []int
}

func newFramePlayer(c *BCA, floors bool) *framePlayer {
	p := &framePlayer{BCA: c, floors: floors, first: make(anim.Pose, len(c.Joints))}
	c.Sample(0, nil, p.first)
	for j := range c.Joints {
		joint := &c.Joints[j]
		if p.sliders = appendSliders(p.sliders, j, &joint.Scale, &joint.Translation); moves(&joint.Rotation) {
			p.turning = append(p.turning, j)
		}
	}
	return p
}

func (p *framePlayer) shown(frame float64) float64 {
	if p.floors {
		return math.Floor(frame)
	}
	return frame
}

func (p *framePlayer) Sample(frame float64, rest, out anim.Pose) {
	if frame = p.shown(frame); len(out) < len(p.first) || len(p.Joints) != len(p.first) {
		p.BCA.Sample(frame, rest, out)
		return
	}
	index := nearestFrame(frame)
	fillRest(out, rest, copy(out, p.first))
	for i := range p.sliders {
		s := &p.sliders[i]
		s.set(out, float64(held(s.track, index, 0)))
	}
	for _, j := range p.turning {
		r := &p.Joints[j].Rotation
		setRotation(&out[j].Rotation, held(r[0], index, 0), held(r[1], index, 0), held(r[2], index, 0))
	}
}

func (p *framePlayer) Curves(joint int) [9]anim.Curve {
	curves := p.BCA.Curves(joint)
	for i, nearest := range curves {
		curves[i].At = func(f float64) float64 { return nearest.At(p.shown(f)) }
	}
	return curves
}
