package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A fault is the token at which a tag stops making sense, with its surroundings.
type fault struct {
	*reader
	tag        tag
	at         int
	prev, this syntax.Token
	inside     *lexicon.Open // the innermost construct; may be nil
}

// explain reports the syntax error at token at of t, where the given constructs are open.
func (r *reader) explain(t tag, at int, open lexicon.Stack) {
	f := &fault{reader: r, tag: t, at: at, prev: r.Tokens[at-1], this: r.Tokens[at]}
	if len(open) > 0 {
		f.inside = &open[len(open)-1]
	}
	reported := len(r.List)
	switch {
	case f.foreignTag(t.open):
	case f.atForm(), f.recordForm():
	case f.this.Kind == kindForeign, is(f.this, ":"):
		f.foreignToken()
	case f.prev.Kind == kindKeyword && is(f.this, "?", "->") && f.reservedWord():
	case f.arrowForm(), f.foreignPhrase(), f.reservedWord(), f.forHead(), f.functionCall():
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
		return f.Tokens[i]
	}
	return syntax.Token{}
}

func (f *fault) isOperator() bool {
	return f.this.Kind == kindPunct && !lexicon.IsCloser(f.this.Text) && !is(f.this, ",")
}

// awaited reports whether t would continue or close the innermost construct.
func (f *fault) awaited(t syntax.Token) bool {
	return f.inside != nil && f.inside.Takes(wordOf(t))
}

