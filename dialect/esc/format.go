package esc

import (
	"context"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

func formatter(limits source.Limits) layout.Formatter[*Tree] {
	return layout.Formatter[*Tree]{
		Style:  layout.Style{Width: 100, Indent: "\t", Joins: joins},
		Limits: limits,
		Parse: func(name, src string) (*Tree, []source.Span, error) {
			tree, err := parse(context.Background(), name, src, limits)
			return tree, tree.comments, err
		},
		Tokens: func(src string) []source.Span {
			return syntax.Spans(read(context.Background(), "", src, limits).Tokens)
		},
		Write: func(w *layout.Writer, tree *Tree) {
			w.Program(func() { printer{w}.statements(tree.body) })
		},
	}
}

// joins reports whether two tokens would run together, as in "- -x" and "1 .x".
func joins(left, right string) bool {
	switch left {
	case "+", "-":
		return strings.HasPrefix(right, left)
	case ":":
		return right == ":"
	}
	return right == "." && strings.Trim(left, "0123456789") == ""
}

// A printer walks the tree in source order, and lays it out as K&R C.
// Each method takes exactly the tokens of its node.
type printer struct{ *layout.Writer }

func (p printer) statements(list []stmt) {
	p.Each(len(list), layout.Hard, func(i int) { p.statement(list[i]) })
}

// word writes a keyword and the blank after it.
func (p printer) word() {
	p.Token()
	p.Space()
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
	case *whileStmt:
		p.clause(n.Cond, n.Body)
	case *switchStmt:
		p.switchStmt(n)
	case *doStmt:
		p.Token()
		p.body(n.Body)
		p.after(n.Body)
		p.head(n.Cond)
		p.Skip(";")
		p.Insert(";")
	case *forStmt:
		p.forStmt(n)
	case *forInStmt:
		p.word()
		p.Brackets(func() {
			p.expr(n.Key)
			p.Space()
			p.word()
			p.expr(n.Over)
		})
		p.body(n.Body)
	case *label:
		p.keyed(n.X)
	case *returnStmt:
		p.keyed(n.X)
	case *jump:
		p.Tokens(2)
	case *definition:
		p.Token()
		p.expr(n.Target)
		p.function(n.Func, layout.Hard)
	default:
		p.Token()
	}
}

// keyed writes a keyword, x if there is one, and the mark that ends the statement.
func (p printer) keyed(x expr) {
	if p.Token(); x != nil {
		p.Space()
		p.expr(x)
	}
	p.Token()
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
	p.word()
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
			p.word()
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

func (p printer) forStmt(n *forStmt) {
	p.word()
	p.Brackets(func() {
		p.expr(n.Init)
		for _, x := range []expr{n.Cond, n.Step} {
			if p.Token(); x != nil {
				p.Space()
				p.expr(x)
			}
		}
	})
	p.body(n.Body)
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
