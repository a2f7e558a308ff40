package gltf

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
)

// exported plays a file by the rules of glTF alone, sharing no code with the reader.
type exported struct {
	document
	file, binary []byte
	problems     []anim.Problem
}

func export(t testing.TB, scene *anim.Scene, opts EncodeOptions) *exported {
	t.Helper()
	file, problems, err := Encode(scene, opts)
	if err != nil {
		t.Fatal(err)
	}
	x := reopen(t, file)
	x.problems = problems
	return x
}

func reopen(t testing.TB, file []byte) *exported {
	t.Helper()
	c, err := openContainer(file)
	if err != nil {
		t.Fatal(err)
	}
	x := &exported{file: file, binary: c.binary}
	if err := json.Unmarshal(c.json, &x.document); err != nil {
		t.Fatal(err)
	}
	if !c.glb && len(x.Buffers) > 0 {
		_, text, _ := strings.Cut(x.Buffers[0].URI, ";base64,")
		if x.binary, err = base64.StdEncoding.DecodeString(text); err != nil {
			t.Fatal(err)
		}
	}
	return x
}

func (x *exported) component(view, offset, kind, i int) float64 {
	v := x.BufferViews[view]
	data := x.binary[v.ByteOffset:][:v.ByteLength][offset:]
	switch kind {
	case componentUint8:
		return float64(data[i])
	case componentUint16:
		return float64(binary.LittleEndian.Uint16(data[2*i:]))
	case componentUint32:
		return float64(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:])))
}

func (x *exported) numbers(index int) []float64 {
	a := x.Accessors[index]
	out := make([]float64, a.Count*map[string]int{typeScalar: 1, typeVec2: 2, typeVec3: 3, typeVec4: 4, typeMat4: 16}[a.Type])
	for i := 0; a.BufferView != nil && i < len(out); i++ {
		out[i] = x.component(*a.BufferView, a.ByteOffset, a.ComponentType, i)
	}
	for i := 0; a.Sparse != nil && i < a.Sparse.Count; i++ {
		places, values := a.Sparse.Indices, a.Sparse.Values
		at := x.component(places.BufferView, places.ByteOffset, places.ComponentType, i)
		out[int(at)] = x.component(values.BufferView, values.ByteOffset, a.ComponentType, i)
	}
	return out
}

func (x *exported) named(name string) int {
	return slices.IndexFunc(x.Nodes, func(n node) bool { return n.Name == name })
}

// helpers lists the names of the nodes that are in a skin but are no joints.
func (x *exported) helpers() []string {
	var names []string
	for _, n := range x.Nodes {
		if extras, _ := readExtras[nodeExtras](n.Extras); extras != nil && extras.Role != roleJoint {
			names = append(names, n.Name)
		}
	}
	return names
}

// keysOf returns the times and values of one channel, or nil if there is none.
func (x *exported) keysOf(clip int, name, path string) (times, values []float64) {
	a := x.Animations[clip]
	for _, c := range a.Channels {
		if *c.Target.Node == x.named(name) && c.Target.Path == path {
			return x.numbers(a.Samplers[c.Sampler].Input), x.numbers(a.Samplers[c.Sampler].Output)
		}
	}
	return nil, nil
}

func (x *exported) seconds(clip int) float64 {
	end := 0.0
	for _, s := range x.Animations[clip].Samplers {
		end = max(end, x.Accessors[s.Input].Max[0])
	}
	return end
}

func (x *exported) valueAt(s animationSampler, path string, seconds float64) []float64 {
	times, values := x.numbers(s.Input), x.numbers(s.Output)
	width := len(values) / len(times)
	next, _ := slices.BinarySearch(times, math.Nextafter(seconds, math.Inf(1)))
	out := values[(next-1)*width : next*width]
	if next == len(times) || s.Interpolation == keysStep {
		return out
	}
	share := (seconds - times[next-1]) / (times[next] - times[next-1])
	if path == pathRotation {
		return new(anim.Quat(out).Slerp(anim.Quat(values[next*width:]), share))[:]
	}
	for i := range out {
		out[i] += share * (values[next*width+i] - out[i])
	}
	return out
}

