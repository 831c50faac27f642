package simplex

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// The kinds of token beside those of package formula.
const (
	kindText  syntax.Kind = "Text"
	kindOpen  syntax.Kind = "Open"
	kindClose syntax.Kind = "Close"
)

// A string up to its last quote.
const inDouble, inSingle = `"(?:[^"\\\r\n]|\\(?s:.))*`, `'(?:[^'\\\r\n]|\\(?s:.))*`

var tokenizer = syntax.LazyLexer([]lexer.Rule{
	{Name: "space", Pattern: `[ \t\r\n]+`},
	{Name: "Name", Pattern: `[A-Za-z_][A-Za-z0-9_]*`},
	{Name: "Number", Pattern: `(?:[0-9]*\.[0-9]+|[0-9]+)(?:[eE][+-]?[0-9]+)?`},
	{Name: "String", Pattern: inDouble + `"|` + inSingle + `'`},
	{Name: "Unclosed", Pattern: inDouble + `|` + inSingle},
	{Name: "Comment", Pattern: `//[^\r\n]*`},
	// Other languages' operators, none of which could be two of ours in a row.
	{Name: "Slip", Pattern: `[=!]==|<>|=<|:=|\*\*|/\*|\$\{`},
	{Name: "Punct", Pattern: `[<>=!]=|&&|\|\||[-+*/%^!<>.,:()\[\]{}]`},
})

var keywords = []string{"true", "false"}

// mark gives t the kind that the grammar knows it by, where r has the tokens before it.
func mark(r *syntax.Reader, t *syntax.Token) {
	if t.Is(keywords...) && !r.AfterDot() {
		t.Kind = formula.Keyword
	}
}

// scanExpr reads the whole file as one expression. It returns false if a limit stops it.
func scanExpr(r *syntax.Reader) bool {
	return r.Scan(tokenizer(), func(t *syntax.Token) { mark(r, t) })
}

// scanTemplate cuts the file into text and holes. It reports a hole that is
// never closed, which then has no Close token, and returns false if a limit stops it.
func scanTemplate(r *syntax.Reader) bool {
	if !r.Fits(r.Limits) {
		return false
	}
	text := r.File.Text()
	for at := r.File.Start(); int(at) < len(text) && !r.Full(); {
		before, _, found := strings.Cut(text[at:], "${")
		open := syntax.SpanOf(at+source.Pos(len(before)), len("${"))
		if before != "" {
			r.Tokens = append(r.Tokens, syntax.Token{Kind: kindText, Span: source.Span{Start: at, End: open.Start}})
		}
		if !found {
			break
		}
		next, ok := scanHole(r, open)
		if !ok {
			return false
		}
		at = next
	}
	return true
}

const literalOpen = "write ${'${'} for the two characters themselves"

// scanHole reads the hole that opens at open, and returns where the text goes on.
func scanHole(r *syntax.Reader, open source.Span) (next source.Pos, ok bool) {
	inside, last := lexHole(r, open.End)
	r.Tokens = append(r.Tokens, syntax.Token{Kind: kindOpen, Text: "${", Span: open})
	for _, t := range inside {
		mark(r, &t)
		if !r.Keep(t) {
			return 0, false
		}
	}
	if last.Kind == kindClose {
		r.Tokens = append(r.Tokens, last)
		return last.Span.End, true
	}
	hidesBrace := func(t syntax.Token) bool { return t.Kind == syntax.Comment && strings.Contains(t.Text, "}") }
	if last.Kind == formula.Unclosed && strings.Contains(last.Text, "}") {
		reportUnclosedString(&r.Errors, last)
	} else if slices.ContainsFunc(inside, hidesBrace) {
		r.Add(open, "this ${ is never closed, as the // comment hides the }; end the line first")
	} else {
		r.Add(open, "this ${ is never closed; add its }, or "+literalOpen)
	}
	if last.Kind == formula.Unclosed {
		r.Tokens = append(r.Tokens, last)
		return last.Span.End, true
	}
	return last.Span.Start, true
}

// lexHole returns the tokens from start on, and apart from them the one that ends the hole: its
// brace, or else an unclosed string, another "${", or an empty token at the end of the file.
//
// The lexer is given the text only up to a brace, which is several times faster,
// and twice as much whenever that brace turns out not to be the last.
func lexHole(r *syntax.Reader, start source.Pos) (inside []syntax.Token, last syntax.Token) {
	text := r.File.Text()[start:]
	for size := 0; ; size = min(2*size, len(text)) {
		if i := strings.IndexByte(text[size:], '}'); i >= 0 {
			size += i + 1
		} else {
			size = len(text)
		}
		end, whole, depth := start+source.Pos(size), size == len(text), 0
		inside = inside[:0]
		for t := range tokenizer().Scan(text[:size], start) {
			switch {
			case t.Is("{"):
				depth++
			case t.Is("}") && depth > 0:
				depth--
			case t.Is("}"):
				t.Kind = kindClose
				return inside, t
			case t.Is("${"), t.Kind == formula.Unclosed && (whole || t.Span.End < end),
				len(inside) > budget.Tokens(r.Limits):
				return inside, t
			}
			inside = append(inside, t)
		}
		if whole {
			return inside, syntax.Token{Span: source.Span{Start: end, End: end}}
		}
	}
}
