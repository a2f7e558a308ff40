package store_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/store"
)

// walk returns the paths of a walk from dir on, with "!" after those that have an error, and the last error.
func walk(s *store.Store, dir, path string) (paths []string, last error) {
	for entry, err := range s.Walk(filepath.Join(dir, path)) {
		name := relative(dir, entry.Path)
		if err != nil {
			name, last = name+"!", err
		}
		paths = append(paths, name)
	}
	return paths, last
}

func TestWalk(t *testing.T) {
	whole := build.Compressed(build.RARC(file("a", string(noise(5000)))), compress.Yaz0)
	dir := folder(t, game(), packed("cut.arc", whole[:3000]), file("a/crar.arc", "CRAR"), file("z.bck", "Yaz0"),
		file("z.bck.bak", ""), file(".animkit-0123.tmp", ""), packed("empty.pack", build.SARC()))
	const enemy = "game.nds/data/enemy.carc/"
	inEnemy := []string{enemy + "inner.narc/0", enemy + "inner.narc/1", enemy + "sub/Walk.nsbca"}
	for path, want := range map[string][]string{
		"":              slices.Concat([]string{"a/crar.arc!", "cut.arc!", "game.nds/0"}, inEnemy, []string{"game.nds/data/z/last", "z.bck"}),
		enemy:           inEnemy,
		enemy + "sub":   inEnemy[2:],
		"game.nds/0":    {"game.nds/0"},
		"z.bck.bak":     {"z.bck.bak"},
		"game.nds/none": {"game.nds/none!"},
	} {
		got, _ := walk(store.New(""), dir, path)
		equal(t, got, want)
	}
}

func TestWalkCanBeLeft(t *testing.T) {
	dir := folder(t, game(), file("a/a", ""), file("z", ""))
	for stop := 1; stop <= 7; stop++ {
		count := 0
		for _, err := range store.New("").Walk(dir) {
			must(t, err)
			if count++; count == stop {
				break
			}
		}
		equal(t, count, stop)
	}
}

func symlink(t *testing.T, target, path string) {
	t.Helper()
	if err := os.Symlink(target, path); err != nil {
		t.Skip("needs symbolic links: ", err)
	}
}

func TestWalkEntersNoFolderTwice(t *testing.T) {
	dir := folder(t, file("mod/real/a", ""), file("other/b", ""), file("unrelated", ""))
	for link, target := range map[string]string{
		"mod/alias": "real", "mod/real/up": "../..", "mod/out1": "../other", "mod/out2": "../other",
		"other/self": ".", "mod/dangling": "none", "mod/file": "real/a", "mod/loop": "loop",
	} {
		symlink(t, filepath.FromSlash(target), filepath.Join(dir, link))
	}
	got, _ := walk(store.New(""), dir, "mod")
	equal(t, got, []string{"mod/file", "mod/out1/b", "mod/real/a"})
}

func noise(size int) []byte {
	data, state := make([]byte, size), uint32(1)
	for i := range data {
		state = state*1664525 + 1013904223
		data[i] = byte(state >> 24)
	}
	return data
}

func allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestWalkLoadsNoLargeFile(t *testing.T) {
	large := make([]byte, 16<<20)
	dir := folder(t, packed("game.nds", build.ROM(packed("movie", large))), packed("movie", large),
		packed("movie.szs", large[:4<<20], compress.Yaz0), packed("movie.zs", large, compress.Zstd))
	used := allocated(func() {
		got, _ := walk(store.New(""), dir, "")
		equal(t, got, []string{"game.nds/movie", "movie", "movie.szs", "movie.zs"})
	})
	if used > 3<<20 {
		t.Errorf("the walk took %d bytes", used)
	}
}

// sharing returns an archive in which many members have the same data.
func sharing(count int, data []byte) []byte {
	return build.NARC(slices.Repeat([]build.File{{Data: data}}, count)...)
}

func TestSmallArchiveDoesNotBecomeHuge(t *testing.T) {
	deep := file(strings.Repeat(strings.Repeat("d", 200)+"/", 60)+"a", "")
	selfish := build.U8(file("a", "a"), file("b", "b"))
	for _, at := range []int{0x30, 0x3C} {
		copy(selfish[at:], []byte{0, 0, 0, 0, 0, 0, 0, byte(len(selfish))})
	}
	for name, data := range map[string][]byte{
		"nested":     sharing(1000, sharing(1000, sharing(1000, []byte("x")))),
		"shared":     sharing(10_000, make([]byte, 100_000)),
		"compressed": sharing(1000, build.Compressed(make([]byte, 4<<20), compress.Zstd)),
		"long paths": sharing(1000, build.U8(slices.Repeat([]build.File{deep}, 50)...)),
		"itself":     selfish,
	} {
		dir, s := folder(t, packed("bomb", data)), store.New("")
		got, err := walk(s, dir, "bomb")
		if wantError(t, err, "limit for a file of its size"); len(got) > 70_000 {
			t.Errorf("%s: the walk gave %d files", name, len(got))
		}
	}
}

func TestCacheIsBoundedAndUnpacksAnArchiveOnce(t *testing.T) {
	const archives, size = 24, 4 << 20
	clips := slices.Repeat([]build.File{file("", "clip")}, 50)
	data := build.Compressed(build.NARC(append(clips, packed("", make([]byte, size)))...), compress.Zstd)
	var files []build.File
	for i := range archives {
		files = append(files, packed(fmt.Sprint(i), data))
	}
	dir, s := folder(t, files...), store.New("")
	before := liveHeap()
	used := allocated(func() {
		for entry, err := range s.Walk(dir) {
			if must(t, err); entry.Size < size && !bytes.Equal(read(t, s, entry.Path).Data, []byte("clip")) {
				t.Fatal(entry.Path, "has other bytes")
			}
		}
	})
	if kept := liveHeap() - before; kept > 56<<20 || used > 2*archives*size {
		t.Errorf("%d MiB were used and %d MiB are kept", used>>20, kept>>20)
	}
	s.Close()
	if kept := liveHeap() - before; kept > size {
		t.Errorf("%d MiB are kept after Close", kept>>20)
	}
	runtime.KeepAlive(s)
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
