package anim

import "fmt"

// DataError is a fault in a binary file.
type DataError struct {
	Offset int64 // from the start of the file, after decompression
	Reason string
}

// Error gives the reason and the offset on one line.
func (e *DataError) Error() string {
	return fmt.Sprintf("%s (at offset %#x)", e.Reason, e.Offset)
}

// TextError is a mistake in a JSON or YAML file.
type TextError struct {
	Line   int    // from 1; 0 when the whole file is at fault
	Field  string // such as "joints[3].rotation.x"; empty for a syntax error
	Reason string
}

// Error gives the line, the field and the reason on one line.
func (e *TextError) Error() string {
	message := e.Reason
	if e.Field != "" {
		message = e.Field + ": " + message
	}
	if e.Line > 0 {
		message = fmt.Sprintf("line %d: %s", e.Line, message)
	}
	return message
}

// Problem is something odd or wrong that did not stop the work.
type Problem struct {
	// Severe is set when the game would refuse the file, crash or misread it.
	Severe  bool
	Message string
}

// String gives the message.
func (p Problem) String() string { return p.Message }
