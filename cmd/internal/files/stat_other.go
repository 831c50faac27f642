//go:build !unix

package files

import (
	"io/fs"
	"os"
	"path/filepath"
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
