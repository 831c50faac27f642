package infer

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/source"
)

// dot follows v.name, where v is the value of the source at span.
func (a *analyzer) dot(v value, at source.Span, n *ast.Field) value {
	name := n.Name.Name
	if a.demand(v, record); v.cannotBe(record) {
		advice := ""
		foreign := idiom.FieldAdvice(name, v.kinds == vector)
		switch text, callee := a.scope.File.Slice(at), a.scope.Function(name); {
		case callee.Exists():
			advice = "; a function needs its parentheses: ." + name + "()"
		case v.kinds == number && text[len(text)-1] == '.':
			advice = "; a range is written with a comma first: " + text[:len(text)-1] + ",.." + shortName(name)
		case foreign != "" && v.kinds != trivial:
			advice = "; " + foreign
		case v.kinds == vector:
			advice = "; take one item of it, or go through them with for"
		}
		return a.mismatch(v, at, "."+shortName(name), record.String(), advice)
	}
	return a.fieldOf(v, at, name, n.Name)
}

// fieldOf returns the field of the records that v may be. The node holds the name.
func (a *analyzer) fieldOf(v value, at source.Span, name string, named ast.Node) value {
	field, found := a.findField(v, name)
	switch {
	case found || !v.may(record):
		return field
	case a.now.facts.allows(v.records, name):
		return a.field
	}
	f := a.report(NoField, named.Span(), "%s has no field %s in the sample data", a.quote(at), shortName(name))
	f.Name, f.Doubtful = name, v.guessed
	f.Candidates = func() []string { return fieldNames(v) }
	if slices.ContainsFunc(builtin.Lookup(name), func(f *builtin.Func) bool { return f.On&record != 0 }) {
		f.Message += "; a function needs its parentheses: ." + name + "()"
		f.Candidates = nil
	}
	return v.only(0)
}

// findField returns the field of the records that v may be, and whether any may have it.
func (a *analyzer) findField(v value, name string) (field value, found bool) {
	if !v.may(record) {
		return v.only(0), false
	}
	if v.untracked {
		field, found = a.anything, true
	}
	for _, s := range v.records {
		f := a.lookUp(s, name)
		if !f.found && a.now.facts.allows(v.records, name) {
			f.value = a.field
		}
		field, found = field.join(f.value), found || f.found
	}
	field.guessed = field.guessed || v.guessed
	return a.partOf(v, name, field), found
}

// anyField returns all the fields of the records that v may be.
func (a *analyzer) anyField(v value) (field value) {
	if v.untracked && v.may(record) {
		return a.anything
	}
	for _, s := range v.records {
		if s.any == nil {
			all := value{}
			for _, name := range s.fieldNames() {
				f := a.lookUp(s, name).value
				if all = all.join(f); len(f.kinds.Names()) == 1 && !f.guessed {
					s.shown |= f.kinds
				}
			}
			if all.kinds == 0 {
				all = a.field
			}
			s.any = &all
		}
		field = field.join(*s.any)
	}
	field.guessed = field.guessed || v.guessed
	return field
}

// shownFields returns the types that the sample shows among the fields of every record that v may be.
func (a *analyzer) shownFields(v value) builtin.Type {
	if a.anyField(v); v.untracked || len(v.records) == 0 {
		return 0
	}
	kinds := builtin.Any
	for _, s := range v.records {
		kinds &= s.shown
	}
	return kinds
}

// fieldNames returns the fields that the sample has for the records that v may be.
func fieldNames(v value) []string {
	if len(v.records) == 1 {
		return v.records[0].fieldNames()
	}
	var names []string
	for _, s := range v.records {
		names = append(names, s.fieldNames()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// fieldFact returns what is known once a test has found the field that name holds in v.
func (a *analyzer) fieldFact(v, name value) fact {
	s, known := name.asString()
	for _, shape := range v.records {
		if !shape.open && (!known || !a.lookUp(shape, s).found) {
			return fact{shape, s, !known}
		}
	}
	return fact{}
}
