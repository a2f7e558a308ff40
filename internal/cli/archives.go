package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
)

type memberJSON struct {
	Path string `json:"path"`
	Size int64  `json:"size"`
}

func (a *app) lsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "ls ARCHIVE",
		Short: "List the files in an archive, a ROM or a disc image",
		Example: `  animkit ls Link.arc
  animkit ls game.nds/data/enemy.narc --json`,
		Args: paths(1, 1),
		RunE: a.action(func(_ context.Context, lib *animkit.Library, args []string) error {
			members, err := lib.Members(args[0])
			if err != nil {
				return err
			}
			items, rows := make([]memberJSON, len(members)), make([][]string, len(members))
			for i, m := range members {
				items[i], rows[i] = memberJSON(m), []string{fmt.Sprintf("%10d", m.Size), m.Path}
			}
			if asJSON {
				return printJSON(a.out, items)
			}
			return table(a.out, rows)
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (a *app) extractCommand() *cobra.Command {
	var (
		folder string
		unpack bool
	)
	cmd := &cobra.Command{
		Use:   "extract ARCHIVE -o DIR",
		Short: "Write the files of an archive, a ROM or a disc image into a folder",
		Example: `  animkit extract Link.arc -o link
  animkit extract game.nds -o game --unpack`,
		Args: paths(1, 1),
		RunE: a.action(func(ctx context.Context, lib *animkit.Library, args []string) error {
			if folder == "" {
				return usagef("no folder is given; name one with -o")
			}
			problems, err := lib.Extract(ctx, args[0], folder, unpack)
			a.warn(problems)
			return err
		}),
	}
	cmd.Flags().StringVarP(&folder, "output", "o", "", "the `folder` to write into")
	cmd.Flags().BoolVar(&unpack, "unpack", false, "also open the archives within")
	return cmd
}

func (a *app) replaceCommand() *cobra.Command {
	var (
		output  string
		inPlace bool
	)
	cmd := &cobra.Command{
		Use:   "replace ARCHIVE/MEMBER FILE (-o NEW | --in-place)",
		Short: "Put a file back into an archive or a ROM",
		Long: `Put a file in the place of a member, through any layers of archives. The new
member gets the old one's compression, and everything else stays as it was.`,
		Example: `  animkit replace Link.arc/bcks/walk.bck walk.bck --in-place
  animkit replace game.nds/data/enemy.narc/3 wait.nsbca -o mod.nds`,
		Args: paths(2, 2),
		RunE: a.action(func(ctx context.Context, lib *animkit.Library, args []string) error {
			if inPlace == (output != "") {
				return usagef("give either -o for a new archive, or --in-place to change this one")
			}
			problems, err := lib.Replace(ctx, args[0], args[1], output)
			a.warn(problems)
			return err
		}),
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write the changed archive to")
	cmd.Flags().BoolVar(&inPlace, "in-place", false, "change the archive itself; the first original is kept as .bak")
	return cmd
}
