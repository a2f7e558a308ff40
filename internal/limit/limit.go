// Package limit holds every bound that animkit puts on its input. Each lies
// well above what real games hold, and low enough that input at the bound is
// handled within 1 GiB. The table in docs/limits.md lists the same values.
package limit

// Files and archives.
const (
	// FileSize bounds, in bytes, one file that is held in memory, as it is stored,
	// and the clips of one glTF export. ROMs and discs are read by offset and may
	// be larger.
	FileSize = 256 << 20
	// Unpacked bounds, in bytes, what one compressed file unpacks to, the
	// compressed archives around one member together, and an archive that is
	// rebuilt in memory. Changing a member takes four such buffers.
	Unpacked = 128 << 20
	// Nesting bounds the layers of archives and compression around one file.
	Nesting = 16
	// FolderDepth bounds the folders within folders in one archive.
	FolderDepth = 64
	// Members bounds the files of one archive.
	Members = 1 << 18
	// MemberName bounds one name in an archive, in bytes.
	MemberName = 1 << 10
	// PathBytes bounds the paths of all members of one archive together.
	PathBytes = 32 << 20
	// ExpandedBytes bounds what one file on disk holds at all depths, with
	// compression off and shared data counted each time that it is used.
	// ExpandedBytesPerByte more are allowed for each byte of the file.
	ExpandedBytes = 2 * FileSize
	// ExpandedBytesPerByte is what each byte of a file adds to ExpandedBytes.
	ExpandedBytesPerByte = 32
	// ExpandedFiles bounds the members that one file on disk holds at all depths.
	// One more is allowed for every BytesPerExpandedFile of the file.
	ExpandedFiles = 1 << 16
	// BytesPerExpandedFile is how many bytes of a file add one to ExpandedFiles.
	BytesPerExpandedFile = 8
)

// Text.
const (
	// TextSize bounds a JSON or YAML file, in bytes.
	TextSize = 128 << 20
	// TextDepth bounds the lists and maps within each other in a text file.
	TextDepth = 64
	// JSONValues bounds the values of one JSON file.
	JSONValues = 5_000_000
	// YAMLValues bounds the values of one YAML file, with aliases expanded.
	YAMLValues = 2_000_000
)

// Clips and models.
const (
	// Joints bounds the joints of one skeleton or clip.
	Joints = 1 << 13
	// Frames bounds the frames of one clip.
	Frames = 1 << 17
	// JointFrames bounds the joints times the frames of a clip that is sampled
	// whole, for export or fitting.
	JointFrames = 1 << 21
	// FitJointFrames bounds the joints times the frames of a clip that is fitted
	// to a game's format, which takes about three times the memory of sampling it.
	FitJointFrames = 1 << 20
	// FitWeights bounds the vertex weights that one check of a fitted clip goes
	// through. Past it, the error is taken from boxes around the vertices, which
	// can only overstate it.
	FitWeights = 1 << 27
	// Vertices bounds the vertices of one model.
	Vertices = 1 << 21
	// VertexFrames bounds the vertices times the frames of one model.
	VertexFrames = 1 << 23
	// Pixels bounds the decoded pixels of all images of one file.
	Pixels = 1 << 26
	// Records bounds the keys, samples or records that one file expands to, which
	// shared offsets can make far more than the file has bytes.
	Records = 1 << 22
	// Occurrences bounds the events that one command lists from a looping clip.
	Occurrences = 1 << 18
)

// Single formats.
const (
	// J3DPadding bounds, in bytes, the empty space that the layout of a BCK or BCA
	// file may ask for. Past it the file is packed afresh.
	J3DPadding = 1 << 20
	// J3DName bounds, in bytes, the name of a joint, material or texture of a J3D
	// model.
	J3DName = 255
	// DSPadding bounds, in bytes, the empty space that the layout in the text form
	// of an NSBCA or a Super Mario 64 DS BCA may ask for.
	DSPadding = 1 << 20
	// RedguardCorners bounds the corners of all faces of one Redguard model, or of
	// the mesh that one is made from.
	RedguardCorners = 1 << 20
	// RedguardCornerFrames bounds those corners times the frames.
	RedguardCornerFrames = 1 << 24
	// GLTFObjects bounds a glTF file's nodes, accessors, primitives, morph
	// targets, events and other objects together. Channels and their samplers
	// count only as [JSONValues].
	GLTFObjects = 1 << 19
	// GLTFNumbers bounds the numbers that a glTF file's accessors expand to.
	GLTFNumbers = 1 << 25
	// GLTFNodeFrames bounds a glTF file's nodes times the frames of all its clips.
	GLTFNodeFrames = 1 << 25
)

// BAEV.
const (
	// EventFileSize bounds a BAEV file, in bytes.
	EventFileSize = 64 << 20
	// EventRecords bounds the keys, sets, events, entries and parameters of a BAEV
	// file. A set counts once for each key that uses it.
	EventRecords = 1 << 19
	// EventText bounds the bytes of a BAEV file's strings, counted at each use.
	EventText = 16 << 20
	// EventSharing bounds how many times its own size the records of a BAEV file
	// may take up once each parent has its own copy. A file counts as at least
	// [EventSmallFile] bytes.
	EventSharing = 8
	// EventSmallFile is the least size that [EventSharing] multiplies.
	EventSmallFile = 64 << 10
	// EventParamSize bounds the value of a BAEV parameter of unknown type, in
	// bytes.
	EventParamSize = 256
	// Names bounds the candidate names for BAEV keys that are held at once.
	Names = 1 << 21
	// NameLength bounds one such name, in bytes.
	NameLength = 512
)
