package sm64ds

import (
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/dsclip"
)

// NumJoints returns the number of joints that the clip drives.
func (a *BCA) NumJoints() int { return len(a.Joints) }

// Sample implements [anim.Motion]. Like the game, it shows the whole frame at or
// before frame, and its rotations are the game's 12-bit matrices.
func (a *BCA) Sample(frame float64, rest, out anim.Pose) {
	at, driven := a.moment(frame), min(len(a.Joints), len(out))
	for j := range driven {
		joint, t := &a.Joints[j], &out[j]
		for axis := range 3 {
			t.Scale[axis] = float64(joint.Scale[axis].value(&at, partScale)) / one
			t.Translation[axis] = float64(joint.Translation[axis].value(&at, partTranslation)) / one
		}
		setRotation(&t.Rotation, joint.Rotation[0].value(&at, partRotation),
			joint.Rotation[1].value(&at, partRotation), joint.Rotation[2].value(&at, partRotation))
		t.ScaleLeak = anim.Vec3{}
	}
	for j := driven; j < len(out); j++ {
		out[j] = rest.At(j)
	}
}

// Matrix returns a joint's local matrix at a frame in the game's own integers,
// bit for bit: three rows of four, counting in 1/4096. It differs from the pose
// of [BCA.Sample] only in that the products with the scale are rounded.
func (a *BCA) Matrix(joint, frame int) [12]int32 {
	at, j := a.moment(float64(frame)), new(Joint)
	if joint >= 0 && joint < len(a.Joints) {
		j = &a.Joints[joint]
	}
	var v [9]int32
	for channel := range v {
		v[channel] = j.curve(channel).value(&at, channel/3)
	}
	var rotation anim.Mat3
	setRotation(&rotation, v[3], v[4], v[5])
	var m [12]int32
	for i, cell := range rotation {
		row, column := i/3, i%3
		product := int64(v[column]) * int64(cell*one)
		if column > 0 && row < 2 {
			product += one / 2
		}
		m[4*row+column], m[4*row+3] = int32(product>>12), v[6+row]
	}
	return m
}

// Curves implements [anim.CurveMotion]. Angles are as stored, not cut to one turn.
func (a *BCA) Curves(joint int) [9]anim.Curve {
	var curves [9]anim.Curve
	for channel := range curves {
		c, unit := a.Joints[joint].curve(channel), 1.0/one
		if channel/3 == partRotation {
			unit = 360.0 / fullTurn
		}
		curves[channel].Keys = dsclip.NewRate(a.Frames, c.Step).Keys(len(c.Samples))
		curves[channel].At = func(frame float64) float64 {
			at := a.moment(frame)
			return float64(c.value(&at, channel/3)) * unit
		}
	}
	return curves
}

// moment is one whole frame, as a place among the samples for each shift: that
// is, for steps 1, 2 and 4.
type moment [3]struct {
	index int
	past  int // frames since that sample's
}

func (a *BCA) moment(frame float64) moment {
	var at moment
	if !(frame > 0) || a.Frames < 1 {
		return at
	}
	whole := int(min(frame, float64(min(a.Frames-1, math.MaxInt32))))
	for shift := range at {
		if last := (a.Frames - 1) >> shift << shift; whole >= last {
			at[shift].index = last>>shift + whole - last
		} else {
			at[shift].index, at[shift].past = whole>>shift, whole&(1<<shift-1)
		}
	}
	return at
}

func (c *Curve) value(at *moment, part int) int32 {
	if len(c.Samples) == 1 {
		return c.Samples[0]
	}
	return c.moving(at, part)
}

func (c *Curve) moving(at *moment, part int) int32 {
	shift := min(uint(c.Step)>>1, 2)
	i, past := at[shift].index, int64(at[shift].past)
	switch {
	case len(c.Samples) == 0:
		return neutral[part]
	case i+1 >= len(c.Samples):
		return c.Samples[len(c.Samples)-1]
	case past == 0:
		return c.Samples[i]
	}
	a, b := int64(c.Samples[i]), int64(c.Samples[i+1])
	if part == partRotation {
		a, b = shortWay(a, b)
	}
	return int32((a<<shift + (b-a)*past) >> shift)
}

// shortWay adds a turn to the lesser of two angles that are half a turn or more
// apart. The game does so only once, however far apart they are.
func shortWay(a, b int64) (int64, int64) {
	switch {
	case a-b >= fullTurn/2:
		b += fullTurn
	case b-a >= fullTurn/2:
		a += fullTurn
	}
	return a, b
}

var sines = func() (table [fullTurn]int16) {
	for angle := range fullTurn/4 + 1 {
		v := int16(math.Round(one * math.Sin(2*math.Pi*float64(angle)/fullTurn)))
		table[angle], table[fullTurn/2-angle] = v, v
		table[fullTurn/2+angle], table[(fullTurn-angle)%fullTurn] = -v, -v
	}
	return table
}()

func sincos(angle int32) (sin, cos int32) {
	return int32(sines[angle&(fullTurn-1)]), int32(sines[(angle+fullTurn/4)&(fullTurn-1)])
}

// setRotation sets m to Rz·Ry·Rx, rounding each product up or down as the game does.
func setRotation(m *anim.Mat3, x, y, z int32) {
	sx, cx := sincos(x)
	sy, cy := sincos(y)
	sz, cz := sincos(z)
	sxcz, sxsz, cxcz, cxsz := sx*cz>>12, sx*sz>>12, cx*cz>>12, cx*sz>>12
	m[0] = float64(cy*cz>>12) / one
	m[1] = float64((sy*sxcz+one/2)>>12-cxsz) / one
	m[2] = float64((sy*cxcz+one/2)>>12+sxsz) / one
	m[3] = float64(cy*sz>>12) / one
	m[4] = float64((sy*sxsz+one/2)>>12+cxcz) / one
	m[5] = float64((sy*cxsz+one/2)>>12-sxcz) / one
	m[6] = float64(-sy) / one
	m[7] = float64(cy*sx>>12) / one
	m[8] = float64(cy*cx>>12) / one
}
