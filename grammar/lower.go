package grammar

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A lowerer turns the grammar's structs into the tree. Each method takes from
// the cursor exactly the tokens that its rule matched.
type lowerer struct {
	syntax.Cursor
	*syntax.Errors
	tags         []ast.Tag
	newline      string
	declarations []ast.Expr // the definitions and imports so far
}

// template lowers text and holes. The text is kept from start on, as what comes before that has vanished.
func (l *lowerer) template(t *template, start source.Pos) []ast.Item {
	items := make([]ast.Item, 0, 2*len(t.Holes)+1)
	for i := 0; ; i++ {
		var text *ast.Text
		if l.Peek().Kind == kindText {
			text = &ast.Text{At: l.Take().Span}
			items = append(items, text)
		}
		var next source.Span // what comes after the text, with all that it takes along
		switch {
		case i < len(t.Holes):
			h := l.hole(t.Holes[i])
			items, next = append(items, h), l.claim(h)
		case l.Peek().Kind == kindOpen:
			next = l.vanishing(l.tagAround(l.Peek().Span.Start))
		default:
			next.Start = source.Pos(len(l.File.Text()))
		}
		if text != nil {
			text.Value = l.File.Slice(source.Span{Start: max(start, text.At.Start), End: min(next.Start, text.At.End)})
		}
		if start = next.End; i == len(t.Holes) {
			return items
		}
	}
}

func (l *lowerer) hole(r *hole) *ast.Hole {
	h := &ast.Hole{At: l.Take().Span}
	if r.Body != nil {
		h.X = l.seq(r.Body)
	}
	if r.Block != nil {
		h.X = l.attach(h.X, l.block(r.Block))
	}
	h.At.End = l.Take().Span.End
	return h
}

func (l *lowerer) seq(s *seq) ast.Expr {
	first := l.assign(&s.First)
	if l.Skip(";"); len(s.Rest) == 0 {
		return first
	}
	list := []ast.Expr{first}
	for _, item := range s.Rest {
		list = append(list, l.assign(item))
		l.Skip(";")
	}
	return &ast.SeqExpr{List: list}
}

func (l *lowerer) assign(a *assign) ast.Expr {
	target := l.implies(&a.Target)
	if a.Value == nil && a.Block == nil {
		return target
	}
	n := &ast.AssignExpr{OpAt: l.Take().Span}
	if a.Block != nil {
		n.Value = l.block(a.Block)
	} else {
		n.Value = l.assign(a.Value)
	}
	head := target
	if p, ok := target.(*ast.PostfixExpr); ok {
		head = p.X
		for _, s := range p.Suffixes {
			if index, ok := s.(*ast.Index); ok {
				n.Indexes = append(n.Indexes, index)
			} else {
				head = target
			}
		}
	}
	if n.Name, _ = head.(*ast.Ident); n.Name == nil {
		l.reportTarget(target)
		return &ast.BadExpr{At: target.Span().To(n.Value.Span())}
	}
	return n
}

func (l *lowerer) implies(i *implies) ast.Expr {
	x := l.or(&i.Premise)
	if i.Conclusion == nil {
		return x
	}
	op := l.Take()
	return binary(x, []ast.Operation{{Op: ast.Implies, OpAt: op.Span, Y: l.implies(i.Conclusion)}})
}

// infix lowers operands with one operator between each two. Unlike [syntax.Chain] it takes
// the first operand apart from the others, so that a lone operand needs no slice.
func infix[R any](l *lowerer, first R, others []R, lower func(R) ast.Expr) (ast.Expr, []ast.Operation) {
	x, rest := lower(first), make([]ast.Operation, len(others))
	for i, y := range others {
		op := l.Take()
		rest[i] = ast.Operation{Op: ast.Op(op.Text), OpAt: op.Span, Y: lower(y)}
	}
	return x, rest
}

func binary(first ast.Expr, rest []ast.Operation) ast.Expr {
	if len(rest) == 0 {
		return first
	}
	return &ast.BinaryExpr{X: first, Rest: rest}
}

