package grammar

import (
	"sync"

	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar, loosest level first. The structs capture only the shape of a
// template; lowering takes operators, spellings and places from the tokens.

type template struct {
	// A tag that starts with one of these words ends the text block instead.
	Holes []*hole `parser:"( Text | (?! Open ('end' | 'else' | 'elseif')) @@ )*"`
}

type hole struct {
	Body *seq `parser:"Open @@? Close"` // nil if there are only comments
}

type seq struct {
	// The lookahead only saves trying every level on the last token of each hole.
	Items []*assign `parser:"@@ ';'? ( (?! Close) @@ ';'? )*"`
}

type assign struct {
	Target *implies `parser:"@@"` // judged when lowered, as trying two alternatives is exponential
	Value  *assign  `parser:"( ':=' @@ )?"`
}

type implies struct {
	Premise    *or      `parser:"@@"`
	Conclusion *implies `parser:"( '=>' @@ )?"`
}

type or struct {
	Operands []*and `parser:"@@ ( '\\\\/' @@ )*"`
}

type and struct {
	Operands []*not `parser:"@@ ( '/\\\\' @@ )*"`
}

type not struct {
	Chain *chain `parser:"  @@"`
	Not   *not   `parser:"| '~' @@"`
}

type chain struct {
	Operands []*interval `parser:"@@ ( ('=' | '~=' | '<' | '_<' | '>' | '>_') @@ )*"`
}

type interval struct {
	Operands []*cat `parser:"@@ ( ',..' @@ )*"`
}

type cat struct {
	Operands []*add `parser:"@@ ( '++' @@ )*"`
}

type add struct {
	Operands []*mul `parser:"@@ ( ('+' | '-') @@ )*"`
}

type mul struct {
	Operands []*unary `parser:"@@ ( ('*' | '/') @@ )*"`
}

type unary struct {
	Postfix *postfix `parser:"  @@"`
	Unary   *unary   `parser:"| ('sum' | 'count' | 'average' | '#' | '-') @@"`
}

type postfix struct {
	Primary  *primary  `parser:"@@"`
	Suffixes []*suffix `parser:"@@*"`
}

type suffix struct {
	Index *seq   `parser:"  '[' @@ ']'"`
	Args  []*seq `parser:"| '.' Name ( '(' ( @@ ( ',' @@ )* )? ')' )?"` // a reserved word is a Name here
}

type primary struct {
	Atom   struct{}     `parser:"  Name | Number | String"`
	Paren  *seq         `parser:"| '(' @@ ')'"`
	Vector *vector      `parser:"| @@"`
	If     *conditional `parser:"| @@"`
	While  *while       `parser:"| @@"`
	For    *forEach     `parser:"| @@"`
}

type vector struct {
	Items []*seq `parser:"'[' ( @@ ( (?! ',' ']') ',' @@ )* ','? )? ']'"`
}

type conditional struct {
	Branches []*branch `parser:"'if' @@ ( 'elseif' @@ )*"`
	Else     *body     `parser:"( 'else' @@ )? 'end'"`
}

type branch struct {
	Cond *seq  `parser:"@@ 'then'"`
	Body *body `parser:"@@"`
}

type while struct {
	Cond *seq  `parser:"'while' @@"`
	Body *body `parser:"'do' @@ 'end'"`
}

type forEach struct {
	Over *seq  `parser:"'for' Name 'in' @@"`
	Body *body `parser:"'do' @@ 'end'"`
}

type body struct {
	Text *template `parser:"  Close @@ Open"`
	Seq  *seq      `parser:"| @@"`
}

var parser = sync.OnceValue(func() *syntax.Parser[template] {
	return syntax.NewParser[template](kindText, kindOpen, kindClose, kindName, kindNumber, kindString)
})

// EBNF returns the grammar that the parser is built from. Tokens are in angle
// brackets, and (?! x) means that x must not come next.
func EBNF() string { return parser().EBNF() }
