package cli

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/build/archivebuild"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"animkit": func() { os.Exit(Main()) }})
}

// TestScripts runs the transcripts in testdata, each in a folder with a copy of examples/.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return os.CopyFS(env.WorkDir, os.DirFS("../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status, "change": change, "cut": cut, "pack": pack,
		},
	})
}

// status N ARG... runs animkit, which must end with that exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec("animkit", args[1:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("%s, want %s", got, args[0])
	}
}

// change FILE OLD NEW replaces the first occurrence, as a person with an editor would.
func change(ts *testscript.TestScript, _ bool, args []string) {
	text, with := ts.ReadFile(args[0]), args[2]
	if unquoted, err := strconv.Unquote("\"" + with + "\""); err == nil {
		with = unquoted
	}
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not contain %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], with, 1)), 0o666))
}

// cut FILE NEW writes the first half of a file.
func cut(ts *testscript.TestScript, _ bool, args []string) {
	data := ts.ReadFile(args[0])
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(data[:len(data)/2]), 0o666))
}

// pack ARCHIVE MEMBER=FILE... makes the kind of archive that the name suggests.
func pack(ts *testscript.TestScript, _ bool, args []string) {
	var files []archivebuild.File
	for _, arg := range args[1:] {
		member, source, _ := strings.Cut(arg, "=")
		files = append(files, archivebuild.File{Path: member, Data: []byte(ts.ReadFile(source))})
	}
	var data []byte
	switch filepath.Ext(args[0]) {
	case ".arc":
		data = archivebuild.Compressed(archivebuild.RARC(files...), compress.Yaz0)
	case ".narc":
		data = archivebuild.NARC(files...)
	case ".nds":
		data = archivebuild.ROM(files...)
	case ".iso":
		data = archivebuild.Disc(files...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}
