package lsp

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/source"
)

// lookEvery is how soon a change to settings, a schema, sample data or a used file shows. Not every editor
// can watch files, and none does so above its workspace, so the server looks for itself.
const lookEvery = time.Second

// checkSoon queues a check of all documents, unless one is queued already. It takes the versions of the moment when it
// starts, so those in between are skipped.
func (s *server) checkSoon() {
	if s.due.Swap(true) {
		return
	}
	s.checks.add(func() {
		s.due.Store(false)
		s.try("checking", func() { s.check(s.view.Load()) })
	})
}

// published is what was last sent for a document, and its own check at that time.
type published struct {
	own  *check
	list []diagnostic
}

func (s *server) check(w *view) {
	checks := s.checkAll(w, func(v *snapshot) context.Context { return v.current })
	shown := distribute(checks)
	s.publishing.Lock()
	defer s.publishing.Unlock()
	for _, c := range checks {
		now := published{c, append([]diagnostic{}, c.with.trouble...)}
		for _, f := range shown[c.snapshot] {
			now.list = append(now.list, f.diagnostic)
		}
		doc := c.doc
		isNews := c != doc.published.own || !reflect.DeepEqual(now.list, doc.published.list)
		if isNews && doc.latest.Load() == c.snapshot {
			doc.published = now
			s.publish(publishDiagnostics{doc.uri, &c.version, now.list})
		}
	}
}

func (s *server) publish(p publishDiagnostics) { s.notify("textDocument/publishDiagnostics", p) }

// A check is what sscript-vet finds in one version of a document, and in the files that it uses.
type check struct {
	*snapshot
	with     *settings
	findings []finding
	uses     fileUses // what the other open documents do with the files in its root
}

// A finding is a diagnostic with the file that it lies in.
type finding struct {
	diagnostic
	in  target
	fix *codeAction // nil if there is none
	// atCall is the diagnostic for the call or include in the checked document, if the place is in another file.
	atCall *diagnostic
}

// checkAll returns the check of each open document. One is checked again only if it, its settings or a file that it
// uses has changed. A panic in one leaves that without findings.
// If the context that contextOf gives for a document ends, checkAll unwinds as [budget.Poll] does.
func (s *server) checkAll(w *view, contextOf func(*snapshot) context.Context) (checks []*check) {
	all := s.survey(w, contextOf)
	for _, v := range w.open {
		with := v.doc.settings()
		uses := all.under(with.root)
		fits := func(c *check) bool { return !isSimpleScript(v.doc.language) || reflect.DeepEqual(c.uses, uses) }
		checks = append(checks, v.doc.check.get(v, with, w, fits, func(files *overlay) *check {
			c := &check{snapshot: v, with: with, uses: uses}
			if !with.excluded {
				s.try("checking "+v.doc.uri, func() { c.run(contextOf(v), files) })
			}
			budget.Poll(contextOf(v)) // a check that was stopped is neither kept nor shown
			return c
		}))
	}
	return checks
}

func (c *check) run(ctx context.Context, files *overlay) {
	config, targets := c.with.config(ctx, files), c.targets(c.with, files.view)
	config.Uses = c.uses
	for _, d := range c.doc.language.Check(config.Path, c.Text(), config) {
		c.findings = append(c.findings, targets.finding(d))
	}
}

// diagnosticSource is what an editor shows as the origin of a diagnostic.
const diagnosticSource = "sscript"

// mostRelated is how many of the calls that led to a finding are listed.
const mostRelated = 20

func (ts targets) finding(d source.Diagnostic) finding {
	f := finding{in: ts.of(d.File)}
	f.diagnostic = diagnostic{
		Range: f.in.rangeOf(d.Span), Severity: severityError, Code: d.Rule,
		Source: diagnosticSource, Message: d.Message,
	}
	if d.Severity == source.Warning {
		f.Severity = severityWarning
	}
	if d.Fix != nil {
		edit := workspaceEdit{map[string][]textEdit{f.in.uri: f.in.edits(d.Fix.Edits)}}
		f.fix = &codeAction{Title: d.Fix.Title, Kind: quickFix, IsPreferred: true, Edit: edit}
	}
	var call *textRange // the nearest in the checked document
	for step := d.Via; step != nil; step = step.Next {
		t := ts.of(step.File)
		if t.open == ts.own && call == nil {
			call = new(t.rangeOf(step.Span))
		}
		if len(f.Related) < mostRelated {
			f.Related = append(f.Related, related{t.location(step.Span), step.What + " here"})
		}
	}
	if f.in.open != ts.own {
		at := d.File.Position(d.Span.Start)
		f.atCall = new(f.diagnostic)
		f.atCall.Range = *cmp.Or(call, &textRange{})
		f.atCall.Message = fmt.Sprintf("%s:%d:%d: %s", d.File.Name(), at.Line, at.Column, d.Message)
		here := location{ts.own.doc.uri, f.atCall.Range}
		way := append([]related{{f.in.location(d.Span), d.Message}}, f.Related...)
		f.atCall.Related = slices.DeleteFunc(way, func(r related) bool { return r.Location == here })
		if f.fix != nil { // it may be offered at the call
			f.fix.Title += " in " + d.File.Name()
		}
	}
	return f
}

// distribute returns what each document shows. A finding that lies in another file stands at the call that leads there,
// and if that file is open also at its place, once however many checks find it. Only a warning that the file's
// own check gives is not repeated at the calls, as they neither cause it nor suffer from it.
func distribute(checks []*check) map[*snapshot][]finding {
	type key struct {
		in       *snapshot
		at       textRange
		rule     string
		severity int
	}
	keyOf := func(f finding) key { return key{f.in.open, f.Range, f.Code, f.Severity} }
	shown, own, excluded := map[*snapshot][]finding{}, map[key]bool{}, map[*snapshot]bool{}
	for _, c := range checks {
		excluded[c.snapshot] = c.with.excluded
		for _, f := range c.findings {
			if f.atCall == nil {
				shown[c.snapshot], own[keyOf(f)] = append(shown[c.snapshot], f), true
			}
		}
	}
	forwarded := map[key]bool{}
	for _, c := range checks {
		for _, f := range c.findings {
			k := keyOf(f)
			if f.atCall == nil || own[k] && f.Severity == severityWarning {
				continue
			}
			if k.in != nil && !own[k] && !forwarded[k] && !excluded[k.in] {
				shown[k.in], forwarded[k] = append(shown[k.in], f), true
			}
			f.diagnostic = *f.atCall
			shown[c.snapshot] = append(shown[c.snapshot], f)
		}
	}
	return shown
}
