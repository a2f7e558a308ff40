package bin

import (
	"errors"
	"math"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

func TestWriteThenRead(t *testing.T) {
	for big, open := range map[bool]func([]byte) Reader{true: BigEndian, false: LittleEndian} {
		w := Writer{Big: big}
		w.U8(-2)
		w.U16(-300)
		w.Align(4, "x")
		w.U32(-70000)
		w.U64(1<<40 | 7)
		w.F32(1.5)
		w.String("hi\x00")
		r := open(w.Data)
		if r.S8(0) != -2 || r.S16(1) != -300 || !r.Is(3, "x") || r.S32(4) != -70000 || r.U64(8) != 1<<40|7 ||
			r.F32(16) != 1.5 || string(r.CString(20, 2, "the name")) != "hi" || r.Err() != nil {
			t.Errorf("big-endian %v: % x reads wrongly: %v", big, w.Data, r.Err())
		}
	}
}

func TestFaultsCarryTheFileOffset(t *testing.T) {
	for name, c := range map[string]struct {
		read func(Reader)
		at   int64
	}{
		"past the window": {func(r Reader) { r.U32(6) }, 10},
		"negative":        {func(r Reader) { r.U8(-1) }, 3},
		"huge table":      {func(r Reader) { r.Table(2, math.MaxInt, 16, "the table") }, 6},
		"huge size":       {func(r Reader) { r.Sub(1, math.MaxInt, "the part") }, 5},
		"endless name":    {func(r Reader) { r.CString(0, 64, "the name") }, 4},
		"shared offsets":  {func(r Reader) { r.Spend(0, limit.Records+1, "the keys") }, 4},
	} {
		file := BigEndian([]byte("0123456789abcdef"))
		c.read(file.Sub(4, 8, "the chunk"))
		file.U32(99)
		var fault *anim.DataError
		if !errors.As(file.Err(), &fault) || fault.Offset != c.at {
			t.Errorf("%s: got %v, want offset %d", name, file.Err(), c.at)
		}
		if _, n := file.Table(0, 1, 1, "the table"); n != 0 {
			t.Errorf("%s: a table has %d entries after a fault", name, n)
		}
	}
}
