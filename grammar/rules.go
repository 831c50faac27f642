package grammar

import (
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar, with one struct for each level of precedence, from the loosest to the tightest. The structs
// capture only the shape of a template; lowering takes operators, spellings and places from the tokens.
//
// participle pays for every alternative that it tries, and is slow to fill a slice. So the usual alternative
// comes first, and a first operand is a field of its own. (?! Ender) and (?! ')') only save trying every
// kind of operand where none can start.

var classes = []syntax.Class{
	{Name: "Relation", Members: []string{"=", "~=", "<", "_<", ">", ">_"}},
	{Name: "AddOp", Members: []string{"+", "-"}},
	{Name: "MulOp", Members: []string{"*", "/"}},
	{Name: "Ender", Members: slices.Concat([]string{")", "]", ",", "then", "do"}, lexicon.BodyEnders())},
}

type template struct {
	Holes []*hole `parser:"Text? ( Open @@ Close Text? )*"`
}

type hole struct {
	Body  *seq   `parser:"( @@"` // nil if there are only comments
	Block *block `parser:"  @@? )?"`
}

// Most holes, arguments and conditions are a name with a field or two, a literal, or a call with only such arguments.
// Those are taken directly, at a fraction of the cost of the levels, which would read them the same.
type seq struct {
	IsPath  struct{}  `parser:"  (?= Name ( '.' Name ( '.' Name )? ( '(' ')' )? )? '?'? ( Close | Ender ) )"`
	Path    struct{}  `parser:"      Name ( '.' Name ( '.' Name )? ( '(' ')' )? )? '?'?"`
	Literal struct{}  `parser:"| (?= ( String | Number ) ( Close | Ender ) ) ( String | Number )"`
	Call    *call     `parser:"| (?= '@' Name '(' ( String | Name | '.' | ',' | Number )* ')' Close ) @@"`
	First   *assign   `parser:"| @@ ';'?"` // nil for those three
	Rest    []*assign `parser:"  ( (?! Close | Ender) @@ ';'? )*"`
}

// The target is checked while lowering, as trying two alternatives that start alike would take exponential time.
type assign struct {
	Target implies   `parser:"@@"`
	Value  *assigned `parser:"( ':=' @@ )?"`
}

type assigned struct {
	Assign *assign `parser:"  @@"`
	Block  *block  `parser:"| @@"`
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
	Chain   chain `parser:"  @@"`
	Negated *not  `parser:"| '~' @@"`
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
	Postfix  postfix `parser:"  @@"`
	Prefixed *unary  `parser:"| ( '-' | '#' | 'sum' | 'count' | 'average' ) @@"`
}

type postfix struct {
	Compound *compound `parser:"( Name | Number | String | @@ )"`
	Suffixes []*suffix `parser:"@@* '?'?"`
}

type suffix struct {
	Poll  syntax.Poll `parser:"  @@"` // A cancellation is seen here, and in whatever repeats a direct seq.
	Index *seq        `parser:"| '[' @@ ']'"`
	Args  *arguments  `parser:"| '.' Name @@?"` // a reserved word is a Name here
}

type arguments struct {
	Items []*argument `parser:"'(' ( (?! ')') @@ ( (?! ',' ')') ',' @@ )* ','? )? ')'"`
}

// Lowering checks that the arguments with names come last.
type argument struct {
	Poll  syntax.Poll `parser:"@@ |"`
	Value seq         `parser:"( (?= Name ':') Name ':' )? ( (?= Name '->') Name '->' )? @@"`
}

type compound struct {
	Paren *seq         `parser:"  '(' @@ ')'"`
	Call  *call        `parser:"| @@"`
	If    *conditional `parser:"| @@"`
	List  *collection  `parser:"| @@"`
	For   *forEach     `parser:"| @@"`
	While *while       `parser:"| @@"`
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
	Body body `parser:"'do' @@ 'end'"`
}

// A collection is a vector or a record. Lowering checks that all its items have names, or none.
type collection struct {
	Items []*item `parser:"'[' ( ':' | @@ ( (?! ',' ']') ',' @@ )* ','? )? ']'"`
}

type item struct {
	Poll  syntax.Poll `parser:"@@ |"`
	Value seq         `parser:"( (?= ( Name | String ) ':') ( Name | String ) ':' )? @@"`
}

type conditional struct {
	Branches []*branch `parser:"'if' @@ ( 'elseif' @@ )*"`
	Else     *body     `parser:"( 'else' @@ )? 'end'"`
}

type branch struct {
	Cond seq  `parser:"@@ 'then'"`
	Body body `parser:"@@"`
}

type while struct {
	Cond seq  `parser:"'while' @@"`
	Body body `parser:"'do' @@ 'end'"`
}

type forEach struct {
	Over seq   `parser:"'for' Name ( ',' Name )? 'in' @@"`
	Body body  `parser:"'do' @@"`
	Else *body `parser:"( 'else' @@ )? 'end'"`
}

type body struct {
	Poll syntax.Poll `parser:"  @@"`
	// A tag that starts with end, else or elseif ends the text block, and is no hole.
	Holes []*hole `parser:"| Close Text? Open ( (?! Ender) @@ Close Text? Open )*"`
	Seq   *seq    `parser:"| @@"`
}

var parser = sync.OnceValue(func() *syntax.Parser[template] {
	return syntax.NewClassParser[template](classes, kindText, kindOpen, kindClose, kindName, kindNumber, kindString)
})

// EBNF returns the grammar that the parser is built from. Tokens are in angle
// brackets, and (?! x) means that x must not come next.
func EBNF() string { return parser().EBNF() }
