package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A mismatch is the token at which a tag stops making sense. The embedded one sees only the tokens of that tag.
// The methods that return a bool say whether they have reported the error.
type mismatch struct {
	*syntax.Mismatch
	r      *reader
	tag    tag
	at     int           // the index of the token in r.Tokens, as the indexes in tag and inside are
	inside *lexicon.Open // the innermost construct; may be nil
}

var adviceClasses = syntax.Classes{
	"Operand":    endsOperand,
	"Value":      startsOperand,
	"Opening":    isOpeningKeyword,
	"EndsBody":   endsBody,
	"Aggregate":  func(t syntax.Token) bool { return lexicon.IsAggregate(wordOf(t)) },
	"Continuing": func(t syntax.Token) bool { return lexicon.IsContinuer(wordOf(t)) },
	"Closing":    func(t syntax.Token) bool { return lexicon.IsCloser(wordOf(t)) },
	"FileForm":   func(t syntax.Token) bool { return lexicon.IsFileForm(t.Text) },
	"Label":      func(t syntax.Token) bool { return lexicon.IsWord(t.Text) || t.Kind == kindString },
	"for":        func(t syntax.Token) bool { return is(t, "for") }, // the keyword, and not a label
}

// explain reports the syntax error at token at of t, where the given constructs are open.
func (r *reader) explain(t tag, at int, open lexicon.Stack) {
	m := syntax.NewMismatch(&r.Errors, adviceClasses, r.Tokens[t.open:t.close+1], at-t.open)
	f := &mismatch{Mismatch: m, r: r, tag: t, at: at}
	if len(open) > 0 {
		f.inside = &open[len(open)-1]
	}
	reported := len(r.List)
	switch {
	case r.foreignTag(t.open), f.atForm(), f.recordForm():
	case f.This.Kind == kindForeign, is(f.This, ":"):
		f.foreignToken()
	case f.Matches("Keyword • ?|->") && f.reservedWord():
	case f.arrowForm(), f.foreignPhrase(), f.reservedWord(), f.Advise(loopAdvice), f.functionCall():
	case !endsOperand(f.Prev) && !(is(f.Prev, ";") && !f.isOperator()):
		f.missingOperand()
	default:
		f.misplaced()
	}
	ranOut := r.pair == noPair && f.This.Kind == kindClose
	if ranOut && len(r.List) > reported && r.List[reported].Rule == syntax.RuleSyntax {
		r.List[reported].Err = syntax.ErrUnfinished
	}
}

const (
	defForm    = "; write @def name(a, b) do … end"
	loopForm   = "; write for item in items do"
	pairForm   = "for i, item in items do"
	recordForm = `, as in [name: "Ann", "first name": "A."]`
	arrowForm  = ", as in items.where(x -> x.qty > 0)"
)

// callAdvice is for a call or a definition whose head is not whole.
var callAdvice = []syntax.Advice{
	{When: "«@ def» •", Say: "@def has no blank after its @" + defForm},
	{When: "@ «FileForm» •", Say: `the path goes in parentheses; write @$0("name.sscript")`},
	{When: "@ «Any» •", Say: "a call needs parentheses, as in @$0(); a variable is written without @"},
	{When: "«@def» •", Say: "@def needs the name of a function after it" + defForm},
	{When: "@def «Any» •", Say: "parentheses must follow the name, even if there is no parameter" + defForm},
}

// loopAdvice is for a loop that lacks its variable or its in.
var loopAdvice = []syntax.Advice{
	{When: "for • (|[", Say: "a loop's variables have no brackets" + loopForm + ", or " + pairForm},
	{When: "for Any , Any • ,", Say: "a loop has at most two variables; write " + pairForm},
	{When: "«for» •", Say: "for needs the name of a variable after it" + loopForm},
	{When: "for Any «,» •", Say: "the name of a second variable must follow the comma; write " + pairForm},
	{When: "for «Any» •", Say: "in must follow $0" + loopForm + ", or " + pairForm},
	{When: "for Any , «Any» •", Say: "in must follow $0" + loopForm + ", or " + pairForm},
}

