// Package builtin is the one table of Simple-Script's functions. The interpreter,
// the checker, the language server and the manual all read it.
package builtin

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Type is a set of the language's types.
type Type uint8

// The types.
const (
	Number Type = 1 << iota
	String
	Vector
	Record
	Trivial

	Any = Number | String | Vector | Record | Trivial
)

var typeNames = [...]string{"number", "string", "vector", "record", "trivial"}

// Name returns what type() gives for the first type in the set, which is not empty.
func (t Type) Name() string { return typeNames[bits.TrailingZeros8(uint8(t))] }

// Names returns what type() gives for each type in the set.
func (t Type) Names() (names []string) {
	for i, name := range typeNames {
		if t&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// String words the set for a message: "a string or a vector".
func (t Type) String() string {
	if t == Any {
		return "any value"
	}
	names := t.Names()
	for i, name := range names {
		if name == "trivial" {
			names[i] = "the trivial value"
		} else {
			names[i] = "a " + name
		}
	}
	return wording.Or(names)
}

// A Func is one function on one set of types. A name may have several.
type Func struct {
	Name   string
	On     Type // the value before the dot; 0 for a function that takes none, and is called with @
	Params []Param
	Result Type
	Traits
	Doc string // one sentence, in which x is the value before the dot
}

// A Param is a parameter after the dot.
type Param struct {
	Name     string
	Type     Type
	Optional bool
	// Repeats says that this only parameter takes all the arguments, which the function gets as a vector.
	Repeats bool
	// NeedsName says that the argument cannot be given by its position, which no reader could guess.
	NeedsName bool
	// Key is 0 unless the parameter is the name of a field or an arrow. It is then what that must give for each item.
	Key    Type
	IsTest bool // the key is tested as by ?
	// Check says what is wrong with a string, such as a pattern. It refuses a literal before the run,
	// and the function's body judges any other string.
	Check func(string) error
	// IsPattern says that it is a regular expression, so that a literal is compiled once for all runs.
	IsPattern bool
	IsDate    bool
}

// Takes reports whether f can be called with n arguments after the value before the dot.
// For a call such as @now(), which has no such value, n is -1.
func (f *Func) Takes(n int) bool {
	if f.On == 0 {
		return n == -1
	}
	if n > len(f.Params) {
		return f.TakesAnyNumber()
	}
	return 0 <= n && !slices.ContainsFunc(f.Params[n:], func(p Param) bool { return !p.Optional })
}

// TakesAnyNumber reports whether f has a parameter that repeats.
func (f *Func) TakesAnyNumber() bool { return len(f.Params) == 1 && f.Params[0].Repeats }

// ParamNames returns the names by which the arguments can be given.
func (f *Func) ParamNames() (names []string) {
	for _, p := range f.Params {
		names = append(names, p.Name)
	}
	return names
}

// Signature returns the call as the manual writes it: "slice(from, to?)".
func (f *Func) Signature() string {
	names := f.ParamNames()
	for i, p := range f.Params {
		if p.Repeats {
			names[i] += "…"
		} else if p.Optional {
			names[i] += "?"
		}
	}
	return f.Name + "(" + strings.Join(names, ", ") + ")"
}

// Lookup returns the functions of a name. The caller must not change the slice.
func Lookup(name string) []*Func { return byName()[name] }

var byName = sync.OnceValue(func() map[string][]*Func {
	forms := map[string][]*Func{}
	for i, f := range table {
		forms[f.Name] = append(forms[f.Name], &table[i])
	}
	return forms
})

// Names returns each function's name once, in the order of the table.
func Names() (names []string) {
	for i, f := range table {
		if Lookup(f.Name)[0] == &table[i] {
			names = append(names, f.Name)
		}
	}
	return names
}

// Refusal says why name cannot be called with n arguments after its first, in the form with @ or with a dot.
// Instead is the function that is certainly meant, or "". The other functions' names are only offered as spellings.
// Known are the forms that the name has there.
func Refusal(name string, known []*Func, n int, withAt bool, others []string) (message, instead string) {
	if len(known) == 0 {
		advice, instead := adviseOn(name, n, others)
		if advice == "" && len(LookupInWord(name)) > 0 {
			advice = "; only a Word document has it"
		}
		return "there is no function " + wording.Shorten(name) + advice, instead
	}
	var forms []string
	for _, f := range known {
		form := "x." + f.Signature()
		if f.On == 0 {
			form = "@" + f.Signature()
		} else if withAt {
			form = "@" + strings.Replace(strings.Replace(f.Signature(), "(", "(x, ", 1), ", )", ")", 1)
		}
		if !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
	}
	if withAt || known[0].On == 0 {
		n++
	}
	return fmt.Sprintf("%s cannot take %s; write %s", name, wording.Count(n, "argument"), wording.Or(forms)), ""
}

// adviseOn returns advice, starting with "; ", for a call with n arguments of a function that does not
// exist, and the name that can take its place if that is certain. Either may be "".
func adviseOn(name string, n int, hostNames []string) (advice, ours string) {
	known := Names()
	for _, host := range hostNames {
		if !slices.Contains(known, host) {
			known = append(known, host)
		}
	}
	near := wording.Nearest(name, known)
	// A slip for one of the host's own functions is likelier than another language's name.
	if theirs, ok := idiom.Find(name, idiom.Method); ok && (len(near) == 0 || !slices.Contains(hostNames, near[0])) {
		if slices.ContainsFunc(Lookup(theirs.Ours), func(f *Func) bool { return f.Takes(n) }) {
			ours = theirs.Ours
		}
		return "; " + theirs.Advice, ours
	}
	if len(near) == 1 {
		ours = near[0]
	}
	return wording.Hint(name, known), ours
}
