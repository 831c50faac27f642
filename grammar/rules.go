package grammar

import (
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar, loosest level first. The structs capture only the shape of a
// template; lowering takes operators, spellings and places from the tokens.
// A first operand is a field of its own because participle is slow to fill a slice.

var classes = []syntax.Class{
	{Name: "Resume", Members: lexicon.BodyEnders()},
	{Name: "Relation", Members: []string{"=", "~=", "<", "_<", ">", ">_"}},
	{Name: "AddOp", Members: []string{"+", "-"}},
	{Name: "MulOp", Members: []string{"*", "/"}},
}

type template struct {
	// A tag that starts with end, else or elseif ends the text block instead.
	Holes []*hole `parser:"( Text | (?! Open Resume) @@ )*"`
}

type hole struct {
	Poll  syntax.Poll `parser:"@@ |"`      // a hole may have no operand
	Body  *seq        `parser:"Open ( @@"` // nil if there are only comments
	Block *block      `parser:"( (?= 'do') @@ )? )? Close"`
}

type seq struct {
	First assign    `parser:"@@ ';'?"`
	Rest  []*assign `parser:"( (?! Close) @@ ';'? )*"` // the lookahead only saves trying every level on the brace
}

type assign struct {
	Target implies `parser:"@@"` // checked while lowering, as trying two alternatives would take exponential time
	Value  *assign `parser:"( ':=' ( @@"`
	Block  *block  `parser:"| @@ ) )?"`
}

type implies struct {
	Premise    or       `parser:"@@"`
	Conclusion *implies `parser:"( '=>' @@ )?"`
}

type or struct {
	First and    `parser:"@@"`
	Rest  []*and `parser:"( '\\\\/' @@ )*"`
}

type and struct {
	First not    `parser:"@@"`
	Rest  []*not `parser:"( '/\\\\' @@ )*"`
}

type not struct {
	Chain *chain `parser:"  @@"`
	Not   *not   `parser:"| '~' @@"`
}

type chain struct {
	First interval    `parser:"@@"`
	Rest  []*interval `parser:"( Relation @@ )*"`
}

type interval struct {
	First cat    `parser:"@@"`
	Rest  []*cat `parser:"( ',..' @@ )*"`
}

type cat struct {
	First add    `parser:"@@"`
	Rest  []*add `parser:"( '++' @@ )*"`
}

type add struct {
	First mul    `parser:"@@"`
	Rest  []*mul `parser:"( AddOp @@ )*"`
}

type mul struct {
	First unary    `parser:"@@"`
	Rest  []*unary `parser:"( MulOp @@ )*"`
}

type unary struct {
	Postfix *postfix `parser:"  @@"`
	Unary   *unary   `parser:"| ('sum' | 'count' | 'average' | '#' | '-') @@"`
}

type postfix struct {
	Primary  primary   `parser:"@@"`
	Suffixes []*suffix `parser:"@@* '?'?"`
}

type suffix struct {
	Poll  syntax.Poll `parser:"  @@"` // this rule is tried after every operand
	Index *seq        `parser:"| '[' @@ ']'"`
	Args  *arguments  `parser:"| '.' Name @@?"` // a reserved word is a Name here
}

type arguments struct {
	Items []*argument `parser:"'(' ( @@ ( (?! ',' ')') ',' @@ )* ','? )? ')'"`
}

type argument struct {
	Value *seq `parser:"( (?= Name ( ':' | '->' )) Name ( ':' | '->' ) )? @@"` // that named ones come last is judged when lowered
}

type primary struct {
	Atom  struct{}     `parser:"  Name | Number | String"`
	Paren *seq         `parser:"| '(' @@ ')'"`
	List  *collection  `parser:"| @@"`
	If    *conditional `parser:"| @@"`
	While *while       `parser:"| @@"`
	For   *forEach     `parser:"| @@"`
	Call  *call        `parser:"| @@"`
	Def   *definition  `parser:"| @@"`
}

type call struct {
	Args arguments `parser:"'@' Name @@"`
}

type definition struct {
	Params []*parameter `parser:"'@def' Name '(' ( @@ ( (?! ',' ')') ',' @@ )* ','? )? ')'"`
	Body   block        `parser:"@@"`
}

type parameter struct {
	Poll    syntax.Poll `parser:"@@ |"`
	Default *seq        `parser:"Name ( ':' @@ )?"`
}

type block struct {
	Body *body `parser:"'do' @@ 'end'"`
}

// A collection is a vector or a record. That its items are of one sort is judged when lowered.
type collection struct {
	Items []*item `parser:"'[' ( ':' | @@ ( (?! ',' ']') ',' @@ )* ','? )? ']'"`
}

type item struct {
	Value *seq `parser:"( (?= ( Name | String ) ':') ( Name | String ) ':' )? @@"`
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
	Over *seq  `parser:"'for' Name ( ',' Name )? 'in' @@"`
	Body *body `parser:"'do' @@"`
	Else *body `parser:"( 'else' @@ )? 'end'"`
}

type body struct {
	Text *template `parser:"  Close @@ Open"`
	Seq  *seq      `parser:"| @@"`
}

var parser = sync.OnceValue(func() *syntax.Parser[template] {
	return syntax.NewClassParser[template](classes, kindText, kindOpen, kindClose, kindName, kindNumber, kindString)
})

// EBNF returns the grammar that the parser is built from. Tokens are in angle
// brackets, and (?! x) means that x must not come next.
func EBNF() string { return parser().EBNF() }
