package formula

import (
	"github.com/sscript-lang/sscript/internal/host"
)

// item is "x[key]".
func (r *Run[V]) item(x, key V, s *Subscript) V {
	p := r.values.PartsOf(x)
	if p == nil {
		r.Unmet(x, *r.values.Typing().container(s))
	}
	if !p.IsDict {
		return p.Items[r.position(key, len(p.Items), s)]
	}
	name := r.key(key, s)
	v, ok := p.Find(name)
	if !ok {
		r.FailAt(s.Key, "%s", noKey(r.Unit.File, s, name, p.Keys))
	}
	return v
}

// hostItem is [Run.item] for a list or the fields of the host, and converts nothing.
func (r *Run[V]) hostItem(x host.Value, key V, s *Subscript) host.Value {
	if x.Kind == host.List {
		return x.Index(r.position(key, x.Len(), s))
	}
	name := r.key(key, s)
	view, ok := x.Field(name)
	if !ok {
		r.FailAt(s.Key, "%s", noKey(r.Unit.File, s, name, x.Names()))
	}
	return view
}

func (r *Run[V]) position(index V, length int, s *Subscript) int {
	typing := r.values.Typing()
	if r.values.TypeOf(index)&typing.Position == 0 {
		r.Unmet(index, *typing.key(s, typing.List))
	}
	i := r.values.Position(index, length)
	if i < 0 {
		r.FailAt(s.Key, "%s is out of range as the index of %s of length %d; the first item is 0",
			r.values.Describe(index), typing.Phrase(typing.List), length)
	}
	return i
}

func (r *Run[V]) key(key V, s *Subscript) string {
	if typing := r.values.Typing(); r.values.TypeOf(key)&typing.Key == 0 {
		r.Unmet(key, *typing.key(s, typing.Dict))
	}
	name := r.values.KeyOf(key)
	r.StepAt(&s.Key, 1+len(name)/16)
	return name
}
