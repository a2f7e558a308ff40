package gltf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/limit"
)

// accessorReader expands accessors, each at most once and all within one budget.
type accessorReader struct {
	file    *File
	numbers [][]float32
	left    int
}

func newAccessorReader(f *File) *accessorReader {
	return &accessorReader{f, make([][]float32, len(f.doc.Accessors)), limit.GLTFNumbers}
}

func (r *accessorReader) spend(count int) error {
	if count > r.left {
		return fmt.Errorf("the file's data expands past the limit of %d numbers", limit.GLTFNumbers)
	}
	r.left -= count
	return nil
}

func sizeOfComponent(component int) int {
	switch component {
	case componentInt8, componentUint8:
		return 1
	case componentInt16, componentUint16:
		return 2
	case componentUint32, componentFloat32:
		return 4
	}
	return 0
}

func widthOfType(name string) int {
	switch name {
	case typeScalar:
		return 1
	case typeVec2:
		return 2
	case typeVec3:
		return 3
	case typeVec4:
		return 4
	case typeMat4:
		return 16
	}
	return 0
}

// view returns the bytes of a buffer view.
func (f *File) view(index int) ([]byte, error) {
	if err := checkIndex(f.doc.BufferViews, index, "buffer view"); err != nil {
		return nil, err
	}
	v := &f.doc.BufferViews[index]
	if err := checkIndex(f.buffers, v.Buffer, "buffer"); err != nil {
		return nil, placed("bufferViews", index, err)
	}
	data := f.buffers[v.Buffer]
	if v.ByteOffset < 0 || v.ByteLength < 0 || v.ByteOffset > len(data) || v.ByteLength > len(data)-v.ByteOffset {
		return nil, faultAt("bufferViews", index, "%d bytes at offset %d do not fit in buffer %d, which has %d", v.ByteLength, v.ByteOffset, v.Buffer, len(data))
	}
	return data[v.ByteOffset:][:v.ByteLength], nil
}

// strided is a checked run of elements in a buffer.
type strided struct {
	data                    []byte
	stride, size, component int
	normalized              bool
}

func (f *File) strided(view, offset, count, width, component int) (strided, error) {
	data, err := f.view(view)
	if err != nil {
		return strided{}, err
	}
	s := strided{stride: f.doc.BufferViews[view].ByteStride, size: sizeOfComponent(component), component: component}
	element := s.size * width
	if s.stride == 0 {
		s.stride = element
	}
	switch {
	case s.size == 0:
		return s, fmt.Errorf("%d is no component type", component)
	case s.stride < element:
		return s, fmt.Errorf("its elements have %d bytes, but buffer view %d has a stride of %d", element, view, s.stride)
	case offset < 0 || offset > len(data) || count > 0 && (len(data)-offset < element || count-1 > (len(data)-offset-element)/s.stride):
		return s, fmt.Errorf("%d elements at offset %d do not fit in buffer view %d, which has %d bytes", count, offset, view, len(data))
	}
	s.data = data[offset:]
	return s, nil
}

// at returns one component of one element.
func (s *strided) at(element, part int) float64 {
	b := s.data[element*s.stride+part*s.size:]
	var value, most float64
	switch s.component {
	case componentFloat32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(b)))
	case componentInt8:
		value, most = float64(int8(b[0])), math.MaxInt8
	case componentUint8:
		value, most = float64(b[0]), math.MaxUint8
	case componentInt16:
		value, most = float64(int16(binary.LittleEndian.Uint16(b))), math.MaxInt16
	case componentUint16:
		value, most = float64(binary.LittleEndian.Uint16(b)), math.MaxUint16
	default:
		value, most = float64(binary.LittleEndian.Uint32(b)), math.MaxUint32
	}
	if s.normalized {
		return max(value/most, -1)
	}
	return value
}

// elements is a checked accessor. Without a buffer view its base is all zeros.
type elements struct {
	count, width int
	base         strided
	// The changed elements of a sparse accessor.
	changed        int
	places, values strided
}

