package idiom

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

const (
	decimalDigits = "0123456789"
	gap           = " ;" // between two expressions; the formatter adds the semicolon
)

// Hint returns advice, starting with "; ", if the variable that is not set at span is
// really another language's way to write something. Otherwise it returns "". A run has no
// tree, so Hint goes by the text. The caller says whether a function has the same name.
func Hint(f *source.File, span source.Span, isFunction bool) string {
	name := f.Slice(span)
	before, after := strings.TrimRight(f.Text()[:span.Start], gap), strings.TrimLeft(f.Text()[span.End:], gap)
	called := strings.HasPrefix(after, "(")
	whole, dotted := strings.CutSuffix(before, ".")
	digits := whole[len(strings.TrimRight(whole, decimalDigits)):]
	switch {
	case called && isFunction && dotted && digits != "":
		return fmt.Sprintf("; the dot in %s. belongs to the number, so write (%s).%s(…)", digits, digits, name)
	case called && name == "t":
		return `; to translate a message write @t("…")`
	case called && name == "printf":
		return "; " + joinParts + `; for Go's verbs write @printf("…", x)`
	case called && isFunction:
		return fmt.Sprintf("; a function comes after its first value and a dot, so write x.%s()", name)
	case digits != "" && IsExponent(name):
		return "; a number has no exponent, so write out its digits"
	case !dotted && IsHexadecimal(digits, name):
		return "; numbers are written in decimal"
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

// IsExponent reports whether a name that follows a number is the e3 of 1e3, or the e of 1e-3.
func IsExponent(name string) bool {
	return strings.EqualFold(strings.TrimRight(name, decimalDigits), "e")
}

// IsHexadecimal reports whether a number and the name that follows it are the two halves of 0xFF.
func IsHexadecimal(number, name string) bool {
	digits, ok := strings.CutPrefix(name, "x")
	return number == "0" && ok && digits != "" && strings.Trim(digits, decimalDigits+"abcdefABCDEF") == ""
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