// operandAdvice is for a place where a value should stand.
var operandAdvice = []syntax.Advice{
	{When: "«.» •", Say: "the name of a field or function must follow the dot"},
	{When: "Any • ~", Say: "~ cannot come straight after $1; put it in parentheses with what it negates"},
	{When: "; • ;", Say: "there is one ; too many"},
	{When: "• . Name", Say: "the dot needs a value before it; a variable is written without one, as $2"},
	{When: "Open|; •", Say: "$0 needs a value before it"},
	{When: "«:» •", Say: "the colon needs a value after it"},
	{When: "«if|elseif|while» •", Say: "$0 needs a condition after it"},
	{When: "«Any» •", Say: "$0 needs a value after it"},
}

// in reports whether the innermost construct is in the stage that word starts.
func (f *mismatch) in(word string) bool { return f.inside != nil && f.inside.Word == word }

func (f *mismatch) inCall() bool      { return f.in("(") && f.inside.IsSuffix() }
func (f *mismatch) inParens() bool    { return f.in("(") && !f.inside.IsSuffix() }
func (f *mismatch) inSubscript() bool { return f.in("[") && f.inside.IsSuffix() }
func (f *mismatch) inLiteral() bool   { return f.in("[") && !f.inside.IsSuffix() }

// fromOpener returns the token n places after the one that opened the innermost construct.
func (f *mismatch) fromOpener(n int) syntax.Token { return f.r.Tokens[max(0, f.inside.Start+n)] }

func (f *mismatch) isOperator() bool { return f.This.Kind == kindPunct && f.Matches("• ¬Closing|,") }

// awaited reports whether t would continue or close the innermost construct.
func (f *mismatch) awaited(t syntax.Token) bool {
	return f.inside != nil && f.inside.Takes(wordOf(t))
}

// reservedWord reports a reserved word that stands where a name could.
func (f *mismatch) reservedWord() bool {
	word, assigned := f.This, false
	switch {
	case f.Matches("• . Name") && !syntax.Touching(f.Mismatch): // Go's "while .x"
		return false
	case f.Matches("Keyword • :=|->"):
		word, assigned = f.Prev, true
	case f.Matches("• Keyword :=|->"), f.Matches("for • Keyword in|,"), f.Matches("for Any Any • Keyword in"):
		assigned = true
	case f.Matches("Aggregate • ¬Value"),
		f.Matches("Opening • ¬Value") && (f.This.Kind != kindKeyword || f.belongsOutside()),
		f.Matches("¬Operand Continuing • ¬Value") && f.isOperator():
		word = f.Prev
	case !f.readsKeyword():
		return false
	}
	reportReserved(f.Errors, word, assigned)
	return true
}

// readsKeyword reports whether the token at the mismatch is a keyword that seems to be meant as a variable.
func (f *mismatch) readsKeyword() bool {
	next := f.Token(1)
	operatorNext := next.Kind == kindPunct && f.Matches("• Any ¬Value|Closing|,|;")
	switch {
	case f.This.Kind != kindKeyword || startsOperand(f.This) || is(f.Prev, "for"):
		return false
	case endsOperand(f.Prev) || f.Matches("Open • EndsBody"):
		subtracts := f.Matches("• end -") // end - start
		return (operatorNext || subtracts) && (f.inside == nil || !is(f.This, "end"))
	case f.awaited(next):
		return true
	case operatorNext:
		return !f.awaited(f.This) || !is(f.This, "end")
	}
	return !f.awaited(f.This) && (f.inside == nil || !is(f.Prev, ";"))
}

// belongsOutside reports whether the keyword at the mismatch makes no sense for the
// construct that the token before it has just opened, as the end in "then if end".
func (f *mismatch) belongsOutside() bool {
	return !f.awaited(f.This) && !is(f.This, "in") && !endsHead(f.Token(1)) && f.Token(1).Kind != kindPunct
}

