package simplex

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A method is a member other than length.
type method struct {
	editor.Symbol
	on       formula.Types
	params   []formula.Types
	optional int // how many of the last parameters may be left out
	gives    formula.Types
	body     func(r *run, x value, args []value) value
	// inPlace, which may be nil, is body for a list or dict of the host. It converts only what it gives.
	inPlace func(r *run, x operand, args []value, at *source.Span) operand
}

const typeSized = typeString | typeList | typeDict

var methods = sync.OnceValue(func() []method {
	const (
		stringDoc    = "the string in that case, or without white space at its ends, by Unicode's rules"
		substringDoc = "the characters from a up to b, or to the end without b; " +
			"a negative place counts from the end, and one outside is moved in"
		joinDoc = "the text of the items with s between"
		listDoc = "lists, in the order of the keys"
	)
	type params = []formula.Types
	about := editor.Builtin
	contains := about("contains(x)", "whether it has that text, item or key")
	get := about("get(x, fallback)", "the item at an index or key, or else the fallback")
	return []method{
		{about("toUpper()", stringDoc), typeString, nil, 0, typeString, toUpper, nil},
		{about("toLower()", stringDoc), typeString, nil, 0, typeString, toLower, nil},
		{about("trim()", stringDoc), typeString, nil, 0, typeString, trim, nil},
		{contains, typeString, params{typeString}, 0, typeBoolean, containsText, nil},
		{about("substring(a, b)", substringDoc), typeString, params{typeInt, typeInt}, 1, typeString, substring, nil},
		{contains, typeList, params{formula.Any}, 0, typeBoolean, containsItem, hostHasItem},
		{get, typeList, params{typeInt, formula.Any}, 0, formula.Any, getItem, hostGet},
		{about("join(s)", joinDoc), typeList, params{typeString}, 0, typeString, join, nil},
		{about("keys()", listDoc), typeDict, nil, 0, typeList, keys, hostKeys},
		{about("values()", listDoc), typeDict, nil, 0, typeList, valuesOf, nil},
		{contains, typeDict, params{typeString}, 0, typeBoolean, containsKey, hostHasKey},
		{get, typeDict, params{typeString, formula.Any}, 0, formula.Any, getEntry, hostGet},
	}
})

// methodsNamed returns the places in the table of the methods with a name.
func methodsNamed(name string) (places []int) {
	for i, m := range methods() {
		if m.Name == name {
			places = append(places, i)
		}
	}
	return places
}

func (m *method) wrongCount(n int) string {
	return engine.WrongCount(m.Name, n, len(m.params)-m.optional, len(m.params))
}

func (m *method) need(i int, arg expr) formula.Need {
	return formula.Need{Who: m.Name + " of " + language.Phrase(m.on), Types: m.params[i], At: arg.Span()}
}

func callee(subject source.Span) *formula.Need {
	return &formula.Need{Who: "a call", Types: typeFunction, At: subject}
}

// apply calls x, which is the value of the source at subject. r.At is what a message about the call points at,
// and at is the whole call. If x is a method and has a view, that is what the method is bound to.
func apply(r *run, x operand, subject source.Span, args []value, nodes []expr, at *source.Span) operand {
	f := x.Value
	if f.Type() != typeFunction {
		r.Unmet(r.Whole(x), *callee(subject))
	}
	if fn, ok := f.Host().(*host.Func); ok {
		return r.CallHost(wording.Shorten(r.Unit.File.Slice(subject)), fn, args, at)
	}
	m := &methods()[f.Method()]
	if wrong := m.wrongCount(len(args)); wrong != "" {
		r.Fail("%s", wrong)
	}
	for i, arg := range args {
		if arg.Type()&m.params[i] == 0 {
			r.Unmet(arg, m.need(i, nodes[i]))
		}
	}
	if x.View.Kind != host.Null {
		return m.inPlace(r, x, args, at)
	}
	return operand{Value: m.body(r, f.Receiver(m.on), args)}
}

// members returns the built-in members of some types.
func members(types formula.Types) (found []editor.Symbol) {
	if types&typeSized != 0 {
		found = append(found, editor.Builtin("length", "the number of characters, items or entries"))
	}
	for _, m := range methods() {
		if m.on&types != 0 && !slices.Contains(found, m.Symbol) {
			found = append(found, m.Symbol)
		}
	}
	return found
}

// membersOf returns the names of the [members].
func membersOf(types formula.Types) []string {
	return formula.Map(members(types), func(member editor.Symbol) string { return member.Name })
}

// noMember words a member that a value of the given types and description lacks.
func noMember(subject, description string, types formula.Types, name string, known []string) string {
	name = wording.Shorten(name)
	hint := wording.Hint(name, known)
	switch {
	case hint != "":
	case types&typeDict != 0:
		hint = fmt.Sprintf("; an entry of a dict is read with ['%s']", name)
	case len(known) > 0:
		hint = "; it has " + strings.Join(known[:min(len(known), 20)], ", ")
	}
	if types == formula.Any {
		return fmt.Sprintf("no built-in type has a member %s%s", name, hint)
	}
	return fmt.Sprintf("%s is %s, which has no member %s%s", subject, description, name, hint)
}

func length(r *run, x operand) (n int) {
	switch {
	case x.View.Kind == host.List:
		return x.View.Len()
	case x.View.Kind == host.Fields:
		return x.View.NumFields()
	case x.Value.Type() != typeString:
		return len(x.Value.Parts().Items)
	}
	r.Pieces(x.Value.Text(), 1, func(piece string) { n += utf8.RuneCountInString(piece) })
	return n
}

func containsItem(r *run, x value, args []value) value {
	return formula.Bool(slices.ContainsFunc(x.Parts().Items, func(item value) bool {
		r.Step(1)
		return r.Equal(item, args[0])
	}))
}

func getItem(_ *run, x value, args []value) value {
	if i := args[0].Position(len(x.Parts().Items)); i >= 0 {
		return x.Parts().Items[i]
	}
	return args[1]
}

func join(r *run, x value, args []value) value {
	return r.Build(func(put func(string)) {
		for i, item := range x.Parts().Items {
			if i > 0 {
				put(args[0].Text())
			}
			language.Write(item, put)
		}
	})
}

func keys(r *run, x value, _ []value) value {
	items := r.Items(len(x.Parts().Keys))
	for i, key := range x.Parts().Keys {
		items[i] = formula.Text(key)
	}
	return r.List(items)
}

func valuesOf(r *run, x value, _ []value) value { return r.List(x.Parts().Items) }

func containsKey(r *run, x value, args []value) value {
	r.Walk(len(args[0].Text()))
	_, ok := x.Parts().Find(args[0].Text())
	return formula.Bool(ok)
}

func getEntry(r *run, x value, args []value) value {
	r.Walk(len(args[0].Text()))
	if v, ok := x.Parts().Find(args[0].Text()); ok {
		return v
	}
	return args[1]
}
