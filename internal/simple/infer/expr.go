package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// eval follows x from the present state, and returns what it may give.
func (a *analyzer) eval(x ast.Expr) value {
	a.step()
	a.height++
	v := a.evalNode(x)
	a.height--
	a.note(x, v)
	return v
}

// step counts a unit of work, and looks at the context.
func (a *analyzer) step() {
	a.Work++
	budget.Poll(a.names.Context)
}

func (a *analyzer) evalNode(x ast.Expr) value {
	switch n := x.(type) {
	case *ast.NumberLit:
		return asLiteral(numberOf(n.Value))
	case *ast.StringLit:
		return asLiteral(stringOf(n.Value))
	case *ast.Ident:
		if a.scope.File.IsFromGo {
			return a.chainValue(n)
		}
		return a.read(n, &lookup{})
	case *ast.VectorLit:
		return a.literal(n, siteKey{n, 0})
	case *ast.ParenExpr:
		return a.eval(n.X)
	case *ast.SeqExpr:
		a.statements(n)
		return a.eval(node.Tail(n))
	case *ast.AssignExpr:
		a.assign(n)
		return of(trivial)
	case *ast.UnaryExpr:
		if n.Op == ast.Not {
			return a.evalTest(n)
		}
		return a.unary(n)
	case *ast.BinaryExpr:
		if node.IsLogical(n) {
			return a.evalTest(n)
		}
		return a.binary(n)
	case *ast.ChainExpr, *ast.PresenceExpr:
		return a.evalTest(n)
	case *ast.PostfixExpr:
		return a.chainValue(n)
	case *ast.RecordLit:
		return a.recordLit(n, siteKey{n, 0})
	case *ast.ArrowExpr: // it is refused here
		a.arrow(n, a.anything, false)
		return a.anything
	case *ast.IfExpr:
		return a.conditional(n)
	case *ast.WhileExpr:
		return a.whileLoop(n)
	case *ast.ForExpr:
		return a.forLoop(n)
	case *ast.TextBlock:
		return a.rendered(n.Items, n)
	case *ast.BlockExpr:
		return a.body(n.Body)
	case *ast.CallExpr:
		return a.atCall(n)
	case *ast.DefExpr:
		return of(trivial)
	case *ast.BadExpr:
		if !a.Editor {
			a.forget(true)
		}
		return a.anything
	}
	panic(node.Unknown(x))
}

// statements follows all of a sequence but its last expression.
func (a *analyzer) statements(n *ast.SeqExpr) {
	for _, x := range n.List[:len(n.List)-1] {
		a.eval(x)
		a.mark(x.Span().End)
	}
}

func (a *analyzer) unary(n *ast.UnaryExpr) value {
	v, at, op := a.eval(n.X), n.X.Span(), fault.Operator(n.Op)
	switch {
	case n.Op == ast.Minus:
		if !a.require(v, number, at, op) {
			return value{}
		}
		if x, ok := v.asNumber(); ok {
			return numberOf(-x)
		}
	case MisusesReservedWord(n):
		return a.anything
	case n.Op == ast.Length && a.scope.File.IsFromGo && v.kinds != vector:
		a.require(v, vector|record|str, at, op)
	case !a.require(v, vector, at, op):
		return value{}
	case n.Op == ast.Length:
		length := a.lengthOf(v)
		length.identity = a.derived("length", v)
		return length
	default:
		a.requireItems(v, number, at, op, false)
	}
	return of(number)
}

// MisusesReservedWord reports whether n is such as "count - 1", which parses as the count of -1.
func MisusesReservedWord(n *ast.UnaryExpr) bool {
	inner, ok := n.X.(*ast.UnaryExpr)
	return ok && inner.Op == ast.Minus && (n.Op == ast.Sum || n.Op == ast.Count || n.Op == ast.Average)
}

