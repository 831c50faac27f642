package yasl

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

func (l *lowerer) exprs(rules []*exprRule) (list []expr) {
	for _, rule := range rules {
		list = append(list, l.expr(rule))
	}
	return list
}

func (l *lowerer) expr(rule *exprRule) expr {
	return syntax.Chain(&l.Cursor, rule.Sums, l.sum, func(x expr, rest []operation) expr { return &infix{x, rest} })
}

func (l *lowerer) sum(rule *sumRule) expr {
	return syntax.Chain(&l.Cursor, rule.Terms, l.term, newArithmetic)
}

func (l *lowerer) term(rule *termRule) expr {
	return syntax.Chain(&l.Cursor, rule.Unaries, l.unary, newArithmetic)
}

func newArithmetic(x expr, rest []operation) expr { return &arithmetic{x, rest} }

func (l *lowerer) unary(rule *unaryRule) expr {
	switch {
	case rule.Ref != nil:
		return l.ref(rule.Ref)
	case rule.Iterator != nil:
		return l.iterator(rule.Iterator)
	case l.Peek().Kind == tokString:
		return l.pattern(rule.Holes)
	}
	first := l.Take()
	switch {
	case rule.Paren != nil:
		return &paren{l.expr(rule.Paren), first.Span.To(l.Take().Span)}
	case rule.Negated != nil:
		x := l.unary(rule.Negated)
		return &negation{x, first.Span.To(x.span())}
	}
	return &literal{first.Text, first.Span}
}

// pattern lowers a string, a name or a word.
func (l *lowerer) pattern(holes []*exprRule) *pattern {
	t := l.Take()
	p, rest := &pattern{At: t.Span}, t.Span
	if t.Kind == tokString {
		rest = source.Span{Start: rest.Start + 1, End: rest.End - 1}
	}
	for _, hole := range holes {
		p.Texts = append(p.Texts, unescape(l.File.Slice(source.Span{Start: rest.Start, End: l.Take().Span.Start})))
		p.Holes = append(p.Holes, l.expr(hole))
		rest.Start = l.Take().Span.End
	}
	p.Texts = append(p.Texts, unescape(l.File.Slice(rest)))
	return p
}

// unescape decodes escapes that the scanner has found sound.
func unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	var out strings.Builder
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c == '\\' {
			i++
			c = "\"\\{}\n\t"[strings.IndexByte(escapes, s[i])]
		}
		out.WriteByte(c)
	}
	return out.String()
}

func (l *lowerer) iterator(rule *iteratorRule) expr {
	open := l.Take()
	e := &iterator{}
	for _, fun := range rule.Funs {
		l.skip(1)
		e.Funs = append(e.Funs, l.callee(fun))
		l.skip(1)
	}
	for _, it := range rule.Items {
		e.Items = append(e.Items, item{l.expr(it.From), l.afterDots(it.Step), l.afterDots(it.To)})
		l.Skip(",")
	}
	e.At = open.Span.To(l.Take().Span)
	return e
}

// afterDots lowers a part of a range that may be absent.
func (l *lowerer) afterDots(rule *exprRule) expr {
	if rule == nil {
		return nil
	}
	l.skip(1)
	return l.expr(rule)
}

func (l *lowerer) callee(rule *refRule) *ref {
	x := l.ref(rule)
	if x.Call != nil || x.Shape != shapeMorph {
		l.Add(x.At, "only a variable or an attribute can be invoked, as in <f x> or <t[1].f x>")
	}
	return x
}

// A suffix is "[Index]", ".Name", or the one that Text spells: [] .[] or a field.
type suffix struct {
	Index expr
	Name  *pattern
	Text  string
	At    source.Span
}

func (l *lowerer) ref(rule *refRule) *ref {
	x := &ref{At: l.Peek().Span}
	switch {
	case rule.Word != nil:
		x.Name = l.pattern(rule.Word.Holes)
	case rule.Callee != nil:
		l.skip(1)
		x.Call = &invocation{Callee: l.callee(rule.Callee), Args: l.exprs(rule.Args)}
		x.At = x.At.To(l.Take().Span)
		x.Call.At = x.At
	default:
		if l.skip(1); !l.inFunction {
			l.Add(x.At, "$ is the morph that is being invoked, so it stands only inside a function")
		}
	}
	suffixes := make([]suffix, len(rule.Suffixes))
	for i, s := range rule.Suffixes {
		suffixes[i] = l.suffix(s)
		x.At = x.At.To(suffixes[i].At)
	}
	if extra := x.takeShape(x.takePath(suffixes)); len(extra) > 0 {
		before := l.File.Slice(source.Span{Start: x.At.Start, End: extra[0].At.Start})
		l.Add(extra[0].At, "%s cannot follow %s, which is %s", wording.Shorten(l.File.Slice(extra[0].At)), wording.Shorten(before), x.noun())
	}
	return x
}

func (l *lowerer) suffix(rule *suffixRule) (s suffix) {
	first := l.Take()
	last := first.Span
	switch {
	case rule.Index != nil:
		s.Index = l.expr(rule.Index)
		last = l.Take().Span
	case first.Kind == tokIdx:
		s.Text, last = "[]", l.Take().Span
	case rule.Word != nil:
		s.Name = l.pattern(rule.Word.Holes)
		last = s.Name.At
	case first.Text == ".":
		field := l.Take()
		s.Text, last = field.Text, field.Span
	default:
		s.Text = first.Text
	}
	s.At = first.Span.To(last)
	return s
}

// takePath moves the suffixes that lead to a morph into x, and returns the rest.
func (x *ref) takePath(rest []suffix) []suffix {
	for {
		switch {
		case len(rest) > 0 && rest[0].Name != nil:
			x.Path, rest = append(x.Path, step{Name: rest[0].Name}), rest[1:]
		case len(rest) > 1 && rest[0].Index != nil && rest[1].Name != nil:
			x.Path, rest = append(x.Path, step{rest[0].Index, rest[1].Name}), rest[2:]
		default:
			return rest
		}
	}
}

// takeShape sets the shape of x from the suffixes after its path, and returns those that fit none.
func (x *ref) takeShape(rest []suffix) []suffix {
	take := func(text string, then shape) bool {
		found := len(rest) > 0 && rest[0].Text == text
		if found {
			rest, x.Shape = rest[1:], then
		}
		return found
	}
	x.Shape = shapeMorph
	switch {
	case take("$f", shapeFunction), take("$nrow", shapeRows), take("$ncol", shapeColumns), take("$s", shapeString):
		return rest
	case take("[]", shapeColumn):
		if !take("$v", shapeColumn) && len(rest) > 0 && rest[0].Name != nil {
			x.Column, rest = rest[0].Name, rest[1:]
		}
		return rest
	case len(rest) > 0 && rest[0].Index != nil:
		x.Row, x.Shape, rest = rest[0].Index, shapeRow, rest[1:]
	}
	if !take(".[]", shapeFields) {
		take("$v", shapeRow)
		_ = take("$s", shapeRowText) || take("$r", shapeNumber) || take("$b", shapeBoolean)
	}
	return rest
}

func (x *ref) noun() string {
	if x.Shape == shapeRow {
		return "a row"
	}
	return string(kindOf(x))
}
