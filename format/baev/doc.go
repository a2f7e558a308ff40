// Package baev reads and writes BAEV files, the animation event archives of
// Nintendo Switch games such as Tears of the Kingdom. A file holds no poses. It
// says which sound, effect or hit box is due on which frame of which animation:
//
//	Archive
//	  Keys   the hash of an animation's name, and the sets that apply to it
//	  Sets
//	    Events     a name, such as FloorContact
//	      Triggers   entries on one frame, with parameters
//	      Holds      entries over a range of frames, with parameters
//
// The file does not store the animations' names; [Names] recovers them. To ask
// what happens between two frames, use [Archive.Clip] and
// [anim.Clip.EventsBetween].
//
// The package takes and gives uncompressed bytes. The games keep them in zstd.
package baev
