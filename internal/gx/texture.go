// Package gx decodes what the GameCube's and the Wii's graphics processor
// reads: textures, vertex arrays and display lists.
package gx

import (
	"encoding/binary"
	"image"
)

// Format is a texture's pixel format.
type Format uint8

// The pixel formats. I is grey, A is alpha and C an index into a palette.
const (
	I4     Format = 0
	I8     Format = 1
	IA4    Format = 2
	IA8    Format = 3
	RGB565 Format = 4
	RGB5A3 Format = 5
	RGBA8  Format = 6
	C4     Format = 8
	C8     Format = 9
	C14X2  Format = 10
	CMPR   Format = 14
)

// Tile returns the pixels across and down one tile, and its bytes. All are 0
// for an unknown format.
func (f Format) Tile() (width, height, size int) {
	switch f {
	case I4, C4, CMPR:
		return 8, 8, 32
	case I8, IA4, C8:
		return 8, 4, 32
	case IA8, RGB565, RGB5A3, C14X2:
		return 4, 4, 32
	case RGBA8:
		return 4, 4, 64
	}
	return 0, 0, 0
}

// Size returns the bytes of an image, whose edge tiles are stored whole.
func (f Format) Size(width, height int) int {
	w, h, size := f.Tile()
	if size == 0 {
		return 0
	}
	return (width + w - 1) / w * ((height + h - 1) / h) * size
}

// Grey reports whether the format has no colour.
func (f Format) Grey() bool { return f <= IA8 }

// Indexed reports whether the format needs a [Palette].
func (f Format) Indexed() bool { return f >= C4 && f <= C14X2 }

// Palette holds colours of 16 bits each.
type Palette struct {
	Format Format // IA8, RGB565 or RGB5A3
	Data   []byte
}

// RGBA is a colour whose alpha is not multiplied in.
type RGBA = [4]byte

func (p Palette) at(index int) RGBA {
	if 2*index+2 > len(p.Data) {
		return RGBA{}
	}
	return color16(p.Format, binary.BigEndian.Uint16(p.Data[2*index:]))
}

// Decode returns the image in data, which must hold f.Size(width, height) bytes
// of a known format. An index past the palette gives transparent black.
func (f Format) Decode(width, height int, data []byte, palette Palette) *image.NRGBA {
	out := image.NewNRGBA(image.Rect(0, 0, width, height))
	w, h, size := f.Tile()
	var pixels [64]RGBA
	for top := 0; top < height; top += h {
		for left := 0; left < width; left += w {
			f.decodeTile(&pixels, data[:size], palette)
			data = data[size:]
			for y := range min(h, height-top) {
				row := out.Pix[out.PixOffset(left, top+y):]
				for x, pixel := range pixels[y*w:][:min(w, width-left)] {
					*(*RGBA)(row[4*x:]) = pixel
				}
			}
		}
	}
	return out
}

func (f Format) decodeTile(out *[64]RGBA, tile []byte, palette Palette) {
	switch f {
	case I4:
		for i, b := range tile {
			out[2*i], out[2*i+1] = grey(b>>4*17, b>>4*17), grey(b&15*17, b&15*17)
		}
	case I8:
		for i, b := range tile {
			out[i] = grey(b, b)
		}
	case IA4:
		for i, b := range tile {
			out[i] = grey(b&15*17, b>>4*17)
		}
	case IA8, RGB565, RGB5A3:
		for i := range 16 {
			out[i] = color16(f, binary.BigEndian.Uint16(tile[2*i:]))
		}
	case RGBA8:
		for i := range 16 {
			out[i] = RGBA{tile[2*i+1], tile[32+2*i], tile[33+2*i], tile[2*i]}
		}
	case C4:
		for i, b := range tile {
			out[2*i], out[2*i+1] = palette.at(int(b>>4)), palette.at(int(b&15))
		}
	case C8:
		for i, b := range tile {
			out[i] = palette.at(int(b))
		}
	case C14X2:
		for i := range 16 {
			out[i] = palette.at(int(binary.BigEndian.Uint16(tile[2*i:]) & 0x3FFF))
		}
	case CMPR:
		for i, corner := range [...]int{0, 4, 32, 36} {
			decodeBlock(out[corner:], tile[8*i:])
		}
	}
}

// decodeBlock fills 4x4 pixels of rows that are 8 wide. Unlike DXT1 it mixes
// in eighths, and its transparent pixel is not black.
func decodeBlock(out []RGBA, block []byte) {
	first, second := binary.BigEndian.Uint16(block), binary.BigEndian.Uint16(block[2:])
	colors := [4]RGBA{color16(RGB565, first), color16(RGB565, second)}
	mix := func(eighths int, alpha byte) RGBA {
		c := RGBA{3: alpha}
		for i := range 3 {
			c[i] = byte((eighths*int(colors[0][i]) + (8-eighths)*int(colors[1][i])) >> 3)
		}
		return c
	}
	if first > second {
		colors[2], colors[3] = mix(5, 255), mix(3, 255)
	} else {
		colors[2], colors[3] = mix(4, 255), mix(4, 0)
	}
	for y, codes := range block[4:8] {
		row := out[8*y:][:4]
		row[0], row[1], row[2], row[3] = colors[codes>>6], colors[codes>>4&3], colors[codes>>2&3], colors[codes&3]
	}
}

func grey(level, alpha byte) RGBA { return RGBA{level, level, level, alpha} }

func color16(f Format, v uint16) RGBA {
	switch {
	case f == IA8:
		return grey(byte(v), byte(v>>8))
	case f == RGB565:
		return RGBA{widen(v>>11, 5), widen(v>>5, 6), widen(v, 5), 255}
	case v&0x8000 != 0:
		return RGBA{widen(v>>10, 5), widen(v>>5, 5), widen(v, 5), 255}
	}
	return RGBA{widen(v>>8, 4), widen(v>>4, 4), widen(v, 4), widen(v>>12, 3)}
}

// widen repeats the low bits of v to fill a byte.
func widen(v uint16, bits uint) byte {
	top := byte(v) << (8 - bits)
	return top | top>>bits | top>>(2*bits)
}
