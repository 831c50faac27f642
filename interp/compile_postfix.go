package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// A suffixFunc applies a subscript, field or call to the value before it.
type suffixFunc = func(*run, value) value

func (c *compiler) postfix(e *ast.PostfixExpr) valueFunc {
	slot, x, subject := c.slotOf(e.X), c.value(e.X), e.X.Span()
	if field, ok := e.Suffixes[0].(*ast.Field); ok && len(e.Suffixes) == 1 {
		f := c.fieldSite(subject, field)
		return func(r *run) value { return f.read(r, r.get(slot, x)) }
	}
	suffixes := make([]suffixFunc, len(e.Suffixes))
	for i, s := range e.Suffixes {
		suffixes[i], subject = c.suffix(subject, s), subject.To(s.Span())
	}
	return func(r *run) value {
		v := r.get(slot, x)
		for _, apply := range suffixes {
			v = apply(r, v)
		}
		return v
	}
}

func (c *compiler) suffix(subject source.Span, s ast.Suffix) suffixFunc {
	switch s := s.(type) {
	case *ast.Field:
		return c.fieldSite(subject, s).read
	case *ast.Index:
		return c.subscript(subject, s).read
	case *ast.Call:
		return c.call(subject, s)
	}
	panic(node.Unknown(s))
}

// A fieldSite is one ".name".
type fieldSite struct {
	site
	field *host.Site
}

// fieldSite returns the one site of f, so that a directRead finds the struct layout
// that the general closure has cached there.
func (c *compiler) fieldSite(subject source.Span, f *ast.Field) *fieldSite {
	if c.fields[f] == nil {
		c.fields[f] = &fieldSite{site{f.Name.At, subject}, &host.Site{Name: f.Name.Name}}
	}
	return c.fields[f]
}

func (f *fieldSite) read(r *run, v value) value {
	if v.kind != kindRecord {
		f.noRecord(r, v)
	}
	if cost := v.fields().Cost(); cost <= host.PlainCost {
		r.StepAt(&f.at, cost)
	} else {
		r.enter(&f.site)
		r.payForField(v, f.field.Name)
	}
	h, ok := f.field.Read(v.fields())
	if !ok {
		r.enter(&f.site)
		r.noField(v, f.field.Name)
	}
	if field := fromHostFast(h); field.kind != unset {
		return field
	}
	return r.fromHost(h, &f.site, 0, step{f.field.Name, -1})
}

func (f *fieldSite) noRecord(r *run, v value) {
	for _, fn := range builtin.Lookup(f.field.Name) {
		if fn.On&v.typ() != 0 {
			r.FailAt(f.at, "%s is a function, so it needs parentheses: %s", fn.Name, fn.Signature())
		}
	}
	who := named("." + f.field.Name)
	if advice := idiom.FieldAdvice(f.field.Name, v.is(kindVector)); advice != "" && !v.is(kindTrivial) {
		who.hints = hints{v.typ(): advice}
	}
	r.wrongType(v, &need{f.subject, who, builtin.Record})
}

func (s *subscript) read(r *run, v value) value {
	if !v.is(kindVector | kindRecord) {
		r.wrongType(v, &need{s.subject, named("a subscript"), builtin.Vector | builtin.Record})
	}
	index := s.index(r)
	r.enter(&s.site)
	if v.is(kindRecord) {
		if !index.is(kindString) {
			r.wrongType(index, &need{s.at, named("the name of a field"), builtin.String})
		}
		return r.mustField(v, index.string())
	}
	if !index.is(kindNumber) {
		r.wrongType(index, &s.need)
	}
	i := toInt(index.num)
	if i < 0 || i >= v.length() {
		r.outOfRange(index.num, v.length())
	}
	return r.item(v, i)
}

func (r *run) mustField(v value, name string) value {
	field, ok := r.field(v, name)
	if !ok {
		r.noField(v, name)
	}
	return field
}
