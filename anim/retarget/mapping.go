package retarget

import (
	"errors"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
	"github.com/animkit/animkit/internal/unrig"
)

// visibleShare is the part of a model's size by which a vertex may be off
// before it is worth a warning.
const visibleShare = 0.002

// Mapping says how the joints of one model move those of another. The models
// must not change while it is in use.
type Mapping struct {
	from, to *anim.Model
	// transfer is nil when the skeletons are the same.
	transfer *unrig.Transfer
	// shifts, added to the translations, give the target its own proportions. It may be nil.
	shifts []anim.Vec3
	size   float64
	// corners lies around each joint's vertices, in the joint's space.
	corners [][]anim.Vec3
}

// Match pairs the joints of two models. An entry of names, which maps joints of
// from to joints of to and may be nil, comes first; an empty value leaves a
// joint out. Then joints pair by name, allowing for what editors do to names,
// and the rest by their place in the skeleton, where that has only one answer.
// The helper nodes of a glTF export count as part of their joints.
//
// A joint of to with no partner keeps its rest pose, with a warning. It is an
// error if none has one.
func Match(from, to *anim.Model, names map[string]string) (*Mapping, []anim.Problem, error) {
	if from == nil || to == nil || len(from.Skeleton.Joints) == 0 || len(to.Skeleton.Joints) == 0 {
		return nil, nil, errors.New("both models need joints; export the armature with the animation, and name a model that has a skeleton")
	}
	source, err := newBody(from)
	if err != nil {
		return nil, nil, err
	}
	target, err := newBody(to)
	if err != nil {
		return nil, nil, err
	}
	m := &Mapping{from: from, to: to}
	if len(names) == 0 && from.Skeleton.Rule == to.Skeleton.Rule && slices.Equal(from.Skeleton.Joints, to.Skeleton.Joints) {
		return m, nil, nil
	}
	if isBare(from) {
		target = target.flattened()
	}
	var problems problem.List
	links, err := pair(source, target, names, &problems)
	if err != nil {
		return nil, nil, err
	}
	fit := align(source, target, links)
	if fit.isIdentity() && haveOneRule(source.skeleton, &to.Skeleton) {
		return m, problems, nil
	}
	// A flattened target keeps the model's rest pose for the joints that nothing drives.
	solved := *target.skeleton
	solved.Rest = to.Skeleton.Rest
	if m.transfer, err = unrig.NewTransfer(source.skeleton, &solved, links, fit.placement); err != nil {
		return nil, nil, err
	}
	m.size, m.corners = fit.target.size, target.corners(fit.target.size)
	if fit.foreign {
		problems.Warnf("the two skeletons have different proportions or rest poses, so joints take over the turns and moves but keep the model's own bone lengths")
		m.keepProportions()
	}
	return m, problems, nil
}

// haveOneRule reports whether two skeletons scale alike, by one of the games'
// rules. Poses under glTF's own rule may have been through an editor's
// matrices, and are worth solving again.
func haveOneRule(a, b *anim.Skeleton) bool {
	return a.Rule == b.Rule && a.Rule != anim.Inherit && slices.EqualFunc(a.Joints, b.Joints, func(x, y anim.Joint) bool {
		return x.Parent == y.Parent && x.Compensate == y.Compensate
	})
}

func (m *Mapping) keepProportions() {
	rest := m.to.Skeleton.Rest
	pose := make(anim.Pose, len(rest))
	m.transfer.NewWorker().Solve(rest, pose)
	for j := range pose {
		m.shifts = append(m.shifts, rest[j].Translation.Sub(pose[j].Translation))
	}
}

