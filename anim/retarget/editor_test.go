package retarget_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/example"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func robotClip(index int) *anim.Clip { return example.Clips(example.Model())[index] }

// exported returns a clip as a glTF file without extras gives it, baked.
func exported(t testing.TB, clip *anim.Clip, scale float64) *anim.Clip {
	t.Helper()
	data, _, err := gltf.Encode(&anim.Scene{Clips: []*anim.Clip{clip}}, gltf.EncodeOptions{Scale: scale})
	if err != nil {
		t.Fatal(err)
	}
	scene, _, err := must(gltf.Decode(bytes.ReplaceAll(data, []byte(`"extras"`), []byte(`"others"`)), nil)).Scene(gltf.SceneOptions{FPS: clip.FPS})
	if err != nil {
		t.Fatal(err)
	}
	out := scene.Clips[0]
	out.Motion = must(out.Bake())
	return out
}

// editor changes a clip from exported as a 3D editor would, without changing what it shows.
type editor struct{ *anim.Clip }

func (e editor) skeleton() *anim.Skeleton { return &e.Model.Skeleton }

// poses returns the rest pose and every frame's.
func (e editor) poses() []anim.Pose {
	return append([]anim.Pose{e.skeleton().Rest}, e.Motion.(anim.Poses)...)
}

func (e editor) eachPrimitive(visit func(p *anim.Primitive)) {
	for _, mesh := range e.Model.Meshes {
		for i := range mesh.Primitives {
			visit(&mesh.Primitives[i])
		}
	}
}

// rebind makes a pose the bind pose, and bakes it into the vertices.
func (e editor) rebind(pose anim.Pose) {
	copy(e.skeleton().Rest, pose)
	world := must(anim.NewRig(e.skeleton())).World(pose)
	points := e.Model.Deform(nil, world, anim.Shape{})
	e.eachPrimitive(func(p *anim.Primitive) {
		for v := range p.Positions {
			p.Positions[v], points = points[0].Point(), points[1:]
		}
	})
	for j := range world {
		e.skeleton().Joints[j].InverseBind, _ = world[j].Inverse()
	}
}

// dropBindScale binds as Blender does, which may guess the pose from the inverse bind matrices.
func (e editor) dropBindScale(guess bool) {
	pose, joints := slices.Clone(e.skeleton().Rest), e.skeleton().Joints
	for j := range pose {
		if pose[j].Scale = (anim.Vec3{1, 1, 1}); guess && joints[j].Parent >= 0 {
			bind, _ := joints[j].InverseBind.Inverse()
			local := joints[joints[j].Parent].InverseBind.Mul(bind)
			m := local.Linear()
			pose[j].Translation = local.Translation()
			pose[j].Rotation = anim.Columns(m.Column(0).Unit(), m.Column(1).Unit(), m.Column(2).Unit()).Quat().Mat3()
		}
	}
	e.rebind(pose)
}

// turnBones gives each bone other axes, which must be a turn by quarters where it scales unevenly.
func (e editor) turnBones(turn func() anim.Mat3) {
	joints, turns := e.skeleton().Joints, []anim.Mat3{anim.Neutral().Rotation}
	for j := range joints {
		turns = append(turns, turn())
		joints[j].InverseBind = anim.Affine(turns[1+j].Transpose(), anim.Vec3{}).Mul(joints[j].InverseBind)
	}
	for _, pose := range e.poses() {
		for j, t := range pose {
			undo, own := turns[1+joints[j].Parent].Transpose(), turns[1+j]
			scale := anim.Affine(own.Transpose(), anim.Vec3{}).Scaled(t.Scale).Linear().Mul(own)
			pose[j] = anim.Transform{Translation: undo.Apply(t.Translation), Rotation: undo.Mul(t.Rotation).Mul(own), Scale: anim.Vec3{scale[0], scale[4], scale[8]}}
		}
	}
}

func quarterTurns(r *rand.Rand) func() anim.Mat3 {
	return func() anim.Mat3 {
		m := anim.EulerXYZ(anim.Vec3{float64(r.IntN(4)), float64(r.IntN(4)), float64(r.IntN(4))}.Scale(math.Pi / 2))
		for i := range m {
			m[i] = math.Round(m[i])
		}
		return m
	}
}

func randomVector(r *rand.Rand, size float64) anim.Vec3 {
	return anim.Vec3{2*r.Float64() - 1, 2*r.Float64() - 1, 2*r.Float64() - 1}.Scale(size)
}

// place moves, turns and scales the armature with its mesh.
func (e editor) place(move, angles anim.Vec3, scale float64) {
	rotation := anim.EulerXYZ(angles)
	g := anim.Affine(rotation, move).Scaled(anim.Vec3{scale, scale, scale})
	inverse, _ := g.Inverse()
	e.eachPrimitive(func(p *anim.Primitive) {
		for v := range p.Positions {
			p.Positions[v] = g.Apply(p.Positions[v].Vec3()).Point()
		}
	})
	for j, joint := range e.skeleton().Joints {
		e.skeleton().Joints[j].InverseBind = joint.InverseBind.Mul(inverse)
		for _, pose := range e.poses() {
			if t := pose[j]; joint.Parent < 0 {
				pose[j] = anim.Transform{Translation: g.Apply(t.Translation), Rotation: rotation.Mul(t.Rotation), Scale: t.Scale.Scale(scale)}
			}
		}
	}
}

