package nitro

import (
	"encoding/binary"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsclip"
)

// DecodeNSBCA reads a decompressed file of joint animations.
func DecodeNSBCA(data []byte) (*NSBCA, error) {
	f, layout, err := parseNSBCA(data)
	if err != nil {
		return nil, err
	}
	layout.Shape = f.shape()
	layout.Match(f.draw(layout), data)
	f.layout = layout
	return f, nil
}

// clipReader reads clips, and notes their places in the order that draw takes them.
type clipReader struct {
	*file
	layout dsclip.Layout
	// The rest belongs to the clip and joint being read.
	clip          *Animation
	start, joint  int
	pivots, bases int
	misaligned    bool
}

func parseNSBCA(data []byte) (*NSBCA, *dsclip.Layout, error) {
	r := &clipReader{file: openFile(data, magicNSBCA, "NSBCA"), layout: dsclip.Layout{Size: len(data)}}
	block := r.block("JNT0")
	d := readDictionary(block, 8, 4, "the list of clips")
	f := &NSBCA{Animations: make([]Animation, len(d.names))}
	r.layout.Add(block.Base())
	for i := range d.names {
		r.layout.Add(block.Base() + d.word(i))
	}
	for i := 0; i < len(d.names) && r.Err() == nil; i++ {
		r.clip, r.start = &f.Animations[i], block.Base()+d.word(i)
		r.clip.Name = d.names[i].String()
		r.readClip()
	}
	if lost, ok := d.unfindable(); ok {
		r.found.Severef("the search tree is wrong, so the game cannot find clip %q by name; %s", lost.String(), repackHint)
	}
	if r.misaligned {
		r.found.Severef("some data is not aligned, so the DS would misread it; %s", repackHint)
	}
	f.found = r.found
	return f, &r.layout, r.Err()
}

const repackHint = `to mend it, convert to text, delete "layout" and convert back`

// aligned notes an offset that the processor could not load size bytes from.
func (r *clipReader) aligned(at, size int) int {
	r.misaligned = r.misaligned || at%size != 0
	return at
}

func (r *clipReader) readClip() {
	header := r.Sub(r.aligned(r.start, 4), clipHeaderSize, "a clip's header")
	if !header.Is(0, "J") || !header.Is(2, "AC") {
		header.Failf(0, "clip %q does not start as a joint animation does: the file is damaged", r.clip.Name)
	}
	r.clip.Frames = header.U16(4)
	r.clip.Interpolate, r.clip.Wrap = header.U8(8)&flagInterpolate != 0, header.U8(8)&flagWrap != 0
	r.pivots, r.bases = r.start+header.S32(12), r.start+header.S32(16)
	r.layout.Add(r.pivots, r.bases)
	if header.U16(6) > maxJoints {
		header.Failf(6, "clip %q has %d tracks, but a model has at most %d joints: the file is damaged", r.clip.Name, header.U16(6), maxJoints)
	}
	offsets, count := r.Table(r.start+clipHeaderSize, header.U16(6), 2, "the table of tracks")
	r.clip.Joints = make([]Joint, count)
	for r.joint = 0; r.joint < count && r.Err() == nil; r.joint++ {
		r.readTrack(&r.clip.Joints[r.joint], r.aligned(r.start+offsets.U16(2*r.joint), 4))
	}
}

