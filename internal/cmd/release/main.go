// Command release builds the archives of a release, with their checksums. Run
// it in the project's root:
//
//	go run ./internal/cmd/release -version v1.0.0
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"testing/fstest"
	"time"
)

func main() {
	version := flag.String("version", "", "the version to stamp in, such as v1.0.0")
	folder := flag.String("o", "dist", "the folder to write to")
	flag.Parse()
	log.SetFlags(0)
	if err := release(*version, *folder); err != nil {
		log.Fatal(err)
	}
}

func release(version, folder string) error {
	if version == "" {
		return errors.New("give the version, as in -version v1.0.0")
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, system := range []string{"windows", "darwin", "linux"} {
		for _, arch := range []string{"amd64", "arm64"} {
			name, data, err := build(version, system, arch)
			if err == nil {
				err = os.WriteFile(filepath.Join(folder, name), data, 0o644)
			}
			if err != nil {
				return fmt.Errorf("%s on %s: %w", system, arch, err)
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), name)
		}
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// build returns the name and the bytes of one archive.
func build(version, system, arch string) (string, []byte, error) {
	program, err := compile(version, system, arch)
	if err != nil {
		return "", nil, err
	}
	top, binary, suffix, pack := fmt.Sprintf("animkit_%s_%s_%s", version, system, arch), "animkit", ".tar.gz", packTar
	if system == "windows" {
		binary, suffix, pack = "animkit.exe", ".zip", packZip
	}
	// A fixed time makes the same source give the same archive.
	files, when := fstest.MapFS{}, time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	files[path.Join(top, binary)] = &fstest.MapFile{Data: program, Mode: 0o755, ModTime: when}
	for _, root := range []string{"README.md", "LICENSE", "docs", "examples"} {
		err = errors.Join(err, fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			file := &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: when}
			if files[path.Join(top, name)] = file; !entry.IsDir() {
				file.Mode = 0o644
				file.Data, err = os.ReadFile(name)
			}
			return err
		}))
	}
	files[top] = &fstest.MapFile{Mode: fs.ModeDir | 0o755, ModTime: when}
	var archive bytes.Buffer
	err = errors.Join(err, pack(&archive, files))
	return top + suffix, archive.Bytes(), err
}

func compile(version, system, arch string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "animkit-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	program := filepath.Join(scratch, "program")
	cmd := exec.Command("go", "build", "-trimpath", "-o", program,
		"-ldflags", "-s -w -X github.com/animkit/animkit/internal/cli.version="+version, "./cmd/animkit")
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err := cmd.Run(); err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
}