func (a *analyzer) binary(n *ast.BinaryExpr) value {
	x, left := a.eval(n.X), n.X.Span()
	for i, o := range n.Rest {
		y, right := a.eval(o.Y), o.Y.Span()
		if o.Op == ast.Concat {
			a.written(x, left, "++")
			a.written(y, right, "++")
			if x.kinds == vector && y.kinds == vector {
				a.report(JoinedVectors, o.OpAt, "++ joins the strings of these two vectors, and gives no vector; "+
					`for the items of both write a.concat(b), and for a string write a.join("") ++ b.join("")`)
			}
			x = textual(joined(a.textOf(x) | a.textOf(y)))
		} else {
			leftFits := a.require(x, number, left, fault.Operator(o.Op))
			rightFits := a.require(y, number, right, fault.Operator(o.Op))
			switch {
			case !leftFits || !rightFits:
				x = value{}
			case o.Op == ast.Range:
				x = a.interval(siteKey{n, i}, x, y)
			default:
				x = a.arithmetic(o.Op, x, y, right)
			}
		}
		left = left.To(right)
	}
	return x
}

func (a *analyzer) interval(key siteKey, from, to value) value {
	c := cell{rest: of(number), most: endless}
	first, firstKnown := from.asInteger()
	end, endKnown := to.asInteger()
	if firstKnown && endKnown && max(first, -first, end, -end) < endless/2 {
		c.least = max(0, end-first)
		c.most = c.least
	}
	return a.allocate(key, c)
}

func (a *analyzer) arithmetic(op ast.Op, left, right value, divisor source.Span) value {
	x, xKnown := left.asNumber()
	y, yKnown := right.asNumber()
	switch {
	case op == ast.Divide && yKnown && y == 0:
		if xKnown && x == 0 {
			return numberOf(0)
		}
		a.reportDivision(divisor, xKnown)
	case !xKnown || !yKnown:
	case op == ast.Plus:
		return numberOf(builtin.Add(x, y))
	case op == ast.Minus:
		return numberOf(builtin.Add(x, -y))
	case op == ast.Times:
		return numberOf(x * y)
	default:
		return numberOf(x / y)
	}
	return of(number)
}

// relate checks one link of a chain, and returns its 1 or 0.
func (a *analyzer) relate(o ast.Operation, left ast.Expr, x, y value) value {
	var holds, known bool
	ordered, compared := number, builtin.Any
	if a.scope.File.IsFromGo {
		ordered, compared = number|str, ^trivial
	} else {
		a.fuzzy(x, left.Span(), "so it compares as 0")
		a.fuzzy(y, o.Y.Span(), "so it compares as 0")
	}
	switch o.Op {
	case ast.Equal, ast.NotEqual:
		a.requireComparable(o, left, x.only(compared), y.only(compared))
		holds, known = equal(x, y)
		holds = holds == (o.Op == ast.Equal)
	default:
		a.require(x, ordered, left.Span(), fault.Operator(o.Op))
		a.require(y, ordered, o.Y.Span(), fault.Operator(o.Op))
		known = x.constant && y.constant && x.kinds|y.kinds == number
		holds = builtin.RelationOf(o.Op).Holds(x.number, y.number)
	}
	a.now.facts = a.now.facts.with(x.implies).with(y.implies) // as in r.has("x") = 0, either way round
	// Go's rules compare exactly.
	if !known || a.scope.File.IsFromGo && x.number != y.number && builtin.Near(x.number, y.number) {
		return of(number)
	}
	v := truthOf(holds)
	v.unsure = x.unsure || y.unsure || x.guessed || y.guessed || x.typeOf|y.typeOf != 0
	return v
}

// equal returns whether x = y, if that is known.
func equal(x, y value) (holds, known bool) {
	if y.typeOf != 0 && !y.constant {
		x, y = y, x
	}
	switch {
	case x.kinds != y.kinds || !y.constant:
		return false, false
	case x.constant:
		return x.str == y.str && builtin.Near(x.number, y.number), true
	}
	return false, x.typeOf != 0 && x.typeOf&kindNamed(y.str) == 0
}
