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
	simple       []*hole // the holes of one tag that are not lowered yet; see [shape]
	tags         []ast.Tag
	newline      string
	isFromGo     bool
	declarations []ast.Expr // the definitions and imports so far
	arrows       int        // how many arrows enclose the next token
}

// template lowers text and holes. Text before start is dropped: it vanishes with the tag that opens the block.
func (l *lowerer) template(holes []*hole, start source.Pos) []ast.Item {
	items := []ast.Item{}
	for {
		var text *ast.Text
		if l.Peek().Kind == kindText {
			text = &ast.Text{At: l.Take().Span}
			items = append(items, text)
		}
		var next source.Span // the tag or hole after the text, with the blanks and line ends that vanish with it
		isHole := l.Peek().Kind == kindOpen && !endsBody(l.PeekAt(1))
		switch {
		case isHole:
			from := &holes
			if _, simple := leadingTag(l.Tokens[l.Taken():]); simple {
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
			kept := source.Span{Start: max(start, text.At.Start), End: min(next.Start, text.At.End)}
			text.Value = l.File.Slice(kept)
		}
		if !isHole {
			return items
		}
		start = next.End
	}
}

// shift takes the first item off a list.
func shift[T any](list *[]T) T {
	first := (*list)[0]
	*list = (*list)[1:]
	return first
}

func (l *lowerer) hole(r *hole) *ast.Hole {
	first := l.Taken()
	h := &ast.Hole{At: l.Take().Span}
	if r.Body != nil {
		h.X = l.seq(r.Body)
	}
	if r.Block != nil {
		h.X = l.attach(h.X, l.block(r.Block))
	}
	h.At.End = l.Take().Span.End
	nameHole(h, wordsOf(l.File, l.Tokens[first:l.Taken()]))
	return h
}

// direct lowers a seq that the grammar has taken directly, and has captured nothing of.
func (l *lowerer) direct() ast.Expr {
	x := l.primary(nil)
	if !is(l.Peek(), ".") {
		return x
	}
	n := &ast.PostfixExpr{X: x}
	for is(l.Peek(), ".") {
		var step suffix
		if is(l.PeekAt(2), "(") {
			step.Args = &arguments{}
		}
		n.Suffixes = append(n.Suffixes, l.suffix(&step))
	}
	return n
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
			f.NameAt, f.Name = name.Span, lexicon.Normal(name.Text)
			if name.Kind == kindString {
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
			l.Add(f.Value.Span(), "this has no name, but the others have; "+
				"a record is written [a: 1, b: 2], and a vector [1, 2]")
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
		n.Key, n.Var = n.Var, l.ident()
		if n.Key.Name == n.Var.Name {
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
