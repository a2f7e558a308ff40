package archive

import (
	"encoding/binary"

	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/sjis"
)

const (
	u8NodeSize = 12
	u8Align    = 32
)

func readU8(a *Archive, head []byte, list *listing) (replacer, error) {
	h := bin.BigEndian(head).Sub(0, 0x20, "the U8 header")
	at, size, dataAt := int64(h.Word(4)), int64(h.Word(8)), int64(h.Word(12))
	if h.Err() != nil {
		return nil, h.Err()
	}
	replace := func(c *change, target int, data []byte) error {
		p := packing{start: at + size, end: a.size, align: u8Align, step: a.commonAlignment(0, u8Align), padLast: a.size%u8Align == 0}
		if dataAt <= a.size && len(a.byOffset()) == 0 {
			p.start = max(p.start, dataAt)
		}
		_, err := a.repack(c, p, target, data, func(m Member) { c.setWords(binary.BigEndian, m.record+4, m.Offset, m.Size) })
		return err
	}
	return replace, readNodes(a, at, size, list)
}

// readDisc reads a GameCube disc, whose file table is that of a U8.
func readDisc(a *Archive, _ []byte, list *listing) (replacer, error) {
	header, err := a.read(0, 0x42C, "the disc header")
	if err != nil {
		return nil, err
	}
	refuse := func(*change, int, []byte) error {
		return unsupported("a disc image cannot be changed: " + extractWithDolphin + "; Dolphin plays it from sys/main.dol")
	}
	h := bin.BigEndian(header)
	return refuse, readNodes(a, int64(h.Word(0x424)), int64(h.Word(0x428)), list)
}

// readNodes reads a table of nodes in depth-first order, with their names after them.
func readNodes(a *Archive, at, size int64, list *listing) error {
	data, err := a.read(at, size, "the file table")
	if err != nil {
		return err
	}
	table := bin.BigEndian(data).From(0, "the file table")
	nodes, count := table.Table(0, table.U32(8), u8NodeSize, "the list of files")
	names := table.From(nodes.Len(), "the names")
	if count == 0 {
		table.Failf(8, "the file table has no root folder: the file is damaged")
	}
	type open struct {
		*folder
		end int // the first node after its contents
	}
	stack := []open{{list.root, count}}
	for i := 1; i < count && list.err == nil && table.Err() == nil; i++ {
		for i >= stack[len(stack)-1].end {
			stack = stack[:len(stack)-1]
		}
		in, n := stack[len(stack)-1], nodes.Sub(i*u8NodeSize, u8NodeSize, "a node")
		name := sjis.Decode(names.CString(n.U32(0)&0xFFFFFF, limit.MemberName, "a name"))
		switch record, end := at+int64(n.Base()), n.U32(8); {
		case n.U8(0) == 0:
			list.addFile(in.folder, name, Member{ID: i, Offset: int64(n.Word(4)), Size: int64(n.Word(8)), record: record})
		case end <= i || end > in.end:
			n.Failf(8, "folder %q ends outside the folder that holds it: the file is damaged", name)
		default:
			stack = append(stack, open{list.addFolder(in.folder, name, record), end})
		}
	}
	return shifted(table.Err(), at)
}
