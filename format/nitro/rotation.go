package nitro

import (
	"encoding/binary"
	"math"

	"github.com/animkit/animkit/anim"
)

// Rotation is a rotation matrix in one of the two forms that a file stores.
//
// The basis form holds the images of X and Y; that of Z is their cross product.
// The pivot form is smaller, and serves rotations that take an axis onto an
// axis: one cell is 1 or -1, its row and column are otherwise 0, and the four
// cells left are A, B, ±B and ±A.
type Rotation struct {
	Pivot bool
	// Form belongs to the pivot form. Its low four bits number the cell that is
	// 1, from 0 to 8, column by column. Bits 4, 5 and 6 negate that 1, the
	// second B and the second A.
	Form uint8
	// Cells count in 1/4096. They are A and B in the pivot form, and the images
	// of X and Y in the basis form, where they range from -4096 to 4095.
	Cells [6]int16
}

const (
	formCell    = 0x0F
	formNegate1 = 0x10
	formNegateB = 0x20
	formNegateA = 0x40

	pivotSize = 6
	basisSize = 10
)

// cells is a matrix as the game holds it: the images of X, Y and Z in turn.
type cells [9]int16

// pivotCells says where A, B, ±B and ±A go, for each place of the 1.
var pivotCells = [9][4]uint8{
	{4, 5, 7, 8}, {3, 5, 6, 8}, {3, 4, 6, 7},
	{1, 2, 7, 8}, {0, 2, 6, 8}, {0, 1, 6, 7},
	{1, 2, 4, 5}, {0, 2, 3, 5}, {0, 1, 3, 4},
}

// NewRotation returns the stored form nearest to a rotation matrix: a pivot if
// the rounded matrix is one, else a basis.
func NewRotation(m anim.Mat3) Rotation {
	var c cells
	for i := range c {
		if v := m[i%3*3+i/3] * one; !math.IsNaN(v) {
			c[i] = int16(math.Round(max(-one, min(v, one))))
		}
	}
	for p, v := range c {
		column, row := p/3*3, p%3
		if (v != one && v != -one) || c[column+(row+1)%3]|c[column+(row+2)%3]|c[(p+3)%9]|c[(p+6)%9] != 0 {
			continue
		}
		r := Rotation{Pivot: true, Form: uint8(p), Cells: [6]int16{c[pivotCells[p][0]], c[pivotCells[p][1]]}}
		if v < 0 {
			r.Form |= formNegate1
		}
		// Nintendo's converter does not negate a 0.
		if turns := (p%2 == 0) == (v > 0); turns && r.Cells[1] != 0 {
			r.Form |= formNegateB
		} else if !turns && r.Cells[0] != 0 {
			r.Form |= formNegateA
		}
		return r
	}
	var r Rotation
	for i := range r.Cells {
		r.Cells[i] = min(c[i], one-1)
	}
	return r
}

// Matrix returns the matrix that the game makes of r. It is not quite orthonormal.
func (r Rotation) Matrix() anim.Mat3 {
	var m anim.Mat3
	r.store(&m, false)
	return m
}

// store sets m to the matrix. In a curve the game normalises a pivot's Z.
func (r *Rotation) store(m *anim.Mat3, inCurve bool) {
	var c cells
	axes := r.axes(&c)
	x, y, z := toVector(axes[0:]), toVector(axes[3:]), toVector(c[6:])
	if !r.Pivot {
		z = x.cross(y)
	} else if inCurve {
		z = z.unit()
	}
	setAxes(m, x, y, z)
}

func (r *Rotation) valid() bool {
	if r.Pivot {
		return r.Form&formCell < 9 && r.Form < 0x80 && [4]int16(r.Cells[2:]) == [4]int16{}
	}
	for _, v := range r.Cells {
		if v < -one || v >= one {
			return false
		}
	}
	return r.Form == 0
}

// axes returns the images of X and Y. A pivot puts them and that of Z in c,
// which must be zero.
func (r *Rotation) axes(c *cells) *[6]int16 {
	if !r.Pivot {
		return &r.Cells
	}
	r.expand(c)
	return (*[6]int16)(c[:])
}

func (r *Rotation) expand(c *cells) {
	p := min(r.Form&formCell, 8)
	a, b, to := r.Cells[0], r.Cells[1], &pivotCells[p]
	c[p], c[to[0]], c[to[1]], c[to[2]], c[to[3]] = one, a, b, b, a
	if r.Form&formNegate1 != 0 {
		c[p] = -one
	}
	if r.Form&formNegateB != 0 {
		c[to[2]] = -b
	}
	if r.Form&formNegateA != 0 {
		c[to[3]] = -a
	}
}

// vector is the image of one axis.
type vector struct{ x, y, z int64 }

func toVector(c []int16) vector { return vector{int64(c[0]), int64(c[1]), int64(c[2])} }

func (v vector) cross(w vector) vector {
	return vector{(v.y*w.z - v.z*w.y) >> 12, (v.z*w.x - v.x*w.z) >> 12, (v.x*w.y - v.y*w.x) >> 12}
}

// unit brings v to length 1, as the game does with the DS's divider and
// square-root unit.
func (v vector) unit() vector {
	square := v.x*v.x + v.y*v.y + v.z*v.z
	if square == 0 || square == one*one {
		return v
	}
	factor := int64((1<<56)/uint64(square)) * int64(math.Sqrt(float64(4*square)))
	return vector{(factor*v.x + 1<<44) >> 45, (factor*v.y + 1<<44) >> 45, (factor*v.z + 1<<44) >> 45}
}

func setAxes(m *anim.Mat3, x, y, z vector) {
	m[0], m[3], m[6] = float64(x.x)/one, float64(x.y)/one, float64(x.z)/one
	m[1], m[4], m[7] = float64(y.x)/one, float64(y.y)/one, float64(y.z)/one
	m[2], m[5], m[8] = float64(z.x)/one, float64(z.y)/one, float64(z.z)/one
}

// decodeEntry reads an entry of the pivot table or the basis table.
func decodeEntry(data []byte, pivot bool) Rotation {
	word := func(i int) int16 { return int16(binary.LittleEndian.Uint16(data[2*i:])) }
	if pivot {
		return Rotation{Pivot: true, Form: data[0] & 0x7F, Cells: [6]int16{word(1), word(2)}}
	}
	// Five words hold 13 bits each at the top. The sixth cell is spread over their low bits.
	w0, w1, w2, w3, w4 := word(0), word(1), word(2), word(3), word(4)
	last := w4&1<<12 | w0&7<<9 | w1&7<<6 | w2&7<<3 | w3&7
	return Rotation{Cells: [6]int16{w0 >> 3, w1 >> 3, w2 >> 3, w3 >> 3, w4 >> 3, last << 3 >> 3}}
}

// appendEntry is the reverse of decodeEntry.
func (r *Rotation) appendEntry(data []byte) []byte {
	c := &r.Cells
	words := []int16{int16(r.Form), c[0], c[1]}
	if !r.Pivot {
		words = []int16{c[0]<<3 | c[5]>>9&7, c[1]<<3 | c[5]>>6&7, c[2]<<3 | c[5]>>3&7, c[3]<<3 | c[5]&7, c[4]<<3 | c[5]>>12&1}
	}
	for _, w := range words {
		data = binary.LittleEndian.AppendUint16(data, uint16(w))
	}
	return data
}
