package j3d

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// BCA is a clip with one value for each frame, and nothing in between.
type BCA struct {
	Loop anim.Loop
	// Frames is the duration, at most 32767. A track that moves has as many
	// values in Pikmin 2, and one more in Double Dash.
	Frames int
	Joints []SampledJoint

	layout layout
}

// SampledJoint holds one joint's values for X, Y and Z, frame by frame. A track
// holds its last value, so a single value is a constant. With no values, a
// scale is 1 and anything else 0. Rotations are in 65536ths of a turn.
type SampledJoint struct {
	Scale       [3][]float32
	Rotation    [3][]int16
	Translation [3][]float32
}

// IsBCA reports whether data starts as a J3D BCA file does.
func IsBCA(data []byte) bool { return hasMagic(data, bcaKind.magic) && !isLittleEndian(data) }

// DecodeBCA reads a J3D BCA file. Errors are of type *anim.DataError.
func DecodeBCA(data []byte) (*BCA, error) {
	b, l, err := decodeBody(bcaKind, data)
	if err != nil {
		return nil, err
	}
	c := &BCA{Loop: b.loop, Frames: b.frames, Joints: make([]SampledJoint, b.joints()), layout: l}
	floatCount, angleCount := b.counts()
	floats, angles := make([]float32, floatCount), make([]int16, angleCount)
	for i, r := range b.runs {
		joint, axis := &c.Joints[i/tracksPerJoint], axisOf(i)
		switch partOf(i) {
		case scalePart:
			joint.Scale[axis] = decodeValues(take(&floats, int(r.count)), r.data, floatAt)
		case rotationPart:
			joint.Rotation[axis] = decodeValues(take(&angles, int(r.count)), r.data, angleAt)
		default:
			joint.Translation[axis] = decodeValues(take(&floats, int(r.count)), r.data, floatAt)
		}
	}
	return c, nil
}

func decodeValues[T any](values []T, data []byte, at func([]byte, int) T) []T {
	for i := range values {
		values[i] = at(data, i)
	}
	return values
}

// Encode writes the file. It fails if the clip is past a limit of the format.
func (c *BCA) Encode() ([]byte, error) { return encode(c, &c.layout) }

func (c *BCA) body(p *placement) *body {
	b := &body{kind: bcaKind, loop: c.Loop, frames: c.Frames, runs: make([]run, 0, tracksPerJoint*len(c.Joints))}
	var pool runPool
	for j := range c.Joints {
		joint := &c.Joints[j]
		for axis := range 3 {
			b.runs = append(b.runs,
				valueRun(&pool, joint.Scale[axis], appendFloat),
				valueRun(&pool, joint.Rotation[axis], appendAngle),
				valueRun(&pool, joint.Translation[axis], appendFloat))
		}
	}
	for i := range b.runs {
		// The games read outside an empty track, so a new file gets a constant.
		if p == nil && b.runs[i].count == 0 {
			b.runs[i] = run{data: parts[partOf(i)].neutral, count: 1}
		}
	}
	return b
}

func valueRun[T any](pool *runPool, values []T, add func([]byte, T) []byte) run {
	data := pool.room(4 * len(values))
	for _, v := range values {
		data = add(data, v)
	}
	return run{data: data, count: int32(min(len(values), math.MaxInt32))}
}

// Clip returns the clip as game plays it, prepared to sample faster than c
// itself. It refers to c: after a change to c, call Clip again.
func (c *BCA) Clip(game Game) *anim.Clip {
	return &anim.Clip{
		Frames: c.Frames, FPS: game.FPS(), Loop: c.Loop, Closed: c.longest() > max(c.Frames, 1),
		Stepped: true, Rebound: game.traits().rebound, Motion: newFramePlayer(c, game.traits().floors),
	}
}

// longest returns the most values that a track has.
func (c *BCA) longest() int {
	n := 0
	for j := range c.Joints {
		joint := &c.Joints[j]
		for axis := range 3 {
			n = max(n, len(joint.Scale[axis]), len(joint.Rotation[axis]), len(joint.Translation[axis]))
		}
	}
	return n
}
