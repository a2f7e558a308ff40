package unrig

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// Link says which joints of the source move one joint of the target.
type Link struct {
	// Bound is the source's joint whose world matrix counts, or -1 for a joint
	// that stays at rest. Main is the same joint, or else its parent, if Bound
	// is a helper that holds only the scale.
	Main, Bound int
	// Turn takes points from Bound's space to that of the target's joint.
	Turn anim.Matrix
}

// Transfer moves poses from one skeleton to another. For each link,
//
//	source's world matrix = placement · target's world matrix · Turn
//
// It is safe from many goroutines, each with a [Worker] of its own.
type Transfer struct {
	from, to           *anim.Skeleton
	fromOrder, toOrder []int
	links              []Link
	unplace            anim.Matrix
	unturn             []anim.Matrix // for each link
	placed             bool          // unplace is not the identity
	// axes has an entry for each joint of the source, after one for the world.
	axes []axes
	// anchor is each source joint's nearest ancestor that has a link, or -1.
	anchor []int
}

// axes is a turn or a placement as a rotation and one scale, for guessing.
type axes struct {
	rotation anim.Mat3
	size     float64
	turned   bool
}

func newAxes(m anim.Mat3) axes {
	neutral := anim.Neutral()
	rotation, scale := Split(m, neutral.Rotation, one)
	size := math.Cbrt(math.Abs(scale[0] * scale[1] * scale[2]))
	if !(size > 0) {
		size = 1
	}
	return axes{rotation, size, rotation != neutral.Rotation}
}

// NewTransfer takes one link for each joint of to. It fails if a skeleton's
// joints are not a forest.
func NewTransfer(from, to *anim.Skeleton, links []Link, placement anim.Matrix) (*Transfer, error) {
	t := &Transfer{from: from, to: to, links: links, placed: placement != identity}
	var err error
	if t.fromOrder, err = from.Order(); err != nil {
		return nil, err
	}
	if t.toOrder, err = to.Order(); err != nil {
		return nil, err
	}
	t.unplace, _ = placement.Inverse()
	t.unturn, t.axes = make([]anim.Matrix, len(links)), make([]axes, 1+len(from.Joints))
	t.axes[0] = newAxes(t.unplace.Linear())
	for j, link := range links {
		if link.Bound < 0 {
			continue
		}
		t.unturn[j], _ = link.Turn.Inverse()
		t.axes[1+link.Bound] = newAxes(link.Turn.Linear())
		if link.Main != link.Bound {
			t.axes[1+link.Main] = newAxes(link.Turn.Linear().Mul(from.Rest[link.Bound].Rotation.Transpose()))
		}
	}
	t.anchor = make([]int, len(from.Joints))
	for _, k := range t.fromOrder {
		p := from.Joints[k].Parent
		if t.anchor[k] = max(p, -1); p >= 0 && t.axes[1+p].size == 0 {
			t.anchor[k] = t.anchor[p]
		}
	}
	return t, nil
}

// Miss is a joint that could not be put where the source has it.
type Miss struct {
	Joint     int
	Got, Want anim.Matrix
}

// Worker holds the working space of a [Transfer].
type Worker struct {
	// Source is the pose that [Worker.Solve] reads.
	Source anim.Pose
	// Misses lists the joints that would have needed shear in the last pose.
	Misses []Miss
	// Open tells for each joint whether a scale of 0 left its rotation unknown
	// in the last pose.
	Open []bool

	transfer *Transfer
	rig      *anim.Rig
	solver   solver
	chain    anim.Pose // relative to the anchor, for joints whose parent has no link
}

// NewWorker returns a worker whose Source is the rest pose.
func (t *Transfer) NewWorker() *Worker {
	rig, _ := anim.NewRig(t.from) // NewTransfer has checked the skeleton
	w := &Worker{transfer: t, rig: rig, solver: newSolver(t.to), Open: make([]bool, len(t.links))}
	w.Source, w.chain = append(w.Source, t.from.Rest...), make(anim.Pose, len(t.from.Rest))
	return w
}

// Solve fills out with the target's pose. Whatever the source leaves open is
// taken from previous, which is the frame before or the rest pose.
func (w *Worker) Solve(previous, out anim.Pose) {
	t := w.transfer
	world := w.rig.World(w.Source)
	for _, k := range t.fromOrder {
		if p := t.from.Joints[k].Parent; p >= 0 && p != t.anchor[k] {
			w.chain[k] = compose(w.relative(p), &w.Source[k])
		}
	}
	w.Misses = w.Misses[:0]
	for _, j := range t.toOrder {
		link, local := &t.links[j], &out[j]
		if link.Bound < 0 {
			*local, w.Open[j] = t.to.Rest[j], false
			local.ScaleLeak = anim.Vec3{}
			w.solver.set(j, local)
			continue
		}
		want := world[link.Bound]
		if t.placed {
			want = t.unplace.Mul(want)
		}
		if link.Turn != identity {
			want = want.Mul(t.unturn[j])
		}
		w.guess(link, local)
		w.Open[j] = w.repair(j, local, &previous[j])
		if !w.solver.place(j, &want, local) {
			w.Misses = append(w.Misses, Miss{j, w.solver.world[j], want})
		}
	}
}

