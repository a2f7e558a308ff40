package gx

import (
	"iter"

	"github.com/animkit/animkit/internal/bin"
)

// Command says how the vertices that follow it in a display list are joined.
type Command uint8

// The drawing commands. Those from Lines to Points draw no triangles.
const (
	Quads     Command = 0x80
	Triangles Command = 0x90
	Strip     Command = 0x98
	Fan       Command = 0xA0
	Lines     Command = 0xA8
	Points    Command = 0xB8
)

// Commands yields each command of a display list with its vertices, which have
// stride bytes each. It stops at the file's first fault.
func Commands(list bin.Reader, stride int) iter.Seq2[Command, bin.Reader] {
	return func(yield func(Command, bin.Reader) bool) {
		for at := 0; at < list.Len(); {
			code := list.Data()[at]
			if code == 0 {
				at++
				continue
			}
			// The low bits select one of eight vertex formats, and J3D has one.
			command := Command(code &^ 7)
			if command != Quads && (command < Triangles || command > Points) {
				list.Failf(at, "a display list has the unknown command %#02x: the file is damaged", code)
			}
			vertices := list.Sub(at+3, stride*list.U16(at+1), "a run of vertices")
			if list.Err() != nil || !yield(command, vertices) {
				return
			}
			at += 3 + vertices.Len()
		}
	}
}

// AppendTriangles appends three of the corners for each triangle that the
// command makes of them. They run clockwise, seen from the front.
func (c Command) AppendTriangles(out, corners []uint32) []uint32 {
	switch c {
	case Triangles:
		out = append(out, corners[:len(corners)/3*3]...)
	case Quads:
		for ; len(corners) >= 4; corners = corners[4:] {
			out = append(out, corners[0], corners[1], corners[2], corners[0], corners[2], corners[3])
		}
	case Strip:
		for k := 2; k < len(corners); k++ {
			out = append(out, corners[k-2+k%2], corners[k-1-k%2], corners[k])
		}
	case Fan:
		for k := 2; k < len(corners); k++ {
			out = append(out, corners[0], corners[k-1], corners[k])
		}
	}
	return out
}
