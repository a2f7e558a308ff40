// Package anim holds what all of animkit's formats mean: skeletons, meshes,
// materials, clips and events, with their maths. Every conversion goes
// through a [Scene].
//
// Axes are right-handed with Y up, as in glTF. Matrices are stored row by row
// and multiply column vectors. Lengths are in the file's own units, angles in
// radians, and times in frames of the clip.
package anim
