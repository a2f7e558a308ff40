package gltf

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/anim"
)

// makeShapeCurves adds the curves of morph weights and of shown meshes.
func (e *encoder) makeShapeCurves(c *outClip, k *keyMaker) error {
	if len(c.Shapes) == 0 {
		return nil
	}
	m, frames := c.model, c.Last()+1
	if err := e.spend(frames * len(m.meshes) * 32); err != nil {
		return err
	}
	weights, shown, err := m.shapesByMesh(c.Clip, &k.clean)
	if err != nil {
		return err
	}
	step := e.opts.Interpolation == Step || e.opts.Interpolation == Default && c.Stepped
	for i, mesh := range m.meshes {
		if weights[i] != nil && len(mesh.weightSlots) > 0 {
			if int64(frames)*int64(mesh.targets) > math.MaxUint32 {
				return fmt.Errorf("clip %q has %d frames of %d morph targets, which is more than glTF can count; trim it", c.Name, frames, mesh.targets)
			}
			keys := k.weights(weights[i], mesh.targets, step)
			for _, slot := range mesh.weightSlots {
				c.curves = append(c.curves, outCurve{slot, keys})
			}
		}
		if !slices.Contains(shown[i], m.Meshes[i].Hidden) {
			continue
		}
		if mesh.skinned {
			c.problems.Warnf("clip %q shows or hides mesh %q, which glTF cannot do to a skinned mesh; it stays as at rest", c.Name, m.Meshes[i].Name)
		}
		if mesh.scaleSlot >= 0 {
			c.curves = append(c.curves, outCurve{mesh.scaleSlot, k.switches(shown[i])})
		}
	}
	return nil
}

// shapesByMesh returns for each mesh and frame its weights, in the order of
// their targets, and whether it shows. A mesh that has no weights has nil.
func (m *outModel) shapesByMesh(c *anim.Clip, clean *sanitizer) (weights [][][]anim.Weight, shown [][]bool, err error) {
	frames := c.Last() + 1
	weights, shown = make([][][]anim.Weight, len(m.meshes)), make([][]bool, len(m.meshes))
	for i := range shown {
		shown[i] = make([]bool, frames)
	}
	for frame := range frames {
		shape := c.ShapeAt(float64(frame))
		for i := 0; shape.Shown == nil && i < len(shown); i++ {
			shown[i][frame] = !m.Meshes[i].Hidden
		}
		for _, i := range shape.Shown {
			if i < 0 || i >= len(shown) {
				return nil, nil, fmt.Errorf("frame %d of clip %q shows mesh %d, which its model lacks", frame, c.Name, i)
			}
			shown[i][frame] = true
		}
		for _, w := range shape.Weights {
			if w.Mesh < 0 || w.Mesh >= len(weights) || w.Target < 0 || w.Target >= m.meshes[w.Mesh].targets && len(m.Meshes[w.Mesh].Primitives) > 0 {
				return nil, nil, fmt.Errorf("frame %d of clip %q uses morph target %d of mesh %d, which its model lacks", frame, c.Name, w.Target, w.Mesh)
			}
			if w.Amount = clean.number(w.Amount, 0); w.Amount == 0 {
				continue
			}
			if weights[w.Mesh] == nil {
				weights[w.Mesh] = make([][]anim.Weight, frames)
			}
			weights[w.Mesh][frame] = addWeight(weights[w.Mesh][frame], w)
		}
	}
	return weights, shown, nil
}

func addWeight(sorted []anim.Weight, w anim.Weight) []anim.Weight {
	at, found := slices.BinarySearchFunc(sorted, w, func(a, b anim.Weight) int { return a.Target - b.Target })
	if found {
		sorted[at].Amount += w.Amount
		return sorted
	}
	return slices.Insert(sorted, at, w)
}

// weights returns keys that reach the last frame. glTF counts a weight for
// every target in every key, so only those that are not 0 are stored, unless
// storing all is smaller.
func (k *keyMaker) weights(frames [][]anim.Weight, targets int, step bool) outKeys {
	k.pickChanges(len(frames), step, func(a, b int) bool { return slices.Equal(frames[a], frames[b]) })
	if last := len(frames) - 1; k.frames[len(k.frames)-1] != last {
		k.frames = append(k.frames, last)
	}
	var places []byte
	for key, frame := range k.frames {
		for _, w := range frames[frame] {
			places = binary.LittleEndian.AppendUint32(places, uint32(key*targets+w.Target))
			k.data = appendFloat32(k.data, float32(w.Amount))
		}
	}
	count := len(k.frames) * targets
	if 4*count <= len(places)+len(k.data) {
		all := make([]byte, 4*count)
		for at := 0; at < len(places); at += 4 {
			copy(all[4*binary.LittleEndian.Uint32(places[at:]):], k.data[at:at+4])
		}
		k.data, places = all, nil
	}
	keys := k.keys(1, step)
	keys.values.count, keys.values.places = count, string(places)
	return keys
}

// switches returns the keys that show and hide a node by its scale.
func (k *keyMaker) switches(shown []bool) outKeys {
	k.pickChanges(len(shown), true, func(a, b int) bool { return shown[a] == shown[b] })
	for _, frame := range k.frames {
		k.data = appendFloat32s(k.data, scaleToShow(shown[frame])...)
	}
	return k.keys(3, true)
}

func scaleToShow(shown bool) []float32 {
	if shown {
		return []float32{1, 1, 1}
	}
	return []float32{0, 0, 0}
}
