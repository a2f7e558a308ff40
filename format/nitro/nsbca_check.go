package nitro

import (
	"errors"
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

// Check reports what is odd in the file or would break in the game. Faults in
// the bytes, such as a wrong search tree, are those of the file as decoded.
func (f *NSBCA) Check() []anim.Problem {
	problems := problem.List(slices.Clone(f.found))
	if len(f.Animations) == 0 {
		problems.Warnf("the file has no clips")
	}
	seen := map[string]bool{}
	for i := range f.Animations {
		a := &f.Animations[i]
		if err := checkName(a.Name); err != nil {
			problems.Warnf("clip %d: %v", i, err)
		} else if seen[a.Name] {
			problems.Warnf("two clips are named %q, so the game finds only one of them by name", a.Name)
		}
		seen[a.Name] = true
		// The games' own clips have jumps that would overflow, where no fractional frame falls.
		if decoded := f.layout != nil; decoded {
			a.checkValues(&problems)
		} else {
			a.check(&problems)
		}
	}
	return problems
}

func (a *Animation) checkValues(problems *problem.List) {
	if a.Frames < 1 {
		problems.Severef("clip %q has no frames, so the game cannot play it", a.Name)
	}
	if len(a.Joints) > usualJoints {
		problems.Warnf("clip %q has %d joints; it plays only in a game that raises the library's limit of %d", a.Name, len(a.Joints), usualJoints)
	}
	if _, err := a.checkJoints(); err != nil {
		problems.Severef("%v", err)
	} else if j := slices.IndexFunc(a.Joints, func(j Joint) bool { return j.Redirect != 0 }); j >= 0 {
		problems.Warnf("clip %q: joint %d plays track %d instead of its own", a.Name, j, j+a.Joints[j].Redirect)
	}
}

// check is for a clip that is about to be written anew.
func (a *Animation) check(problems *problem.List) {
	a.checkValues(problems)
	var buffer [7]channel
	for j := 0; j < len(a.Joints) && a.Interpolate; j++ {
		for _, c := range a.Joints[j].channels(a.Frames, &buffer) {
			if frame, ok := c.overflow(a.Wrap); ok {
				problems.Warnf("clip %q, joint %d: %s jumps so far after frame %d that the game's blend overflows "+
					"if it shows a fractional frame there", a.Name, j, c.name, frame)
				return
			}
		}
	}
}

// overflow finds neighbouring samples whose difference, times the distance into
// their span, does not fit in the 32 bits that the game has for it.
func (c *channel) overflow(wrap bool) (frame int, found bool) {
	count := len(c.moves) + len(c.scales)
	for i := 0; i+1 < count || wrap && i < count; i++ {
		next, span := (i+1)%count, int64(max(c.Frame(i+1)-c.Frame(i), 1))
		far := func(a, b int32) bool { return max(int64(a)-int64(b), int64(b)-int64(a))*span >= 128*one }
		if c.moves != nil && far(c.moves[i], c.moves[next]) || c.scales != nil && far(c.scales[i].Value, c.scales[next].Value) {
			return c.Frame(i), true
		}
	}
	return 0, false
}

// validate reports the first thing that a new file could not hold.
func (f *NSBCA) validate() error {
	if n := len(f.Animations); n < 1 || n > maxEntries {
		return fmt.Errorf("there are %d clips, but an NSBCA holds 1 to %d; spread more over several files", n, maxEntries)
	}
	seen, total := map[name]bool{}, 0
	for i := range f.Animations {
		a := &f.Animations[i]
		if err := checkName(a.Name); err != nil {
			return fmt.Errorf("clip %d: %w", i, err)
		}
		switch {
		case seen[newName(a.Name)]:
			return fmt.Errorf("two clips are named %q; rename one", a.Name)
		case a.Frames < 1 || a.Frames > maxFrames:
			return fmt.Errorf("clip %q has %d frames, but an NSBCA holds 1 to %d; trim it or lower its frame rate", a.Name, a.Frames, maxFrames)
		case len(a.Joints) > maxJoints:
			return fmt.Errorf("clip %q has %d joints, but an NSBCA holds at most %d; use a smaller skeleton", a.Name, len(a.Joints), maxJoints)
		}
		seen[newName(a.Name)] = true
		samples, err := a.checkJoints()
		if err != nil {
			return err
		}
		if total += samples; total > limit.Records {
			return fmt.Errorf("the clips have more than the limit of %d samples; spread them over several files", limit.Records)
		}
	}
	return nil
}

// checkJoints reports the first joint that is wrong in itself, and counts the samples.
func (a *Animation) checkJoints() (samples int, err error) {
	var buffer [7]channel
	for index := range a.Joints {
		j := &a.Joints[index]
		if to := index + j.Redirect; to < 0 || to >= len(a.Joints) {
			return 0, fmt.Errorf("clip %q: joint %d plays track %d, but there are %d tracks", a.Name, index, to, len(a.Joints))
		}
		if j.RestScale && !allEmpty(&j.Scale) || j.RestRotation && !j.Rotation.empty() || j.RestTranslation && !allEmpty(&j.Translation) {
			return 0, fmt.Errorf("clip %q, joint %d: a part has samples and also takes the model's values", a.Name, index)
		}
		for _, c := range j.channels(a.Frames, &buffer) {
			if err := c.check(); err != nil {
				return 0, fmt.Errorf("clip %q, joint %d, %s: %w", a.Name, index, c.name, err)
			}
			samples += c.count()
		}
	}
	return samples, nil
}

func (c *channel) check() error {
	if c.Step > 1 && (c.Last < 0 || c.Last > maxFrames) {
		return fmt.Errorf("the thinned part ends at frame %d, which is not from 0 to %d", c.Last, maxFrames)
	}
	for i := range c.turns {
		if !c.turns[i].valid() {
			return errors.New("a rotation is neither a pivot nor a basis; make it with NewRotation")
		}
	}
	return c.Check(c.count())
}
