//go:build !windows

package files

import "syscall"

var (
	diskFaults = map[error]string{
		syscall.ENOSPC: "the disk is full",
		syscall.EDQUOT: "your disk quota is used up",
		syscall.EROFS:  "the disk is read-only",
	}
	syncUnsupported = []error{syscall.EINVAL, syscall.ENOTSUP, syscall.ENOSYS, syscall.ENOTTY}
)
