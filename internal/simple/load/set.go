package load

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// This file opens the templates of a set, and takes one template or fragment out of it for the checker.

// cutFragment splits a name or pattern such as "page.html#row". The function is empty if it names a whole file.
func cutFragment(name string) (path, function string) {
	i := strings.LastIndexByte(name, '#')
	if i < 0 || !lexicon.IsWord(name[i+1:]) {
		return name, ""
	}
	return name[:i], lexicon.Normal(name[i+1:])
}

// Match returns the paths that match the pattern of a set, and the function if the pattern ends in one.
func Match(root fs.FS, pattern string) (paths []string, function string, err error) {
	pattern, function = cutFragment(pattern)
	paths, err = Glob(root, pattern)
	if err == nil && len(paths) == 0 {
		err = fs.ErrNotExist
	}
	return paths, function, err
}

// OpenSet opens what [Match] found, and returns the names to check: the fragments of the files that define the
// function, or without a function the templates that no other one includes.
func (l *Loader) OpenSet(paths []string, function string) (names []string) {
	var files []*File
	for _, path := range paths {
		f := l.Open(path)
		if f != nil {
			files = append(files, f)
		}
	}
	included := Included(files)
	for _, f := range files {
		switch {
		case function == "" && !included[f.Path]:
			names = append(names, f.Path)
		case function != "" && f.definition(function) != nil:
			names = append(names, f.Path+"#"+function)
		case function != "" && f.Broken: // the syntax error may hide it
			names = append(names, f.Path)
		}
	}
	if function != "" && len(names) == 0 && len(files) > 0 {
		l.Faults = append(l.Faults, &source.Diagnostic{
			File: source.NewFile(files[0].Path, ""), Rule: RuleFile, Err: fs.ErrNotExist,
			Message: "no file that the pattern finds defines the function " + function,
		})
	}
	return names
}

// definition returns the file's definition of a function, or nil.
func (f *File) definition(function string) *ast.DefExpr {
	for x := range node.TopLevel(f.Tree.Items) {
		def, ok := x.(*ast.DefExpr)
		if ok && def.Name.Name == function {
			return def
		}
	}
	return nil
}

// Only returns a loader with just the template or fragment of that name, which l has opened, and the files that it
// uses. Nothing is read again, and l is not changed. InData says whether the data has a name.
func (l *Loader) Only(name string, inData func(string) bool) *Loader {
	only := New(nil, l.limits)
	copies := map[*File]*File{}
	// Each file is copied, since another way leads to it from this template.
	add := func(f, from *File, call *ast.CallExpr) *File {
		if f == nil || f.Tree == nil {
			return f
		}
		if copies[f] == nil {
			c := &File{File: f.File, Path: f.Path, Tree: f.Tree, Broken: f.Broken, Uses: slices.Clone(f.Uses)}
			if from != nil {
				c.Via = from.Caller(call)
			}
			copies[f], only.Files = c, append(only.Files, c)
		}
		return copies[f]
	}
	main := l.known[key{path: name}]
	if main == nil {
		main = l.fragment(name, inData)
	}
	add(main, nil, nil)
	for i := 0; i < len(only.Files); i++ {
		f := only.Files[i]
		for j, use := range f.Uses {
			f.Uses[j].File = add(use.File, f, use.Call)
		}
		for _, d := range l.Faults {
			if d.File == f.File {
				own := *d
				own.Via = f.Via
				only.Faults = append(only.Faults, &own)
			}
		}
	}
	return only
}

// fragment returns a template that does what running a fragment does: it calls the function with arguments
// from the data. Its name ends as the file's does, so that it has the same escape mode.
func (l *Loader) fragment(name string, inData func(string) bool) *File {
	path, function := cutFragment(name)
	page := l.known[key{path: path}]
	var args []string
	for _, p := range page.definition(function).Params {
		if p.Default == nil || inData(p.Name.Name) {
			args = append(args, p.Name.Name+": "+p.Name.Name)
		}
	}
	src := fmt.Sprintf("{@import(\"\")}\n{@%s(%s)}", function, strings.Join(args, ", "))
	f := &File{Path: name}
	New(nil, l.limits).parse(f, "#"+function+" of "+path, src, grammar.Parse)
	for _, call := range f.calls {
		f.Uses = append(f.Uses, Use{Call: call, File: page})
	}
	return f
}
