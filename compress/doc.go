// Package compress reads and writes the compression around Nintendo's game
// files: Yaz0 and Yay0 (GameCube, Wii), LZ10 and LZ11 with or without the tag
// "LZ77" (DS), and zstd with dictionaries (Switch).
//
// [Decode] knows the method by the content and returns a plain file as it is.
// [Encode] makes the same choices as Nintendo's Yaz0 compressor and that of
// Super Mario 64 DS, so those games' files come back byte for byte.
//
// All functions are safe to call from many goroutines.
package compress
