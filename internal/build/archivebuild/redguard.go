package archivebuild

import (
	"path"
	"strings"

	"github.com/animkit/animkit/internal/bin"
)

// ROB returns a Redguard archive. A file is named like "TOWER.3D" if static and
// "TOWER.3DC" if animated. The segments' bounding boxes are left at zero.
func ROB(files ...File) []byte {
	w := bin.Writer{Data: []byte("OARC\x00\x00\x00\x04")}
	w.U32(len(files))
	w.String("OARD")
	w.U32(0)
	for _, file := range files {
		name, kind := strings.TrimSuffix(file.Path, path.Ext(file.Path)), 0
		if file.Name != "" {
			name = file.Name
		}
		if file.External {
			kind, file.Data = 2, nil
		} else if path.Ext(file.Path) == ".3DC" {
			kind = 1
		}
		model := bin.LittleEndian(file.Data)
		w.U32(80 + len(file.Data))
		w.String((name + strings.Repeat("\x00", 8))[:8])
		w.U8(0, kind, 0, int(file.Opacity), int(file.DrawFlags), 0, 0)
		w.U32(model.U32(0x08), max(1, model.U32(0x10)))
		w.Zeros(0x4C - 0x1B)
		w.U32(len(file.Data))
		w.Bytes(file.Data)
	}
	header := bin.Writer{Big: true, Data: w.Data}
	header.SetU32(16, w.Len()-20)
	w.String("END ")
	return w.Data
}
