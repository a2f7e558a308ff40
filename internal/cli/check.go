package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
)

func (a *app) checkCommand() *cobra.Command {
	var model string
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Say what is damaged, or would break in the game",
		Long: `Say what is damaged, or would break in the game. The exit status is 1 if there
is an error, and 0 if there are only warnings.`,
		Example: `  animkit check mod/
  animkit check walk.bck --model link.bdl`,
		Args: paths(1, 0),
		RunE: a.action(func(ctx context.Context, lib *animkit.Library, args []string) error {
			verdicts, err := lib.Check(ctx, model, expand(args)...)
			if err != nil {
				return err
			}
			failed := 0
			for _, v := range verdicts {
				a.report(v.Err)
				for _, p := range v.Problems {
					level := "warning"
					if p.Severe {
						level = "animkit"
					}
					line(a.err, "%s: %s: %s", level, v.Path, p.Message)
				}
				if v.Failed() {
					failed++
				}
			}
			if line(a.out, "%s checked, %d with errors", count(len(verdicts), "file"), failed); failed > 0 {
				return errReported
			}
			return nil
		}),
	}
	cmd.Flags().StringVar(&model, "model", "", "`file` with the model that the clips must fit")
	return cmd
}
