package esc

import (
	"context"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/source"
)

func formatter(ctx context.Context, limits source.Limits) layout.Formatter[*Tree] {
	style := layout.Style{Width: 100, Indent: "\t", Joins: joins}
	return layout.NewFormatter(ctx, style, limits, prepare, parse, func(w *layout.Writer, tree *Tree) {
		w.Program(func() { printer{w}.statements(tree.body) })
	})
}

// joins reports whether two tokens would run together, as in "- -x" and "1 .x".
func joins(left, right string) bool {
	switch left {
	case "+", "-":
		return strings.HasPrefix(right, left)
	case ":":
		return right == ":"
	}
	return layout.NumberTakesDot(left, right)
}

// A printer walks the tree in source order, and lays it out as K&R C.
// Each method takes exactly the tokens of its node.
type printer struct{ *layout.Writer }

func (p printer) statements(list []stmt) {
	p.Each(len(list), layout.Hard, func(i int) { p.statement(list[i]) })
}

// statement is a group, so that a body is indented from the first line of its head.
func (p printer) statement(s stmt) { p.Group(func() { p.parts(s) }) }

func (p printer) parts(s stmt) {
	switch n := s.(type) {
	case *block:
		p.block(n, layout.Hard)
	case *exprStmt:
		p.expr(n.X)
		p.Token()
	case *ifStmt:
		p.ifStmt(n)
	case *switchStmt:
		p.switchStmt(n)
	case *loopStmt:
		p.loop(n)
	case *forInStmt:
		p.Word()
		p.Brackets(func() {
			p.expr(n.Key)
			p.Space()
			p.Word()
			p.expr(n.Over)
		})
		p.body(n.Body)
	case *label:
		p.lead(n.X)
		p.Token()
	case *jump:
		p.lead(n.X)
		p.Token()
	case *definition:
		p.Token()
		p.expr(n.Target)
		p.function(n.Func, layout.Hard)
	default:
		p.Token()
	}
}

// lead writes a token, and then x if there is one.
func (p printer) lead(x expr) {
	p.Token()
	if x != nil {
		p.Space()
		p.expr(x)
	}
}

func (p printer) block(n *block, gap layout.Gap) {
	p.Token()
	if len(n.Body) == 0 {
		p.Block(0, nil)
	} else {
		p.Block(gap, func() { p.statements(n.Body) })
	}
	p.Token()
}

func (p printer) head(x expr) {
	p.Word()
	p.Brackets(func() { p.expr(x) })
}

func (p printer) clause(cond expr, body stmt) {
	p.head(cond)
	p.body(body)
}

// body writes a block on the line of its head, and any other statement below it.
func (p printer) body(s stmt) {
	if is[*block](s) {
		p.Gap(layout.Space)
		p.parts(s)
		return
	}
	p.Indent(func() {
		p.Gap(layout.Force)
		p.statement(s)
	})
}

// after writes the gap between a body and its else or while.
func (p printer) after(body stmt) {
	if is[*block](body) {
		p.Gap(layout.Space)
	} else {
		p.Gap(layout.Force)
	}
}

func (p printer) ifStmt(n *ifStmt) {
	for i, b := range n.Branches {
		if i > 0 {
			p.Word()
		}
		p.clause(b.Cond, b.Body)
		if i < len(n.Branches)-1 || n.Else != nil {
			p.after(b.Body)
		}
	}
	if n.Else != nil {
		p.Token()
		p.body(n.Else)
	}
}

func (p printer) loop(n *loopStmt) {
	switch n.Word {
	case "while":
		p.clause(n.Cond, n.Body)
	case "do":
		p.Token()
		p.body(n.Body)
		p.after(n.Body)
		p.head(n.Cond)
		p.Skip(";")
		p.Insert(";")
	default:
		p.Word()
		p.Brackets(func() {
			p.expr(n.Init)
			p.lead(n.Cond)
			p.lead(n.Step)
		})
		p.body(n.Body)
	}
}

// switchStmt puts the labels under the word switch, and what follows each one level deeper.
// A block opens on the line of its label.
func (p printer) switchStmt(n *switchStmt) {
	body, ok := n.Body.(*block)
	if !ok || !slices.ContainsFunc(body.Body, func(s stmt) bool { return is[*label](s) }) {
		p.clause(n.X, n.Body)
		return
	}
	p.head(n.X)
	p.Gap(layout.Space)
	p.Token()
	for i, s := range body.Body {
		gap := layout.Hard
		if i == 0 {
			gap = layout.Force
		}
		write := func() {
			p.Gap(gap)
			p.statement(s)
		}
		switch {
		case is[*label](s):
			write()
		case is[*block](s) && i > 0 && is[*label](body.Body[i-1]):
			p.body(s)
		default:
			p.Indent(write)
		}
	}
	p.Block(layout.Force, nil)
	p.Token()
}

