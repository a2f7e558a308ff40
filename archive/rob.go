package archive

import (
	"bytes"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
	"github.com/animkit/animkit/internal/store/safename"
)

const (
	robSegments   = 20
	robHeaderSize = 80 // of a segment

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
		name, kind, size := sjis.Decode(raw), r.U8(0x0D), int64(r.Word(0x4C))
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

func replaceInROB(*Archive, *change, Member, []byte) error {
	return unsupported("a ROB cannot be changed")
}
