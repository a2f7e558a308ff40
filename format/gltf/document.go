package gltf

import "encoding/json"

// document is the JSON of a glTF file. An index that may be absent is a
// pointer, and so is a value whose default is not zero. Nothing in it has been
// checked when it comes from a file.
type document struct {
	Asset              asset        `json:"asset"`
	ExtensionsUsed     []string     `json:"extensionsUsed,omitempty"`
	ExtensionsRequired []string     `json:"extensionsRequired,omitempty"`
	Scene              *int         `json:"scene,omitempty"`
	Scenes             []sceneRoots `json:"scenes,omitempty"`
	Nodes              []node       `json:"nodes,omitempty"`
	Skins              []skin       `json:"skins,omitempty"`
	Meshes             []mesh       `json:"meshes,omitempty"`
	Materials          []material   `json:"materials,omitempty"`
	Textures           []texture    `json:"textures,omitempty"`
	Samplers           []sampler    `json:"samplers,omitempty"`
	Images             []imageFile  `json:"images,omitempty"`
	Animations         []animation  `json:"animations,omitempty"`
	Accessors          []accessor   `json:"accessors,omitempty"`
	BufferViews        []bufferView `json:"bufferViews,omitempty"`
	Buffers            []buffer     `json:"buffers,omitempty"`
}

type asset struct {
	Version    string          `json:"version"`
	MinVersion string          `json:"minVersion,omitempty"`
	Generator  string          `json:"generator,omitempty"`
	Extras     json.RawMessage `json:"extras,omitempty"`
}

type sceneRoots struct {
	Name  string `json:"name,omitempty"`
	Nodes []int  `json:"nodes,omitempty"`
}

type node struct {
	Name        string          `json:"name,omitempty"`
	Children    []int           `json:"children,omitempty"`
	Matrix      *[16]float64    `json:"matrix,omitempty"` // column by column
	Translation *[3]float64     `json:"translation,omitempty"`
	Rotation    *[4]float64     `json:"rotation,omitempty"`
	Scale       *[3]float64     `json:"scale,omitempty"`
	Mesh        *int            `json:"mesh,omitempty"`
	Skin        *int            `json:"skin,omitempty"`
	Weights     []float64       `json:"weights,omitempty"`
	Extras      json.RawMessage `json:"extras,omitempty"`
}

type skin struct {
	Name                string          `json:"name,omitempty"`
	Joints              []int           `json:"joints"`
	Skeleton            *int            `json:"skeleton,omitempty"`
	InverseBindMatrices *int            `json:"inverseBindMatrices,omitempty"`
	Extras              json.RawMessage `json:"extras,omitempty"`
}

type mesh struct {
	Name       string          `json:"name,omitempty"`
	Primitives []primitive     `json:"primitives"`
	Weights    []float64       `json:"weights,omitempty"`
	Extras     json.RawMessage `json:"extras,omitempty"`
}

// attributes maps a name such as "POSITION" to an accessor.
type attributes map[string]int

type primitive struct {
	Attributes attributes   `json:"attributes"`
	Indices    *int         `json:"indices,omitempty"`
	Material   *int         `json:"material,omitempty"`
	Mode       *int         `json:"mode,omitempty"` // modeTriangles if absent
	Targets    []attributes `json:"targets,omitempty"`
}

// The modes of a primitive that make surfaces. Lower ones are points and lines.
const (
	modeTriangles = 4
	modeStrip     = 5
	modeFan       = 6
)

type material struct {
	Name        string              `json:"name,omitempty"`
	PBR         *pbr                `json:"pbrMetallicRoughness,omitempty"`
	AlphaMode   string              `json:"alphaMode,omitempty"`
	AlphaCutoff *float32            `json:"alphaCutoff,omitempty"`
	DoubleSided bool                `json:"doubleSided,omitempty"`
	Extensions  *materialExtensions `json:"extensions,omitempty"`
}

// The alpha modes other than the default, "OPAQUE".
const (
	alphaMask  = "MASK"
	alphaBlend = "BLEND"
)

const extensionUnlit = "KHR_materials_unlit"

type materialExtensions struct {
	Unlit *struct{} `json:"KHR_materials_unlit,omitempty"`
}

type pbr struct {
	BaseColorFactor  *[4]float32 `json:"baseColorFactor,omitempty"`
	BaseColorTexture *textureUse `json:"baseColorTexture,omitempty"`
	MetallicFactor   *float32    `json:"metallicFactor,omitempty"`
}

