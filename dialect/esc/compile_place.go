package esc

import (
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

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
	case *field:
		sub.a = constant(c.text(n.Name))
	case *index:
		if sub.a = c.eval(n.X); n.X == nil {
			sub.kind = endKey
		}
	case *slice:
		if sub.kind, sub.a, sub.b = sliceTo, c.eval(n.From), c.eval(n.To); n.Counted {
			sub.kind = sliceCounted
		}
	}
	return sub
}

// subscripts compiles those that follow x.
func (c *compiler) subscripts(x expr, list []suffix) (subs []*subscript) {
	for _, s := range list {
		subs, x = append(subs, c.subscript(s, x)), nil
	}
	return subs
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
	if i := int(k.a.num); k.a.isNumber() && s.kind == plainKey && v.is(arrayType) && k.a.num >= 0 && k.a.num < float64(len(v.obj.items)) {
		item := v.obj.items[i].hold()
		v.release()
		return item
	}
	item := f.r.read(v, &k)
	k.release()
	return item
}

// ref compiles an expression that may be a place. If it turns out not to be one, it is evaluated even
// when only its place was asked for.
func (c *compiler) ref(x expr) refFn {
	defer c.descend()()
	if mayBePlace(x) {
		switch n := bare(x).(type) {
		case *variable:
			return c.variableRef(n)
		case *postfix:
			return c.path(n.X, n.Suffixes)
		case *binary:
			return c.shifts(n)
		case *conditional:
			cond, then, otherwise := c.test(n.Cond), c.ref(n.Then), c.ref(n.Else)
			return func(f *frame, want purpose) (value, place) {
				if cond(f) {
					return then(f, want)
				}
				return otherwise(f, want)
			}
		}
	}
	eval := c.eval(x)
	return func(f *frame, _ purpose) (value, place) { return eval(f), place{} }
}

func (ref refFn) value(f *frame) value {
	v, _ := ref(f, reading)
	return v
}

func (c *compiler) variableRef(n *variable) refFn {
	read := c.variable(n)
	p := place{root: inInstance}
	var name key
	if i := c.localSlot(n); i >= 0 {
		p = place{root: inLocal, slot: int32(i)}
	} else if n.Scope == instance {
		name = key{subscript: &subscript{at: n.At}, a: c.text(n.Name)}
	} else {
		p = place{root: inGlobal, slot: int32(c.unit.globals.slot(n, false))}
	}
	return func(f *frame, want purpose) (v value, _ place) {
		if want&reading != 0 {
			v = read(f)
		}
		if want&locating == 0 {
			return v, place{}
		}
		from := f.r.mark()
		if p.root == inInstance {
			f.instance(&n.At)
			f.r.keys = append(f.r.keys, name)
		}
		return v, place{p.root, p.slot, from, f.r.mark()}
	}
}

// path compiles x with subscripts.
func (c *compiler) path(x expr, list []suffix) refFn {
	base, subs := c.ref(x), c.subscripts(x, list)
	if len(subs) == 0 {
		return base
	}
	return func(f *frame, want purpose) (value, place) {
		r := f.r
		v, p := base(f, want)
		for _, s := range subs {
			if want == reading {
				v = s.apply(f, v)
				continue
			}
			k := s.evaluate(f)
			if want&reading != 0 {
				v = r.read(v, &k)
			}
			r.keys = append(r.keys, k)
		}
		if p.root != nowhere {
			p.to = r.mark()
		}
		return v, p
	}
}

// postfix compiles subscripts and calls. If the whole is a call whose result is
// assigned to a local, overwrites is that local; else it is -1.
func (c *compiler) postfix(n *postfix, overwrites int) evalFn {
	newSite := func(i int) *callSite {
		s := c.site(n, i)
		if i == len(n.Suffixes)-1 {
			s.overwrites = overwrites
		}
		return s
	}
	first, next := c.firstCall(n, newSite)
	var rest []func(*frame, value) value
	for i := next; i < len(n.Suffixes); i++ {
		if is[*call](n.Suffixes[i]) {
			s := newSite(i)
			rest = append(rest, func(f *frame, v value) value { return s.call(f, v, receiver{}) })
			continue
		}
		var of expr
		if i == 0 {
			of = n.X
		}
		sub := c.subscript(n.Suffixes[i], of)
		if i+1 == len(n.Suffixes) || !is[*call](n.Suffixes[i+1]) {
			rest = append(rest, sub.apply)
			continue
		}
		i++
		s := newSite(i)
		rest = append(rest, func(f *frame, v value) value { return s.method(f, v, place{}, sub) })
	}
	if len(rest) == 0 {
		return first
	}
	return func(f *frame) value {
		v := first(f)
		for _, step := range rest {
			v = step(f, v)
		}
		return v
	}
}

