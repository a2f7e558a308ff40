package fitter

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// pass is one try at the whole clip.
type pass struct {
	aim  float64 // a share of the tolerance
	turn bool    // whether joints may turn to make up for their parents
	move bool    // whether they may move and scale to
}

var passes = []pass{{aim: 1}, {aim: 0.85, turn: true}, {aim: 0.85, turn: true, move: true}, {aim: 0.5, turn: true, move: true}}

// A clip without a model has chains that are not known, so its joints leave
// room for each other's errors.
const blindAim = 1.0 / 3

// solver writes a clip joint by joint.
type solver struct {
	*Job
	pass
	coder    channelCoder
	matrices MatrixCoder // nil if the format stores angles
	target   float64     // the distance that this pass keeps to

	walk     []int
	children []int
	depth    []int // how many joints move along the longest chain from each joint down
	spare    [][]place
	warned   bool // of a scale that stands in for 0

	work
}

func newSolver(job *Job, coder channelCoder) *solver {
	s := &solver{Job: job, coder: coder}
	s.matrices, _ = coder.(MatrixCoder)
	s.plan()
	s.allocate(len(job.poses), s.matrices != nil)
	return s
}

// plan orders the joints depth first with the largest branch last. A joint's
// places are dropped when its last child is done, so few are held at once.
func (s *solver) plan() {
	n := s.NumJoints()
	s.children, s.depth = make([]int, n), make([]int, n)
	below, weight := make([][]int, n+1), make([]int, n+1) // by parent + 1
	for _, j := range slices.Backward(s.order) {
		if s.moves(j) {
			s.depth[j]++
		}
		p := s.skeleton.Joints[j].Parent
		below[p+1], weight[p+1] = append(below[p+1], j), weight[p+1]+weight[j+1]+1
		if p >= 0 {
			s.depth[p] = max(s.depth[p], s.depth[j])
			s.children[p]++
		}
	}
	for stack := []int{-1}; len(stack) > 0; {
		j := stack[len(stack)-1]
		slices.SortStableFunc(below[j+1], func(a, b int) int { return weight[b+1] - weight[a+1] })
		if stack = append(stack[:len(stack)-1], below[j+1]...); j >= 0 {
			s.walk = append(s.walk, j)
		}
	}
}

// moves reports whether a joint changes by more than the noise of 32-bit floats.
func (s *solver) moves(joint int) bool {
	first := &s.poses[0][joint]
	for _, pose := range s.poses {
		t := &pose[joint]
		if Apart(&t.Rotation, &first.Rotation) > 1e-5 || longest(t.Scale.Sub(first.Scale)) > 1e-5 ||
			longest(t.Translation.Sub(first.Translation))*s.body.parts[joint].gain > 1e-5*s.size {
			return true
		}
	}
	return false
}

// track is a joint's place on every frame: in the source, and in the file.
type track struct{ want, got []place }

func (s *solver) run(p pass) {
	s.pass, s.target = p, p.aim*s.tolerance*s.size
	if s.Clip.Model == nil {
		s.target *= blindAim
	}
	world := s.places()
	for f := range world {
		world[f] = origin
	}
	tracks, waiting := make([]track, s.NumJoints()), slices.Clone(s.children)
	release := func(j int) {
		if waiting[j] == 0 {
			s.spare = append(s.spare, tracks[j].want, tracks[j].got)
		}
	}
	for _, j := range s.walk {
		parent, p := track{world, world}, s.skeleton.Joints[j].Parent
		if p >= 0 {
			parent = tracks[p]
		}
		tracks[j] = track{s.places(), s.places()}
		s.writeJoint(j, parent, tracks[j])
		if release(j); p >= 0 {
			waiting[p]--
			release(p)
		}
	}
	s.spare = append(s.spare, world)
}

func (s *solver) places() []place {
	if n := len(s.spare); n > 0 {
		places := s.spare[n-1]
		s.spare = s.spare[:n-1]
		return places
	}
	return make([]place, len(s.poses))
}

// writeJoint stores one joint, and fills own.
func (s *solver) writeJoint(j int, parent, own track) {
	s.joint, s.hang, s.parent, s.own, s.reach = j, s.tie(j), parent, own, s.reaches[j]
	for f, pose := range s.poses {
		s.local[f] = pose[j]
		s.hang.put(&own.want[f], &parent.want[f], &pose[j])
	}
	if s.matrices == nil {
		copy(s.euler, s.Angles(j))
	}
	kept := s.store()
	if !kept && s.turn && (s.turns() || s.strays()) && s.correctAxes() {
		s.store()
	}
	if s.move && s.strays() {
		s.correctOffsets()
	}
}

// strays reports whether the joint misses the target on any frame.
func (s *solver) strays() bool { return slices.Max(s.off) > s.target }

// turns reports whether the stored rotation changes, so that correcting it
// costs little.
func (s *solver) turns() bool {
	for f := range s.stored {
		if s.stored[f].Rotation != s.stored[0].Rotation {
			return true
		}
	}
	return false
}

// attempts bounds how often a joint's slack is cut.
const attempts = 4

// store writes s.local, and reports whether the joint keeps to its share.
func (s *solver) store() bool {
	s.load()
	s.share()
	s.storeChannels(true)
	for range attempts {
		if s.settle() {
			return true
		}
		if s.tighten(); !s.storeChannels(false) {
			return false
		}
	}
	return s.settle()
}

// settle poses the joint as it is stored, and reports whether it keeps to its share.
func (s *solver) settle() bool {
	s.readBack()
	kept := true
	for f := range s.stored {
		s.hang.put(&s.own.got[f], &s.parent.got[f], &s.stored[f])
		s.off[f] = s.reach[f].stray(&s.own.got[f], &s.own.want[f])
		kept = kept && s.off[f] <= s.allowed[f]
	}
	return kept
}

// readBack sets s.stored from what the coder says the game will read.
func (s *solver) readBack() {
	var angles anim.Vec3
	for f := range s.stored {
		t, same := &s.stored[f], f > 0
		for axis := range 3 {
			t.Scale[axis], t.ScaleLeak[axis] = s.channels[Scale][axis].Got[f], s.channels[Scale][axis].Leak[f]
			t.Translation[axis] = s.channels[Translation][axis].Got[f]
			angle := s.channels[Angle][axis].Got[f]
			same, angles[axis] = same && angle == angles[axis], angle
		}
		switch {
		case s.matrices != nil:
			t.Rotation = s.rotation.Got[f]
		case same:
			t.Rotation = s.stored[f-1].Rotation
		default:
			s.format.Compose(&t.Rotation, angles)
		}
	}
}

// tighten cuts the slack on the frames where the joint takes more than its
// share, to less than its channels now use.
func (s *solver) tighten() {
	for f, off := range s.off {
		if off <= s.allowed[f] {
			continue
		}
		used := 0.0
		for _, c := range s.active {
			used = larger(used, math.Abs(c.Got[f]-c.Want[f])/c.Slack[f])
		}
		if s.matrices != nil {
			used = larger(used, Apart(&s.rotation.Got[f], &s.rotation.Want[f])/s.rotation.Slack[f])
		}
		factor := min(used, 1) * (s.allowed[f] - s.inherited[f]) / (off - s.inherited[f])
		factor = larger(0.2, 0.85*factor)
		for _, slack := range s.slacks {
			slack[f] *= factor
		}
	}
}
