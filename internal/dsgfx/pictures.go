package dsgfx

import (
	"fmt"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// Pictures decodes the images of one file, each pair of texture and palette
// once, and no more pixels than the limit. The zero value is ready.
type Pictures struct {
	done   map[pair]*Picture
	used   map[*Texture]bool
	pixels int
}

type pair struct {
	texture *Texture
	palette *Palette
}

// Picture is an image with what its alpha asks of a material.
type Picture struct {
	*anim.Image
	Alpha anim.AlphaMode
}

// Get returns the picture of a texture with a palette, which may be nil.
func (p *Pictures) Get(texture *Texture, palette *Palette) (*Picture, error) {
	if texture.Err != nil {
		return nil, texture.Err
	}
	if !texture.Params.HasPalette() {
		palette = nil
	}
	if picture := p.done[pair{texture, palette}]; picture != nil {
		return picture, nil
	}
	if p.pixels += texture.Params.Width() * texture.Params.Height(); p.pixels > limit.Pixels {
		return nil, fmt.Errorf("the textures have more than the limit of %d pixels", limit.Pixels)
	}
	picture := &Picture{Image: &anim.Image{Name: texture.Name, Pixels: texture.Decode(palette)}}
	if p.used[texture] && palette != nil {
		picture.Name += "+" + palette.Name
	}
	for i, pixels := 3, picture.Pixels.Pix; i < len(pixels) && picture.Alpha != anim.Blend; i += 4 {
		if pixels[i] == 0 {
			picture.Alpha = anim.Mask
		} else if pixels[i] != 255 {
			picture.Alpha = anim.Blend
		}
	}
	if p.done == nil {
		p.done, p.used = map[pair]*Picture{}, map[*Texture]bool{}
	}
	p.done[pair{texture, palette}], p.used[texture] = picture, true
	return picture, nil
}

// Unused returns the pictures of the sound textures that Get was never asked
// for. No material says which palette each takes, so that is a guess: the name
// with "_pl", cut to nameSize bytes if that is not 0; the same name; the same
// index; the last.
func (p *Pictures) Unused(textures []Texture, palettes []Palette, nameSize int) ([]*anim.Image, error) {
	named := make(map[string]*Palette, len(palettes))
	for i := len(palettes) - 1; i >= 0; i-- {
		named[palettes[i].Name] = &palettes[i]
	}
	var images []*anim.Image
	for i := range textures {
		t := &textures[i]
		if p.used[t] || t.Err != nil || t.Params.Format() == FormatNone {
			continue
		}
		name := t.Name + "_pl"
		if nameSize > 0 {
			name = name[:min(len(name), nameSize)]
		}
		palette := named[name]
		if palette == nil {
			palette = named[t.Name]
		}
		if palette == nil && len(palettes) > 0 {
			palette = &palettes[min(i, len(palettes)-1)]
		}
		picture, err := p.Get(t, palette)
		if err != nil {
			return nil, err
		}
		images = append(images, picture.Image)
	}
	return images, nil
}
