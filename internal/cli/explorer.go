package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"
)

// What Windows needs. It builds everywhere, so that it is tested everywhere.

func init() { cobra.MousetrapHelpText = "" } // fromExplorer does more

func startedByExplorer() bool { return mousetrap.StartedByExplorer() }

const doubleClickHelp = `animkit converts and plays game animations.

To look at files: drag them, or a folder, an archive or a ROM, onto animkit.exe.
They open in your browser.

To convert them: open the folder in Explorer, type cmd in its address bar, and
enter a command such as

    animkit convert link.bdl walk.bck -o link.glb
    animkit --help
`

// fromExplorer serves a double click, and files dropped on the program. The
// window closes with the program, so it waits until the text has been read.
func (a *app) fromExplorer(ctx context.Context, args []string, keyboard io.Reader) int {
	status := statusDone
	if len(args) == 0 {
		fmt.Fprint(a.out, doubleClickHelp)
	} else {
		// A shortcut may give a whole command; dropped files are paths.
		if _, err := os.Stat(args[0]); err == nil {
			args = append([]string{"view"}, args...)
		}
		if status = a.run(ctx, args); ctx.Err() != nil {
			return status
		}
	}
	fmt.Fprint(a.out, "\nPress Enter to close this window.")
	bufio.NewScanner(keyboard).Scan()
	return status
}

// expand replaces * and ? as a Unix shell would, which Windows leaves to the
// program. Letter case does not count, and brackets are plain letters. An
// argument that names a file, or matches none, stays as it is.
func expand(args []string) []string {
	var all []string
	for _, arg := range args {
		var matches []string
		if _, err := os.Stat(arg); err != nil && strings.ContainsAny(arg, "*?") {
			matches = glob(arg)
		}
		if len(matches) == 0 {
			matches = []string{arg}
		}
		all = append(all, matches...)
	}
	return all
}

func glob(pattern string) []string {
	folder, name := filepath.Split(pattern)
	folders := []string{folder}
	if parent := filepath.Clean(folder); strings.ContainsAny(parent[len(filepath.VolumeName(parent)):], "*?") {
		folders = glob(parent)
	}
	name = strings.NewReplacer("[", `\[`, `\`, `\\`).Replace(strings.ToLower(name))
	var matches []string
	for _, folder := range folders {
		entries, _ := os.ReadDir(filepath.Clean(folder)) // what cannot be read matches nothing
		for _, entry := range entries {
			if ok, _ := path.Match(name, strings.ToLower(entry.Name())); ok {
				matches = append(matches, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return matches
}
