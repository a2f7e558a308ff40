package dsgfx

import (
	"encoding/binary"
	"fmt"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// Matrix stands for one of the hardware's matrices. The hardware holds posed
// ones; this says which joints do the posing, so that a mesh can be skinned.
type Matrix struct {
	// Skin is nil for a matrix that no joint moves.
	Skin *Skin
	// Place takes a position to the bind pose, and Turn a normal.
	Place anim.Matrix
	Turn  anim.Mat3
}

// Skin is the joints that move a vertex, heaviest first, with weights that sum to 1.
type Skin struct{ Influences []anim.Influence }

// Rigid returns the matrix of one joint, whose space toBind takes to the bind pose.
func Rigid(joint int, toBind anim.Matrix) Matrix {
	return Matrix{&Skin{[]anim.Influence{{Joint: uint16(joint), Weight: 1}}}, toBind, toBind.Linear()}
}

// Still returns the matrix that leaves vertices where they are.
func Still() Matrix { return Matrix{nil, anim.Identity(), anim.Identity().Linear()} }

// Scale makes positions larger before all else acts. Normals stay as they are.
func (m *Matrix) Scale(factor float64) { m.Place = m.Place.Scaled(anim.Vec3{factor, factor, factor}) }

// Machine runs the display lists of one file.
type Machine struct {
	// Current is the matrix for the vertices that come next.
	Current Matrix
	// Slots is the hardware's 32, or more: some fan tools write lists that name more.
	Slots []Matrix
	// Dry makes Draw look for damage only, and build nothing.
	Dry bool

	stack    []Matrix
	mode     uint32
	next     vertex // the state that the next vertex takes
	diffuse  uint32
	specular uint32
	mesh     assembler
	looks    map[look]*anim.Material

	work, vertices, influences int
}

const hardwareSlots = 32

// NewMachine returns a machine whose matrices all are [Still].
func NewMachine() *Machine {
	m := &Machine{looks: map[look]*anim.Material{}}
	m.Reset(hardwareSlots)
	return m
}

// Reset makes all matrices [Still], with at least so many slots.
func (m *Machine) Reset(slots int) {
	m.Current, m.stack, m.mode = Still(), m.stack[:0], modePosition
	m.Slots = make([]Matrix, max(slots, hardwareSlots))
	for i := range m.Slots {
		m.Slots[i] = m.Current
	}
}

// Spend counts work against the file's limit, since any number of draws can
// share one list.
func (m *Machine) Spend(work int) error {
	if m.work += work; m.work > limit.Records {
		return fmt.Errorf("drawing takes more than the limit of %d commands", limit.Records)
	}
	return nil
}

// The commands that act on a model.
const (
	opMatrixMode = 0x10
	opPush       = 0x11
	opPop        = 0x12
	opStore      = 0x13
	opRestore    = 0x14
	opIdentity   = 0x15
	opLoad4x4    = 0x16
	opLoad4x3    = 0x17
	opMult4x4    = 0x18
	opMult4x3    = 0x19
	opMult3x3    = 0x1A
	opScale      = 0x1B
	opTranslate  = 0x1C
	opColour     = 0x20
	opNormal     = 0x21
	opCoordinate = 0x22
	opVertex16   = 0x23
	opVertex10   = 0x24
	opVertexXY   = 0x25
	opVertexXZ   = 0x26
	opVertexYZ   = 0x27
	opVertexStep = 0x28
	opDiffuse    = 0x30
	opSpecular   = 0x31
	opBegin      = 0x40

	modePosition = 1
	modeNormal   = 2
)

// parameters has one more than each command's number of words, and 0 for a
// command that the hardware lacks.
var parameters = func() (table [256]uint8) {
	for words, ops := range map[uint8]string{
		0: "\x00\x11\x15\x41", 2: "\x23\x71", 3: "\x1B\x1C\x70", 9: "\x1A", 12: "\x17\x19", 16: "\x16\x18", 32: "\x34",
		1: "\x10\x12\x13\x14\x20\x21\x22\x24\x25\x26\x27\x28\x29\x2A\x2B\x30\x31\x32\x33\x40\x50\x60\x72",
	} {
		for _, op := range []byte(ops) {
			table[op] = words + 1
		}
	}
	return table
}()

// drawCost is what a draw counts as by itself: it bounds the primitives of a file.
const drawCost = 64

// Draw runs a display list, which starts at an offset in the file, and returns
// its triangles, if any. Those that are hidden get a material of alpha 0.
// Errors are of type *anim.DataError.
func (m *Machine) Draw(list []byte, offset int, material *Material, hidden bool) (anim.Primitive, error) {
	fail := func(at int, err error) (anim.Primitive, error) {
		return anim.Primitive{}, &anim.DataError{Offset: int64(offset + at), Reason: err.Error()}
	}
	if err := m.Spend(drawCost + len(list)/4); err != nil {
		return fail(0, err)
	}
	m.diffuse, m.specular = material.Diffuse, material.Specular
	m.next = vertex{colour: uint16(material.Diffuse & white)}
	m.mesh.reset()
	for at := 0; at+4 <= len(list); {
		packet := at
		at += 4
		for i, op := range list[packet:at] {
			size := 4 * (int(parameters[op]) - 1)
			if size < 0 {
				return fail(packet+i, fmt.Errorf("a display list has the unknown command %#02x: the file is damaged", op))
			} else if size > len(list)-at {
				return fail(packet+i, fmt.Errorf("a display list ends inside command %#02x: the file is cut off or damaged", op))
			}
			if op != 0 && !m.Dry {
				m.run(op, list[at:at+size], material)
			}
			at += size
		}
		if m.vertices+len(m.mesh.vertices) > limit.Vertices {
			return fail(packet, fmt.Errorf("the model has more than the limit of %d vertices", limit.Vertices))
		}
	}
	m.vertices += len(m.mesh.vertices)
	if m.influences += len(m.mesh.vertices) * m.mesh.widest; m.influences > limit.VertexFrames {
		return fail(0, fmt.Errorf("the model has more than the limit of %d vertex weights", limit.VertexFrames))
	}
	return m.primitive(material, hidden), nil
}

// tenBits returns the three signed fields of a word.
func tenBits(word uint32) [3]int16 {
	return [3]int16{int16(word<<6) >> 6, int16(word>>4) >> 6, int16(word>>14) >> 6}
}

func (m *Machine) run(op byte, params []byte, material *Material) {
	var word uint32
	if len(params) > 0 {
		word = binary.LittleEndian.Uint32(params)
	}
	low, high, v := int16(word), int16(word>>16), &m.next
	switch op {
	case opColour:
		v.colour, v.lit = uint16(word&white), false
	case opNormal:
		n := tenBits(word)
		v.normal = m.Current.Turn.Apply(anim.Vec3{float64(n[0]), float64(n[1]), float64(n[2])}).Unit().Point()
		v.colour, v.lit = litColour(m.diffuse, m.specular), true
		// Without a light only the glow is left. If there is none either, the game's
		// code must be turning lights on.
		if glow := uint16(m.specular >> 16 & white); material.Polygon&polygonLights == 0 && glow != 0 {
			v.colour, v.lit = glow, false
		}
	case opCoordinate:
		v.coordinate = [2]int16{low, high}
	case opDiffuse:
		if m.diffuse = word; word&(1<<15) != 0 {
			v.colour, v.lit = uint16(word&white), false
		}
	case opSpecular:
		m.specular = word
	case opBegin:
		m.mesh.begin(int(word & 3))
	case opVertex16, opVertex10, opVertexXY, opVertexXZ, opVertexYZ, opVertexStep:
		p := m.mesh.move(op, params)
		v.position = m.Current.Place.Apply(anim.Vec3{float64(p[0]) / 4096, float64(p[1]) / 4096, float64(p[2]) / 4096}).Point()
		v.skin = m.Current.Skin
		m.mesh.add(v)
	case opMatrixMode:
		m.mode = word & 3
	default:
		if m.mode == modePosition || m.mode == modeNormal {
			m.runMatrix(op, word, params)
		}
	}
}

func (m *Machine) runMatrix(op byte, word uint32, params []byte) {
	slot := int(word % hardwareSlots)
	if word < uint32(len(m.Slots)) {
		slot = int(word)
	}
	switch op {
	case opRestore:
		m.Current = m.Slots[slot]
	case opStore:
		m.Slots[slot] = m.Current
	case opPush:
		if len(m.stack) < hardwareSlots {
			m.stack = append(m.stack, m.Current)
		}
	case opPop:
		if top := len(m.stack) - int(word&63); top >= 0 && top < len(m.stack) {
			m.Current, m.stack = m.stack[top], m.stack[:top]
		}
	case opScale:
		m.Current.Place = m.Current.Place.Scaled(Vector(params))
	case opTranslate:
		m.Current.Place = m.Current.Place.Mul(anim.Affine(anim.Identity().Linear(), Vector(params)))
	case opIdentity:
		m.Current = Still()
	case opLoad4x4, opLoad4x3, opMult4x4, opMult4x3, opMult3x3:
		if op == opLoad4x4 || op == opLoad4x3 {
			m.Current = Still()
		}
		by := ReadMatrix(params)
		m.Current.Place, m.Current.Turn = m.Current.Place.Mul(by), m.Current.Turn.Mul(by.Linear())
	}
}

// Vector reads three 32-bit fixed-point numbers.
func Vector(data []byte) (v anim.Vec3) {
	for axis := range v {
		v[axis] = float64(int32(binary.LittleEndian.Uint32(data[4*axis:]))) / 4096
	}
	return v
}

// ReadMatrix reads a 3x3, 4x3 or 4x4 matrix, by the length of data. The
// hardware has them axis by axis, with the translation last.
func ReadMatrix(data []byte) anim.Matrix {
	stride := 12
	if len(data) == 64 {
		stride = 16
	}
	var move anim.Vec3
	if len(data) > 3*stride {
		move = Vector(data[3*stride:])
	}
	return anim.Affine(anim.Columns(Vector(data), Vector(data[stride:]), Vector(data[2*stride:])), move)
}
