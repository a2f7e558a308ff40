package compress_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/compress"
)

func decode(t testing.TB, data []byte, dictionaries ...*compress.Dictionary) []byte {
	t.Helper()
	plain, err := compress.Decode(data, dictionaries...)
	if err != nil {
		t.Fatal(err)
	}
	return plain
}

func encode(t testing.TB, data []byte, m compress.Method, dictionaries ...*compress.Dictionary) []byte {
	t.Helper()
	packed, err := compress.Encode(data, m, dictionaries...)
	if err != nil {
		t.Fatal(err)
	}
	return packed
}

var methods = compress.Methods()[1:]

// tables generates data like a game's: short records, runs of zeros, repeats and noise.
func tables(seed uint64, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 1))
	data := []byte("BCA0")
	for len(data) < size {
		switch n := rng.IntN(40); rng.IntN(12) {
		case 0:
			data = append(data, make([]byte, n*n/4)...)
		case 1, 2, 3:
			from := max(0, len(data)-1-rng.IntN(5000))
			for i := range n * (1 + rng.IntN(40)/39*20) {
				data = append(data, data[from+i])
			}
		case 4, 5, 6, 7:
			for range n / 4 {
				data = append(data, 0, 1, 0, byte(rng.IntN(4)), 0, 0)
			}
		default:
			for range n {
				data = append(data, byte(rng.IntN(256)))
			}
		}
	}
	return data[:size]
}

// letters generates text of few letters, in which every place has many matches.
func letters(seed uint64, size, kinds int) []byte {
	rng := rand.New(rand.NewPCG(seed, 2))
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(rng.IntN(kinds))
	}
	return data
}

func TestRoundTrip(t *testing.T) {
	inputs := [][]byte{make([]byte, 200_000), tables(1, 100_000), letters(1, 40_000, 2), letters(2, 40_000, 256)}
	for size := range 40 {
		inputs = append(inputs, letters(uint64(size), size, 2), tables(uint64(size), size*37))
	}
	for _, m := range methods {
		for _, data := range inputs {
			packed := encode(t, data, m)
			if got := compress.Detect(packed); got != m {
				t.Fatalf("%d bytes in %v are detected as %v", len(data), m, got)
			}
			if !bytes.Equal(decode(t, packed), data) {
				t.Fatalf("%d bytes change in %v", len(data), m)
			}
		}
	}
}

func TestKnownStreams(t *testing.T) {
	run := func(n int) string { return strings.Repeat("a", n) }
	const yaz0 = "\x00\x00\x00\x00\x00\x00\x00\x00"
	for name, c := range map[string]struct {
		method        compress.Method
		plain, packed string
	}{
		"a full last group is followed by a zero": {compress.Yaz0, "abcdefgh", "Yaz0\x00\x00\x00\x08" + yaz0 + "\xFFabcdefgh\x00"},
		"17 bytes take the short form":            {compress.Yaz0, run(18), "Yaz0\x00\x00\x00\x12" + yaz0 + "\x80a\xF0\x00"},
		"18 bytes take the long form":             {compress.Yaz0, run(19), "Yaz0\x00\x00\x00\x13" + yaz0 + "\x80a\x00\x00\x00"},
		"three streams": {compress.Yay0, run(20) + "b",
			"Yay0\x00\x00\x00\x15\x00\x00\x00\x14\x00\x00\x00\x16\xA0\x00\x00\x00\x00\x00a\x01b"},
		"never distance 1, and no padding": {compress.LZ77, run(8), "LZ77\x10\x08\x00\x00\x20aa\x30\x01"},
		"LZ10 takes the nearest":           {compress.LZ10, "abcxabcyabc", "\x10\x0B\x00\x00\x0Aabcx\x00\x03y\x00\x03"},
		"LZ11 takes the farthest":          {compress.LZ11, "abcxabcyabc", "\x11\x0B\x00\x00\x0Aabcx\x20\x03y\x20\x07"},
		"a copy of three bytes":            {compress.LZ11, run(2 + 0x12), "\x11\x14\x00\x00\x20aa\x00\x10\x01"},
		"a copy of four bytes":             {compress.LZ77LZ11, run(2 + 0x112), "LZ77\x11\x14\x01\x00\x20aa\x10\x00\x10\x01"},
	} {
		if got := encode(t, []byte(c.plain), c.method); string(got) != c.packed {
			t.Errorf("%s: got %q, want %q", name, got, c.packed)
		}
		if got := decode(t, []byte(c.packed)); string(got) != c.plain {
			t.Errorf("%s: unpacks to %q", name, got)
		}
	}
}

