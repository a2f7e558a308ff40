package dsgfx

import (
	"encoding/binary"
	"image"
)

// Params is the hardware's texture parameter word.
type Params uint32

// The texel formats.
const (
	FormatNone = iota
	FormatA3I5
	Format4Colours
	Format16Colours
	Format256Colours
	FormatBlocks
	FormatA5I3
	FormatDirect
)

// The sources of texture coordinates.
const (
	SourcePlain    = iota // as sent
	SourceMatrix          // as sent, through the texture matrix
	SourceNormal          // a reflection map
	SourcePosition        // a projection
)

// Width returns the width in texels.
func (p Params) Width() int { return 8 << (p >> 20 & 7) }

// Height returns the height in texels.
func (p Params) Height() int { return 8 << (p >> 23 & 7) }

// Format returns the texel format.
func (p Params) Format() int { return int(p >> 26 & 7) }

// Source returns the source of texture coordinates.
func (p Params) Source() int { return int(p >> 30) }

// HasPalette reports whether the texels are indices.
func (p Params) HasPalette() bool { return p.Format() != FormatDirect }

var texelBits = [8]int{0, 8, 2, 4, 8, 2, 8, 16}

// Size returns the bytes of the texels. [FormatBlocks] has half as many again,
// in a second array.
func (p Params) Size() int { return p.Width() * p.Height() * texelBits[p.Format()] / 8 }

// Texture is a texture as stored.
type Texture struct {
	Name   string
	Params Params
	// Texels has Params.Size bytes, and Blocks half as many for FormatBlocks.
	Texels, Blocks []byte
	// Err says why the texels could not be had.
	Err error
}

// Palette is a run of 15-bit colours. Real ones are cut to the colours in use,
// so one past the end is black and no fault.
type Palette struct {
	Name    string
	Colours []byte
}

func (p *Palette) at(i int) uint16 {
	if p == nil {
		// With no palette at all, greys at least show the picture.
		return uint16(i&15*2) * (1 | 1<<5 | 1<<10)
	}
	if 2*i+2 > len(p.Colours) {
		return 0
	}
	return binary.LittleEndian.Uint16(p.Colours[2*i:])
}

func widen(v uint16) uint8 { return uint8(v&31<<3 | v&31>>2) }

// pixel is red, green, blue and alpha from the lowest byte up. Alpha has 5 bits on the way in.
func pixel(colour, alpha uint16) uint32 {
	return uint32(widen(colour)) | uint32(widen(colour>>5))<<8 | uint32(widen(colour>>10))<<16 | uint32(widen(alpha))<<24
}

const solid = 31

// Decode returns the picture that a texture without an Err makes with a
// palette, which may be nil.
func (t *Texture) Decode(palette *Palette) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, t.Params.Width(), t.Params.Height()))
	switch t.Params.Format() {
	case FormatNone:
	case FormatDirect:
		for i := range len(t.Texels) / 2 {
			colour := binary.LittleEndian.Uint16(t.Texels[2*i:])
			binary.LittleEndian.PutUint32(img.Pix[4*i:], pixel(colour, colour>>15*solid))
		}
	case FormatBlocks:
		t.decodeBlocks(img, palette)
	default:
		t.decodeIndices(img.Pix, palette)
	}
	return img
}

func (t *Texture) decodeIndices(out []byte, palette *Palette) {
	format := t.Params.Format()
	bits := texelBits[format]
	var pixels [256]uint32
	for v := range 1 << bits {
		switch alpha := uint16(v >> 5); format {
		case FormatA3I5:
			pixels[v] = pixel(palette.at(v&31), alpha*4+alpha/2)
		case FormatA5I3:
			pixels[v] = pixel(palette.at(v&7), uint16(v>>3))
		default:
			if pixels[v] = pixel(palette.at(v), solid); v == 0 && t.Params&(1<<29) != 0 {
				pixels[v] = pixel(palette.at(v), 0)
			}
		}
	}
	for _, packed := range t.Texels {
		for shift := 0; shift < 8; shift += bits {
			binary.LittleEndian.PutUint32(out, pixels[int(packed)>>shift&(1<<bits-1)])
			out = out[4:]
		}
	}
}

// decodeBlocks decodes blocks of 4x4 texels that choose among four colours each.
func (t *Texture) decodeBlocks(img *image.NRGBA, palette *Palette) {
	across := t.Params.Width() / 4
	for block := range len(t.Texels) / 4 {
		word := binary.LittleEndian.Uint16(t.Blocks[2*block:])
		first := int(word&0x3FFF) * 2
		a, b := palette.at(first), palette.at(first+1)
		pixels := [4]uint32{pixel(a, solid), pixel(b, solid)}
		switch word >> 14 {
		case 0:
			pixels[2] = pixel(palette.at(first+2), solid)
		case 1:
			pixels[2] = pixel(mix(a, b, 4), solid)
		case 2:
			pixels[2], pixels[3] = pixel(palette.at(first+2), solid), pixel(palette.at(first+3), solid)
		case 3:
			pixels[2], pixels[3] = pixel(mix(a, b, 3), solid), pixel(mix(a, b, 5), solid)
		}
		corner := img.PixOffset(block%across*4, block/across*4)
		for y, row := range t.Texels[4*block:][:4] {
			for x := range 4 {
				binary.LittleEndian.PutUint32(img.Pix[corner+y*img.Stride+4*x:], pixels[row>>(2*x)&3])
			}
		}
	}
}

// mix returns the colour that lies so many eighths of the way from a to b.
func mix(a, b, eighths uint16) (colour uint16) {
	for shift := 0; shift < 15; shift += 5 {
		colour |= (a>>shift&31*(8-eighths) + b>>shift&31*eighths) / 8 << shift
	}
	return colour
}
