package j3d

import (
	"encoding/binary"
	"math"

	"github.com/animkit/animkit/anim"
)

// BCK is a clip made of curves with keys.
type BCK struct {
	Loop anim.Loop
	// Frames is the duration, at most 32767. Keys normally span 0 to Frames.
	Frames int
	// Shift scales all rotation tracks: a stored 1 stands for 1<<Shift 65536ths
	// of a turn. A higher shift allows more turns, in coarser steps.
	Shift  uint8
	Joints []KeyedJoint
	// Sounds are in order of their start. Only the Zelda games read them.
	Sounds []Sound

	layout layout
}

// KeyedJoint holds one joint's tracks for X, Y and Z. They replace its rest
// pose. Scale acts first, then the rotations about X, Y and Z, then translation.
type KeyedJoint struct {
	Scale       [3]Track[float32]
	Rotation    [3]Track[int16]
	Translation [3]Track[float32]
}

// Track is one number over time: a Hermite curve that holds its first and last
// values. A single key is a constant, of which only the value is stored. With
// no keys, a scale is 1 and anything else 0.
type Track[T float32 | int16] []Key[T]

// Key is one point of a [Track].
type Key[T float32 | int16] struct {
	Frame, Value T
	// In and Out are the slopes before and after the key, in value per frame.
	// A track takes a quarter less room if they are equal in all its keys.
	In, Out T
}

// IsBCK reports whether data starts as a BCK file does.
func IsBCK(data []byte) bool { return hasMagic(data, bckKind.magic) && !isLittleEndian(data) }

// DecodeBCK reads a BCK file. Errors are of type *anim.DataError.
func DecodeBCK(data []byte) (*BCK, error) {
	b, l, err := decodeBody(bckKind, data)
	if err != nil {
		return nil, err
	}
	c := &BCK{
		Loop: b.loop, Frames: b.frames, Shift: b.shift, layout: l,
		Joints: make([]KeyedJoint, b.joints()), Sounds: decodeSounds(b.sounds),
	}
	floats, angles := b.counts()
	floatKeys, angleKeys := make([]Key[float32], floats), make([]Key[int16], angles)
	for i := range b.runs {
		r, joint, axis := &b.runs[i], &c.Joints[i/tracksPerJoint], axisOf(i)
		switch partOf(i) {
		case scalePart:
			joint.Scale[axis] = decodeFloatKeys(take(&floatKeys, int(r.count)), r)
		case rotationPart:
			joint.Rotation[axis] = decodeAngleKeys(take(&angleKeys, int(r.count)), r)
		default:
			joint.Translation[axis] = decodeFloatKeys(take(&floatKeys, int(r.count)), r)
		}
	}
	return c, nil
}

// take cuts n items off a pool, so that appending to them cannot touch the next ones.
func take[T any](pool *[]T, n int) []T {
	if n == 0 {
		return nil
	}
	items := (*pool)[:n:n]
	*pool = (*pool)[n:]
	return items
}

func floatAt(data []byte, i int) float32 {
	return math.Float32frombits(binary.BigEndian.Uint32(data[4*i:]))
}

func angleAt(data []byte, i int) int16 { return int16(binary.BigEndian.Uint16(data[2*i:])) }

// decodeFloatKeys and decodeAngleKeys are apart so that reading a number is
// inlined, which a shared function that is given a reader would lose.
func decodeFloatKeys(keys []Key[float32], r *run) []Key[float32] {
	if len(keys) == 1 {
		keys[0].Value = floatAt(r.data, 0)
		return keys
	}
	for k, n := 0, keySize(r.mode); k < len(keys); k++ {
		key := r.data[4*n*k:]
		keys[k] = Key[float32]{floatAt(key, 0), floatAt(key, 1), floatAt(key, 2), floatAt(key, n-1)}
	}
	return keys
}

func decodeAngleKeys(keys []Key[int16], r *run) []Key[int16] {
	if len(keys) == 1 {
		keys[0].Value = angleAt(r.data, 0)
		return keys
	}
	for k, n := 0, keySize(r.mode); k < len(keys); k++ {
		key := r.data[2*n*k:]
		keys[k] = Key[int16]{angleAt(key, 0), angleAt(key, 1), angleAt(key, 2), angleAt(key, n-1)}
	}
	return keys
}

// Encode writes the file. It fails if the clip is past a limit of the format.
func (c *BCK) Encode() ([]byte, error) { return encode(c, &c.layout) }

func (c *BCK) body(p *placement) *body {
	b := &body{
		kind: bckKind, loop: c.Loop, shift: c.Shift, frames: c.Frames,
		runs: make([]run, 0, tracksPerJoint*len(c.Joints)), sounds: encodeSounds(c.Sounds, &c.layout),
	}
	var pool runPool
	for j := range c.Joints {
		joint := &c.Joints[j]
		for axis := range 3 {
			i := len(b.runs)
			b.runs = append(b.runs,
				joint.Scale[axis].run(&pool, p.mode(i), appendFloat),
				joint.Rotation[axis].run(&pool, p.mode(i+1), appendAngle),
				joint.Translation[axis].run(&pool, p.mode(i+2), appendFloat))
		}
	}
	return b
}

func appendFloat(out []byte, v float32) []byte {
	return binary.BigEndian.AppendUint32(out, math.Float32bits(v))
}

func appendAngle(out []byte, v int16) []byte { return binary.BigEndian.AppendUint16(out, uint16(v)) }

// run stores the track with the tangent mode given, or with two tangents if it needs them.
func (t Track[T]) run(pool *runPool, mode uint16, add func([]byte, T) []byte) run {
	if len(t) == 1 {
		return run{add(pool.room(4), t[0].Value), 1, mode}
	}
	mode = max(mode, t.leastMode())
	data := pool.room(16 * len(t))
	for _, k := range t {
		data = add(add(add(data, k.Frame), k.Value), k.In)
		if mode != 0 {
			data = add(data, k.Out)
		}
	}
	return run{data, int32(min(len(t), math.MaxInt32)), mode}
}

// leastMode returns the tangent mode that stores the track in the least room.
func (t Track[T]) leastMode() uint16 {
	for _, k := range t {
		if len(t) > 1 && k.isCorner() {
			return 1
		}
	}
	return 0
}

// isCorner compares bits, since 0 and -0 must both come back, and so must NaN.
func (k Key[T]) isCorner() bool {
	return math.Float32bits(float32(k.In)) != math.Float32bits(float32(k.Out))
}

// Clip returns the clip as game plays it, prepared to sample faster than c
// itself. It refers to c: after a change to c, call Clip again.
func (c *BCK) Clip(game Game) *anim.Clip {
	return &anim.Clip{
		Frames: c.Frames, FPS: game.FPS(), Loop: c.Loop, Closed: true, Rebound: game.traits().rebound,
		Motion: newKeyPlayer(c), Events: soundEvents(c.Sounds),
	}
}
