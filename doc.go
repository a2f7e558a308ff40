// Package animkit reads, plays, converts and writes game animation files: J3D
// BCK and BCA, Nitro NSBCA, Super Mario 64 DS BCA, Redguard 3DC and Switch BAEV.
//
// This package is the front door. It knows a file by its content, takes off
// compression, follows paths through archives and ROMs, and finds the model
// and textures that go with a clip. [Load] and [Save] cover the usual job;
// a [Library] adds options and everything else that the command line does.
//
// Data goes one way:
//
//	bytes -> container -> native value -> anim.Scene -> native value -> bytes
//	                          |
//	                     JSON or YAML
//
// The native values are the types of the packages under format, and what they
// mean is told in the terms of package anim.
package animkit
