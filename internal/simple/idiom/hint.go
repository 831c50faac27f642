package idiom

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

const decimalDigits = "0123456789"

// around returns the text before a span, in it and after it.
// It leaves out the blanks between two expressions, and the semicolon that the formatter adds there.
func around(f *source.File, span source.Span) (before, inside, after string) {
	return strings.TrimRight(f.Text()[:span.Start], " ;"), f.Slice(span), strings.TrimLeft(f.Text()[span.End:], " ;")
}

// Hint returns advice, starting with "; ", if the variable that is not set at span is
// really another language's way to write something. Otherwise it returns "". A run has no
// tree, so Hint goes by the text. The caller says whether a function has the same name.
func Hint(f *source.File, span source.Span, isFunction bool) string {
	before, name, after := around(f, span)
	called := strings.HasPrefix(after, "(")
	if hint := NumberHint(f, span, isFunction); hint != "" {
		return hint
	}
	if called && isFunction {
		return fmt.Sprintf("; a function comes after its first value and a dot, so write x.%s()", name)
	}
	if i, ok := Find(name, Function, Method); ok && called {
		return "; " + i.Advice
	}
	if i, ok := Find(f.Text()[span.Start:], Block); ok {
		return "; " + i.Advice
	}
	if i, ok := Find(name, Keyword, Infix, Prefix, Statement, Constant); ok {
		// In {to} or {x := to; y} the name is surely meant as a variable, and a spelling hint helps more.
		usedAsKeyword := i.Kind != Keyword && startsWithOperand(after) && !endsInOperator(before)
		if usedAsKeyword || name == i.Theirs && !i.Likely {
			return "; " + i.Advice
		}
	}
	return ""
}

// TrimAdvice is for a minus that [IsTrimMark] finds. It is written in braces.
const TrimAdvice = "this - negates, and does not remove white space as in Helm, Go or Jinja; " +
	"take it out, and to drop a line end write -} at the end of the tag before it"

// IsTrimMark reports whether text[at] is the minus of Helm's {{- x}},
// which touches the opening delimiter and has a blank after it.
func IsTrimMark(text string, at source.Pos, open string) bool {
	rest, isMinus := strings.CutPrefix(text[at:], "-")
	return isMinus && open != "" && strings.HasSuffix(text[:at], open) &&
		rest != "" && strings.Contains(" \t\r\n", rest[:1])
}

// InDelims rewrites advice that is written in braces for a template's own delimiters.
func InDelims(advice string, d ast.Delims) string {
	if d.Open == "" {
		return advice
	}
	return strings.NewReplacer("{", d.Open, "}", d.Close).Replace(advice)
}

// exponent matches the e3 of 1e3 and the e-3 of 1e-3.
var exponent = regexp.MustCompile(`^[eE]( ?[+-] ?)?\d+\b`)

// NumberHint is [Hint] for just a name that follows a number, as in 2.pow(3) and 1e3.
func NumberHint(f *source.File, span source.Span, isFunction bool) string {
	before, name, after := around(f, span)
	whole, dotted := strings.CutSuffix(before, ".")
	switch digits := whole[len(strings.TrimRight(whole, decimalDigits)):]; {
	case digits == "":
	case dotted && isFunction && strings.HasPrefix(after, "("):
		return fmt.Sprintf("; the dot in %s. belongs to the number, so write (%[1]s).%s(…)", digits, name)
	case exponent.MatchString(f.Text()[span.Start:]):
		return "; a number has no exponent, so write out its digits"
	}
	return ""
}

// startsWithOperand reports whether text starts a new expression, and does not continue the one before it.
func startsWithOperand(text string) bool {
	rest := strings.TrimLeftFunc(text, lexicon.IsWordPart)
	if word := text[:len(text)-len(rest)]; word != "" {
		return !lexicon.IsReserved(word) || lexicon.StartsOperand(word)
	}
	return text != "" && strings.Contains(`"(#`, text[:1])
}

// endsInOperator leaves out <, which may be the end of the delimiter <<.
func endsInOperator(text string) bool {
	return text != "" && strings.Contains(`=+-*/\>_#~`, text[len(text)-1:])
}
