package archive

import (
	"encoding/binary"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
)

const (
	narcAlign       = 4 // games use members in place
	narcBlockHeader = 8
	dsRootID        = 0xF000
)

// extent is a run of bytes in a file.
type extent struct{ at, size int64 }

func (e extent) end() int64 { return e.at + e.size }

// readNARC does not look at bytes 4 to 7. Some tools write those of a model
// there, and the rest is little-endian all the same.
func readNARC(a *Archive, head []byte, list *listing) (replacer, error) {
	h := bin.LittleEndian(head).Sub(0, 16, "the NARC header")
	at, fileSize := int64(h.U16(12)), int64(h.Word(8))
	if h.Err() != nil {
		return nil, h.Err()
	}
	var blocks [3]extent
	for i, tag := range []string{"BTAF", "BTNF", "GMIF"} {
		header, err := a.read(at, narcBlockHeader, "the block "+tag)
		if err != nil {
			return nil, err
		}
		size := int64(binary.LittleEndian.Uint32(header[4:]))
		if string(header[:4]) != tag || size < narcBlockHeader && tag != "GMIF" {
			return nil, faultf(at, "the block %s is missing: the file is damaged", tag)
		}
		blocks[i], at = extent{at + narcBlockHeader, size - narcBlockHeader}, at+size
	}
	files, names, data := blocks[0], blocks[1], blocks[2]
	count, err := a.read(files.at, 2, "the file table")
	if err != nil {
		return nil, err
	}
	table := extent{files.at + 4, 8 * int64(binary.LittleEndian.Uint16(count))}
	if table.end() > files.end() {
		return nil, faultf(files.at, "the file table (%d entries) does not fit in its block: the file is damaged", table.size/8)
	}
	replace := func(c *change, target int, member []byte) error {
		return replaceInNARC(a, c, fileSize, data, target, member)
	}
	return replace, readDSFiles(a, table, names, data.at, list)
}

func replaceInNARC(a *Archive, c *change, fileSize int64, area extent, target int, data []byte) error {
	order := binary.LittleEndian
	p := packing{start: area.at, end: area.end(), align: narcAlign, padLast: true, fill: 0xFF}
	p.step = max(a.commonAlignment(0, narcAlign), a.commonAlignment(area.at, narcAlign))
	// Members lie end to end, so the byte after one with an odd size is padding.
	for _, m := range a.members {
		if end := m.Offset + m.Size; m.Size%narcAlign != 0 && end < min(area.end(), a.size) {
			padding, err := a.read(end, 1, "the padding")
			if err != nil {
				return err
			}
			if padding[0] == 0 {
				p.fill = 0
			}
			break
		}
	}
	growth, err := a.repack(c, p, target, data, func(m Member) {
		c.setWords(order, m.record, m.Offset-area.at, m.Offset+m.Size-area.at)
	})
	c.setWords(order, 8, max(0, fileSize+growth))
	c.setWords(order, area.at-4, max(0, narcBlockHeader+area.size+growth))
	return err
}

// dsNames follows the name table that NARC and the ROM share.
type dsNames struct {
	table bin.Reader
	at    int64
	files []listed // by ID
	seen  map[int]bool
	list  *listing
}

// readDSFiles lists the files of a table of starts and ends, which count from base.
func readDSFiles(a *Archive, files, names extent, base int64, list *listing) error {
	if files.size/8 > limit.Members {
		return faultf(files.at, "the file table has more than the limit of %d files", limit.Members)
	}
	places, err := a.read(files.at, files.size, "the file table")
	if err != nil {
		return err
	}
	table, err := a.read(names.at, names.size, "the name table")
	if err != nil {
		return err
	}
	n := dsNames{bin.LittleEndian(table).From(0, "the name table"), names.at, make([]listed, len(places)/8), map[int]bool{}, list}
	if len(table) > 0 && len(n.files) > 0 {
		n.addFolder(dsRootID, list.root)
	}
	if n.table.Err() != nil {
		return shifted(n.table.Err(), names.at)
	}
	r := bin.LittleEndian(places)
	for id, file := range n.files {
		if file.in == nil {
			file.in = list.root
		}
		start, end := int64(r.Word(id*8)), int64(r.Word(id*8+4))
		list.addFile(file.in, file.name, Member{ID: id, Offset: base + start, Size: end - start, record: files.at + int64(id)*8})
	}
	return nil
}

func (n *dsNames) addFolder(id int, in *folder) {
	n.seen[id] = true
	record := n.table.Sub((id-dsRootID)*8, 8, "a folder")
	at, file := record.U32(0), record.U16(4)
	// An archive without names has only the root's record, which points at itself.
	if id == dsRootID && n.table.Len() == 8 {
		return
	}
	for n.table.Err() == nil && n.list.err == nil {
		kind := n.table.U8(at)
		if kind == 0 {
			return
		}
		name := sjis.Decode(n.table.Sub(at+1, kind&0x7F, "a name").Data())
		start := at
		at += 1 + kind&0x7F
		if kind < 0x80 {
			if file >= len(n.files) || n.files[file].in != nil {
				n.table.Failf(start, "the name %q is for file %d, which is missing or has a name already: the file is damaged", name, file)
				return
			}
			n.files[file].in, n.files[file].name = in, name
			file++
			continue
		}
		child := n.table.U16(at)
		if at += 2; child < dsRootID || n.seen[child] {
			n.table.Failf(start, "folder %q contains itself or has a wrong ID: the file is damaged", name)
			return
		}
		n.addFolder(child, n.list.addFolder(in, name, n.at+int64(start)))
	}
}
