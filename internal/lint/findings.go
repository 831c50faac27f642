package lint

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/source"
)

// Stoppable returns the findings of check. If the context of the config stops it, the one
// finding is the error that says so, and the result cannot be taken for that of a clean source.
func Stoppable(c source.CheckConfig, name string, check func() []source.Diagnostic) []source.Diagnostic {
	do := func() ([]source.Diagnostic, error) { return check(), nil }
	findings, err := budget.Stoppable(c.Context, "checking", name, do)
	if err != nil {
		return []source.Diagnostic{*source.Diagnostics(err)[0]}
	}
	return findings
}

// Findings collects what the rules find in one file.
type Findings struct {
	File   *source.File
	Via    *source.Caller // the calls that lead to the file; may be nil
	Config source.CheckConfig
	// Keywords are the words that a fix must not write as a name.
	Keywords []string

	list     []*source.Diagnostic
	ignored  map[string][]source.Span // by rule
	isMerged bool                     // the spans in ignored are sorted and do not overlap
	searched int                      // see MaySearch
}

// Add records a finding of r. The caller may go on to set its Fix, or to lower its Severity.
func (f *Findings) Add(r source.Rule, span source.Span, format string, args ...any) *source.Diagnostic {
	budget.Poll(f.Config.Context)
	d := &source.Diagnostic{
		File: f.File, Span: span, Via: f.Via,
		Rule: r.Name, Severity: r.Severity, Message: fmt.Sprintf(format, args...),
	}
	if On(f.Config, r) {
		f.list = append(f.list, d)
	}
	return d
}

// AddErrors records the faults in a parser's error, which may be nil.
// One that names no rule is a syntax error.
func (f *Findings) AddErrors(err error) {
	for _, fault := range source.Diagnostics(err) {
		d := *fault
		d.Rule = cmp.Or(d.Rule, Syntax.Name)
		if On(f.Config, source.Rule{Name: d.Rule}) {
			f.list = append(f.list, &d)
		}
	}
}

// Ignore silences the rules that a comment names after vet:ignore, for findings that start
// in one of the spans. The comment is given with its marks; any other comment does nothing.
func (f *Findings) Ignore(comment string, spans ...source.Span) {
	for _, rule := range IgnoredRules(comment) {
		f.Silence(rule, spans...)
	}
}

// Silence drops the findings of a rule that start in one of the spans.
func (f *Findings) Silence(rule string, spans ...source.Span) {
	if f.ignored == nil {
		f.ignored = map[string][]source.Span{}
	}
	f.ignored[rule], f.isMerged = append(f.ignored[rule], spans...), false
}

// Silenced reports whether a finding of a rule that starts at the place is dropped.
func (f *Findings) Silenced(rule string, at source.Pos) bool {
	if !f.isMerged {
		for rule, spans := range f.ignored {
			f.ignored[rule] = merged(spans)
		}
		f.isMerged = true
	}
	spans := f.ignored[rule]
	i := sort.Search(len(spans), func(i int) bool { return spans[i].End > at })
	return i < len(spans) && spans[i].Start <= at
}

// IgnoreLine is [Findings.Ignore] for a language without holes. The comment at
// span holds for its own line or, if nothing stands before it there, for the next as well.
func (f *Findings) IgnoreLine(span source.Span) {
	comment := f.File.Slice(span)
	if len(IgnoredRules(comment)) == 0 {
		return
	}
	first := f.File.Line(f.File.Position(span.Start).Line)
	last := f.File.Position(max(span.Start, span.End-1)).Line
	before := f.File.Slice(source.Span{Start: first.Start, End: span.Start})
	after := f.File.Slice(source.Span{Start: span.End, End: f.File.Line(last).End})
	if strings.TrimSpace(before) == "" && strings.TrimSpace(after) == "" {
		last++
	}
	f.Ignore(comment, source.Span{Start: first.Start, End: f.File.Line(last).End + 1})
}

// IgnoredRules returns the rules that a comment such as "// vet:ignore a, b because…" names.
func IgnoredRules(comment string) (rules []string) {
	rest, ok := strings.CutPrefix(strings.TrimLeft(comment, "/*#-;%({ \t\r\n"), "vet:ignore")
	for ok {
		rest = strings.TrimSpace(rest)
		after := strings.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyz-")
		if name := rest[:len(rest)-len(after)]; name != "" && name != Syntax.Name && !slices.Contains(rules, name) {
			rules = append(rules, name)
		}
		rest, ok = strings.CutPrefix(strings.TrimSpace(after), ",")
		ok = ok && len(rules) < mostIgnored
	}
	return rules
}

// mostIgnored bounds the rules of one comment. No language has that many.
const mostIgnored = 64

// List returns the findings that are not silenced, each once, sorted by place.
func (f *Findings) List() []source.Diagnostic {
	return f.Without(func(*source.Diagnostic) bool { return false })
}

// Without is [Findings.List] without those that pass a test.
func (f *Findings) Without(drop func(*source.Diagnostic) bool) []source.Diagnostic {
	var list []source.Diagnostic
	for _, d := range f.list {
		budget.Poll(f.Config.Context)
		if !f.Silenced(d.Rule, d.Span.Start) && !drop(d) {
			list = append(list, *d)
		}
	}
	return distinct(list)
}

// distinct sorts the findings of one file by place. Of those that say the same it keeps
// the most severe, and among those the one that is reached through the fewest calls.
func distinct(list []source.Diagnostic) []source.Diagnostic {
	order := func(a, b source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End),
			cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message))
	}
	slices.SortStableFunc(list, func(a, b source.Diagnostic) int {
		return cmp.Or(order(a, b), cmp.Compare(a.Severity, b.Severity), cmp.Compare(steps(a.Via), steps(b.Via)))
	})
	list = slices.CompactFunc(list, func(a, b source.Diagnostic) bool { return order(a, b) == 0 })
	slices.SortStableFunc(list, func(a, b source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Severity, b.Severity))
	})
	return list
}

// ByFile is [distinct] for the findings of several checks, sorted by the names of their files.
// Two files are one if identify gives the same for them.
func ByFile(findings []source.Diagnostic, identify func(*source.File) string) (sorted []source.Diagnostic) {
	var files []string
	found := map[string][]source.Diagnostic{}
	for _, d := range findings {
		file := identify(d.File)
		if found[file] == nil {
			files = append(files, file)
		}
		found[file] = append(found[file], d)
	}
	slices.SortStableFunc(files, func(a, b string) int {
		return strings.Compare(found[a][0].File.Name(), found[b][0].File.Name())
	})
	for _, file := range files {
		sorted = append(sorted, distinct(found[file])...)
	}
	return sorted
}

func steps(way *source.Caller) (n int) {
	for ; way != nil; way = way.Next {
		n++
	}
	return n
}

// merged returns the spans in order, with those that overlap made one.
func merged(spans []source.Span) []source.Span {
	slices.SortFunc(spans, func(a, b source.Span) int { return cmp.Compare(a.Start, b.Start) })
	var out []source.Span
	for _, s := range spans {
		if last := len(out) - 1; last >= 0 && s.Start <= out[last].End {
			out[last].End = max(out[last].End, s.End)
		} else {
			out = append(out, s)
		}
	}
	return out
}
