//go:build !windows

package files

import (
	"errors"
	"syscall"
)

// The errors that differ between systems.
var (
	diskFull  = []error{syscall.ENOSPC}
	overQuota = []error{syscall.EDQUOT}
	readOnly  = []error{syscall.EROFS}

	// noSync says only that the file system has no Sync. EROFS does not:
	// Linux gives it for a disk that it has just shut down after errors.
	noSync = []error{errors.ErrUnsupported, syscall.EINVAL, syscall.ENOTTY}
)
