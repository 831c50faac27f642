package esc

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/layout"
)

// expr writes nothing for nil.
func (p printer) expr(x expr) {
	switch n := x.(type) {
	case nil:
	case *variable:
		if p.Token(); n.Scope != local {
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
		p.array(n.Items)
	case *mapLit:
		p.List(len(n.Entries), layout.Item, func(i int) {
			p.expr(n.Entries[i].Key)
			p.word()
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
		p.Token()
		p.expr(n.X)
	case *increment:
		if n.Prefix {
			p.Token()
		}
		if p.expr(n.X); !n.Prefix {
			p.Token()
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

// array gives each element a line, but fills the lines with plain ones.
func (p printer) array(items []expr) {
	between := layout.Wrap | layout.Empty
	if slices.ContainsFunc(items, func(x expr) bool {
		if n, ok := x.(*unary); ok {
			x = n.X
		}
		return !is[*numberLit](x) && !is[*textLit](x) && !is[*variable](x)
	}) {
		between = layout.Item
	}
	p.List(len(items), between, func(i int) { p.expr(items[i]) })
}

// function writes the parameters and the body, with gap inside the braces.
func (p printer) function(n *lambda, gap layout.Gap) {
	count := len(n.Params)
	if n.Variadic {
		count++
	}
	p.List(count, layout.Item, func(i int) {
		if p.Token(); i == len(n.Params) {
			return
		}
		if n.Params[i].InOut {
			p.Token()
		}
		if x := n.Params[i].Default; x != nil {
			p.Space()
			p.word()
			p.expr(x)
		}
	})
	p.Gap(layout.Space)
	p.Construct(func() { p.block(n.Body, gap) })
}

func (p printer) suffix(s suffix) {
	switch n := s.(type) {
	case *field:
		p.Tokens(2)
	case *index:
		if n.X == nil {
			p.Brackets(nil)
		} else {
			p.Brackets(func() { p.expr(n.X) })
		}
	case *slice:
		p.Brackets(func() {
			p.expr(n.From)
			if p.Token(); n.Counted && n.To != nil {
				p.Space()
			}
			p.expr(n.To)
		})
	case *call:
		p.arguments(n.Args)
		if n.Target != nil {
			p.Space()
			p.word()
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
				p.word()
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
