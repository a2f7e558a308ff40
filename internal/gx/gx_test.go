package gx

import (
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/internal/bin"
)

func TestPixelFormats(t *testing.T) {
	palette := Palette{RGB565, []byte("\xf8\x00\x00\x1f")}
	red, blue := RGBA{255, 0, 0, 255}, RGBA{0, 0, 255, 255}
	for _, c := range []struct {
		format Format
		start  string
		want   []RGBA
	}{
		{I4, "\x1f", []RGBA{{17, 17, 17, 17}, {255, 255, 255, 255}}},
		{I8, "\x05\x80", []RGBA{{5, 5, 5, 5}, {128, 128, 128, 128}}},
		{IA4, "\x2f", []RGBA{{255, 255, 255, 34}}},
		{IA8, "\x01\x02", []RGBA{{2, 2, 2, 1}}},
		{RGB565, "\x84\x01", []RGBA{{132, 130, 8, 255}}},
		{RGB5A3, "\xfc\x01\x51\x2f", []RGBA{{255, 0, 8, 255}, {17, 34, 255, 182}}},
		{RGBA8, "\x01\x02" + strings.Repeat("\x00", 30) + "\x03\x04", []RGBA{{2, 3, 4, 1}}},
		{C4, "\x10\x20", []RGBA{blue, red, {}}},
		{C8, "\x01\x00\xff", []RGBA{blue, red, {}}},
		{C14X2, "\xc0\x01\x01\x00", []RGBA{blue, {}}},
		{CMPR, "\xf8\x00\x00\x1f\x1b", []RGBA{red, blue, {159, 0, 95, 255}, {95, 0, 159, 255}}},
		{CMPR, "\x00\x1f\xf8\x00\x1b", []RGBA{blue, red, {127, 0, 127, 255}, {127, 0, 127, 0}}},
	} {
		data := make([]byte, c.format.Size(4, 1))
		copy(data, c.start)
		got := c.format.Decode(4, 1, data, palette).Pix
		for x, want := range c.want {
			if RGBA(got[4*x:]) != want {
				t.Errorf("format %d, pixel %d: got %v, want %v", c.format, x, got[4*x:][:4], want)
			}
		}
	}
}

func TestTilesAreCropped(t *testing.T) {
	data := make([]byte, I8.Size(9, 5))
	for i := range data {
		data[i] = byte(i)
	}
	got := I8.Decode(9, 5, data, Palette{})
	for at, want := range map[[2]int]uint8{{7, 3}: 31, {8, 1}: 40, {1, 4}: 65, {8, 4}: 96} {
		if level := got.NRGBAAt(at[0], at[1]).R; level != want || len(data) != 128 {
			t.Errorf("pixel %v is byte %d of %d, want %d of 128", at, level, len(data), want)
		}
	}
}

func TestCompressedBlocksFillTheirCorners(t *testing.T) {
	var data []byte
	for block := range byte(4) {
		data = append(data, 0, block, 0, 0, 0, 0, 0, 0)
	}
	got := CMPR.Decode(8, 8, data, Palette{})
	for block, at := range [][2]int{{3, 3}, {4, 3}, {3, 4}, {7, 7}} {
		if blue := got.NRGBAAt(at[0], at[1]).B; int(blue) != 8*block {
			t.Errorf("pixel %v is from block %d, want %d", at, blue/8, block)
		}
	}
}

func TestVectors(t *testing.T) {
	for _, c := range []struct {
		attribute   Attribute
		count, kind int
		value       string
		want        [3]float32
	}{
		{Position, 1, S16, "\xff\xfe\x00\x06\x00\x01", [3]float32{-0.5, 1.5, 0.25}},
		{Position, 0, U8, "\xfc\x04", [3]float32{63, 1}},
		{Normal, 0, S8, "\xfc\x00\x04", [3]float32{-1, 0, 1}},
		{NBT, 0, S8, "\x04\x00\x00abcdef", [3]float32{1}},
		{UV0, 0, U16, "\x80\x00", [3]float32{8192}},
		{UV0 + 7, 1, F32, "\x3f\x80\x00\x00\xc0\x00\x00\x00", [3]float32{1, -2}},
	} {
		a, ok := NewArray(c.attribute, c.count, c.kind, 2, append(make([]byte, len(c.value)), c.value...))
		if !ok || a.Len() != 2 || a.Vector(1) != c.want {
			t.Errorf("%+v: got %v, of %d", c, a.Vector(1), a.Len())
		}
	}
}

func TestColors(t *testing.T) {
	for kind, c := range []struct {
		value string
		want  RGBA
	}{
		ColorRGB565: {"\xf8\x1f", RGBA{255, 0, 255, 255}},
		ColorRGB8:   {"\x01\x02\x03", RGBA{1, 2, 3, 255}},
		ColorRGBX8:  {"\x01\x02\x03\x04", RGBA{1, 2, 3, 255}},
		ColorRGBA4:  {"\x12\x34", RGBA{17, 34, 51, 68}},
		ColorRGBA6:  {"\x04\x20\xff", RGBA{4, 8, 12, 255}},
		ColorRGBA8:  {"\x01\x02\x03\x04", RGBA{1, 2, 3, 4}},
	} {
		if a, ok := NewArray(Color0, 1, kind, 0, []byte(c.value)); !ok || a.Len() != 1 || a.Color(0) != c.want {
			t.Errorf("type %d: got %v, want %v", kind, a.Color(0), c.want)
		}
	}
}

func TestTriangles(t *testing.T) {
	for command, want := range map[Command][]uint32{
		Triangles: {0, 1, 2},
		Quads:     {0, 1, 2, 0, 2, 3},
		Strip:     {0, 1, 2, 2, 1, 3, 2, 3, 4},
		Fan:       {0, 1, 2, 0, 2, 3, 0, 3, 4},
		Lines:     nil,
	} {
		if got := command.AppendTriangles(nil, []uint32{0, 1, 2, 3, 4}); !slices.Equal(got, want) {
			t.Errorf("command %#x: got %v, want %v", command, got, want)
		}
	}
}

func TestCommands(t *testing.T) {
	list := bin.BigEndian([]byte("\x99\x00\x02abcd\x00\x00\xa0\x00\x01ef\x00\x90\x00\x09g"))
	var got []string
	for command, vertices := range Commands(list, 2) {
		got = append(got, string([]byte{byte(command)})+string(vertices.Data()))
	}
	if !slices.Equal(got, []string{"\x98abcd", "\xa0ef"}) || list.Err() == nil {
		t.Errorf("got %q and %v", got, list.Err())
	}
}

func FuzzTexture(f *testing.F) {
	for format := range uint8(16) {
		f.Add(format, uint8(9), uint8(5), []byte("some pixels"))
	}
	f.Fuzz(func(t *testing.T, code, width, height uint8, data []byte) {
		format, w, h := Format(code), int(width), int(height)
		pixels := make([]byte, format.Size(w, h))
		if copy(pixels, data); len(pixels) > 0 && len(format.Decode(w, h, pixels, Palette{RGB5A3, data}).Pix) != 4*w*h {
			t.Error("the image has another size")
		}
	})
}
