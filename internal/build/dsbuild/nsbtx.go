package dsbuild

import (
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/nametree"
)

// NSBTX returns a texture file with all pictures of a model. A palette has its
// texture's name and "_pl".
func NSBTX(m *anim.Model) []byte { return nitroFile("BTX0", 1, textureBlock(images(m))) }

func nitroFile(magic string, version int, blocks ...[]byte) []byte {
	var w bin.Writer
	w.String(magic)
	w.U16(0xFEFF, version, 0, 0, 16, len(blocks))
	w.Zeros(4 * len(blocks))
	for i, block := range blocks {
		at := w.Len()
		w.Bytes(block)
		w.SetU32(16+4*i, at)
		w.SetU32(at+4, len(block))
	}
	w.SetU32(8, w.Len())
	return w.Data
}

// dictionary collects named entries of so many 32-bit words each.
type dictionary struct {
	names   [][16]byte
	entries bin.Writer
}

func (d *dictionary) add(name string, words ...int) {
	var raw [16]byte
	copy(raw[:], name)
	d.names = append(d.names, raw)
	d.entries.U32(words...)
}

func (d *dictionary) bytes(words int) []byte {
	return nametree.Dictionary(d.names, 4*words, d.entries.Data)
}

// record is something that a dictionary points to.
type record struct {
	name string
	data []byte
}

// withDictionary returns a dictionary of offsets followed by its records. It is
// to lie at start, counting from where the offsets do.
func withDictionary(start int, records []record) []byte {
	var d dictionary
	var body []byte
	for _, r := range records {
		d.add(r.name, start+nametree.Size(len(records), 4)+len(body))
		body = append(body, r.data...)
	}
	return append(d.bytes(1), body...)
}

func textureBlock(all []*anim.Image) []byte {
	var textures, palettes dictionary
	var texels, colours []byte
	for _, image := range all {
		params, t, p := encodeImage(image)
		size := image.Pixels.Rect.Size()
		textures.add(image.Name, params|len(texels)/8, size.X|size.Y<<11|1<<31)
		if p != nil {
			palettes.add(image.Name+"_pl", len(colours)/8)
		}
		texels, colours = append(texels, t...), append(colours, p...)
	}
	var w bin.Writer
	w.String("TEX0")
	w.Zeros(0x38)
	w.SetU16(0x0C, len(texels)/8)
	w.SetU16(0x0E, w.Len())
	w.SetU16(0x1E, w.Len())
	w.Bytes(textures.bytes(2))
	w.SetU16(0x30, len(colours)/8)
	w.SetU16(0x34, w.Len())
	w.Bytes(palettes.bytes(1))
	w.SetU32(0x14, w.Len())
	w.Bytes(texels)
	for _, at := range []int{0x24, 0x28, 0x38} {
		w.SetU32(at, w.Len())
	}
	w.Bytes(colours)
	return w.Data
}
