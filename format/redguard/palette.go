package redguard

import (
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// Palette is a COL file: 256 colours as red, green and blue in sRGB. It belongs
// to a level, not to a model or an image.
type Palette struct {
	Colors [256][3]uint8
}

const (
	paletteTag = "\x08\x03\x00\x00\x23\xb1\x00\x00" // the file's size, and 0xB123
	// defaultPalette serves the island by day and most houses.
	defaultPalette = "ISLAND.COL"
)

// IsPalette reports whether data starts like a COL file.
func IsPalette(data []byte) bool { return bin.LittleEndian(data).Is(0, paletteTag) }

// DecodePalette reads a COL file. Its errors are [*anim.DataError].
func DecodePalette(data []byte) (*Palette, error) {
	r := bin.LittleEndian(data)
	if !IsPalette(data) {
		r.Failf(0, "this is no Redguard palette (COL)")
	}
	palette := readColors(r.Sub(len(paletteTag), 3*256, "the list of colours"), 1)
	if err := r.Err(); err != nil {
		return nil, err
	}
	return palette, nil
}

func readColors(r bin.Reader, factor int) *Palette {
	p := &Palette{}
	for i := range p.Colors {
		for channel := range 3 {
			p.Colors[i][channel] = uint8(min(r.U8(3*i+channel)*factor, math.MaxUint8))
		}
	}
	return p
}

// Check reports a palette that is one colour throughout.
func (p *Palette) Check() []anim.Problem {
	for _, color := range p.Colors {
		if color != p.Colors[0] {
			return nil
		}
	}
	return []anim.Problem{{Message: "all colours of the palette are the same"}}
}

// nearest returns the index of the colour most like rgb. It passes over index
// 0, which the game can draw as see-through.
func (p *Palette) nearest(rgb [3]uint8) uint8 {
	best, least := 1, math.MaxInt
	for i := 1; i < len(p.Colors); i++ {
		distance := 0
		for channel, weight := range [3]int{3, 4, 2} {
			d := int(p.Colors[i][channel]) - int(rgb[channel])
			distance += weight * d * d
		}
		if distance < least {
			best, least = i, distance
		}
	}
	return uint8(best)
}

// standInPalette has red and green in three bits of the index, and blue in two.
func standInPalette() *Palette {
	p := &Palette{}
	for i := range p.Colors {
		p.Colors[i] = [3]uint8{uint8(i >> 5 * 255 / 7), uint8(i >> 2 & 7 * 255 / 7), uint8(i & 3 * 255 / 3)}
	}
	return p
}
