package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// This file compiles chains: a value with its fields, subscripts and calls, each of which is a link.
// A read is lenient if what it reads may be missing, as before ? or default(). It then gives the unset value,
// and the links after it are skipped up to a function such as default.

// A linkFunc applies a subscript, field or call to the value before it. If lenient, it gives unset for what is missing.
type linkFunc = func(r *run, v value, lenient bool) value

// A chain is compiled once for strict and lenient reads, since default(y) reads y in either way.
type chain struct {
	start    valueFunc
	slot     int       // of the start, or noSlot
	variable *variable // nil unless the start is a variable
	lenient  bool      // the start may be missing, as a in a.default(0)
	links    []chainLink
	path     []*host.FieldCache // of the links at the start that are fields
}

type chainLink struct {
	apply        linkFunc
	lenient      bool       // in a.b.default(0), .b may be missing because a default follows it
	field        *fieldSite // nil unless the link is a field
	takesMissing bool       // the link is a call such as that default
}

func (c *compiler) chainOf(e ast.Expr) *chain { return c.chainFor(e, false) }

// chainFor is chainOf for a chain that may give an isDate value, if forDate.
func (c *compiler) chainFor(e ast.Expr, forDate bool) *chain {
	parts, outer, lastRaw := c.names.Chain(e), c.inRaw, -1
	for i, link := range parts.Links {
		if link.Callee.Has(func(f *builtin.Func) bool { return f.Text == builtin.Unescaped }) {
			lastRaw, c.inRaw = i, true
		}
	}
	n := &chain{slot: c.slotOf(parts.Start), lenient: parts.StartsLenient(), links: make([]chainLink, len(parts.Links))}
	if name, ok := node.Unparen(parts.Start).(*ast.Ident); ok {
		n.variable = c.variableUse(name)
		n.start = n.variable.read
	} else {
		n.start = c.value(parts.Start)
	}
	for i, link := range parts.Links {
		c.inRaw = outer || i < lastRaw
		isTaken := forDate
		if i+1 < len(parts.Links) {
			isTaken = takesDate(parts.Links[i+1])
		}
		apply := c.passingDates(link, c.link(link), isTaken)
		n.links[i] = chainLink{apply: apply, lenient: link.Lenient, takesMissing: link.Callee.IsLenient()}
		if field, ok := link.Step.(*ast.Field); ok && link.Callee.Call == nil {
			n.links[i].field = c.fieldSite(link.Subject, field)
			if len(n.path) == i {
				n.path = append(n.path, n.links[i].field.field)
			}
		}
		if i > 0 && n.links[i-1].field != nil && c.takesTime(link) {
			n.links[i-1].apply = n.links[i-1].field.readToPass
		}
	}
	return n
}

func (n *chain) read(r *run, lenient bool) (v value) {
	if n.variable != nil && (lenient || n.lenient) {
		v = n.variable.find(r)
	} else {
		v = r.get(n.slot, n.start)
	}
	i := 0
	if len(n.path) > 0 && v.kind == kindRecord {
		var h host.Value
		h, i = host.Follow(v.fields(), n.path)
		if i > 0 {
			v = n.links[i-1].field.value(r, h)
		}
	}
	for ; i < len(n.links); i++ {
		switch link := &n.links[i]; {
		case v.kind != unset:
			v = link.apply(r, v, lenient || link.lenient)
		case link.takesMissing:
			v = link.apply(r, trivial, false)
		}
	}
	return v
}

func (c *compiler) postfix(e ast.Expr) valueFunc {
	if e, ok := e.(*ast.PostfixExpr); ok && len(e.Suffixes) == 1 && node.Is[*ast.Field](e.Suffixes[0]) {
		slot, x, f := c.slotOf(e.X), c.value(e.X), c.fieldSite(e.X.Span(), e.Suffixes[0].(*ast.Field))
		return func(r *run) value { return f.read(r, r.get(slot, x), false) }
	}
	n := c.chainOf(e)
	return func(r *run) value { return n.read(r, false) }
}

// valueToWrite is value for an expression that is only written as text.
func (c *compiler) valueToWrite(e ast.Expr, h *hole) valueFunc {
	x, ok := node.Unparen(e).(*ast.PostfixExpr)
	if !ok || !node.Is[*ast.Field](x.Suffixes[len(x.Suffixes)-1]) || h.place.InPattern() || h.place.TakesJSON() {
		return c.value(e)
	}
	n := c.chainOf(x)
	last := &n.links[len(n.links)-1]
	if last.field != nil && len(n.links) == 1 {
		return func(r *run) value { return last.field.readToWrite(r, r.get(n.slot, n.start), false) }
	}
	if last.field != nil {
		last.apply = last.field.readToWrite
	}
	return func(r *run) value { return n.read(r, false) }
}

// presence compiles "e?".
func (c *compiler) presence(e ast.Expr) boolFunc {
	if isTest(e) {
		return c.condition(e, fault.Consumer{})
	}
	n, at := c.chainOf(e), siteOf(e)
	if c.unit.isFromGo {
		return c.directRead(e).condition(func(r *run) bool {
			v := n.read(r, true)
			return r.isPresent(v, at) || isTrueToGo(v)
		})
	}
	return c.directRead(e).condition(func(r *run) bool { return r.isPresent(n.read(r, true), at) })
}

// isPresent reports whether v is there, and is neither empty nor false.
func (r *run) isPresent(v value, at *errorSite) bool {
	switch v.typ() {
	case builtin.Number:
		return builtin.IsTrue(v.num)
	case builtin.String:
		return v.size() > 0 && !v.is(isZeroTime)
	case builtin.Vector:
		return v.length() > 0
	case builtin.Record:
		r.StepAt(&at.at, v.fields().Cost())
		if v.fields().IsEmpty() && v.fields().Cost() == 0 && v.hasText() { // a struct such as a strings.Builder
			r.enter(at)
			return r.asText(v, 0).size() > 0
		}
		return !v.fields().IsEmpty()
	}
	return false
}

