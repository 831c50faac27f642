package esc

import (
	"cmp"
	"math"
	"slices"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

func (w *walker) postfix(n *postfix) fact {
	var a fact
	name := localNamed(n.X)
	if name == nil || !is[*call](n.Suffixes[0]) {
		name, a = nil, w.eval(n.X)
	}
	before := n.X.span()
	for i, s := range n.Suffixes {
		c, isCall := s.(*call)
		switch text := wording.Shorten(w.File.Slice(before)); {
		case w.now == nil:
			return unknown()
		case !isCall:
			a = w.subscript(a, s)
		case i == 0 && name != nil:
			a = w.call(w.resolve(name), text, name.At, c)
		default:
			if a.types&lambdaType == 0 && a.input == nil {
				w.report(lint.Call, before, notCallable(text, a.types.String()), a)
			}
			a = w.call(callee{fn: a.fn, guessed: a.guessed}, text, before, c)
			if i > 0 && !is[*call](n.Suffixes[0]) { // A method may change its instance.
				w.mayChange(n.X, mapType)
			}
		}
		before.End = s.span().End
	}
	return a
}

// keyOf analyses the expressions of a subscript: its key, or the two bounds of a slice.
func (w *walker) keyOf(s suffix) (a, b fact) {
	switch n := s.(type) {
	case *index:
		return w.eval(n.X), b
	case *slice:
		a = w.eval(n.From)
		return a, w.eval(n.To)
	}
	return fact{types: arrayType}, b
}

func (w *walker) subscript(of fact, s suffix) fact {
	at := s.span()
	a, b := w.keyOf(s)
	if !w.want(of, containers, at, noSubscript) {
		return unknown()
	}
	isArray, name := of.types&mapType == 0, ""
	switch n := s.(type) {
	case *slice:
		const bound = numberType | voidType
		ok := w.want(of, arrayType, at, noSlice) && w.want(a, bound, at, wrongBound) && w.want(b, bound, at, wrongBound)
		if ok {
			w.checkSlice(n, of, a, b)
		}
		return fact{types: arrayType, items: of.items, guessed: of.guessed}
	case *field:
		name = n.Name
	case *index:
		if n.X == nil {
			w.report(lint.Index, at, readingEnd)
			return unknown()
		} else if text, ok := n.X.(*textLit); ok {
			name = text.Value
		}
	}
	if a.types&numberType == 0 {
		w.require(of, mapType)
		if isArray {
			w.report(lint.Type, at, wrongIndex(a.types.String())+methodHint(name), of, a)
			return unknown()
		}
	}
	if i := math.Trunc(a.size); isArray && of.exact && a.isConstant() && (i >= of.size || i < -of.size) {
		w.report(lint.Index, at, outside(a.size, int(of.size)), of, a)
	}
	return w.noteRead(w.item(of, name, isArray), at)
}

// deepestInput bounds the length of an input's path, which a loop such as x = x.next would extend for ever.
const deepestInput = 7

// item returns what a container has under a name, or under any other key if that is empty.
func (w *walker) item(of fact, name string, isArray bool) fact {
	item, key := unknown(), cmp.Or(name, lint.Items)
	switch {
	case of.items != 0 && isArray:
		item.types = of.items
	case of.sample != nil && (name != "" || isArray):
		item = sampled(of.sample.Part(key))
	}
	if of.input != nil && of.input.Depth < deepestInput && !of.mixed {
		item.input = of.input.Part(key)
	}
	item.guessed = item.guessed || of.guessed
	return item
}

func (w *walker) checkSlice(n *slice, of, from, to fact) {
	if n.From == nil {
		from = exactly(numberType, 0)
	}
	small := func(a fact) bool { return a.isConstant() && math.Abs(a.size) < math.MaxInt32/2 }
	if !of.exact || !small(from) || n.To != nil && !small(to) {
		return
	}
	k := &key{&subscript{kind: sliceTo}, number(from.size), value{}}
	if n.To != nil {
		k.b = number(to.size)
	}
	if n.Counted {
		k.kind = sliceCounted
	}
	length := int(of.size)
	if start, end, ok := k.extent(length); !ok {
		w.report(lint.Index, n.At, outsideSlice(start, end, length), of, from, to)
	}
}

// A callee is what a call runs, as far as that is known.
type callee struct {
	fn      *lambda
	builtin *builtin
	missing bool
	guessed bool // the instance could have a method of that name under a computed key
}

// resolve returns what a call by a bare name finds.
func (w *walker) resolve(n *variable) (c callee) {
	if a := w.local(n); a != nil {
		if a.types == lambdaType {
			c.fn = a.fn
		}
		inMethod := w.fn.lambda != nil // any function may be called as one
		if a.types&lambdaType != 0 || inMethod && w.keys[n.Name] {
			c.guessed = a.guessed && a.types&lambdaType != 0
			return c
		}
		c.guessed = a.guessed && w.fn.byName[n.Name].isWritten() || inMethod && w.computesKeys && w.passesLambdas
	}
	b, isBuiltin := builtins()[n.Name]
	switch u := w.globals.find(n.Name); {
	case slices.Contains(w.Config.Functions, n.Name):
	case u.isWritten():
		if u.writes == 1 && !isBuiltin {
			c.fn = u.defines
		}
	case isBuiltin:
		c.builtin = &b
	default:
		c.missing = true
	}
	return c
}

func (w *walker) call(c callee, name string, at source.Span, n *call) fact {
	basis, result := fact{guessed: c.guessed}, unknown()
	if c.missing && w.reporting {
		w.explainMissing(w.report(lint.Call, at, "there is no function "+name, basis), name)
	}
	args := make([]fact, len(n.Args))
	for i, x := range n.Args {
		testing := w.testing
		w.testing = testing || c.builtin != nil && name == "is_void"
		args[i] = w.eval(x)
		w.testing = testing
	}
	wrong := ""
	if c.fn != nil {
		wrong = engine.WrongCount(name, len(args), c.fn.required(), c.fn.most())
	} else if b := c.builtin; b != nil {
		wrong = engine.WrongCount(name, len(args), len(b.takes), len(b.takes))
		for i := 0; wrong == "" && i < len(args); i++ {
			args[i].guessed = args[i].guessed || c.guessed
			w.want(args[i], b.takes[i], n.Args[i].span(), func(is string) string {
				return wrongArgument(name, i, b.takes[i], is) + argumentHint(name, args[i].types)
			})
		}
		result = fact{types: b.gives, guessed: c.guessed}
		if name == "to_string" || name == "ToUpper" || name == "ToLower" {
			result.items = numberType
		}
		if wrong == "" && (name == "count" || name == "len") && args[0].exact && args[0].types == arrayType {
			result.exact, result.size = true, args[0].size
		}
	}
	if wrong != "" {
		w.report(lint.Call, at.To(n.At), wrong, basis)
	}
	if n.Target != nil {
		w.bind(n.Target)
	}
	for i, x := range n.Args {
		byValue := c.builtin != nil || c.fn != nil && (i >= len(c.fn.Params) || !c.fn.Params[i].InOut)
		if w.inOut[i] && (!byValue || c.guessed) {
			w.mayChange(x, anyType)
		}
	}
	if n.Target != nil {
		w.mayChange(n.Target, mapType)
	}
	return result
}

// bind analyses the instance of a call, which follows its "!".
func (w *walker) bind(target expr) {
	var a fact
	if held := w.local(target); held != nil {
		a = *held
		a.input = nil // It is most often a fresh variable.
	} else {
		a = w.eval(target)
	}
	if !mayBePlace(target) {
		w.report(misplaced, target.span(), targetNotAPlace)
		return
	}
	ok := w.want(a, voidType|mapType, target.span(), wrongInstance)
	if ok && is[*variable](target) {
		w.store(target, fact{types: mapType})
	}
}
