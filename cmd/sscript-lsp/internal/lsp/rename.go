package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/sscript-lsp/internal/assist"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/simple/load"
)

func (r request) prepareRename() (any, error) {
	span, err := r.template().Renamable(r.cursor())
	return r.rangeOf(span), err
}

func (r request) rename() (any, error) {
	if r.NewName == nil {
		return nil, missing("newName")
	}
	with := r.inWidestRoot()
	root := newOverlay(with.root, r.view)
	places, err := assist.New(r.Text(), with.config(r.ctx, root)).Rename(r.cursor(), *r.NewName, root)
	changes, targets := map[string][]textEdit{}, r.targets(with, r.view)
	for _, p := range places {
		if _, isWord := root.words[p.File.Name()]; isWord {
			return nil, fmt.Errorf("%s has this name too, and the editor cannot change a Word document; "+
				"rename it by hand, there and in the templates", p.File.Name())
		}
		t := targets.of(p.File)
		changes[t.uri] = append(changes[t.uri], textEdit{t.rangeOf(p.Span), *r.NewName})
	}
	for uri, edits := range changes {
		slices.SortFunc(edits, func(a, b textEdit) int {
			p, q := a.Range.Start, b.Range.Start
			return cmp.Or(cmp.Compare(p.Line, q.Line), cmp.Compare(p.Character, q.Character))
		})
		changes[uri] = slices.Compact(edits) // a link gives a file a second path
	}
	return workspaceEdit{changes}, err
}

// inWidestRoot returns the document's settings, with the widest root of an open document that holds it.
// Its own root may be only its folder, while a page in the folder above uses it.
func (r request) inWidestRoot() *settings {
	with := *r.doc.settings()
	for _, v := range r.view.open {
		if root := v.doc.settings().root; root != nil && with.root != nil {
			if inner, ok := project.Within(root.Dir, with.root.Dir); ok {
				with.root, with.Path = root, path.Join(filepath.ToSlash(inner), with.Path)
			}
		}
	}
	return &with
}

// The bounds on the search for a name's other uses. The root may be a home folder.
const (
	mostSearched      = 20_000   // folders and templates
	mostSearchedBytes = 16 << 20 // of the templates
)

// Templates returns the templates and Word documents in the root that may use other files.
// Those that the settings exclude are among them, as they would break too.
func (o *overlay) Templates() (paths []string, _ error) {
	if o.root == nil {
		return nil, nil
	}
	tooLarge := fmt.Errorf("%s holds too much to search it for the name's other uses; "+
		"put a %s, which may be empty, in the folder of your templates", o.root.Dir, project.FileName)
	searched := 0
	filter := files.Filter{
		Wanted: func(file string) bool {
			language, known := dialect.ForFile(file)
			return known && isSimpleScript(language) || load.IsWordName(file)
		},
		Excluded: func(string) (bool, error) {
			searched++
			if searched > mostSearched {
				return true, tooLarge
			}
			return false, nil
		},
	}
	var candidates []string
	for found := range files.Find([]string{o.root.Dir}, filter) {
		if errors.Is(found.Err, tooLarge) {
			return nil, tooLarge
		}
		candidates = append(candidates, found.Path)
	}
	for _, v := range o.view.open {
		if isSimpleScript(v.doc.language) {
			candidates = append(candidates, v.doc.file)
		}
	}
	size := int64(0)
	for _, file := range slices.Compact(slices.Sorted(slices.Values(candidates))) {
		name, inside := project.Within(o.root.Dir, file)
		name = filepath.ToSlash(name)
		if inside && load.IsWordName(name) {
			name = o.readWord(name)
		}
		info, err := o.Stat(name)
		if !inside || err != nil || !info.Mode().IsRegular() {
			continue
		}
		size += info.Size()
		if size > mostSearchedBytes {
			return nil, tooLarge
		}
		if text, err := fs.ReadFile(o, name); err == nil && load.MayUseFiles(string(text)) {
			paths = append(paths, name)
		}
	}
	return paths, nil
}

// readWord adds the text of a Word document to the overlay, if it may use other files. It returns the path
// of that text, which is not the document's own, since the loader refuses to read a Word document.
func (o *overlay) readWord(name string) (textPath string) {
	textPath = name + " (Word)"
	src, err := cli.Reader{}.Read(o.root.Abs(name))
	if err == nil && load.MayUseFiles(src.Text) {
		o.words[textPath] = src.Text
	}
	return textPath
}

// SameFile reports whether two paths in the root lead to one file.
func (o *overlay) SameFile(a, b string) bool {
	return realFile(o.root.Abs(a)) == realFile(o.root.Abs(b))
}
