package lsp

import (
	"encoding/json"
	"runtime"
	"sync/atomic"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/sscript-lang/sscript/cmd/sscript-lsp/internal/assist"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

// A document is open in the editor.
type document struct {
	uri      string
	language dialect.Language
	settings settingsCache
	latest   atomic.Pointer[snapshot] // nil once it is closed
	due      atomic.Bool              // a check is in the queue
	checked  checked                  // for the queue of checks alone
}

func (d *document) isSimpleScript() bool { return d.language.Name() == "sscript" }

// A snapshot is one version of a document.
type snapshot struct {
	text
	doc     *document
	version int

	findings memo[*settings, []source.Diagnostic]
	template memo[*settings, *assist.Template] // for the queue of requests alone
}

// check returns what sscript-vet finds.
func (v *snapshot) check(with *settings) []source.Diagnostic {
	return v.findings.get(with, func() []source.Diagnostic {
		if with.excluded {
			return nil
		}
		return v.doc.language.Check(v.Name(), v.Text(), with.CheckConfig)
	})
}

func (v *snapshot) assist() *assist.Template {
	with := v.doc.settings.get()
	return v.template.get(with, func() *assist.Template { return assist.New(v.Text(), with.CheckConfig) })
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

func (s *server) didOpen(raw json.RawMessage) error {
	var p params
	if err := decode(raw, &p); err != nil {
		return err
	}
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
	doc := &document{uri: opened.URI, language: language}
	if isFile {
		doc.settings.path = path
	}
	s.open[doc.uri] = doc
	s.update(doc, newText(path, *opened.Text), opened.Version)
	return nil
}

func (s *server) didChange(raw json.RawMessage) error {
	var p params
	if err := decode(raw, &p); err != nil {
		return err
	}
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

func (s *server) update(doc *document, content text, version int) {
	doc.latest.Store(&snapshot{text: content, doc: doc, version: version})
	s.checkSoon(doc)
}

func (s *server) didClose(raw json.RawMessage) error {
	var p params
	if err := decode(raw, &p); err != nil {
		return err
	}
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
	doc.latest.Store(nil)
	s.publish(publishDiagnostics{URI: doc.uri, Diagnostics: []diagnostic{}})
}
