//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"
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
