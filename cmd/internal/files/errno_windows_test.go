package files

import "golang.org/x/sys/windows"

var (
	diskFaults = map[error]string{
		windows.ERROR_DISK_FULL:           "the disk is full",
		windows.ERROR_HANDLE_DISK_FULL:    "the disk is full",
		windows.ERROR_DISK_QUOTA_EXCEEDED: "your disk quota is used up",
		windows.ERROR_NOT_ENOUGH_QUOTA:    "your disk quota is used up",
		windows.ERROR_WRITE_PROTECT:       "the disk is read-only",
	}
	syncUnsupported = []error{windows.ERROR_INVALID_FUNCTION, windows.ERROR_NOT_SUPPORTED}
)
