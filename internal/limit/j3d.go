package limit

const (
	// J3DPadding bounds, in bytes, the empty space that the layout of a BCK or
	// BCA file may ask for. Past it the file is packed afresh.
	J3DPadding = 1 << 20
	// J3DName bounds, in bytes, the name of a joint, material or texture of a J3D model.
	J3DName = 255
)
