package yasl

import (
	"context"

	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

func formatter(limits source.Limits) layout.Formatter[*Tree] {
	return layout.Formatter[*Tree]{
		Style:  layout.Style{Indent: "    "}, // no width, as a statement cannot be broken
		Limits: limits,
		Parse: func(name, src string) (*Tree, []source.Span, error) {
			tree, _, err := parse(context.Background(), name, src, limits)
			if err != nil {
				return nil, nil, err
			}
			return tree, tree.Comments, nil
		},
		Tokens: func(src string) (spans []source.Span) {
			r := syntax.NewReader(context.Background(), "", src, limits)
			scan(r)
			for _, t := range r.Tokens {
				// A string or word is copied whole, with its holes.
				if len(spans) == 0 || t.Span.Start >= spans[len(spans)-1].End {
					spans = append(spans, t.Span)
				}
			}
			return spans
		},
		Write: func(w *layout.Writer, tree *Tree) {
			w.Program(func() { printer{w}.stmts(tree.Body) })
		},
	}
}

type printer struct{ *layout.Writer }

func (p printer) stmts(body []stmt) {
	p.Each(len(body), layout.Hard, func(i int) { p.stmt(body[i]) })
}

// spaced copies n tokens, each after a blank.
func (p printer) spaced(n int) {
	for range n {
		p.Space()
		p.Token()
	}
}

// under writes the n parts of a block, and its end line with that many words after end.
func (p printer) under(n int, parts func(), words int) {
	p.Indent(func() {
		if n > 0 {
			p.Gap(layout.Force)
			parts()
		}
		if n > 0 && p.Commented() {
			p.Gap(layout.Hard)
		}
		p.Gap(layout.Force)
		p.Token()
		p.spaced(words)
	})
}

func (p printer) body(body []stmt, words int) { p.under(len(body), func() { p.stmts(body) }, words) }

func (p printer) stmt(s stmt) {
	switch s := s.(type) {
	case *definition:
		p.Token()
		p.spaced(1 + len(s.Params))
		p.body(s.Body, 1)
	case *chain:
		p.Align(func() {
			p.Each(len(s.Links), layout.Hard, func(i int) {
				p.expr(s.Links[i].Condition)
				p.action(s.Links[i].Action)
			})
		})
	case *block:
		p.Token()
		p.body(s.Body, 0)
	case *loop:
		for _, c := range s.Clauses {
			p.Token() // loop or ;
			p.spaced(2)
			p.operands(c.Over)
		}
		if s.Choice == nil {
			p.body(s.Body, 1)
			return
		}
		p.Word()
		p.stmt(s.Choice)
	case *choice:
		p.choice(s)
	case *printStmt:
		p.Token()
		p.operands(s.Operands...)
	case *setStmt:
		p.Token()
		p.operands(s.Target)
		p.spaced(1)
		p.operands(s.Value)
	case *assignStmt:
		p.expr(s.Target)
		p.spaced(1)
		p.operands(s.Value)
	case *arrowStmt:
		p.expr(s.Value)
		p.Space()
		for _, target := range s.Targets {
			p.Token() // -> or ,
			p.operands(target)
		}
	case *exprStmt:
		p.expr(s.X)
	}
}

func (p printer) action(s stmt) {
	p.Mark()
	p.spaced(1)
	p.Space()
	p.stmt(s)
}

func (p printer) choice(s *choice) {
	p.Token()
	p.operands(s.Subjects...)
	cases := s.Cases[:len(s.Cases):len(s.Cases)]
	if s.Else != nil {
		cases = append(cases, selectCase{Action: s.Else})
	}
	p.under(len(cases), func() {
		p.Align(func() {
			p.Each(len(cases), layout.Hard, func(i int) {
				p.Token()
				if cases[i].Operand != nil {
					p.operands(cases[i].Operand)
				}
				p.action(cases[i].Action)
			})
		})
	}, 1)
}

// operands writes expressions, each after a blank.
func (p printer) operands(list ...expr) {
	for _, e := range list {
		p.Space()
		p.expr(e)
	}
}

// upTo copies the tokens that start before end, with nothing between them.
func (p printer) upTo(end source.Pos) {
	for p.Next().Start < end {
		p.Token()
	}
}

// inner writes the tokens before e, and e. It does nothing if e is nil.
func (p printer) inner(e expr) {
	if e != nil {
		p.upTo(e.span().Start)
		p.expr(e)
	}
}

func (p printer) expr(e expr) {
	switch e := e.(type) {
	case *paren:
		p.inner(e.X)
	case *negation:
		p.inner(e.X)
	case *arithmetic:
		p.operations(e.X, e.Rest)
	case *infix:
		p.operations(e.X, e.Rest)
	case *iterator:
		p.iterator(e)
	case *ref:
		if e.Call != nil {
			p.inner(e.Call.Callee)
			p.operands(e.Call.Args...)
		}
		for _, s := range e.Path {
			p.inner(s.Row)
		}
		p.inner(e.Row)
	}
	p.upTo(e.span().End)
}

func (p printer) operations(x expr, rest []operation) {
	p.expr(x)
	for _, o := range rest {
		p.spaced(1)
		p.operands(o.Y)
	}
}

func (p printer) iterator(e *iterator) {
	p.Token()
	for i, fun := range e.Funs {
		if i > 0 {
			p.Space()
		}
		p.Token()
		p.operands(fun)
		p.Token() // ; or :
	}
	for i, it := range e.Items {
		if i > 0 {
			p.Token()
		}
		if i > 0 || len(e.Funs) > 0 {
			p.Space()
		}
		p.expr(it.From)
		p.inner(it.Step)
		p.inner(it.To)
	}
}
