// Package wayback_test follows motion through every skeletal writer, and checks
// the result with a measure of its own: each vertex on each frame, from the
// file's bytes.
package wayback_test
