package j3d

import (
	"cmp"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// Every vertex is moved by one of the model's draw matrices, of which there
// are two kinds:
//
//	rigid      World[j]                             the vertex is in joint j's space
//	weighted   sum of weight·World[j]·InverseBind[j]  the vertex is in the model's space
//
// An anim.Model has only the second kind, so rigid vertices are taken to the
// model's space by undoing their joint's inverse bind matrix.

// drawMatrix is an entry of DRW1.
type drawMatrix struct {
	rigid      bool
	influences []anim.Influence // heaviest first; empty if the weights are unusable
}

// Skeleton returns the joints, under the scale rule by which game animates them.
func (m *BMD) Skeleton(game Game) anim.Skeleton {
	s := anim.Skeleton{Rule: game.rule(m.Rule), Joints: make([]anim.Joint, len(m.Joints)), Rest: make(anim.Pose, len(m.Joints))}
	for j, joint := range m.Joints {
		s.Joints[j] = anim.Joint{Name: joint.Name, Parent: joint.Parent, Compensate: joint.Compensate}
		s.Rest[j] = anim.Transform{Scale: anim.Point(joint.Scale).Vec3(), Translation: anim.Point(joint.Translation).Vec3()}
		setRotation(&s.Rest[j].Rotation, joint.Rotation[0], joint.Rotation[1], joint.Rotation[2])
	}
	// Faults are left to Check and Model, which can report them.
	if s.BindAtRest() == nil {
		for j, stored := range m.storedBinds(m.file()) {
			if _, ok := stored.Inverse(); ok {
				s.Joints[j].InverseBind = stored
			}
		}
	}
	return s
}

// envelopes holds the joints and weights of the weighted draw matrices.
type envelopes struct {
	counts, joints, weights bin.Reader
	total                   int
}

func (m *BMD) envelopes(file bin.Reader) (e envelopes) {
	if !m.has("EVP1") {
		return e
	}
	chunk := m.chunk(file, "EVP1")
	e.counts, _ = chunk.Table(chunk.U32(0x0C), chunk.U16(8), 1, "the list of envelopes")
	for _, count := range e.counts.Data() {
		e.total += int(count)
	}
	e.joints, _ = chunk.Table(chunk.U32(0x10), e.total, 2, "the list of the envelopes' joints")
	e.weights, e.total = chunk.Table(chunk.U32(0x14), e.total, 4, "the list of weights")
	for i := range e.total {
		if j := e.joints.U16(2 * i); j >= len(m.Joints) {
			e.joints.Failf(2*i, "a weight belongs to joint %d, but there are only %d: the file is damaged", j, len(m.Joints))
		}
	}
	if !chunk.Spend(8, e.total, "the envelopes") {
		return envelopes{}
	}
	return e
}

// storedBinds returns the inverse bind matrices of the joints that have
// weights. They need not match the rest pose, and the others may be NaN.
func (m *BMD) storedBinds(file bin.Reader) map[int]anim.Matrix {
	const size = 48
	e, binds := m.envelopes(file), map[int]anim.Matrix{}
	if e.total == 0 {
		return nil
	}
	table := tableAt(m.chunk(file, "EVP1"), 0x18, "the table of bind matrices")
	for i := range e.total {
		j := e.joints.U16(2 * i)
		if _, known := binds[j]; !known {
			var matrix anim.Matrix
			for cell := range matrix {
				matrix[cell] = float64(table.F32(j*size + 4*cell))
			}
			binds[j] = matrix
		}
	}
	return binds
}

// influences returns those of each envelope.
func (e *envelopes) influences() [][]anim.Influence {
	pool, all := make([]anim.Influence, e.total), make([][]anim.Influence, e.counts.Len())
	for i := range pool {
		pool[i] = anim.Influence{Joint: uint16(e.joints.U16(2 * i)), Weight: e.weights.F32(4 * i)}
	}
	for i, count := range e.counts.Data() {
		all[i] = normalized(take(&pool, int(count)))
	}
	return all
}

// normalized merges repeated joints, makes the weights sum to 1 and puts the
// heaviest first, all in place.
func normalized(list []anim.Influence) []anim.Influence {
	slices.SortStableFunc(list, func(a, b anim.Influence) int { return cmp.Compare(a.Joint, b.Joint) })
	merged, sum := list[:0], float32(0)
	for _, in := range list {
		switch last := len(merged) - 1; {
		case in.Weight <= 0:
			continue
		case last >= 0 && merged[last].Joint == in.Joint:
			merged[last].Weight += in.Weight
		default:
			merged = append(merged, in)
		}
		sum += in.Weight
	}
	if !isFinite(sum) {
		return nil
	}
	for i := range merged {
		merged[i].Weight /= sum
	}
	slices.SortStableFunc(merged, func(a, b anim.Influence) int { return cmp.Compare(b.Weight, a.Weight) })
	return merged
}

func (m *BMD) drawMatrices(file bin.Reader) []drawMatrix {
	chunk, e := m.chunk(file, "DRW1"), m.envelopes(file)
	weighted := e.influences()
	kinds, _ := chunk.Table(chunk.U32(0x0C), chunk.U16(8), 1, "the list of draw matrices")
	indices, count := chunk.Table(chunk.U32(0x10), kinds.Len(), 2, "the list of draw matrices")
	matrices := make([]drawMatrix, count)
	for i := range matrices {
		// An entry that leads nowhere does harm only if a vertex uses it.
		switch index, rigid := indices.U16(2*i), kinds.U8(i) == 0; {
		case rigid && index < len(m.Joints):
			matrices[i] = drawMatrix{true, []anim.Influence{{Joint: uint16(index), Weight: 1}}}
		case !rigid && index < len(weighted):
			matrices[i].influences = weighted[index]
		}
	}
	return matrices
}
