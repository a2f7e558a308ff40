package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
)

func (a *app) diffCommand() *cobra.Command {
	var (
		left      animkit.Selection
		tolerance float64
	)
	cmd := &cobra.Command{
		Use:   "diff A B",
		Short: "Say how two clips or event files differ in meaning",
		Long: `Say how two clips or event files differ in length, loop mode, motion and events.
They may be of any formats. The exit status is 1 if they differ.`,
		Example: `  animkit diff old.bck new.bck
  animkit diff walk.bck edited.glb --model link.bdl --clip walk
  animkit diff old.baev new.yaml`,
		Args: paths(2, 2),
		RunE: a.action(func(_ context.Context, lib *animkit.Library, args []string) error {
			right := left
			left.Inputs, right.Inputs = args[:1], args[1:]
			differences, err := lib.Diff(left, right, tolerance)
			if err != nil {
				return err
			}
			for _, d := range differences {
				line(a.out, "%s: %s", d.Clip, d.Message)
			}
			if len(differences) > 0 {
				return errReported
			}
			line(a.out, "no difference")
			return nil
		}),
	}
	selectionFlags(cmd, &left)
	cmd.Flags().Var(into(&tolerance, share), "tolerance", "the `share` of the model's size that counts as the same (default 0.001% within a format, 0.2% across)")
	a.readingFlags(cmd)
	return cmd
}
