package load

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// This file finds the files that fit a computed path, such as "blocks/" ++ kind ++ ".html".

// A computedPath is the written-out start and end of a path, in a template that lies in the folder dir.
type computedPath struct{ dir, start, end string }

// fitting returns the paths that fit, sorted, each as the template would compute it.
func (c computedPath) fitting(root fs.FS) (paths []string, err error) {
	folder, prefix := path.Split(c.start)
	suffix, _, _ := strings.Cut(c.end, "/")
	dir, err := Locate(root, c.dir, folder+".")
	if err != nil {
		return nil, err
	}
	entries, _ := fs.ReadDir(root, dir) // what is no folder has no files
	for _, e := range entries {
		rest, starts := strings.CutPrefix(e.Name(), prefix)
		part, ends := strings.CutSuffix(rest, suffix)
		if !starts || !ends || isHidden(e.Name()) {
			continue
		}
		written := c.start + part + c.end
		at, err := Locate(root, c.dir, written)
		if err != nil || isFile(root, at) { // loading the path reports the error
			paths = append(paths, written)
		}
	}
	if paths == nil {
		return nil, errors.New("no file fits; a path starts from the folder of the file in which it stands")
	}
	return paths, nil
}

func isFile(root fs.FS, name string) bool {
	info, err := fs.Stat(root, name)
	return err == nil && !info.IsDir()
}

// pathsOf returns each path that a call in from may name.
func (l *Loader) pathsOf(p *program, from *File, call *ast.CallExpr) []string {
	start, end, isComputed := node.ComputedPath(call.Args[0])
	if !isComputed {
		return []string{call.Args[0].(*ast.StringLit).Value}
	}
	c := computedPath{path.Dir(from.Path), start, end}
	if l.fitting[c] == nil {
		paths, err := c.fitting(l.root)
		if err != nil {
			l.refuse(from, call, start+"…"+end, err)
			return nil
		}
		l.fitting[c] = paths
	}
	// Each file that fits costs as much as a call that is written out.
	p.choices += len(l.fitting[c]) * (1 + len(call.Named))
	if p.choices > budget.Tokens(l.limits) && !p.refused {
		why := budget.Refuse("with all the files that fit, %v", budget.TokensError(l.limits))
		l.refuse(from, call, start+"…"+end, why)
		p.refused = true
	}
	if p.refused {
		return nil
	}
	return l.fitting[c]
}

// fitsOthers reports whether a computed path now fits other files than it did.
func (l *Loader) fitsOthers() bool {
	for c, then := range l.fitting {
		now, _ := c.fitting(l.root)
		if !slices.Equal(now, then) {
			return true
		}
	}
	return false
}
