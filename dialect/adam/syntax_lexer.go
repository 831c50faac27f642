package adam

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// A string or comment also matches unclosed, so that the error can say what is missing.
var tokenizer = syntax.LazyLexer([]lexer.Rule{
	{Name: "space", Pattern: `[ \t\r\n\f\v]+`},
	{Name: "Name", Pattern: `[A-Za-z_][A-Za-z0-9_]*`},
	{Name: "Number", Pattern: `0[xX][0-9A-Fa-f]+|[0-9]+(?:\.[0-9]*)?`},
	{Name: "String", Pattern: `"[^"]*"?|'[^']*'?`},
	{Name: "Comment", Pattern: `//[^\r\n]*|/\*(?s:.*?)(?:\*/|$)`},
	// Other languages' operators, none of which could be two of ours in a row.
	{Name: "Slip", Pattern: `[=!]==|<>|=<|:=|\*\*`},
	{Name: "Punct", Pattern: `<<|>>|[<>=!]=|&&|\|\||[-+*/%!~&|^<>?:.,@()\[\]{}]`},
})

var keywords = []string{"true", "false", "empty"}

// scan reads the tokens, and reports whether they are all sound.
func scan(r *syntax.Reader) bool {
	inString, commented := false, false // since the last token that is no comment
	return r.Scan(tokenizer(), func(t *syntax.Token) {
		switch {
		case t.Kind == syntax.Comment:
			commented = true
			return
		case t.Is(keywords...):
			t.Kind = formula.Keyword
		case t.Kind != formula.String:
		case !strings.HasSuffix(t.Text[1:], t.Text[:1]):
			d := r.Add(syntax.SpanOf(t.Span.Start, 1), "this string is never closed; add its %s", t.Text[:1])
			d.Err = syntax.ErrUnfinished
		case inString && commented:
			r.Add(r.Comments[len(r.Comments)-1],
				"a comment cannot stand between two pieces of a string; "+
					"move it before the first or after the last")
		}
		inString, commented = t.Kind == formula.String, false
	}) && len(r.List) == 0
}
