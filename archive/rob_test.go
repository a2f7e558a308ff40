package archive_test

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/format/redguard"
	build "github.com/animkit/animkit/internal/build/archivebuild"
)

// triangle returns a Redguard model that is larger by one world unit in each later frame.
func triangle(t testing.TB, frames int) string {
	t.Helper()
	m := redguard.Model{Version: redguard.V40, Faces: []redguard.Face{
		{Material: redguard.Solid(1), Corners: []redguard.Corner{{Vertex: 0}, {Vertex: 1}, {Vertex: 2}}},
	}}
	for frame := range int32(frames) {
		m.Frames = append(m.Frames, [][3]int32{{-600, 0, 0}, {1000 + 256*frame, 0, 0}, {0, -255, 512}})
	}
	data, err := m.Encode()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func island(t testing.TB) []byte {
	return build.ROB(
		build.File{Path: "WATERWAT.3D", Data: []byte(triangle(t, 1)), Opacity: 200, DrawFlags: 3},
		build.File{Path: "GUARD.3DC", External: true},
		build.File{Path: "FLAG.3DC", Data: []byte(triangle(t, 2)), Opacity: 255, DrawFlags: 2},
		file("WATERWAT.3D", triangle(t, 1)),
	)
}

func TestROBListsItsEmbeddedModels(t *testing.T) {
	a := open(t, island(t))
	if want := []string{"WATERWAT.3D", "FLAG.3DC", "WATERWAT_2.3D"}; !slices.Equal(paths(a), want) {
		t.Errorf("got %q", paths(a))
	}
	checkFS(t, a)
	if m, _ := a.Lookup("waterwat.3d"); m.Opacity != 200 || m.DrawFlags != 3 {
		t.Errorf("got %+v", m)
	}
	if _, err := a.Lookup("GUARD.3DC"); err == nil || !strings.Contains(err.Error(), "ROB's folder") {
		t.Errorf("an external segment gives %v", err)
	}
}

func TestROBHeaderFollowsTheNewModel(t *testing.T) {
	data := replace(t, island(t), "FLAG.3DC", triangle(t, 5))
	m, _ := open(t, data).Lookup("FLAG.3DC")
	header := data[m.Offset-80:]
	// The box is that of frame 1.
	for at, want := range map[int]int{0x13: 1, 0x17: 5, 0x1C: 6, 0x20: 0, 0x24: 2, 0x34: 4, 0x3C: 2, 0x40: 2, 0x44: 0} {
		if word(header, at) != want {
			t.Errorf("the word at %#x is %d, not %d", at, word(header, at), want)
		}
	}
	if size := int(binary.BigEndian.Uint32(data[16:])); size != len(data)-24 || m.Opacity != 255 || m.DrawFlags != 2 {
		t.Errorf("the size is %d of %d, and the segment %+v", size, len(data), m)
	}
}

func TestROBTakesOnlyWholeModels(t *testing.T) {
	for _, content := range []string{"", "glTF", triangle(t, 2)[:100]} {
		if _, _, err := tryReplace(t, island(t), "FLAG.3DC", content); err == nil || !strings.Contains(err.Error(), "a ROB holds only") {
			t.Errorf("%.8q gives %v", content, err)
		}
	}
	if _, problems, err := tryReplace(t, island(t), "WATERWAT.3D", triangle(t, 3)); err != nil || len(problems) != 1 {
		t.Errorf("an animated model for a static one gives %v, %v", problems, err)
	}
}
