package j3dbuild

import (
	"image"
	"image/color"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/gx"
)

type textures struct {
	list       []*anim.Texture
	firstSpare int
}

func newTextures(m *anim.Model) *textures {
	t := &textures{}
	for _, mesh := range m.Meshes {
		for _, p := range mesh.Primitives {
			if p.Material != nil && p.Material.Texture != nil && !slices.Contains(t.list, p.Material.Texture) {
				t.list = append(t.list, p.Material.Texture)
			}
		}
	}
	t.firstSpare = len(t.list)
	for _, spare := range m.Images {
		t.list = append(t.list, &anim.Texture{Image: spare})
	}
	return t
}

// storedImage says where an image lies in the chunk.
type storedImage struct{ pixels, palette, colors int }

func (o Options) textureFormat() gx.Format {
	switch {
	case o.Palette:
		return gx.C8
	case o.Tint != nil:
		return gx.I8
	}
	return gx.RGBA8
}

func (t *textures) chunk(format gx.Format) *chunk {
	const headerSize, rgb5a3Palette = 32, 2
	c := newChunk("TEX1", len(t.list), 2)
	c.table(0x0C)
	first := c.Len()
	c.Zeros(headerSize * len(t.list))
	wraps := map[anim.Wrap]int{anim.WrapClamp: 0, anim.WrapRepeat: 1, anim.WrapMirror: 2}
	stored := map[*anim.Image]storedImage{}
	var names []string
	for i, texture := range t.list {
		if _, ok := stored[texture.Image]; !ok {
			stored[texture.Image] = c.image(texture.Image.Pixels, format)
		}
		at, s, size := first+i*headerSize, stored[texture.Image], texture.Image.Pixels.Rect.Size()
		header := &chunk{}
		header.Big, header.Data = true, c.Data[at:at]
		header.U8(int(format), 0)
		header.U16(size.X, size.Y)
		header.U8(wraps[texture.WrapU], wraps[texture.WrapV], flag(format.Indexed()), rgb5a3Palette)
		header.U16(s.colors)
		header.U32(s.palette-at, 0)
		header.U8(flag(!texture.Nearest), flag(!texture.Nearest), 0, 0, 1, 0, 0, 0)
		header.U32(s.pixels - at)
		names = append(names, texture.Image.Name)
	}
	c.names(0x10, names)
	return c
}

// image writes pixels as RGBA8, their red as I8, or as C8 with the palette after them.
func (c *chunk) image(pixels *image.NRGBA, format gx.Format) storedImage {
	c.Align(32, padding)
	s := storedImage{pixels: c.Len()}
	width, height, _ := format.Tile()
	var palette []color.NRGBA
	for top := pixels.Rect.Min.Y; top < pixels.Rect.Max.Y; top += height {
		for left := pixels.Rect.Min.X; left < pixels.Rect.Max.X; left += width {
			var secondHalf []int
			for i := range width * height {
				p := pixels.NRGBAAt(left+i%width, top+i/width)
				switch format {
				case gx.RGBA8:
					c.U8(int(p.A), int(p.R))
					secondHalf = append(secondHalf, int(p.G), int(p.B))
				case gx.I8:
					c.U8(int(p.R))
				default:
					if !slices.Contains(palette, p) {
						palette = append(palette, p)
					}
					c.U8(slices.Index(palette, p))
				}
			}
			c.U8(secondHalf...)
		}
	}
	s.palette, s.colors = c.Len(), len(palette)
	for _, p := range palette {
		c.U16(0x8000 | int(p.R>>3)<<10 | int(p.G>>3)<<5 | int(p.B>>3))
	}
	return s
}
