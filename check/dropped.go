package check

import (
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// sequence checks that each expression but the last has an effect, as its value is dropped.
func (c *checker) sequence(list []ast.Expr) {
	explained := make([]bool, len(list)) // these have a finding about a foreign habit, which says more
	for i := range list[1:] {
		parts := c.habit(list, i)
		if parts > 0 {
			explained[i+1-parts], explained[i], explained[i+1] = true, true, true
		}
	}
	for i, x := range list[:len(list)-1] {
		if !explained[i] && !node.IsDeclaration(x) {
			c.dropped(x, list[i+1])
		}
	}
}

// dropped checks an expression whose value is not used. Next is the expression after it, or nil.
func (c *checker) dropped(x, next ast.Expr) {
	acts := c.effects.within(x.Span())
	switch n := node.Unparen(x).(type) {
	case *ast.SeqExpr:
		c.dropped(n.List[len(n.List)-1], nil)
	case *ast.IfExpr:
		for _, b := range n.Branches {
			c.droppedBody(b.Body, acts)
		}
		if n.Else != nil {
			c.droppedBody(n.Else, acts)
		}
	case *ast.ForExpr:
		c.droppedBody(n.Body, acts)
		if n.Else != nil {
			c.droppedBody(n.Else, acts)
		}
	case *ast.WhileExpr:
		if text, ok := n.Body.(*ast.TextBlock); ok { // any other body is always dropped
			c.droppedText(text)
		}
	case *ast.TextBlock:
		c.droppedText(n)
	default:
		if !acts {
			c.droppedValue(n, next)
		}
	}
}

// droppedBody checks the body of an if or a loop whose value is not used.
// A body cannot be empty, so 0 or "" may fill it if the construct as a whole acts, that is, has an effect.
func (c *checker) droppedBody(body ast.Expr, acts bool) {
	_, isNumber := body.(*ast.NumberLit)
	s, isString := body.(*ast.StringLit)
	if !acts || !isNumber && !(isString && s.Value == "") {
		c.dropped(body, nil)
	}
}

func (c *checker) droppedText(n *ast.TextBlock) {
	for _, item := range n.Items {
		if text, ok := item.(*ast.Text); ok && strings.TrimSpace(text.Value) != "" {
			c.Add(ruleNoEffect, text.At, "this text is never written, "+
				"since a hole writes only the value of its last expression; close the hole right after end")
			return
		}
	}
	for _, item := range n.Items {
		if hole, ok := item.(*ast.Hole); ok && hole.X != nil {
			c.dropped(hole.X, nil)
		}
	}
}

func (c *checker) droppedValue(x, next ast.Expr) {
	chain, isChain := x.(*ast.ChainExpr)
	if isChain && len(chain.Rest) == 1 && chain.Rest[0].Op == ast.Equal && isAssignable(chain.X) {
		d := c.Add(ruleNoEffect, x.Span(), "= compares, and the result is dropped; to assign, write :=")
		d.Fix = c.File.Replace(chain.Rest[0].OpAt, ":=")
		return
	}
	last, first := lastPart(x), firstPart(next)
	looksLikeProduct := (node.Is[*ast.NumberLit](last) || node.Is[*ast.ParenExpr](last)) &&
		(node.Is[*ast.Ident](first) || node.Is[*ast.ParenExpr](first))
	advice := ""
	switch {
	case node.Is[*ast.CallExpr](x):
		advice = "; a call writes nothing by itself, so assign its result or give it a hole of its own"
	case endsInCall(x):
		advice = "; a function changes nothing, so assign its result"
	case next == nil || node.Is[*ast.AssignExpr](next): // nothing follows that x could be joined with
	case node.Is[*ast.Ident](x) && node.Is[*ast.Ident](first):
		a, b := c.shown(x), c.shown(first)
		advice = "; only a name that is all of its hole can have blanks, so write " + a + "_" + b +
			", or join two values with " + a + " ++ " + b
	case node.Is[*ast.NumberLit](last) && node.Is[*ast.NumberLit](first):
		advice = "; a number has no blanks in it"
	case looksLikeProduct:
		advice = "; to multiply, write *"
	default:
		advice = "; only the last value counts, so join them with ++ or give each a hole"
	}
	c.Add(ruleNoEffect, x.Span(), "the value of %s is dropped%s", c.shown(x), advice)
}

// while checks the body, whose value is dropped unless it is text, and the condition.
func (c *checker) while(n *ast.WhileExpr) {
	if !node.Is[*ast.TextBlock](n.Body) {
		c.droppedBody(n.Body, c.effects.within(n.Span()))
	}
	c.endless(n)
}

func isAssignable(x ast.Expr) bool {
	if p, ok := x.(*ast.PostfixExpr); ok {
		for _, s := range p.Suffixes {
			if !node.Is[*ast.Index](s) {
				return false
			}
		}
		x = p.X
	}
	return node.Is[*ast.Ident](x)
}

func endsInCall(x ast.Expr) bool {
	p, ok := x.(*ast.PostfixExpr)
	return ok && node.Is[*ast.Call](p.Suffixes[len(p.Suffixes)-1])
}

// shown returns the source of a node if a message can repeat it, and otherwise "this".
func (c *checker) shown(n ast.Node) string { return infer.Shown(c.File, n.Span()) }
