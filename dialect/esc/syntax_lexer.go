package esc

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/internal/syntax"
)

const (
	kindName    syntax.Kind = "Name"
	kindKeyword syntax.Kind = "Keyword"
	kindNumber  syntax.Kind = "Number"
	kindString  syntax.Kind = "String"
	kindChar    syntax.Kind = "Char"
)

var reserved = []string{
	"void", "self", "if", "else", "while", "do", "for", "switch", "case", "default", "break", "continue", "return",
}

// A string, character or comment also matches
// unclosed, so that the error can say what is missing.
var tokenizer = syntax.LazyLexer([]lexer.Rule{
	{Name: "space", Pattern: `[ \t\n\r\f\v]+`},
	{Name: "Name", Pattern: `[A-Za-z_][A-Za-z0-9_]*`},
	// Other languages' operators, none of which could be two of ours in a row.
	{Name: "Slip", Pattern: `[=!]==|<>|=[<>]|:=|\*\*`},
	{Name: "Mark", Pattern: `[;,()\[\]{}~?:@#]`},
	{Name: "Number", Pattern: `0[xX][0-9A-Fa-f]+|0[bB][01]+|0[0-7]+|(?:0|[1-9][0-9]*)(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?`},
	{Name: "String", Pattern: `"(?:[^"\\\r\n]|\\[^\r\n])*"?`},
	{Name: "Char", Pattern: `'(?:[^'\\\r\n]|\\[^\r\n])*'?`},
	{Name: "Comment", Pattern: `//(?:[^\n]*[^\r\n])?|/\*(?s:.*?)(?:\*/|$)`},
	{Name: "Operator", Pattern: `\.\.\.|\+\+|--|<<|>>|&&|\|\||[-+*/%<>=!]=?|[&|^.]`},
})

// scan fills the reader's tokens. A reserved word is a name after a dot.
func scan(r *syntax.Reader) bool {
	return r.Scan(tokenizer(), func(t *syntax.Token) {
		if t.Kind == kindName && t.Is(reserved...) && !r.AfterDot() {
			t.Kind = kindKeyword
		}
	})
}

func isKeyword(t syntax.Token, words ...string) bool { return t.Kind == kindKeyword && t.Is(words...) }

func isAtom(t syntax.Token) bool {
	return t.Kind == kindName || t.Kind == kindNumber || t.Kind == kindString || t.Kind == kindChar ||
		t.Is("void", "self")
}

func isAssignment(t syntax.Token) bool { return t.Is("=", "+=", "-=", "*=", "/=", "%=") }

// endsOperand reports whether an infix operator might follow t.
func endsOperand(t syntax.Token) bool { return isAtom(t) || t.Closes() || t.Is("++", "--") }

// endsStatement reports whether a statement surely ends with t, which stands outside parentheses.
func endsStatement(t, next syntax.Token) bool {
	return t.Text == ";" || t.Text == "}" && (isAtom(next) || next.Kind == kindKeyword || next.Is("#", "{"))
}
