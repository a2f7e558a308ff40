package animkit

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/animkit/animkit/anim"
)

// ErrUnknownFormat is wrapped by the error for a file of a kind that animkit does not read.
var ErrUnknownFormat = errors.New("not a format that animkit reads")

// FileError says which file could not be handled. For a fault in the file, Err
// is or wraps an [anim.DataError] or an [anim.TextError].
type FileError struct {
	Path string
	Err  error
}

// Error gives the path and the cause on one line.
func (e *FileError) Error() string { return e.Path + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *FileError) Unwrap() error { return e.Err }

// UsageError is a request that is incomplete or contradicts itself, whatever
// the files hold.
type UsageError struct{ Reason string }

// Error gives the reason.
func (e *UsageError) Error() string { return e.Reason }

func usagef(format string, args ...any) error { return &UsageError{fmt.Sprintf(format, args...)} }

// inFile names the file in an error that does not name one yet.
func inFile(path string, err error) error {
	var named *FileError
	if err == nil || errors.As(err, &named) {
		return err
	}
	if system, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one has more to say
		return &FileError{system.Path, system.Err}
	}
	return &FileError{path, err}
}

func fileErrorf(path, format string, args ...any) error {
	return &FileError{path, fmt.Errorf(format, args...)}
}

// about starts each problem's message with the file that it concerns.
func about(path string, problems []anim.Problem) []anim.Problem {
	named := make([]anim.Problem, len(problems))
	for i, p := range problems {
		named[i] = anim.Problem{Severe: p.Severe, Message: path + ": " + p.Message}
	}
	return named
}
