package grammar

import (
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar. The structs capture only the shape of a template; lowering takes operators,
// spellings and places from the tokens, and groups operands by [precedence].
//
// participle pays for every struct, alternative and option that it tries. So there is no struct for each
// level of precedence, the usual alternative comes first, and a first operand is not part of a slice.
// (?! Ender) and (?! ')') only save trying every kind of operand where none can start.

var classes = []syntax.Class{
	{Name: "Logic", Members: operators(precImplies, precAnd)},
	{Name: "Infix", Members: operators(precRelation, precMul)},
	{Name: "Ender", Members: slices.Concat([]string{")", "]", ",", "then", "do"}, lexicon.BodyEnders())},
}

// The levels of the infix operators, loosest first.
const (
	precImplies = iota
	precOr
	precAnd
	precRelation // what a ~ negates starts here
	precInterval
	precCat
	precAdd
	precMul
)

var levels = [...][]string{
	precImplies: {"=>"}, precOr: {`\/`}, precAnd: {`/\`}, precRelation: {"=", "~=", "<", "_<", ">", ">_"},
	precInterval: {",.."}, precCat: {"++"}, precAdd: {"+", "-"}, precMul: {"*", "/"},
}

func operators(loosest, tightest int) []string { return slices.Concat(levels[loosest : tightest+1]...) }

// precedence returns the level of an infix operator.
func precedence(op syntax.Token) int {
	return slices.IndexFunc(levels[:], func(level []string) bool { return slices.Contains(level, op.Text) })
}

type template struct {
	Holes []*hole `parser:"Text? ( Open @@ Close Text? )*"`
}

// Most holes are a name, perhaps with a field or two or a call without arguments, or else a literal. The first
// two alternatives take those directly, at half the cost of a seq, which would read them the same.
type hole struct {
	Path    struct{} `parser:"( (?= Name ( '.' Name ( '.' Name )? ( '(' ')' )? )? Close ) Name ( '.' Name ( '.' Name )? ( '(' ')' )? )?"`
	Literal struct{} `parser:"| (?= ( String | Number ) Close ) ( String | Number )"`
	Body    *seq     `parser:"| @@"` // nil for a path or a literal, or if there are only comments
	Block   *block   `parser:"  @@? )?"`
}

type seq struct {
	First expr    `parser:"@@ ';'?"`
	Rest  []*expr `parser:"( (?! Close | Ender) @@ ';'? )*"`
}

type expr struct {
	First operand    `parser:"@@"`
	Rest  []*operand `parser:"( ( Infix (?! '~') | Logic ) @@ )*"`
	Value *assigned  `parser:"( ':=' @@ )?"` // the target is checked while lowering, as trying two alternatives would take exponential time
}

type assigned struct {
	Expr  *expr  `parser:"  @@"`
	Block *block `parser:"| @@"`
}

type operand struct {
	Compound *compound `parser:"  ( Name | Number | String | @@ )"`
	Suffixes []*suffix `parser:"  @@* '?'?"`
	Prefixed *operand  `parser:"| ( '~' | ( '-' | '#' | 'sum' | 'count' | 'average' ) (?! '~') ) @@"`
}

type suffix struct {
	Poll  syntax.Poll `parser:"  @@"` // this rule is tried after every operand
	Index *seq        `parser:"| '[' @@ ']'"`
	Args  *arguments  `parser:"| '.' Name @@?"` // a reserved word is a Name here
}

type arguments struct {
	Items []*argument `parser:"'(' ( (?! ')') @@ ( (?! ',' ')') ',' @@ )* ','? )? ')'"`
}

type argument struct {
	Value seq `parser:"( (?= Name ( ':' | '->' )) Name ( ':' | '->' ) )? @@"` // that named ones come last is judged when lowered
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

// A collection is a vector or a record. That its items are of one sort is judged when lowered.
type collection struct {
	Items []*item `parser:"'[' ( ':' | @@ ( (?! ',' ']') ',' @@ )* ','? )? ']'"`
}

type item struct {
	Value seq `parser:"( (?= ( Name | String ) ':') ( Name | String ) ':' )? @@"`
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
	// A tag that starts with end, else or elseif ends the text block, and is no hole.
	Holes []*hole `parser:"  Close Text? Open ( (?! Ender) @@ Close Text? Open )*"`
	Seq   *seq    `parser:"| @@"`
}

var parser = sync.OnceValue(func() *syntax.Parser[template] {
	return syntax.NewClassParser[template](classes, kindText, kindOpen, kindClose, kindName, kindNumber, kindString)
})

// EBNF returns the grammar that the parser is built from. Tokens are in angle
// brackets, and (?! x) means that x must not come next.
func EBNF() string { return parser().EBNF() }
