package archive

import (
	"encoding/binary"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
)

const (
	rarcInfo       = 0x20 // offsets in the header count from here
	rarcFolderSize = 16
	rarcEntrySize  = 20
	rarcAlign      = 32 // the graphics hardware reads models in place

	rarcIsFolder    = 0x02
	rarcCompressed  = 0x04
	rarcMainMemory  = 0x10
	rarcAudioMemory = 0x20
	rarcYaz0        = 0x80
)

type rarc struct {
	*Archive
	header bin.Reader
	data   int64 // where the data starts
	tables int64 // where the tables end
}

// rarcTables are needed only while the members are listed.
type rarcTables struct {
	folders, entries, names bin.Reader
	seen                    []bool // of the entries
	data                    int64
	list                    *listing
}

func readRARC(a *Archive, head []byte, list *listing) (replacer, error) {
	h := bin.BigEndian(head).Sub(0, 0x40, "the RARC header")
	folders, foldersAt := h.U32(0x20), rarcInfo+h.U32(0x24)
	entries, entriesAt := h.U32(0x28), rarcInfo+h.U32(0x2C)
	names, namesAt := h.U32(0x30), rarcInfo+h.U32(0x34)
	if h.Err() != nil {
		return nil, h.Err()
	}
	r := &rarc{Archive: a, header: h, data: rarcInfo + int64(h.Word(0x0C))}
	r.tables = int64(max(0x40, foldersAt+folders*rarcFolderSize, entriesAt+entries*rarcEntrySize, namesAt+names))
	front, err := a.read(0, r.tables, "the list of members")
	if err != nil {
		return nil, err
	}
	file := bin.BigEndian(front)
	t := rarcTables{
		folders: file.Sub(foldersAt, folders*rarcFolderSize, "the folder table"),
		entries: file.Sub(entriesAt, entries*rarcEntrySize, "the entry table"),
		names:   file.Sub(namesAt, names, "the string table"),
		data:    r.data, list: list,
	}
	t.seen = make([]bool, t.entries.Len()/rarcEntrySize)
	t.addFolder(0, list.root)
	return r.replace, file.Err()
}

func (t *rarcTables) addFolder(index int, in *folder) {
	record := t.folders.Sub(index*rarcFolderSize, rarcFolderSize, "a folder")
	first, count := record.U32(0x0C), record.U16(0x0A)
	for i := first; i < first+count && t.list.err == nil; i++ {
		e := t.entries.Sub(i*rarcEntrySize, rarcEntrySize, "a folder's entry")
		name := sjis.Decode(t.names.CString(e.U32(4)&0xFFFFFF, limit.MemberName, "a name"))
		if e.Err() != nil {
			return
		}
		if t.seen[i] {
			e.Failf(0, "folder %q contains itself or shares entries with another: the file is damaged", in.node.path)
			return
		}
		t.seen[i] = true
		switch at := int64(e.Base()); {
		case e.U8(4)&rarcIsFolder == 0:
			t.list.addFile(in, name, Member{ID: e.U16(0), Offset: t.data + int64(e.Word(8)), Size: int64(e.Word(12)), record: at})
		case name != "." && name != "..":
			t.addFolder(e.U32(8), t.list.addFolder(in, name, at))
		}
	}
}

func (r *rarc) replace(c *change, target int, data []byte) error {
	old, order := r.members[target], binary.BigEndian
	if r.tables > r.data {
		return errTangled
	}
	flags, err := r.keepFlagsTrue(c, old, data)
	if err != nil {
		return err
	}
	length := int64(r.header.Word(0x10))
	p := packing{start: r.data, end: r.data + length, align: rarcAlign, step: r.commonAlignment(0, rarcAlign), padLast: true}
	growth, err := r.repack(c, p, target, data, func(m Member) { c.setWords(order, m.record+8, m.Offset-r.data, m.Size) })
	grow := func(at int) { c.setWords(order, int64(at), max(0, int64(r.header.Word(at))+growth)) }
	grow(0x04)
	grow(0x10)
	// The data is in three parts, by where the game loads it. The last stays on the disc.
	if flags&rarcMainMemory != 0 || int64(r.header.Word(0x14)) == length && length > 0 {
		grow(0x14)
	} else if flags&rarcAudioMemory != 0 {
		grow(0x18)
	}
	return err
}

// keepFlagsTrue changes a member's flags if its compression changes, and returns
// the old ones. A game may unpack a member itself, so flags that never said
// "compressed" stay so while the method does.
func (r *rarc) keepFlagsTrue(c *change, old Member, data []byte) (byte, error) {
	flags, err := r.read(old.record+4, 1, "the entry")
	if err != nil {
		return 0, err
	}
	oldData, err := r.read(min(old.Offset, r.size), min(old.Size, 4), "the member")
	if err != nil {
		return 0, err
	}
	if method := rarcMethodFlags(data); method != rarcMethodFlags(oldData) {
		c.overwrite(old.record+4, flags[0]&^(rarcCompressed|rarcYaz0)|method)
	}
	return flags[0], nil
}

func rarcMethodFlags(data []byte) byte {
	switch compress.Detect(data[:min(len(data), 4)]) {
	case compress.Yaz0:
		return rarcCompressed | rarcYaz0
	case compress.Yay0:
		return rarcCompressed
	}
	return 0
}
