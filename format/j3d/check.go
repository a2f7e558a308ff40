package j3d

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/problem"
)

// Check reports what is odd about the clip, or would break in the game.
func (c *BCK) Check() []anim.Problem {
	problems := checkHeader(c.Loop, len(c.Joints))
	if c.Shift >= 16 {
		problems.Severef("the rotation shift is %d, which turns every angle into 0; it must be below 16", c.Shift)
	}
	var broken, unsorted trackTally
	for j := range c.Joints {
		joint := &c.Joints[j]
		for axis := range 3 {
			track := j*tracksPerJoint + 3*axis
			broken.note(track+scalePart, !finiteKeys(joint.Scale[axis]))
			broken.note(track+translationPart, !finiteKeys(joint.Translation[axis]))
			unsorted.note(track+scalePart, !joint.Scale[axis].inOrder())
			unsorted.note(track+rotationPart, !joint.Rotation[axis].inOrder())
			unsorted.note(track+translationPart, !joint.Translation[axis].inOrder())
		}
	}
	if broken.count > 0 {
		problems.Severef(notFinite, broken)
	}
	if unsorted.count > 0 {
		problems.Warnf("%v: the keys are out of order, so the game skips some; sort them by frame", unsorted)
	}
	checkSounds(&problems, c.Sounds)
	c.layout.check(&problems, len(c.Sounds) > 0 || c.layout.emptySounds)
	return problems
}

// Check reports what is odd about the clip, or would break in the game.
func (c *BCA) Check() []anim.Problem {
	problems := checkHeader(c.Loop, len(c.Joints))
	var broken, empty, short trackTally
	for j := range c.Joints {
		joint := &c.Joints[j]
		for axis := range 3 {
			track := j*tracksPerJoint + 3*axis
			broken.note(track+scalePart, !allFinite(joint.Scale[axis]...))
			broken.note(track+translationPart, !allFinite(joint.Translation[axis]...))
			for part, n := range [...]int{len(joint.Scale[axis]), len(joint.Rotation[axis]), len(joint.Translation[axis])} {
				empty.note(track+part, n == 0 && c.layout.placement != nil)
				short.note(track+part, n > 1 && n < c.Frames)
			}
		}
	}
	if broken.count > 0 {
		problems.Severef(notFinite, broken)
	}
	if empty.count > 0 {
		problems.Severef("%v: there are no values, so the game reads outside the track; give it one", empty)
	}
	if short.count > 0 {
		problems.Warnf("%v: there are fewer values than the clip's %d frames, so the last one is held", short, c.Frames)
	}
	c.layout.check(&problems, true)
	return problems
}

const notFinite = "%v: a number is NaN or infinite, which ruins the joint and all below it"

func checkHeader(loop anim.Loop, joints int) (problems problem.List) {
	if loop > anim.MirrorRepeat {
		problems.Warnf("the loop mode %d is unknown, so the game never stops or restarts the clip", loop)
	}
	if joints == 0 {
		problems.Warnf("the clip has no joints")
	}
	return problems
}

// trackTally makes one line of a fault that many tracks have.
type trackTally struct{ first, count int }

func (t *trackTally) note(track int, faulty bool) {
	if faulty {
		if t.count++; t.count == 1 {
			t.first = track
		}
	}
}

func (t trackTally) String() string {
	if t.count > 1 {
		return fmt.Sprintf("%s (and %d more)", trackName(t.first), t.count-1)
	}
	return trackName(t.first)
}

func allFinite(values ...float32) bool {
	return !slices.ContainsFunc(values, func(v float32) bool { return !isFinite(v) })
}

func finiteKeys(t Track[float32]) bool {
	for _, k := range t {
		if !isFinite(k.Frame) || !isFinite(k.Value) || !isFinite(k.In) || !isFinite(k.Out) {
			return false
		}
	}
	return true
}

func (t Track[T]) inOrder() bool {
	for i := 1; i < len(t); i++ {
		if t[i].Frame < t[i-1].Frame {
			return false
		}
	}
	return true
}

func checkSounds(problems *problem.List, sounds []Sound) {
	for i, s := range sounds {
		if !allFinite(s.Start, s.End, s.Pitch) {
			problems.Severef("sound %d has a frame or a pitch that is NaN or infinite", i)
			return
		}
	}
	for i := 1; i < len(sounds); i++ {
		if sounds[i].Start < sounds[i-1].Start {
			problems.Warnf("sound %d starts before the one above it, so the game plays it late; sort the sounds by their start", i)
			return
		}
	}
}

// check looks at the header fields that only a layout can make wrong.
func (l *layout) check(problems *problem.List, soundOffsetIsFine bool) {
	p := l.placement
	if p == nil || len(p.patches) == 0 {
		return
	}
	w := bin.Writer{Big: true, Data: make([]byte, headersSize)}
	w.SetU32(atChunkCount, 1)
	w.SetU32(atSounds, noSounds)
	w.SetU32(atFileSize, bin.RoundUp(p.length, alignment))
	p.applyPatches(w.Data)
	header := bin.BigEndian(w.Data)
	if header.U32(atSounds) != noSounds && !soundOffsetIsFine {
		problems.Warnf("the header has %q in place of the offset of the sounds, which the Zelda games would follow; "+
			"to clear it, convert the clip to YAML, remove the field \"layout\" and convert it back", w.Data[atSounds:atTag])
	}
	if n := header.U32(atChunkCount); n == 0 {
		problems.Severef("the header counts no chunks, so the game would load nothing")
	} else if n > 1 {
		problems.Warnf("the header counts %d chunks; only the first is read", n)
	}
	if size := header.U32(atFileSize); size >= p.length+alignment {
		problems.Warnf("the header gives a size of %d bytes, but the file has %d", size, p.length)
	}
}
