package dsgfx

import (
	"image/color"
	"testing"

	"github.com/animkit/animkit/anim"
)

func TestDecodeEveryFormat(t *testing.T) {
	palette := &Palette{Colours: []byte{0x1F, 0, 0xE0, 0x03, 0, 0xFC}} // red, green, blue with bit 15 set
	red, green, blue := color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 255, 0, 255}, color.NRGBA{0, 0, 255, 255}
	black, clearRed := color.NRGBA{0, 0, 0, 255}, color.NRGBA{255, 0, 0, 0}
	const clear0 = 1 << 29
	for name, c := range map[string]struct {
		params         Params
		texels, blocks string
		want           [4]color.NRGBA
	}{
		"A3I5":        {FormatA3I5 << 26, "\xE0\x61\x00\xE2", "", [4]color.NRGBA{red, {0, 255, 0, 107}, clearRed, blue}},
		"4 colours":   {Format4Colours << 26, "\xE4", "", [4]color.NRGBA{red, green, blue, black}},
		"16 colours":  {Format16Colours<<26 | clear0, "\x10\xF2", "", [4]color.NRGBA{clearRed, green, blue, black}},
		"256 colours": {Format256Colours << 26, "\x02\x01\x00\xFF", "", [4]color.NRGBA{blue, green, red, black}},
		"A5I3":        {FormatA5I3<<26 | clear0, "\xF8\x81\x00\xFA", "", [4]color.NRGBA{red, {0, 255, 0, 132}, clearRed, blue}},
		"direct":      {FormatDirect << 26, "\x1F\x80\x1F\x00\xE0\x83\x00\xFC", "", [4]color.NRGBA{red, clearRed, green, blue}},
		"blocks 0":    {FormatBlocks << 26, "\xE4", "\x00\x00", [4]color.NRGBA{red, green, blue, {}}},
		"blocks 1":    {FormatBlocks << 26, "\xE4", "\x00\x40", [4]color.NRGBA{red, green, {123, 123, 0, 255}, {}}},
		"blocks 2":    {FormatBlocks << 26, "\xE4", "\x01\x80", [4]color.NRGBA{blue, black, black, black}},
		"blocks 3":    {FormatBlocks << 26, "\xE4", "\x00\xC0", [4]color.NRGBA{red, green, {156, 90, 0, 255}, {90, 156, 0, 255}}},
	} {
		texture := Texture{Params: c.params, Texels: make([]byte, c.params.Size()), Blocks: make([]byte, c.params.Size()/2)}
		copy(texture.Texels, c.texels)
		copy(texture.Blocks, c.blocks)
		img := texture.Decode(palette)
		for x, want := range c.want {
			if got := img.NRGBAAt(x, 0); got != want {
				t.Errorf("%s, texel %d: %v, want %v", name, x, got, want)
			}
		}
	}
}

func TestPictures(t *testing.T) {
	texture := func(name string, params Params, texel byte) Texture {
		return Texture{Name: name, Params: params, Texels: append(make([]byte, params.Size()-1), texel)}
	}
	textures := []Texture{
		texture("used", Format256Colours<<26, 0), texture("a_name_of_15_ch", Format256Colours<<26|1<<29, 1), texture("glass", FormatA5I3<<26, 0x80),
	}
	palettes := []Palette{{"a_name_of_15_ch_", []byte{0x1F, 0}}, {"other", []byte{0xE0, 0x03}}}
	var p Pictures
	a, _ := p.Get(&textures[0], &palettes[0])
	again, _ := p.Get(&textures[0], &palettes[0])
	b, _ := p.Get(&textures[0], &palettes[1])
	if a != again || a.Name != "used" || b.Name != "used+other" || a.Alpha != anim.Opaque {
		t.Errorf("got %v, %v and %v", a, again, b)
	}
	unused, err := p.Unused(textures, palettes, 16)
	if err != nil || len(unused) != 2 || unused[0].Pixels.Pix[0] != 255 || unused[1].Pixels.Pix[1] != 255 {
		t.Errorf("unused textures or their palettes are wrong: %v, %v", unused, err)
	}
	mask, _ := p.Get(&textures[1], nil)
	blend, _ := p.Get(&textures[2], nil)
	if mask.Alpha != anim.Mask || blend.Alpha != anim.Blend {
		t.Errorf("alpha modes %v and %v", mask.Alpha, blend.Alpha)
	}
}

func TestPicturesStopAtThePixelLimit(t *testing.T) {
	p := Pictures{pixels: 1 << 26}
	if _, err := p.Get(&Texture{}, nil); err == nil {
		t.Error("no error")
	}
}
