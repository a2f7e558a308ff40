package archivebuild

import "github.com/animkit/animkit/internal/bin"

// nameTable returns the name table of a NARC or ROM, the files in the order of
// their IDs, and how many at the start have no name.
func nameTable(files []File) (table []byte, byID []File, nameless int) {
	var named []File
	for _, file := range files {
		if file.Path == "" && file.Name == "" {
			byID = append(byID, file)
		} else {
			named = append(named, file)
		}
	}
	if nameless = len(byID); len(named) == 0 {
		return []byte{4, 0, 0, 0, 0, 0, 1, 0}, byID, nameless
	}
	var records, listings bin.Writer
	folders := arrange(named)
	for _, f := range folders {
		parent := len(folders)
		if f.parent != nil {
			parent = 0xF000 + f.parent.index
		}
		records.U32(8*len(folders) + listings.Len())
		records.U16(len(byID), parent)
		for _, file := range f.files {
			listings.U8(len(file.Name))
			listings.String(file.Name)
		}
		for _, child := range f.folders {
			listings.U8(0x80 | len(child.name))
			listings.String(child.name)
			listings.U16(0xF000 + child.index)
		}
		listings.U8(0)
		byID = append(byID, f.files...)
	}
	return append(records.Data, listings.Data...), byID, nameless
}

// fileTable returns the starts and ends of files that it adds to a heap at base.
func fileTable(files []File, data *heap, base int) []byte {
	var table bin.Writer
	for _, file := range files {
		at := base + data.add(file.Data)
		table.U32(at, at+len(file.Data))
	}
	return table.Data
}

// NARC returns a DS archive. Files with no name get the lowest IDs.
func NARC(files ...File) []byte {
	names, byID, _ := nameTable(files)
	data := newHeap(4, "\xFF")
	w := bin.Writer{Data: []byte("NARC\xFE\xFF\x00\x01")}
	w.U32(0)
	w.U16(16, 3)
	addBlock := func(tag string, content []byte) {
		w.String(tag)
		w.U32(8 + bin.RoundUp(len(content), 4))
		w.Bytes(content)
		w.Align(4, "\xFF")
	}
	addBlock("BTAF", append([]byte{byte(len(byID)), byte(len(byID) >> 8), 0, 0}, fileTable(byID, data, 0)...))
	addBlock("BTNF", names)
	addBlock("GMIF", data.Data)
	w.SetU32(8, w.Len())
	return w.Data
}

// ROM returns a DS ROM that ends with its used area and has neither a logo nor
// working programs. Files with no name are its overlays.
func ROM(files ...File) []byte {
	const headerSize, programSize = 0x4000, 0x200
	names, byID, overlays := nameTable(files)
	w := bin.Writer{Data: make([]byte, headerSize+2*programSize)}
	copy(w.Data, "GENERATED\x00\x00\x00AAKE00")
	for i, at := range []int{0x20, 0x30} {
		w.SetU32(at, headerSize+i*programSize)
		w.SetU32(at+0x0C, programSize)
	}
	addTable := func(field int, table []byte) {
		w.SetU32(field, w.Len())
		w.SetU32(field+4, len(table))
		w.Bytes(table)
		w.Align(512, "\xFF")
	}
	var overlayTable bin.Writer
	for id := range overlays {
		overlayTable.U32(id, 0x02100000, len(byID[id].Data), 0, 0, 0, id, 0)
	}
	addTable(0x50, overlayTable.Data)
	addTable(0x40, names)
	data := newHeap(512, "\xFF")
	addTable(0x48, fileTable(byID, data, bin.RoundUp(w.Len()+8*len(byID), 512)))
	w.Bytes(data.Data)
	w.Align(4, "\xFF")
	w.SetU32(0x80, w.Len())
	w.SetU32(0x84, headerSize)
	for 128<<10<<w.Data[0x14] < w.Len() {
		w.Data[0x14]++
	}
	w.SetU16(0x15C, 0xCF56)
	w.SetU16(0x15E, ROMChecksum(w.Data))
	return w.Data
}

// ROMChecksum returns what the header of a ROM must have at 0x15E.
func ROMChecksum(rom []byte) int {
	sum := 0xFFFF
	for bit := range 0x15E * 8 {
		carry := (sum ^ int(rom[bit/8])>>(bit%8)) & 1
		sum = sum>>1 ^ carry*0xA001
	}
	return sum
}
