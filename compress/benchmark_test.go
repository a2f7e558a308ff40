package compress_test

import (
	"bytes"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/corpus"
)

func BenchmarkDecode(b *testing.B) {
	data := tables(1, 1<<20)
	for _, m := range []compress.Method{compress.Yaz0, compress.Yay0, compress.LZ10, compress.LZ11, compress.Zstd} {
		packed := encode(b, data, m)
		b.Run(m.String(), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				decode(b, packed)
			}
		})
	}
}

// BenchmarkEncode includes the kinds of data on which a search for the longest match is slowest.
func BenchmarkEncode(b *testing.B) {
	const size = 1 << 20
	runs := make([]byte, size)
	for i := 0; i < size; i += 100 + i%157 {
		runs[i] = byte(i>>8) | 1
	}
	inputs := map[string][]byte{
		"tables": tables(1, size), "zeros": make([]byte, size), "runs": runs,
		"two-letters": letters(1, size, 2), "noise": letters(1, size, 256),
	}
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		for _, m := range []compress.Method{compress.Yaz0, compress.LZ10, compress.LZ11} {
			b.Run(name+"/"+m.String(), func(b *testing.B) {
				b.SetBytes(size)
				for b.Loop() {
					encode(b, inputs[name], m)
				}
			})
		}
	}
}

// BenchmarkAgainstGzip reports, for the games' own files, our time as a share of
// that of gzip -6 and gzip -d, and our size as a share of the games'. Gzip gets
// all files as one, and the time that it takes to start is left out.
func BenchmarkAgainstGzip(b *testing.B) {
	for _, c := range []struct {
		name, folder string
		method       compress.Method
	}{
		{"yaz0-clips", "j3d/files/windwaker/link", compress.Yaz0},
		{"yaz0-archives", "j3d/files/archives", compress.Yaz0},
		{"lz77", "sm64ds/files/game", compress.LZ77},
		{"lz10", "nitro/files/archives", compress.LZ10},
		{"lz11", "nitro/files/archives", compress.LZ11},
	} {
		b.Run(c.name, func(b *testing.B) { race(b, realFiles(b, c.folder, c.method), c.method) })
	}
}

func race(b *testing.B, set []realFile, m compress.Method) {
	var files []realFile
	var all []byte
	var ours, theirs int
	// A small set is repeated, so that gzip runs for long enough to be timed.
	for len(all) < 2<<20 {
		files = append(files, set...)
		for _, file := range set {
			all, ours, theirs = append(all, file.plain...), ours+len(encode(b, file.plain, m)), theirs+len(file.packed)
		}
	}
	start, zip, unzip := gzipRuns(b, all)
	works := []func(){start, zip, unzip, func() {
		for _, file := range files {
			encode(b, file.plain, m)
		}
	}, func() {
		for _, file := range files {
			decode(b, file.packed)
		}
	}}
	best := slices.Repeat([]time.Duration{time.Hour}, len(works))
	for b.Loop() {
		for i, work := range works {
			begin := time.Now()
			work()
			best[i] = min(best[i], time.Since(begin))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(best[3])/float64(best[1]-best[0]), "encode/gzip-6")
	b.ReportMetric(float64(best[4])/float64(best[2]-best[0]), "decode/gzip-d")
	b.ReportMetric(float64(ours)/float64(theirs), "size/original")
}

// gzipRuns returns calls that run gzip on nothing, on data, and on the result.
func gzipRuns(b *testing.B, data []byte) (start, zip, unzip func()) {
	gzip, folder := corpus.Tool(b, "gzip"), b.TempDir()
	command := exec.Command(gzip, "-6")
	command.Stdin = bytes.NewReader(data)
	zipped, err := command.Output()
	if err != nil {
		b.Fatal(err)
	}
	run := func(name, flag string, content []byte) func() {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, content, 0o666); err != nil {
			b.Fatal(err)
		}
		return func() {
			if err := exec.Command(gzip, "-c", flag, path).Run(); err != nil {
				b.Fatal(err)
			}
		}
	}
	return run("empty", "-6", nil), run("plain", "-6", data), run("zipped.gz", "-d", zipped)
}
