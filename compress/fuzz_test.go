package compress_test

import (
	"bytes"
	"testing"

	"github.com/animkit/animkit/compress"
)

func FuzzDecode(f *testing.F) {
	known := dictionary(f, 1)
	for _, m := range methods {
		f.Add(encode(f, tables(1, 400), m, known))
	}
	f.Add(streamed(f, tables(2, 200)))
	f.Fuzz(func(t *testing.T, packed []byte) {
		head, peekErr := compress.Peek(bytes.NewReader(packed), int64(len(packed)), 64, known)
		if head.Size > 8<<20 {
			return
		}
		data, err := compress.Decode(packed, known)
		m := compress.Detect(packed)
		if err != nil || m == compress.None {
			return
		}
		// Peek alone refuses a frame that starts with many empty blocks.
		if peekErr != nil && m != compress.Zstd || peekErr == nil && !bytes.Equal(head.Data, data[:min(64, len(data))]) {
			t.Fatalf("peeking gives %q, %v", head.Data, peekErr)
		}
		if !bytes.Equal(decode(t, encode(t, data, m, known), known), data) {
			t.Fatal("the data changes when it is compressed again")
		}
	})
}

func FuzzEncode(f *testing.F) {
	f.Add(tables(1, 400))
	f.Add(letters(1, 100, 2))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, m := range methods {
			if !bytes.Equal(decode(t, encode(t, data, m)), data) {
				t.Fatalf("the data changes in %v", m)
			}
		}
	})
}
