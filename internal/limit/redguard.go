package limit

const (
	// RedguardCorners bounds the corners of all faces of one Redguard model, or
	// of the mesh that one is made from.
	RedguardCorners = 1 << 20
	// RedguardCornerFrames bounds those corners times the frames.
	RedguardCornerFrames = 1 << 24
)
