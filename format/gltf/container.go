package gltf

import (
	"bytes"

	"github.com/animkit/animkit/internal/bin"
)

const (
	glbMagic      = "glTF"
	glbHeaderSize = 12
	chunkHeadSize = 8
	chunkJSON     = "JSON"
	chunkBinary   = "BIN\x00"
)

// container is a file taken apart. Its slices are the file's own bytes.
type container struct {
	glb    bool
	json   []byte // of a .gltf: the whole file
	binary []byte // nil if there is no such chunk
	tail   []byte // everything after the JSON chunk, headers included
}

func isGLB(data []byte) bool { return bytes.HasPrefix(data, []byte(glbMagic)) }

// openContainer finds the chunks of a GLB, and takes anything else for JSON.
func openContainer(data []byte) (container, error) {
	if !isGLB(data) {
		return container{json: data}, nil
	}
	file := bin.LittleEndian(data)
	if version := file.U32(4); version != 2 {
		file.Failf(4, "this is a GLB of version %d; export it again as glTF 2.0", version)
	}
	glb := file.Sub(0, file.U32(8), "the GLB")
	if !glb.Is(glbHeaderSize+4, chunkJSON) {
		glb.Failf(glbHeaderSize, "the GLB does not start with a JSON chunk: the file is cut off or damaged")
	}
	text := glb.Sub(glbHeaderSize+chunkHeadSize, glb.U32(glbHeaderSize), "the JSON chunk")
	c := container{glb: true, json: text.Data()}
	end := text.Base() + text.Len()
	for at := end; file.Err() == nil && c.binary == nil && glb.Has(at, chunkHeadSize); {
		chunk := glb.Sub(at+chunkHeadSize, glb.U32(at), "a chunk")
		if glb.Is(at+4, chunkBinary) {
			c.binary = chunk.Data()
		}
		at += chunkHeadSize + chunk.Len()
	}
	if err := file.Err(); err != nil {
		return container{}, err
	}
	c.tail = glb.Data()[end:]
	return c, nil
}

// startGLB returns a GLB up to the end of its JSON chunk, which is given in
// pieces, with room for the tailSize bytes that the caller must append.
func startGLB(tailSize int, text ...[]byte) []byte {
	length := 0
	for _, piece := range text {
		length += len(piece)
	}
	length = bin.RoundUp(length, 4)
	size := glbHeaderSize + chunkHeadSize + length + tailSize
	w := bin.Writer{Data: make([]byte, 0, size)}
	w.String(glbMagic)
	w.U32(2, size, length)
	w.String(chunkJSON)
	for _, piece := range text {
		w.Bytes(piece)
	}
	w.Align(4, " ")
	return w.Data
}
