package yasl

import (
	"sync"

	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar. The structs capture only the shape; lowering takes places and
// spellings from the tokens. A program is a series of topRule, each parsed by itself.

var parser = sync.OnceValue(func() *syntax.Parser[topRule] {
	return syntax.NewParser[topRule](tokWord, tokNumber, tokString, tokDollar, tokPunct,
		tokName, tokKeyword, tokOp, tokField, tokNeg, tokIdx, tokNL, tokIndent, tokDedent)
})

type topRule struct {
	Function *functionRule `parser:"  @@"`
	Stmt     *stmtRule     `parser:"| @@"`
}

type functionRule struct {
	Params []string  `parser:"'function' Name @Name*"`
	Body   *bodyRule `parser:"@@ Name NL Dedent"`
}

type bodyRule struct {
	Stmts []*stmtRule `parser:"NL Indent @@* 'end'"`
}

type stmtRule struct {
	Loop    *clausesRule `parser:"  'loop' @@ 'loop' NL Dedent"`
	Select  *choiceRule  `parser:"| @@ 'select' NL Dedent"`
	Block   *blockRule   `parser:"| @@"`
	Command *commandRule `parser:"| @@ NL"`
	Expr    *exprRule    `parser:"| @@"`
	Action  *actionRule  `parser:"  ( '=>' @@"`
	Store   *storeRule   `parser:"  | @@? NL )"`
}

type actionRule struct {
	Block   *blockRule   `parser:"  @@"`
	Command *commandRule `parser:"| @@ NL"`
	Expr    *exprRule    `parser:"| @@"`
	Store   *storeRule   `parser:"  @@? NL"`
}

type blockRule struct {
	Body *bodyRule `parser:"'begin' @@ NL Dedent"`
}

type commandRule struct {
	Operands []*exprRule `parser:"  'print' @@*"`
	Target   *refRule    `parser:"| 'set' @@"`
	Value    *exprRule   `parser:"  '=' @@"`
}

type storeRule struct {
	Value   *exprRule  `parser:"  ':=' @@"`
	Targets []*refRule `parser:"| '->' @@ ( ',' @@ )*"`
}

type clausesRule struct {
	Over   *exprRule    `parser:"  Name '=' @@"`
	Next   *clausesRule `parser:"  ( ';' @@"`
	Body   *bodyRule    `parser:"  | @@ )"`
	Choice *choiceRule  `parser:"| @@"`
}

type choiceRule struct {
	Subjects []*exprRule `parser:"'select' @@ @@? NL Indent"`
	Cases    []*caseRule `parser:"@@*"`
	Else     *actionRule `parser:"( 'else' '=>' @@ )? 'end'"`
}

type caseRule struct {
	Operand *sumRule    `parser:"Op @@?"`
	Action  *actionRule `parser:"'=>' @@"`
}

type exprRule struct {
	Sums []*sumRule `parser:"@@ ( Op @@ )*"`
}

type sumRule struct {
	Terms []*termRule `parser:"@@ ( ( '+' | '-':Punct ) @@ )*"`
}

type termRule struct {
	Unaries []*unaryRule `parser:"@@ ( ( '*' | '/' ) @@ )*"`
}

type unaryRule struct {
	Poll     syntax.Poll   `parser:"@@ |"`
	Literal  bool          `parser:"  @( Number | 'true' | 'false' | 'else' )"`
	Ref      *refRule      `parser:"| @@"`
	Holes    []*exprRule   `parser:"| String ( '{' @@ '}' )*"`
	Iterator *iteratorRule `parser:"| @@"`
	Paren    *exprRule     `parser:"| '(' @@ ')'"`
	Negated  *unaryRule    `parser:"| Neg @@"`
}

type iteratorRule struct {
	Funs  []*refRule  `parser:"'[':Punct ( '$fun' @@ ( ';' '$fun' @@ )* ':' )?"`
	Items []*itemRule `parser:"( @@ ( ',' @@ )* )? ']'"`
}

type itemRule struct {
	From *exprRule `parser:"@@"`
	Step *exprRule `parser:"( ( '...' | '..' @@ '..' )"`
	To   *exprRule `parser:"  @@ )?"`
}

type refRule struct {
	Word     *wordRule     `parser:"( @@ | '$'"`
	Callee   *refRule      `parser:"| '<' @@"`
	Args     []*exprRule   `parser:"  @@* '>' )"`
	Suffixes []*suffixRule `parser:"@@*"`
}

type suffixRule struct {
	Poll  syntax.Poll `parser:"@@ |"`
	Index *exprRule   `parser:"  Idx @@? ']'"`
	Word  *wordRule   `parser:"| '.' ( @@ | Field ) | '.[]'"`
}

type wordRule struct {
	Holes []*exprRule `parser:"Name | Word ( '{' @@ '}' )+"`
}
