package gx

import (
	"encoding/binary"
	"math"
)

// Attribute is one kind of vertex data.
type Attribute uint32

// The attributes. Those between MatrixSlot and Position select texture
// matrices, and the other sets of colours and UVs follow their first.
const (
	MatrixSlot Attribute = 0
	Position   Attribute = 9
	Normal     Attribute = 10
	Color0     Attribute = 11
	UV0        Attribute = 13
	// NBT stands in for Normal, and has a binormal and a tangent after it.
	NBT Attribute = 25
	// NoAttribute ends a list of attributes.
	NoAttribute Attribute = 0xFF
)

// UVSets is the number of UV attributes.
const UVSets = 8

// The types of numbers in an [Array].
const (
	U8 = iota
	S8
	U16
	S16
	F32
)

// The types of colours in an [Array].
const (
	ColorRGB565 = iota
	ColorRGB8
	ColorRGBX8
	ColorRGBA4
	ColorRGBA6
	ColorRGBA8
)

// Array holds one attribute's values, which display lists refer to by index.
type Array struct {
	data             []byte
	kind, components int
	stride           int
	unit             float32
}

// NewArray describes data by the three numbers that the hardware is given: the
// code for the count of components, the type, and the bits after the binary
// point. It reports false for a combination that does not exist.
func NewArray(a Attribute, count, kind, fraction int, data []byte) (Array, bool) {
	array := Array{data: data, kind: kind, unit: float32(math.Ldexp(1, -fraction))}
	if a == Color0 || a == Color0+1 {
		if kind > ColorRGBA8 {
			return Array{}, false
		}
		array.stride = [...]int{2, 3, 4, 2, 3, 4}[kind]
		return array, true
	}
	numbers := 3
	switch {
	case kind > F32:
		return Array{}, false
	case a == NBT:
		numbers = 9
	case a == Normal:
	case count > 1:
		return Array{}, false
	case a == Position:
		numbers = 2 + count
	default:
		numbers = 1 + count
	}
	array.components, array.stride = min(numbers, 3), numbers<<(kind/2)
	return array, true
}

// Len returns the number of whole values in the array.
func (a *Array) Len() int { return len(a.data) / max(a.stride, 1) }

// Vector returns a position, a normal or a UV, with 0 for components that it lacks.
func (a *Array) Vector(index int) (v [3]float32) {
	data := a.data[index*a.stride:]
	for i := range a.components {
		switch a.kind {
		case U8:
			v[i] = a.unit * float32(data[i])
		case S8:
			v[i] = a.unit * float32(int8(data[i]))
		case U16:
			v[i] = a.unit * float32(binary.BigEndian.Uint16(data[2*i:]))
		case S16:
			v[i] = a.unit * float32(int16(binary.BigEndian.Uint16(data[2*i:])))
		default:
			v[i] = math.Float32frombits(binary.BigEndian.Uint32(data[4*i:]))
		}
	}
	return v
}

// Color returns a value of an array of colours.
func (a *Array) Color(index int) RGBA {
	data := a.data[index*a.stride:]
	v := binary.BigEndian.Uint16(data)
	switch a.kind {
	case ColorRGB565:
		return color16(RGB565, v)
	case ColorRGBA4:
		return RGBA{widen(v>>12, 4), widen(v>>8, 4), widen(v>>4, 4), widen(v, 4)}
	case ColorRGBA6:
		low := binary.BigEndian.Uint16(data[1:])
		return RGBA{widen(v>>10, 6), widen(v>>4, 6), widen(low>>6, 6), widen(low, 6)}
	case ColorRGBA8:
		return RGBA(data)
	}
	return RGBA{data[0], data[1], data[2], 255}
}
