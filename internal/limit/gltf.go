package limit

const (
	// GLTFObjects bounds the entries of a glTF file's top-level lists
	// together: nodes, accessors, buffer views and so on.
	GLTFObjects = 1 << 20
	// GLTFEntries bounds the entries of all lists in a glTF file's JSON.
	GLTFEntries = 1 << 22
	// GLTFNumbers bounds the numbers that a glTF file's accessors expand to.
	GLTFNumbers = 1 << 25
	// GLTFNodeFrames bounds a glTF file's nodes times the frames of all its clips.
	GLTFNodeFrames = 1 << 25
)
