package archivebuild

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/bin"
)

// SARC returns a Switch pack. Its members are in the order of their names' hashes.
func SARC(files ...File) []byte { return sarc(files, false) }

// BigEndianSARC returns a Wii U pack.
func BigEndianSARC(files ...File) []byte { return sarc(files, true) }

func sarc(files []File, big bool) []byte {
	const multiplier = 101
	files = slices.Clone(files)
	for i, file := range files {
		if _, name := split(file.Path); file.Name != "" {
			files[i].Path = file.Path[:len(file.Path)-len(name)] + file.Name
		}
	}
	slices.SortStableFunc(files, func(a, b File) int { return cmp.Compare(hash(a.Path, multiplier), hash(b.Path, multiplier)) })
	w, names, data := bin.Writer{Big: big}, bin.Writer{}, newHeap(8, "\x00")
	w.String("SARC")
	w.U16(0x14, 0xFEFF, 0, 0, 0, 0, 0x100, 0)
	w.String("SFAT")
	w.U16(0x0C, len(files))
	w.U32(multiplier)
	for _, file := range files {
		field, at := 0, data.add(file.Data)
		if file.Path != "" {
			field = 1<<24 | addName(&names, file.Path)/4
			names.Align(4, "\x00")
		}
		w.U32(int(hash(file.Path, multiplier)), field, at, at+len(file.Data))
	}
	w.String("SFNT")
	w.U16(8, 0)
	w.Bytes(names.Data)
	w.Align(8, "\x00")
	w.SetU32(12, w.Len())
	w.Bytes(data.Data)
	w.SetU32(8, w.Len())
	return w.Data
}

// Dictionary returns a zstd dictionary whose content is a phrase, which must not
// be short. Two with one ID and other phrases stand for those of two games.
func Dictionary(id uint32, phrase string) []byte {
	var samples [][]byte
	for i := range 64 {
		samples = append(samples, fmt.Appendf(nil, "%d %s %x %s %q", i*i*i, phrase[i%8:], i*7919, phrase[:8+i%8], fmt.Sprint(i*31)))
	}
	data, err := zstd.BuildDict(zstd.BuildDictOptions{
		ID: id, Contents: samples, History: []byte(phrase), Offsets: [3]int{1, 4, 8}, Level: zstd.SpeedFastest,
	})
	if err != nil {
		panic(err)
	}
	return data
}

// DictionaryPack returns a ZsDic.pack.zs with the dictionaries 1, 2 and 3.
func DictionaryPack() []byte {
	var files []File
	for i, name := range []string{"zs.zsdic", "bcett.byml.zsdic", "pack.zsdic"} {
		files = append(files, File{Path: name, Data: Dictionary(uint32(i+1), "The generated dictionary that is called "+name)})
	}
	return Compressed(SARC(files...), compress.Zstd)
}

// Compressed returns data in layers of compression, from the outermost in.
func Compressed(data []byte, methods ...compress.Method) []byte {
	for _, method := range slices.Backward(methods) {
		var err error
		if data, err = compress.Encode(data, method); err != nil {
			panic(err)
		}
	}
	return data
}