// firstCall compiles n up to its first call, if that can find an instance in a place, and
// else only its operand. It returns the index of the next suffix.
func (c *compiler) firstCall(n *postfix, newSite func(int) *callSite) (evalFn, int) {
	i := 0
	for i < len(n.Suffixes) && !is[*call](n.Suffixes[i]) {
		i++
	}
	name, _ := n.X.(*variable)
	switch {
	case i == len(n.Suffixes):
	case i > 0:
		of := n.X
		if i > 1 {
			of = nil
		}
		owner, sub, s := c.path(n.X, n.Suffixes[:i-1]), c.subscript(n.Suffixes[i-1], of), newSite(i)
		return func(f *frame) value {
			mark := f.r.mark()
			v, p := owner(f, reading|locating)
			v = s.method(f, v, p, sub)
			f.r.dropKeys(mark)
			return v
		}, i + 1
	case name != nil && name.Scope == instance:
		callee, s := c.variable(name), newSite(0)
		return func(f *frame) value { return s.call(f, callee(f), receiver{place: place{root: inInstance}}) }, 1
	case name != nil && name.Scope == local:
		return c.callByName(name, newSite(0)), 1
	}
	return c.eval(n.X), 0
}

// callByName calls the first of local, instance entry and global that holds a lambda.
func (c *compiler) callByName(n *variable, s *callSite) evalFn {
	mine, name, outer := -1, c.text(n.Name), c.unit.globals.slot(n, true)
	if !c.inDefault {
		mine = c.locals.slot(n, true)
	}
	where := c.operand(n)
	return func(f *frame) value {
		if mine >= 0 && f.locals[mine].is(lambdaType) {
			return s.call(f, f.locals[mine], receiver{})
		}
		f.r.At = &n.At
		if !f.self.isVoid() {
			if callee := f.r.get(f.self.obj, name); callee.is(lambdaType) {
				return s.call(f, callee, receiver{place: place{root: inInstance}})
			}
		}
		// A call never changes a lambda in place (see run_loan.go), so the global can be read directly.
		callee := f.globals[outer].value
		if !callee.is(lambdaType) {
			f.failUnknown(where)
		}
		return s.call(f, callee, receiver{})
	}
}

// site compiles suffix i of n, a call.
func (c *compiler) site(n *postfix, i int) *callSite {
	c.height += 3
	defer func() { c.height -= 3 }()
	call := n.Suffixes[i].(*call)
	callee := source.Span{Start: n.At.Start, End: n.X.span().End}
	if i > 0 {
		callee.End = n.Suffixes[i-1].span().End
	}
	s := &callSite{at: n.At.To(call.At), name: wording.Shorten(c.unit.File.Slice(callee)), height: c.height + 2, overwrites: -1}
	if call.At != n.X.span() { // the call of main is written nowhere; see mainCall
		s.caller = &source.Caller{File: c.unit.File, Span: s.at, What: "called"}
	}
	c.nodes += 3
	for _, x := range call.Args {
		a := argument{at: x.span()}
		switch {
		case !mayBePlace(x):
			a.eval = c.eval(x)
		case is[*variable](x):
			a.eval, a.ref = c.eval(x), c.variableRef(x.(*variable))
		default:
			a.ref = c.ref(x)
			a.eval = a.ref.value
		}
		s.args = append(s.args, a)
	}
	if call.Target != nil {
		s.target = &argument{at: call.Target.span(), ref: c.ref(call.Target)}
	}
	return s
}
