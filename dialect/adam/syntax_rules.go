package adam

import (
	"sync"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar, loosest level first. The structs capture only the shape of an
// expression; lowering takes operators, spellings and places from the tokens.
// The ten levels of infix operators are C's, in syntax.OrRule.

type exprRule struct {
	First *syntax.OrRule[unaryRule] `parser:"@@"`
	Rest  []*choiceRule             `parser:"@@*"` // a list, so that a long ladder does not nest
}

type choiceRule struct {
	Then *exprRule                 `parser:"'?' @@"`
	Next *syntax.OrRule[unaryRule] `parser:"':' @@"`
}

type unaryRule struct {
	Unary    *unaryRule    `parser:"  ('+' | '-' | '!' | '~') @@"`
	Primary  *primaryRule  `parser:"| @@"`
	Suffixes []*suffixRule `parser:"  @@*"`
}

type suffixRule struct {
	Poll  syntax.Poll `parser:"@@ |"`
	Index *exprRule   `parser:"'[' @@ ']' | '.' Name"`
}

type primaryRule struct {
	Call    *callRule    `parser:"  Name @@? | Number | String+ | Keyword | '@' (Name | Keyword)"`
	Paren   *exprRule    `parser:"| '(' @@ ')'"`
	Items   []*exprRule  `parser:"| '[' ( @@ ( ',' @@ )* )? ']'"`
	Entries []*entryRule `parser:"| '{' ( @@ ( ',' @@ )* )? '}'"`
}

type callRule struct {
	Entries []*entryRule `parser:"'(' ( (?= Name ':') @@ ( ',' @@ )*"`
	Items   []*exprRule  `parser:"    | @@ ( ',' @@ )* )? ')'"`
}

type entryRule struct {
	Value *exprRule `parser:"Name ':' @@"`
}

var grammar = sync.OnceValue(func() formula.Grammar[exprRule] {
	return formula.Grammar[exprRule]{
		Parser: syntax.NewParser[exprRule](formula.Name, formula.Keyword, formula.Number, formula.String),
		Advice: syntaxAdvice,
	}
})
