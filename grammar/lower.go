package grammar

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A lowerer turns the grammar's structs into the tree. Each method takes from
// the cursor exactly the tokens that its rule matched.
type lowerer struct {
	syntax.Cursor
	*syntax.Errors
	reuse
	simple       []*hole // those of [shape.simple] that are still to come
	tags         []ast.Tag
	newline      string
	declarations []ast.Expr // the definitions and imports so far
	arrows       int        // around the place
}

// template lowers text and holes. The text is kept from start on, as what comes before that has vanished.
func (l *lowerer) template(holes []*hole, start source.Pos) []ast.Item {
	items := []ast.Item{}
	for {
		var text *ast.Text
		if l.Peek().Kind == kindText {
			text = &ast.Text{At: l.Take().Span}
			items = append(items, text)
		}
		var next source.Span // what comes after the text, with all that it takes along
		isHole := l.Peek().Kind == kindOpen && !endsBody(l.PeekAt(1))
		switch {
		case isHole:
			from := &holes
			if _, simple := leadingTag(l.Tokens[l.Taken():]); simple && len(l.simple) > 0 {
				from = &l.simple
			}
			h := l.hole(shift(from))
			items, next = append(items, h), l.claim(h)
		case l.Peek().Kind == kindOpen:
			next = l.vanishing(l.tagAround(l.Peek().Span.Start))
		default:
			next.Start = source.Pos(len(l.File.Text()))
		}
		if text != nil {
			text.Value = l.File.Slice(source.Span{Start: max(start, text.At.Start), End: min(next.Start, text.At.End)})
		}
		if start = next.End; !isHole {
			return items
		}
	}
}

// shift takes the first item off a list.
func shift[T any](list *[]T) T {
	first := (*list)[0]
	*list = (*list)[1:]
	return first
}

func (l *lowerer) hole(r *hole) *ast.Hole {
	l.exchange(r, l.Taken())
	h := &ast.Hole{At: l.Take().Span}
	if r.Body != nil {
		h.X = l.seq(r.Body)
	} else if l.Peek().Kind != kindClose {
		h.X = l.direct()
	}
	if r.Block != nil {
		h.X = l.attach(h.X, l.block(r.Block))
	}
	h.At.End = l.Take().Span.End
	return h
}

// direct lowers a hole that the grammar has taken directly, and has captured nothing of.
func (l *lowerer) direct() ast.Expr {
	x := l.primary(nil)
	if l.Peek().Kind == kindClose {
		return x
	}
	n := &ast.PostfixExpr{X: x}
	for l.Peek().Kind != kindClose {
		var step suffix
		if is(l.PeekAt(2), "(") {
			step.Args = &arguments{}
		}
		n.Suffixes = append(n.Suffixes, l.suffix(&step))
	}
	return n
}

func (l *lowerer) seq(s *seq) ast.Expr {
	first := l.expr(&s.First)
	if l.Skip(";"); len(s.Rest) == 0 {
		return first
	}
	list := append(make([]ast.Expr, 0, 1+len(s.Rest)), first)
	for _, item := range s.Rest {
		list = append(list, l.expr(item))
		l.Skip(";")
	}
	return &ast.SeqExpr{List: list}
}

func (l *lowerer) expr(r *expr) ast.Expr {
	rest := r.Rest
	x := l.infix(&r.First, &rest, precImplies)
	if r.Value == nil {
		return x
	}
	return l.assign(x, r.Value)
}

