package infer

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/source"
)

func (a *analyzer) isHosts(name string) bool { return slices.Contains(a.Functions, name) }

func (a *analyzer) overloads(name string) []*builtin.Func {
	found, ok := a.functions[name]
	if !ok {
		found = builtin.Lookup(name)
		a.functions[name] = found
	}
	return found
}

// A call is one use of a built-in function.
type call struct {
	*ast.Call
	x     value       // before the dot
	at    source.Span // of x
	args  []value
	fits  []*builtin.Func // the forms that x and the number of arguments allow
	label string          // such as "upper()"
}

// call follows x.f(…), where x is the value of the source at span.
func (a *analyzer) call(x value, at source.Span, n *ast.Call) value {
	c := call{Call: n, x: x, at: at, args: make([]value, len(n.Args)), label: n.Name.Name + "()"}
	for i, arg := range n.Args {
		c.args[i] = a.eval(arg)
	}
	var on, onAnyForm builtin.Type
	for _, f := range a.overloads(n.Name.Name) {
		if onAnyForm |= f.On; f.Takes(len(n.Args)) {
			if on |= f.On; x.may(f.On) || x.guessed && f.On&(number|str) != 0 {
				c.fits = append(c.fits, f)
			}
		}
	}
	switch {
	case a.isHosts(n.Name.Name):
		return a.unknown // it gets copies, so it cannot give back one of the template's vectors
	case on == 0: // refused before the run
		return a.anything
	case x.cannotBe(on) && x.may(onAnyForm):
		i := slices.IndexFunc(a.overloads(n.Name.Name), func(f *builtin.Func) bool { return x.may(f.On) })
		a.report(WrongCall, n.Name.At, "%s cannot take %s on %s; write x.%s",
			n.Name.Name, builtin.Arguments(len(n.Args)), x.kinds, a.overloads(n.Name.Name)[i].Signature()).Doubtful = x.guessed
		return a.failed(x)
	case !a.require(x, on, at, c.label), !a.requireArguments(c):
		return value{}
	}
	if x.guessed && !x.may(on) { // by a guess, which may be wrong
		c.x = a.anything
	}
	c.x = c.x.only(on)
	return a.result(c)
}

func (a *analyzer) requireArguments(c call) (fits bool) {
	fits = true
	for i, arg := range c.args {
		var want builtin.Type
		var name string
		for _, f := range c.fits {
			want, name = want|f.Params[i].Type, f.Params[i].Name
		}
		if want != 0 {
			fits = a.require(arg, want, c.Args[i].Span(), fmt.Sprintf("the argument %s of %s", name, c.label)) && fits
		}
	}
	return fits
}

// result returns what a call gives, and checks what the table of functions cannot say.
func (a *analyzer) result(c call) value {
	x, name := c.x, c.Name.Name
	switch name {
	case "mod":
		if y, ok := c.args[0].asNumber(); ok && y == 0 {
			a.report(DivisionByZero, c.Args[0].Span(), "mod() cannot divide by 0")
		}
	case "min", "max":
		if len(c.args) == 0 {
			a.requireItems(x, number, c.at, c.label, true)
		}
	case "length":
		if x.kinds == vector {
			return a.lengthOf(x)
		}
	case "type":
		a.demandNothing(x)
		v := textual(0)
		if names := x.kinds.Names(); len(names) == 1 {
			v = stringOf(names[0])
		}
		v.typeOf, v.hunch = x.kinds, x.guessed
		return v
	case "default":
		a.demandNothing(x)
		v := x.only(builtin.Any &^ trivial)
		if x.may(trivial|str) || x.guessed {
			v = v.join(c.args[0])
		}
		return v
	case "contains":
		if len(x.vectors) == 1 && x.vectors[0].keysOf != nil { // r.keys().contains(name) is r.has(name)
			return a.found(a.fieldFact(value{records: x.vectors[0].keysOf}, c.args[0]))
		}
	case "has", "get":
		return a.lookUpResult(c)
	case "slice", "reverse", "shuffle", "compact", "sort", "split", "keys", "values":
		return a.vectorResult(c)
	case "pick":
		return a.anyItem(x)
	}
	var kinds builtin.Type
	for _, f := range c.fits {
		kinds |= f.Result
	}
	if kinds == str {
		return textual(a.textResult(c))
	}
	return of(kinds)
}

