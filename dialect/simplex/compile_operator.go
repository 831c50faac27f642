package simplex

import (
	"math"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/precise"
)

type operands = formula.Operands

// operator returns an infix operator other than && and ||.
func operator(op string) formula.Operator {
	switch op {
	case "==", "!=":
		return formula.Equality(op)
	case "<", ">", "<=", ">=":
		return formula.Order(op, needOrdered)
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

func needNumbers(r *run, o *operands, a, b value) {
	if (a.Type()|b.Type())&^typeNumber != 0 {
		mismatch(r, o, a, b)
	}
}

func mismatch(r *run, o *operands, a, b value) {
	if need := leftNeed(o); a.Type()&need.Types == 0 {
		r.Unmet(a, *need)
	}
	r.Unmet(b, *rightNeed(o, a.Type()))
}

func needOrdered(r *run, o *operands, a, b value) {
	if a.Type()|b.Type() != typeString {
		needNumbers(r, o, a, b)
	}
}

// exact returns n, the result of an operator on two ints, unless it has overflowed.
func exact(r *run, o *operands, a, b value, n int64, fits bool) value {
	if !fits {
		r.FailAt(o.At, "%d %s %d does not fit in an int; make one side a float, as with 1.0 * x",
			a.Int(), o.Op, b.Int())
	}
	return formula.Int(n)
}

func add(r *run, o *operands, a, b value) value {
	switch a.Type() | b.Type() {
	case typeInt:
		n := a.Int() + b.Int()
		return exact(r, o, a, b, n, (n > a.Int()) == (b.Int() > 0))
	case typeString:
		r.At = &o.At
		return r.Concat([]string{a.Text(), b.Text()})
	}
	needNumbers(r, o, a, b)
	return formula.Float(a.Float() + b.Float())
}

func subtract(r *run, o *operands, a, b value) value {
	needNumbers(r, o, a, b)
	if a.Type()|b.Type() != typeInt {
		return formula.Float(a.Float() - b.Float())
	}
	n := a.Int() - b.Int()
	return exact(r, o, a, b, n, (n < a.Int()) == (b.Int() > 0))
}

func multiply(r *run, o *operands, a, b value) value {
	needNumbers(r, o, a, b)
	if a.Type()|b.Type() != typeInt {
		return formula.Float(a.Float() * b.Float())
	}
	x, y := a.Int(), b.Int()
	return exact(r, o, a, b, x*y, x == 0 || x*y/x == y && (x != -1 || y != math.MinInt64))
}

// divide is / and %.
func divide(r *run, o *operands, a, b value) value {
	needNumbers(r, o, a, b)
	switch {
	case b.Float() == 0:
		r.FailAt(o.Right, "%s cannot divide by 0, and %s is 0", o.Op, formula.Called(r.Unit.File, o.Right))
	case o.Op == "/":
		return formula.Float(a.Float() / b.Float())
	case a.Type()|b.Type() == typeInt:
		return formula.Int(a.Int() % b.Int())
	}
	r.At = &o.At
	return formula.Float(r.Remainder(a.Float(), b.Float()))
}

func power(r *run, o *operands, a, b value) value {
	needNumbers(r, o, a, b)
	r.StepAt(&o.At, precise.PowSteps(a.Float(), b.Float()))
	return formula.Float(precise.Pow(a.Float(), b.Float()))
}

func prefixNeed(n *formula.Unary) *formula.Need {
	need := &formula.Need{Who: n.Op, Types: typeNumber, At: n.X.Span()}
	if n.Op == "!" {
		need.Types = typeTruth
	}
	return need
}

// prefix applies the operator need.Who.
func prefix(r *run, need *formula.Need, v value) value {
	switch {
	case need.Who == "!":
		return formula.Bool(!r.Truth(v, need))
	case v.Type() == typeFloat:
		return formula.Float(-v.Float())
	case v.Type() != typeInt:
		r.Unmet(v, *need)
	case v.Int() == math.MinInt64:
		r.FailAt(need.At, "the opposite of %d does not fit in an int; make it a float, as with -1.0 * x", v.Int())
	}
	return formula.Int(-v.Int())
}
