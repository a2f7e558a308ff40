package redguard

import (
	"strconv"
	"strings"

	"github.com/animkit/animkit/internal/bin"
)

const (
	bankHeadSize    = 26
	bankEntrySize   = 20
	imageHeadSize   = 22
	maxBankEntries  = 512
	seeThroughFlag  = 0x100
	wideRowsFlag    = 0x800
	wideRowDistance = 256
)

// isSoftwareBank knows a TEXTURE file, which has no tag, by its count, its
// name and the offsets of its images.
func isSoftwareBank(data []byte) bool {
	r := bin.LittleEndian(data)
	count := r.U16(0)
	end := bankHeadSize + bankEntrySize*count
	if count < 1 || count > maxBankEntries || !r.Has(0, end) {
		return false
	}
	name := fixedName(r.Sub(2, bankHeadSize-2, "the name"))
	if len(name) < 2 || strings.ContainsFunc(name, func(c rune) bool { return c < ' ' || c > '~' }) {
		return false
	}
	// The images follow the entries. A bank of plain colours has none.
	near := len(data) == end
	for i := range count {
		at := r.U32(bankHeadSize + bankEntrySize*i + 2)
		if at != 0 && (at < end || at >= 1<<26) {
			return false
		}
		near = near || at != 0 && at < len(data)
	}
	return near
}

func (b *TextureBank) readSoftware(r bin.Reader) {
	for number := range r.U16(0) {
		entry := bankHeadSize + bankEntrySize*number
		im := Image{Number: number, Width: 1, Height: 1, Frames: [][]byte{{byte(r.U8(entry + 1))}}}
		own := bin.LittleEndian(r.Data())
		if at := r.U32(entry + 2); at != 0 {
			im = b.readSoftwareImage(own.From(at, "the image"), number)
		}
		b.keep(im, own, strconv.Itoa(number))
	}
}

func (b *TextureBank) readSoftwareImage(r bin.Reader, number int) Image {
	head := r.Sub(0, imageHeadSize, "the image's header")
	im := Image{Number: number, Width: head.U16(4), Height: head.U16(6)}
	flags, pixels, frames := head.U16(8), r.From(head.U32(14), "the list of pixels"), max(head.U16(20), 1)
	if !b.allow(head, &im, frames) {
		return im
	}
	im.Frames = make([][]byte, frames)
	if frames == 1 {
		distance := im.Width
		if flags&wideRowsFlag != 0 {
			distance = wideRowDistance
		}
		for y := range im.Height {
			im.Frames[0] = append(im.Frames[0], pixels.Sub(y*distance, im.Width, "a row").Data()...)
		}
	}
	for frame := 0; frames > 1 && frame < frames && r.Err() == nil; frame++ {
		im.Frames[frame] = im.readRuns(pixels.From(pixels.U32(4*frame), "a frame"))
	}
	im.Transparent = flags&seeThroughFlag != 0
	return im
}

// readRuns unpacks a frame whose rows alternate between index 0 and literal bytes.
func (im *Image) readRuns(r bin.Reader) []byte {
	width, height, at := r.U16(0), r.U16(2), 4
	if width > im.Width || height > im.Height {
		r.Failf(0, "a frame of %d by %d pixels is larger than its image", width, height)
	}
	pixels := make([]byte, im.Width*im.Height)
	for y := range height {
		for x := 0; x < width && r.Err() == nil; {
			blank, literal := r.U8(at), r.U8(at+1)
			if blank+literal == 0 || x+blank+literal > width {
				r.Failf(at, "a run does not suit row %d", y)
				return nil
			}
			copy(pixels[y*im.Width+x+blank:], r.Sub(at+2, literal, "a run").Data())
			x, at = x+blank+literal, at+2+literal
		}
		if r.Err() != nil {
			return nil
		}
	}
	return pixels
}
