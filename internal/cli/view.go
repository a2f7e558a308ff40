package cli

import (
	"context"
	"io"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/internal/viewer"
)

func (a *app) viewCommand() *cobra.Command {
	var (
		port   uint16
		noOpen bool
	)
	cmd := &cobra.Command{
		Use:   "view PATH...",
		Short: "Play models, clips and events in the browser",
		Long: `Play what the paths hold in the browser, and show each change on disk at once.
The page is served to this computer only, until Ctrl-C.`,
		Example: `  animkit view Link.arc LkAnm.arc
  animkit view walk.yaml link.bdl
  animkit view game.nds --no-open --port 8080`,
		Args: paths(1, 0),
		RunE: a.action(func(ctx context.Context, _ *animkit.Library, args []string) error {
			server, err := viewer.Start(expand(args), a.opts, int(port))
			if err != nil {
				return err
			}
			defer server.Close()
			line(a.out, "%s", server.URL())
			line(a.err, "Press Ctrl-C to stop.")
			if !noOpen {
				browser.Stdout, browser.Stderr = io.Discard, io.Discard
				// Some launchers return only when the browser closes.
				go func() {
					if browser.OpenURL(server.URL()) != nil {
						line(a.err, "warning: no browser could be started; open the address above in one")
					}
				}()
			}
			<-ctx.Done()
			return nil
		}),
	}
	cmd.Flags().Uint16Var(&port, "port", 0, "the `port` to listen on (default: a free one)")
	cmd.Flags().BoolVar(&noOpen, "no-open", false, "only print the address")
	a.textureFlags(cmd)
	a.readingFlags(cmd)
	return cmd
}
