package yasl

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// The kinds of token. Those from tokName on are given by the passes over the lexer's tokens.
const (
	tokWord   syntax.Kind = "Word"
	tokNumber syntax.Kind = "Number"
	tokString syntax.Kind = "String"
	tokDollar syntax.Kind = "Dollar"
	tokPunct  syntax.Kind = "Punct"

	tokName    syntax.Kind = "Name"
	tokKeyword syntax.Kind = "Keyword"
	tokOp      syntax.Kind = "Op"
	tokField   syntax.Kind = "Field"
	tokNeg     syntax.Kind = "Neg"
	tokIdx     syntax.Kind = "Idx"
	tokNL      syntax.Kind = "NL"
	tokIndent  syntax.Kind = "Indent"
	tokDedent  syntax.Kind = "Dedent"
)

var (
	reserved = []string{"begin", "else", "end", "false", "function", "loop", "print", "select", "set", "true"}
	fields   = []string{"$v", "$s", "$r", "$b", "$f", "$nrow", "$ncol"}
)

// escapes are what may follow a backslash in a string.
const escapes = `"\{}nt`

// lineLexer reads one line, or the inside of one hole.
var lineLexer = syntax.LazyLexer([]lexer.Rule{
	{Name: "blank", Pattern: `[ \t]+`},
	{Name: string(tokWord), Pattern: `(?:[A-Za-z_]|\{[^{}"]*\})(?:\w|\{[^{}"]*\})*\??`},
	{Name: string(syntax.Comment), Pattern: `//.*`},
	{Name: string(tokPunct), Pattern: `:=|=>|->|\.\.\.?|\.\[\]|[-+*/=:;,()<>\[\].]`},
	{Name: string(tokNumber), Pattern: `[0-9]+(?:\.[0-9]+)?`},
	{Name: string(tokString), Pattern: `"(?:\\.|[^"\\])*"`},
	{Name: string(tokDollar), Pattern: `\$\w*`},
})

// A line is a line of source that has tokens. The tokens of each hole, between its braces,
// follow the string or word that holds it.
type line struct {
	margin source.Span // the blanks before the first token
	tokens []syntax.Token
	broken bool // its error is reported
}

func (l line) indent() int { return int(l.margin.End - l.margin.Start) }

// A scanner is the thin pass over the lexer's tokens: it applies the rules about
// blanks, which decide what some tokens are, and opens up the holes.
type scanner struct {
	*syntax.Reader
	oneLine bool // the file has no LF
	refused bool // by a limit
	broken  bool // the current line has an error
}

// sourceLines yields the margin and the rest of each line that is not blank.
func sourceLines(file *source.File) iter.Seq2[source.Span, source.Span] {
	return func(yield func(margin, code source.Span) bool) {
		next := file.Start()
		for text := range strings.Lines(file.Text()[next:]) {
			start := next
			next += source.Pos(len(text))
			if cut, ended := strings.CutSuffix(text, "\n"); ended {
				text = strings.TrimSuffix(cut, "\r")
			}
			code := strings.TrimLeft(text, " \t")
			margin := syntax.SpanOf(start, len(text)-len(code))
			if code != "" && !yield(margin, syntax.SpanOf(margin.End, len(code))) {
				return
			}
		}
	}
}

// scan returns the lines of the file, or none if a limit stops it.
func scan(r *syntax.Reader) (lines []line) {
	if !r.Fits(r.Limits) {
		return nil
	}
	s := scanner{Reader: r, oneLine: !strings.Contains(r.File.Text(), "\n")}
	for margin, code := range sourceLines(r.File) {
		first := len(r.Tokens)
		s.broken = false
		s.encoding(code)
		s.code(code, false)
		if s.refused || s.Full() {
			return nil
		}
		if len(r.Tokens) > first {
			lines = append(lines, line{margin, r.Tokens[first:], s.broken})
		}
	}
	return lines
}

// fault reports only the first error of a line, since the later ones usually follow from it.
func (s *scanner) fault(span source.Span, format string, args ...any) *source.Diagnostic {
	if s.broken {
		return &source.Diagnostic{}
	}
	s.broken = true
	return s.Add(span, format, args...)
}

func (s *scanner) keep(t syntax.Token) { s.refused = s.refused || !s.Keep(t) }

func (s *scanner) encoding(span source.Span) {
	code, start := s.File.Slice(span), span.Start
	for i, c := range code {
		if c == utf8.RuneError && !strings.HasPrefix(code[i:], "\uFFFD") {
			s.fault(syntax.SpanOf(start+source.Pos(i), 1), "%s cannot stand in a program", wording.Character(code[i:]))
			return
		}
	}
}

