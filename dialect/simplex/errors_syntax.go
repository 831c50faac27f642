package simplex

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// explain words the syntax errors that are simplex's own.
func explain(f *syntax.Mismatch) bool {
	afterOperand := formula.EndsOperand(f.Prev)
	switch {
	case f.This.Kind == kindUnclosed:
		reportUnclosedString(f.Errors, f.This)
	case f.This.Is("**"):
		f.Instead(f.This, "^")
	case f.This.Is("/*"):
		f.Report(f.This.Span, "there are no /* comments; write //, which runs to the end of the line")
	case f.This.Is("${"):
		f.Report(f.This.Span, "${ only starts a hole in a template, such as a .simplext file; an expression stands without it")
	case f.This.Is("?"):
		f.Report(f.This.Span, "there is no ? operator; to choose, write {'true': a, 'false': b}[[condition].join('')]")
	case f.This.Is("+") && !afterOperand && !f.Prev.Is("."):
		f.Report(f.This.Span, "+ needs a value before it; a positive number has no sign")
	case f.Prev.Is(".") && f.Token(-2).Kind == formula.Number:
		f.Report(f.Prev.Span, "a digit must follow the point of a number, as in 4.0")
	case f.Prev.Kind == formula.String && f.This.Kind == formula.String && formula.Enclosing(f) == "":
		f.Report(f.This.Span, "strings side by side are not joined; write + between them")
	case afterOperand && f.This.Is(",", "}") && formula.Enclosing(f) == "{" && inKey(f):
		f.Report(f.Prev.Span, "a colon and a value must follow a key, as in {'size': 3}")
	case afterOperand && f.This.Is(":") && formula.Enclosing(f) == "[":
		f.Report(f.This.Span, "a colon only follows a key in { }; for a part of a string, write s.substring(a, b)")
	default:
		return false
	}
	return true
}

// inKey reports whether the entry at the fault has had no colon yet.
func inKey(f *syntax.Mismatch) bool {
	return !slices.ContainsFunc(formula.Item(f), func(t syntax.Token) bool { return t.Is(":") })
}

func reportUnclosedString(e *syntax.Errors, t syntax.Token) {
	quote := source.Span{Start: t.Span.Start, End: t.Span.Start + 1}
	if strings.HasSuffix(t.Text, "\\\r") {
		e.Add(quote, `a backslash carries a string on only where lines end in LF, and this one ends in CRLF; write \n instead`)
		return
	}
	d := e.Add(quote, `this string is never closed; add its %s on the same line, and write \n for a line break`, t.Text[:1])
	if e.File.Text()[t.Span.End:] == `\` {
		d.Err = syntax.ErrUnfinished
	}
}
