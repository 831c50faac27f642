package yasl

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A lowerer turns the grammar's structs into the tree, and applies the rules that the grammar leaves out.
type lowerer struct {
	*reader
	syntax.Cursor
	inFunction bool
}

// skip moves past n tokens.
func (l *lowerer) skip(n int) {
	for range n {
		l.Take()
	}
}

func (l *lowerer) ident() ident {
	t := l.Take()
	return ident{t.Text, t.Span}
}

func (l *lowerer) top(rule *topRule) stmt {
	if rule.Stmt != nil {
		return l.stmt(rule.Stmt)
	}
	l.inFunction = true
	l.skip(1)
	d := &definition{Name: l.ident()}
	name := wording.Shorten(d.Name.Name)
	if first, twice := l.defined[d.Name.Name]; twice {
		l.Add(d.Name.At, "the function %s is already defined at line %d", name, l.File.Position(first.Start).Line)
	} else {
		l.defined[d.Name.Name] = d.Name.At
	}
	seen := map[string]bool{}
	for range rule.Function.Params {
		p := l.ident()
		if seen[p.Name] {
			l.Add(p.At, "%s has two parameters named %s", name, wording.Shorten(p.Name))
		}
		seen[p.Name] = true
		d.Params = append(d.Params, p)
	}
	d.Body = l.body(rule.Function.Body)
	if closing := l.ident(); closing.Name != d.Name.Name {
		l.Add(closing.At, "the function %s must be closed by end %s", name, name).Fix = l.File.Replace(closing.At, d.Name.Name)
	}
	return d
}

// body lowers the lines of a block, up to and with the word end.
func (l *lowerer) body(rule *bodyRule) (body []stmt) {
	l.skip(2)
	for _, s := range rule.Stmts {
		body = extend(body, l.stmt(s))
	}
	l.skip(1)
	return body
}

// extend adds s to a body. A condition joins the chain before it, unless else has ended that.
func extend(body []stmt, s stmt) []stmt {
	if next, ok := s.(*chain); ok && len(body) > 0 {
		if last, ok := body[len(body)-1].(*chain); ok && !isElse(last.Links[len(last.Links)-1].Condition) {
			last.Links = append(last.Links, next.Links...)
			return body
		}
	}
	return append(body, s)
}

func isElse(e expr) bool {
	word, ok := e.(*literal)
	return ok && word.Text == "else"
}

func (l *lowerer) stmt(rule *stmtRule) stmt {
	switch {
	case rule.Loop != nil:
		defer l.skip(3)
		return l.loop(rule.Loop)
	case rule.Select != nil:
		defer l.skip(3)
		return l.choice(rule.Select)
	case rule.Action != nil:
		return &chain{[]link{{l.expr(rule.Expr), l.action(rule.Action)}}}
	}
	return l.simple(&actionRule{rule.Block, rule.Command, rule.Expr, rule.Store})
}

// action lowers => and what follows it.
func (l *lowerer) action(rule *actionRule) stmt {
	l.skip(1)
	return l.simple(rule)
}

func (l *lowerer) simple(rule *actionRule) stmt {
	if rule.Block != nil {
		l.skip(1)
		defer l.skip(2)
		return &block{l.body(rule.Block.Body)}
	}
	defer l.skip(1)
	if rule.Command != nil {
		return l.command(rule.Command)
	}
	x := l.expr(rule.Expr)
	if rule.Store == nil {
		return &exprStmt{x}
	}
	if rule.Store.Value != nil {
		l.skip(1)
		return &assignStmt{l.target(x), l.expr(rule.Store.Value)}
	}
	s := &arrowStmt{Value: x}
	for _, target := range rule.Store.Targets {
		l.skip(1)
		s.Targets = append(s.Targets, l.target(l.ref(target)))
	}
	return s
}

func (l *lowerer) command(rule *commandRule) stmt {
	keyword := l.Take()
	if rule.Target == nil {
		return &printStmt{keyword.Span, l.exprs(rule.Operands)}
	}
	target := l.ref(rule.Target)
	if kindOf(target) == kindMorph {
		l.target(target)
	} else {
		l.Add(target.At, "set replaces a morph or a row, but this is %s; assign it with :=", kindOf(target))
	}
	l.skip(1)
	return &setStmt{target, l.expr(rule.Value)}
}

// target returns e as a ref, and reports it if it cannot be assigned.
func (l *lowerer) target(e expr) *ref {
	x, ok := e.(*ref)
	word, isLiteral := e.(*literal)
	switch {
	case isLiteral && word.Text[0] > '9':
		l.Add(word.At, "%s", strings.ReplaceAll(reservedName, "$0", word.Text)).Rule = syntax.RuleReserved
	case !ok:
		l.Add(e.span(), "only a variable or a part of one can be assigned")
	case x.Call != nil:
		l.Add(x.At, "the result of an invocation is a copy, and cannot be assigned")
	case x.Shape == shapeColumns:
		l.Add(x.At, "$ncol cannot be assigned; a column is added by assigning to it")
	}
	return x
}

func (l *lowerer) loop(rule *clausesRule) stmt {
	s := &loop{}
	for ; ; rule = rule.Next {
		l.skip(1)
		if rule.Choice != nil {
			s.Choice = l.choice(rule.Choice)
			return s
		}
		name := l.ident()
		l.skip(1)
		s.Clauses = append(s.Clauses, clause{name, l.expr(rule.Over)})
		if rule.Body != nil {
			s.Body = l.body(rule.Body)
			return s
		}
	}
}

// choice lowers a select, up to and with the word end.
func (l *lowerer) choice(rule *choiceRule) *choice {
	l.skip(1)
	s := &choice{Subjects: l.exprs(rule.Subjects)}
	l.skip(2)
	for _, c := range rule.Cases {
		op := l.Take()
		var operand expr
		if c.Operand != nil {
			operand = l.sum(c.Operand)
		}
		if len(s.Subjects) == 1 && operand == nil {
			l.Add(op.Span, "%s needs a value to compare with, as this select has only one subject", wording.Shorten(op.Text))
		} else if len(s.Subjects) == 2 && operand != nil {
			l.Add(operand.span(), "%s takes no value here, as it compares the two subjects of the select", wording.Shorten(op.Text))
		}
		s.Cases = append(s.Cases, selectCase{tester(op.Text, op.Span), operand, l.action(c.Action)})
	}
	if rule.Else != nil {
		l.skip(1)
		s.Else = l.action(rule.Else)
	}
	l.skip(1)
	return s
}
