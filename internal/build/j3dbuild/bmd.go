// Package j3dbuild generates J3D models, which animkit itself only reads, for
// tests and examples.
package j3dbuild

import (
	"math"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/gx"
	"github.com/animkit/animkit/internal/sjis"
)

// Options selects the rarer ways to store a model. Unless a field says
// otherwise, the file still means the same model.
type Options struct {
	BDL    bool // with an empty MDL3 chunk, after TEX1
	Reopen bool // each child gets brackets of its own in the hierarchy
	// UnusedBindsNaN stores NaN for the bind matrices of joints without weights.
	UnusedBindsNaN bool

	Command      gx.Command // that draws each triangle; 0 for one list of them all
	ByteIndices  bool       // for models with at most 256 vertices
	NBT          bool       // normals come with binormals and tangents
	TextureSlots bool       // vertices name a texture matrix too
	SecondUVs    bool       // the UVs are set 1, and set 0 holds others
	Billboard    bool       // shapes on one joint face the camera

	Palette    bool      // textures are C8, for opaque images of at most 256 colours of 5 bits a channel
	Reflection bool      // a stage before the base texture lays it on by the normals
	CullFront  bool      // with the triangles turned over
	MaskPass   bool      // the last stage's alpha is 0, which hides blended materials
	UVMatrix   *UVMatrix // moves the textures
	// Tint makes textures grey, and colours them from the first colour for black to the second for white.
	Tint *[2]gx.RGBA
	// Pupil multiplies each texture by the model's first spare image, which alone
	// UVMatrix moves, and draws every second primitive as the mask of the one before.
	Pupil bool
}

// BMD returns a model as a BMD file. The model has at most 65535 vertices, and
// vertices that no joint moves are bound to joint 0.
func BMD(m *anim.Model) []byte { return Options{}.BMD(m) }

// BMD is like the function [BMD], with the options.
func (o Options) BMD(m *anim.Model) []byte {
	g, textures := newGeometry(m, o), newTextures(m)
	magic := "J3D2bmd3"
	chunks := []*chunk{
		o.hierarchy(&m.Skeleton, g), g.vertexArrays(), g.envelopes(), g.drawMatrices(), joints(&m.Skeleton),
		g.shapeChunk(), o.materials(g.primitives, textures), textures.chunk(o.textureFormat()),
	}
	if o.BDL {
		magic, chunks = "J3D2bdl4", append(chunks, newChunk("MDL3", 0, 6))
	}
	w := bin.Writer{Big: true}
	w.String(magic)
	w.U32(0, len(chunks))
	w.Align(32, "\xff")
	for _, c := range chunks {
		c.Align(32, padding)
		c.SetU32(4, c.Len())
		w.Bytes(c.Data)
	}
	w.SetU32(8, w.Len())
	return w.Data
}

const padding = "This is padding data to alignment."

type chunk struct{ bin.Writer }

// newChunk starts a chunk with a count and so many fields for offsets.
func newChunk(tag string, count, fields int) *chunk {
	c := &chunk{bin.Writer{Big: true}}
	c.String(tag)
	c.U32(0)
	c.U16(count, -1)
	c.Zeros(4 * fields)
	return c
}

// table starts the table that a field of the header points at.
func (c *chunk) table(field int) {
	c.Align(32, padding)
	c.SetU32(field, c.Len())
}

// recordNumbers gives each of count items the record of its own number.
func (c *chunk) recordNumbers(count int) {
	c.table(0x10)
	for i := range count {
		c.U16(i)
	}
}

func (c *chunk) names(field int, names []string) {
	c.table(field)
	c.U16(len(names), -1)
	var all []byte
	for _, name := range names {
		raw, err := sjis.Encode(name)
		if err != nil {
			panic(err)
		}
		hash := 0
		for _, b := range raw {
			hash = hash*3 + int(b)
		}
		c.U16(hash, 4+4*len(names)+len(all))
		all = append(append(all, raw...), 0)
	}
	c.Bytes(all)
}

func (c *chunk) point(p anim.Point) { c.F32(p[:]...) }

func flag(on bool) int {
	if on {
		return 1
	}
	return 0
}

func (o Options) hierarchy(s *anim.Skeleton, g *geometry) *chunk {
	const open, closed, joint, material, shape = 0x01, 0x02, 0x10, 0x11, 0x12
	c := newChunk("INF1", int(s.Rule), 0)
	c.U32(g.groupCount(), len(g.positions), 0x18)
	children := map[int][]int{}
	for j, each := range s.Joints {
		children[each.Parent] = append(children[each.Parent], j)
	}
	var write func(j int)
	write = func(j int) {
		c.U16(joint, j, open, 0)
		for i := 0; j == 0 && i < len(g.primitives); i++ {
			c.U16(material, i, open, 0, shape, i, closed, 0)
		}
		for _, child := range children[j] {
			if o.Reopen {
				c.U16(closed, 0, open, 0)
			}
			write(child)
		}
		c.U16(closed, 0)
	}
	for _, root := range children[-1] {
		write(root)
	}
	c.U16(0, 0)
	return c
}

func joints(s *anim.Skeleton) *chunk {
	c := newChunk("JNT1", len(s.Joints), 3)
	c.table(0x0C)
	var names []string
	for j, joint := range s.Joints {
		names = append(names, joint.Name)
		c.U16(0)
		c.U8(flag(joint.Compensate), 0xFF)
		c.point(s.Rest[j].Scale.Point())
		for _, angle := range s.Rest[j].Rotation.Euler(anim.Vec3{}) {
			c.U16(int(math.Round(angle * 32768 / math.Pi)))
		}
		c.U16(-1)
		c.point(s.Rest[j].Translation.Point())
		c.Zeros(7 * 4) // bounds
	}
	c.recordNumbers(len(s.Joints))
	c.names(0x14, names)
	return c
}
