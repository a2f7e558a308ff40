package nitro

import "github.com/animkit/animkit/internal/bin"

// A model is drawn by a byte code, which is also the only place that says which
// joint is whose parent. It works on a current matrix and 31 slots:
//
//	joint 0, store in slot 0      M = local(0)
//	joint 1                       M = M · local(1)           child of 0
//	joint 2, load slot 0 first    M = slot 0 · local(2)      child of 0
//	material 0, shape 0           vertices move with M, or with a slot that they load
//
// Slots are reused, so a slot means whichever joint or mix it held last.
const (
	opNothing = iota
	opEnd
	opNode
	opLoad
	opMaterial
	opShape
	opJoint
	opBillboard
	opBillboardY
	opMix
	opList
	opPositionScale
	opReflect
	opProject
)

const (
	optionStore = 1 << 5
	optionLoad  = 1 << 6
	slotMask    = 31
	// A term of a mix is a slot, a joint and a weight.
	termSize = 3
)

var argumentCounts = [...]int{
	opNode: 2, opLoad: 1, opMaterial: 1, opShape: 1, opJoint: 3, opBillboard: 1, opBillboardY: 1,
	opMix: 2, opList: 8, opReflect: 2, opProject: 2,
}

type command struct {
	args        []byte
	at          int // in the file
	op, options byte
}

func (c *command) hasSlots() bool { return c.op >= opJoint && c.op <= opBillboardY }

// slots returns where a joint or billboard command stores its matrix afterwards
// and loads it from before, or -1.
func (c *command) slots() (store, load int) {
	store, load = -1, -1
	if c.options&optionStore != 0 {
		store = int(c.args[argumentCounts[c.op]] & slotMask)
	}
	if c.options&optionLoad != 0 {
		load = int(c.args[len(c.args)-1] & slotMask)
	}
	return store, load
}

func (c *command) terms() []byte {
	if c.op != opMix {
		return nil
	}
	return c.args[2:]
}

// readCommands reads up to the end command, and checks every index.
func (m *model) readCommands(r bin.Reader) {
	for at := 0; r.Err() == nil; {
		c := command{at: r.Base() + at, op: byte(r.U8(at) & 31), options: byte(r.U8(at) &^ 31)}
		if int(c.op) >= len(argumentCounts) {
			r.Failf(at, "model %q has the unknown render command %#02x: the file is damaged", m.name, r.U8(at))
		}
		if c.op == opEnd || r.Err() != nil {
			return
		}
		size := argumentCounts[c.op]
		if c.hasSlots() {
			size += int(c.options>>5&1 + c.options>>6&1)
		} else if c.op == opMix {
			size += termSize * r.U8(at+2)
		}
		if c.args = r.Sub(at+1, size, "a render command").Data(); !r.Spend(at, 4+size, "the render commands") {
			return
		}
		check := func(what string, index byte, count int) {
			if int(index) >= count {
				r.Failf(at, "model %q draws with %s %d, but has only %d: the file is damaged", m.name, what, index, count)
			}
		}
		switch c.op {
		case opJoint, opBillboard, opBillboardY:
			check("joint", c.args[0], len(m.skeleton.Joints))
		case opMaterial:
			check("material", c.args[0], len(m.materials))
		case opShape:
			check("shape", c.args[0], len(m.shapes))
		case opMix:
			for i, terms := 1, c.terms(); i < len(terms); i += termSize {
				check("joint", terms[i], len(m.skeleton.Joints))
			}
		}
		m.commands, at = append(m.commands, c), at+1+size
	}
}

// link finds each joint's parent: the joint whose matrix it builds on. The
// parent that its command names counts only where that is not known.
func (m *model) link() {
	const none, unknown = -1, -2
	joints := m.skeleton.Joints
	placed := make([]bool, len(joints))
	var slots [slotMask + 1]int
	for i := range slots {
		slots[i] = unknown
	}
	current := none
	for _, c := range m.commands {
		switch c.op {
		case opLoad:
			current = slots[c.args[0]&slotMask]
		case opShape, opList:
			current = unknown
		case opMix:
			current, slots[c.args[0]&slotMask] = unknown, unknown
		}
		if !c.hasSlots() {
			continue
		}
		store, load := c.slots()
		if load >= 0 {
			current = slots[load]
		}
		if j := int(c.args[0]); c.op != opJoint {
			joints[j].Billboard = true
		} else {
			if named := int(c.args[1]); current == unknown && named < len(joints) && placed[named] {
				current = named
			}
			if !placed[j] {
				joints[j].Parent, joints[j].Compensate, placed[j] = max(current, none), c.args[2]&1 != 0, true
			}
			current = j
		}
		if store >= 0 {
			slots[store] = current
		}
	}
}
