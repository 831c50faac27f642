package lsp

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/source"
)

// fileUses say what templates do with each file. A check of one file
// alone cannot know which arguments it is given, nor whether it is imported.
type fileUses map[string]source.FileUse

// survey returns, by real path, what the open templates and their files do with each file.
func (s *server) survey(w *view, contextOf func(*snapshot) context.Context) fileUses {
	all := fileUses{}
	for _, v := range w.open {
		with := v.doc.settings()
		if len(w.open) == 1 || with.root == nil || !isSimpleScript(v.doc.language) || !load.MayUseFiles(v.Text()) {
			continue
		}
		find := func(files *overlay) fileUses { return v.uses(contextOf(v), with, files) }
		s.try("reading the files of "+v.doc.uri, func() {
			for file, use := range v.doc.uses.get(v, with, w, nil, find) {
				all.add(file, use)
			}
		})
		budget.Poll(contextOf(v))
	}
	return all
}

func (v *snapshot) uses(ctx context.Context, with *settings, files *overlay) fileUses {
	loader, uses := load.New(files, with.Limits), fileUses{}
	loader.Context = ctx
	loader.Source(with.Path, with.Path, v.Text())
	for path, use := range loader.Uses() {
		uses.add(files.state(path).file, use)
	}
	return uses
}

func (u fileUses) add(file string, use source.FileUse) {
	arguments := slices.Concat(u[file].Arguments, use.Arguments)
	slices.Sort(arguments)
	u[file] = source.FileUse{Imported: u[file].Imported || use.Imported, Arguments: slices.Compact(arguments)}
}

// under returns the uses of the files in a root, which may be nil, by their paths in it.
func (u fileUses) under(root *project.Root) fileUses {
	if root == nil {
		return nil
	}
	inside := fileUses{}
	for file, use := range u {
		if path, ok := project.Within(root.Dir, file); ok {
			inside[filepath.ToSlash(path)] = use
		}
	}
	return inside
}