// found returns the 1 or 0 of a test for a field. Outside a condition it cannot
// be followed where that goes, so the field may be there from here on.
func (a *analyzer) found(proof fact) value {
	if a.testing == 0 {
		a.now.facts = a.now.facts.with(proof)
	}
	return value{traits: traits{kinds: number, proves: proof}}
}

func (a *analyzer) lookUpResult(c call) value {
	proof := a.fieldFact(c.x, c.args[0])
	name, known := c.args[0].asString()
	if known {
		a.demandOptional(c.x, name)
	}
	if c.Name.Name == "has" {
		return a.found(proof)
	}
	if a.testing > 0 { // what the condition makes of get() cannot be followed, so the field may be there from here on
		a.now.facts = a.now.facts.with(proof)
	}
	field, found := a.findField(c.x, name)
	if !known {
		field = a.anyField(c.x)
	}
	if !found || proof.shape != nil { // the default is there for records that the sample lacks
		field = field.join(a.field)
	}
	return field.join(c.args[1])
}

// vectorResult returns the new vector of a function that makes one.
func (a *analyzer) vectorResult(c call) (result value) {
	made := cell{most: endless}
	switch name := c.Name.Name; name {
	case "split":
		made.rest = textual(plain(c.x.text))
	case "keys":
		made.rest = textual(Free)
		result = a.allocate(siteKey{c.Call, 0}, made)
		result.vectors[0].keysOf = c.x.records
		return result
	case "values":
		made.rest, made.shown = a.anyField(c.x), a.shownFields(c.x)
	default:
		if c.x.may(str) {
			result = textual(plain(c.x.text))
		}
		if !c.x.may(vector) {
			return result
		}
		made.rest = a.anyItem(c.x)
		made.least, made.most = a.length(c.x)
		made.shown = a.shown(c.x)
		switch name {
		case "sort":
			a.requireSortable(c)
		case "compact":
			made.rest, made.least = made.rest.only(builtin.Any&^trivial), 0
		case "slice":
			if from, ok := c.args[0].asInteger(); !ok || from != 0 || len(c.args) > 1 {
				made.least, made.shown = 0, 0
			}
		}
	}
	return result.join(a.allocate(siteKey{c.Call, 0}, made))
}

func (a *analyzer) requireSortable(c call) {
	if len(c.args) == 0 {
		a.requireItems(c.x, number|str, c.at, c.label, false)
		text, hasText := a.wrongItem(c.x, number)
		figure, hasFigure := a.wrongItem(c.x, str)
		if certain := hasText && hasFigure && text.kinds == str && figure.kinds == number; certain || a.shown(c.x) == number|str {
			a.report(WrongType, c.at, "sort() needs all numbers or all strings, but %s holds both", a.quote(c.at)).
				Doubtful = !certain || text.guessed || figure.guessed
		}
		return
	}
	a.requireItems(c.x, record, c.at, "sort(field)", false)
	name, known := c.args[0].asString()
	if !known {
		return
	}
	// An empty vector is sorted by any field, and the data's may be empty.
	a.doubtfully(func() {
		key := a.fieldOf(a.anyItem(c.x), c.at, name, c.Args[0])
		if a.demand(key, number|str); key.cannotBe(number | str) {
			a.report(WrongType, c.Args[0].Span(), "sort(field) needs a field that is a number or a string, but %s is %s", shortName(name), key.kinds)
		}
	})
}

// textResult returns the sorts of string that a function gives.
func (a *analyzer) textResult(c call) Text {
	var fromArgs Text
	for _, arg := range c.args {
		fromArgs |= plain(arg.text)
	}
	switch c.Name.Name {
	case "json":
		return Encoded
	case "csv", "shell":
		a.written(c.x, c.at, c.label)
		return Encoded
	case "raw":
		a.written(c.x, c.at, c.label)
		return Markup
	case "string":
		a.written(c.x, c.at, c.label)
		return plain(a.textOf(c.x))
	case "join":
		a.written(c.x, c.at, c.label)
		return a.textOf(c.x) | c.args[0].text
	case "trim":
		return c.x.text
	case "url":
		if c.x.text != 0 {
			return Phrase
		}
	case "padLeft", "padRight":
		if len(c.args) == 1 {
			fromArgs = Phrase
		}
	}
	return plain(c.x.text) | fromArgs
}

// plain returns the sorts of string that changing a string of the given sorts may give.
func plain(text Text) Text {
	switch {
	case text&(Free|Encoded|Filled) != 0:
		return Free
	case text != 0:
		return Phrase
	}
	return 0
}
