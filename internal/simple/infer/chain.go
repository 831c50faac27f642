package infer

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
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
	Spare               // the run fails if it needs this default
	Lenient             // the chain is missing
)

// A lookup is the state of a chain that is being read.
type lookup struct {
	mode   Mode
	absent bool // the chain may be missing by now
	proof  fact // what holds if it is not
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
		if a.Work, l.mode = a.Work+1, mode; link.Lenient {
			l.mode = Lenient
		}
		switch {
		case link.Callee.IsLenient() && l.absent:
			v, l.absent = v.join(of(trivial)), false
		case l.mode == Lenient && v.may(trivial) && (!link.Callee.Exists() || !link.Callee.TakesTrivial()):
			v, l.absent = v.only(^trivial), true
		}
		before, skips := a.now, l.absent && l.mode != Strict
		if _, isCall := link.Step.(*ast.Call); l.mode == Spare && !isCall && !link.Callee.Exists() {
			a.doubtfully(func() { v = a.link(v, link, l) })
		} else {
			v = a.link(v, link, l)
		}
		if index, ok := link.Step.(*ast.Index); ok && i == 0 && v.kinds != 0 && l.mode == Strict && a.isOwnLength(c.Start, index.X) {
			a.report(BadIndex, index.X.Span(), "%s is one past the last item, since positions start at 0; the last is %s.last()", a.quote(index.X.Span()), a.quote(link.Subject))
		}
		if skips {
			a.now = a.join(link.Step, before, a.now)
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
	o := a.decide(a.found(l.proof))
	a.foundThere(&o.yes, a.names.Chain(x))
	_, most := a.length(v)
	isEmpty := v.only(^trivial).kinds == 0 || v.kinds == vector && most == 0 || v.constant && v.str == "" && !isTrue(v.number)
	if o.yes.dead = o.yes.dead || isEmpty; v.constant && !isEmpty && !l.absent {
		o.no.dead = true
	}
	if o.value.proves.shape == nil {
		o.value = verdict(o.yes, o.no)
	}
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
		if i < len(c.Links) && c.Links[i].Callee.Exists() && c.Links[i].Callee.TakesTrivial() {
			kinds = builtin.Any
		}
		a.narrow(s, v, path, kinds)
	}
}

// paths returns the variable that a chain starts at, or nil, and then "" and the path of each field that follows it.
func (a *analyzer) paths(c resolve.Chain) (_ *variable, paths []string) {
	name, ok := node.Unparen(c.Start).(*ast.Ident)
	if !ok {
		return nil, nil
	}
	paths = []string{""}
	for _, link := range c.Links[:min(len(c.Links), longestPath)] {
		field, ok := fieldName(link.Step)
		if !ok {
			break
		}
		paths = append(paths, step(paths[len(paths)-1], field))
	}
	return a.variable(name), paths
}

// fieldName returns the name in .name or ["name"].
func fieldName(step ast.Node) (_ string, ok bool) {
	switch s := step.(type) {
	case *ast.Field:
		return s.Name.Name, true
	case *ast.Index:
		if name, ok := s.X.(*ast.StringLit); ok {
			return name.Value, true
		}
	}
	return "", false
}

// isOwnLength reports whether x[index] is v[#v].
func (a *analyzer) isOwnLength(x, index ast.Expr) bool {
	name, _ := x.(*ast.Ident)
	length, _ := index.(*ast.UnaryExpr)
	if name == nil || length == nil || length.Op != ast.Length {
		return false
	}
	measured, ok := length.X.(*ast.Ident)
	return ok && a.variable(measured) == a.variable(name)
}

// subscript follows v[…], where v is the value of the source at span.
func (a *analyzer) subscript(v value, at source.Span, n *ast.Index, l *lookup) value {
	index := a.eval(n.X)
	if !a.require(v, vector|record, at, "[ ]", charactersHint) {
		return value{}
	}
	var want, holder builtin.Type
	var result value
	user := "an index"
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
		user = "the index of a vector"
	case str:
		user = "the index of a record"
	}
	if !a.require(index, want, n.X.Span(), user) {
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
			result, l.absent = result.join(a.anyField(v)), true
		}
	}
	a.demand(v, holder)
	result.guessed = result.guessed || v.guessed || index.guessed && want == number|str
	return result
}
