package esc

import (
	"math"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// want reports a value that cannot be of one of the types, and notes what an input must be.
func (w *walker) want(a fact, t types, at source.Span, words func(string) string) (ok bool) {
	if a.types&t == 0 {
		w.report(lint.Type, at, words(a.types.String()), a)
		return false
	}
	w.require(a, t)
	return true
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
		a.items = numberType
		return a
	case *lambda:
		return fact{types: lambdaType, fn: n}
	case *selfExpr:
		w.needsInstance(n.At)
		return fact{types: mapType}
	case *variable:
		return w.noteRead(w.read(n), n.At)
	case *arrayLit:
		a := exactly(arrayType, float64(len(n.Items)))
		for _, x := range n.Items {
			item := w.eval(x)
			a.items |= item.types
			if item.guessed {
				a.items = anyType
			}
		}
		return a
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
	case *increment:
		a := w.eval(n.X)
		w.want(a, numberType, n.X.span(), func(is string) string { return needsNumber(n.Op, is) })
		w.store(n.X, fact{types: numberType})
		return fact{types: numberType}
	case *binary:
		return w.binary(n)
	case *assign:
		return w.assign(n)
	case *conditional:
		return w.conditional(n, w.eval)
	}
	return fact{types: voidType}
}

// conditional analyses "c ? a : b", where branch analyses a and b.
func (w *walker) conditional(n *conditional, branch func(expr) fact) fact {
	otherwise := w.test(n.Cond)
	a := branch(n.Then)
	after := w.switchTo(otherwise)
	b := branch(n.Else)
	if after == nil {
		a = b
	} else if w.now == nil {
		b = a
	}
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
	if w.fn.lambda == nil || w.inDefault {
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
	if a.isConstant() && n.Op == "-" {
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
			a = fact{types: a.types, guessed: a.guessed}
			// "a << void" gives a as it is after the right side, which may have assigned to it.
			if b.types&voidType != 0 && mayBePlace(n.X) && !is[*variable](bare(o.Y)) && !is[*voidLit](bare(o.Y)) {
				a.types = anyType
			}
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
	if a.exact && b.exact && !result.guessed {
		switch both := a.types | b.types; {
		case code == opAdd:
			result = exactly(result.types, a.size+b.size)
		case code == opSubtract:
			result = exactly(numberType, a.size-b.size)
		case code == opMultiply && both == numberType:
			result = exactly(numberType, a.size*b.size)
		case code == opDivide:
			result = exactly(numberType, a.size/b.size)
		case code >= opEquality && both == numberType:
			result = exactly(numberType, truth(orderNumbers(a.size, b.size)&accepts != 0).num)
		}
	}
	if code == opAdd && a.items != 0 && b.items != 0 {
		result.items = a.items | b.items
	}
	return result
}

func (w *walker) assign(n *assign) fact {
	if n.Op == "=" {
		w.locate(n.Target)
		a := w.eval(n.Value)
		w.checkWrite(n, a)
		w.store(n.Target, a)
		return a
	}
	old := w.eval(n.Target)
	a := w.operate(n.Op, n.At, old, w.eval(n.Value))
	w.store(n.Target, a)
	return a
}

// locate analyses the evaluation of a place whose value is not read.
func (w *walker) locate(x expr) fact {
	switch n := bare(x).(type) {
	case *variable:
		if n.Scope == instance {
			w.needsInstance(n.At)
		}
		return unknown()
	case *postfix:
		if mayBePlace(n) {
			w.locate(n.X)
			for _, s := range n.Suffixes {
				w.keyOf(s)
			}
			return unknown()
		}
	case *conditional:
		return w.conditional(n, w.locate)
	}
	return w.eval(x)
}

// checkWrite reports what must fail when a is written under the first subscript of a local.
func (w *walker) checkWrite(n *assign, a fact) {
	target, ok := bare(n.Target).(*postfix)
	if !ok || !mayBePlace(target) {
		return
	}
	for i, s := range target.Suffixes {
		if is[*slice](s) && i < len(target.Suffixes)-1 {
			w.report(misplaced, s.span(), sliceNotLast)
		} else if is[*slice](s) {
			w.want(a, arrayType, n.Value.span(), wrongForSlice)
		}
	}
	if w.local(target.X) == nil {
		return
	}
	holder, first := *w.local(target.X), target.Suffixes[0]
	holder.mixed = true // A write turns void into a map, so an input is optional here.
	w.noteRead(holder, target.X.span())
	ok = w.want(holder, voidType|containers, first.span(), noSubscript)
	switch {
	case !ok:
	case is[*slice](first):
		w.want(holder, arrayType, first.span(), noSlice)
	case is[*field](first) && holder.types == arrayType:
		w.report(lint.Type, first.span(), wrongIndex("text")+methodHint(first.(*field).Name), holder)
	}
}

// store analyses the assignment of a to a place whose subscripts have been evaluated.
func (w *walker) store(x expr, a fact) {
	if !mayBePlace(x) {
		w.report(misplaced, x.span(), notAPlace(w.File.Slice(x.span())))
	} else if held := w.local(bare(x)); held != nil {
		*held = a
		w.note(a, bare(x).span())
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
