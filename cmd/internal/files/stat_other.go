//go:build !unix

package files

import (
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// keepOwner does nothing: here a new file takes its rights from its folder.
func keepOwner(*os.File, fs.FileInfo) {}

// An ID is equal for all the names of one file: through links, and in any letter case that its disk ignores.
type ID struct{ path string }

// Identify returns the ID of the plain file at path, if there is one.
func Identify(path string) (_ ID, ok bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ID{}, false
	}
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path) // on Windows it also gives each name as the disk spells it
	}
	return ID{path}, err == nil
}

// claim does nothing: Windows removes no file that is open.
func claim(*os.File) (_ *os.File, isSwept bool) { return nil, false }

// removeUnclaimed removes a temporary file unless it is open, or so new that it may be about to be renamed.
func removeUnclaimed(path string) {
	if info, err := os.Lstat(path); err == nil && time.Since(info.ModTime()) > time.Minute {
		os.Remove(path)
	}
}