// throughMatrices loses what Blender loses by taking each transform from a matrix.
func (e editor) throughMatrices() {
	for _, pose := range e.poses()[1:] {
		for j := range pose {
			m := pose[j].Matrix().Linear()
			sign := math.Copysign(1, m.Det()+1e-300)
			pose[j].Scale = anim.Vec3{m.Column(0).Len(), m.Column(1).Len(), m.Column(2).Len()}.Scale(sign)
			pose[j].Rotation = anim.Columns(m.Column(0).Unit().Scale(sign), m.Column(1).Unit().Scale(sign), m.Column(2).Unit().Scale(sign))
			if pose[j].Scale == (anim.Vec3{}) {
				pose[j].Rotation = e.skeleton().Rest[j].Rotation
			}
		}
	}
}

func (e editor) reverseJoints() {
	joints := e.skeleton().Joints
	slices.Reverse(joints)
	for j := range joints {
		if joints[j].Parent >= 0 {
			joints[j].Parent = len(joints) - 1 - joints[j].Parent
		}
	}
	for _, pose := range e.poses() {
		slices.Reverse(pose)
	}
	e.eachPrimitive(func(p *anim.Primitive) {
		for i := range p.Influences {
			p.Influences[i].Joint = uint16(len(joints)-1) - p.Influences[i].Joint
		}
	})
}

func (e editor) rename(name func(joint int, old string) string) {
	for j, joint := range e.skeleton().Joints {
		e.skeleton().Joints[j].Name = name(j, joint.Name)
	}
}

func numbered(joint int, _ string) string { return fmt.Sprintf("Bone.%03d", joint) }

// bringBack returns the clip on a model, and all warnings as one text.
func bringBack(t testing.TB, clip *anim.Clip, to *anim.Model, names map[string]string) (*anim.Clip, string) {
	t.Helper()
	mapping, problems, err := retarget.Match(clip.Model, to, names)
	if err != nil {
		t.Fatal(err)
	}
	out, more, err := mapping.Clip(clip)
	if err != nil {
		t.Fatal(err)
	}
	return out, strings.Trim(fmt.Sprint(append(problems, more...)), "[]")
}

func wantText(t testing.TB, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); !strings.Contains(text, want) || want == "" && text != "" {
		t.Errorf("got %q, want %q", text, want)
	}
}

func nearMatrix(a, b anim.Matrix, slack float64) bool {
	for i := range a {
		if size := 1 + math.Abs(b[i]) + 100*float64(i%4/3); !(math.Abs(a[i]-b[i]) <= slack*size) {
			return false
		}
	}
	return true
}

func wantWorlds(t testing.TB, got, want *anim.Clip) {
	t.Helper()
	a, b := must(anim.NewRig(&got.Model.Skeleton)), must(anim.NewRig(&want.Model.Skeleton))
	poses := must(got.Bake())
	for frame, pose := range must(want.Bake()) {
		world := a.World(poses[frame])
		for j, m := range b.World(pose) {
			if !nearMatrix(world[j], m, 1e-4) {
				t.Fatalf("frame %d, joint %d is at\n%.4f, want\n%.4f", frame, j, world[j], m)
			}
		}
	}
}

// wantLocals also asks that what stands still in want stands exactly still in got.
func wantLocals(t testing.TB, got, want *anim.Clip) {
	t.Helper()
	poses, wanted := must(got.Bake()), must(want.Bake())
	for frame, pose := range wanted {
		for j, w := range pose {
			g := poses[frame][j]
			if !nearMatrix(anim.Affine(g.Rotation, g.Translation), anim.Affine(w.Rotation, w.Translation), 1e-4) || g.Scale.Sub(w.Scale).Len() > 1e-4 {
				t.Fatalf("frame %d, joint %d is\n%.4f, want\n%.4f", frame, j, g, w)
			}
			now, before := wanted[max(frame-1, 0)][j], poses[max(frame-1, 0)][j]
			if w.Scale == now.Scale && g.Scale != before.Scale || w.Translation == now.Translation && g.Translation != before.Translation || w.Rotation == now.Rotation && g.Rotation != before.Rotation {
				t.Fatalf("frame %d, joint %d trembles: %v after %v", frame, j, g, before)
			}
		}
	}
}

// edited returns a clip of 20 frames that starts from the rest pose.
func edited(m *anim.Model, edit func(frame float64, pose anim.Pose)) *anim.Clip {
	var poses anim.Poses
	for frame := range 21 {
		poses = append(poses, slices.Clone(m.Skeleton.Rest))
		edit(float64(frame), poses[frame])
	}
	return &anim.Clip{Name: "test", Model: m, Frames: 20, FPS: 30, Closed: true, Motion: poses}
}
