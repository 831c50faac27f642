package lsp

import (
	"path/filepath"
	"runtime"

	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/source"
)

// A target is a file that the editor can be pointed to.
type target struct {
	text
	uri  string
	open *snapshot // nil if it is not open
}

func (t target) location(span source.Span) location { return location{t.uri, t.rangeOf(span)} }

// targets finds the files of one document's program, which are named by their paths in its root.
type targets struct {
	own   *snapshot
	with  *settings
	view  *view
	known map[*source.File]target
}

func (v *snapshot) targets(with *settings, w *view) targets {
	return targets{v, with, w, map[*source.File]target{}}
}

func (ts targets) of(f *source.File) target {
	if f == nil || f.Name() == ts.with.Path || ts.with.root == nil {
		return target{ts.own.text, ts.own.doc.uri, ts.own}
	}
	t, ok := ts.known[f]
	if ok {
		return t
	}
	file := filepath.FromSlash(f.Name())
	if !filepath.IsAbs(file) { // A catalogue may lie outside the root, and has its whole path.
		file = ts.with.root.Abs(f.Name())
	}
	file = realFile(file)
	t = target{newText(f.Name(), f.Text()), uriOf(ts.own.doc.spelling(file), runtime.GOOS), ts.view.buffer(file)}
	if t.open != nil {
		t.uri = t.open.doc.uri
	}
	ts.known[f] = t
	return t
}

// spelling returns the path of a real file through the same symbolic links by which the editor has reached this
// document. Given the real path, the editor would open the file as if it were outside its workspace.
func (d *document) spelling(file string) string {
	for dir := filepath.Dir(d.path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if rel, ok := project.Within(realFile(dir), file); ok {
			return filepath.Join(dir, rel)
		}
	}
	return file
}
