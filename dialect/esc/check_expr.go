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
	w.ask(a, t)
	return true
}

func (w *walker) ask(a fact, t types) {
	if w.reporting && a.need != nil && a.need.types&t != 0 && a.types&^t != 0 {
		a.need.types &= t
	}
}

// met records that the input behind a, if there is one, is read at the given place. It returns a.
func (w *walker) met(a fact, at source.Span) fact {
	w.note(a, at)
	if n := a.need; n != nil && w.reporting && w.now != nil && constants[n.path] == "" {
		if n.at < 0 {
			n.at, w.needs = at.Start, append(w.needs, n)
		}
		n.at, n.optional = min(n.at, at.Start), n.optional || w.testing || a.mixed
	}
	return a
}

func (w *walker) eval(x expr) fact {
	if w.allowed--; w.now == nil {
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
		return w.met(w.read(n), n.At)
	case *arrayLit:
		a := exactly(arrayType, float64(len(n.Items)))
		for _, x := range n.Items {
			a.holds(w.eval(x))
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
		w.change(n.X, fact{types: numberType})
		return fact{types: numberType}
	case *binary:
		return w.binary(n)
	case *assign:
		return w.assign(n)
	case *conditional:
		otherwise := w.test(n.Cond)
		a, after := w.eval(n.Then), w.now
		w.now = otherwise
		b := w.eval(n.Else)
		if after == nil {
			a = b
		} else if w.now == nil {
			b = a
		}
		w.merge(&w.now, after)
		return a.join(b)
	}
	return fact{types: voidType}
}

// holds adds the types of item to those that the array's elements may have.
func (a *fact) holds(item fact) {
	if a.items |= item.types; item.guessed {
		a.items = anyType
	}
}

func (w *walker) needsInstance(at source.Span) {
	if w.fn.lambda == nil || w.inDefault {
		w.report(misplaced(), at, noInstance(w.findings.File.Slice(at)))
	}
}

func (w *walker) read(n *variable) fact {
	if n.Scope == instance {
		w.needsInstance(n.At)
		return unknown()
	}
	if n.Scope == global || w.inDefault {
		a := w.global(n.Name)
		w.judgeUnset(n, w.globals[n.Name], a.types == voidType, w.sortedGlobals)
		return a
	}
	i := w.fn.slots[n.Name]
	u := w.fn.uses[i]
	w.judgeUnset(n, u, u.writes == 0 && (w.fn.lambda != nil || w.input(n.Name).types == voidType), func() []*use { return w.fn.uses })
	return w.now[i]
}

func (w *walker) global(name string) fact {
	_, isBuiltin := builtins()[name]
	switch u := w.globals[name]; {
	case u != nil && u.writes > 0 && (u.assigned != nil || isBuiltin):
		return unknown()
	case u != nil && u.writes > 0: // it is only ever changed, so it must come from somewhere
		return fact{types: anyType, need: w.input(name).need, mixed: true}
	case isBuiltin || w.isHosts(name):
		return fact{types: lambdaType}
	}
	return w.input(name)
}

func (w *walker) unary(n *unary) fact {
	if n.Op == "!" {
		otherwise := w.test(n)
		w.merge(&w.now, otherwise)
		return fact{types: numberType}
	}
	a := w.eval(n.X)
	if w.want(a, numberType, n.At, func(is string) string { return needsNumber(n.Op, is) }) && a.isConstant() && n.Op == "-" {
		a.size = -a.size
		return a
	}
	return fact{types: numberType}
}

func (w *walker) binary(n *binary) fact {
	if op := n.Rest[0].Op; op == "&&" || op == "||" {
		otherwise := w.test(n)
		w.merge(&w.now, otherwise)
		return fact{types: numberType}
	}
	a := w.eval(n.X)
	for _, o := range n.Rest {
		b := w.eval(o.Y)
		if o.Op == "==" || o.Op == "!=" {
			if w.judgeEquality(a, o.Y); len(n.Rest) == 1 {
				w.judgeEquality(b, n.X)
			}
		}
		if o.Op == "<<" && a.types == arrayType && b.types&voidType == 0 && !mayBePlace(n.X) {
			w.report(misplaced(), n.X.span(), notAPlace(w.findings.File.Slice(n.X.span())), a, b)
		}
		if a = w.operate(o.Op, o.At, a, b); o.Op == "<<" && a.types&arrayType != 0 {
			w.mayChange(n.X, arrayType)
			a = fact{types: a.types, guessed: a.guessed}
			if b.types&voidType != 0 && mayBePlace(n.X) && !isPlain(o.Y) {
				a.types = anyType // it is the place as the right side has left it
			}
		}
	}
	return a
}

// isPlain reports whether x is too simple to change any variable.
func isPlain(x expr) bool { return is[*variable](bare(x)) || is[*voidLit](bare(x)) }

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
	var left, right types // those that can work
	result := fact{guessed: a.guessed || b.guessed}
	for x := voidType; x <= lambdaType; x <<= 1 {
		for y := voidType; y <= lambdaType; y <<= 1 {
			if t := outcome(op, x, y); t != 0 && a.types&x != 0 && b.types&y != 0 {
				result.types, left, right = result.types|t, left|x, right|y
			}
		}
	}
	code, _ := decode(op)
	if result.types == 0 {
		words := mismatch(op, a.words(), b.words()) + operatorHint(op, a.types, b.types)
		if code == opOrder {
			words = unorderable(a.words(), b.words())
		}
		w.report(lint.Type, at, words, a, b)
		return unknown()
	}
	w.ask(a, left)
	w.ask(b, right)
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
			_, accepts := decode(op)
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
		w.judgeWrite(n, a)
		w.change(n.Target, a)
		return a
	}
	old := w.eval(n.Target)
	a := w.operate(n.Op, n.At, old, w.eval(n.Value))
	w.change(n.Target, a)
	return a
}

