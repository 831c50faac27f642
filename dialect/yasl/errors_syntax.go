package yasl

import (
	"slices"
	"sort"
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
)

const needlessIndent = "this line is indented, but the line above it opens no block"

// explain reports why the parser got stuck at a token of a statement.
func (r *reader) explain(lines []line, laid indentation, at int) {
	i := sort.SearchInts(laid.starts, at+1) - 1
	if i < 0 { // A statement starts with an indented line after an end that was reported.
		r.Add(lines[0].tokens[0].Span, needlessIndent)
		return
	}
	l, column, open := lines[i], at-laid.starts[i], header(lines, i)
	startsSibling := column == 0 && i > 0 && lines[i-1].indent() == l.indent()
	switch {
	case column > len(l.tokens) && i+1 < len(lines) && lines[i+1].indent() > l.indent():
		r.Add(lines[i+1].tokens[0].Span, needlessIndent)
	case column > len(l.tokens):
		r.explainUnclosed(lines, i)
	case startsSibling && lines[i-1].opensBlock():
		r.explainUnclosed(lines, i-1)
	case startsSibling && lines[i-1].isEnd():
		r.Add(l.tokens[0].Span, "the line above has ended its block, so this one must be indented less")
	case l.isEnd():
		r.explainEnd(l, open)
	case column == 0 && open != nil && open.hasCases():
		r.Add(l.tokens[0].Span, "a line of a select starts with a test such as lt? or with else, which comes last")
	default:
		r.explainLine(l, column)
	}
}

// header returns the line that opens the block which holds lines[i], or nil.
func header(lines []line, i int) *line {
	for j := i - 1; j >= 0; j-- {
		if lines[j].indent() < lines[i].indent() {
			return &lines[j]
		}
	}
	return nil
}

// hasCases reports whether l opens a select.
func (l line) hasCases() bool {
	isSelect := func(t syntax.Token) bool { return t.Kind == tokKeyword && t.Text == "select" }
	return !l.isEnd() && slices.ContainsFunc(l.tokens, isSelect)
}

// opener returns the keyword with which l opens a block, and the line that
// must close it. That is empty if it opens none.
func (l line) opener() (keyword syntax.Token, closing string) {
	first, last := l.tokens[0], l.tokens[len(l.tokens)-1]
	switch {
	case first.Is("loop", "select"):
		return first, "end " + first.Text
	case first.Text == "function" && len(l.tokens) > 1:
		return first, "end " + wording.Shorten(l.tokens[1].Text)
	case last.Kind == tokKeyword && last.Text == "begin":
		return last, "end"
	}
	return first, ""
}

func (l line) opensBlock() bool {
	_, closing := l.opener()
	return closing != ""
}

// explainUnclosed reports the innermost block that is still open after lines[i], and that has no further line.
func (r *reader) explainUnclosed(lines []line, i int) {
	open := &lines[i]
	if !open.opensBlock() {
		open = header(lines, i)
	}
	if lines[i].isEnd() {
		open = header(lines, slices.IndexFunc(lines, func(l line) bool { return l.margin == open.margin }))
	}
	keyword, closing := open.opener()
	d := r.Add(keyword.Span, "this %s is never closed; its lines and its %s must all be indented under it",
		keyword.Text, closing)
	if i+1 == len(lines) && len(r.rest) == 0 {
		d.Err = syntax.ErrUnfinished
	}
}

// explainEnd reports an end line that does not close the block that open starts.
func (r *reader) explainEnd(l line, open *line) {
	whole := l.tokens[0].Span.To(l.tokens[len(l.tokens)-1].Span)
	if r.mismatch(l, 0).Advise(reservedWords) {
		return
	}
	if open == nil {
		r.Add(whole, "there is no open block for this end; an end is indented like the lines of its block")
		return
	}
	keyword, closing := open.opener()
	r.Add(whole, "the %s of line %d must be closed by just %s",
		keyword.Text, r.File.Position(keyword.Span.Start).Line, closing)
}