func (l *lowerer) or(r *or) ast.Expr             { return binary(infix(l, &r.First, r.Rest, l.and)) }
func (l *lowerer) and(r *and) ast.Expr           { return binary(infix(l, &r.First, r.Rest, l.not)) }
func (l *lowerer) interval(r *interval) ast.Expr { return binary(infix(l, &r.First, r.Rest, l.cat)) }
func (l *lowerer) cat(r *cat) ast.Expr           { return binary(infix(l, &r.First, r.Rest, l.add)) }
func (l *lowerer) add(r *add) ast.Expr           { return binary(infix(l, &r.First, r.Rest, l.mul)) }
func (l *lowerer) mul(r *mul) ast.Expr           { return binary(infix(l, &r.First, r.Rest, l.unary)) }

func (l *lowerer) chain(r *chain) ast.Expr {
	first, rest := infix(l, &r.First, r.Rest, l.interval)
	if len(rest) == 0 {
		return first
	}
	return &ast.ChainExpr{X: first, Rest: rest}
}

func (l *lowerer) not(r *not) ast.Expr {
	if r.Chain != nil {
		return l.chain(r.Chain)
	}
	op := l.Take()
	return &ast.UnaryExpr{Op: ast.Not, OpAt: op.Span, X: l.not(r.Not)}
}

func (l *lowerer) unary(r *unary) ast.Expr {
	if r.Postfix != nil {
		return l.postfix(r.Postfix)
	}
	op := l.Take()
	n := &ast.UnaryExpr{Op: ast.Op(op.Text), OpAt: op.Span, X: l.unary(r.Unary)}
	if p := r.Unary.Postfix; lexicon.IsAggregate(wordOf(op)) && p != nil && p.Primary.Vector != nil && len(p.Primary.Vector.Items) == 1 {
		reportReserved(l.Errors, op, false) // count[2] is surely meant as an item of a variable
		return &ast.BadExpr{At: n.Span()}
	}
	return n
}

func (l *lowerer) postfix(r *postfix) ast.Expr {
	x := l.primary(&r.Primary)
	if len(r.Suffixes) == 0 {
		return x
	}
	n := &ast.PostfixExpr{X: x, Suffixes: make([]ast.Suffix, len(r.Suffixes))}
	for i, s := range r.Suffixes {
		n.Suffixes[i] = l.suffix(s)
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

func (l *lowerer) ident() *ast.Ident {
	t := l.Take()
	return &ast.Ident{At: t.Span, Name: t.Text}
}

func (l *lowerer) primary(r *primary) ast.Expr {
	switch {
	case r.Paren != nil:
		start := l.Take().Span
		x := l.seq(r.Paren)
		return &ast.ParenExpr{At: start.To(l.Take().Span), X: x}
	case r.Vector != nil:
		items, whole := syntax.List(&l.Cursor, r.Vector.Items, l.seq)
		return &ast.VectorLit{At: whole, Items: items}
	case r.If != nil:
		return l.conditional(r.If)
	case r.While != nil:
		return &ast.WhileExpr{
			WhileAt: l.Take().Span, Cond: l.seq(r.While.Cond),
			DoAt: l.Take().Span, Body: l.body(r.While.Body), EndAt: l.Take().Span,
		}
	case r.For != nil:
		return &ast.ForExpr{
			ForAt: l.Take().Span, Var: l.ident(), InAt: l.Take().Span, Over: l.seq(r.For.Over),
			DoAt: l.Take().Span, Body: l.body(r.For.Body), EndAt: l.Take().Span,
		}
	case r.Call != nil:
		return l.call(r.Call)
	case r.Def != nil:
		return l.definition(r.Def)
	case l.Peek().Kind == kindName:
		return l.ident()
	case l.Peek().Kind == kindString:
		return l.stringLit(l.Take())
	}
	return l.numberLit(l.Take())
}

func (l *lowerer) conditional(r *conditional) ast.Expr {
	n := &ast.IfExpr{}
	for _, b := range r.Branches {
		n.Branches = append(n.Branches, ast.Branch{
			IfAt: l.Take().Span, Cond: l.seq(b.Cond), ThenAt: l.Take().Span, Body: l.body(b.Body),
		})
	}
	if r.Else != nil {
		n.ElseAt = l.Take().Span
		n.Else = l.body(r.Else)
	}
	n.EndAt = l.Take().Span
	return n
}

func (l *lowerer) body(r *body) ast.Expr {
	if r.Seq != nil {
		return l.seq(r.Seq)
	}
	start := l.Take().Span
	items := l.template(r.Text, l.vanishing(l.tagAround(start.Start)).End)
	return &ast.TextBlock{At: start.To(l.Take().Span), Items: items}
}
