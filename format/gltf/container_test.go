package gltf

import (
	"errors"
	"testing"

	"github.com/animkit/animkit/anim"
)

const (
	someBinaryChunk  = "\x04\x00\x00\x00BIN\x00data"
	someForeignChunk = "\x04\x00\x00\x00ELSEmore"
)

func glbOf(text, tail string) []byte { return append(startGLB(len(tail), []byte(text)), tail...) }

func TestContainerFindsItsChunks(t *testing.T) {
	c, err := openContainer(append(glbOf("{}", someForeignChunk+someBinaryChunk), "after the end"...))
	if err != nil || string(c.json) != "{}  " || string(c.binary) != "data" || string(c.tail) != someForeignChunk+someBinaryChunk {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestContainerRefusesDamage(t *testing.T) {
	whole := glbOf("{}", someBinaryChunk)
	var damaged [][]byte
	for size := len(glbMagic); size < len(whole); size++ {
		damaged = append(damaged, whole[:size])
	}
	for _, at := range []int{4, 8, 12, 16, 24} {
		file := glbOf("{}", someBinaryChunk)
		file[at] = 0xF0
		damaged = append(damaged, file)
	}
	for _, file := range damaged {
		if _, err := openContainer(file); !errors.As(err, new(*anim.DataError)) {
			t.Errorf("%q gives %v", file, err)
		}
	}
}