// atForm reports a call or a definition whose head is not whole.
func (f *mismatch) atForm() bool {
	switch {
	case is(f.Prev, "@"):
		f.Add(f.Prev.Span, "the name of a function must follow @, as in @max(a, b)%s", f.r.textAdvice())
	case f.Advise(callAdvice):
	case f.in("@def"):
		f.Add(f.Prev.Span, "do must follow the parameters"+defForm)
	case f.Matches("@def Name ( … •") && f.Matches("(|, • Keyword"):
		reportReserved(f.Errors, f.This, true)
	case f.Matches("@def Name ( … • ¬Close") && (is(f.Prev, "(", ",") || f.Matches("(|, Name •")):
		f.Add(f.This.Span,
			`a parameter is a name, and a colon comes before its default; write @def line(item, mark: "-") do`)
	default:
		return false
	}
	return true
}

// recordForm reports a record that is wrong at a colon, or is not in square brackets.
func (f *mismatch) recordForm() bool {
	switch {
	case f.Matches("[ : •") && f.inLiteral():
		f.Add(f.Prev.Span, "a field needs a name before its colon"+recordForm+"; [:] is the empty record")
	case f.This.Text == ":" && f.followsChoice():
		return false
	case f.Matches(":=|(|,|: • { Label :"),
		is(f.This, ":") && f.in("(") && (f.Prev.Kind == kindString || f.fromOpener(-1).Kind != kindName):
		f.Add(f.This.Span, "a record is written in square brackets"+recordForm)
	case f.This.Text != ":" || !f.inLiteral():
		return false
	case f.Matches("Operand|; Label •") && is(f.fromOpener(2), ":"):
		f.Add(f.Prev.Span, "a comma must come before the next field"+recordForm)
	default:
		f.Add(f.This.Span, "the name of a field is a word or a string"+recordForm+
			"; for one that is computed write x.with(name, value)")
	}
	return true
}

// arrowForm reports an arrow that is out of place, or is written as another language has it.
func (f *mismatch) arrowForm() bool {
	switch {
	case f.inParens() && f.endsVariables(), f.Matches("( Any ) • ->"):
		f.Add(f.This.Span, "an arrow has one variable, without parentheses"+arrowForm+
			"; for the position too, write for i, x in items do")
	case !is(f.This, "->"):
		return false
	case !f.inCall() && syntax.Touching(f.Mismatch) && f.Token(1).Kind == kindName:
		f.Add(f.This.Span, "a field follows a dot, as in user.name; an arrow stands only as a key or test"+arrowForm)
	default:
		f.Add(f.This.Span, "an arrow stands only as the key or test of a function, after one name"+arrowForm+
			"; it is not a value")
	}
	return true
}

// endsVariables reports whether the mismatch starts the rest of JavaScript's (a, b) =>.
func (f *mismatch) endsVariables() bool {
	n := 0
	for f.Token(n).Kind == kindName || is(f.Token(n), ",") {
		n++
	}
	return is(f.Token(n), ")") && is(f.Token(n+1), "->", "=>")
}

// functionCall reports f(x, y) and f(), which other languages have.
func (f *mismatch) functionCall() bool {
	if !f.inParens() || !is(f.This, ",") && !f.Matches("( • )") || f.fromOpener(-1).Kind != kindName {
		return false
	}
	name, before := f.fromOpener(-1), f.fromOpener(-2)
	function := wording.Shorten(name.Text)
	theirs, known := idiom.Find(name.Text, idiom.Function, idiom.Method)
	number, dotted := strings.CutSuffix(before.Text, ".")
	switch {
	case known:
		f.Add(name.Span, "%s(…) calls nothing; %s", function, theirs.Advice)
	case dotted && before.Kind == kindNumber:
		f.Add(before.Span.To(name.Span), "the dot in %s belongs to the number; write (%s).%s(…)",
			wording.Shorten(before.Text), wording.Shorten(number), function)
	case is(f.This, ")"):
		f.Add(name.Span, "a call starts with @; write @%s()", function)
	default:
		f.Add(name.Span, "a call starts with @, or with its first value and a dot; write @%s(…) or x.%[1]s(y)",
			function)
	}
	return true
}

