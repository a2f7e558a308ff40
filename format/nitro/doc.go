// Package nitro reads and writes the joint animations (NSBCA) of Nintendo's G3D
// library, which most DS games use, and reads its models (NSBMD) and textures
// (NSBTX).
//
// Stored numbers are kept as they are: scales, translations and the cells of
// rotations count in 1/4096. Compression is the job of package compress.
package nitro

// FPS is the rate at which most games play clips. No file records one.
const FPS = 60
