package redguard

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/limit"
)

const (
	// FPS is the rate at which the game shows frames.
	FPS = 12
	// UnitsPerMetre converts the file's integers. The game defines no metre;
	// this one makes its hero 1.60 m tall.
	UnitsPerMetre = 20480

	texelSteps      = 16 // texture coordinates count in sixteenths of a texel
	maxCorners      = math.MaxUint8
	maxGroupedFaces = 1 << 14 // a face group stores the index times 4 in 16 bits
	maxListedFrames = math.MaxUint8
)

// Model is a 3DC or 3D file. Normals, the radius and the face groups' spheres
// follow from these values, and are computed when the model is written.
type Model struct {
	Version Version
	// FrameType says how frames are stored. Where they do not fit it,
	// [Model.Encode] takes the smallest type that holds them exactly.
	FrameType FrameType
	Faces     []Face
	// Frames holds every vertex of every frame, in the file's units and axes.
	// There is at least one frame, and all are equally long.
	Frames [][][3]int32
	// FaceGroups lists the faces within each bounding sphere of a static
	// model. When faces have been added or removed, Encode drops the indices
	// past the end and puts the faces that no group lists in one of their own.
	FaceGroups [][]int

	layout layout
}

// Version is the tag that a model starts with.
type Version string

// The versions. The software renderer's art has the first two, and the Glide
// renderer's the others.
const (
	V26 Version = "v2.6"
	V27 Version = "v2.7"
	V40 Version = "v4.0"
	V50 Version = "v5.0"
)

var versions = []Version{V26, V27, V40, V50}

func (v Version) software() bool { return v == V26 || v == V27 }

// FrameType is the way in which the frames after the first are stored.
// Versions 2.6 and 2.7 have only [Full] and [Deltas].
type FrameType uint32

// The frame types.
const (
	Full         FrameType = 0    // 32-bit positions and normals, with hard edges; static models have it
	ByteDeltas   FrameType = 1    // 8-bit differences, in steps of 256
	Deltas       FrameType = 2    // 16-bit differences
	Positions    FrameType = 4    // 32-bit positions
	Still        FrameType = 8    // a 3DC of one frame
	CoarseDeltas FrameType = 0x12 // 16-bit differences, in steps of 256
)

func (t FrameType) holdsFrames() bool {
	return t == Full || t == ByteDeltas || t == Deltas || t == Positions || t == CoarseDeltas
}

// Face is a one-sided polygon, drawn as a fan from its first corner.
type Face struct {
	// Corners has 3 to 255 entries, counter-clockwise from the front.
	Corners  []Corner
	Material Material
	// Brightness, from 0 to 63, is added to the ambient light.
	Brightness uint8
}

// Corner is one corner of a face.
type Corner struct {
	Vertex int
	// UV is in sixteenths of a texel from the image's top left corner. In
	// versions 2.6 and 2.7 only a face's first three corners have a say: the
	// game continues their mapping over the face's plane.
	UV [2]int32
	// Smoothing makes hard edges: the corners at one vertex share a normal
	// only if this is equal. It counts where the frame type is [Full].
	Smoothing int
}

// Animated reports whether the model is a 3DC rather than a 3D: it has several
// frames, or the frame type [Still].
func (m *Model) Animated() bool { return len(m.Frames) > 1 || m.FrameType == Still }

// NumFrames returns the number of frames, which is 1 for a static model.
func (m *Model) NumFrames() int { return len(m.Frames) }

// Vertices returns the whole frame at or before frame, clamped to those that
// exist. The result is the model's own slice and not a copy.
func (m *Model) Vertices(frame float64) [][3]int32 {
	if len(m.Frames) == 0 {
		return nil
	}
	if !(frame > 0) {
		return m.Frames[0]
	}
	return m.Frames[int(min(frame, float64(len(m.Frames)-1)))]
}

func (m *Model) numCorners() int {
	count := 0
	for i := range m.Faces {
		count += len(m.Faces[i].Corners)
	}
	return count
}

