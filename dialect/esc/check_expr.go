package esc

import (
	"math"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// want reports a value that cannot be of one of the types, and notes what an input must be.
func (w *walker) want(a fact, t types, at source.Span, words func(string) string) {
	if a.types&t == 0 {
		w.report(lint.Type, at, words(a.types.String()), a)
	} else {
		w.require(a, t)
	}
}

// eval analyses an expression, which may be nil, and returns what is known of its value.
func (w *walker) eval(x expr) fact {
	w.allowed--
	if w.now == nil {
		return unknown()
	}
	switch n := bare(x).(type) {
	case *numberLit:
		return exactly(numberType, n.Value)
	case *textLit:
		a := exactly(arrayType, float64(utf8.RuneCountInString(n.Value)))
		a.isText = true
		return a
	case *lambda:
		return fact{types: lambdaType, fn: n}
	case *selfExpr:
		w.needsInstance(n.At)
		return fact{types: mapType}
	case *variable:
		return w.noteRead(w.read(n), n.At)
	case *arrayLit:
		for _, x := range n.Items {
			w.eval(x)
		}
		return exactly(arrayType, float64(len(n.Items)))
	case *mapLit:
		for _, e := range n.Entries {
			w.bareKey = e.Key
			w.eval(e.Key)
			w.eval(e.Value)
		}
		return fact{types: mapType}
	case *postfix:
		return w.postfix(n)
	case *unary:
		return w.unary(n)
	case *binary:
		return w.binary(n)
	case *assign:
		return w.assign(n)
	case *conditional:
		return w.conditional(n)
	}
	return fact{types: voidType}
}

func (w *walker) conditional(n *conditional) fact {
	otherwise := w.test(n.Cond)
	a := w.eval(n.Then)
	after := w.switchTo(otherwise)
	b := w.eval(n.Else)
	w.merge(&w.now, after)
	return a.join(b)
}

// truth analyses !, && or || where its value is used.
func (w *walker) truth(x expr) fact {
	otherwise := w.test(x)
	w.merge(&w.now, otherwise)
	return fact{types: numberType}
}

func (w *walker) needsInstance(at source.Span) {
	if w.fn.lambda == nil {
		w.report(misplaced, at, noInstance(w.File.Slice(at)))
	}
}

func (w *walker) read(n *variable) fact {
	if n.Scope == instance {
		w.needsInstance(n.At)
		return unknown()
	}
	if a := w.local(n); a != nil {
		hasNoInput := w.fn.lambda != nil || w.input(n.Name).types == voidType
		w.checkUnset(n, w.fn, hasNoInput && !w.fn.byName[n.Name].isWritten())
		return *a
	}
	a := w.global(n.Name)
	w.checkUnset(n, w.globals, a.types == voidType)
	return a
}

func (w *walker) global(name string) fact {
	switch u := w.globals.find(name); {
	case u.isWritten() && (u.assigned != nil || isBuiltin(name)):
		return unknown()
	case u.isWritten(): // It is only ever changed, so its first value may be an input.
		return fact{types: anyType, input: w.input(name).input, mixed: true}
	case w.isProvided(name):
		return fact{types: lambdaType}
	}
	return w.input(name)
}

func (w *walker) unary(n *unary) fact {
	if n.Op == "!" {
		return w.truth(n)
	}
	a := w.eval(n.X)
	w.want(a, numberType, n.At, func(is string) string { return needsNumber(n.Op, is) })
	if n.changes() {
		w.store(n.X, fact{types: numberType})
	} else if a.isConstant() && n.Op == "-" {
		a.size = -a.size
		return a
	}
	return fact{types: numberType}
}

func (w *walker) binary(n *binary) fact {
	if op := n.Rest[0].Op; op == "&&" || op == "||" {
		return w.truth(n)
	}
	a := w.eval(n.X)
	for _, o := range n.Rest {
		b := w.eval(o.Y)
		if o.Op == "==" || o.Op == "!=" {
			w.checkEquality(a, o.Y)
			if len(n.Rest) == 1 {
				w.checkEquality(b, n.X)
			}
		}
		if o.Op == "<<" && a.types == arrayType && b.types&voidType == 0 && !mayBePlace(n.X) {
			w.report(misplaced, n.X.span(), notAPlace(w.File.Slice(n.X.span())), a, b)
		}
		a = w.operate(o.Op, o.At, a, b)
		if o.Op == "<<" && a.types&arrayType != 0 {
			w.mayChange(n.X, arrayType)
			a = unknown() // The right side may have assigned to the variable.
		}
	}
	return a
}

// outcome returns the type of a op b for two single types, or none if that fails.
func outcome(op string, a, b types) types {
	code, _ := decode(op)
	switch {
	case code == opEquality, a|b == numberType:
		return numberType
	case code == opOrder:
		if a == voidType || b == voidType || a|b == arrayType {
			return numberType
		}
	case (code == opAdd || code == opShiftLeft) && a == arrayType && b&(arrayType|voidType) != 0,
		op == "*" && a|b == arrayType|numberType:
		return arrayType
	}
	return 0
}

func (w *walker) operate(op string, at source.Span, a, b fact) fact {
	var left, right types // the types of a and of b with which op can succeed
	result := fact{guessed: a.guessed || b.guessed}
	for x := voidType; x <= lambdaType; x <<= 1 {
		for y := voidType; y <= lambdaType; y <<= 1 {
			if t := outcome(op, x, y); t != 0 && a.types&x != 0 && b.types&y != 0 {
				result.types, left, right = result.types|t, left|x, right|y
			}
		}
	}
	code, accepts := decode(op)
	if result.types == 0 {
		words := mismatch(op, a.words(), b.words()) + operatorHint(op, a.types, b.types)
		if code == opOrder {
			words = unorderable(a.words(), b.words())
		}
		w.report(lint.Type, at, words, a, b)
		return unknown()
	}
	w.require(a, left)
	w.require(b, right)
	if b.isConstant() && (code == opDivide && b.size == 0 || code == opRemainder && math.Trunc(b.size) == 0) {
		w.report(lint.DivZero, at, byZero(op), b)
		return result
	}
	onIntegers := opRemainder <= code && code <= opShiftRight // These can fail.
	if a.isConstant() && b.isConstant() && !result.guessed && !onIntegers {
		o := operator{code: code, accepts: accepts}
		return exactly(numberType, o.apply(nil, number(a.size), number(b.size)).num)
	}
	result.isText = a.isText && b.isText
	return result
}

func (w *walker) assign(n *assign) (a fact) {
	if n.Op == "=" {
		w.locate(n.Target)
		a = w.eval(n.Value)
		w.checkHolder(n.Target)
	} else {
		a = w.operate(n.Op, n.At, w.eval(n.Target), w.eval(n.Value))
	}
	w.store(n.Target, a)
	return a
}

// locate analyses the evaluation of a place whose value is not read.
func (w *walker) locate(x expr) {
	switch n := bare(x).(type) {
	case *variable:
		if n.Scope == instance {
			w.needsInstance(n.At)
		}
	case *postfix:
		if !mayBePlace(n) {
			w.eval(n)
			return
		}
		w.locate(n.X)
		for _, s := range n.Suffixes {
			w.keyOf(s)
		}
	default:
		w.perhaps(func() { w.eval(x) })
	}
}

// perhaps follows code that a run may skip, and so reports nothing in it.
func (w *walker) perhaps(follow func()) {
	before, reporting := w.copyOf(w.now), w.reporting
	w.reporting = false
	follow()
	w.reporting = reporting
	w.merge(&w.now, before)
}

// checkHolder reports a write under a subscript of a local that cannot take one.
func (w *walker) checkHolder(target expr) {
	n, ok := bare(target).(*postfix)
	if !ok || !mayBePlace(n) || w.local(n.X) == nil {
		return
	}
	holder, first := *w.local(n.X), n.Suffixes[0]
	holder.mixed = true // A write turns void into a map, so an input is optional here.
	w.noteRead(holder, n.X.span())
	w.want(holder, voidType|containers, first.span(), noSubscript)
	if name := nameIn(first); name != "" && holder.types == arrayType {
		w.report(lint.Type, first.span(), wrongIndex("text")+methodHint(name), holder)
	}
}

// store analyses the assignment of a to a place whose subscripts have been evaluated.
func (w *walker) store(x expr, a fact) {
	if !mayBePlace(x) {
		w.report(misplaced, x.span(), notAPlace(w.File.Slice(x.span())))
	} else if held := w.local(bare(x)); held != nil {
		*held = a
		w.noteRead(fact{types: a.types}, bare(x).span())
	} else {
		w.mayChange(x, a.types)
	}
}

// mayChange analyses a store that may or may not happen, of a value of the given types.
func (w *walker) mayChange(x expr, to types) {
	roots(x, func(v *variable, whole bool) {
		a := w.local(v)
		if a == nil {
			return
		}
		*a = fact{types: a.types, guessed: a.guessed, input: a.input, mixed: a.mixed}
		if whole {
			a.types |= to
		} else if a.types&voidType != 0 {
			a.types |= mapType
		}
	})
}
