package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/animkit/animkit/format/redguard"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
	"github.com/animkit/animkit/internal/store/safename"
)

const (
	robSegments   = 20
	robHeaderSize = 80 // of a segment
	robKind       = 0x0D
	robDataSize   = 0x4C

	robStatic   = 0
	robExternal = 2
)

func readROB(a *Archive, head []byte, list *listing) (replacer, error) {
	h := bin.LittleEndian(head).Sub(0, robSegments, "the ROB header")
	count := int64(h.Word(8))
	if !h.Is(12, "OARD") {
		h.Failf(12, "the block OARD is missing: the file is damaged")
	} else if count > limit.Members {
		h.Failf(8, "%d segments are more than the limit of %d", count, limit.Members)
	}
	if h.Err() != nil {
		return nil, h.Err()
	}
	a.external = map[string]bool{}
	for i, at := 0, int64(robSegments); i < int(count) && list.err == nil; i++ {
		header, err := a.read(at, robHeaderSize, "a segment's header")
		if err != nil {
			return nil, err
		}
		r := bin.LittleEndian(header)
		raw, _, _ := bytes.Cut(header[4:12], []byte{0})
		name, kind, size := sjis.Decode(raw), r.U8(robKind), int64(r.Word(robDataSize))
		if int64(r.Word(0)) != robHeaderSize+size {
			return nil, faultf(at, "the two sizes of segment %q disagree: the file is damaged", name)
		}
		if name += ".3D"; kind != robStatic {
			name += "C"
		}
		if kind == robExternal && size == 0 {
			a.external[safename.Key(name)] = true
		} else {
			list.addFile(list.root, name, Member{
				ID: i, Offset: at + robHeaderSize, Size: size, Opacity: header[0x0F], DrawFlags: header[0x10], record: at,
			})
		}
		at += robHeaderSize + size
	}
	return func(c *change, target int, data []byte) error { return replaceInROB(a, c, a.members[target], data) }, nil
}

// replaceInROB also rewrites what the segment's header repeats of the model.
func replaceInROB(a *Archive, c *change, old Member, data []byte) error {
	if !redguard.IsModel(data) {
		return errors.New("a ROB holds only Redguard models, and the new file is not one: convert it to 3DC or 3D first")
	}
	model, err := redguard.DecodeModel(data)
	if err != nil {
		return fmt.Errorf("a ROB holds only whole models, and the new file is damaged: %w", err)
	}
	front, err := a.read(0, robSegments, "the ROB header")
	if err != nil {
		return err
	}
	segment, err := a.read(old.record, robHeaderSize, "a segment's header")
	if err != nil {
		return err
	}
	if segment[robKind] == robStatic && model.NumFrames() > 1 {
		c.problems.Warnf("the ROB marks %q as static, and that is kept, but the new model has %d frames", old.Path, model.NumFrames())
	}
	w := bin.Writer{Data: segment}
	w.SetU32(0, robHeaderSize+len(data))
	w.SetU32(0x13, len(model.Faces))
	w.SetU32(0x17, model.NumFrames())
	w.SetU32(robDataSize, len(data))
	plus, minus := robBox(model.Frames[min(1, len(model.Frames)-1)])
	for axis := range 3 {
		w.SetU32(0x1C+4*axis, plus[axis]+minus[axis])
		w.SetU32(0x34+4*axis, plus[axis])
		w.SetU32(0x40+4*axis, minus[axis])
	}
	c.setWords(binary.BigEndian, 16, max(0, int64(binary.BigEndian.Uint32(front[16:]))+int64(len(data))-old.Size))
	c.splice(old.record, old.Offset+old.Size, w.Data, data)
	return nil
}

// robBox returns how far vertices reach from the origin each way, in whole world units.
func robBox(vertices [][3]int32) (plus, minus [3]int) {
	const unit = 256
	for _, vertex := range vertices {
		for axis, v := range vertex {
			plus[axis], minus[axis] = max(plus[axis], int(v)/unit), max(minus[axis], -int(v)/unit)
		}
	}
	return plus, minus
}