func (c *compiler) link(link resolve.Link) linkFunc {
	budget.Poll(c.names.Context)
	if call := link.Callee.Call; call != nil {
		n := c.invocation(call, true)
		return func(r *run, v value, _ bool) value { return n.value(r, v) }
	}
	switch s := link.Step.(type) {
	case *ast.Field:
		return c.fieldSite(link.Subject, s).read
	case *ast.Index:
		return c.subscript(link.Subject, s).read
	case *ast.Call:
		return c.call(link.Subject, s)
	}
	panic(node.Unknown(link.Step))
}

// A fieldSite is one ".name".
type fieldSite struct {
	errorSite
	field      *host.FieldCache
	method     *methodSite
	isFunction bool // the template or the host has a function of this name, which may be meant
}

// fieldSite returns the one site of f, so that a directRead finds the struct layout
// that the general closure has cached there.
func (c *compiler) fieldSite(subject source.Span, f *ast.Field) *fieldSite {
	if c.fields[f] == nil {
		isFunction := c.scope.Function(f.Name.Name).IsOwn()
		c.fields[f] = &fieldSite{
			errorSite: errorSite{f.Name.At, subject}, field: &host.FieldCache{Name: f.Name.Name},
			method: newMethodSite(f.Name.Name, c.shared.reader), isFunction: isFunction,
		}
	}
	return c.fields[f]
}

// readToWrite is read for [compiler.valueToWrite].
func (f *fieldSite) readToWrite(r *run, v value, lenient bool) value {
	if v.kind == kindRecord && !f.method.comesFirst(v) {
		if h, steps, ok := f.field.ReadToWrite(v.fields(), r.hostFrame()); ok {
			r.StepAt(&f.at, steps)
			if field := fromHostFast(h); field.kind != unset {
				return field
			}
			return f.value(r, h)
		}
	}
	return f.read(r, v, lenient)
}

// value is fromHost for what f has read.
func (f *fieldSite) value(r *run, h host.Value) value {
	switch field := fromHostFast(h); {
	case field.kind != unset:
		return field
	case h.Kind == host.Fields && !h.HasOrigin():
		return record(h)
	case h.IsTypedInt():
		return number(float64(h.Int())).withOrigin(h)
	}
	return r.fromHost(h, &f.errorSite, 0, step{f.field.Name, -1})
}

func (f *fieldSite) read(r *run, v value, lenient bool) value {
	if lenient && v.kind == kindTrivial && v.ptr == nil && f.field.Knows(v.fields()) { // a nil pointer
		return r.missingFrom(v)
	}
	if v.kind != kindRecord || f.method.comesFirst(v) {
		if result, found := f.method.read(r, v, &f.errorSite); found {
			return result
		}
	}
	if v.kind != kindRecord {
		if field := f.readBehind(r, v); field.kind != unset {
			return field
		}
		if (lenient || r.isFromGo()) && v.is(kindTrivial) {
			return r.missingFrom(v)
		}
		f.noRecord(r, v)
	}
	if field := fromSpot(f.field.Peek(v.fields())); field.kind != unset && !f.field.KeepsType() {
		return field
	}
	if cost := v.fields().Cost(); cost <= host.PlainCost {
		r.StepAt(&f.at, cost)
	} else {
		r.enter(&f.errorSite)
		r.payForField(v, f.field.Name)
	}
	h, ok := f.field.Read(v.fields())
	if !ok {
		if field := f.readBehind(r, v); field.kind != unset {
			return field
		}
		r.enter(&f.errorSite)
		h, ok = r.respelled(v, f.field.Name)
		if !ok {
			f.method.read(r, v, &f.errorSite) // it fails if the name is a method's
			return r.absent(v, f.field.Name, lenient)
		}
	}
	if lenient && h.IsBroken() {
		return value{}
	}
	return f.value(r, h)
}

func (s *subscript) read(r *run, v value, lenient bool) value {
	if !v.is(kindVector | kindRecord) {
		if (lenient || r.isFromGo()) && v.is(kindTrivial) {
			return r.missingFrom(v)
		}
		r.wrongType(v, &requirement{s.subject, fault.Subscript, builtin.Vector | builtin.Record})
	}
	index := s.index(r)
	r.enter(&s.errorSite)
	if v.is(kindRecord) {
		if r.isFromGo() {
			index = goKey(index)
		}
		if !index.is(kindString) {
			r.wrongType(index, &requirement{s.at, fault.RecordIndex, builtin.String})
		}
		index = r.readAs(index)
		h, ok := r.hostField(v, index.string())
		if !ok && r.isFromGo() {
			h, ok = v.fields().ZeroItem()
		}
		if !ok || lenient && h.IsBroken() {
			return r.absent(v, index.string(), lenient)
		}
		return r.fromHost(h, r.site, 0, step{index.string(), -1})
	}
	if !index.is(kindNumber) {
		r.wrongType(index, &requirement{s.at, fault.VectorIndex, builtin.Number})
	}
	i := toInt(index.num)
	if i < 0 || i >= v.length() {
		if lenient {
			return value{}
		}
		r.outOfRange(index.num, v.length())
	}
	if lenient && isBrokenAt(v, i) {
		return value{}
	}
	return r.item(v, i)
}

// absent returns the unset value for a field that a record lacks, or fails if the read is not lenient.
func (r *run) absent(v value, name string, lenient bool) value {
	if !lenient && !r.lacksQuietly(v) {
		r.noField(r.nameOf(r.site.subject), v, name)
	}
	return r.missingFrom(v)
}
