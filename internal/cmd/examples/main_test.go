package main

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func TestExamplesAreCurrent(t *testing.T) {
	if runtime.GOARCH != "amd64" || os.Getenv("ANIMKIT_REQUIRE") == "" {
		t.Skip("for CI on amd64: fitted keys differ in their last digits where multiply and add are fused")
	}
	files, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if got, err := os.ReadFile(filepath.Join("../../../examples", name)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("examples/%s is out of date (%v); run: go run ./internal/cmd/examples", name, err)
		}
	}
}
