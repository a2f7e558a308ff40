// Package dsgfx does what the DS's 3D hardware does with a model: it runs
// display lists, decodes textures and applies the material words. The model
// formats of the DS store all three just as the hardware takes them.
package dsgfx
