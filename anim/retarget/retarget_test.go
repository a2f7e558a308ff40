package retarget_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/anim/retarget"
	"github.com/animkit/animkit/internal/example"
)

// The robot's joints that the tests move.
const (
	hips, chest, head, antenna, armLeft, forearmLeft = 0, 1, 2, 3, 4, 5
)

var rules = []anim.ScaleRule{anim.Inherit, anim.Softimage, anim.Maya}

// randomClip has a random tree of joints with a few vertices each. If uneven is
// set, scales differ from axis to axis, also at rest.
func randomClip(r *rand.Rand, rule anim.ScaleRule, uneven bool) *anim.Clip {
	scale := func() anim.Vec3 {
		if r.IntN(3) > 0 {
			return anim.Vec3{1, 1, 1}
		} else if uneven {
			return randomVector(r, 0.4).Add(anim.Vec3{1, 1, 1})
		}
		return anim.Vec3{1, 1, 1}.Scale(0.6 + r.Float64())
	}
	m, p := &anim.Model{Skeleton: anim.Skeleton{Rule: rule}}, anim.Primitive{}
	for j := range 1 + r.IntN(10) {
		m.Skeleton.Joints = append(m.Skeleton.Joints, anim.Joint{Name: fmt.Sprint("part", j), Parent: r.IntN(max(j, 1)) - max(1-j, 0), Compensate: r.IntN(2) == 0})
		m.Skeleton.Rest = append(m.Skeleton.Rest, anim.Transform{Translation: randomVector(r, 30), Rotation: anim.EulerXYZ(randomVector(r, 3)), Scale: scale()})
	}
	for j, world := range must(anim.NewRig(&m.Skeleton)).World(m.Skeleton.Rest) {
		m.Skeleton.Joints[j].InverseBind, _ = world.Inverse()
		for range 6 {
			p.Indices, p.Influences = append(p.Indices, uint32(len(p.Indices))), append(p.Influences, anim.Influence{Joint: uint16(j), Weight: 1})
			p.Positions = append(p.Positions, world.Apply(randomVector(r, 10)).Point())
		}
	}
	m.Meshes = []anim.Mesh{{Primitives: []anim.Primitive{p}}}
	return edited(m, func(_ float64, pose anim.Pose) {
		for j := 0; j < len(pose); j += 2 {
			pose[j] = anim.Transform{Translation: randomVector(r, 30), Rotation: anim.EulerXYZ(randomVector(r, 3)), Scale: scale()}
		}
	})
}

func TestOurOwnExportComesBackAsItWas(t *testing.T) {
	for seed := range uint64(90) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			want := randomClip(rand.New(rand.NewPCG(seed, 1)), rules[seed%3], true)
			got, warnings := bringBack(t, exported(t, want, []float64{1, 0.01}[seed%2]), want.Model, nil)
			wantText(t, warnings, "")
			wantLocals(t, got, want)
		})
	}
}

func TestWhatAnEditorDoesIsUndone(t *testing.T) {
	for seed := range uint64(240) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 2))
			byQuarters := seed%2 == 0
			want := randomClip(r, rules[seed%3], byQuarters)
			e := editor{exported(t, want, 1)}
			if byQuarters || want.Model.Skeleton.Rule == anim.Inherit {
				e.dropBindScale(seed%5 > 0)
			}
			if byQuarters {
				e.turnBones(quarterTurns(r))
			} else {
				e.turnBones(func() anim.Mat3 { return anim.EulerXYZ(randomVector(r, 3)) })
			}
			// With a scale in the bind pose, that of an armature cannot be told from it.
			if seed%4 < 2 && (byQuarters || want.Model.Skeleton.Rule == anim.Inherit) {
				e.place(randomVector(r, 5), randomVector(r, 3).Scale(float64(min(len(e.skeleton().Joints)/4, 1))), 0.01)
			}
			e.throughMatrices()
			e.reverseJoints()
			got, warnings := bringBack(t, e.Clip, want.Model, nil)
			wantText(t, warnings, "")
			wantWorlds(t, got, want)
		})
	}
}

