package simplex

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A method is a member other than length.
type method struct {
	name     string
	on       formula.Types
	params   []formula.Types
	optional int // how many of the last parameters may be left out
	gives    formula.Types
	body     func(r *run, x Value, args []Value) Value
}

const typeSized = typeString | typeList | typeDict

var methods = sync.OnceValue(func() []method {
	type params = []formula.Types
	return []method{
		{"toUpper", typeString, nil, 0, typeString, toUpper},
		{"toLower", typeString, nil, 0, typeString, toLower},
		{"trim", typeString, nil, 0, typeString, trim},
		{"contains", typeString, params{typeString}, 0, typeBoolean, containsText},
		{"substring", typeString, params{typeInt, typeInt}, 1, typeString, substring},
		{"contains", typeList, params{formula.Any}, 0, typeBoolean, containsItem},
		{"get", typeList, params{typeInt, formula.Any}, 0, formula.Any, getItem},
		{"join", typeList, params{typeString}, 0, typeString, join},
		{"keys", typeDict, nil, 0, typeList, keys},
		{"values", typeDict, nil, 0, typeList, valuesOf},
		{"contains", typeDict, params{typeString}, 0, typeBoolean, containsKey},
		{"get", typeDict, params{typeString, formula.Any}, 0, formula.Any, getEntry},
	}
})

// methodsNamed returns the places in the table of the methods with a name.
func methodsNamed(name string) (places []int) {
	for i, m := range methods() {
		if m.name == name {
			places = append(places, i)
		}
	}
	return places
}

// ofHost is what Value.bits holds for a host's function, where a method has its index in the table.
const ofHost = ^uint64(0)

func hostFunction(name string) Value {
	return Value{kind: typeFunction, bits: ofHost, ref: formula.TextRef[Value](name)}
}

func bind(x Value, place int) Value {
	x.kind, x.bits = typeFunction, uint64(place)
	return x
}

// unbind returns the value that a method is bound to.
func unbind(f Value) Value {
	f.kind, f.bits = methods()[f.bits].on, 0
	return f
}

func (m *method) wrongCount(n int) string {
	return engine.WrongCount(m.name, n, len(m.params)-m.optional, len(m.params))
}

func (m *method) need(i int, arg expr) formula.Need {
	return formula.Need{Who: m.name + " of " + typing.Phrase(m.on), Types: m.params[i], At: arg.Span()}
}

func callee(subject source.Span) *formula.Need {
	return &formula.Need{Who: "a call", Types: typeFunction, At: subject}
}

// apply calls f, which is the value of the source at subject. r.At is the call.
func apply(r *run, f Value, subject source.Span, args []Value, nodes []expr) Value {
	switch {
	case f.kind != typeFunction:
		r.Unmet(f, *callee(subject))
	case f.bits == ofHost && r.Config.Funcs[f.ref.Text()] == nil:
		r.Fail("the function %s belongs to another program", f.ref.Text())
	case f.bits == ofHost:
		return r.CallHost(f.ref.Text(), r.Config.Funcs[f.ref.Text()], args)
	}
	m := &methods()[f.bits]
	if wrong := m.wrongCount(len(args)); wrong != "" {
		r.Fail("%s", wrong)
	}
	for i, arg := range args {
		if arg.kind&m.params[i] == 0 {
			r.Unmet(arg, m.need(i, nodes[i]))
		}
	}
	return m.body(r, unbind(f), args)
}

// noMember words a member that a value of the given types and description lacks.
func noMember(subject, description string, types formula.Types, name string) string {
	var known []string
	if types&typeSized != 0 {
		known = append(known, "length")
	}
	for _, m := range methods() {
		if m.on&types != 0 && !slices.Contains(known, m.name) {
			known = append(known, m.name)
		}
	}
	name = wording.Shorten(name)
	hint := wording.Hint(name, known)
	switch {
	case hint != "":
	case types&typeDict != 0:
		hint = fmt.Sprintf("; an entry of a dict is read with ['%s']", name)
	case known != nil:
		hint = "; it has " + strings.Join(known, ", ")
	}
	if types == formula.Any {
		return fmt.Sprintf("no value has a member %s%s", name, hint)
	}
	return fmt.Sprintf("%s is %s, which has no member %s%s", subject, description, name, hint)
}

func length(r *run, x Value) (n int) {
	if x.kind != typeString {
		return len(x.ref.Parts().Items)
	}
	r.Pieces(x.ref.Text(), 1, func(piece string) { n += utf8.RuneCountInString(piece) })
	return n
}

func containsItem(r *run, x Value, args []Value) Value {
	return boolean(slices.ContainsFunc(x.ref.Parts().Items, func(item Value) bool {
		r.Step(1)
		return equal(r, item, args[0])
	}))
}

func getItem(_ *run, x Value, args []Value) Value {
	if i := (values{}).Position(args[0], len(x.ref.Parts().Items)); i >= 0 {
		return x.ref.Parts().Items[i]
	}
	return args[1]
}

func join(r *run, x Value, args []Value) Value {
	out := r.NewText()
	put := out.Put
	for i, item := range x.ref.Parts().Items {
		if i > 0 {
			put(args[0].ref.Text())
		}
		write(item, put)
	}
	return text(out.String())
}

func keys(r *run, x Value, _ []Value) Value {
	items := r.Items(len(x.ref.Parts().Keys))
	for i, key := range x.ref.Parts().Keys {
		items[i] = text(key)
	}
	return r.List(items)
}

func valuesOf(r *run, x Value, _ []Value) Value { return r.List(x.ref.Parts().Items) }

func containsKey(r *run, x Value, args []Value) Value {
	r.Walk(len(args[0].ref.Text()))
	_, ok := x.ref.Parts().Find(args[0].ref.Text())
	return boolean(ok)
}

func getEntry(r *run, x Value, args []Value) Value {
	r.Walk(len(args[0].ref.Text()))
	if v, ok := x.ref.Parts().Find(args[0].ref.Text()); ok {
		return v
	}
	return args[1]
}
