package formula

import (
	"github.com/sscript-lang/sscript/internal/host"
)

// item is "x[key]".
func (r *Run) item(x, key Value, s *Subscript) Value {
	p := x.Parts()
	if p == nil {
		r.Unmet(x, *r.language.container(s))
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
func (r *Run) hostItem(x host.Value, key Value, s *Subscript) host.Value {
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
