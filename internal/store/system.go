package store

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// cause returns a system error without the call and the path.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

// systemError names a file in an error from reading it.
func systemError(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "read", Path: path, Err: cause(err)}
}

// writeError names the file that was meant, not the draft, and says what to do.
func writeError(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: path, Err: cannotWrite{cause(err)}}
}

type cannotWrite struct{ cause error }

func (c cannotWrite) Unwrap() error { return c.cause }

func (c cannotWrite) Error() string {
	message := "cannot be written: " + c.cause.Error()
	switch {
	case errors.Is(c.cause, syscall.ENOSPC):
		return message + "; free some space or choose another disk"
	case errors.Is(c.cause, fs.ErrPermission), errors.Is(c.cause, syscall.EROFS):
		return message + "; close any program that has it open, or choose a folder that is not read-only"
	}
	return message
}
