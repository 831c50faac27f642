package check

import (
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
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
	var before ast.Expr // what ends just before last, if that is a whole expression
	if i > 0 && last == list[i] {
		before = lastPart(list[i-1])
	}
	switch last := last.(type) {
	case *ast.NumberLit:
		if c.numberHabit(last, first, list[i+1]) {
			return 1
		}
	case *ast.Ident:
		if !c.isUnknownName(last) {
			return 0
		}
		word, _ := idiom.Find(last.Name, idiom.Infix, idiom.Prefix, idiom.Statement)
		infix := word.Kind == idiom.Infix
		if word.Kind == idiom.Prefix || word.Kind == idiom.Statement && last == list[i] || infix && before != nil {
			d := c.Add(ruleNoEffect, last.At, "%s is no keyword here but a variable, whose value is dropped; %s",
				last.Name, word.Advice)
			if word.Ours != "" && !c.separated(last, first) && !(infix && c.separated(before, last)) {
				d.Fix = c.File.Replace(last.At, word.Ours)
			}
			if infix {
				return 2
			}
			return 1
		}
		if paren, ok := first.(*ast.ParenExpr); ok {
			return c.callHabit(before, last, paren, last == list[i])
		}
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

// callHabit is [checker.habit] for f(x) and 2.f(x).
// If whole is true, the name is an expression of its own, and not the end of a longer one.
func (c *checker) callHabit(before ast.Expr, name *ast.Ident, paren *ast.ParenExpr, whole bool) (explained int) {
	at, f := name.At.To(paren.At), wording.Shorten(name.Name)
	if number, ok := before.(*ast.NumberLit); ok && strings.HasSuffix(c.File.Slice(number.At), ".") {
		digits := strings.TrimSuffix(c.File.Slice(number.At), ".")
		d := c.Add(ruleNoEffect, number.At.To(at), "the dot in %s. belongs to the number, so nothing is called; "+
			"write (%[1]s).%s(…)", wording.Shorten(digits), f)
		if !c.separated(number, paren) {
			d.Fix = c.File.Replace(number.At, "("+digits+").")
		}
		return 2
	}
	theirs, foreign := idiom.Find(name.Name, idiom.Function, idiom.Method)
	function := c.top.Function(name.Name)
	known := function.Exists()
	if !known && !foreign && !whole && name.At.End != paren.At.Start {
		return 0
	}
	receiver := "(…)"
	if node.Is[*ast.Ident](paren.X) || node.Is[*ast.StringLit](paren.X) || node.Is[*ast.PostfixExpr](paren.X) {
		if shown := c.shown(paren.X); shown == c.File.Slice(paren.X.Span()) {
			receiver = shown
		}
	}
	form := receiver + "." + f + "()"
	advice := "write " + form
	if foreign && !known {
		advice = theirs.Advice
	} else if function.Def != nil || function.Has(func(f *builtin.Func) bool { return f.On == 0 }) {
		advice = "write @" + f + "(…)"
	}
	d := c.Add(ruleNoEffect, at,
		"%s(…) calls nothing: it is the variable %[1]s, and then a value in parentheses; %s", f, advice)
	head := source.Span{Start: name.At.Start, End: paren.At.Start}
	takesNoArguments := function.Host || function.Has(func(f *builtin.Func) bool { return f.Takes(0) })
	if function.Def != nil {
		d.Fix = &source.Fix{Title: "Write @" + f + "(…)", Edits: []source.Edit{{Span: head, NewText: "@" + name.Name}}}
	} else if takesNoArguments && !c.separated(name, paren) {
		d.Fix = &source.Fix{Title: "Write " + form, Edits: []source.Edit{
			{Span: head},
			{Span: source.Span{Start: paren.At.End, End: paren.At.End}, NewText: "." + name.Name + "()"},
		}}
	}
	return 1
}

// numberHabit reports 0..4, 1e3, 1e-3 and 0xFF. The expression next starts with first.
func (c *checker) numberHabit(n *ast.NumberLit, first, next ast.Expr) bool {
	digits, following, at := c.File.Slice(n.At), c.File.Slice(first.Span()), n.At.To(first.Span())
	name, _ := first.(*ast.Ident)
	switch {
	case node.Is[*ast.NumberLit](first) && strings.HasSuffix(digits, ".") && strings.HasPrefix(following, "."):
		ours := wording.Shorten(strings.TrimSuffix(digits, ".")) + ",.." + wording.Shorten(following[1:])
		d := c.Add(ruleNoEffect, at,
			"this is the two numbers %s and %s; a range is written %s, and stops before its end",
			wording.Shorten(digits), wording.Shorten(following), ours)
		if n.At.End == first.Span().Start {
			d.Fix = c.File.Replace(source.Span{Start: n.At.End - 1, End: n.At.End + 1}, ",..")
		}
		return true
	case name == nil || !c.isUnknownName(name):
		return false
	case idiom.IsHexadecimal(digits, following):
		c.Add(ruleNoEffect, at, "this is the number 0 and then the variable %s; numbers are written in decimal",
			wording.Shorten(following))
		return true
	case !idiom.IsExponent(following):
		return false
	}
	exponent := following[1:]
	if exponent == "" { // 1e-3 has been parsed as 1 and then e - 3
		sum, ok := next.(*ast.BinaryExpr)
		isSum := ok && sum.X == first && (sum.Rest[0].Op == ast.Plus || sum.Rest[0].Op == ast.Minus)
		if !isSum || !node.Is[*ast.NumberLit](firstPart(sum.Rest[0].Y)) {
			return false
		}
		power := firstPart(sum.Rest[0].Y).Span()
		exponent, at = string(sum.Rest[0].Op)+c.File.Slice(power), at.To(power)
	}
	d := c.Add(ruleNoEffect, at, "a number has no exponent, so this is %s and then the variable %s; "+
		"write out its digits", wording.Shorten(digits), wording.Shorten(following))
	if x, err := strconv.ParseFloat(digits+"e"+exponent, 64); err == nil && x < 1e21 && x > 1e-21 {
		plain := strconv.FormatFloat(x, 'f', -1, 64)
		d.Message += ": " + plain
		if c.File.Slice(at) == digits+following[:1]+exponent {
			d.Fix = c.File.Replace(at, plain)
		}
	}
	return true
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
