package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
)

// A directRead reads "name" or "name.field" straight from a Go struct, where that is what
// it turns out to be, without making a value. The closures in this file try it
// first, and leave every other case, and every error, to the general closure.
//
// Their makers are marked noinline because Go inlines nothing into a closure whose maker was inlined.
type directRead struct {
	field  *host.Site
	record int // the slot of the struct
	own    int // a slot that hides the field when it is set
}

// directRead returns nil if e is of neither form.
func (c *compiler) directRead(e ast.Expr) *directRead {
	switch e := unparen(e).(type) {
	case *ast.Ident:
		slot := c.variable(e.Name)
		return &directRead{c.unit.inputs[slot], dataSlot, slot}
	case *ast.PostfixExpr:
		name, isName := e.X.(*ast.Ident)
		if f, isField := e.Suffixes[0].(*ast.Field); isName && isField && len(e.Suffixes) == 1 {
			return &directRead{c.fieldSite(e.X.Span(), f).field, c.variable(name.Name), noSlot}
		}
	}
	return nil
}

// inPlace reports whether the struct may be looked at; if so, spot does.
func (p *directRead) inPlace(r *run) bool {
	return r.vars[p.record].kind == kindRecord && r.vars[p.own].kind == unset
}

func (p *directRead) find(r *run) host.Spot { return p.field.Peek(r.vars[p.record].fields()) }

//go:noinline
func (p *directRead) number(general numberFunc) numberFunc {
	if p == nil {
		return general
	}
	return func(r *run) float64 {
		if p.inPlace(r) {
			if x, ok := p.find(r).Number(); ok {
				return x
			}
		}
		return general(r)
	}
}

//go:noinline
func (p *directRead) condition(general boolFunc) boolFunc {
	if p == nil {
		return general
	}
	return func(r *run) bool {
		if p.inPlace(r) {
			if b, ok := p.find(r).Bool(); ok {
				return b
			}
		}
		return general(r)
	}
}

// relation is for a comparison with a literal.
//
//go:noinline
func (p *directRead) relation(o ast.Operation, general boolFunc) boolFunc {
	outcomes := outcomesOf(o.Op)
	if n, ok := o.Y.(*ast.NumberLit); ok && p != nil {
		return func(r *run) bool {
			if p.inPlace(r) {
				if x, ok := p.find(r).Number(); ok {
					return outcomes.hold(x, n.Value)
				}
			}
			return general(r)
		}
	}
	if s, ok := o.Y.(*ast.StringLit); ok && p != nil && isEquality(o.Op) && len(s.Value) < shortString {
		return func(r *run) bool {
			if p.inPlace(r) {
				if x, ok := p.find(r).Text(); ok {
					return (x == s.Value) == outcomes.near
				}
			}
			return general(r)
		}
	}
	return general
}

//go:noinline
func (p *directRead) emit(h *hole, general action) action {
	if p == nil || p.own != noSlot || h.place.Restricts() { // a variable is soon in its slot
		return general
	}
	return func(r *run) {
		if p.inPlace(r) {
			spot := p.find(r)
			if s, ok := spot.Text(); ok {
				r.writeEscaped(s, h.escapes, &h.site)
				return
			}
			if x, ok := spot.Number(); ok {
				r.writeNumber(x, &h.site)
				return
			}
		}
		general(r)
	}
}
