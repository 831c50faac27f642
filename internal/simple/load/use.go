package load

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// Uses says, by path, what the loaded templates do with each file.
func (l *Loader) Uses() map[string]source.FileUse {
	all := map[string]source.FileUse{}
	for _, f := range l.Files {
		for _, use := range f.Uses {
			if use.File == nil || use.File == f {
				continue
			}
			u := all[use.File.Path]
			u.Imported = u.Imported || use.Call.Name.Name == lexicon.Import
			for _, arg := range use.Call.Named {
				u.Arguments = append(u.Arguments, arg.Name.Name)
			}
			if use.Call.Block != nil {
				u.Arguments = append(u.Arguments, lexicon.Content)
			}
			all[use.File.Path] = u
		}
	}
	for path, u := range all {
		u.Arguments = slices.Compact(slices.Sorted(slices.Values(u.Arguments)))
		all[path] = u
	}
	return all
}

// Included returns the paths of the files that the templates include, directly or not. To check the other templates
// is to check these too, with their real arguments. Of a circle that nothing else includes, one file is left out.
func Included(templates []*File) map[string]bool {
	reached := map[string]bool{}
	reach := func(from *File) {
		for todo := []*File{from}; len(todo) > 0; todo = todo[1:] {
			for _, use := range todo[0].Uses {
				if use.File != nil && use.File.Path != from.Path && use.Call.Name.Name == lexicon.Include &&
					!reached[use.File.Path] {
					reached[use.File.Path], todo = true, append(todo, use.File)
				}
			}
		}
	}
	for _, f := range templates {
		if !reached[f.Path] {
			reach(f)
		}
	}
	return reached
}
