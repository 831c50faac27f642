package esc

import (
	"maps"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// constants are those of other languages, with what Esc has for them.
var constants = map[string]string{
	"true": "1", "True": "1", "TRUE": "1",
	"false": "0", "False": "0", "FALSE": "0",
	"null": "void", "NULL": "void", "nil": "void",
}

func isBuiltin(name string) bool { return !library()[name].isVoid() }

// isProvided reports whether the library or the host has a function of that name.
func (c *checker) isProvided(name string) bool {
	return isBuiltin(name) || slices.Contains(c.Config.Functions, name)
}

// names returns the variables of a scope that pass a test, as candidates for a spelling hint.
func (c *checker) names(scope *outline, test func(*usage) bool) (names []string) {
	if !c.MaySearch(len(scope.usages)) {
		return nil
	}
	for _, u := range scope.usages {
		if test(u) {
			names = append(names, u.name)
		}
	}
	return names
}

// checkUnused reports the variables of a function that are assigned and never read.
func (c *checker) checkUnused(fn *outline) {
	for _, u := range fn.usages {
		hostMayCall := fn.lambda == nil && u.defines != nil
		if u.assigned == nil || u.read || u.isParam || u.name[0] == '_' || hostMayCall {
			continue
		}
		d := c.Add(lint.Unused, u.assigned.At, "%s is assigned but never read", u.name)
		if fn.lambda != nil && c.globals.byName[u.name] != nil {
			d.Message += "; the global is written :" + u.name
		}
	}
}

// checkUnset reports the reading of a variable that its scope never sets. Unless it is
// surely void it may be an input, and so is reported only if it looks like a mistake.
func (w *walker) checkUnset(n *variable, scope *outline, isVoid bool) {
	inFunction := scope.lambda != nil // where no variable is an input
	isGiven := !inFunction && w.inSample(n.Name) || scope == w.globals && w.isProvided(n.Name)
	if !w.reporting || scope.find(n.Name).isSet() || isGiven {
		return
	}
	text := w.File.Slice(n.At)
	report := func(rest string) *source.Diagnostic {
		return w.report(undefined, n.At, text+" is never assigned"+rest)
	}
	switch ours := constants[text]; {
	case ours != "":
		report(", so it is void; this language has no " + text + ", so write " + ours).Fix = w.File.Replace(n.At, ours)
	case w.bareKey == n && text == n.Name:
		quoted := `"` + text + `"`
		report(", so this key is void; for the name itself write " + quoted).Fix = w.File.Replace(n.At, quoted)
	case !isVoid || w.testing:
		isMeant := func(u *usage) bool {
			return u.isSet() && u.defines == nil && u.end < n.At.Start && isTypo(n.Name, u.name)
		}
		if near := w.names(scope, isMeant); len(near) > 0 {
			w.Suggest(report(""), n.Name, near)
		}
	case scope != w.globals && (isBuiltin(n.Name) || w.globals.find(n.Name).isWritten() || w.inSample(n.Name)):
		report(", so it is void; the global is written :" + n.Name)
	case !inFunction:
		w.Suggest(report(", so it is void"), n.Name, w.names(scope, (*usage).isSet), w.data.Root.Names())
	case w.functions[0].find(n.Name).isWritten():
		report(", so it is void" + hiddenLocal(n.Name))
	case w.keys[n.Name]:
		report(", so it is void; the entry of the instance is written ." + n.Name)
	default:
		w.Suggest(report(", so it is void"), n.Name, w.names(scope, (*usage).isWritten))
	}
}

// isTypo reports whether two names are one edit apart, other than as item and items, row1 and row2, or date and rate.
func isTypo(a, b string) bool {
	const endings = "s0123456789"
	return len(a) > 2 && strings.TrimRight(a, endings) != strings.TrimRight(b, endings) &&
		strings.EqualFold(a[:1], b[:1]) && wording.Distance(a, b, 1) <= 1
}

// explainMissing adds advice to the finding that there is no function of a name.
func (w *walker) explainMissing(d *source.Diagnostic, name string) {
	top := w.functions[0]
	switch defined := top.find(name).defines != nil; {
	case defined && w.fn == top:
		d.Message += definedLater
	case defined:
		d.Message += hiddenFunction(name)
	default:
		locals, globals := w.names(w.fn, (*usage).isWritten), w.names(w.globals, (*usage).isWritten)
		w.Suggest(d, name, locals, w.Config.Functions, slices.Sorted(maps.Keys(library())), globals)
	}
}
