package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/redguard"
)

type samplesJSON struct {
	Frames int        `json:"frames"`
	Poses  []poseJSON `json:"poses"`
}

type poseJSON struct {
	Frame    number       `json:"frame"`
	Local    [][12]number `json:"local,omitzero"`
	World    [][12]number `json:"world,omitzero"`
	Vertices [][3]int32   `json:"vertices,omitzero"`

	pose anim.Pose
}

func (a *app) sampleCommand() *cobra.Command {
	var (
		selection animkit.Selection
		frames    []float64
		asJSON    bool
	)
	cmd := &cobra.Command{
		Use:   "sample FILE --frame 0,1.5,39",
		Short: "Print a clip's pose at some frames, as the game computes it",
		Long: `Print a clip's pose at some frames, as the game computes it, with no looping.
With --json, each joint is a 3x4 matrix, row by row: local, and with a model
world too. A Redguard model gives its vertices, in the file's own integers.`,
		Example: `  animkit sample walk.bck --frame 0,1.5,39
  animkit sample boss.nsbca --clip wait --model boss.nsbmd --frame 10 --json`,
		Args: paths(1, 1),
		RunE: a.action(func(_ context.Context, lib *animkit.Library, args []string) error {
			if selection.Inputs = args; frames == nil {
				frames = []float64{0}
			}
			clip, samples, err := a.sample(lib, selection, frames)
			switch {
			case err != nil:
				return err
			case asJSON:
				return json.NewEncoder(a.out).Encode(samples)
			}
			return a.sampleTable(clip, samples.Poses)
		}),
	}
	cmd.Flags().Var(parsed(func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			frame, err := finite(item)
			if frames = append(frames, frame); err != nil {
				return err
			}
		}
		return nil
	}), "frame", "the `frames` to show, separated by commas (default 0)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	selectionFlags(cmd, &selection)
	a.readingFlags(cmd)
	return cmd
}

func (a *app) sample(lib *animkit.Library, selection animkit.Selection, frames []float64) (*anim.Clip, samplesJSON, error) {
	path := selection.Inputs[0]
	refuse := func(format string, args ...any) (*anim.Clip, samplesJSON, error) {
		return nil, samplesJSON{}, &animkit.FileError{Path: path, Err: fmt.Errorf(format, args...)}
	}
	file, err := lib.Open(path)
	if err != nil {
		return nil, samplesJSON{}, err
	}
	model, byVertices := file.Value.(*redguard.Model)
	if byVertices && len(selection.Clips) == 0 {
		selection.Clips = []string{"0"}
	}
	clips, problems, err := lib.Clips(selection)
	switch a.warn(problems); {
	case err != nil:
		return nil, samplesJSON{}, err
	case len(clips) == 0 || !byVertices && clips[0].Motion == nil:
		return refuse("is a %s file with no motion to sample", file.Content)
	case len(clips) > 1:
		return refuse("has %d clips; pick one with --clip (\"animkit info\" lists them)", len(clips))
	}
	clip := clips[0]
	samples := samplesJSON{Frames: clip.Frames}
	for _, frame := range frames {
		p := poseJSON{Frame: number(frame)}
		if !byVertices {
			err = p.joints(clip)
		} else if own, ok := ownFrame(clip.ShapeAt(frame)); ok {
			p.Vertices = model.Vertices(own)
		} else {
			err = fmt.Errorf("frame %v of clip %q is in another of the actor's files", frame, clip.Name)
		}
		if samples.Poses = append(samples.Poses, p); err != nil {
			return refuse("%w", err)
		}
	}
	return clip, samples, nil
}

// ownFrame tells which frame of a Redguard file a shape shows. The file is the
// first mesh, and its frames after the base are that mesh's morph targets.
func ownFrame(shape anim.Shape) (frame float64, ok bool) {
	if len(shape.Weights) > 0 {
		frame = float64(shape.Weights[0].Target + 1)
	}
	return frame, len(shape.Shown) == 0 || shape.Shown[0] == 0
}

func (p *poseJSON) joints(clip *anim.Clip) error {
	p.pose, p.Local = clip.NewPose(), [][12]number{}
	clip.Sample(float64(p.Frame), p.pose)
	for _, t := range p.pose {
		p.Local = append(p.Local, cells(t.Matrix()))
	}
	if clip.Model == nil {
		return nil
	}
	rig, err := anim.NewRig(&clip.Model.Skeleton)
	if err != nil {
		return err
	}
	for _, m := range rig.World(p.pose) {
		p.World = append(p.World, cells(m))
	}
	return nil
}

func cells(m anim.Matrix) (out [12]number) {
	for i, cell := range m {
		out[i] = number(cell)
	}
	return out
}

func (a *app) sampleTable(clip *anim.Clip, poses []poseJSON) error {
	triple := func(v anim.Vec3) string {
		for i := range v {
			v[i] = math.Round(v[i]*1000)/1000 + 0
		}
		return fmt.Sprintf("%v %v %v", v[0], v[1], v[2])
	}
	rows := [][]string{{"FRAME", "JOINT", "TRANSLATION", "ROTATION (DEGREES)", "SCALE"}}
	for _, p := range poses {
		for j, t := range p.pose {
			name := fmt.Sprint(j)
			if clip.Model != nil {
				name += " " + clip.Model.Skeleton.Joints[j].Name
			}
			angles := t.Rotation.Euler(anim.Vec3{}).Scale(180 / math.Pi)
			rows = append(rows, []string{fmt.Sprint(p.Frame), name, triple(t.Translation), triple(angles), triple(t.Scale)})
		}
		for v, point := range p.Vertices {
			rows[0] = []string{"FRAME", "VERTEX", "X", "Y", "Z"}
			rows = append(rows, append([]string{fmt.Sprint(p.Frame), fmt.Sprint(v)}, names(point[:]...)...))
		}
	}
	return table(a.out, rows)
}
