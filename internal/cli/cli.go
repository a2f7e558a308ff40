// Package cli is animkit's command line. It reads flags and prints; the work
// is done by package animkit.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
)

// version is stamped in by the release build.
var version string

// Exit statuses.
const (
	statusDone = iota
	statusFailed
	statusUsage
)

// errReported ends a command with status 1 when all has been said.
var errReported = errors.New("reported")

// app is what the commands share.
type app struct {
	out, err io.Writer
	opts     animkit.Options
	// ran is set once the command line has been understood.
	ran bool
}

// Main runs the program and returns its exit status.
func Main() int {
	tuneHeap()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once

	a := &app{out: os.Stdout, err: os.Stderr}
	if startedByExplorer() {
		return a.fromExplorer(ctx, os.Args[1:], os.Stdin)
	}
	return a.run(ctx, os.Args[1:])
}

func (a *app) run(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	var usage *animkit.UsageError
	switch {
	case err == nil:
		return statusDone
	case !a.ran || errors.As(err, &usage):
		a.report(err)
		fmt.Fprintf(a.err, "See \"%s --help\".\n", cmd.CommandPath())
		return statusUsage
	}
	a.report(err)
	return statusFailed
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "animkit",
		Short: "Read, play, convert and write game animations",
		Long: `animkit reads, plays, converts and writes game animations:
J3D BCK and BCA (GameCube, Wii), NSBCA (DS), Super Mario 64 DS BCA,
Redguard 3DC and Switch BAEV events.

Files are known by their content, and compression comes off by itself. A path
may lead through archives and ROMs, as in Link.arc/bcks/walk.bck.`,
		Example: `  animkit convert link.bdl bcks -o link.glb     a model with all its clips, for Blender
  animkit convert game.nds -o out/              every character of a game
  animkit view Link.arc                         look at it in the browser
  animkit convert edited.glb --model link.bdl --clip walk -o walk.bck`,
		Version:       versionText(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.out)
	root.SetErr(a.err)
	root.PersistentFlags().StringVar(&a.opts.Dictionary, "dictionary", "", "`file` with zstd dictionaries (ZsDic.pack.zs), if it is not found above the input")
	root.AddCommand(
		a.convertCommand(), a.viewCommand(), a.infoCommand(), a.checkCommand(), a.editCommand(), a.diffCommand(),
		a.eventsCommand(), a.sampleCommand(), a.lsCommand(), a.extractCommand(), a.replaceCommand(),
	)
	return root
}

func init() { cobra.EnableCommandSorting = false }

func versionText() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return version
}

// action adapts a command's work to cobra: it provides the library.
func (a *app) action(work func(ctx context.Context, lib *animkit.Library, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		a.ran = true
		lib := animkit.NewLibrary(a.opts)
		defer lib.Close()
		return work(cmd.Context(), lib, args)
	}
}

// paths checks the number of a command's arguments. Most is 0 for any number.
func paths(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most > 0 && len(args) > most {
			return fmt.Errorf("expected: animkit %s", cmd.Use)
		}
		return nil
	}
}

func usagef(format string, args ...any) error {
	return &animkit.UsageError{Reason: fmt.Sprintf(format, args...)}
}
