package cli

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/pflag"
)

// terminal ends a command that serves, as Ctrl-C would, once it has printed its address.
type terminal struct {
	sync.Mutex
	text      bytes.Buffer
	interrupt context.CancelFunc
}

func (t *terminal) Write(data []byte) (int, error) {
	t.Lock()
	defer t.Unlock()
	if bytes.HasPrefix(data, []byte("http://")) {
		t.interrupt()
	}
	return t.text.Write(data)
}

func newApp(t *testing.T) (context.Context, *app, *terminal) {
	ctx, cancel := context.WithCancel(t.Context())
	screen := &terminal{interrupt: cancel}
	return ctx, &app{out: screen, err: screen}, screen
}

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(filepath.Join("../..", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTheREADMEsCommands(t *testing.T) {
	commands := regexp.MustCompile(`(?m)^    (?:animkit|go run \./cmd/animkit) (.*?)(?: +#.*)?$`).FindAllStringSubmatch(read(t, "README.md"), -1)
	work := t.TempDir()
	if err := os.CopyFS(filepath.Join(work, "examples"), os.DirFS("../../examples")); err != nil || len(commands) < 5 {
		t.Fatalf("%d commands, %v", len(commands), err)
	}
	t.Chdir(work)
	for _, command := range commands {
		args := strings.Fields(command[1])
		if args[0] == "view" {
			args = append(args, "--no-open")
		}
		if ctx, a, screen := newApp(t); a.run(ctx, args) != statusDone {
			t.Errorf("%s:\n%s", command[0], &screen.text)
		}
	}
}

func TestEveryFlagIsInTheManual(t *testing.T) {
	manual := read(t, "docs/cli.md") + read(t, "docs/viewer.md")
	for _, cmd := range (&app{}).rootCommand().Commands() {
		if cmd.Example == "" {
			t.Errorf("the help of %s has no example", cmd.Name())
		}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if f.Shorthand == "" && !strings.Contains(manual, "--"+f.Name) {
				t.Errorf("the docs lack %s --%s", cmd.Name(), f.Name)
			}
		})
	}
}

func TestFromExplorer(t *testing.T) {
	ctx, a, screen := newApp(t)
	keyboard := strings.NewReader("\n")
	if a.fromExplorer(ctx, nil, keyboard); !strings.Contains(screen.text.String(), "drag them") || keyboard.Len() != 0 {
		t.Errorf("a double click does not explain and wait: %s", &screen.text)
	}
	ctx, a, screen = newApp(t)
	if a.fromExplorer(ctx, []string{"../../examples/j3d", "--no-open"}, keyboard); !strings.HasPrefix(screen.text.String(), "http://") {
		t.Errorf("a dropped folder is not viewed: %s", &screen.text)
	}
}
