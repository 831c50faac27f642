package esc

import (
	"cmp"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A lowerer turns the grammar's structs into the tree. Each method takes exactly the tokens of its rule.
type lowerer struct {
	syntax.Cursor
	*syntax.Errors
	inDefault bool // a bare name is a global
}

func (l *lowerer) statements(rules []*statementRule) (list []stmt) {
	for _, r := range rules {
		list = append(list, l.statement(r))
	}
	return list
}

func (l *lowerer) block(r *blockRule) *block {
	open := l.Take()
	body := l.statements(r.Statements)
	return &block{open.Span.To(l.Take().Span), body}
}

func (l *lowerer) statement(r *statementRule) stmt {
	switch {
	case r.Block != nil:
		return l.block(r.Block)
	case r.Expr != nil:
		x := l.expr(r.Expr)
		return &exprStmt{x.span().To(l.Take().Span), x}
	}
	first := l.Take()
	switch at := first.Span; first.Text {
	case ";":
		return &emptyStmt{at}
	case "if":
		return l.ifStmt(at, r.If)
	case "while":
		return &loopStmt{At: at, Word: "while", Cond: l.between(r.Clause.Head), Body: l.statement(r.Clause.Body)}
	case "switch":
		return &switchStmt{at, l.between(r.Clause.Head), l.statement(r.Clause.Body)}
	case "do":
		n := &loopStmt{At: at, Word: "do", Body: l.statement(r.Do.Body)}
		l.Skip("while")
		n.Cond = l.between(r.Do.Cond)
		l.Skip(";")
		return n
	case "for":
		return l.forStmt(at, r.For)
	case "case", "default":
		x := l.expr(r.Case)
		return &label{at.To(l.Take().Span), x}
	case "#":
		return &definition{at, l.variable(), l.function(l.Peek().Span, r.Define), at.Start == at.End}
	}
	x := l.expr(r.Return)
	return &jump{first.Span.To(l.Take().Span), first.Text, x}
}

// between takes an expression and the token on each side of it.
func (l *lowerer) between(r *assignRule) expr {
	l.Take()
	x := l.expr(r)
	l.Take()
	return x
}

func (l *lowerer) ifStmt(at source.Span, r *ifRule) stmt {
	n := &ifStmt{At: at}
	for _, clause := range r.Branches {
		l.Skip("else")
		l.Skip("if")
		n.Branches = append(n.Branches, branch{l.between(clause.Head), l.statement(clause.Body)})
	}
	if r.Else != nil {
		l.Skip("else")
		n.Else = l.statement(r.Else)
	}
	return n
}

func (l *lowerer) forStmt(at source.Span, r *forRule) stmt {
	l.Skip("(")
	first := l.expr(r.First)
	if r.Over != nil {
		return &forInStmt{at, first, l.between(r.Over), l.statement(r.Body)}
	}
	steps := cmp.Or(r.Steps, r.Bare)
	cond, step := l.between(cmp.Or(steps.Cond, steps.CommaCond)), l.expr(cmp.Or(steps.Step, steps.CommaStep))
	l.Skip(")")
	return &loopStmt{at, "for", first, cond, step, l.statement(r.Body)}
}

func (l *lowerer) function(at source.Span, r *functionRule) *lambda {
	n, outer := &lambda{}, l.inDefault
	l.inDefault = true
	l.Skip("(")
	for i, rule := range r.Params {
		inOut, name := l.Skip("&"), l.Take()
		l.Skip("=")
		p := param{name.Span, name.Text, inOut, l.expr(rule.Default)}
		if i > 0 && p.Default == nil && n.Params[i-1].Default != nil {
			l.Add(p.At, "the parameter %s needs a default, as %s before it has one",
				wording.Shorten(p.Name), wording.Shorten(n.Params[i-1].Name))
		}
		n.Params = append(n.Params, p)
		l.Skip(",")
	}
	n.Variadic = l.Skip("...")
	l.Skip(")")
	l.inDefault = false
	n.Body = l.block(r.Body)
	n.At, l.inDefault = at.To(n.Body.At), outer
	return n
}

// expr gives nil for an expression that is left out.
func (l *lowerer) expr(r *assignRule) expr {
	if r == nil {
		return nil
	}
	x := l.conditional(r.Target)
	if r.Value == nil {
		return x
	}
	op := l.Take()
	value := l.expr(r.Value)
	return &assign{x.span().To(value.span()), x, op.Text, value}
}

func (l *lowerer) conditional(r *conditionalRule) expr {
	cond := syntax.LowerOr(&l.Cursor, r.Cond, l.unary, newBinary)
	if r.Then == nil {
		return cond
	}
	l.Skip("?")
	then := l.conditional(r.Then)
	l.Skip(":")
	otherwise := l.conditional(r.Else)
	return &conditional{cond.span().To(otherwise.span()), cond, then, otherwise}
}

func newBinary(first expr, rest []operation) expr {
	return &binary{first.span().To(rest[len(rest)-1].Y.span()), first, rest}
}

func (l *lowerer) unary(r *unaryRule) expr {
	if r.Postfix != nil {
		x := l.postfix(r.Postfix)
		if op := l.Peek(); op.Is("++", "--") {
			return &unary{x.span().To(l.Take().Span), op.Text, true, x}
		}
		return x
	}
	op := l.Take()
	x := l.unary(r.Unary)
	return &unary{op.Span.To(x.span()), op.Text, false, x}
}

func (l *lowerer) postfix(r *postfixRule) expr {
	x := l.primary(r.Primary)
	if len(r.Suffixes) == 0 {
		return x
	}
	n := &postfix{X: x}
	for _, rule := range r.Suffixes {
		s := l.suffix(rule)
		n.Suffixes, n.At = append(n.Suffixes, s), x.span().To(s.span())
		if c, ok := s.(*call); ok && c.Target != nil {
			n.At.End = c.Target.span().End
		}
	}
	return n
}

func (l *lowerer) suffix(r *suffixRule) suffix {
	if l.Peek().Text == "(" {
		args, at := syntax.List(&l.Cursor, r.Args, l.expr)
		n := &call{At: at, Args: args}
		if l.Skip("!") {
			n.Target = l.postfix(r.Target)
		}
		return n
	}
	open := l.Take()
	if open.Text == "." {
		name := l.Take()
		return &index{open.Span.To(name.Span), &textLit{name.Span, name.Text, 1}, true}
	}
	from, rest := l.expr(r.Index), cmp.Or(r.Rest, r.Range)
	if rest == nil {
		return &index{open.Span.To(l.Take().Span), from, false}
	}
	counted := l.Take().Text == ","
	to := l.expr(rest.End)
	return &slice{open.Span.To(l.Take().Span), from, to, counted}
}

func (l *lowerer) variable() *variable {
	first := l.Take()
	switch {
	case first.Kind == kindName && l.inDefault:
		return &variable{first.Span, global, first.Text, true}
	case first.Kind == kindName:
		return &variable{first.Span, local, first.Text, false}
	}
	name := l.Take()
	return &variable{first.Span.To(name.Span), scope(first.Text), name.Text, false}
}

func (l *lowerer) primary(r *primaryRule) expr {
	switch t := l.Peek(); {
	case t.Kind == kindNumber:
		return &numberLit{t.Span, l.number(l.Take())}
	case t.Kind == kindChar:
		return &numberLit{t.Span, l.char(l.Take())}
	case t.Kind == kindString:
		return l.text()
	case t.Text == "void":
		return &voidLit{l.Take().Span}
	case t.Text == "self":
		return &selfExpr{l.Take().Span}
	case t.Text == "@":
		return l.function(l.Take().Span, r.Lambda)
	case t.Text == "(":
		l.Take()
		x := l.expr(r.Paren)
		return &paren{t.Span.To(l.Take().Span), x}
	case t.Text == "[":
		items, at := syntax.List(&l.Cursor, r.Items, l.expr)
		return &arrayLit{at, items}
	case t.Text == "{":
		entries, at := syntax.List(&l.Cursor, r.Entries, func(r *entryRule) entry {
			key := l.expr(r.Key)
			l.Skip(":")
			return entry{key, l.expr(r.Value)}
		})
		return &mapLit{at, entries}
	}
	return l.variable()
}
