package diff

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// player poses one clip at the frames of another.
type player struct {
	clip   *anim.Clip
	ratio  float64
	pose   anim.Pose
	rig    *anim.Rig
	points []anim.Vec3
}

func newPlayer(clip *anim.Clip, fps float64) (p *player, err error) {
	p = &player{clip: clip, ratio: clip.FPS / fps, pose: clip.NewPose()}
	if clip.Model != nil {
		p.rig, err = anim.NewRig(&clip.Model.Skeleton)
	}
	return p, errors.Join(clip.Validate(), err)
}

func (p *player) seek(frame int) {
	at := math.Round(float64(frame)*p.ratio*4096) / 4096
	if p.clip.Sample(at, p.pose); p.rig == nil {
		return
	}
	world := p.rig.World(p.pose)
	p.points = p.clip.Model.Deform(p.points[:0], world, p.clip.ShapeAt(at))
	if len(p.points) == 0 {
		for _, m := range world {
			p.points = append(p.points, m.Translation())
		}
	}
}

// peak is the largest value of one kind of difference, and the frames in which it passes the tolerance.
type peak struct {
	value           float64
	at, first, last int
}

func (p *peak) see(value, tolerance float64, frame int) {
	if value <= tolerance {
		return
	}
	if p.value == 0 {
		p.first = frame
	}
	if p.last = frame; !(value <= p.value) {
		p.value, p.at = value, frame
	}
}

func (p *peak) frames() string {
	if p.first == p.last {
		return fmt.Sprintf("in frame %d", p.at)
	}
	return fmt.Sprintf("in frames %d to %d, most in %d", p.first, p.last, p.at)
}

// motion compares two clips on every frame of the coarser one, as far as both reach.
func motion(a, b *anim.Clip, tolerance float64) ([]string, error) {
	if a.Motion == nil && b.Motion == nil && len(a.Shapes)+len(b.Shapes) == 0 {
		return nil, nil
	}
	fps := min(a.FPS, b.FPS)
	left, errA := newPlayer(a, fps)
	right, errB := newPlayer(b, fps)
	if err := errors.Join(errA, errB); err != nil {
		return nil, err
	}
	byJoints := len(a.Shapes)+len(b.Shapes) == 0
	if byJoints && len(left.pose) != len(right.pose) {
		return []string{fmt.Sprintf("joints: %d, then %d; give --model to compare them on one skeleton", len(left.pose), len(right.pose))}, nil
	}
	last := int(min(float64(a.Last())/left.ratio, float64(b.Last())/right.ratio) + 1e-6)
	size := max(left.size(last), right.size(last))
	onModel := left.rig != nil && right.rig != nil && (!byJoints || a.Model.Skeleton.Rule == b.Model.Skeleton.Rule && len(left.points) == len(right.points))
	var vertices peak
	joints := make([][3]peak, len(left.pose))
	for frame := 0; frame <= last; frame++ {
		left.seek(frame)
		right.seek(frame)
		if onModel {
			vertices.see(distance(left.points, right.points, byJoints), tolerance*size, frame)
		}
		for j := 0; byJoints && j < len(joints); j++ {
			p, q := left.pose[j], right.pose[j]
			joints[j][0].see(p.Translation.Sub(q.Translation).Len(), tolerance*size, frame)
			joints[j][1].see(angle(p.Rotation, q.Rotation), tolerance*leverage, frame)
			joints[j][2].see(p.Scale.Sub(q.Scale).Len(), tolerance*leverage, frame)
		}
	}
	var messages []string
	if onModel && vertices.value == 0 && tolerance > exact {
		return nil, nil
	} else if vertices.value != 0 {
		messages = append(messages, fmt.Sprintf("vertices: up to %.3g apart (%.2g%% of the model's size) %s",
			vertices.value, 100*vertices.value/size, vertices.frames()))
	}
	return append(messages, jointMessages(joints, a, b)...), nil
}

const (
	// leverage turns the tolerance into an angle or a scale: most joints reach
	// less than half across their model.
	leverage = 2
	// exact is the tolerance below which a change that moves no vertex counts too.
	exact = 1e-4
)

// size is the largest diagonal of the posed model in a few frames, or without
// a model an estimate from the lengths of the bones.
func (p *player) size(last int) (size float64) {
	for frame := 0; frame <= last; frame += last/8 + 1 {
		p.seek(frame)
		low, high := anim.Bounds(p.points)
		size = max(size, high.Sub(low).Len())
		for j := 0; p.rig == nil && j < len(p.pose); j++ {
			size = max(size, 2*p.pose[j].Translation.Len())
		}
	}
	if !(size > 0) || math.IsInf(size, 0) {
		return 1
	}
	return size
}

func angle(a, b anim.Mat3) float64 {
	p, q := a.Quat(), b.Quat()
	sign, sum := math.Copysign(1, p.Dot(q)), 0.0
	for i := range p {
		sum += (p[i] - sign*q[i]) * (p[i] - sign*q[i])
	}
	return 4 * math.Asin(math.Sqrt(sum)/2)
}

// distance is how far apart two sets of points are at most. Meshes from
// different files may split and order their vertices differently; then each
// point is compared with the nearest in the other set.
func distance(a, b []anim.Vec3, sameOrder bool) (worst float64) {
	if len(a) == len(b) {
		for i := range a {
			worst = max(worst, a[i].Sub(b[i]).Len())
		}
		if sameOrder || worst == 0 {
			return worst
		}
		return min(worst, max(farthest(a, b), farthest(b, a)))
	}
	return max(farthest(a, b), farthest(b, a))
}

// farthest is the largest distance from a point of a to the nearest point of b.
func farthest(a, b []anim.Vec3) (worst float64) {
	// Sorting along a skew direction keeps flat, axis-aligned faces from piling up.
	along := anim.Vec3{0.48, 0.6, 0.64}
	order := func(p, q anim.Vec3) int { return cmp.Compare(p.Dot(along), q.Dot(along)) }
	b = slices.SortedFunc(slices.Values(b), order)
	for _, p := range a {
		at, _ := slices.BinarySearchFunc(b, p, order)
		nearest := math.Inf(1)
		for _, step := range []int{1, -1} {
			for i := at + min(step, 0); i >= 0 && i < len(b) && nearest > worst && math.Abs(b[i].Sub(p).Dot(along)) < nearest; i += step {
				nearest = min(nearest, b[i].Sub(p).Len())
			}
		}
		worst = max(worst, nearest)
	}
	return worst
}

func jointMessages(joints [][3]peak, a, b *anim.Clip) []string {
	var messages []string
	for j, peaks := range joints {
		name := fmt.Sprintf("joint %d", j)
		if model := cmp.Or(a.Model, b.Model); model != nil {
			name += fmt.Sprintf(" (%s)", model.Skeleton.Joints[j].Name)
		}
		peaks[1].value *= 180 / math.Pi
		for part, format := range []string{"translation up to %.3g apart", "rotation up to %.3g degrees apart", "scale up to %.3g apart"} {
			if p := peaks[part]; p.value != 0 {
				messages = append(messages, name+": "+fmt.Sprintf(format, p.value)+" "+p.frames())
			}
		}
	}
	return messages
}
