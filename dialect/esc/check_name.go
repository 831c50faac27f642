package esc

import (
	"maps"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// constants are those of other languages, with what Esc has for them.
var constants = map[string]string{
	"true": "1", "True": "1", "TRUE": "1", "false": "0", "False": "0", "FALSE": "0", "null": "void", "NULL": "void", "nil": "void",
}

// isSet reports whether the source gives the variable a first value.
func (u *use) isSet() bool { return u != nil && u.writes > u.updates }

func (c *checker) sortedGlobals() (uses []*use) {
	for _, name := range slices.Sorted(maps.Keys(c.globals)) {
		uses = append(uses, c.globals[name])
	}
	return uses
}

// judgeUnset reports the reading of a variable that is never set, among the others of its scope. Unless
// it is surely void it may be an input, and so is reported only if it looks like a mistake.
func (w *walker) judgeUnset(n *variable, u *use, isVoid bool, others func() []*use) {
	isGlobal := n.Scope == global || w.inDefault
	_, isBuiltin := builtins()[n.Name]
	isGiven := (isGlobal || w.fn.lambda == nil) && w.sample != nil && w.input(n.Name).types != voidType
	if !w.reporting || u.isSet() || isGiven || isGlobal && (isBuiltin || w.isHosts(n.Name)) {
		return
	}
	text := string(n.Scope) + n.Name
	report := func(rest string) *source.Diagnostic {
		return w.report(undefined(), n.At, text+" is never assigned"+rest)
	}
	if ours := constants[text]; ours != "" {
		report(", so it is void; this language has no " + text + ", so write " + ours).Fix = w.findings.File.Replace(n.At, ours)
		return
	}
	if w.bareKey == n && n.Scope == local {
		report(`, so this key is void; for the name itself write "` + text + `"`).Fix = w.findings.File.Replace(n.At, `"`+text+`"`)
		return
	}
	if !isVoid || w.testing {
		var near []string
		if w.hints > 0 {
			near = w.names(others(), func(o *use) bool { return o.isMeantBy(n) })
		}
		if len(near) > 0 {
			w.suggest(report(""), n.Name, func() []string { return near })
		}
		return
	}
	d, top := report(", so it is void"), w.functions[0]
	i, atTop := top.slots[n.Name]
	switch g, inFunction := w.globals[n.Name], w.fn != top; {
	case !isGlobal && (isBuiltin || g != nil && g.writes > 0 || inFunction && w.sample != nil && w.input(n.Name).types != voidType):
		d.Message += "; the global is written :" + n.Name
	case !isGlobal && inFunction && atTop && top.uses[i].writes > 0:
		d.Message += hiddenLocal(n.Name)
	case !isGlobal && inFunction && w.keys[n.Name]:
		d.Message += "; the entry of the instance is written ." + n.Name
	case !isGlobal && inFunction:
		w.suggest(d, n.Name, w.fn.assigned)
	default:
		w.suggest(d, n.Name, func() []string { return slices.Concat(w.names(others(), (*use).isSet), w.sample.Names()) })
	}
}

// isMeantBy reports whether n, which is never set, is more likely a misspelling of u than an input.
// It is so if u is assigned before n, and is either never read or no relative of n.
func (u *use) isMeantBy(n *variable) bool {
	switch {
	case !u.isSet() || u.defines != nil:
		return false
	case !u.read && u.assigned != nil && u.assigned.Scope == local && u.end < n.At.Start:
		return len(n.Name) > 2 && wording.Distance(n.Name, u.name, 1) <= 1
	}
	return u.end < n.At.Start && isSlip(n.Name, u.name)
}

// isSlip reports whether two names are one slip apart, other than as item and items, row1 and row2, or date and rate.
func isSlip(a, b string) bool {
	const endings = "s0123456789"
	return len(a) > 2 && strings.TrimRight(a, endings) != strings.TrimRight(b, endings) &&
		strings.EqualFold(a[:1], b[:1]) && wording.Distance(a, b, 1) <= 1
}

// names returns those of the variables that pass a test.
func (c *checker) names(uses []*use, test func(*use) bool) (names []string) {
	c.hints -= len(uses)
	for _, u := range uses {
		if test(u) {
			names = append(names, u.name)
		}
	}
	return names
}

// suggest adds the nearest name, and its fix, to a finding whose span ends in name. The search has a
// budget, as a source may have many names and many typos.
func (c *checker) suggest(d *source.Diagnostic, name string, candidates func() []string) {
	if d.File == nil || c.hints <= 0 {
		return
	}
	names := candidates()
	c.hints -= 1 + len(names)
	if near := wording.Nearest(name, names); len(near) > 0 {
		d.Message += wording.Hint(name, near)
		d.Fix = d.File.Replace(source.Span{Start: d.Span.End - source.Pos(len(name)), End: d.Span.End}, near[0])
	}
}
