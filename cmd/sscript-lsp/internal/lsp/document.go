package lsp

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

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
	latest   atomic.Pointer[snapshot] // nil once it is closed

	mu           sync.Mutex
	lastSettings *settings // nil until they are needed

	uses      derived[fileUses]
	check     derived[*check]
	published published // guarded by the server's publishing
}

func isSimpleScript(l dialect.Language) bool { return l.Name() == "sscript" }

// A snapshot is one version of a document.
type snapshot struct {
	text
	doc     *document
	version int
	// current ends when a newer version comes, or the document is closed.
	current context.Context
	outdate context.CancelFunc
}

func (s *server) document(uri string) (*document, error) {
	if uri == "" {
		return nil, missing("textDocument.uri")
	}
	if doc := s.open[uri]; doc != nil {
		return doc, nil
	}
	return nil, refusal(jsonrpc2.CodeInvalidParams, "the document %s is not open", uri)
}

func (s *server) didOpen(p params) error {
	opened := p.TextDocument
	if opened.URI == "" || opened.Text == nil {
		return missing("textDocument.uri or textDocument.text")
	}
	if old := s.open[opened.URI]; old != nil {
		s.close(old)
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
	s.open[doc.uri] = doc
	s.update(doc, newText(path, *opened.Text), opened.Version)
	return nil
}

func (s *server) didChange(p params) error {
	doc, err := s.document(p.TextDocument.URI)
	if err != nil {
		return err
	}
	now := doc.latest.Load().text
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
	s.update(doc, now, p.TextDocument.Version)
	return nil
}

// update makes a text the latest version of a document, and stops the check of the version before.
func (s *server) update(doc *document, content text, version int) {
	v, w := &snapshot{text: content, doc: doc, version: version}, *s.view.Load()
	v.current, v.outdate = context.WithCancel(context.Background())
	old := doc.latest.Swap(v)
	if i := slices.Index(w.open, old); i >= 0 {
		old.outdate()
		w.open = slices.Concat(w.open[:i], []*snapshot{v}, w.open[i+1:])
	} else {
		w.open = append(slices.Clip(w.open), v)
	}
	s.show(w)
}

// show makes w the present view.
func (s *server) show(w view) {
	s.view.Store(&w)
	s.checkSoon()
}

func (s *server) didClose(p params) error {
	doc, err := s.document(p.TextDocument.URI)
	if err == nil {
		s.close(doc)
	}
	return err
}

func (s *server) close(doc *document) {
	delete(s.open, doc.uri)
	s.publishing.Lock()
	defer s.publishing.Unlock()
	last, w := doc.latest.Swap(nil), *s.view.Load()
	last.outdate()
	w.open = slices.DeleteFunc(slices.Clone(w.open), func(v *snapshot) bool { return v == last })
	s.show(w)
	s.publish(publishDiagnostics{URI: doc.uri, Diagnostics: []diagnostic{}})
}