func (f *mismatch) missingOperand() {
	switch {
	case f.Matches("Open • EndsBody|Closing"):
		f.misplaced()
	case f.Matches("(|[ • Close"):
		f.r.reportUnclosed(*f.inside, f.inside.Awaits())
	default:
		f.Advise(operandAdvice)
	}
}

// misplaced reports a closing token that does not match what is open.
func (f *mismatch) misplaced() {
	at, word := f.This.Span, f.This.Text
	openers := lexicon.Openers(wordOf(f.This))
	branches := endsBody(f.This) && !is(f.This, "end")
	switch {
	case is(f.This, ",") && f.inSubscript():
		f.Add(at, "after a value [ starts a subscript, which has no comma; write v[i][j], or put ; before a new vector")
	case is(f.This, ","):
		f.Add(at, "a comma only separates the items of a vector or record, or the arguments of a function; "+
			"a number has a point, as in 1.5, and a range is written 0,..4")
	case branches && f.in("else"):
		f.Add(at, "%s cannot come after the else of the same %s", word, f.inside.Opener())
	case is(f.This, "do") && f.inside != nil && !f.inside.IsHead():
		f.Add(at, "a block must end its hole, outside every bracket and if; "+
			"assign it first, as in {x := @card() do}…{end}")
	case f.inside == nil && f.Matches("end • ¬Closing|Continuing"):
		f.Add(at, "nothing can follow the block of a call in its hole; "+
			"assign the call to a variable, and go on in the next hole")
	case branches && f.in("do"):
		f.Add(at, "%s cannot stand here without an if of its own; close the %s with end first",
			word, f.fromOpener(0).Text)
	case f.inside != nil && (f.Matches("• Close|end") || f.inside.IsHead() || !f.inside.IsBody()):
		f.unclosed()
	case is(f.This, "end"):
		f.Add(at, "this end has no %s to close", wording.Or(openers))
	case is(f.This, "in"):
		f.membership()
	case len(openers) > 0:
		f.Add(at, "this %s has no %s before it", word, wording.Or(openers))
	default:
		f.Stray()
	}
}

// unclosed reports that the innermost construct lacks the word that it awaits.
func (f *mismatch) unclosed() {
	c, head := *f.inside, f.fromOpener(0)
	if c.Start < f.tag.open && is(f.Tokens[1], "elseif") && c.IsHead() {
		head = f.Tokens[1]
	}
	within := f.r.Tokens[max(c.Start, f.tag.open):f.at]
	foreignEnd := slices.IndexFunc(within, isForeignEnd)
	// Jinja puts an if after a value: that of a loop, or the one to choose.
	followsValue := is(head, "if") && c.Start > f.tag.open && endsOperand(f.fromOpener(-1))
	switch {
	case c.IsBody() && foreignEnd >= 0:
		f.r.reportForeignEnd(within[foreignEnd])
	case c.Opener() == "do" && !is(f.fromOpener(-1), ")", ":="):
		f.Add(head.Span, "this do has no for or while before it")
	case !c.IsHead():
		f.r.reportUnclosed(c, c.Awaits())
	case followsValue && is(f.This, "do") && is(f.Tokens[1], "for"):
		f.Add(head.Span, "a loop has no if; write for item in items.where(item -> …) do")
	case followsValue && is(f.This, "else"):
		f.Add(head.Span, "this if has no then; for a if c else b, write if c then a else b end")
	case endsHead(f.This):
		d := f.Add(f.This.Span, "%s goes with %s, not %s", head.Text, c.Awaits(), f.This.Text)
		d.Fix = f.File.Replace(f.This.Span, c.Awaits())
	default:
		f.Add(head.Span, "this %[1]s has no %[2]s; write %[1]s … %[2]s", head.Text, c.Awaits())
	}
}
