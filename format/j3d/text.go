package j3d

import (
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

func init() {
	text.Register("bck", writeBCKText, readBCKText)
	text.Register("j3d-bca", writeBCAText, readBCAText)
}

var axisNames = [3]string{"x", "y", "z"}

func writeBCKText(c *BCK, w *text.Writer) {
	writePlayback(w, c.Frames, c.Loop)
	w.Key("rotation_shift").Int(int(c.Shift))
	steps := math.Ldexp(stepsPerDegree, -int(c.Shift))
	frame := func(v int16) { w.Int(int(v)) }
	angle := func(v int16) { w.Fixed(int(v), steps) }
	floatTrack := func(t Track[float32]) { writeTrack(w, t, w.Float32, w.Float32) }
	writeJoints(w, c.Joints, func(j *KeyedJoint) {
		writeAxes(w, scalePart, &j.Scale, floatTrack)
		writeAxes(w, rotationPart, &j.Rotation, func(t Track[int16]) { writeTrack(w, t, frame, angle) })
		writeAxes(w, translationPart, &j.Translation, floatTrack)
	})
	writeSounds(w, c.Sounds)
	writeLayout(w, c, &c.layout)
}

func writeBCAText(c *BCA, w *text.Writer) {
	writePlayback(w, c.Frames, c.Loop)
	angle := func(v int16) { w.Fixed(int(v), stepsPerDegree) }
	floats := func(values []float32) { writeValues(w, values, w.Float32) }
	writeJoints(w, c.Joints, func(j *SampledJoint) {
		writeAxes(w, scalePart, &j.Scale, floats)
		writeAxes(w, rotationPart, &j.Rotation, func(values []int16) { writeValues(w, values, angle) })
		writeAxes(w, translationPart, &j.Translation, floats)
	})
	writeLayout(w, c, &c.layout)
}

func writePlayback(w *text.Writer, frames int, loop anim.Loop) {
	w.Key("frames").Int(frames)
	if loop > anim.MirrorRepeat {
		w.Key("loop").Int(int(loop))
	} else {
		w.Key("loop").String(loop.String())
	}
}

func writeJoints[J any](w *text.Writer, joints []J, write func(*J)) {
	w.Key("joints").List(func() {
		for j := range joints {
			w.Map(func() {
				w.Key("joint").Int(j)
				write(&joints[j])
			})
		}
	})
}

// writeAxes puts three constants on one line.
func writeAxes[S ~[]E, E any](w *text.Writer, part int, tracks *[3]S, write func(S)) {
	container := w.InlineMap
	if max(len(tracks[0]), len(tracks[1]), len(tracks[2])) > 1 {
		container = w.Map
	}
	w.Key(parts[part].name)
	container(func() {
		for axis, track := range tracks {
			w.Key(axisNames[axis])
			write(track)
		}
	})
}

func writeTrack[T float32 | int16](w *text.Writer, t Track[T], frame, value func(T)) {
	if len(t) == 1 {
		value(t[0].Value)
		return
	}
	field := func(name string, write func(T), v T) {
		w.Key(name)
		write(v)
	}
	writeValues(w, t, func(k Key[T]) {
		w.InlineMap(func() {
			field("frame", frame, k.Frame)
			field("value", value, k.Value)
			if k.isCorner() {
				field("in", value, k.In)
				field("out", value, k.Out)
			} else {
				field("slope", value, k.In)
			}
		})
	})
}

func writeValues[T any](w *text.Writer, values []T, write func(T)) {
	if len(values) == 1 {
		write(values[0])
		return
	}
	w.List(func() {
		for _, v := range values {
			write(v)
		}
	})
}

func writeSounds(w *text.Writer, sounds []Sound) {
	if len(sounds) == 0 {
		return
	}
	w.Key("sounds").List(func() {
		for i := range sounds {
			w.InlineMap(func() { writeSound(w, &sounds[i]) })
		}
	})
}

func writeSound(w *text.Writer, s *Sound) {
	w.Key("id").Hex(s.ID, 4)
	w.Key("start").Float32(s.Start)
	if math.Float32bits(s.End) != 0 {
		w.Key("end").Float32(s.End)
	}
	w.Key("pitch").Float32(s.Pitch)
	for _, l := range soundLevels {
		if v := l.get(s); l.always || v != l.usual {
			w.Key(l.name).Int(v)
		}
	}
	if s.Flags != 0 {
		w.Key("flags").Hex(s.Flags, 2)
	}
	if s.Reserved != [5]byte{} {
		w.Key("reserved").Bytes(s.Reserved[:])
	}
}

// maxRaisedShift is as far as an angle typed in can raise the shift: 64 turns
// each way, in steps of 0.7 degrees. More is likelier a slip than a wish, and
// would coarsen every other angle.
const maxRaisedShift = 7

func readBCKText(n *text.Node) *BCK {
	c := &BCK{Shift: uint8(n.Optional("rotation_shift").Int(0, math.MaxUint8))}
	c.Frames, c.Loop = readPlayback(n)
	joints := readJoints(n)
	c.Joints = make([]KeyedJoint, len(joints))
	rotations := make([][3]*text.Node, len(joints))
	for j, joint := range joints {
		scale, translation := readAxes(joint, scalePart), readAxes(joint, translationPart)
		rotations[j] = readAxes(joint, rotationPart)
		for axis := range 3 {
			c.Joints[j].Scale[axis] = readTrack(scale[axis], 1, (*text.Node).Float32, (*text.Node).Float32)
			c.Joints[j].Translation[axis] = readTrack(translation[axis], 0, (*text.Node).Float32, (*text.Node).Float32)
		}
	}
	if needed := c.readRotations(rotations); needed > c.Shift {
		c.Shift = needed
		c.readRotations(rotations)
	}
	c.Sounds = readSounds(n.Optional("sounds"))
	c.layout = readLayout(n, c)
	return c
}

// readRotations reads all rotation tracks at the clip's shift, and returns the
// least shift from there up at which they fit.
func (c *BCK) readRotations(tracks [][3]*text.Node) uint8 {
	needed := c.Shift
	angle := func(n *text.Node) int16 {
		degrees := n.Float()
		raw := func(shift uint8) float64 { return math.Round(math.Ldexp(degrees*stepsPerDegree, -int(shift))) }
		for v := raw(needed); v < math.MinInt16 || v > math.MaxInt16; v = raw(needed) {
			if needed >= maxRaisedShift {
				n.Failf("%g degrees is out of range: it must be within %g of 0, unless rotation_shift is set above %d",
					degrees, math.Ldexp(180, int(needed)), needed)
				return 0
			}
			needed++
		}
		return int16(int32(raw(c.Shift)))
	}
	for j := range tracks {
		for axis, n := range tracks[j] {
			c.Joints[j].Rotation[axis] = readTrack(n, 0, readAngleFrame, angle)
		}
	}
	return needed
}

func readAngleFrame(n *text.Node) int16 {
	if frame := n.Float(); frame != math.Trunc(frame) {
		n.Failf("keys of a rotation stand on whole frames, and %g is not one", frame)
	}
	return int16(n.Int(math.MinInt16, math.MaxInt16))
}

func readBCAText(n *text.Node) *BCA {
	c := &BCA{}
	c.Frames, c.Loop = readPlayback(n)
	angle := func(n *text.Node) int16 { return int16(int32(math.Round(math.Mod(n.Float(), 360) * stepsPerDegree))) }
	joints := readJoints(n)
	c.Joints = make([]SampledJoint, len(joints))
	for j, joint := range joints {
		scale, rotation, translation := readAxes(joint, scalePart), readAxes(joint, rotationPart), readAxes(joint, translationPart)
		for axis := range 3 {
			c.Joints[j].Scale[axis] = readValues(scale[axis], 1, (*text.Node).Float32)
			c.Joints[j].Rotation[axis] = readValues(rotation[axis], 0, angle)
			c.Joints[j].Translation[axis] = readValues(translation[axis], 0, (*text.Node).Float32)
		}
	}
	c.layout = readLayout(n, c)
	return c
}

func readPlayback(n *text.Node) (frames int, loop anim.Loop) {
	frames = n.Field("frames").Int(0, maxFrames)
	mode := n.Optional("loop")
	if mode == nil || mode.IsNumber() {
		return frames, anim.Loop(mode.Int(0, math.MaxUint8))
	}
	loop, err := anim.ParseLoop(fmt.Sprintf("%.40s", mode.Text()))
	if err != nil {
		mode.Failf("%v", err)
	}
	return frames, loop
}

func readJoints(n *text.Node) []*text.Node {
	list := n.Field("joints")
	joints := list.Items()
	if len(joints) > limit.Joints {
		list.Failf("there are %d joints; the limit is %d", len(joints), limit.Joints)
		return nil
	}
	for j, joint := range joints {
		// A lower number comes of pasting a copy, which is fine. A higher one
		// would drive another joint than the one that it names.
		if label := joint.Optional("joint"); label.Int(0, math.MaxUint16) > j {
			label.Failf("joints count by their order, and this is number %d: add the missing ones above it, or change the number", j)
		}
	}
	return joints
}

// readAxes returns a part's three tracks, with nil for one that is left out.
func readAxes(joint *text.Node, part int) (tracks [3]*text.Node) {
	n := joint.Optional(parts[part].name)
	for axis, name := range axisNames {
		tracks[axis] = n.Optional(name)
	}
	return tracks
}

func readTrack[T float32 | int16](n *text.Node, neutral T, frame, value func(*text.Node) T) Track[T] {
	if !n.IsList() {
		return Track[T]{{Value: readValues(n, neutral, value)[0]}}
	}
	t := readValues(n, Key[T]{}, func(key *text.Node) Key[T] {
		k := Key[T]{Frame: frame(key.Field("frame")), Value: value(key.Field("value"))}
		if slope := key.Optional("slope"); slope == nil {
			k.In, k.Out = value(key.Optional("in")), value(key.Optional("out"))
		} else if k.In, k.Out = value(slope), value(slope); key.Optional("in") != nil || key.Optional("out") != nil {
			slope.Failf("a key has either a slope, or \"in\" and \"out\"")
		}
		return k
	})
	if len(t) == 1 {
		t[0] = Key[T]{Value: t[0].Value}
	}
	return t
}

func readValues[T any](n *text.Node, neutral T, read func(*text.Node) T) []T {
	switch {
	case n == nil:
		return []T{neutral}
	case !n.IsList():
		return []T{read(n)}
	case len(n.Items()) > maxTable:
		n.Failf("the track has %d entries, and a file holds at most %d numbers of a kind", len(n.Items()), maxTable)
		return nil
	}
	var values []T
	for _, item := range n.Items() {
		values = append(values, read(item))
	}
	return values
}

func readSounds(list *text.Node) []Sound {
	var sounds []Sound
	for _, n := range list.Items() {
		if list.Err() != nil {
			break
		}
		s := usualSound()
		s.ID, s.Start = n.Field("id").Word(), n.Field("start").Float32()
		s.End, s.Flags = n.Optional("end").Float32(), n.Optional("flags").Word()
		if pitch := n.Optional("pitch"); pitch != nil {
			s.Pitch = pitch.Float32()
		}
		for _, l := range soundLevels {
			if v := n.Optional(l.name); v != nil {
				l.set(&s, v.Int(l.low, l.high))
			}
		}
		copy(s.Reserved[:], readBytes(n.Optional("reserved"), len(s.Reserved)))
		sounds = append(sounds, s)
	}
	return sounds
}

// readBytes returns size bytes, or none for an absent field.
func readBytes(n *text.Node, size int) string {
	data := n.Bytes()
	if n != nil && len(data) != size {
		n.Failf("expected %d bytes, found %d", size, len(data))
		return ""
	}
	return string(data)
}