// reservedWord reports a reserved word that stands where a name could.
func (f *fault) reservedWord() bool {
	next := f.token(1)
	operatorNext := next.Kind == kindPunct && !startsOperand(next) && !lexicon.IsCloser(next.Text) && !is(next, ",", ";")
	switch {
	case is(f.this, ".") && next.Kind == kindName && f.prev.Span.End < f.this.Span.Start: // Go's "while .x"
		return false
	case f.prev.Kind == kindKeyword && is(f.this, ":="):
		reportReserved(&f.Errors, f.prev, true)
	case f.this.Kind == kindKeyword && (is(next, ":=") || is(f.prev, "for") && is(next, "in", ",") || is(f.token(-3), "for") && is(next, "in") || is(next, "->")):
		reportReserved(&f.Errors, f.this, true)
	case f.prev.Kind == kindKeyword && is(f.this, "->"):
		reportReserved(&f.Errors, f.prev, true)
	case lexicon.IsAggregate(wordOf(f.prev)) && !startsOperand(f.this),
		isOpeningKeyword(f.prev) && !startsOperand(f.this) && (f.this.Kind != kindKeyword || f.belongsOutside()),
		lexicon.IsContinuer(wordOf(f.prev)) && f.isOperator() && !startsOperand(f.this) && !endsOperand(f.token(-2)):
		reportReserved(&f.Errors, f.prev, false)
	case f.this.Kind != kindKeyword || startsOperand(f.this) || is(f.prev, "for"):
		return false
	case endsOperand(f.prev) || f.prev.Kind == kindOpen && endsBody(f.this):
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

// belongsOutside reports whether the keyword at the fault makes no sense for the
// construct that the token before it has just opened, as the end in "then if end".
func (f *fault) belongsOutside() bool {
	return !f.awaited(f.this) && !is(f.this, "in") && !endsHead(f.token(1)) && f.token(1).Kind != kindPunct
}

// atForm reports a call or a definition whose head is not whole.
func (f *fault) atForm() bool {
	const def, form = "@" + lexicon.Def, "; write @def name(a, b) do … end"
	switch {
	case is(f.prev, "@"):
		f.Add(f.prev.Span, "the name of a function must follow @, as in @max(a, b)%s", f.textAdvice())
	case is(f.token(-2), "@") && f.prev.Text == lexicon.Def:
		f.Add(f.token(-2).Span.To(f.prev.Span), "@def has no blank after its @"+form)
	case is(f.token(-2), "@") && lexicon.IsFileForm(f.prev.Text):
		f.Add(f.prev.Span, `the path goes in parentheses; write @%s("name.sscript")`, f.prev.Text)
	case is(f.token(-2), "@"):
		f.Add(f.prev.Span, "a call needs parentheses, as in @%s(); a variable is written without @", wording.Shorten(f.prev.Text))
	case is(f.prev, def):
		f.Add(f.prev.Span, "@def needs the name of a function after it"+form)
	case is(f.token(-2), def):
		f.Add(f.prev.Span, "parentheses must follow the name, even if there is no parameter"+form)
	case f.inside == nil || f.this.Kind == kindClose && !f.inside.IsHead():
		return false
	case f.inside.Word == def:
		f.Add(f.prev.Span, "do must follow the parameters"+form)
	case f.inside.Word != "(" || !is(f.Tokens[max(0, f.inside.Start-2)], def):
		return false
	case is(f.prev, "(", ",") && f.this.Kind == kindKeyword:
		reportReserved(&f.Errors, f.this, true)
	case is(f.prev, "(", ","), is(f.token(-2), "(", ",") && f.prev.Kind == kindName:
		f.Add(f.this.Span, `a parameter is a name, and a colon comes before its default; write @def line(item, mark: "-") do`)
	default:
		return false
	}
	return true
}

// forHead reports a for that lacks its variable or its in.
func (f *fault) forHead() bool {
	const form = "write for item in items do"
	switch {
	case is(f.prev, "for") && is(f.this, "(", "["):
		f.Add(f.this.Span, "a loop's variables have no brackets; "+form+", or for i, item in items do")
	case is(f.token(-4), "for") && is(f.token(-2), ",") && is(f.this, ","):
		f.Add(f.this.Span, "a loop has at most two variables; write for i, item in items do")
	case is(f.prev, "for"):
		f.Add(f.prev.Span, "for needs the name of a variable after it; "+form)
	case is(f.token(-3), "for") && is(f.prev, ","):
		f.Add(f.prev.Span, "the name of a second variable must follow the comma; write for i, item in items do")
	case is(f.token(-2), "for"), is(f.token(-4), "for") && is(f.token(-2), ","):
		f.Add(f.prev.Span, "in must follow %s; "+form+", or for i, item in items do", wording.Shorten(f.prev.Text))
	default:
		return false
	}
	return true
}

// recordForm reports a record that is wrong at a colon, or is not in square brackets.
func (f *fault) recordForm() bool {
	const form = `[name: "Ann", "first name": "A."]`
	isLabel := func(n int) bool {
		return (lexicon.IsWord(f.token(n).Text) || f.token(n).Kind == kindString) && f.token(n+1).Text == ":"
	}
	inLiteral := f.inside != nil && f.inside.Word == "[" && !f.inside.IsSuffix()
	inParens := f.inside != nil && f.inside.Word == "("
	switch {
	case f.this.Text == "{" && is(f.prev, ":=", "(", ",", ":") && isLabel(1):
		f.Add(f.this.Span, "a record is written in square brackets, as in "+form)
	case inLiteral && is(f.prev, ":") && is(f.token(-2), "["):
		f.Add(f.prev.Span, "a field needs a name before its colon, as in "+form+"; [:] is the empty record")
	case f.this.Text != ":" || slices.ContainsFunc(f.Tokens[f.tag.open:f.at], f.startsChoice):
		return false
	case inParens && is(f.this, ":") && (f.prev.Kind == kindString || f.Tokens[f.inside.Start-1].Kind != kindName):
		f.Add(f.this.Span, "a record is written in square brackets, as in "+form)
	case !inLiteral:
		return false
	case isLabel(-1) && is(f.Tokens[f.inside.Start+2], ":") && (endsOperand(f.token(-2)) || is(f.token(-2), ";")):
		f.Add(f.prev.Span, "a comma must come before the next field, as in "+form)
	default:
		f.Add(f.this.Span, "the name of a field is a word or a string, as in "+form+"; for one that is computed write x.with(name, value)")
	}
	return true
}

// arrowForm reports an arrow that is out of place, or is written as another language has it.
func (f *fault) arrowForm() bool {
	const form = "items.where(x -> x.qty > 0)"
	closing := f.at // of a list of variables
	for f.Tokens[closing].Kind == kindName || is(f.Tokens[closing], ",") {
		closing++
	}
	inCall := f.inside != nil && f.inside.Word == "(" && f.inside.IsSuffix()
	inParens := f.inside != nil && f.inside.Word == "(" && !f.inside.IsSuffix()
	switch {
	case inParens && is(f.Tokens[closing], ")") && is(f.Tokens[closing+1], "->", "=>"), is(f.this, "->") && is(f.prev, ")") && is(f.token(-3), "("):
		f.Add(f.this.Span, "an arrow has one variable, without parentheses, as in "+form+"; for the position too, write for i, x in items do")
	case inCall && is(f.prev, "-") && is(f.this, ">"):
		f.Add(f.prev.Span.To(f.this.Span), "an arrow is written -> without a blank")
	case !is(f.this, "->"):
		return false
	case !inCall && f.prev.Span.End == f.this.Span.Start && f.token(1).Kind == kindName:
		f.Add(f.this.Span, "a field follows a dot, as in user.name; an arrow stands only as a key or test, as in "+form)
	default:
		f.Add(f.this.Span, "an arrow stands only as the key or test of a function, after one name, as in "+form+"; it is not a value")
	}
	return true
}

// functionCall reports f(x, y) and f(), which other languages have.
func (f *fault) functionCall() bool {
	if f.inside == nil || f.inside.Word != "(" || f.inside.IsSuffix() || !is(f.this, ",") && !(is(f.this, ")") && is(f.prev, "(")) {
		return false
	}
	name, before := f.Tokens[f.inside.Start-1], f.Tokens[max(0, f.inside.Start-2)]
	if name.Kind != kindName {
		return false
	}
	function := wording.Shorten(name.Text)
	if theirs, ok := idiom.Find(name.Text, idiom.Function, idiom.Method); ok {
		f.Add(name.Span, "%s(…) calls nothing; %s", function, theirs.Advice)
	} else if number, ok := strings.CutSuffix(before.Text, "."); ok && before.Kind == kindNumber {
		f.Add(before.Span.To(name.Span), "the dot in %s belongs to the number; write (%s).%s(…)", wording.Shorten(before.Text), wording.Shorten(number), function)
	} else if is(f.this, ")") {
		f.Add(name.Span, "a call starts with @; write @%s()", function)
	} else {
		f.Add(name.Span, "a call starts with @, or with its first value and a dot; write @%s(…) or x.%[1]s(y)", function)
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
	case f.prev.Kind == kindOpen && (endsBody(f.this) || lexicon.IsCloser(wordOf(f.this))):
		f.misplaced()
	case f.prev.Kind == kindOpen || is(f.prev, ";"):
		f.Add(f.this.Span, "%s needs a value before it", f.this.Text)
	case f.prev.Kind == kindPunct && lexicon.IsOpener(f.prev.Text) && f.this.Kind == kindClose:
		f.reportUnclosed(*f.inside, f.inside.Awaits())
	case is(f.prev, ":"):
		f.Add(f.prev.Span, "the colon needs a value after it")
	case is(f.prev, "if", "elseif", "while"):
		f.Add(f.prev.Span, "%s needs a condition after it", f.prev.Text)
	default:
		f.Add(f.prev.Span, "%s needs a value after it", f.prev.Text)
	}
}

// misplaced reports a closing token that does not match what is open.
func (f *fault) misplaced() {
	openers := lexicon.Openers(wordOf(f.this))
	branches := endsBody(f.this) && !is(f.this, "end")
	switch {
	case is(f.this, ",") && f.inside != nil && f.inside.Word == "[" && f.inside.IsSuffix():
		f.Add(f.this.Span, "after a value [ starts a subscript, which has no comma; write v[i][j], or put ; before a new vector")
	case is(f.this, ","):
		f.Add(f.this.Span, "a comma only separates the items of a vector or record, or the arguments of a function; "+
			"a number has a point, as in 1.5, and a range is written 0,..4")
	case f.inside != nil && branches && f.inside.Word == "else":
		f.Add(f.this.Span, "%s cannot come after the else of the same %s", f.this.Text, f.inside.Opener())
	case is(f.this, "do") && f.inside != nil && !f.inside.IsHead():
		f.Add(f.this.Span, "a block must end its hole, outside every bracket and if; assign it first, as in {x := @card() do}…{end}")
	case f.inside == nil && is(f.prev, "end") && !lexicon.IsCloser(wordOf(f.this)) && !lexicon.IsContinuer(wordOf(f.this)) && !is(f.this, ","):
		f.Add(f.this.Span, "nothing can follow the block of a call in its hole; assign the call to a variable, and go on in the next hole")
	case f.inside != nil && branches && f.inside.Word == "do":
		f.Add(f.this.Span, "%s cannot stand here without an if of its own; close the %s with end first", f.this.Text, f.Tokens[f.inside.Start].Text)
	case f.inside != nil && (f.this.Kind == kindClose || f.inside.IsHead() || is(f.this, "end") || !f.inside.IsBody()):
		f.unclosed()
	case is(f.this, "end"):
		f.Add(f.this.Span, "this end has no %s to close", listed(openers, "or"))
	case is(f.this, "in"):
		f.membership()
	case len(openers) > 0:
		f.Add(f.this.Span, "this %s has no %s before it", f.this.Text, listed(openers, "or"))
	default:
		f.Add(f.this.Span, "%s cannot stand here", wording.Shorten(f.this.Text))
	}
}

// unclosed reports that the innermost construct lacks the word that it awaits.
func (f *fault) unclosed() {
	c := *f.inside
	for _, t := range f.Tokens[max(c.Start, f.tag.open):f.at] {
		if c.IsBody() && isForeignEnd(t) {
			f.reportForeignEnd(t)
			return
		}
	}
	if c.Opener() == "do" && !is(f.Tokens[c.Start-1], ")", ":=") {
		f.Add(f.Tokens[c.Start].Span, "this do has no for or while before it")
		return
	}
	if !c.IsHead() {
		f.reportUnclosed(c, c.Awaits())
		return
	}
	head := f.Tokens[c.Start]
	if is(f.Tokens[f.tag.open+1], "elseif") && c.Start < f.tag.open {
		head = f.Tokens[f.tag.open+1]
	}
	// Jinja puts an if after a value: that of a loop, or the one to choose.
	followsValue := is(head, "if") && c.Start > f.tag.open && endsOperand(f.Tokens[c.Start-1])
	switch {
	case followsValue && is(f.this, "do") && is(f.Tokens[f.tag.open+1], "for"):
		f.Add(head.Span, "a loop has no if; write for item in items.where(item -> …) do")
		return
	case followsValue && is(f.this, "else"):
		f.Add(head.Span, "this if has no then; for a if c else b, write if c then a else b end")
		return
	case endsHead(f.this):
		f.Add(f.this.Span, "%s goes with %s, not %s", head.Text, c.Awaits(), f.this.Text).Fix = f.File.Replace(f.this.Span, c.Awaits())
		return
	}
	f.Add(head.Span, "this %s has no %s; write %s … %s", head.Text, c.Awaits(), head.Text, c.Awaits())
}

// listed joins words as in "if, for or while".
func listed(words []string, conjunction string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
