package project

import (
	"path/filepath"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// Place returns the absolute path of a file, without symbolic links among its folders. The file need not exist.
func Place(path string) string {
	folder, name := filepath.Split(path)
	return filepath.Join(realPath(folder), name)
}

// Repository returns the top of the git repository that the current folder is in, if that holds the file at path.
// Else it is the top of the file's own repository, and without one the current folder.
func Repository(path string) string {
	workDir, file := realPath("."), Place(path)
	for _, folders := range [][]string{upwards(workDir), upwards(filepath.Dir(file))} {
		if i := slices.IndexFunc(folders, files.IsRepository); i >= 0 {
			if _, holds := Within(folders[i], file); holds {
				return folders[i]
			}
		}
	}
	return workDir
}

// ExcludedOnTheWay reports whether a search from the current folder would leave out the file at path
// for its settings. Unlike [Finder.Excluded], it also asks the settings of the folders on the way there.
func (f *Finder) ExcludedOnTheWay(path string) (excluded bool, err error) {
	for ; !excluded && err == nil && path != filepath.Dir(path); path = filepath.Dir(path) {
		excluded, err = f.Excluded(path)
	}
	return excluded, err
}
