package resolve

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// A Chain is a value with its fields, subscripts and calls, however those are written:
// (a.b).c, a.b.c and, with a call, @f(a.b) and a.b.f() are each one chain that starts at a.
type Chain struct {
	Start ast.Expr
	Links []Link
}

// A Link is one step of a [Chain].
type Link struct {
	// Step is an *ast.Field, an *ast.Index or an *ast.Call, or else the *ast.CallExpr
	// of a template's function, whose first argument is the chain so far.
	Step ast.Node
	// Subject is the source of the chain so far, and Whole that of the chain with this step.
	Subject, Whole source.Span
	Callee         Callee // of a call
	// Lenient says that this step may be missing, as .b may in a.b.default(0), because a default follows it.
	Lenient bool
}

// Chain returns x as a chain. It has no links if x is anything else.
func (n *Names) Chain(x ast.Expr) (c Chain) {
	for c.Start = x; ; {
		switch x := node.Unparen(c.Start).(type) {
		case *ast.PostfixExpr:
			for i, s := range slices.Backward(x.Suffixes) {
				link := Link{Step: s, Subject: x.X.Span(), Whole: x.X.Span().To(s.Span())}
				if i > 0 {
					link.Subject = link.Subject.To(x.Suffixes[i-1].Span())
				}
				if call, ok := s.(*ast.Call); ok {
					link.Callee = n.Callee(call.Name)
				}
				c.Links = append(c.Links, link)
			}
			c.Start = x.X
			continue
		case *ast.CallExpr:
			if link, ok := n.link(x); ok {
				c.Start, c.Links = x.Args[0], append(c.Links, link)
				continue
			}
		}
		for i := 1; i < len(c.Links); i++ {
			c.Links[i].Lenient = c.Links[i-1].Lenient || c.Links[i-1].Callee.IsLenient()
		}
		slices.Reverse(c.Links)
		return c
	}
}

// link returns "@f(x, …)" as a step from x, unless it has no x or is refused.
func (n *Names) link(x *ast.CallExpr) (_ Link, ok bool) {
	callee := n.Callee(x.Name)
	switch {
	case callee.Dotted != nil:
		return Link{Step: callee.Dotted, Subject: x.Args[0].Span(), Whole: x.Span(), Callee: callee}, true
	case callee.Def != nil && callee.Call != nil && len(x.Args) > 0:
		return Link{Step: x, Subject: x.Args[0].Span(), Whole: x.Span(), Callee: callee}, true
	}
	return Link{}, false
}

// StartsLenient reports whether the start of the chain may be missing, as a may in a.b.default(0).
func (c Chain) StartsLenient() bool {
	return len(c.Links) > 0 && (c.Links[0].Lenient || c.Links[0].Callee.IsLenient())
}

// OnlyFails reports whether x is a call of fail(). As a default, that is not evaluated unless it is needed.
func (n *Names) OnlyFails(x ast.Expr) bool {
	links := n.Chain(x).Links
	return len(links) > 0 && links[len(links)-1].Callee.effects() == Fails
}