func TestScalesThroughZeroKeepTheirRotation(t *testing.T) {
	for name, scale := range map[string]func(x float64) anim.Vec3{
		"mirrored": func(x float64) anim.Vec3 { return anim.Vec3{1, x + 0.05, 1} },
		"all":      func(x float64) anim.Vec3 { return anim.Vec3{x, x, x} },
		"hidden":   func(x float64) anim.Vec3 { return anim.Vec3{1, 1, 1}.Scale(max(-x, 0)) },
	} {
		for _, rule := range rules {
			t.Run(fmt.Sprint(name, " ", rule), func(t *testing.T) {
				m := example.Model()
				m.Skeleton.Rule = rule
				want := edited(m, func(frame float64, pose anim.Pose) {
					pose[antenna].Rotation, pose[antenna].Scale = anim.EulerXYZ(anim.Vec3{0.5, 0.2}), scale(1-frame/10)
					pose[chest].Rotation, pose[chest].Scale = anim.EulerXYZ(anim.Vec3{0, 0.3}), scale(1.2-frame/10)
				})
				e := editor{exported(t, want, 1)}
				e.turnBones(quarterTurns(rand.New(rand.NewPCG(1, 3))))
				e.throughMatrices()
				got, warnings := bringBack(t, e.Clip, m, nil)
				wantText(t, warnings, "")
				wantWorlds(t, got, want)
				for frame, pose := range must(got.Bake()) {
					if wanted := must(want.Bake())[frame]; !nearMatrix(anim.Affine(pose[antenna].Rotation, pose[antenna].Translation), anim.Affine(wanted[antenna].Rotation, wanted[antenna].Translation), 1e-4) {
						t.Fatalf("on frame %d the antenna is %.3f", frame, pose[antenna])
					}
				}
			})
		}
	}
}

func TestChildrenOfAFlatJointKeepTheirPose(t *testing.T) {
	for _, rule := range rules {
		m := example.Model()
		m.Skeleton.Rule = rule
		want := edited(m, func(frame float64, pose anim.Pose) {
			pose[chest].Scale = anim.Vec3{1, max(1-frame/10, 0), 1}
			pose[armLeft].Rotation, pose[head].Rotation = anim.EulerXYZ(anim.Vec3{frame / 9, 0.4, 1}), anim.EulerXYZ(anim.Vec3{frame / 20})
		})
		got, warnings := bringBack(t, exported(t, want, 1), m, nil)
		wantText(t, warnings, "")
		wantLocals(t, got, want)
	}
}

func TestAPoseAppliedAsRestPoseIsToldByTheVertices(t *testing.T) {
	want := randomClip(rand.New(rand.NewPCG(7, 4)), anim.Inherit, false)
	e := editor{exported(t, want, 1)}
	e.dropBindScale(true)
	e.turnBones(quarterTurns(rand.New(rand.NewPCG(1, 5))))
	pose := slices.Clone(e.skeleton().Rest)
	for j := 1; j < len(pose); j++ {
		pose[j].Rotation = pose[j].Rotation.Mul(anim.EulerXYZ(anim.Vec3{1.2, 0.3}))
	}
	e.rebind(pose)
	got, warnings := bringBack(t, e.Clip, want.Model, nil)
	wantText(t, warnings, "")
	wantWorlds(t, got, want)
}

func TestABoneThatWasMovedInTheMeshStillMovesItAlike(t *testing.T) {
	want := robotClip(1)
	e := editor{exported(t, want, 1)}
	shift := anim.Vec3{2, -9, 1}
	joint := &e.skeleton().Joints[forearmLeft]
	joint.InverseBind = anim.Affine(anim.Neutral().Rotation, shift.Scale(-1)).Mul(joint.InverseBind)
	for _, pose := range e.poses() {
		pose[forearmLeft].Translation = pose[forearmLeft].Matrix().Apply(shift)
	}
	got, warnings := bringBack(t, e.Clip, want.Model, nil)
	wantText(t, warnings, "")
	wantWorlds(t, got, want)
}

func TestAReplacedOrMissingMeshChangesNothing(t *testing.T) {
	want := robotClip(2)
	for _, replace := range []bool{false, true} {
		e := editor{exported(t, want, 1)}
		e.turnBones(quarterTurns(rand.New(rand.NewPCG(1, 6))))
		e.place(anim.Vec3{1, 2, 3}, anim.Vec3{0, 1}, 0.01)
		e.eachPrimitive(func(p *anim.Primitive) {
			for v := range p.Positions {
				p.Positions[v][v%3] *= 1.3
			}
		})
		if !replace {
			e.Model.Meshes = nil
		}
		got, warnings := bringBack(t, e.Clip, want.Model, nil)
		wantText(t, warnings, "")
		wantLocals(t, got, want)
	}
}

