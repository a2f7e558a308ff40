package blendertest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/j3dbuild"
	"github.com/animkit/animkit/internal/example"
)

// game is a model file, and the format of its clips.
type game struct {
	model  string
	format animkit.Format
}

func writeFile(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, data, 0o600))
	return path
}

// robotGames returns the example character in each skeletal family.
func robotGames(t *testing.T) []game {
	m := example.Model()
	return []game{
		{writeFile(t, "robot.bmd", j3dbuild.BMD(m)), animkit.BCK},
		{writeFile(t, "robot.nsbmd", dsbuild.NSBMD(m)), animkit.NSBCA},
		{writeFile(t, "robot.bmd", dsbuild.BMD(m)), animkit.SM64DSBCA},
	}
}

// convert makes a game file of a glTF's clip, as the command does, and returns its path.
func (g game) convert(t *testing.T, glb []byte, clips ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "clip")
	result, err := animkit.NewLibrary(animkit.Options{}).Convert(t.Context(), animkit.Job{
		Selection: animkit.Selection{Inputs: []string{writeFile(t, "edited.glb", glb)}, Model: g.model, Clips: clips},
		Output:    animkit.Output{Path: out, Format: g.format},
	})
	if check(t, err); len(result.Problems) > 0 {
		t.Errorf("warnings: %v", result.Problems)
	}
	return out
}

// load returns the first clip of a game file, on the model.
func (g game) load(t *testing.T, path string) *anim.Clip {
	t.Helper()
	scene, _, err := animkit.NewLibrary(animkit.Options{}).Scene(animkit.Selection{Inputs: []string{path}, Model: g.model})
	check(t, err)
	return scene.Clips[0]
}

func sceneOf(clips ...*anim.Clip) *anim.Scene { return &anim.Scene{Clips: clips} }

func poseAt(clip *anim.Clip, seconds float64) anim.Pose {
	pose := clip.NewPose()
	clip.Sample(seconds*clip.FPS, pose)
	return pose
}

func degreesBetween(a, b anim.Mat3) float64 {
	return 2 * math.Acos(min(math.Abs(a.Quat().Dot(b.Quat())), 1)) * 180 / math.Pi
}

func TestATurnedBoneIsTheOnlyChangeInTheGameFile(t *testing.T) {
	const head = 2
	games := robotGames(t)
	var scenes []*anim.Scene
	var trips []trip
	for _, g := range games {
		walk := example.Clips(example.Model())[0]
		walk.Events = nil
		scenes = append(scenes, sceneOf(g.load(t, g.convert(t, encode(t, sceneOf(walk))))))
		// In a 24 fps scene, that is from a quarter to half a second.
		trips = append(trips, trip{FPS: 24, Edits: []string{"turn_bone"}, Bone: "head", First: 6, Last: 12, Degrees: 40})
	}
	for i, edited := range visit(t, scenes, trips) {
		t.Run(string(games[i].format), func(t *testing.T) {
			before, after := scenes[i].Clips[0], games[i].load(t, games[i].convert(t, edited))
			if change := float64(before.Last()-after.Last()) / before.FPS; math.Abs(change) >= 1.0/24 || before.Closed && change != 0 {
				t.Errorf("the last frame is %d, want %d", after.Last(), before.Last())
			}
			// The DS clips end between Blender's frames 23 and 24.
			for frame := range int(after.FPS*23/24) + 1 {
				seconds := float64(frame) / after.FPS
				was, now := poseAt(before, seconds), poseAt(after, seconds)
				// The turn comes and goes within one of Blender's frames.
				share := max(0, min(1, 24*seconds-5, 13-24*seconds))
				was[head].Rotation = was[head].Rotation.Mul(anim.EulerXYZ(anim.Vec3{0, share * 40 * math.Pi / 180}))
				for j := range was {
					turned, moved := degreesBetween(was[j].Rotation, now[j].Rotation), was[j].Translation.Sub(now[j].Translation).Len()
					if turned > 1.5 || moved > 0.4 || was[j].Scale != now[j].Scale {
						t.Errorf("frame %d, joint %d is off by %.2f degrees and %.2f units, at scale %v", frame, j, turned, moved, now[j].Scale)
					}
				}
			}
		})
	}
}

