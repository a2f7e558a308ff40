package nitro_test

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/fit"
	"github.com/animkit/animkit/format/nitro"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/example"
)

type (
	moves  = nitro.Curve[int32]
	turns  = nitro.Curve[nitro.Rotation]
	scales = nitro.Curve[nitro.Scale]
)

func turn(x, y, z float64) nitro.Rotation {
	return nitro.NewRotation(anim.EulerXYZ(anim.Vec3{x, y, z}.Scale(math.Pi / 180)))
}

func file(frames int, joints ...nitro.Joint) *nitro.NSBCA {
	return &nitro.NSBCA{Animations: []nitro.Animation{{Name: "clip", Frames: frames, Joints: joints}}}
}

func encode(t testing.TB, f *nitro.NSBCA) []byte {
	t.Helper()
	return dstest.Must(f.Encode())(t)
}

func decode(t testing.TB, data []byte) *nitro.NSBCA {
	t.Helper()
	return dstest.Must(nitro.DecodeNSBCA(data))(t)
}

func poseAt(a *nitro.Animation, frame float64) anim.Pose {
	pose := make(anim.Pose, a.NumJoints())
	a.Sample(frame, nil, pose)
	return pose
}

// robotClips returns the example's three clips in one file.
func robotClips(t testing.TB) *nitro.NSBCA {
	t.Helper()
	f, _, err := nitro.NewNSBCA(example.Clips(example.Model()), nil, fit.Options{})
	return dstest.Must(f, err)(t)
}

func randomCurve[T int32 | nitro.Scale | nitro.Rotation](random *rand.Rand, frames int, sample func() T) nitro.Curve[T] {
	c := nitro.Curve[T]{Step: []int{0, 1, 2, 4}[random.IntN(4)]}
	for range dsclip.NewRate(frames, c.Step).Count() {
		c.Samples = append(c.Samples, sample())
	}
	return c
}

// randomFile has every kind of track, as a decoder would give them.
func randomFile(seed uint64, clips, joints, frames int) *nitro.NSBCA {
	random, f := rand.New(rand.NewPCG(seed, 0)), new(nitro.NSBCA)
	angle := func() float64 { return float64(random.IntN(2)) * random.Float64() * 360 }
	for i := range clips {
		a := nitro.Animation{Name: string(rune('a'+i%26)) + string(rune('A'+i/26)), Frames: frames, Interpolate: random.IntN(2) == 0, Wrap: random.IntN(2) == 0}
		for range joints {
			j := nitro.Joint{RestScale: random.IntN(5) == 0, RestRotation: random.IntN(5) == 0, RestTranslation: random.IntN(5) == 0}
			if !j.RestRotation && random.IntN(5) > 0 {
				j.Rotation = randomCurve(random, frames, func() nitro.Rotation { return turn(angle(), angle(), angle()) })
			}
			moved, scaled := !j.RestTranslation && random.IntN(3) > 0, !j.RestScale && random.IntN(3) == 0
			for axis := range 3 {
				if wide := random.IntN(2); moved {
					c := randomCurve(random, frames, func() int32 { return (random.Int32N(60000) - 30000) << (2 * wide) })
					c.Wide = wide == 1 && c.Step != 0
					j.Translation[axis] = c
				}
				if scaled {
					j.Scale[axis] = randomCurve(random, frames, func() nitro.Scale {
						s := nitro.NewScale(1000 + random.Int32N(9000))
						s.Inverse += []int32{0, 0, 1, 500}[random.IntN(4)]
						return s
					})
				}
			}
			a.Joints = append(a.Joints, j)
		}
		f.Animations = append(f.Animations, a)
	}
	return f
}

// The places in a file of one clip with one or two tracks.
const (
	atClip  = 68
	atTrack = atClip + 24
)

func patched(data []byte, at int, words ...uint32) []byte {
	data = slices.Clone(data)
	for i, word := range words {
		binary.LittleEndian.PutUint32(data[at+4*i:], word)
	}
	return data
}

func word(data []byte, at int) uint32 { return binary.LittleEndian.Uint32(data[at:]) }
