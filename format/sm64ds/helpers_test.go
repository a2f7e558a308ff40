package sm64ds_test

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/sm64ds"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/dsclip"
)

type axes = [3]sm64ds.Curve

func curve(step int, samples ...int32) sm64ds.Curve {
	return sm64ds.Curve{Step: step, Samples: samples}
}

func clipOf(frames int, joints ...sm64ds.Joint) *sm64ds.BCA {
	return &sm64ds.BCA{Frames: frames, Joints: joints}
}

func encode(t testing.TB, a *sm64ds.BCA) []byte {
	t.Helper()
	return dstest.Must(a.Encode())(t)
}

func decode(t testing.TB, data []byte) *sm64ds.BCA {
	t.Helper()
	return dstest.Must(sm64ds.DecodeBCA(data))(t)
}

func model(t testing.TB, data []byte) (*anim.Model, []anim.Problem) {
	t.Helper()
	m, problems, err := dstest.Must(sm64ds.DecodeBMD(data))(t).Model()
	dstest.Sound(t, dstest.Must(m, err)(t))
	return m, problems
}

func poseAt(a *sm64ds.BCA, frame float64) anim.Pose {
	pose := make(anim.Pose, a.NumJoints())
	a.Sample(frame, nil, pose)
	return pose
}

// randomClip has curves of every step, with values from -spread to spread.
func randomClip(seed uint64, joints, frames int, spread int32) *sm64ds.BCA {
	random := rand.New(rand.NewPCG(seed, 0))
	a := &sm64ds.BCA{Frames: frames, Loop: seed%2 == 1, Joints: make([]sm64ds.Joint, joints)}
	for j := range a.Joints {
		for _, part := range []*axes{&a.Joints[j].Scale, &a.Joints[j].Rotation, &a.Joints[j].Translation} {
			for axis := range part {
				c := &part[axis]
				c.Step = []int{0, 0, 0, 1, 2, 4}[random.IntN(6)]
				for range dsclip.NewRate(frames, c.Step).Count() {
					c.Samples = append(c.Samples, random.Int32N(2*spread+1)-spread)
				}
			}
		}
	}
	return a
}

func patched(data []byte, at int, words ...uint32) []byte {
	data = slices.Clone(data)
	for i, word := range words {
		binary.LittleEndian.PutUint32(data[at+4*i:], word)
	}
	return data
}

func word(data []byte, at int) int { return int(binary.LittleEndian.Uint32(data[at:])) }
