package simplex

import (
	"sync"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar, loosest level first. The structs capture only the shape of an
// expression; lowering takes operators, spellings and places from the tokens.

type exprRule struct {
	Operands []*andRule `parser:"@@ ( '||' @@ )*"`
}

type andRule struct {
	Operands []*equalRule `parser:"@@ ( '&&' @@ )*"`
}

type equalRule struct {
	Operands []*orderRule `parser:"@@ ( ('==' | '!=') @@ )*"`
}

type orderRule struct {
	Operands []*sumRule `parser:"@@ ( ('<' | '<=' | '>' | '>=') @@ )*"`
}

type sumRule struct {
	Operands []*productRule `parser:"@@ ( ('+' | '-') @@ )*"`
}

type productRule struct {
	Operands []*powerRule `parser:"@@ ( ('*' | '/' | '%') @@ )*"`
}

type powerRule struct {
	Base     *unaryRule `parser:"@@"`
	Exponent *powerRule `parser:"( '^' @@ )?"`
}

type unaryRule struct {
	Unary    *unaryRule    `parser:"  ('!' | '-') @@"`
	Primary  *primaryRule  `parser:"| @@"`
	Suffixes []*suffixRule `parser:"  @@*"`
}

type suffixRule struct {
	Poll  syntax.Poll `parser:"@@ |"`
	Index *exprRule   `parser:"  '.' Name | '[' @@ ']'"` // true and false are a Name here
	Args  []*exprRule `parser:"| '(' ( @@ ( ',' @@ )* )? ')'"`
}

type primaryRule struct {
	Paren   *exprRule    `parser:"  Name | Number | String | Keyword | '(' @@ ')'"`
	Items   []*exprRule  `parser:"| '[' ( @@ ( (?! ',' ']') ',' @@ )* ','? )? ']'"`
	Entries []*entryRule `parser:"| '{' ( @@ ( (?! ',' '}') ',' @@ )* ','? )? '}'"`
}

type entryRule struct {
	Key   *exprRule `parser:"@@"`
	Value *exprRule `parser:"':' @@"`
}

var grammar = sync.OnceValue(func() formula.Grammar[exprRule] {
	return formula.Grammar[exprRule]{
		Parser:        syntax.NewParser[exprRule](formula.Name, formula.Keyword, formula.Number, formula.String),
		RightGrouping: "^",
		Advice:        syntaxAdvice,
		Unclosed:      reportUnclosedString,
	}
})