// posed returns the nodes at a time of a clip, or at rest for clip -1, with their world matrices.
func (x *exported) posed(clip int, seconds float64) ([]node, []anim.Matrix) {
	nodes := slices.Clone(x.Nodes)
	for i := 0; clip >= 0 && i < len(x.Animations[clip].Channels); i++ {
		c := x.Animations[clip].Channels[i]
		v, n := x.valueAt(x.Animations[clip].Samplers[c.Sampler], c.Target.Path, seconds), &nodes[*c.Target.Node]
		switch c.Target.Path {
		case pathTranslation:
			n.Translation = (*[3]float64)(v)
		case pathRotation:
			n.Rotation = (*[4]float64)(v)
		case pathScale:
			n.Scale = (*[3]float64)(v)
		case pathWeights:
			n.Weights = v
		}
	}
	world := make([]anim.Matrix, len(nodes))
	var descend func(parent anim.Matrix, children []int)
	descend = func(parent anim.Matrix, children []int) {
		for _, i := range children {
			n, local := nodes[i], anim.Neutral()
			if n.Translation != nil {
				local.Translation = *n.Translation
			}
			if n.Rotation != nil {
				local.Rotation = anim.Quat(*n.Rotation).Unit().Mat3()
			}
			if n.Scale != nil {
				local.Scale = *n.Scale
			}
			world[i] = parent.Mul(local.Matrix())
			descend(world[i], n.Children)
		}
	}
	descend(anim.Identity(), x.Scenes[0].Nodes)
	return nodes, world
}

// vertices returns all vertices as a player places them, in the order of the nodes.
func (x *exported) vertices(clip int, seconds float64) []anim.Vec3 {
	var out []anim.Vec3
	nodes, world := x.posed(clip, seconds)
	for i, n := range nodes {
		for p := 0; n.Mesh != nil && p < len(x.Meshes[*n.Mesh].Primitives); p++ {
			part := x.Meshes[*n.Mesh].Primitives[p]
			positions := x.numbers(part.Attributes["POSITION"])
			for target, weight := range n.Weights {
				for k, offset := range x.numbers(part.Targets[target]["POSITION"]) {
					positions[k] += weight * offset
				}
			}
			if n.Skin != nil {
				out = append(out, x.skinned(x.Skins[*n.Skin], world, part.Attributes, positions)...)
				continue
			}
			for point := range slices.Chunk(positions, 3) {
				out = append(out, world[i].Apply(anim.Vec3(point)))
			}
		}
	}
	return out
}

func (x *exported) skinned(s skin, world []anim.Matrix, has attributes, positions []float64) []anim.Vec3 {
	out, binds := make([]anim.Vec3, len(positions)/3), x.numbers(*s.InverseBindMatrices)
	for name, index := range has {
		set, ok := strings.CutPrefix(name, "JOINTS_")
		if !ok {
			continue
		}
		weights := x.numbers(has["WEIGHTS_"+set])
		for k, joint := range x.numbers(index) {
			var bind anim.Matrix
			for cell := range bind {
				bind[cell] = binds[16*int(joint)+cell%4*4+cell/4]
			}
			moved := world[s.Joints[int(joint)]].Mul(bind).Apply(anim.Vec3(positions[k/4*3:]))
			out[k/4] = out[k/4].Add(moved.Scale(weights[k]))
		}
	}
	return out
}

// worstJoint returns the largest difference between the nodes and Rig.World
// over a clip's whole frames, as a share of the frame's largest number.
func (x *exported) worstJoint(t testing.TB, skinIndex, index int, clip *anim.Clip) float64 {
	t.Helper()
	rig, err := anim.NewRig(&clip.Model.Skeleton)
	if err != nil {
		t.Fatal(err)
	}
	worst, pose := 0.0, clip.NewPose()
	for frame := range clip.Last() + 1 {
		clip.Sample(float64(frame), pose)
		_, got := x.posed(index, float64(keyTime(frame, clip.FPS)))
		size, off := 1.0, 0.0
		for j, want := range rig.World(pose) {
			bound := x.Skins[skinIndex].Joints[j]
			if helper := x.named(x.Nodes[bound].Name + ".scale"); helper >= 0 {
				bound = helper
			}
			for cell := range want {
				size, off = max(size, math.Abs(want[cell])), max(off, math.Abs(got[bound][cell]-want[cell]))
			}
		}
		worst = max(worst, off/size)
	}
	return worst
}

func wantPoints(t testing.TB, got, want []anim.Vec3, slack float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %d vertices, want %d", len(got), len(want))
	}
	for v := range want {
		if !(got[v].Sub(want[v]).Len() <= slack) {
			t.Fatalf("vertex %d is at %v, want %v", v, got[v], want[v])
		}
	}
}

func (x *exported) wantWarning(t testing.TB, text string) {
	t.Helper()
	if !slices.ContainsFunc(x.problems, func(p anim.Problem) bool { return strings.Contains(p.Message, text) }) {
		t.Errorf("no warning with %q among %v", text, x.problems)
	}
}
