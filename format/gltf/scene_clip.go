package gltf

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// frameSlack is how far past a whole frame a last key may lie through rounding.
const frameSlack = 0.02

func (r *sceneReader) readClips() error {
	names, work := r.clipNames(), 0
	for i := range r.animations {
		clip := &anim.Clip{Name: names[i], Model: r.model}
		if err := r.timeClip(clip, i); err != nil {
			return err
		}
		frames := clip.Last() + 1
		if work += frames * max(len(r.info), len(r.model.Skeleton.Joints)); work > limit.GLTFNodeFrames {
			return faultAt("animations", i, "with it, the clips pass the limit of %d frames times nodes; export fewer or shorter ones", limit.GLTFNodeFrames)
		}
		if curves := r.animations[i].curves; len(curves) > 0 {
			clip.Motion = &nodeMotion{r.rig, curves, clip.FPS, float64(clip.Last())}
		}
		if err := clip.Validate(); err != nil {
			return err
		}
		r.clips = append(r.clips, clip)
	}
	return r.readShapes()
}

// timeClip gives a clip its length, and what the animation's extras say of it.
func (r *sceneReader) timeClip(clip *anim.Clip, index int) error {
	line := &r.animations[index]
	clip.FPS, clip.Closed = cmp.Or(r.fps, defaultFPS), true
	clip.Stepped = len(line.weights) > 0 && len(line.curves) == 0 &&
		!slices.ContainsFunc(line.weights, func(c weightCurve) bool { return !c.step && len(c.times) > 1 })
	x := extrasOf[clipExtras](r, r.doc.Animations[index].Extras, fmt.Sprintf("animation %q", clip.Name))
	if x == nil {
		x = &clipExtras{}
	}
	clip.Loop, _ = x.loop()
	clip.Rebound = bool(x.Rebound)
	if x.Frames != nil && x.FPS > 0 {
		exported := anim.Clip{Frames: *x.Frames, Closed: bool(x.Closed)}
		if *x.Frames >= 0 && math.Abs(line.seconds*x.FPS-float64(exported.Last())) <= frameSlack {
			clip.Frames, clip.FPS, clip.Closed, clip.Stepped = exported.Frames, x.FPS, exported.Closed, bool(x.Stepped)
			clip.Events = x.events(1)
			return nil
		}
	}
	ratio := 1.0
	if x.FPS > 0 {
		if r.fps == 0 {
			clip.FPS = x.FPS
		}
		ratio = clip.FPS / x.FPS
	}
	frames := max(math.Ceil(line.seconds*clip.FPS-frameSlack), 0)
	if frames > limit.Frames {
		return faultAt("animations", index, "clip %q lasts %.6g seconds, which is %.6g frames; the limit is %d", clip.Name, line.seconds, frames, limit.Frames)
	}
	clip.Frames, clip.Events = int(frames), x.events(ratio)
	return nil
}

// clipNames takes the object's name off those of its actions, where Blender
// has put it there and the names stay different.
func (r *sceneReader) clipNames() []string {
	names, short := make([]string, len(r.doc.Animations)), make([]string, len(r.doc.Animations))
	uses := map[string]int{}
	owner := r.armatureName()
	for i, a := range r.doc.Animations {
		names[i] = cmp.Or(a.Name, fmt.Sprint("animation", i))
		short[i] = strings.TrimPrefix(names[i], owner+"|")
		// The games have clips that are named after their model, so one name alone proves little.
		if strings.HasPrefix(owner, "Armature") || len(names) > 1 {
			short[i] = strings.TrimSuffix(short[i], "_"+owner)
		}
		uses[short[i]]++
	}
	everywhere := true
	for i := range names {
		everywhere = everywhere && short[i] != names[i]
	}
	for i, name := range names {
		sure := everywhere || strings.HasPrefix(owner, "Armature") || strings.HasPrefix(name, owner+"|")
		if owner != "" && sure && short[i] != "" && uses[short[i]] == 1 {
			names[i] = short[i]
		}
	}
	return names
}

// armatureName returns that of the first skin in a file from Blender, which
// names a skin after the armature's object.
func (r *sceneReader) armatureName() string {
	if !strings.Contains(r.doc.Asset.Generator, "Blender") || len(r.doc.Skins) == 0 {
		return ""
	}
	return r.doc.Skins[0].Name
}
