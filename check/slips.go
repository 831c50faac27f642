package check

import (
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file names what other languages would read as one expression, and this one reads
// as several in turn. A ";" between them makes no difference, as the formatter puts one in.

// A foreignWord is a keyword of other languages.
type foreignWord struct {
	advice string
	ours   string // what can take its place; may be empty
	infix  bool
}

var foreignWords = map[string]foreignWord{
	"and": {`write /\`, `/\`, true}, "or": {`write \/`, `\/`, true}, "not": {"write ~", "~", false},
	"mod": {"write x.mod(y)", "", true}, "div": {"write (x / y).floor()", "", true},
	"is": {"write =", "", true}, "to": {"write a range as 0,..4", "", true},
	"let": {"write just x := 1", "", false}, "var": {"write just x := 1", "", false}, "set": {"write just x := 1", "", false},
	"return": {"a hole writes its last value", "", false}, "print": {"a hole writes its last value", "", false},
}

// foreignFunctions have another name here.
var foreignFunctions = map[string]string{
	"len": "x.length()", "str": "x.string()", "int": "x.floor()", "float": "x.number()", "range": "0,..n", "log": "x.ln()",
}

// slip reports a slip between list[i] and the next expression. It returns how many
// expressions up to list[i] that explains: 0 if there is no slip, and otherwise 1 or 2.
func (c *checker) slip(list []ast.Expr, i int) (explained int) {
	last, first := lastPart(list[i]), firstPart(list[i+1])
	var before ast.Expr // what ends just before last, if that is a whole expression
	if i > 0 && last == list[i] {
		before = lastPart(list[i-1])
	}
	switch last := last.(type) {
	case *ast.NumberLit:
		if c.numberSlip(last, first, list[i+1]) {
			return 1
		}
	case *ast.Ident:
		if !c.isStranger(last) {
			return 0
		}
		if word, ok := foreignWords[strings.ToLower(last.Name)]; ok && (last == list[i] || last.Name == "not") && (!word.infix || before != nil) {
			d := c.Add(ruleNoEffect, last.At, "%s is no keyword here but a variable, whose value is dropped; %s", last.Name, word.advice)
			if word.ours != "" && !c.parted(last, first) && !(word.infix && c.parted(before, last)) {
				d.Fix = c.File.Replace(last.At, word.ours)
			}
			if word.infix {
				return 2
			}
			return 1
		}
		if paren, ok := first.(*ast.ParenExpr); ok {
			return c.callSlip(before, last, paren, last == list[i])
		}
	}
	return 0
}

// isStranger reports whether nothing shows that a name is meant as a variable.
func (c *checker) isStranger(n *ast.Ident) bool {
	return !c.usage(n.Name).isAssigned() && (c.sample == nil || !c.flow.Reads[n].Given)
}

// parted reports whether a ";" may stand between two nodes.
func (c *checker) parted(x, y ast.Node) bool {
	return strings.Contains(c.File.Slice(source.Span{Start: x.Span().End, End: y.Span().Start}), ";")
}

// callSlip is slip for f(x), where the name may be a whole expression.
func (c *checker) callSlip(before ast.Expr, name *ast.Ident, paren *ast.ParenExpr, whole bool) (explained int) {
	at, f := name.At.To(paren.At), wording.Shorten(name.Name)
	if number, ok := before.(*ast.NumberLit); ok && strings.HasSuffix(c.File.Slice(number.At), ".") {
		digits := strings.TrimSuffix(c.File.Slice(number.At), ".")
		d := c.Add(ruleNoEffect, number.At.To(at), "the dot in %s. belongs to the number, so nothing is called; write (%[1]s).%s(…)", wording.Shorten(digits), f)
		if !c.parted(number, paren) {
			d.Fix = c.File.Replace(number.At, "("+digits+").")
		}
		return 2
	}
	form, foreign := foreignFunctions[name.Name]
	known := c.isHosts(name.Name) || len(builtin.Lookup(name.Name)) > 0
	if !known && !foreign && !whole && name.At.End != paren.At.Start {
		return 0
	}
	receiver := "(…)"
	if is[*ast.Ident](paren.X) || is[*ast.StringLit](paren.X) || is[*ast.PostfixExpr](paren.X) {
		if shown := c.shown(paren.X); shown == c.File.Slice(paren.X.Span()) {
			receiver = shown
		}
	}
	if known || !foreign {
		form = receiver + "." + f + "()"
	}
	d := c.Add(ruleNoEffect, at, "%s(…) calls nothing: it is the variable %[1]s, and then a value in parentheses; write %s", f, form)
	if known && !c.parted(name, paren) && (c.isHosts(name.Name) || builtin.Refusal(name.Name, 0, nil) == "") {
		d.Fix = &source.Fix{Title: "Write " + form, Edits: []source.Edit{
			{Span: source.Span{Start: name.At.Start, End: paren.At.Start}},
			{Span: source.Span{Start: paren.At.End, End: paren.At.End}, NewText: "." + name.Name + "()"},
		}}
	}
	return 1
}

// numberSlip reports 0..4, 1e3, 1e-3 and 0xFF. The expression next starts with first.
func (c *checker) numberSlip(n *ast.NumberLit, first, next ast.Expr) bool {
	digits, following, at := c.File.Slice(n.At), c.File.Slice(first.Span()), n.At.To(first.Span())
	name, _ := first.(*ast.Ident)
	switch {
	case is[*ast.NumberLit](first) && strings.HasSuffix(digits, ".") && strings.HasPrefix(following, "."):
		ours := wording.Shorten(strings.TrimSuffix(digits, ".")) + ",.." + wording.Shorten(following[1:])
		d := c.Add(ruleNoEffect, at, "this is the two numbers %s and %s; a range is written %s", wording.Shorten(digits), wording.Shorten(following), ours)
		if n.At.End == first.Span().Start {
			d.Fix = c.File.Replace(source.Span{Start: n.At.End - 1, End: n.At.End + 1}, ",..")
		}
		return true
	case name == nil || !c.isStranger(name):
		return false
	case digits == "0" && len(following) > 1 && following[0] == 'x' && strings.Trim(following[1:], "0123456789abcdefABCDEF") == "":
		c.Add(ruleNoEffect, at, "this is the number 0 and then the variable %s; numbers are written in decimal", wording.Shorten(following))
		return true
	case !strings.EqualFold(strings.TrimRight(following, "0123456789"), "e"):
		return false
	}
	exponent := following[1:]
	if sum, ok := next.(*ast.BinaryExpr); exponent == "" {
		if !ok || sum.X != first || sum.Rest[0].Op != ast.Plus && sum.Rest[0].Op != ast.Minus || !is[*ast.NumberLit](firstPart(sum.Rest[0].Y)) {
			return false
		}
		power := firstPart(sum.Rest[0].Y).Span()
		exponent, at = string(sum.Rest[0].Op)+c.File.Slice(power), at.To(power)
	}
	d := c.Add(ruleNoEffect, at, "a number has no exponent, so this is %s and then the variable %s; write out its digits", wording.Shorten(digits), wording.Shorten(following))
	if x, err := strconv.ParseFloat(digits+"e"+exponent, 64); err == nil && x < 1e21 && x > 1e-21 {
		plain := strconv.FormatFloat(x, 'f', -1, 64)
		if d.Message += ": " + plain; c.File.Slice(at) == digits+following[:1]+exponent {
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
		case *ast.BinaryExpr:
			x = n.X
		case *ast.ChainExpr:
			x = n.X
		default:
			return x
		}
	}
}
