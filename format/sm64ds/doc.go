// Package sm64ds reads and writes the clips (BCA) of Super Mario 64 DS, and
// reads its models (BMD).
//
// These formats belong to that one game. They share only their extensions with
// those of J3D, and have no magic number: [IsBCA] and [IsBMD] know them by their
// structure. Most of the game's files are wrapped in "LZ77" compression, which
// package compress takes off.
//
// Stored numbers are kept as they are. Scales and translations count in 1/4096,
// and angles in 1/4096 of a turn.
package sm64ds

// FPS is the rate at which levels play clips.
const FPS = 30
