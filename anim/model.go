package anim

import "image"

// Scene is what one or more files mean together.
type Scene struct {
	Models []*Model
	Clips  []*Clip
}

// Model is a skeleton with the meshes that it moves. Either may be empty.
type Model struct {
	Name     string
	Skeleton Skeleton
	Meshes   []Mesh
	// Images holds pictures that no material uses, such as the frames of a
	// texture swap.
	Images []*Image
}

// Mesh is a group of primitives that share their morph targets' weights and
// are shown or hidden together.
type Mesh struct {
	Name       string
	Primitives []Primitive
	// Hidden is set when the mesh shows only where a clip's [Shape] asks for it.
	Hidden bool
}

// Primitive is a run of triangles with one material. Every slice of vertex
// data is empty or as long as Positions.
type Primitive struct {
	Material  *Material // may be nil, and may be shared
	Indices   []uint32  // three for each triangle, counter-clockwise from the front
	Positions []Point   // in the bind pose
	Normals   []Point   // of length 1, or zero where the file has no usable one
	UVs       [][2]float32
	Colors    []Color
	// Influences holds the same number of entries for each vertex, in a row,
	// heaviest first and filled up with weight 0. A vertex's weights sum to 1.
	// It is empty when no joint moves the primitive.
	Influences []Influence
	// Targets is equally long in all primitives of a mesh.
	Targets []Target
}

// InfluencesOf returns the entries of one vertex.
func (p *Primitive) InfluencesOf(vertex int) []Influence {
	n := len(p.Influences) / len(p.Positions)
	return p.Influences[vertex*n : (vertex+1)*n]
}

// Influence is one joint's share in moving a vertex.
type Influence struct {
	Joint  uint16
	Weight float32
}

// Target is a morph target: what to add to each vertex at weight 1.
type Target struct {
	Positions []Point
	Normals   []Point // may be empty
}

// Color is linear red, green, blue and alpha, each from 0 to 1.
type Color [4]float32

// Material is how a surface looks, in the terms that glTF has.
type Material struct {
	Name        string
	Color       Color    // multiplies the texture and the vertex colours
	Texture     *Texture // may be nil
	Alpha       AlphaMode
	Cutoff      float32 // the least alpha that [Mask] shows
	DoubleSided bool
	Unlit       bool
}

// AlphaMode says what a material does with alpha.
type AlphaMode uint8

// The alpha modes.
const (
	Opaque AlphaMode = iota // alpha is ignored
	Mask                    // a pixel shows whole or not at all
	Blend                   // alpha mixes with what lies behind
)

// Texture is an image with the way that it is sampled.
type Texture struct {
	Image        *Image
	WrapU, WrapV Wrap
	Nearest      bool // no smoothing between texels
}

// Wrap says what a texture shows outside 0 to 1.
type Wrap uint8

// The wrap modes.
const (
	WrapRepeat Wrap = iota
	WrapClamp
	WrapMirror
)

// Image is a decoded sRGB picture, with v = 0 at its top row. Textures that
// show the same picture share one Image.
type Image struct {
	Name   string
	Pixels *image.NRGBA
}
