package gltf

import (
	"cmp"
	"fmt"
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/problem"
)

const (
	// defaultFPS is the rate of most of the games' formats.
	defaultFPS = 30
	// mostProblems keeps a file with one fault in each image or animation from burying the rest.
	mostProblems = 20
)

// SceneOptions adjusts [File.Scene].
type SceneOptions struct {
	// FPS is the rate to count frames in; 0 means 30. An animation that still
	// has the extras of its export keeps the rate and frame count given there,
	// for [anim.Clip.Resample] to convert.
	FPS float64
	// Scale is the [EncodeOptions.Scale] that the file was written with: all
	// lengths are divided by it. 0 means the one in the file's extras, or 1.
	Scale float64
}

// Scene returns the file as one model, with a clip for each animation.
//
// The skeleton is the joints of the skins, in order, or all nodes if there is no
// skin. Other nodes are folded into the joints below them. Those that cannot
// be, such as a moving node with a mesh, follow as further joints. A file that
// [Encode] wrote gives the skeleton that was exported, with its scale rule.
//
// Clips sample the file's curves when asked, at any fractional frame. Time 0 is
// frame 0, and a clip lasts until its last key, rounded up to a whole frame.
func (f *File) Scene(opts SceneOptions) (*anim.Scene, []anim.Problem, error) {
	r := &sceneReader{doc: &f.doc, file: f, data: newAccessorReader(f), fps: opts.FPS, model: &anim.Model{}}
	if opts.Scale == 0 {
		if x := extrasOf[assetExtras](r, f.doc.Asset.Extras, "the asset"); x != nil && x.Scale > 0 {
			opts.Scale = x.Scale
		}
	}
	if r.unit = 1 / cmp.Or(opts.Scale, 1); !(r.unit > 0) || !isFinite(r.unit) {
		return nil, nil, fmt.Errorf("the scale must be above 0, not %v", opts.Scale)
	}
	if !(opts.FPS >= 0) || math.IsInf(opts.FPS, 0) {
		return nil, nil, fmt.Errorf("the frame rate must be above 0, not %v", opts.FPS)
	}
	for _, step := range []func() error{r.readNodes, r.readAnimations, r.readSkeleton, r.readMeshes, r.readClips} {
		if err := step(); err != nil {
			return nil, nil, err
		}
	}
	if more := len(r.problems) - mostProblems; more > 1 {
		r.problems = r.problems[:mostProblems]
		r.problems.Warnf("%d more warnings are not shown", more)
	}
	return &anim.Scene{Models: []*anim.Model{r.model}, Clips: r.clips}, r.problems, nil
}

// sceneReader holds what one call of [File.Scene] has worked out so far.
type sceneReader struct {
	doc      *document
	file     *File
	data     *accessorReader
	fps      float64
	unit     float64 // multiplies lengths
	problems problem.List

	// tree has a joint for each node, and info the rest of what is known of it.
	tree       anim.Skeleton
	order      []int
	info       []nodeInfo
	animations []timeline
	rig        *nodeRig
	// skinJoints gives for each skin the model's joint for each of its own.
	skinJoints [][]int
	instances  []meshInstance

	model *anim.Model
	clips []*anim.Clip
}

// extrasOf reads our extras, and warns of those that are damaged.
func extrasOf[T ourExtras](r *sceneReader, raw []byte, owner string) *T {
	if len(raw) == 0 {
		return nil
	}
	x, err := readExtras[T](raw)
	if err != nil {
		r.problems.Warnf("the extras of %s are ignored: %v", owner, err)
		return nil
	}
	return x
}