func TestAnotherCharacterLendsItsTurnsAndNotItsBones(t *testing.T) {
	tall := example.Model()
	tall.Meshes = nil
	for j := range tall.Skeleton.Rest {
		tall.Skeleton.Rest[j].Translation[1] *= 1 + float64(j%3)/2
	}
	// It stands with one arm stretched out.
	tall.Skeleton.Rest[armLeft].Rotation = anim.EulerXYZ(anim.Vec3{0, 0, math.Pi / 2})
	if err := tall.Skeleton.BindAtRest(); err != nil {
		t.Fatal(err)
	}
	raise := func(frame float64, pose anim.Pose) {
		pose[armLeft].Rotation = anim.EulerXYZ(anim.Vec3{0, 0, frame / 10})
	}
	m := example.Model()
	got, warnings := bringBack(t, edited(tall, raise), m, nil)
	wantText(t, warnings, "different proportions")
	pose := must(got.Bake())[5]
	if arm := pose[armLeft]; !nearMatrix(arm.Matrix(), must(edited(m, raise).Bake())[5][armLeft].Matrix(), 1e-4) || pose[forearmLeft].Translation != m.Skeleton.Rest[forearmLeft].Translation {
		t.Errorf("the arm is %.3f and the forearm %.3f", arm, pose[forearmLeft])
	}
}

func TestShearThatShowsGetsAWarning(t *testing.T) {
	m := example.Model()
	m.Skeleton.Rule = anim.Inherit
	stretched := func(by float64) *anim.Clip {
		return edited(m, func(frame float64, pose anim.Pose) {
			pose[chest].Scale[1], pose[head].Rotation = 1+by*frame/20, anim.EulerXYZ(anim.Vec3{0.7})
		})
	}
	_, warnings := bringBack(t, stretched(1), example.Model(), nil)
	wantText(t, warnings, `shears joint "head", which the model cannot: on frame 20`)
	_, warnings = bringBack(t, stretched(0.001), example.Model(), nil)
	wantText(t, warnings, "")
}

func TestAClipExportedWithNoModelFindsItsJointsByNumber(t *testing.T) {
	want := robotClip(2)
	alone := *want
	alone.Model = nil
	e := editor{exported(t, &alone, 1)}
	e.turnBones(quarterTurns(rand.New(rand.NewPCG(1, 7))))
	e.reverseJoints()
	got, warnings := bringBack(t, e.Clip, want.Model, nil)
	wantText(t, warnings, "")
	wantLocals(t, got, want)
}

func TestClipKeepsTimingAndEventsAndDropsShapes(t *testing.T) {
	want := robotClip(0)
	source := exported(t, want, 1)
	source.Loop, source.Events, source.Shapes = want.Loop, want.Events, []anim.Shape{{Weights: []anim.Weight{{Amount: 1}}}}
	got, warnings := bringBack(t, source, want.Model, nil)
	wantText(t, warnings, "shape keys")
	if got.Model != want.Model || got.Frames != 30 || got.Loop != anim.Repeat || len(got.Events) != 2 || got.Shapes != nil {
		t.Errorf("clip %+v", got)
	}
}

func TestOneMappingServesManyGoroutines(t *testing.T) {
	want := robotClip(2)
	source := exported(t, want, 1)
	mapping, _, _ := retarget.Match(source.Model, want.Model, nil)
	clips := make([]*anim.Clip, 4)
	var group sync.WaitGroup
	for i := range clips {
		group.Go(func() { clips[i], _, _ = mapping.Clip(source) })
	}
	group.Wait()
	for _, got := range clips {
		wantLocals(t, got, want)
	}
}

func TestMatchRefusesBrokenModels(t *testing.T) {
	for want, damage := range map[string]func(m *anim.Model){
		"need joints":      func(m *anim.Model) { m.Skeleton = anim.Skeleton{} },
		"its own ancestor": func(m *anim.Model) { m.Skeleton.Joints[hips].Parent = head },
		"the model lacks":  func(m *anim.Model) { m.Meshes[0].Primitives[0].Influences[0].Joint = 99 },
	} {
		m := example.Model()
		damage(m)
		_, _, err := retarget.Match(m, example.Model(), nil)
		wantText(t, err, want)
	}
}

func BenchmarkMatch(b *testing.B) {
	want := robotClip(2)
	e := editor{exported(b, want, 1)}
	e.turnBones(quarterTurns(rand.New(rand.NewPCG(1, 8))))
	for b.Loop() {
		_, _, _ = retarget.Match(e.Model, want.Model, nil)
	}
}

func BenchmarkClip(b *testing.B) {
	want := robotClip(2)
	source := exported(b, want, 1)
	mapping, _, _ := retarget.Match(source.Model, want.Model, nil)
	for b.Loop() {
		_, _, _ = mapping.Clip(source)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*(want.Frames+1)*want.NumJoints()), "ns/joint")
}
