package esc

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A refFn evaluates an expression that may be a place. It returns the place, and also the value if read
// is true or there is no place. The caller must drop the keys that it has pushed.
type refFn func(f *frame, read bool) (value, place)

func (ref refFn) value(f *frame) value {
	height := len(f.r.keys)
	v, _ := ref(f, true)
	f.r.dropKeys(height)
	return v
}

// unplaced returns eval as a refFn that finds no place.
func unplaced(eval evalFn) refFn {
	return func(f *frame, _ bool) (value, place) { return eval(f), place{} }
}

func (c *compiler) ref(x expr) refFn {
	defer c.descend()()
	if !mayBePlace(x) {
		return unplaced(c.eval(x))
	}
	switch n := bare(x).(type) {
	case *postfix:
		return applyLinks(c.ref(n.X), c.links(n))
	case *binary:
		return c.shifts(n)
	case *conditional:
		cond, then, otherwise := c.test(n.Cond), c.ref(n.Then), c.ref(n.Else)
		return func(f *frame, read bool) (value, place) {
			if cond(f) {
				return then(f, read)
			}
			return otherwise(f, read)
		}
	default:
		return c.variableRef(n.(*variable))
	}
}

func (c *compiler) variable(n *variable) evalFn {
	if n.Scope != local {
		return c.variableRef(n).value
	}
	i := c.locals.slot(n, false)
	return func(f *frame) value { return f.locals[i].hold() }
}

func (c *compiler) variableRef(n *variable) refFn {
	var slot int
	var name key
	switch n.Scope {
	case local:
		slot = c.locals.slot(n, false)
	case global:
		slot = c.unit.globals.slot(n, false)
	default:
		c.nodes += 2
		name = key{subscript: &subscript{at: n.At}, a: c.text(n.Name)}
	}
	isLocal, isGlobal := n.Scope == local, n.Scope == global
	return func(f *frame, read bool) (v value, p place) {
		switch {
		case isLocal:
			p.variable = &f.locals[slot]
		case isGlobal:
			f.r.At = &n.At
			p.global = f.globals[slot]
			p.variable = &p.global.value
		default:
			f.r.keys = append(f.r.keys, name)
			p.variable, p.keys = f.instance(&n.At), f.r.keys[len(f.r.keys)-1:]
		}
		if read {
			v = f.r.fetch(p)
		}
		return v, p
	}
}

// A subscript is a compiled [i], [], [a:b], [a, n] or .name.
type subscript struct {
	at   source.Span
	kind keyKind
	a, b evalFn // b is nil unless it is a slice
	of   operand
}

func (c *compiler) subscript(s suffix, of expr) *subscript {
	c.nodes += 3
	sub := &subscript{at: s.span(), of: c.operand(of)}
	switch n := s.(type) {
	case *index:
		sub.a = c.eval(n.X)
		if n.X == nil {
			sub.kind = endKey
		}
	case *slice:
		sub.kind, sub.a, sub.b = sliceTo, c.eval(n.From), c.eval(n.To)
		if n.Counted {
			sub.kind = sliceCounted
		}
	}
	return sub
}

func (s *subscript) evaluate(f *frame) key {
	k := key{subscript: s, a: s.a(f)}
	if s.b != nil {
		k.b = s.b(f)
	}
	return k
}

// apply reads the subscript of v, and releases v.
func (s *subscript) apply(f *frame, v value) value {
	k := s.evaluate(f)
	v = f.r.read(v, &k)
	k.a.release()
	k.b.release()
	return v
}

// A link is a subscript, a call, or both: the call of a method, as in m.f(x).
type link struct {
	sub  *subscript
	call *callSite
}

func (c *compiler) links(n *postfix) (links []link) {
	of := n.X
	for i, s := range n.Suffixes {
		switch {
		case !is[*call](s):
			links = append(links, link{sub: c.subscript(s, of)})
		case i > 0 && !is[*call](n.Suffixes[i-1]):
			links[len(links)-1].call = c.callSite(n, i)
		default:
			links = append(links, link{call: c.callSite(n, i)})
		}
		of = nil
	}
	return links
}