// expr writes nothing for nil.
func (p printer) expr(x expr) {
	switch n := x.(type) {
	case nil:
	case *variable:
		p.Token()
		if n.Scope != local && !n.Bare {
			p.Token()
		}
	case *textLit:
		p.hanging(p.Token, func() {
			for range n.Pieces - 1 {
				p.Gap(layout.Wrap)
				p.Token()
			}
		})
	case *arrayLit:
		layout.Items(p.Writer, n.Items, isPlainItem, p.expr)
	case *mapLit:
		p.List(len(n.Entries), layout.Item, func(i int) {
			p.expr(n.Entries[i].Key)
			p.Word()
			p.expr(n.Entries[i].Value)
		})
	case *lambda:
		p.Token()
		p.function(n, layout.Line)
	case *paren:
		p.Brackets(func() { p.expr(n.X) })
	case *postfix:
		p.expr(n.X)
		for _, s := range n.Suffixes {
			p.suffix(s)
		}
	case *unary:
		if n.After {
			p.expr(n.X)
			p.Token()
		} else {
			p.Token()
			p.expr(n.X)
		}
	case *binary:
		p.hanging(func() { p.expr(n.X) }, func() {
			for _, o := range n.Rest {
				p.operand(o.Y)
			}
		})
	case *conditional:
		p.hanging(func() { p.expr(n.Cond) }, func() {
			p.operand(n.Then)
			p.operand(n.Else)
		})
	case *assign:
		p.hanging(func() { p.expr(n.Target) }, func() {
			p.Space()
			p.Token()
			p.Gap(layout.Space | layout.Keep)
			p.expr(n.Value)
		})
	default:
		p.Token()
	}
}

// hanging writes first, and rest with its further lines one level deeper than the whole expression.
func (p printer) hanging(first, rest func()) {
	p.Group(func() {
		first()
		p.Hang(rest)
	})
}

// operand writes an infix operator and what follows it.
func (p printer) operand(x expr) {
	p.Operator(layout.Space)
	p.expr(x)
}

func isPlainItem(x expr) bool {
	if n, ok := x.(*unary); ok && !n.changes() {
		x = n.X
	}
	return is[*numberLit](x) || is[*textLit](x) || is[*variable](x)
}

// function writes the parameters and the body, with gap inside the braces.
func (p printer) function(n *lambda, gap layout.Gap) {
	count := len(n.Params)
	if n.Variadic {
		count++
	}
	p.List(count, layout.Item, func(i int) {
		p.Token()
		if i == len(n.Params) {
			return
		}
		if n.Params[i].InOut {
			p.Token()
		}
		if x := n.Params[i].Default; x != nil {
			p.Space()
			p.Word()
			p.expr(x)
		}
	})
	p.Gap(layout.Space)
	p.Construct(func() { p.block(n.Body, gap) })
}

func (p printer) suffix(s suffix) {
	switch n := s.(type) {
	case *index:
		switch {
		case n.Dotted:
			p.Tokens(2)
		case n.X == nil:
			p.Brackets(nil)
		default:
			p.Brackets(func() { p.expr(n.X) })
		}
	case *slice:
		p.Brackets(func() {
			p.expr(n.From)
			p.Token()
			if n.Counted && n.To != nil {
				p.Space()
			}
			p.expr(n.To)
		})
	case *call:
		p.arguments(n.Args)
		if n.Target != nil {
			p.Space()
			p.Word()
			p.expr(n.Target)
		}
	}
}

// arguments fills the lines. A last argument that is a lambda starts on the line of the one before.
func (p printer) arguments(args []expr) {
	if len(args) == 0 {
		p.Brackets(nil)
		return
	}
	fill := func() {
		for i, x := range args {
			if i > 0 && i == len(args)-1 && is[*lambda](x) {
				p.Word()
			} else if i > 0 {
				p.Token()
				p.Gap(layout.Wrap | layout.Empty)
			}
			p.expr(x)
		}
	}
	p.Brackets(func() {
		if p.Broken() { // the arguments are a block, and so already indented
			fill()
		} else {
			p.Hang(fill)
		}
	})
}
