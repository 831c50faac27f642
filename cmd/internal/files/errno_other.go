//go:build !windows

package files

import (
	"errors"
	"syscall"
)

func isDiskFull(err error) bool  { return isAny(err, syscall.ENOSPC) }
func isOverQuota(err error) bool { return isAny(err, syscall.EDQUOT) }
func isReadOnly(err error) bool  { return isAny(err, syscall.EROFS) }

// cannotSync reports whether an error of Sync says only that the file system has no such call.
// EROFS is not among those: Linux gives it for a disk that it has just shut down after errors.
func cannotSync(err error) bool {
	return isAny(err, errors.ErrUnsupported, syscall.EINVAL, syscall.ENOTTY)
}