func (l *lowerer) assign(target ast.Expr, a *assigned) ast.Expr {
	n := &ast.AssignExpr{OpAt: l.Take().Span}
	if l.arrows > 0 {
		l.Add(n.OpAt, "an arrow cannot assign; write a for loop, or put the steps in a function")
	}
	if a.Block != nil {
		n.Value = l.block(a.Block)
	} else {
		n.Value = l.expr(a.Expr)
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

// infix lowers first, and takes from rest the operands that are joined to it by operators of the given level or a tighter one.
func (l *lowerer) infix(first *operand, rest *[]*operand, loosest int) (x ast.Expr) {
	if first.Prefixed != nil && is(l.Peek(), "~") {
		x = &ast.UnaryExpr{Op: ast.Not, OpAt: l.Take().Span, X: l.infix(first.Prefixed, rest, precRelation)}
	} else {
		x = l.operand(first)
	}
	for len(*rest) > 0 {
		level := precedence(l.Peek())
		if level < loosest {
			break
		}
		right := level + 1
		if level == precImplies { // the one that groups to the right
			right = level
		}
		var operations []ast.Operation
		for len(*rest) > 0 && precedence(l.Peek()) == level {
			op, y := l.Take(), shift(rest)
			operations = append(operations, ast.Operation{Op: ast.Op(op.Text), OpAt: op.Span, Y: l.infix(y, rest, right)})
		}
		if level == precRelation {
			x = &ast.ChainExpr{X: x, Rest: operations}
		} else {
			x = &ast.BinaryExpr{X: x, Rest: operations}
		}
	}
	return x
}

func (l *lowerer) operand(r *operand) ast.Expr {
	if r.Prefixed == nil {
		return l.postfix(r)
	}
	op := l.Take()
	n := &ast.UnaryExpr{Op: ast.Op(op.Text), OpAt: op.Span, X: l.operand(r.Prefixed)}
	if c := r.Prefixed.Compound; lexicon.IsAggregate(wordOf(op)) && c != nil && c.List != nil && len(c.List.Items) == 1 {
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

func (l *lowerer) postfix(r *operand) ast.Expr {
	x := l.primary(r.Compound)
	if len(r.Suffixes) > 0 {
		n := &ast.PostfixExpr{X: x, Suffixes: make([]ast.Suffix, len(r.Suffixes))}
		for i, s := range r.Suffixes {
			n.Suffixes[i] = l.suffix(s)
		}
		x = n
	}
	if !is(l.Peek(), "?") {
		return x
	}
	n := &ast.PresenceExpr{X: x, MarkAt: l.Take().Span}
	if is(l.Peek(), "[") { // after a value that is never a new vector
		l.Add(n.MarkAt, "? comes last, and holds for all the steps before it; write a[0]? to test, or a[0].default(y) for the value, or put ; before a new vector")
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
	return &ast.Ident{At: t.Span, Name: lexicon.Normal(t.Text)}
}

func (l *lowerer) compound(r *compound) ast.Expr {
	switch {
	case r.Paren != nil:
		start := l.Take().Span
		x := l.seq(r.Paren)
		return &ast.ParenExpr{At: start.To(l.Take().Span), X: x}
	case r.List != nil:
		return l.collection(r.List)
	case r.If != nil:
		return l.conditional(r.If)
	case r.While != nil:
		return &ast.WhileExpr{
			WhileAt: l.Take().Span, Cond: l.seq(&r.While.Cond),
			DoAt: l.Take().Span, Body: l.body(&r.While.Body), EndAt: l.Take().Span,
		}
	case r.For != nil:
		return l.forEach(r.For)
	case r.Call != nil:
		return l.call(r.Call)
	}
	return l.definition(r.Def)
}

func (l *lowerer) collection(r *collection) ast.Expr {
	if is(l.PeekAt(1), ":") {
		start, _ := l.Take(), l.Take()
		return &ast.RecordLit{At: start.Span.To(l.Take().Span)}
	}
	fields, whole := syntax.List(&l.Cursor, r.Items, func(r *item) (f ast.RecordField) {
		if l.startsWithName(":") {
			name, _ := l.Take(), l.Take()
			if f.NameAt, f.Name = name.Span, lexicon.Normal(name.Text); name.Kind == kindString {
				if s, ok := l.stringLit(name).(*ast.StringLit); ok {
					f.Name = s.Value
				}
			}
		}
		f.Value = l.seq(&r.Value)
		return f
	})
	if slices.ContainsFunc(fields, hasName) {
		return l.record(whole, fields)
	}
	n := &ast.VectorLit{At: whole, Items: make([]ast.Expr, len(fields))}
	for i, f := range fields {
		n.Items[i] = f.Value
	}
	return n
}

// startsWithName reports whether a word or a string comes next, and then the mark.
func (l *lowerer) startsWithName(mark string) bool {
	return is(l.PeekAt(1), mark) && (l.Peek().Kind == kindName || l.Peek().Kind == kindString)
}

func hasName(f ast.RecordField) bool { return f.NameAt != source.Span{} }

func (l *lowerer) record(at source.Span, fields []ast.RecordField) ast.Expr {
	seen := map[string]bool{}
	for _, f := range fields {
		switch name := lexicon.Normal(f.Name); {
		case !hasName(f):
			l.Add(f.Value.Span(), "this has no name, but the others have; a record is written [a: 1, b: 2], and a vector [1, 2]")
			return &ast.BadExpr{At: at}
		case seen[name]:
			l.Add(f.NameAt, "the field %s is given twice", wording.Shorten(l.File.Slice(f.NameAt)))
			return &ast.BadExpr{At: at}
		default:
			seen[name] = true
		}
	}
	return &ast.RecordLit{At: at, Fields: fields}
}

func (l *lowerer) forEach(r *forEach) ast.Expr {
	n := &ast.ForExpr{ForAt: l.Take().Span, Var: l.ident()}
	if l.Skip(",") {
		if n.Key, n.Var = n.Var, l.ident(); n.Key.Name == n.Var.Name {
			l.Add(n.Var.At, "the two variables of a loop need two names, as in for i, item in items do")
		}
	}
	n.InAt, n.Over, n.DoAt, n.Body = l.Take().Span, l.seq(&r.Over), l.Take().Span, l.body(&r.Body)
	if r.Else != nil {
		n.ElseAt, n.Else = l.Take().Span, l.body(r.Else)
	}
	n.EndAt = l.Take().Span
	return n
}

func (l *lowerer) conditional(r *conditional) ast.Expr {
	n := &ast.IfExpr{}
	for _, b := range r.Branches {
		n.Branches = append(n.Branches, ast.Branch{
			IfAt: l.Take().Span, Cond: l.seq(&b.Cond), ThenAt: l.Take().Span, Body: l.body(&b.Body),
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
	items := l.template(r.Holes, l.vanishing(l.tagAround(start.Start)).End)
	return &ast.TextBlock{At: start.To(l.Take().Span), Items: items}
}
