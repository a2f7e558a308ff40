package redguard

import (
	"fmt"
	"slices"

	"github.com/animkit/animkit/anim"
)

// leastSmoothness is the cosine of the sharpest edge that is shaded smoothly.
const leastSmoothness = 0.7

// MakeStatic turns a 3DC of one frame into a 3D as the game has them: version
// 5.0, with one face group, and hard edges where faces meet at more than 45
// degrees. A model that is a 3D already stays as it is.
func (m *Model) MakeStatic() error {
	switch err := m.validate(); {
	case err != nil || !m.Animated():
		return err
	case len(m.Frames) > 1:
		return fmt.Errorf("a 3D file holds one frame, and there are %d; write a 3DC", len(m.Frames))
	case len(m.Faces) > maxGroupedFaces:
		return fmt.Errorf("a 3D file holds %d faces, and there are %d; write a 3DC", maxGroupedFaces, len(m.Faces))
	}
	group, sides := make([]int, len(m.Faces)), make([][]anim.Vec3, len(m.Frames[0]))
	for i := range m.Faces {
		group[i] = i
		normal := widen(m.Faces[i].normal(m.Frames[0], V50)).Unit()
		for k := range m.Faces[i].Corners {
			corner := &m.Faces[i].Corners[k]
			known := sides[corner.Vertex]
			// Directions this far apart are few, so the search is short.
			corner.Smoothing = slices.IndexFunc(known, func(side anim.Vec3) bool { return side == normal || side.Dot(normal) >= leastSmoothness })
			if corner.Smoothing < 0 {
				corner.Smoothing, sides[corner.Vertex] = len(known), append(known, normal)
			}
		}
	}
	m.Version, m.FrameType, m.FaceGroups, m.layout = V50, Full, [][]int{group}, layout{}
	return nil
}