func (r *clipReader) readTrack(j *Joint, at int) {
	r.layout.Add(at)
	tag := r.Sub(at, 4, "a track").U32(0)
	j.Redirect = tag>>tagNumberShift - r.joint
	if at += 4; tag&tagIdentity != 0 {
		return
	}
	stored := func(part int) bool { return tag&(3*part) == 0 }
	rest := func(part int) bool { return tag&(3*part) == 2*part }
	constant := func(part, axis int) bool { return tag&(part<<(2+axis)) != 0 }
	j.RestTranslation, j.RestRotation, j.RestScale = rest(tagTranslation), rest(tagRotation), rest(tagScale)
	for axis := 0; axis < 3 && stored(tagTranslation); axis++ {
		c := &j.Translation[axis]
		data := readCurve(r, c, &at, constant(tagTranslation, axis), 1, translationNames[axis])
		for i := range c.Samples {
			c.Samples[i] = number(data, i, c.Wide || c.Step == 0)
		}
	}
	if stored(tagRotation) {
		refs := readCurve(r, &j.Rotation, &at, constant(tagRotation, 0), 0, rotationName)
		r.readRotations(j.Rotation.Samples, refs)
	}
	for axis := 0; axis < 3 && stored(tagScale); axis++ {
		c := &j.Scale[axis]
		data := readCurve(r, c, &at, constant(tagScale, axis), 2, scaleNames[axis])
		for i := range c.Samples {
			c.Samples[i] = Scale{number(data, 2*i, c.Wide || c.Step == 0), number(data, 2*i+1, c.Wide || c.Step == 0)}
		}
	}
}

// readCurve reads the channel at an offset in a track, and moves the offset on.
// It allocates c's samples and returns their bytes. A sample has so many
// numbers, or none if it is a reference to a rotation.
func readCurve[T int32 | Scale | Rotation](r *clipReader, c *Curve[T], at *int, constant bool, numbers int, name string) bin.Reader {
	start, size := *at, 4*max(numbers, 1)
	if constant {
		*at += size
	} else {
		header := r.Sub(*at, 8, "a track")
		*at += 8
		info, width := header.U32(0), 2
		if c.Wide = numbers > 0 && info&infoNarrow == 0; c.Wide {
			width = 4
		}
		start, size, c.Step = r.aligned(r.start+header.S32(4), width), width*max(numbers, 1), 1
		if info&infoStep2 != 0 {
			c.Step = 2
		} else if info&infoStep4 != 0 {
			c.Step = 4
		}
		if c.Step > 1 {
			c.Skew = info>>infoLastShift&maxFrames - c.rate(r.clip.Frames).Last
		}
		r.layout.Add(start)
	}
	count := c.rate(r.clip.Frames).Count()
	if !r.Has(start, count*size) {
		r.Failf(max(start, 0), "clip %q, joint %d: the samples of %s run past the end of the file: it is cut off or damaged", r.clip.Name, r.joint, name)
	}
	if r.Spend(start, count, "the curves") {
		c.Samples = make([]T, count)
	}
	return r.Sub(start, count*size, "a curve")
}

func number(samples bin.Reader, i int, wide bool) int32 {
	if wide {
		return int32(binary.LittleEndian.Uint32(samples.Data()[4*i:]))
	}
	return int32(int16(binary.LittleEndian.Uint16(samples.Data()[2*i:])))
}

func (r *clipReader) readRotations(samples []Rotation, refs bin.Reader) {
	for i := range samples {
		ref := int(binary.LittleEndian.Uint16(refs.Data()[2*i:]))
		at, size := entryOffset(ref, r.pivots, r.bases)
		if !r.Has(r.aligned(at, 2), size) {
			refs.Failf(2*i, "clip %q, joint %d: a rotation lies past the end of the file: it is cut off or damaged", r.clip.Name, r.joint)
			return
		}
		if samples[i] = decodeEntry(r.Data()[at:], size == pivotSize); samples[i].Form&formCell > 8 {
			r.Failf(at, "clip %q, joint %d: a rotation has pivot %d, but there are only 0 to 8: the file is damaged", r.clip.Name, r.joint, samples[i].Form&formCell)
			return
		}
		r.layout.Places = append(r.layout.Places, int32(ref))
	}
}

// entryOffset returns the place and size of the table entry that ref names.
func entryOffset(ref, pivots, bases int) (at, size int) {
	if ref&refPivot != 0 {
		return pivots + ref%maxTable*pivotSize, pivotSize
	}
	return bases + ref*basisSize, basisSize
}
