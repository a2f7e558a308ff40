package gltf

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// keySlack is the share of a value by which dropping a key may change it: a
// few steps of a 32-bit float.
const keySlack = 5e-7

// outKeys is the content of one sampler.
type outKeys struct {
	times, values outArray
	last          int // the frame of the last key
	step          bool
}

// keyTime rounds up, because Blender 3.4 loses a last frame whose time falls
// just short of a whole number of frames.
func keyTime(frame int, fps float64) float32 {
	t := float32(float64(frame) / fps)
	if float64(t)*fps < float64(frame) {
		return math.Nextafter32(t, math.MaxFloat32)
	}
	return t
}

// holdUntil repeats the last key, which must not be sparse, on a later frame.
func (k outKeys) holdUntil(frame int, fps float64) outKeys {
	size := len(k.values.data) / k.times.count
	k.values = k.values.array([]byte(k.values.data + k.values.data[len(k.values.data)-size:]))
	k.times = layoutTimes.array(appendFloat32([]byte(k.times.data), keyTime(frame, fps)))
	k.last = frame
	return k
}

// keyMaker picks the keys of one clip's channels. Its slices are working space.
type keyMaker struct {
	fps    float64
	clean  sanitizer
	frames []int
	data   []byte
	points series
	// times is that of the frames in timed, which the next channel often has too.
	times outArray
	timed []int
}

// keys returns a sampler of the frames and values that were gathered.
func (k *keyMaker) keys(width int, step bool) outKeys {
	values := layoutKeys(width).array(k.data)
	k.data = k.data[:0]
	if !slices.Equal(k.frames, k.timed) {
		for _, frame := range k.frames {
			k.data = appendFloat32(k.data, keyTime(frame, k.fps))
		}
		k.times, k.timed, k.data = layoutTimes.array(k.data), append(k.timed[:0], k.frames...), k.data[:0]
	}
	return outKeys{k.times, values, k.frames[len(k.frames)-1], step}
}

// pickChanges keeps the frames on which a value changes, and where players
// blend, also the end of each pause before a change.
func (k *keyMaker) pickChanges(count int, step bool, same func(a, b int) bool) {
	k.frames = append(k.frames[:0], 0)
	for frame, kept := 1, 0; frame < count; frame++ {
		if same(kept, frame) {
			continue
		}
		if !step && frame-1 > kept {
			k.frames = append(k.frames, frame-1)
		}
		k.frames, kept = append(k.frames, frame), frame
	}
}

// pickCorners keeps the ends of straight runs. It tracks the slopes from the
// last key that pass near enough to all frames since, so it looks at each once.
func (k *keyMaker) pickCorners(points series, floor float64) {
	k.frames = append(k.frames[:0], 0)
	var low, high anim.Vec3
	for frame, kept := 1, 0; frame < len(points); frame++ {
		for axis := 0; axis < 3 && frame-1 > kept; axis++ {
			if slope := (points[frame][axis] - points[kept][axis]) / float64(frame-kept); slope < low[axis] || slope > high[axis] {
				k.frames, kept = append(k.frames, frame-1), frame-1
			}
		}
		slack, per := slackAt(points[frame], floor), 1/float64(frame-kept)
		for axis := range 3 {
			rise := points[frame][axis] - points[kept][axis]
			if least := (rise - slack) * per; frame-1 == kept || least > low[axis] {
				low[axis] = least
			}
			if most := (rise + slack) * per; frame-1 == kept || most < high[axis] {
				high[axis] = most
			}
		}
	}
	if last := len(points) - 1; !nearVector(points[last], points[k.frames[len(k.frames)-1]], floor) {
		k.frames = append(k.frames, last)
	}
}

func slackAt(v anim.Vec3, floor float64) float64 {
	return floor + keySlack/2*(math.Abs(v[0])+math.Abs(v[1])+math.Abs(v[2]))
}

func nearVector(a, b anim.Vec3, floor float64) bool {
	slack := slackAt(a, floor)
	return math.Abs(a[0]-b[0]) <= slack && math.Abs(a[1]-b[1]) <= slack && math.Abs(a[2]-b[2]) <= slack
}

// vectors returns the keys of a translation or a scale, and false if it stays
// at rest. Differences below floor count as none.
func (k *keyMaker) vectors(values series, slot *outSlot, floor float64, step bool) (outKeys, bool) {
	neutral := 1.0
	if slot.path == pathTranslation {
		neutral = 0
	}
	k.points = k.points[:0]
	for _, v := range values {
		k.points = append(k.points, k.clean.vector(v, neutral))
	}
	if step {
		k.pickChanges(len(values), step, func(a, b int) bool { return nearVector(k.points[a], k.points[b], floor) })
	} else {
		k.pickCorners(k.points, floor)
	}
	if len(k.frames) == 1 && nearVector(k.points[0], anim.Point(slot.rest).Vec3(), floor) {
		return outKeys{}, false
	}
	for _, frame := range k.frames {
		p := k.points[frame].Point()
		k.data = appendFloat32s(k.data, p[:]...)
	}
	return k.keys(3, step), true
}

// rotations is vectors for a rotation. It drops keys only where the joint
// stands still: over a longer turn Blender blends unlike other players.
func (k *keyMaker) rotations(values []quat32, slot *outSlot, step bool) (outKeys, bool) {
	k.pickChanges(len(values), step, func(a, b int) bool { return values[a].near(&values[b]) })
	if len(k.frames) == 1 && values[0].near((*quat32)(slot.rest)) {
		return outKeys{}, false
	}
	for _, frame := range k.frames {
		k.data = appendFloat32s(k.data, values[frame][:]...)
	}
	return k.keys(4, step), true
}

func (q *quat32) near(p *quat32) bool {
	for i := range q {
		if d := q[i] - p[i]; d > keySlack || d < -keySlack {
			return false
		}
	}
	return true
}
