package grammar

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A fault is the token at which a tag stops making sense, with its surroundings.
type fault struct {
	*reader
	tag        tag
	at         int
	prev, this syntax.Token
	inside     *construct // the innermost open one; may be nil
}

// explain reports the syntax error at token at of t, where the given constructs are open.
func (r *reader) explain(t tag, at int, open []construct) {
	f := &fault{reader: r, tag: t, at: at, prev: r.tokens[at-1], this: r.tokens[at]}
	if len(open) > 0 {
		f.inside = &open[len(open)-1]
	}
	reported := len(r.List)
	switch {
	case f.this.Kind == kindForeign:
		f.foreignToken()
	case f.foreignPhrase(), f.reservedWord(), f.forHead(), f.functionCall():
	case !endsOperand(f.prev) && !(is(f.prev, ";") && !f.isOperator()):
		f.missingOperand()
	default:
		f.misplaced()
	}
	if r.pair == noPair && f.this.Kind == kindClose && len(r.List) > reported && r.List[reported].Rule == syntax.RuleSyntax {
		r.List[reported].Err = syntax.ErrUnfinished
	}
}

// token returns the token n places from the fault, or the zero token outside the tag.
func (f *fault) token(n int) syntax.Token {
	if i := f.at + n; f.tag.open <= i && i <= f.tag.close {
		return f.tokens[i]
	}
	return syntax.Token{}
}

func (f *fault) isOperator() bool {
	return f.this.Kind == kindPunct && !is(f.this, ")", "]", ",")
}

// awaited reports whether t would carry on or close the innermost construct.
func (f *fault) awaited(t syntax.Token) bool {
	return f.inside != nil && (is(t, f.inside.phase.awaits) || f.inside.phase == inThen && is(t, "else", "elseif"))
}

// reservedWord reports a reserved word that stands where a name could.
func (f *fault) reservedWord() bool {
	next := f.token(1)
	operatorNext := next.Kind == kindPunct && !startsOperand(next) && !is(next, ")", "]", ",", ";")
	switch {
	case f.prev.Kind == kindKeyword && is(f.this, ":="):
		reportReserved(&f.Errors, f.prev, true)
	case f.this.Kind == kindKeyword && (is(next, ":=") || is(f.prev, "for") && is(next, "in")):
		reportReserved(&f.Errors, f.this, true)
	case isAggregate(f.prev) && !startsOperand(f.this),
		is(f.prev, "if", "while", "for") && !startsOperand(f.this) && (f.this.Kind != kindKeyword || f.outerAwaits()),
		is(f.prev, "else", "elseif", "then", "do", "in") && f.isOperator() && !startsOperand(f.this) && !endsOperand(f.token(-2)):
		reportReserved(&f.Errors, f.prev, false)
	case f.this.Kind != kindKeyword || startsOperand(f.this) || is(f.prev, "for"):
		return false
	case endsOperand(f.prev) || f.prev.Kind == kindOpen && is(f.this, "end", "else", "elseif"):
		subtracts := is(f.this, "end") && is(next, "-") // end - start
		if !operatorNext && !subtracts || f.inside != nil && is(f.this, "end") {
			return false
		}
		reportReserved(&f.Errors, f.this, false)
	case !f.awaited(f.this) || f.awaited(next) || operatorNext && !is(f.this, "end"):
		if is(f.prev, ";") && f.inside != nil && !f.awaited(next) && !operatorNext {
			return false
		}
		reportReserved(&f.Errors, f.this, false)
	default:
		return false
	}
	return true
}

// outerAwaits reports whether the keyword at the fault makes no sense for the
// construct that the token before it has just opened, as the end in "then if end".
func (f *fault) outerAwaits() bool {
	return !f.awaited(f.this) && !is(f.this, "in") && !is(f.token(1), "then", "do") && f.token(1).Kind != kindPunct
}

func (f *fault) forHead() bool {
	const form = "write for item in items do"
	switch {
	case is(f.prev, "for"):
		f.Add(f.prev.Span, "for needs the name of a variable after it; "+form)
	case is(f.token(-2), "for"):
		f.Add(f.prev.Span, "in must follow %s, the loop's one variable; "+form, wording.Shorten(f.prev.Text))
	default:
		return false
	}
	return true
}

