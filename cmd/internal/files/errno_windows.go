package files

import (
	"errors"

	"golang.org/x/sys/windows"
)

// Package syscall defines ENOSPC and its like on Windows too, but the system never gives them.
var (
	diskFull  = []error{windows.ERROR_DISK_FULL, windows.ERROR_HANDLE_DISK_FULL}
	overQuota = []error{windows.ERROR_DISK_QUOTA_EXCEEDED, windows.ERROR_NOT_ENOUGH_QUOTA}
	readOnly  = []error{windows.ERROR_WRITE_PROTECT}
	noSync    = []error{errors.ErrUnsupported, windows.ERROR_INVALID_FUNCTION}
)