// code reads the tokens of a line or of a hole.
func (s *scanner) code(span source.Span, inHole bool) {
	var prev syntax.Token
	for t := range lineLexer().Scan(s.File.Slice(span), span.Start) {
		if t.Kind == syntax.Comment && inHole {
			s.fault(syntax.SpanOf(t.Span.Start, 2), "a comment cannot stand in a hole")
		}
		touches := prev.Kind != "" && prev.Span.End == t.Span.Start
		// Otherwise a file whose lines end in CR, and whose first is a comment, would silently do nothing.
		if i := strings.IndexByte(t.Text, '\r'); i >= 0 && t.Kind == syntax.Comment && s.oneLine {
			s.fault(syntax.SpanOf(t.Span.Start+source.Pos(i), 1), "%s", foreign("\r"))
		}
		padded := t.Span.End == span.End || isBlank(s.File.Text()[t.Span.End])
		t.Kind = classify(t, prev, touches, padded)
		s.checkToken(t, prev, touches, padded)
		s.keep(t)
		if t.Kind == tokString || t.Kind == tokWord {
			s.holes(t)
		}
		prev = t
		if s.refused || s.broken {
			return
		}
	}
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// classify returns the kind of t. That depends on whether t touches the token before it, and on
// whether a blank follows it.
func classify(t, prev syntax.Token, touches, padded bool) syntax.Kind {
	switch {
	case t.Kind == tokWord && strings.HasSuffix(t.Text, "?"):
		return tokOp
	case t.Kind == tokWord && strings.Contains(t.Text, "{"):
		return tokWord
	case t.Kind == tokWord && prev.Text != "." && slices.Contains(reserved, t.Text):
		return tokKeyword
	case t.Kind == tokWord:
		return tokName
	case t.Kind == tokDollar && slices.Contains(fields, t.Text):
		return tokField
	case t.Text == "-" && !padded:
		return tokNeg
	case t.Text == "[" && touches && endsValue(prev):
		return tokIdx
	}
	return t.Kind
}

// endsValue reports whether t can be the last token of an operand.
func endsValue(t syntax.Token) bool {
	return isAtom(t) || t.Kind == tokField || t.Is(")", "]", ">", ".[]")
}

// startsValue reports whether t can be the first token of an operand.
func startsValue(t syntax.Token) bool {
	return isAtom(t) || t.Kind == tokNeg || t.Is("(", "<") || t.Text == "[" && t.Kind != tokIdx
}

func isAtom(t syntax.Token) bool {
	return t.Kind == tokName || t.Kind == tokWord || t.Kind == tokNumber || t.Kind == tokString ||
		t.Is("$", "true", "false", "else")
}

func isOperator(t syntax.Token) bool {
	return t.Kind == tokOp || t.Kind == tokPunct && t.Is("+", "-", "*", "/")
}

// checkToken reports a token that YASL does not have, or that has the wrong blanks around it.
func (s *scanner) checkToken(t, prev syntax.Token, touches, padded bool) {
	tied := touches && endsValue(prev)
	shown, shownPrev := wording.Shorten(t.Text), wording.Shorten(prev.Text)
	switch {
	case t.Kind == syntax.Foreign:
		s.fault(t.Span, "%s", foreign(t.Text))
	case t.Kind == tokDollar && !t.Is("$", "$fun"):
		d := s.fault(t.Span, "there is no %s; a variable's name has no $, and the fields are %s",
			shown, strings.Join(fields, " "))
		if near := wording.Nearest(t.Text, fields); len(near) == 1 && prev.Text == "." {
			d.Fix = s.File.Replace(t.Span, near[0])
		}
	case t.Kind == tokOp && (strings.Contains(t.Text, "{") || slices.Contains(reserved, t.Text[:len(t.Text)-1])):
		s.fault(t.Span, "only the plain name of a function can stand before ?")
	case prev.Text == "." && !touches && t.Kind != syntax.Comment:
		s.fault(prev.Span, "the name of an attribute must follow the dot, with no blank between")
	case t.Is(".", ".[]") && !tied:
		s.fault(t.Span, "a dot must touch the name before it, as in dog.color; a number starts with a digit, as in 0.5")
	case isOperator(t) && (touches || !padded), t.Kind == tokNeg && tied:
		d := s.fault(t.Span, "%s needs a blank on each side", shown)
		if endsValue(prev) {
			d.Fix = padding(t, touches, padded)
		}
	case tied && t.Text == "(" && prev.Kind == tokName:
		s.fault(prev.Span.To(t.Span), "a function has no parentheses: write <%s x y> to invoke it, "+
			"and function %[1]s a b to define it", shownPrev)
	case t.Text == "<" && tied:
		s.fault(t.Span, "< starts an invocation, and needs a blank before it; to compare, write lt? or le?")
	case tied && startsValue(t):
		s.fault(t.Span, "%s touches the %s before it; put a blank or an operator between them", shown, shownPrev)
	}
}

// padding returns the fix that gives an operator the blanks that it lacks.
func padding(t syntax.Token, touches, padded bool) *source.Fix {
	text := t.Text
	if touches {
		text = " " + text
	}
	if !padded {
		text += " "
	}
	return &source.Fix{Title: "Put blanks around " + t.Text, Edits: []source.Edit{{Span: t.Span, NewText: text}}}
}

// holes reads the holes of a string or word, and checks a string's escapes.
func (s *scanner) holes(t syntax.Token) {
	for i := 0; i < len(t.Text) && !s.broken && !s.refused; i++ {
		at := t.Span.Start + source.Pos(i)
		switch t.Text[i] {
		case '\\':
			i++
			if strings.IndexByte(escapes, t.Text[i]) < 0 {
				_, size := utf8.DecodeRuneInString(t.Text[i:])
				s.fault(syntax.SpanOf(at, 1+size), `this is no escape; a string has \" \\ \{ \} \n and \t`)
			}
		case '}':
			s.fault(syntax.SpanOf(at, 1), `this } closes no hole; write \} for the character`)
		case '{':
			n := 1 + strings.IndexAny(t.Text[i+1:], `{}"`)
			if t.Text[i+n] != '}' {
				s.fault(syntax.SpanOf(at, 1), `this hole needs its } before any " or {; write \{ for the character`)
				return
			}
			s.keep(syntax.Token{Kind: tokPunct, Text: "{", Span: syntax.SpanOf(at, 1)})
			s.code(syntax.SpanOf(at+1, n-1), true)
			s.keep(syntax.Token{Kind: tokPunct, Text: "}", Span: syntax.SpanOf(at+source.Pos(n), 1)})
			i += n
		}
	}
}
