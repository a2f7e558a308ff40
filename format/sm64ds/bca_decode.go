package sm64ds

import (
	"encoding/binary"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/dsclip"
	"github.com/animkit/animkit/internal/limit"
)

// IsBCA reports whether decompressed data has the structure of a clip. The
// format has no magic number, so a file that is cut off fails the test too;
// [DecodeBCA] says what is wrong with such a file.
func IsBCA(data []byte) bool {
	r := bin.LittleEndian(data)
	if len(data) < bcaHeaderSize || r.U32(4) > 1 || r.U32(8) != bcaHeaderSize {
		return false
	}
	for at := 12; at < bcaHeaderSize; at += 4 {
		if r.U32(at)%4 != 0 || r.U32(at) < r.U32(at-4) {
			return false
		}
	}
	blocks := r.Sub(r.U32(20), r.U16(0)*blockSize, "the descriptors").Data()
	for ; len(blocks) > 0; blocks = blocks[4:] {
		if blocks[0] > 2 || blocks[1] > 1 {
			return false
		}
	}
	// Descriptors point into the pools, so these cannot be empty if there are any.
	return r.Err() == nil && (r.U16(0) == 0 || r.U32(20) > bcaHeaderSize)
}

// DecodeBCA reads a decompressed clip. It asks only that everything the game
// would read lies in the file, so it takes more than [IsBCA] does.
func DecodeBCA(data []byte) (*BCA, error) {
	a, layout, err := parseBCA(data)
	if err != nil {
		return nil, err
	}
	layout.Shape = a.shape()
	layout.Match(a.draw(layout), data)
	a.layout = layout
	return a, nil
}

func parseBCA(data []byte) (*BCA, *dsclip.Layout, error) {
	r := bin.LittleEndian(data)
	header := r.Sub(0, bcaHeaderSize, "the header")
	a := &BCA{Frames: header.U16(2), Loop: header.U32(4) != 0}
	pools := [3]int{header.U32(8), header.U32(12), header.U32(16)}
	joints := header.U16(0)
	blocks := r.Sub(header.U32(20), joints*blockSize, "the table of descriptors")
	if joints > limit.Joints {
		r.Failf(0, "the clip has %d joints; the limit is %d", joints, limit.Joints)
	}
	if r.Err() != nil {
		return nil, nil, r.Err()
	}
	layout := &dsclip.Layout{Size: len(data), Places: make([]int32, 0, 4+9*joints)}
	layout.Add(pools[0], pools[1], pools[2], blocks.Base())
	a.Joints = make([]Joint, joints)
	constants := make([]int32, 9*joints)
	for j := 0; j < joints && r.Err() == nil; j++ {
		block := blocks.Sub(j*blockSize, blockSize, "a descriptor")
		// Three constant scales at index 0 are 1 to the game, whatever the pool holds.
		unscaled := (block.Word(0)|block.Word(4)|block.Word(8))>>8 == 0
		for channel := range 9 {
			shift, index, part := block.U8(4*channel), block.U16(4*channel+2), channel/3
			layout.Add(index)
			c := a.Joints[j].curve(channel)
			c.Samples, constants = constants[:1:1], constants[1:]
			if block.U8(4*channel+1) != 0 {
				if c.Step = 1 << shift; shift > 2 {
					block.Failf(4*channel, "joint %d, %s has a rate shift of %d; the game has only 0, 1 and 2", j, channelName(channel), shift)
					break
				}
			}
			if unscaled && part == partScale {
				c.Samples[0] = one
				continue
			}
			at, count := pools[part]+index*sampleSize[part], dsclip.NewRate(a.Frames, c.Step).Count()
			if !r.Has(at, count*sampleSize[part]) {
				r.Failf(at, "the %d samples of joint %d, %s run past the end of the file: it is cut off or damaged", count, j, channelName(channel))
			}
			if !r.Spend(at, count, "the curves") {
				break
			}
			if count != 1 {
				c.Samples = make([]int32, count)
			}
			readSamples(c.Samples, data[at:], sampleSize[part])
		}
	}
	return a, layout, r.Err()
}

func readSamples(samples []int32, data []byte, size int) {
	if size == 2 {
		for i := range samples {
			samples[i] = int32(int16(binary.LittleEndian.Uint16(data[2*i:])))
		}
		return
	}
	for i := range samples {
		samples[i] = int32(binary.LittleEndian.Uint32(data[4*i:]))
	}
}
