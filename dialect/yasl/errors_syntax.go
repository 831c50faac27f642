package yasl

import (
	"slices"
	"sort"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
)

// explain reports why the parser got stuck at a token of a statement. It returns the index
// of the line at fault, or -1 if the fault is in the blocks, and leaving a line out cannot fix it.
func (r *reader) explain(lines []line, laid indentation, at int) int {
	i := sort.SearchInts(laid.starts, at+1) - 1
	l, column := lines[i], at-laid.starts[i]
	if column > len(l.tokens) {
		r.explainBlock(lines, i, laid.tokens[min(at, len(laid.tokens)-1)].Kind == tokIndent)
		return -1
	}
	if column == 0 && i > 0 && lines[i-1].indent() == l.indent() {
		if _, closing := lines[i-1].opener(); closing != "" {
			r.explainBlock(lines, i-1, false)
			return -1
		} else if lines[i-1].isEnd() {
			r.Add(l.tokens[0].Span, "the line above has ended its block, so this one must be indented less")
			return -1
		}
	}
	if l.isEnd() {
		r.explainEnd(l, header(lines, i))
		return -1
	}
	before := len(r.List)
	f := fault{syntax.NewMismatch(&r.Errors, l.tokens, column)}
	if h := header(lines, i); column == 0 && h != nil && h.hasCases() {
		f.Add(f.This.Span, "a line of a select starts with a test such as lt? or with else, which comes last")
	} else if !f.reservedWord() && !f.slip() && !f.header() && !f.bracket() {
		f.general()
	}
	for _, d := range r.List[before:] {
		d.Err = nil // a statement never goes on in the next line
	}
	return i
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

func (l line) hasCases() bool {
	return !l.isEnd() && slices.ContainsFunc(l.tokens, func(t syntax.Token) bool { return t.Kind == tokKeyword && t.Text == "select" })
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

// explainBlock reports that what follows lines[i] is indented, or is not, against the grammar.
func (r *reader) explainBlock(lines []line, i int, indented bool) {
	if indented {
		r.Add(lines[i+1].tokens[0].Span, "this line is indented, but the line above it opens no block")
		return
	}
	// The innermost block that is still open, of which there always is one.
	open := &lines[i]
	if _, closing := open.opener(); closing == "" {
		if open = header(lines, i); lines[i].isEnd() {
			open = header(lines, slices.IndexFunc(lines, func(l line) bool { return l.margin == open.margin }))
		}
	}
	keyword, closing := open.opener()
	after := lines[i+1:]
	if len(after) == 0 {
		after = r.rest
	}
	switch {
	case len(after) > 0 && after[0].isEnd() && after[0].indent() == open.indent() && after[0].text() == closing:
		r.Add(after[0].tokens[0].Span, "%s must be indented like the lines of its block, deeper than its %s", closing, keyword.Text)
	case len(after) > 0 && open == &lines[i]:
		r.Add(keyword.Span, "the lines of this %s must be indented under it, up to and with its %s", keyword.Text, closing)
	default:
		d := r.Add(keyword.Span, "this %s is never closed; add %s, indented like the lines of its block", keyword.Text, closing)
		if len(after) == 0 {
			d.Err = syntax.ErrUnfinished
		}
	}
}

// text returns the first two tokens of l, which are all that an end line has.
func (l line) text() string {
	if len(l.tokens) == 1 {
		return l.tokens[0].Text
	}
	return l.tokens[0].Text + " " + wording.Shorten(l.tokens[1].Text)
}

// explainEnd reports an end line that does not close the block that open starts.
func (r *reader) explainEnd(l line, open *line) {
	whole := l.tokens[0].Span.To(l.tokens[len(l.tokens)-1].Span)
	if (fault{syntax.NewMismatch(&r.Errors, l.tokens, 0)}).reservedWord() {
		return
	}
	if open == nil {
		r.Add(whole, "there is no open block for this end; an end is indented like the lines of its block")
		return
	}
	keyword, closing := open.opener()
	r.Add(whole, "the %s of line %d must be closed by just %s", keyword.Text, r.File.Position(keyword.Span.Start).Line, closing)
}

// A fault is where the parser got stuck within one line. The methods that return
// a bool say whether they have reported it.
type fault struct{ *syntax.Mismatch }

func (f fault) reservedWord() bool {
	word := f.This
	switch {
	case f.Prev.Kind == tokKeyword && f.This.Is(":=", "->", "=>") && f.At == 1 && f.Prev.Text != "else":
		word = f.Prev
	case word.Kind != tokKeyword:
		return false
	case f.Token(1).Is(":=", "="), f.Prev.Is("->", "set", "<", "$fun", "{"), isOperator(f.Prev):
	case f.At == 0 || f.Tokens[0].Text != "function":
		return false
	}
	reportReserved(f.Errors, word)
	return true
}

func reportReserved(e *syntax.Errors, word syntax.Token) {
	e.Add(word.Span, "%s is a reserved word, and cannot name a variable; use another name, such as %s_", word.Text, word.Text).Rule = syntax.RuleReserved
}

// slip reports syntax that is borrowed from another language.
func (f fault) slip() bool {
	first := f.Tokens[0]
	joined := f.Token(1).Text == "=" && f.Token(1).Span.Start == f.This.Span.End
	switch {
	case f.At == 1 && f.This.Text != "=" && foreignStatement(first.Text) != "":
		f.Add(first.Span, "this language has no %s; %s", first.Text, foreignStatement(first.Text))
	case f.This.Text == "=" && joined:
		f.Instead(syntax.Token{Text: "==", Span: f.This.Span.To(f.Token(1).Span)}, "eq?")
	case f.This.Text == ">" && f.inside().Text != "<":
		f.Add(f.This.Span, "this > closes no invocation; to compare, write gt? or ge?")
	case f.This.Text == "<" && f.inside().Text != "<" && (joined || f.spaced(f.This)):
		f.Add(f.This.Span, "< starts an invocation; to compare, write lt? or le?")
	case f.Prev.Text == "<" && endsValue(f.Token(-2)) && (f.This.Text == "=" || f.spaced(f.Prev)):
		f.Add(f.Prev.Span, "< starts an invocation; to compare, write lt? or le?")
	case f.This.Text == "=" && !first.Is("loop", "set", "function") && endsValue(f.Prev):
		f.Add(f.This.Span, "= stands only in set and loop; write := to assign, or eq? to compare")
	case f.This.Text == ":=" && first.Is("loop", "set") && f.At > 1 && !slices.ContainsFunc(f.Tokens[:f.At], isEquals):
		f.Add(f.This.Span, "%s takes =, not :=", first.Text).Fix = f.File.Replace(f.This.Span, "=")
	case f.This.Text == "-" && f.This.Kind == tokPunct && !endsValue(f.Prev) && !f.atLast():
		f.Add(f.This.Span, "a minus sign must touch its number, as in -1")
	default:
		return false
	}
	return true
}

func isEquals(t syntax.Token) bool { return t.Text == "=" }

func (f fault) atLast() bool { return f.At == len(f.Tokens)-1 }

// spaced reports whether a blank follows t.
func (f fault) spaced(t syntax.Token) bool { return f.File.Slice(spanOf(t.Span.End, 1)) == " " }

func foreignStatement(word string) string {
	switch word {
	case "if", "elif", "elseif":
		return "write condition => action"
	case "for", "while", "foreach":
		return "write a loop such as loop i = [1...10]"
	case "return":
		return "give the result with $ := value"
	case "def", "func":
		return "write function, its name and its parameters"
	case "let", "var", "local":
		return "write name := value"
	}
	return ""
}

// foreign reports a character that starts no token.
func foreign(character string) string {
	hint := ""
	switch character {
	case `"`:
		return `this string is never closed; add its " on the same line`
	case "{":
		return `this hole needs its } on the same line, before any " or {`
	case "\r":
		return "a carriage return alone does not end a line; save the file with LF or CRLF line ends"
	case "}":
		return "this } closes no hole"
	case "'", "“", "”", "‘", "’":
		hint = `; a string stands between straight double quotes, as in "text"`
	case "#":
		hint = "; a comment starts with //"
	case "!":
		hint = "; to compare, write ne? or sne?"
	case "&", "|":
		hint = "; there are no logical operators, so nest or chain the conditions"
	case "%":
		hint = "; the remainder of a / b is a - b * <floor a / b>"
	case "^":
		hint = "; there is no power operator"
	case "?":
		hint = "; it must touch the name of a function, as in a lt? b"
	}
	return wording.Character(character) + " has no meaning here" + hint
}

const functionHeader = "a function starts with its name and its parameters, with only blanks between them, as in function add a b"

// header reports a fault in the fixed words of a statement.
func (f fault) header() bool {
	first, at := f.Tokens[0], f.This.Span
	if f.AtEnd() {
		at = f.Prev.Span
	}
	switch {
	case first.Text == "function" && f.At == 0:
		f.Add(at, "a function can be defined only at the top level")
	case first.Text == "function":
		f.Add(at, functionHeader)
	case first.Text == "loop" && f.inside().Text == "" && (f.Prev.Is("loop", ";") || f.Token(-2).Is("loop", ";") && f.Prev.Kind == tokName):
		f.Add(at, "a clause of a loop is a name, = and a sequence, as in loop i = [1...10]")
	case f.Prev.Text == "set" && f.Prev.Kind == tokKeyword, first.Text == "set" && f.inside().Text == "" && !slices.ContainsFunc(f.Tokens[:f.At], isEquals):
		f.Add(at, "set takes a target, = and a value, as in set copy = original")
	case f.Prev.Text == "begin" && f.Prev.Kind == tokKeyword:
		f.Add(at, "the lines of a block start under its begin, one statement a line")
	case f.Prev.Text == "=>" && f.This.Is("loop", "select"), f.This.Text == "=>" && slices.ContainsFunc(f.Tokens[:f.At], func(t syntax.Token) bool { return t.Text == "=>" }):
		f.Add(at, "an action is one simple statement; put anything more in a begin block")
	case f.Prev.Text == "=>" && f.AtEnd():
		f.Add(at, "=> needs its action on the same line; for several lines, write => begin")
	case f.Prev.Text == ".":
		f.Add(f.Prev.Span, "a dot needs the name of an attribute after it, or a field such as $nrow")
	case f.Prev.Is("<", "$fun"):
		f.Add(f.Prev.Span, "%s needs the name of a function after it", f.Prev.Text)
	case f.Prev.Text == "->":
		f.Add(f.Prev.Span, "-> needs a variable after it")
	default:
		return false
	}
	return true
}

// inside returns the innermost bracket that is open at the fault, or the zero token.
func (f fault) inside() syntax.Token {
	depth := 0
	for _, t := range slices.Backward(f.Tokens[:f.At]) {
		if closes(t) {
			depth++
		} else if opens(t) {
			if depth--; depth < 0 {
				return t
			}
		}
	}
	return syntax.Token{}
}

func (f fault) wantsValue() bool {
	return isOperator(f.Prev) || f.Prev.Kind == tokNeg || f.Prev.Is(":=", "=", ",", "..", "...", "(", "{", "=>") ||
		f.Prev.Kind == tokKeyword && f.Prev.Text == "select"
}

// bracket reports a fault that the innermost open bracket explains.
func (f fault) bracket() bool {
	open := f.inside()
	switch {
	case f.Prev.Text == "{" && f.This.Text == "}":
		f.Add(open.Span.To(f.This.Span), `this hole is empty; in a string, write \{\} for the characters`)
	case f.wantsValue():
		return false
	case open.Text == "<" && f.This.Text == ",":
		f.Add(f.This.Span, "arguments have only blanks between them, as in <f x y>")
	case open.Text == "<" && f.spaced(open):
		f.Add(open.Span, "< starts an invocation; to compare, write lt? or le?")
	case open.Text == "<":
		f.Add(open.Span, "this < is never closed; add its >")
	case open.Text == "[" && f.This.Text == "]" && f.afterRange():
		f.Add(f.This.Span, "a range is written first...last, with three dots, or first..step..last")
	case open.Text == "[" && f.This.Text == "]":
		f.Add(f.This.Span, "a : must follow the last $fun, as in [$fun f: 1, 2]")
	case open.Text == "[" && open.Kind != tokIdx && startsValue(f.This):
		f.Add(f.This.Span, "the items of an iterator have commas between them, and a : before them if there is a $fun")
	default:
		return f.Bracket()
	}
	return true
}

func (f fault) afterRange() bool {
	for _, t := range slices.Backward(f.Tokens[:f.At]) {
		if t.Is("..", "$fun") {
			return t.Text == ".."
		}
	}
	return false
}

func (f fault) general() {
	switch {
	case f.At == 0 && f.This.Kind == tokOp:
		f.Add(f.This.Span, "%s needs a value before it, unless it is a case of a select", wording.Shorten(f.This.Text))
	case f.AtEnd() && (f.Tokens[0].Kind == tokOp || f.Tokens[0].Text == "else") && (f.At == 1 || !f.wantsValue()):
		f.Add(f.Prev.Span, "a case needs => and an action")
	case f.wantsValue():
		f.MissingOperand()
	case f.AtEnd():
		f.Add(f.Prev.Span, "the line ends too early, after %s", wording.Shorten(f.Prev.Text))
	case f.This.Is("..", "...") && f.inside().Text == "":
		f.Add(f.This.Span, "a range stands between brackets, as in [1...10]")
	case f.This.Text == "," && f.inside().Text == "":
		f.Add(f.This.Span, "a comma stands only in an iterator and after ->; operands have blanks between them")
	case f.This.Text == ";" && f.inside().Text == "":
		f.Add(f.This.Span, "a statement ends with its line, and needs no ;")
	case f.This.Kind == tokNeg:
		f.Add(f.This.Span, "this - touches what follows, which makes it a sign; to subtract, put a blank on each side")
	case startsValue(f.This) && f.At > 0:
		f.Add(f.This.Span, "%s cannot follow %s; an operator may be missing, or the < > around an invocation", wording.Shorten(f.This.Text), wording.Shorten(f.Prev.Text))
	default:
		f.Stray()
	}
}
