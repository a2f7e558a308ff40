package bin

import (
	"encoding/binary"
	"math"
)

// Writer builds a file in memory. The zero value writes little-endian. Numbers
// are cut to their width, so check ranges before writing.
type Writer struct {
	Big  bool
	Data []byte
}

// Len returns the offset at which the next byte will be written.
func (w *Writer) Len() int { return len(w.Data) }

// Bytes appends bytes as they are.
func (w *Writer) Bytes(data []byte) { w.Data = append(w.Data, data...) }

// String appends text with no terminator.
func (w *Writer) String(text string) { w.Data = append(w.Data, text...) }

// Zeros appends count zero bytes.
func (w *Writer) Zeros(count int) { w.Data = append(w.Data, make([]byte, count)...) }

// U8 appends bytes, signed or not.
func (w *Writer) U8(values ...int) {
	for _, v := range values {
		w.Data = append(w.Data, byte(v))
	}
}

// U16 appends 16-bit numbers, signed or not.
func (w *Writer) U16(values ...int) {
	for _, v := range values {
		w.Data = append(w.Data, 0, 0)
		w.SetU16(len(w.Data)-2, v)
	}
}

// U32 appends 32-bit numbers, signed or not.
func (w *Writer) U32(values ...int) {
	for _, v := range values {
		w.Data = append(w.Data, 0, 0, 0, 0)
		w.SetU32(len(w.Data)-4, v)
	}
}

// U64 appends a 64-bit number.
func (w *Writer) U64(v uint64) {
	if w.Big {
		w.Data = binary.BigEndian.AppendUint64(w.Data, v)
	} else {
		w.Data = binary.LittleEndian.AppendUint64(w.Data, v)
	}
}

// F32 appends floats with all their bits.
func (w *Writer) F32(values ...float32) {
	for _, v := range values {
		w.U32(int(math.Float32bits(v)))
	}
}

// SetU16 overwrites a 16-bit number that was written before.
func (w *Writer) SetU16(at, v int) {
	if w.Big {
		binary.BigEndian.PutUint16(w.Data[at:], uint16(v))
	} else {
		binary.LittleEndian.PutUint16(w.Data[at:], uint16(v))
	}
}

// SetU32 overwrites a 32-bit number that was written before.
func (w *Writer) SetU32(at, v int) {
	if w.Big {
		binary.BigEndian.PutUint32(w.Data[at:], uint32(v))
	} else {
		binary.LittleEndian.PutUint32(w.Data[at:], uint32(v))
	}
}

// Align fills up to a multiple of n with the start of fill, repeated if need be.
func (w *Writer) Align(n int, fill string) {
	for i := 0; len(w.Data)%n != 0; i++ {
		w.Data = append(w.Data, fill[i%len(fill)])
	}
}

// RoundUp returns the least multiple of n that is at least v.
func RoundUp(v, n int) int { return (v + n - 1) / n * n }
