//go:build unix

package files

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// keepOwner gives f the owner and group of old, as far as this user may.
func keepOwner(f *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && f.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = f.Chown(-1, int(stat.Gid))
	}
}

// An ID is equal for all the names of one file: through links, and in any letter case that its disk ignores.
type ID struct{ device, inode uint64 }

// Identify returns the ID of the plain file at path, if there is one.
func Identify(path string) (_ ID, ok bool) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ID{}, false
	}
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok || stat.Ino == 0 {
		return ID{}, false
	}
	return ID{uint64(stat.Dev), uint64(stat.Ino)}, true
}

// claim locks a new temporary file until the result is closed or the process dies. On a file system without locks
// the result is nil, and nothing is swept either. IsSwept says that [Sweep] got to the file first.
func claim(temp *os.File) (_ *os.File, isSwept bool) {
	// The lock lasts as long as any copy of the descriptor, and temp is closed before it is renamed.
	fd, err := unix.FcntlInt(temp.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	lock := os.NewFile(uintptr(fd), temp.Name())
	if err := unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB); err != nil {
		lock.Close()
		return nil, err == unix.EWOULDBLOCK
	}
	_, err = os.Lstat(temp.Name())
	return lock, errors.Is(err, fs.ErrNotExist)
}

// removeUnclaimed removes a temporary file unless a draft has a [claim] on it.
func removeUnclaimed(path string) {
	f, err := os.OpenFile(path, os.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
	if err != nil {
		return
	}
	defer f.Close()
	if unix.Flock(int(f.Fd()), unix.LOCK_SH|unix.LOCK_NB) == nil {
		os.Remove(path)
	}
}
