package infer

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// A call is one use of a built-in function.
type call struct {
	*ast.Call
	x     value       // before the dot
	at    source.Span // of x
	args  []value
	fits  []*builtin.Func // the forms that x and the number of arguments allow
	label string          // such as "upper()"
}

// atCall follows @f(…).
func (a *analyzer) atCall(n *ast.CallExpr) value {
	callee := a.names.Callee(n.Name)
	switch {
	case callee.Call != nil:
		return a.invoke(callee, value{})
	case callee.Dotted != nil:
		return a.postfix(callee.Dotted)
	}
	for _, arg := range n.Args {
		a.eval(arg)
	}
	if a.unbound(n.Named); n.Block != nil {
		a.eval(n.Block)
	}
	switch {
	case node.IsDeclaration(n):
		return of(trivial)
	case n.Name.Name == lexicon.Read:
		return textual(Phrase) // the file is the author's own
	case callee.Host:
		return a.unknown
	}
	return a.anything // refused before the run
}

// unbound follows the named arguments of a call that is refused.
func (a *analyzer) unbound(named []ast.NamedArg) {
	for _, arg := range named {
		a.eval(arg.Value)
	}
}

// dotted returns x.f(a) for the @f(x, a) of a function that is not a template's, and otherwise x.
func (a *analyzer) dotted(x ast.Expr) ast.Expr {
	if call, ok := x.(*ast.CallExpr); ok && a.names.Callee(call.Name).Dotted != nil {
		return a.names.Callee(call.Name).Dotted
	}
	return x
}

// dotCall follows x.f(…), where x is the value of the source at span.
func (a *analyzer) dotCall(x value, at source.Span, n *ast.Call) value {
	callee := a.names.Callee(n.Name)
	if callee.Call != nil {
		return a.invoke(callee, x)
	}
	c := call{Call: n, x: x, at: at, args: make([]value, len(n.Args)), label: n.Name.Name + "()"}
	for i, arg := range n.Args {
		c.args[i] = a.eval(arg)
	}
	a.unbound(n.Named)
	var on, onAnyForm builtin.Type
	for _, f := range callee.Forms {
		if onAnyForm |= f.On; f.Takes(len(n.Args)) {
			if on |= f.On; x.may(f.On) || x.guessed && f.On&(number|str) != 0 {
				c.fits = append(c.fits, f)
			}
		}
	}
	switch {
	case callee.Host:
		return a.unknown // it gets copies, so it cannot give back one of the template's vectors
	case on == 0: // refused before the run
		return a.anything
	case x.cannotBe(on) && x.may(onAnyForm):
		i := slices.IndexFunc(callee.Forms, func(f *builtin.Func) bool { return x.may(f.On) })
		a.report(WrongCall, n.Name.At, "%s cannot take %s on %s; write x.%s",
			n.Name.Name, builtin.Arguments(len(n.Args)), x.kinds, callee.Forms[i].Signature()).Doubtful = x.guessed
		return a.failed(x)
	case !a.require(x, on, at, c.label), !a.requireArguments(c):
		return value{}
	}
	if x.guessed && !x.may(on) { // by a guess, which may be wrong
		c.x = a.anything
	}
	var result value
	for _, f := range c.fits {
		form := c
		form.x = c.x.only(f.On)
		a.requireOperands(f, form)
		result = result.join(a.resultOf(f, form))
		a.noteUnmarked(f, form)
	}
	return result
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

// requireOperands checks what a function needs beyond the types of its operands.
func (a *analyzer) requireOperands(f *builtin.Func, c call) {
	if f.Items != 0 {
		a.requireItems(c.x, f.Items, c.at, c.label, f.NeedsItem)
	}
	if f.Writes {
		a.written(c.x, c.at, c.label)
	}
	if f.Sorts {
		a.requireSortable(c)
	}
	if f.Divides {
		if y, ok := c.args[0].asNumber(); ok && y == 0 {
			a.report(DivisionByZero, c.Args[0].Span(), "%s cannot divide by 0", c.label)
		}
	}
}

// resultOf returns what one form of a function gives.
func (a *analyzer) resultOf(f *builtin.Func, c call) value {
	x := c.x
	switch f.Gives {
	case builtin.Length:
		if x.kinds == vector {
			return a.lengthOf(x)
		}
	case builtin.TypeName:
		a.demandNothing(x)
		v := textual(0)
		if names := x.kinds.Names(); len(names) == 1 {
			v = stringOf(names[0])
		}
		v.typeOf, v.unsure = x.kinds, x.guessed
		return v
	case builtin.OrDefault:
		a.demandNothing(x)
		v := x.only(builtin.Any &^ trivial)
		if x.may(trivial|str) || x.guessed {
			v = v.join(c.args[0])
		}
		return v
	case builtin.HasItem:
		if len(x.vectors) == 1 && x.vectors[0].keysOf != nil { // r.keys().contains(name) is r.has(name)
			return a.found(a.fieldFact(value{records: x.vectors[0].keysOf}, c.args[0]))
		}
	case builtin.HasField, builtin.FieldOrDefault:
		return a.lookUpResult(f, c)
	case builtin.AnItem:
		return a.anyItem(x)
	case builtin.Reordered, builtin.Sliced, builtin.Compacted, builtin.Pieces, builtin.Keys, builtin.Values:
		return a.vectorResult(f, c)
	}
	v := a.anything.only(f.Result)
	if v.may(str) {
		v.text = a.textResult(f, c)
	}
	return v
}

// found returns the 1 or 0 of a test for a field. Outside a condition it cannot
// be followed where that goes, so the field may be there from here on.
func (a *analyzer) found(proof fact) value {
	if a.testing == 0 {
		a.now.facts = a.now.facts.with(proof)
	}
	return value{traits: traits{kinds: number, proves: proof}}
}

func (a *analyzer) lookUpResult(f *builtin.Func, c call) value {
	proof := a.fieldFact(c.x, c.args[0])
	name, known := c.args[0].asString()
	if known {
		a.demandOptional(c.x, name)
	}
	if f.Gives == builtin.HasField {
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
func (a *analyzer) vectorResult(f *builtin.Func, c call) (result value) {
	made := cell{most: endless}
	switch f.Gives {
	case builtin.Pieces:
		made.rest = textual(c.x.text.Plain())
	case builtin.Keys:
		made.rest = textual(Free)
		result = a.allocate(siteKey{c.Call, 0}, made)
		result.vectors[0].keysOf = c.x.records
		return result
	case builtin.Values:
		made.rest, made.shown = a.anyField(c.x), a.shownFields(c.x)
	default:
		if c.x.may(str) {
			result = textual(c.x.text.Plain())
		}
		if !c.x.may(vector) {
			return result
		}
		made.rest = a.anyItem(c.x)
		made.least, made.most = a.length(c.x)
		made.shown = a.shown(c.x)
		switch f.Gives {
		case builtin.Compacted:
			made.rest, made.least = made.rest.only(builtin.Any&^trivial), 0
		case builtin.Sliced:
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
