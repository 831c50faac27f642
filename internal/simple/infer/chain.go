package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// This file follows chains: a value with its fields, subscripts and calls.

// A Mode says what becomes of a read that finds nothing.
type Mode uint8

// The modes.
const (
	Strict  Mode = iota // the run fails
	Spare               // the read is the y of x.default(y), so the run fails only if it needs y
	Lenient             // the chain is missing, as before ? or default()
)

// A lookup is the state of a chain that is being read.
type lookup struct {
	mode    Mode
	absent  bool        // the chain may be missing by now
	isInput bool        // it starts at a variable of the data
	implies fact        // what holds if the chain is not missing
	at      source.Span // of the chain up to the link that is being read; empty outside a chain
}

// chainValue returns the value of x where it must have one. Under Go's rules that is null if x is missing.
func (a *analyzer) chainValue(x ast.Expr) value {
	if !a.scope.File.IsFromGo {
		return a.follow(x, &lookup{})
	}
	l := &lookup{mode: Lenient}
	v := a.follow(x, l)
	if l.absent {
		return v.join(of(trivial))
	}
	return v
}

// follow returns the value that the chain x has unless it is missing.
func (a *analyzer) follow(x ast.Expr, l *lookup) (v value) {
	c, mode := a.names.Chain(x), l.mode
	if c.StartsLenient() {
		l.mode = Lenient
	}
	if name, ok := node.Unparen(c.Start).(*ast.Ident); ok {
		v = a.read(name, l)
		a.note(name, v)
	} else {
		v = a.eval(c.Start)
	}
	for i, link := range c.Links {
		a.step()
		l.mode = mode
		if link.Lenient {
			l.mode = Lenient
		}
		switch {
		case l.absent && (link.Callee.IsLenient() || a.scope.File.IsFromGo && link.Callee.Exists()):
			identity := v.identity
			v, l.absent = v.join(of(trivial)), false
			v.identity = identity
		case l.mode == Lenient && v.may(trivial) && (!link.Callee.Exists() || !link.Callee.TakesTrivial()):
			v, l.absent = v.only(^trivial), true
		}
		before, holder, reported := a.now, v, len(a.Findings)
		maySkip := l.absent && l.mode != Strict
		l.at = link.Whole
		if _, isCall := link.Step.(*ast.Call); l.mode == Spare && !isCall && !link.Callee.Exists() {
			a.doubtfully(func() { v = a.link(v, link, l) })
		} else {
			v = a.link(v, link, l)
		}
		if i == 0 && v.kinds != 0 && l.mode == Strict {
			a.refuseOwnLength(c.Start, link)
		}
		if name, ok := a.stepOf(link); ok && strings.HasPrefix(name, noName) && a.isUnchanged(holder) {
			v, _ = holder.known.apply(name, v)
			// This is no path from the holder's identity, since a later test may be of an item that has replaced it.
			v.identity = a.derived(name, holder)
		}
		if !node.Is[*ast.Field](link.Step) {
			v = a.now.narrowed(v)
		}
		warned := len(a.Findings) > reported && a.Findings[len(a.Findings)-1].Kind == MaybeMissing
		if maySkip {
			a.now = a.join(link.Step, before, a.now)
		} else if warned && l.mode == Strict && node.Is[*ast.Field](link.Step) {
			// A run that gets past the read has found it, so the warning is given once.
			a.narrowChain(&a.now, resolve.Chain{Start: c.Start, Links: c.Links[:i]}, "", record)
			a.narrowChain(&a.now, resolve.Chain{Start: c.Start, Links: c.Links[:i+1]}, "", builtin.Any)
		}
		a.note(link.Step, v)
	}
	return v
}

func (a *analyzer) link(v value, link resolve.Link, l *lookup) value {
	if link.Callee.Call != nil {
		return a.invoke(link.Callee, v)
	}
	switch s := link.Step.(type) {
	case *ast.Field:
		return a.dot(v, link.Subject, s, l)
	case *ast.Index:
		return a.subscript(v, link.Subject, s, l)
	case *ast.Call:
		return a.dotCall(v, link.Subject, s, l)
	}
	panic(node.Unknown(link.Step))
}

// presence follows "x?".
func (a *analyzer) presence(x ast.Expr) outcome {
	if o, isTest := a.testCompound(x); isTest {
		if o.value.kinds != number {
			o.value = of(number)
		} else if !o.value.constant || o.value.number != 1 && o.value.number != 0 {
			o.value = verdict(o.yes, o.no)
		}
		return o
	}
	l := &lookup{mode: Lenient}
	v := a.follow(x, l)
	o := a.decide(a.found(l.implies))
	if v.kinds == number && !l.absent {
		a.noteTruth(&o, v)
	} else if v.identity != "" {
		o.yes.known = o.yes.known.with(v.identity, builtin.Any&^trivial)
	}
	a.narrowByCall(&o, x)
	a.foundThere(&o.yes, a.names.Chain(x))
	if v.may(vector) && !v.vague {
		a.narrowChain(&o.yes, a.names.Chain(x), pathTo(someItem), builtin.Any)
	}
	_, most := a.length(v)
	isEmpty := v.only(^trivial).kinds == 0 || v.kinds == vector && most == 0 ||
		v.constant && v.str == "" && !builtin.IsTrue(v.number)
	o.yes.dead = o.yes.dead || isEmpty
	if v.constant && !isEmpty && !l.absent {
		o.no.dead = true
	}
	if o.value.implies.shape == nil {
		o.value = verdict(o.yes, o.no)
	}
	o.value.identity = a.derived("?", v)
	return o
}