// Clip returns the same motion on the second model, with the same timing and
// events. The clip is taken to play on the first model. Clip is safe from many
// goroutines.
//
// It warns where the motion needs shear that a vertex would show, which no
// game format can hold, and where it leaves out morph weights.
func (m *Mapping) Clip(clip *anim.Clip) (*anim.Clip, []anim.Problem, error) {
	in, out := *clip, *clip
	in.Model, out.Model = m.from, m.to
	if err := in.Validate(); err != nil {
		return nil, nil, err
	}
	var problems problem.List
	if len(clip.Shapes) > 0 && !haveOneShape(m.from, m.to) {
		if out.Shapes = nil; slices.ContainsFunc(clip.Shapes, func(s anim.Shape) bool { return len(s.Weights) > 0 || s.Shown != nil }) {
			problems.Warnf("clip %q also changes or hides meshes (shape keys), which the model does not have; only its joints move", clip.Name)
		}
	}
	if m.transfer == nil || clip.Motion == nil {
		return &out, problems, nil
	}
	out.Motion = nil
	if err := out.Validate(); err != nil {
		return nil, nil, err
	}
	poses, worst := m.solve(&in)
	if out.Motion = poses; worst.distance > visibleShare*m.size {
		problems.Warnf("clip %q shears joint %s, which the model cannot: on frame %d a vertex is off by %.1f%% of the model's size; scale that joint's parent alike on all axes",
			clip.Name, label(&m.to.Skeleton, worst.joint), worst.frame, 100*worst.distance/m.size)
	}
	return &out, problems, nil
}

func haveOneShape(a, b *anim.Model) bool {
	return slices.EqualFunc(a.Meshes, b.Meshes, func(x, y anim.Mesh) bool {
		return x.Name == y.Name && slices.EqualFunc(x.Primitives, y.Primitives, func(p, q anim.Primitive) bool { return len(p.Targets) == len(q.Targets) })
	})
}

// miss is how far a vertex is from where the source has it.
type miss struct {
	distance     float64
	frame, joint int
}

func (m *Mapping) solve(clip *anim.Clip) (anim.Poses, miss) {
	rest, worker := m.to.Skeleton.Rest, m.transfer.NewWorker()
	poses, all := make(anim.Poses, clip.Last()+1), make(anim.Pose, (clip.Last()+1)*len(rest))
	// seen is the first frame that tells each joint's rotation, plus 1.
	seen, previous := make([]int, len(rest)), rest
	var worst miss
	for frame := range poses {
		pose := all[frame*len(rest) : (frame+1)*len(rest) : (frame+1)*len(rest)]
		clip.Sample(float64(frame), worker.Source)
		worker.Solve(previous, pose)
		for j := range pose {
			unrig.Settle(&pose[j], &previous[j], m.size)
			if seen[j] == 0 && !worker.Open[j] {
				seen[j] = frame + 1
			}
		}
		for _, off := range worker.Misses {
			for _, corner := range m.corners[off.Joint] {
				if distance := off.Got.Apply(corner).Sub(off.Want.Apply(corner)).Len(); distance > worst.distance {
					worst = miss{distance, frame, off.Joint}
				}
			}
		}
		poses[frame], previous = pose, pose
	}
	m.finish(poses, seen)
	return poses, worst
}

// finish turns a joint that starts hidden the way that it will appear, and
// applies the shifts.
func (m *Mapping) finish(poses anim.Poses, seen []int) {
	s := &m.to.Skeleton
	for j := range s.Joints {
		if s.Detached(j) {
			seen[s.Joints[j].Parent] = 0 // its rotation shows in its child
		}
	}
	for j, first := range seen {
		for frame := range first - 1 {
			poses[frame][j].Rotation = poses[first-1][j].Rotation
		}
	}
	for j, shift := range m.shifts {
		for _, pose := range poses {
			pose[j].Translation = pose[j].Translation.Add(shift)
			unrig.Settle(&pose[j], &s.Rest[j], m.size)
		}
	}
}

// label names a joint in a message.
func label(s *anim.Skeleton, joint int) string {
	if name := s.Joints[joint].Name; name != "" {
		return fmt.Sprintf("%.70q", name)
	}
	return fmt.Sprint(joint)
}