// applyLinks compiles links that follow head. The result is a place only if none of them is a call.
func applyLinks(head refFn, links []link) refFn {
	return func(f *frame, read bool) (value, place) {
		height := len(f.r.keys)
		v, p := head(f, read)
		for _, l := range links {
			switch {
			case l.call == nil:
				k := l.sub.evaluate(f)
				f.r.keys = append(f.r.keys, k)
				p.keys = f.r.keys[height:]
				if read {
					v = f.r.read(v, &k)
				}
			case l.sub == nil:
				v, p = l.call.call(f, v, place{}), place{}
			default:
				v, p = l.call.method(f, v, p, l.sub), place{}
			}
		}
		return v, p
	}
}

// postfix compiles subscripts and calls. If the result is assigned to a local, overwrites is its slot;
// otherwise it is -1.
func (c *compiler) postfix(n *postfix, overwrites int) evalFn {
	links := c.links(n)
	if last := links[len(links)-1].call; last != nil {
		last.overwrites = overwrites
	}
	// Reading without a place saves a fifth of the time of a loop over an array.
	if !slices.ContainsFunc(n.Suffixes, isCall) {
		first := c.eval(n.X)
		return func(f *frame) value {
			v := first(f)
			for _, l := range links {
				v = l.sub.apply(f, v)
			}
			return v
		}
	}
	name, _ := n.X.(*variable)
	if name == nil || name.Scope == global || links[0].sub != nil {
		return applyLinks(c.ref(n.X), links).value
	}
	call := c.callByName(name, links[0].call)
	if len(links) == 1 {
		return call
	}
	return applyLinks(unplaced(call), links[1:]).value
}

// callByName compiles .f(…), or f(…), which calls the first of the local, the entry of the instance and
// the global that holds a lambda.
func (c *compiler) callByName(n *variable, s *callSite) evalFn {
	if n.Scope == instance {
		callee := c.variable(n)
		return func(f *frame) value { return s.call(f, callee(f), place{variable: &f.self}) }
	}
	localSlot, globalSlot := c.locals.slot(n, true), c.unit.globals.slot(n, true)
	name, of := c.text(n.Name), c.operand(n)
	return func(f *frame) value {
		if f.locals[localSlot].is(lambdaType) {
			return s.call(f, f.locals[localSlot], place{})
		}
		f.r.At = &n.At
		if !f.self.isVoid() {
			if callee := f.r.get(f.self.obj, name); callee.is(lambdaType) {
				return s.call(f, callee, place{variable: &f.self})
			}
		}
		// A lambda is never lent, so the global need not be recalled.
		callee := f.globals[globalSlot].value
		if !callee.is(lambdaType) {
			f.failUnknown(of)
		}
		return s.call(f, callee, place{})
	}
}

// callSite compiles suffix i of n, a call.
func (c *compiler) callSite(n *postfix, i int) *callSite {
	c.nodes += 3
	c.height += 3
	defer func() { c.height -= 3 }()
	call := n.Suffixes[i].(*call)
	callee := source.Span{Start: n.At.Start, End: n.X.span().End}
	if i > 0 {
		callee.End = n.Suffixes[i-1].span().End
	}
	name := wording.Shorten(c.unit.File.Slice(callee))
	s := &callSite{at: n.At.To(call.At), name: name, height: c.height + 2, overwrites: -1}
	if call.At != n.X.span() { // The call of main is written nowhere; see mainCall.
		s.caller = &source.Caller{File: c.unit.File, Span: s.at, What: "called"}
	}
	for _, x := range call.Args {
		if mayBePlace(x) {
			ref := c.ref(x)
			s.args = append(s.args, argument{ref.value, ref})
		} else {
			s.args = append(s.args, argument{eval: c.eval(x)})
		}
	}
	if call.Target != nil {
		s.target, s.targetAt = c.ref(call.Target), call.Target.span()
	}
	return s
}
