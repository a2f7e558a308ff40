package fitter

import (
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// work is the joint being written. Slices have one entry a frame.
type work struct {
	joint       int
	hang        tie
	parent, own track
	reach       []reach

	local, stored []anim.Transform // what is asked for, and what the game reads
	euler         []anim.Vec3      // of local
	// How far the joint's points stray: by its parents' fault, at most, and in all.
	inherited, allowed, off []float64

	channels [3][3]Channel
	active   []*Channel // those that the format has
	rotation Rotation
	slacks   [numLevers][]float64
}

// The levers: how far a point moves for each unit of error in a channel.
const (
	scaleLever = iota
	twistLever // for the X angle, which is the first to act
	turnLever
	offsetLever
	leakLever
	numLevers
)

func (w *work) allocate(frames int, matrices bool) {
	var pool []float64
	take := func() []float64 {
		if len(pool) == 0 {
			pool = make([]float64, 32*frames)
		}
		taken := pool[:frames:frames]
		pool = pool[frames:]
		return taken
	}
	w.local, w.stored, w.euler = make([]anim.Transform, frames), make([]anim.Transform, frames), make([]anim.Vec3, frames)
	w.inherited, w.allowed, w.off = take(), take(), take()
	for i := range w.slacks {
		w.slacks[i] = take()
	}
	sway := take()
	for axis := range 3 {
		for part, lever := range [3]int{scaleLever, min(twistLever+axis, turnLever), offsetLever} {
			c := &w.channels[part][axis]
			*c = Channel{Part: Part(part), Axis: axis, Want: take(), Slack: w.slacks[lever], Got: take()}
			if c.Part != Angle || !matrices {
				w.active = append(w.active, c)
			}
		}
		w.channels[Angle][axis].Sway = sway
		w.channels[Scale][axis].Leak, w.channels[Scale][axis].LeakSlack = take(), w.slacks[leakLever]
	}
	if matrices {
		w.rotation = Rotation{Want: make([]anim.Mat3, frames), Slack: w.slacks[turnLever], Got: make([]anim.Mat3, frames)}
	}
}

// load spreads s.local over the channels.
func (s *solver) load() {
	rest := &s.skeleton.Rest[s.joint]
	var restAngles anim.Vec3
	if s.rotation.Joint = s.joint; s.matrices == nil {
		restAngles = rest.Rotation.Euler(s.euler[0])
	}
	for axis := range 3 {
		scale, angle, offset := &s.channels[Scale][axis], &s.channels[Angle][axis], &s.channels[Translation][axis]
		scale.Joint, angle.Joint, offset.Joint = s.joint, s.joint, s.joint
		scale.Rest, angle.Rest, offset.Rest = rest.Scale[axis], restAngles[axis], rest.Translation[axis]
		for f := range s.local {
			scale.Want[f], angle.Want[f], offset.Want[f] = s.local[f].Scale[axis], s.euler[f][axis], s.local[f].Translation[axis]
		}
	}
	for f := range s.local {
		if s.matrices != nil {
			s.rotation.Want[f] = s.local[f].Rotation
		} else if f > 0 {
			s.channels[Angle][0].Sway[f-1] = sway(&s.euler[f-1], &s.euler[f], &s.local[f-1].Rotation, &s.local[f].Rotation)
		}
	}
}

// Errors seldom peak together or point one way, so the joints of a chain and the
// channels of a joint each get the root of an even share, and then some. On the
// games' clips, more than this saves hardly a byte and is often taken back.
const (
	channelBonus = 1.5
	jointBonus   = 2
)

// share works out how much error the joint may add on each frame, and the
// slack that leaves to each channel.
func (s *solver) share() {
	longestLever := s.findLevers()
	portion := 1 / math.Sqrt(float64(max(s.depth[s.joint], 1)))
	each := channelBonus * portion / math.Sqrt(s.countMoving(&longestLever))
	for f := range s.local {
		var ideal place
		s.hang.put(&ideal, &s.parent.got[f], &s.local[f])
		s.inherited[f] = s.reach[f].stray(&ideal, &s.own.want[f])
		room := larger(0.05*s.target, s.target-s.inherited[f])
		s.allowed[f] = s.inherited[f] + room*min(jointBonus*portion, 1)
		for i, slack := range s.slacks {
			// A joint that is scaled to nothing could do anything, but would
			// be seen doing it as it comes back.
			slack[f] = sane(room * each / larger(longestLever[i]/8, slack[f]))
		}
	}
	s.guardScales()
	if s.Clip.Closed {
		s.closeLoop()
	}
}

// sane keeps a slack finite where absurd scales have overflowed.
func sane(slack float64) float64 {
	if slack > math.MaxFloat32 {
		return math.MaxFloat32
	}
	return larger(0, slack)
}

// findLevers puts the levers in s.slacks, and returns the longest of each kind.
func (s *solver) findLevers() (most [numLevers]float64) {
	for f := range s.reach {
		r, parent := &s.reach[f], &s.parent.want[f]
		axes, offset := s.hang.factors(parent)
		turn := gain(&parent.frame, axes)
		scale := turn * float64(r.stretch)
		if s.hang == softimage {
			scale *= longest(parent.scale)
		}
		levers := [numLevers]float64{scale, turn * float64(r.girth), turn * float64(r.radius), gain(&parent.frame, offset), turn * float64(r.held)}
		for i, lever := range levers {
			s.slacks[i][f], most[i] = lever, larger(most[i], lever)
		}
	}
	for i, lever := range most {
		switch {
		case lever > 0 && finite(lever):
		case i == offsetLever:
			most[i] = 1
		case i == leakLever:
			most[i] = 1e-9 * s.size
		default:
			most[i] = s.size
		}
	}
	return most
}

// countMoving returns how many channels will need more than a constant, or 1.
func (s *solver) countMoving(levers *[numLevers]float64) float64 {
	count, notable := 0.0, s.target/10
	for _, c := range s.active {
		lever := levers[[...]int{scaleLever, turnLever, offsetLever}[c.Part]]
		if slices.ContainsFunc(c.Want, func(v float64) bool { return math.Abs(v-c.Want[0])*lever > notable }) {
			count++
		}
	}
	for f := range s.rotation.Want {
		if Apart(&s.rotation.Want[f], &s.rotation.Want[0])*levers[turnLever] > notable {
			return count + 1
		}
	}
	return max(count, 1)
}

// guardScales keeps a scale of 0 at 0, so that what it hides leaves no speck.
// But where the format would hide detached children with it, the scale becomes
// one that is too small to see and still has an inverse.
func (s *solver) guardScales() {
	least, slack := s.format.LeastScale, s.slacks[scaleLever]
	for f := range slack {
		hides := false
		for axis := range 3 {
			want := &s.channels[Scale][axis].Want[f]
			if math.Abs(*want) < least && s.reach[f].held > 0 {
				*want = math.Copysign(larger(least, min(slack[f]/2, 16*least)), *want)
				s.warnOfSpeck(f)
			}
			hides = hides || *want == 0
		}
		if hides {
			slack[f] = min(slack[f], 1e-6)
		}
	}
}

func (s *solver) warnOfSpeck(frame int) {
	if !s.warned {
		s.warned = true
		s.Problems.Warnf("clip %q: at frame %d, %s has a scale of 0 and children that stay visible, which %s cannot say; it gets a tiny scale, under which a DS will place those children coarsely",
			s.Clip.Name, frame, s.jointName(s.joint), s.format.Name)
	}
}

// closeLoop makes a last value that is the first but for noise exactly that.
func (s *solver) closeLoop() {
	for _, c := range s.active {
		last, first := len(c.Want)-1, c.Want[0]
		if c.Part == Angle {
			first = nearest(first, c.Want[last])
		}
		if math.Abs(c.Want[last]-first) <= c.Slack[last]/16 {
			c.Want[last] = first
		}
	}
}

// storeChannels hands the coder all channels, or else those that are past their
// slack, and reports whether there were any.
func (s *solver) storeChannels(all bool) (stored bool) {
	for _, c := range s.active {
		if all || c.past() {
			s.coder.Store(c)
			stored = true
		}
	}
	if s.matrices != nil && (all || s.rotation.past()) {
		s.matrices.StoreRotation(&s.rotation)
		stored = true
	}
	return stored
}

func (c *Channel) past() bool {
	for f, slack := range c.Slack {
		if math.Abs(c.Got[f]-c.Want[f]) > slack || c.Leak != nil && math.Abs(c.Leak[f]) > c.LeakSlack[f] {
			return true
		}
	}
	return false
}
