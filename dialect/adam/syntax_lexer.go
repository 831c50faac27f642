package adam

import (
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// The first rule that matches wins. A string or comment also matches unclosed, so that the fault can be named.
var tokenizer = sync.OnceValue(func() *syntax.Lexer {
	return syntax.NewLexer(lexer.Rules{"Root": {
		{Name: "space", Pattern: `[ \t\r\n\f\v]+`},
		{Name: "Name", Pattern: `[A-Za-z_][A-Za-z0-9_]*`},
		{Name: "Number", Pattern: `0[xX][0-9A-Fa-f]+|[0-9]+(?:\.[0-9]*)?`},
		{Name: "String", Pattern: `"[^"]*"?|'[^']*'?`},
		{Name: "Comment", Pattern: `//[^\r\n]*|/\*(?s:.*?)(?:\*/|$)`},
		// Other languages' operators, none of which could be two of ours in a row.
		{Name: "Slip", Pattern: `[=!]==|<>|=<|:=|\*\*`},
		{Name: "Punct", Pattern: `<<|>>|[<>=!]=|&&|\|\||[-+*/%!~&|^<>?:.,@()\[\]{}]`},
		{Name: "Foreign", Pattern: `(?s:.)`},
	}})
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
			quote := source.Span{Start: t.Span.Start, End: t.Span.Start + 1}
			r.Add(quote, "this string is never closed; add its %s", t.Text[:1]).Err = syntax.ErrUnfinished
		case inString && commented:
			r.Add(r.Comments[len(r.Comments)-1], "a comment cannot stand between two pieces of a string; move it before the first or after the last")
		}
		inString, commented = t.Kind == formula.String, false
	}) && len(r.List) == 0
}
