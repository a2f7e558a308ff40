package nitro

import "image"

// Picture decodes a texture with a palette that no material pairs it with.
func Picture(data []byte, texture, palette string) *image.NRGBA {
	t := readTextures(openFile(data, string(data[:4]), "").block("TEX0"))
	return t.textures[t.texture(newName(texture))].Decode(t.palette(newName(palette)))
}
