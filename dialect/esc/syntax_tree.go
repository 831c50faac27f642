package esc

import (
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Tree is a parsed program. It is there to be printed; its parts may change.
type Tree struct {
	file *source.File
	body []stmt
}

type node interface{ span() source.Span }

type (
	expr   node
	suffix node
	stmt   node
)

// Expressions.
type (
	// A numberLit is a number or a character.
	numberLit struct {
		At    source.Span
		Value float64
	}
	// A textLit is one or more strings in a row.
	textLit struct {
		At     source.Span
		Value  string
		Pieces int
	}
	voidLit  struct{ At source.Span }
	selfExpr struct{ At source.Span }
	variable struct {
		At    source.Span
		Scope scope
		Name  string
		Bare  bool // it is a global without its colon, as in a parameter's default
	}
	arrayLit struct {
		At    source.Span
		Items []expr
	}
	mapLit struct {
		At      source.Span
		Entries []entry
	}
	// A lambda starts at the @, or in a definition at its parameters.
	lambda struct {
		At       source.Span
		Params   []param
		Variadic bool
		Body     *block
	}
	paren struct {
		At source.Span
		X  expr
	}
	// A postfix is an operand with its subscripts and calls.
	postfix struct {
		At       source.Span
		X        expr
		Suffixes []suffix
	}
	// A unary is an operator with one operand, ++ and -- included.
	unary struct {
		At    source.Span
		Op    string
		After bool // the operator follows X
		X     expr
	}
	// A binary is operators of one level, which group to the left.
	binary struct {
		At   source.Span
		X    expr
		Rest []operation
	}
	conditional struct {
		At               source.Span
		Cond, Then, Else expr
	}
	assign struct {
		At     source.Span
		Target expr
		Op     string
		Value  expr
	}
)

// A scope is the mark before a variable's name.
type scope string

const (
	local    scope = ""
	instance scope = "."
	global   scope = ":"
)

type operation = syntax.Operation[expr]

type entry struct{ Key, Value expr }

type param struct {
	At      source.Span // of the name
	Name    string
	InOut   bool // it has an &
	Default expr // may be nil
}

// Suffixes.
type (
	index struct {
		At     source.Span
		X      expr // nil in x[]
		Dotted bool // it is written .name, and X is that name as text
	}
	slice struct {
		At       source.Span
		From, To expr // either may be nil
		Counted  bool // To is a length, after a comma
	}
	call struct {
		At     source.Span // of the parentheses
		Args   []expr
		Target expr // what follows a !; may be nil
	}
)

// Statements. The span of an if, a loop, a switch or a definition is only that of its first token.
type (
	emptyStmt struct{ At source.Span }
	block     struct {
		At   source.Span
		Body []stmt
	}
	exprStmt struct {
		At source.Span
		X  expr
	}
	// An ifStmt has one branch for the if and one for each else if.
	ifStmt struct {
		At       source.Span
		Branches []branch
		Else     stmt // may be nil
	}
	loopStmt struct {
		At               source.Span
		Word             string // while, do or for
		Init, Cond, Step expr   // any may be nil in a for, which alone has all three
		Body             stmt
	}
	forInStmt struct {
		At        source.Span
		Key, Over expr
		Body      stmt
	}
	switchStmt struct {
		At   source.Span
		X    expr
		Body stmt
	}
	label struct {
		At source.Span
		X  expr // nil for default
	}
	jump struct {
		At   source.Span
		Word string // break, continue or return
		X    expr   // what is returned; may be nil
	}
	// A definition is "#name(…) {…}".
	definition struct {
		At     source.Span
		Target *variable
		Func   *lambda
		Plain  bool // it is written without its #:
	}
)

type branch struct {
	Cond expr
	Body stmt
}

func (n *numberLit) span() source.Span   { return n.At }
func (n *textLit) span() source.Span     { return n.At }
func (n *voidLit) span() source.Span     { return n.At }
func (n *selfExpr) span() source.Span    { return n.At }
func (n *variable) span() source.Span    { return n.At }
func (n *arrayLit) span() source.Span    { return n.At }
func (n *mapLit) span() source.Span      { return n.At }
func (n *lambda) span() source.Span      { return n.At }
func (n *paren) span() source.Span       { return n.At }
func (n *postfix) span() source.Span     { return n.At }
func (n *unary) span() source.Span       { return n.At }
func (n *binary) span() source.Span      { return n.At }
func (n *conditional) span() source.Span { return n.At }
func (n *assign) span() source.Span      { return n.At }
func (n *index) span() source.Span       { return n.At }
func (n *slice) span() source.Span       { return n.At }
func (n *call) span() source.Span        { return n.At }
func (n *emptyStmt) span() source.Span   { return n.At }
func (n *block) span() source.Span       { return n.At }
func (n *exprStmt) span() source.Span    { return n.At }
func (n *ifStmt) span() source.Span      { return n.At }
func (n *loopStmt) span() source.Span    { return n.At }
func (n *forInStmt) span() source.Span   { return n.At }
func (n *switchStmt) span() source.Span  { return n.At }
func (n *label) span() source.Span       { return n.At }
func (n *jump) span() source.Span        { return n.At }
func (n *definition) span() source.Span  { return n.At }
