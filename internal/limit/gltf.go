package limit

const (
	// GLTFObjects bounds a glTF file's nodes, accessors, primitives, morph
	// targets, events and other objects together. Channels and their samplers
	// count only as [JSONValues].
	GLTFObjects = 1 << 19
	// GLTFNumbers bounds the numbers that a glTF file's accessors expand to.
	GLTFNumbers = 1 << 25
	// GLTFNodeFrames bounds a glTF file's nodes times the frames of all its clips.
	GLTFNodeFrames = 1 << 25
)
