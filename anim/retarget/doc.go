// Package retarget puts a clip that was made on one model onto another with
// the same joints. Its main use is the way back from an editor: the first model
// is read from a glTF file, and the second is the game's.
//
// Editors reorder and rename joints, turn bones, and move or scale the
// armature. Blender also drops scale from the bind pose and bakes it into the
// vertices. None of that changes the motion, and all of it has one form:
//
//	editor's world matrix = placement · game's world matrix · turn
//
// with one constant placement, and one constant turn for each joint. [Match]
// pairs the joints and finds those constants from the two bind poses and
// meshes. [Mapping.Clip] then solves each frame for local transforms under the
// game's scale rule.
package retarget
