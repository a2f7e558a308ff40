// Package redguard reads and writes the models of The Elder Scrolls Adventures:
// Redguard (3DC and 3D), and reads their textures (TEXBSI and TEXTURE),
// palettes (COL) and animation groups (RGM).
//
// A [Model] has no joints. It is a mesh of polygons with one or more complete
// poses, called frames, which the game shows one after the other without
// blending. The level's [RGM] says which frames make up "walk" or "jump".
//
// A Model holds the file's own integers, with y pointing down. [Model.Scene]
// and [NewModel] convert to and from metres and glTF's axes.
package redguard
