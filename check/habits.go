package check

import (
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file finds habits from other languages: code such as sqrt(x), 1e3 or "a and b", which they read as one
// expression and this one reads as several in a row. A ";" between them makes no difference, as the formatter adds one.

// habit reports such code between list[i] and the next expression. It returns how many expressions up to list[i] are
// part of it: 0 if there is none, 2 for the a and the "and" of "a and b", and otherwise 1.
func (c *checker) habit(list []ast.Expr, i int) (explained int) {
	last, first := lastPart(list[i]), firstPart(list[i+1])
	if number, ok := last.(*ast.NumberLit); ok && c.numberHabit(number, first) {
		return 1
	}
	name, ok := last.(*ast.Ident)
	if !ok || !c.isUnknownName(name) {
		return 0
	}
	whole := last == list[i]
	word, _ := idiom.Find(name.Name, idiom.Infix, idiom.Prefix, idiom.Statement)
	infix := word.Kind == idiom.Infix && whole && i > 0
	if infix || word.Kind == idiom.Prefix || word.Kind == idiom.Statement && whole {
		d := c.Add(ruleNoEffect, name.At, "%s is no keyword here but a variable, whose value is dropped; %s",
			name.Name, word.Advice)
		if word.Ours != "" && !c.separated(name, first) && !(infix && c.separated(list[i-1], name)) {
			d.Fix = c.File.Replace(name.At, word.Ours)
		}
		if infix {
			return 2
		}
		return 1
	}
	if paren, ok := first.(*ast.ParenExpr); ok && c.callHabit(name, paren, whole) {
		return 1
	}
	return 0
}

// isUnknownName reports whether a name is neither assigned nor in the sample data, and so may
// not be meant as a variable.
func (c *checker) isUnknownName(n *ast.Ident) bool {
	return !c.usage(n).isAssigned() && !c.usage(n).IsPassed && (!c.host.KnowsData() || !c.flow.Reads[n].Given)
}

// separated reports whether a ";" may stand between two nodes.
func (c *checker) separated(x, y ast.Node) bool {
	return strings.Contains(c.File.Slice(source.Span{Start: x.Span().End, End: y.Span().Start}), ";")
}

// callHabit reports f(x). If whole is true, the name is an expression of its own, and not the end of a longer one.
func (c *checker) callHabit(name *ast.Ident, paren *ast.ParenExpr, whole bool) bool {
	theirs, foreign := idiom.Find(name.Name, idiom.Function, idiom.Method)
	function, f := c.top.Function(name.Name), wording.Shorten(name.Name)
	advice := "write (…)." + f + "()"
	switch known := function.Exists(); {
	case !known && !foreign && !whole && name.At.End != paren.At.Start:
		return false
	case !known && foreign:
		advice = theirs.Advice
	case function.Def != nil:
		advice = "write @" + f + "(…)"
	case node.Is[*ast.Ident](paren.X):
		advice = "write " + c.shown(paren.X) + "." + f + "()"
	}
	c.Add(ruleNoEffect, name.At.To(paren.At),
		"%s(…) calls nothing: it is the variable %[1]s, and then a value in parentheses; %s", f, advice)
	return true
}

// numberHabit reports 0..4, 1e3 and 2.pow(3), where next is the operand after the number.
func (c *checker) numberHabit(n *ast.NumberLit, next ast.Expr) bool {
	digits, following := wording.Shorten(c.File.Slice(n.At)), wording.Shorten(c.File.Slice(next.Span()))
	at := n.At.To(next.Span())
	if strings.HasSuffix(digits, ".") && strings.HasPrefix(following, ".") {
		d := c.Add(ruleNoEffect, at, "this is the two numbers %s and %s; a range is written %s,.%[2]s, "+
			"and stops before its end", digits, following, strings.TrimSuffix(digits, "."))
		if n.At.End == next.Span().Start {
			d.Fix = c.File.Replace(source.Span{Start: n.At.End - 1, End: n.At.End + 1}, ",..")
		}
		return true
	}
	name, ok := next.(*ast.Ident)
	if !ok || !c.isUnknownName(name) {
		return false
	}
	hint := idiom.NumberHint(c.File, name.At, c.top.Function(name.Name).Exists())
	if hint != "" {
		c.Add(ruleNoEffect, at, "this is the number %s and then the variable %s%s", digits, following, hint)
	}
	return hint != ""
}

// lastPart returns the operand that x ends with.
func lastPart(x ast.Expr) ast.Expr {
	for {
		switch n := x.(type) {
		case *ast.AssignExpr:
			x = n.Value
		case *ast.UnaryExpr:
			x = n.X
		case *ast.BinaryExpr:
			x = n.Rest[len(n.Rest)-1].Y
		case *ast.ChainExpr:
			x = n.Rest[len(n.Rest)-1].Y
		default:
			return x
		}
	}
}

// firstPart returns the operand that x starts with.
func firstPart(x ast.Expr) ast.Expr {
	for {
		switch n := x.(type) {
		case *ast.AssignExpr:
			return n.Name
		case *ast.PostfixExpr:
			x = n.X
		case *ast.PresenceExpr:
			x = n.X
		case *ast.BinaryExpr:
			x = n.X
		case *ast.ChainExpr:
			x = n.X
		default:
			return x
		}
	}
}
