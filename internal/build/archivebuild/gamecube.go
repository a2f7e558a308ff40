package archivebuild

import (
	"bytes"
	"strings"

	"github.com/animkit/animkit/internal/bin"
)

// RARC returns an archive as the J3D games have them. Each folder lists its files first.
func RARC(files ...File) []byte {
	folders, entries := bin.Writer{Big: true}, bin.Writer{Big: true}
	names, data := bin.Writer{Data: []byte(".\x00..\x00")}, newHeap(32, "\x00")
	addEntry := func(id, flags int, name string, nameAt, offset, size int) {
		entries.U16(id, int(hash(name, 3)))
		entries.U32(flags<<24|nameAt, offset, size, 0)
	}
	for _, f := range arrange(files) {
		name, tag, parent := "root", "ROOT", -1
		if f.parent != nil {
			name, tag, parent = f.name, (strings.ToUpper(f.name) + "    ")[:4], f.parent.index
		}
		folders.String(tag)
		folders.U32(addName(&names, name))
		folders.U16(int(hash(name, 3)), len(f.files)+len(f.folders)+2)
		folders.U32(entries.Len() / 20)
		for _, file := range f.files {
			addEntry(entries.Len()/20, rarcFlags(file.Data), file.Name, addName(&names, file.Name), data.add(file.Data), len(file.Data))
		}
		for _, child := range f.folders {
			addEntry(0xFFFF, 0x02, child.name, addName(&names, child.name), child.index, 0x10)
		}
		addEntry(0xFFFF, 0x02, ".", 0, f.index, 0x10)
		addEntry(0xFFFF, 0x02, "..", 2, parent, 0x10)
	}
	data.pad()
	return joinRARC(folders.Data, entries.Data, names.Data, data.Data)
}

func rarcFlags(data []byte) int {
	switch {
	case bytes.HasPrefix(data, []byte("Yaz0")):
		return 0x95
	case bytes.HasPrefix(data, []byte("Yay0")):
		return 0x15
	}
	return 0x11
}

func joinRARC(folders, entries, names, data []byte) []byte {
	entriesAt := 0x20 + bin.RoundUp(len(folders), 32)
	namesAt := entriesAt + bin.RoundUp(len(entries), 32)
	dataAt := namesAt + bin.RoundUp(len(names), 32)
	w := bin.Writer{Big: true}
	w.String("RARC")
	w.U32(0x20+dataAt+len(data), 0x20, dataAt, len(data), len(data), 0, 0)
	w.U32(len(folders)/16, 0x20, len(entries)/20, entriesAt, dataAt-namesAt, namesAt)
	w.U16(len(entries)/20, 0x100, 0, 0)
	for _, part := range [][]byte{folders, entries, names, data} {
		w.Bytes(part)
		w.Align(32, "\x00")
	}
	return w.Data
}

// U8 returns a Wii archive.
func U8(files ...File) []byte {
	w := bin.Writer{Big: true}
	w.U32(0x55AA382D, 0x20)
	w.Zeros(24)
	tableSize, dataAt := addNodes(&w, files, 32)
	w.SetU32(8, tableSize)
	w.SetU32(12, dataAt)
	return w.Data
}

// Disc returns a GameCube disc image that has files and no program.
func Disc(files ...File) []byte {
	const tableAt = 0x2440
	w := bin.Writer{Big: true, Data: make([]byte, tableAt)}
	copy(w.Data, "GAKE00")
	copy(w.Data[0x1C:], "\xC2\x33\x9F\x3DGenerated game")
	tableSize, _ := addNodes(&w, files, 4)
	w.SetU32(0x424, tableAt)
	w.SetU32(0x428, tableSize)
	w.SetU32(0x42C, tableSize)
	return w.Data
}

// addNodes appends the node table, the names and the data.
func addNodes(w *bin.Writer, files []File, align int) (tableSize, dataAt int) {
	start, names, data := w.Len(), bin.Writer{}, newHeap(align, "\x00")
	var offsets []int
	var add func(f *folder, parent int)
	add = func(f *folder, parent int) {
		at := w.Len()
		w.U32(1<<24|addName(&names, f.name), parent, 0)
		for _, file := range f.files {
			offsets = append(offsets, w.Len()+4)
			w.U32(addName(&names, file.Name), data.add(file.Data), len(file.Data))
		}
		for _, child := range f.folders {
			add(child, (at-start)/12)
		}
		w.SetU32(at+8, (w.Len()-start)/12)
	}
	add(arrange(files)[0], 0)
	w.Bytes(names.Data)
	tableSize = w.Len() - start
	w.Align(align, "\x00")
	dataAt = w.Len()
	for _, at := range offsets {
		w.SetU32(at, dataAt+bin.BigEndian(w.Data).U32(at))
	}
	data.pad()
	w.Bytes(data.Data)
	return tableSize, dataAt
}
