package files

import (
	"errors"

	"golang.org/x/sys/windows"
)

// Package syscall defines ENOSPC and its like on Windows too, but the system never gives them.

func isDiskFull(err error) bool {
	return isAny(err, windows.ERROR_DISK_FULL, windows.ERROR_HANDLE_DISK_FULL)
}

func isOverQuota(err error) bool {
	return isAny(err, windows.ERROR_DISK_QUOTA_EXCEEDED, windows.ERROR_NOT_ENOUGH_QUOTA)
}

func isReadOnly(err error) bool { return isAny(err, windows.ERROR_WRITE_PROTECT) }

// cannotSync reports whether an error of Sync says only that the file system has no such call.
func cannotSync(err error) bool {
	return isAny(err, errors.ErrUnsupported, windows.ERROR_INVALID_FUNCTION)
}