func TestOddStreamsAreRead(t *testing.T) {
	for name, c := range map[string][2]string{
		"a copy past the end is cut": {"Yaz0\x00\x00\x00\x03\x00\x00\x00\x80\x00\x00\x00\x00\x80a\xF0\x00 and more", "aaa"},
		"padding":                    {"\x10\x03\x00\x00\x00abc\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF", "abc"},
		"anything after a known tag": {"\x10\x04\x00\x00\x00NARC" + strings.Repeat("junk", 20), "NARC"},
		"the long size field":        {"\x11\x00\x00\x00\x03\x00\x00\x00\x00abc", "abc"},
	} {
		if got := decode(t, []byte(c[0])); string(got) != c[1] {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestLongSizeField(t *testing.T) {
	data := make([]byte, 1<<24)
	packed := encode(t, data, compress.LZ11)
	if string(packed[:8]) != "\x11\x00\x00\x00\x00\x00\x00\x01" || !bytes.Equal(decode(t, packed), data) {
		t.Errorf("16 MiB do not come back from the header %q", packed[:8])
	}
}

func TestPlainFilesAreNotTakenForBareLZ(t *testing.T) {
	// This clip of 16 bones and one frame is also a sound stream of 256 literals.
	clip := append([]byte("\x10\x00\x01\x00\x00\x00\x00\x00\x18\x00\x00\x00\x1C"), make([]byte, 4+256*9/8-13)...)
	files := [][]byte{clip, {0x10}, {0x10, 0, 0, 0}, append([]byte{0x11}, make([]byte, 30)...), []byte("\x10\x02\x00\x00\x00 is a title")}
	for seed := range uint64(2000) {
		files = append(files, append([]byte{0x10 + byte(seed&1), byte(seed), byte(seed >> 9), 0}, letters(seed, 600, 256)...))
	}
	for _, data := range files {
		if m := compress.Detect(data); m != compress.None || !bytes.Equal(decode(t, data), data) {
			t.Errorf("%.20q is taken for %v", data, m)
		}
	}
}

func wantFault(t *testing.T, data []byte, reason string) {
	t.Helper()
	_, err := compress.Decode(data)
	if fault, ok := errors.AsType[*anim.DataError](err); !ok || !strings.Contains(fault.Reason, reason) {
		t.Errorf("%.24q (%d bytes): got %v, want a fault that says %q", data, len(data), err, reason)
	}
}

func TestCutFilesAreReportedAsCut(t *testing.T) {
	for _, m := range methods {
		packed := encode(t, tables(3, 1500), m)
		// The last byte of Yaz0 may be spare, and bare LZ shows its tag from the ninth on.
		for size := 9; size < len(packed)-1; size++ {
			wantFault(t, packed[:size], "cut off")
		}
	}
}

func TestFaults(t *testing.T) {
	const zeros = "\x00\x00\x00\x00\x00\x00\x00\x00"
	for data, reason := range map[string]string{
		"LZ77\xF7\x03\x00\x00\x00abc":                                                   "type 0xf7",
		"LZ77\x10\x08\x00\x00\x40a\x30\x01":                                             "before its start",
		"\x10\x08\x00\x00\x08NARC\x10\x10":                                              "before its start",
		"Yaz0\x00\x00\x00\x04" + zeros + "\x80a\x10\x01":                                "before its start",
		"Yay0\x00\x00\x00\x04\x00\x00\x00\x14\x00\x00\x00\x16\x80\x00\x00\x00\x10\x01a": "before its start",
		"Yay0\x00\x00\x00\x04\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x00":                      "cut off",
		"Yaz0\xFF\xFF\xFF\xFF" + zeros:                                                  "limit of 128 MiB",
		"\x28\xB5\x2F\xFD\xA0\xFF\xFF\xFF\xFF\x01\x00\x00":                              "limit of 128 MiB",
		"\x28\xB5\x2F\xFD\x20\x05\x0F\x00\x00a":                                         "damaged",
	} {
		wantFault(t, []byte(data), reason)
	}
}

func TestSizeFieldAloneTakesNoMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, header := range []string{
		"Yaz0\x07\x00\x00\x00", "Yay0\x07\x00\x00\x00", "LZ77\x10\xFF\xFF\xFF", "LZ77\x11\x00\x00\x00\x00\x00\x00\x07",
	} {
		wantFault(t, append([]byte(header), make([]byte, 20_000)...), "cut off")
	}
	wantFault(t, []byte("\x28\xB5\x2F\xFD\xA0\x00\x00\x00\x07\x01\x00\x00"), "cut off")
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("refusing took %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestMethodNames(t *testing.T) {
	for _, m := range compress.Methods() {
		if got, err := compress.ParseMethod(strings.ToUpper(m.String())); got != m || err != nil {
			t.Errorf("%v is parsed as %v, %v", m, got, err)
		}
	}
	if _, err := compress.ParseMethod("zip"); err == nil || !strings.Contains(err.Error(), "yaz0, yay0") {
		t.Errorf("an unknown name gives %v", err)
	}
	if _, err := compress.Encode(nil, 99); err == nil {
		t.Error("an unknown method is taken")
	}
}

// counter counts the bytes that are read.
type counter struct {
	io.ReaderAt
	read int
}

func (c *counter) ReadAt(data []byte, at int64) (int, error) {
	c.read += len(data)
	return c.ReaderAt.ReadAt(data, at)
}

func TestPeek(t *testing.T) {
	data := tables(4, 600_000)
	for _, m := range compress.Methods() {
		packed := encode(t, data, m)
		for _, n := range []int{0, 1, 4, 512, 150_000, 700_000} {
			file := &counter{ReaderAt: bytes.NewReader(packed)}
			head, err := compress.Peek(file, int64(len(packed)), n)
			if err != nil || head.Method != m || head.Size != int64(len(data)) || !bytes.Equal(head.Data, data[:min(n, len(data))]) {
				t.Fatalf("%v, %d bytes: got %d of %d bytes in %v, %v", m, n, len(head.Data), head.Size, head.Method, err)
			}
			if n == 512 && file.read > len(packed)/3 {
				t.Errorf("%v: read %d of %d bytes", m, file.read, len(packed))
			}
		}
	}
}
