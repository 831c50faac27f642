package ast

// An Op is an operator, as it is written.
type Op string

// The infix operators, loosest first.
const (
	Implies      Op = "=>"
	Or           Op = `\/`
	And          Op = `/\`
	Equal        Op = "="
	NotEqual     Op = "~="
	Less         Op = "<"
	LessEqual    Op = "_<"
	Greater      Op = ">"
	GreaterEqual Op = ">_"
	Range        Op = ",.."
	Concat       Op = "++"
	Plus         Op = "+"
	Minus        Op = "-" // also a prefix operator
	Times        Op = "*"
	Divide       Op = "/"
)

// The prefix operators, beside [Minus].
const (
	Not     Op = "~"
	Length  Op = "#"
	Sum     Op = "sum"
	Count   Op = "count"
	Average Op = "average"
)
