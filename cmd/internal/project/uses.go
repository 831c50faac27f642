package project

import (
	"path/filepath"
	"slices"

	"github.com/sscript-lang/sscript/source"
)

// Uses say what templates do with each file. A check of one file alone cannot know which arguments it is given,
// nor whether it is imported. The keys are absolute paths, as one root may lie inside another.
type Uses map[string]source.FileUse

// Add notes one more use of a file.
func (u Uses) Add(file string, use source.FileUse) {
	arguments := slices.Concat(u[file].Arguments, use.Arguments)
	slices.Sort(arguments)
	u[file] = source.FileUse{Imported: u[file].Imported || use.Imported, Arguments: slices.Compact(arguments)}
}

// Under returns the uses of the files in a root's folder, by their paths in it.
func (u Uses) Under(dir string) map[string]source.FileUse {
	inside := map[string]source.FileUse{}
	for file, use := range u {
		if path, ok := Within(dir, file); ok {
			inside[filepath.ToSlash(path)] = use
		}
	}
	return inside
}