// mismatch returns the mismatch at a token of one line.
func (r *reader) mismatch(l line, column int) *syntax.Mismatch {
	return syntax.NewMismatch(&r.Errors, syntax.Classes{
		"Opener":   opens,
		"Closer":   closes,
		"Operator": isOperator,
		"Operand":  endsValue,
		"Value":    startsValue,
		// A < that is meant as a comparison has a blank or = after it.
		"Less": func(t syntax.Token) bool {
			rest := r.File.Text()[t.Span.End:]
			return t.Is("<") && (strings.HasPrefix(rest, " ") || strings.HasPrefix(rest, "="))
		},
	}, l.tokens, column)
}

// explainLine reports where the parser got stuck within one line.
func (r *reader) explainLine(l line, column int) {
	m, before := r.mismatch(l, column), len(r.List)
	switch {
	case m.Advise(reservedWords), m.Advise(habits), m.Advise(fixedWords):
	case m.Matches("Operator|Neg|:=|=|,|..|...|(|{|=>|select •"):
		m.MissingOperand()
	case m.Advise(inBrackets), m.Bracket(), m.Advise(afterOperand):
	default:
		m.Stray()
	}
	for _, d := range r.List[before:] {
		d.Err = nil // A statement never goes on in the next line.
	}
}

const (
	reservedName = "$0 is a reserved word, and cannot name a variable; use another name, such as $0_"
	lessThan     = "< starts an invocation; to compare, write lt? or le?"
	loopClause   = "a clause of a loop is a name, = and a sequence, as in loop i = [1...10]"
	simpleAction = "an action is one simple statement; put anything more in a begin block"
	quoteHint    = `; a string stands between straight double quotes, as in "text"`
	logicHint    = "; there are no logical operators, so nest or chain the conditions"
)

var reservedWords = []syntax.Advice{
	{When: "None «Keyword» • :=|->|=>", Say: reservedName, Rule: syntax.RuleReserved},
	{When: "• Keyword :=|=", Say: reservedName, Rule: syntax.RuleReserved},
	{When: "->|set|<|$fun|{|Operator • Keyword", Say: reservedName, Rule: syntax.RuleReserved},
	{When: "function … • Keyword", Say: reservedName, Rule: syntax.RuleReserved},
}

// habits is the advice for what people bring from other languages.
var habits = []syntax.Advice{
	{When: "None «if|elif|elseif» • ¬=", Say: "this language has no $0; write condition => action"},
	{When: "None «for|while|foreach» • ¬=", Say: "this language has no $0; write a loop such as loop i = [1...10]"},
	{When: "None «return» • ¬=", Say: "this language has no $0; give the result with $ := value"},
	{When: "None «def|func» • ¬=", Say: "this language has no $0; write function, its name and its parameters"},
	{When: "None «let|var|local» • ¬=", Say: "this language has no $0; write name := value"},
	{When: "• «= =»", Fix: "eq?"},
	{When: "• >", If: outsideInvocation, Say: "this > closes no invocation; to compare, write gt? or ge?"},
	{When: "• Less", If: outsideInvocation, Say: lessThan},
	{When: "Operand «Less» •", Say: lessThan},
	{When: "Operand • =", If: takesNoEquals,
		Say: "= stands only in set and loop; write := to assign, or eq? to compare"},
	{When: "loop|set … • :=", Stop: "=", Say: "$1 takes =, not :=", Fix: "="},
	{When: "¬Operand • - Any", If: isInfix, Say: "a minus sign must touch its number, as in -1"},
}

