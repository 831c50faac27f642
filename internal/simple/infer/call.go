package infer

import (
	"fmt"
	"slices"
	"time"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A call is one use of a built-in function.
type call struct {
	*ast.Call
	x       value           // the value before the dot
	at      source.Span     // of x
	exprs   []ast.Expr      // the arguments at the positions of their parameters; nil for one that is skipped
	args    []value         // their values
	key     value           // what the key gives for an item; for a test, an item that passes it
	implies fact            // what holds if x is not missing
	fits    []*builtin.Func // the forms that x and the number of arguments allow
}

// atCall follows @f(…).
func (a *analyzer) atCall(n *ast.CallExpr) value {
	callee := a.names.Callee(n.Name)
	switch {
	case callee.Call != nil && callee.Choices != nil:
		return a.includeAny(n, callee)
	case callee.Call != nil:
		return a.invoke(callee)
	case callee.Message != nil:
		return a.message(callee.Message)
	case callee.Dotted != nil:
		return a.chainValue(n)
	}
	var args []hostOperand
	for _, arg := range n.Args {
		args = append(args, hostOperand{a.eval(arg), arg.Span()})
	}
	a.unbound(n.Named)
	if n.Block != nil {
		a.eval(n.Block)
	}
	switch {
	case node.IsDeclaration(n):
		return of(trivial)
	case n.Name.Name == lexicon.Read:
		return textual(Phrase) // the file is the author's own
	case callee.Method:
		result, _ := a.methodCall(a.data, "the data", n.Name, args)
		return result
	case callee.Host && len(n.Args) == 0:
		return a.hostCall(n.Name, nil, false)
	case len(n.Args) == 0 && callee.Has(func(f *builtin.Func) bool { return f.On == 0 }):
		return a.resultOf(callee.Forms[0], call{})
	}
	return a.anything // refused before the run
}

// message follows the built-in @t. A translation is data, so it may be any string.
func (a *analyzer) message(m *resolve.Message) value {
	for _, arg := range m.Args {
		v := a.eval(arg.Value)
		if !m.IsCount(arg) {
			a.written(v, arg.Value.Span(), "a message")
		} else if !a.require(v, number, arg.Value.Span(), fault.PluralCount) {
			return value{}
		}
	}
	return textual(Free)
}

// unbound follows the named arguments of a call that is refused.
func (a *analyzer) unbound(named []ast.NamedArg) {
	for _, arg := range named {
		a.eval(arg.Value)
	}
}

// dotCall follows x.f(…) for a function that is not a template's, where x is the value of the source at span.
func (a *analyzer) dotCall(x value, at source.Span, n *ast.Call, l *lookup) value {
	callee := a.names.Callee(n.Name)
	c := call{Call: n, x: x, at: at, exprs: callee.Args, args: make([]value, len(callee.Args)), implies: l.implies}
	isTest := callee.Has(func(f *builtin.Func) bool { return len(f.Params) > 0 && f.Params[0].IsTest })
	for _, i := range callee.Order {
		arg := c.exprs[i]
		switch arrow, isArrow := arg.(*ast.ArrowExpr); {
		case isArrow:
			c.args[i], c.key = of(str), a.arrow(arrow, x, isTest)
		case callee.IsLenient():
			c.args[i] = a.fallback(arg, x)
		default:
			c.args[i] = a.eval(arg)
		}
	}
	if callee.IsLenient() {
		l.implies = fact{}
	}
	if len(callee.Order) == len(n.Args) {
		a.unbound(n.Named)
	}
	if callee.Has(func(f *builtin.Func) bool { return f.Writes && f.On&record == 0 }) {
		x = x.asText(record)
		c.x = x
	}
	var on, onAnyForm builtin.Type
	for _, f := range callee.Forms {
		onAnyForm |= f.On
		if f.Takes(len(c.args)) {
			on |= f.On
			if x.may(f.On) || x.guessed && f.On&(number|str) != 0 {
				c.fits = append(c.fits, f)
			}
		}
	}
	switch {
	case callee.Host, callee.Method:
		operands := []hostOperand{{x, at}}
		for i, arg := range c.args {
			operands = append(operands, hostOperand{arg, n.Args[i].Span()})
		}
		if callee.Method {
			if result, isMethod := a.methodCall(x, a.quote(at), n.Name, operands[1:]); isMethod {
				return result
			}
		}
		return a.hostCall(n.Name, operands, at.Start < n.Parens.Start)
	case on == 0: // refused before the run
		return a.anything
	case x.cannotBe(on) && x.may(onAnyForm):
		i := slices.IndexFunc(callee.Forms, func(f *builtin.Func) bool { return x.may(f.On) })
		a.report(WrongCall, n.Name.At, "%s cannot take %s on %s; write x.%s",
			n.Name.Name, wording.Count(len(c.args), "argument"), x.kinds,
			callee.Forms[i].Signature()).Doubtful = x.guessed
		return a.failed(x)
	case !a.require(x, on, at, fault.Call(n.Name.Name)), !a.requireArguments(c):
		return value{}
	}
	if x.guessed && !x.may(on) { // the type was guessed from a table's cells, and the guess may be wrong
		c.x = a.anything
	}
	var result value
	for _, f := range c.fits {
		form := c
		form.x = c.x.only(f.On)
		for i, arg := range c.args {
			if len(c.fits) > 1 && c.exprs[i] != nil && !x.vague && a.proving {
				at := c.exprs[i].Span()
				a.suspect(arg, f.Params[i].Type, at, a.quote(at), fmt.Sprintf("%s() on %s", f.Name, f.On))
			}
		}
		if len(f.Params) > 0 && f.Params[0].Key != 0 {
			form.key = a.keyOf(f.Params[0], form)
		}
		a.requireOperands(f, form)
		result = result.join(a.identify(f, form, a.resultOf(f, form)))
	}
	return result
}

// fallback follows the y of x.default(y), which may be missing as long as it is not needed.
func (a *analyzer) fallback(y ast.Expr, x value) value {
	l := &lookup{mode: Spare}
	if text, isConstant := x.asString(); x.kinds == trivial || isConstant && text == "" {
		l.mode = Strict
	} else if isConstant || !x.may(trivial|str) && !x.guessed {
		l.mode = Lenient
	}
	if before := a.now; l.mode != Strict && a.names.OnlyFails(y) {
		defer func() { a.now = before }()
	}
	return a.follow(y, l)
}

func (a *analyzer) requireArguments(c call) (fits bool) {
	fits = true
	for i, arg := range c.args {
		var want builtin.Type
		var who fault.Consumer
		for _, f := range c.fits {
			want, who = want|f.Params[i].Type, fault.Argument(f, i)
		}
		if want != 0 && c.exprs[i] != nil {
			fits = a.require(arg, want, c.exprs[i].Span(), who) && fits
		}
	}
	return fits
}

// requireOperands checks what a function needs beyond the types of its operands.
func (a *analyzer) requireOperands(f *builtin.Func, c call) {
	if f.Items != 0 {
		a.requireItems(c.x, f.Items, c.at, fault.Call(f.Name), f.NeedsItem)
	}
	if f.Writes {
		a.written(c.x, c.at, f.Name+"()")
	}
	if f.OnDecimal {
		a.requireDecimal(c.x, c.at, f.Name)
	}
	if f.Sorts {
		a.requireSortable(c)
	}
	if f.Divides {
		if y, ok := c.args[0].asNumber(); ok && y == 0 {
			a.report(DivisionByZero, c.exprs[0].Span(), "%s() cannot divide by 0", f.Name)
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
		v.nullable = false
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
	case builtin.Exists:
		v := a.found(c.implies)
		v.constant, v.unsure = x.kinds == trivial, x.kinds == trivial
		return v
	case builtin.Nothing:
		a.now.dead, a.now.ended = true, true
		return value{}
	case builtin.AnItem:
		return a.anyItem(x)
	case builtin.AnItemIfAny:
		if least, _ := a.length(x); least > 0 {
			return a.anyItem(x)
		}
		return a.anyItem(x).join(of(trivial))
	case builtin.Found:
		return c.key.join(of(trivial))
	case builtin.AnArgument:
		var v value
		for _, arg := range c.args {
			v = v.join(arg)
		}
		return v
	case builtin.ADate:
		v := textual(a.textResult(f, c))
		v.example.str = time.DateOnly
		return v
	case builtin.Pieces:
		pieces := cell{rest: textual(x.text.plain()), most: endless}
		if len(c.args) > 0 && c.args[0].constant && !c.args[0].unsure && c.args[0].str != "" {
			pieces.least = 1 // a string without the separator is one piece, even if it is empty
		}
		return a.allocate(siteKey{c.Call, 0}, pieces)
	case builtin.Keys:
		v := a.allocate(siteKey{c.Call, 0}, cell{rest: keysOf(x), most: endless})
		v.vectors[0].keysOf = x.records
		return v
	case builtin.Values:
		return a.allocate(siteKey{c.Call, 0}, cell{rest: a.anyField(x), inSample: a.sampleFieldKinds(x), most: endless})
	case builtin.Reordered, builtin.Sliced, builtin.Compacted, builtin.Mapped, builtin.Selected,
		builtin.Grouped, builtin.Concatenated, builtin.Flattened, builtin.Chunked:
		return a.rearranged(f, c)
	case builtin.WithField:
		return a.edited(siteKey{c.Call, 0}, x, c.args[0], field{c.args[1], always})
	case builtin.WithoutField:
		return a.edited(siteKey{c.Call, 0}, x, c.args[0], field{presence: never})
	case builtin.Merged:
		return a.merged(&siteKey{c.Call, 0}, x, c.args[0].only(record))
	case builtin.Data:
		v := a.data
		v.known = a.now.known
		return v
	}
	v := a.anything.only(f.Result)
	if v.may(str) {
		v.text = a.textResult(f, c)
	}
	return v
}

// found returns the 1 or 0 of a test for a field. Outside a condition, as in ok := r.has("x"),
// the result may be tested anywhere later, so the field may be there from here on.
func (a *analyzer) found(proof fact) value {
	if a.testing == 0 {
		a.now.facts = a.now.facts.with(proof)
	}
	return value{traits: traits{kinds: number, implies: proof}}
}

// lookUpResult returns what has() or get() gives.
func (a *analyzer) lookUpResult(f *builtin.Func, c call) value {
	proof := a.fieldFact(c.x, c.args[0])
	name, known := c.args[0].asString()
	if known {
		a.demandField(c.x, name, dataUses{Optional: true})
	}
	if f.Gives == builtin.HasField {
		return a.found(proof)
	}
	if a.testing > 0 { // a condition on get() may be a test for the field, which may then be there
		a.now.facts = a.now.facts.with(proof)
	}
	v := a.anyField(c.x)
	if known {
		field := a.findField(c.x, name)
		v = field.value
		if field.presence == always && c.x.kinds == record && a.Contract != nil {
			return v
		}
	}
	if proof.shape != nil && !c.x.isExact() { // the default is there for records that the sample lacks
		v = v.join(a.unknownField)
	}
	return v.join(c.args[1])
}
