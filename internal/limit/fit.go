package limit

const (
	// FitJointFrames bounds the joints times the frames of a clip that is fitted
	// to a game's format, which takes about three times the memory of sampling it.
	FitJointFrames = 1 << 20
	// FitWeights bounds the vertex weights that one check of a fitted clip goes
	// through. Past it, the error is taken from boxes around the vertices, which
	// can only overstate it.
	FitWeights = 1 << 27
)
