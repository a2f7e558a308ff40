package gltf

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"
	"path"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// surface is a material with the way that it reads a primitive's coordinates.
type surface struct {
	material *anim.Material
	uvSet    int
	uvPlace  anim.Matrix
}

// surfaceReader reads each material and image once, and only if it is used.
type surfaceReader struct {
	*sceneReader
	materials  map[int]*surface
	images     map[int]*anim.Image
	pixelsLeft int
}

func newSurfaceReader(r *sceneReader) *surfaceReader {
	return &surfaceReader{r, map[int]*surface{}, map[int]*anim.Image{}, limit.Pixels}
}

func (s *surfaceReader) material(index *int) (*surface, error) {
	out := &surface{uvPlace: anim.Identity()}
	if index == nil {
		return out, nil
	}
	if err := checkIndex(s.doc.Materials, *index, "material"); err != nil || s.materials[*index] != nil {
		return s.materials[*index], err
	}
	in := &s.doc.Materials[*index]
	out.material = &anim.Material{
		Name: in.Name, Color: anim.Color{1, 1, 1, 1}, DoubleSided: in.DoubleSided,
		Unlit: in.Extensions != nil && in.Extensions.Unlit != nil,
	}
	switch in.AlphaMode {
	case alphaBlend:
		out.material.Alpha = anim.Blend
	case alphaMask:
		out.material.Alpha, out.material.Cutoff = anim.Mask, *cmp.Or(in.AlphaCutoff, new(float32(0.5)))
	}
	s.materials[*index] = out
	if in.PBR != nil && in.PBR.BaseColorFactor != nil {
		out.material.Color = clampColor(*in.PBR.BaseColorFactor)
	}
	if in.PBR == nil || in.PBR.BaseColorTexture == nil {
		return out, nil
	}
	out.uvSet, out.uvPlace = in.PBR.BaseColorTexture.coordinates()
	var err error
	out.material.Texture, err = s.texture(in.PBR.BaseColorTexture.Index)
	return out, placed("materials", *index, err)
}

// coordinates returns the set that a texture uses, and its KHR_texture_transform.
func (u *textureUse) coordinates() (set int, place anim.Matrix) {
	if u.Extensions == nil || u.Extensions.Transform == nil {
		return u.TexCoord, anim.Identity()
	}
	t := u.Extensions.Transform
	scale := cmp.Or(t.Scale, &[2]float32{1, 1})
	sin, cos := math.Sincos(t.Rotation)
	place = anim.Matrix{cos, sin, 0, float64(t.Offset[0]), -sin, cos, 0, float64(t.Offset[1])}
	return *cmp.Or(t.TexCoord, &u.TexCoord), place.Scaled(anim.Vec3{float64(scale[0]), float64(scale[1])})
}

func clampColor(c anim.Color) anim.Color {
	for i, channel := range c {
		if c[i] = min(channel, 1); !(channel > 0) {
			c[i] = 0
		}
	}
	return c
}

// texture returns nil if the image cannot be had.
func (s *surfaceReader) texture(index int) (*anim.Texture, error) {
	if err := checkIndex(s.doc.Textures, index, "texture"); err != nil {
		return nil, err
	}
	in, out := &s.doc.Textures[index], &anim.Texture{}
	if in.Source == nil {
		s.problems.Warnf("texture %d has no PNG or JPEG image, and is left out", index)
		return nil, nil
	}
	if in.Sampler != nil {
		if err := checkIndex(s.doc.Samplers, *in.Sampler, "sampler"); err != nil {
			return nil, placed("textures", index, err)
		}
		sampler, modes := s.doc.Samplers[*in.Sampler], map[int]anim.Wrap{wrapClamp: anim.WrapClamp, wrapMirror: anim.WrapMirror}
		out.WrapU, out.WrapV, out.Nearest = modes[sampler.WrapS], modes[sampler.WrapT], sampler.MagFilter == filterNearest
	}
	err := checkIndex(s.doc.Images, *in.Source, "image")
	if err == nil {
		out.Image, err = s.image(*in.Source)
	}
	if out.Image == nil {
		return nil, placed("textures", index, err)
	}
	return out, nil
}