// functionCall reports f(x, y) and f(), which other languages have.
func (f *fault) functionCall() bool {
	if f.inside == nil || f.inside.phase != inParens || !is(f.this, ",") && !(is(f.this, ")") && is(f.prev, "(")) {
		return false
	}
	name, before := f.tokens[f.inside.start-1], f.tokens[max(0, f.inside.start-2)]
	if name.Kind != kindName {
		return false
	}
	function, args := wording.Shorten(name.Text), ""
	if is(f.this, ",") {
		args = "y"
	}
	if number, ok := strings.CutSuffix(before.Text, "."); ok && before.Kind == kindNumber {
		f.Add(before.Span.To(name.Span), "the dot in %s belongs to the number; write (%s).%s(…)", wording.Shorten(before.Text), wording.Shorten(number), function)
	} else {
		f.Add(name.Span, "a function comes after its first value and a dot; write x.%s(%s)", function, args)
	}
	return true
}

func (f *fault) missingOperand() {
	switch {
	case is(f.prev, "."):
		f.Add(f.prev.Span, "the name of a field or function must follow the dot")
	case is(f.this, "~"):
		f.Add(f.this.Span, "~ cannot come straight after %s; put it in parentheses with what it negates", f.prev.Text)
	case is(f.this, ";") && is(f.prev, ";"):
		f.Add(f.this.Span, "there is one ; too many")
	case is(f.this, ".") && f.token(1).Kind == kindName:
		f.Add(f.this.Span, "the dot needs a value before it; a variable is written without one, as %s", wording.Shorten(f.token(1).Text))
	case f.prev.Kind == kindOpen && is(f.this, "end", "else", "elseif", ")", "]"):
		f.misplaced()
	case f.prev.Kind == kindOpen || is(f.prev, ";"):
		f.Add(f.this.Span, "%s needs a value before it", f.this.Text)
	case is(f.prev, "(", "[") && f.this.Kind == kindClose:
		f.reportUnclosed(*f.inside, f.inside.phase.awaits)
	case is(f.prev, "if", "elseif", "while"):
		f.Add(f.prev.Span, "%s needs a condition after it", f.prev.Text)
	default:
		f.Add(f.prev.Span, "%s needs a value after it", f.prev.Text)
	}
}

// misplaced reports a closing token that does not match what is open.
func (f *fault) misplaced() {
	switch {
	case is(f.this, ",") && f.inside != nil && f.inside.phase == inIndex:
		f.Add(f.this.Span, "after a value [ starts a subscript, which has no comma; write v[i][j], or put ; before a new vector")
	case is(f.this, ","):
		f.Add(f.this.Span, "a comma only separates the items of a vector or the arguments of a function; "+
			"a number has a point, as in 1.5, and a range is written 0,..4")
	case f.inside != nil && is(f.this, "else", "elseif") && f.inside.phase == inElse:
		f.Add(f.this.Span, "%s cannot come after the else of the same if", f.this.Text)
	case f.inside != nil && is(f.this, "else", "elseif") && f.inside.phase == inLoop:
		f.Add(f.this.Span, "%s cannot stand in a loop without an if of its own; close the %s with end first", f.this.Text, f.tokens[f.inside.start].Text)
	case f.inside != nil && (f.this.Kind == kindClose || f.inside.phase.isHead() || is(f.this, "end") || f.inside.phase.awaits != "end"):
		f.unclosed()
	case is(f.this, ")"):
		f.Add(f.this.Span, "this ) has no ( before it")
	case is(f.this, "]"):
		f.Add(f.this.Span, "this ] has no [ before it")
	case is(f.this, "end"):
		f.Add(f.this.Span, "this end has no if, for or while to close")
	case is(f.this, "then", "else", "elseif"):
		f.Add(f.this.Span, "this %s has no if before it", f.this.Text)
	case is(f.this, "do"):
		f.Add(f.this.Span, "this do has no for or while before it")
	case is(f.this, "in"):
		f.Add(f.this.Span, "in only follows the variable of a for; to look for an item, write items.contains(x)")
	default:
		f.Add(f.this.Span, "%s cannot stand here", wording.Shorten(f.this.Text))
	}
}

func (f *fault) unclosed() {
	c := *f.inside
	for _, t := range f.tokens[max(c.start, f.tag.open):f.at] {
		if c.phase.awaits == "end" && isMisend(t) {
			f.reportMisend(t)
			return
		}
	}
	if !c.phase.isHead() {
		f.reportUnclosed(c, c.phase.awaits)
		return
	}
	head := f.tokens[c.start]
	if is(f.tokens[f.tag.open+1], "elseif") && c.start < f.tag.open {
		head = f.tokens[f.tag.open+1]
	}
	if is(f.this, "then", "do") {
		f.Add(f.this.Span, "%s goes with %s, not %s", head.Text, c.phase.awaits, f.this.Text).Fix = f.File.Replace(f.this.Span, c.phase.awaits)
		return
	}
	f.Add(head.Span, "this %s has no %s; write %s … %s", head.Text, c.phase.awaits, head.Text, c.phase.awaits)
}
