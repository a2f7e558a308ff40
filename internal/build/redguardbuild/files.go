// Package redguardbuild generates the Redguard files that animkit only reads,
// and the example character as an actor, for tests and examples/.
package redguardbuild

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/bin"
)

// COL returns a palette's file.
func COL(p *redguard.Palette) []byte {
	var w bin.Writer
	w.U32(776, 0xB123)
	for _, color := range p.Colors {
		w.Bytes(color[:])
	}
	return w.Data
}

func section(tag string, data []byte) []byte {
	w := bin.Writer{Big: true}
	w.String(tag)
	w.U32(len(data))
	return append(w.Data, data...)
}

func padded(name string, size int) []byte {
	return append([]byte(name), make([]byte, size-len(name))...)
}

// TEXBSI returns a texture bank of the Glide edition. Each image has a sprite
// scale of 2, which a model must not heed.
func TEXBSI(bank int, images ...redguard.Image) []byte {
	var w bin.Writer
	for _, im := range images {
		var head, data bin.Writer
		start, colors, coding := section("BSIF", nil), []byte(nil), 0
		if im.Palette != nil {
			for _, color := range im.Palette.Colors {
				colors = append(colors, color[0]/4, color[1]/4, color[2]/4)
			}
			start, colors = section("IFHD", padded("\x01", 44)), section("CMAP", colors)
		}
		if rows := len(im.Frames) * im.Height; len(im.Frames) > 1 {
			coding = 4
			for row := range rows {
				data.U32(4*rows + row*im.Width)
			}
		}
		data.Bytes(slices.Concat(im.Frames...))
		head.U16(0, 0, im.Width, im.Height, min(len(colors), 1), 0, 0, len(im.Frames), im.Milliseconds, 0, 0, 512, coding)
		body := slices.Concat(start, section("BHDR", head.Data), colors, section("DATA", data.Data), section("END ", nil))
		w.Bytes(padded(fmt.Sprintf("%c%02d%03d", 'A'+bank/100, bank%100, im.Number), 9))
		w.U32(len(body))
		w.Bytes(body)
	}
	w.Zeros(9)
	return w.Data
}

// TEXTURE returns a texture bank of the software edition. The numbers that no
// image has are solid colours, and images wider than 8 have rows of 256 bytes.
func TEXTURE(images ...redguard.Image) []byte {
	count := 0
	for _, im := range images {
		count = max(count, im.Number+1)
	}
	var w bin.Writer
	w.U16(count)
	w.Bytes(padded("Generated", 24))
	for number := range count {
		w.U8(0, number)
		w.Zeros(18)
	}
	for _, im := range images {
		w.SetU32(26+20*im.Number+2, w.Len())
		flags, distance := 0, im.Width
		if im.Transparent {
			flags = 0x100
		}
		if im.Width > 8 {
			flags, distance = flags|0x800, 256
		}
		w.U16(0, 0, im.Width, im.Height, flags, 0, 0, 28, 0, 0, len(im.Frames), 0, 0, 0)
		if len(im.Frames) > 1 {
			w.Bytes(runs(im))
			continue
		}
		for row := range slices.Chunk(im.Frames[0], im.Width) {
			w.Bytes(padded(string(row), distance))
		}
	}
	return w.Data
}

func runs(im redguard.Image) []byte {
	var w bin.Writer
	w.Zeros(4 * len(im.Frames))
	for i, frame := range im.Frames {
		w.SetU32(4*i, w.Len())
		w.U16(im.Width, im.Height)
		for row := range slices.Chunk(frame, im.Width) {
			for len(row) > 0 {
				rest := bytes.TrimLeft(row, "\x00")
				literal, _, _ := bytes.Cut(rest, []byte{0})
				w.U8(len(row)-len(rest), len(literal))
				w.Bytes(literal)
				row = rest[len(literal):]
			}
		}
	}
	return w.Data
}

// RGM returns a level that has actors and nothing else. The game cannot play it.
func RGM(actors ...redguard.Actor) []byte {
	var heads, files, groups bin.Writer
	heads.U32(len(actors), 0)
	for _, actor := range actors {
		head := bin.Writer{Data: make([]byte, 165)}
		copy(head.Data[4:12], actor.Name)
		start, frames, highest := files.Len(), 0, -1
		for _, file := range actor.Files {
			files.U32(file.Faces)
			files.U8(file.Frames, 'c')
			files.String(`3dart\` + strings.ToLower(file.Name) + ".3d\x00")
			frames += file.Frames
		}
		head.SetU32(0x31, groups.Len())
		for _, group := range actor.Groups {
			groups.U16(8+3*len(group.Commands), group.Number, group.Hold, group.Type, len(group.Commands))
			for _, command := range group.Commands {
				bits := command.Operand<<4 | int(command.Op)
				groups.U8(bits, bits>>8, bits>>16)
			}
			highest = max(highest, group.Number)
		}
		groups.U16(0)
		head.SetU32(0x21, len(actor.Files))
		head.SetU32(0x25, files.Len()-start)
		head.SetU32(0x29, start)
		head.SetU32(0x2D, highest)
		head.SetU32(0x85, frames)
		head.SetU16(0x9B, actor.Skin)
		heads.Bytes(head.Data)
	}
	return slices.Concat(section("RAHD", heads.Data), section("RAAN", files.Data), section("RAGR", groups.Data), []byte("END "))
}
