package archive

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf8"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
)

const (
	sarcRecords    = 0x20
	sarcRecordSize = 16
)

type sarc struct {
	*Archive
	order     binary.AppendByteOrder
	sizeField int64 // some tools write one that is not the length
	data      int64
}

func readSARC(a *Archive, head []byte, list *listing) (replacer, error) {
	s, open := sarc{Archive: a, order: binary.LittleEndian}, bin.LittleEndian
	if open(head).Is(6, "\xFE\xFF") {
		s.order, open = binary.BigEndian, bin.BigEndian
	}
	h := open(head).Sub(0, sarcRecords, "the SARC header")
	if !h.Is(0x14, "SFAT") {
		h.Failf(0x14, "the block SFAT is missing: the file is damaged")
	}
	s.sizeField, s.data = int64(h.Word(8)), int64(h.Word(12))
	if h.Err() != nil {
		return nil, h.Err()
	}
	if h.U16(0x1A) == 0 {
		return s.replace, nil
	}
	front, err := a.read(0, s.data, "the list of members")
	if err != nil {
		return nil, err
	}
	file := open(front).From(0, "the space before the data")
	records, count := file.Table(sarcRecords, h.U16(0x1A), sarcRecordSize, "the list of members")
	namesAt := sarcRecords + records.Len()
	if !file.Is(namesAt, "SFNT") {
		file.Failf(namesAt, "the block SFNT is missing: the file is damaged")
	}
	names := file.From(namesAt+8, "the name table")
	folders := map[string]*folder{"": list.root}
	for i := 0; i < count && file.Err() == nil && list.err == nil; i++ {
		r, path := records.Sub(i*sarcRecordSize, sarcRecordSize, "a member"), ""
		if field := r.Word(4); field != 0 {
			path = sarcName(names.CString(int(field&0xFFFFFF)*4, limit.MemberName, "a name"))
		}
		start, end, record := int64(r.Word(8)), int64(r.Word(12)), int64(r.Base())
		cut := strings.LastIndexByte(path, '/') + 1
		in := sarcFolder(list, folders, path[:cut], record)
		list.addFile(in, path[cut:], Member{ID: i, Offset: s.data + start, Size: end - start, record: record})
	}
	return s.replace, file.Err()
}

func sarcName(raw []byte) string {
	if utf8.Valid(raw) {
		return string(raw)
	}
	return sjis.Decode(raw)
}

// sarcFolder returns the folder of a path that ends in a slash. A pack has no table of them.
func sarcFolder(list *listing, known map[string]*folder, path string, at int64) *folder {
	if known[path] == nil {
		cut := strings.LastIndexByte(path[:len(path)-1], '/') + 1
		known[path] = list.addFolder(sarcFolder(list, known, path[:cut], at), path[cut:len(path)-1], at)
	}
	return known[path]
}

// replace cannot know what alignment each kind of member needs, so every
// member keeps all that it has.
func (s sarc) replace(c *change, target int, data []byte) error {
	old := s.members[target]
	p := packing{start: s.data, end: s.size, align: alignment(old.Offset), step: 4}
	// A BAEV has 64-bit pointers, and the offset of an empty member tells nothing.
	if old.Size == 0 {
		p.align = 8
	} else if bytes.HasPrefix(data, []byte("BFFH")) {
		p.align = max(p.align, 8)
	}
	for _, m := range s.members {
		if m.Size > 0 && m.Offset >= old.Offset+old.Size {
			p.step = max(p.step, alignment(m.Offset))
		}
	}
	growth, err := s.repack(c, p, target, data, func(m Member) {
		c.setWords(s.order, m.record+8, m.Offset-s.data, m.Offset+m.Size-s.data)
	})
	c.setWords(s.order, 8, max(0, s.sizeField+growth))
	return err
}
