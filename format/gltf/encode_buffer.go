package gltf

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/bin"
)

// outArray is the content of one accessor. Its bytes are strings so that equal
// arrays are equal map keys.
type outArray struct {
	outLayout
	count int
	data  string
	// places makes the array sparse: 32-bit indices of the elements in data.
	places string
}

// outLayout is how the elements of an array are stored and used.
type outLayout struct {
	component int
	width     int  // components in an element
	target    int  // of the buffer view
	bounded   bool // glTF wants min and max
}

var (
	layoutTimes     = outLayout{componentFloat32, 1, 0, true}
	layoutPositions = outLayout{componentFloat32, 3, targetVertices, true}
	layoutMatrices  = outLayout{component: componentFloat32, width: 16}
	accessorTypes   = map[int]string{1: typeScalar, 2: typeVec2, 3: typeVec3, 4: typeVec4, 16: typeMat4}
)

func layoutKeys(width int) outLayout { return outLayout{component: componentFloat32, width: width} }

func layoutVertices(component, width int) outLayout {
	return outLayout{component: component, width: width, target: targetVertices}
}

// size returns the bytes of one element.
func (l outLayout) size() int {
	switch l.component {
	case componentUint8:
		return l.width
	case componentUint16:
		return 2 * l.width
	}
	return 4 * l.width
}

// array copies data.
func (l outLayout) array(data []byte) outArray {
	return outArray{outLayout: l, count: len(data) / l.size(), data: string(data)}
}

func appendFloat32(data []byte, v float32) []byte {
	return binary.LittleEndian.AppendUint32(data, math.Float32bits(v))
}

func appendFloat32s(data []byte, values ...float32) []byte {
	for _, v := range values {
		data = appendFloat32(data, v)
	}
	return data
}

// float returns a component of an array of floats.
func (a *outArray) float(i int) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32([]byte(a.data[4*i : 4*i+4]))))
}

func (a *outArray) bounds() (low, high []float64) {
	both := make([]float64, 2*a.width)
	low, high = both[:a.width], both[a.width:]
	for axis := range a.width {
		low[axis], high[axis] = a.float(axis), a.float(axis)
		for i := axis; i < a.count*a.width; i += a.width {
			if v := a.float(i); v < low[axis] {
				low[axis] = v
			} else if v > high[axis] {
				high[axis] = v
			}
		}
	}
	return low, high
}

// outBuffer gathers the file's one buffer. Arrays of one use and stride share
// a buffer view, and nothing is copied until the file is put together.
type outBuffer struct {
	doc       *document
	accessors map[outArray]int
	shared    map[bufferView]int // by target and stride
	parts     [][]string         // for each view
}

// reserve makes room for about count more accessors.
func (b *outBuffer) reserve(count int) {
	known := b.accessors
	b.accessors = make(map[outArray]int, len(known)+count)
	maps.Copy(b.accessors, known)
	b.doc.Accessors = slices.Grow(b.doc.Accessors, count)
}

// view starts a buffer view.
func (b *outBuffer) view(v bufferView) int {
	b.doc.BufferViews, b.parts = append(b.doc.BufferViews, v), append(b.parts, nil)
	return len(b.parts) - 1
}

// put appends to a view, and returns the offset in it.
func (b *outBuffer) put(view int, data string) int {
	v := &b.doc.BufferViews[view]
	at := bin.RoundUp(v.ByteLength, 4)
	v.ByteLength, b.parts[view] = at+len(data), append(b.parts[view], data)
	return at
}

func (b *outBuffer) sharedView(l outLayout) int {
	if l == layoutMatrices {
		return b.view(bufferView{}) // the validator takes them for a use of their own
	}
	v := bufferView{Target: l.target}
	if l.target == targetVertices {
		v.ByteStride = l.size()
	}
	index, ok := b.shared[v]
	if !ok {
		index = b.view(v)
		b.shared[v] = index
	}
	return index
}

// accessor returns the index of an accessor for a, which is new only if no equal one exists.
func (b *outBuffer) accessor(a outArray) int {
	if index, ok := b.accessors[a]; ok {
		return index
	}
	view := b.sharedView(a.outLayout)
	made := accessor{ComponentType: a.component, Count: a.count, Type: accessorTypes[a.width]}
	if a.places == "" {
		made.BufferView, made.ByteOffset = &view, b.put(view, a.data)
	} else {
		made.Sparse = &sparse{
			Count:   len(a.places) / 4,
			Indices: sparseIndices{view, b.put(view, a.places), componentUint32},
			Values:  sparseValues{view, b.put(view, a.data)},
		}
	}
	if a.bounded {
		made.Min, made.Max = a.bounds()
	}
	b.accessors[a] = len(b.doc.Accessors)
	b.doc.Accessors = append(b.doc.Accessors, made)
	return len(b.doc.Accessors) - 1
}

// finish lays the views out, and returns the buffer's size.
func (b *outBuffer) finish() int {
	size := 0
	for i := range b.doc.BufferViews {
		v := &b.doc.BufferViews[i]
		v.ByteOffset = size
		size += bin.RoundUp(v.ByteLength, 4)
	}
	if size > 0 {
		b.doc.Buffers = []buffer{{ByteLength: size}}
	}
	return size
}

// write gives the buffer's content piece by piece.
func (b *outBuffer) write(emit func(data string)) {
	for _, parts := range b.parts {
		for _, part := range parts {
			emit(part)
			emit("\x00\x00\x00"[:-len(part)&3])
		}
	}
}

func (b *outBuffer) appendChunk(file []byte, size int) []byte {
	w := bin.Writer{Data: file}
	w.U32(size)
	w.String(chunkBinary)
	b.write(w.String)
	return w.Data
}
