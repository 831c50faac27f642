package lsp

import (
	"slices"
	"time"

	"github.com/sscript-lang/sscript/source"
)

// lookEvery is how soon a change to settings or sample data shows. Not every editor can
// watch files, and none does so above its workspace, so the server looks for itself.
const lookEvery = time.Second

func (s *server) lookAtFiles() {
	for _, doc := range s.open {
		s.checkSoon(doc)
	}
}

// checked is what a document's published diagnostics were made from.
type checked struct {
	version *snapshot
	with    *settings
}

// checkSoon has a document checked as it is when its turn comes, so
// the versions in between are skipped. If nothing has changed, nothing is sent.
func (s *server) checkSoon(doc *document) {
	if doc.due.Swap(true) {
		return
	}
	s.checks.add(func() {
		doc.due.Store(false)
		s.log("checking "+doc.uri, s.guard(func() error { s.check(doc); return nil }))
	})
}

func (s *server) check(doc *document) {
	with := doc.settings.get()
	v := doc.latest.Load()
	if v == nil || doc.checked == (checked{v, with}) {
		return
	}
	doc.checked = checked{v, with}
	list := append([]diagnostic{}, with.trouble...)
	for _, d := range v.check(with) {
		list = append(list, v.diagnostic(d))
	}
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if doc.latest.Load() == v {
		s.publish(publishDiagnostics{doc.uri, &v.version, list})
	}
}

func (s *server) publish(p publishDiagnostics) { s.notify("textDocument/publishDiagnostics", p) }

// diagnosticSource is what an editor shows as the origin of a diagnostic.
const diagnosticSource = "sscript"

func (v *snapshot) diagnostic(d source.Diagnostic) diagnostic {
	severity := severityError
	if d.Severity == source.Warning {
		severity = severityWarning
	}
	return diagnostic{v.rangeOf(d.Span), severity, d.Rule, diagnosticSource, d.Message}
}

func (r request) codeActions() (any, error) {
	const kind = "quickfix"
	if r.Range == nil {
		return nil, missing("range")
	}
	actions := []codeAction{}
	if only := r.Context.Only; len(only) > 0 && !slices.Contains(only, kind) && !slices.Contains(only, "") {
		return actions, nil
	}
	asked := r.span(*r.Range)
	for _, d := range r.check(r.doc.settings.get()) {
		if d.Fix != nil && d.Span.Start <= asked.End && asked.Start <= d.Span.End {
			actions = append(actions, codeAction{d.Fix.Title, kind, []diagnostic{r.diagnostic(d)}, true, r.change(d.Fix.Edits)})
		}
	}
	return actions, nil
}
