// Package files finds source files, writes files whole or not at all, and words the errors about files.
package files

import (
	"errors"
	"io/fs"
	"slices"
	"syscall"
)

// A failure is an error of the operating system, in a user's words.
type failure struct {
	action, path string
	cause        error
}

// Failure returns the error "cannot ACTION PATH: reason", which wraps cause. It is nil if cause is.
func Failure(action, path string, cause error) error {
	if cause == nil {
		return nil
	}
	return &failure{action, path, cause}
}

// IsFailure reports whether err is from [Failure].
func IsFailure(err error) bool {
	_, ok := errors.AsType[*failure](err)
	return ok
}

func (f *failure) Unwrap() error { return f.cause }

func (f *failure) Error() string { return "cannot " + f.action + " " + f.path + ": " + f.reason() }

func (f *failure) reason() string {
	switch {
	case errors.Is(f.cause, fs.ErrNotExist) && f.action == "write":
		return "its folder does not exist"
	case errors.Is(f.cause, fs.ErrNotExist):
		return "there is no such file"
	case errors.Is(f.cause, fs.ErrPermission):
		return "permission is denied"
	case errors.Is(f.cause, syscall.EISDIR):
		return "it is a folder"
	case errors.Is(f.cause, syscall.ENOTDIR):
		return "a part of its path is a file, not a folder"
	case isAny(f.cause, diskFull):
		return "the disk is full"
	case isAny(f.cause, overQuota):
		return "your disk quota is used up"
	case isAny(f.cause, readOnly):
		return "the disk is read-only"
	}
	// The wrappers of package os repeat the path, or name a temporary file.
	cause := f.cause
	for errors.Unwrap(cause) != nil {
		cause = errors.Unwrap(cause)
	}
	return cause.Error()
}

// DiskRefuses reports whether err says that the disk will take no other file either.
func DiskRefuses(err error) bool { return isAny(err, slices.Concat(diskFull, overQuota, readOnly)) }

func isAny(err error, targets []error) bool {
	return slices.ContainsFunc(targets, func(target error) bool { return errors.Is(err, target) })
}