// open checks an accessor, which must have one of the given types.
func (r *accessorReader) open(index int, types ...string) (elements, error) {
	if err := checkIndex(r.file.doc.Accessors, index, "accessor"); err != nil {
		return elements{}, err
	}
	a := &r.file.doc.Accessors[index]
	e := elements{count: a.Count, width: widthOfType(a.Type)}
	var err error
	switch {
	case !slices.Contains(types, a.Type):
		err = fmt.Errorf("its type is %.20q, but it is used as a %s", a.Type, types[0])
	case a.Count < 0:
		err = fmt.Errorf("it has %d elements", a.Count)
	case a.BufferView != nil:
		e.base, err = r.file.strided(*a.BufferView, a.ByteOffset, a.Count, e.width, a.ComponentType)
	}
	if err == nil && a.Sparse != nil {
		err = r.openSparse(a, &e)
	}
	e.base.normalized, e.values.normalized = a.Normalized, a.Normalized
	return e, placed("accessors", index, err)
}

func (r *accessorReader) openSparse(a *accessor, e *elements) (err error) {
	s := a.Sparse
	if e.changed = s.Count; s.Count < 0 || s.Count > a.Count {
		return fmt.Errorf("%d of its %d elements are sparse", s.Count, a.Count)
	}
	if e.places, err = r.file.strided(s.Indices.BufferView, s.Indices.ByteOffset, s.Count, 1, s.Indices.ComponentType); err != nil {
		return err
	}
	e.values, err = r.file.strided(s.Values.BufferView, s.Values.ByteOffset, s.Count, e.width, a.ComponentType)
	return err
}

// place returns the element that a sparse entry changes.
func (e *elements) place(entry int) (int, error) {
	place := e.places.at(entry, 0)
	if !(place >= 0 && place < float64(e.count)) {
		return 0, fmt.Errorf("sparse entry %d is for element %.0f, but there are %d", entry, place, e.count)
	}
	return int(place), nil
}

// floats returns all components of an accessor, in a slice that others share.
// Whole numbers are exact up to 2^24, which is above the limit on vertices.
func (r *accessorReader) floats(index int, types ...string) ([]float32, error) {
	e, err := r.open(index, types...)
	if err != nil {
		return nil, err
	}
	if r.numbers[index] != nil {
		return r.numbers[index], nil
	}
	if err := r.spend(min(e.count, limit.GLTFNumbers+1) * e.width); err != nil {
		return nil, placed("accessors", index, err)
	}
	out := make([]float32, e.count*e.width)
	for i := 0; e.base.data != nil && i < e.count; i++ {
		e.base.copyTo(out[i*e.width:][:e.width], i)
	}
	for entry := range e.changed {
		place, err := e.place(entry)
		if err != nil {
			return nil, placed("accessors", index, err)
		}
		e.values.copyTo(out[place*e.width:][:e.width], entry)
	}
	r.numbers[index] = out
	return out, nil
}

func (s *strided) copyTo(out []float32, element int) {
	for part := range out {
		out[part] = float32(s.at(element, part))
	}
}

var errNotFinite = errors.New("it holds a number that is not finite")

func isFinite[T float32 | float64](values ...T) bool {
	for _, v := range values {
		if !(math.Abs(float64(v)) <= math.MaxFloat32) {
			return false
		}
	}
	return true
}

// entry is one number of a scalar accessor that is not 0.
type entry struct {
	place int
	value float32
}

// nonzero returns the entries of a scalar accessor in order, in time and memory
// that depend on what the file stores and not on what it declares.
func (r *accessorReader) nonzero(index int) (entries []entry, err error) {
	e, err := r.open(index, typeScalar)
	if err != nil {
		return nil, err
	}
	stored := 0
	if e.base.data != nil {
		stored = e.count
	}
	// Looking at a zero costs little and keeps nothing.
	if err := r.spend(stored/16 + 4*e.changed); err != nil {
		return nil, placed("accessors", index, err)
	}
	for i := 0; i < stored && err == nil; i++ {
		if value := e.base.at(i, 0); value != 0 {
			entries, err = append(entries, entry{i, float32(value)}), r.spend(4)
		}
	}
	for i := 0; i < e.changed && err == nil; i++ {
		var place int
		place, err = e.place(i)
		entries = append(entries, entry{place, float32(e.values.at(i, 0))})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return a.place - b.place })
	kept := entries[:0]
	for i, x := range entries {
		if !isFinite(x.value) {
			err = errNotFinite
		}
		if x.value != 0 && (i+1 == len(entries) || entries[i+1].place != x.place) {
			kept = append(kept, x)
		}
	}
	return kept, placed("accessors", index, err)
}