// foundThere records in s that a chain is neither missing nor trivial.
func (a *analyzer) foundThere(s *state, c resolve.Chain) {
	v, paths := a.paths(c)
	if slices.ContainsFunc(c.Links, func(link resolve.Link) bool { return link.Callee.IsLenient() }) {
		return // a default may have taken its place
	}
	for i, path := range paths {
		kinds := builtin.Any &^ trivial
		if i < len(c.Links) && a.mayTakeNull(c.Links[i]) {
			kinds = builtin.Any
		}
		a.narrow(s, v, path, kinds)
	}
}

// paths returns the variable that a chain starts at, or nil for @data(), and the paths from there:
// for a.b.c, those of a itself, of .b and of .b.c. A chain with any other start has no paths.
func (a *analyzer) paths(c resolve.Chain) (v *variable, paths []string) {
	switch start := node.Unparen(c.Start).(type) {
	case *ast.Ident:
		v = a.variable(start)
	case *ast.CallExpr:
		if !callGives(a.names.Callee(start.Name), builtin.Data) {
			return nil, nil
		}
	default:
		return nil, nil
	}
	paths = []string{""}
	for _, link := range c.Links[:min(len(c.Links), longestPath)] {
		field, ok := a.stepOf(link)
		if !ok {
			break
		}
		paths = append(paths, paths[len(paths)-1]+pathTo(field))
	}
	return v, paths
}

// stepOf returns the name under which [known] keeps what tests show of a link. Only a link that gives the same
// value each time until something is stored has one: a field, a subscript such as [0] or [k], first() or last().
func (a *analyzer) stepOf(link resolve.Link) (_ string, ok bool) {
	switch s := link.Step.(type) {
	case *ast.Field:
		return s.Name.Name, true
	case *ast.Index:
		name := a.nameOf(s.X)
		return name, name != ""
	case *ast.Call:
		if link.Callee.Method {
			return s.Name.Name, len(s.Args) == 0 && !link.Callee.Host
		}
		return noName + s.Name.Name, callGives(link.Callee, builtin.AnItemIfAny)
	}
	return "", false
}

// nameOf returns the name that stepOf gives the subscript x: its constant value, or its identity, or "".
func (a *analyzer) nameOf(x ast.Expr) string {
	switch x := x.(type) {
	case *ast.StringLit:
		return x.Value
	case *ast.NumberLit:
		return noName + fmt.Sprint(x.Value)
	}
	c := a.names.Chain(x)
	start, ok := node.Unparen(c.Start).(*ast.Ident)
	if !ok {
		return ""
	}
	v := a.binding(a.now, a.variable(start)).value
	for _, link := range c.Links {
		field, ok := link.Step.(*ast.Field)
		if !ok {
			return ""
		}
		v.inputs = nil
		v = a.findField(v, field.Name.Name).value
	}
	if s, isConstant := v.asString(); isConstant {
		return s
	}
	return v.asStep()
}

// refuseOwnLength reports v[#v], where x is v and the link is the subscript.
func (a *analyzer) refuseOwnLength(x ast.Expr, link resolve.Link) {
	name, _ := x.(*ast.Ident)
	index, _ := link.Step.(*ast.Index)
	if name == nil || index == nil {
		return
	}
	length, ok := index.X.(*ast.UnaryExpr)
	if !ok || length.Op != ast.Length {
		return
	}
	if measured, ok := length.X.(*ast.Ident); ok && a.variable(measured) == a.variable(name) {
		a.report(BadIndex, length.Span(),
			"%s is one past the last item, since positions start at 0; the last is %s.last()",
			a.quote(length.Span()), a.quote(link.Subject))
	}
}

// subscript follows v[…], where v is the value of the source at span.
func (a *analyzer) subscript(v value, at source.Span, n *ast.Index, l *lookup) value {
	index := a.eval(n.X)
	if !a.require(v, vector|record, at, fault.Subscript) {
		return value{}
	}
	if a.scope.File.IsFromGo && v.may(record) && index.may(number) { // The number may be the key of a map.
		l.absent = true
		if !v.may(vector) {
			return a.anyField(v)
		}
		return a.anyField(v).join(a.anyItem(v))
	}
	var want, holder builtin.Type
	var result value
	who := fault.Consumer{Name: "an index"}
	if v.may(vector) {
		want |= number
	}
	if v.may(record) {
		want |= str
	}
	switch want {
	case 0:
		return v.only(0)
	case number:
		who = fault.VectorIndex
	case str:
		who = fault.RecordIndex
	}
	if !a.require(index, want, n.X.Span(), who) {
		return value{}
	}
	if index.may(number) {
		holder |= vector
		result = a.item(v, at, index, n.X.Span(), l)
	}
	if index.may(str) {
		holder |= record
		if name, ok := index.asString(); ok {
			result = result.join(a.fieldOf(v, a.quote(at), name, n.X, l))
		} else {
			result = result.join(a.computedField(v, index, n.X.Span(), l))
		}
	}
	if want == number|str && a.proving && !v.vague && !index.vague {
		a.warn(WrongType, at, "%s may be a vector or a record, and no index fits both; test it with type() first",
			a.quote(at))
	}
	a.demand(v, holder)
	result.guessed = result.guessed || v.guessed || index.guessed && want == number|str
	return result
}
