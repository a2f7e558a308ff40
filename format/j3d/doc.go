// Package j3d reads and writes the joint animations of Nintendo's J3D library,
// and reads its models. J3D draws Super Mario Sunshine, The Wind Waker, Double
// Dash, Pikmin 2, Twilight Princess and Super Mario Galaxy.
//
// A [BCK] holds curves with keys, and a [BCA] one value for each frame. Either
// is one clip, with no name, frame rate or hierarchy: joint i of the clip
// drives joint i of a [BMD]. Nothing in a file says which [Game] it is from.
//
// The decoders take bytes from which Yaz0 and Yay0 have been taken off. A clip
// that is decoded and encoded gives the same bytes, and after any change of its
// fields it gives a valid file or an error.
package j3d
