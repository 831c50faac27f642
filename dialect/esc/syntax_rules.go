package esc

import (
	"sync"

	"github.com/sscript-lang/sscript/internal/syntax"
)

// The grammar, loosest level first. The structs capture only the shape of a
// program; lowering takes operators, spellings and places from the tokens.
// The ten levels of infix operators are C's, in syntax.OrRule.

type programRule struct {
	Statements []*statementRule `parser:"@@*"`
}

type statementRule struct {
	Poll   syntax.Poll   `parser:"@@ |"`
	Plain  struct{}      `parser:"  ';' | 'default' ':' | ('break' | 'continue') ';'"`
	Block  *blockRule    `parser:"| @@"`
	If     *ifRule       `parser:"| @@"`
	Clause *clauseRule   `parser:"| ('while' | 'switch') @@"`
	Do     *doRule       `parser:"| @@"`
	For    *forRule      `parser:"| @@"`
	Case   *assignRule   `parser:"| 'case' @@ ':'"`
	Return *assignRule   `parser:"| 'return' @@? ';'"`
	Define *functionRule `parser:"| '#' ('.' | ':')? Name @@"`
	Expr   *assignRule   `parser:"| @@ ';'"`
}

type blockRule struct {
	Statements []*statementRule `parser:"'{' ( (?! '}') @@ )* '}'"`
}

type clauseRule struct {
	Head *assignRule    `parser:"'(' @@ ')'"`
	Body *statementRule `parser:"@@"`
}

type ifRule struct {
	Branches []*clauseRule  `parser:"'if' @@ ( (?= 'else' 'if') 'else' 'if' @@ )*"`
	Else     *statementRule `parser:"( 'else' @@ )?"`
}

type doRule struct {
	Body *statementRule `parser:"'do' @@"`
	Cond *assignRule    `parser:"'while' '(' @@ ')' ';'?"`
}

type forRule struct {
	Bare  *stepsRule     `parser:"'for' '(' ( @@"`
	First *assignRule    `parser:"          | @@"`
	Over  *assignRule    `parser:"            ( ('in' | ':') @@"`
	Steps *stepsRule     `parser:"            | @@ ) ) ')'"`
	Body  *statementRule `parser:"@@"`
}

type stepsRule struct {
	Cond      *assignRule `parser:"  ';' @@? ';'"`
	Step      *assignRule `parser:"  @@?"`
	CommaCond *assignRule `parser:"| ',' @@? ','"`
	CommaStep *assignRule `parser:"  @@?"`
}

type functionRule struct {
	Params []*paramRule `parser:"'(' ( '...' | @@ ( (?! ',' '...') ',' @@ )* ( ',' '...' )? )? ')'"`
	Body   *blockRule   `parser:"@@"`
}

type paramRule struct {
	Default *assignRule `parser:"( '&' Name | Name ) ( '=' @@ )?"`
}

type assignRule struct {
	Target *conditionalRule `parser:"@@"` // any expression: only a run can tell whether it is a place
	Value  *assignRule      `parser:"( ('=' | '+=' | '-=' | '*=' | '/=' | '%=') @@ )?"`
}

type conditionalRule struct {
	Cond *syntax.OrRule[unaryRule] `parser:"@@"`
	Then *conditionalRule          `parser:"( '?' @@"`
	Else *conditionalRule          `parser:"  ':' @@ )?"`
}

type unaryRule struct {
	Postfix *postfixRule `parser:"  @@ ('++' | '--')?"`
	Unary   *unaryRule   `parser:"| ('++' | '--' | '+' | '-' | '!' | '~') @@"`
}

type postfixRule struct {
	Primary  *primaryRule  `parser:"@@"`
	Suffixes []*suffixRule `parser:"@@*"`
}

type suffixRule struct {
	Poll   syntax.Poll   `parser:"@@ |"`
	Range  *rangeRule    `parser:"  '[' ( @@"`
	Index  *assignRule   `parser:"      | @@"`
	Rest   *rangeRule    `parser:"        @@? )? ']'"`
	Field  struct{}      `parser:"| '.' Name"`
	Args   []*assignRule `parser:"| '(' ( @@ ( ',' @@ )* )? ')'"`
	Target *postfixRule  `parser:"  ( '!' @@ )?"`
}

type rangeRule struct {
	End *assignRule `parser:"(',' | ':') @@?"`
}

type primaryRule struct {
	Atom    struct{}      `parser:"  Name | Number | String+ | Char | 'void' | 'self' | ('.' | ':') Name"`
	Lambda  *functionRule `parser:"| '@' @@"`
	Paren   *assignRule   `parser:"| '(' @@ ')'"`
	Items   []*assignRule `parser:"| '[' ( @@ ( ',' @@ )* )? ']'"`
	Entries []*entryRule  `parser:"| '{' ( @@ ( ',' @@ )* )? '}'"`
}

type entryRule struct {
	Key   *assignRule `parser:"@@ ':'"`
	Value *assignRule `parser:"@@"`
}

var parser = sync.OnceValue(func() *syntax.Parser[programRule] {
	return syntax.NewParser[programRule](kindName, kindNumber, kindString, kindChar)
})
