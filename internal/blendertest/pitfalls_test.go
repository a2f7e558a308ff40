package blendertest

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/corpus"
	"github.com/animkit/animkit/internal/example"
)

// These are faults of other tools' way back. They need no Blender.

func withoutExtras(data []byte) []byte {
	return bytes.ReplaceAll(data, []byte(`"extras"`), []byte(`"others"`))
}

func TestAJointDoesNotTurnTheLongWay(t *testing.T) {
	g := robotGames(t)[0]
	for _, turn := range []struct{ from, to float64 }{{170, 190}, {0, 720}} {
		at := func(frame float64) anim.Mat3 {
			return anim.EulerXYZ(anim.Vec3{0, (turn.from + (turn.to-turn.from)*frame/10) * math.Pi / 180})
		}
		m := example.Model()
		var poses anim.Poses
		for frame := range 11 {
			poses = append(poses, slices.Clone(m.Skeleton.Rest))
			poses[frame][0].Rotation = at(float64(frame))
		}
		clip := g.load(t, g.convert(t, withoutExtras(encode(t, sceneOf(&anim.Clip{Model: m, Frames: 10, FPS: 30, Closed: true, Motion: poses})))))
		for frame := 0.0; frame <= 10; frame += 0.5 {
			if off := degreesBetween(poseAt(clip, frame/30)[0].Rotation, at(frame)); off > 0.5 {
				t.Errorf("%v: frame %v is off by %.1f degrees", turn, frame, off)
			}
		}
	}
}

// reverseNodes lists a .gltf's nodes backwards, and mends the references.
func reverseNodes(t *testing.T, data []byte) []byte {
	t.Helper()
	var doc map[string]any
	check(t, json.Unmarshal(data, &doc))
	nodes := doc["nodes"].([]any)
	slices.Reverse(nodes)
	var mend func(key string, value any) any
	mend = func(key string, value any) any {
		switch v := value.(type) {
		case map[string]any:
			for name, field := range v {
				v[name] = mend(name, field)
			}
		case []any:
			for i := range v {
				v[i] = mend(key, v[i])
			}
		case float64:
			if slices.Contains([]string{"node", "nodes", "children", "joints"}, key) {
				return float64(len(nodes)-1) - v
			}
		}
		return value
	}
	data, err := json.Marshal(mend("", doc))
	check(t, err)
	return data
}

// expectSameWayBack exports a game's clip with its nodes reversed, converts it back, and returns the new file.
func expectSameWayBack(t *testing.T, g game, path string) string {
	t.Helper()
	want := g.load(t, path)
	data, _, err := gltf.Encode(sceneOf(want), gltf.EncodeOptions{JSON: true})
	check(t, err)
	again := g.convert(t, reverseNodes(t, withoutExtras(data)))
	got := g.load(t, again)
	if off := drift(t, got, want); !(off < 0.002) || got.NumJoints() != want.NumJoints() {
		t.Errorf("%d joints, off by %.3f%% of the model's size", got.NumJoints(), 100*off)
	}
	return again
}

func TestTheOrderOfNodesDoesNotMatter(t *testing.T) {
	for _, g := range robotGames(t) {
		expectSameWayBack(t, g, g.convert(t, encode(t, sceneOf(example.Clips(example.Model())[1]))))
	}
}

func TestRealClipsComeBackAtAboutTheirSize(t *testing.T) {
	for clip, g := range map[string]game{
		"j3d/files/windwaker/link/walk.bck":      {"j3d/files/windwaker/link/cl.bdl", animkit.BCK},
		"nitro/files/platinum/giratina.nsbca":    {"nitro/files/platinum/giratina.nsbmd", animkit.NSBCA},
		"sm64ds/files/game/koopa/koopa_walk.bca": {"sm64ds/files/game/koopa/koopa_model.bmd", animkit.SM64DSBCA},
	} {
		g.model = corpus.Path(t, g.model)
		again, err := os.ReadFile(expectSameWayBack(t, g, corpus.Path(t, clip)))
		check(t, err)
		old, err := compress.Decode(corpus.Read(t, clip))
		check(t, err)
		if len(again) > len(old)*11/10 {
			t.Errorf("%s grew from %d to %d bytes", clip, len(old), len(again))
		}
	}
}