type textureUse struct {
	Index      int                `json:"index"`
	TexCoord   int                `json:"texCoord,omitempty"`
	Extensions *textureExtensions `json:"extensions,omitempty"`
}

type textureExtensions struct {
	Transform *textureTransform `json:"KHR_texture_transform,omitempty"`
}

type textureTransform struct {
	Offset   [2]float32  `json:"offset"`
	Rotation float64     `json:"rotation"`
	Scale    *[2]float32 `json:"scale,omitempty"`
	TexCoord *int        `json:"texCoord,omitempty"`
}

type texture struct {
	Name    string `json:"name,omitempty"`
	Sampler *int   `json:"sampler,omitempty"`
	Source  *int   `json:"source,omitempty"`
}

// sampler has 0 for whatever the file leaves to the default.
type sampler struct {
	MagFilter int `json:"magFilter,omitempty"`
	MinFilter int `json:"minFilter,omitempty"`
	WrapS     int `json:"wrapS,omitempty"`
	WrapT     int `json:"wrapT,omitempty"`
}

// The filters and wrap modes of a sampler.
const (
	filterNearest = 9728
	filterLinear  = 9729
	wrapClamp     = 33071
	wrapMirror    = 33648
	wrapRepeat    = 10497
)

type imageFile struct {
	Name       string `json:"name,omitempty"`
	URI        string `json:"uri,omitempty"`
	MimeType   string `json:"mimeType,omitempty"`
	BufferView *int   `json:"bufferView,omitempty"`
}

type animation struct {
	Name     string             `json:"name,omitempty"`
	Channels []channel          `json:"channels"`
	Samplers []animationSampler `json:"samplers"`
	Extras   json.RawMessage    `json:"extras,omitempty"`
}

type channel struct {
	Sampler int           `json:"sampler"`
	Target  channelTarget `json:"target"`
}

type channelTarget struct {
	Node *int   `json:"node,omitempty"`
	Path string `json:"path"`
}

// The paths of a channel.
const (
	pathTranslation = "translation"
	pathRotation    = "rotation"
	pathScale       = "scale"
	pathWeights     = "weights"
)

type animationSampler struct {
	Input         int    `json:"input"`
	Output        int    `json:"output"`
	Interpolation string `json:"interpolation,omitempty"` // keysLinear if empty
}

// The interpolations of an animation's sampler.
const (
	keysLinear = "LINEAR"
	keysStep   = "STEP"
	keysCubic  = "CUBICSPLINE"
)

type accessor struct {
	BufferView    *int      `json:"bufferView,omitempty"`
	ByteOffset    int       `json:"byteOffset,omitempty"`
	ComponentType int       `json:"componentType"`
	Normalized    bool      `json:"normalized,omitempty"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float64 `json:"min,omitempty"`
	Max           []float64 `json:"max,omitempty"`
	Sparse        *sparse   `json:"sparse,omitempty"`
}

// The component types of an accessor.
const (
	componentInt8    = 5120
	componentUint8   = 5121
	componentInt16   = 5122
	componentUint16  = 5123
	componentUint32  = 5125
	componentFloat32 = 5126
)

// The types of an accessor that animkit uses.
const (
	typeScalar = "SCALAR"
	typeVec2   = "VEC2"
	typeVec3   = "VEC3"
	typeVec4   = "VEC4"
	typeMat4   = "MAT4"
)

type sparse struct {
	Count   int           `json:"count"`
	Indices sparseIndices `json:"indices"`
	Values  sparseValues  `json:"values"`
}

type sparseIndices struct {
	BufferView    int `json:"bufferView"`
	ByteOffset    int `json:"byteOffset,omitempty"`
	ComponentType int `json:"componentType"`
}

type sparseValues struct {
	BufferView int `json:"bufferView"`
	ByteOffset int `json:"byteOffset,omitempty"`
}

type bufferView struct {
	Buffer     int `json:"buffer"`
	ByteOffset int `json:"byteOffset,omitempty"`
	ByteLength int `json:"byteLength"`
	ByteStride int `json:"byteStride,omitempty"`
	Target     int `json:"target,omitempty"`
}

// The targets of a buffer view.
const (
	targetVertices = 34962
	targetIndices  = 34963
)

type buffer struct {
	ByteLength int    `json:"byteLength"`
	URI        string `json:"uri,omitempty"`
}
