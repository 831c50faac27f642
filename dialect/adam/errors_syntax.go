package adam

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
)

// explain words the syntax errors that are Adam's own.
func explain(f *syntax.Mismatch) bool {
	touches := f.Prev.Span.End == f.This.Span.Start
	switch {
	case f.This.Is("**"):
		f.Report(f.This.Span, "there is no operator for powers; write x * x")
	case f.This.Kind == syntax.Foreign:
		return false
	case f.Prev.Is("@"):
		f.Report(f.Prev.Span, "a word must follow the @, as in @width")
	case f.This.Kind == formula.Keyword && (f.Prev.Is(".") || f.Token(1).Is(":") && expectsKey(f)):
		reportReserved(f, f.This)
	case f.Prev.Kind == formula.Number && f.This.Kind == formula.Name && touches && isExponent(f.This.Text):
		f.Report(f.Prev.Span.To(f.This.Span), "a number has no exponent; write all its digits, as in 2000")
	case f.Prev.Is(".") && f.This.Kind == formula.Number && f.Token(-2).Kind == formula.Number:
		f.Report(f.Token(-2).Span.To(f.This.Span), "a number has only one point")
	case f.This.Is(".") && f.Token(1).Kind == formula.Number:
		span, right := f.This.Span.To(f.Token(1).Span), "0."+f.Token(1).Text
		f.Report(span, "a number starts with a digit; write %s", wording.Shorten(right)).Fix = f.File.Replace(span, right)
	case f.This.Is("(") && f.Token(-2).Is("."):
		f.Report(f.Prev.Span, "a function is not called after a dot; write %s(x)", wording.Shorten(f.Prev.Text))
	default:
		return explainEntry(f) || explainChoice(f)
	}
	return true
}

func isExponent(word string) bool {
	return strings.EqualFold(strings.TrimRight(word, "0123456789"), "e")
}

func reportReserved(f *syntax.Mismatch, word syntax.Token) {
	f.Add(word.Span, "%s is a reserved word, so it cannot be a key; choose another, such as is_%[1]s, or read the entry with x[@%[1]s]", word.Text).Rule = syntax.RuleReserved
}

// inEntries reports whether the fault lies directly in a dictionary or among named arguments.
func inEntries(f *syntax.Mismatch) bool {
	open := f.Inside() - f.At
	return formula.Enclosing(f) == "{" || formula.InCall(f) && f.Token(open+1).Kind == formula.Name && f.Token(open+2).Is(":")
}

func expectsKey(f *syntax.Mismatch) bool { return f.Prev.Is("{", ",") && inEntries(f) }

// explainEntry words a fault in the key of an entry.
func explainEntry(f *syntax.Mismatch) bool {
	const mixed = "the arguments of a call are all named or none is"
	afterFirstWord := f.Token(-2).Is("{", "(", ",")
	switch inCall := formula.InCall(f); {
	case f.AtEnd():
		return false
	case inCall && f.This.Is(":") && afterFirstWord && f.Prev.Kind == formula.Keyword:
		reportReserved(f, f.Prev)
	case inCall && f.This.Is(":") && afterFirstWord && f.Prev.Kind == formula.Name:
		f.Report(f.Prev.Span, mixed)
	case expectsKey(f) && !f.This.Closes() && inCall:
		f.Report(f.This.Span, mixed)
	case expectsKey(f) && !f.This.Closes():
		f.Report(f.This.Span, "a key is a plain word, without quotes or @, as in {width: 3}")
	case afterFirstWord && f.Prev.Kind == formula.Name && inEntries(f):
		f.Report(f.Prev.Span, "a colon and a value must follow the key %s", wording.Shorten(f.Prev.Text))
	default:
		return false
	}
	return true
}

// explainChoice words a ? without its colon, and a colon without its ?.
func explainChoice(f *syntax.Mismatch) bool {
	switch {
	case !formula.EndsOperand(f.Prev):
		return false
	case f.This.Is(":"):
		f.Report(f.This.Span, "this : has no ? before it")
		return true
	case !f.AtEnd() && !f.This.Closes() && !f.This.Is(","):
		return false
	}
	colons := 0
	for _, t := range slices.Backward(formula.Item(f)) {
		switch {
		case t.Is(":"):
			colons++
		case t.Is("?"):
			if colons--; colons < 0 {
				f.Report(t.Span, "this ? has no colon; write condition ? a : b")
				return true
			}
		}
	}
	return false
}
