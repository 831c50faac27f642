package esc

import (
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A lowerer turns the grammar's structs into the tree. Each method takes exactly the tokens of its rule.
type lowerer struct {
	syntax.Cursor
	*syntax.Errors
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
		b := l.clause(r.Clause)
		return &whileStmt{at.To(b.Body.span()), b.Cond, b.Body}
	case "switch":
		b := l.clause(r.Clause)
		return &switchStmt{at.To(b.Body.span()), b.Cond, b.Body}
	case "do":
		body := l.statement(r.Do.Body)
		l.Take()
		cond, head := l.bracketed(r.Do.Cond)
		l.Skip(";")
		return &doStmt{at.To(head), body, cond}
	case "for":
		return l.forStmt(at, r.For)
	case "case", "default":
		x := l.expr(r.Case)
		return &label{at.To(l.Take().Span), x}
	case "return":
		x := l.expr(r.Return)
		return &returnStmt{at.To(l.Take().Span), x}
	case "#":
		target := l.variable()
		fn := l.function(l.Peek().Span, r.Define)
		return &definition{at.To(fn.At), target, fn, at.Start == at.End}
	}
	return &jump{first.Span.To(l.Take().Span), first.Text}
}

func (l *lowerer) bracketed(r *assignRule) (expr, source.Span) {
	open := l.Take()
	x := l.expr(r)
	return x, open.Span.To(l.Take().Span)
}

func (l *lowerer) clause(r *clauseRule) branch {
	cond, _ := l.bracketed(r.Head)
	return branch{cond, l.statement(r.Body)}
}

func (l *lowerer) ifStmt(at source.Span, r *ifRule) stmt {
	n := &ifStmt{}
	for i, clause := range r.Branches {
		if i > 0 {
			l.Skip("else")
			l.Skip("if")
		}
		n.Branches = append(n.Branches, l.clause(clause))
		n.At = at.To(n.Branches[i].Body.span())
	}
	if r.Else != nil {
		l.Skip("else")
		n.Else = l.statement(r.Else)
		n.At = at.To(n.Else.span())
	}
	return n
}

func (l *lowerer) forStmt(at source.Span, r *forRule) stmt {
	l.Skip("(")
	first := l.expr(r.First)
	if r.Over != nil {
		over, _ := l.bracketed(r.Over) // between "in" and ")"
		body := l.statement(r.Body)
		return &forInStmt{at.To(body.span()), first, over, body}
	}
	steps := r.Steps
	if steps == nil {
		steps = r.Bare
	}
	condRule, stepRule := steps.Cond, steps.Step
	if l.Peek().Text == "," {
		condRule, stepRule = steps.CommaCond, steps.CommaStep
	}
	cond, _ := l.bracketed(condRule)
	step := l.expr(stepRule)
	l.Skip(")")
	body := l.statement(r.Body)
	return &forStmt{at.To(body.span()), first, cond, step, body}
}

func (l *lowerer) function(at source.Span, r *functionRule) *lambda {
	n := &lambda{}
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
	n.Body = l.block(r.Body)
	n.At = at.To(n.Body.At)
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
			return &increment{x.span().To(l.Take().Span), op.Text, false, x}
		}
		return x
	}
	op := l.Take()
	x := l.unary(r.Unary)
	if op.Is("++", "--") {
		return &increment{op.Span.To(x.span()), op.Text, true, x}
	}
	return &unary{op.Span.To(x.span()), op.Text, x}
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
		return &field{open.Span.To(name.Span), name.Text}
	}
	from, rest := l.expr(r.Index), r.Rest
	if from == nil {
		rest = r.Range
	}
	if rest == nil {
		return &index{open.Span.To(l.Take().Span), from}
	}
	counted := l.Take().Text == ","
	to := l.expr(rest.End)
	return &slice{open.Span.To(l.Take().Span), from, to, counted}
}

func (l *lowerer) variable() *variable {
	first := l.Take()
	if first.Kind == kindName {
		return &variable{first.Span, local, first.Text}
	}
	name := l.Take()
	return &variable{first.Span.To(name.Span), scope(first.Text), name.Text}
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
		x, at := l.bracketed(r.Paren)
		return &paren{at, x}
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
