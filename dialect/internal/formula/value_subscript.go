package formula

import (
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// subscript is "x[key]", where at is the source of all that. Of the host's data it converts only what it gives.
func (r *Run) subscript(x Operand, key Value, s *Subscript, at *source.Span) Operand {
	switch p := x.Value.Parts(); {
	case x.View.Kind == host.List:
		return r.Reach(x, x.View.Index(r.position(key, x.View.Len(), s)), at)
	case x.View.Kind == host.Fields:
		if view, ok := x.View.Field(r.key(key, s)); ok {
			return r.Reach(x, view, at)
		}
		r.FailAt(s.Key, "%s", noKey(r.Unit.File, s, key.Text(), x.View.Names()))
	case p == nil:
		r.Unmet(x.Value, *r.language.container(s))
	case !p.IsDict:
		return Operand{Value: p.Items[r.position(key, len(p.Items), s)]}
	}
	v, ok := x.Value.Parts().Find(r.key(key, s))
	if !ok {
		r.FailAt(s.Key, "%s", noKey(r.Unit.File, s, key.Text(), x.Value.Parts().Keys))
	}
	return Operand{Value: v}
}

func (r *Run) position(index Value, length int, s *Subscript) int {
	if index.kind&r.language.Position == 0 {
		r.Unmet(index, *r.language.key(s, TypeList))
	}
	i := index.Position(length)
	if i < 0 {
		r.FailAt(s.Key, "%s is out of range as the index of %s of length %d; the first item is 0",
			r.language.Describe(index), r.language.Phrase(TypeList), length)
	}
	return i
}

func (r *Run) key(key Value, s *Subscript) string {
	if key.kind&r.language.Key == 0 {
		r.Unmet(key, *r.language.key(s, TypeDict))
	}
	name := key.Text()
	r.StepAt(&s.Key, 1+len(name)/16)
	return name
}
