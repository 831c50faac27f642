package grammar

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// This file lowers the levels of precedence, in the order of their rules. A level without an operator leaves no node.

func (l *lowerer) seq(s *seq) ast.Expr {
	if s.Call != nil {
		return l.call(s.Call)
	}
	if s.First == nil {
		return l.presence(l.direct())
	}
	first := l.assign(s.First)
	l.Skip(";")
	if len(s.Rest) == 0 {
		return first
	}
	list := append(make([]ast.Expr, 0, 1+len(s.Rest)), first)
	for _, item := range s.Rest {
		list = append(list, l.assign(item))
		l.Skip(";")
	}
	return &ast.SeqExpr{List: list}
}

func (l *lowerer) assign(r *assign) ast.Expr {
	target := l.implies(&r.Target)
	if r.Value == nil {
		return target
	}
	n := &ast.AssignExpr{OpAt: l.Take().Span}
	if l.arrows > 0 {
		l.Add(n.OpAt, "an arrow cannot assign; write a for loop, or put the steps in a function")
	}
	if r.Value.Block != nil {
		n.Value = l.block(r.Value.Block)
	} else {
		n.Value = l.assign(r.Value.Assign)
	}
	n.Name, n.Indexes = assignable(target)
	if n.Name == nil {
		l.reportTarget(target)
		return &ast.BadExpr{At: target.Span().To(n.Value.Span())}
	}
	return n
}

// assignable takes apart a name with or without subscripts. For any other target the name is nil.
func assignable(target ast.Expr) (name *ast.Ident, indexes []*ast.Index) {
	if p, ok := target.(*ast.PostfixExpr); ok {
		target = p.X
		for _, s := range p.Suffixes {
			index, ok := s.(*ast.Index)
			if !ok {
				return nil, nil
			}
			indexes = append(indexes, index)
		}
	}
	name, _ = target.(*ast.Ident)
	return name, indexes
}

func (l *lowerer) implies(r *implies) ast.Expr {
	premise := l.or(&r.Premise)
	if r.Conclusion == nil {
		return premise
	}
	return binary(l, premise, []*implies{r.Conclusion}, l.implies)
}

func (l *lowerer) or(r *or) ast.Expr   { return binary(l, l.and(&r.First), r.Rest, l.and) }
func (l *lowerer) and(r *and) ast.Expr { return binary(l, l.not(&r.First), r.Rest, l.not) }

func (l *lowerer) not(r *not) ast.Expr {
	if r.Negated == nil {
		return l.chain(&r.Chain)
	}
	return &ast.UnaryExpr{Op: ast.Not, OpAt: l.Take().Span, X: l.not(r.Negated)}
}

func (l *lowerer) chain(r *chain) ast.Expr {
	first := l.interval(&r.First)
	if len(r.Rest) == 0 {
		return first
	}
	return &ast.ChainExpr{X: first, Rest: operations(l, r.Rest, l.interval)}
}

func (l *lowerer) interval(r *interval) ast.Expr { return binary(l, l.cat(&r.First), r.Rest, l.cat) }
func (l *lowerer) cat(r *cat) ast.Expr           { return binary(l, l.add(&r.First), r.Rest, l.add) }
func (l *lowerer) add(r *add) ast.Expr           { return binary(l, l.mul(&r.First), r.Rest, l.mul) }
func (l *lowerer) mul(r *mul) ast.Expr           { return binary(l, l.unary(&r.First), r.Rest, l.unary) }

// binary joins the operands of one level, of which the first is lowered already.
func binary[Rule any](l *lowerer, first ast.Expr, rest []Rule, lower func(Rule) ast.Expr) ast.Expr {
	if len(rest) == 0 {
		return first
	}
	return &ast.BinaryExpr{X: first, Rest: operations(l, rest, lower)}
}

// operations lowers operands, each with the operator before it.
func operations[Rule any](l *lowerer, operands []Rule, lower func(Rule) ast.Expr) []ast.Operation {
	list := make([]ast.Operation, len(operands))
	for i, operand := range operands {
		op := l.Take()
		list[i] = ast.Operation{Op: ast.Op(op.Text), OpAt: op.Span, Y: lower(operand)}
	}
	return list
}

func (l *lowerer) unary(r *unary) ast.Expr {
	if r.Prefixed == nil {
		return l.postfix(&r.Postfix)
	}
	op := l.Take()
	n := &ast.UnaryExpr{Op: ast.Op(op.Text), OpAt: op.Span, X: l.unary(r.Prefixed)}
	c := r.Prefixed.Postfix.Compound
	if lexicon.IsAggregate(wordOf(op)) && c != nil && c.List != nil && len(c.List.Items) == 1 {
		reportReserved(l.Errors, op, false) // count[2] is surely meant as an item of a variable
		return &ast.BadExpr{At: n.Span()}
	}
	return n
}

// primary lowers what stands before the suffixes. Without a compound, that is one token.
func (l *lowerer) primary(r *compound) ast.Expr {
	switch {
	case r != nil:
		return l.compound(r)
	case l.Peek().Kind == kindName:
		return l.ident()
	case l.Peek().Kind == kindString:
		return l.stringLit(l.Take())
	}
	return l.numberLit(l.Take())
}

func (l *lowerer) postfix(r *postfix) ast.Expr {
	x := l.primary(r.Compound)
	if len(r.Suffixes) > 0 {
		n := &ast.PostfixExpr{X: x, Suffixes: make([]ast.Suffix, len(r.Suffixes))}
		for i, s := range r.Suffixes {
			n.Suffixes[i] = l.suffix(s)
		}
		x = n
	}
	return l.presence(x)
}

// presence lowers the "?" after x, if there is one.
func (l *lowerer) presence(x ast.Expr) ast.Expr {
	if !is(l.Peek(), "?") {
		return x
	}
	n := &ast.PresenceExpr{X: x, MarkAt: l.Take().Span}
	if is(l.Peek(), "[") { // after a value that is never a new vector
		l.Add(n.MarkAt, "? comes last, and holds for all the steps before it; "+
			"write a[0]? to test, or a[0].default(y) for the value, or put ; before a new vector")
	}
	return n
}

func (l *lowerer) suffix(r *suffix) ast.Suffix {
	start := l.Take().Span
	if r.Index != nil {
		x := l.seq(r.Index)
		return &ast.Index{At: start.To(l.Take().Span), X: x}
	}
	name := l.ident()
	if r.Args == nil {
		return &ast.Field{Dot: start.Start, Name: name}
	}
	args, named, parens := l.arguments(r.Args)
	return &ast.Call{Dot: start.Start, Name: name, Parens: parens, Args: args, Named: named}
}
