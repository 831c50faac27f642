package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/source"
)

// lookEvery is how soon a change to settings, a schema, sample data or a used file shows. Not every editor
// can watch files, and none does so above its workspace, so the server looks for itself.
const lookEvery = time.Second

// checkSoon checks the present view in the background, unless that is outdated before its turn comes.
func (s *server) checkSoon() {
	w := s.view
	s.jobs.Go(func() {
		s.checking.Lock()
		defer s.checking.Unlock()
		s.try("checking", func() { s.publish(s.checkAll(w.current, w)) })
	})
}

// published is what was last sent for a document, and its own check at that time.
type published struct {
	own  *check
	list []diagnostic
}

// publish sends the diagnostics that are new, and clears those of the documents that have been closed.
func (s *server) publish(checks []*check) {
	const method = "textDocument/publishDiagnostics"
	shown, before := distribute(checks), s.published
	s.published = map[string]published{}
	for _, c := range checks {
		uri, list := c.doc.uri, append([]diagnostic{}, c.with.trouble...)
		for _, f := range shown[c.snapshot] {
			list = append(list, f.diagnostic)
		}
		if c != before[uri].own || !reflect.DeepEqual(list, before[uri].list) {
			s.notify(method, publishDiagnostics{uri, &c.version, list})
		}
		s.published[uri] = published{c, list}
		delete(before, uri)
	}
	for uri := range before {
		s.notify(method, publishDiagnostics{URI: uri, Diagnostics: []diagnostic{}})
	}
}

// A check is what sscript-vet finds in one version of a document, and in the files that it uses.
type check struct {
	*snapshot
	with  *settings
	files *overlay
	uses  map[string]source.FileUse // what it does with its files; nil until another document needs to know

	done     bool
	used     map[string]source.FileUse // what the open documents do with the files in its root
	findings []finding
}

// A finding is a diagnostic with the file that it lies in.
type finding struct {
	diagnostic
	in  target
	fix *codeAction // nil if there is none
	// atCall is the diagnostic for the call or include in the checked document, if the place is in another file.
	atCall *diagnostic
}

// checkAll returns the check of each open document. One is checked again only if it, its settings, a file that it
// uses, or the way in which others use it has changed. A panic in one leaves that without findings.
// If ctx ends, checkAll unwinds as [budget.Poll] does. The caller holds the server's checking.
func (s *server) checkAll(ctx context.Context, w *view) (checks []*check) {
	budget.Poll(ctx)
	all := project.Uses{}
	for _, v := range w.open {
		c, with := v.doc.lastCheck, v.doc.settings()
		if c == nil || c.snapshot != v || c.with != with || !c.files.moveTo(w) {
			c = &check{snapshot: v, with: with, files: newOverlay(with.root, w)}
		}
		if c.uses == nil && len(w.open) > 1 && c.hasRoot() && load.MayUseFiles(v.Text()) {
			s.try("reading the files of "+v.doc.uri, func() { c.findUses(ctx) })
		}
		for path, use := range c.uses {
			all.Add(realFile(with.root.Abs(path)), use)
		}
		v.doc.lastCheck, checks = c, append(checks, c)
	}
	for _, c := range checks {
		var used map[string]source.FileUse
		if c.hasRoot() {
			used = all.Under(c.with.root.Dir)
		}
		if !c.with.excluded && (!c.done || !reflect.DeepEqual(used, c.used)) {
			c.used, c.findings = used, nil
			s.try("checking "+c.doc.uri, func() { c.run(ctx) })
			c.done = ctx.Err() == nil
		}
		budget.Poll(ctx) // a check that was stopped is not shown
	}
	return checks
}

// hasRoot reports whether the document can use other files, and be used by them.
func (c *check) hasRoot() bool { return c.with.root != nil && isSimpleScript(c.doc.language) }

func (c *check) findUses(ctx context.Context) {
	loader := load.New(c.files, c.with.Limits)
	loader.Context = ctx
	loader.Source(c.with.Path, c.with.Path, c.Text())
	c.uses = loader.Uses()
}

func (c *check) run(ctx context.Context) {
	config, targets := c.with.config(ctx, c.files), c.targets(c.with, c.files.view)
	config.Uses = c.used
	for _, d := range c.doc.language.Check(config.Path, c.Text(), config) {
		c.findings = append(c.findings, targets.finding(d))
	}
}

// diagnosticSource is what an editor shows as the origin of a diagnostic.
const diagnosticSource = "sscript"

// flagAdvice matches the end of a message that advises a flag of the commands.
var flagAdvice = regexp.MustCompile(`; [^;]*--(root|max-)[^;]*$`)

// messageOf returns the message of d, with advice that can be followed in an editor, where there are no flags.
func messageOf(d *source.Diagnostic) string {
	switch {
	case errors.Is(d, load.ErrOutside):
		return flagAdvice.ReplaceAllString(d.Message, "; the nearest "+project.FileName+
			" marks that folder, so put one, which may be empty, in a folder that holds them all")
	case errors.Is(d, source.ErrLimit):
		return flagAdvice.ReplaceAllString(d.Message, "; only the commands can raise that limit")
	}
	return d.Message
}

// mostRelated is how many of the calls that led to a finding are listed.
const mostRelated = 20

func (ts targets) finding(d source.Diagnostic) finding {
	f := finding{in: ts.of(d.File)}
	f.diagnostic = diagnostic{
		Range: f.in.rangeOf(d.Span), Severity: severityError, Code: d.Rule,
		Source: diagnosticSource, Message: messageOf(&d),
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
		f.atCall.Message = fmt.Sprintf("%s:%d:%d: %s", d.File.Name(), at.Line, at.Column, f.Message)
		here := location{ts.own.doc.uri, f.atCall.Range}
		way := append([]related{{f.in.location(d.Span), f.Message}}, f.Related...)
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
