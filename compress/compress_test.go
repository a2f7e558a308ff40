package compress_test

import (
	"testing"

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