func TestAClipMadeFromNothing(t *testing.T) {
	g, m := robotGames(t)[0], example.Model()
	edited := visit(t, []*anim.Scene{{Models: []*anim.Model{m}}}, []trip{{FPS: 24, Edits: []string{"new_action"}, Bone: "head", Last: 48, Degrees: 30}})
	clip := g.load(t, g.convert(t, edited[0], "nod"))
	if clip.Frames != 60 {
		t.Errorf("two seconds became %d frames", clip.Frames)
	}
	for j, got := range poseAt(clip, 2) {
		want := map[string]float64{"head": 30}[m.Skeleton.Joints[j].Name]
		if turned := degreesBetween(got.Rotation, m.Skeleton.Rest[j].Rotation); math.Abs(turned-want) > 0.5 || got.Translation != m.Skeleton.Rest[j].Translation {
			t.Errorf("joint %d ends turned by %.2f degrees at %v", j, turned, got.Translation)
		}
	}
}

// awkwardRobot has what Blender cannot hold: scale in the bind pose, a bind pose
// that is not the rest pose, and scales that pass through 0.
func awkwardRobot(rule anim.ScaleRule) *anim.Scene {
	const hips, chest, antenna, arm, thigh = 0, 1, 3, 4, 8
	m := example.Model()
	s := &m.Skeleton
	s.Rule, s.Rest[hips].Scale, s.Rest[chest].Scale = rule, anim.Vec3{2, 2, 2}, anim.Vec3{1.3, 0.8, 1}
	s.Rest[arm].Rotation = anim.EulerXYZ(anim.Vec3{0.3, 0, 0.6})
	_ = s.BindAtRest() // the robot's joints are a tree
	s.Rest[thigh].Rotation = anim.EulerXYZ(anim.Vec3{0.5})
	clips := example.Clips(m)
	for frame, pose := range clips[1].Motion.(anim.Poses) {
		pose[antenna].Scale = anim.Vec3{1, 1 - float64(frame)/20, 1}
		pose[thigh].Scale = anim.Vec3{1, 1, 1}.Scale(max(1-float64(frame)/30, 0))
	}
	return sceneOf(clips...)
}

func TestWhatAnimatorsDoToAnArmature(t *testing.T) {
	var scenes []*anim.Scene
	var trips []trip
	add := func(scene *anim.Scene, s trip) {
		s.FPS = 30
		scenes, trips = append(scenes, scene), append(trips, s)
	}
	for _, rule := range []anim.ScaleRule{anim.Inherit, anim.Softimage, anim.Maya} {
		add(awkwardRobot(rule), trip{})
		add(awkwardRobot(rule), trip{Edits: []string{"shrink", "move", "add_control"}})
		add(awkwardRobot(rule), trip{Import: map[string]any{"guess_original_bind_pose": false}})
	}
	add(awkwardRobot(anim.Maya), trip{Import: map[string]any{"bone_heuristic": "BLENDER"}})
	// Blender takes only the active action along when bones are renamed.
	add(sceneOf(awkwardRobot(anim.Maya).Clips[1]), trip{Edits: []string{"rename", "shrink"}})
	add(awkwardRobot(anim.Maya), trip{Edits: []string{"delete_meshes"}})
	add(awkwardRobot(anim.Maya), trip{Export: map[string]any{"export_extras": true, "export_optimize_animation_size": true}})
	add(awkwardRobot(anim.Maya), trip{Export: map[string]any{"export_yup": false}})
	// This way of turning bones is itself wrong under uneven scale, which the jump has.
	add(sceneOf(example.Clips(example.Model())[:2]...), trip{Import: map[string]any{"bone_heuristic": "FORTUNE"}})
	for i, edited := range visit(t, scenes, trips) {
		model := scenes[i].Clips[0].Model
		t.Run(fmt.Sprint(model.Skeleton.Rule, trips[i].Edits, trips[i].Import, trips[i].Export), func(t *testing.T) {
			clips, problems := bringBack(t, edited, model, 30)
			if renamed := len(trips[i].Edits) > 0 && trips[i].Edits[0] == "rename"; (len(problems) > 0) != renamed {
				t.Errorf("warnings: %v", problems)
			}
			for _, want := range scenes[i].Clips {
				if off := drift(t, clips[want.Name], want); !(off < 0.001) {
					t.Errorf("clip %q is off by %.3f%% of the model's size", want.Name, 100*off)
				}
			}
		})
	}
}
