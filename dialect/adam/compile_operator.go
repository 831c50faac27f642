package adam

import (
	"math"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/source"
)

type operands = formula.Operands

// operator returns an infix operator other than && and ||.
func operator(op string) formula.Operator {
	switch op {
	case "==", "!=":
		return formula.Equality(op)
	case "<", ">", "<=", ">=":
		return formula.Order(op, needNumbers)
	case "+":
		return arithmetic(func(x, y float64) float64 { return x + y })
	case "-":
		return arithmetic(func(x, y float64) float64 { return x - y })
	case "*":
		return arithmetic(func(x, y float64) float64 { return x * y })
	case "/":
		return arithmetic(func(x, y float64) float64 { return x / y })
	case "&":
		return bitwise(func(x, y uint32) uint32 { return x & y })
	case "|":
		return bitwise(func(x, y uint32) uint32 { return x | y })
	case "^":
		return bitwise(func(x, y uint32) uint32 { return x ^ y })
	case "<<":
		return bitwise(func(x, y uint32) uint32 { return x << (y % 32) })
	case ">>":
		return bitwise(func(x, y uint32) uint32 { return x >> (y % 32) })
	}
	return remainder
}

func needNumbers(r *run, o *operands, a, b value) {
	if a.Type() != typeNumber {
		r.Unmet(a, formula.Need{Who: o.Op, Types: typeNumber, At: o.Left})
	}
	if b.Type() != typeNumber {
		r.Unmet(b, formula.Need{Who: o.Op, Types: typeNumber, At: o.Right})
	}
}

func arithmetic(f func(x, y float64) float64) formula.Operator {
	return func(r *run, o *operands, a, b value) value {
		needNumbers(r, o, a, b)
		return formula.Float(f(a.Float(), b.Float()))
	}
}

func bitwise(f func(x, y uint32) uint32) formula.Operator {
	return func(r *run, o *operands, a, b value) value {
		needNumbers(r, o, a, b)
		return formula.Float(float64(f(bits(r, o.Op, a.Float(), o.Left), bits(r, o.Op, b.Float(), o.Right))))
	}
}

func remainder(r *run, o *operands, a, b value) value {
	needNumbers(r, o, a, b)
	x, y := cut(r, o.Op, a.Float(), o.Left), cut(r, o.Op, b.Float(), o.Right)
	if y == 0 {
		r.FailAt(o.Right, "%% cannot divide by 0, and it drops the fraction of %s first", language.Describe(b))
	}
	r.At = &o.At
	if rest := r.Remainder(x, y); rest != 0 {
		return formula.Float(rest)
	}
	return formula.Float(0) // never -0
}

// cut truncates x towards zero.
func cut(r *run, op string, x float64, at source.Span) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		r.FailAt(at, "%s needs a finite number, but %s is %s", op, formula.Called(r.Unit.File, at),
			language.String(formula.Float(x)))
	}
	return math.Trunc(x)
}

// bits returns x, truncated, modulo 2^32.
func bits(r *run, op string, x float64, at source.Span) uint32 {
	const word = 1 << 32
	x = cut(r, op, x, at)
	return uint32(int64(x - math.Trunc(x/word)*word)) // each step is exact
}

// prefixType returns what a prefix operator takes, and gives.
func prefixType(op string) formula.Types {
	switch op {
	case "+":
		return formula.Any
	case "!":
		return typeBoolean
	}
	return typeNumber
}

// prefix applies the operator need.Who.
func prefix(r *run, need *formula.Need, v value) value {
	if v.Type()&need.Types == 0 {
		r.Unmet(v, *need)
	}
	switch need.Who {
	case "!":
		return formula.Bool(!r.Truth(v, need))
	case "-":
		return formula.Float(-v.Float())
	case "~":
		return formula.Float(float64(^bits(r, need.Who, v.Float(), need.At)))
	}
	return v
}
