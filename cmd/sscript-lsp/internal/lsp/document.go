package lsp

import (
	"context"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/sscript-lang/sscript/dialect"
)

// A document is open in the editor.
type document struct {
	uri      string
	path     string   // as the URI has it
	file     string   // its real path; empty if it is no file
	folders  []string // the editor's workspace
	language dialect.Language

	mu           sync.Mutex
	lastSettings *settings // nil until they are needed

	lastCheck *check // may be nil; guarded by the server's checking
}

func isSimpleScript(l dialect.Language) bool { return l.Name() == "sscript" }

// A snapshot is one version of a document.
type snapshot struct {
	text
	doc     *document
	version int
}

// A view is the open documents at one moment. It never changes.
type view struct {
	open    []*snapshot     // in the order in which they were opened
	current context.Context // ends when there is a newer view
}

func (w *view) document(uri string) (*snapshot, error) {
	for _, v := range w.open {
		if v.doc.uri == uri {
			return v, nil
		}
	}
	return nil, refusal(jsonrpc2.CodeInvalidParams, "the document %q is not open", uri)
}

// buffer returns the open document of a file, given by its [realFile] path, or nil.
func (w *view) buffer(file string) *snapshot {
	for _, v := range w.open {
		if v.doc.file == file {
			return v
		}
	}
	return nil
}

// without returns the open documents but one.
func (w *view) without(uri string) []*snapshot {
	return slices.DeleteFunc(slices.Clone(w.open), func(v *snapshot) bool { return v.doc.uri == uri })
}

// setView makes a new view the present one, which stops the check of the one before.
func (s *server) setView(open []*snapshot) {
	s.outdate()
	s.view = &view{open: open}
	s.view.current, s.outdate = context.WithCancel(context.Background())
	s.checkSoon()
}

func (s *server) didOpen(p params) error {
	opened := p.TextDocument
	if opened.URI == "" || opened.Text == nil {
		return missing("textDocument.uri or textDocument.text")
	}
	path, isFile := pathOf(opened.URI, runtime.GOOS)
	language, known := dialect.ForFile(path)
	if named, ok := dialect.Lookup(opened.LanguageID); ok && !known {
		language = named
	}
	doc := &document{uri: opened.URI, path: path, folders: s.folders, language: language}
	if isFile && path != "/" { // Neovim calls a buffer without a name file://
		doc.file = realFile(path)
	}
	s.setView(append(s.view.without(doc.uri), &snapshot{newText(path, *opened.Text), doc, opened.Version}))
	return nil
}

func (s *server) didChange(p params) error {
	old, err := s.view.document(p.TextDocument.URI)
	if err != nil {
		return err
	}
	now := old.text
	for _, change := range p.ContentChanges {
		if change.Text == nil {
			return missing("contentChanges.text")
		}
		content := *change.Text
		if change.Range != nil {
			span := now.span(*change.Range)
			content = now.Text()[:span.Start] + content + now.Text()[span.End:]
		}
		now = newText(now.Name(), content)
	}
	open := slices.Clone(s.view.open)
	open[slices.Index(open, old)] = &snapshot{now, old.doc, p.TextDocument.Version}
	s.setView(open)
	return nil
}

func (s *server) didClose(p params) error {
	_, err := s.view.document(p.TextDocument.URI)
	if err == nil {
		s.setView(s.view.without(p.TextDocument.URI))
	}
	return err
}

// didChangeFolders opens each document anew, as its root may be another now.
func (s *server) didChangeFolders(p params) error {
	removed := pathsOf(p.Event.Removed)
	kept := slices.DeleteFunc(slices.Clone(s.folders), func(path string) bool { return slices.Contains(removed, path) })
	s.folders = append(kept, pathsOf(p.Event.Added)...)
	var open []*snapshot
	for _, v := range s.view.open {
		old := v.doc
		doc := &document{uri: old.uri, path: old.path, file: old.file, folders: s.folders, language: old.language}
		open = append(open, &snapshot{v.text, doc, v.version})
	}
	s.setView(open)
	return nil
}

// pathsOf returns the paths of those folders that are on the disk.
func pathsOf(folders []folder) (paths []string) {
	for _, f := range folders {
		if path, isFile := pathOf(f.URI, runtime.GOOS); isFile {
			paths = append(paths, filepath.Clean(path))
		}
	}
	return paths
}