// fixedWords is the advice for a statement that lacks one of its fixed parts.
var fixedWords = []syntax.Advice{
	{When: "None • function", Say: "a function can be defined only at the top level"},
	{When: "function … •", Say: "a function starts with its name and its parameters, as in function add a b"},
	{When: "loop|; •", If: outsideBrackets, Say: loopClause},
	{When: "loop|; Name •", If: outsideBrackets, Say: loopClause},
	{When: "set … •", Stop: "=", Say: "set takes a target, = and a value, as in set copy = original"},
	{When: "begin •", Say: "the lines of a block start under its begin, one statement a line"},
	{When: "=> • loop|select", Say: simpleAction},
	{When: "=> … • =>", Say: simpleAction},
	{When: "=> • None", Say: "=> needs its action on the same line; for several lines, write => begin"},
	{When: "«.» •", Say: "a dot needs the name of an attribute after it, or a field such as $nrow"},
	{When: "«<|$fun» •", Say: "$0 needs the name of a function after it"},
	{When: "«->» •", Say: "-> needs a variable after it"},
	{When: "«{ • }»", Say: `this hole is empty; in a string, write \{\} for the characters`},
	{When: "None • Op", Say: "$0 needs a value before it, unless it is a case of a select"},
	{When: "None Op|else • None", Say: "a case needs => and an action"},
}

var inBrackets = []syntax.Advice{
	{When: "< … • ,", Say: "arguments have only blanks between them, as in <f x y>"},
	{When: "«Less» … •", Say: lessThan},
	{When: "«<» … •", Say: "this < is never closed; add its >"},
	{When: ".. … • ]", Say: "a range is written first...last, with three dots, or first..step..last"},
	{When: "$fun … • ]", Say: "a : must follow the last $fun, as in [$fun f: 1, 2]"},
	{When: "• Value", If: inIterator,
		Say: "the items of an iterator have commas between them, and a : before them if there is a $fun"},
}

var afterOperand = []syntax.Advice{
	{When: "None Op|else … • None", Say: "a case needs => and an action"},
	{When: "• None", Say: "the line ends too early, after $0"},
	{When: "None … • ..|...", Say: "a range stands between brackets, as in [1...10]"},
	{When: "None … • ,", Say: "a comma stands only in an iterator and after ->; operands have blanks between them"},
	{When: "None … • ;", Say: "a statement ends with its line, and needs no ;"},
	{When: "• Neg", Say: "this - touches what follows, which makes it a sign; to subtract, put a blank on each side"},
	{When: "Any • Value", Say: "$0 cannot follow $1; an operator may be missing, or the < > around an invocation"},
}

func outsideBrackets(m *syntax.Mismatch) bool   { return m.Matches("None … •") }
func outsideInvocation(m *syntax.Mismatch) bool { return !m.Inside().Is("<") }
func inIterator(m *syntax.Mismatch) bool        { return m.Inside().Is("[") && m.Inside().Kind != tokIdx }
func takesNoEquals(m *syntax.Mismatch) bool     { return !m.Tokens[0].Is("loop", "set", "function") }
func isInfix(m *syntax.Mismatch) bool           { return isOperator(m.This) }

// characterHints is the advice for characters that other languages have.
var characterHints = map[string]string{
	"'": quoteHint, "“": quoteHint, "”": quoteHint, "‘": quoteHint, "’": quoteHint,
	"&": logicHint, "|": logicHint,
	"#": "; a comment starts with //",
	"!": "; to compare, write ne? or sne?",
	"%": "; the remainder of a / b is a - b * <floor a / b>",
	"^": "; there is no power operator",
	"?": "; it must touch the name of a function, as in a lt? b",
}

// foreign returns the message for a character that starts no token.
func foreign(character string) string {
	switch character {
	case `"`:
		return `this string is never closed; add its " on the same line`
	case "{":
		return `this hole needs its } on the same line, before any " or {`
	case "\r":
		return "a carriage return alone does not end a line; save the file with LF or CRLF line ends"
	case "}":
		return "this } closes no hole"
	}
	return wording.Character(character) + " has no meaning here" + characterHints[character]
}
