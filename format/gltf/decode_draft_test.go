package gltf_test

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
)

// draft builds a .gltf around JSON that a test writes out. Accessors and views
// are numbered in the order in which they are added.
type draft struct {
	data             []byte
	views, accessors []string
}

// view adds values of a fixed size, with further fields such as `,"byteStride":8`.
func (d *draft) view(values any, fields string) int {
	start := len(d.data)
	d.data, _ = binary.Append(d.data, binary.LittleEndian, values)
	d.views = append(d.views, fmt.Sprintf(`{"buffer":0,"byteOffset":%d,"byteLength":%d%s}`, start, len(d.data)-start, fields))
	return len(d.views) - 1
}

func (d *draft) accessor(format string, args ...any) int {
	d.accessors = append(d.accessors, "{"+fmt.Sprintf(format, args...)+"}")
	return len(d.accessors) - 1
}

func (d *draft) floats(kind string, values ...float32) int {
	width := map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}[kind]
	return d.accessor(`"bufferView":%d,"componentType":5126,"type":%q,"count":%d`, d.view(values, ""), kind, len(values)/width)
}

func (d *draft) triangle() int { return d.floats("VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0) }

// animation returns one with a single channel.
func (d *draft) animation(node int, path, interpolation string, times []float32, values ...float32) string {
	kind := map[string]string{"translation": "VEC3", "scale": "VEC3", "rotation": "VEC4", "weights": "SCALAR"}[path]
	return oneChannel(node, path, interpolation, d.floats("SCALAR", times...), d.floats(kind, values...))
}

func oneChannel(node int, path, interpolation string, input, output int) string {
	return fmt.Sprintf(`{"channels":[{"sampler":0,"target":{"node":%d,"path":%q}}],"samplers":[{"input":%d,"output":%d,"interpolation":%q}]}`,
		node, path, input, output, interpolation)
}

func (d *draft) file(format string, args ...any) []byte {
	return fmt.Appendf(nil, `{"asset":{"version":"2.0"},%s,"accessors":[%s],"bufferViews":[%s],"buffers":[{"byteLength":%d,"uri":"data:;base64,%s"}]}`,
		fmt.Sprintf(format, args...), strings.Join(d.accessors, ","), strings.Join(d.views, ","), len(d.data), base64.StdEncoding.EncodeToString(d.data))
}

func tryScene(data []byte, opts gltf.SceneOptions) (*anim.Scene, []anim.Problem, error) {
	file, err := gltf.Decode(data, nil)
	if err != nil {
		return nil, nil, err
	}
	return file.Scene(opts)
}

// readScene fails at any warning.
func readScene(t testing.TB, data []byte, opts gltf.SceneOptions) *anim.Scene {
	t.Helper()
	scene, problems, err := tryScene(data, opts)
	if err != nil || len(problems) > 0 {
		t.Fatal(err, problems)
	}
	return scene
}

func writeScene(t testing.TB, scene *anim.Scene, opts gltf.EncodeOptions) []byte {
	t.Helper()
	data, _, err := gltf.Encode(scene, opts)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func withoutExtras(data []byte) []byte {
	return bytes.ReplaceAll(data, []byte(`"extras"`), []byte(`"others"`))
}

func pointsAt(t testing.TB, clip *anim.Clip, frame float64) []anim.Vec3 {
	t.Helper()
	rig, err := anim.NewRig(&clip.Model.Skeleton)
	if err != nil {
		t.Fatal(err)
	}
	pose := clip.NewPose()
	clip.Sample(frame, pose)
	return clip.Model.Deform(nil, rig.World(pose), clip.ShapeAt(frame))
}

func pointsAtRest(t testing.TB, scene *anim.Scene) []anim.Vec3 {
	t.Helper()
	return pointsAt(t, &anim.Clip{Model: scene.Models[0]}, 0)
}

func expectPoints(t testing.TB, got []anim.Vec3, want ...anim.Vec3) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d points, want %d", len(got), len(want))
	}
	for i := range got {
		if !(got[i].Sub(want[i]).Len() <= 1e-5*(10+want[i].Len())) {
			t.Fatalf("point %d is %v, want %v", i, got[i], want[i])
		}
	}
}

func expectText(t testing.TB, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); !strings.Contains(text, want) || strings.Contains(text, "\n") {
		t.Errorf("got %q, want one line with %q", text, want)
	}
}