// readSpareImages gives the model the images that no texture names.
func (s *surfaceReader) readSpareImages() error {
	named := map[int]bool{}
	for _, t := range s.doc.Textures {
		if t.Source != nil {
			named[*t.Source] = true
		}
	}
	for index := range s.doc.Images {
		if named[index] {
			continue
		}
		if picture, err := s.image(index); err != nil {
			return err
		} else if picture != nil {
			s.model.Images = append(s.model.Images, picture)
		}
	}
	return nil
}

// image warns of one that cannot be read, and returns nil. The error is for an
// image that is past the limit all by itself.
func (s *surfaceReader) image(index int) (*anim.Image, error) {
	if picture, done := s.images[index]; done {
		return picture, nil
	}
	in, found := &s.doc.Images[index], s.file.images[index]
	name := in.Name
	if file := path.Base(in.URI); name == "" && in.URI != "" && !strings.Contains(in.URI, ":") {
		name = strings.TrimSuffix(file, path.Ext(file))
	}
	if in.BufferView != nil {
		found.data, found.err = s.file.view(*in.BufferView)
	}
	var pixels *image.NRGBA
	if found.err == nil {
		pixels, found.err = s.decodeImage(found.data)
	}
	if s.images[index] = nil; errors.Is(found.err, errHugeImage) {
		return nil, faultAt("images", index, "%v", found.err)
	} else if found.err != nil {
		s.problems.Warnf("image %d is left out: %v", index, found.err)
	} else {
		s.images[index] = &anim.Image{Name: name, Pixels: pixels}
	}
	return s.images[index], nil
}

var errHugeImage = fmt.Errorf("the limit is %d pixels; make it smaller", limit.Pixels)

func (s *surfaceReader) decodeImage(data []byte) (*image.NRGBA, error) {
	// The cost is the memory that a pixel takes while it is decoded, in pixels.
	measure, decode, cost := png.DecodeConfig, png.Decode, 2
	if bytes.HasPrefix(data, []byte("\xff\xd8")) {
		measure, decode, cost = jpeg.DecodeConfig, jpeg.Decode, 4
	} else if !bytes.HasPrefix(data, []byte("\x89PNG")) {
		return nil, errors.New("it is neither a PNG nor a JPEG")
	}
	// Many images may name the same bytes.
	if s.pixelsLeft -= len(data) / 8; s.pixelsLeft < 0 {
		return nil, errTooManyPixels
	}
	size, err := measure(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	if size.Width > limit.Pixels/max(size.Height, 1) {
		return nil, fmt.Errorf("it has %d by %d pixels, and %w", size.Width, size.Height, errHugeImage)
	}
	switch size.ColorModel {
	case color.NRGBA64Model, color.RGBA64Model, color.Gray16Model:
		cost = 4
	}
	if cost *= size.Width * size.Height; cost > s.pixelsLeft {
		return nil, errTooManyPixels
	}
	s.pixelsLeft -= cost
	picture, err := decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return toNRGBA(picture), nil
}

var errTooManyPixels = errors.New("the file's images together are past the limit; make them smaller")

func toNRGBA(picture image.Image) *image.NRGBA {
	if pixels, ok := picture.(*image.NRGBA); ok {
		return pixels
	}
	box := picture.Bounds()
	pixels := image.NewNRGBA(box)
	if indexed, ok := picture.(*image.Paletted); ok {
		// Drawing would lose the colours of see-through pixels, which filtering shows.
		for i := range box.Dx() * box.Dy() {
			pixels.Set(i%box.Dx(), i/box.Dx(), indexed.At(i%box.Dx(), i/box.Dx()))
		}
		return pixels
	}
	// Opaque pixels are the same in both forms, and drawing to RGBA is fast.
	if opaque, ok := picture.(interface{ Opaque() bool }); ok && opaque.Opaque() {
		draw.Draw(&image.RGBA{Pix: pixels.Pix, Stride: pixels.Stride, Rect: box}, box, picture, box.Min, draw.Src)
	} else {
		draw.Draw(pixels, box, picture, box.Min, draw.Src)
	}
	return pixels
}
