package simplex

import (
	"math"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/precise"
)

type operands = formula.Operands

// operator returns an infix operator other than && and ||.
func operator(op string) formula.Operator[Value] {
	switch op {
	case "==", "!=":
		wanted := op == "=="
		return func(r *run, o *operands, a, b Value) Value {
			r.At = &o.At
			return boolean(equal(r, a, b) == wanted)
		}
	case "<", ">", "<=", ">=":
		return order(op[0] == '<', op[0] == '>', len(op) == 2)
	case "+":
		return add
	case "-":
		return subtract
	case "*":
		return multiply
	case "^":
		return power
	}
	return divide
}

// takesStrings reports whether op takes two strings as well as two numbers.
func takesStrings(op string) bool { return op == "+" || op[0] == '<' || op[0] == '>' }

func leftNeed(o *operands) *formula.Need {
	if takesStrings(o.Op) {
		return &formula.Need{Who: o.Op, Types: typeNumber | typeString, At: o.Left}
	}
	return &formula.Need{Who: o.Op, Types: typeNumber, At: o.Left}
}

// rightNeed returns what the right operand must be if the left has one of the given types.
func rightNeed(o *operands, left formula.Types) *formula.Need {
	need := leftNeed(o)
	need.At = o.Right
	switch {
	case !takesStrings(o.Op):
	case left&typeString == 0:
		need.Who, need.Types = o.Op+" after a number", typeNumber
	case left&typeNumber == 0:
		need.Who, need.Types = o.Op+" after a string", typeString
	}
	return need
}

func needNumbers(r *run, o *operands, a, b Value) {
	if (a.kind|b.kind)&^typeNumber != 0 {
		mismatch(r, o, a, b)
	}
}

func mismatch(r *run, o *operands, a, b Value) {
	if need := leftNeed(o); a.kind&need.Types == 0 {
		r.Unmet(a, *need)
	}
	r.Unmet(b, *rightNeed(o, a.kind))
}

// order returns the comparison that holds in the given cases.
func order(less, greater, same bool) formula.Operator[Value] {
	return func(r *run, o *operands, a, b Value) Value {
		var x, y float64
		if a.kind|b.kind == typeString {
			r.StepAt(&o.At, min(len(a.ref.Text()), len(b.ref.Text()))/16)
			x = float64(strings.Compare(a.ref.Text(), b.ref.Text()))
		} else {
			needNumbers(r, o, a, b)
			x, y = a.float(), b.float()
		}
		return boolean(less && x < y || greater && x > y || same && x == y)
	}
}

// exact returns n, the result of an operator on two ints, unless it has overflowed.
func exact(r *run, o *operands, a, b Value, n int64, fits bool) Value {
	if !fits {
		r.FailAt(o.At, "%d %s %d does not fit in an int; make one side a float, as with 1.0 * x",
			a.int(), o.Op, b.int())
	}
	return integer(n)
}

func add(r *run, o *operands, a, b Value) Value {
	switch a.kind | b.kind {
	case typeInt:
		n := a.int() + b.int()
		return exact(r, o, a, b, n, (n > a.int()) == (b.int() > 0))
	case typeString:
		r.At = &o.At
		return text(r.Concat([]string{a.ref.Text(), b.ref.Text()}))
	}
	needNumbers(r, o, a, b)
	return float(a.float() + b.float())
}

func subtract(r *run, o *operands, a, b Value) Value {
	needNumbers(r, o, a, b)
	if a.kind|b.kind != typeInt {
		return float(a.float() - b.float())
	}
	n := a.int() - b.int()
	return exact(r, o, a, b, n, (n < a.int()) == (b.int() > 0))
}

func multiply(r *run, o *operands, a, b Value) Value {
	needNumbers(r, o, a, b)
	if a.kind|b.kind != typeInt {
		return float(a.float() * b.float())
	}
	x, y := a.int(), b.int()
	return exact(r, o, a, b, x*y, x == 0 || x*y/x == y && (x != -1 || y != math.MinInt64))
}

// divide is / and %.
func divide(r *run, o *operands, a, b Value) Value {
	needNumbers(r, o, a, b)
	switch {
	case b.float() == 0:
		r.FailAt(o.Right, "%s cannot divide by 0, and %s is 0", o.Op, formula.Called(r.Unit.File, o.Right))
	case o.Op == "/":
		return float(a.float() / b.float())
	case a.kind|b.kind == typeInt:
		return integer(a.int() % b.int())
	}
	r.At = &o.At
	return float(formula.Remainder(r, a.float(), b.float()))
}

func power(r *run, o *operands, a, b Value) Value {
	needNumbers(r, o, a, b)
	r.StepAt(&o.At, precise.PowSteps(a.float(), b.float()))
	return float(precise.Pow(a.float(), b.float()))
}

func prefixNeed(n *formula.Unary) *formula.Need {
	need := &formula.Need{Who: n.Op, Types: typeNumber, At: n.X.Span()}
	if n.Op == "!" {
		need.Types = typeTruth
	}
	return need
}

// prefix applies the operator need.Who.
func prefix(r *run, need *formula.Need, v Value) Value {
	switch {
	case need.Who == "!":
		return boolean(!values{}.Truth(r, v, need))
	case v.kind == typeFloat:
		return float(-v.float())
	case v.kind != typeInt:
		r.Unmet(v, *need)
	case v.int() == math.MinInt64:
		r.FailAt(need.At, "the opposite of %d does not fit in an int; make it a float, as with -1.0 * x", v.int())
	}
	return integer(-v.int())
}
