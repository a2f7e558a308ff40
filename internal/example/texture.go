package example

import (
	"image"
	"image/color"
	"image/draw"

	"github.com/animkit/animkit/anim"
)

// tile is one quarter of the texture.
type tile int

const (
	face tile = iota
	panel
	shell
	accent
)

const tileSize = 16

func (t tile) origin() image.Point { return image.Pt(int(t)%2*tileSize, int(t)/2*tileSize) }

// uv stays half a texel inside the tile, so that its neighbour never shows.
func (t tile) uv(u, v float64) [2]float32 {
	at := func(origin int, share float64) float32 {
		return float32((float64(origin) + 0.5 + share*(tileSize-1)) / (2 * tileSize))
	}
	return [2]float32{at(t.origin().X, u), at(t.origin().Y, v)}
}

// rgb5 makes a colour that survives the DS's five bits a channel.
func rgb5(r, g, b uint8) color.NRGBA {
	return color.NRGBA{r<<3 | r>>2, g<<3 | g>>2, b<<3 | b>>2, 255}
}

func texture() *anim.Image {
	var (
		white, grey  = rgb5(29, 30, 30), rgb5(22, 24, 26)
		orange, rust = rgb5(31, 17, 4), rgb5(26, 12, 2)
		night, cyan  = rgb5(3, 5, 9), rgb5(10, 29, 31)
		green, red   = rgb5(8, 26, 11), rgb5(29, 7, 7)
	)
	pixels := image.NewNRGBA(image.Rect(0, 0, 2*tileSize, 2*tileSize))
	fill := func(t tile, x, y, width, height int, c color.NRGBA) {
		area := image.Rect(x, y, x+width, y+height).Add(t.origin())
		draw.Draw(pixels, area, image.NewUniform(c), image.Point{}, draw.Src)
	}
	for _, t := range []tile{face, panel, shell} {
		fill(t, 0, 0, 16, 16, grey)
		fill(t, 1, 1, 14, 14, white)
	}
	fill(accent, 0, 0, 16, 16, rust)
	fill(accent, 1, 1, 14, 14, orange)

	fill(face, 2, 3, 12, 10, night)
	fill(face, 4, 5, 2, 3, cyan)
	fill(face, 10, 5, 2, 3, cyan)
	fill(face, 5, 9, 1, 1, cyan)
	fill(face, 10, 9, 1, 1, cyan)
	fill(face, 6, 10, 4, 1, cyan)

	// The panel is lopsided, so that a mirrored export shows.
	fill(panel, 3, 3, 6, 6, night)
	fill(panel, 4, 6, 1, 2, green)
	fill(panel, 6, 4, 1, 4, green)
	fill(panel, 11, 3, 2, 2, red)
	fill(panel, 11, 7, 2, 2, orange)
	fill(panel, 3, 11, 10, 1, grey)
	return &anim.Image{Name: "robot", Pixels: pixels}
}
