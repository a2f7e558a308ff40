// Package limit holds every bound that animkit puts on its input. Each lies
// well above what real games hold, and low enough that input at the bound is
// handled within 1 GiB. The table in docs/limits.md lists the same values.
package limit

const (
	// FileSize bounds, in bytes, one file that is held in memory, before and
	// after decompression. ROMs and discs are read by offset and may be larger.
	FileSize = 256 << 20
	// Nesting bounds the layers of archives and compression around one file.
	Nesting = 16
	// FolderDepth bounds the folders within folders in one archive.
	FolderDepth = 64
	// Members bounds the files of one archive.
	Members = 1 << 18

	// TextSize bounds a JSON or YAML file, in bytes.
	TextSize = 128 << 20
	// TextDepth bounds the lists and maps within each other in a text file.
	TextDepth = 64
	// JSONValues bounds the values of one JSON file.
	JSONValues = 5_000_000
	// YAMLValues bounds the values of one YAML file, with aliases expanded.
	YAMLValues = 2_000_000

	// Joints bounds the joints of one skeleton or clip.
	Joints = 1 << 13
	// Frames bounds the frames of one clip.
	Frames = 1 << 17
	// JointFrames bounds the joints times the frames of a clip that is
	// sampled whole, for export or fitting.
	JointFrames = 1 << 21
	// Vertices bounds the vertices of one model.
	Vertices = 1 << 21
	// VertexFrames bounds the vertices times the frames of one model.
	VertexFrames = 1 << 23
	// Occurrences bounds the events that one command lists from a looping clip.
	Occurrences = 1 << 18
	// Pixels bounds the decoded pixels of all images of one file.
	Pixels = 1 << 26
	// Records bounds the keys, samples or records that one file expands to,
	// which shared offsets can make far more than the file has bytes.
	Records = 1 << 22
)