// locate analyses the evaluation of a place whose value is not read.
func (w *walker) locate(x expr) {
	switch n := bare(x).(type) {
	case *variable:
		if n.Scope == instance {
			w.needsInstance(n.At)
		}
		return
	case *postfix:
		if mayBePlace(n) {
			w.locate(n.X)
			for _, s := range n.Suffixes {
				w.keyOf(s)
			}
			return
		}
	case *conditional:
		otherwise := w.test(n.Cond)
		w.locate(n.Then)
		w.now, otherwise = otherwise, w.now
		w.locate(n.Else)
		w.merge(&w.now, otherwise)
		return
	}
	w.eval(x)
}

// judgeWrite reports what must fail when a is written under the first subscript of a local.
func (w *walker) judgeWrite(n *assign, a fact) {
	target, ok := bare(n.Target).(*postfix)
	if !ok || !mayBePlace(target) || w.now == nil {
		return
	}
	for i, s := range target.Suffixes {
		if is[*slice](s) && i < len(target.Suffixes)-1 {
			w.report(misplaced(), s.span(), sliceNotLast)
		} else if is[*slice](s) {
			w.want(a, arrayType, n.Value.span(), wrongForSlice)
		}
	}
	v := localNamed(target.X)
	if v == nil || w.inDefault {
		return
	}
	holder, first := w.now[w.fn.slots[v.Name]], target.Suffixes[0]
	holder.mixed = true // void would do
	w.met(holder, v.At)
	switch {
	case !w.want(holder, voidType|containers, first.span(), noSubscript):
	case is[*slice](first):
		w.want(holder, arrayType, first.span(), noSlice)
	case is[*field](first) && holder.types == arrayType:
		w.report(lint.Type, first.span(), wrongIndex("text")+methodHint(first.(*field).Name), holder)
	}
}

// write analyses the assignment of a to a place.
func (w *walker) write(x expr, a fact) {
	w.locate(x)
	w.change(x, a)
}

// change analyses the store of a in a place whose subscripts have been evaluated.
func (w *walker) change(x expr, a fact) {
	if !mayBePlace(x) {
		w.report(misplaced(), x.span(), notAPlace(w.findings.File.Slice(x.span())))
	} else if v := localNamed(bare(x)); v != nil && !w.inDefault && w.now != nil {
		w.now[w.fn.slots[v.Name]] = a
		w.note(a, v.At)
	} else {
		w.mayChange(x, a.types)
	}
}

// mayChange analyses a store that may or may not happen, of a value of the given types.
func (w *walker) mayChange(x expr, to types) {
	roots(x, func(v *variable, whole bool) {
		if v.Scope != local || w.inDefault || w.now == nil {
			return
		}
		a := &w.now[w.fn.slots[v.Name]]
		t := a.types | to
		if !whole {
			if t = a.types; t&voidType != 0 {
				t |= mapType
			}
		}
		*a = fact{types: t, guessed: a.guessed, need: a.need, mixed: a.mixed}
	})
}
