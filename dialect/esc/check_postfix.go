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
		c, _ := s.(*call)
		switch text := wording.Shorten(w.File.Slice(before)); {
		case w.now == nil:
			return unknown()
		case c == nil:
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

// keyOf analyses the expressions of a subscript, and returns the last: the key, or the end of a slice.
func (w *walker) keyOf(s suffix) fact {
	if n, ok := s.(*slice); ok {
		w.eval(n.From)
		return w.eval(n.To)
	}
	return w.eval(s.(*index).X)
}

func (w *walker) subscript(of fact, s suffix) fact {
	at, key, name := s.span(), w.keyOf(s), nameIn(s)
	isArray := of.types&mapType == 0
	w.want(of, containers, at, noSubscript)
	switch n, _ := s.(*index); {
	case of.types&containers == 0:
		return unknown()
	case n == nil:
		w.want(of, arrayType, at, noSlice)
		return fact{types: arrayType, isText: of.isText, guessed: of.guessed}
	case n.X == nil:
		w.report(lint.Index, at, readingEnd)
		return unknown()
	case key.types&numberType == 0 && isArray:
		w.report(lint.Type, at, wrongIndex(key.types.String())+methodHint(name), of, key)
		return unknown()
	case key.types&numberType == 0:
		w.require(of, mapType)
	}
	if i := math.Trunc(key.size); isArray && of.exact && key.isConstant() && (i >= of.size || i < -of.size) {
		w.report(lint.Index, at, outside(key.size, int(of.size)), of, key)
	}
	return w.noteRead(w.item(of, name, isArray), at)
}

// deepestInput bounds the length of an input's path, which a loop such as x = x.next would extend for ever.
const deepestInput = 7

// item returns what a container has under a name, or under any other key if that is empty.
func (w *walker) item(of fact, name string, isArray bool) fact {
	item, key := unknown(), cmp.Or(name, lint.Items)
	switch {
	case of.isText && isArray:
		item.types = numberType
	case of.sample != nil && (name != "" || isArray):
		item = sampled(of.sample.Part(key))
	}
	if of.input != nil && of.input.Depth < deepestInput && !of.mixed {
		item.input = of.input.Part(key)
	}
	item.guessed = item.guessed || of.guessed
	return item
}

// A callee is what a call runs, as far as that is known.
type callee struct {
	fn      *lambda
	builtin *builtin
	isHosts bool // so any of its parameters may be a pointer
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
	switch u := w.globals.find(n.Name); {
	case slices.Contains(w.Config.Functions, n.Name):
		c.isHosts = true
	case u.isWritten():
		if u.writes == 1 && !isBuiltin(n.Name) {
			c.fn = u.defines
		}
	case isBuiltin(n.Name):
		c.builtin = library()[n.Name].obj.fn.builtin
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
			words := func(is string) string { return b.wrongArgument(i, args[i].types, is) }
			w.want(args[i], b.takes[i], n.Args[i].span(), words)
		}
		isText := name == "to_string" || name == "ToUpper" || name == "ToLower"
		result = fact{types: b.gives, guessed: c.guessed, isText: isText}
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
		if (w.inOut[i] || c.isHosts) && (!byValue || c.guessed) {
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
	held := w.local(target)
	switch {
	case !mayBePlace(target):
		w.report(misplaced, target.span(), targetNotAPlace)
	case held == nil:
		w.eval(target)
	default: // The variable is most often a fresh one, so this says nothing of an input.
		w.want(fact{types: held.types, guessed: held.guessed}, voidType|mapType, target.span(), wrongInstance)
		w.store(target, fact{types: mapType})
	}
}
