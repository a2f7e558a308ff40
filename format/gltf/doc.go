// Package gltf reads and writes glTF 2.0, as .glb and as .gltf.
//
// [Encode] writes an [anim.Scene] so that any glTF player shows the game's
// pose on every whole frame. [Decode] reads a file from any source, and
// [File.Scene] gives its meaning. [AttachEvents] adds events to the animations
// of a file and leaves the rest of it as it was.
//
// What glTF has no place for, such as loop modes and events, is kept in extras
// under the key "animkit". The page docs/gltf.md describes them.
package gltf