// relative returns a source joint's transform from its anchor.
func (w *Worker) relative(k int) *anim.Transform {
	if p := w.transfer.from.Joints[k].Parent; p >= 0 && p != w.transfer.anchor[k] {
		return &w.chain[k]
	}
	return &w.Source[k]
}

// compose is exact if the parent's scale is uniform.
func compose(parent, child *anim.Transform) anim.Transform {
	return anim.Transform{
		Translation: parent.Matrix().Apply(child.Translation),
		Rotation:    parent.Rotation.Mul(child.Rotation),
		Scale:       parent.Scale.Mul(child.Scale),
	}
}

// guess sets out to the source's local transform in the target's axes.
func (w *Worker) guess(link *Link, out *anim.Transform) {
	t := w.transfer
	above, own := &t.axes[1+t.anchor[link.Main]], &t.axes[1+link.Main]
	*out = *w.relative(link.Main)
	out.ScaleLeak = anim.Vec3{}
	if above.turned {
		out.Translation, out.Rotation = above.rotation.Apply(out.Translation), above.rotation.Mul(out.Rotation)
	}
	if own.turned {
		out.Rotation = out.Rotation.Mul(own.rotation.Transpose())
		out.Scale = diagonal(own.rotation, out.Scale, own.rotation)
	}
	out.Translation, out.Scale = out.Translation.Scale(above.size), out.Scale.Scale(above.size/own.size)
	if t.anchor[link.Main] < 0 {
		out.Translation = out.Translation.Add(t.unplace.Translation())
	}
	if helper := &w.Source[link.Bound]; link.Main != link.Bound {
		// An editor may have moved the signs of the helper's scale into its rotation.
		out.Scale = out.Scale.Mul(diagonal(own.rotation.Mul(helper.Rotation), helper.Scale, t.axes[1+link.Bound].rotation))
	}
}

// diagonal returns that of a·S(scale)·bᵀ.
func diagonal(a anim.Mat3, scale anim.Vec3, b anim.Mat3) anim.Vec3 {
	for i := range a {
		a[i] *= b[i]
	}
	return a.Apply(scale)
}

// repair mends a guess where scales of 0 or below have cost the source
// something, as they do in an editor that works with matrices. It reports
// whether the rotation had to be taken from previous.
func (w *Worker) repair(j int, t, previous *anim.Transform) (open bool) {
	link := &w.transfer.links[j]
	basis, move, stretch := w.solver.basis(j)
	if t.Scale == (anim.Vec3{}) {
		if basis.Linear() == (anim.Mat3{}) || stretch == (anim.Vec3{}) && link.Main == link.Bound {
			*t = anim.Transform{Translation: previous.Translation, Rotation: previous.Rotation, Scale: previous.Scale}
			return true
		}
		open = link.Main == link.Bound && likeness(w.Source[link.Main].Rotation, w.transfer.from.Rest[link.Main].Rotation) > 3-noise
		if open {
			t.Rotation = previous.Rotation
		}
	}
	for axis := range move {
		if move[axis] == 0 && math.Abs(t.Translation[axis]) < 1e-3*math.Abs(previous.Translation[axis]) {
			t.Translation[axis] = previous.Translation[axis]
		}
		if stretch[axis] == 0 && t.Scale[axis] == 0 {
			t.Scale[axis] = previous.Scale[axis]
		}
	}
	if link.Main == link.Bound {
		chooseSigns(t, previous)
	}
	return open
}

// likeness is 3 for equal rotations, and -1 for those half a turn apart.
func likeness(a, b anim.Mat3) float64 {
	d := diagonal(a, one, b)
	return d[0] + d[1] + d[2]
}

// chooseSigns trades half turns for pairs of signs to stay near previous.
// Taking a matrix apart leaves three negative scales or none, so only those
// are in doubt, and none only if previous had two.
func chooseSigns(t, previous *anim.Transform) {
	s, old := t.Scale, previous.Scale
	mirrored := s[0] < 0 && s[1] < 0 && s[2] < 0
	if !mirrored && (min(old[0], old[1], old[2]) >= 0 || min(s[0], s[1], s[2]) <= 0) {
		return
	}
	agreement := diagonal(t.Rotation.Transpose(), one, previous.Rotation.Transpose())
	best := one
	for _, signs := range [...]anim.Vec3{{1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}} {
		kept := signs.Mul(old)
		if (mirrored || min(kept[0], kept[1], kept[2]) > 0) && signs.Dot(agreement) > best.Dot(agreement) {
			best = signs
		}
	}
	t.Rotation, t.Scale = anim.Affine(t.Rotation, anim.Vec3{}).Scaled(best).Linear(), s.Mul(best)
}
