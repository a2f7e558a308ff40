package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/format/gltf"
)

func (a *app) convertCommand() *cobra.Command {
	var job animkit.Job
	cmd := &cobra.Command{
		Use:   "convert IN... -o OUT",
		Short: "Convert to glTF, to text, or back into a game's format",
		Long: `Convert models, clips and events. The output's format comes from its name, or
from --to. An output that ends in a slash is a folder: it gets one GLB for each
model with all its clips, or with --to one file for each input or clip.`,
		Example: `  animkit convert link.bdl walk.bck run.bck -o link.glb   a model with its clips
  animkit convert walk.bck -o walk.glb                    the model is found beside it
  animkit convert game.nds -o out/                        every character of a game
  animkit convert walk.bck -o walk.yaml                   text to edit ...
  animkit convert walk.yaml -o walk.bck                   ... and back
  animkit convert edited.glb --model link.bdl --clip walk --base old.bck -o walk.bck
  animkit convert walk.bck --model link.bdl -o walk.nsbca
  animkit convert walk.yaml -o Link.arc/bcks/walk.bck --in-place`,
		Args: paths(1, 0),
		RunE: a.action(func(ctx context.Context, lib *animkit.Library, args []string) error {
			return a.convert(ctx, lib, job, args)
		}),
	}
	a.jobFlags(cmd, &job)
	return cmd
}

func (a *app) editCommand() *cobra.Command {
	var job animkit.Job
	cmd := &cobra.Command{
		Use:   "edit IN -o OUT",
		Short: "Trim, speed up, reverse or rename a clip, or set its loop mode",
		Long: `Edit a clip. The changes apply in the order trim, speed, reverse, and events
move with their frames. --loop and --rename leave the keys as they are. The
others fit new keys on the clip's model, which is found beside it or given.`,
		Example: `  animkit edit walk.bck --trim 10:25 -o step.bck
  animkit edit walk.bck --speed 1.5 --in-place
  animkit edit boss.nsbca --clip wait --rename idle -o new.nsbca`,
		Args: paths(1, 1),
		RunE: a.action(func(ctx context.Context, lib *animkit.Library, args []string) error {
			if job.Edit == (animkit.Edit{}) {
				return usagef("say what to change: --trim, --speed, --reverse, --loop or --rename")
			}
			// The file's other clips stay.
			job.KeepOthers = true
			return a.convert(ctx, lib, job, args)
		}),
	}
	flags := cmd.Flags()
	flags.Var(optional(&job.Edit.Trim, span), "trim", "keep the frames `FIRST:LAST`, both included")
	flags.Var(into(&job.Edit.Speed, positive), "speed", "play this `factor` as fast")
	flags.BoolVar(&job.Edit.Reverse, "reverse", false, "play backwards")
	flags.StringVar(&job.Edit.Rename, "rename", "", "the clip's new `name`, in formats that store one")
	a.jobFlags(cmd, &job)
	return cmd
}

func (a *app) jobFlags(cmd *cobra.Command, job *animkit.Job) {
	flags, out := cmd.Flags(), &job.Output
	flags.SortFlags = false
	flags.StringVarP(&out.Path, "output", "o", "", "the `path` to write: a file, a member of an archive, or a folder/")
	targets := []animkit.Format{
		animkit.GLB, animkit.GLTF, animkit.YAML, animkit.JSON, animkit.BCK, animkit.J3DBCA, animkit.NSBCA,
		animkit.SM64DSBCA, animkit.Redguard3DC, animkit.Redguard3D, animkit.BAEV, animkit.ASBJSON, animkit.PNG,
	}
	choice(cmd, "to", "the output's `format`", names(targets...), func(text string) error {
		if out.Format = animkit.Format(strings.ToLower(text)); !slices.Contains(animkit.Formats(), out.Format) {
			return fmt.Errorf("expected one of %s", strings.Join(names(targets...), ", "))
		}
		return nil
	})
	selectionFlags(cmd, &job.Selection)
	flags.StringVar(&out.Base, "base", "", "the game `file` being replaced; its loop mode, flags, events, other clips and compression carry over")
	flags.BoolVar(&out.InPlace, "in-place", false, "let the output be an input or an archive's member; the original is kept as .bak")
	loopFlag(cmd, &job.Edit.Loop)
	flags.Var(into(&out.Tolerance, share), "tolerance", "how far a vertex may stray in new keys, as a `share` of the model's size (default 0.1%)")
	choice(cmd, "compress", "the output's `compression`", names(compress.Methods()...), optional(&out.Compression, compress.ParseMethod))
	flags.Var(into(&a.opts.Scale, positive), "scale", "glTF: the `length` of one of the game's units (default 1)")
	choice(cmd, "interpolation", "glTF: the `mode` between frames", []string{"step", "linear"}, into(&out.Interpolation, interpolation))
	a.textureFlags(cmd)
	a.readingFlags(cmd)
	flags.BoolVar(&out.QuarterRate, "quarter-rate", false, "SM64DS: allow a key on every fourth frame, which the game's own files never use")
	flags.BoolVar(&out.Repair, "repair", false, "BAEV: mend what would break in the game")
	choice(cmd, "baev-version", "BAEV: the `version` to write", names(baev.Version1, baev.Version2), into(&out.BAEVVersion, baev.ParseVersion))
}

func interpolation(text string) (gltf.Interpolation, error) {
	switch strings.ToLower(text) {
	case "step":
		return gltf.Step, nil
	case "linear":
		return gltf.Linear, nil
	}
	return 0, errors.New("expected step or linear")
}

func (a *app) convert(ctx context.Context, lib *animkit.Library, job animkit.Job, args []string) error {
	job.Inputs = expand(args)
	if job.Output.InPlace && job.Output.Path == "" && len(job.Inputs) == 1 {
		job.Output.Path = job.Inputs[0]
	}
	var bar *progressbar.ProgressBar
	batch := false
	job.Progress = func(done, total int) {
		if batch = true; bar == nil && a.err == os.Stderr && term.IsTerminal(int(os.Stderr.Fd())) {
			bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(a.err), progressbar.OptionShowCount(),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		}
		if bar != nil {
			_ = bar.Set(done) // a bar that cannot be drawn does not stop the work
		}
	}
	result, err := lib.Convert(ctx, job)
	a.warn(result.Problems)
	for _, w := range result.Written {
		if !batch || len(w.Fits) > 0 {
			a.printWritten(w)
		}
	}
	if !batch {
		return err
	}
	failed := 0
	if err != nil {
		a.report(err)
		failed = len(slices.DeleteFunc(split(err), func(err error) bool { return errors.Is(err, context.Canceled) }))
		err = errReported
	}
	line(a.out, "%s: %s written, %d passed over, %d failed", job.Output.Path, count(len(result.Written), "file"), result.PassedOver, failed)
	return err
}

func (a *app) printWritten(w animkit.Written) {
	line(a.out, "%s: %s, %s, %s", w.Path, w.Format, count(w.Clips, "clip"), count(w.Size, "byte"))
	for _, f := range w.Fits {
		where := fmt.Sprintf("frame %d", f.Frame)
		if f.JointName != "" {
			where += ", joint " + f.JointName
		} else if f.Joint >= 0 {
			where += fmt.Sprintf(", joint %d", f.Joint)
		}
		line(a.out, "  %s: largest error %.2g (%.2g%% of the model's size) at %s", f.Clip, f.Distance, 100*f.Share, where)
	}
}
