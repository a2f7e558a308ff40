package redguard

import (
	"bytes"
	"fmt"
	"image"
	"slices"
	"strconv"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

// TextureBank is a TEXBSI file, or a TEXTURE file of the software edition. The
// bank's number is the file's extension.
type TextureBank struct {
	Images []Image

	damage problem.List
	pixels int
}

// Image is one picture of a bank, still or animated.
type Image struct {
	// Number is what a [Material] asks for. It need not be the image's position.
	Number        int
	Name          string // such as "E12024"; empty in a TEXTURE file
	Width, Height int
	// Frames holds one palette index for each pixel, top row first.
	Frames [][]byte
	// Milliseconds is how long an animated image shows each frame, if known.
	Milliseconds int
	// Transparent is set when index 0 is see-through, unless a ROB says otherwise.
	Transparent bool
	// Palette is the image's own, or nil. The game uses the level's instead.
	Palette *Palette
}

const (
	imageNameSize = 9
	bsiHeadSize   = imageNameSize + 4
)

// IsTextureBank reports whether data starts like a TEXBSI or a TEXTURE file.
func IsTextureBank(data []byte) bool { return isBSI(data) || isSoftwareBank(data) }

func isBSI(data []byte) bool {
	r := bin.LittleEndian(data)
	return r.Is(bsiHeadSize, "BSIF") || r.Is(bsiHeadSize, "IFHD")
}

// DecodeTextureBank reads a TEXBSI or a TEXTURE file. Its errors are
// [*anim.DataError]. An image that is damaged within itself is left out, and
// reported by [TextureBank.Check].
func DecodeTextureBank(data []byte) (*TextureBank, error) {
	b, r := &TextureBank{}, bin.LittleEndian(data)
	switch {
	case isBSI(data):
		b.readBSI(r)
	case isSoftwareBank(data):
		b.readSoftware(r)
	default:
		r.Failf(0, "this is no Redguard texture bank (TEXBSI or TEXTURE)")
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	return b, nil
}

// Check reports the images that could not be read, as severe.
func (b *TextureBank) Check() []anim.Problem { return slices.Clone(b.damage) }

// Image returns the first image with a number, or nil.
func (b *TextureBank) Image(number int) *Image {
	if i := slices.IndexFunc(b.Images, func(im Image) bool { return im.Number == number }); i >= 0 {
		return &b.Images[i]
	}
	return nil
}

// keep adds an image, or notes the fault that its own reader has met.
func (b *TextureBank) keep(im Image, r bin.Reader, name string) {
	if err := r.Err(); err != nil {
		b.damage.Severef("image %s: %v", name, err)
	} else {
		b.Images = append(b.Images, im)
	}
}

// allow counts an image's pixels against the limit, since rows can be shared.
func (b *TextureBank) allow(r bin.Reader, im *Image, frames int) bool {
	if im.Width < 1 || im.Height < 1 || frames < 1 {
		r.Failf(0, "it has %d frames of %d by %d pixels", frames, im.Width, im.Height)
	} else if pixels := frames * (im.Width*im.Height + frameCost); b.pixels+pixels > limit.Pixels {
		r.Failf(0, "the images pass the limit of %d pixels", limit.Pixels)
	} else {
		b.pixels += pixels
	}
	return r.Err() == nil
}

// frameCost is what a frame takes in memory besides its pixels.
const frameCost = 32

func (b *TextureBank) readBSI(r bin.Reader) {
	for at := 0; at < r.Len() && r.Err() == nil; {
		name := fixedName(r.Sub(at, imageNameSize, "an image's name"))
		if name == "" {
			return
		}
		size := r.U32(at + imageNameSize)
		if r.Sub(at+bsiHeadSize, size, fmt.Sprintf("image %q", name)); r.Err() == nil {
			own := bin.BigEndian(r.Data()).Sub(at+bsiHeadSize, size, "the image")
			b.keep(b.readBSIImage(own, name), own, strconv.Quote(name))
		}
		at += bsiHeadSize + size
	}
}

func fixedName(r bin.Reader) string {
	name, _, _ := bytes.Cut(r.Data(), []byte{0})
	return string(name)
}

// chunks splits data that is a row of tags with big-endian sizes, up to "END ".
func chunks(r bin.Reader, wanted ...string) []bin.Reader {
	found := slices.Repeat([]bin.Reader{r.Sub(0, 0, "an absent section")}, len(wanted))
	for at := 0; r.Err() == nil && !r.Is(at, "END "); {
		head := r.Sub(at, 8, "a section's header")
		if r.Err() != nil {
			break
		}
		tag := string(head.Data()[:4])
		body := r.Sub(at+8, head.U32(4), fmt.Sprintf("the section %q", tag))
		if i := slices.Index(wanted, tag); i >= 0 {
			found[i] = body
		}
		at += 8 + body.Len()
	}
	return found
}

// swap16 and swap32 read the little-endian content of a big-endian section.
func swap16(r bin.Reader, at int) int { return r.U8(at) | r.U8(at+1)<<8 }
func swap32(r bin.Reader, at int) int { return swap16(r, at) | swap16(r, at+2)<<16 }

func (b *TextureBank) readBSIImage(r bin.Reader, name string) Image {
	parts := chunks(r, "BHDR", "CMAP", "DATA")
	head, colors, data := parts[0], parts[1], parts[2]
	im := Image{Number: -1, Name: name, Width: swap16(head, 4), Height: swap16(head, 6), Milliseconds: swap16(head, 16)}
	if number, err := strconv.Atoi(name[max(len(name)-3, 0):]); err == nil {
		im.Number = number
	}
	if colors.Len() > 0 {
		im.Palette = readColors(colors, 4)
	}
	frames := max(swap16(head, 14), 1)
	if !b.allow(head, &im, frames) {
		return im
	}
	if frames == 1 {
		im.Frames = [][]byte{slices.Clone(data.Sub(0, im.Width*im.Height, "the list of pixels").Data())}
	} else {
		rows, count := data.Table(0, frames*im.Height, 4, "the row table")
		im.Frames = make([][]byte, frames)
		for i := 0; i < count && r.Err() == nil; i++ {
			im.Frames[i/im.Height] = append(im.Frames[i/im.Height], data.Sub(swap32(rows, 4*i), im.Width, "a row").Data()...)
		}
	}
	im.Transparent = slices.ContainsFunc(im.Frames, hasIndexZero)
	return im
}

func hasIndexZero(pixels []byte) bool { return bytes.IndexByte(pixels, 0) >= 0 }

// picture colours the first frame.
func (im *Image) picture(palette *Palette, transparent bool) *image.NRGBA {
	out := image.NewNRGBA(image.Rect(0, 0, im.Width, im.Height))
	for i, index := range im.Frames[0] {
		copy(out.Pix[4*i:], palette.Colors[index][:])
		if index != 0 || !transparent {
			out.Pix[4*i+3] = 0xFF
		}
	}
	return out
}