// validate reports the first value that no file can hold.
func (m *Model) validate() error {
	switch {
	case !slices.Contains(versions, m.Version):
		return fmt.Errorf("%q is no model version; use one of %s", m.Version, versions)
	case len(m.Frames) == 0:
		return errors.New("the model has no frames; it needs at least one")
	case len(m.FaceGroups) > 0 && len(m.Faces) > maxGroupedFaces:
		return fmt.Errorf("the model has %d faces; with face groups the limit is %d", len(m.Faces), maxGroupedFaces)
	}
	if err := m.validateFrameType(); err != nil {
		return err
	}
	vertices := len(m.Frames[0])
	if err := checkSize(vertices, len(m.Faces), len(m.Frames)); err != nil {
		return err
	}
	if err := checkCorners(m.numCorners(), len(m.Frames)); err != nil {
		return err
	}
	for i, frame := range m.Frames {
		if len(frame) != vertices {
			return fmt.Errorf("frame %d has %d vertices, but frame 0 has %d", i, len(frame), vertices)
		}
	}
	for i := range m.Faces {
		if err := m.Faces[i].validate(m.Version, vertices); err != nil {
			return fmt.Errorf("face %d: %w", i, err)
		}
	}
	return m.validateGroups()
}

func (m *Model) validateGroups() error {
	records := 0
	for i, group := range m.FaceGroups {
		if len(group) > math.MaxUint16 {
			return fmt.Errorf("face group %d lists %d faces; the limit is %d", i, len(group), math.MaxUint16)
		}
		if records += m.groupRecords(group); records > limit.Records {
			return fmt.Errorf("the face groups expand to more than the limit of %d records", limit.Records)
		}
	}
	return nil
}

// groupRecords is what a face group costs: its sphere, and the corners in it.
func (m *Model) groupRecords(group []int) int {
	records := 16
	for _, face := range group {
		if face >= 0 && face < len(m.Faces) {
			records += len(m.Faces[face].Corners)
		}
	}
	return records
}

func checkCorners(corners, frames int) error {
	switch {
	case corners > limit.RedguardCorners:
		return fmt.Errorf("the faces have more than the limit of %d corners", limit.RedguardCorners)
	case corners*frames > limit.RedguardCornerFrames:
		return fmt.Errorf("the faces have %d corners in %d frames; the limit is %d over all frames", corners, frames, limit.RedguardCornerFrames)
	}
	return nil
}

func (m *Model) validateFrameType() error {
	switch {
	case m.Version.software() && m.FrameType != Full && m.FrameType != Deltas:
		return fmt.Errorf("version %s has no frame type %d; use 0 or 2", m.Version, m.FrameType)
	case len(m.Frames) > 1 && !m.FrameType.holdsFrames() && m.FrameType != Still:
		return fmt.Errorf("the frame type %d is unknown; use 0, 2 or 4", m.FrameType)
	}
	return nil
}

func checkSize(vertices, faces, frames int) error {
	switch {
	case frames > limit.Frames:
		return fmt.Errorf("the model has %d frames; the limit is %d", frames, limit.Frames)
	case faces > limit.RedguardCorners/3:
		return fmt.Errorf("the model has %d faces; the limit is %d corners", faces, limit.RedguardCorners)
	case vertices > limit.Vertices:
		return fmt.Errorf("the model has %d vertices; the limit is %d", vertices, limit.Vertices)
	case (vertices+faces)*frames > limit.Records:
		return fmt.Errorf("the model has %d vertices and %d faces in %d frames; the limit is %d over all frames",
			vertices, faces, frames, limit.Records)
	}
	return nil
}

func (f *Face) validate(version Version, vertices int) error {
	if len(f.Corners) < 3 || len(f.Corners) > maxCorners {
		return fmt.Errorf("it has %d corners; a face has from 3 to %d", len(f.Corners), maxCorners)
	}
	if _, ok := f.Material.softwareWord(); version.software() && !ok {
		return fmt.Errorf("version %s cannot store the material %s: it has colours, and images 0 to 127 of banks 2 to 511", version, f.Material)
	}
	for k, corner := range f.Corners {
		if corner.Vertex < 0 || corner.Vertex >= vertices {
			return fmt.Errorf("it uses vertex %d, but there are %d vertices", corner.Vertex, vertices)
		}
		if _, ok := f.step(k); !ok && (k < 3 || !version.software()) {
			return fmt.Errorf("the texture coordinates of corner %d are too far from those before; the limit is 2047 texels", k)
		}
	}
	return nil
}

// step returns what the file stores for a corner's texture coordinates: the
// way from the corner before. It reports whether that fits 16 bits.
func (f *Face) step(corner int) (word uint32, ok bool) {
	u, v := int(f.Corners[corner].UV[0]), int(f.Corners[corner].UV[1])
	if corner > 0 {
		u, v = u-int(f.Corners[corner-1].UV[0]), v-int(f.Corners[corner-1].UV[1])
	}
	return uint32(uint16(u)) | uint32(uint16(v))<<16, u == int(int16(u)) && v == int(int16(v))
}
